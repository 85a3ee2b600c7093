//! A project while it is open. Every edit comes through here, so undo, "unsaved" and saving cannot disagree.

use super::{Project, relink::Relinker};
use crate::{
    base::{Result, notes::Note},
    compare::Slot,
    scenario::{Command, Dated, Moment, StandState},
    scene::Scene,
    survey::{Mark, identity::TreeRef},
    view::Camera,
};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

#[derive(Clone)]
pub struct Document {
    project: Project,
    /// The project's file, if it has one.
    path: Option<PathBuf>,
    /// What would be left if the work were given up: the project as its file has it, or the bare survey.
    saved: Project,
    /// The commands that were undone, the latest last.
    undone: Vec<Arc<Dated>>,
    /// The scenario played through, once the stand has been read.
    state: Option<StandState>,
    /// How sure it is that the commands are on their trees.
    notes: Vec<Note>,
}

impl Default for Document {
    fn default() -> Self {
        Self::new(Project::default())
    }
}

impl Document {
    /// With no file and nothing unsaved.
    pub fn new(project: Project) -> Self {
        Self {
            saved: project.clone(),
            project,
            path: None,
            undone: Vec::new(),
            state: None,
            notes: Vec::new(),
        }
    }

    pub fn load(path: &Path) -> Result<Self> {
        Ok(Self {
            path: Some(path.into()),
            ..Self::new(Project::load(path)?)
        })
    }

    /// From a recovery copy, so all of it is unsaved.
    pub fn recovered(project: Project) -> Self {
        Self {
            saved: Project::default(),
            ..Self::new(project)
        }
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub fn state(&self) -> Option<&StandState> {
        self.state.as_ref()
    }

    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.state.as_ref().map(|state| &state.scene)
    }

    pub fn state_at(&self, moment: Moment) -> Option<StandState> {
        let now = self.state.as_ref()?;
        Some(if moment == Moment::AFTER_FELLING {
            now.clone()
        } else {
            self.project.scenario().state_at(&now.scene, moment)
        })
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
        self.notes = relinker.notes();

        relinker.relink_project(&mut self.saved);
        relinker.relink_commands(&mut self.undone);
        self.project.source = Some(scene.source.clone());
        self.replay(&scene);
    }

    /// Only standing trees take a mark.
    pub fn mark(&mut self, marks: impl IntoIterator<Item = (usize, Mark)>) {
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
            .map(|row| state.scene.reference(row))
            .collect();
        if !trees.is_empty() {
            self.give(Command::Fell { trees });
        }
    }

    /// With `continues`, it takes the place of this tree's reshaping just before, as the moves of one drag do.
    pub fn shape_crown(&mut self, row: usize, [b1, b2]: [f64; 2], continues: bool) {
        let Some(state) = &self.state else { return };
        let tree = state.scene.reference(row);

        let is_same_drag = |last: &mut Arc<Dated>| {
            continues
                && matches!(&last.command, Command::ShapeCrown { tree: shaped, .. } if *shaped == tree)
        };
        self.project.scenario_mut().commands.pop_if(is_same_drag);
        self.give(Command::ShapeCrown {
            tree,
            b1: Some(b1),
            b2: Some(b2),
        });
    }

    /// Adds a command that was made for the open stand.
    pub fn give(&mut self, command: Command) {
        self.undone.clear();
        self.push(Arc::new(Dated { year: 0, command }));
    }

    pub fn can_undo(&self) -> bool {
        !self.project.scenario().commands.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.undone
            .extend(self.project.scenario_mut().commands.pop());
        if let Some(scene) = self.scene().cloned() {
            self.replay(&scene);
        }
    }

    pub fn redo(&mut self) {
        if let Some(dated) = self.undone.pop() {
            self.push(dated);
        }
    }

    fn push(&mut self, dated: Arc<Dated>) {
        if let Some(state) = self.state.as_mut().filter(|_| dated.year == 0) {
            state.apply(&dated.command);
        }
        self.project.scenario_mut().commands.push(dated);
    }

    fn replay(&mut self, scene: &Arc<Scene>) {
        self.state = Some(
            self.project
                .scenario()
                .state_at(scene, Moment::AFTER_FELLING),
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

    /// For a survey that could not be opened and has no work on it, so that the project does not depend on it.
    pub fn forget_unread_source(&mut self) {
        if self.state.is_none() && self.path.is_none() && !self.can_undo() {
            self.project.source = None;
            self.saved.source = None;
        }
    }

    pub fn set_style(&mut self, style: String) {
        self.project.style = Some(style);
    }

    pub fn set_camera(&mut self, camera: Camera) {
        self.project.camera = Some(camera);
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        self.project.save(path)?;
        self.saved = self.project.clone();
        self.path = Some(path.into());
        Ok(())
    }
}
