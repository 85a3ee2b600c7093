//! A message to words, through the Fluent catalogue.

use super::Message;
use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use std::{fmt, sync::LazyLock};

const ENGLISH: &str = include_str!("../../../assets/messages/en.ftl");

static CATALOGUE: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| {
    let language: unic_langid::LanguageIdentifier = "en".parse().expect("it is a language");
    let resource = FluentResource::try_new(ENGLISH.into()).expect("en.ftl is valid");

    let mut bundle = FluentBundle::new_concurrent(vec![language]);
    // The marks that set right-to-left text apart would show in a terminal.
    bundle.set_use_isolating(false);
    bundle
        .add_resource(resource)
        .expect("en.ftl has no entry twice");
    bundle
});

/// Who reads a message. It decides whether the remedy is a flag or a control.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Audience {
    CommandLine,
    Window,
}

impl Message {
    pub fn worded(&self, audience: Audience) -> String {
        let (variant, fields) = self.parts();

        let mut arguments = FluentArgs::new();
        let reader = match audience {
            Audience::CommandLine => "command-line",
            Audience::Window => "window",
        };

        arguments.set("audience", reader);
        for (name, field) in fields {
            arguments.set(name, field.value(audience));
        }

        let entry = CATALOGUE.get_message(&entry_name(variant));
        let pattern = entry
            .and_then(|entry| entry.value())
            .expect("a test finds an entry for every variant");
        CATALOGUE
            .format_pattern(pattern, Some(&arguments), &mut Vec::new())
            .into_owned()
    }
}

/// As the command line words it.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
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
            let entry = CATALOGUE.get_message(&entry_name(variant)).expect(variant);
            for audience in ["command-line", "window"] {
                let mut arguments = FluentArgs::from_iter(
                    fields.iter().map(|field| (*field, format!("<{field}>"))),
                );
                arguments.set("audience", audience);

                let mut errors = Vec::new();
                let words =
                    CATALOGUE.format_pattern(entry.value().unwrap(), Some(&arguments), &mut errors);
                assert!(errors.is_empty(), "{variant}: {errors:?}");

                if audience == "command-line" {
                    assert!(
                        fields
                            .iter()
                            .all(|field| words.contains(&format!("<{field}>"))),
                        "{variant}: {words}"
                    );
                }
            }
        }
    }

    #[test]
    fn every_entry_is_a_message_or_a_remedy_in_use() {
        let entries = ENGLISH
            .lines()
            .filter(|line| line.starts_with(char::is_alphabetic));

        for (name, _) in entries.filter_map(|line| line.split_once(" =")) {
            let is_message = Message::DECLARED
                .iter()
                .any(|(variant, _)| entry_name(variant) == name);
            assert!(
                is_message || ENGLISH.contains(&format!("{{ {name} }}")),
                "{name}"
            );
        }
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
