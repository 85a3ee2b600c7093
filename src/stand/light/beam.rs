//! Sends parallel rays from many points at once, and finds the trees that each crosses.
//!
//! The points are sorted into bins as they are seen along the rays. A tree then tries only those behind its outline.

use super::{
    canopy::{Canopy, Crossing, PlacedTree, TRUNK_DEPTH_M},
    crown::RayDirection,
    sky::Ray,
};
use crate::base::{
    Phrase, Result,
    plane::Extent,
    progress::{Progress, Stage},
};
use glam::{DVec2, DVec3, USizeVec2, Vec2, Vec3};
use rayon::prelude::*;
use std::{
    collections::BTreeMap,
    sync::atomic::{AtomicUsize, Ordering},
};

/// A batch is about this many points across, which keeps them in the processor's cache.
const BATCH_SIDE: f64 = 128.0;
/// One task takes this many rays. Tasks are summed in order, so the result does not depend on the number of cores.
const RAYS_A_TASK: usize = 16;

/// Points that lie together, and the trees that can shade them, in metres from the first point.
pub struct Batch<'a> {
    /// Each point's index in the whole list.
    pub indices: Vec<usize>,
    points: Vec<Vec3>,
    pub trees: Vec<PlacedTree<'a>>,
}

/// Does `work` on each batch with a few rays at a time, on all cores, and hands each result to `gather`.
pub fn in_batches<T: Send>(
    canopy: &Canopy,
    points: &[DVec3],
    rays: &[Ray],
    progress: Progress,
    work: impl Fn(&Batch, &[Ray]) -> T + Sync,
    mut gather: impl FnMut(&Batch, T),
) -> Result<()> {
    let done = AtomicUsize::new(0);
    for indices in neighbouring(points) {
        let own: Vec<DVec3> = indices.iter().map(|place| points[*place]).collect();
        let batch = Batch {
            points: own.iter().map(|point| (point - own[0]).as_vec3()).collect(),
            trees: canopy.around(&own, own[0]),
            indices,
        };

        let task = |some: &[Ray]| {
            let before = done.fetch_add(some.len() * own.len(), Ordering::Relaxed);
            let all = rays.len() * points.len();
            progress(Stage::counted(Phrase("progress-casting-rays"), before, all))?;
            Ok(work(&batch, some))
        };
        let results: Vec<T> = rays
            .par_chunks(RAYS_A_TASK)
            .map(task)
            .collect::<Result<_>>()?;
        for result in results {
            gather(&batch, result);
        }
    }
    Ok(())
}

/// Groups the points' indices by the squares in which they lie.
fn neighbouring(points: &[DVec3]) -> Vec<Vec<usize>> {
    let Some(extent) = Extent::around(points.iter().map(|point| point.truncate())) else {
        return Vec::new();
    };
    let size = extent.size().max(DVec2::ONE);
    let spacing_m = (size.element_product() / points.len() as f64).sqrt();
    let squares = (size / (spacing_m * BATCH_SIDE)).round().max(DVec2::ONE);

    let mut groups: BTreeMap<[i64; 2], Vec<usize>> = BTreeMap::new();
    for (place, point) in points.iter().enumerate() {
        let square = ((point.truncate() - extent.min) / size * squares).min(squares - 1.0);
        groups
            .entry(square.as_i64vec2().to_array())
            .or_default()
            .push(place);
    }
    groups.into_values().collect()
}

impl Batch<'_> {
    /// Calls `hit` with the number of the point and of the tree, for every crossing.
    pub fn cast(&self, ray: &Ray, stretches: u8, mut hit: impl FnMut(usize, usize, Crossing)) {
        if self.trees.is_empty() {
            return;
        }
        let direction = RayDirection::new(ray.toward);
        let bins = Bins::new(&self.points, direction);

        for (number, placed) in self.trees.iter().enumerate() {
            if !bins.is_abreast(placed) {
                continue;
            }
            let PlacedTree { foot, tree, .. } = *placed;

            if let Some(crown) = &tree.crown {
                for (point, at) in bins.behind(foot, crown.radius_m, [crown.base_m, crown.top_m]) {
                    if let Some(crossing) = tree.cross_crown(at - foot, &direction, stretches) {
                        hit(point, number, crossing);
                    }
                }
            }
            if tree.trunk_radius_m > 0.0 {
                for (point, at) in
                    bins.behind(foot, tree.trunk_radius_m, [-TRUNK_DEPTH_M, tree.height_m])
                {
                    if let Some(crossing) = tree.cross_trunk(at - foot, &direction) {
                        hit(point, number, crossing);
                    }
                }
            }
        }
    }
}

