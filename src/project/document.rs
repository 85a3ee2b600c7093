//! A project while it is open. Every edit comes through here, so undo, "unsaved" and saving cannot disagree.

use super::{
    Project, ReportChoices, correcting::Corrections, pruning, relink::Relinker, saving::OwnFile,
};
use crate::{
    base::{Store, files::sent_store, notes::Note, transfer::shared},
    project::compare::Slot,
    stand::{
        light,
        scenario::{Command, Dated, Moment, Projection, Scenario, StandState},
        scene::Scene,
        view::Camera,
    },
    survey::{Mark, Row, identity::TreeRef},
};
use serde::{Deserialize, Serialize};
use std::{path::Path, sync::Arc};

#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    pub(super) project: Project,
    /// Its files, and which of them have been read for it.
    #[serde(with = "sent_store")]
    store: Store,
    pub(super) file: Option<OwnFile>,
    /// What was wrong with that file, though it could be opened.
    pub(super) file_warning: Option<Note>,
    /// What would be left if the work were given up: the project as its file has it, or the bare survey.
    pub(super) saved: Project,
    /// The scenarios before each edit since the project was opened, the latest last.
    #[serde(skip)]
    past: Vec<Snapshot>,
    /// The same before each undo.
    #[serde(skip)]
    undone: Vec<Snapshot>,
    #[serde(skip)]
    pub(super) pruning: pruning::History,
    /// The scene is there once the stand has been read.
    #[serde(with = "shared")]
    pub(super) scene: Option<Arc<Scene>>,
    #[serde(with = "shared")]
    pub(super) projections: Vec<Arc<Projection>>,
    /// The position, among the project's scenarios, of the one that is shown and edited.
    pub(super) place: usize,
    pub(super) year: u32,
    /// That scenario played through to that year.
    pub(super) state: Option<StandState>,
    /// What was wrong with the file, and how sure it is that the commands are on their trees.
    notes: Vec<Note>,
}

/// The scenarios, and where the edit that leads to or from them was made. Their commands are shared.
#[derive(Clone)]
struct Snapshot {
    scenarios: Vec<Scenario>,
    corrections: Corrections,
    place: usize,
    year: u32,
}

impl Document {
    /// A new document has no file, and nothing in it is unsaved.
    pub fn new(project: Project, store: &Store) -> Self {
        Self {
            saved: project.clone(),
            project,
            store: store.without_inputs(),
            file: None,
            file_warning: None,
            past: Vec::new(),
            undone: Vec::new(),
            pruning: Default::default(),
            scene: None,
            projections: Vec::new(),
            place: 0,
            year: 0,
            state: None,
            notes: Vec::new(),
        }
    }

    /// Opens the project of a recovery copy, all of which counts as unsaved.
    pub fn recovered(project: Project, store: &Store) -> Self {
        Self {
            saved: Project::default(),
            ..Self::new(project, store)
        }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn state(&self) -> Option<&StandState> {
        self.state.as_ref()
    }

    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.scene.as_ref()
    }

    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    pub fn is_unsaved(&self) -> bool {
        !self.project.has_same_work(&self.saved)
    }

    /// Makes `scene` the project's stand, and finds every remembered tree in it. Undo and redo go on as before.
    pub fn set_scene(&mut self, scene: Arc<Scene>) {
        let mut relinker = Relinker::new(&scene);
        relinker.relink_project(&mut self.project);
        self.notes = self
            .file_warning
            .iter()
            .cloned()
            .chain(relinker.notes())
            .collect();

        relinker.relink_project(&mut self.saved);
        for snapshot in self.past.iter_mut().chain(&mut self.undone) {
            for scenario in &mut snapshot.scenarios {
                relinker.relink_commands(&mut scenario.commands);
            }
        }
        self.project.source = Some(scene.source.clone());
        self.scene = Some(scene.clone());
        self.projections.clear();
        self.replay();
    }

    /// Only standing trees take a mark.
    pub fn mark(&mut self, marks: impl IntoIterator<Item = (Row, Mark)>) {
        if let Some(command) = self
            .state
            .as_ref()
            .and_then(|state| Command::marking(state, marks))
        {
            self.give(command);
        }
    }

    pub fn fell_marked(&mut self) {
        let Some(state) = &self.state else { return };
        let trees: Vec<Arc<TreeRef>> = state
            .rows_to_fell()
            .into_iter()
            .map(|row| state.reference(row))
            .collect();
        if !trees.is_empty() {
            self.give(Command::fell(trees));
        }
    }

