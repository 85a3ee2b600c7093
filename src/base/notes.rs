//! What was assumed and what was wrong, collected for stderr and for the window.

use super::Message;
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

    /// Reports a fault on one line. `kind` groups like faults, so that thousands stay readable.
    pub fn fault(&mut self, kind: Message, line: u32, detail: impl FnOnce() -> Message) {
        let known = self
            .faulty_lines
            .iter()
            .position(|(other, _)| *other == kind);

        let group = known.unwrap_or_else(|| {
            self.faulty_lines.push((kind, Vec::new()));
            self.faulty_lines.len() - 1
        });

        let (_, lines) = &mut self.faulty_lines[group];
        lines.push(line);
        self.faults += 1;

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

    /// Takes in a fork's notes. Each fork spells out its own first faults, so all that are listed stay listed.
    pub fn absorb(&mut self, fork: Self) {
        self.faults += fork.faults;
        self.list.extend(fork.all());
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

pub fn print(notes: &[Note]) {
    for note in notes {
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
