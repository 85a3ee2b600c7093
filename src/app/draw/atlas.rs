//! Every texture as one layer of one array, so that a whole tree is a single draw.

use super::floors::Recipe;
use crate::{
    app::{
        Step,
        background::{Background, Busy},
        device::is_software,
        settings::{Chosen, Still},
        stand::OpenStand,
    },
    facade::launch::Quality,
    forest::species::{Bark, Floor, Foliage},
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
            BareCrown, Blossom, Bough, Cut, Flower, Grass, Leaf, Litter, Lobes, Needles, Noise,
            Plain, Rock, Rosette, Spray, Tiers, Tip, Twigs,
        };

        // `forest.wgsl` knows the first nine by number.
        let fixed = [
            Noise, Litter, Needles, Grass, Rock, Lobes, Tiers, BareCrown, Rosette, Plain, Cut,
            Twigs, Tip, Flower,
        ];
        let herbs = Floor::value_variants()
            .iter()
            .flat_map(|floor| Recipe::of(*floor).plants);
        let herbs = BTreeSet::from_iter(herbs.map(|plant| plant.build.texture()));
        let blossoms = (0..=Material::MAX_HALVINGS).map(Blossom);
        let barks = Bark::value_variants()
            .iter()
            .map(|kind| Texture::Bark(*kind));
        let sprays = Foliage::value_variants()
            .iter()
            .filter(|kind| !kind.is_giant())
            .flat_map(|kind| {
                (1..=Material::MAX_HALVINGS)
                    .map(|halvings| Bough(*kind, halvings))
                    .chain([Spray(*kind)])
            });
        let leaves = Foliage::value_variants()
            .iter()
            .filter(|kind| !kind.is_needles())
            .map(|kind| Leaf(*kind));
        let photographs = scene.into_iter().flat_map(Scene::photographs);

        let used = scene.filter(|_| is_still).map(textures_used_in);
        let of_species = barks
            .chain(sprays)
            .chain(leaves)
            .chain(blossoms)
            .chain(photographs);
        let needed = of_species
            .filter(|texture| used.as_ref().is_none_or(|used| used.contains(texture)))
            .filter(|texture| !herbs.contains(texture));
        let all = fixed.into_iter().chain(herbs.clone()).chain(needed);
        Self(Arc::new(all.take(MAX_LAYERS).collect()))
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
    let species = kinds.iter().map(|kind| scene.catalogue.get(*kind));
    let of_species =
        |species| Material::all().map(move |material| Look::of(material, species, true).texture);
    let has_blossom = species.clone().any(|own| own.blossom_colour.is_some());
    let blossoms = (0..=Material::MAX_HALVINGS).filter(|_| has_blossom);
    // Fallen twigs have this bark under any tree.
    species
        .flat_map(of_species)
        .chain(blossoms.map(Texture::Blossom))
        .chain([Texture::Bark(Bark::Furrowed)])
        .collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Filtering {
    Bilinear,
    Trilinear,
    Anisotropic,
}

/// Builds a repeating texture array from pictures of one size, each with its mipmaps.
pub fn image_of(textures: &[Texture], filtering: Filtering) -> Image {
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
        mipmap_filter: match filtering {
            Filtering::Bilinear => ImageFilterMode::Nearest,
            Filtering::Trilinear | Filtering::Anisotropic => ImageFilterMode::Linear,
        },
        anisotropy_clamp: match filtering {
            Filtering::Anisotropic => GPU_ANISOTROPY,
            Filtering::Bilinear | Filtering::Trilinear => 1,
        },
        ..ImageSamplerDescriptor::linear()
    });
    image
}

fn list_textures(stand: Res<OpenStand>, still: Option<Res<Still>>, mut atlas: ResMut<Atlas>) {
    atlas.set_if_neq(Atlas::new(Some(&stand.scene), still.is_some()));
}

fn paint(
    atlas: Res<Atlas>,
    (adapter, quality): (Res<RenderAdapterInfo>, Res<Chosen<Quality>>),
    mut painted_with: Local<Option<Filtering>>,
    mut image: ResMut<AtlasImage>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut painting: Local<Background<Image>>,
) {
    let filtering = match **quality {
        _ if !is_software(&adapter) => Filtering::Anisotropic,
        Quality::Low => Filtering::Bilinear,
        Quality::Medium | Quality::High => Filtering::Trilinear,
    };
    let has_new_filtering = painted_with.replace(filtering) != Some(filtering);
    let painted = painting.refresh(atlas.is_changed() || has_new_filtering, || {
        let textures = atlas.0.clone();
        move || {
            let mut image = image_of(&textures, filtering);
            // A software renderer decodes sRGB for every texel that it blends, so the shaders do it once instead.
            image.texture_descriptor.format = TextureFormat::Rgba8Unorm;
            image
        }
    });
    busy.0 |= painting.is_running();

    if let Some(painted) = painted {
        image.0 = Some(images.add(painted));
    }
}
