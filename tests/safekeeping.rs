//! No command loses the user's work, or quietly changes what it means.
#![cfg(unix)]

mod common;

use common::*;

const BOUNDS: &str = "--bounds 0,0,30,30";

fn folder() -> Folder {
    Folder::with_fixtures(&["projects", "gis"])
}

/// Runs a command that must succeed, and gives what it said on stderr.
#[track_caller]
fn said(folder: &Folder, line: &str) -> String {
    let output = folder.output(line);
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{line}\n{said}");
    said
}

fn bytes(folder: &Folder, name: &str) -> Vec<u8> {
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn a_file_that_was_read_is_not_replaced_though_no_option_named_it() {
    let folder = folder();
    folder.run("mkdir tiles && cp dem.tif tiles/");
    folder.fails(
        "standwalk light one.csv --terrain tiles --latitude 48 -o tiles/dem.tif",
        1,
        "input",
    );
    assert_eq!(bytes(&folder, "tiles/dem.tif"), bytes(&folder, "dem.tif"));

    folder.run("cp photo.png bark.png");
    folder.write(
        "own.toml",
        "[[species]]\nlatin = 'Picea abies'\nbark_image = 'bark.png'\n",
    );
    folder.fails(
        "standwalk light one.csv --species own.toml --latitude 48 -o bark.png",
        1,
        "input",
    );
    assert_eq!(bytes(&folder, "bark.png"), bytes(&folder, "photo.png"));
}

#[test]
fn a_project_with_other_work_in_it_is_kept_beside_the_new_one() {
    let folder = folder();
    let thin = format!("standwalk thin four.csv {BOUNDS} --method below --remove 6 -o p.standwalk");
    folder.run(&thin);
    let thinned = bytes(&folder, "p.standwalk");
    assert!(
        !said(&folder, &thin).contains("kept"),
        "the same work again loses nothing"
    );

    // The first lacks the felling, and the second is of another survey.
    let warning = said(&folder, "standwalk export four.csv -o p.standwalk");
    assert!(warning.contains("warning: p.standwalk") && warning.contains("p.old.standwalk"));
    assert!(said(&folder, "standwalk export one.csv -o p.standwalk").contains("p.old-2.standwalk"));

    assert_eq!(bytes(&folder, "p.old.standwalk"), thinned);
    folder.open("p.old-2.standwalk").has("trees", "4");
    folder.open("p.standwalk").has("trees", "16");
}

#[test]
fn choices_about_reading_the_survey_are_work_too() {
    let folder = folder();
    folder.run("standwalk export four.csv -o p.standwalk");
    let with_area = "standwalk export ./four.csv --area 900 -o p.standwalk";
    for _ in 0..2 {
        assert!(!said(&folder, with_area).contains("kept"));
    }
    assert!(said(&folder, "standwalk export four.csv -o p.standwalk").contains("kept"));
    folder.open("p.old.standwalk").has("area_ha", "0.09");
}

#[test]
fn a_geopackage_that_another_program_has_worked_on_is_kept_beside_the_new_one() {
    let folder = folder();
    let original = bytes(&folder, "layers.gpkg");
    assert!(said(&folder, "standwalk export one.csv -o layers.gpkg").contains("layers.old.gpkg"));
    assert_eq!(bytes(&folder, "layers.old.gpkg"), original);

    assert!(!said(&folder, "standwalk export four.csv -o layers.gpkg").contains("kept"));

    folder.run("ogr2ogr -update layers.gpkg stands.geojson -nln roads");
    assert!(said(&folder, "standwalk export one.csv -o layers.gpkg").contains("layers.old-2.gpkg"));

    folder.run("ogrinfo layers.gpkg -sql 'ALTER TABLE trees ADD COLUMN quality TEXT'");
    folder.run("standwalk export one.csv -o layers.gpkg");
    assert!(folder.in_gis("layers.old-3.gpkg")[0].contains_key("quality"));
}

#[test]
fn a_project_stays_on_its_visit_when_the_survey_gains_another() {
    let folder = folder();
    folder.run("cp visit-2020.csv v.csv");
    folder.run(&format!(
        "standwalk thin v.csv {BOUNDS} --method below --remove 6 -o v.standwalk"
    ));
    folder.run("cp visit-2025.csv v.csv");

    // The trees of 45 and 40 cm are left. By 2025 they have 47 and 42 cm.
    folder
        .open("v.standwalk")
        .has("visit", "2020")
        .has("mean_dbh_cm", "42.5");
    folder.open("v.standwalk --visit 2025").has("visit", "2025");
    folder.open("v.standwalk --visit ''").has("visit", "2025");
    assert_eq!(
        column(&rows(&folder.run("standwalk plots v.standwalk")), "visit"),
        ["2020", "2025"]
    );
}

#[test]
fn a_project_can_be_pointed_at_its_renamed_files() {
    let folder = folder();
    folder.run(&format!("standwalk thin four.csv {BOUNDS} --terrain dem.tif --method below --remove 6 -o p.standwalk"));
    folder.run("mv four.csv renamed.csv && mv dem.tif ground.tif");

    folder.fails("standwalk stats p.standwalk", 1, "--relink");
    folder.fails(
        "standwalk stats p.standwalk --relink renamed.csv",
        1,
        "dem.tif",
    );
    folder.fails(
        "standwalk stats p.standwalk --relink other.tif=ground.tif",
        2,
        "dem.tif",
    );
    folder.run("standwalk export p.standwalk --relink renamed.csv --relink dem.tif=ground.tif -o q.standwalk");
    folder.open("q.standwalk").has("mean_dbh_cm", "42.5");
}

#[test]
fn a_misspelt_key_is_a_warning_and_a_number_out_of_range_an_error() {
    let folder = folder();
    folder.open("typo.standwalk").warns("source.bound");
    folder.fails(
        "standwalk trees wide-window.standwalk",
        1,
        "top_window_m is 1000000; expected a number from 0.5 to 30",
    );

    folder.run(&format!(
        "standwalk grow four.csv {BOUNDS} --years 5 --no-deaths --thin 0:below:6 -o p.standwalk"
    ));
    assert!(!folder.open("p.standwalk").said.contains("keys"));
    folder.write(
        "p.standwalk",
        &folder.read("p.standwalk").replace("deaths =", "death ="),
    );
    folder.open("p.standwalk").warns("scenario.command.death");

    folder.write(
        "p.standwalk",
        &folder
            .read("p.standwalk")
            .replace("year = 0", "year = 5000"),
    );
    folder.fails("standwalk stats p.standwalk", 1, "year is 5000");
}

#[test]
fn an_svs_file_gives_the_same_figures_per_hectare_or_a_warning() {
    let folder = folder();
    assert!(
        said(&folder, "standwalk export no-area.csv -o a.svs")
            .contains("an SVS file must state one")
    );
    assert!(
        said(
            &folder,
            "standwalk export four.csv --bounds 0,0,22,23 -o a.svs"
        )
        .contains("outside the bounds")
    );

    // Four trees on 900 m² are 44.4 a hectare.
    for survey in ["four.csv", "no-area.csv"] {
        folder.run(&format!("standwalk export {survey} --area 900 -o b.svs"));
        folder.open("b.svs").has("stems_per_ha", "44.4");
    }
}

#[test]
fn text_stays_as_it_was_in_gis_files_and_is_guarded_in_every_csv() {
    let folder = folder();
    for (name, own_column) in [
        ("t.gpkg", "feature_type"),
        ("t.geojson", "feature_type_source"),
    ] {
        folder.run(&format!("standwalk export text.csv -o {name}"));
        let in_gis = folder.in_gis(name);
        assert_eq!(column(&in_gis, "id")[..3], ["#1", "=1+1", "3"]);
        assert_eq!(column(&in_gis, "note")[..3], ["- leaning", "+ ivy", "ok"]);
        assert_eq!(
            column(&folder.trees(name), own_column),
            ["veteran", "habitat", "crop"]
        );
    }

    folder.write("at.csv", "id,x_m,y_m,height_m\n=2+2,3,3,1\n");
    assert_eq!(
        rows(&folder.run("standwalk light text.csv --latitude 48 --trees"))[1]["id"],
        "'=1+1"
    );
    assert_eq!(
        rows(&folder.run("standwalk light text.csv --latitude 48 --at at.csv"))[0]["id"],
        "'=2+2"
    );
}

#[test]
fn a_survey_may_come_through_a_pipe_but_no_project_rests_on_one() {
    let folder = folder();
    for line in [
        "cat four.csv | standwalk trees /dev/stdin",
        "standwalk trees <(gzip -c four.csv)",
    ] {
        assert_eq!(folder.run(line), folder.run("standwalk trees four.csv"));
    }
    folder.fails(
        "cat four.csv | standwalk export /dev/stdin -o p.standwalk",
        1,
        "is a pipe",
    );
}
