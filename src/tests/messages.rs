//! Every wing's messages, checked against the catalogue of words.

use crate::{
    base::{Audience, BaseMessage, Message, listing, locale, message::entry_name},
    cli::CliMessage,
    facade::FacadeMessage,
    forest::ForestMessage,
    formats::FormatMessage,
    output::OutputMessage,
    plants::PlantMessage,
    project::ProjectMessage,
    scans::ScanMessage,
    stand::StandMessage,
    survey::SurveyMessage,
    training::TrainingMessage,
};

// A build without the window has its words all the same.
#[cfg(not(feature = "app"))]
#[path = "../app/messages.rs"]
mod app_messages;
#[cfg(feature = "app")]
use crate::app::AppMessage;
#[cfg(not(feature = "app"))]
use app_messages::AppMessage;

/// The name and the fields of every variant.
pub fn declared() -> Vec<(&'static str, &'static [&'static str])> {
    [
        BaseMessage::DECLARED,
        FormatMessage::DECLARED,
        SurveyMessage::DECLARED,
        ForestMessage::DECLARED,
        ScanMessage::DECLARED,
        PlantMessage::DECLARED,
        StandMessage::DECLARED,
        ProjectMessage::DECLARED,
        TrainingMessage::DECLARED,
        OutputMessage::DECLARED,
        FacadeMessage::DECLARED,
        AppMessage::DECLARED,
        CliMessage::DECLARED,
    ]
    .concat()
}

#[test]
fn every_message_has_an_entry_that_shows_just_its_fields() {
    for (variant, fields) in declared() {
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
        for field in fields {
            assert!(words[0].contains(&format!("<{field}>")), "{words:?}");
        }
    }
}

#[test]
fn the_window_names_no_flag_as_a_remedy() {
    // These come only from a command, or answer a flag that was typed to start the window.
    let of_commands = [
        "bad-force",
        "cruise-takes-years",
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
        "operation-too-late",
        "option-with-several-files",
        "options-stay-metric",
        "picture-driver-failed",
        "relink-needs-project",
        "rows-filtered",
        "sensors-without-heights",
        "strict-faults",
        "strict-questions",
        "more-notes",
        "target-needs-dbh",
        "thinning-needs-share",
        "unknown-colouring",
        "video-needs-motion",
        "years-need-video",
        "no-table-of-pruned-trees",
    ];

    for (variant, fields) in declared() {
        let key = entry_name(variant);
        let values = fields.iter().map(|field| (*field, "1".into()));
        let words = locale::format(&key, values.chain([("audience", "window".into())]));
        let names_flag = words.contains("--") && !words.contains("run the light command");
        assert_eq!(names_flag, of_commands.contains(&key.as_str()), "{words}");
    }
}

#[test]
fn one_thing_is_counted_in_the_singular() {
    let outside = |count| ForestMessage::TreesOutsideBounds { count }.to_string();
    assert_eq!(outside(1), "1 live tree outside the bounds is left out.");
    assert_eq!(outside(2), "2 live trees outside the bounds are left out.");
}

#[test]
fn the_remedy_is_a_flag_on_the_command_line_and_a_control_in_the_window() {
    let message: Message = SurveyMessage::SeveralPlots {
        count: 3,
        plots: listing(["A", "B", "C"], 2),
    }
    .into();

    assert_eq!(
        message.worded(Audience::CommandLine),
        "the file holds 3 plots; choose one with --plot ID: A, B and 1 more"
    );

    assert_eq!(
        message.worded(Audience::Window),
        "the file holds 3 plots; choose one with the Plot menu: A, B and 1 more"
    );
}

#[test]
fn no_two_wings_declare_a_message_of_the_same_name() {
    let mut seen = std::collections::HashSet::new();
    for (variant, _) in declared() {
        assert!(seen.insert(variant), "{variant}");
    }
}
