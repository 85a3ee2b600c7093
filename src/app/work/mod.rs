//! The user's work: editing the open project, and opening, saving and leaving it. None of it needs a window.

pub mod dialogs;
pub mod editing;
mod exporting;
pub mod files;
pub mod loading;
pub mod overview;
pub mod photographing;
mod purposes;
mod recovering;
mod saving;
pub mod screenshot;
pub mod slots;
mod watching;

pub use dialogs::{Answer, Dialog, Dialogs, News};
pub use editing::{Edit, RuleMarking};
pub use exporting::{Exports, Renderer};
pub use files::{Choosing, FileAction, FileRequest, Hovering, TitlePage};
pub use loading::{Loading, ReadyToType, Request};
pub use overview::{Cruising, Overview};
pub use purposes::Purpose;
pub use saving::{Saving, ask_to_close, ask_to_open};
pub use slots::SlotEdit;

use super::{Step, actions, exercise::Play};
use crate::{base::StoredFile, facade::launch::Launch, project::Document};
use bevy::prelude::*;

/// There is always one, though it may have no stand.
#[derive(Resource, Deref, DerefMut)]
pub struct OpenDocument(pub Document);

pub fn plugin(app: &mut App) {
    app.init_resource::<Dialogs>()
        .init_resource::<Exports>()
        .init_resource::<loading::OpenScan>();

    let follow_up = (
        editing::finish_rule,
        loading::follow_corrections.run_if(not(resource_exists::<Loading>)),
        loading::advance.run_if(resource_exists::<Loading>),
        overview::compile.run_if(resource_exists::<Overview>),
        watching::offer_to_reload
            .run_if(resource_exists::<watching::WatchedSurvey>)
            .run_if(not(resource_exists::<Loading>)),
        exporting::report_finished,
        saving::follow.run_if(resource_exists::<Saving>),
        recovering::offer.run_if(not(resource_exists::<Loading>)),
        recovering::keep_copy,
    );
    app.add_systems(
        Update,
        follow_up
            .chain()
            .after(actions::perform_all)
            .in_set(Step::Act),
    );
}

/// Starts a window's work: opens what the command line names, and looks for work that a crash left.
pub fn begin(world: &mut World, launch: Launch, recovery_folder: StoredFile) {
    world.insert_resource(recovering::RecoveryCopy::new(recovery_folder));
    if launch.appearance.start_page {
        world.insert_resource(TitlePage::Home);
    }
    if let Some(source) = launch.source {
        let request = Request {
            viewpoint: launch.viewpoint,
            is_first: true,
            ..Request::reread(source)
        };
        world.insert_resource(Loading::new(request));
    }
    if let Some(exercise) = launch.exercise {
        world.write_message(actions::Action::from(Play::Start(exercise)));
    }
    if !launch.dropped.is_empty() {
        world.write_message(actions::Action::from(FileAction::Dropped(launch.dropped)));
    }
}
