//! Every texture as one layer of one array, so that a whole tree is a single draw.

use super::Materials;
use crate::{
    app::{
        Busy, Step,
        graphics::is_software,
        job::{Job, Made},
        settings::Settings,
        stand::Open,
    },
    forestry::species::{Bark, Foliage},
    geometry::{
        Material as Stuff,
        textures::{Look, SIZE, Texture, with_mipmaps},
    },
    scene::Scene,
};
use bevy::{
    asset::RenderAssetUsages,
    image::{ImageAddressMode, ImageFilterMode, ImageSampler, ImageSamplerDescriptor},
    prelude::*,
    render::{
        render_resource::{Extent3d, TextureDimension, TextureFormat},
        renderer::RenderAdapterInfo,
    },
};
use clap::ValueEnum;
use rayon::prelude::*;
use std::{collections::BTreeSet, sync::Arc};

/// Every graphics driver offers at least 256 layers.
const MAX_LAYERS: usize = 256;

pub fn plugin(app: &mut App) {
    app.insert_resource(Atlas::with(None, false))
        .add_systems(Update, paint.in_set(Step::Prepare));
}

#[derive(Resource, Clone, PartialEq)]
pub struct Atlas(Arc<Vec<Texture>>);

impl Atlas {
    /// A picture of a stand needs only its own species. In the window, any other may join the compare view.
    fn with(open: Option<&Open>, is_still: bool) -> Self {
        use Texture::*;
        // `forest.wgsl` knows the first seven by number.
        let fixed = [
            Noise, Litter, Needles, Grass, Rock, Lobes, Tiers, Plain, Cut, Twigs, Tip, Flower,
            Fern, Tuft,
        ];
        let barks = self::Bark::value_variants()
            .iter()
            .map(|kind| Texture::Bark(*kind));
        let sprays = Foliage::value_variants()
            .iter()
            .flat_map(|kind| [Spray(*kind), Bough(*kind)]);
        let leaves = Foliage::value_variants()
            .iter()
            .filter(|kind| **kind >= Foliage::Oval)
            .map(|kind| Leaf(*kind));
        let photographs = open
            .into_iter()
            .flat_map(|open| open.scene.workshop.photographs());
        let worn = open.filter(|_| is_still).map(|open| worn_in(&open.scene));
        let of_species = barks.chain(sprays).chain(leaves).chain(photographs);
        let needed =
            of_species.filter(|texture| worn.as_ref().is_none_or(|worn| worn.contains(texture)));
        Self(Arc::new(
            fixed.into_iter().chain(needed).take(MAX_LAYERS).collect(),
        ))
    }

    pub fn layer(&self, texture: &Texture) -> usize {
        let find = |wanted: &Texture| self.0.iter().position(|known| known == wanted);
        find(texture)
            .or_else(|| find(&Texture::Plain))
            .expect("the plain layer is always there")
    }
}

fn worn_in(scene: &Scene) -> BTreeSet<Texture> {
    let kinds: BTreeSet<u16> = scene.stand.trees.iter().map(|tree| tree.kind).collect();
    let species = kinds
        .into_iter()
        .map(|kind| scene.workshop.catalogue.get(kind));
    let materials = [
        Stuff::Bark,
        Stuff::Spray,
        Stuff::Bough,
        Stuff::Tip,
        Stuff::Leaf,
    ];
    species
        .flat_map(|species| materials.map(|material| Look::of(material, species, true).texture))
        .collect()
}

/// A repeating image from pictures of one size, each with its mipmaps.
pub fn image_of(textures: &[Texture], anisotropy: u16) -> Image {
    // A photograph was checked when the stand opened; if it has gone since, plain grey stands in.
    let layer = |texture: &Texture| {
        with_mipmaps(
            &texture
                .paint()
                .or_else(|_| Texture::Plain.paint())
                .expect("plain needs no file"),
            texture.is_cut_out(),
        )
    };
    let size = Extent3d {
        width: SIZE,
        height: SIZE,
        depth_or_array_layers: textures.len() as u32,
    };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    let layer_bytes: usize = (0..=SIZE.ilog2()).map(|level| 4 << (2 * level)).sum();
    let data = image.data.insert(vec![0; layer_bytes * textures.len()]);
    data.par_chunks_mut(layer_bytes)
        .zip(textures)
        .for_each(|(bytes, texture)| bytes.copy_from_slice(&layer(texture)));
    image.texture_descriptor.mip_level_count = SIZE.ilog2() + 1;
    let (repeat, linear) = (ImageAddressMode::Repeat, ImageFilterMode::Linear);
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: repeat,
        address_mode_v: repeat,
        mipmap_filter: linear,
        anisotropy_clamp: anisotropy,
        ..ImageSamplerDescriptor::linear()
    });
    image
}

#[derive(Default)]
struct Painting {
    checked: Made<Option<u64>>,
    painted: Made<Atlas>,
    job: Job<Image>,
}

fn paint(
    (open, settings, adapter): (Option<Res<Open>>, Res<Settings>, Res<RenderAdapterInfo>),
    mut atlas: ResMut<Atlas>,
    mut materials: ResMut<Materials>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut painting: Local<Painting>,
) {
    if painting
        .checked
        .renew(open.as_ref().map(|open| open.edition))
    {
        *atlas = Atlas::with(open.as_deref(), settings.is_still);
        if painting.painted.renew(atlas.clone()) {
            // Anisotropic filtering is nearly free on a GPU, and ruinous in software.
            let (textures, anisotropy) =
                (atlas.0.clone(), if is_software(&adapter) { 1 } else { 8 });
            painting.job.start(move || image_of(&textures, anisotropy));
        }
    }
    if let Some(image) = painting.job.take() {
        materials.shared.pictures = Some(images.add(image));
    }
    busy.0 |= painting.job.is_running();
}
