//! What a tree keeps from its other visits, since many surveys record some things only the first time.

use super::{
    Estimated, Field, SurveyMessage, Tree,
    parts::TreeKey,
    records::{RowContext, RowReader},
};
use crate::base::{
    maths::{fit_line, round_to},
    notes::Notes,
};
use std::collections::HashMap;

/// Heights are carried on only if so many trees had one, and if they rose with this power of the DBH.
const MIN_HEIGHTS: usize = 5;
const HEIGHT_POWERS: std::ops::Range<f64> = 0.1..1.2;

/// Fills in species, positions, expansion factors and heights. `context` covers all the plot's rows, and `rows` gives
/// each tree's row among them.
pub fn fill_from_other_visits(
    trees: &mut [Tree],
    rows: impl Iterator<Item = usize>,
    context: RowContext,
    key: &TreeKey,
    notes: &mut Notes,
) {
    let mapping = context.mapping;
    let lacks_species = |tree: &Tree| mapping.has(Field::Species) && tree.species.is_empty();
    let lacks_position =
        |tree: &Tree| context.coordinate_kind().is_some() && tree.position_m.is_nan();
    let lacks_factor = |tree: &Tree| {
        mapping.convention.is_some_and(|own| own.factors_last) && tree.per_ha.is_nan()
    };
    let lack_heights =
        mapping.has(Field::Height) && trees.iter().all(|tree| tree.height_m.is_nan());
    if !lack_heights
        && !trees
            .iter()
            .any(|tree| lacks_species(tree) || lacks_position(tree) || lacks_factor(tree))
    {
        return;
    }

    let table = context.table;
    let mut rows_by_key: HashMap<_, Vec<usize>> = HashMap::new();
    for row in 0..table.row_count() {
        rows_by_key.entry(key.of(table, row)).or_default().push(row);
    }
    rows_by_key.remove(&None);

    let mut unsaid = Notes::default();
    let mut reader = RowReader::new(context, &mut unsaid);
    let mut other_sizes = Vec::new();
    for (tree, row) in trees.iter_mut().zip(rows) {
        let others = || {
            rows_by_key
                .get(&key.of(table, row))
                .into_iter()
                .flatten()
                .rev()
                .copied()
        };
        if lacks_species(tree) {
            tree.species = others()
                .find_map(|other| reader.species_on(other))
                .unwrap_or_default();
        }
        if lacks_position(tree) {
            let position = others().find_map(|other| reader.position_on(other, tree.dbh_cm));
            tree.position_m = position.unwrap_or(tree.position_m);
        }
        if lacks_factor(tree) {
            let mut factors = others().filter_map(|other| Some(reader.tree(other)?.per_ha));
            tree.per_ha = factors
                .find(|factor| factor.is_finite())
                .unwrap_or(f64::NAN);
        }
        if lack_heights {
            // The height curve shifts with age, so the nearest visit is the best.
            let mut nearest_first = Vec::from_iter(others());
            nearest_first.sort_by_key(|other| other.abs_diff(row));
            let mut sizes = nearest_first
                .into_iter()
                .filter_map(|other| reader.tree(other))
                .map(|other| (other.dbh_cm, other.height_m));
            other_sizes.push(sizes.find(|(dbh_cm, height_m)| (dbh_cm + height_m).is_finite()));
        }
    }
    carry_heights(trees, &other_sizes, notes);
}

/// Moves each tree along the plot's height curve, from its DBH and height at another visit if it has them.
fn carry_heights(trees: &mut [Tree], other_sizes: &[Option<(f64, f64)>], notes: &mut Notes) {
    let logs = Vec::from_iter(
        other_sizes
            .iter()
            .flatten()
            .map(|(dbh_cm, height_m)| (dbh_cm.ln(), height_m.ln())),
    );
    let line = fit_line(&logs)
        .filter(|(_, power)| logs.len() >= MIN_HEIGHTS && HEIGHT_POWERS.contains(power));
    let Some((level, power)) = line else {
        return;
    };

    for (tree, other) in trees.iter_mut().zip(other_sizes) {
        let (dbh_cm, height_m) = other.unwrap_or((1.0, level.exp()));
        tree.height_m = round_to(height_m * (tree.dbh_cm / dbh_cm).powf(power), 2);
        tree.estimated.add(Estimated::HEIGHT);
    }
    notes.assume(SurveyMessage::HeightsFromOtherVisit { count: logs.len() });
}
