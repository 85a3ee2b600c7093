//! A map of what stands overhead, from which the floor takes its cover and its shade.

use super::{DrawStand, Materials, material::MapTexture};
use crate::{
    app::{
        background::{Background, Busy},
        stand::{OpenStand, Reshaped, StandView, Trees},
    },
    forest::species::Habit,
    stand::view::{Dimensions, layout::SpotId},
    survey::Status,
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

/// The map has about this many cells across, but none finer than the ring of moss around a stem needs.
const CELLS_ACROSS: f32 = 1024.0;
const MIN_CELL_M: f32 = 0.4;
/// The map reaches this far, and a few cells more, beyond the stems, so that crowns and their blur end inside it.
const MARGIN_M: f32 = 30.0;
const MARGIN_CELLS: f32 = 8.0;
/// About twice the margin, which is not known exactly until the cell's size is.
const BOTH_MARGINS_M: f32 = 80.0;
/// A canopy of this height fills the blue channel. The value is mirrored in `forest.wgsl`.
const MAX_HEIGHT_M: f32 = 64.0;
/// One crown lets some light through.
const CROWN_OPACITY: f32 = 0.9;
/// Litter falls and shade wanders this far beyond a crown.
const BLUR_M: f32 = 1.7;
/// A stem darkens the floor this far out, and this many of its diameters more.
const STEM_REACH_M: f32 = 0.5;
const STEM_REACH_DIAMETERS: f32 = 1.0 / 0.6;

/// Shade is sampled on a sunflower's spiral, which with these values covers a disc of 18 m radius.
const SHADE_SAMPLES: u8 = 48;
const GOLDEN_ANGLE: f32 = 2.4;
const SHADE_SPACING_M: f32 = 2.6;
/// The lowest closed canopy gives this much shade, and one of about 27 m gives all of it.
const LOW_CANOPY_SHADE: f32 = 0.45;
const SHADE_PER_FULL_HEIGHT: f32 = 1.3;

pub fn plugin(app: &mut App) {
    app.register_required_components::<StandView, Canopy>();
    app.register_required_components::<StandView, CanopyTask>();
    app.add_systems(Update, update.in_set(DrawStand));
}

/// A view's canopy map. Its rows run from south to north, and its four channels are described in `forest.wgsl`.
#[derive(Component, Default, PartialEq)]
pub struct Canopy {
    corner: Vec2,
    cell_m: f32,
    size: UVec2,
    cells: Vec<[u8; 4]>,
}

#[derive(Component, Default)]
struct CanopyTask(Background<Canopy>);

/// What the map needs of one tree.
struct Crown {
    at: Vec2,
    /// The radius is `None` for a snag or a stump.
    radius_m: Option<f32>,
    stem_reach_m: f32,
    height_m: f32,
    is_conifer: bool,
}

impl Crown {
    fn of(shape: Dimensions, at: Vec2, stand: &OpenStand) -> Option<Self> {
        (shape.status != Status::Fallen).then(|| Self {
            at,
            radius_m: shape.is_live().then(|| shape.crown_radius_m()),
            stem_reach_m: STEM_REACH_M + 2.0 * shape.stem_radius_m() * STEM_REACH_DIAMETERS,
            height_m: shape.height_m as f32,
            is_conifer: stand.scene.catalogue.get(shape.kind).habit == Habit::Conifer,
        })
    }
}

impl Canopy {
    pub fn cover(&self, at: Vec2) -> f32 {
        self.cell(at).x
    }

    fn cell(&self, at: Vec2) -> Vec4 {
        let cell = ((at - self.corner) / self.cell_m)
            .as_uvec2()
            .min(self.size.saturating_sub(UVec2::ONE));
        let bytes = self
            .cells
            .get(self.index(cell))
            .copied()
            .unwrap_or_default();
        Vec4::from(bytes.map(f32::from)) / 255.0
    }

    fn index(&self, cell: UVec2) -> usize {
        (cell.y * self.size.x + cell.x) as usize
    }

    /// Returns how dark it is around a place, from 0 in the open to 1 under tall closed forest.
    pub fn shade_around(&self, at: Vec2, leaf_shade: f32) -> f32 {
        let sample = |step: u8| {
            let step = f32::from(step);
            let offset = Vec2::from_angle(step * GOLDEN_ANGLE) * step.sqrt() * SHADE_SPACING_M;
            let [cover, conifers, height, _] = self.cell(at + offset).to_array();
            let by_season = leaf_shade.lerp(1.0, conifers);
            let by_height = (LOW_CANOPY_SHADE + height * SHADE_PER_FULL_HEIGHT).min(1.0);
            cover * by_season * by_height
        };
        (0..SHADE_SAMPLES).map(sample).sum::<f32>() / f32::from(SHADE_SAMPLES)
    }

    fn draw(stand: &OpenStand, crowns: &[Crown]) -> Self {
        let mut map = Self::around(stand);
        // `overhead` holds cover, conifer cover and height times cover, which are all blurred. `stems` holds the
        // nearness of stems.
        let mut overhead = vec![Vec3::ZERO; map.size.element_product() as usize];
        let mut stems = vec![0.0; overhead.len()];
        for crown in crowns {
            map.stamp(crown, &mut overhead, &mut stems);
        }

        // Two passes of a box each way are close to a Gaussian blur.
        let reach = (BLUR_M / map.cell_m).ceil() as usize;
        for stride in [1, map.size.x as usize].repeat(2) {
            overhead = blurred(&overhead, stride, reach);
        }

        let channels = |(over, stem): (&Vec3, f32)| {
            let [cover, conifer_cover, weighted_height] = over.to_array();
            // The lower limits avoid a division by zero in the open.
            let conifer_share = conifer_cover / cover.max(1e-3);
            let height = weighted_height / cover.max(0.02);
            [cover, conifer_share, height, stem].map(|share| (share * 255.0) as u8)
        };
        map.cells = overhead.iter().zip(stems).map(channels).collect();
        map.clear_border();
        map
    }

    /// Returns a map that is sized to cover the stand, but has no cells yet.
    fn around(stand: &OpenStand) -> Self {
        let scene = &stand.scene;
        let plot = Rect::from_corners(scene.local(scene.extent.min), scene.local(scene.extent.max));
        let look_alikes = stand.layout.spots.iter().filter(|spot| spot.is_surround);
        let stems = look_alikes.fold(plot, |all, spot| all.union_point(spot.foot.truncate()));

        let cell_m = ((stems.size().max_element() + BOTH_MARGINS_M) / CELLS_ACROSS).max(MIN_CELL_M);
        let area = stems.inflate(MARGIN_M + cell_m * MARGIN_CELLS);
        Self {
            corner: area.min,
            cell_m,
            size: (area.size() / cell_m).ceil().as_uvec2(),
            cells: Vec::new(),
        }
    }

    /// Adds one tree's crown and stem to the map. Lengths here are in cells.
    fn stamp(&self, crown: &Crown, overhead: &mut [Vec3], stems: &mut [f32]) {
        let centre = (crown.at - self.corner) / self.cell_m;
        let radius = crown.radius_m.unwrap_or(0.0) / self.cell_m;
        let stem_reach = crown.stem_reach_m / self.cell_m;
        // A crown that is smaller than a cell covers only its own area of it, with π taken as 3.
        let most_covered = radius * radius * 3.0;

        let low = (centre - radius.max(stem_reach)).as_uvec2();
        let high = (centre + radius.max(stem_reach) + 1.0)
            .as_uvec2()
            .min(self.size);
        for cell in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y))) {
            let index = self.index(cell);
            let distance = centre.distance(cell.as_vec2() + 0.5);
            let covered = (radius - distance + 0.5).clamp(0.0, 1.0).min(most_covered);

            let height = (crown.height_m / MAX_HEIGHT_M).max(overhead[index].z);
            let own = Vec3::new(1.0, crown.is_conifer.into(), height);
            overhead[index] = overhead[index].lerp(own, covered * CROWN_OPACITY);
            stems[index] = stems[index].max((1.0 - distance / stem_reach) * stem_reach.min(1.0));
        }
    }

    /// Clears the outermost cells. The sampler repeats them outward for ever, so a stray tree must not touch them.
    fn clear_border(&mut self) {
        let last = self.size - 1;
        let rows = (0..=last.x).flat_map(|x| [UVec2::new(x, 0), UVec2::new(x, last.y)]);
        let columns = (0..=last.y).flat_map(|y| [UVec2::new(0, y), UVec2::new(last.x, y)]);
        for cell in rows.chain(columns) {
            let index = self.index(cell);
            self.cells[index] = [0; 4];
        }
    }

    fn texture(&self, images: &mut Assets<Image>) -> MapTexture {
        let size = Extent3d {
            width: self.size.x,
            height: self.size.y,
            depth_or_array_layers: 1,
        };
        let bytes = self.cells.as_flattened().to_vec();
        let mut image = Image::new(
            size,
            TextureDimension::D2,
            bytes,
            TextureFormat::Rgba8Unorm,
            RenderAssetUsages::RENDER_WORLD,
        );
        image.sampler = ImageSampler::linear();

        // The shader looks it up by x and z, and z runs south.
        let mirror = Vec2::new(1.0, -1.0);
        MapTexture {
            image: images.add(image),
            corner: self.corner * mirror,
            per_m: mirror / (self.size.as_vec2() * self.cell_m),
        }
    }
}

