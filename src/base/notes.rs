//! What was assumed and what was wrong, collected for stderr and for the window.

use std::{collections::BTreeMap, io::Write};

/// How many faults of one kind are spelled out before the rest are listed by line alone.
const SPELLED_OUT: usize = 20;

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub is_warning: bool,
    pub text: String,
}

#[derive(Debug, Clone, Default)]
pub struct Notes {
    list: Vec<Note>,
    faulty_lines: BTreeMap<String, Vec<u32>>,
    faults: usize,
    /// The file that line numbers refer to.
    pub file: String,
}

impl Notes {
    pub fn assume(&mut self, text: impl Into<String>) {
        self.list.push(Note { is_warning: false, text: text.into() });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.list.push(Note { is_warning: true, text: text.into() });
    }

    /// Reports a fault on one line. `kind` groups like faults, so that thousands stay readable.
    pub fn fault(&mut self, kind: &str, line: u32, detail: impl FnOnce() -> String) {
        let lines = self.faulty_lines.entry(kind.to_owned()).or_default();
        lines.push(line);
        self.faults += 1;
        if lines.len() <= SPELLED_OUT {
            self.warn(format!("{}, line {line}, {}", self.file, detail()));
        }
    }

    /// Notes for a part of the same file that is read on another thread.
    pub fn fork(&self) -> Self {
        Self { file: self.file.clone(), ..Self::default() }
    }

    /// Takes in a fork's notes. Each fork spells out its own first faults, so all that are listed stay listed.
    pub fn absorb(&mut self, fork: Self) {
        self.faults += fork.faults;
        self.list.extend(fork.all());
    }

    pub fn print(&self) {
        self.all().iter().for_each(|note| say(if note.is_warning { "warning" } else { "note" }, &note.text));
    }

    pub fn has_faults(&self) -> bool {
        self.faults > 0
    }

    pub fn all(&self) -> Vec<Note> {
        let rest = self.faulty_lines.iter().filter(|(_, lines)| lines.len() > SPELLED_OUT).map(|(kind, lines)| {
            let rest = &lines[SPELLED_OUT..];
            let text = format!("{}: {} more rows with {kind}, on lines {}", self.file, rest.len(), ranges(rest));
            Note { is_warning: true, text }
        });
        self.list.iter().cloned().chain(rest).collect()
    }
}

/// One message on stderr. Text from a file could hold terminal commands, so control characters become blanks.
pub fn say(kind: &str, text: &str) {
    let plain: String = text.chars().map(|c| if c.is_control() && c != '\n' { ' ' } else { c }).collect();
    // With stderr closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{kind}: {plain}");
}

fn ranges(lines: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    lines.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}

/// Joins up to `most` items with commas and counts the rest.
pub fn listing<T: ToString>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_faulty_line_is_named() {
        let mut notes = Notes::default();
        for line in (1..=23).chain([40]) {
            notes.fault("no size", line, || "no size".into());
        }
        let all = notes.all();
        assert_eq!(all.len(), 21);
        assert!(all[20].text.ends_with("4 more rows with no size, on lines 21-23, 40"));
    }
}
