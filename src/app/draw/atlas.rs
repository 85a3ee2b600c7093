//! Every texture as one layer of one array, so that a whole tree is a single draw.

use crate::{
    app::{
        Step,
        background::{Background, Busy},
        device::is_software,
        settings::Still,
        stand::OpenStand,
    },
    forest::species::{Bark, Foliage},
    plants::geometry::{
        Material,
        textures::{Look, SIZE, Texture, with_mipmaps},
    },
    stand::scene::Scene,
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

/// Every graphics driver allows at least this many layers in a texture array.
const MAX_LAYERS: usize = 256;
/// Anisotropic filtering is nearly free on a GPU, and ruinous in software.
const GPU_ANISOTROPY: u16 = 8;

pub fn plugin(app: &mut App) {
    app.insert_resource(Atlas::new(None, false))
        .init_resource::<AtlasImage>();
    app.add_systems(
        Update,
        (
            list_textures.run_if(resource_exists_and_changed::<OpenStand>),
            paint,
        )
            .chain()
            .in_set(Step::Prepare),
    );
}

/// The textures in the order of their layers.
#[derive(Resource, Clone, PartialEq)]
pub struct Atlas(Arc<Vec<Texture>>);

/// The atlas as an image, which is `None` until it has been painted.
#[derive(Resource, Default)]
pub struct AtlasImage(pub Option<Handle<Image>>);

impl Atlas {
    /// Lists the textures that are needed. A still picture needs only the stand's own species, but in the window any
    /// other may join the compare view.
    fn new(scene: Option<&Scene>, is_still: bool) -> Self {
        use Texture::{
            BareBough, BareSpray, Blossom, Bough, Cut, Fern, Flower, Grass, Leaf, Litter, Lobes,
            Needles, Noise, Plain, Rock, Spray, Tiers, Tip, Tuft, Twigs,
        };

        // `forest.wgsl` knows the first eight by number.
        let fixed = [
            Noise, Litter, Needles, Grass, Rock, Lobes, Tiers, BareBough, Plain, BareSpray,
            Blossom, Cut, Twigs, Tip, Flower, Fern, Tuft,
        ];
        let barks = Bark::value_variants()
            .iter()
            .map(|kind| Texture::Bark(*kind));
        let sprays = Foliage::value_variants().iter().flat_map(|kind| {
            (1..=Material::MAX_HALVINGS)
                .map(|halvings| Bough(*kind, halvings))
                .chain([Spray(*kind)])
        });
        let leaves = Foliage::value_variants()
            .iter()
            .filter(|kind| **kind >= Foliage::Oval)
            .map(|kind| Leaf(*kind));
        let photographs = scene.into_iter().flat_map(Scene::photographs);

        let used = scene.filter(|_| is_still).map(textures_used_in);
        let of_species = barks.chain(sprays).chain(leaves).chain(photographs);
        let needed =
            of_species.filter(|texture| used.as_ref().is_none_or(|used| used.contains(texture)));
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

fn textures_used_in(scene: &Scene) -> BTreeSet<Texture> {
    let kinds: BTreeSet<u16> = scene.stand.trees.iter().map(|tree| tree.kind).collect();
    let species = kinds.into_iter().map(|kind| scene.catalogue.get(kind));
    let of_species =
        |species| Material::all().map(move |material| Look::of(material, species, true).texture);
    // Fallen twigs have this bark under any tree.
    species
        .flat_map(of_species)
        .chain([Texture::Bark(Bark::Furrowed)])
        .collect()
}

/// Builds a repeating texture array from pictures of one size, each with its mipmaps.
pub fn image_of(textures: &[Texture], anisotropy: u16) -> Image {
    let levels = SIZE.ilog2() + 1;
    let layer_bytes: usize = (0..levels).map(|level| 4 << (2 * level)).sum();
    let mut bytes = vec![0; layer_bytes * textures.len()];
    bytes
        .par_chunks_mut(layer_bytes)
        .zip(textures)
        .for_each(|(layer, texture)| {
            // A photograph was checked when the stand opened; if it has gone since, plain grey stands in.
            let picture = texture
                .paint()
                .or_else(|_| Texture::Plain.paint())
                .expect("plain needs no file");
            layer.copy_from_slice(&with_mipmaps(&picture));
        });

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
    image.data = Some(bytes);
    image.texture_descriptor.mip_level_count = levels;
    image.sampler = ImageSampler::Descriptor(ImageSamplerDescriptor {
        address_mode_u: ImageAddressMode::Repeat,
        address_mode_v: ImageAddressMode::Repeat,
        mipmap_filter: ImageFilterMode::Linear,
        anisotropy_clamp: anisotropy,
        ..ImageSamplerDescriptor::linear()
    });
    image
}

fn list_textures(stand: Res<OpenStand>, still: Option<Res<Still>>, mut atlas: ResMut<Atlas>) {
    atlas.set_if_neq(Atlas::new(Some(&stand.scene), still.is_some()));
}

fn paint(
    atlas: Res<Atlas>,
    adapter: Res<RenderAdapterInfo>,
    mut image: ResMut<AtlasImage>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut painting: Local<Background<Image>>,
) {
    let painted = painting.refresh(atlas.is_changed(), || {
        let textures = atlas.0.clone();
        let anisotropy = if is_software(&adapter) {
            1
        } else {
            GPU_ANISOTROPY
        };
        move || image_of(&textures, anisotropy)
    });
    busy.0 |= painting.is_running();

    if let Some(painted) = painted {
        image.0 = Some(images.add(painted));
    }
}
