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
