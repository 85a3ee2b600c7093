//! Lays corrections over the trees of one plot at one visit, before anything is estimated or weighted.

use super::{Action, Correction, Property, Value, property::status_named};
use crate::{
    base::{List, Result, maths::round_to, notes::Notes},
    formats::table::Cells,
    survey::{Estimated, Stand, SurveyMessage, Tree, parts::plain_name},
};
use glam::DVec2;
use std::sync::Arc;

/// In a tree list, this column says what was corrected in each tree.
const HEADER: &str = "corrected";
const MAX_LISTED: usize = 200;

pub struct Corrector<'a> {
    pub corrections: &'a [Correction],
    /// The file gives an angle gauge's factor on each row, so a tree's expansion factor follows from its DBH.
    pub is_gauged: bool,
    /// In a table without rows every tree is added, and it would be idle to say so of each.
    pub has_rows: bool,
}

/// A tree with what has been done to it.
struct Entry {
    tree: Tree,
    /// It was this row of the stand as read. An added tree was none.
    row: Option<usize>,
    /// It stood for this basal area, which under an angle gauge no correction changes.
    gauge_m2_ha: f64,
    remarks: Vec<String>,
    is_removed: bool,
}

impl Corrector<'_> {
    pub fn apply(&self, stand: &mut Stand, notes: &mut Notes) -> Result<()> {
        let own = Vec::from_iter(
            self.corrections
                .iter()
                .filter(|own| own.may_concern(&stand.part)),
        );
        if own.is_empty() {
            return Ok(());
        }

        let as_read = |(row, tree): (usize, Tree)| Entry {
            gauge_m2_ha: tree.per_ha * tree.basal_area_m2(),
            tree,
            row: Some(row),
            remarks: Vec::new(),
            is_removed: false,
        };
        let mut entries = Vec::from_iter(
            std::mem::take(&mut stand.trees)
                .into_iter()
                .enumerate()
                .map(as_read),
        );
        let mut made = Vec::new();
        let mut lost = Vec::new();
        for correction in own {
            let is_of_stand = correction.is_of(&stand.part);
            // A tree that the file has gained since must not count twice.
            let is_in_file = |entry: &Entry| {
                entry.row.is_some()
                    && !entry.is_removed
                    && entry.tree.own_label() == Some(&correction.label)
            };
            if correction.action == Action::Add && is_of_stand && !entries.iter().any(is_in_file) {
                entries.push(self.added(correction, &entries));
            } else if let Some(place) = find(correction, &entries, is_of_stand) {
                self.amend(correction, &mut entries[place]);
            } else {
                lost.extend(is_of_stand.then(|| correction.account()));
                continue;
            }
            made.push(correction.account());
        }

        if !made.is_empty() && self.has_rows {
            notes.assume(SurveyMessage::CorrectionsMade {
                corrections: List::new(made, MAX_LISTED),
            });
        }
        if !lost.is_empty() {
            notes.warn(SurveyMessage::CorrectionsLost {
                corrections: List::new(lost, MAX_LISTED),
            });
        }
        entries.retain(|entry| !entry.is_removed);
        rewrite_other_columns(stand, &entries, self.has_rows)?;
        stand.trees = entries.into_iter().map(|entry| entry.tree).collect();
        Ok(())
    }

    fn added(&self, correction: &Correction, others: &[Entry]) -> Entry {
        let mut tree = Tree {
            label: correction.label.as_str().into(),
            has_label: true,
            is_added_or_renamed: true,
            plot: correction
                .plot
                .as_deref()
                .map(|name| plain_name(name).into()),
            cells: correction.cells,
            ..Tree::default()
        };
        set_values(&mut tree, correction);
        tree.per_ha = self
            .factor_like_the_others(&tree, others)
            .unwrap_or(f64::NAN);
        Entry {
            gauge_m2_ha: tree.per_ha * tree.basal_area_m2(),
            tree,
            row: None,
            remarks: vec!["added".into()],
            is_removed: false,
        }
    }

    /// Gives `None` where the file's factors follow no plain rule. The plot's design may then still give one.
    fn factor_like_the_others(&self, tree: &Tree, others: &[Entry]) -> Option<f64> {
        /// Factors that were rounded differ by up to this share.
        const SLACK: f64 = 0.01;

        let size = |tree: &Tree| {
            if self.is_gauged {
                tree.basal_area_m2()
            } else {
                1.0
            }
        };
        let products = others
            .iter()
            .map(|other| other.tree.per_ha * size(&other.tree));
        let mut products = products.filter(|product| product.is_finite());
        let first = products.next()?;
        let is_constant = products.all(|product| (product / first - 1.0).abs() < SLACK);
        // A tree that is thinner than all the others may belong to a smaller circle.
        let is_among_them =
            self.is_gauged || others.iter().any(|other| other.tree.dbh_cm <= tree.dbh_cm);
        (is_constant && is_among_them).then(|| first / size(tree))
    }

    fn amend(&self, correction: &Correction, entry: &mut Entry) {
        entry.is_removed = correction.action == Action::Remove;
        for property in correction.values.keys().filter(|_| entry.row.is_some()) {
            let start = format!("{} was ", property.key());
            let old = match property.measured_of(&entry.tree) {
                Value::Number(number) => number.to_string(),
                Value::Text(text) if text.is_empty() => "empty".into(),
                Value::Text(text) => text,
            };
            // Of several corrections to one value, the first tells what the survey has.
            if !entry
                .remarks
                .iter()
                .any(|remark| remark.starts_with(&start))
            {
                entry.remarks.push(start + &old);
            }
        }

        let tree = &mut entry.tree;
        set_values(tree, correction);
        if self.is_gauged && tree.dbh_cm.is_finite() {
            tree.per_ha = round_to(entry.gauge_m2_ha / tree.basal_area_m2(), 9);
        }
    }
}

