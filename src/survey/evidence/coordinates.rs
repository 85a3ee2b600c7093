//! Finds position columns under unknown headers, or a single column that holds both coordinates.

use super::{
    ColumnSearch,
    values::{self, NEARLY_ALL_PERCENT, percent_of},
};
use crate::{
    formats::table::number::split_point,
    survey::{
        Field,
        columns::{Column, hints},
    },
};

const MAX_LATITUDE_DEG: f64 = 90.0;
/// Fewer decimals would place a tree in degrees no better than to 100 m.
const MIN_DEGREE_DECIMALS: usize = 4;

pub fn find(search: &mut ColumnSearch) {
    let is_open = |field: Field| search.lacks(field);
    let has_pair =
        !search.mapping.xy_pairs.is_empty() || !is_open(Field::X) || !is_open(Field::Lon);
    if Field::POSITIONS
        .iter()
        .any(|field| search.options.specifies(*field))
    {
        return;
    }

    let mut numeric = search.unread();
    numeric.retain(|index| values::are_amounts(search.table, *index));
    let partner = |&x: &usize| {
        let is_y = |y: &&usize| hints::are_x_and_y(search.header(x), search.header(**y));
        Some((x, *numeric.iter().find(is_y)?))
    };
    let pairs: Vec<(usize, usize)> = numeric.iter().filter_map(partner).collect();

    if has_pair {
        search.mapping.spare_pairs = pairs;
    } else if pairs.is_empty() {
        find_point_column(search);
    } else {
        search.mapping.xy_pairs = pairs;
    }
}

fn find_point_column(search: &mut ColumnSearch) {
    let is_geometry = |cell: &str| cell.contains('[') || cell.to_uppercase().contains("POINT");
    let is_point = |cell: &str| {
        let is_fine = |number: &&str| {
            number
                .split_once('.')
                .is_some_and(|(_, decimals)| decimals.len() >= MIN_DEGREE_DECIMALS)
        };
        split_point(cell).is_some_and(|point| is_geometry(cell) || point.iter().any(is_fine))
    };
    let holds_points =
        |index: &usize| percent_of(search.table, *index, is_point) >= NEARLY_ALL_PERCENT;
    let Some(index) = search.unread().into_iter().find(holds_points) else {
        return;
    };

    // Geometries put x first. A bare pair is latitude and longitude, as people say it, unless it cannot be.
    let cells = search.table.sample(index, 20);
    let is_no_latitude = |cell: &&str| {
        let first = split_point(cell).and_then(|point| point[0].parse::<f64>().ok());
        first.is_some_and(|value| value.abs() > MAX_LATITUDE_DEG)
    };
    let x_comes_first =
        cells.iter().any(|cell| is_geometry(cell)) || cells.iter().any(is_no_latitude);

    let x_axis = usize::from(!x_comes_first);
    for (field, axis) in [(Field::Lon, x_axis), (Field::Lat, 1 - x_axis)] {
        let column = Column::of_axis(index, axis);
        search.mapping.columns.insert(field, column);
    }
}
