//! Translates Fractint's `.l` files. If a file holds several L-systems, the first is read.

use super::{after, unsupported};
use crate::base::Result;

pub fn is_axiom(line: &str) -> bool {
    line.split_once(char::is_whitespace)
        .is_some_and(|(word, rest)| {
            word.eq_ignore_ascii_case("axiom") && !rest.trim_start().starts_with([':', '='])
        })
}

pub fn translate(text: &str) -> Result<Vec<String>> {
    let mut lines: Vec<String> = Vec::new();
    for (number, line) in text.lines().enumerate() {
        let code = line.split(';').next().unwrap_or_default().to_uppercase();
        let code = code.split_once('{').map_or(&code[..], |(_, inside)| inside);
        let (code, is_last) = code
            .split_once('}')
            .map_or((code, false), |(inside, _)| (inside, true));

        let mut letters = code.trim().chars();
        let ours = if let Some(parts) = after(code, "angle") {
            format!("#angle 360/{parts}")
        } else if let Some(axiom) = after(code, "axiom") {
            // Fractint's turtle starts toward the east.
            format!("axiom: -(90){}", modules(axiom))
        } else if let Some(letter) = letters.next() {
            let Some(successor) = letters.as_str().trim_start().strip_prefix('=') else {
                return Err(unsupported(number, line));
            };
            // A second rule for a letter continues the first.
            let head = format!("{letter} -> ");
            match lines.iter_mut().find(|rule| rule.starts_with(&head)) {
                Some(rule) => {
                    *rule += &modules(successor);
                    String::new()
                }
                None => head + &modules(successor),
            }
        } else {
            String::new()
        };

        lines.push(ours);
        if is_last {
            break;
        }
    }

    // F and G follow one heading, and D and M another.
    let has = |letters: [char; 2]| {
        lines.iter().position(|line| {
            line.split_once([':', '>'])
                .is_some_and(|(_, rest)| rest.contains(letters))
        })
    };
    let turns_by_degrees = lines
        .iter()
        .any(|line| line.matches(['/', '\\']).count() > usize::from(line.starts_with('#')));
    if let (true, Some(_), Some(number)) = (turns_by_degrees, has(['F', 'G']), has(['D', 'M'])) {
        return Err(unsupported(number, "D and M beside F and G"));
    }
    Ok(lines)
}

/// Translates a string of commands, whose numbers follow them with no brackets. Colours are dropped.
fn modules(code: &str) -> String {
    let mut ours = String::new();
    let mut rest = code.trim();
    while let Some(command) = rest.chars().next() {
        rest = &rest[command.len_utf8()..];
        let mut take = |test: fn(char) -> bool| {
            let taken;
            (taken, rest) = rest.split_at(rest.find(|c| !test(c)).unwrap_or(rest.len()));
            taken
        };
        let is_digit: fn(char) -> bool = |c| c.is_ascii_digit() || c == '.';

        match command {
            'C' | '<' | '>' => drop(take(is_digit)),
            '/' | '\\' => ours += &format!("{command}(0{})", take(is_digit)),
            '@' => {
                let marks = take(|c| c == 'I' || c == 'Q');
                let root = if marks.contains('Q') { 0.5 } else { 1.0 };
                let power = if marks.contains('I') { -root } else { root };
                ours += &format!("@(0{}^{power})", take(is_digit));
            }
            // These characters mean nothing to Fractint but are syntax to us, so they are dropped.
            '(' | ')' | ':' | '*' | '%' => {}
            command => ours.push(command),
        }
    }
    ours
}
