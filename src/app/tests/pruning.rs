//! Pruning in the compare view, with the pointer.

use super::{panels::Panels, *};
use crate::{
    app::{
        camera::{Eye, Viewport},
        compare::{Built, ShownSlot, Stage, Yardstick},
        work::{FileAction, Purpose, SlotEdit},
    },
    base::Store,
    plants::lsystem::Measurements,
    project::compare::Slot,
    stand::scene::fixtures::near,
};

fn comparing(slot: Slot) -> Panels {
    let mut app = Headless::start(tempfile::tempdir().unwrap(), Project::default());
    app.act(SlotEdit::Add(Box::new(slot)));
    Panels::of(app)
}

fn whip() -> Panels {
    let mut slot = Slot::built_in("pear-untrained");
    slot.options.steps = Some(0.0);
    comparing(slot)
}

/// What is shown of a slot, and where it stands.
fn shown(panels: &mut Panels, place: usize) -> (Measurements, f32) {
    let wanted = panels.app().document().project().slots[place].clone();
    let world = panels.app().app.world_mut();
    let mut slots = world.query::<(&ShownSlot, &Built, &Transform)>();
    let (_, built, transform) = slots
        .iter(world)
        .find(|(slot, ..)| ***slot == wanted)
        .unwrap();
    (
        built.exhibit.as_ref().unwrap().measurements.unwrap(),
        transform.translation.x,
    )
}

/// On the first tree, so far east of its foot and so high.
fn click_on(panels: &mut Panels, [east_m, height_m]: [f32; 2]) {
    let (_, x_m) = shown(panels, 0);
    let world = panels.app().app.world();
    let screen = world.resource::<Viewport>().screen;
    let offset = world
        .resource::<Eye>()
        .offset_of(Vec3::new(x_m + east_m, 0.0, height_m));
    panels.click_at(screen / 2.0 + offset.unwrap() * screen.y);
}

#[test]
fn a_whip_is_headed_grown_undone_saved_and_reopened() {
    let mut panels = whip();
    click_on(&mut panels, [0.0, 0.8]);
    assert!(
        shown(&mut panels, 0).0.height_m > 1.3,
        "looking cuts nothing"
    );

    panels.click("Head back");
    click_on(&mut panels, [0.0, 0.8]);
    near(shown(&mut panels, 0).0.height_m, 0.8, 0.02);

    // The buds at 0.45, 0.55, 0.65 and 0.75 m are within 0.45 m of the cut.
    panels.click("Grow a season");
    let (answered, _) = shown(&mut panels, 0);
    assert!(answered.limbs >= 4 && answered.height_m > 1.7);

    panels.click("Undo");
    near(shown(&mut panels, 0).0.height_m, 0.8, 0.02);
    panels.click("Undo");
    assert!(shown(&mut panels, 0).0.height_m > 1.3);
    panels.click("Redo");
    panels.click("Redo");
    panels.click("Leaves");

    let path = panels.app().path("pear.standwalk");
    assert!(panels.app().document().is_unsaved());
    panels
        .app()
        .act(FileAction::Chosen(Purpose::Save, path.clone()));
    let reopened = Headless::start(
        tempfile::tempdir().unwrap(),
        Project::load(&Store::disk().file(&path)).unwrap(),
    );
    let mut reopened = Panels::of(reopened);
    assert_eq!(
        shown(&mut reopened, 0).0.wood_length_m,
        answered.wood_length_m
    );

    reopened.click("Undo");
    assert!(
        reopened.app().document().project().slots[0]
            .options
            .cuts
            .is_empty()
    );
}

#[test]
fn the_compare_view_can_be_left_before_any_stand_is_open() {
    let mut panels = whip();
    assert!(!panels.shows("No stand is open"));
    panels.click("Orbit");
    assert!(panels.shows("No stand is open"));
}

