//! The wood of the compared trees as lines on the screen.

use super::widgets::to_egui;
use crate::{
    app::{
        camera::{Eye, Viewport},
        compare::Slots,
    },
    plants::{
        geometry::{y_up, z_up},
        lsystem::Segment,
    },
    project::compare::Prunable,
};
use bevy::prelude::Transform;
use bevy_egui::egui::{Painter, Pos2, Stroke};
use glam::DVec3;

/// A branch is drawn with at most this many lines, its thickest segments.
const MAX_LINES: usize = 3000;

/// The point of a tree's wood that is nearest to the pointer.
pub struct Hit {
    /// The distance from the pointer is in screen points.
    pub distance: f32,
    pub segment: usize,
    /// The point lies this share of the way along the segment.
    pub share: f64,
}

/// One tree as it lies on the screen.
pub struct ProjectedTree<'a> {
    pub place: usize,
    pub tree: &'a Prunable,
    transform: &'a Transform,
    eye: &'a Eye,
    viewport: &'a Viewport,
}

impl<'a> ProjectedTree<'a> {
    pub fn all(slots: &'a Slots, eye: &'a Eye, viewport: &'a Viewport) -> Vec<Self> {
        let shown = |(place, tree, transform)| Self {
            place,
            tree,
            transform,
            eye,
            viewport,
        };
        slots.prunable().map(shown).collect()
    }

    fn line(&self, segment: &Segment) -> Option<[Pos2; 2]> {
        let point = |point: DVec3| {
            let placed = z_up(self.transform.transform_point(y_up(point.as_vec3())));
            Some(to_egui(
                self.viewport.screen / 2.0 + self.eye.offset_of(placed)? * self.viewport.screen.y,
            ))
        };
        Some([point(segment.start)?, point(segment.end)?])
    }

    pub fn draw(&self, painter: &Painter, wood: &[Segment], stroke: Stroke) {
        let mut thickest_first: Vec<&Segment> = wood.iter().collect();
        thickest_first.sort_by(|a, b| b.start_radius.total_cmp(&a.start_radius));
        for line in thickest_first
            .into_iter()
            .take(MAX_LINES)
            .filter_map(|segment| self.line(segment))
        {
            painter.line_segment(line, stroke);
        }
    }

    /// Finds the segment that is nearest to the pointer on the screen.
    pub fn nearest(&self, pointer: Pos2) -> Option<Hit> {
        let measured = |(number, segment): (usize, &Segment)| {
            let [start, end] = self.line(segment)?;
            let share = ((pointer - start).dot(end - start) / (end - start).length_sq().max(1e-6))
                .clamp(0.0, 1.0);
            Some(Hit {
                distance: pointer.distance(start.lerp(end, share)),
                segment: number,
                share: share.into(),
            })
        };
        let all = self
            .tree
            .wood
            .segments
            .iter()
            .enumerate()
            .filter_map(measured);
        all.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}
