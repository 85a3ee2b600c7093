//! The growth model against measurements. `scripts/validate` prints the tables, and docs/trust.md explains them.

mod plots;
mod tables;
mod trials;

use crate::{
    forest::{
        figures::StandFigure,
        growth::{Settings, Simulation, tests::trees, totals::Totals},
        species::Catalogue,
    },
    stand::scene::{Scene, fixtures::scene},
    survey::Row,
};
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

/// So many records stand for a stand that is known by its totals. A thinning fells whole records.
const RECORDS: u32 = 300;

fn path(set: &str) -> PathBuf {
    let folder =
        std::env::var_os("STANDWALK_FIELD_DATA").expect("it names the folder of real surveys");
    PathBuf::from(folder).join(format!("growth/{set}.csv"))
}

/// The files are read here apart from the program's own reader.
fn read<T: DeserializeOwned>(path: &Path) -> Vec<T> {
    let mut reader = csv::Reader::from_path(path).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

/// A survey of made-up records that have these totals, the thinnest first.
fn scene_of(species: &str, totals: Totals) -> Scene {
    let catalogue = Catalogue::built_in();
    let records = totals.records(catalogue.named(species).unwrap(), RECORDS, &catalogue);
    let mut text = String::from("species,dbh_cm,height_m,trees_per_ha\n");
    for record in records {
        text += &format!(
            "{species},{:.4},{:.4},{:.6}\n",
            record.dbh_cm, record.height_m, record.stems_per_ha
        );
    }
    scene(&text)
}

/// Nothing comes up, since no table or trial counts what does.
fn aged(age: Option<f64>) -> Settings {
    Settings {
        age,
        ingrowth: Some(false),
        ..Settings::default()
    }
}

fn figure(simulation: &mut Simulation, wanted: &StandFigure) -> f64 {
    simulation.yield_now().figures.get(wanted).unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Below,
    Above,
}

/// Fells the thinnest records or the thickest, until about that basal area is left.
fn thin_to(simulation: &mut Simulation, basal_area: f64, side: Side) {
    let trees = trees(simulation);
    let mut live = Vec::from_iter(Row::all(trees.len()).filter(|row| trees[*row].is_live()));
    live.sort_by(|a, b| trees[*a].dbh_cm.total_cmp(&trees[*b].dbh_cm));
    if side == Side::Above {
        live.reverse();
    }

    let area_of = |row: &Row| trees[*row].basal_area_m2() * trees[*row].per_ha;
    let mut excess = live.iter().map(area_of).sum::<f64>() - basal_area;
    for row in live {
        if area_of(&row) / 2.0 > excess {
            break;
        }
        excess -= area_of(&row);
        simulation.fell(row);
    }
}
