//! A stand in one year, after some commands: the survey or its projection, and the few trees that differ from that.

use super::{Deed, Projection, command::Interpreter};
use crate::{
    base::{limits, transfer::shared},
    forest::{
        figures::CountedTree,
        growth::{Change, Planting},
        stats::{self, Summary},
        tally::Tally,
        thinning::Cut,
        value::Market,
    },
    stand::scene::Scene,
    survey::{
        Mark, Row, Stand, Status, Tree, ages,
        identity::{Recruit, TreeId, TreeRef},
    },
};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

/// It is cheap to clone, so background work takes a copy.
#[derive(Clone, Serialize, Deserialize)]
pub struct StandState {
    /// With a projection, its rows run on to recruits that are still to come. See [`Self::tree_count`].
    #[serde(with = "shared")]
    pub scene: Arc<Scene>,
    /// The year is counted from the survey.
    pub year: u32,
    /// Every year after the survey's has a projection.
    #[serde(with = "shared")]
    pub projection: Option<Arc<Projection>>,
    #[serde(with = "shared")]
    pub market: Arc<Market>,
    /// The trees that commands have changed.
    edits: Arc<BTreeMap<Row, TreeState>>,
}

/// All of a tree that a command can change.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TreeState {
    pub status: Status,
    pub mark: Mark,
    pub b1: f64,
    pub b2: f64,
}

impl TreeState {
    fn apply_to(self, tree: &mut Tree) {
        tree.status = self.status;
        tree.mark = self.mark;
        tree.b1 = self.b1;
        tree.b2 = self.b2;
    }
}

impl StandState {
    pub fn surveyed(scene: Arc<Scene>) -> Self {
        Self {
            scene,
            year: 0,
            projection: None,
            market: Arc::default(),
            edits: Arc::default(),
        }
    }

    pub fn projected(projection: Arc<Projection>, year: u32) -> Self {
        Self {
            scene: projection.scene.clone(),
            year: year.min(projection.years()),
            market: projection.market.clone(),
            projection: Some(projection),
            edits: Arc::default(),
        }
    }

    pub fn valued_on(self, market: &Arc<Market>) -> Self {
        Self {
            market: market.clone(),
            ..self
        }
    }

    /// The same year, before any command.
    pub fn unedited(&self) -> Self {
        Self {
            edits: Arc::default(),
            ..self.clone()
        }
    }

    pub fn surveyed_scene(&self) -> &Arc<Scene> {
        self.projection
            .as_ref()
            .map_or(&self.scene, |projection| &projection.surveyed)
    }

    fn changes(&self, year: u32) -> Option<&[Change]> {
        self.projection.as_ref()?.frame(year)
    }

    /// The rows of the survey, and of the recruits that have come up so far.
    pub fn tree_count(&self) -> usize {
        self.changes(self.year)
            .map_or(self.scene.stand.trees.len(), <[Change]>::len)
    }

    fn change(&self, row: Row) -> Option<&Change> {
        self.changes(self.year)?.get(row.index())
    }

    pub fn of_row(&self, row: Row) -> TreeState {
        let first = &self.scene.stand.trees[row];
        self.edits.get(&row).copied().unwrap_or_else(|| TreeState {
            status: self
                .change(row)
                .map_or(first.status, |change| change.status),
            mark: self.change(row).map_or(first.mark, |change| change.mark),
            b1: first.b1,
            b2: first.b2,
        })
    }

    pub fn tree(&self, row: Row) -> Tree {
        self.tree_after(row, 0.0)
    }

    /// The tree once that share of the year has passed.
    pub fn tree_after(&self, row: Row, share: f32) -> Tree {
        let mut tree = self.scene.stand.trees[row].clone();
        let state = self.of_row(row);
        if let Some(now) = self.change(row) {
            let next = self
                .changes(self.year + 1)
                .filter(|_| state.status == Status::Live);
            next.map_or(*now, |next| now.toward(next[row.index()], share))
                .apply_to(&mut tree);
        }
        state.apply_to(&mut tree);
        tree
    }

    /// What felling the tree would bring. A dead one brings nothing.
    pub fn net_value(&self, row: Row) -> f64 {
        let tree = self.tree(row);
        let counted = CountedTree::single(&tree, &self.scene.catalogue, &self.market);
        if tree.is_live() {
            self.market.net_value(&counted)
        } else {
            0.0
        }
    }

    /// Whether there is anything of the tree to see: it has come up, and has not yet rotted away.
    pub fn is_visible(&self, row: Row) -> bool {
        row.index() < self.tree_count() && !self.change(row).is_some_and(Change::has_rotted)
    }

    /// Returns the years since a tree died or was felled, if that is known and it is not yet a log.
    pub fn years_without_crown(&self, row: Row) -> Option<u8> {
        let surveyed = &self.scene.stand.trees[row];
        // A stump that still has its mark was felled just before its tree list was saved.
        if surveyed.status == Status::Stump && surveyed.mark == Mark::Fell {
            return u8::try_from(self.year).ok();
        }
        let has_lost_crown = matches!(self.of_row(row).status, Status::Dead | Status::Stump);
        let years = match self.change(row) {
            Some(change) if change.status != Status::Live => change.years_in_status,
            _ => 0,
        };
        (has_lost_crown && surveyed.is_live()).then_some(years)
    }

    /// Whether the row is a recruit that comes up by next year.
    pub fn is_coming_up(&self, row: Row) -> bool {
        let next_count = self.changes(self.year + 1).map_or(0, <[Change]>::len);
        (self.tree_count()..next_count).contains(&row.index())
    }

