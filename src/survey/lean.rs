//! Reads the lean of trees from the user's other columns. Lean changes how a tree is drawn, but no figure.

use crate::{
    base::{notes::Notes, plane::bearing, random::Random, text::key},
    formats::table::number::{self, DecimalMark},
    survey::{Stand, SurveyMessage},
};

/// These headers give the lean in degrees from the vertical.
const LEAN: [&str; 8] = [
    "lean_deg",
    "lean angle",
    "lean",
    "svs_lean_deg",
    "tilt_deg",
    "neigungswinkel",
    "inclinaison",
    "倾斜角",
];
/// These headers give the compass bearing toward which a tree leans.
const LEAN_BEARING: [&str; 5] = [
    "lean_azimuth_deg",
    "lean azimuth",
    "lean direction",
    "neigungsrichtung",
    "倾斜方向",
];
/// A greater lean means that the tree is lying down, or that the column is measured from the horizontal.
const MAX_LEAN_DEG: f64 = 60.0;

pub fn reads(header: &str) -> bool {
    let header = key(header);
    LEAN.iter()
        .chain(&LEAN_BEARING)
        .any(|name| key(name) == header)
}

pub fn read(stand: &mut Stand, seed: u64, notes: &mut Notes) {
    let Some(lean) = stand.other_column(&LEAN) else {
        return;
    };
    let lean_bearing = stand.other_column(&LEAN_BEARING);

    let [mut leaning, mut turned, mut unusable] = [0; 3];
    for (row, tree) in stand
        .trees
        .iter_mut()
        .enumerate()
        .filter(|(_, tree)| tree.status.is_standing())
    {
        let number_in = |column: usize| {
            number::parse(
                &stand.other_cells.get(row, column).replace(',', "."),
                DecimalMark::Point,
            )
        };
        let stated_deg = number_in(lean).filter(|deg| (0.0..=MAX_LEAN_DEG).contains(deg));
        let is_blank = stand.other_cells.get(row, lean).trim().is_empty();
        unusable += usize::from(stated_deg.is_none() && !is_blank);
        let Some(lean_deg) = stated_deg.filter(|deg| *deg > 0.0) else {
            continue;
        };

        let of_fall = Some(f64::from(tree.fall_azimuth_deg)).filter(|deg| deg.is_finite());
        let recorded_deg = lean_bearing.and_then(number_in).or(of_fall);
        let bearing_deg =
            recorded_deg.unwrap_or_else(|| Random::new(tree.seed(seed)).between(0.0, 360.0));

        tree.lean = (bearing(bearing_deg) * lean_deg.to_radians().tan()).as_vec2();
        leaning += 1;
        turned += usize::from(recorded_deg.is_none());
    }

    if leaning > 0 {
        notes.assume(SurveyMessage::TreesLean {
            count: leaning,
            header: stand.other_headers[lean].clone(),
        });
    }
    if unusable > 0 {
        notes.assume(SurveyMessage::LeanUnusable {
            count: unusable,
            header: stand.other_headers[lean].clone(),
        });
    }
    if turned > 0 {
        notes.assume(SurveyMessage::LeanWithoutBearing { count: turned });
    }
}
