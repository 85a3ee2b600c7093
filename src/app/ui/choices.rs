//! Rows of buttons, of which one is chosen.

use super::widgets;
use crate::{
    app::providers::MeshProviders,
    base::{Phrase, locale},
};
use bevy_egui::egui::Ui;
use clap::ValueEnum;

/// A value that is chosen from a row of buttons. The catalogue words it as `choice-KIND-NAME`, with the name that the
/// command line has for it.
pub trait Choice: ValueEnum + PartialEq {
    const KIND: &str;

    fn words(&self) -> Option<(&'static str, Option<&'static str>)> {
        let value = self.to_possible_value()?;
        Phrase::lookup(&format!("choice-{}-{}", Self::KIND, value.get_name()))
    }
}

macro_rules! choices {
    ($($type:ty => $kind:literal),*) => {
        $(impl Choice for $type {
            const KIND: &str = $kind;
        })*

        #[test]
        fn every_choice_has_its_words() {
            $(for value in <$type>::value_variants() {
                assert!(value.words().is_some(), "{}: {value:?}", $kind);
            })*
        }
    };
}
choices!(
    crate::base::locale::Units => "units",
    crate::project::compare::WoodColour => "wood",
    crate::plants::fitting::Leaf => "leaf",
    crate::plants::fitting::Method => "fitting",
    crate::forest::species::Season => "season",
    crate::forest::species::Floor => "floor",
    crate::forest::thinning::Method => "thinning",
    crate::facade::launch::Quality => "quality",
    crate::stand::light::Part => "light",
    crate::plants::lsystem::TropismModel => "tropism",
    crate::forest::value::HarvestTerrain => "terrain",
    crate::stand::scenario::search::Goal => "goal"
);

/// Shows a row of buttons, one for each value, and returns whether the value changed.
pub fn choice<T: Choice>(ui: &mut Ui, label: &str, current: &mut T) -> bool {
    let before = current.clone();
    ui.horizontal_wrapped(|ui| {
        ui.label(label);
        for value in T::value_variants() {
            let Some((name, help)) = value.words() else {
                continue;
            };
            let response = ui.selectable_value(current, value.clone(), name);
            if let Some(help) = help {
                response.on_hover_text(help);
            }
        }
    });
    *current != before
}

/// The same, with a line under it that says what the chosen value means.
pub fn explained_choice<T: Choice>(ui: &mut Ui, label: &str, current: &mut T) -> bool {
    let has_changed = choice(ui, label, current);
    let help = current
        .words()
        .and_then(|(_, help)| help)
        .unwrap_or_default();
    widgets::remark(ui, help);
    has_changed
}

/// Shows a button for each style, and returns the one that was clicked.
pub fn style_choice(ui: &mut Ui, providers: &MeshProviders, current: &str) -> Option<String> {
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        for style in providers.styles() {
            if ui
                .selectable_label(style == current, locale::name(style))
                .clicked()
            {
                chosen = Some(style.to_owned());
            }
        }
    });
    chosen
}
