//! Stages 1 and 2 of a conifer: whorls of level limbs on one stem, out to the crown's edge.

use super::{GrowingTree, crown::Crown};
use crate::{base::maths::quantile, scans::lidar::TreeCloud};
use glam::{DVec2, DVec3};
use std::f64::consts::TAU;

/// Whorls stand this share of the tree's height apart, and their number stays within this range.
const WHORL_SHARE: f64 = 0.028;
const WHORLS: [f64; 2] = [6.0, 36.0];
const LIMBS_PER_WHORL: usize = 4;
/// Limbs at the top rise this much more steeply than the middle ones, and those at the base this much less.
const STEEPER_AT_TOP_DEG: f64 = 40.0;
const FLATTER_AT_BASE_DEG: f64 = 10.0;
/// A limb sags by this share of its length, and its tip turns up again.
const SAG: f64 = 0.07;
/// A limb's twigs serve the points within this share of their distance from the stem.
const FAN: f64 = 0.35;
/// A limb's pieces are this many twig spacings long, and their number stays within this range.
const PIECE_SPACINGS: f64 = 1.5;
const PIECES: [f64; 2] = [2.0, 10.0];

/// A scan with fewer points than this to a limb misses whole limbs.
const MIN_POINTS_PER_LIMB: usize = 10;
/// The crown's radius at a height is this quantile of the points' distances from the stem, among the points within this
/// many whorls of that height.
const EDGE_QUANTILE: f64 = 0.75;
const EDGE_WHORLS: f64 = 2.5;
/// An unseen limb reaches between these shares of that radius.
const UNSEEN_REACH: [f64; 2] = [0.7, 1.0];

/// Grows the stem and its whorls, and returns the tips of the limbs that no point shows. The middle limbs rise at
/// `angle_deg` above the horizontal.
pub fn grow(
    tree: &mut GrowingTree,
    cloud: &TreeCloud,
    crown: &Crown,
    targets: &[DVec3],
    angle_deg: f64,
) -> Vec<usize> {
    let length_m = (crown.top().z - crown.clear_stem_m).max(1e-6);
    let count = (length_m / (cloud.height_m * WHORL_SHARE))
        .clamp(WHORLS[0], WHORLS[1])
        .round();
    let step_m = length_m / count;
    let heights = (0..count as usize).map(|whorl| crown.clear_stem_m + step_m * whorl as f64);
    let mut whorls: Vec<Whorl> = (tree.grow_stem(crown, heights.collect()).into_iter())
        .map(|node| Whorl {
            node,
            bearings: Vec::new(),
        })
        .collect();

    let slope_at = |z: f64| {
        let level = ((z - crown.clear_stem_m) / length_m).clamp(0.0, 1.0) * 2.0 - 1.0;
        let steeper_deg = if level > 0.0 {
            STEEPER_AT_TOP_DEG * level * level
        } else {
            FLATTER_AT_BASE_DEG * level
        };
        (angle_deg + steeper_deg).to_radians().tan()
    };

    let mut outermost_first = targets.to_vec();
    outermost_first
        .sort_by_cached_key(|point| std::cmp::Reverse(crown.outward(*point).length().to_bits()));
    for point in outermost_first {
        let outward = crown.outward(point);
        let fan_m = (outward.length() * FAN)
            .min(step_m * 1.5)
            .max(tree.spacing_m);
        if tree.index.within(point.to_array(), fan_m).next().is_some() {
            continue;
        }
        let start_m = point.z - outward.length() * slope_at(point.z);
        let number = ((start_m - crown.clear_stem_m) / step_m).round().max(0.0) as usize;
        let last = whorls.len() - 1;
        whorls[number.min(last)].add_limb(tree, point, 1);
    }

    let mut unseen = Vec::new();
    if crown.points.len() >= whorls.len() * LIMBS_PER_WHORL * MIN_POINTS_PER_LIMB {
        return unseen;
    }
    for whorl in &mut whorls {
        let start = tree.nodes[whorl.node].at;
        let radius_m = radius_at(crown, start.z, step_m * EDGE_WHORLS);
        while whorl.bearings.len() < LIMBS_PER_WHORL && radius_m > 0.0 {
            let bearing = whorl
                .widest_gap()
                .unwrap_or_else(|| tree.random.between(0.0, TAU));
            let toward = DVec2::from_angle(bearing);
            let farthest_m = (crown.points.iter()).fold(0.0, |far: f64, point| {
                far.max(crown.outward(*point).truncate().dot(toward))
            });
            let reach_m = radius_m.min(farthest_m).max(radius_m * FAN)
                * tree.random.between(UNSEEN_REACH[0], UNSEEN_REACH[1]);

            let tip = start + (toward * reach_m).extend(reach_m * slope_at(start.z));
            let tip = tip.with_z(tip.z.clamp(start.z / 2.0, crown.top().z));
            unseen.push(whorl.add_limb(tree, tip, 2));
        }
    }
    unseen
}

/// Estimates the crown's radius at a height. Where no point is level with it, the nearest points above are used,
/// because few pulses reach the lowest limbs.
fn radius_at(crown: &Crown, z: f64, band_m: f64) -> f64 {
    let above = crown.points.iter().find(|point| point.z >= z - band_m);
    let middle_m = above.map_or(z, |point| point.z.max(z));
    let band = crown
        .points
        .iter()
        .filter(|point| (point.z - middle_m).abs() <= band_m);
    let radius_m = quantile(
        band.map(|point| crown.outward(*point).length()),
        EDGE_QUANTILE,
    );
    // Near the top the band holds only what lies below, which is wider.
    radius_m.unwrap_or(0.0) * ((crown.top().z - z) / band_m).min(1.0)
}

struct Whorl {
    node: usize,
    /// The whorl's limbs point in these directions, in radians from 0 to a full turn.
    bearings: Vec<f64>,
}

impl Whorl {
    /// Grows a limb from the whorl to `tip`, and returns its last node.
    fn add_limb(&mut self, tree: &mut GrowingTree, tip: DVec3, stage: u8) -> usize {
        let start = tree.nodes[self.node].at;
        self.bearings
            .push((tip - start).truncate().to_angle().rem_euclid(TAU));

        let length_m = start.distance(tip);
        let pieces =
            (length_m / (tree.spacing_m * PIECE_SPACINGS)).clamp(PIECES[0], PIECES[1]) as usize;
        (1..=pieces).fold(self.node, |parent, piece| {
            let share = piece as f64 / pieces as f64;
            let sag_m = length_m * SAG * 4.0 * share * (1.0 - share);
            // The inner half belongs to the given stage, and the outer half to stage 2, which crosses the interior.
            let stage = if share <= 0.5 { stage } else { 2 };
            tree.add(parent, start.lerp(tip, share) - DVec3::Z * sag_m, stage)
        })
    }

    /// Returns the direction of the middle of the widest gap between the whorl's limbs.
    fn widest_gap(&mut self) -> Option<f64> {
        self.bearings.sort_by(f64::total_cmp);
        let next = self
            .bearings
            .iter()
            .skip(1)
            .copied()
            .chain([self.bearings.first()? + TAU]);
        let gaps = self
            .bearings
            .iter()
            .zip(next)
            .map(|(from, to)| (to - from, from.midpoint(to)));
        gaps.max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, middle)| middle)
    }
}
