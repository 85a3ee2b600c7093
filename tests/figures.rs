//! The figures of single trees, in every export.
#![cfg(unix)]

mod common;

use common::*;
use std::f64::consts::PI;

const FIGURES: [&str; 4] = ["basal_area_m2", "volume_m3", "biomass_t", "carbon_t"];

#[test]
fn the_figures_of_the_trees_add_up_to_those_of_the_stand() {
    let folder = Folder::with_fixtures(&["projects"]);
    let trees = folder.trees("four.csv --area 900 --figures");
    near(number(&trees[1], "basal_area_m2"), PI * 0.2 * 0.2, 1e-7);

    let summary = folder.open("four.csv --area 900").summary;
    for figure in FIGURES {
        let total: f64 = trees.iter().map(|tree| number(tree, figure)).sum();
        near(summary[format!("{figure}_ha")].as_f64(), total / 0.09, 1e-5);
    }
    assert!(!folder.trees("four.csv")[0].contains_key("volume_m3"));
}

#[test]
fn gis_files_always_have_the_figures_and_work_them_out_anew() {
    let folder = Folder::with_fixtures(&["projects"]);
    let listed = folder.trees("four.csv --figures");
    for name in ["a.gpkg", "a.geojson"] {
        folder.run(&format!("standwalk export four.csv --area 900 -o {name}"));
        let exported = folder.trees(name);
        for figure in FIGURES {
            assert_eq!(column(&exported, figure), column(&listed, figure), "{name}");
        }

        let grown = folder.trees(&format!("{name} --year 10 --figures"));
        let radius_m = number(&grown[0], "dbh_cm") / 200.0;
        near(
            number(&grown[0], "basal_area_m2"),
            PI * radius_m * radius_m,
            1e-7,
        );
        assert!(!grown[0].contains_key("volume_m3_source"));
    }
}

#[test]
fn a_surveyors_own_volumes_are_kept_beside_the_modelled_ones() {
    let folder = Folder::new();
    folder.write(
        "own.csv",
        "x,y,dbh_cm,height_m,volume_m3\n1,1,30,24,0.777\n",
    );
    folder.run("standwalk export own.csv -o exported.csv");
    for name in ["own.csv", "exported.csv"] {
        let trees = folder.trees(&format!("{name} --figures"));
        assert_eq!(trees[0]["volume_m3_source"], "0.777");
        assert_ne!(trees[0]["volume_m3"], "0.777");
    }
}
