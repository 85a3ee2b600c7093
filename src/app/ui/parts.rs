//! The controls that choose a survey's plot and visit, in the import dialog and on the Stand tab.

use super::widgets;
use crate::{
    base::tr,
    stand::scene::Source,
    survey::{ImportOptions, Part},
};
use bevy_egui::egui::{ComboBox, PopupCloseBehavior, TextEdit, Ui};

/// A longer menu would be too slow to draw, and typing finds the rest.
const MAX_LISTED: usize = 500;
/// A shorter menu needs no search.
const MIN_TO_SEARCH: usize = 15;
const MENU_HEIGHT: f32 = 330.0;

/// A labelled menu of names, each with a text of its own. A long one can be searched. It is given the current
/// name and what to show for it, and returns the name that was clicked.
pub fn menu<'a>(
    ui: &mut Ui,
    label: &str,
    (current, shown): (&str, &str),
    entries: impl ExactSizeIterator<Item = (&'a str, String)>,
) -> Option<&'a str> {
    let label_id = ui.label(label).id;
    let search_id = ui.id().with((label, "search"));
    let menu = ComboBox::from_id_salt(label)
        .selected_text(shown)
        .height(MENU_HEIGHT)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);

    let opened = menu.show_ui(ui, |ui| {
        let mut search: String = ui.data(|data| data.get_temp(search_id)).unwrap_or_default();
        if entries.len() >= MIN_TO_SEARCH {
            ui.add(TextEdit::singleline(&mut search).hint_text(tr!("stand-search")))
                .request_focus();
        }

        let wanted = search.to_lowercase();
        let mut chosen = None;
        for (name, text) in entries
            .filter(|(_, text)| text.to_lowercase().contains(&wanted))
            .take(MAX_LISTED)
        {
            if ui.selectable_label(name == current, text).clicked() {
                chosen = Some(name);
                search.clear();
                ui.close();
            }
        }
        ui.data_mut(|data| data.insert_temp(search_id, search));
        chosen
    });
    opened.response.labelled_by(label_id);
    opened.inner.flatten()
}

pub fn plot_menu(ui: &mut Ui, part: &Part, options: &mut ImportOptions) {
    if part.plots.len() <= 1 && options.plot.is_none() {
        return;
    }

    let current = part
        .plot
        .as_deref()
        .or(options.plot.as_deref())
        .unwrap_or(tr!("common-choose"));

    // The empty name stands for the whole file.
    let entry = |place: usize| match place.checked_sub(1).map(|place| &part.plots[place]) {
        Some((name, rows)) => (name.as_str(), tr!("stand-plot-rows", name, rows)),
        None => ("", tr!("stand-none-chosen").to_owned()),
    };
    if let Some(name) = menu(
        ui,
        tr!("stand-plot"),
        (current, current),
        (0..part.plots.len() + 1).map(entry),
    ) {
        options.choose_plot(Some(name.to_owned()).filter(|name| !name.is_empty()));
    }
}

/// Shows buttons for the plot before and the plot after.
pub fn plot_steps(ui: &mut Ui, part: &Part, options: &mut ImportOptions) {
    let place = part
        .plots
        .iter()
        .position(|(name, _)| Some(name) == part.plot.as_ref());
    let before = place.and_then(|place| place.checked_sub(1));
    let after = Some(place.map_or(0, |place| place + 1));

    for (text, place) in [(tr!("stand-previous"), before), (tr!("stand-next"), after)] {
        let plot = place.and_then(|place| part.plots.get(place));
        if widgets::button_if(ui, plot.is_some(), text) {
            options.choose_plot(plot.map(|(name, _)| name.clone()));
        }
    }
}

pub fn visit_menu(ui: &mut Ui, part: &Part, options: &mut ImportOptions) {
    if part.visits.len() <= 1 && options.visit.is_none() {
        return;
    }

    let current = part
        .visit
        .as_deref()
        .or(options.visit.as_deref())
        .unwrap_or(tr!("common-choose"));
    let entries = part
        .visits
        .iter()
        .map(|visit| (visit.as_str(), visit.clone()));
    if let Some(visit) = menu(ui, tr!("stand-visit"), (current, current), entries) {
        options.visit = Some(visit.to_owned());
    }
}

pub fn true_density(ui: &mut Ui, source: &mut Source) {
    ui.checkbox(&mut source.true_density, tr!("stand-draw-at-true-density"))
        .on_hover_text(tr!("stand-true-density-help"));
}
