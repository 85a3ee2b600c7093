//! The panels, driven by their labels as a user would.

use super::*;
use crate::{
    app::{
        camera::{Eye, Rig, Viewport},
        stand::Selection,
        timeline::Plan,
        ui::{self, OpenPanels},
        work::{Choosing, SlotEdit},
    },
    base::Store,
    project::compare::Slot,
    stand::view::View,
    survey::{Estimated, Row},
};
use Status::{Live, Stump};
use bevy_egui::egui::{self, accesskit::Role};
use egui_kittest::{Harness, kittest::Queryable};

fn press_and_release(pos: egui::Pos2) -> [egui::Event; 2] {
    [true, false].map(|pressed| egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: default(),
    })
}

pub struct Panels(Harness<'static, Headless>);

impl Panels {
    pub fn of(headless: Headless) -> Self {
        Self::of_size(headless, [1280.0, 900.0])
    }

    fn of_size(mut headless: Headless, size: [f32; 2]) -> Self {
        headless.app.init_resource::<OpenPanels>();
        let frame = |ui: &mut egui::Ui, headless: &mut Headless| {
            headless.app.update();
            ui::show(headless.app.world_mut(), ui);
        };

        let mut panels = Self(
            Harness::builder()
                .with_size(size)
                .build_ui_state(frame, headless),
        );
        panels.settle();
        panels
    }

    pub fn app(&mut self) -> &mut Headless {
        self.0.state_mut()
    }

    pub fn settle(&mut self) {
        until_quiet(|| {
            self.0.step();
            self.0.state().is_busy()
        });
    }

    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.settle();
    }

    /// Presses the first button with a label that something else has too, such as a window or a column.
    #[track_caller]
    pub fn toggle(&mut self, label: &str) {
        self.0
            .get_all_by_role_and_label(Role::Button, label)
            .next()
            .unwrap()
            .click();
        self.settle();
    }

    #[track_caller]
    fn open_menu(&mut self, menu: &str) {
        self.0.get_by_role_and_label(Role::ComboBox, menu).click();
        self.settle();
    }

    #[track_caller]
    pub fn choose(&mut self, menu: &str, entry: &str) {
        self.open_menu(menu);
        self.click(entry);
    }

    /// Chooses in a menu that is too long to show whole.
    fn search(&mut self, menu: &str, entry: &str) {
        self.open_menu(menu);
        self.0.event(egui::Event::Text(entry.to_lowercase()));
        self.settle();
        self.0.get_by_label_contains(entry).click();
        self.settle();
    }

    pub fn click_at(&mut self, at: Vec2) {
        let pos = egui::pos2(at.x, at.y);
        self.0.hover_at(pos);
        for event in press_and_release(pos) {
            self.0.event(event);
        }
        self.settle();
    }

    /// Replaces the text of the field that has this label, and presses Enter.
    pub fn type_into(&mut self, label: &str, text: &str) {
        self.replace_text(label, text);
        self.press(egui::Key::Enter);
    }

    /// Types over the text of a field, and leaves the keyboard in it.
    #[track_caller]
    pub fn replace_text(&mut self, label: &str, text: &str) {
        self.0.get_by_role_and_label(Role::TextInput, label).focus();
        self.settle();
        self.0
            .key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.0.event(egui::Event::Text(text.into()));
        self.settle();
    }

    /// Types a number into the field that has this label.
    pub fn set_number(&mut self, label: &str, number: u32) {
        self.0
            .get_by_role_and_label(Role::SpinButton, label)
            .focus();
        self.settle();
        self.0
            .key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.0.event(egui::Event::Text(number.to_string()));
        self.settle();
        self.press(egui::Key::Enter);
    }

    pub fn rect_of(&self, label: &str) -> egui::Rect {
        self.0.get_by_label(label).rect()
    }

    pub fn send(&mut self, event: egui::Event) {
        self.0.event(event);
        self.settle();
    }

    pub fn press(&mut self, key: egui::Key) {
        self.0.key_press(key);
        self.settle();
    }

    pub fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// All that can be read.
    pub fn texts(&self) -> Vec<String> {
        use egui_kittest::kittest::NodeT;
        let nodes = self.0.query_all_by(|_| true);
        let texts = nodes
            .filter(|node| node.accesskit_node().role() != Role::TextRun)
            .flat_map(|node| [node.accesskit_node().label(), node.value()]);
        texts.flatten().collect()
    }

    pub fn hover(&mut self, label: &str) {
        self.0.get_by_label(label).hover();
        self.0.run_steps(10);
    }

    /// The value that stands beside a label.
    pub fn figure(&self, label: &str) -> String {
        let figure = self.0.get_by(|node| {
            node.labelled_by()
                .any(|own| own.value().as_deref() == Some(label))
        });
        figure.value().unwrap()
    }

    /// The table's trees from top to bottom.
    fn listed(&self) -> String {
        use egui_kittest::kittest::NodeT;
        let rows = self.0.query_all_by_label_contains("Row of tree");
        rows.map(|row| {
            row.accesskit_node()
                .label()
                .unwrap()
                .replace("Row of tree ", "")
        })
        .collect()
    }

    fn selected_row(&self) -> Option<usize> {
        let app = self.0.state();
        app.app
            .world()
            .resource::<Selection>()
            .row(app.document().scene().unwrap())
            .map(Row::index)
    }
}

