//! The sun's place and the sky's colours at any hour, and the sky painted from them.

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

const FACE: usize = 512;

/// The light of a clear summer day in the northern mid-latitudes. Sky colours are as the screen shows them.
#[derive(Clone, Copy)]
pub struct Daylight {
    pub to_sun: Vec3,
    pub sun: Vec3,
    pub sky: Vec3,
    zenith: Vec3,
    pub horizon: Vec3,
    /// 0 with the sun on the horizon, 1 with it well up.
    pub day: f32,
}

impl Daylight {
    pub fn at(hour: f32) -> Self {
        let (elevation, azimuth) = (
            ((hour - 5.6) / 12.8 * std::f32::consts::PI).sin() * 0.98,
            (hour * 15.0).to_radians(),
        );
        let day = smoothstep(0.05, 0.62, elevation);
        Self {
            to_sun: Vec3::new(
                azimuth.sin() * elevation.cos(),
                elevation.sin(),
                -azimuth.cos() * elevation.cos(),
            ),
            sun: Vec3::new(2.5, 1.25, 0.5).lerp(Vec3::new(2.3, 2.05, 1.6), day),
            sky: Vec3::new(0.42, 0.44, 0.56).lerp(Vec3::new(0.66, 0.77, 0.95), day),
            zenith: Vec3::new(0.09, 0.16, 0.36).lerp(Vec3::new(0.1, 0.29, 0.66), day),
            horizon: Vec3::new(0.78, 0.56, 0.4).lerp(Vec3::new(0.58, 0.7, 0.83), day),
            day,
        }
    }

    fn colour(&self, toward: Vec3) -> Vec3 {
        let (up, sunward) = (toward.y.max(0.0), toward.dot(self.to_sun).max(0.0));
        let mut colour = self.horizon.lerp(self.zenith, 1.0 - (-up * 3.4).exp());
        colour += self.sun
            * (0.07 * sunward.powi(10) + 0.2 * sunward.powi(220))
            * smoothstep(0.0, 0.12, up)
            + self.sun * smoothstep(0.9994, 0.9998, sunward);
        if up > 0.015 {
            let density = |at: Vec2| Field(50).fractal(at, 6) + 0.35 * Field(51).smooth(at * 0.31);
            let overhead = toward.xz() / (up + 0.16) * 0.085;
            let (here, sunny_side) = (
                density(overhead),
                density(overhead + self.to_sun.xz() * 0.012),
            );
            let lit =
                (0.72 + (here - sunny_side) * 1.5 - (here - 0.25).max(0.0) * 0.45).clamp(0.0, 1.0);
            let cloud = (self.horizon * 0.62 + 0.1)
                .lerp(Vec3::new(1.0, 0.72, 0.52).lerp(Vec3::ONE, self.day), lit);
            colour = colour.lerp(
                cloud,
                smoothstep(0.14, 0.46, here) * smoothstep(0.015, 0.16, up),
            );
        }
        colour
    }

    pub fn cubemap(self) -> Image {
        let pixel = |index: usize| {
            let [u, v] = [index % FACE, index / FACE % FACE]
                .map(|step| (step as f32 + 0.5) / FACE as f32 * 2.0 - 1.0);
            let [x, y, z] = [
                [1.0, -v, -u],
                [-1.0, -v, u],
                [u, 1.0, v],
                [u, -1.0, -v],
                [u, -v, 1.0],
                [-u, -v, -1.0],
            ][index / (FACE * FACE)];
            // Cubemaps are left-handed.
            let colour = self.colour(Vec3::new(x, y, -z).normalize());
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
