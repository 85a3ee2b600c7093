//! Contact shadows: a fine map around the eye, on which the floor darkens at the foot of each stem, fern and stone.

use super::{
    DrawStand, Materials,
    material::MapTexture,
    understorey::{self, Patches},
};
use crate::{
    app::{
        camera::{Eye, Lens},
        stand::{Repainted, Reshaped, StandView, Trees},
    },
    stand::view::layout::SpotId,
    survey::Status,
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

/// Beyond this distance, a contact shadow is seen too flat to notice. The shadows fade out before it.
const REACH_M: f32 = 28.0;
const CELLS_ACROSS: u32 = 448;
/// The map follows the eye in steps.
const STEP_M: f32 = 4.0;
/// A stem darkens the floor this far from its bark, and this many of its radii more.
const STEM_REACH_M: f32 = 0.3;
const STEM_REACH_RADII: f32 = 2.2;
const STEM_DARKNESS: f32 = 0.95;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, MapCentre>();
    app.add_systems(Update, update.in_set(DrawStand).after(understorey::update));
}

/// The contact shadow of something that stands on the floor.
#[derive(Clone, Copy)]
pub struct Contact {
    pub at: Vec2,
    /// The shadow is darkest out to the first radius, and has faded away at the second.
    pub radii_m: [f32; 2],
    pub darkness: f32,
}

/// The centre of a view's contact map, which is `None` unless a perspective camera is near the ground.
#[derive(Component, Default, PartialEq)]
struct MapCentre(Option<Vec2>);

type TreeChanges<'a> = (Ref<'a, Reshaped>, Ref<'a, Repainted>);

fn update(
    eye: Res<Eye>,
    mut views: Query<(
        &StandView,
        TreeChanges,
        Ref<Patches>,
        &mut MapCentre,
        &mut Materials,
    )>,
    trees: Trees,
    mut images: ResMut<Assets<Image>>,
) {
    for (view, (reshaped, repainted), patches, mut map_centre, mut materials) in &mut views {
        let layout = &view.stand.layout;
        let at = eye.position().truncate();
        let is_low = eye.position().z - layout.surface.height(at) < REACH_M;
        let is_seen = is_low && matches!(eye.lens, Lens::Perspective { .. });
        let has_moved =
            map_centre.set_if_neq(MapCentre(is_seen.then(|| (at / STEP_M).round() * STEP_M)));
        if !(has_moved || reshaped.is_changed() || repainted.is_changed() || patches.is_changed()) {
            continue;
        }

        let of_stem = |spot: SpotId| {
            let shape = trees.shape(view, spot);
            let radius_m = shape.stem_radius_m();
            (shape.status != Status::Fallen && !trees.appearance(view, spot).is_hidden()).then(
                || Contact {
                    at: layout.place_of(spot),
                    radii_m: [radius_m, radius_m * (1.0 + STEM_REACH_RADII) + STEM_REACH_M],
                    darkness: STEM_DARKNESS,
                },
            )
        };
        materials.contacts = map_centre.0.map(|middle| {
            let stems = layout.spots_near(middle, REACH_M).filter_map(of_stem);
            MapTexture {
                image: images.add(image_of(middle, stems.chain(patches.contacts()))),
                corner: (middle - REACH_M) * Vec2::new(1.0, -1.0),
                per_m: Vec2::new(1.0, -1.0) / (2.0 * REACH_M),
            }
        });
    }
}

/// Paints the contact shadows into a texture whose rows run from south to north.
fn image_of(middle: Vec2, contacts: impl Iterator<Item = Contact>) -> Image {
    let cell_m = 2.0 * REACH_M / CELLS_ACROSS as f32;
    let mut cells = vec![0u8; CELLS_ACROSS.pow(2) as usize];

    for Contact {
        at,
        radii_m: [inner_m, outer_m],
        darkness,
    } in contacts
    {
        let edge_fade = ((REACH_M - outer_m - at.distance(middle)) / (2.0 * STEP_M)).min(1.0);
        if edge_fade <= 0.0 {
            continue;
        }
        let centre = (at - middle + REACH_M) / cell_m;
        let first = (centre - outer_m / cell_m).as_uvec2();
        let end = (centre + outer_m / cell_m)
            .ceil()
            .as_uvec2()
            .min(UVec2::splat(CELLS_ACROSS));

        for cell in (first.y..end.y).flat_map(|y| (first.x..end.x).map(move |x| UVec2::new(x, y))) {
            let distance_m = centre.distance(cell.as_vec2() + 0.5) * cell_m;
            let falloff = ((outer_m - distance_m) / (outer_m - inner_m)).clamp(0.0, 1.0);
            let own = &mut cells[(cell.y * CELLS_ACROSS + cell.x) as usize];
            *own += (f32::from(u8::MAX - *own) * darkness * edge_fade * falloff * falloff) as u8;
        }
    }

    let size = Extent3d {
        width: CELLS_ACROSS,
        height: CELLS_ACROSS,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        cells,
        TextureFormat::R8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::linear();
    image
}
