//! The kinds of forest floor. A floor is decoration, and no figure depends on it.

use serde::{Deserialize, Serialize};

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Default,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Floor {
    /// Leaf litter, ferns, grass and brambles
    #[default]
    Woodland,
    /// Moss, bilberry and heather
    Heath,
    /// Deep moss, sword ferns and evergreen shrubs
    Rainforest,
    /// Straw-coloured grass, grey shrubs and stones
    Dry,
    /// Red soil, thickets of fern and glossy shrubs
    Subtropical,
    /// Mown grass
    Lawn,
}
