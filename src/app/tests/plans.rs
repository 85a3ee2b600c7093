//! The Plan drawer.

use super::{panels::Panels, *};
use crate::{
    app::{
        timeline::Plan,
        work::{FileAction, Purpose},
    },
    stand::scenario::Command,
};

/// A plantation of 36 spruces at 3 by 3 m, of 14 to 25 cm.
fn planned() -> Panels {
    let mut text = String::from("species,x,y,dbh_cm,height_m,plot_boundary\n");
    for number in 0..36 {
        let [x, y] = [number % 6, number / 6].map(|place| 1.5 + 3.0 * f64::from(place));
        let dbh_cm = 14 + number * 7 % 12;
        text += &format!(
            "Picea abies,{x},{y},{dbh_cm},{},rectangle 0 0 18 18\n",
            8 + dbh_cm / 2
        );
    }
    let mut panels = Panels::of(Headless::with_survey(&text));
    panels.click("Plan");
    panels
}

fn stumps(panels: &mut Panels) -> usize {
    let statuses = panels.app().statuses(true);
    statuses[..36]
        .iter()
        .filter(|status| **status == Status::Stump)
        .count()
}

#[test]
fn an_operation_is_added_changed_moved_and_deleted() {
    let mut panels = planned();
    panels.click("Rows");
    panels.set_number("One row in", 3);
    assert!(panels.shows("Year 0: Fell one row in 3"));
    assert_eq!(stumps(&mut panels), 12);

    panels.set_number("In year", 10);
    assert!(panels.shows("Year 10: Fell one row in 3"));
    assert_eq!(stumps(&mut panels), 0);

    panels.click("Delete");
    assert!(panels.shows("Nothing is planned yet"));
    panels.app().act(Edit::Undo);
    panels.settle();
    assert!(panels.shows("Year 10: Fell one row in 3"));
}

#[test]
fn a_rotation_ends_with_a_planting_and_has_a_land_value() {
    let mut panels = planned();
    panels.click("Clear-fell");
    panels.click("Planting");
    assert!(panels.shows("In year 0: -2500 EUR/ha"));
    assert_eq!(stumps(&mut panels), 36);

    panels.app().act(Plan::GoTo(60));
    let document = panels.app().document().clone();
    let projection = document.projection_of(document.scenario()).unwrap();
    assert!(
        projection
            .value(&crate::forest::figures::stand::LAND_VALUE, 60)
            .is_some()
    );
}

#[test]
fn a_thinning_keeps_to_the_area_that_is_drawn() {
    let mut panels = planned();
    panels.click("Thinning");
    panels.set_number("Amount", 100);
    panels.click("Only some trees");
    panels.click("Draw an area…");
    let map = panels.rect_of("Map of the stems").shrink(2.0);
    for corner in [
        map.left_top(),
        map.center_top(),
        map.center_bottom(),
        map.left_bottom(),
    ] {
        panels.click_at(Vec2::new(corner.x, corner.y));
    }
    panels.click("Use this area");

    let statuses = panels.app().statuses(true);
    assert!((0..36).all(|row| (statuses[row] == Status::Stump) == (row % 6 < 3)));
}

#[test]
fn prices_are_edited_saved_and_opened_again() {
    let mut panels = planned();
    panels.click("Prices…");
    panels.click("My own prices for logs");
    panels.type_into("Currency", "£");
    assert!(panels.shows("Money by year 0, £/ha"));

    let path = panels.app().path("mine.toml");
    let edited = panels.app().document().project().market().clone();
    panels
        .app()
        .act(FileAction::Chosen(Purpose::SavePrices, path.clone()));
    panels.app().act(Plan::SetMarket(Box::default()));
    panels.app().act(FileAction::Dropped(vec![path]));
    assert_eq!(*panels.app().document().project().market(), edited);
}

#[test]
fn one_button_finds_plans_and_one_undo_takes_them_back() {
    let mut panels = planned();
    panels.set_number("Up to year", 20);
    panels.click("Search");
    assert!(panels.shows("plan 1: a net present value of"));
    let document = panels.app().document().clone();
    assert!(document.project().scenarios().len() >= 4 && document.scenario().name == "plan 1");
    assert!(
        document
            .project()
            .scenarios()
            .iter()
            .flat_map(|own| &own.commands)
            .any(|dated| matches!(dated.command, Command::Thin(_)))
    );

    panels.app().act(Edit::Undo);
    assert_eq!(panels.app().document().project().scenarios().len(), 1);
}
