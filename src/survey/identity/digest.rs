//! Short digests of text and numbers. Projects store them, so the arithmetic here must never change.

use crate::base::{random::mix, text::key};
use serde::{Deserialize, Serialize};

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(into = "String", try_from = "String")]
pub struct Digest(u64);

impl Digest {
    #[must_use]
    pub fn with_number(self, number: i64) -> Self {
        Self(mix(self.0, number.cast_unsigned()))
    }

    pub fn as_seed(self) -> u64 {
        self.0
    }

    /// Returns true for about one digest in `count`, which picks a sample that does not depend on the order of rows.
    pub fn is_one_in(self, count: u64) -> bool {
        self.0.is_multiple_of(count)
    }

    #[must_use]
    pub fn with_digest(self, other: Self) -> Self {
        Self(mix(self.0, other.0))
    }

    #[must_use]
    pub fn with_text(self, text: &str) -> Self {
        let (words, tail) = text.as_bytes().as_chunks::<8>();
        let after_words = words
            .iter()
            .fold(self.0, |state, word| mix(state, u64::from_le_bytes(*word)));

        // The tail has at most seven bytes, which leaves one for its length.
        let last_word = tail
            .iter()
            .fold(tail.len() as u64, |word, byte| word << 8 | u64::from(*byte));
        Self(mix(after_words, last_word))
    }
}

/// A digest is stored as text, because a TOML integer cannot hold all 64 bits unsigned.
impl From<Digest> for String {
    fn from(digest: Digest) -> Self {
        format!("{:016x}", digest.0)
    }
}

impl TryFrom<String> for Digest {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        u64::from_str_radix(&text, 16).map(Self)
    }
}

/// Digests a table's rows as they are written, so that no choice of columns or units changes the result.
pub struct RowDigester {
    headers: Vec<Digest>,
}

impl RowDigester {
    pub fn new(headers: &[String]) -> Self {
        let digest = |header: &String| Digest::default().with_text(&key(header));
        Self {
            headers: headers.iter().map(digest).collect(),
        }
    }

    /// Digests one row. The cells' digests are summed, so neither the order of the columns nor empty cells matter.
    pub fn digest<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Digest {
        let filled = self
            .headers
            .iter()
            .zip(cells)
            .filter(|(_, cell)| !cell.is_empty());
        let digests = filled.map(|(header, cell)| header.with_text(without_trailing_zeros(cell)).0);
        Digest(digests.fold(0, u64::wrapping_add))
    }
}

/// Strips trailing zeros from decimals, because a spreadsheet saves `30.50` as `30.5`, and `30.0` as `30`.
fn without_trailing_zeros(cell: &str) -> &str {
    let is_mark = |c: char| c == '.' || c == ',';
    let has_decimals = cell.ends_with('0')
        && cell
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .ends_with(is_mark);
    if has_decimals {
        cell.trim_end_matches('0').trim_end_matches(is_mark)
    } else {
        cell
    }
}