    /// The whole stand as it now is. Unless nothing has happened to it, this copies every tree.
    pub fn stand(&self) -> Arc<Stand> {
        if self.year > 0 {
            let trees = Row::all(self.tree_count())
                .map(|row| self.tree(row))
                .collect();
            let mut stand = self.scene.stand.with_trees(trees);
            ages::advance(&mut stand, self.year);
            return Arc::new(stand);
        }

        let mut stand = self.surveyed_scene().stand.clone();
        for (&row, state) in self.edits.iter() {
            state.apply_to(&mut Arc::make_mut(&mut stand).trees[row]);
        }
        stand
    }

    /// Marks the trees that an operation chose, and fells them unless it `is_before_felling`.
    pub(super) fn repeat(&mut self, deed: &Deed, is_before_felling: bool) {
        for &row in &deed.kept {
            self.edit_row(row, |state| state.mark = Mark::Keep);
        }
        for &row in &deed.felled {
            self.edit_row(row, |state| {
                state.mark = Mark::Fell;
                if !is_before_felling {
                    state.status = Status::Stump;
                }
            });
        }
    }

    pub(super) fn mark_to_fell(&mut self, trees: Vec<&Arc<TreeRef>>) {
        trees
            .into_iter()
            .for_each(|tree| self.mark(tree, Mark::Fell));
    }

    /// The standing trees that are marked to keep.
    pub fn crop_trees(&self) -> Vec<Row> {
        self.rows_marked(Mark::Keep)
    }

    /// The rows that some command has touched.
    pub fn edited_rows(&self) -> impl Iterator<Item = Row> {
        self.edits.keys().copied()
    }

    /// Whether the trees that no command has touched are the same in both.
    pub fn has_same_growth(&self, other: &Self) -> bool {
        let projection = |state: &Self| state.projection.as_ref().map(Arc::as_ptr);
        Arc::ptr_eq(&self.scene, &other.scene)
            && self.year == other.year
            && projection(self) == projection(other)
    }

    /// The standing trees that are marked to fell.
    pub fn rows_to_fell(&self) -> Vec<Row> {
        self.rows_marked(Mark::Fell)
    }

    fn rows_marked(&self, mark: Mark) -> Vec<Row> {
        let is_marked = |state: TreeState| state.mark == mark && state.status.is_standing();
        Row::all(self.tree_count())
            .filter(|&row| is_marked(self.of_row(row)))
            .collect()
    }

    pub fn summary(&self, edge_buffer_m: f64) -> Summary {
        stats::summarise(
            &self.stand(),
            &self.scene.catalogue,
            &self.market,
            edge_buffer_m,
        )
    }

    /// What felling the marked trees would take from the stand as it now is.
    pub fn tally(&self) -> Tally {
        Tally::of(&self.stand(), &self.scene.catalogue, &self.market)
    }

    pub fn reference(&self, row: Row) -> Arc<TreeRef> {
        let surveyed = self.surveyed_scene();
        if row.index() < surveyed.stand.trees.len() {
            surveyed.reference(row)
        } else {
            Arc::new(TreeRef::Recruit(Recruit::of(&self.scene.stand.trees[row])))
        }
    }

    pub fn row_of(&self, tree: &TreeRef) -> Option<Row> {
        let TreeRef::Recruit(recruit) = tree else {
            return self.surveyed_scene().register().row_of(tree);
        };
        let mut rows = self.scene.register().labelled(&recruit.label);
        rows.find(|&row| {
            row.index() < self.tree_count() && recruit.is(&self.scene.stand.trees[row])
        })
    }

    pub fn row_of_id(&self, id: TreeId) -> Option<Row> {
        self.scene
            .register()
            .row(id)
            .filter(|row| row.index() < self.tree_count())
    }

    /// A tree that is not in this stand is passed over.
    fn edit(&mut self, tree: &TreeRef, change: impl FnOnce(&mut TreeState)) {
        if let Some(row) = self.row_of(tree) {
            self.edit_row(row, change);
        }
    }

    fn edit_row(&mut self, row: Row, change: impl FnOnce(&mut TreeState)) {
        let mut state = self.of_row(row);
        change(&mut state);
        Arc::make_mut(&mut self.edits).insert(row, state);
    }
}

/// Only a projection knows what an operation does, so [`StandState::repeat`] does that instead.
impl Interpreter for StandState {
    fn mark(&mut self, tree: &TreeRef, mark: Mark) {
        self.edit(tree, |state| {
            if state.status.is_standing() {
                state.mark = mark;
            }
        });
    }

    fn fell(&mut self, tree: &TreeRef) {
        self.edit(tree, |state| {
            if state.status.is_standing() {
                state.status = Status::Stump;
                state.mark = Mark::Fell;
            }
        });
    }

    fn spare(&mut self, _: &TreeRef) {}

    fn cut(&mut self, _: &dyn Cut) {}

    fn clear_fell(&mut self) {}

    fn plant(&mut self, _: &Planting) {}

    fn set_status(&mut self, tree: &TreeRef, status: Status) {
        self.edit(tree, |state| state.status = status);
    }

    fn shape_crown(&mut self, tree: &TreeRef, b1: Option<f64>, b2: Option<f64>) {
        let is_usable = |exponent: &f64| limits::CROWN_EXPONENT.contains(exponent);
        self.edit(tree, |state| {
            state.b1 = b1.filter(is_usable).unwrap_or(state.b1);
            state.b2 = b2.filter(is_usable).unwrap_or(state.b2);
        });
    }
}

impl PartialEq for StandState {
    fn eq(&self, other: &Self) -> bool {
        let has_same_edits = Arc::ptr_eq(&self.edits, &other.edits) || self.edits == other.edits;
        self.has_same_growth(other) && has_same_edits && self.market == other.market
    }
}
