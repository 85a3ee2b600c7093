//! The user's corrections to a survey's trees. They are laid over the trees as read, and the file never changes.

mod applying;
mod property;
pub mod typing;

#[cfg(test)]
mod tests;

pub(super) use applying::Corrector;
pub use property::Property;
use property::{Value, Values};

use super::{Part, Row, Stand, SurveyMessage, identity::Digest, parts::plain_name};
use crate::base::{List, Message, Result};
use glam::DVec2;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Change,
    Add,
    Remove,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    #[serde(rename = "do")]
    pub action: Action,
    pub plot: Option<String>,
    pub visit: Option<String>,
    /// This is the tree's id, or else the number of its row.
    pub label: String,
    /// This is the digest of the tree's row. An added tree has one of its own.
    pub cells: Digest,
    /// This many rows above the tree's own have exactly the same cells.
    #[serde(default)]
    repeat: usize,
    /// The tree gets these values.
    #[serde(default, skip_serializing_if = "Values::is_empty")]
    values: Values,
    /// It had these before.
    #[serde(default, skip_serializing_if = "Values::is_empty")]
    was: Values,
}

impl Correction {
    fn of_row(action: Action, stand: &Stand, row: Row) -> Self {
        let tree = &stand.trees[row];
        let above = &stand.trees[..row.index()];
        Self {
            action,
            plot: stand.part.plot.clone(),
            visit: stand.part.visit.clone(),
            label: tree.label.to_string(),
            cells: tree.cells,
            repeat: above
                .iter()
                .filter(|other| other.cells == tree.cells)
                .count(),
            values: Values::new(),
            was: Values::new(),
        }
    }

    pub fn change(stand: &Stand, row: Row, values: Values) -> Self {
        let before = |property: &Property| (*property, property.measured_of(&stand.trees[row]));
        Self {
            was: values.keys().map(before).collect(),
            values,
            ..Self::of_row(Action::Change, stand, row)
        }
    }

    pub fn move_to(stand: &Stand, row: Row, position_m: DVec2) -> Self {
        let values = [(Property::X, position_m.x), (Property::Y, position_m.y)];
        Self::change(
            stand,
            row,
            values
                .map(|(property, metres)| (property, Value::Number(metres)))
                .into(),
        )
    }

    pub fn remove(stand: &Stand, row: Row) -> Self {
        let dbh = Property::Dbh.measured_of(&stand.trees[row]);
        Self {
            was: [(Property::Dbh, dbh)].into(),
            ..Self::of_row(Action::Remove, stand, row)
        }
    }

    /// A tree without an id gets the next number. `earlier` are the corrections so far, which `stand` may not have yet.
    pub fn add(stand: &Stand, earlier: &[Self], mut values: Values) -> Self {
        let label = match values.remove(&Property::Id) {
            Some(Value::Text(id)) if !id.is_empty() => id,
            _ => next_id(&taken_ids(stand, earlier)),
        };
        Self {
            action: Action::Add,
            plot: stand.part.plot.clone(),
            visit: stand.part.visit.clone(),
            cells: Digest::default()
                .with_text(stand.part.plot.as_deref().unwrap_or_default())
                .with_text(stand.part.visit.as_deref().unwrap_or_default())
                .with_text(&label)
                .with_number(earlier.len() as i64),
            label,
            repeat: 0,
            values,
            was: Values::new(),
        }
    }

    /// Refuses a value that could not have been typed, since a project file can hold any.
    pub fn check(&self) -> Result<()> {
        let check = |(property, value): (&Property, &Value)| property.check(value);
        self.values
            .iter()
            .try_for_each(check)
            .map_err(|error| error.at(self.tree_name()))
    }

    /// Whether it concerns the tree that `other` added.
    pub fn rests_on(&self, other: &Self) -> bool {
        other.action == Action::Add && self.cells == other.cells
    }

    /// Whether it was made in that plot, at that visit.
    pub fn is_of(&self, part: &Part) -> bool {
        self.is_at_visit(part)
            && (self.plot == part.plot || levels(&self.plot) == levels(&part.plot))
    }

    /// Whether it was made in that plot, in a part of it, or where that plot was open together with others.
    fn may_concern(&self, part: &Part) -> bool {
        let [own, other] = [&self.plot, &part.plot].map(levels);
        let is_within =
            |wide: &[String], narrow: &[String]| narrow.starts_with(wide) || narrow.ends_with(wide);
        self.is_at_visit(part) && (is_within(&own, &other) || is_within(&other, &own))
    }

    /// Whether it adds a tree among those plots, but to none of them alone.
    pub(super) fn adds_between(&self, plots: &[Option<String>]) -> bool {
        let part = |plot: &Option<String>| Part {
            plot: plot.clone(),
            visit: self.visit.clone(),
            ..Part::default()
        };
        self.action == Action::Add
            && !plots.iter().any(|plot| self.is_of(&part(plot)))
            && plots.iter().any(|plot| self.may_concern(&part(plot)))
    }

    fn is_at_visit(&self, part: &Part) -> bool {
        self.visit.is_none() || self.visit == part.visit
    }

    fn tree_name(&self) -> Message {
        SurveyMessage::NamedTree {
            id: self.label.clone(),
        }
        .into()
    }

    /// Says what was done, in the reader's language and units.
    pub fn account(&self) -> Message {
        let id = self.label.clone();
        let described = |(property, value): (&Property, &Value)| {
            let name = property.label();
            let new = property.worded(value);
            Message::from(match self.was.get(property) {
                Some(old) => SurveyMessage::ValueChanged {
                    name,
                    old: property.worded(old),
                    new,
                },
                None => SurveyMessage::ValueGiven { name, new },
            })
        };
        let values = List::new(self.values.iter().map(described), Property::ALL.len());
        match self.action {
            Action::Change => SurveyMessage::TreeCorrected { id, values }.into(),
            Action::Add => SurveyMessage::TreeAdded { id, values }.into(),
            Action::Remove => SurveyMessage::TreeRemoved { id }.into(),
        }
    }
}

/// Splits a name such as `North/01` into its stand and its plot.
fn levels(name: &Option<String>) -> Vec<String> {
    let levels = name.iter().flat_map(|name| name.split('/'));
    levels.map(plain_name).collect()
}

/// The ids of the stand's trees, and of those that are being added to it.
fn taken_ids<'a>(stand: &'a Stand, corrections: &'a [Correction]) -> HashSet<&'a str> {
    let mut added = HashSet::new();
    for correction in corrections.iter().filter(|own| own.is_of(&stand.part)) {
        match (
            correction.action,
            correction.values.contains_key(&Property::Id),
        ) {
            (Action::Add, _) => added.insert(correction.label.as_str()),
            (Action::Remove, _) | (Action::Change, true) => added.remove(correction.label.as_str()),
            (Action::Change, false) => false,
        };
    }
    added.extend(stand.trees.iter().map(|tree| &*tree.label));
    added
}

fn next_id(taken: &HashSet<&str>) -> String {
    let numbers = taken.iter().filter_map(|id| id.parse::<u32>().ok());
    (numbers.max().map_or(0, u64::from) + 1).to_string()
}
