//! The net value of standing wood in Hesse from 2010 to 2015, by Fuchs and others (2023). It needs no taper.

use super::HarvestTerrain;
use crate::{
    forest::species::{Habit, Species},
    survey::Grade,
};
use serde::Deserialize;
use std::{collections::BTreeMap, f64::consts::E, sync::LazyLock};

#[derive(Deserialize)]
struct File {
    /// Each group's costs, by terrain.
    costs: BTreeMap<String, [Cost; 3]>,
    groups: BTreeMap<String, Group>,
}

#[derive(Deserialize)]
struct Cost {
    a: f64,
    b: f64,
    c: f64,
    most: f64,
}

#[derive(Deserialize)]
struct Group {
    /// The name of the group whose costs it has.
    costs: String,
    /// A tree outside these diameters is valued as one at the nearer end.
    dbh_cm: [f64; 2],
    qualities: [Curves; 3],
}

#[derive(Deserialize)]
struct Curves {
    price: [f64; 5],
    sold: [f64; 3],
    hauled: [f64; 3],
}

static FILE: LazyLock<File> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/stumpage.toml")).expect("stumpage.toml is valid")
});

/// What a cubic metre of standing wood brings and costs, in euros.
pub struct Stumpage {
    pub revenue: f64,
    pub cost: f64,
}

/// The group that the source prices a species as, if it knows its genus.
pub fn own_group(species: &Species) -> Option<&'static str> {
    Some(match species.genus() {
        "Picea" | "Abies" => "spruce",
        "Pinus" => "pine",
        "Larix" => "larch",
        "Pseudotsuga" => "douglas-fir",
        "Fagus" | "Carpinus" | "Ulmus" => "beech",
        "Quercus" => "oak",
        "Fraxinus" | "Acer" => "ash",
        "Alnus" | "Tilia" | "Prunus" => "alder",
        "Betula" | "Salix" => "birch",
        "Populus" => "poplar",
        _ => return None,
    })
}

pub fn stumpage(species: &Species, dbh_cm: f64, grade: Grade, terrain: HarvestTerrain) -> Stumpage {
    let name = own_group(species).unwrap_or(match species.habit {
        Habit::Conifer => "spruce",
        _ => "beech",
    });
    let group = &FILE.groups[name];
    let curves = &group.qualities[grade as usize];
    let cost = &FILE.costs[&group.costs][terrain as usize];
    let dbh_cm = dbh_cm.clamp(group.dbh_cm[0], group.dbh_cm[1]);

    let share = |[ceiling, lag, slope]: [f64; 3]| {
        ceiling * (-(E * slope * (lag - dbh_cm) / ceiling).exp()).exp()
    };
    let price = curves
        .price
        .iter()
        .fold(0.0, |sum, factor| sum * dbh_cm + factor);
    let cost_of_hauling = (cost.a * dbh_cm.powf(cost.b) + cost.c).min(cost.most);
    Stumpage {
        revenue: share(curves.sold) * price,
        cost: share(curves.hauled) * cost_of_hauling,
    }
}
