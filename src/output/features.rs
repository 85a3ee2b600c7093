//! A stand as the three layers of a GIS file: stems, crowns and the plot.

use crate::{
    base::{plane::bearing, progress::Progress},
    forest::CrownCurve,
    formats::geo::Conversion,
    scans::ScanMessage,
    survey::{
        BoundarySource, Stand, Tree,
        tree_list::{Computed, FEATURE_TYPES, Rows},
    },
};
use glam::DVec2;
use serde_json::Value;
use std::io;

/// With this many corners, an outline has 99.4 % of its curve's area. Four of them are the measured radii.
const CROWN_CORNERS: u32 = 32;
/// What a crown repeats of its tree's columns, besides the computed ones.
const CROWN_HEADERS: [&str; 8] = [
    "id",
    "species",
    "dbh_cm",
    "height_m",
    "crown_base_m",
    "crown_width_m",
    "estimated",
    "mark",
];
const PLOT_HEADERS: [&str; 1] = ["outline_m2"];

#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    Trees,
    Crowns,
    Plot,
}

/// A polygon is its outline and then its holes. Each ring is closed, and has the inside on its left.
pub enum Geometry {
    Point(DVec2),
    Polygon(Vec<Vec<DVec2>>),
    Polygons(Vec<Vec<Vec<DVec2>>>),
}

pub struct Feature {
    pub geometry: Geometry,
    /// One for each column of its layer.
    pub values: Vec<Value>,
}

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub is_number: bool,
}

pub struct Features<'a> {
    stand: &'a Stand,
    rows: Rows<'a>,
    columns: Vec<Column>,
    of_crowns: Vec<usize>,
    /// It converts from the file's coordinate system into the stand's frame, and so is applied backward.
    conversion: Conversion,
    progress: Progress<'a>,
}

impl Layer {
    pub const ALL: [Self; 3] = [Self::Trees, Self::Crowns, Self::Plot];

    pub fn name(self) -> &'static str {
        ["trees", "crowns", "plot"][self as usize]
    }

    pub fn feature_name(self) -> &'static str {
        FEATURE_TYPES[self as usize]
    }
}

impl<'a> Features<'a> {
    pub fn new(
        stand: &'a Stand,
        computed: &'a [Computed],
        conversion: Conversion,
        progress: Progress<'a>,
    ) -> Self {
        let rows = Rows::new(stand, computed, &["mark"]);
        let is_computed = |header: &str| computed.iter().any(|column| column.header == header);

        // A column is of numbers if each comes back as it was written. So "007" stays text.
        let mut are_numbers = vec![None; rows.headers.len()];
        let mut record = csv::StringRecord::new();
        for row in 0..stand.trees.len() {
            rows.fill(row, &mut record);
            let filled = are_numbers
                .iter_mut()
                .zip(&record)
                .filter(|(_, cell)| !cell.is_empty());
            for (so_far, cell) in filled {
                *so_far = Some(so_far.unwrap_or(true) && is_plain_number(cell));
            }
        }

        let column = |(name, is_number): (&String, Option<bool>)| Column {
            name: name.clone(),
            is_number: is_number.unwrap_or(is_computed(name))
                && !["id", "species"].contains(&name.as_str()),
        };
        let columns: Vec<Column> = rows.headers.iter().zip(are_numbers).map(column).collect();
        let is_of_crown = |place: &usize| {
            CROWN_HEADERS.contains(&&*columns[*place].name) || is_computed(&columns[*place].name)
        };
        Self {
            of_crowns: (0..columns.len()).filter(is_of_crown).collect(),
            stand,
            rows,
            columns,
            conversion,
            progress,
        }
    }

    pub fn columns(&self, layer: Layer) -> Vec<Column> {
        match layer {
            Layer::Trees => self.columns.clone(),
            Layer::Crowns => self
                .of_crowns
                .iter()
                .map(|&place| self.columns[place].clone())
                .collect(),
            Layer::Plot => PLOT_HEADERS
                .map(|name| Column {
                    name: name.into(),
                    is_number: true,
                })
                .into(),
        }
    }