#[test]
fn a_tree_is_picked_in_the_table_marked_felled_and_brought_back() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.click("Table");
    panels.click("Row of tree b");
    assert!(panels.shows("Tree b") && panels.shows("30.0 cm"));

    panels.click("Mark to fell");
    panels.toggle("Mark");
    // It has 9 of the 29 parts of the basal area.
    assert!(panels.shows("Live trees marked to fell") && panels.shows("31.0"));
    panels.click("Fell 1 marked");
    assert_eq!(panels.app().statuses(true), [Live, Stump, Live]);
    assert!(panels.shows("Live trees in the last felling") && panels.shows("31.0"));

    panels.click("Stand");
    assert_eq!(panels.figure("Live trees"), "2");
    panels.toggle("Mark");
    panels.click("Undo");
    assert_eq!(panels.app().statuses(true), [Live; 3]);
}

#[test]
fn a_second_thinning_is_tallied_by_itself() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.toggle("Mark");

    // The thinnest is 4 parts of 29. The next is 9 of the 25 that are left, and both are 13 of 29.
    panels.click("Mark by this rule");
    assert!(panels.shows("13.8") && !panels.shows("With earlier fellings"));
    panels.click("Fell 1 marked");
    panels.click("Mark by this rule");
    assert!(panels.shows("36.0") && panels.shows("With earlier fellings: 44.8 %"));
}

#[test]
fn the_table_sorts_and_shares_its_filter_with_the_forest() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.click("Table");
    assert_eq!(panels.listed(), "abc");

    panels.click("DBH cm");
    panels.click("DBH cm ⏶");
    assert_eq!(panels.listed(), "cba");

    panels.0.get_by_role(Role::TextInput).click();
    panels.settle();
    panels.0.get_by_role(Role::TextInput).type_text("spruce");
    panels.settle();
    assert_eq!(panels.listed(), "ba");
    assert!(panels.app().appearances()[2].is_hidden());
    assert!(
        panels
            .app()
            .app
            .world()
            .resource::<crate::app::camera::Controls>()
            .keyboard_is_taken
    );
}

#[test]
fn a_click_picks_among_the_trees_of_the_pane_that_it_is_in() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.app().fell(1);
    panels.click("Side");
    panels.toggle("Mark");
    panels.click("side by side");
    assert_eq!(panels.app().app.world().resource::<Rig>().view, View::Side);

    // The middle of the felled tree's crown, and of the first tree's.
    for (row, is_main, picked) in [(1, false, Some(1)), (1, true, None), (0, true, Some(0))] {
        let world = panels.app().app.world();
        let viewport = world.resource::<Viewport>();
        let crown = world
            .resource::<crate::app::stand::OpenStand>()
            .layout
            .foot_of(Row(row))
            + Vec3::Z * 14.0;
        let offset = world.resource::<Eye>().offset_of(crown).unwrap();
        let at = viewport.pane(is_main).center() + offset * viewport.screen.y;

        panels.click_at(at);
        assert_eq!(panels.selected_row(), picked);
    }
}

