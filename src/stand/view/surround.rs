//! Look-alike trees around a plot, so that it lies in a wood and not alone in a field. They are decoration.
//!
//! A walker is among them on all sides. From above, a ride and a meadow are cleared of them, to show the plot.

use crate::{
    base::{
        plane::{convex_hull, distance_from_hull},
        random::Random,
    },
    plants::geometry::textures::Field,
    stand::scene::Scene,
};
use glam::{DVec2, UVec2};
use std::ops::RangeInclusive;

/// A stand is first seen along this compass bearing, in radians. A meadow lies on the near side.
pub const USUAL_HEADING: f32 = 0.45;

/// A stand of this many trees usually gets a surround. Fewer trees are no wood, and more are a landscape of their own.
const USUAL_TREE_COUNTS: RangeInclusive<usize> = 50..=9000;
/// One plot of several is a sample of a wood, though it has few trees. Under 8 are too few to copy.
const SAMPLE_PLOT_TREE_COUNTS: RangeInclusive<usize> = 8..=50;
/// Trees that stand farther apart are a park or a town.
const MAX_USUAL_SPACING_M: f64 = 14.0;

/// A ride, or open strip, parts the plot from its surround. It is this share of the canopy's height wide, and at least
/// `MIN_RIDE_M`.
const MIN_RIDE_M: f64 = 7.0;
const RIDE_PER_HEIGHT: f64 = 0.3;
/// No look-alike stands nearer to the plot than this, which keeps them beyond its tape.
const CLEARANCE_M: f64 = 2.0;
/// This many trees are enough for the far edge to be lost in the haze from within the plot.
const MAX_TREES: f64 = 20_000.0;
/// At a closer spacing, a thicket's surround would be too shallow to hide its edge. Saplings hide less, and may stand
/// as close as this share of their height.
const MIN_SPACING_M: f64 = 4.0;
const MIN_SPACING_PER_HEIGHT: f64 = 0.35;
/// This limit bounds the work around a plot that is kilometres wide.
const MAX_CELLS_ACROSS: u32 = 4000;
/// A tree may stray over this share of its cell. Less than 1 keeps neighbours from touching.
const JITTER: f64 = 0.8;
/// Beyond this distance from the plot only canopy trees are copied, since nothing under them is seen.
const UNDERGROWTH_REACH_M: f64 = 30.0;
const CANOPY_SHARE: f64 = 0.55;

/// Whether the stand gets a surround by default. It does not if a photograph shows the real surroundings, or if its
/// trees have forms, as an orchard's do.
pub fn is_usual_for(scene: &Scene) -> bool {
    let trees = &scene.stand.trees;
    let is_wood =
        scene.stand.area.is_some() && spacing_m(scene, trees.len()) <= MAX_USUAL_SPACING_M;
    let is_sample_plot =
        scene.stand.part.plots.len() > 1 && SAMPLE_PLOT_TREE_COUNTS.contains(&trees.len());
    is_wood
        && (USUAL_TREE_COUNTS.contains(&trees.len()) || is_sample_plot)
        && scene.aerial.is_none()
        && scene.form_of(&trees[0]).is_none()
}

/// Whether the trees stand too far apart for a wood. A few trees are neither.
pub fn is_park(scene: &Scene) -> bool {
    let count = scene.stand.trees.len();
    let has_real_spacing =
        count >= *USUAL_TREE_COUNTS.start() && !scene.stand.has_expansion_factors();
    has_real_spacing && spacing_m(scene, count) > MAX_USUAL_SPACING_M
}

fn spacing_m(scene: &Scene, count: usize) -> f64 {
    let area = scene.stand.area.as_ref();
    let area_m2 = area.map_or(scene.extent.area(), |area| area.boundary.area_m2());
    (area_m2 / count as f64).sqrt()
}

pub struct LookAlike {
    pub position_m: DVec2,
    /// This is the row of the live tree that it copies.
    pub row: usize,
    /// It stands in the ride or the meadow, and so only a walker sees it.
    pub is_in_clearing: bool,
}

