//! Tree lists of the Stand Visualization System, in and out.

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
    survey::{Boundary, Estimated, ImportOptions, Mark, Stand, Status, SurveyMessage, Tree},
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
const SNAG_CLASS: u32 = 94;
/// The width of the species and id fields.
pub const MAX_NAME_CHARS: usize = 15;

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

    let (small, long, metres) = if is_metric {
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
        .filter_map(|(line, _)| {
            let mut from_end = line
                .split_whitespace()
                .rev()
                .skip(1)
                .map(|word| word.parse::<f64>().ok());
            let y = from_end.next()??;
            Some(DVec2::new(from_end.next()??, y) * metres)
        })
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

    let area_ha = boundary.as_ref().map(|boundary| boundary.area_m2() / 1e4);

    let mut cells = Cells::default();
    let header = format!(
        "id species status dbh_{small} height_{long} crown_ratio radius_n_{long} radius_e_{long} radius_s_{long} \
         radius_w_{long} x_{long} y_{long} fall_azimuth_deg mark trees_per_ha svs_tree_class svs_crown_class \
         svs_lean_deg svs_end_diameter_{small}"
    );

    cells.push_row(0, header.split(' '))?;
    let is_expanded = records().any(|(line, _)| {
        line.split_whitespace()
            .rev()
            .nth(4)
            .and_then(|f| f.parse::<f64>().ok())
            .is_some_and(|f| f > 0.0 && f != 1.0)
    });

    let mut props = BTreeMap::<&str, usize>::new();
    for (line, number) in records() {
        let mut f: Vec<&str> = line.split_whitespace().collect();
        if f[0].starts_with('@') || PROPS.contains(&f[0]) {
            *props.entry(f[0]).or_default() += 1;
            continue;
        }

        if f.len() == 21 && command("#FORMAT") != Some("2") {
            f.insert(1, "");
            f.insert(7, "0");
        }

        if f.len() != 23 {
            notes.fault(SurveyMessage::FaultFieldCount, number, || {
                SurveyMessage::SvsFieldCount { found: f.len() }.into()
            });
            continue;
        }

        let value = |field: usize| f[field].parse::<f64>().unwrap_or(0.0);
        let status = match value(4) as u32 % 10 {
            0 | 3 => Status::Fallen,
            2 => Status::Stump,
            _ if (90..=98).contains(&(value(2) as u32)) => Status::Dead,
            _ => Status::Live,
        };

        let ratio = mean(
            [11, 13, 15, 17]
                .map(value)
                .into_iter()
                .filter(|ratio| *ratio != 0.0),
        )
        .unwrap_or(0.0)
        .to_string();

        let mark = if value(19) as u32 & 1 == 1 {
            Mark::Fell
        } else if value(19) as u32 & 2 == 2
            && command("#TITLE").is_some_and(|t| t.starts_with("Standwalk"))
        {
            Mark::Keep
        } else {
            Mark::None
        };

        let per_ha = area_ha
            .filter(|_| is_expanded)
            .map_or(String::new(), |area| (value(18) / area).to_string());

        // A standing tree that leans has its direction there.
        let fall = if status == Status::Fallen || value(7) > 0.0 {
            value(8).rem_euclid(360.0).to_string()
        } else {
            String::new()
        };

        cells.push_row(
            number,
            [
                f[1],
                f[0],
                status.name(),
                f[5],
                f[6],
                &ratio,
                f[10],
                f[12],
                f[14],
                f[16],
                f[20],
                f[21],
                &fall,
                mark.name(),
                &per_ha,
                f[2],
                f[3],
                f[7],
                f[9],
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

/// `#ROUNDPLOT` is a radius in SVS's help and a diameter as FVS writes it, so the trees decide.
fn boundary(
    origin: &[f64],
    size: &[f64],
    round: Option<f64>,
    positions: &[DVec2],
) -> Option<Boundary> {
    let pair = |values: &[f64]| (values.len() >= 2).then(|| DVec2::from_slice(values));
    let origin = pair(origin).unwrap_or_default();
    let boundary = match round {
        Some(n) => {
            let readings = [
                Boundary::circle(origin + n / 2.0, n / 2.0),
                Boundary::circle(origin + n, n),
                Boundary::circle(origin, n),
            ];
            readings.into_iter().min_by_key(|circle| {
                positions.iter().filter(|p| !circle.contains(**p)).count() * 20
                    / positions.len().max(1)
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

    let mut area_ha = frame.area() / 1e4;
    if let Some(circle @ Boundary::Circles { centres, radius_m }) = boundary
        && centres.len() == 1
    {
        writeln!(out, "#ROUNDPLOT {:.3}", radius_m * 2.0)?;
        area_ha = circle.area_m2() / 1e4;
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
        let (class, status) = match tree.status {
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
            "{:<15} {:>15} {class:2} 0 {status} {:7.2} {:7.2} 0 {fall:3.0} 0",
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
