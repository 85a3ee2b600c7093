//! Reads and writes tree lists of the Stand Visualization System (SVS).

use super::Document;
use crate::{
    base::{
        List, Result, bail, limits, listing,
        maths::{FOOT_M, mean},
        notes::Notes,
        plane::Extent,
        text::token,
    },
    formats::table::{Cells, Layout, Table},
    survey::{
        Boundary, Estimated, ImportOptions, Mark, Stand, Status, SurveyMessage, Tree,
        design::M2_PER_HA,
    },
};
use glam::DVec2;
use std::{
    collections::BTreeMap,
    io::{self, Write},
};

const COMMANDS: [&str; 7] = [
    "#PLOTSIZE",
    "#TREEFORM",
    "#FORMAT",
    "#ROUNDPLOT",
    "#PLOTORIGIN",
    "#TREELISTINDEX",
    "#R6CVSPLOT",
];
/// Records with these names in place of a species are objects, and not trees.
const PROPS: [&str; 9] = [
    "RANGEPOLE",
    "MARKER",
    "ROCK",
    "CAR",
    "TRUCK",
    "CUBE",
    "TETRAHEDRON",
    "CRANEBOOM",
    "CRANETOWER",
];
/// Trees in one line still need a plot that has an area.
const MIN_PLOT_SIDE_M: f64 = 1.0;
/// These tree classes are dead trees. Snags are written with the one in the middle.
const DEAD_CLASSES: std::ops::RangeInclusive<u32> = 90..=98;
const SNAG_CLASS: u32 = 94;
/// These are the bits of a record's marking status. The second means "keep" only in this program's own files.
const FELL_BIT: u32 = 1;
const KEEP_BIT: u32 = 2;
/// The species and id fields are this many characters wide.
pub const MAX_NAME_CHARS: usize = 15;

/// A record of format 1 has two fields fewer than one of format 2: it lacks the id and the lean angle.
const FORMAT_1_FIELDS: usize = 21;
const ID_FIELD: usize = 1;
const LEAN_FIELD: usize = 7;

