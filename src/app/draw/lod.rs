//! Levels of detail: which trees deserve a mesh, and how fine, within a fixed budget.

use crate::{
    app::camera::{Eye, Lens, Viewport},
    facade::launch::Quality,
    plants::geometry::{Detail, z_up},
    stand::view::layout::{Layout, SpotId},
};
use bevy::prelude::*;
use std::ops::RangeInclusive;

/// A tiny window is planned as a small one and a huge window as a large one, so that the look does not fall apart.
const SCREEN_HEIGHT: RangeInclusive<f32> = 500.0..=1200.0;
/// A tree keeps its detail until it looks this much smaller than it had to for getting it, which stops flicker.
const HYSTERESIS: f32 = 1.15;
/// Low, medium and high detail may each use the budget up to its share here, so that the finest cannot starve the rest.
const BUDGET_SHARE: [f32; 3] = [0.87, 0.68, 0.36];
/// A tree's distance is measured to a sphere around its crown. These are the sphere's height and radius, as shares of
/// the tree's size.
const CROWN_HEIGHT: f32 = 0.4;
const CROWN_RADIUS: f32 = 0.15;
/// An orthographic view also meshes trees this many half diagonals of the screen from its middle, ready for a pan.
const OFF_SCREEN_REACH: f32 = 1.3;
/// In an orthographic view distance does not shrink trees, so those in the middle are favoured by this share.
const CENTRE_FAVOUR: f32 = 0.1;

/// The plan stands until the eye has moved this far, or this share of its height above the ground if that is more.
const REPLAN_M: f32 = 1.5;
const REPLAN_PER_HEIGHT: f32 = 0.03;
const REPLAN_ZOOM: f32 = 0.05;

/// The camera, as far as detail depends on it. In the local frame, z up.
#[derive(Debug, Clone, Copy)]
pub struct LodCamera {
    eye: Vec3,
    /// A metre covers this many pixels at a distance of one metre, or at any distance in an orthographic view.
    pixels_per_m: f32,
    orthographic: Option<OrthographicView>,
}

#[derive(Debug, Clone, Copy)]
struct OrthographicView {
    direction: Vec3,
    half_diagonal_m: f32,
}

impl LodCamera {
    pub fn new(eye: &Eye, viewport: &Viewport) -> Self {
        let span_m = eye.span_m(1.0);
        let view = OrthographicView {
            direction: z_up(*eye.transform.forward()),
            half_diagonal_m: span_m * (viewport.screen / viewport.screen.y).length() / 2.0,
        };
        Self {
            eye: eye.position(),
            pixels_per_m: viewport
                .screen
                .y
                .clamp(*SCREEN_HEIGHT.start(), *SCREEN_HEIGHT.end())
                / span_m,
            orthographic: matches!(eye.lens, Lens::Orthographic { .. }).then_some(view),
        }
    }

    pub fn has_moved_from(&self, then: &Self, layout: &Layout) -> bool {
        let height_m = self.eye.z - layout.surface.height(self.eye.truncate());
        let has_walked = then.eye.distance(self.eye) > REPLAN_M.max(height_m * REPLAN_PER_HEIGHT);
        has_walked || (then.pixels_per_m / self.pixels_per_m - 1.0).abs() > REPLAN_ZOOM
    }

    /// Returns the pixels that a metre covers at the nearest point of a sphere.
    fn pixels_per_m_at(&self, centre: Vec3, radius_m: f32) -> f32 {
        let Some(view) = self.orthographic else {
            return self.pixels_per_m / (self.eye.distance(centre) - radius_m).max(1.0);
        };

        let off_axis_m = (centre - self.eye)
            .reject_from_normalized(view.direction)
            .length()
            - radius_m;
        let off_centre = off_axis_m.max(0.0) / view.half_diagonal_m;
        if off_centre > OFF_SCREEN_REACH {
            0.0
        } else {
            self.pixels_per_m * (1.0 - CENTRE_FAVOUR * off_centre)
        }
    }
}

pub struct Budget {
    /// A tree must look this many pixels large to get low, medium and high detail.
    min_pixels: [f32; 3],
    /// All meshes together may have this many triangles. At about 70 bytes each this bounds their memory.
    triangles: f32,
    trees: usize,
}

impl Budget {
    /// Returns a quality's budget, times `detail_scale`. With more triangles, trees get each detail while they are
    /// smaller.
    pub fn of(quality: Quality, detail_scale: f32) -> Self {
        let usual = Self::usual(quality);
        Self {
            min_pixels: usual.min_pixels.map(|pixels| pixels / detail_scale.sqrt()),
            triangles: usual.triangles * detail_scale,
            trees: (usual.trees as f32 * detail_scale.sqrt()) as usize,
        }
    }