/// Points in upright strips as they are seen along a direction, each strip in bins from the bottom up.
struct Bins {
    direction: RayDirection,
    /// The lower and upper corners of the points' bounding box, as it is seen along the direction.
    low: Vec2,
    high: Vec2,
    counts: USizeVec2,
    per_m: Vec2,
    /// Where each bin starts in `points`, and where the last ends.
    starts: Vec<u32>,
    /// The points in the order of their bins, each with its index in the batch.
    points: Vec<(u32, Vec3)>,
}

impl Bins {
    /// Strips are about half as wide as the points are apart, so that a trunk has few to try.
    const STRIPS_PER_POINT_ACROSS: f32 = 2.0;

    fn new(points: &[Vec3], direction: RayDirection) -> Self {
        let seen: Vec<Vec2> = points
            .iter()
            .map(|point| seen_along(&direction, *point))
            .collect();
        let low = seen.iter().fold(Vec2::INFINITY, |low, at| low.min(*at));
        let high = seen
            .iter()
            .fold(Vec2::NEG_INFINITY, |high, at| high.max(*at));
        let across = (points.len() as f32).sqrt();
        let counts = Vec2::new(across * Self::STRIPS_PER_POINT_ACROSS, across).ceil();

        let mut bins = Self {
            direction,
            low,
            high,
            counts: counts.as_usizevec2(),
            per_m: counts / (high - low).max(Vec2::splat(f32::EPSILON)),
            starts: vec![0; counts.element_product() as usize + 1],
            points: vec![(0, Vec3::ZERO); points.len()],
        };
        bins.sort(points, &seen);
        bins
    }

    /// Puts the points into their bins by a counting sort.
    fn sort(&mut self, points: &[Vec3], seen: &[Vec2]) {
        let number_of = |at: &Vec2| {
            let bin = self.bin_at(*at);
            bin.x * self.counts.y + bin.y
        };
        let numbers: Vec<usize> = seen.iter().map(number_of).collect();

        for bin in &numbers {
            self.starts[*bin] += 1;
        }
        for bin in 1..self.starts.len() {
            self.starts[bin] += self.starts[bin - 1];
        }
        // Each bin fills from its end, which leaves its start behind.
        for ((bin, point), number) in numbers.into_iter().zip(points).zip(0..) {
            self.starts[bin] -= 1;
            self.points[self.starts[bin] as usize] = (number, *point);
        }
    }

    fn bin_at(&self, seen: Vec2) -> USizeVec2 {
        ((seen - self.low) * self.per_m)
            .as_usizevec2()
            .min(self.counts - 1)
    }

    /// Whether a tree overlaps the points sideways. It is a quick test that most trees fail.
    fn is_abreast(&self, placed: &PlacedTree) -> bool {
        let aside_m = placed.foot.truncate().dot(self.direction.aside);
        aside_m + placed.radius_m >= self.low.x && aside_m - placed.radius_m <= self.high.x
    }

    /// The points whose rays may cross an upright cylinder, each with its number.
    fn behind(
        &self,
        foot: Vec3,
        radius_m: f32,
        [bottom_m, top_m]: [f32; 2],
    ) -> impl Iterator<Item = (usize, Vec3)> {
        let centre = seen_along(&self.direction, foot);
        let rim = Vec2::new(radius_m, radius_m * self.direction.toward.z);
        let low = centre - rim + Vec2::Y * bottom_m * self.direction.cosine;
        let high = centre + rim + Vec2::Y * top_m * self.direction.cosine;

        let [first, last] = [low, high].map(|corner| self.bin_at(corner));
        let touches = low.cmple(self.high).all() && high.cmpge(self.low).all();
        let strips = if touches { first.x..last.x + 1 } else { 0..0 };
        strips
            .flat_map(move |strip| {
                let starts = &self.starts[strip * self.counts.y..];
                &self.points[starts[first.y] as usize..starts[last.y + 1] as usize]
            })
            .map(|(number, point)| (*number as usize, *point))
    }
}

/// Projects a point to how far across and up it is for an eye that looks along the direction. All points of one ray
/// project to the same place.
fn seen_along(direction: &RayDirection, point: Vec3) -> Vec2 {
    let ahead_m = point.truncate().dot(direction.ahead);
    Vec2::new(
        point.truncate().dot(direction.aside),
        point.z * direction.cosine - ahead_m * direction.toward.z,
    )
}
