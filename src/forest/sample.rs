//! The sampling design: which trees count, and how many trees per hectare each stands for.

use crate::{
    base::Message,
    forest::ForestMessage,
    survey::{Boundary, BoundarySource, Stand, Tree, design::M2_PER_HA},
};
use serde::Serialize;

/// The drawn trees count as the whole stand if their crown area is within this share of what their weights give.
const AS_DRAWN_SLACK: f64 = 0.1;

/// What the per-hectare figures rest on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum AreaSource {
    Given,
    File,
    #[serde(rename = "expansion factors")]
    ExpansionFactors,
    Inferred,
    #[default]
    Unknown,
}

impl AreaSource {
    /// Tells why the per-hectare figures are in doubt or are missing, if they are.
    pub fn caution(self, live_trees: usize) -> Option<Message> {
        /// The rectangle around n random stems covers ((n - 1) / (n + 1))² of their plot: with this many, 90 %.
        const ENOUGH_STEMS: usize = 40;

        match self {
            Self::Inferred if live_trees < ENOUGH_STEMS => {
                Some(ForestMessage::AreaFromFewStems.into())
            }
            Self::Inferred => Some(ForestMessage::AreaInferred.into()),
            Self::Unknown => Some(ForestMessage::NoArea.into()),
            _ => None,
        }
    }
}

pub struct Sample<'a> {
    stand: &'a Stand,
    clip: Option<&'a Boundary>,
    /// The plot's area. If the trees have expansion factors, an inferred area is not used.
    pub area_ha: Option<f64>,
    pub source: AreaSource,
}

impl<'a> Sample<'a> {
    pub fn of(stand: &'a Stand) -> Self {
        Self::with_known_factors(stand, stand.has_expansion_factors())
    }

    /// Works like [`Self::of`], for a caller that knows whether the trees have expansion factors. Finding that out
    /// means going through every tree.
    pub fn with_known_factors(stand: &'a Stand, has_expansion_factors: bool) -> Self {
        let outline = |source: BoundarySource| {
            let area = stand.area.as_ref().filter(|area| area.source == source);
            area.map(|area| &area.boundary)
        };
        let outlined =
            |from: BoundarySource, source: AreaSource| Some((outline(from)?.area_m2(), source));
        let stated = stand.stated_area.map(|stated| {
            let source = if stated.is_given {
                AreaSource::Given
            } else {
                AreaSource::File
            };
            (stated.area_m2, source)
        });

        let clip = outline(BoundarySource::Given);
        let is_expanded = clip.is_none() && has_expansion_factors;
        let known = outlined(BoundarySource::Given, AreaSource::Given)
            .or(stated)
            .or(outlined(BoundarySource::File, AreaSource::File));
        let area = known
            .or(outlined(BoundarySource::Inferred, AreaSource::Inferred).filter(|_| !is_expanded));

        let source = match area {
            _ if stand.part.is_piled => AreaSource::Unknown,
            _ if is_expanded => AreaSource::ExpansionFactors,
            Some((_, source)) => source,
            None => AreaSource::Unknown,
        };
        Self {
            stand,
            clip,
            area_ha: area
                .filter(|_| source != AreaSource::Unknown)
                .map(|(area_m2, _)| area_m2 / M2_PER_HA),
            source,
        }
    }

    pub fn holds(&self, tree: &Tree) -> bool {
        self.clip
            .is_none_or(|boundary| boundary.contains(tree.position_m))
    }

    pub fn live(&self) -> Vec<usize> {
        (0..self.stand.trees.len())
            .filter(|&i| self.stand.trees[i].is_live() && self.holds(&self.stand.trees[i]))
            .collect()
    }

    pub fn is_per_hectare(&self) -> bool {
        self.source != AreaSource::Unknown
    }

    /// Returns the number of trees per hectare that `tree` stands for, or the number in the plot if the area is
    /// unknown.
    pub fn weight(&self, tree: &Tree) -> f64 {
        let count = f64::from(tree.count);
        match (self.source, self.area_ha) {
            (AreaSource::ExpansionFactors, _) if tree.per_ha.is_finite() => tree.per_ha,
            (_, Some(area_ha)) => count / area_ha,
            // The others have factors, and nothing tells this one's.
            (AreaSource::ExpansionFactors, None) => 0.0,
            (_, None) => count,
        }
    }

    /// Whether the trees within the outline are the whole stand there, and not records that stand for more. If not,
    /// their cover and their spacing say nothing of the stand's.
    pub fn is_full_census(&self, trees: &[&Tree]) -> bool {
        let Some(outline) = self.stand.area.as_ref().filter(|_| self.is_per_hectare()) else {
            return false;
        };
        if self.source != AreaSource::ExpansionFactors {
            return trees.iter().all(|tree| tree.count == 1.0);
        }

        let area_ha = self
            .area_ha
            .unwrap_or(outline.boundary.area_m2() / M2_PER_HA);
        let crown = |tree: &Tree| tree.crown_width_m().powi(2);
        let drawn: f64 = trees.iter().map(|tree| crown(tree)).sum();
        let misdrawn: f64 = trees
            .iter()
            .map(|tree| crown(tree) * (self.weight(tree) * area_ha - 1.0).abs())
            .sum();
        misdrawn <= AS_DRAWN_SLACK * drawn
    }
}
