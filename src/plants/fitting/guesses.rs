//! Guesses from a scan whether its tree is bare and what its habit is, where the user does not say.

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

/// Before their shape is judged, the points are thinned to cubes of this size, or of this share of a small plant's
/// height. Single leaves are lost at that scale.
const CUBE_M: f64 = 0.08;
const MAX_CUBE_SHARE: f64 = 0.025;
/// The shape is judged at up to this many sample points.
const SAMPLES: usize = 1500;
/// Each sample is judged with few neighbours and with many, since a thick limb looks long only among many.
const FEW_NEIGHBOURS: usize = 16;
const MANY_NEIGHBOURS: usize = 64;
/// Wood is a line or a surface: the neighbours' least variance is under this share of their greatest.
const THIN: f64 = 0.08;
/// A broad surface, whose middle variance is over this share of the greatest, is the skin of a crown.
const BROAD: f64 = 0.5;
/// On a bare tree at least this share of the samples looks like wood. Simulated bare trees have 0.4 to 1, and leafy
/// ones under 0.3.
const MIN_WOOD_SHARE: f64 = 0.33;

/// The crown's axis goes through the points above this share of the height.
const TOP_LAYER: f64 = 0.85;
/// The crown's radius is this quantile of the points' distances from that axis.
const RADIUS_QUANTILE: f64 = 0.9;
/// The crown's shoulder is the highest level at which it reaches this share of its radius, leaving out this share of
/// the points as strays.
const SHOULDER: f64 = 0.6;
const STRAYS: f64 = 0.05;
/// A conifer's shoulder lies at least this many times its own radius below the top. On a ball it is 0.3, and on a spire
/// 3.
const MIN_CONIFER_STEEPNESS: f64 = 1.5;

const MIN_CONIFER_LIMBS: usize = 25;

pub fn shows_bare_wood(cloud: &TreeCloud) -> bool {
    let cube_m = CUBE_M.min(cloud.height_m * MAX_CUBE_SHARE);
    let points = thinned(&cloud.points, cube_m);
    // A twig's neighbours lie in a row of cubes. If they lie farther off, the scan is too sparse to show wood.
    let reach_m = cube_m * FEW_NEIGHBOURS as f64 / 2.0;
    let near = Neighbours::new(points.iter().map(DVec3::to_array));

    let is_wood = |place: &&DVec3| {
        let around: Vec<(usize, f64)> = near
            .nearest(place.to_array())
            .take(MANY_NEIGHBOURS)
            .collect();
        let is_dense = around
            .get(FEW_NEIGHBOURS - 1)
            .is_some_and(|(_, distance_m)| *distance_m < reach_m);
        let around: Vec<DVec3> = around.iter().map(|(point, _)| points[*point]).collect();
        if !is_dense {
            return false;
        }
        let [few, many] = [FEW_NEIGHBOURS, MANY_NEIGHBOURS]
            .map(|count| variances(&around[..around.len().min(count)]));
        let is_thin = |[least, _, greatest]: [f64; 3]| least < greatest * THIN;
        let is_broad = |[_, middle, greatest]: [f64; 3]| middle > greatest * BROAD;
        let is_sheet = is_thin(many) && is_broad(many);
        (is_thin(few) || is_thin(many)) && !is_sheet
    };
    // A tree in leaf has a bare stem too, so the stem's points are left out.
    let sample = points.iter().step_by(points.len().div_ceil(SAMPLES));
    let places = || sample.clone().filter(|point| !cloud.is_on_stem(**point));
    match places().count() {
        0 => cloud.stem_is_measured,
        count => places().filter(is_wood).count() as f64 >= count as f64 * MIN_WOOD_SHARE,
    }
}

/// Returns the eigenvalues of the points' scatter matrix in ascending order, by Smith's formula (1961).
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
