//! Finds trees by their stems, as circles that line up in the layers near the ground.

use super::{Scan, circles};
use crate::{
    base::{
        Amount, Quantity,
        circle::Circle,
        maths::{fit_line, median, quantile},
        notes::Notes,
        plane::Neighbours,
        random::mix,
    },
    scans::{
        ScanMessage,
        lidar::{plot::Segment, thinned},
    },
};
use glam::{DVec2, DVec3};
use rayon::prelude::*;

/// The layers start at this height, so that they lie above the herbs and below most crowns.
const LOWEST_M: f64 = 0.7;
const LAYER_M: f64 = 0.3;
const LAYERS: usize = 8;
/// A stem must show a circle in at least this many layers.
const MIN_LAYERS: usize = 4;
/// One point is kept in each cube of this side, so that near stems do not outweigh far ones.
const VOXEL_M: f64 = 0.02;

/// Two circles may be of one stem if their radii differ by less than this, or by less than this share.
const RADIUS_SLACK_M: f64 = 0.02;
const RADIUS_SHARE: f64 = 0.25;
/// Their centres must also be no farther apart than this, plus `MAX_LEAN` for each metre of height between them.
const CENTRE_SLACK_M: f64 = 0.05;
const MAX_LEAN: f64 = 0.3;
/// A circle is on an axis if its centre is this near, or within `RADIUS_SHARE` of the radius.
const AXIS_SLACK_M: f64 = 0.03;

const BREAST_M: f64 = 1.3;
/// DBH is fitted to the points up to this far above and below breast height.
const BREAST_BAND_M: f64 = 0.3;
/// Those points may lie up to this far outside the circle that the layers gave.
const BREAST_MARGIN_M: f64 = 0.1;
/// The circle at breast height is fitted this many times.
const DBH_FITS: usize = 4;
/// Each fit takes the points within this many times their median distance from the circle, or within `DBH_BAND_M`.
const DBH_MEDIANS: f64 = 3.7;
const DBH_BAND_M: f64 = 0.01;
/// A fitted radius is rejected if it differs from the layers' by more than both this length and this share.
const DOUBTFUL_M: f64 = 0.015;
const DOUBTFUL_SHARE: f64 = 0.2;

/// A lean that was measured near the ground is followed up to this height. Stems turn upright.
const LEAN_HEIGHT_M: f64 = 6.0;
/// A point farther than this from every axis belongs to no tree.
const MAX_CROWN_RADIUS_M: f64 = 10.0;
/// Points up to this height are the forest floor.
const FLOOR_M: f64 = 0.5;
/// A tree's top is the highest point this near its axis that has no gap of `TOP_GAP_M` below it.
const TOP_REACH_M: f64 = 1.5;
const TOP_GAP_M: f64 = 3.0;
/// Slenderness is metres of height for each centimetre of DBH. If it comes out above this, the top is a taller
/// neighbour's.
const MAX_SLENDERNESS: f64 = 1.5;
/// A scan misses the tops if it is lower than this slenderness gives for its thicker stems, and also lower than
/// `HIGH_ENOUGH_M`.
const MIN_SLENDERNESS: f64 = 0.35;
const HIGH_ENOUGH_M: f64 = 12.0;
/// The scan's thicker stems are those at this quantile of DBH.
const THICK_QUANTILE: f64 = 0.75;

#[derive(Clone, Copy)]
struct Ring {
    circle: Circle,
    layer: usize,
    points: usize,
}

#[derive(Clone, Copy)]
struct Stem {
    /// The stem's cross-section at breast height.
    circle: Circle,
    /// How far the axis shifts for each metre of height.
    lean: DVec2,
    is_measured: bool,
}

impl Ring {
    fn height_m(self) -> f64 {
        LOWEST_M + (self.layer as f64 + 0.5) * LAYER_M
    }
}

impl Stem {
    fn dbh_cm(self) -> f64 {
        200.0 * self.circle.radius_m
    }

    fn axis_at(self, height_m: f64) -> DVec2 {
        self.circle.centre + self.lean * (height_m.min(LEAN_HEIGHT_M) - BREAST_M)
    }
}

/// Finds the trees and their points. `heights` are the scan's points with their height above the ground for z.
pub fn trees(scan: &Scan, heights: &[DVec3], notes: &mut Notes) -> Vec<Segment> {
    // Sums of squares would lose their digits to map coordinates.
    let origin = scan.footprint.extent().centre().round().extend(0.0);
    let is_in_layers =
        |point: &&DVec3| (LOWEST_M..LOWEST_M + LAYERS as f64 * LAYER_M).contains(&point.z);
    let low = thinned(
        &Vec::from_iter(
            heights
                .iter()
                .filter(is_in_layers)
                .map(|point| point - origin),
        ),
        VOXEL_M,
    );

    let index = Neighbours::new(low.iter().map(|point| point.truncate().to_array()));
    let measure = |stem: Stem| {
        let ground_m = |at: DVec2| scan.ground.height(at + origin.truncate());
        let foot_m = ground_m(stem.circle.centre);
        let near = index.within(
            stem.circle.centre.to_array(),
            stem.circle.radius_m + BREAST_MARGIN_M + BREAST_BAND_M,
        );
        let over_foot =
            near.map(|number| low[number] + DVec3::Z * (ground_m(low[number].truncate()) - foot_m));
        let mut stem = measured(stem, over_foot);
        stem.circle.centre += origin.truncate();
        stem
    };
    let mut stems: Vec<Stem> = lined_up(rings(&low)).into_par_iter().map(measure).collect();
    stems.sort_by(|a, b| a.circle.centre.y.total_cmp(&b.circle.centre.y));
    segments(&stems, heights, notes)
}

