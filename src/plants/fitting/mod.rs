//! Fits an L-system to one tree's points.
//!
//! Each method drafts a skeleton. That is written as a grammar, and the fit is what the grammar derives.

mod grammar;
mod growing;
mod guesses;
mod published;
mod score;
mod tracing;

#[cfg(test)]
mod tests;

pub use score::Scores;

use crate::{
    base::{Result, Rounded, notes::Notes},
    forest::species::{Catalogue, Species},
    plants::{
        PlantMessage,
        lsystem::{Grammar, Segment, Skeleton},
    },
    scans::lidar::TreeCloud,
};
use serde::{Deserialize, Serialize};

/// A tree that is grown into its points stays light enough to draw a plot of them.
const MAX_GROWN_SEGMENTS: usize = 5000;

#[derive(Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// Traces the wood where the scan shows it, and otherwise grows a tree of its habit into the points
    #[default]
    Guided,
    /// The paper's rules
    Published,
}

/// The state in which the tree was scanned.
#[derive(Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Leaf {
    /// Told from the points
    #[default]
    Auto,
    /// The points are foliage, and the branches are grown into it
    On,
    /// The points are wood, which is traced
    Off,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct FitOptions<'a> {
    pub method: Method,
    pub leaf: Leaf,
    /// If no species is given, the crown's shape tells a conifer from a broadleaf.
    pub species: Option<&'a Species>,
    pub seed: u64,
}

/// A draft is a fitted skeleton before it is written as a grammar. Only each segment's start radius is written.
#[derive(Debug, Clone, Default)]
struct Draft {
    skeleton: Skeleton,
    /// Each segment was made in this stage: 1 for the frame, 2 for the crown's interior, and 3 among the points.
    stages: Vec<u8>,
    /// A leafy shoot is this long.
    spray_m: f64,
    /// If the wood was traced, the points show the radius of this share of its volume.
    measured_share: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct Fit {
    /// This is the text of the fit's `.lsys` file.
    pub text: String,
    pub grammar: Grammar,
    pub skeleton: Skeleton,
    pub modules: usize,
    pub species: Species,
    /// The points show the radius of this share of the wood's volume. It is `None` if the branches were not traced.
    pub measured_share: Option<f64>,
    stages: Vec<u8>,
}

pub fn fit(cloud: &TreeCloud, options: FitOptions, notes: &mut Notes) -> Result<Fit> {
    let is_bare = || match options.leaf {
        Leaf::Auto => guesses::shows_bare_wood(cloud),
        Leaf::On => false,
        Leaf::Off => true,
    };
    let traced = (options.method == Method::Guided && is_bare()).then(|| tracing::trace(cloud));

    let species = options.species.unwrap_or_else(|| {
        let species = Catalogue::of_habit(guesses::habit(
            cloud,
            traced.as_ref().map(|draft| &draft.skeleton),
        ));
        notes.assume(PlantMessage::HabitGuessed {
            habit: species.latin.to_lowercase(),
        });
        species
    });
    let draft = traced.unwrap_or_else(|| match options.method {
        Method::Guided => growing::grow(cloud, species, options.seed),
        Method::Published => published::fit(cloud, options.seed),
    });

    let width_m = Rounded(cloud.stem_width_m, 2);
    notes.assume(if cloud.stem_is_measured {
        PlantMessage::StemWidthMeasured { width_m }
    } else {
        PlantMessage::StemWidthEstimated { width_m }
    });
    notes.assume(match draft.measured_share {
        Some(share) => PlantMessage::WoodTraced {
            percent: Rounded((share * 100.0).floor(), 0),
        },
        None => PlantMessage::BranchesGrown,
    });

    let (text, written) = grammar::write(&draft, species);
    let grammar = Grammar::compile(&text)?;
    let (skeleton, modules) = grammar.grow(grammar.settings.steps.into(), 0)?;
    Ok(Fit {
        text,
        grammar,
        skeleton,
        modules,
        species: species.clone(),
        measured_share: draft.measured_share,
        stages: written
            .iter()
            .map(|segment| draft.stages[*segment])
            .collect(),
    })
}

impl Fit {
    /// Returns the tree as it stood at the end of a stage.
    pub fn after_stage(&self, stage: u8) -> Skeleton {
        let mut skeleton = Skeleton::default();
        let mut numbers = vec![None; self.stages.len()];
        for (number, segment) in self.skeleton.segments.iter().enumerate() {
            if self.stages[number] > stage {
                continue;
            }
            numbers[number] = Some(skeleton.segments.len() as u32);
            skeleton.segments.push(Segment {
                parent: segment.parent.and_then(|parent| numbers[parent as usize]),
                ..*segment
            });
        }

        if stage >= 3 {
            skeleton.organs.clone_from(&self.skeleton.organs);
        }
        skeleton
    }
}
