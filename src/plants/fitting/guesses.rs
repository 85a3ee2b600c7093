//! What a scan suggests of its tree, where the user does not say.

use crate::{
    base::{
        maths::{outer_product, quantile},
        plane::Neighbours,
    },
    forest::species::Habit,
    plants::lsystem::{Measurements, Skeleton},
    scans::lidar::{TreeCloud, centre, thinned},
};
use glam::{DMat3, DVec3};

/// The shape of the points is judged in cubes of this size, or this share of a small plant's height. Single
/// leaves are lost in them.
const CUBE_M: f64 = 0.08;
const MAX_CUBE_SHARE: f64 = 0.025;
/// It is judged at so many places, each with few neighbours and with many, which a limb needs to look long.
const PLACES: usize = 1500;
const NEIGHBOURS: [usize; 2] = [16, 64];
/// Wood is a line or a surface: the neighbours' least variance is under this share of their greatest.
const THIN: f64 = 0.08;
/// A broad surface, whose middle variance is over this share of the greatest, is the skin of a crown.
const BROAD: f64 = 0.5;
/// This share of the places looks like wood on a bare tree. Simulated ones have 0.4 to 1, and leafy trees under 0.3.
const MIN_WOOD_SHARE: f64 = 0.33;

/// The crown's axis goes through the points above this share of the height.
const TOP_LAYER: f64 = 0.85;
/// The crown's radius is this quantile of the distances from it.
const RADIUS_QUANTILE: f64 = 0.9;
/// Its shoulder is where it first gets this share of that radius wide, leaving out this share of stray points.
const SHOULDER: f64 = 0.6;
const STRAYS: f64 = 0.05;
/// A conifer's shoulder lies this many times its width below the top. On a ball it is 0.3, and on a spire 3.
const MIN_CONIFER_STEEPNESS: f64 = 1.5;

const MIN_CONIFER_LIMBS: usize = 25;

pub fn shows_bare_wood(cloud: &TreeCloud) -> bool {
    let cube_m = CUBE_M.min(cloud.height_m * MAX_CUBE_SHARE);
    let points = thinned(&cloud.points, cube_m);
    // A twig's neighbours lie in a row of cubes. If they lie farther off, the scan is too sparse to show wood.
    let reach_m = cube_m * NEIGHBOURS[0] as f64 / 2.0;
    let near = Neighbours::new(points.iter().map(DVec3::to_array));

    let is_wood = |place: &&DVec3| {
        let around: Vec<(usize, f64)> =
            near.nearest(place.to_array()).take(NEIGHBOURS[1]).collect();
        let is_dense = around
            .get(NEIGHBOURS[0] - 1)
            .is_some_and(|(_, distance_m)| *distance_m < reach_m);
        let around: Vec<DVec3> = around.iter().map(|(point, _)| points[*point]).collect();
        if !is_dense {
            return false;
        }
        let [few, many] = NEIGHBOURS.map(|count| variances(&around[..around.len().min(count)]));
        let is_thin = |[least, _, greatest]: [f64; 3]| least < greatest * THIN;
        let is_sheet = is_thin(many) && many[1] > many[2] * BROAD;
        (is_thin(few) || is_thin(many)) && !is_sheet
    };
    // A tree in leaf has a bare stem too, so that tells nothing.
    let sample = points.iter().step_by(points.len().div_ceil(PLACES));
    let places = || sample.clone().filter(|point| !cloud.is_on_stem(**point));
    match places().count() {
        0 => cloud.stem_is_measured,
        count => places().filter(is_wood).count() as f64 >= count as f64 * MIN_WOOD_SHARE,
    }
}

/// The eigenvalues of the points' scatter from the least up, by Smith's formula (1961).
fn variances(points: &[DVec3]) -> [f64; 3] {
    let middle = centre(points);

    let scatter: DMat3 = points
        .iter()
        .map(|point| outer_product(point - middle))
        .sum();

    let mean = (scatter.x_axis.x + scatter.y_axis.y + scatter.z_axis.z) / 3.0;
    let rest = scatter - DMat3::IDENTITY * mean;
    let size = (rest
        .to_cols_array()
        .iter()
        .map(|value| value * value)
        .sum::<f64>()
        / 6.0)
        .sqrt();
    let angle = (rest.determinant() / size.powi(3) / 2.0)
        .clamp(-1.0, 1.0)
        .acos()
        / 3.0;
    [1.0, 2.0, 0.0]
        .map(|thirds| mean + 2.0 * size * (angle + thirds * std::f64::consts::TAU / 3.0).cos())
}

/// A pointed crown is taken for a conifer's. If its wood is traced, it must have a conifer's many limbs too.
pub fn habit(cloud: &TreeCloud, traced: Option<&Skeleton>) -> Habit {
    if traced.is_some_and(|wood| Measurements::of(wood).limbs < MIN_CONIFER_LIMBS) {
        return Habit::Broadleaf;
    }

    let is_high = |point: &DVec3| point.z >= cloud.height_m * TOP_LAYER;
    let axis = centre(&Vec::from_iter(
        cloud.points.iter().copied().filter(is_high),
    ));
    let outward_m = |point: &DVec3| (point - axis).truncate().length();

    // Thinning keeps a well-scanned limb from outvoting the rest. A leaning stem would pass for a wide crown.
    let mut points = thinned(&cloud.points, cloud.tolerance_m());
    points.retain(|point| !cloud.is_on_stem(*point));
    let shoulder_m =
        quantile(points.iter().map(outward_m), RADIUS_QUANTILE).unwrap_or(0.0) * SHOULDER;
    let beyond = points.iter().filter(|point| outward_m(point) >= shoulder_m);
    let depth_m = quantile(beyond.map(|point| cloud.height_m - point.z), STRAYS).unwrap_or(0.0);

    if depth_m > shoulder_m * MIN_CONIFER_STEEPNESS {
        Habit::Conifer
    } else {
        Habit::Broadleaf
    }
}