    fn usual(quality: Quality) -> Self {
        match quality {
            Quality::Low => Self {
                min_pixels: [95.0, 270.0, 800.0],
                triangles: 2e5,
                trees: 700,
            },
            Quality::Medium => Self {
                min_pixels: [48.0, 125.0, 380.0],
                triangles: 3.4e5,
                trees: 1100,
            },
            Quality::High => Self {
                min_pixels: [38.0, 100.0, 320.0],
                triangles: 7.6e5,
                trees: 2000,
            },
        }
    }
}

/// The triangles of the meshes built so far, from which the cost of the next is guessed.
#[derive(Default)]
pub struct Costs {
    triangles: [usize; 3],
    meshes: [usize; 3],
}

impl Costs {
    pub fn record(&mut self, detail: Detail, triangles: usize) {
        self.triangles[detail as usize] += triangles;
        self.meshes[detail as usize] += 1;
    }

    /// Returns the mean triangles of a mesh at each detail, rounded up to a power of √2 so that the plan comes to rest.
    pub fn usual(&self) -> [f32; 3] {
        /// The mean starts from the natural style's triangles, which weigh as much as `GUESS_WEIGHT` built meshes.
        const FIRST_GUESS: [usize; 3] = [280, 1300, 5000];
        const GUESS_WEIGHT: usize = 4;

        std::array::from_fn(|detail| {
            let total = self.triangles[detail] + FIRST_GUESS[detail] * GUESS_WEIGHT;
            let mean = total as f32 / (self.meshes[detail] + GUESS_WEIGHT) as f32;
            ((mean.log2() * 2.0).ceil() / 2.0).exp2()
        })
    }
}

/// Returns the spots that look large enough for a mesh, each with its size in pixels, the largest first.
pub fn rank(
    layout: &Layout,
    camera: LodCamera,
    budget: &Budget,
    is_hidden: impl Fn(SpotId) -> bool,
) -> Vec<(f32, SpotId)> {
    let is_large_enough = |pixels: f32| pixels * HYSTERESIS >= budget.min_pixels[0];

    let mut ranked: Vec<(f32, SpotId)> = Vec::new();
    for (number, tile) in layout.tiles.iter().enumerate() {
        let at_best = match camera.orthographic {
            None => camera.pixels_per_m / tile.distance_to(camera.eye).max(1.0),
            Some(_) => camera.pixels_per_m_at(
                tile.min.midpoint(tile.max),
                tile.min.distance(tile.max) / 2.0,
            ),
        };
        if !is_large_enough(at_best * tile.largest_m) {
            continue;
        }

        for spot in layout.spots_in(number) {
            let size_m = layout.spots[spot].size_m;
            let crown = layout.spots[spot].foot + Vec3::Z * size_m * CROWN_HEIGHT;
            let pixels = size_m * camera.pixels_per_m_at(crown, size_m * CROWN_RADIUS);
            if is_large_enough(pixels) && !is_hidden(spot) {
                ranked.push((pixels, spot));
            }
        }
    }

    let largest_first = |a: &(f32, SpotId), b: &(f32, SpotId)| b.0.total_cmp(&a.0);
    if ranked.len() > budget.trees {
        ranked.select_nth_unstable_by(budget.trees, largest_first);
        ranked.truncate(budget.trees);
    }
    ranked.sort_unstable_by(largest_first);
    ranked
}

/// Gives each ranked spot the finest detail that its size and the budget allow. `current` gives the detail that a spot
/// has.
pub fn spend(
    ranked: Vec<(f32, SpotId)>,
    budget: &Budget,
    costs: [f32; 3],
    current: impl Fn(SpotId) -> Option<Detail>,
) -> Vec<(SpotId, Detail)> {
    let mut spent = 0.0;
    let mut plan = Vec::with_capacity(ranked.len());

    for (pixels, spot) in ranked {
        let now = current(spot);
        let suits = |detail: &Detail| {
            let favour = if now >= Some(*detail) {
                HYSTERESIS
            } else {
                1.0
            };
            let is_affordable =
                spent + detail.pick(costs) <= budget.triangles * detail.pick(BUDGET_SHARE) * favour;
            is_affordable && pixels * favour >= detail.pick(budget.min_pixels)
        };
        if let Some(detail) = [Detail::High, Detail::Medium, Detail::Low]
            .into_iter()
            .find(suits)
        {
            spent += detail.pick(costs);
            plan.push((spot, detail));
        }
    }
    plan
}
