//! Plots, stands and visits.

use crate::{common::*, survey, table, tables};

#[test]
fn the_latest_visit_opens_and_is_named() {
    let folder = tables();
    folder
        .open("repeated_census.csv --bounds 0,0,20,20")
        .has("visit", "2020")
        .has("trees", "5")
        .has("stems_per_ha", "125.0")
        .has("mean_dbh_cm", "30.8")
        .says("latest visit, 2020")
        .has_no_warning();

    folder
        .open("repeated_census.csv --visit 2010")
        .has("mean_dbh_cm", "27.8");
    folder.fails(
        "standwalk stats repeated_census.csv --visit 2011",
        1,
        "2010, 2015, 2020",
    );
}

#[test]
fn a_remeasured_fia_plot_is_one_plot() {
    tables()
        .open("fia_remeasured.csv")
        .has("visit", "2016")
        .has("trees", "4")
        .has("stems_per_ha", "59.5");
}

#[test]
fn each_year_may_have_its_own_columns() {
    let folder = tables();
    folder
        .open("latest_year_missed.csv")
        .has("visit", "2019")
        .has("mean_dbh_cm", "32.8")
        .has("mean_height_m", "22.7");

    // The heights of other years are not this visit's.
    let earlier = folder.open("latest_year_missed.csv --visit 2009");
    earlier.has("mean_dbh_cm", "27.8");
    assert_eq!(earlier.summary["estimated_share"]["height"], 1.0);
}

#[test]
fn days_of_one_census_are_one_visit() {
    let text = table("tag,date,x,y,dbh", 12, |row| {
        let tree = row % 6;
        format!(
            "{tree},{}-06-{:02},{},{},{}",
            2010 + row / 6 * 5,
            10 + tree,
            tree * 3,
            tree * tree,
            20 + row
        )
    });
    survey(text)
        .open("survey.csv")
        .has("visit", "2015")
        .has("trees", "6")
        .has("mean_dbh_cm", "28.5");
}

#[test]
fn years_of_planting_are_no_visits() {
    let text = table("id,year,x,y,dbh", 6, |row| {
        format!("{row},{},{},{},30", 1950 + row % 3 * 10, row * 3, row * row)
    });
    survey(text).open("survey.csv").has("trees", "6");
}

#[test]
fn trees_that_repeat_and_grow_show_the_visits_under_any_header() {
    let line = |row: usize| format!("{},{},{}", 301 + row % 5, 10 + row / 5 * 5, 12 + row);
    for header in ["tree,round,dbh", "seedlot,age,dbh"] {
        survey(table(header, 15, line))
            .open("survey.csv")
            .has("trees", "5")
            .has("mean_dbh_cm", "24.0")
            .warns("read as visits");
    }
}

#[test]
fn plots_within_stands_are_kept_apart() {
    let folder = tables();
    let plots = rows(&folder.run("standwalk plots plot_within_stand.csv"));
    assert_eq!(
        column(&plots, "plot"),
        ["North/1", "North/2", "South/1", "South/2"]
    );
    assert_eq!(column(&plots, "trees"), ["3"; 4]);
    assert_eq!(column(&plots, "stems_per_ha"), [""; 4]);

    folder.fails(
        "standwalk stats plot_within_stand.csv --plot 1",
        1,
        "North/1 (3 rows), South/1 (3 rows)",
    );
    folder
        .open("plot_within_stand.csv --plot South/2")
        .has("mean_dbh_cm", "60.0");
}

#[test]
fn a_plot_is_one_however_it_is_spelled() {
    let text = "plot,dbh\nNorth,20\n1,50\nNORTH,30\n1.0,60\nNorth.,40\n";
    let folder = survey(text);
    folder
        .open("survey.csv --plot North")
        .has("mean_dbh_cm", "30.0")
        .warns("NORTH, 1.0, North.");
    folder
        .open("survey.csv --plot 1")
        .has("mean_dbh_cm", "55.0");
}

#[test]
fn a_stand_is_the_mean_of_its_plots() {
    tables()
        .open("plot_within_stand.csv --plot North --area 100")
        .has("trees", "6")
        .has("stems_per_ha", "300.0");
}

#[test]
fn plots_are_found_under_an_unknown_header() {
    let folder = tables();
    let text = folder.read("plot_header_unknown.csv");
    folder.write("stranger.csv", &text.replace("Id_plac", "Kreis"));

    for file in ["plot_header_unknown.csv", "stranger.csv"] {
        let plots = rows(&folder.run(&format!("standwalk plots {file}")));
        assert_eq!(column(&plots, "plot"), ["P1", "P2", "P3"]);
        folder.fails(&format!("standwalk stats {file}"), 1, "3 plots");
    }
}

#[test]
fn plots_gives_what_stats_gives_for_each_visit() {
    let folder = tables();
    let text = folder.run("standwalk plots fia_remeasured.csv");
    assert!(text.starts_with("plot,visit,trees,stems_per_ha,"));
    assert_eq!(column(&rows(&text), "visit"), ["2006", "2011", "2016"]);

    let all = folder.json("standwalk plots fia_remeasured.csv --json");
    assert_eq!(
        all[1],
        folder.open("fia_remeasured.csv --visit 2011").summary
    );
}

#[test]
fn plots_lists_faulty_lines_once() {
    let text = "plot,tree,dbh\nA,1,20\nA,2,\nB,1,30\nB,2,\nB,3,\n";
    let output = survey(text)
        .output("standwalk plots survey.csv --area 100 --default-species oak --unit dbh=cm");
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(said.matches("warning").count(), 1, "{said}");
    assert!(said.contains("on lines 3, 5-6"), "{said}");
}

#[test]
fn where_keeps_only_those_rows() {
    let folder = tables();
    folder
        .open("plot_within_stand.csv --where stand=South --where Plot=1")
        .has("mean_dbh_cm", "59.0");
    folder.fails(
        "standwalk stats plot_within_stand.csv --where Stand=East",
        1,
        "North, South",
    );
    folder.fails(
        "standwalk stats plot_within_stand.csv --where Block=1",
        1,
        "Block",
    );
}

#[test]
fn a_project_remembers_its_visit_and_its_area() {
    let folder = tables();
    folder.run("standwalk export repeated_census.csv --visit 2015 --area 400 -o plot.standwalk");
    folder
        .open("plot.standwalk")
        .has("mean_dbh_cm", "29.3")
        .has("stems_per_ha", "125.0");
}
