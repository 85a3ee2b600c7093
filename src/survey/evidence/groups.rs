//! Finds the columns that divide the rows into plots and visits, from trees that repeat and from groups of rows.

use super::{
    Inquiry,
    values::{self, NEARLY_ALL_PERCENT, Runs},
};
use crate::survey::{
    Field, SurveyMessage,
    columns::hints::{self, Grouping},
    parts::{Repeats, Spacing, Time, TreeKey, rows_by_value},
    positions::Places,
};
use std::collections::{HashMap, HashSet};

/// A column explains the repeats if it leaves no more than this share of them.
const UNEXPLAINED_SHARE: f64 = 0.1;
/// One whose header or values mark it out need only explain a part, since another may explain the rest.
const PARTLY_UNEXPLAINED_SHARE: f64 = 0.7;
/// A stand, a plot and a visit may all be unknown.
const MAX_ROUNDS: usize = 3;
/// Trees have grown if this share is no thinner the next time. Unrelated trees give a half.
const GROWN_SHARE: f64 = 0.85;
const MIN_PAIRS_TO_SHOW_GROWTH: usize = 8;
/// In a larger table, trying every column on every position would take seconds.
const MAX_ROWS_TO_MAP_GROUPS: usize = 200_000;

pub fn find_plot_by_header(inquiry: &mut Inquiry) {
    if !inquiry.lacks(Field::Plot) {
        return;
    }

    let names_plots = |index: &usize| {
        let cells = inquiry.table.column(*index).take(values::LEADING_ROWS);
        let names: HashSet<&str> = cells.clone().collect();
        names.len() * 2 <= cells.count() && is_label(inquiry, *index)
    };
    if let Some(index) = inquiry.hinted(Field::Plot).into_iter().find(names_plots) {
        inquiry.settle(Field::Plot, index);
    }
}

/// Returns whether any trees repeat, within what plots and numbered visits there then are.
pub fn find(inquiry: &mut Inquiry, places: Option<&Places>) -> bool {
    find_id_by_growth(inquiry, places);

    let mut has_repeats = false;
    for _ in 0..MAX_ROUNDS {
        let keys = TreeKey::each(inquiry.mapping, places);
        let common = |key: &TreeKey| Some((Repeats::common(inquiry.table, key)?, key.is_position));
        let Some((repeats, are_positions)) = keys.iter().find_map(common) else {
            break;
        };

        has_repeats = true;
        if !explain(inquiry, &repeats, are_positions, places) {
            break;
        }
    }

    let has_plots = inquiry.mapping.has(Field::Plot) || inquiry.mapping.has(Field::Stand);
    if !has_plots && inquiry.lacks(Field::Plot) {
        find_groups(inquiry, places);
    }
    has_repeats
}

/// Where nothing tells the trees apart, a column names them if the rows of each of its values grow from time to time.
fn find_id_by_growth(inquiry: &mut Inquiry, places: Option<&Places>) {
    let table = inquiry.table;
    let is_time = |index: &usize| hints::grouping(inquiry.header(*index)) == Some(Grouping::Times);
    let time = inquiry
        .mapping
        .index(Field::Visit)
        .or_else(|| inquiry.unread().into_iter().find(is_time));
    let is_open =
        places.is_none() && inquiry.lacks(Field::Id) && !inquiry.options.keeps_format_1_rows;
    let Some(time) = time.filter(|_| is_open && !inquiry.mapping.visits_are_numbered) else {
        return;
    };

    let names_trees = |index: &usize| {
        let key = TreeKey::by_column(inquiry.mapping, *index);
        let repeats = is_label(inquiry, *index)
            .then(|| Repeats::common(table, &key))
            .flatten();
        repeats.is_some_and(|repeats| {
            repeats.count_within(table, time) == 0 && shows_growth(inquiry, &repeats, time)
        })
    };
    let mut others = inquiry.unread().into_iter().filter(|index| *index != time);
    if let Some(index) = others.find(names_trees) {
        inquiry.settle(Field::Id, index);
    }
}

