//! A plant at any moment, whole steps or between them.

use super::{
    Grammar, Skeleton,
    derive::Derivation,
    modules::{Modules, POP, PUSH},
    turtle::{self, Action, Command},
};
use crate::base::Result;

/// The skeleton after `time` steps, and its number of modules. Random choices are made step by step in one
/// sequence, so a later time continues the same individual.
pub fn skeleton_at(grammar: &Grammar, time: f64, seed: u64) -> Result<(Skeleton, usize)> {
    let mut derivation = Derivation::start(grammar, seed)?;
    derivation.advance(time as u32)?;
    if time.fract() == 0.0 {
        return Ok((
            turtle::interpret(commands(grammar, &derivation.modules), &grammar.settings)?,
            derivation.modules.count(),
        ));
    }

    let mut lengths = vec![1; derivation.modules.count()];
    derivation.step(|at, length| lengths[at] = length)?;
    let mut grown: Vec<Command> = commands(grammar, &derivation.modules).collect();
    let mut at = 0;

    for (old, length) in commands(grammar, derivation.before()).zip(lengths) {
        hold_back(
            old,
            &mut grown[at..at + length],
            &derivation.modules.symbols[at..at + length],
            time.fract(),
        );
        at += length;
    }

    Ok((
        turtle::interpret(grown.into_iter(), &grammar.settings)?,
        derivation.modules.count(),
    ))
}

fn commands<'a>(grammar: &'a Grammar, modules: &'a Modules) -> impl Iterator<Item = Command> + 'a {
    let names = &modules.alphabet.names;
    let actions: Vec<Action> = names.iter().map(|name| Action::of(name)).collect();
    modules.iter().map(move |(symbol, parameters)| {
        let symbol = usize::from(symbol);
        Command::new(
            actions[symbol],
            &names[symbol],
            parameters,
            &grammar.settings,
        )
    })
}

/// Takes a module's successor back to `share` of the way from what the module drew. What carries the module on
/// starts from its size; whatever is new starts from nothing.
fn hold_back(old: Command, successor: &mut [Command], symbols: &[u16], share: f64) {
    let mut depth = 0;
    let heirs: Vec<bool> = (successor.iter().zip(symbols))
        .map(|(new, &symbol)| {
            depth += i32::from(symbol == PUSH) - i32::from(symbol == POP);
            depth == 0
                && (new.action == old.action
                    || matches!((new.action, old.action), (Action::Draw(_), Action::Draw(_))))
        })
        .collect();

    let total: f64 = successor
        .iter()
        .zip(&heirs)
        .filter(|(_, is_heir)| **is_heir)
        .filter_map(|(new, _)| new.amount)
        .sum();

    let between = |from: f64, to: f64| from + (to - from) * share;
    for (new, is_heir) in successor.iter_mut().zip(heirs) {
        let has_size = matches!(
            new.action,
            Action::Draw(_) | Action::Move | Action::Skip | Action::Organ(_)
        );

        new.amount = new
            .amount
            .map(|amount| match old.amount.filter(|_| is_heir) {
                Some(before) if has_size && total != 0.0 => {
                    between(before * amount / total, amount)
                }
                Some(before) => between(before, amount),
                None if has_size => amount * share,
                None => amount,
            });

        if let (true, Some(before), Some(radius)) = (is_heir, old.radius, new.radius) {
            new.radius = Some(between(before, radius));
        }
    }
}
