//! A derivation with cuts in it. A cut removes modules from the string, so the rules go on from what is left.

use super::{
    Cut, Grammar, Segment, Skeleton, Target, Tool,
    derive::Derivation,
    drawing,
    modules::{POP, PUSH, STUB, Symbol, TIE},
    skeleton::Zone,
};
use crate::{
    base::{
        Result, bail, limits,
        random::{Random, mix},
    },
    plants::PlantMessage,
};
use std::collections::HashMap;

pub struct PrunedDerivation<'a> {
    grammar: &'a Grammar,
    seed: u64,
    own: TrackedDerivation<'a>,
    /// The twin is the same plant with no cuts. Each module takes the random numbers that its twin gets, so that a cut
    /// changes nothing by chance.
    twin: Option<TrackedDerivation<'a>>,
    /// The paths of these cuts lead to no segment.
    pub missed: Vec<Cut>,
    /// The latest step's cuts took this wood.
    pub cut_off: Vec<Segment>,
}

#[derive(Clone)]
struct TrackedDerivation<'a> {
    derivation: Derivation<'a>,
    /// Each module has an id that is made from those of its ancestors. There are none until the first cut.
    ids: Option<Vec<u64>>,
}

impl TrackedDerivation<'_> {
    /// Derives one step. `before` gets each module's id and the random generator, before a rule is chosen for it.
    fn step(
        &mut self,
        mut before: impl FnMut(u64, &mut Random),
        mut replaced: impl FnMut(usize, usize),
    ) -> Result<()> {
        let Some(ids) = &mut self.ids else {
            return self.derivation.step(|_, _| {}, replaced);
        };
        if let Some(kept) = self.derivation.shed() {
            *ids = kept.into_iter().map(|at| ids[at]).collect();
        }

        let mut new = Vec::new();
        let mut copied = 0;
        let inherit = |at: usize, length: usize| {
            new.extend(&ids[copied..at]);
            new.extend((0..length as u64).map(|place| mix(ids[at], place)));
            copied = at + 1;
            replaced(at, length);
        };
        self.derivation
            .step(|at, random| before(ids[at], random), inherit)?;
        new.extend(&ids[copied..]);
        *ids = new;
        Ok(())
    }
}

impl<'a> PrunedDerivation<'a> {
    pub fn start(grammar: &'a Grammar, seed: u64) -> Result<Self> {
        Ok(Self {
            grammar,
            seed,
            own: TrackedDerivation {
                derivation: Derivation::start(grammar, seed)?,
                ids: None,
            },
            twin: None,
            missed: Vec::new(),
            cut_off: Vec::new(),
        })
    }

