//! Reads the L-system forms that a stand's trees or their species name.

use crate::{
    base::{Message, files, notes::Notes},
    forest::species::Catalogue,
    plants::lsystem::{Form, FormOptions, Grammar},
    survey::{Stand, Tree},
};
use std::{
    collections::{BTreeSet, HashMap},
    path::Path,
};

/// A column with more different names than this holds something other than forms.
const MAX_FORMS: usize = 200;

pub fn name_for<'a>(tree: &'a Tree, catalogue: &'a Catalogue) -> Option<&'a str> {
    tree.form
        .as_deref()
        .or(catalogue.get(tree.kind).form.as_deref())
}

/// A file beside the survey comes before a built-in form. Each is grown once, to find its faults now.
pub fn read(
    stand: &Stand,
    catalogue: &Catalogue,
    survey: &Path,
    notes: &mut Notes,
) -> HashMap<String, Grammar> {
    let names: BTreeSet<&str> = stand
        .trees
        .iter()
        .filter_map(|tree| name_for(tree, catalogue))
        .collect();

    let mut forms = HashMap::new();
    for name in names.into_iter().take(MAX_FORMS) {
        let beside = files::folder_of(survey).join(name);
        let form = if beside.is_file() {
            Form::find(&beside.to_string_lossy())
        } else {
            Form::find(name)
        };

        match form.and_then(|form| {
            form.grow(&FormOptions::default())
                .map_err(|error| error.within(name))
        }) {
            Ok(plant) => {
                forms.insert(name.to_owned(), plant.grammar);
            }
            Err(error) => notes.warn(Message::FormUnusable {
                form: name.into(),
                reason: Box::new(error.message()),
            }),
        }
    }
    forms
}