    /// With `continues`, it takes the place of this tree's reshaping just before, as the moves of one drag do.
    pub fn shape_crown(&mut self, row: Row, [b1, b2]: [f64; 2], continues: bool) {
        let Some(state) = &self.state else { return };
        let tree = state.reference(row);

        let is_same_drag = |last: &mut Arc<Dated>| {
            continues
                && matches!(&last.command, Command::ShapeCrown { tree: shaped, .. } if *shaped == tree)
        };
        if self.project.scenarios[self.place]
            .commands
            .pop_if(is_same_drag)
            .is_some()
        {
            self.past.pop();
        }
        self.give(Command::ShapeCrown {
            tree,
            b1: Some(b1),
            b2: Some(b2),
        });
    }

    /// Adds a command that was made for the stand as it is shown.
    pub fn give(&mut self, command: Command) {
        self.remember();
        let mut year = 0;
        if let Some(state) = self.state.as_mut().filter(|_| !command.is_setting()) {
            command.carry_out(state);
            year = state.year;
        }
        self.project.scenarios[self.place]
            .commands
            .push(Arc::new(Dated::new(year, command)));
    }

    /// Takes a snapshot for undo. Every edit begins with this.
    pub(super) fn remember(&mut self) {
        self.undone.clear();
        self.past.push(Snapshot {
            scenarios: self.project.scenarios.clone(),
            corrections: self.corrections(),
            place: self.place,
            year: self.state.as_ref().map_or(self.year, |state| state.year),
        });
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
            || !self.scenario().commands.is_empty()
            || !self.corrections().is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn forget_redo(&mut self) {
        self.undone.clear();
    }

    /// It goes to the scenario and the year of the edit, so that the user sees what is undone.
    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop().or_else(|| self.without_last_command()) {
            let later = self.restore(earlier);
            self.undone.push(later);
        }
    }

    /// A project's file has no snapshots, but its commands are in the order in which they were given.
    /// Corrections count as older than any of them.
    fn without_last_command(&self) -> Option<Snapshot> {
        let mut scenarios = self.project.scenarios.clone();
        let mut corrections = self.corrections();
        let year = match scenarios[self.place].commands.pop() {
            Some(last) => last.year,
            None => corrections.drop_last().map(|()| 0)?,
        };
        Some(Snapshot {
            scenarios,
            corrections,
            place: self.place,
            year,
        })
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.undone.pop() {
            let earlier = self.restore(later);
            self.past.push(earlier);
        }
    }

    /// Returns the way back.
    fn restore(&mut self, snapshot: Snapshot) -> Snapshot {
        let has_same_scenarios = snapshot.scenarios.len() == self.project.scenarios.len();
        let back = Snapshot {
            scenarios: std::mem::replace(&mut self.project.scenarios, snapshot.scenarios),
            corrections: self.corrections(),
            place: if has_same_scenarios {
                snapshot.place
            } else {
                self.place
            },
            year: snapshot.year,
        };
        self.set_corrections(snapshot.corrections);
        self.place = snapshot.place;
        self.go_to(snapshot.year);
        back
    }

    pub(super) fn replay(&mut self) {
        self.state = self.state_at(
            self.place,
            Moment {
                year: self.year,
                is_before_felling: false,
            },
        );
    }

    pub fn slots_mut(&mut self) -> &mut Vec<Slot> {
        &mut self.project.slots
    }

    /// Fills an empty compare view with trees that the user did not make, and so need not save.
    pub fn offer_slots(&mut self, slots: Vec<Slot>) {
        if !self.project.slots.is_empty() {
            return;
        }
        if self.saved.slots.is_empty() {
            self.saved.slots.clone_from(&slots);
        }
        self.project.slots = slots;
    }

    /// Drops a survey that could not be opened and has no work on it, so that the project does not depend on it.
    pub fn forget_unread_source(&mut self) {
        if self.state.is_none() && self.file.is_none() && !self.can_undo() {
            self.project.source = None;
            self.saved.source = None;
        }
    }

    pub fn set_style(&mut self, style: String) {
        self.project.style = Some(style);
    }

    pub fn set_report(&mut self, text: ReportChoices) {
        self.project.report = text;
    }

    pub fn set_light(&mut self, settings: light::Settings) {
        self.project.light = settings;
    }

    /// Returns the document without the user's camera and compare view.
    pub fn for_pictures(&self) -> Self {
        let mut plain = self.clone();
        plain.set_camera(None);
        plain.slots_mut().clear();
        plain
    }

    pub fn set_camera(&mut self, camera: Option<Camera>) {
        self.project.camera = camera;
    }
}