fn blurred(values: &[Vec3], stride: usize, reach: usize) -> Vec<Vec3> {
    let width = reach * 2 + 1;
    let mean_around = |index: usize| {
        let neighbour =
            |step: usize| values.get((index + step * stride).checked_sub(reach * stride)?);
        (0..width).filter_map(neighbour).sum::<Vec3>() / width as f32
    };
    (0..values.len()).map(mean_around).collect()
}

fn update(
    mut views: Query<(
        &StandView,
        Ref<Reshaped>,
        &mut CanopyTask,
        &mut Canopy,
        &mut Materials,
    )>,
    trees: Trees,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
) {
    for (view, reshaped, mut redrawing, mut canopy, mut materials) in &mut views {
        let drawn = redrawing.0.refresh(reshaped.is_changed(), || {
            let stand = view.stand.clone();
            let crown = |spot: SpotId| {
                Crown::of(trees.shape(view, spot), stand.layout.place_of(spot), &stand)
            };
            let spots = stand.layout.each_spot().map(|(spot, _)| spot);
            let crowns: Vec<Crown> = spots.filter_map(crown).collect();
            move || Canopy::draw(&stand, &crowns)
        });
        busy.0 |= redrawing.0.is_running();

        if drawn.is_some_and(|drawn| canopy.set_if_neq(drawn)) {
            materials.canopy = Some(canopy.texture(&mut images));
        }
    }
}