fn is_label(inquiry: &Inquiry, index: usize) -> bool {
    values::filled_percent(inquiry.table, index) >= NEARLY_ALL_PERCENT
        && !values::are_measurements(inquiry.table, index)
}

/// A column that tells repeated trees apart.
struct Explanation {
    index: usize,
    is_time: bool,
    shows_growth: bool,
    /// It is named as plots are, or its rows come in blocks.
    is_group: bool,
    repeats_left: usize,
}

impl Explanation {
    fn of(inquiry: &Inquiry, repeats: &Repeats, index: usize) -> Option<Self> {
        let table = inquiry.table;
        let grouping = hints::grouping(inquiry.header(index));
        let is_time = grouping == Some(Grouping::Times)
            || inquiry.mapping.index(Field::Visit) == Some(index)
            || values::are_dates(table, index);
        if grouping == Some(Grouping::WithinPlot) || !(is_time || is_label(inquiry, index)) {
            return None;
        }

        let is_marked_out = is_time || grouping.is_some();
        let allowed = if is_marked_out {
            PARTLY_UNEXPLAINED_SHARE
        } else {
            UNEXPLAINED_SHARE
        };
        let repeats_left = repeats.count_within(table, index);
        // A column that differs on every row explains any repeat, and means nothing by it.
        let values: HashSet<&str> = repeats.rows().map(|row| table.get(row, index)).collect();
        let has_few_values = values.len() * 2 <= repeats.rows().count();

        (has_few_values && repeats_left as f64 <= allowed * repeats.count() as f64).then(|| Self {
            index,
            is_time,
            shows_growth: shows_growth(inquiry, repeats, index),
            is_group: grouping == Some(Grouping::AroundPlots)
                || Runs::of(table, index).are_blocks(),
            repeats_left,
        })
    }
}

/// Takes the column that best explains the repeats. Returns whether another round may find more.
fn explain(
    inquiry: &mut Inquiry,
    repeats: &Repeats,
    are_positions: bool,
    places: Option<&Places>,
) -> bool {
    let mapped_time = inquiry
        .mapping
        .index(Field::Visit)
        .filter(|_| !inquiry.mapping.visits_are_numbered);
    let columns = mapped_time.into_iter().chain(inquiry.unread());
    let mut found: Vec<Explanation> = columns
        .filter_map(|index| Explanation::of(inquiry, repeats, index))
        .collect();
    found.sort_by_key(|found| {
        (
            !(found.is_time && found.shows_growth),
            found.repeats_left,
            found.is_time,
        )
    });

    for found in found {
        let has_order = places.is_some() || values::are_times(inquiry.table, found.index);
        if found.is_time || (found.shows_growth && has_order) {
            if take_visits(inquiry, &found) {
                return false;
            }
        } else if found.is_group && !are_positions && take_plots(inquiry, found.index, places) {
            return true;
        }
    }
    false
}

fn take_visits(inquiry: &mut Inquiry, found: &Explanation) -> bool {
    if inquiry.options.settles(Field::Visit) || inquiry.mapping.visits_are_numbered {
        return false;
    }

    if inquiry.mapping.index(Field::Visit) != Some(found.index) {
        inquiry.take(Field::Visit, found.index);
        inquiry.mapping.visits_are_numbered = !found.is_time;
        let header = inquiry.header(found.index).into();
        inquiry.notes.warn(SurveyMessage::VisitsFound { header });
    }
    true
}

