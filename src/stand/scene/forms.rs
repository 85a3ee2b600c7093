//! Reads the L-system forms that a stand's trees or their species name.

use crate::{
    base::{StoredFile, notes::Notes},
    forest::species::Catalogue,
    plants::lsystem::{Form, FormOptions, Grammar},
    stand::StandMessage,
    survey::{Stand, Tree},
};
use std::collections::{BTreeSet, HashMap};

/// A column with more different names than this holds something other than forms.
const MAX_FORMS: usize = 200;

pub fn name_for<'a>(tree: &'a Tree, catalogue: &'a Catalogue) -> Option<&'a str> {
    tree.form
        .as_deref()
        .or(catalogue.get(tree.kind).form.as_deref())
}

/// Reads each named form. A file beside the survey comes before a built-in form. Each is grown once, to find its faults
/// early.
pub fn read(
    stand: &Stand,
    catalogue: &Catalogue,
    survey: &StoredFile,
    notes: &mut Notes,
) -> HashMap<String, Grammar> {
    let names: BTreeSet<&str> = stand
        .trees
        .iter()
        .filter_map(|tree| name_for(tree, catalogue))
        .collect();

    let mut forms = HashMap::new();
    for name in names.into_iter().take(MAX_FORMS) {
        let store = survey.store();
        let beside = survey.folder().path().join(name);
        let form = if store.file(&beside).is_file() {
            Form::find(store, &beside.to_string_lossy())
        } else {
            Form::find(store, name)
        };

        match form.and_then(|form| {
            form.grow(&FormOptions::default())
                .map_err(|error| error.within(name))
        }) {
            Ok(plant) => {
                forms.insert(name.to_owned(), plant.grammar);
            }
            Err(error) => notes.warn(StandMessage::FormUnusable {
                form: name.into(),
                reason: error.message(),
            }),
        }
    }
    forms
}
