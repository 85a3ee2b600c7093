//! A compiled grammar.

use super::{
    expression::Expression,
    modules::{Alphabet, Symbol},
    scanner::Place,
    tropism::Tropism,
};
use crate::base::Result;
use std::sync::Arc;

/// A named constant that the user may set.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    pub range: (f64, f64),
    pub description: String,
}

/// A string of modules whose parameters are still to be computed.
#[derive(Debug, Clone, Default)]
pub struct Successor {
    pub symbols: Vec<Symbol>,
    pub arguments: Vec<Expression>,
    pub place: Place,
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
    pub fn has_context(&self) -> bool {
        !self.left.is_empty() || !self.right.is_empty()
    }
}

/// How the turtle draws when a module gives no parameter, and how the plant looks.
#[derive(Debug, Clone)]
pub struct Settings {
    pub steps: u32,
    pub angle_deg: f64,
    pub length_m: f64,
    pub radius_m: Option<f64>,
    pub species: Option<String>,
    pub tropism: Tropism,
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
    /// For each symbol its rules, those with a context first.
    pub(super) rules: Vec<Vec<Rule>>,
    pub(super) ignored: Vec<bool>,
    pub(crate) settings: Settings,
    pub(crate) parameters: Vec<Parameter>,
}

impl Grammar {
    pub(crate) fn compile(text: &str) -> Result<Self> {
        super::parser::parse(text, &Default::default())
    }

    pub(crate) fn modules_after(&self, steps: u32, seed: u64) -> Result<super::Modules> {
        let mut derivation = super::derive::Derivation::start(self, seed)?;
        derivation.advance(steps)?;
        Ok(derivation.modules)
    }
}
