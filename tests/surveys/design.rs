//! Areas, expansion factors, counts, nested plots and angle gauges.

use crate::{common::*, survey, table, tables};

/// Basal areas of 0.007854, 0.031416 and 0.125664 m².
const THREE: &str =
    "id,species,dbh,height\n1,Picea abies,10,9\n2,Picea abies,20,17\n3,Picea abies,40,28\n";

#[test]
fn with_no_area_there_are_no_per_hectare_figures() {
    let opened = tables().open("no_area.csv");
    for field in [
        "stems_per_ha",
        "basal_area_m2_ha",
        "volume_m3_ha",
        "sdi",
        "dominant_height_m",
        "area_ha",
        "canopy_cover",
        "clark_evans",
    ] {
        opened.has(field, "null");
    }
    opened
        .has("area_source", "unknown")
        .has("trees", "12")
        .has("mean_dbh_cm", "26.67")
        .warns("--area M2");
}

#[test]
fn an_area_is_given_by_an_option_or_a_column() {
    let folder = tables();
    for (line, source) in [
        ("no_area.csv --area 500", "given"),
        ("plot_area_column.csv", "file"),
    ] {
        folder
            .open(line)
            .has("area_source", source)
            .has("area_ha", "0.0500")
            .has("stems_per_ha", "240.0")
            .has("basal_area_m2_ha", "14.5");
    }
    folder
        .open("plot_area_column.csv --area 1000")
        .has("stems_per_ha", "120.0");
    folder.fails("standwalk stats no_area.csv --area 0", 2, "--area");
}

#[test]
fn expansion_factors_are_summed() {
    tables()
        .open("expansion_factor.csv")
        .has("stems_per_ha", "197.63")
        .has("area_source", "expansion factors");
}

#[test]
fn a_count_gives_that_many_trees() {
    let folder = tables();
    folder
        .open("stem_count.csv")
        .has("trees", "63")
        .has("mean_dbh_cm", "15.5");
    folder
        .open("stem_count.csv --area 600")
        .has("stems_per_ha", "1050.0");

    survey("count,dbh\n12,10\n,14\n")
        .open("survey.csv")
        .has("trees", "13")
        .warns("one tree each: 1");
}

#[test]
fn an_angle_gauge_counts_each_tree_for_its_factor() {
    // 4 / 0.007854 + 4 / 0.031416 + 4 / 0.125664
    survey(THREE)
        .open("survey.csv --baf 4")
        .has("basal_area_m2_ha", "12.000")
        .has("stems_per_ha", "668.5");

    // 20 ft²/acre is 4.5914 m²/ha.
    survey("tree,dbh_in,height_ft,baf\n1,10,60,20\n2,20,90,20\n")
        .open("survey.csv")
        .has("basal_area_m2_ha", "9.183");
}

#[test]
fn thin_trees_count_on_their_nested_plot() {
    // 200 + 50 + 20: the tree of 20 cm is not below 20.
    let nested = "survey.csv --area 500 --nested-plot 20:50 --nested-plot 30:200";
    survey(THREE)
        .open(nested)
        .has("stems_per_ha", "270.0")
        .has("basal_area_m2_ha", "5.655");
    survey(THREE).fails(
        "standwalk stats survey.csv --nested-plot 20:50",
        1,
        "--area",
    );

    let by_column = "tree,dbh,plot_area_m2\n1,10,50\n2,20,200\n3,40,500\n";
    survey(by_column)
        .open("survey.csv")
        .has("stems_per_ha", "270.0");
}

#[test]
fn a_tree_list_keeps_the_design() {
    let folder = tables();
    folder.write("three.csv", THREE);
    for line in [
        "no_area.csv",
        "no_area.csv --area 500",
        "plot_area_column.csv",
        "stem_count.csv",
        "three.csv --baf 4",
        "fvs_treeinit.csv",
        "fia_remeasured.csv",
        "expansion_factor.csv --true-density",
    ] {
        folder.run(&format!("standwalk export {line} -o out.csv"));
        let first = folder.open(line).summary;
        let again = folder.open("out.csv").summary;
        for field in ["trees", "stems_per_ha", "basal_area_m2_ha", "area_source"] {
            match first[field].as_f64() {
                Some(value) => near(again[field].as_f64(), value, value * 1e-7),
                None => assert_eq!(again[field], first[field], "{line}: {field}"),
            }
        }
    }
}

#[test]
fn true_density_adds_flagged_copies_and_keeps_the_figures() {
    let folder = survey(THREE);
    let line = "survey.csv --area 500 --nested-plot 20:50";
    folder
        .open(line)
        .has("stems_per_ha", "240.0")
        .says("--true-density");

    let dense = format!("{line} --true-density");
    folder
        .open(&dense)
        .has("stems_per_ha", "240.0")
        .has("basal_area_m2_ha", "4.712");

    let trees = folder.trees(&dense);
    let measured: Vec<&Row> = trees
        .iter()
        .filter(|tree| !tree["estimated"].contains("copy"))
        .collect();
    assert_eq!(measured.len(), 3);
    let of_size = |dbh: &str| trees.iter().filter(|tree| tree["dbh_cm"] == dbh).count();
    assert_eq!(of_size("10"), 10 * of_size("40"));
}

#[test]
fn a_round_plot_is_not_given_the_square_around_it() {
    // A sunflower's spiral fills a circle of 20 m evenly: 0.1257 ha, in a square of 0.16.
    let text = table("x,y,dbh", 400, |row| {
        let radius = 20.0 * ((row as f64 + 0.5) / 400.0).sqrt();
        let angle = row as f64 * 2.399_963;
        format!("{:.2},{:.2},10", radius * angle.cos(), radius * angle.sin())
    });
    let opened = survey(text).open("survey.csv");
    near(opened.summary["area_ha"].as_f64(), 0.1257, 0.007);
    opened.has("area_source", "inferred").says("only inferred");
}

#[test]
fn groups_of_trees_far_apart_give_no_area() {
    let text = table("x,y,dbh", 120, |row| {
        let group = row % 3;
        format!(
            "{},{},25",
            group * 400 + row % 17,
            group % 2 * 400 + row % 19
        )
    });
    survey(text)
        .open("survey.csv")
        .has("basal_area_m2_ha", "null");
}
