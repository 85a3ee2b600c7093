//! Corrections to an open project's survey or scan. They are in every scenario, and take effect when it is next read.

use super::Document;
use crate::{
    scans::detection,
    stand::scene::{Scene, Source},
    survey::{Estimated, Row, Stand, corrections::Correction},
};
use std::sync::Arc;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Corrections {
    of_scan: Vec<detection::Correction>,
    of_trees: Vec<Correction>,
}

impl Corrections {
    fn of(source: &Source) -> Self {
        Self {
            of_scan: source.scan.corrections.clone(),
            of_trees: source.corrections.clone(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.of_scan.is_empty() && self.of_trees.is_empty()
    }

    /// Gives `None` if there is none. A stand is a scan or a survey, so only one of the lists has any.
    pub fn drop_last(&mut self) -> Option<()> {
        self.of_scan
            .pop()
            .map(drop)
            .or_else(|| self.of_trees.pop().map(drop))
    }
}

impl Document {
    pub fn correct_scan(&mut self, correction: detection::Correction) {
        self.edit_source(|source| source.scan.corrections.push(correction));
    }

    /// They are one step of undo.
    pub fn correct_trees(&mut self, corrections: Vec<Correction>) {
        // A second click, before the first shows, would remove a second tree that is just like the first.
        if self.has_unread_corrections() && self.tree_corrections().ends_with(&corrections) {
            return;
        }
        self.edit_source(|source| source.corrections.extend(corrections));
    }

    /// Takes back the correction in that place of [`Self::tree_corrections`], and keeps the later ones.
    pub fn withdraw_correction(&mut self, place: usize) {
        let Some(withdrawn) = self.tree_corrections().get(place).cloned() else {
            return;
        };
        self.edit_source(|source| {
            source.corrections.remove(place);
            source
                .corrections
                .retain(|other| !other.rests_on(&withdrawn));
        });
    }

    /// The survey's stand, if it can be corrected now, and in that row if one is given. A scan has corrections of its
    /// own, and neither a grown tree nor a copy was measured.
    pub fn stand_to_correct(&self, row: Option<Row>) -> Option<&Stand> {
        let scene = self
            .scene
            .as_ref()
            .filter(|scene| scene.seen.is_none() && self.year == 0)?;
        let is_surveyed = |row: Row| {
            scene
                .stand
                .trees
                .get(row.index())
                .is_some_and(|tree| !tree.estimated.has(Estimated::COPY))
        };
        row.is_none_or(is_surveyed).then_some(&*scene.stand)
    }

    pub fn tree_corrections(&self) -> &[Correction] {
        self.project
            .source
            .as_ref()
            .map_or(&[], |source| &source.corrections)
    }

    fn edit_source(&mut self, edit: impl FnOnce(&mut Source)) {
        self.remember();
        if let Some(source) = &mut self.project.source {
            edit(source);
        }
    }

    pub(super) fn corrections(&self) -> Corrections {
        self.project
            .source
            .as_ref()
            .map(Corrections::of)
            .unwrap_or_default()
    }

    pub(super) fn set_corrections(&mut self, corrections: Corrections) {
        if let Some(source) = &mut self.project.source {
            source.scan.corrections = corrections.of_scan;
            source.corrections = corrections.of_trees;
        }
    }

    pub fn has_unread_corrections(&self) -> bool {
        let mut sources = self.scene.iter().zip(&self.project.source);
        sources.any(|(scene, own)| {
            scene.source.scan.corrections != own.scan.corrections
                || scene.source.corrections != own.corrections
        })
    }

    /// Drops the corrections whose reading was cancelled, so that the project holds what is shown.
    pub fn forget_unread_corrections(&mut self) {
        if let Some(scene) = &self.scene {
            self.set_corrections(Corrections::of(&scene.source));
        }
    }

    /// Works like [`Self::set_scene`], but keeps the corrections to trees that were made while the scene was read.
    pub fn set_reread_scene(&mut self, scene: Arc<Scene>) {
        let latest = self.tree_corrections().to_vec();
        self.set_scene(scene);
        if let Some(source) = &mut self.project.source {
            source.corrections = latest;
        }
    }
}
