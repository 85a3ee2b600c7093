//! The stages of opening a stand. Each has about the share of the work on a large scan that comes before it.

use crate::base::{Phrase, progress::Stage};

pub const TERRAIN: Stage = Stage::new(Phrase("progress-reading-the-terrain"), 0.0);
pub const TREES: Stage = Stage::new(Phrase("progress-reading-the-trees"), 0.05);
pub const SCAN_GROUND: Stage = Stage::new(Phrase("progress-finding-the-ground"), 0.3);
pub const TOPS: Stage = Stage::new(Phrase("progress-finding-the-tops"), 0.45);
pub const STEMS: Stage = Stage::new(Phrase("progress-finding-the-stems"), 0.55);
pub const CROWNS: Stage = Stage::new(Phrase("progress-measuring-the-crowns"), 0.7);
pub const GAPS: Stage = Stage::new(Phrase("progress-filling-gaps"), 0.8);
pub const GROUND: Stage = Stage::new(Phrase("progress-setting-the-trees-on-the"), 0.9);

/// Returns the stage of reading a cloud, which lasts until its ground is looked for.
pub fn points(share_read: f32) -> Stage {
    let share = TREES.share + (SCAN_GROUND.share - TREES.share) * share_read;
    Stage::new(Phrase("progress-reading-the-points"), share)
}
