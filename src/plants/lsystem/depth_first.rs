//! A shortcut to the last string of a grammar whose modules each depend on nothing but their own parameters.
//!
//! Such a module always grows into the same string in a given number of steps. So each is followed down to the last
//! step, no string in between is written, and one that has been followed before is copied.

use super::{
    expression::{Environment, Expression},
    grammar::{Grammar, Rule},
    modules::{CUT, Modules, Symbol},
    rewriting::{append, choose},
};
use crate::base::{limits, memory};
use std::{collections::HashMap, ops::Range};

/// Each step is one level of recursion. A grammar of more steps grows slowly, and gains nothing here.
const MAX_STEPS: u32 = 200;
/// With fewer steps left, following a module is about as quick as looking it up.
const MIN_STEPS_TO_REMEMBER: u32 = 3;
/// These bound the memory and the time for a grammar in which little repeats.
const MAX_REMEMBERED: usize = 20_000;
const MAX_REWRITES: usize = limits::MODULES;

/// A module with the bits of its parameters, and the steps that are left to it.
type Start = (Symbol, Vec<u64>, u32);

struct Descent<'a> {
    grammar: &'a Grammar,
    environment: Environment,
    out: Modules,
    /// Each start has grown into these symbols and parameters of `out`.
    known: HashMap<Start, [Range<usize>; 2]>,
    /// These buffers for successors are free, so that nothing is allocated for each module.
    spare: Vec<Modules>,
    rewrites: usize,
}

/// Returns `None` if the grammar is not of that kind, or if anything goes wrong. Deriving it step by step then gives
/// the string, or the error with its step.
pub fn derive(grammar: &Grammar, steps: u32) -> Option<Modules> {
    if steps > MAX_STEPS || !is_self_contained(grammar) {
        return None;
    }
    let mut descent = Descent {
        grammar,
        environment: Environment::start(0),
        out: Modules::new(grammar.alphabet.clone()),
        known: HashMap::new(),
        spare: Vec::new(),
        rewrites: 0,
    };
    let mut axiom = descent.out.clone();
    append(&grammar.axiom, &[], &mut descent.environment, &mut axiom).ok()?;
    for module in axiom.iter() {
        descent.follow(module, steps)?;
    }
    Some(descent.out)
}

fn is_self_contained(grammar: &Grammar) -> bool {
    let reads_more = |part: &Expression| {
        !matches!(
            part,
            Expression::Constant(_)
                | Expression::Variable(_)
                | Expression::Linear(..)
                | Expression::Unary(..)
                | Expression::Binary(..)
                | Expression::Choice(_)
        )
    };
    let is_plain = |rule: &Rule| {
        !rule.has_context()
            && rule.weight.is_none()
            && !rule.successor.symbols.contains(&CUT)
            && !rule.expressions().any(|own| own.has(reads_more))
    };
    let axiom = Rule {
        left: Vec::new(),
        right: Vec::new(),
        condition: None,
        weight: None,
        successor: grammar.axiom.clone(),
    };
    let blocks = &grammar.blocks;

    grammar.rules.iter().flatten().chain([&axiom]).all(is_plain)
        && [&blocks.start, &blocks.before_step, &blocks.after_step]
            .iter()
            .all(|own| own.is_empty())
        && grammar.decomposition.is_empty()
        && !grammar.grows_by_years()
        && grammar.pruning.training.is_none()
        && grammar.pruning.cuts.is_empty()
}