/// The fields of one tree's line, as text in the file's units.
struct Record<'a> {
    species: &'a str,
    id: &'a str,
    tree_class: &'a str,
    crown_class: &'a str,
    status_code: &'a str,
    dbh: &'a str,
    height: &'a str,
    lean_deg: &'a str,
    fall_azimuth_deg: &'a str,
    end_diameter: &'a str,
    /// The crown has a radius and a crown ratio on each of its four sides.
    crown_radii: [&'a str; 4],
    crown_ratios: [&'a str; 4],
    expansion_factor: &'a str,
    marking: &'a str,
    x: &'a str,
    y: &'a str,
}

impl<'a> Record<'a> {
    /// Names the fields of a line in format 2. Returns `None` if the line has too few or too many.
    fn new(fields: &[&'a str]) -> Option<Self> {
        let [
            species,
            id,
            tree_class,
            crown_class,
            status_code,
            dbh,
            height,
            lean_deg,
            fall_azimuth_deg,
            end_diameter,
            radius_n,
            ratio_n,
            radius_e,
            ratio_e,
            radius_s,
            ratio_s,
            radius_w,
            ratio_w,
            expansion_factor,
            marking,
            x,
            y,
            _elevation,
        ] = *fields
        else {
            return None;
        };
        Some(Self {
            species,
            id,
            tree_class,
            crown_class,
            status_code,
            dbh,
            height,
            lean_deg,
            fall_azimuth_deg,
            end_diameter,
            crown_radii: [radius_n, radius_e, radius_s, radius_w],
            crown_ratios: [ratio_n, ratio_e, ratio_s, ratio_w],
            expansion_factor,
            marking,
            x,
            y,
        })
    }

    /// The last digit of the status code tells fallen trees and stumps from standing ones. The tree class tells
    /// whether a standing tree is dead.
    fn status(&self) -> Status {
        match number_or_zero(self.status_code) as u32 % 10 {
            0 | 3 => Status::Fallen,
            2 => Status::Stump,
            _ if DEAD_CLASSES.contains(&(number_or_zero(self.tree_class) as u32)) => Status::Dead,
            _ => Status::Live,
        }
    }

    /// Returns the mean crown ratio of the sides that have one, or 0 if none has.
    fn crown_ratio(&self) -> f64 {
        let ratios = self.crown_ratios.map(number_or_zero);
        mean(ratios.into_iter().filter(|ratio| *ratio != 0.0)).unwrap_or(0.0)
    }
}

fn number_or_zero(field: &str) -> f64 {
    field.parse().unwrap_or(0.0)
}

/// Returns a line's expansion factor, which is the fifth field from the end in both formats.
fn expansion_factor(line: &str) -> Option<f64> {
    line.split_whitespace().rev().nth(4)?.parse().ok()
}

/// Returns a line's x and y. In both formats the line ends with x, y and the elevation.
fn position(line: &str) -> Option<DVec2> {
    let mut from_end = line.split_whitespace().rev().skip(1);
    let y = from_end.next()?.parse().ok()?;
    let x = from_end.next()?.parse().ok()?;
    Some(DVec2::new(x, y))
}

pub fn is_svs(text: &str) -> bool {
    let is_command = |line: &str| {
        line.split_whitespace()
            .next()
            .is_some_and(|word| COMMANDS.iter().any(|c| c.eq_ignore_ascii_case(word)))
    };
    text.lines().take(200).any(is_command)
        || text
            .lines()
            .take(200)
            .any(|line| ["#UNITS METRIC", "#UNITS ENGLISH"].contains(&line.trim()))
}

pub fn read(text: &str, options: &ImportOptions, notes: &mut Notes) -> Result<Document> {
    let command = |name: &str| {
        let split = text.lines().map(|line| {
            line.trim()
                .split_once(char::is_whitespace)
                .unwrap_or((line.trim(), ""))
        });
        split
            .into_iter()
            .find(|(word, _)| word.eq_ignore_ascii_case(name))
            .map(|(_, rest)| rest.trim())
    };

    if command("#TREELISTINDEX").is_some() {
        let files = text.lines().filter_map(|line| line.rsplit('"').nth(1));
        bail!(SurveyMessage::SvsIndex {
            files: listing(files, 30)
        });
    }

    let is_metric =
        command("#UNITS").is_some_and(|units| units.to_uppercase().starts_with("METRIC"));
    if command("#UNITS").is_none() {
        notes.assume(SurveyMessage::SvsWithoutUnits);
    }

    let (dbh_unit, length_unit, metres) = if is_metric {
        ("cm", "m", 1.0)
    } else {
        ("in", "ft", FOOT_M)
    };

    let records = || {
        text.lines().zip(1..).filter(|(line, _)| {
            !line.trim().is_empty() && !line.trim_start().starts_with([';', '#'])
        })
    };

    let positions: Vec<DVec2> = records()
        .filter_map(|(line, _)| Some(position(line)? * metres))
        .collect();

    let numbers = |name: &str| -> Vec<f64> {
        let values = command(name)
            .unwrap_or("")
            .split_whitespace()
            .filter_map(|word| word.parse::<f64>().ok());
        values
            .filter(|value| value.abs() < limits::COORDINATE_M)
            .map(|value| value * metres)
            .collect()
    };

    let boundary = boundary(
        &numbers("#PLOTORIGIN"),
        &numbers("#PLOTSIZE"),
        numbers("#ROUNDPLOT").first().copied(),
        &positions,
    );

    let area_ha = boundary
        .as_ref()
        .map(|boundary| boundary.area_m2() / M2_PER_HA);

    let mut cells = Cells::default();
    let header = format!(
        "id species status dbh_{dbh_unit} height_{length_unit} crown_ratio radius_n_{length_unit} \
         radius_e_{length_unit} radius_s_{length_unit} radius_w_{length_unit} x_{length_unit} y_{length_unit} \
         fall_azimuth_deg mark trees_per_ha svs_tree_class svs_crown_class svs_lean_deg svs_end_diameter_{dbh_unit}"
    );

    cells.push_row(0, header.split(' '))?;
    let is_expanded = records()
        .filter_map(|(line, _)| expansion_factor(line))
        .any(|factor| factor > 0.0 && factor != 1.0);

    let mut props = BTreeMap::<&str, usize>::new();
    for (line, number) in records() {
        let mut fields: Vec<&str> = line.split_whitespace().collect();
        let name = fields[0];
        if name.starts_with('@') || PROPS.contains(&name) {
            *props.entry(name).or_default() += 1;
            continue;
        }

        if fields.len() == FORMAT_1_FIELDS && command("#FORMAT") != Some("2") {
            fields.insert(ID_FIELD, "");
            fields.insert(LEAN_FIELD, "0");
        }

        let Some(record) = Record::new(&fields) else {
            notes.fault(SurveyMessage::FaultFieldCount, number, || {
                SurveyMessage::SvsFieldCount {
                    found: fields.len(),
                }
                .into()
            });
            continue;
        };

        let status = record.status();
        let crown_ratio = record.crown_ratio().to_string();

        let marking = number_or_zero(record.marking) as u32;
        let is_own_export =
            || command("#TITLE").is_some_and(|title| title.starts_with("Standwalk"));
        let mark = if marking & FELL_BIT != 0 {
            Mark::Fell
        } else if marking & KEEP_BIT != 0 && is_own_export() {
            Mark::Keep
        } else {
            Mark::None
        };

        let per_ha = area_ha
            .filter(|_| is_expanded)
            .map_or(String::new(), |area| {
                (number_or_zero(record.expansion_factor) / area).to_string()
            });

        // For a standing tree that leans, the fall azimuth is the direction of its lean.
        let fall_azimuth = if status == Status::Fallen || number_or_zero(record.lean_deg) > 0.0 {
            number_or_zero(record.fall_azimuth_deg)
                .rem_euclid(360.0)
                .to_string()
        } else {
            String::new()
        };

        let [radius_n, radius_e, radius_s, radius_w] = record.crown_radii;
        cells.push_row(
            number,
            [
                record.id,
                record.species,
                status.name(),
                record.dbh,
                record.height,
                &crown_ratio,
                radius_n,
                radius_e,
                radius_s,
                radius_w,
                record.x,
                record.y,
                &fall_azimuth,
                mark.name(),
                &per_ha,
                record.tree_class,
                record.crown_class,
                record.lean_deg,
                record.end_diameter,
            ],
        )?;
    }

    if !props.is_empty() {
        notes.assume(SurveyMessage::SvsObjectsLeftOut {
            objects: List::new(
                props.into_iter().map(|(name, count)| {
                    SurveyMessage::Counted {
                        name: name.into(),
                        count,
                    }
                    .into()
                }),
                12,
            ),
        });
    }

    if cells.row_count() == 1 && notes.has_faults() {
        bail!(SurveyMessage::NoSvsRecord);
    }

    Ok(Document {
        title: command("#TITLE").map(str::to_owned),
        boundary,
        is_one_stand: true,
        ..Document::plain(Table::new(cells, options, Layout::Text, notes)?)
    })
}

/// Returns the plot's boundary. `#ROUNDPLOT` is a radius in SVS's help but a diameter as FVS writes it, so this takes
/// the circle that leaves the fewest trees outside.
fn boundary(
    origin: &[f64],
    size: &[f64],
    round: Option<f64>,
    positions: &[DVec2],
) -> Option<Boundary> {
    let pair = |values: &[f64]| (values.len() >= 2).then(|| DVec2::from_slice(values));
    let origin = pair(origin).unwrap_or_default();
    let boundary = match round {
        Some(width) => {
            /// The share of trees outside is compared in twentieths, so that a few strays do not decide.
            const STEPS: usize = 20;

            let circles = [
                Boundary::circle(origin + width / 2.0, width / 2.0),
                Boundary::circle(origin + width, width),
                Boundary::circle(origin, width),
            ];
            circles.into_iter().min_by_key(|circle| {
                let outside = positions
                    .iter()
                    .filter(|position| !circle.contains(**position));
                outside.count() * STEPS / positions.len().max(1)
            })?
        }
        None => Boundary::Rectangle(Extent::around([origin, origin + pair(size)?])?),
    };

    (boundary.area_m2() > 0.0).then_some(boundary)
}

/// Writes format 2 in metric units. `code` gives the short species code that SVS needs.
///
/// An SVS plot is a rectangle or a circle, whatever the stand's outline. So each tree's expansion factor is set to give
/// its `per_ha` on that plot.
pub fn write(
    out: &mut dyn Write,
    stand: &Stand,
    extent: Extent,
    code: impl Fn(&Tree) -> String,
    per_ha: impl Fn(&Tree) -> Option<f64>,
) -> io::Result<()> {
    let short = |text: &str| {
        token(text.trim_start_matches('@'))
            .chars()
            .take(MAX_NAME_CHARS)
            .collect::<String>()
    };

    writeln!(
        out,
        "#TITLE Standwalk {}\n#FORMAT 2\n#UNITS METRIC",
        token(&stand.name)
    )?;

    let boundary = stand.area.as_ref().map(|area| &area.boundary);
    let mut frame = boundary.map_or(extent, Boundary::extent);
    if frame.size().min_element() < MIN_PLOT_SIDE_M {
        frame = frame.grown(MIN_PLOT_SIDE_M);
    }
    writeln!(
        out,
        "#PLOTORIGIN {:.3} {:.3}\n#PLOTSIZE {:.3} {:.3}",
        frame.min.x,
        frame.min.y,
        frame.size().x,
        frame.size().y
    )?;

    let mut area_ha = frame.area() / M2_PER_HA;
    if let Some(circle @ Boundary::Circles { centres, radius_m }) = boundary
        && centres.len() == 1
    {
        writeln!(out, "#ROUNDPLOT {:.3}", radius_m * 2.0)?;
        area_ha = circle.area_m2() / M2_PER_HA;
    }

    if stand.is_synthetic() {
        writeln!(out, "; Synthetic stand: no tree here was measured.")?;
    }

    let estimated = stand
        .trees
        .iter()
        .filter(|tree| tree.estimated != Estimated::default())
        .count();

    writeln!(
        out,
        "; {estimated} of {} trees have estimated values. A CSV export says which.",
        stand.trees.len()
    )?;

    for tree in &stand.trees {
        let (class, status_code) = match tree.status {
            Status::Live => (0, 1),
            Status::Dead => (SNAG_CLASS, 1),
            Status::Fallen => (SNAG_CLASS, 0),
            Status::Stump => (0, 2),
        };

        let fall = if tree.fall_azimuth_deg.is_finite() {
            tree.fall_azimuth_deg
        } else {
            0.0
        };

        write!(
            out,
            "{:<15} {:>15} {class:2} 0 {status_code} {:7.2} {:7.2} 0 {fall:3.0} 0",
            short(&code(tree)),
            short(&tree.label),
            tree.dbh_cm,
            tree.height_m
        )?;

        for radius_m in tree.radii_m {
            write!(
                out,
                " {radius_m:6.3} {:.4}",
                1.0 - tree.crown_base_m / tree.height_m
            )?;
        }

        let count = per_ha(tree).map_or(tree.count.into(), |per_ha| per_ha * area_ha);

        writeln!(
            out,
            " {count:.4} {} {:10.3} {:10.3} 0",
            tree.mark as u8, tree.position_m.x, tree.position_m.y
        )?;
    }

    Ok(())
}
