//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{List, Message, declare_messages};
use std::path::PathBuf;

declare_messages! {
    FacadeMessage:

    // Growth
    TooFarAhead { first: u32, limit: u32 },
    OperationTooLate { year: u32, last_year: u32 },

    // Projects
    ProjectWithoutStand { path: PathBuf },
    ProjectFileMissing { path: PathBuf },
    StrictFaults { path: PathBuf },
    NoSuchFigure { key: String, keys: List },

    StrictQuestions { path: PathBuf },
    PlotsFoundSinceSaving,

    TooManyTreesForBrowser { count: usize, limit: usize },
    PageHoldsSurvey { files: List },
    PageHoldsProject,
    PageHoldsExercise,
    PageLacksApp,
    PageLacksPictures { cause: Message },

    NothingDrawn,
    PageHasTooManyTrees { count: usize, limit: usize },

    CannotFilm,

    // Tables of a cruise
    TableNeedsStrata,
    TableNeedsTwoVisits,
    TableNeedsYears,
    TableNeedsTractArea,
}