/// Finds the rings in every layer. Those with the most points come first.
fn rings(points: &[DVec3]) -> Vec<Ring> {
    let in_layer = |layer: usize| {
        let own = points
            .iter()
            .filter(|point| ((point.z - LOWEST_M) / LAYER_M) as usize == layer);
        let clusters = circles::clusters(&Vec::from_iter(own.map(|point| point.truncate())));
        let found = clusters
            .into_par_iter()
            .enumerate()
            .flat_map_iter(move |(number, cluster)| {
                circles::in_cluster(cluster, mix(layer as u64, number as u64))
            });
        found.map(move |(circle, points)| Ring {
            circle,
            layer,
            points,
        })
    };
    let mut rings: Vec<Ring> = (0..LAYERS).into_par_iter().flat_map(in_layer).collect();
    rings.sort_by_key(|ring| std::cmp::Reverse(ring.points));
    rings
}

/// Joins rings that line up into stems. A stem that overlaps an earlier one is dropped.
fn lined_up(rings: Vec<Ring>) -> Vec<Stem> {
    let index = Neighbours::new(rings.iter().map(|ring| ring.circle.centre.to_array()));
    let reach_m = CENTRE_SLACK_M + MAX_LEAN * LAYERS as f64 * LAYER_M;
    let mut is_used = vec![false; rings.len()];
    let mut stems: Vec<Stem> = Vec::new();
    let mut feet = Neighbours::new([]);

    for (number, ring) in rings.iter().enumerate() {
        let could_join = |other: &usize| {
            let Ring { circle, .. } = rings[*other];
            let rise_m = (rings[*other].height_m() - ring.height_m()).abs();
            !is_used[*other]
                && (circle.radius_m - ring.circle.radius_m).abs()
                    <= RADIUS_SLACK_M.max(RADIUS_SHARE * ring.circle.radius_m)
                && circle.centre.distance(ring.circle.centre) <= CENTRE_SLACK_M + MAX_LEAN * rise_m
        };
        let mut candidates: Vec<usize> = index
            .within(ring.circle.centre.to_array(), reach_m)
            .filter(could_join)
            .collect();
        candidates.sort_unstable();
        let members = on_best_line(*ring, &candidates, &rings);
        if is_used[number] || members.len() < MIN_LAYERS {
            continue;
        }

        members.iter().for_each(|member| is_used[*member] = true);
        let stem = stem_through(&Vec::from_iter(members.iter().map(|member| rings[*member])));
        let overlaps = |(other, distance_m): (usize, f64)| {
            distance_m < stem.circle.radius_m + stems[other].circle.radius_m
        };
        if !feet
            .nearest(stem.circle.centre.to_array())
            .take(3)
            .any(overlaps)
        {
            feet.insert(stem.circle.centre.to_array(), stems.len());
            stems.push(stem);
        }
    }
    stems
}