/// Plants look-alikes at the plot's own spacing.
pub fn plant(scene: &Scene) -> Vec<LookAlike> {
    let trees = &scene.stand.trees;
    let is_of_canopy = |row: &usize| trees[*row].height_m >= CANOPY_SHARE * scene.canopy_height_m();
    let live = (0..trees.len()).filter(|&row| trees[row].is_live());
    let (canopy, undergrowth): (Vec<usize>, Vec<usize>) = live.partition(is_of_canopy);
    if canopy.is_empty() {
        return Vec::new();
    }

    let closest_m = (scene.canopy_height_m() * MIN_SPACING_PER_HEIGHT).min(MIN_SPACING_M);
    let spacing_m = spacing_m(scene, canopy.len()).max(closest_m);
    let wood = Wood::around(scene, spacing_m);
    let outer = scene.extent.grown(wood.ride_m + wood.depth_m);
    let cells = (outer.size() / spacing_m)
        .as_uvec2()
        .min(UVec2::splat(MAX_CELLS_ACROSS));
    let under_each = (undergrowth.len() as f64 / canopy.len() as f64).min(1.0);

    let mut random = Random::new(scene.source.seed);
    let mut planted = Vec::new();
    for cell in (0..cells.y).flat_map(|y| (0..cells.x).map(move |x| UVec2::new(x, y))) {
        for (rows, chance, reach_m) in [
            (&canopy, 1.0, f64::INFINITY),
            (&undergrowth, under_each, UNDERGROWTH_REACH_M),
        ] {
            let stray = DVec2::new(random.unit(), random.unit()) * JITTER;
            let at = outer.min + (cell.as_dvec2() + stray) * spacing_m;
            let from_plot_m = distance_from_hull(&wood.plot, at);
            let out_m = from_plot_m - wood.ride_m;
            let is_in_reach = from_plot_m > CLEARANCE_M && out_m < reach_m;
            if !is_in_reach || random.unit() >= chance {
                continue;
            }
            let part = wood.part_at(at, out_m, &mut random);
            if part != Part::Beyond {
                planted.push(LookAlike {
                    position_m: at,
                    row: rows[random.index(rows.len())],
                    is_in_clearing: part == Part::Clearing,
                });
            }
        }
    }
    planted
}

fn hull_of_plot(scene: &Scene) -> Vec<DVec2> {
    let Some(area) = &scene.stand.area else {
        return convex_hull(&scene.extent.grown(1.0).corners());
    };
    let mut points = area.boundary.outlines().concat();
    let stems = scene.stand.trees.iter().map(|tree| tree.position_m);
    points.extend(stems.filter(|at| scene.extent.contains(*at)));
    convex_hull(&points)
}

#[derive(PartialEq)]
enum Part {
    Wood,
    Clearing,
    Beyond,
}

struct Wood<'a> {
    scene: &'a Scene,
    /// This is the convex hull of the plot and its trees.
    plot: Vec<DVec2>,
    ride_m: f64,
    /// The depth is measured from the ride to the wood's far edge.
    depth_m: f64,
}

impl<'a> Wood<'a> {
    fn around(scene: &'a Scene, spacing_m: f64) -> Self {
        let ride_m = (scene.canopy_height_m() * RIDE_PER_HEIGHT).max(MIN_RIDE_M);
        // Solve for the depth of a frame around the plot that has room for all the trees.
        let half_perimeter = scene.extent.grown(ride_m).size().element_sum();
        let root = (half_perimeter.powi(2) + 4.0 * MAX_TREES * spacing_m.powi(2)).sqrt();
        Self {
            scene,
            plot: hull_of_plot(scene),
            ride_m,
            depth_m: (root - half_perimeter) / 4.0,
        }
    }

    /// Tells in which part a place lies. Their edges wind and fray as a real wood's do. `out_m` is how far beyond the
    /// ride the place is.
    fn part_at(&self, at: DVec2, out_m: f64, random: &mut Random) -> Part {
        /// The bays of the edge repeat over this length.
        const BAYS_M: f64 = 1100.0;
        /// The bays and the fraying reach in by these shares of the wood's depth.
        const WINDING: f64 = 0.3;
        const FRAYING: f64 = 0.1;
        /// On average the far edge lies at this share of the wood's depth.
        const MEAN_EDGE: f64 = 0.85;
        /// The meadow starts this share of the plot's radius behind its centre.
        const MEADOW_START: f64 = 0.15;
        /// Its edge winds by this share of the distance beyond the ride.
        const MEADOW_WINDING: f64 = 0.5;
        /// The meadow widens by this much for each metre toward the viewer.
        const MEADOW_OPENING: f64 = 1.5;

        let plot = self.scene.extent;
        let offset = at - plot.centre();
        let wave = f64::from(Field(70).fractal((offset / BAYS_M).as_vec2(), 3));
        let fray = FRAYING * random.unit().powi(2);
        let is_within_far_edge = out_m / self.depth_m < MEAN_EDGE + WINDING * wave - fray;

        let ahead = DVec2::from_angle(-f64::from(USUAL_HEADING)).rotate(DVec2::Y);
        let radius_m = plot.size().length() / 2.0;
        let nearer_m = -offset.dot(ahead) + (wave * MEADOW_WINDING + fray) * out_m;
        let half_width_m = radius_m + MEADOW_OPENING * nearer_m;
        let is_meadow =
            nearer_m > -MEADOW_START * radius_m && offset.perp_dot(ahead).abs() < half_width_m;
        if !is_within_far_edge {
            Part::Beyond
        } else if is_meadow || out_m <= 0.0 {
            Part::Clearing
        } else {
            Part::Wood
        }
    }
}