#[test]
fn the_import_dialog_offers_the_plots_and_the_correction_is_unsaved_work() {
    let mut panels = Panels::of(Headless::with_survey(
        "plot,x,y,dbh\nA,0,0,20\nB,0,0,44\nB,5,5,55\n",
    ));
    panels.click("Import choices…");
    assert!(panels.shows("The file holds 2 plots. Which one is to be opened?"));
    let meaning = panels.0.get_by_role_and_label(Role::ComboBox, "y").value();
    assert_eq!(meaning.as_deref(), Some("y"));

    panels.click("B (2 rows)");
    assert!(panels.shows("2 trees") && panels.shows("--plot B"));
    panels.click("Open");
    assert_eq!(panels.figure("Mean DBH, cm"), "49.5");
    panels.app().select(0);
    panels.settle();
    assert!(panels.shows("No species (drawn as"));

    panels.click("File");
    panels.0.get_by_label_contains("Quit").click();
    panels.settle();
    assert!(panels.shows("Save your work?"));
    panels.click("Save");
    assert!(panels.app().app.world().contains_resource::<Choosing>());
}

#[test]
fn a_card_answers_its_question_and_the_stand_follows() {
    let mut panels = Panels::of(Headless::with_survey(
        "species,dbh\nAcer rubrum,10\nAcer rubrum,12\nAcer rubrum,14\n",
    ));
    assert_eq!(panels.figure("Mean DBH, cm"), "12.0");
    panels.click("Inches: a mean DBH of 30.5 cm");
    assert_eq!(panels.figure("Mean DBH, cm"), "30.5");
    assert!(!panels.shows("In which unit"));
}

#[test]
fn the_stand_tab_switches_plots_and_visits_and_each_keeps_its_marks() {
    let survey = "plot,census,tree,x,y,dbh\nA,2010,1,0,0,20\nA,2010,2,5,5,30\nA,2020,1,0,0,22\nA,2020,2,5,5,34\n\
        B,2020,1,0,0,44\nB,2020,2,5,5,55\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.click("Import choices…");
    panels.click("A (4 rows)");
    panels.click("Open");
    assert_eq!(panels.figure("Mean DBH, cm"), "28.0");
    panels.choose("Visit", "2010");
    assert_eq!(panels.figure("Mean DBH, cm"), "25.0");
    panels.choose("Visit", "2020");
    panels.app().fell(0);
    panels.settle();
    panels.click("Stand");

    panels.click("Next");
    assert_eq!(panels.figure("Mean DBH, cm"), "49.5");
    assert_eq!(panels.app().statuses(true), [Live, Live]);
    panels.click("Previous");
    assert_eq!(panels.app().statuses(true), [Stump, Live]);
}

#[test]
fn the_import_dialog_maps_codes_and_names_and_gives_an_area() {
    let survey = "id,species,status,dbh\n1,Kq,7,20\n2,Kq,3,30\n3,beech,7,40\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.click("Import choices…");

    panels.choose("\"3\" means", "dead");
    panels.search("\"Kq\" is", "Picea abies");
    panels.choose("Plot size", "area");
    assert!(panels.shows("--status 3=dead") && panels.shows("Kq=Picea abies"));
    panels.click("Open");

    // Two live trees on 500 m².
    assert_eq!(panels.figure("Stems per ha"), "40");
    let scene = panels.app().document().scene().unwrap();
    assert_eq!(scene.species(&scene.stand.trees[0]).latin, "Picea abies");
}

#[test]
fn the_import_dialog_warns_of_an_inferred_area_and_names_trees_that_have_no_species() {
    let survey = "id,species,x,y,dbh\n1,,0,0,20\n2,Norway spruce,9,2,30\n3,,4,9,40\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.click("Import choices…");

    // The Stand tab behind the dialog has the other one.
    let warnings = |panels: &Panels| {
        panels
            .0
            .query_all_by_label_contains("only inferred")
            .count()
    };
    assert_eq!(warnings(&panels), 2);
    panels.choose("Plot size", "area");
    assert_eq!(warnings(&panels), 1);

    panels.search("Trees with no species are", "Fagus sylvatica");
    panels.click("Open");
    panels.click("By species");
    assert!(panels.shows("Fa. sylvatica"));
    assert!(panels.shows("Norway spruce"), "only a genus is shortened");
}

