//! Rules that choose which trees to fell. A plan runs them again whenever the stand before them has changed.

mod crop;
mod gaps;
mod rule;
mod scope;
mod strips;
mod structure;

pub use gaps::Gaps;
pub use rule::{DEFAULT_CROP_TREES_PER_HA, Method, Rule, SLACK_PERCENT, Weight};
pub use scope::Scope;
pub use strips::{Racks, Rows};

use super::{ForestMessage, species::Catalogue};
use crate::survey::{Mark, Row, Stand};

/// A way of choosing trees to fell.
pub trait Cut {
    fn choose(&self, stand: &Stand, catalogue: &Catalogue) -> Choice;
}

#[derive(Default)]
pub struct Choice {
    pub marks: Vec<(Row, Mark)>,
    /// Why it is not what was asked for, if it is not.
    pub shortfall: Option<ForestMessage>,
}

impl Choice {
    fn felling(rows: impl IntoIterator<Item = usize>) -> Self {
        let marks = Vec::from_iter(rows.into_iter().map(|row| (Row::new(row), Mark::Fell)));
        Self {
            shortfall: marks.is_empty().then_some(ForestMessage::NothingToFell),
            marks,
        }
    }
}
