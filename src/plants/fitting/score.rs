//! Scores how well a skeleton explains a cloud.

use crate::{
    base::{NamedNumber, Phrase, Quantity, plane::Neighbours},
    plants::lsystem::Skeleton,
    scans::lidar::TreeCloud,
};
use glam::DVec3;
use rayon::prelude::*;

/// The paper's score counts the points within this many stem widths of an axis.
pub(super) const BUFFER_STEM_WIDTHS: f64 = 1.5;

#[derive(Debug, Clone, Copy, serde::Serialize)]
pub struct Scores {
    pub points: usize,
    /// This share of the points lies within 1.5 stem widths of an axis, which is the paper's score.
    pub buffer_share: f64,
    /// This share of the points lies within the tolerance of an axis. The tolerance is 3.5 % of the tree's height.
    pub cover: f64,
    /// This share of the branch tips lies within the tolerance of a point.
    pub tips_on_cloud: f64,
}

impl Scores {
    pub fn of(skeleton: &Skeleton, cloud: &TreeCloud) -> Self {
        Self::against(
            skeleton,
            &cloud.points,
            cloud.stem_width_m,
            cloud.tolerance_m(),
        )
    }

    pub(super) fn against(
        skeleton: &Skeleton,
        points: &[DVec3],
        stem_width_m: f64,
        tolerance_m: f64,
    ) -> Self {
        let buffer_m = BUFFER_STEM_WIDTHS * stem_width_m;
        // Marks along the axes find the candidates; the distance itself is to the segment.
        let nearer_m = buffer_m.min(tolerance_m);

        let farther_m = buffer_m.max(tolerance_m);
        let mut marks = Vec::new();
        let mut owners = Vec::new();

        for segment in &skeleton.segments {
            let count = (segment.length() / farther_m).ceil().max(1.0);
            marks.extend((0..count as usize).map(|i| {
                segment
                    .start
                    .lerp(segment.end, (i as f64 + 0.5) / count)
                    .to_array()
            }));
            owners.resize(marks.len(), segment);
        }

        let marks = Neighbours::new(marks);
        let distance = |point: &DVec3| {
            let mut least = f64::MAX;
            for mark in marks.within(point.to_array(), farther_m * 1.5) {
                least = least.min(owners[mark].distance_to(*point));
                if least <= nearer_m {
                    break;
                }
            }
            least
        };

        let distances: Vec<f64> = points.par_iter().map(distance).collect();
        let share_within = |limit: f64| {
            distances
                .iter()
                .filter(|distance| **distance <= limit)
                .count() as f64
                / points.len() as f64
        };

        let cloud = Neighbours::new(points.iter().map(DVec3::to_array));
        let is_on_cloud = |&tip: &usize| {
            cloud
                .within(skeleton.segments[tip].end.to_array(), tolerance_m)
                .next()
                .is_some()
        };

        Self {
            points: points.len(),
            buffer_share: share_within(buffer_m),
            cover: share_within(tolerance_m),
            tips_on_cloud: skeleton.tips().filter(is_on_cloud).count() as f64
                / skeleton.tips().count() as f64,
        }
    }

    pub fn figures(&self) -> [NamedNumber; 4] {
        let share = |label: Phrase, share: f64| NamedNumber::new(label, Quantity::Plain, share, 3);
        [
            NamedNumber::count(Phrase("form-points"), self.points),
            share(Phrase("form-buffer-share"), self.buffer_share),
            share(Phrase("form-cover"), self.cover),
            share(Phrase("form-tips-on-cloud"), self.tips_on_cloud),
        ]
    }
}