#[test]
fn a_tap_within_one_frame_opens_a_menu_over_the_import_dialog() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    panels.click("Import choices…");
    panels.choose("Plot size", "area");
    // A click on the dialog puts it above the closed menu, if the two share a layer.
    panels.click("3 trees");

    let menu = panels.0.get_by_role_and_label(Role::ComboBox, "Plot size");
    let pos = menu.rect().center();
    panels.0.hover_at(pos);
    panels.settle();
    panels.0.input_mut().events.extend(press_and_release(pos));
    panels.settle();

    panels.click("radius");
    assert!(panels.shows("--plot-radius 12.62"));
}

#[test]
fn a_coordinate_system_that_is_typed_into_the_import_dialog_turns_feet_into_metres() {
    let survey = "x,y,dbh\n1200000,600000,20\n1200100,600100,30\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.click("Import choices…");

    panels
        .0
        .get_by_role_and_label(Role::TextInput, "Coordinate system")
        .click();
    panels.settle();
    panels.0.event(egui::Event::Text("EPSG:2927".into()));
    panels.settle();
    panels.press(egui::Key::Enter);
    assert!(panels.shows("--crs EPSG:2927"));
    panels.click("Open");

    // 100 by 100 feet.
    assert_eq!(panels.figure("Area, ha"), "0.0929");
    assert!(panels.shows("Washington South"));
}

#[test]
fn true_density_draws_more_trees_and_changes_no_figure() {
    let survey = "id,dbh,trees per ha\n1,10,400\n2,30,100\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.click("Draw at true density");

    assert_eq!(panels.figure("Stems per ha"), "500");
    let trees = &panels.app().document().scene().unwrap().stand.trees;
    let copies = trees
        .iter()
        .filter(|tree| tree.estimated.has(Estimated::COPY));
    assert!(trees.len() > 20 && copies.count() == trees.len() - 2);
}

#[test]
fn the_timeline_branches_and_the_growth_tab_sets_the_site() {
    let mut panels = Panels::of(Headless::with_survey(super::growing::WORKED));
    panels.app().act(Plan::GoTo(10));
    panels.click("Plan");
    assert!(panels.figure("Basal area, m²/ha").starts_with("49.0 ("));
    assert!(panels.shows("not published") && panels.shows("Nothing tells the site"));

    panels.click("Branch");
    panels.click("More settings");
    panels.click("Site factor");
    assert_eq!(panels.figure("Basal area, m²/ha"), "49.0");
    panels.click("Trees die");
    assert_eq!(panels.figure("Stems, /ha"), "1800");

    panels.click("Yields");
    assert!(panels.shows("Felled so far, m³/ha") && panels.shows("Dashed: extrapolated"));
    panels.click("Yields");
    panels.click("main");
    assert!(panels.figure("Stems, /ha").starts_with("1582 ("));
    panels.click("Stand");
    assert!(panels.shows("Projected to year 10"));
    assert_eq!(panels.figure("Stems per ha"), "1582");
}

#[test]
fn the_growth_tab_asks_for_the_age_and_says_what_it_makes_of_it() {
    let mut panels = Panels::of(Headless::with_survey(super::growing::WORKED));
    panels.click("Plan");
    panels.type_into("Age", "3");
    assert!(panels.shows("expected 5 to 1000 years"));
    panels.type_into("Age", "15");
    assert!(panels.shows("The forecast rests on a top height of 14.0 m at 15 years"));
    panels.type_into("Site index", "20,5");
    assert!(panels.shows("a top height of 20.5 m at 20 years."));
}

#[test]
fn the_tree_tab_shows_a_trees_past_and_its_future() {
    let survey = "tree,year,species,x,y,dbh\n1,2010,oak,0,0,20\n2,2010,oak,9,9,30\n1,2020,oak,0,0,23\n2,2020,oak,9,9,34.5\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.app().select(1);
    panels.settle();
    assert!(panels.shows("As measured") && panels.shows("30.0") && !panels.shows("As predicted"));

    panels.click("Predict its future");
    assert!(panels.shows("As predicted") && panels.shows("own model, as oak"));
}

fn comparing_a_grammar() -> Panels {
    let mut app = Headless::start(tempfile::tempdir().unwrap(), Project::default());
    let path = app.write("stick.lsys", "#define size 2\naxiom: F(size)");
    app.act(SlotEdit::Add(Box::new(Slot::named(
        &Store::disk(),
        path.to_str().unwrap(),
    ))));

    let mut panels = Panels::of(app);
    panels.click("Edit grammar");
    panels
}

