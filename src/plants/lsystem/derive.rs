//! Rewriting. Runs of unchanged modules are copied whole, and nothing is allocated per module.

use super::{
    context::Context,
    dialects::Dialect,
    expression::Moment,
    grammar::{Grammar, Rule},
    modules::{CUT, Modules, POP, PUSH, Symbol},
    rewriting::{append, check_size, choose, expand},
    senses::Senses,
};
use crate::{
    base::{Result, bail, limits, memory, random::Random},
    plants::PlantMessage,
};

/// The most modules handled over all steps, which bounds the time that slow growth can take.
const MAX_WORK: usize = 400_000_000;

/// For every possible symbol, [`HAS_RULES`] or else its number of parameters. At this size no index needs a check.
type Kinds = [u8; 1 << 16];
const HAS_RULES: u8 = u8::MAX;

#[derive(Clone)]
pub struct Derivation<'a> {
    grammar: &'a Grammar,
    pub moment: Moment,
    pub modules: Modules,
    spare: Modules,
    work: usize,
    kinds: Box<Kinds>,
}

impl<'a> Derivation<'a> {
    pub fn start(grammar: &'a Grammar, seed: u64) -> Result<Self> {
        let mut modules = Modules::new(grammar.alphabet.clone());
        let mut moment = Moment::start(seed);
        let mut spare = modules.clone();
        append(&grammar.axiom, &[], &mut moment, &mut spare)?;
        for module in spare.iter() {
            expand(module, &grammar.decomposition, &mut moment, &mut modules)?;
        }

        let mut kinds = Box::new([0; 1 << 16]);
        for (rules, symbol) in grammar.rules.iter().zip(0..) {
            let stays = rules.is_empty() && !grammar.decomposition.has_rules_for(symbol);
            kinds[usize::from(symbol)] = if stays {
                grammar.alphabet.arity(symbol) as u8
            } else {
                HAS_RULES
            };
        }

        Ok(Self {
            grammar,
            moment,
            modules,
            spare,
            work: 0,
            kinds,
        })
    }

    /// After a step, the string that it started from.
    pub fn before(&self) -> &Modules {
        &self.spare
    }

    /// One step. `before` learns the position of each module that has rules, before one is chosen. `replaced` learns
    /// the position of each rewritten module and the length of its successor.
    pub fn step(
        &mut self,
        mut before: impl FnMut(usize, &mut Random),
        mut replaced: impl FnMut(usize, usize),
    ) -> Result<()> {
        let grammar = self.grammar;
        self.moment.step += 1.0;
        self.shed();

        let pruned = self.moment.senses.pruned;
        let senses = grammar
            .has_senses
            .then(|| Senses::of_all(grammar, &self.modules, pruned))
            .transpose()?;
        self.reserve()?;
        let old = &self.modules;
        let new = &mut self.spare;
        let moment = &mut self.moment;

        let context = grammar
            .rules
            .iter()
            .flatten()
            .any(Rule::has_context)
            .then(|| Context::new(old, &grammar.ignored));

        let mut whole = Modules::new(grammar.alphabet.clone());
        let mut variables = Vec::new();
        let mut weights = Vec::new();
        let mut offset = 0;
        let mut copied = 0;
        let mut copied_offset = 0;
        let mut next = 0;

        while let Some((at, start)) = next_with_rules(&old.symbols, &self.kinds, next, offset) {
            let symbol = old.symbols[at];
            next = at + 1;
            offset = start + grammar.alphabet.arity(symbol);

            before(at, &mut moment.random);
            if let Some(senses) = &senses {
                moment.senses = senses[at];
            }

            let own = &old.parameters[start..offset];
            let rule = match &grammar.rules[usize::from(symbol)][..] {
                [
                    rule @ Rule {
                        condition: None,
                        weight: None,
                        ..
                    },
                ] if !rule.has_context() => Some(rule),
                rules => choose(
                    rules,
                    own,
                    context.as_ref().map(|context| (context, at)),
                    moment,
                    &mut variables,
                    &mut weights,
                    grammar.settings.dialect == Dialect::Houdini,
                )?,
            };
            if rule.is_none() && !grammar.decomposition.has_rules_for(symbol) {
                continue;
            }

            new.symbols.extend_from_slice(&old.symbols[copied..at]);
            new.parameters
                .extend_from_slice(&old.parameters[copied_offset..start]);
            copied = at + 1;
            copied_offset = offset;

            let first = new.count();
            match rule.map(|rule| {
                (
                    &rule.successor,
                    if rule.has_context() { &variables } else { own },
                )
            }) {
                Some((successor, values)) if grammar.decomposition.is_empty() => {
                    append(successor, values, moment, new)?
                }
                Some((successor, values)) => {
                    whole.symbols.clear();
                    whole.parameters.clear();
                    append(successor, values, moment, &mut whole)?;
                    for module in whole.iter() {
                        expand(module, &grammar.decomposition, moment, new)?;
                    }
                }
                None => expand((symbol, own), &grammar.decomposition, moment, new)?,
            }

            replaced(at, new.count() - first);
            check_size(
                new.count() + old.count() - copied,
                new.parameters.len(),
                moment.step,
            )?;
        }

        new.symbols.extend_from_slice(&old.symbols[copied..]);
        new.parameters
            .extend_from_slice(&old.parameters[copied_offset..]);
        std::mem::swap(&mut self.modules, &mut self.spare);
        self.moment.senses = Senses::default();
        Ok(())
    }

    fn reserve(&mut self) -> Result<()> {
        self.work += self.modules.count();
        if self.work > MAX_WORK {
            bail!(PlantMessage::TooMuchDerivation {
                step: self.moment.step,
                limit: MAX_WORK
            });
        }
        empty(&mut self.spare.symbols, self.modules.count());
        empty(&mut self.spare.parameters, self.modules.parameters.len());
        Ok(())
    }

    /// Removes each `%` with the rest of its branch. If there was one, returns the places of the modules that stay.
    pub fn shed(&mut self) -> Option<Vec<usize>> {
        if !self.modules.symbols.contains(&CUT) {
            return None;
        }

        let mut places = Vec::new();
        let mut kept = Modules::new(self.grammar.alphabet.clone());
        let mut depth_in_cut = None;
        for (at, (symbol, parameters)) in self.modules.iter().enumerate() {
            depth_in_cut = match (depth_in_cut, symbol) {
                (None, CUT) => Some(0usize),
                (Some(depth), PUSH) => Some(depth + 1),
                (Some(depth), POP) => depth.checked_sub(1),
                (state, _) => state,
            };
            if depth_in_cut.is_none() {
                kept.push((symbol, parameters));
                places.push(at);
            }
        }

        self.modules = kept;
        Some(places)
    }
}

/// Empties a buffer, with room for a string of `length` to a little more than double.
fn empty<T>(buffer: &mut Vec<T>, length: usize) {
    buffer.clear();
    if buffer.capacity() < length * 2 {
        // Growing it would copy what it held, so it is given back first.
        *buffer = Vec::new();
        buffer.reserve((length * 9 / 4).min(limits::MODULES));
        memory::prefer_huge_pages(buffer.spare_capacity_mut());
    }
}

/// The first module from `from` on that has rules, and where its parameters start.
#[inline(never)]
fn next_with_rules(
    symbols: &[Symbol],
    kinds: &Kinds,
    from: usize,
    mut offset: usize,
) -> Option<(usize, usize)> {
    for (passed, &symbol) in symbols[from..].iter().enumerate() {
        match kinds[usize::from(symbol)] {
            HAS_RULES => return Some((from + passed, offset)),
            arity => offset += usize::from(arity),
        }
    }
    None
}
