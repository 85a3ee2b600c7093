//! `cruise`, as a user runs it. Errors and limits are those of R's package survey, and the rest is worked by hand.
#![cfg(unix)]

mod common;

use common::*;
use serde_json::Value;

/// With a factor of 4, the five points have 16, 24, 0, 32 and 20 m²/ha.
fn prism_cruise(empty_plot: &str) -> Folder {
    let mut text = String::from("plot,type,species,dbh_cm,height_m\n");
    for (plot, kind, trees) in [
        (1, "ridge", 4),
        (2, "ridge", 6),
        (4, "flat", 8),
        (5, "flat", 5),
    ] {
        text += &format!("{plot},{kind},beech,40,26\n");
        text.extend((1..trees).map(|tree| format!("{plot},{kind},spruce,2{tree},2{plot}\n")));
    }
    let folder = Folder::new();
    folder.write("cruise.csv", &(text + empty_plot));
    folder
}

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.output(line).stderr).unwrap()
}

#[track_caller]
fn check(estimate: &Value, fields: &[(&str, f64)]) {
    for (field, expected) in fields {
        near(estimate[field].as_f64(), *expected, 1e-4);
    }
}

#[test]
fn a_plot_without_trees_counts_as_zero_however_it_is_written() {
    for (row, options) in [
        ("3,ridge,,,\n", ""),
        ("3,ridge,no trees,0,0\n", ""),
        ("3,ridge,NA,NA,NA\n", ""),
        ("", "--plot-count 5"),
    ] {
        let line = format!("standwalk cruise cruise.csv --baf 4 --tract-area 10 --json {options}");
        let cruise = prism_cruise(row).json(&line);
        assert_eq!([&cruise["plots"], &cruise["empty_plots"]], [5, 1], "{row}");
        let expected = [
            ("mean", 18.4),
            ("standard_error", 5.3066),
            ("low", 3.66652),
            ("high", 33.13348),
            ("plots_needed", 163.0),
        ];
        check(&cruise["basal_area_m2_ha"], &expected);
        check(
            &cruise["totals"]["basal_area_m2"],
            &[("mean", 184.0), ("standard_error", 53.066)],
        );
    }
}

#[test]
fn a_missing_or_unreadable_plot_is_not_taken_for_empty_and_is_told() {
    let line = "standwalk cruise cruise.csv --baf 4 --json";
    for (row, warning) in [
        ("", "no rows for the plots 3"),
        ("3,ridge,beech,,\n", "could not be read"),
    ] {
        let folder = prism_cruise(row);
        check(&folder.json(line)["basal_area_m2_ha"], &[("mean", 23.0)]);
        assert!(
            said(&folder, line).contains(warning),
            "{}",
            said(&folder, line)
        );
    }
    prism_cruise("").fails("standwalk cruise cruise.csv", 1, "--baf");
}

#[test]
fn strata_are_weighted_by_their_areas() {
    let folder = prism_cruise("3,Ridge.,,,\n");
    let line = "standwalk cruise cruise.csv --baf 4 --strata type --json";
    assert!(said(&folder, line).contains("in proportion to its plots"));

    // The ridge has a mean of 13.33 with a variance of 49.78, and the flat has 26 and 36.
    let cruise = folder.json(&format!(
        "{line} --stratum-area ridge=30 --stratum-area Flat=10"
    ));
    check(
        &cruise["basal_area_m2_ha"],
        &[("mean", 16.5), ("standard_error", 5.5)],
    );
    check(&cruise["totals"]["basal_area_m2"], &[("mean", 660.0)]);
    folder.fails(
        &format!("{line} --stratum-area ridge=30"),
        1,
        "\"flat\" has no area",
    );
    folder.fails(
        "standwalk cruise cruise.csv --baf 4 --strata kind",
        1,
        "the headers are",
    );
}

