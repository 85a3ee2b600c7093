//! Adapts the resolution and the detail of a moving view to the time that its frames take.

use crate::base::maths::median;

/// The share of the screen's resolution that is rendered, and the factor on the budget of triangles.
struct Level {
    render_scale: f32,
    detail_scale: f32,
}

impl Level {
    const fn new(render_scale: f32, detail_scale: f32) -> Self {
        Self {
            render_scale,
            detail_scale,
        }
    }
}

/// The levels run from the quickest to the finest.
const LEVELS: [Level; 7] = [
    Level::new(0.3, 1.0),
    Level::new(0.4, 1.0),
    Level::new(0.5, 1.0),
    Level::new(0.7, 1.0),
    Level::new(1.0, 1.0),
    Level::new(1.0, 2.0),
    Level::new(1.0, 4.0),
];
const FULL_RESOLUTION: usize = 4;
/// With no GPU the scaling starts at this level, and so spares the user the first slow frames.
const HALF_RESOLUTION: usize = 2;

/// The median time of this many frames decides each change of level, so that one hitch does not.
const FRAMES_A_STEP: usize = 9;
/// Frames quicker than this allow a finer level. A screen of 60 Hz gives 17 ms at best.
const QUICK_SECONDS: f64 = 0.019;
/// With frames slower than this, turning is jerky.
const SLOW_SECONDS: f64 = 0.04;
/// The resolution drops below a half only with frames slower than this, when even walking is hard.
const CRAWLING_SECONDS: f64 = 0.12;

/// Dynamic resolution scaling, which also adds detail when there is time to spare.
#[derive(Default)]
pub struct DynamicScaling {
    level: usize,
    /// The level never returns to one that was too slow, or it would swing between the two.
    highest_level: usize,
    frames_seconds: Vec<f64>,
}

impl DynamicScaling {
    pub fn new(is_software: bool, may_add_detail: bool) -> Self {
        Self {
            level: if is_software {
                HALF_RESOLUTION
            } else {
                FULL_RESOLUTION
            },
            highest_level: if may_add_detail {
                LEVELS.len() - 1
            } else {
                FULL_RESOLUTION
            },
            frames_seconds: Vec::new(),
        }
    }

    pub fn render_scale(&self) -> f32 {
        LEVELS[self.level].render_scale
    }

    pub fn detail_scale(&self) -> f32 {
        LEVELS[self.level].detail_scale
    }

    /// Records the time of a frame that was drawn at the present level, and changes the level if need be.
    pub fn record(&mut self, seconds: f64) {
        self.frames_seconds.push(seconds);
        if self.frames_seconds.len() < FRAMES_A_STEP {
            return;
        }

        let median_seconds = median(self.frames_seconds.drain(..)).unwrap_or(seconds);
        let limit = if self.level > HALF_RESOLUTION {
            SLOW_SECONDS
        } else {
            CRAWLING_SECONDS
        };
        if median_seconds > limit {
            self.level = self.level.saturating_sub(1);
            self.highest_level = self.level;
        } else if median_seconds < QUICK_SECONDS {
            self.level = self.highest_level.min(self.level + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the scales that it settles on, for a device whose frame time goes with pixels and triangles.
    fn settled(mut scaling: DynamicScaling, full_seconds: f32) -> [f32; 2] {
        for _ in 0..200 {
            let seconds = full_seconds * scaling.render_scale().powi(2) * scaling.detail_scale();
            scaling.record(seconds.max(1.0 / 60.0).into());
        }
        [scaling.render_scale(), scaling.detail_scale()]
    }

    #[test]
    fn each_device_settles_on_what_it_can_draw() {
        assert_eq!(settled(DynamicScaling::new(false, true), 0.004), [1.0, 4.0]);
        assert_eq!(
            settled(DynamicScaling::new(false, false), 0.004),
            [1.0, 1.0]
        );
        assert_eq!(settled(DynamicScaling::new(false, true), 0.015), [1.0, 2.0]);
        assert_eq!(settled(DynamicScaling::new(false, true), 0.06), [0.7, 1.0]);
        assert_eq!(settled(DynamicScaling::new(true, false), 0.25), [0.5, 1.0]);
        assert_eq!(settled(DynamicScaling::new(true, false), 2.0), [0.3, 1.0]);
    }

    #[test]
    fn a_hitch_changes_nothing_and_a_slow_level_is_not_tried_again() {
        let mut scaling = DynamicScaling::new(false, false);
        for frame in 0..90 {
            scaling.record(if frame % 4 == 0 { 0.5 } else { 0.02 });
        }
        assert_eq!(scaling.render_scale(), 1.0);

        (0..FRAMES_A_STEP).for_each(|_| scaling.record(0.05));
        assert_eq!(settled(scaling, 0.001), [0.7, 1.0]);
    }
}