#[test]
fn a_second_click_on_a_stub_makes_no_second_cut() {
    let mut panels = whip();
    panels.click("Head back");
    click_on(&mut panels, [0.0, 0.8]);
    click_on(&mut panels, [0.0, 0.8]);

    panels.click("Undo");
    assert!(shown(&mut panels, 0).0.height_m > 1.3);
}

#[test]
fn the_unpruned_twin_keeps_pace_and_a_pruned_tree_is_not_dropped_unasked() {
    let mut panels = whip();
    panels.click("Head back");
    click_on(&mut panels, [0.0, 0.8]);
    panels.click("Unpruned twin");
    assert!(shown(&mut panels, 1).0.height_m > 1.3);

    panels.click("Grow a season");
    assert!(shown(&mut panels, 1).0.height_m > 2.0);

    panels.click("Remove");
    assert!(panels.shows("Drop the pruned tree?"));
    panels.click("Keep it");
    panels.app().act(SlotEdit::Preset("pears"));
    assert_eq!(
        panels.app().document().project().slots[0]
            .options
            .cuts
            .len(),
        1
    );
}

#[test]
fn a_branch_is_tied_and_removed_at_its_base_wherever_it_is_pointed_at() {
    let mut panels = comparing(Slot {
        text: Some("axiom: F(1)[-(45)F(1)F(1)]F(2)".into()),
        ..Slot::default()
    });
    panels.click("Tie down");
    click_on(&mut panels, [1.2, 2.2]);
    // At 60° it reaches 1.73 m east, and the width is the mean of that and nothing.
    near(shown(&mut panels, 0).0.crown_width_m, 0.866, 0.001);

    panels.click("Cut off");
    click_on(&mut panels, [1.56, 1.9]);
    near(shown(&mut panels, 0).0.wood_length_m, 3.0, 1e-9);
}

#[test]
fn a_scanned_tree_is_cut_and_taken_over_as_a_grammar() {
    let file = tempfile::Builder::new().suffix(".xyz").tempfile().unwrap();
    let line = |number: u16| {
        let on_bark = Vec2::from_angle(f32::from(number) * 2.4) * 0.1;
        format!(
            "{} {} {}\n",
            on_bark.x + f32::from(number) * 1e-4,
            on_bark.y,
            f32::from(number) / 2000.0
        )
    };
    fs::write(&file, String::from_iter((0..8000).map(line))).unwrap();

    let mut panels = comparing(Slot::named(&Store::disk(), file.path().to_str().unwrap()));
    panels.click("Head back");
    click_on(&mut panels, [0.5, 2.5]);
    near(shown(&mut panels, 0).0.height_m, 2.5, 0.06);

    panels.click("Edit as a grammar");
    assert!(panels.shows("No errors"));
    assert_eq!(
        shown(&mut panels, 1).0.height_m,
        shown(&mut panels, 0).0.height_m
    );
}

#[test]
fn a_lesson_gives_each_years_reasons_and_sliders_are_named_in_words() {
    let mut panels = comparing(
        crate::project::compare::preset("lesson-open-centre")
            .unwrap()
            .remove(0),
    );
    assert!(panels.shows("Angle of side shoots, degrees") && panels.shows("qualitative"));
    panels.click("Start");
    assert!(panels.shows("Head the whip"));
    panels.click("Grow a season");
    assert!(panels.shows("That opens the centre"));
}

#[test]
fn a_small_plant_fills_the_view_beside_something_small() {
    for (name, yardstick) in [
        ("pepper", Yardstick::Bucket),
        ("broadleaf", Yardstick::Person),
    ] {
        let mut panels = comparing(Slot::named(&Store::disk(), name));
        let height_m = shown(&mut panels, 0).0.height_m as f32;
        let stage = panels.app().app.world().resource::<Stage>();
        assert_eq!(stage.yardstick, yardstick);
        assert!(height_m * stage.points_per_m > 900.0 / 2.0);
    }
}