#[test]
fn plots_that_are_numbered_anew_in_each_cluster_stay_apart() {
    let folder = Folder::new();
    let mut text = String::from("satellite,plot,dbh_cm\n");
    for (cluster, plot, trees) in [
        ("a", 1, 1),
        ("a", 2, 3),
        ("b", 1, 4),
        ("b", 2, 6),
        ("c", 1, 2),
        ("c", 2, 2),
    ] {
        text.extend((0..trees).map(|tree| format!("{cluster},{plot},3{tree}.{plot}\n")));
    }
    folder.write("cruise.csv", &text);

    // The clusters have means of 4, 10 and 4 m²/ha.
    let cruise = folder.json("standwalk cruise cruise.csv --baf 2 --cluster satellite --json");
    assert_eq!([&cruise["plots"], &cruise["sampling_units"]], [6, 3]);
    check(
        &cruise["basal_area_m2_ha"],
        &[("mean", 6.0), ("standard_error", 2.0)],
    );
}

#[test]
fn the_stand_table_has_nested_plots_in_both_systems_of_units() {
    let folder = Folder::new();
    folder.write(
        "nested.csv",
        "plot,species,dbh_cm\n1,oak,8\n1,oak,25\n1,=ash,27\n2,oak,29.9\n",
    );
    let line = "standwalk cruise nested.csv --area 500 --nested-plot 10:100 --table stand --csv";
    assert_eq!(
        Vec::from_iter(folder.run(line).lines()),
        [
            "\"DBH from, cm\",DBH below,oak,'=ash,All",
            "5,10,50.0,0.0,50.0",
            "25,30,20.0,10.0,30.0",
            "All,,70.0,10.0,80.0"
        ]
    );

    // The 10-inch class has the stems of 25 and 27 cm, which are 10 a hectare each, or 4.05 an acre.
    let table = folder.run(&format!("{line} --display-units us"));
    assert!(table.contains("9,11,4.0,4.0,8.1"), "{table}");
}

#[test]
fn the_change_between_visits_has_growth_ingrowth_deaths_and_cuts() {
    let folder = Folder::new();
    let text = "plot,year,tree,status,dbh_cm\n\
        A,2010,1,live,20\nA,2010,2,live,30\nA,2010,3,live,40\nA,2010,4,live,10\n\
        A,2020,1,live,30\nA,2020,2,dead,30\nA,2020,3,stump,\nA,2020,5,live,10\n\
        B,2010,1,live,20\nB,2020,1,stump,\n";
    folder.write("twice.csv", text);
    let cruise = folder.json("standwalk cruise twice.csv --area 1000 --json");

    // A tree is 10 a hectare, the mean is of two plots, and the period is ten years. So it adds half its basal area.
    let of_squares = |square_cm: f64| square_cm * std::f64::consts::PI / 40_000.0 / 2.0;
    let parts = [
        ("growth", 500.0),
        ("ingrowth", 100.0),
        ("deaths", 900.0),
        ("cuts", 2000.0),
        ("unaccounted", 100.0),
        ("net", -2400.0),
    ];
    for (part, square_cm) in parts {
        check(
            &cruise["change"]["basal_area_m2_ha"][part],
            &[("mean", of_squares(square_cm))],
        );
    }
    // The cleared plot counts as it is now.
    check(&cruise["stems_per_ha"], &[("mean", 10.0)]);
}

#[test]
fn a_plot_that_was_bare_at_first_has_its_trees_as_ingrowth() {
    let folder = Folder::new();
    let text = "plot,year,tree,species,dbh_cm\nA,2015,1,oak,20\nA,2015,2,oak,30\nA,2020,1,oak,22\nA,2020,2,oak,32\n\
        C,2015,,,\nC,2020,1,birch,8\n";
    folder.write("twice.csv", text);
    // It is 20 stems a hectare in five years, on one plot of two.
    let line = "standwalk cruise twice.csv --area 500 --json";
    check(
        &folder.json(line)["change"]["stems_per_ha"]["ingrowth"],
        &[("mean", 2.0)],
    );
    check(
        &folder.json(&format!("{line} --visit 2015"))["stems_per_ha"],
        &[("mean", 20.0)],
    );
}

