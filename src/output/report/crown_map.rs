//! The crowns from above, to scale, as SVG.

use super::{html, map_frame::MapFrame};
use crate::{
    base::{plane::Extent, tr},
    stand::{
        scenario::StandState,
        view::palette::{self, ColourBy},
    },
    survey::{Estimated, Row, Status, Tree},
};
use glam::DVec2;
use std::collections::HashMap;

/// More trees than this would make the page slow, so a larger stand is shown by its middle.
const MAX_TREES: usize = 3000;
/// This is for a planted species that the survey does not have.
const PLANTED_COLOUR: palette::Rgb = [110, 160, 90];
const MIN_STEM_RADIUS: f64 = 0.8;

/// Draws the crown map, with its key and its caption.
pub fn of(state: &StandState, title: &str) -> String {
    let scene = &state.scene;
    let stand = state.stand();
    let share = (MAX_TREES as f64 / stand.trees.len().max(1) as f64)
        .sqrt()
        .min(1.0);
    let half = scene.extent.size() * share / 2.0;
    let window = Extent {
        min: scene.extent.centre() - half,
        max: scene.extent.centre() + half,
    };

    let frame = MapFrame::around(window);
    let scale = frame.scale;
    let place = |at: DVec2| frame.place(at);

    // As in the survey, so that a species has one colour on every map.
    let surveyed = state.surveyed_scene();
    let colouring = ColourBy::Species.apply(&StandState::surveyed(surveyed.clone()));
    let names = surveyed.stand.trees.iter().map(|tree| &tree.species);
    let colours: HashMap<_, _> = names.zip(&colouring.colours).collect();

    let is_shown =
        |row: &Row| state.is_visible(*row) && window.contains(stand.trees[*row].position_m);
    let mut rows: Vec<Row> = Row::all(stand.trees.len()).filter(is_shown).collect();
    rows.sort_by(|a, b| {
        stand.trees[*a]
            .height_m
            .total_cmp(&stand.trees[*b].height_m)
    });

    let mut svg = frame.begin(&stand, title);
    for &row in rows.iter().filter(|row| stand.trees[**row].is_live()) {
        let tree = &stand.trees[row];
        svg += &crown(
            tree,
            place(tree.position_m),
            scale,
            colours
                .get(&tree.species)
                .map_or(PLANTED_COLOUR, |colour| **colour),
        );
    }
    svg.extend(rows.iter().map(|row| {
        stem(
            &stand.trees[*row],
            place(stand.trees[*row].position_m),
            scale,
        )
    }));

    svg += &frame.end();

    let scattered = stand
        .trees
        .iter()
        .filter(|tree| tree.estimated.has(Estimated::POSITION))
        .count();
    let remarks = [
        Some(tr!("report-map-caption", title)),
        (share < 1.0).then(|| tr!("report-middle-only").into()),
        (scattered > 0).then(|| tr!("report-unmapped", scattered)),
    ];
    let key = html::key(
        colouring
            .legend
            .iter()
            .map(|(name, colour)| (name.as_str(), *colour)),
    );
    html::figure(
        &(svg + &key),
        &remarks
            .into_iter()
            .flatten()
            .collect::<Vec<String>>()
            .join(" "),
    )
}

/// Four quarter ellipses.
fn crown(tree: &Tree, at: DVec2, scale: f64, colour: palette::Rgb) -> String {
    let [north, east, south, west] = tree.radii_m.map(|radius_m| radius_m * scale);
    let quarters = [
        (east, north, east, north),
        (east, south, -east, south),
        (west, south, -west, -south),
        (west, north, west, -north),
    ];
    let arcs: String = quarters
        .iter()
        .map(|(across, along, x, y)| format!("a{across:.1} {along:.1} 0 0 1 {x:.1} {y:.1}"))
        .collect();
    format!(
        "<path class=\"crown\" fill=\"{}\" d=\"M{:.1} {:.1}{arcs}\"/>",
        html::colour(colour),
        at.x,
        at.y - north
    )
}

fn stem(tree: &Tree, at: DVec2, scale: f64) -> String {
    let radius = (tree.dbh_cm / 200.0 * scale).max(MIN_STEM_RADIUS);
    let DVec2 { x, y } = at;
    match tree.status {
        Status::Live => format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>"),
        Status::Dead => format!(
            "<circle class=\"dead\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{:.1}\"/>",
            radius + 1.5
        ),
        Status::Stump => {
            format!("<path class=\"stump\" d=\"M{x:.1} {y:.1}m-2 -2l4 4m0 -4l-4 4\"/>")
        }
        Status::Fallen => String::new(),
    }
}
