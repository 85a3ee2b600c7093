//! The things that can be done to trees, and the one place that says what each of them means.
//!
//! No match here has a wildcard, and [`Interpreter`] has no default methods. So the compiler points out every spot that
//! a new command must touch.

#![deny(clippy::wildcard_enum_match_arm)]

use super::{StandState, Timing};
use crate::{
    base::{Error, toml_lines::Fault},
    forest::{
        ForestMessage,
        growth::{MAX_YEARS, Planting, Settings},
        species::Catalogue,
        thinning::{Cut, Gaps, Racks, Rows, Rule},
    },
    stand::StandMessage,
    survey::{Mark, Row, Status, identity::TreeRef},
};
use serde::{Deserialize, Serialize};
use std::{collections::HashSet, ops::Not, sync::Arc};

/// Each is one step of undo.
///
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
    Fell {
        trees: Vec<T>,
        /// The trees were chosen under an earlier growth model. So that they can still be felled, none dies before.
        #[serde(default, skip_serializing_if = "Not::not")]
        survive: bool,
    },
    /// These four choose their trees anew whenever the stand before them has changed.
    Thin(Rule),
    Racks(Racks),
    Rows(Rows),
    Gaps(Gaps),
    /// Fells every tree that stands in that year, whichever they are by then.
    ClearFell,
    /// The seedlings go in after that year's fellings.
    Plant(Planting),
    /// Sets the crown curve's exponents.
    ShapeCrown {
        tree: T,
        b1: Option<f64>,
        b2: Option<f64>,
    },
    /// A format 1 project could give a tree any status.
    SetStatus {
        tree: T,
        status: Status,
    },
    /// It holds for every year, whichever it is given in.
    SetGrowth(Settings),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Dated<T = Arc<TreeRef>> {
    /// The year is counted from the survey.
    pub year: u32,
    /// Only an operation waits or repeats.
    #[serde(flatten)]
    pub timing: Timing,
    #[serde(flatten)]
    pub command: Command<T>,
}

/// This lets an `Arc` see that a command equals itself without comparing its trees, which may be very many.
impl Eq for Dated {}

/// What a command does to the course of a scenario.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Effect {
    /// It changes how trees are drawn, and growth goes on as it would have.
    Annotation,
    /// It takes trees out, so its year is a year of felling, and has a stand before it and one after.
    Felling,
    /// It changes the stand in its year in some other way that growth must follow.
    StandChange,
    /// It changes how the stand grows in all years.
    Setting,
}

/// Whatever follows a scenario's commands: a stand on show, or a simulation of its growth.
pub trait Interpreter {
    fn mark(&mut self, tree: &TreeRef, mark: Mark);

    fn fell(&mut self, tree: &TreeRef);

    /// The tree is to be felled, and must not die before.
    fn spare(&mut self, tree: &TreeRef);

    fn cut(&mut self, cut: &dyn Cut);

    fn clear_fell(&mut self);

    fn plant(&mut self, planting: &Planting);

    fn set_status(&mut self, tree: &TreeRef, status: Status);

    /// An exponent that is `None` stays as it is.
    fn shape_crown(&mut self, tree: &TreeRef, b1: Option<f64>, b2: Option<f64>);
}

impl<T> Command<T> {
    pub fn effect(&self) -> Effect {
        match self {
            Self::ShapeCrown { .. } => Effect::Annotation,
            Self::Fell { .. }
            | Self::Thin(_)
            | Self::Racks(_)
            | Self::Rows(_)
            | Self::Gaps(_)
            | Self::ClearFell => Effect::Felling,
            // Later rules spare the trees that are marked to keep, and count those that are marked to fell.
            Self::Mark { .. } | Self::SetStatus { .. } | Self::Plant(_) => Effect::StandChange,
            Self::SetGrowth(_) => Effect::Setting,
        }
    }

    /// Whether it names no trees, so that it can run in any year, and only a projection tells what it does.
    pub fn is_operation(&self) -> bool {
        match self {
            Self::Thin(_)
            | Self::Racks(_)
            | Self::Rows(_)
            | Self::Gaps(_)
            | Self::ClearFell
            | Self::Plant(_) => true,
            Self::Mark { .. }
            | Self::Fell { .. }
            | Self::ShapeCrown { .. }
            | Self::SetStatus { .. }
            | Self::SetGrowth(_) => false,
        }
    }

    /// The names of species in it, which the catalogue must know.
    pub fn species(&self) -> &[String] {
        match self {
            Self::Thin(rule) => &rule.scope.species,
            Self::Plant(planting) => std::slice::from_ref(&planting.species),
            Self::Racks(_)
            | Self::Rows(_)
            | Self::Gaps(_)
            | Self::ClearFell
            | Self::Mark { .. }
            | Self::Fell { .. }
            | Self::ShapeCrown { .. }
            | Self::SetStatus { .. }
            | Self::SetGrowth(_) => &[],
        }
    }

    pub fn fell(trees: Vec<T>) -> Self {
        Self::Fell {
            trees,
            survive: false,
        }
    }

    pub fn is_felling(&self) -> bool {
        self.effect() == Effect::Felling
    }

    /// Whether it fells or plants, and so is part of the plan.
    pub fn is_work(&self) -> bool {
        self.is_felling() || self.is_operation()
    }

    /// Whether it is an operation that takes some of the trees.
    pub fn is_cut(&self) -> bool {
        self.is_operation() && self.is_felling() && !matches!(self, Self::ClearFell)
    }

    pub fn is_setting(&self) -> bool {
        self.effect() == Effect::Setting
    }

    pub fn changes_growth(&self) -> bool {
        self.effect() != Effect::Annotation
    }

