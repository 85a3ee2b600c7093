//! Finds a project's remembered trees in a fresh reading of its survey, and says how sure that was.

use super::Project;
use crate::{
    base::{List, Message, notes::Note},
    project::{ProjectMessage, compare::Subject},
    stand::{scenario::Dated, scene::Scene},
    survey::{
        Row,
        corrections::{Action, Correction},
        identity::{Found, TreeRef},
    },
};
use std::{collections::HashMap, sync::Arc};

/// A warning names this many trees, which is enough to show a pattern and few enough to read.
const MAX_NAMED_TREES: usize = 30;

pub struct Relinker<'a> {
    scene: &'a Scene,
    /// The latest new reference for each row, so that a tree's commands can share one.
    by_row: HashMap<Row, Arc<TreeRef>>,
    /// The trees that were not found surely, or not at all.
    doubts: Vec<(Arc<TreeRef>, Option<Found>)>,
    /// Scenarios and undo share commands, so each is relinked once. The old one is held, to keep its address its own.
    relinked: HashMap<*const Dated, [Arc<Dated>; 2]>,
}

impl<'a> Relinker<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        Self {
            scene,
            by_row: HashMap::new(),
            doubts: Vec::new(),
            relinked: HashMap::new(),
        }
    }

    pub fn relink_project(&mut self, project: &mut Project) {
        for scenario in &mut project.scenarios {
            self.relink_commands(&mut scenario.commands);
        }
        for slot in &mut project.slots {
            if let Subject::Tree(tree) = &mut slot.subject {
                *tree = self.relink(tree);
            }
        }
    }

    pub fn relink_commands(&mut self, commands: &mut [Arc<Dated>]) {
        for dated in commands {
            let address = Arc::as_ptr(dated);
            if !self.relinked.contains_key(&address) {
                let renewed = Arc::new(dated.map_trees(|tree| self.relink(tree)));
                self.relinked.insert(address, [dated.clone(), renewed]);
            }
            *dated = self.relinked[&address][1].clone();
        }
    }

    /// A tree that is not found stays as it was remembered, in case it comes back.
    fn relink(&mut self, tree: &Arc<TreeRef>) -> Arc<TreeRef> {
        if tree.is_recruit() {
            return tree.clone();
        }
        let Some((row, found)) = self.scene.register().find(tree) else {
            if !self.is_known_to_be_absent(tree) {
                self.doubts.push((tree.clone(), None));
            }
            return tree.clone();
        };

        if found != Found::Surely {
            self.doubts.push((tree.clone(), Some(found)));
        }

        let renewed = self
            .by_row
            .entry(row)
            .or_insert_with(|| self.scene.reference(row));
        let mut own = TreeRef::clone(renewed);
        own.keep_lookalike_of(tree);
        if own != **renewed {
            *renewed = Arc::new(own);
        }
        renewed.clone()
    }

    /// Marks wait in another plot while it is closed, and on a removed tree until that is undone.
    fn is_known_to_be_absent(&self, tree: &TreeRef) -> bool {
        let removes_it =
            |own: &Correction| own.action == Action::Remove && Some(own.cells) == tree.cells();
        self.scene.register().is_in_other_plot(tree)
            || self.scene.source.corrections.iter().any(removes_it)
    }

    pub fn notes(&self) -> Vec<Note> {
        let warning = |doubt: Option<Found>, message: fn(List) -> Message| {
            let trees = self.names_with(doubt);
            (!trees.is_empty()).then(|| Note {
                is_warning: true,
                message: message(trees),
            })
        };
        let warnings = [
            warning(None, |trees| ProjectMessage::TreesNotFound { trees }.into()),
            warning(Some(Found::ByRowAlone), |trees| {
                ProjectMessage::TreesFoundByRow { trees }.into()
            }),
            warning(Some(Found::Relabelled), |trees| {
                ProjectMessage::TreesRelabelled { trees }.into()
            }),
            warning(Some(Found::Remeasured), |trees| {
                ProjectMessage::TreesRemeasured { trees }.into()
            }),
        ];
        warnings.into_iter().flatten().collect()
    }

    /// Each tree once, though several commands may name it.
    fn names_with(&self, doubt: Option<Found>) -> List {
        let mut seen = std::collections::HashSet::new();
        let trees = self
            .doubts
            .iter()
            .filter(|(tree, own)| *own == doubt && seen.insert(tree.key()));
        List::new(trees.map(|(tree, _)| tree.name()), MAX_NAMED_TREES)
    }
}
