//! What can be read off a simulation in its present year.

use super::Simulation;
use crate::{
    forest::{
        figures::{CountedTree, StandFigure, stand::STANDING_VALUE},
        growth::{Change, Development, Yield},
    },
    survey::{Row, Stand},
};

impl Simulation<'_> {
    pub(super) fn live_rows(&self) -> impl Iterator<Item = Row> {
        Row::all(self.tree_count()).filter(|row| self.model.records[row.index()].stems() > 0.0)
    }

    fn live_trees(&self) -> Vec<CountedTree<'_>> {
        self.live_rows().map(|row| self.counted(row)).collect()
    }

    /// One figure of the live trees, which is much quicker than a whole yield. It is 0 where there are none.
    pub fn figure_now(&self, figure: &StandFigure) -> f64 {
        figure.sum.over(&self.live_trees()).unwrap_or(0.0)
    }

    pub fn net_present_value(&self) -> f64 {
        self.ledger.net_present_value(
            self.year,
            self.figure_now(&STANDING_VALUE),
            self.setup.market,
        )
    }

    /// The stand with its trees as they now are. Their crowns have grown only if the simulation has crowns.
    pub fn stand_now(&self) -> Stand {
        let grown = |(row, change): (Row, Change)| {
            let mut tree = self.first_state(row).clone();
            change.apply_to(&mut tree);
            tree
        };
        let trees = Row::all(self.tree_count()).zip(self.changes()).map(grown);
        self.setup.stand.with_trees(trees.collect())
    }

    /// The increments are known only if the yields of the earlier years were asked for too.
    pub fn yield_now(&mut self) -> Yield {
        let height_m = |row: &Row| self.model.records[row.index()].height_m;
        let tallest = self
            .live_rows()
            .max_by(|a, b| height_m(a).total_cmp(&height_m(b)));
        let birth_year = tallest.and_then(|row| self.lives[row.index()].birth_year);

        let now = Yield::of(
            &self.live_trees(),
            &self.losses,
            |production_m3, standing_value| {
                self.development(production_m3, standing_value, birth_year)
            },
        );
        self.productions_m3.insert(self.year, now.production_m3);
        now
    }

    /// The stand's age is that of its tallest tree, which has that `birth_year`.
    fn development(
        &self,
        production_m3: f64,
        standing_value: f64,
        birth_year: Option<f64>,
    ) -> Development {
        let gained_since = |year: u32| Some(production_m3 - self.productions_m3.get(&year)?);
        let age = birth_year.map(|birth_year| f64::from(self.year) - birth_year);
        // Nothing tells what was felled before the survey, so a surveyed stand counts only what it then had.
        let in_its_life = birth_year.and_then(|year| match year < 0.0 {
            true => Some(production_m3),
            false => gained_since(year as u32),
        });
        Development {
            age,
            income: self.ledger.income(),
            net_present_value: self.ledger.net_present_value(
                self.year,
                standing_value,
                self.setup.market,
            ),
            land_value: self
                .ledger
                .land_value(self.year, standing_value, self.setup.market),
            increment_m3: self.year.checked_sub(1).and_then(gained_since),
            mean_increment_m3: in_its_life
                .zip(age)
                .map(|(volume_m3, age)| volume_m3 / age.max(1.0)),
        }
    }

    /// Returns how each tree has changed so far, indexed by row.
    pub fn changes(&self) -> Vec<Change> {
        let change = |row: Row| {
            let first = self.first_state(row);
            let record = &self.model.records[row.index()];
            let life = &self.lives[row.index()];
            let crown = self.crowns.as_ref().map(|crowns| &crowns.each[row.index()]);
            Change {
                dbh_cm: (record.dbh_cm - first.dbh_cm) as f32,
                height_m: (record.height_m - first.height_m) as f32,
                crown_base_m: crown.map_or(0.0, |crown| crown.base_m - first.crown_base_m) as f32,
                widening: crown.map_or(1.0, |crown| crown.widening) as f32,
                share: life.last_share as f32,
                status: life.status,
                mark: life.mark,
                years_in_status: life.years_in_status,
            }
        };
        Row::all(self.tree_count()).map(change).collect()
    }
}
