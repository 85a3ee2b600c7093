//! How far opening a stand has got, and stopping it.

use crate::base::{Result, tr};

/// Hears of each step as it starts. An error from it ends the work.
pub type Progress<'a> = &'a dyn Fn(Step) -> Result<()>;

/// For work that nobody watches.
pub const UNWATCHED: Progress = &|_| Ok(());

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Step {
    #[default]
    Terrain,
    Trees,
    /// With the share of the file that is read.
    Points(f32),
    ScanGround,
    Tops,
    Stems,
    Crowns,
    Gaps,
    Ground,
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Self::Terrain => tr!("progress-reading-the-terrain"),
            Self::Trees => tr!("progress-reading-the-trees"),
            Self::Points(_) => tr!("progress-reading-the-points"),
            Self::ScanGround => tr!("progress-finding-the-ground"),
            Self::Tops => tr!("progress-finding-the-tops"),
            Self::Stems => tr!("progress-finding-the-stems"),
            Self::Crowns => tr!("progress-measuring-the-crowns"),
            Self::Gaps => tr!("progress-filling-gaps"),
            Self::Ground => tr!("progress-setting-the-trees-on-the"),
        }
    }

    /// About what share of the work on a large stand comes before it.
    pub fn share_done(self) -> f32 {
        match self {
            Self::Terrain => 0.0,
            Self::Trees => 0.05,
            Self::Points(share) => 0.05 + 0.25 * share,
            Self::ScanGround => 0.3,
            Self::Tops => 0.45,
            Self::Stems => 0.55,
            Self::Crowns => 0.7,
            Self::Gaps => 0.8,
            Self::Ground => 0.9,
        }
    }
}
