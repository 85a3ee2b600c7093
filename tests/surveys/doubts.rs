//! What cannot be settled is a warning with its remedy, and the remedy works.

use crate::{survey, table, tables};

/// A place for each of 100 trees, 5 m apart.
fn grid(row: usize) -> String {
    format!("{},{}", row % 10 * 5, row / 10 % 10 * 5)
}

#[test]
fn a_sound_survey_gets_no_warning() {
    let text = table("tree,species,x,y,dbh,height,quality,crew", 100, |row| {
        let grade = ["A", "B", "C", "D"][row % 4];
        format!(
            "{row},Picea abies,{},{},{},{grade},{}",
            grid(row),
            20 + row % 17,
            18 + row % 17 / 2,
            row % 3
        )
    });
    survey(text)
        .open("survey.csv")
        .has("trees", "100")
        .has_no_warning();
}

#[test]
fn warnings_come_before_notes() {
    let said = tables().open("code_999.csv").said;
    let is_warning: Vec<bool> = said
        .lines()
        .map(|line| line.starts_with("warning"))
        .collect();
    assert!(
        is_warning[0] && is_warning.is_sorted_by(|a, b| a >= b),
        "{said}"
    );
}

#[test]
fn a_basal_area_that_no_forest_has() {
    tables().open("no_area.csv --area 20").warns("362 m²/ha");
}

#[test]
fn millimetres_are_shown_by_the_basal_area() {
    // As centimetres, 100 stems of 115 on 45 m by 45 m would be 513 m²/ha.
    let text = table("x,y,dbh", 100, |row| format!("{},115", grid(row)));
    let folder = survey(text);
    folder
        .open("survey.csv")
        .has("mean_dbh_cm", "11.5")
        .warns("Assumed: Millimetres");
    folder
        .open("survey.csv --unit dbh=cm")
        .has("mean_dbh_cm", "115.0");
}

#[test]
fn sizes_that_nothing_can_check_are_doubted_if_they_are_rare() {
    survey("tree,circumference\n1,145\n2,203\n3,214\n")
        .open("survey.csv")
        .warns("--unit girth=mm");
    survey("tree,height\n1,38.5\n2,45\n3,64\n")
        .open("survey.csv")
        .warns("--unit height=ft");
    survey("tree,height\n1,60\n2,70\n3,80\n")
        .open("survey.csv")
        .has("mean_height_m", "21.336")
        .warns("Assumed: Feet");
}

#[test]
fn a_column_that_tracks_height_is_offered_as_dbh() {
    let text = table("tree,epaisseur,height", 12, |row| {
        format!("{row},{}.5,{}", 12 + row * 7 % 12 * 2, 10 + row * 7 % 12)
    });
    let folder = survey(text);
    folder.open("survey.csv").warns("--column dbh=epaisseur");
    folder
        .open("survey.csv --column dbh=epaisseur")
        .has("mean_dbh_cm", "23.5");
}

#[test]
fn status_codes_of_the_surveys_own() {
    let folder = survey("tree,dbh,mortality_code\n1,20,1\n2,30,4\n3,22,1\n");
    folder
        .open("survey.csv")
        .has("trees", "3")
        .warns("mortality_code");
    folder
        .open("survey.csv --column status=mortality_code --status 1=live --status 4=dead")
        .has("trees", "2");
}

#[test]
fn groups_that_may_be_plots() {
    let text = table("tree,site,dbh", 12, |row| {
        format!("{row},{},25", ["Moor", "Ridge"][row / 6])
    });
    survey(text).open("survey.csv").warns("--column plot=site");
}

#[test]
fn repeats_that_no_column_explains() {
    let text = table("x,y,dbh", 200, |row| {
        format!("{},{}", grid(row), 10 + row % 7)
    });
    survey(text).open("survey.csv").warns("50 %");

    let text = table("tree,dbh", 20, |row| {
        format!("{},{}", row % 10, 10 + row % 7)
    });
    survey(text).open("survey.csv").warns("50 %");
}

#[test]
fn a_visit_to_a_few_of_the_trees() {
    let text = table("tree,year,dbh", 12, |row| {
        format!("{},{},{}", row % 10, 2010 + row / 10 * 5, 20 + row)
    });
    survey(text)
        .open("survey.csv")
        .has("trees", "2")
        .warns("some trees only");
}