#[test]
fn odd_trees_are_listed_for_every_plot() {
    let folder = prism_cruise("3,ridge,beech,310,22\n");
    let found = folder.json("standwalk check cruise.csv --odd-trees --json");
    let found = found["odd_trees"].as_array().unwrap();
    assert!(
        found.len() == 1 && found[0]["plot"] == "3" && found[0]["line"] == 25,
        "{found:?}"
    );
}

#[test]
fn a_plot_that_was_not_reached_keeps_its_earlier_visit() {
    let folder = Folder::new();
    let text = "PLOT,INVYR,SUBP,TREE,STATUSCD,SPCD,DIA,TPA_UNADJ\n\
        1,2010,1,1,1,316,10,6\n1,2010,1,2,1,316,12,6\n1,2015,1,1,0,316,,\n1,2015,1,2,0,316,,\n\
        2,2010,1,1,1,316,10,6\n2,2010,1,2,1,316,12,6\n2,2015,1,1,1,316,11,6\n2,2015,1,2,1,316,13,6\n";
    folder.write("fia.csv", text);
    // Each has 12 trees an acre.
    let cruise = folder.json("standwalk cruise fia.csv --json");
    check(&cruise["stems_per_ha"], &[("mean", 29.65265)]);
    assert_eq!(cruise["change"]["plots"], 1);
}

#[test]
fn the_tracts_forecast_is_the_mean_of_its_plots_and_the_report_has_it() {
    let folder = prism_cruise("3,ridge,,,\n");
    let plan = "cruise.csv --baf 4 --years 10 --age 60 --thin 5:below:30 --json";
    let cruise = folder.json(&format!(
        "standwalk cruise {plan} --tract-area 10 -o cruise.html"
    ));
    let plots =
        [1, 2, 4, 5].map(|plot| folder.json(&format!("standwalk grow {plan} --plot {plot}")));
    for key in ["volume_m3_ha", "removed_m3_ha", "npv_ha"] {
        let sum: f64 = plots
            .iter()
            .map(|years| years[2][key].as_f64().unwrap())
            .sum();
        assert!(sum > 0.0);
        // `grow` sums its volume from the trees' rounded sizes.
        near(cruise["forecast"][2][key]["mean"].as_f64(), sum / 5.0, 0.01);
    }

    let page = folder.read("cruise.html");
    for words in [
        "Means of 5 plots",
        "Totals for 10.0 ha",
        "Stock table",
        "Forecast for 10.0 ha",
        "count as zero",
        "from below",
        "factor of 4",
    ] {
        assert!(page.contains(words), "{words}");
    }
    folder.fails(
        "standwalk cruise cruise.csv --baf 4 -o cruise.csv",
        1,
        "cruise.csv",
    );
}

#[test]
#[ignore = "needs the field data"]
fn real_inventories_compile_to_their_known_means() {
    let folder = Folder::with_field_data();
    let lolo = folder.json("standwalk cruise data/stands/us_fia_lolo_nocoords.csv --json");
    near(lolo["basal_area_m2_ha"]["mean"].as_f64(), 23.51, 0.005);
    near(
        lolo["basal_area_m2_ha"]["standard_error"].as_f64(),
        4.30,
        0.005,
    );

    // The points of an FVS stand have that stand as their mean.
    let [points, stand] = ["cruise", "stats"].map(|command| {
        folder.json(&format!(
            "standwalk {command} data/stands/us_fvs_iet01.tre --baf 40ft2 --json"
        ))
    });
    assert!(points["plots"].as_u64() > Some(1));
    near(
        points["basal_area_m2_ha"]["mean"].as_f64(),
        stand["basal_area_m2_ha"].as_f64().unwrap(),
        1e-6,
    );
}
