//! The years and the scenarios, as the tree entities show them.

use super::*;
use crate::stand::scenario::{Command, Dated};
use crate::{
    app::{
        settings::{Felling, Setting},
        timeline::{Forecast, Plan, Timeline},
        work::{FileAction, Purpose},
    },
    forest::growth::{Planting, Settings},
    stand::scene::fixtures::near,
    survey::Row,
};

/// The stand whose growth `src/forest/growth/tests` has worked values for. The values here are for the usual site.
pub use crate::forest::growth::tests::WORKED;

fn dbh_cm(app: &mut Headless, of_main: bool, row: usize) -> f64 {
    let tree = app.trees(of_main)[row];
    app.app.world().get::<TreeShape>(tree).unwrap().get().dbh_cm
}

#[test]
fn growing_waits_for_the_task_pool_and_then_a_year_is_shown_in_one_frame() {
    let mut app = Headless::with_survey(WORKED);
    app.ask(Plan::GoTo(10));
    app.app.update();
    assert!(app.app.world().resource::<Forecast>().is_running());
    assert_eq!(dbh_cm(&mut app, true, 4), 20.0);

    app.settle();
    near(dbh_cm(&mut app, true, 4), 25.672, 0.006);
    let trees = app.trees(true);

    app.ask(Plan::GoTo(30));
    app.app.update();
    near(dbh_cm(&mut app, true, 4), 33.451, 0.006);
    assert_eq!(app.trees(true), trees);
    assert!(!app.document().is_unsaved());
}

#[test]
fn between_two_years_a_tree_is_between_their_sizes() {
    let mut app = Headless::with_survey(WORKED);
    app.act(Plan::GoTo(1));
    app.act(Plan::GoTo(0));
    app.app.insert_resource(Timeline {
        stops_at: None,
        is_playing: false,
        share: 0.5,
    });
    app.app.update();
    near(dbh_cm(&mut app, true, 4), 20.325, 0.004);

    app.act(Plan::PlayOrPause);
    until_quiet(|| {
        app.app.update();
        app.document().wanted_year() < 2
    });
    app.fell(0);
    assert!(!app.app.world().resource::<Timeline>().is_playing);
    assert_eq!(
        app.document().scenario().named_felling_years(),
        [app.document().wanted_year()]
    );
}

#[test]
fn two_scenarios_stand_side_by_side_and_undo_takes_the_branch_back() {
    let mut app = Headless::with_survey(WORKED);
    app.act(Plan::GoTo(10));
    app.act(Plan::Branch);
    app.fell(0);
    app.act(Setting::Felling(Felling::Beside(0)));
    app.act(Plan::GoTo(30));

    assert_eq!(
        [true, false].map(|of_main| app.statuses(of_main)[0]),
        [Status::Stump, Status::Live]
    );
    near(dbh_cm(&mut app, false, 4), 33.451, 0.006);
    assert!(dbh_cm(&mut app, true, 4) > 33.5);
    app.act(Plan::GoTo(9));
    assert_eq!(app.statuses(true)[0], Status::Live);

    (0..3).for_each(|_| app.act(Edit::Undo));
    assert_eq!(app.document().project().scenarios().len(), 1);
    assert_eq!(app.document().wanted_year(), 10);
    assert!(!app.document().is_unsaved());
    assert_eq!(
        app.app
            .world_mut()
            .query::<&StandView>()
            .iter(app.app.world())
            .count(),
        1
    );
}

#[test]
fn saplings_come_up_and_can_be_felled() {
    let mut app = Headless::with_survey(
        THREE_TREES
            .replace("c,beech,20,0,40", "c,beech,20,40,70")
            .as_str(),
    );
    app.act(Plan::SetGrowth(Settings {
        ingrowth: Some(true),
        deaths: false,
        ..default()
    }));
    let present = |app: &mut Headless| {
        app.appearances()
            .iter()
            .filter(|tree| !tree.is_absent)
            .count()
    };

    // With S at 91, 27.1 come up on a hectare, and so 2 on 0.08 ha.
    app.act(Plan::GoTo(1));
    assert_eq!(present(&mut app), 5);
    let sapling = app.document().state().unwrap().scene.register().id(Row(3));
    app.act(Look::Select(Some(sapling)));
    app.act(Edit::Mark(Mark::Fell));
    app.act(Edit::Fell);

    app.act(Plan::GoTo(5));
    assert_eq!(app.statuses(true)[3..5], [Status::Stump, Status::Live]);
    app.act(Plan::GoTo(0));
    assert_eq!(present(&mut app), 3);
}

#[test]
fn a_stand_with_no_area_says_why_it_cannot_grow() {
    let mut app = Headless::with_survey("id,dbh\n1,20\n2,30\n");
    app.act(Plan::GoTo(10));
    let error = app.app.world().resource::<Forecast>().error().unwrap();
    assert!(error.to_string().contains("area is unknown"));
    assert_eq!(app.document().wanted_year(), 0);
}

#[test]
fn the_file_menu_writes_the_report_and_the_shown_year() {
    let mut app = Headless::with_survey(WORKED);
    app.act(Plan::GoTo(10));
    app.act(FileAction::Chosen(Purpose::Report, app.path("report")));
    app.act(FileAction::Chosen(Purpose::Export, app.path("grown.csv")));

    assert!(
        fs::read_to_string(app.path("report.html"))
            .unwrap()
            .contains("<td>57.9 (")
    );
    assert!(
        fs::read_to_string(app.path("grown.csv"))
            .unwrap()
            .contains(",25.67")
    );
}

#[test]
fn planted_seedlings_are_seen_in_the_next_year_and_grow() {
    let mut app = Headless::with_survey(WORKED);
    app.act(Plan::Add(Dated::new(0, Command::ClearFell)));
    assert_eq!(app.statuses(true)[..5], [Status::Stump; 5]);
    app.act(Plan::Add(Dated::new(
        0,
        Command::Plant(Planting {
            species: "spruce".into(),
            stems_per_ha: 2500.0,
        }),
    )));
    app.act(Plan::GoTo(1));
    assert_eq!(app.statuses(true)[5], Status::Live);
    assert_eq!(dbh_cm(&mut app, true, 5), 0.0);

    app.act(Plan::GoTo(20));
    assert!(dbh_cm(&mut app, true, 5) > 4.0);
}

#[test]
fn a_yield_table_is_chosen_as_a_file_and_kept_in_the_project() {
    let mut app = Headless::with_survey(WORKED);
    fs::write(
        app.path("own.csv"),
        "age,top_height_m\n10,9\n20,15\n30,19\n40,21\n",
    )
    .unwrap();
    app.act(FileAction::Chosen(Purpose::YieldTable, app.path("own.csv")));
    assert_eq!(
        app.document()
            .scenario()
            .settings()
            .yield_table
            .unwrap()
            .name,
        "own.csv"
    );
    assert!(app.document().is_unsaved());
}
