//! Which tree is which, however the survey is sorted, added to or read.
//!
//! Within one reading of a survey, a [`TreeId`] names a tree. Whatever outlives the reading holds a [`TreeRef`],
//! which also keeps the tree's position and size. The [`Register`] turns rows into both, and both back into rows.

mod digest;
mod measures;
mod reference;
mod register;
mod row;

#[cfg(test)]
mod tests;

pub use digest::{Digest, RowDigester};
pub use reference::{Recruit, RowChoices, RowRef, TreeRef};
pub use register::{Found, Register};
pub use row::Row;

use serde::{Deserialize, Serialize};

/// A tree's identity. It comes from the tree's plot and label, where the file gives a label that no other tree of
/// the plot has. Otherwise it comes from what was measured: the cells of the tree's row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TreeId(Digest);
