//! The light map, as a texture for the ground.

use super::{DrawStand, Materials, material::MapTexture};
use crate::{
    app::{light::FloorLight, stand::StandView},
    stand::{light::Layer, view::scales::Scale},
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, give_to_views.in_set(DrawStand));
}

fn give_to_views(
    mut views: Query<
        (&StandView, &FloorLight, &mut Materials),
        Or<(Changed<FloorLight>, Added<Materials>)>,
    >,
    mut images: ResMut<Assets<Image>>,
) {
    for (view, light, mut materials) in &mut views {
        materials.light = light.as_ref().map(|shown| {
            let grid = shown.layer.grid;
            let extent = grid.extent.grown(grid.cell_m);
            let [south_west, north_east] =
                [extent.min, extent.max].map(|corner| view.stand.scene.local(corner));
            MapTexture {
                image: images.add(image_of(&shown.layer)),
                corner: Vec2::new(south_west.x, -north_east.y),
                per_m: extent.size().as_vec2().recip(),
            }
        });
    }
}

/// Builds the texture with a transparent rim of one cell, which is what the ground beyond the map samples.
fn image_of(layer: &Layer) -> Image {
    let scale = Scale::of(layer);
    let columns = layer.grid.counts.x;
    let size = layer.grid.counts + 2;

    let mut pixels = vec![[0; 4]; size.element_product()];
    for (cell, value) in layer
        .values
        .iter()
        .enumerate()
        .filter(|(_, value)| value.is_finite())
    {
        let [red, green, blue] = scale.colour(*value);
        pixels[(cell / columns + 1) * size.x + cell % columns + 1] = [red, green, blue, u8::MAX];
    }

    let mut image = Image::new(
        Extent3d {
            width: size.x as u32,
            height: size.y as u32,
            depth_or_array_layers: 1,
        },
        TextureDimension::D2,
        pixels.into_flattened(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::linear();
    image
}
