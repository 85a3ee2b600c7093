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
    /// In the current language.
    pub fn worded(&self, audience: Audience) -> String {
        let (variant, fields) = self.parts();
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

    /// For the window. The entries themselves are worded to follow "warning:".
    pub fn as_sentence(&self) -> String {
        let words = self.worded(Audience::Window);
        let mut letters = words.trim_end_matches(['.', '。']).chars();
        let capital = letters.next().into_iter().flat_map(char::to_uppercase);
        tr!(
            "sentence",
            words = String::from_iter(capital.chain(letters))
        )
    }

    #[cfg(test)]
    pub fn keys() -> impl Iterator<Item = String> {
        Self::DECLARED
            .iter()
            .map(|(variant, _)| entry_name(variant))
    }
}

/// As the command line words it, in English.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let _english = Locale::default().enter();
        f.write_str(&self.worded(Audience::CommandLine))
    }
}

/// `NoSuchPlot` gives `no-such-plot`.
fn entry_name(variant: &str) -> String {
    let mut name = String::new();
    for letter in variant.chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::listing;

    #[test]
    fn every_message_has_an_entry_that_shows_just_its_fields() {
        for (variant, fields) in Message::DECLARED {
            let key = entry_name(variant);
            let worded = |audience: &'static str| {
                let values = fields
                    .iter()
                    .map(|field| (*field, format!("<{field}>").into()));
                locale::format(&key, values.chain([("audience", audience.into())]))
            };

            let words = ["command-line", "window"].map(worded);
            // Fluent shows a variable that it was not given as {$name}.
            assert!(
                words
                    .iter()
                    .all(|words| *words != key && !words.contains("{$")),
                "{words:?}"
            );
            for field in *fields {
                assert!(words[0].contains(&format!("<{field}>")), "{words:?}");
            }
        }
    }

    #[test]
    fn the_window_names_no_flag_as_a_remedy() {
        // These come only from a command, or answer a flag that was typed to start the window.
        let of_commands = [
            "bad-force",
            "cut-after-last-step",
            "define-in-no-form",
            "fractional-steps",
            "light-cells-too-narrow",
            "light-needs-latitude",
            "no-column-to-filter",
            "no-density-column",
            "no-plot-has-visit",
            "no-row-passes",
            "no-such-segment",
            "option-with-several-files",
            "picture-driver-failed",
            "rows-filtered",
            "sensors-without-heights",
            "strict-faults",
            "target-needs-dbh",
            "thinning-needs-share",
            "thinning-too-late",
            "unknown-colouring",
        ];

        for (variant, fields) in Message::DECLARED {
            let key = entry_name(variant);
            let values = fields.iter().map(|field| (*field, "1".into()));
            let words = locale::format(&key, values.chain([("audience", "window".into())]));
            let names_flag = words.contains("--") && !words.contains("run the light command");
            assert_eq!(names_flag, of_commands.contains(&key.as_str()), "{words}");
        }
    }

    #[test]
    fn one_thing_is_counted_in_the_singular() {
        let outside = |count| Message::TreesOutsideBounds { count }.to_string();
        assert_eq!(outside(1), "1 live tree outside the bounds is left out.");
        assert_eq!(outside(2), "2 live trees outside the bounds are left out.");
    }

    #[test]
    fn the_remedy_is_a_flag_on_the_command_line_and_a_control_in_the_window() {
        let message = Message::SeveralPlots {
            count: 3,
            plots: listing(["A", "B", "C"], 2),
        };

        assert_eq!(
            message.worded(Audience::CommandLine),
            "the file holds 3 plots; choose one with --plot ID: A, B and 1 more"
        );

        assert_eq!(
            message.worded(Audience::Window),
            "the file holds 3 plots; choose one with the Plot menu: A, B and 1 more"
        );
    }
}
