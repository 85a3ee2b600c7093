//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{Message, declare_messages};
use std::path::PathBuf;

declare_messages! {
    AppMessage:

    // Light
    NoLightMap,

    // The window and pictures
    NoStandToAddTo,
    NothingAddedToExercise,
    SeveralSurveysDropped { count: usize },
    CompareViewFull { limit: usize },
    ScreenshotUnreadable { reason: String },
    WindowTooSmall,
    NoGraphicsDriver,
    CannotOpenWindow { reason: Message },
    WindowDriverFailed { log: PathBuf },
    WindowCrashed { log: PathBuf },
    NoGraphicsDevice { reason: String },
    InvalidSettings { kept: PathBuf, reason: String },
    PictureDriverFailed { reason: String },
    ShadersNotCompiled,
    PictureUnreadable { reason: String },
    PictureNotDelivered,
    TooManyTreesToDraw { count: usize, limit: usize },
    NoDisplaySet,
    DisplaySilent,
    WritingCrashed { log: PathBuf },

    WorkerFailed { reason: String },
    FileTooLargeForBrowser { path: PathBuf, limit_mb: u32 },
    BrowserCannotRead { path: PathBuf },
    BrowserKeepsNothing { reason: String },

    NoFfmpeg { folder: PathBuf, rate: f64, path: PathBuf },
    VideoFailed { reason: String },

    TryingOtherBackend { reason: String },

    DrawingRefused { reason: String },
}
