//! What was assumed and what was wrong, collected for stderr and for the window.

use super::{Message, listing};
use std::{fmt::Display, io::Write};

/// How many faults of one kind are spelled out before the rest are listed by line alone.
const SPELLED_OUT: usize = 20;

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub is_warning: bool,
    pub message: Message,
}

#[derive(Debug, Clone, Default)]
pub struct Notes {
    list: Vec<Note>,
    /// Each kind of fault, with the lines that have it.
    faulty_lines: Vec<(Message, Vec<u32>)>,
    faults: usize,
    /// The file that line numbers refer to.
    pub file: Box<Message>,
}

impl Notes {
    pub fn assume(&mut self, message: Message) {
        self.list.push(Note {
            is_warning: false,
            message,
        });
    }

    pub fn warn(&mut self, message: Message) {
        self.list.push(Note {
            is_warning: true,
            message,
        });
    }

    /// For what each of many files might say.
    pub fn once(&mut self, message: Message, is_warning: bool) {
        let note = Note {
            is_warning,
            message,
        };
        if !self.list.contains(&note) {
            self.list.push(note);
        }
    }

    /// Reports a fault on one line. `kind` groups like faults, so that thousands stay readable.
    pub fn fault(&mut self, kind: Message, line: u32, detail: impl FnOnce() -> Message) {
        self.faults += 1;
        let lines = self.lines_with(kind);
        lines.push(line);

        if lines.len() <= SPELLED_OUT {
            self.warn(Message::OnLine {
                file: self.file.clone(),
                line,
                message: Box::new(detail()),
            });
        }
    }

    /// Notes for a part of the same file that is read on another thread.
    pub fn fork(&self) -> Self {
        Self {
            file: self.file.clone(),
            ..Self::default()
        }
    }

    /// Takes in a fork's notes. Only the first faults of a kind stay spelled out.
    pub fn absorb(&mut self, mut fork: Self) {
        for (kind, lines) in std::mem::take(&mut fork.faulty_lines) {
            let own = self.lines_with(kind);
            let room = SPELLED_OUT.saturating_sub(own.len());
            fork.unsay(lines.iter().take(SPELLED_OUT).skip(room));
            own.extend(lines);
        }
        self.faults += fork.faults;
        self.list.extend(fork.list);
    }

    fn lines_with(&mut self, kind: Message) -> &mut Vec<u32> {
        let known = self
            .faulty_lines
            .iter()
            .position(|(other, _)| *other == kind);
        let group = known.unwrap_or_else(|| {
            self.faulty_lines.push((kind, Vec::new()));
            self.faulty_lines.len() - 1
        });
        &mut self.faulty_lines[group].1
    }

    /// Takes back one note about each of the lines.
    fn unsay<'a>(&mut self, lines: impl Iterator<Item = &'a u32>) {
        for unsaid in lines {
            let is_on_it = |note: &Note| matches!(&note.message, Message::OnLine { line, .. } if line == unsaid);
            if let Some(place) = self.list.iter().position(is_on_it) {
                self.list.remove(place);
            }
        }
    }

    /// Takes in the warnings about a file's parts, each under the names of the parts that have it. Of their routine
    /// notes it keeps those about columns.
    pub fn absorb_parts(&mut self, parts: Vec<(String, Self)>) {
        /// More would bury the table that they are about.
        const MAX_WARNINGS: usize = 30;

        let is_one = parts.len() == 1;
        let mut said: Vec<(Note, Vec<String>)> = Vec::new();
        let mut unsaid = 0;
        let count = parts.len();
        let mut of_all_parts = Self::default();
        for (name, mut part) in parts {
            if !is_one {
                for (kind, lines) in std::mem::take(&mut part.faulty_lines) {
                    part.unsay(lines.iter().take(SPELLED_OUT));
                    of_all_parts.lines_with(kind).extend(lines);
                }
            }
            self.faults += part.faults;
            for note in part.all() {
                let is_routine =
                    matches!(note.message, Message::PlacedAtRandom { .. }) || !note.is_warning;
                let is_about_columns = matches!(
                    note.message,
                    Message::ColumnsRead { .. } | Message::ConventionApplies { .. }
                );
                match said.iter().position(|(other, _)| *other == note) {
                    _ if is_routine && !is_about_columns && !is_one => {}
                    Some(place) => said[place].1.push(name.clone()),
                    None if said.len() < MAX_WARNINGS => said.push((note, vec![name.clone()])),
                    None => unsaid += usize::from(note.is_warning),
                }
            }
        }

        for (mut note, names) in said {
            if names.len() < count && note.is_warning {
                let place = Box::new(Message::InPlots {
                    plots: listing(names, 4),
                });
                note.message = Message::InPlace {
                    place,
                    message: Box::new(note.message),
                };
            }
            self.list.push(note);
        }
        for (kind, mut lines) in of_all_parts.faulty_lines {
            lines.sort_unstable();
            lines.dedup();
            self.warn(Message::FaultyRows {
                file: self.file.clone(),
                count: lines.len(),
                fault: Box::new(kind),
                lines: ranges(&lines),
            });
        }
        if unsaid > 0 {
            self.warn(Message::MoreWarnings { count: unsaid });
        }
    }

    pub fn has_faults(&self) -> bool {
        self.faults > 0
    }

    pub fn all(&self) -> Vec<Note> {
        let mut all = self.list.clone();
        for (kind, lines) in self
            .faulty_lines
            .iter()
            .filter(|(_, lines)| lines.len() > SPELLED_OUT)
        {
            let rest = &lines[SPELLED_OUT..];
            let message = Message::MoreFaultyRows {
                file: self.file.clone(),
                count: rest.len(),
                fault: Box::new(kind.clone()),
                lines: ranges(rest),
            };

            all.push(Note {
                is_warning: true,
                message,
            });
        }

        all
    }
}

/// The order in which notes are shown everywhere.
pub fn warnings_first(notes: &[Note]) -> impl Iterator<Item = &Note> {
    let warnings = notes.iter().filter(|note| note.is_warning);
    warnings.chain(notes.iter().filter(|note| !note.is_warning))
}

pub fn print(notes: &[Note]) {
    for note in warnings_first(notes) {
        say(
            if note.is_warning { "warning" } else { "note" },
            &note.message,
        );
    }
}

/// One message on stderr. Text from a file could hold terminal commands, so control characters become blanks.
pub fn say(kind: &str, message: &impl Display) {
    let plain = message
        .to_string()
        .replace(|c: char| c.is_control() && c != '\n', " ");
    // With stderr closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {plain}");
}

fn ranges(lines: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    lines
        .chunk_by(|a, b| a + 1 == *b)
        .map(run)
        .collect::<Vec<_>>()
        .join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_faulty_line_is_named() {
        let mut notes = Notes::default();
        for line in (1..=23).chain([40]) {
            notes.fault(Message::FaultNoPlot, line, || Message::RowWithoutSize);
        }

        let all = notes.all();
        assert_eq!(all.len(), 21);
        assert!(
            all[20]
                .message
                .to_string()
                .ends_with("4 more rows with no plot, on lines 21-23, 40")
        );
    }
}
