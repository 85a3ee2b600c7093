//! The radii of a grown tree: the stem's are measured where the scan shows it, and the rest follow the pipe model.

use crate::{base::maths::never_rising, plants::lsystem::Skeleton, scans::lidar::TreeCloud};

/// A branch's radius goes with this power of the wood that it carries: a little under the pipe model's 0.5.
const PIPE_EXPONENT: f64 = 0.47;
/// An unseen stem's radius is at most in proportion to this power of its distance from the top: a paraboloid.
const STEM_EXPONENT: f64 = 0.5;

pub fn set(skeleton: &mut Skeleton, cloud: &TreeCloud) {
    skeleton.thicken(cloud.stem_width_m / 2.0, PIPE_EXPONENT);

    let rings = || cloud.stem.iter().filter(|slice| slice.radius_m.is_some());
    let heights_m: Vec<f64> = rings().map(|slice| slice.centre.z).collect();
    let measured_m = never_rising(rings().filter_map(|slice| slice.radius_m));
    let [seen_to_m, last_m] = match heights_m.last().zip(measured_m.last()) {
        Some((z, radius_m)) => [*z, *radius_m],
        None => [0.0, cloud.stem_width_m / 2.0],
    };

    // Whatever a part of the stem bears is thickened or thinned by the same factor as that part.
    let mut factors = Vec::<f64>::new();
    for segment in &mut skeleton.segments {
        let inherited = segment
            .parent
            .map_or(1.0, |parent| factors[parent as usize]);
        let z = segment.start.z;
        let radius_m = match measured_m.get(heights_m.partition_point(|height_m| *height_m < z)) {
            _ if segment.order > 0 => segment.start_radius * inherited,
            Some(radius_m) => *radius_m,
            None => {
                let left = ((cloud.height_m - z) / (cloud.height_m - seen_to_m)).clamp(0.0, 1.0);
                (segment.start_radius * inherited).min(last_m * left.powf(STEM_EXPONENT))
            }
        };
        factors.push(radius_m / segment.start_radius.max(1e-12));
        segment.start_radius = radius_m;
    }

    // A segment narrows to the one that continues it, and nothing that it bears is thicker.
    let next = skeleton.continuations();
    let segments = &mut skeleton.segments;
    for number in 1..segments.len() {
        let parent = segments[number].parent.unwrap_or(0);
        let onward = next[parent as usize].unwrap_or(parent);
        let widest_m = [parent, onward].map(|other| segments[other as usize].start_radius);
        segments[number].start_radius = widest_m
            .into_iter()
            .fold(segments[number].start_radius, f64::min);
    }
}