/// Where numbering restarts in each of the column's groups, they are plots, or stands around the plots.
fn take_plots(inquiry: &mut Inquiry, index: usize, places: Option<&Places>) -> bool {
    let table = inquiry.table;
    let field = match inquiry.mapping.index(Field::Plot) {
        None => Field::Plot,
        Some(plot) => {
            let is_named = hints::grouping(inquiry.header(index)) == Some(Grouping::AroundPlots);
            if !is_named && Runs::of(table, index).runs > Runs::of(table, plot).runs {
                inquiry.mapping.id_parts.push(index);
                return true;
            }
            Field::Stand
        }
    };
    if !inquiry.lacks(field) || inquiry.options.switches_off(Field::Plot) {
        return false;
    }

    // Groups that divide one map, as the rows of a plantation do, are parts of one plot.
    let groups = rows_by_value(table, index);
    if field == Field::Plot && Spacing::of(table, places, &groups).is_one_map() {
        inquiry.mapping.id_parts.push(index);
    } else {
        inquiry.settle(field, index);
    }
    true
}

/// Whether repeated trees get thicker in the order of the column.
fn shows_growth(inquiry: &Inquiry, repeats: &Repeats, index: usize) -> bool {
    let table = inquiry.table;
    let size_field = inquiry.mapping.stem_field().unwrap_or(Field::Height);
    let Some(size) = inquiry.mapping.get(size_field) else {
        return false;
    };

    let mut pairs = 0;
    let mut grown = 0;
    for rows in repeats.groups() {
        let time = |row: usize| {
            Time::parse(table.get(row, index), false).map_or(row as f64, |time| time.order)
        };
        let mut sizes: Vec<(f64, f64)> = rows
            .filter_map(|row| Some((time(row), size.size(table, row)?)))
            .collect();
        sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs += sizes.len().saturating_sub(1);
        grown += sizes
            .windows(2)
            .filter(|pair| pair[1].1 >= pair[0].1)
            .count();
    }
    pairs >= MIN_PAIRS_TO_SHOW_GROWTH && grown as f64 >= GROWN_SHARE * pairs as f64
}

/// With no plot column, looks for groups of rows that cannot be one stand.
fn find_groups(inquiry: &mut Inquiry, places: Option<&Places>) {
    let table = inquiry.table;
    if places.is_some() && table.row_count() > MAX_ROWS_TO_MAP_GROUPS {
        return;
    }

    let mut likeliest = None;
    for index in inquiry.unread() {
        let grouping = hints::grouping(inquiry.header(index));
        let is_named = grouping == Some(Grouping::AroundPlots);
        if !is_label(inquiry, index) || !has_few_values(inquiry, index) {
            continue;
        }

        let groups = rows_by_value(table, index);
        let spacing = Spacing::of(table, places, &groups);
        if spacing == Spacing::FarApart {
            return inquiry.settle(Field::Plot, index);
        }

        let is_in_blocks = grouping.is_none()
            && Runs::of(table, index).each_value_is_one_block()
            && !values::are_dates(table, index)
            && !follows_species(inquiry, index);
        let could_be_plots = groups.len() > 1 && !spacing.is_one_map();
        if could_be_plots && (is_named || (is_in_blocks && likeliest.is_none())) {
            likeliest = Some((index, groups.len()));
        }
    }

    if let Some((index, count)) = likeliest {
        let header = inquiry.header(index).into();
        inquiry
            .notes
            .warn(SurveyMessage::GroupsUnread { header, count });
    }
}

fn has_few_values(inquiry: &Inquiry, index: usize) -> bool {
    const SAMPLE_CELLS: usize = 1000;
    const MIN_ROWS_A_GROUP: usize = 3;

    let cells = inquiry.table.sample(index, SAMPLE_CELLS);
    let values: HashSet<&&str> = cells.iter().collect();
    (2..=cells.len() / MIN_ROWS_A_GROUP).contains(&values.len())
}

/// A family or a common name makes blocks too, in a table that is sorted by species.
fn follows_species(inquiry: &Inquiry, index: usize) -> bool {
    let table = inquiry.table;
    let Some(species) = inquiry.mapping.index(Field::Species) else {
        return false;
    };

    let mut value_of = HashMap::new();
    table.spread_rows(values::LEADING_ROWS).all(|row| {
        let value = table.get(row, index);
        *value_of.entry(table.get(row, species)).or_insert(value) == value
    })
}