    pub fn derivation(&self) -> &Derivation<'a> {
        &self.own.derivation
    }

    pub fn into_modules(self) -> super::Modules {
        self.own.derivation.modules
    }

    /// Derives from the axiom to just after the cuts that follow the last step.
    pub fn advance(&mut self, steps: u32, cuts: &[Cut]) -> Result<()> {
        if steps > limits::STEPS {
            bail!(PlantMessage::TooManySteps {
                steps,
                limit: limits::STEPS
            });
        }
        for step in 0..=steps {
            if step > 0 {
                self.step(|_, _| {})?;
            }
            let due: Vec<&Cut> = cuts.iter().filter(|cut| cut.step == step).collect();
            if !due.is_empty() {
                self.prune(&due)?;
            }
        }
        Ok(())
    }

    pub fn step(&mut self, replaced: impl FnMut(usize, usize)) -> Result<()> {
        self.cut_off.clear();
        let Some(twin) = &mut self.twin else {
            return self.own.step(|_, _| {}, replaced);
        };

        let mut draws = HashMap::new();
        let record = |id: u64, random: &mut Random| {
            draws.insert(id, random.clone());
        };
        twin.step(record, |_, _| {})?;
        let seed = mix(self.seed, twin.derivation.environment.step as u64);
        let follow_twin = |id: u64, random: &mut Random| {
            *random = draws
                .remove(&id)
                .unwrap_or_else(|| Random::new(mix(seed, id)));
        };
        self.own.step(follow_twin, replaced)
    }

    fn draw(&self) -> Result<(Skeleton, Vec<usize>)> {
        drawing::with_sources(self.grammar, &self.own.derivation.modules, self.seed)
    }

    fn ids(&mut self) -> &mut Vec<u64> {
        let count = self.own.derivation.modules.count() as u64;
        self.own
            .ids
            .get_or_insert_with(|| (0..count).map(|at| mix(0, at)).collect())
    }

    fn prune(&mut self, cuts: &[&Cut]) -> Result<()> {
        self.ids();
        if self.twin.is_none() && self.grammar.is_random {
            self.twin = Some(self.own.clone());
        }

        let (uncut, sources) = self.draw()?;
        let uncut_ids: Vec<u64> = sources.iter().map(|at| self.ids()[*at]).collect();
        let mut present = (uncut.clone(), sources);
        for cut in cuts {
            let (skeleton, sources) = &present;
            let segment = match cut.segment {
                Target::Path(_) => cut.segment.find(skeleton),
                Target::Number(segment) => {
                    let Some(number) = cut.segment.find(&uncut) else {
                        bail!(PlantMessage::NoSuchSegment {
                            segment,
                            step: cut.step,
                            count: uncut.segments.len()
                        });
                    };
                    // An earlier cut may have removed the segment already.
                    let ids = self.ids();
                    sources.iter().position(|at| ids[*at] == uncut_ids[number])
                }
            };

            match segment {
                Some(segment) => {
                    self.apply(cut.tool, skeleton, segment, sources[segment]);
                    present = self.draw()?;
                }
                None if matches!(cut.segment, Target::Path(_)) => self.missed.push((*cut).clone()),
                None => {}
            }
        }

        let length_m = |skeleton: &Skeleton| Segment::total_length(&skeleton.segments);
        let left = length_m(&present.0) / length_m(&uncut).max(f64::MIN_POSITIVE);
        self.own.derivation.environment.senses.pruned = (1.0 - left).max(0.0);
        Ok(())
    }

    /// Cuts or ties a segment. `at` is the position of the module that draws it.
    fn apply(&mut self, tool: Tool, skeleton: &Skeleton, segment: usize, at: usize) {
        match tool {
            Tool::Tie {
                angle_deg,
                bearing_deg,
            } => {
                self.replace(
                    at..at,
                    &[(TIE, &[angle_deg, bearing_deg.unwrap_or(f64::NAN)])],
                );
            }
            Tool::Shears { keep } => {
                // A meristem is drawn as a short tip, and no part of it lives on.
                let keep = if skeleton.segments[segment].zone == Zone::Meristem {
                    0.0
                } else {
                    keep.clamp(0.0, 1.0)
                };
                let mut bent = skeleton.clone();
                self.grammar.settings.tropism.bend(&mut bent);
                self.cut_off.extend(bent.beyond(segment, keep));
                self.cut(at, keep);
            }
        }
    }

    fn cut(&mut self, at: usize, keep: f64) {
        let modules = &self.own.derivation.modules;
        let mut depth = 0;
        let ends_branch = |symbol: &Symbol| {
            depth += i32::from(*symbol == PUSH) - i32::from(*symbol == POP);
            depth < 0
        };
        let rest = modules.symbols[at..].iter().position(ends_branch);
        let end = rest.map_or(modules.count(), |length| at + length);

        let (symbol, parameters) = modules.iter().nth(at).expect("it draws a segment");
        let mut stub = (symbol, parameters.to_vec());
        match stub.1.first_mut() {
            // What its first parameter means is up to the rule that draws it.
            _ if self.grammar.interpretation.has_rules_for(symbol) => {}
            Some(length_m) => *length_m *= keep,
            None => stub = (STUB, vec![self.grammar.settings.length_m * keep]),
        }

        let stub = (keep > 0.0).then_some((stub.0, &stub.1[..]));
        let wound = modules.alphabet.wound().map(|symbol| (symbol, &[][..]));
        self.replace(at..end, &Vec::from_iter(stub.into_iter().chain(wound)));
    }

    fn replace(&mut self, range: std::ops::Range<usize>, new: &[(Symbol, &[f64])]) {
        let first_id = self.ids()[range.start];
        let own_symbol = self.own.derivation.modules.symbols[range.start];
        let id = |(symbol, _): &(Symbol, _)| match *symbol {
            symbol if symbol == own_symbol || symbol == STUB => first_id,
            symbol => mix(!first_id, symbol.into()),
        };
        self.ids().splice(range.clone(), new.iter().map(id));
        self.own.derivation.modules.replace(range, new);
    }
}
