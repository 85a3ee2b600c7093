//! A map of what stands overhead, from which the floor takes its cover and its shade.

use super::{DrawStand, Materials};
use crate::{
    app::{
        Busy,
        job::{Job, Made},
        settings::Settings,
        stand::Open,
    },
    forestry::species::Habit,
    scene::Scene,
    scene::layout::Layout,
    survey::Status,
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

const MAX_CELLS: f32 = 1024.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Canopy>()
        .add_systems(Update, update.in_set(DrawStand));
}

/// Rows run from south to north. The four channels are described in `forest.wgsl`.
#[derive(Resource, Default)]
pub struct Canopy {
    corner: Vec2,
    cell_m: f32,
    size: UVec2,
    cells: Vec<[u8; 4]>,
    /// Counts the times it was redrawn.
    pub version: u64,
}

impl Canopy {
    pub fn cover(&self, at: Vec2) -> f32 {
        f32::from(self.cell(at)[0]) / 255.0
    }

    fn cell(&self, at: Vec2) -> [u8; 4] {
        let cell = ((at - self.corner) / self.cell_m)
            .as_uvec2()
            .min(self.size.saturating_sub(UVec2::ONE));
        self.cells
            .get((cell.y * self.size.x + cell.x) as usize)
            .copied()
            .unwrap_or_default()
    }

    /// How dark it is around a place, from 0 in the open to 1 under tall closed forest.
    pub fn gloom(&self, at: Vec2) -> f32 {
        let at_ring = |step: u8| {
            let [cover, _, height, _] = self
                .cell(at + Vec2::from_angle(f32::from(step) * 2.4) * f32::from(step).sqrt() * 2.6)
                .map(f32::from);
            cover / 255.0 * (0.45 + height / 255.0 * 1.3).min(1.0)
        };
        (0..48).map(at_ring).sum::<f32>() / 48.0
    }

    fn draw(scene: &Scene, layout: &Layout, shows_before: bool) -> Self {
        let plot = Rect::from_corners(scene.local(scene.extent.min), scene.local(scene.extent.max));
        let surround = layout
            .spots
            .iter()
            .filter(|spot| spot.is_surround)
            .fold(plot, |all, spot| all.union_point(spot.foot.truncate()));
        let cell_m = ((surround.size().max_element() + 80.0) / MAX_CELLS).max(0.4);
        let area = surround.inflate(30.0 + cell_m * 8.0);
        let size = (area.size() / cell_m).ceil().as_uvec2();
        // Cover, conifer cover and height times cover, which are all blurred; and the nearness of stems.
        let mut overhead = vec![Vec3::ZERO; size.element_product() as usize];
        let mut stems = vec![0.0f32; overhead.len()];
        for spot in &layout.spots {
            let (row, at) = (
                spot.row as usize,
                (spot.foot.truncate() - area.min) / cell_m,
            );
            let tree = &scene.stand.trees[row];
            let status = if shows_before || spot.is_surround {
                scene.history.surveyed[row].status
            } else {
                tree.status
            };
            let (crown, stem) = (
                tree.crown_width_m() as f32 / 2.0 / cell_m,
                (0.5 + tree.dbh_cm as f32 / 60.0) / cell_m,
            );
            let own = Vec3::new(
                1.0,
                f32::from(scene.workshop.species(tree).habit == Habit::Conifer),
                tree.height_m as f32 / 64.0,
            );
            let (low, high) = (
                (at - crown.max(stem)).as_uvec2(),
                (at + crown.max(stem) + 1.0).as_uvec2().min(size),
            );
            for cell in (low.y..high.y)
                .flat_map(|y| (low.x..high.x).map(move |x| UVec2::new(x, y)))
                .filter(|_| status != Status::Fallen)
            {
                let (index, distance) = (
                    (cell.y * size.x + cell.x) as usize,
                    at.distance(cell.as_vec2() + 0.5),
                );
                let share = (crown - distance + 0.5)
                    .clamp(0.0, 1.0)
                    .min(crown * crown * 3.0)
                    * f32::from(status == Status::Live)
                    * 0.9;
                overhead[index] =
                    overhead[index].lerp(own.with_z(own.z.max(overhead[index].z)), share);
                stems[index] = stems[index].max((1.0 - distance / stem) * stem.min(1.0));
            }
        }
        for _ in 0..2 {
            let reach = (1.7 / cell_m).ceil() as usize;
            overhead = blurred(&blurred(&overhead, 1, reach), size.x as usize, reach);
        }
        let cell = |(over, stem): (&Vec3, f32)| {
            [
                over.x,
                over.y / over.x.max(1e-3),
                over.z / over.x.max(0.02),
                stem,
            ]
            .map(|share| (share * 255.0) as u8)
        };
        let mut cells: Vec<[u8; 4]> = overhead.iter().zip(stems).map(cell).collect();
        // The border is repeated outward for ever, so a stray tree must not touch it.
        let is_border = |index: u32| {
            [0, size.x - 1].contains(&(index % size.x))
                || [0, size.y - 1].contains(&(index / size.x))
        };
        cells
            .iter_mut()
            .zip(0..)
            .filter(|(_, index)| is_border(*index))
            .for_each(|(cell, _)| *cell = [0; 4]);
        Self {
            corner: area.min,
            cell_m,
            size,
            cells,
            version: 0,
        }
    }
}

fn blurred(values: &[Vec3], stride: usize, reach: usize) -> Vec<Vec3> {
    let around = |index: usize| {
        (0..=reach * 2)
            .filter_map(|step| values.get((index + step * stride).checked_sub(reach * stride)?))
            .sum::<Vec3>()
    };
    (0..values.len())
        .map(|index| around(index) / (reach * 2 + 1) as f32)
        .collect()
}

#[derive(Default)]
struct Drawing {
    made: Made<(u64, u64)>,
    job: Job<Canopy>,
}

fn update(
    (open, settings): (Res<Open>, Res<Settings>),
    mut canopy: ResMut<Canopy>,
    mut materials: ResMut<Materials>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut drawing: Local<Drawing>,
) {
    if drawing.made.renew((open.edition, open.fellings)) {
        let (scene, layout, shows_before) = (
            open.scene.clone(),
            open.layout.clone(),
            settings.shows_before,
        );
        drawing
            .job
            .start(move || Canopy::draw(&scene, &layout, shows_before));
    }
    busy.0 |= drawing.job.is_running();
    let Some(drawn) = drawing.job.take() else {
        return;
    };
    *canopy = Canopy {
        version: canopy.version + 1,
        ..drawn
    };
    let size = Extent3d {
        width: canopy.size.x,
        height: canopy.size.y,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        canopy.cells.as_flattened().to_vec(),
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::linear();
    materials.shared.canopy = Some(images.add(image));
    // The shader looks it up by x and z, and z runs south.
    let (environment, mirror) = (&mut materials.shared.environment, Vec2::new(1.0, -1.0));
    (environment.canopy_corner, environment.canopy_per_m) = (
        canopy.corner * mirror,
        mirror / (canopy.size.as_vec2() * canopy.cell_m),
    );
}
