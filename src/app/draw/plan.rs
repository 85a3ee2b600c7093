//! Which trees deserve a mesh, and how fine, within a fixed budget.

use crate::{app::stand::Open, geometry::Detail, scene::launch::Quality};
use bevy::prelude::*;

/// The camera, as far as detail depends on it. In the local frame, z up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lens {
    pub eye: Vec3,
    /// Pixels for each metre, at a distance of one metre or, if `sees` is given, at any.
    pub pixels: f32,
    /// For an orthographic view: its direction and half its diagonal.
    pub sees: Option<(Vec3, f32)>,
}

impl Lens {
    fn pixels_per_metre(&self, at: Vec3, radius_m: f32) -> f32 {
        match self.sees {
            None => self.pixels / (self.eye.distance(at) - radius_m).max(1.0),
            Some((ahead, half)) => {
                let off = ((at - self.eye).reject_from_normalized(ahead).length() - radius_m)
                    .max(0.0)
                    / half;
                if off > 1.3 {
                    0.0
                } else {
                    self.pixels * (1.0 - 0.1 * off)
                }
            }
        }
    }
}

pub struct Budget {
    /// The least apparent size, in pixels, for low, medium and high detail.
    least_pixels: [f32; 3],
    /// The triangles that all meshes may have together. At about 70 bytes each this bounds their memory.
    triangles: f32,
    trees: usize,
}

impl Budget {
    pub fn of(quality: Quality) -> Self {
        let (least_pixels, triangles, trees) = quality.pick([
            ([95.0, 270.0, 800.0], 2e5, 700),
            ([48.0, 125.0, 380.0], 3.4e5, 1100),
            ([38.0, 100.0, 320.0], 7.6e5, 2000),
        ]);
        Self {
            least_pixels,
            triangles,
            trees,
        }
    }
}

/// The spots to mesh, the most prominent first. `current` is the detail a spot has now, which it is slow to give
/// up, and `cost` the usual number of triangles at each detail.
pub fn plan(
    open: &Open,
    lens: Lens,
    budget: &Budget,
    cost: [f32; 3],
    is_hidden: impl Fn(usize) -> bool,
    current: impl Fn(usize) -> Option<Detail>,
) -> Vec<(usize, Detail)> {
    let layout = &open.layout;
    let mut ranked: Vec<(f32, usize)> = Vec::new();
    for (number, tile) in layout.tiles.iter().enumerate() {
        let at_best = match lens.sees {
            None => lens.pixels / tile.distance_to(lens.eye).max(1.0),
            Some(_) => lens.pixels_per_metre(
                tile.min.midpoint(tile.max),
                tile.min.distance(tile.max) / 2.0,
            ),
        };
        if at_best * tile.largest_m * 1.15 < budget.least_pixels[0] {
            continue;
        }
        for spot in layout.spots_in(number) {
            let (foot, size_m) = (layout.spots[spot].foot, layout.spots[spot].size_m);
            let pixels =
                size_m * lens.pixels_per_metre(foot + Vec3::Z * size_m * 0.4, size_m * 0.15);
            if pixels * 1.15 >= budget.least_pixels[0] && !is_hidden(spot) {
                ranked.push((pixels, spot));
            }
        }
    }
    let by_size = |a: &(f32, usize), b: &(f32, usize)| b.0.total_cmp(&a.0);
    if ranked.len() > budget.trees {
        ranked.select_nth_unstable_by(budget.trees, by_size);
        ranked.truncate(budget.trees);
    }
    ranked.sort_unstable_by(by_size);
    // Each detail may use the budget up to its share, so that the finest cannot starve the rest.
    let (mut spent, mut planned) = (0.0, Vec::with_capacity(ranked.len()));
    for (pixels, spot) in ranked {
        let now = current(spot);
        let suits = |detail: &Detail| {
            let favour = if now >= Some(*detail) { 1.15 } else { 1.0 };
            pixels * favour >= detail.pick(budget.least_pixels)
                && spent + detail.pick(cost)
                    <= budget.triangles * detail.pick([0.87, 0.68, 0.36]) * favour
        };
        if let Some(detail) = [Detail::High, Detail::Medium, Detail::Low]
            .into_iter()
            .find(suits)
        {
            spent += detail.pick(cost);
            planned.push((spot, detail));
        }
    }
    // The selected tree is always a mesh, so that it can be highlighted and reshaped.
    if let Some(spot) = open
        .selected
        .map(|row| layout.spot_of_row[row] as usize)
        .filter(|spot| !is_hidden(*spot))
    {
        let detail = planned
            .iter()
            .position(|(other, _)| *other == spot)
            .map_or(Detail::Medium, |at| {
                planned.remove(at).1.max(Detail::Medium)
            });
        planned.insert(0, (spot, detail));
    }
    planned
}
