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
fn exports_have_the_figures_and_none_goes_out_of_date_when_it_is_read_again() {
    let folder = Folder::with_fixtures(&["projects"]);
    let listed = folder.trees("four.csv --figures");
    for (name, options) in [("a.gpkg", ""), ("a.geojson", ""), ("a.csv", "--figures")] {
        folder.run(&format!(
            "standwalk export four.csv --area 900 {options} -o {name}"
        ));
        let in_gis = folder.in_gis(name);
        for figure in FIGURES {
            near(number(&in_gis[1], figure), number(&listed[1], figure), 1e-9);
        }

        assert!(!folder.trees(&format!("{name} --year 10"))[0].contains_key("volume_m3"));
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
fn a_volume_that_was_corrected_in_an_export_is_kept() {
    let folder = Folder::with_fixtures(&["projects"]);
    let modelled = folder.trees("four.csv --figures")[0]["volume_m3"].clone();
    let list = folder.run("standwalk trees four.csv --figures");
    folder.write("corrected.csv", &list.replace(&modelled, "2.345"));

    let first = &folder.trees("corrected.csv --figures")[0];
    assert_eq!(
        [&first["volume_m3"], &first["volume_m3_source"]],
        [&modelled, "2.345"]
    );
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
