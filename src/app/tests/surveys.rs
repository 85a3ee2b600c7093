//! The overview of a survey's plots, and correcting and typing in its trees.

use super::{panels::Panels, *};
use crate::app::work::{Answer, Cruising, FileAction, Overview, Purpose};
use bevy_egui::egui::{Event, Key};

const THREE_PLOTS: &str = "plot,area_m2,id,species,x,y,dbh_cm\n\
    A,100,1,oak,0,0,20\nA,100,2,oak,5,5,30\nB,100,1,oak,100,0,40\nB,100,2,oak,104,6,25\nC,100,,,,,\n";

fn diameters(panels: &mut Panels) -> Vec<f64> {
    let trees = &panels.app().document().scene().unwrap().stand.trees;
    trees.iter().map(|tree| tree.dbh_cm).collect()
}

/// Types the cells with a Tab between them, and presses Enter.
fn type_row(panels: &mut Panels, cells: &[&str]) {
    for (number, cell) in cells.iter().enumerate() {
        if number > 0 {
            panels.press(Key::Tab);
        }
        panels.send(Event::Text(cell.to_string()));
    }
    panels.press(Key::Enter);
}

#[test]
fn many_plots_open_on_their_overview_and_marks_wait_in_a_closed_plot() {
    let mut panels = Panels::of(Headless::with_survey(THREE_PLOTS));
    assert!(panels.shows("trees.csv: 3 plots") && panels.shows("Map of the plots"));
    panels.click("Basal area, m²/ha");
    let tops = ["C", "A", "B"].map(|plot| panels.rect_of(&format!("Plot {plot}")).top());
    assert!(tops.is_sorted());

    // The plots have 10.21, 17.48 and 0 m²/ha.
    panels.click("Means and totals");
    assert!(panels.shows("Means of 3 plots") && panels.shows("9.23"));
    let path = panels.app().path("cruise.html");
    panels
        .app()
        .act(FileAction::Chosen(Purpose::CruiseReport, path.clone()));
    assert!(fs::read_to_string(path).unwrap().contains("9.23"));

    panels.click("Plots");
    panels.click("Plot A");
    panels.app().fell(1);
    for (plot, statuses) in [
        ("B", [Status::Live; 2]),
        ("A", [Status::Live, Status::Stump]),
    ] {
        panels.app().act(Cruising::Show);
        panels.settle();
        panels.click(&format!("Plot {plot}"));
        assert!(!panels.app().app.world().contains_resource::<Overview>());
        assert_eq!(panels.app().statuses(true), statuses);
        assert!(panels.app().document().notes().is_empty() && panels.app().dialog().is_none());
    }
}

#[test]
fn an_odd_tree_is_corrected_with_its_mark_kept_and_the_file_untouched() {
    let survey = THREE_TREES.replace("10,0,30", "10,0,300");
    let mut panels = Panels::of(Headless::with_survey(&survey));
    panels.click("Checks");
    panels.click("Look at tree b");
    panels.click("Mark to fell");
    panels.click("Correct");
    type_row(&mut panels, &["3o"]);
    assert!(panels.shows("is not a number"));
    panels.type_into("Corrected DBH", "30");
    assert_eq!(diameters(&mut panels), [20.0, 30.0, 40.0]);
    assert_eq!(panels.app().appearances()[1].mark, Mark::Fell);

    panels.click("Checks");
    assert!(panels.shows("Odd values: 0") && panels.shows("DBH from 300.0 cm to 30.0 cm"));
    panels.click("Tree");
    panels.click("Remove from the survey");
    assert_eq!(diameters(&mut panels), [20.0, 40.0]);
    assert!(panels.app().dialog().is_none());

    let project = panels.app().path("corrected.standwalk");
    panels
        .app()
        .act(FileAction::Chosen(Purpose::Save, project.clone()));
    panels.app().act(FileAction::Chosen(Purpose::Open, project));
    assert_eq!(diameters(&mut panels), [20.0, 40.0]);
    assert_eq!(
        fs::read_to_string(panels.app().path("trees.csv")).unwrap(),
        survey
    );
}

#[test]
fn a_cell_of_the_table_is_corrected_and_that_is_undone() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.click("Table");
    panels.click("Row of tree a");
    panels.click("Row of tree a");
    panels.type_into("Edited DBH", "21.5");
    assert_eq!(diameters(&mut panels), [21.5, 30.0, 40.0]);

    panels.app().act(Edit::Undo);
    assert_eq!(diameters(&mut panels), [20.0, 30.0, 40.0]);
    panels.app().act(Edit::Redo);
    assert_eq!(diameters(&mut panels), [21.5, 30.0, 40.0]);

    // The top row opens again at once, before it shows its new value, and must not put the old one back.
    panels.click("Row of tree a");
    panels.replace_text("Edited DBH", "19");
    panels.press(Key::ArrowUp);
    panels.press(Key::ArrowDown);
    assert_eq!(diameters(&mut panels), [19.0, 30.0, 40.0]);
}

#[test]
fn a_new_plot_is_typed_and_pasted_with_keys_alone() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.app().ask(FileAction::NewPlot);
    panels.settle();
    type_row(&mut panels, &["beech", "32", "24"]);
    // The species stays for the next tree.
    type_row(&mut panels, &["", "18,5"]);
    assert_eq!(diameters(&mut panels), [32.0, 18.5]);

    panels.send(Event::Paste("oak\t41\t25\noak\t4x\t22\nash\t12\n".into()));
    assert_eq!(diameters(&mut panels), [32.0, 18.5, 41.0, 12.0]);
    assert!(panels.shows("\"4x\" is not a number"));
    type_row(&mut panels, &["44"]);

    panels.press(Key::ArrowUp);
    panels.press(Key::ArrowUp);
    type_row(&mut panels, &["13"]);
    assert_eq!(diameters(&mut panels), [32.0, 18.5, 41.0, 13.0, 44.0]);
    let trees = panels.app().document().scene().unwrap().stand.trees.clone();
    assert_eq!(
        (&*trees[1].species, trees[4].height_m, &*trees[4].label),
        ("beech", 22.0, "5")
    );
}

#[test]
fn a_survey_that_is_saved_again_is_offered_and_a_corrected_tree_keeps_its_mark() {
    let mut app = Headless::with_survey(&THREE_TREES.replace("10,0,30", "10,0,300"));
    app.select(1);
    app.act(Edit::Mark(Mark::Keep));

    let path = app.write("trees.csv", THREE_TREES);
    let later = std::time::SystemTime::now() + Duration::from_secs(60);
    fs::File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_modified(later)
        .unwrap();
    until_quiet(|| {
        app.app.update();
        !matches!(app.dialog(), Some(Dialog::SurveyChanged(_)))
    });
    app.act(Answer::Yes);
    assert_eq!(app.document().scene().unwrap().stand.trees[1].dbh_cm, 30.0);
    assert_eq!(app.appearances()[1].mark, Mark::Keep);
}
