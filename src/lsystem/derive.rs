//! Rewriting. Runs of unchanged modules are copied whole, and nothing is allocated per module.

use super::{
    context::Context,
    expression::Moment,
    grammar::{Grammar, Rule, Successor},
    modules::{CUT, Modules, POP, PUSH, Symbol},
};
use crate::base::{Message, Result, bail, limits, memory};

/// The most modules handled over all steps, which bounds the time that slow growth can take.
const MAX_WORK: usize = 400_000_000;

/// For every possible symbol, [`HAS_RULES`] or else its number of parameters. At this size no index needs a check.
type Kinds = [u8; 1 << 16];
const HAS_RULES: u8 = u8::MAX;

pub struct Derivation<'a> {
    grammar: &'a Grammar,
    moment: Moment,
    pub modules: Modules,
    spare: Modules,
    work: usize,
    kinds: Box<Kinds>,
}

impl<'a> Derivation<'a> {
    pub fn start(grammar: &'a Grammar, seed: u64) -> Result<Self> {
        let mut modules = Modules::new(grammar.alphabet.clone());
        let mut moment = Moment::start(seed);
        let spare = modules.clone();
        append(&grammar.axiom, &[], &mut moment, &mut modules)?;

        let mut kinds = Box::new([0; 1 << 16]);
        for ((kind, arity), rules) in kinds
            .iter_mut()
            .zip(&grammar.alphabet.arities)
            .zip(&grammar.rules)
        {
            *kind = if rules.is_empty() { *arity } else { HAS_RULES };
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

    pub fn advance(&mut self, steps: u32) -> Result<()> {
        if steps > limits::STEPS {
            bail!(Message::TooManySteps {
                steps,
                limit: limits::STEPS
            });
        }
        (0..steps).try_for_each(|_| self.step(|_, _| {}))
    }

    /// After a step, the string that it started from.
    pub fn before(&self) -> &Modules {
        &self.spare
    }

    /// One step. `replaced` learns the position of each rewritten module and the length of its successor.
    pub fn step(&mut self, mut replaced: impl FnMut(usize, usize)) -> Result<()> {
        let grammar = self.grammar;
        self.moment.step += 1.0;
        if self.modules.symbols.contains(&CUT) {
            self.cut();
        }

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

            let own = &old.parameters[start..offset];
            let rule = match &grammar.rules[usize::from(symbol)][..] {
                [
                    rule @ Rule {
                        condition: None,
                        weight: None,
                        ..
                    },
                ] if !rule.has_context() => rule,
                rules => match choose(
                    rules,
                    own,
                    context.as_ref().map(|context| (context, at)),
                    moment,
                    &mut variables,
                    &mut weights,
                )? {
                    Some(rule) => rule,
                    None => continue,
                },
            };

            new.symbols.extend_from_slice(&old.symbols[copied..at]);
            new.parameters
                .extend_from_slice(&old.parameters[copied_offset..start]);
            copied = at + 1;
            copied_offset = offset;

            append(
                &rule.successor,
                if rule.has_context() { &variables } else { own },
                moment,
                new,
            )?;

            replaced(at, rule.successor.symbols.len());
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
        Ok(())
    }

    fn reserve(&mut self) -> Result<()> {
        self.work += self.modules.count();
        if self.work > MAX_WORK {
            bail!(Message::TooMuchDerivation {
                step: self.moment.step,
                limit: MAX_WORK
            });
        }
        empty(&mut self.spare.symbols, self.modules.count());
        empty(&mut self.spare.parameters, self.modules.parameters.len());
        Ok(())
    }

    /// Removes each `%` with the rest of its branch.
    fn cut(&mut self) {
        let mut kept = Modules::new(self.grammar.alphabet.clone());
        let mut depth_in_cut = None;
        for (symbol, parameters) in self.modules.iter() {
            depth_in_cut = match (depth_in_cut, symbol) {
                (None, CUT) => Some(0usize),
                (Some(depth), PUSH) => Some(depth + 1),
                (Some(depth), POP) => depth.checked_sub(1),
                (state, _) => state,
            };
            if depth_in_cut.is_none() {
                kept.symbols.push(symbol);
                kept.parameters.extend_from_slice(parameters);
            }
        }

        self.modules = kept;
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

#[inline]
fn check_size(modules: usize, parameters: usize, step: f64) -> Result<()> {
    if modules > limits::MODULES || parameters > limits::MODULES * 3 {
        bail!(Message::TooManyModules {
            step,
            limit: limits::MODULES
        });
    }
    Ok(())
}

#[inline]
fn append(
    successor: &Successor,
    variables: &[f64],
    moment: &mut Moment,
    modules: &mut Modules,
) -> Result<()> {
    let mut all_finite = true;
    modules.symbols.extend_from_slice(&successor.symbols);
    modules
        .parameters
        .extend(successor.arguments.iter().map(|argument| {
            let value = argument.value(variables, moment);
            all_finite &= value.is_finite();
            value
        }));

    if all_finite {
        Ok(())
    } else {
        Err(not_finite(successor, moment))
    }
}

#[cold]
fn not_finite(successor: &Successor, moment: &Moment) -> crate::base::Error {
    successor
        .place
        .error(Message::RuleNotFinite { step: moment.step })
}

/// The first rule that applies. If that one has a weight, a draw among all the weighted rules that apply.
fn choose<'r>(
    rules: &'r [Rule],
    own: &[f64],
    context: Option<(&Context, usize)>,
    moment: &mut Moment,
    variables: &mut Vec<f64>,
    weights: &mut Vec<(usize, f64)>,
) -> Result<Option<&'r Rule>> {
    let bind = |rule: &Rule, variables: &mut Vec<f64>| {
        !rule.has_context()
            || context.is_some_and(|(context, at)| context.bind(rule, at, variables))
    };

    weights.clear();
    let mut total = 0.0;
    for (number, rule) in rules.iter().enumerate() {
        let outranked = weights.first().is_some_and(|&(first, _)| {
            rule.weight.is_none() || rules[first].has_context() != rule.has_context()
        });
        if outranked || !bind(rule, variables) {
            continue;
        }

        let values = if rule.has_context() {
            &variables[..]
        } else {
            own
        };

        let holds = rule
            .condition
            .as_ref()
            .map_or(1.0, |condition| condition.value(values, moment));

        let weight = rule
            .weight
            .as_ref()
            .filter(|_| holds != 0.0)
            .map(|weight| weight.value(values, moment));

        match weight {
            _ if !(holds + weight.unwrap_or(0.0)).is_finite() => {
                return Err(not_finite(&rule.successor, moment));
            }
            None if holds != 0.0 => return Ok(Some(rule)),
            Some(weight) if weight > 0.0 => {
                total += weight;
                weights.push((number, total));
            }
            _ => {}
        }
    }

    if weights.is_empty() {
        return Ok(None);
    }

    let draw = moment.random.unit() * total;
    let rule = &rules[weights
        .iter()
        .find(|(_, reach)| draw < *reach)
        .unwrap_or(&weights[0])
        .0];

    bind(rule, variables);
    Ok(Some(rule))
}
