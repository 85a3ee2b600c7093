//! A message to words, through the Fluent catalogue.

use super::Message;
use crate::base::{Locale, locale, tr};
use std::fmt;

/// Who reads a message. It decides whether the remedy is a flag or a control.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Audience {
    CommandLine,
    Window,
}

impl Message {
    /// Words the message in the current language.
    pub fn worded(&self, audience: Audience) -> String {
        let (variant, fields) = self.0.parts();
        let reader = match audience {
            Audience::CommandLine => "command-line",
            Audience::Window => "window",
        };

        let values = fields
            .into_iter()
            .map(|(name, field)| (name, field.value(audience)));
        locale::format(
            &entry_name(variant),
            values.chain([("audience", reader.into())]),
        )
    }

    /// Words the message for a reader who does not have the program. A remedy is worded one way for the window and
    /// another for the command line, so the words end before the first clause in which the two differ.
    pub fn without_remedies(&self) -> String {
        let [for_window, for_command] =
            [Audience::Window, Audience::CommandLine].map(|audience| self.worded(audience));
        if for_window == for_command {
            return for_window;
        }
        let shared_bytes = for_window
            .char_indices()
            .zip(for_command.chars())
            .find(|((_, a), b)| a != b);
        let shared = &for_window[..shared_bytes.map_or(for_window.len(), |((index, _), _)| index)];
        let clause_ends = ["; ", ". ", " (", "；", "。", "（"]
            .iter()
            .filter_map(|mark| shared.rfind(mark));
        shared[..clause_ends.max().unwrap_or(0)].to_owned()
    }

    /// Words the message as a sentence for the window. The entries themselves are worded to follow "warning:".
    pub fn as_sentence(&self) -> String {
        let words = self.worded(Audience::Window);
        let mut letters = words.trim_end_matches(['.', '。']).chars();
        let capital = letters.next().into_iter().flat_map(char::to_uppercase);
        tr!(
            "sentence",
            words = String::from_iter(capital.chain(letters))
        )
    }
}

/// A message is displayed as the command line words it, in English.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let _english = Locale::default().enter();
        f.write_str(&self.worded(Audience::CommandLine))
    }
}

/// `NoSuchPlot` gives `no-such-plot`.
pub fn entry_name(variant: &str) -> String {
    let mut name = String::new();
    for letter in variant.chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}
