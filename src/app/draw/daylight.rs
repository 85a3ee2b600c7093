//! The sun's place and the sky's colours at any hour, and the sky painted from them. The colours are set by eye.

use crate::{
    base::maths::smoothstep,
    geometry::textures::{Field, srgb},
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{
        Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
    },
};
use rayon::prelude::*;
use std::f32::consts::PI;

/// Pixels along a face of the cubemap. Clouds are soft, so more would show nothing.
const FACE: usize = 512;

/// The day is a little longer than the hours that can be chosen, so that the sun is always up.
const SUNRISE_HOUR: f32 = 5.6;
const DAY_HOURS: f32 = 12.8;
/// In radians: 56°.
const NOON_ELEVATION: f32 = 0.98;
/// Between these elevations the light turns from dusk to full day.
const DUSK_ELEVATION: f32 = 0.05;
const DAY_ELEVATION: f32 = 0.62;

// Each at dusk and by day.
const SUNLIGHT: [Vec3; 2] = [Vec3::new(2.5, 1.25, 0.5), Vec3::new(2.3, 2.05, 1.6)];
const SKYLIGHT: [Vec3; 2] = [Vec3::new(0.42, 0.44, 0.56), Vec3::new(0.66, 0.77, 0.95)];
const ZENITH: [Vec3; 2] = [Vec3::new(0.09, 0.16, 0.36), Vec3::new(0.1, 0.29, 0.66)];
const HORIZON: [Vec3; 2] = [Vec3::new(0.78, 0.56, 0.4), Vec3::new(0.58, 0.7, 0.83)];
const SUNLIT_CLOUD: [Vec3; 2] = [Vec3::new(1.0, 0.72, 0.52), Vec3::ONE];

/// How quickly the horizon's pallor gives way to blue.
const PALLOR_FALLOFF: f32 = 3.4;
/// Clouds fade in between these heights, as sines, so that none crowds the horizon.
const LOWEST_CLOUD: f32 = 0.015;
const CLEAR_OF_HORIZON: f32 = 0.16;

/// The light of a clear summer day in the northern mid-latitudes. Sky colours are as the screen shows them.
#[derive(Clone, Copy)]
pub struct Daylight {
    pub to_sun: Vec3,
    pub sun: Vec3,
    pub sky: Vec3,
    pub horizon: Vec3,
    /// 0 with the sun on the horizon, 1 with it well up.
    pub day: f32,
}

impl Daylight {
    pub fn at(hour: f32) -> Self {
        let elevation = ((hour - SUNRISE_HOUR) / DAY_HOURS * PI).sin() * NOON_ELEVATION;
        let azimuth = (hour / 24.0 * 360.0).to_radians();
        let day = smoothstep(DUSK_ELEVATION, DAY_ELEVATION, elevation);

        Self {
            to_sun: Vec3::new(
                azimuth.sin() * elevation.cos(),
                elevation.sin(),
                -azimuth.cos() * elevation.cos(),
            ),
            sun: at_time(SUNLIGHT, day),
            sky: at_time(SKYLIGHT, day),
            horizon: at_time(HORIZON, day),
            day,
        }
    }

    fn colour(&self, toward: Vec3) -> Vec3 {
        let up = toward.y.max(0.0);
        let blue = self.horizon.lerp(
            at_time(ZENITH, self.day),
            1.0 - (-up * PALLOR_FALLOFF).exp(),
        );

        let sunward = toward.dot(self.to_sun).max(0.0);
        let wide_glow = 0.07 * sunward.powi(10);
        let close_glow = 0.2 * sunward.powi(220);
        let disc = smoothstep(0.9994, 0.9998, sunward);
        let clear = blue + self.sun * ((wide_glow + close_glow) * smoothstep(0.0, 0.12, up) + disc);

        if up > LOWEST_CLOUD {
            self.with_clouds(clear, toward)
        } else {
            clear
        }
    }

    /// A flat layer of noise, which is lit where it thins toward the sun.
    fn with_clouds(&self, clear: Vec3, toward: Vec3) -> Vec3 {
        let density = |at: Vec2| Field(50).fractal(at, 6) + 0.35 * Field(51).smooth(at * 0.31);
        let overhead = toward.xz() / (toward.y + CLEAR_OF_HORIZON) * 0.085;
        let here = density(overhead);
        let toward_sun = density(overhead + self.to_sun.xz() * 0.012);

        let own_shade = (here - 0.25).max(0.0) * 0.45;
        let lit = (0.72 + (here - toward_sun) * 1.5 - own_shade).clamp(0.0, 1.0);
        let shaded = self.horizon * 0.62 + 0.1;
        let cloud = shaded.lerp(at_time(SUNLIT_CLOUD, self.day), lit);

        let opacity =
            smoothstep(0.14, 0.46, here) * smoothstep(LOWEST_CLOUD, CLEAR_OF_HORIZON, toward.y);
        clear.lerp(cloud, opacity)
    }

    pub fn cubemap(self) -> Image {
        let pixel = |index: usize| {
            let colour = self.colour(direction_of(index));
            [srgb(colour.x), srgb(colour.y), srgb(colour.z), 255]
        };
        let pixels: Vec<[u8; 4]> = (0..FACE * FACE * 6).into_par_iter().map(pixel).collect();

        let size = Extent3d {
            width: FACE as u32,
            height: FACE as u32,
            depth_or_array_layers: 6,
        };
        let mut image = Image::new(
            size,
            TextureDimension::D2,
            pixels.into_flattened(),
            TextureFormat::Rgba8UnormSrgb,
            RenderAssetUsages::RENDER_WORLD,
        );
        image.texture_view_descriptor = Some(TextureViewDescriptor {
            dimension: Some(TextureViewDimension::Cube),
            ..default()
        });
        image.sampler = ImageSampler::linear();
        image
    }
}

fn at_time([at_dusk, by_day]: [Vec3; 2], day: f32) -> Vec3 {
    at_dusk.lerp(by_day, day)
}

/// Where a pixel of the cubemap looks.
fn direction_of(index: usize) -> Vec3 {
    let [u, v] = [index % FACE, index / FACE % FACE]
        .map(|step| (step as f32 + 0.5) / FACE as f32 * 2.0 - 1.0);
    let faces = [
        [1.0, -v, -u],
        [-1.0, -v, u],
        [u, 1.0, v],
        [u, -1.0, -v],
        [u, -v, 1.0],
        [-u, -v, -1.0],
    ];
    let [x, y, z] = faces[index / (FACE * FACE)];
    // Cubemaps are left-handed.
    Vec3::new(x, y, -z).normalize()
}