    /// Only live trees have crowns, and only an outline that is known is written.
    pub fn for_each(
        &self,
        layer: Layer,
        mut visit: impl FnMut(Feature) -> io::Result<()>,
    ) -> io::Result<()> {
        if layer == Layer::Plot {
            let known = self
                .stand
                .area
                .iter()
                .filter(|area| area.source != BoundarySource::Inferred);
            for boundary in known.map(|area| &area.boundary) {
                let polygons = boundary
                    .polygons()
                    .into_iter()
                    .map(|rings| self.polygon(rings));
                let geometry = Geometry::Polygons(polygons.collect::<io::Result<_>>()?);
                visit(Feature {
                    geometry,
                    values: vec![boundary.area_m2().into()],
                })?;
            }
            return Ok(());
        }

        let mut record = csv::StringRecord::new();
        for (row, tree) in self.stand.trees.iter().enumerate() {
            self.rows.report(row, self.progress)?;
            self.rows.fill(row, &mut record);
            let value = |place: usize| match &record[place] {
                "" => Value::Null,
                cell if self.columns[place].is_number => cell.parse().unwrap_or_default(),
                cell => cell.into(),
            };

            if layer == Layer::Trees {
                let geometry = Geometry::Point(self.place(tree.position_m)?);
                visit(Feature {
                    geometry,
                    values: (0..record.len()).map(value).collect(),
                })?;
            } else if tree.is_live() && tree.crown_width_m() > 0.0 {
                let geometry = Geometry::Polygon(self.polygon(vec![crown_outline(tree)])?);
                visit(Feature {
                    geometry,
                    values: self.of_crowns.iter().copied().map(value).collect(),
                })?;
            }
        }
        Ok(())
    }

    fn place(&self, position_m: DVec2) -> io::Result<DVec2> {
        let reason = || {
            ScanMessage::PointOutsideCrs {
                x: position_m.x,
                y: position_m.y,
            }
            .to_string()
        };
        self.conversion
            .backward(position_m)
            .ok_or_else(|| io::Error::other(reason()))
    }

    fn polygon(&self, rings: Vec<Vec<DVec2>>) -> io::Result<Vec<Vec<DVec2>>> {
        let ring = |(place, mut corners): (usize, Vec<DVec2>)| {
            corners.push(corners[0]);
            let turn = |edge: &[DVec2]| (edge[0] - corners[0]).perp_dot(edge[1] - corners[0]);
            let is_anticlockwise = corners.windows(2).map(turn).sum::<f64>() > 0.0;
            if is_anticlockwise != (place == 0) {
                corners.reverse();
            }
            corners
                .into_iter()
                .map(|corner| self.place(corner))
                .collect()
        };
        rings.into_iter().enumerate().map(ring).collect()
    }
}

fn is_plain_number(cell: &str) -> bool {
    /// A double holds this many digits for sure.
    const MAX_WHOLE: f64 = 1e15;

    let without_zeros = if cell.contains('.') {
        cell.trim_end_matches('0').trim_end_matches('.')
    } else {
        cell
    };
    cell.parse::<serde_json::Number>().is_ok()
        && cell
            .parse::<f64>()
            .is_ok_and(|number| number.abs() < MAX_WHOLE && number.to_string() == without_zeros)
}

/// The crown's outline from above, at the height where it is widest.
fn crown_outline(tree: &Tree) -> Vec<DVec2> {
    let crown = CrownCurve::of(tree);
    let corner = |number: u32| {
        let toward = bearing(f64::from(number) * 360.0 / f64::from(CROWN_CORNERS));
        tree.position_m + toward * f64::from(crown.reach_m(toward.as_vec2()))
    };
    (0..CROWN_CORNERS).map(corner).collect()
}
