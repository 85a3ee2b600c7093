//! The share of a plot that lies under at least one crown.

use crate::survey::{Boundary, Tree};
use rayon::prelude::*;

/// Cover is measured along east-west transects this far apart, unless that gives too few or too many of them.
const LINE_SPACING_M: f64 = 0.1;
const MIN_LINES: f64 = 200.0;
const MAX_LINES: f64 = 4000.0;

/// Measures canopy cover by the line-intercept method. Returns `None` if the plot has no area.
pub fn canopy_cover(trees: &[&Tree], boundary: &Boundary) -> Option<f64> {
    let extent = boundary.extent();
    let lines = (extent.size().y / LINE_SPACING_M)
        .clamp(MIN_LINES, MAX_LINES)
        .ceil();
    let spacing = extent.size().y / lines;
    let y_of = |line: usize| extent.min.y + (line as f64 + 0.5) * spacing;

    let mut chords: Vec<Vec<(f32, f32)>> = vec![Vec::new(); lines as usize];
    for tree in trees {
        let [north, east, south, west] = tree.radii_m;
        let at = tree.position_m;
        let line_of = |y: f64| {
            ((y - extent.min.y) / spacing - 0.5)
                .ceil()
                .clamp(0.0, lines) as usize
        };

        for (line, chords) in chords
            .iter_mut()
            .enumerate()
            .take(line_of(at.y + north))
            .skip(line_of(at.y - south))
        {
            let offset = y_of(line) - at.y;
            let radius = if offset > 0.0 { north } else { south };
            // The chord of an ellipse reaches this share of the east and west radii.
            let chord_share = (1.0 - (offset / radius).powi(2)).max(0.0).sqrt();
            chords.push((
                (at.x - extent.min.x - west * chord_share) as f32,
                (at.x - extent.min.x + east * chord_share) as f32,
            ));
        }
    }

    let measure = |(line, mut chords): (usize, Vec<(f32, f32)>)| {
        chords.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut covered_m = 0.0;
        let mut total_m = 0.0;
        for (from, to) in boundary.spans_at(y_of(line)) {
            let mut reached = from - extent.min.x;
            let end = to - extent.min.x;
            for &(start, stop) in &chords {
                let stop = f64::from(stop).min(end);
                covered_m += (stop - reached.max(start.into())).max(0.0);
                reached = reached.max(stop);
            }
            total_m += to - from;
        }

        (covered_m, total_m)
    };

    let lengths: Vec<(f64, f64)> = chords.into_par_iter().enumerate().map(measure).collect();
    let (covered, total) = lengths
        .into_iter()
        .fold((0.0, 0.0), |sum, line| (sum.0 + line.0, sum.1 + line.1));
    (total > 0.0).then(|| covered / total)
}
