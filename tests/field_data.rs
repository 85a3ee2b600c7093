//! Real files, which are not ours to ship. `STANDWALK_FIELD_DATA` names their folder; run with `--ignored`.
#![cfg(unix)]

mod common;

use common::*;
use std::collections::HashSet;

fn mean(trees: &[&Row], column: &str) -> f64 {
    trees.iter().map(|tree| number(tree, column)).sum::<f64>() / trees.len() as f64
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn every_expected_row_holds_and_reads_back_unchanged() {
    let folder = Folder::with_field_data();
    let cases = rows(&folder.read("data/expected.csv"));
    assert!(!cases.is_empty());

    for case in cases {
        println!("{}", case["file"]);
        folder.run(&format!(
            "standwalk export data/{} {} -o out.csv",
            case["file"], case["options"]
        ));

        let trees = rows(&folder.read("out.csv"));
        let standing = || {
            trees
                .iter()
                .filter(|tree| ["live", "dead"].contains(&tree["status"].as_str()))
        };

        let measured = |field: &str| {
            standing()
                .filter(|tree| !tree["estimated"].contains(field))
                .collect::<Vec<_>>()
        };

        assert_eq!(measured("dbh").len().to_string(), case["trees"]);
        near(
            mean(&measured("dbh"), "dbh_cm"),
            number(&case, "mean_dbh_cm"),
            0.001,
        );

        match case["mean_height_m"].parse() {
            Ok(expected) => near(mean(&measured("height"), "height_m"), expected, 0.001),
            Err(_) => assert!(measured("height").is_empty()),
        }

        let written = folder.read("out.csv");
        assert!(folder.run("standwalk trees out.csv") == written.trim_start_matches('\u{feff}'));
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn wind_river_finds_its_own_ground() {
    let trees = rows(&Folder::with_field_data().run(
        "standwalk trees data/stands/us_windriver_live.csv --terrain data/dem/windriver_dem.tif",
    ));
    assert_eq!(trees.len(), 5103);
    near(
        mean(&trees.iter().collect::<Vec<_>>(), "ground_m"),
        365.84,
        0.005,
    );
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn statistics_agree_with_spatstat_and_siplab() {
    let folder = Folder::with_field_data();
    let spruces =
        folder.json("standwalk stats data/stands/de_spruces.csv --bounds 0,0,56,38 --json");
    let pines =
        folder.json("standwalk stats data/stands/fi_finpines.txt --bounds -5,-8,5,2 --json");

    for (summary, field, expected, tolerance) in [
        (&spruces, "clark_evans", 1.2866448, 1e-7),
        (&spruces, "clark_evans_donnelly", 1.2387091, 1e-7),
        (&spruces, "stems_per_ha", 629.70, 0.005),
        (&spruces, "basal_area_m2_ha", 32.0858, 1e-4),
        (&spruces, "quadratic_mean_dbh_cm", 25.4709, 1e-4),
        (&spruces, "sdi", 648.85, 0.005),
        (&pines, "clark_evans", 0.8899980, 1e-7),
        (&pines, "clark_evans_donnelly", 0.8563862, 1e-7),
    ] {
        near(summary[field].as_f64(), expected, tolerance);
    }

    let trees = rows(
        &folder.run("standwalk trees data/stands/de_spruces.csv --indices --competition-radius 6"),
    );

    trees
        .iter()
        .zip([0.6059364, 0.4275487, 0.5569033])
        .for_each(|(tree, expected)| near(number(tree, "hegyi"), expected, 1e-7));
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn polar_positions_agree_with_the_instruments_own() {
    let line = "standwalk trees data/stands/us_postex_plot16.csv --column azimuth=Tree_Local_Angle --column distance=Tree_Local_Dist";
    let trees = rows(&Folder::with_field_data().run(line));
    assert_eq!(trees.len(), 54);
    for (tree, axis) in trees.iter().flat_map(|tree| [(tree, "x"), (tree, "y")]) {
        near(
            number(tree, &format!("{axis}_m")),
            number(tree, &format!("Tree_Local_{axis}")),
            0.013,
        );
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn every_kind_of_terrain_and_scanned_plot_opens() {
    let folder = Folder::with_field_data();
    for (terrain, x, y, low, high) in [
        ("dem/scbi_elev_points.csv", 0.0, 20.0, 292.299, 292.301),
        (
            "dem/west_bijou_gully.asc",
            559_770.0,
            4_380_350.0,
            1680.8,
            1725.4,
        ),
        (
            "dem/montblanc_16bit.png --max-elevation 4810 --cell-size 92.9",
            30_000.0,
            30_000.0,
            454.0,
            4810.0,
        ),
        (
            "clouds/plot_chablais3.laz",
            974_353.3,
            6_581_642.9,
            1346.0,
            1385.0,
        ),
    ] {
        folder.write("one.csv", &format!("x,y,dbh\n{x},{y},30\n"));
        let ground = number(
            &rows(&folder.run(&format!("standwalk trees one.csv --terrain data/{terrain}")))[0],
            "ground_m",
        );
        assert!((low..=high).contains(&ground), "{terrain}: {ground}");
    }

    let scanned = rows(&folder.run("standwalk trees data/clouds/plot_mixedconifer_treeid.laz"));
    assert!(
        scanned.len() > 190
            && scanned
                .iter()
                .all(|tree| tree["estimated"].contains("dbh") && number(tree, "height_m") < 32.5)
    );

    folder.fails(
        "standwalk fit data/clouds/plot_chablais3.laz",
        1,
        "unsegmented plot",
    );
    // Its list of stems has 11.
    let notes = folder.run("standwalk fit data/scans/spanner_tls.laz 2>&1");
    assert!(notes.contains("11 separate stems"), "{notes}");

    folder.fails(
        "standwalk trees data/stands/es_marteloscopes.csv",
        1,
        "Valdepoza",
    );
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn an_fia_plot_has_its_basal_area_at_each_visit() {
    let folder = Folder::with_field_data();
    let file = "data/stands/us_fia_ri_tree.csv.gz";
    let all = rows(&folder.run(&format!("standwalk plots {file}")));
    let plots: HashSet<&str> = column(&all, "plot").into_iter().collect();
    assert_eq!(plots.len(), 152);

    let visits: Vec<&Row> = all.iter().filter(|row| row["plot"] == "8").collect();
    assert_eq!(visits.len(), 3);
    for (row, (year, basal_area)) in
        visits
            .iter()
            .zip([("2006", 21.71), ("2011", 23.61), ("2017", 26.16)])
    {
        assert_eq!(row["visit"], year);
        near(number(row, "basal_area_m2_ha"), basal_area, 0.005);
    }
    folder
        .open(&format!("{file} --plot 8"))
        .has("visit", "2017")
        .has("basal_area_m2_ha", "26.16");
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn fvs_files_open_by_their_design() {
    let folder = Folder::with_field_data();
    folder
        .open("data/stands/us_fvs_data.db --plot 01160805050024")
        .has("trees", "70")
        .has("stems_per_ha", "3030")
        .has("basal_area_m2_ha", "44.0");

    // Its design is in a keyword file that does not come with it.
    folder
        .open("data/stands/us_fvs_iet01.tre")
        .has("trees", "27")
        .has("basal_area_m2_ha", "null");
}
