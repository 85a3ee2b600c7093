//! Opening, thinning, growing and writing, each written once. The command line, the window and the public API call these.
//!
//! An open project is a [`Document`](crate::project::Document), whose own methods make the quick edits. Whatever may
//! take long is a [`Job`].

mod comparing;
mod cruising;
mod filming;
mod growing;
pub mod launch;
mod lighting;
mod messages;
mod opening;
pub mod public;
#[cfg_attr(
    not(target_arch = "wasm32"),
    allow(dead_code, reason = "only a browser has workers")
)]
pub mod remote;
mod sharing;
mod thinning;
mod training;
mod writing;

#[cfg(test)]
mod tests;

pub use comparing::{BuildExhibit, LightPlant, PaintThumbnail};
pub use cruising::{CRUISE_EXTENSIONS, CompileCruise, Compiled, CruiseReport, cruise_table};
pub use filming::{Motion, SaveVideo, ShootVideo, VIDEO_EXTENSIONS, Video};
pub use growing::{FindPlans, GrowScenario, GrowTo, Manage, Management};
pub use lighting::{LightCrowns, LightFloor, LightInputs};
pub use messages::FacadeMessage;
pub use opening::{Open, Opened, document_for, first_missing_file, refuse_doubts};
pub use sharing::{OVERVIEW_SIZE, Photograph, Share, shared_viewpoints, what_is_shared};
pub use thinning::{MarkByRule, thin};
pub use training::{JudgeAnswer, JudgeClass};
pub use writing::{Export, ExportLight, ExportPlant, Save, WriteReport, check_export_extension};

use crate::{
    base::{notes::Note, progress::Progress},
    project::Document,
    stand::scenario::StandState,
};

/// Slow work that is described by its data. It borrows nothing, so a front end can run it on any thread.
pub trait Job: Send + 'static {
    type Output: Send + 'static;
    /// A quick job is started often, as under a dragged slider, and takes about as long as a tree's mesh does.
    const IS_QUICK: bool = false;

    /// A job that is cancelled through `progress` leaves every file as it was.
    fn run(self, progress: Progress) -> Self::Output;
}

/// The stand of a document that [`Open`] has given.
pub fn state_of(document: &Document) -> &StandState {
    document.state().expect("the stand has been read")
}

/// What a reader must know of how the project and its survey were read.
pub fn survey_notes(document: &Document) -> Vec<Note> {
    [document.notes(), &state_of(document).scene.notes.all()].concat()
}

/// The notes on how the stand was grown to its year.
pub fn growth_notes(document: &Document) -> Vec<Note> {
    let state = state_of(document);
    let projection = state.projection.as_ref();
    projection
        .map(|projection| projection.notes(state.year))
        .unwrap_or_default()
}