fn type_in_grammar(panels: &mut Panels, text: &str) {
    panels.0.get_by_role(Role::MultilineTextInput).click();
    panels.settle();
    panels
        .0
        .key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::End);
    for letter in text.chars() {
        panels.0.event(egui::Event::Text(letter.into()));
    }
    panels.settle();
}

#[test]
fn typing_in_a_grammar_keeps_its_sliders_and_shows_its_errors() {
    let mut panels = comparing_a_grammar();
    panels.0.get_by_role_and_label(Role::Slider, "size").focus();
    panels.settle();
    panels.press(egui::Key::ArrowRight);
    let slid = panels.app().document().project().slots[0]
        .options
        .set
        .clone();
    assert!(slid["size"] > 2.0);

    type_in_grammar(&mut panels, "[+F");
    assert!(panels.shows("is never closed"));
    type_in_grammar(&mut panels, "]");
    assert!(panels.shows("No errors"));

    let slot = &panels.app().document().project().slots[0];
    assert_eq!(
        slot.text.as_deref(),
        Some("#define size 2\naxiom: F(size)[+F]")
    );
    assert_eq!(slot.options.set, slid);
}

#[test]
fn an_edited_grammar_is_removed_or_reverted_only_when_that_is_confirmed() {
    for (button, slots_left) in [("Remove", 0), ("Revert", 1)] {
        let mut panels = comparing_a_grammar();
        type_in_grammar(&mut panels, "F");
        let typed = |panels: &mut Panels| {
            panels
                .app()
                .document()
                .project()
                .slots
                .iter()
                .filter(|slot| slot.text.is_some())
                .count()
        };

        panels.click(button);
        assert!(panels.shows("Drop the edited grammar?"));
        panels.press(egui::Key::Enter);
        assert_eq!(typed(&mut panels), 1);

        panels.click(button);
        panels.click("Drop it");
        assert_eq!(typed(&mut panels), 0);
        assert_eq!(panels.app().document().project().slots.len(), slots_left);
    }
}

#[test]
fn the_scan_drawer_merges_and_deletes_trees_and_only_a_scan_has_it() {
    let survey = Panels::of(Headless::with_survey(THREE_TREES));
    assert!(survey.0.query_by_label("Scan").is_none());

    let mut panels = Panels::of(scans::two_cones());
    panels.click("Scan");
    panels.app().select(0);
    panels.settle();
    panels.click("Merge");
    panels.app().select(1);
    panels.settle();
    assert_eq!(scans::heights_m(panels.app()), [20.0]);

    panels.app().act(Edit::Undo);
    panels.app().select(0);
    panels.settle();
    panels.click("Delete");
    assert_eq!(scans::heights_m(panels.app()), [15.0]);
}

#[test]
fn on_a_phone_every_job_and_its_first_button_lie_within_the_screen() {
    let mut panels = Panels::of_size(Headless::with_survey(THREE_TREES), [390.0, 760.0]);
    let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(390.0, 760.0));
    for (job, button) in [
        ("Stand", "Summary"),
        ("Mark", "Marking"),
        ("Plan", "Operations"),
        ("Report", "Write the report…"),
    ] {
        panels.toggle(job);
        for label in [job, button, "File", "Compare", "Orbit", "Settings", "Play"] {
            let mut found = panels.0.get_all_by_label(label);
            assert!(
                screen.contains_rect(found.next().unwrap().rect()),
                "{label} of {job}"
            );
        }
        let forest = panels.app().app.world().resource::<Viewport>().free;
        assert!(
            forest.width() > 360.0 && forest.height() > 200.0,
            "{job}: {forest:?}"
        );
    }
}

#[test]
fn a_message_that_names_the_import_dialog_opens_it() {
    let mut panels = Panels::of(Headless::with_survey(
        "species,dbh_cm\nspruce,20\nspruce,30\n",
    ));
    panels
        .0
        .get_all_by_label("Open that dialog")
        .next()
        .unwrap()
        .click();
    panels.settle();
    assert!(panels.shows("Import trees.csv"));
}
