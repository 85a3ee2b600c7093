//! Ready-made sets of slots.

use super::{Slot, Subject};
use crate::{
    base::Phrase,
    plants::lsystem::{FormOptions, TropismModel, lessons},
};

/// Each preset has a name for the command line and a title for the menu.
pub const PRESETS: [(&str, Phrase); 9] = [
    ("pears", Phrase("preset-three-pear-forms")),
    ("pear-to-prune", Phrase("preset-a-pear-to-prune")),
    ("lessons", Phrase("preset-three-pear-lessons-beside-the")),
    (
        "lesson-central-leader",
        Phrase("preset-lesson-a-central-leader"),
    ),
    ("lesson-small-crown", Phrase("preset-lesson-a-small-crown")),
    ("lesson-open-centre", Phrase("preset-lesson-an-open-centre")),
    ("tropism", Phrase("preset-tropism-models")),
    ("habits", Phrase("preset-four-branching-habits")),
    ("pepper-growth", Phrase("preset-pepper-through-time")),
];

pub fn preset(name: &str) -> Option<Vec<Slot>> {
    Some(match name {
        "pears" => [
            "pear-central-leader",
            "pear-small-crown",
            "pear-open-centre",
        ]
        .map(Slot::built_in)
        .into(),
        "habits" => [
            "monopodial",
            "sympodial",
            "dichotomous",
            "false-dichotomous",
        ]
        .map(Slot::built_in)
        .into(),
        "tropism" => vec![
            tropism_tree("no", TropismModel::None),
            tropism_tree("classical", TropismModel::Classical),
            tropism_tree("taper", TropismModel::Taper),
        ],
        "pepper-growth" => vec![
            pepper(6.0, 0.0),
            pepper(10.0, 0.0),
            pepper(14.0, 0.0),
            pepper(18.0, 0.0),
            pepper(18.0, 16.0),
        ],
        "pear-to-prune" => vec![Slot {
            leaves: false,
            options: FormOptions {
                steps: Some(0.0),
                ..FormOptions::default()
            },
            ..Slot::built_in(lessons::FORM)
        }],
        "lessons" => {
            let trained = lessons::NAMES.into_iter().filter_map(lesson);
            let unpruned = lesson(lessons::NAMES[0])?.unpruned_twin();
            trained
                .chain([Slot {
                    label: Some("unpruned".into()),
                    ..unpruned
                }])
                .collect()
        }
        name => vec![lesson(name)?],
    })
}

fn lesson(name: &str) -> Option<Slot> {
    Some(Slot {
        label: Some(name.strip_prefix("lesson-")?.replace('-', " ")),
        options: lessons::named(name)?.clone(),
        subject: Subject::Form(lessons::FORM.into()),
        ..Slot::default()
    })
}

fn tropism_tree(name: &str, model: TropismModel) -> Slot {
    Slot {
        label: Some(format!("{name} tropism")),
        options: FormOptions {
            tropism: Some(model),
            ..FormOptions::default()
        },
        ..Slot::built_in("tropism-tree")
    }
}

fn pepper(steps: f64, bend: f64) -> Slot {
    let remark = if bend > 0.0 { ", bent" } else { "" };
    Slot {
        label: Some(format!("step {steps}{remark}")),
        options: FormOptions {
            steps: Some(steps),
            set: [("lambda".into(), bend)].into(),
            ..FormOptions::default()
        },
        ..Slot::built_in("pepper")
    }
}
