//! The aerial photograph, as a texture for the ground.

use super::{DrawStand, Materials, material::MapTexture};
use crate::{
    app::{
        background::{Background, Busy},
        stand::StandView,
    },
    formats::raster::Photograph,
    plants::geometry::textures::with_mipmaps,
};
use bevy::{
    asset::RenderAssetUsages,
    image::{ImageFilterMode, ImageSampler, ImageSamplerDescriptor},
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use std::sync::Arc;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, give_to_views.in_set(DrawStand));
}

/// Views of other years and scenarios share one texture.
#[derive(Default)]
struct Texture {
    of: Option<Arc<Photograph>>,
    making: Background<Image>,
    image: Option<Handle<Image>>,
}

fn give_to_views(
    mut views: Query<(&StandView, &mut Materials)>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut texture: Local<Texture>,
) {
    let Some((view, _)) = views.iter().next() else {
        return;
    };
    let wanted = &view.stand.scene.aerial;
    if wanted.as_ref().map(Arc::as_ptr) != texture.of.as_ref().map(Arc::as_ptr) {
        let make = |photograph: Arc<Photograph>| Background::start(move || image_of(&photograph));
        *texture = Texture {
            of: wanted.clone(),
            making: wanted.clone().map(make).unwrap_or_default(),
            image: None,
        };
    }

    busy.0 |= texture.making.is_running();
    if let Some(image) = texture.making.take() {
        texture.image = Some(images.add(image));
    }
    let Some((photograph, image)) = texture.of.as_ref().zip(texture.image.as_ref()) else {
        return;
    };

    for (view, mut materials) in views.iter_mut().filter(|(_, own)| own.aerial.is_none()) {
        let extent = photograph.extent;
        let [south_west, north_east] =
            [extent.min, extent.max].map(|corner| view.stand.scene.local(corner));
        // The shader's second axis points south, as the picture's does.
        materials.aerial = Some(MapTexture {
            image: image.clone(),
            corner: Vec2::new(south_west.x, -north_east.y),
            per_m: extent.size().as_vec2().recip(),
        });
    }
}

fn image_of(photograph: &Photograph) -> Image {
    let (width, height) = photograph.picture.dimensions();
    let size = Extent3d {
        width,
        height,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );

    image.data = Some(with_mipmaps(&photograph.picture));
    image.texture_descriptor.mip_level_count = width.min(height).ilog2() + 1;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        mipmap_filter: ImageFilterMode::Linear,
        ..ImageSamplerDescriptor::linear()
    });
    image
}
