//! What a project keeps of a tree, so as to find it again.

use super::{Digest, TreeId, measures::Measures};
use crate::{
    base::{Amount, Message, Quantity, Rounded},
    survey::{Field, ImportOptions, SurveyMessage, Tree, parts::plain_name},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "by", rename_all = "snake_case")]
pub enum TreeRef {
    Record(Record),
    /// From a project of format 1. It becomes a record as soon as its tree is found.
    Row(RowRef),
    Recruit(Recruit),
}

/// A tree that the growth model brought up. With other fellings before it, its label may go to another tree.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Recruit {
    pub label: Arc<str>,
    position_m: [f64; 2],
    species: Arc<str>,
}

impl Recruit {
    pub fn of(tree: &Tree) -> Self {
        Self {
            label: tree.label.clone(),
            position_m: tree.position_m.to_array(),
            species: tree.species.clone(),
        }
    }

    pub fn is(&self, tree: &Tree) -> bool {
        *self == Self::of(tree)
    }
}

/// A tree as the survey last had it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub(super) id: TreeId,
    pub(super) sheet: Option<Arc<str>>,
    pub(super) plot: Option<Arc<str>>,
    /// What the file calls the tree, if it does.
    pub(super) label: Option<Arc<str>>,
    #[serde(flatten)]
    pub(super) measures: Measures,
    /// The digest of its row's cells.
    pub(super) cells: Digest,
    /// How many rows above it have the very same cells.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) repeat: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) double: Double,
}

/// Whether another tree of the survey could be taken for this one. If so, less than full proof will not do.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Double {
    #[default]
    None,
    /// Another has about its position and size, as the stems of one stool do.
    Similar,
    /// Another was measured exactly the same.
    Same,
}

/// All that format 1 knew of a tree.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RowRef {
    /// Counted from 1 among the stand's trees.
    pub row: usize,
    pub label: Option<Arc<str>>,
    #[serde(flatten)]
    pub choices: RowChoices,
}

/// The import choices that decide which tree a row or a label stands for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct RowChoices {
    sheet: Option<String>,
    plot: Option<String>,
    plot_column: Option<String>,
    id_column: Option<String>,
}

impl RowChoices {
    pub fn of(options: &ImportOptions) -> Self {
        Self {
            sheet: options.sheet.clone(),
            plot: options.plot.as_deref().map(plain_name),
            plot_column: options.columns.get(&Field::Plot).cloned(),
            id_column: options.columns.get(&Field::Id).cloned(),
        }
    }
}

impl TreeRef {
    pub fn is_recruit(&self) -> bool {
        matches!(self, Self::Recruit(_))
    }

    /// Equal for references to one tree. It is for grouping them, and proves nothing about other readings.
    pub fn key(&self) -> Digest {
        match self {
            Self::Recruit(recruit) => Digest::default().with_text(&recruit.label),
            Self::Record(record) => record.id.0.with_digest(record.cells),
            Self::Row(RowRef { row, label, .. }) => Digest::default()
                .with_number(*row as i64)
                .with_text(label.as_deref().unwrap_or_default()),
        }
    }

    /// A double that has left the survey may come back, so a renewed reference remembers that there was one.
    pub fn keep_doubts_of(&mut self, older: &Self) {
        if let (Self::Record(own), Self::Record(older)) = (self, older)
            && older.double > own.double
        {
            own.double = older.double;
        }
    }

    /// How a message names the tree.
    pub fn name(&self) -> Message {
        match self {
            Self::Record(record) => record.name(),
            Self::Recruit(recruit) => Message::verbatim(&recruit.label),
            Self::Row(RowRef {
                label: Some(label), ..
            }) => Message::verbatim(label),
            Self::Row(RowRef { row, .. }) => SurveyMessage::TreeInRow { row: *row }.into(),
        }
    }
}

impl Record {
    fn name(&self) -> Message {
        let Measures {
            position_m,
            dbh_cm,
            height_m,
            ..
        } = self.measures;
        match (&self.label, position_m, dbh_cm) {
            (Some(label), ..) => Message::verbatim(label),
            (None, Some([x, y]), _) => SurveyMessage::TreeAt {
                x: Rounded(x, 2),
                y: Rounded(y, 2),
            }
            .into(),
            (None, None, Some(dbh_cm)) => SurveyMessage::TreeOfDbh {
                dbh: Amount(Quantity::Diameter, dbh_cm, 1),
            }
            .into(),
            (None, None, None) => SurveyMessage::TreeOfHeight {
                height: Amount(Quantity::Length, height_m.unwrap_or_default(), 1),
            }
            .into(),
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
