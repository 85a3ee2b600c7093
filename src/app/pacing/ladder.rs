//! Adapts the resolution and the detail of a moving view to the time that its frames take.

use crate::base::maths::median;

/// The levels run from the quickest to the finest.
const RUNGS: [[f32; 2]; 7] = [
    [0.3, 1.0],
    [0.4, 1.0],
    [0.5, 1.0],
    [0.7, 1.0],
    [1.0, 1.0],
    [1.0, 2.0],
    [1.0, 4.0],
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

#[derive(Default)]
pub struct Ladder {
    rung: usize,
    /// The level never returns to one that was too slow, or it would swing between the two.
    highest: usize,
    frames_seconds: Vec<f64>,
}

impl Ladder {
    pub fn new(is_software: bool, may_add_detail: bool) -> Self {
        Self {
            rung: if is_software {
                HALF_RESOLUTION
            } else {
                FULL_RESOLUTION
            },
            highest: if may_add_detail {
                RUNGS.len() - 1
            } else {
                FULL_RESOLUTION
            },
            frames_seconds: Vec::new(),
        }
    }

    pub fn render_scale(&self) -> f32 {
        RUNGS[self.rung][0]
    }

    pub fn detail_scale(&self) -> f32 {
        RUNGS[self.rung][1]
    }

    /// Records the time of a frame that was drawn at the present level, and changes the level if need be.
    pub fn record(&mut self, seconds: f64) {
        self.frames_seconds.push(seconds);
        if self.frames_seconds.len() < FRAMES_A_STEP {
            return;
        }

        let usual = median(self.frames_seconds.drain(..)).unwrap_or(seconds);
        let limit = if self.rung > HALF_RESOLUTION {
            SLOW_SECONDS
        } else {
            CRAWLING_SECONDS
        };
        if usual > limit {
            self.rung = self.rung.saturating_sub(1);
            self.highest = self.rung;
        } else if usual < QUICK_SECONDS {
            self.rung = self.highest.min(self.rung + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the scales that it settles on, for a device whose frame time goes with pixels and triangles.
    fn settled(mut ladder: Ladder, full_seconds: f32) -> [f32; 2] {
        for _ in 0..200 {
            let seconds = full_seconds * ladder.render_scale().powi(2) * ladder.detail_scale();
            ladder.record(seconds.max(1.0 / 60.0).into());
        }
        [ladder.render_scale(), ladder.detail_scale()]
    }

    #[test]
    fn each_device_settles_on_what_it_can_draw() {
        assert_eq!(settled(Ladder::new(false, true), 0.004), [1.0, 4.0]);
        assert_eq!(settled(Ladder::new(false, false), 0.004), [1.0, 1.0]);
        assert_eq!(settled(Ladder::new(false, true), 0.015), [1.0, 2.0]);
        assert_eq!(settled(Ladder::new(false, true), 0.06), [0.7, 1.0]);
        assert_eq!(settled(Ladder::new(true, false), 0.25), [0.5, 1.0]);
        assert_eq!(settled(Ladder::new(true, false), 2.0), [0.3, 1.0]);
    }

    #[test]
    fn a_hitch_changes_nothing_and_a_slow_rung_is_not_tried_again() {
        let mut ladder = Ladder::new(false, false);
        for frame in 0..90 {
            ladder.record(if frame % 4 == 0 { 0.5 } else { 0.02 });
        }
        assert_eq!(ladder.render_scale(), 1.0);

        (0..FRAMES_A_STEP).for_each(|_| ladder.record(0.05));
        assert_eq!(settled(ladder, 0.001), [0.7, 1.0]);
    }
}