impl Descent<'_> {
    fn ends(&self) -> [usize; 2] {
        [self.out.symbols.len(), self.out.parameters.len()]
    }

    /// Appends what a module has become after this many steps.
    fn follow(&mut self, module: (Symbol, &[f64]), steps: u32) -> Option<()> {
        let (symbol, parameters) = module;
        if steps == 0 || self.grammar.rules[usize::from(symbol)].is_empty() {
            self.make_room([1, parameters.len()])?;
            self.out.push(module);
            return Some(());
        }
        if steps < MIN_STEPS_TO_REMEMBER || self.known.len() >= MAX_REMEMBERED {
            return self.rewrite(module, steps);
        }

        let bits = parameters.iter().map(|value| value.to_bits());
        let start: Start = (symbol, bits.collect(), steps);
        if let Some([symbols, parameters]) = self.known.get(&start).cloned() {
            self.make_room([symbols.len(), parameters.len()])?;
            self.out.symbols.extend_from_within(symbols);
            self.out.parameters.extend_from_within(parameters);
            return Some(());
        }

        let from = self.ends();
        self.rewrite(module, steps)?;
        let to = self.ends();
        self.known.insert(start, [from[0]..to[0], from[1]..to[1]]);
        Some(())
    }

    fn rewrite(&mut self, module: (Symbol, &[f64]), steps: u32) -> Option<()> {
        self.rewrites += 1;
        if self.rewrites > MAX_REWRITES {
            return None;
        }
        let (symbol, parameters) = module;
        let rules = &self.grammar.rules[usize::from(symbol)];
        let (mut variables, mut weights) = (Vec::new(), Vec::new());
        let environment = &mut self.environment;
        let chosen = choose(
            rules,
            parameters,
            None,
            environment,
            &mut variables,
            &mut weights,
            false,
        );
        // A module that no rule takes now is taken by none later.
        let Some(rule) = chosen.ok()? else {
            return self.follow(module, 0);
        };

        let new = || Modules::new(self.grammar.alphabet.clone());
        let mut successor = self.spare.pop().unwrap_or_else(new);
        append(
            &rule.successor,
            parameters,
            &mut self.environment,
            &mut successor,
        )
        .ok()?;
        for child in successor.iter() {
            self.follow(child, steps - 1)?;
        }
        successor.symbols.clear();
        successor.parameters.clear();
        self.spare.push(successor);
        Some(())
    }

    /// Makes room for this many more symbols and parameters, unless the string would pass its limit.
    fn make_room(&mut self, [symbols, parameters]: [usize; 2]) -> Option<()> {
        grow(&mut self.out.symbols, symbols, limits::MODULES)?;
        grow(&mut self.out.parameters, parameters, limits::MODULES * 3)
    }
}

fn grow<T>(buffer: &mut Vec<T>, more: usize, limit: usize) -> Option<()> {
    /// Memory that is reserved and never written costs nothing, and each move of a large buffer does.
    const GROWTH: usize = 16;

    let needed = buffer.len() + more;
    if needed > buffer.capacity() {
        let room = needed.saturating_mul(GROWTH).min(limit);
        (needed <= room).then_some(())?;
        buffer.try_reserve_exact(room - buffer.len()).ok()?;
        memory::prefer_huge_pages(buffer.spare_capacity_mut());
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::{super::pruning::PrunedDerivation, *};

    #[test]
    fn the_shortcut_gives_the_string_that_stepping_gives() {
        for text in [
            "axiom: X\nX -> F[+X]F[-X]+X\nF -> FF",
            "axiom: !(1)F(2)A\nA -> !(1.7)F(0.5)[&(19)A]/(95)[&(19)A]\nF(l) -> F(l*1.109)\n!(w) -> !(w*1.7)",
            "axiom: A(1)B\nA(s) : s > 0.2 -> F(s)[+A(s*0.75)][-A(s*0.6)]\nB -> ",
        ] {
            let grammar = Grammar::compile(text).unwrap();
            for steps in 0..8 {
                let mut stepped = PrunedDerivation::start(&grammar, 0).unwrap();
                stepped.advance(steps, &[]).unwrap();
                let [quick, stepped] = [derive(&grammar, steps).unwrap(), stepped.into_modules()];
                assert_eq!(quick.symbols, stepped.symbols, "{text}");
                assert_eq!(quick.parameters, stepped.parameters, "{text}");
            }
        }
    }

    #[test]
    fn a_grammar_that_reads_anything_else_takes_no_shortcut() {
        for text in [
            "axiom: BA\nB < A -> C",
            "axiom: A\nA -> F[%A]A",
            "axiom: A\nA -> F(step)A",
        ] {
            assert!(
                derive(&Grammar::compile(text).unwrap(), 4).is_none(),
                "{text}"
            );
        }
    }
}
