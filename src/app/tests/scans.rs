//! A raw scan in the window: its corrections, and its pairs with a survey.

use super::*;
use crate::{
    app::{
        settings::ScanPoints,
        work::{FileAction, Purpose},
    },
    base::Store,
    scans::detection::Correction,
};

/// Cones of 20 and 15 m at x = 8.25 and 20.25, y = 8.25, on level ground.
pub fn two_cones() -> Headless {
    let line = |number: u32| {
        let [x, y] = [number % 121, number / 121].map(|step| f64::from(step) / 4.0);
        let cone = |east: f64, height: f64| {
            let distance = (x - east).hypot(y - 8.25);
            if distance < 4.0 {
                height - 3.0 * distance
            } else {
                0.0
            }
        };
        format!("{x} {y} {}\n", cone(8.25, 20.0) + cone(20.25, 15.0))
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("air.xyz");
    fs::write(&path, String::from_iter((0..121 * 70).map(line))).unwrap();
    Headless::start(folder, Project::new(Source::of(path)))
}

pub fn heights_m(app: &Headless) -> Vec<f64> {
    let trees = &app.document().scene().unwrap().stand.trees;
    trees.iter().map(|tree| tree.height_m.round()).collect()
}

#[test]
fn corrections_are_undone_in_turn_with_marks_and_are_saved() {
    let mut app = two_cones();
    assert_eq!(heights_m(&app), [20.0, 15.0]);

    app.fell(1);
    app.act(Edit::Correct(Correction::Delete { at_m: [8.25, 8.25] }));
    assert_eq!(heights_m(&app), [15.0]);
    assert_eq!(app.statuses(true), [Status::Stump]);

    app.act(Edit::Undo);
    assert_eq!(app.statuses(true), [Status::Live, Status::Stump]);
    app.act(Edit::Redo);
    assert!(app.document().is_unsaved());

    let path = app.path("scan.standwalk");
    app.act(FileAction::Chosen(Purpose::Save, path.clone()));
    let mut reopened = Headless::start(
        tempfile::tempdir().unwrap(),
        Project::load(&Store::disk().file(&path)).unwrap(),
    );
    assert_eq!(heights_m(&reopened), [15.0]);

    // The felling and its mark go first, since the file does not say which came last.
    for _ in 0..3 {
        reopened.act(Edit::Undo);
    }
    assert_eq!(heights_m(&reopened), [20.0, 15.0]);
    assert!(!reopened.document().can_undo());
}

#[test]
fn a_correction_that_is_cancelled_is_not_kept() {
    let mut app = two_cones();
    app.ask(Edit::Correct(Correction::Delete { at_m: [8.25, 8.25] }));
    app.act(FileAction::CancelImport);
    assert_eq!(heights_m(&app), [20.0, 15.0]);
    assert!(!app.document().is_unsaved());
}

#[test]
fn a_survey_is_paired_with_the_scan_and_the_points_take_the_place_of_the_trees() {
    let mut app = two_cones();
    let survey = app.write(
        "field.csv",
        "x,y,dbh,height\n8,8,30,21\n14,3,10,8\n14,14,10,8\n",
    );
    app.act(FileAction::Chosen(Purpose::Survey, survey));
    let scores = app
        .document()
        .scene()
        .unwrap()
        .matching
        .as_ref()
        .unwrap()
        .scores();
    assert_eq!(
        [scores.matched, scores.missed, scores.false_trees],
        [1, 2, 0]
    );

    app.act(crate::app::settings::Setting::ScanPoints(ScanPoints(true)));
    assert!(app.appearances().iter().all(|tree| tree.is_hidden()));
}

#[test]
fn a_correction_needs_no_second_reading_of_the_scan() {
    let mut app = two_cones();
    fs::write(app.path("air.xyz"), "no points").unwrap();
    app.act(Edit::Correct(Correction::Delete { at_m: [8.25, 8.25] }));
    assert_eq!(heights_m(&app), [15.0]);
    app.act(Edit::Undo);
    assert_eq!(heights_m(&app), [20.0, 15.0]);
}
