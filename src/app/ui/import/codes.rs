//! What the survey's own status codes and species names mean.

use super::parts;
use crate::{
    base::{locale, tr},
    forest::species::{self, Catalogue, SpeciesChoices},
    stand::scene::{Scene, Source},
    survey::{Preview, Status},
};
use bevy_egui::egui::{CollapsingHeader, Grid, ScrollArea, Ui};
use clap::ValueEnum;
use std::collections::BTreeMap;

/// Only this many of the commonest names are listed, since a column of remarks that was taken for species would have
/// thousands.
const MAX_LISTED: usize = 60;
const MENUS_A_ROW: usize = 3;
const MAX_HEIGHT: f32 = 90.0;
const UNKNOWN: &str = "unknown";
const AUTOMATIC: &str = "automatic";

pub fn show(ui: &mut Ui, preview: &Preview, scene: Option<&Scene>, source: &mut Source) {
    let statuses = &mut source.import.statuses;
    let codes = to_list(&preview.unknown_statuses, statuses);
    section(
        ui,
        tr!("import-status-codes"),
        preview.unknown_statuses.len(),
        &codes,
        |ui, code| status_menu(ui, code, statuses),
    );

    let Some(scene) = scene else { return };
    let unmatched = &scene.stand.naming.unmatched;
    let choices = &mut source.species;
    let names = to_list(unmatched, &choices.names);
    section(
        ui,
        tr!("import-species-names"),
        unmatched.len(),
        &names,
        |ui, name| name_menu(ui, name, &scene.catalogue, choices),
    );

    if !names.is_empty() || choices.codes.is_some() || scene.stand.naming.has_codes {
        ui.horizontal(|ui| system_menu(ui, choices));
    }

    if source.default_species.is_some() || scene.stand.naming.has_blanks {
        let label = tr!("import-default-species");
        ui.horizontal(|ui| species_menu(ui, label, &scene.catalogue, &mut source.default_species));
    }
}

/// Returns the names that the user has given a meaning, and the commonest of those that have none.
fn to_list<T>(unknown: &[(String, usize)], chosen: &BTreeMap<String, T>) -> Vec<String> {
    let mut open: Vec<&(String, usize)> = unknown
        .iter()
        .filter(|(name, _)| !chosen.contains_key(name))
        .collect();
    open.sort_by_key(|(_, count)| std::cmp::Reverse(*count));

    let mut names: Vec<String> = chosen
        .keys()
        .chain(open.into_iter().take(MAX_LISTED).map(|(name, _)| name))
        .cloned()
        .collect();
    // Sorting by name keeps a menu in its place once it is used.
    names.sort();
    names
}

fn section(
    ui: &mut Ui,
    title: &str,
    unknown: usize,
    names: &[String],
    mut menu: impl FnMut(&mut Ui, &str),
) {
    if names.is_empty() {
        return;
    }

    let rows = |ui: &mut Ui| {
        for row in names.chunks(MENUS_A_ROW) {
            row.iter().for_each(|name| menu(ui, name));
            ui.end_row();
        }
    };
    let header = CollapsingHeader::new(tr!("import-unknown-count", title, unknown))
        .id_salt(title)
        .default_open(true);
    header.show(ui, |ui| {
        let scroll = ScrollArea::vertical().id_salt(title).max_height(MAX_HEIGHT);
        scroll.show(ui, |ui| Grid::new(title).show(ui, rows));
    });
}

fn status_menu(ui: &mut Ui, code: &str, statuses: &mut BTreeMap<String, Status>) {
    let current = statuses.get(code).map_or(UNKNOWN, |status| status.name());
    let names = Status::value_variants().iter().map(|status| status.name());
    let entries: Vec<(&str, String)> = [UNKNOWN]
        .into_iter()
        .chain(names)
        .map(|name| (name, locale::name(name).into()))
        .collect();

    if let Some(name) = parts::menu(
        ui,
        &tr!("import-code-means", code),
        (current, locale::name(current)),
        entries.into_iter(),
    ) {
        match Status::from_str(name, true) {
            Ok(status) => statuses.insert(code.into(), status),
            Err(_) => statuses.remove(code),
        };
    }
}

fn name_menu(ui: &mut Ui, name: &str, catalogue: &Catalogue, choices: &mut SpeciesChoices) {
    let mut latin = choices.names.remove(name);
    species_menu(ui, &tr!("import-name-is", name), catalogue, &mut latin);
    choices
        .names
        .extend(latin.map(|latin| (name.into(), latin)));
}

fn species_menu(ui: &mut Ui, label: &str, catalogue: &Catalogue, chosen: &mut Option<String>) {
    let before = chosen.clone();
    let current = before.as_deref().unwrap_or(UNKNOWN);
    let entry = |place: usize| match place.checked_sub(1).map(|place| &catalogue.species[place]) {
        Some(species) => {
            let common = species
                .other_names
                .first()
                .map(|common| format!(" ({common})"));
            (
                species.latin.as_str(),
                species.latin.clone() + &common.unwrap_or_default(),
            )
        }
        None => (UNKNOWN, locale::name(UNKNOWN).to_owned()),
    };

    if let Some(latin) = parts::menu(
        ui,
        label,
        (current, locale::name(current)),
        (0..catalogue.species.len() + 1).map(entry),
    ) {
        *chosen = (latin != UNKNOWN).then(|| latin.into());
    }
}

fn system_menu(ui: &mut Ui, choices: &mut SpeciesChoices) {
    let systems = [vec![AUTOMATIC.to_owned()], species::system_names()].concat();
    let current = choices.codes.as_deref().unwrap_or(AUTOMATIC);
    let entries = systems
        .iter()
        .map(|name| (name.as_str(), locale::name(name).to_owned()));

    if let Some(name) = parts::menu(
        ui,
        tr!("import-species-codes"),
        (current, locale::name(current)),
        entries,
    ) {
        choices.codes = (name != AUTOMATIC).then(|| name.to_owned());
    }
}