/// Tries a line through `ring` and each candidate, and returns the rings on the line that meets the most layers, one
/// for each layer.
fn on_best_line(ring: Ring, candidates: &[usize], rings: &[Ring]) -> Vec<usize> {
    let slack_m = AXIS_SLACK_M.max(RADIUS_SHARE * ring.circle.radius_m);
    let on_line_to = |other: Ring| {
        let lean =
            (other.circle.centre - ring.circle.centre) / (other.height_m() - ring.height_m());
        let is_on_line = |own: Ring| {
            own.circle
                .centre
                .distance(ring.circle.centre + lean * (own.height_m() - ring.height_m()))
                <= slack_m
        };
        let in_layer = |layer: usize| {
            candidates
                .iter()
                .copied()
                .find(|own| rings[*own].layer == layer && is_on_line(rings[*own]))
        };
        Vec::from_iter((0..LAYERS).filter_map(in_layer))
    };
    let others = candidates
        .iter()
        .map(|other| rings[*other])
        .filter(|other| other.layer != ring.layer);
    others
        .map(on_line_to)
        .rev()
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

fn stem_through(rings: &[Ring]) -> Stem {
    let line = |axis: usize| {
        let points: Vec<(f64, f64)> = rings
            .iter()
            .map(|ring| (ring.height_m() - BREAST_M, ring.circle.centre[axis]))
            .collect();
        fit_line(&points).expect("the rings are of several layers")
    };
    let [(x, lean_x), (y, lean_y)] = [0, 1].map(line);
    let radius_m = median(rings.iter().map(|ring| ring.circle.radius_m)).expect("there are rings");
    Stem {
        circle: Circle {
            centre: DVec2::new(x, y),
            radius_m,
        },
        lean: DVec2::new(lean_x, lean_y),
        is_measured: false,
    }
}

/// Fits the stem's circle at breast height. `points` have their height above the stem's foot for z. The stem keeps the
/// layers' radius if they give no sound circle.
fn measured(stem: Stem, points: impl Iterator<Item = DVec3>) -> Stem {
    let at_breast = points.filter(|point| (point.z - BREAST_M).abs() <= BREAST_BAND_M);
    let slid = at_breast.map(|point| point.truncate() - stem.lean * (point.z - BREAST_M));
    let points: Vec<DVec2> = slid
        .filter(|point| stem.circle.distance_m(*point) <= BREAST_MARGIN_M)
        .collect();

    let refit = |circle: Circle, _| {
        let usual_m = median(points.iter().map(|point| circle.distance_m(*point).abs()))?;
        let near = circle.points_within(&points, DBH_BAND_M.max(DBH_MEDIANS * usual_m));
        circles::refitted(circle, &near).filter(|_| near.len() >= circles::MIN_POINTS)
    };
    let is_sound = |circle: &Circle| {
        (circle.radius_m - stem.circle.radius_m).abs()
            <= DOUBTFUL_M.max(DOUBTFUL_SHARE * stem.circle.radius_m)
    };
    match (0..DBH_FITS).try_fold(stem.circle, refit).filter(is_sound) {
        Some(circle) => Stem {
            circle,
            is_measured: true,
            ..stem
        },
        None => stem,
    }
}

/// Gives each point to the nearest axis.
fn segments(stems: &[Stem], heights: &[DVec3], notes: &mut Notes) -> Vec<Segment> {
    /// The nearest axis is looked for among this many stems, those nearest at breast height.
    const CANDIDATES: usize = 3;

    let index = Neighbours::new(stems.iter().map(|stem| stem.circle.centre.to_array()));
    let owner = |point: &DVec3| {
        let near = index
            .nearest(point.truncate().to_array())
            .take(CANDIDATES * usize::from(point.z > FLOOR_M));
        let to_axes = near.map(|(stem, _)| {
            (
                stem as u32,
                stems[stem].axis_at(point.z).distance(point.truncate()),
            )
        });
        let (stem, distance_m) = to_axes.min_by(|a, b| a.1.total_cmp(&b.1))?;
        (distance_m <= MAX_CROWN_RADIUS_M).then_some(stem)
    };
    let owners: Vec<Option<u32>> = heights.par_iter().map(owner).collect();
    let mut members: Vec<Vec<u32>> = vec![Vec::new(); stems.len()];
    for (owner, number) in owners.into_iter().zip(0..) {
        if let Some(stem) = owner {
            members[stem as usize].push(number);
        }
    }

    let tops_m: Vec<f64> = stems
        .par_iter()
        .zip(&members)
        .map(|(stem, members)| top_m(*stem, members, heights))
        .collect();
    let highest_m = tops_m.iter().copied().fold(0.0, f64::max);
    let thick_cm =
        quantile(stems.iter().map(|stem| stem.dbh_cm()), THICK_QUANTILE).unwrap_or_default();
    let stops_short = highest_m < HIGH_ENOUGH_M.min(MIN_SLENDERNESS * thick_cm);
    if stops_short {
        notes.assume(ScanMessage::ScanStopsShort {
            height: Amount(Quantity::Length, highest_m, 1),
        });
    }

    let segment = |(((stem, members), top_m), id): (((&Stem, Vec<u32>), f64), u32)| {
        let dbh_cm = stem.dbh_cm();
        let is_seen = !stops_short
            && top_m <= BREAST_M + MAX_SLENDERNESS * dbh_cm
            && top_m > HIGH_ENOUGH_M.min(MIN_SLENDERNESS * dbh_cm);
        Segment {
            position_m: stem.circle.centre,
            height_m: Some(if is_seen { top_m } else { f64::NAN }),
            dbh_cm: Some(dbh_cm),
            is_dbh_measured: stem.is_measured,
            ..Segment::new(id, members)
        }
    };
    stems
        .iter()
        .zip(members)
        .zip(tops_m)
        .zip(1..)
        .map(segment)
        .collect()
}

fn top_m(stem: Stem, members: &[u32], heights: &[DVec3]) -> f64 {
    let points = members.iter().map(|number| heights[*number as usize]);
    let near_axis =
        points.filter(|point| stem.axis_at(point.z).distance(point.truncate()) <= TOP_REACH_M);
    let mut levels: Vec<f64> = near_axis.map(|point| point.z).collect();
    levels.sort_unstable_by(f64::total_cmp);

    let gap = levels
        .array_windows()
        .find(|[below, above]| above - below > TOP_GAP_M);
    gap.map(|[below, _]| *below)
        .or(levels.last().copied())
        .unwrap_or_default()
}
