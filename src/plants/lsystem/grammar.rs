//! A compiled grammar.

use super::{
    dialects::Dialect,
    expression::Expression,
    modules::{Alphabet, Symbol},
    scanner::SourcePosition,
    tropism::Tropism,
};
use crate::base::Result;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A parameter is a named constant that the user may set.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    pub range: (f64, f64),
    pub description: String,
}

/// A successor is a string of modules whose parameters are still to be computed.
#[derive(Debug, Clone, Default)]
pub struct Successor {
    pub symbols: Vec<Symbol>,
    pub arguments: Vec<Expression>,
    pub place: SourcePosition,
    /// These statements are run before the parameters are computed.
    pub statements: Option<Expression>,
}

/// cpfg runs blocks of statements at these moments of a derivation. Each is a successor with no modules.
#[derive(Debug, Clone, Default)]
pub struct Blocks {
    pub start: Vec<Successor>,
    pub before_step: Vec<Successor>,
    pub after_step: Vec<Successor>,
    pub end: Vec<Successor>,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub left: Vec<Symbol>,
    pub right: Vec<Symbol>,
    pub condition: Option<Expression>,
    pub weight: Option<Expression>,
    pub successor: Successor,
}

impl Rule {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.condition
            .iter()
            .chain(&self.weight)
            .chain(&self.successor.statements)
            .chain(&self.successor.arguments)
    }

    pub fn has_context(&self) -> bool {
        !self.left.is_empty() || !self.right.is_empty()
    }
}

/// Decomposition and interpretation rules take no step. They are applied to their own successors too, down to `depth`.
#[derive(Debug, Clone, Default)]
pub struct InstantRules {
    /// This holds each symbol's rules, and is empty if no symbol has any.
    pub by_symbol: Vec<Vec<Rule>>,
    pub depth: usize,
}

impl InstantRules {
    pub fn is_empty(&self) -> bool {
        self.by_symbol.is_empty()
    }

    pub fn has_rules_for(&self, symbol: Symbol) -> bool {
        self.by_symbol
            .get(usize::from(symbol))
            .is_some_and(|rules| !rules.is_empty())
    }
}

/// The settings say how the turtle draws when a module gives no parameter, and how the plant looks.
#[derive(Debug, Clone)]
pub struct Settings {
    pub dialect: Dialect,
    /// This is the version of the format that the grammar is written in.
    pub version: u32,
    pub steps: u32,
    pub angle_deg: f64,
    pub length_m: f64,
    pub radius_m: Option<f64>,
    pub species: Option<String>,
    pub tropism: Tropism,
    pub crowding: super::shade::Crowding,
    /// This is how far Houdini's `T` turns the turtle down if it has no parameter.
    pub gravity_deg: f64,
    /// This gives the year's resource, from what the plant senses as a whole.
    pub resource: Expression,
}

/// The pruning that is part of a form, and is done before any cuts that a user adds.
#[derive(Debug, Clone, Default)]
pub struct OwnPruning {
    pub training: Option<super::Training>,
    pub cuts: Vec<super::Cut>,
    /// The form was saved with this seed, and after this many steps.
    pub seed: u64,
    pub steps: Option<f64>,
}

impl OwnPruning {
    /// Returns the seed that the form grows from when a user asks for this one, which is 0 if none is asked for.
    /// Saved cuts fit only the individual that they were made on.
    pub fn seed_for(&self, asked: u64) -> u64 {
        if self.cuts.is_empty() && asked != 0 {
            asked
        } else {
            self.seed
        }
    }
}

/// An L-system in the `.lsys` syntax, compiled and ready to derive.
///
/// ```
/// let grammar = standwalk::Grammar::parse("axiom: A\nA -> AB\nB -> A")?;
/// assert_eq!(grammar.derive(4, 0)?.to_string(), "ABAABABA");
/// # Ok::<(), standwalk::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Grammar {
    pub(super) alphabet: Arc<Alphabet>,
    pub(super) axiom: Successor,
    /// This holds each symbol's productions, those with a context first.
    pub(super) rules: Vec<Vec<Rule>>,
    /// Decomposition rules are applied to whatever a step makes.
    pub(super) decomposition: InstantRules,
    /// Interpretation rules are applied only for drawing.
    pub(super) interpretation: InstantRules,
    /// This holds each symbol's rules for claiming a share of the resource.
    pub(super) claims: Vec<Vec<Rule>>,
    pub(super) blocks: Blocks,
    pub(super) ignored: Vec<bool>,
    pub(super) is_random: bool,
    pub(super) has_senses: bool,
    pub(super) senses_light: bool,
    pub(crate) pruning: OwnPruning,
    pub(crate) settings: Settings,
    pub(crate) parameters: Vec<Parameter>,
}

impl Grammar {
    pub(crate) fn compile(text: &str) -> Result<Self> {
        super::forms::compile(text, &Default::default())
    }

    /// Returns the steps that are asked for, or else those that the form was saved with, or else its own.
    pub(crate) fn steps(&self, asked: Option<f64>) -> f64 {
        asked
            .or(self.pruning.steps)
            .unwrap_or(self.settings.steps.into())
    }

    /// Tells whether the symbol has productions or claims.
    pub(super) fn has_rules_for(&self, symbol: Symbol) -> bool {
        let symbol = usize::from(symbol);
        !self.rules[symbol].is_empty() || !self.claims[symbol].is_empty()
    }

    /// Tells whether the plant lives by its light, with a year to each step.
    pub(crate) fn grows_by_years(&self) -> bool {
        self.claims.iter().any(|rules| !rules.is_empty())
    }

    pub(crate) fn modules_after(&self, steps: u32, seed: u64) -> Result<super::Modules> {
        self.pruned_modules_after(steps, seed, &[])
    }

    pub(crate) fn pruned_modules_after(
        &self,
        steps: u32,
        seed: u64,
        cuts: &[super::Cut],
    ) -> Result<super::Modules> {
        if cuts.is_empty()
            && let Some(modules) = super::depth_first::derive(self, steps)
        {
            return Ok(modules);
        }
        let mut plant = super::pruning::PrunedDerivation::start(self, seed)?;
        plant.advance(steps, cuts)?;
        Ok(plant.into_modules())
    }
}
