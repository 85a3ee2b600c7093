//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{List, Message, Rounded, declare_messages};
use std::path::PathBuf;

declare_messages! {
    FacadeMessage:

    // Species, estimates and the plot
    ThinningMissedShare { percent: Rounded },

    // Growth
    TooFarAhead { first: u32, limit: u32 },
    OperationTooLate { year: u32, last_year: u32 },
    InYear { year: u32, message: Message },

    // Projects
    ProjectWithoutStand { path: PathBuf },
    ProjectFileMissing { path: PathBuf },
    StrictFaults { path: PathBuf },
    NoSuchFigure { key: String, keys: List },
}