/// A tree whose row has changed in the file is known by its id, and then only if the values to correct are as they were.
fn find(correction: &Correction, entries: &[Entry], is_of_stand: bool) -> Option<usize> {
    let present = || {
        entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_removed)
    };
    let mut same_row = present().filter(|(_, entry)| entry.tree.cells == correction.cells);
    if let Some((place, _)) = same_row.nth(correction.repeat) {
        return Some(place);
    }

    let mut namesakes =
        present().filter(|(_, entry)| entry.tree.own_label() == Some(&correction.label));
    let (place, entry) = namesakes.next().filter(|_| namesakes.next().is_none())?;
    let mut before = correction.was.iter();
    let is_as_it_was = before.all(|(property, old)| property.measured_of(&entry.tree) == *old);
    (is_of_stand && correction.action != Action::Add && is_as_it_was).then_some(place)
}

fn set_values(tree: &mut Tree, correction: &Correction) {
    // A tree list of this program's has estimates already, which must now be made again.
    for property in [
        Property::Dbh,
        Property::Height,
        Property::CrownBase,
        Property::CrownWidth,
    ] {
        if property.measured_of(tree) == Value::UNKNOWN
            && !tree.estimated.has(Estimated::GROWN)
            && correction.changes_a_size()
        {
            set(tree, property, &Value::UNKNOWN);
        }
    }
    for (property, value) in &correction.values {
        set(tree, *property, value);
    }

    if tree.position_m.is_nan() {
        tree.position_m = DVec2::NAN;
    }
    if tree.crown_base_m >= tree.height_m {
        tree.crown_base_m = f64::NAN;
    }
    let is_in_crown = (tree.crown_base_m..=tree.height_m).contains(&tree.crown_widest_m);
    if correction.changes_a_size() && (!is_in_crown || tree.estimated.has(Estimated::CROWN_WIDEST))
    {
        tree.crown_widest_m = f64::NAN;
        tree.estimated.remove(Estimated::CROWN_WIDEST);
    }
}

impl Correction {
    fn changes_a_size(&self) -> bool {
        let sizes = [
            Property::Species,
            Property::Dbh,
            Property::Height,
            Property::CrownBase,
        ];
        sizes
            .iter()
            .any(|property| self.values.contains_key(property))
    }
}

fn set(tree: &mut Tree, property: Property, value: &Value) {
    let number = value.number().unwrap_or(f64::NAN);
    let text = match value {
        Value::Text(text) => text.as_str(),
        Value::Number(_) => "",
    };
    match property {
        Property::Id => {
            tree.label = text.into();
            tree.has_label = true;
            tree.is_added_or_renamed = true;
        }
        Property::Species => tree.species = text.into(),
        Property::Status => tree.status = status_named(text).unwrap_or(tree.status),
        Property::Dbh => tree.dbh_cm = number,
        Property::Height => tree.height_m = number,
        Property::CrownBase => tree.crown_base_m = number,
        Property::CrownWidth => tree.radii_m = [number / 2.0; 4],
        Property::X => tree.position_m.x = number,
        Property::Y => tree.position_m.y = number,
    }
    if let Some(measure) = property.measure() {
        tree.estimated.remove(measure.flag);
    }
}

/// Keeps the user's other columns beside their trees, and with `has_remarks` adds what was corrected.
fn rewrite_other_columns(stand: &mut Stand, entries: &[Entry], has_remarks: bool) -> Result<()> {
    let has_remarks = has_remarks && entries.iter().any(|entry| !entry.remarks.is_empty());
    if has_remarks && stand.other_column(&[HEADER]).is_none() {
        stand.other_headers.push(HEADER.into());
    }
    let remark_column = stand.other_column(&[HEADER]).filter(|_| has_remarks);

    let mut cells = Cells::default();
    for entry in entries {
        let row = entry.row.filter(|row| *row < stand.other_cells.row_count());
        let cell = |column: usize| {
            let own = row.map_or("", |row| stand.other_cells.get(row, column));
            let remarks = entry
                .remarks
                .iter()
                .filter(|_| Some(column) == remark_column);
            let parts = [own].into_iter().chain(remarks.map(String::as_str));
            Vec::from_iter(parts.filter(|part| !part.is_empty())).join("; ")
        };
        cells.push_row(entry.tree.line, (0..stand.other_headers.len()).map(cell))?;
    }
    stand.other_cells = Arc::new(cells);
    Ok(())
}
