//! A map of what stands overhead, from which the floor takes its cover and its shade.

use super::{DrawStand, Materials, material::MapTexture};
use crate::{
    app::{
        background::{Background, Busy},
        camera::Rig,
        stand::{OpenStand, Reshaped, ShownState, StandView, Trees},
    },
    forest::species::Habit,
    stand::{
        scenario::StandState,
        view::{
            Dimensions, View,
            layout::{Spot, SpotId},
        },
    },
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

/// The map has about this many cells across, but none finer than a sapling's crown needs.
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
/// The floor takes this many years to answer the light that a felling or a death lets in.
const YEARS_TO_SETTLE: f32 = 6.0;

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
struct CanopyTask {
    task: Background<Canopy>,
    /// The map was last drawn for this year, and with or without the trees of the clearing.
    moment: (u32, bool),
}

/// What the map needs of one tree.
struct Crown {
    at: Vec2,
    radius_m: f32,
    height_m: f32,
    is_conifer: bool,
    /// A crown that is gone casts no shade.
    is_live: bool,
    /// The floor still shows this share of the crown, which is 1 while it lives.
    trace: f32,
}

impl Crown {
    fn of(shape: Dimensions, spot: &Spot, state: &StandState) -> Option<Self> {
        let trace = match shape.is_live() {
            true => 1.0,
            false => 1.0 - f32::from(state.years_without_crown(spot.row)?) / YEARS_TO_SETTLE,
        };
        (trace > 0.0).then(|| Self {
            at: spot.foot.truncate(),
            radius_m: shape.crown_radius_m(),
            height_m: shape.height_m as f32,
            is_conifer: state.scene.catalogue.get(shape.kind).habit == Habit::Conifer,
            is_live: shape.is_live(),
            trace,
        })
    }
}

/// What lies over one cell, before it is blurred. The last two are multiplied by a cover, so that they blur with it.
#[derive(Clone, Copy, Default)]
struct Overhead {
    cover: f32,
    settled_cover: f32,
    conifers_by_settled: f32,
    height_by_cover: f32,
}

impl Canopy {
    /// Returns the cover that the floor has grown under. After a felling it lags behind the real one.
    pub fn settled_cover(&self, at: Vec2) -> f32 {
        self.cell(at).w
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
        let mut stamped = vec![Overhead::default(); map.size.element_product() as usize];
        for crown in crowns {
            map.stamp(crown, &mut stamped);
        }
        let in_order = |own: Overhead| {
            Vec4::new(
                own.cover,
                own.conifers_by_settled,
                own.height_by_cover,
                own.settled_cover,
            )
        };
        let mut overhead: Vec<Vec4> = stamped.into_iter().map(in_order).collect();

        // Two passes of a box each way are close to a Gaussian blur.
        let reach = (BLUR_M / map.cell_m).ceil() as usize;
        for stride in [1, map.size.x as usize].repeat(2) {
            overhead = blurred(&overhead, stride, reach);
        }

        let channels = |over: Vec4| {
            let [cover, conifer_cover, weighted_height, settled] = over.to_array();
            // The lower limits avoid a division by zero in the open.
            let conifer_share = conifer_cover / settled.max(1e-3);
            let height = weighted_height / cover.max(0.02);
            [cover, conifer_share, height, settled].map(|share| (share * 255.0) as u8)
        };
        map.cells = overhead.into_iter().map(channels).collect();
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

    /// Adds one tree's crown to the map. Lengths here are in cells.
    fn stamp(&self, crown: &Crown, overhead: &mut [Overhead]) {
        let centre = (crown.at - self.corner) / self.cell_m;
        let radius = crown.radius_m / self.cell_m;
        // A crown that is smaller than a cell covers only its own area of it, with π taken as 3.
        let most_covered = radius * radius * 3.0;

        let low = (centre - radius).as_uvec2();
        let high = (centre + radius + 1.0).as_uvec2().min(self.size);
        for cell in (low.y..high.y).flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y))) {
            let own = &mut overhead[self.index(cell)];
            let distance = centre.distance(cell.as_vec2() + 0.5);
            let covered = (radius - distance + 0.5).clamp(0.0, 1.0).min(most_covered);

            let traced = covered * CROWN_OPACITY * crown.trace;
            own.settled_cover = own.settled_cover.lerp(1.0, traced);
            own.conifers_by_settled = own
                .conifers_by_settled
                .lerp(crown.is_conifer.into(), traced);
            if crown.is_live {
                let height = (crown.height_m / MAX_HEIGHT_M).max(own.height_by_cover);
                own.cover = own.cover.lerp(1.0, traced);
                own.height_by_cover = own.height_by_cover.lerp(height, traced);
            }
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

fn blurred(values: &[Vec4], stride: usize, reach: usize) -> Vec<Vec4> {
    let width = reach * 2 + 1;
    let mean_around = |index: usize| {
        let neighbour =
            |step: usize| values.get((index + step * stride).checked_sub(reach * stride)?);
        (0..width).filter_map(neighbour).sum::<Vec4>() / width as f32
    };
    (0..values.len()).map(mean_around).collect()
}

fn update(
    mut views: Query<(
        &StandView,
        (Ref<Reshaped>, &ShownState),
        &mut CanopyTask,
        &mut Canopy,
        &mut Materials,
    )>,
    (trees, rig): (Trees, Res<Rig>),
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
) {
    for (view, (reshaped, state), mut redrawing, mut canopy, mut materials) in &mut views {
        let has_full_wood = rig.view == View::Walk && view.stand.layout.has_surround;
        let moment = (state.year, has_full_wood);
        let is_outdated = std::mem::replace(&mut redrawing.moment, moment) != moment;

        let drawn = redrawing
            .task
            .refresh(is_outdated || reshaped.is_changed(), || {
                let stand = view.stand.clone();
                let spots = stand.layout.each_spot();
                let shown = spots.filter(|(_, spot)| has_full_wood || !spot.is_in_clearing);
                let crown =
                    |(id, spot): (SpotId, &Spot)| Crown::of(trees.shape(view, id), spot, state);
                let crowns: Vec<Crown> = shown.filter_map(crown).collect();
                move || Canopy::draw(&stand, &crowns)
            });
        busy.0 |= redrawing.task.is_running();

        if drawn.is_some_and(|drawn| canopy.set_if_neq(drawn)) {
            materials.canopy = Some(canopy.texture(&mut images));
        }
    }
}
