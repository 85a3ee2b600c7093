//! Fits are judged on trees whose skeletons are known: a form is grown, scanned, fitted, and compared with itself.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod scanner;
mod wood;

use common::{Folder, near};
use scanner::Scan;
use wood::Wood;

const FORMS: [&str; 5] = [
    "broadleaf",
    "conifer",
    "weeping",
    "windswept",
    "pear-central-leader",
];

/// Writes `scan.xyz`, and returns the true tree and the points.
fn scanned(folder: &Folder, form: &str, scan: Scan) -> (Wood, Vec<glam::DVec3>) {
    folder.run(&format!(
        "standwalk form {form} --seed 1 --skeleton true.csv"
    ));
    let truth = Wood::from_csv(&folder.read("true.csv"));
    let points = scan.of(&truth, 2);
    folder.write("scan.xyz", &scanner::as_text(&points));
    (truth, points)
}

fn fitted(folder: &Folder, options: &str) -> (Wood, serde_json::Value) {
    let figures = folder.json(&format!(
        "standwalk fit scan.xyz --skeleton fit.csv --json {options} 2>notes.txt"
    ));
    assert!(!folder.read("notes.txt").contains("separate stems"));
    (Wood::from_csv(&folder.read("fit.csv")), figures)
}

fn meets_the_targets(scan: Scan) {
    let folder = Folder::new();
    for form in FORMS {
        let (truth, points) = scanned(&folder, form, scan);
        let (fit, figures) = fitted(&folder, "");
        let verdict = fit.against(&truth);
        assert!(verdict.meets_the_targets(), "{form}: {verdict}");
        assert_eq!(figures["wood_estimated"], false);
        near(
            figures["clear_trunk_m"].as_f64(),
            truth.clear_trunk_m(),
            truth.clear_trunk_m() * 0.1,
        );

        let pole = Wood::pole_of_sticks(&points, truth.0[0].radii_m[0]).against(&truth);
        assert!(
            pole.length > 5.0,
            "the measures must tell a tree from a broom: {pole}"
        );
    }
}

#[test]
fn bare_trees_are_recovered_from_tripod_scans() {
    meets_the_targets(Scan::Tripods);
}

#[test]
fn bare_trees_are_recovered_from_handheld_scans() {
    meets_the_targets(Scan::Handheld);
}

#[test]
fn a_tree_in_leaf_has_its_stem_measured_and_says_that_its_branches_are_not() {
    let folder = Folder::new();
    // The grammar gives the oak a stem that narrows from 0.48 m at 0.4 m to 0.42 m at 2.3 m.
    scanned(&folder, "broadleaf", Scan::TripodsInLeaf);
    let (_, figures) = fitted(&folder, "");
    near(figures["stem_width_m"].as_f64(), 0.452, 0.01);
    near(figures["clear_trunk_m"].as_f64(), 2.3, 0.23);
    assert_eq!(figures["wood_estimated"], true);
    assert!(figures["measured_volume_share"].is_null());
}

#[test]
fn from_the_air_the_habit_is_told_unless_the_user_names_the_species() {
    let folder = Folder::new();
    for (form, species) in [("broadleaf", "Broadleaf"), ("conifer", "Conifer")] {
        scanned(&folder, form, Scan::Airborne);
        assert_eq!(fitted(&folder, "--ground 0").1["species"], species);
    }
    assert_eq!(fitted(&folder, "--species beech").1["species"], "Fagus");
    folder.fails(
        "standwalk fit scan.xyz --species Ent",
        1,
        "Ent is not known",
    );
}

#[test]
fn every_fit_is_a_grammar_that_derives_to_it_and_can_be_changed_and_planted() {
    let folder = Folder::new();
    scanned(&folder, "pear-central-leader", Scan::Handheld);
    for options in ["--leaf on", "--method published", "--leaf off"] {
        let (fit, figures) = fitted(&folder, &format!("-o fit.lsys {options}"));
        let derived = folder.json("standwalk form fit.lsys --skeleton form.csv --json");
        assert_eq!(derived["modules"], figures["modules"]);

        // The fit's skeleton is in the cloud's coordinates, and the form's starts at the origin.
        let form = Wood::from_csv(&folder.read("form.csv"));
        assert_eq!(form.0.len(), fit.0.len());
        for (derived, fitted) in form.0.iter().zip(&fit.0) {
            assert!((derived.ends[1] + fit.0[0].ends[0]).distance(fitted.ends[1]) < 1e-6);
            assert_eq!(
                (derived.order, derived.radii_m),
                (fitted.order, fitted.radii_m)
            );
        }
    }

    let figure = |options: &str, name: &str| {
        folder.json(&format!("standwalk form fit.lsys --json {options}"))[name]
            .as_f64()
            .unwrap()
    };
    let change = |options: &str, name: &str| figure(options, name) / figure("", name);
    near(change("--set size=2", "wood_volume_m3"), 8.0, 1e-6);
    near(change("--set girth=2", "wood_volume_m3"), 4.0, 1e-6);
    assert!(change("--set spread=0.5", "crown_width_m") < 0.9);
    assert!(change("--force 3,0,0", "height_m") < 0.95);

    folder.write("orchard.csv", "x,y,dbh,height,form\n0,0,10,4,fit.lsys\n");
    let planted = folder.output("standwalk export orchard.csv -o orchard.obj");
    assert!(
        planted.status.success() && !String::from_utf8_lossy(&planted.stderr).contains("fit.lsys")
    );
    assert!(folder.read("orchard.obj").lines().count() > 1000);
}

#[test]
fn the_measures_by_hand() {
    let wood = |rows: &str| Wood::from_csv(&format!("header\n{rows}"));
    let truth = wood("0,,0,0,0,0,0,0,2,0.1,0.1\n1,0,1,0,0,2,2,0,2,0.1,0.1");
    let fit = wood("0,,0,0,0,0,0,0,1,0.2,0.2\n1,0,1,0,0,1,0,2,1,0.1,0.1");

    // Of the true 4 m, the stem is found to 1.1 m. Of the fit's 3 m, its stem and 0.1 m of its limb are real.
    let verdict = fit.against(&truth);
    near(verdict.found, 1.1 / 4.0, 0.005);
    near(verdict.real, 1.1 / 3.0, 0.005);
    near(verdict.length, 0.75, 1e-9);
    near(verdict.volume, 1.5, 1e-9);
    near(verdict.clear_trunk, 0.5, 1e-9);
}