    /// The settings that a simulation starts with, once this command has had its say.
    pub fn applied_to(&self, settings: Settings) -> Settings {
        match self {
            Self::SetGrowth(given) => given.clone(),
            Self::Mark { .. }
            | Self::Fell { .. }
            | Self::ShapeCrown { .. }
            | Self::Thin(_)
            | Self::Racks(_)
            | Self::Rows(_)
            | Self::Gaps(_)
            | Self::ClearFell
            | Self::Plant(_)
            | Self::SetStatus { .. } => settings,
        }
    }

    pub fn trees(&self) -> Vec<&T> {
        match self {
            Self::Mark { fell, keep, clear } => fell.iter().chain(keep).chain(clear).collect(),
            Self::Fell { trees, .. } => trees.iter().collect(),
            Self::ShapeCrown { tree, .. } | Self::SetStatus { tree, .. } => vec![tree],
            Self::Thin(_)
            | Self::Racks(_)
            | Self::Rows(_)
            | Self::Gaps(_)
            | Self::ClearFell
            | Self::Plant(_)
            | Self::SetGrowth(_) => Vec::new(),
        }
    }
}

impl<T> Dated<T> {
    /// It happens once, in that year.
    pub fn new(year: u32, command: Command<T>) -> Self {
        Self {
            year,
            timing: Timing::default(),
            command,
        }
    }

    /// Refuses impossible values, which a project that was edited by hand may hold.
    pub fn check(&self) -> Result<(), Fault> {
        Fault::unless_within("year", self.year.into(), 0.0..=MAX_YEARS.into())?;
        self.timing.check(self.year, self.command.is_operation())?;
        match &self.command {
            Command::Thin(rule) => rule.check(),
            Command::Racks(racks) => racks.check(),
            Command::Rows(rows) => rows.check(),
            Command::Gaps(gaps) => gaps.check(),
            Command::Plant(planting) => planting.check(),
            // The Growth tab can mend impossible settings, so they are refused only when the stand is grown.
            Command::SetGrowth(_)
            | Command::ClearFell
            | Command::Mark { .. }
            | Command::Fell { .. }
            | Command::ShapeCrown { .. }
            | Command::SetStatus { .. } => Ok(()),
        }
    }

    /// The first year in which the command has an effect.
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
            Command::Fell { trees, survive } => Command::Fell {
                trees: rename_all(trees),
                survive: *survive,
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
            Command::SetGrowth(settings) => Command::SetGrowth(settings.clone()),
            Command::Thin(rule) => Command::Thin(rule.clone()),
            Command::Racks(racks) => Command::Racks(*racks),
            Command::Rows(rows) => Command::Rows(*rows),
            Command::Gaps(gaps) => Command::Gaps(*gaps),
            Command::ClearFell => Command::ClearFell,
            Command::Plant(planting) => Command::Plant(planting.clone()),
        };
        Dated {
            year: self.year,
            timing: self.timing,
            command,
        }
    }
}

impl Dated {
    /// How many of those commands are the same operation as this one. That tells two alike apart.
    pub(super) fn twins_among<'a>(&self, others: impl Iterator<Item = &'a Arc<Self>>) -> usize {
        match self.command.is_operation() {
            true => others.filter(|other| ***other == *self).count(),
            false => 0,
        }
    }

    pub fn check_species(&self, catalogue: &Catalogue) -> crate::base::Result<()> {
        match self
            .command
            .species()
            .iter()
            .find(|name| catalogue.named(name).is_none())
        {
            Some(name) => {
                let message = ForestMessage::NoSuchSpecies { name: name.clone() }.into();
                Err(Error::input(StandMessage::InYear {
                    year: self.year,
                    message,
                }))
            }
            None => Ok(()),
        }
    }
}

impl Command {
    pub fn carry_out(&self, stand: &mut impl Interpreter) {
        match self {
            Self::Mark { fell, keep, clear } => {
                for (trees, mark) in [(fell, Mark::Fell), (keep, Mark::Keep), (clear, Mark::None)] {
                    for tree in trees {
                        stand.mark(tree, mark);
                    }
                }
            }
            Self::Fell { trees, survive } => {
                for tree in trees {
                    if *survive {
                        stand.spare(tree);
                    }
                    stand.fell(tree);
                }
            }
            Self::Thin(rule) => stand.cut(rule),
            Self::Racks(racks) => stand.cut(racks),
            Self::Rows(rows) => stand.cut(rows),
            Self::Gaps(gaps) => stand.cut(gaps),
            Self::ClearFell => stand.clear_fell(),
            Self::Plant(planting) => stand.plant(planting),
            Self::ShapeCrown { tree, b1, b2 } => stand.shape_crown(tree, *b1, *b2),
            Self::SetStatus { tree, status } => stand.set_status(tree, *status),
            // Settings are read before the first year, by `applied_to`.
            Self::SetGrowth(_) => {}
        }
    }

    /// The same marking, but with none of those trees marked to fell. It is `None` if nothing would change.
    pub fn without_marks_to_fell(&self, trees: &[&Arc<TreeRef>]) -> Option<Self> {
        let Self::Mark { fell, keep, clear } = self else {
            return None;
        };
        let keys = HashSet::<_>::from_iter(trees.iter().map(|tree| tree.key()));
        let others = Vec::from_iter(
            fell.iter()
                .filter(|tree| !keys.contains(&tree.key()))
                .cloned(),
        );
        (others.len() < fell.len()).then(|| Self::Mark {
            fell: others,
            keep: keep.clone(),
            clear: clear.clone(),
        })
    }

    /// The command that gives these rows these marks, unless it would change nothing. Only standing trees take a mark.
    pub fn marking(
        state: &StandState,
        marks: impl IntoIterator<Item = (Row, Mark)>,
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
