//! What a module can sense of the plant around it. A signal passed by context takes a step for each module, which
//! is too slow for a plant that grows a whole season in one.

use super::{
    Grammar, drawing,
    modules::Modules,
    turtle::{self, Action},
};
use crate::base::Result;

/// This stands for the distance to a wound where there is none. Infinity would count as a fault in a rule.
const NO_WOUND_M: f64 = 1000.0;

#[derive(Debug, Clone, Copy, Default)]
pub struct Senses {
    /// The lean is the turtle's angle from the vertical, in degrees.
    pub lean: f64,
    /// The load is the length of all the wood beyond the module.
    pub load: f64,
    /// This is the distance along the wood beyond the module to the nearest `Wound`.
    pub wound: f64,
    /// This share of the plant's wood was cut off since the last step.
    pub pruned: f64,
}

impl Senses {
    pub fn named(name: &str) -> Option<fn(&Self) -> f64> {
        Some(match name {
            "lean" => |senses| senses.lean,
            "load" => |senses| senses.load,
            "wound" => |senses| senses.wound,
            "pruned" => |senses| senses.pruned,
            _ => return None,
        })
    }

    /// Returns what each module of the string senses.
    pub fn of_all(grammar: &Grammar, modules: &Modules, pruned: f64) -> Result<Vec<Self>> {
        let commands: Vec<turtle::Command> = drawing::commands(grammar, modules).collect();
        let mut all = Vec::with_capacity(commands.len());
        turtle::interpret(commands.iter().copied(), &grammar.settings, |heading, _| {
            all.push(Self {
                lean: heading.z.clamp(-1.0, 1.0).acos().to_degrees(),
                pruned,
                ..Self::default()
            });
        })?;

        // The string is read backward, from the tips down, so a `]` opens a branch.
        let wound_symbol = modules.alphabet.wound();
        let [mut load, mut wound] = [0.0, NO_WOUND_M];
        let mut outer = Vec::new();
        for ((senses, command), symbol) in all.iter_mut().zip(commands).zip(&modules.symbols).rev()
        {
            senses.load = load;
            senses.wound = wound;
            match command.action {
                Action::Pop => {
                    outer.push([load, wound]);
                    [load, wound] = [0.0, NO_WOUND_M];
                }
                Action::Push => {
                    let [outer_load, outer_wound] = outer.pop().unwrap_or([0.0, NO_WOUND_M]);
                    load += outer_load;
                    wound = wound.min(outer_wound);
                }
                Action::Draw(_) => {
                    let length_m = command.amount.unwrap_or(0.0).abs();
                    load += length_m;
                    wound = (wound + length_m).min(NO_WOUND_M);
                }
                _ if Some(*symbol) == wound_symbol => wound = 0.0,
                _ => {}
            }
        }
        Ok(all)
    }
}
