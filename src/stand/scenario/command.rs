//! The things that can be done to trees. Each is one step of undo.

use super::StandState;
use crate::{
    forest::growth::Settings,
    survey::{Mark, Status, identity::TreeRef},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// `T` is how a tree is named: by its reference, or in a project file by its number there.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub enum Command<T = Arc<TreeRef>> {
    Mark {
        #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
        fell: Vec<T>,
        #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
        keep: Vec<T>,
        #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
        clear: Vec<T>,
    },
    /// Leaves stumps. They keep their marks, which tells them from stumps that the survey found.
    Fell { trees: Vec<T> },
    /// Sets the crown curve's exponents.
    ShapeCrown {
        tree: T,
        b1: Option<f64>,
        b2: Option<f64>,
    },
    /// A format 1 project could give a tree any status.
    SetStatus { tree: T, status: Status },
    /// It holds for every year, whichever it is given in.
    SetGrowth(Settings),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Dated<T = Arc<TreeRef>> {
    /// Counted from the survey.
    pub year: u32,
    #[serde(flatten)]
    pub command: Command<T>,
}

/// This lets an `Arc` see that a command equals itself without comparing its trees, which may be very many.
impl Eq for Dated {}

impl<T> Command<T> {
    pub fn is_felling(&self) -> bool {
        matches!(self, Self::Fell { .. })
    }

    pub fn is_setting(&self) -> bool {
        matches!(self, Self::SetGrowth(_))
    }

    /// Marks and crown shapes do not.
    pub fn changes_growth(&self) -> bool {
        matches!(
            self,
            Self::Fell { .. } | Self::SetStatus { .. } | Self::SetGrowth(_)
        )
    }

    pub fn trees(&self) -> Vec<&T> {
        match self {
            Self::Mark { fell, keep, clear } => fell.iter().chain(keep).chain(clear).collect(),
            Self::Fell { trees } => trees.iter().collect(),
            Self::ShapeCrown { tree, .. } | Self::SetStatus { tree, .. } => vec![tree],
            Self::SetGrowth(_) => Vec::new(),
        }
    }
}

impl<T> Dated<T> {
    /// From which it has its effect.
    pub fn first_year(&self) -> u32 {
        if self.command.is_setting() {
            0
        } else {
            self.year
        }
    }

    /// The same command, with each tree named another way.
    pub fn map_trees<U>(&self, mut rename: impl FnMut(&T) -> U) -> Dated<U> {
        let mut rename_all = |trees: &[T]| -> Vec<U> { trees.iter().map(&mut rename).collect() };
        let command = match &self.command {
            Command::Mark { fell, keep, clear } => Command::Mark {
                fell: rename_all(fell),
                keep: rename_all(keep),
                clear: rename_all(clear),
            },
            Command::Fell { trees } => Command::Fell {
                trees: rename_all(trees),
            },
            Command::ShapeCrown { tree, b1, b2 } => Command::ShapeCrown {
                tree: rename(tree),
                b1: *b1,
                b2: *b2,
            },
            Command::SetStatus { tree, status } => Command::SetStatus {
                tree: rename(tree),
                status: *status,
            },
            Command::SetGrowth(settings) => Command::SetGrowth(*settings),
        };
        Dated {
            year: self.year,
            command,
        }
    }
}

impl Command {
    /// The command that gives these rows these marks, unless it would change nothing. Only standing trees take a mark.
    pub fn marking(
        state: &StandState,
        marks: impl IntoIterator<Item = (usize, Mark)>,
    ) -> Option<Self> {
        let mut fell = Vec::new();
        let mut keep = Vec::new();
        let mut clear = Vec::new();

        for (row, mark) in marks {
            let now = state.of_row(row);
            if now.status.is_standing() && now.mark != mark {
                let trees = match mark {
                    Mark::Fell => &mut fell,
                    Mark::Keep => &mut keep,
                    Mark::None => &mut clear,
                };
                trees.push(state.reference(row));
            }
        }

        let command = Self::Mark { fell, keep, clear };
        (!command.trees().is_empty()).then_some(command)
    }
}
