//! Which trees a thinning may take: by species, size, quality and place.

use crate::{
    base::{limits, toml_lines::Fault},
    forest::{
        ForestMessage,
        species::{Catalogue, Species},
    },
    survey::{Boundary, Grade, Stand, Tree},
};
use glam::DVec2;
use serde::{Deserialize, Serialize};

/// Whatever is left empty limits nothing.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Scope {
    /// Species, genera, `conifer` or `broadleaf`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub species: Vec<String>,
    pub min_dbh_cm: Option<f64>,
    pub max_dbh_cm: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub qualities: Vec<Grade>,
    /// The corners of a polygon, in the survey's coordinates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub area_m: Vec<[f64; 2]>,
}

impl Scope {
    pub fn check(&self) -> Result<(), Fault> {
        let least_cm = self.min_dbh_cm.unwrap_or(0.0);
        Fault::unless_within("min_dbh_cm", least_cm, 0.0..=limits::DBH_CM)?;
        Fault::unless_within(
            "max_dbh_cm",
            self.max_dbh_cm.unwrap_or(least_cm),
            least_cm..=limits::DBH_CM,
        )?;
        for coordinate in self.area_m.as_flattened() {
            Fault::unless_within(
                "area_m",
                *coordinate,
                -limits::COORDINATE_M..=limits::COORDINATE_M,
            )?;
        }
        match self.area_m.len() {
            1 | 2 => Err(Fault::new("area_m", ForestMessage::AreaNeedsCorners)),
            _ => Ok(()),
        }
    }

    pub fn area(&self) -> Option<Boundary> {
        let corners = self.area_m.iter().map(|corner| DVec2::from(*corner));
        (!self.area_m.is_empty()).then(|| Boundary::Polygon(corners.collect()))
    }

    /// The share of the plot's ground that lies in its area.
    pub fn share_of_plot(&self, stand: &Stand) -> f64 {
        /// The two outlines are compared along so many lines.
        const LINES: u32 = 200;

        let Some((area, plot)) = self.area().zip(stand.ground()) else {
            return 1.0;
        };
        let extent = plot.extent();
        let mut in_plot_m = 0.0;
        let mut in_both_m = 0.0;
        for line in 0..LINES {
            let y = extent.min.y + extent.size().y * (f64::from(line) + 0.5) / f64::from(LINES);
            for (from, to) in plot.spans_at(y) {
                in_plot_m += to - from;
                let overlap_m = |(start, end): (f64, f64)| (end.min(to) - start.max(from)).max(0.0);
                in_both_m += area.spans_at(y).into_iter().map(overlap_m).sum::<f64>();
            }
        }
        in_both_m / f64::max(in_plot_m, f64::MIN_POSITIVE)
    }

    /// Gives a test of whether a tree has the species, the size and the quality. It does not look at the place.
    pub fn admits<'a>(&'a self, catalogue: &Catalogue) -> impl Fn(&Tree) -> bool + use<'a> {
        let is_named = |species: &Species| self.species.iter().any(|name| species.is_called(name));
        let named_kinds = Vec::from_iter(catalogue.species.iter().map(is_named));
        move |tree| {
            (self.species.is_empty() || named_kinds[usize::from(tree.kind)])
                && self.min_dbh_cm.is_none_or(|least| tree.dbh_cm >= least)
                && self.max_dbh_cm.is_none_or(|most| tree.dbh_cm <= most)
                && (self.qualities.is_empty() || self.qualities.contains(&tree.grade()))
        }
    }
}
