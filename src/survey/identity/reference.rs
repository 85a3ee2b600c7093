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
    /// A project of format 1 refers to a tree by its row. That becomes a record as soon as the tree is found.
    Row(RowRef),
    Recruit(Recruit),
}

/// A tree that the growth model added as ingrowth. After different fellings, its label may go to another tree.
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
    /// This is the file's own label for the tree, if it has one.
    pub(super) label: Option<Arc<str>>,
    #[serde(flatten)]
    pub(super) measures: Measures,
    /// This is the digest of the cells in the tree's row.
    pub(super) cells: Digest,
    /// This many rows above the tree's own have exactly the same cells.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) repeat: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) double: Double,
}

/// Whether another tree of the survey could be mistaken for this one. If so, only an exact match identifies it.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Double {
    #[default]
    None,
    /// Another tree stands on about the same spot, but has quite another size.
    Near,
    /// Another tree has about the same position and size, as the stems of one stool do.
    Similar,
    /// Another tree has exactly the same measurements.
    Same,
}

/// All that format 1 knew of a tree.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RowRef {
    /// The row is counted from 1 among the stand's trees.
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

    /// The digest of its row, if it is a tree of the survey.
    pub fn cells(&self) -> Option<Digest> {
        match self {
            Self::Record(record) => Some(record.cells),
            Self::Row(_) | Self::Recruit(_) => None,
        }
    }

    /// Returns a digest that is equal for references to one tree. It serves to group them within one reading only.
    pub fn key(&self) -> Digest {
        match self {
            Self::Recruit(recruit) => Digest::default().with_text(&recruit.label),
            Self::Record(record) => record.id.0.with_digest(record.cells),
            Self::Row(RowRef { row, label, .. }) => Digest::default()
                .with_number(*row as i64)
                .with_text(label.as_deref().unwrap_or_default()),
        }
    }

    /// Keeps the older reference's record of a look-alike tree, because one that has left the survey may come back.
    pub fn keep_lookalike_of(&mut self, older: &Self) {
        if let (Self::Record(own), Self::Record(older)) = (self, older)
            && older.double > own.double
        {
            own.double = older.double;
        }
    }

    /// Returns the name by which a message refers to the tree.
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
