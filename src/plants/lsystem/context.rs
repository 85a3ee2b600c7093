//! Matches a rule's context along the tree's axes, across brackets.

use super::{
    grammar::Rule,
    modules::{Modules, POP, PUSH, Symbol},
};

const NONE: u32 = u32::MAX;

/// The context indexes each module's neighbours. It is built once a step, and only for context-sensitive grammars.
pub struct Context<'a> {
    modules: &'a Modules,
    ignored: &'a [bool],
    /// Each module's parameters start at this offset.
    offsets: Vec<u32>,
    /// For each module, this is the nearest one toward the root that is not ignored.
    previous: Vec<u32>,
    /// For each position, this is the first module from there on along the axis that is not ignored, or the `]` that
    /// ends the axis.
    onward: Vec<u32>,
    /// For each module, this is the `]` that ends its branch. A `[` belongs to the branch that it opens.
    closing: Vec<u32>,
}

impl<'a> Context<'a> {
    pub fn new(modules: &'a Modules, ignored: &'a [bool]) -> Self {
        let count = modules.count();
        let mut offsets = Vec::with_capacity(count);
        let mut previous = Vec::with_capacity(count);
        let mut offset = 0;
        let mut last = NONE;
        let mut stack = Vec::new();

        for (&symbol, at) in modules.symbols.iter().zip(0..) {
            offsets.push(offset);
            previous.push(last);
            offset += modules.alphabet.arity(symbol) as u32;
            match symbol {
                PUSH => stack.push(last),
                POP => last = stack.pop().unwrap_or(NONE),
                _ if !ignored[usize::from(symbol)] => last = at,
                _ => {}
            }
        }

        let mut onward = vec![NONE; count + 1];
        let mut closing = vec![NONE; count];
        let mut ends = Vec::new();

        for (at, &symbol) in modules.symbols.iter().enumerate().rev() {
            if symbol == POP {
                ends.push(at as u32);
            }

            closing[at] = if symbol == PUSH {
                ends.pop()
            } else {
                ends.last().copied()
            }
            .unwrap_or(NONE);

            onward[at] = match symbol {
                PUSH => onward[closing[at] as usize + 1],
                _ if symbol != POP && ignored[usize::from(symbol)] => onward[at + 1],
                _ => at as u32,
            };
        }

        Self {
            modules,
            ignored,
            offsets,
            previous,
            onward,
            closing,
        }
    }

    /// Tells whether the rule's context matches at `at`. If so, `variables` holds the parameters from left to right.
    pub fn bind(&self, rule: &Rule, at: usize, variables: &mut Vec<f64>) -> bool {
        variables.clear();
        let mut left = at;
        for &wanted in rule.left.iter().rev() {
            left = self.previous[left] as usize;
            if self.symbol(left) != Some(wanted) {
                return false;
            }
            variables.extend(self.parameters(left).iter().rev());
        }

        variables.reverse();
        variables.extend(self.parameters(at));
        let mut next = at + 1;

        for &wanted in &rule.right {
            let found = match wanted {
                POP => self.closing.get(next).and_then(|&end| {
                    // At a `[`, the branch to leave is the one around it.
                    let mut at = next;
                    while self.symbol(at) == Some(PUSH) {
                        at = self.closing[at] as usize + 1;
                    }
                    if at == next {
                        Some(end as usize)
                    } else {
                        self.closing.get(at).map(|end| *end as usize)
                    }
                }),
                PUSH => (next..self.modules.count()).find(|&at| {
                    self.symbol(at)
                        .is_some_and(|s| s <= POP || !self.ignored[usize::from(s)])
                }),
                _ => Some(self.onward[next] as usize),
            };

            let Some(found) = found.filter(|&found| self.symbol(found) == Some(wanted)) else {
                return false;
            };
            variables.extend(self.parameters(found));
            next = found + 1;
        }

        true
    }

    fn symbol(&self, at: usize) -> Option<Symbol> {
        self.modules.symbols.get(at).copied()
    }

    fn parameters(&self, at: usize) -> &[f64] {
        &self.modules.parameters[self.offsets[at] as usize..]
            [..self.modules.alphabet.arity(self.modules.symbols[at])]
    }
}
