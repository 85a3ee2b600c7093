//! From a survey to its light: the edges, the ground, and what is refused.

use super::*;
use crate::{
    base::{BaseMessage, Message, bail, progress::UNWATCHED},
    stand::{
        StandMessage,
        light::{Edges, Fineness, Model, Part, Settings},
        scenario::{Command, StandState},
        scene::{Source, fixtures::open_with},
    },
    survey::Row,
};
use std::sync::Arc;

const HEADER: &str = "id,species,x,y,dbh_cm,height_m,crown_base_m,crown_width_m";

/// Alike spruces at these positions.
fn table(positions: impl Iterator<Item = DVec2>) -> String {
    let rows = positions
        .enumerate()
        .map(|(id, at)| format!("t{id},spruce,{},{},20,12,5,4\n", at.x, at.y));
    format!("{HEADER}\n{}", String::from_iter(rows))
}

/// 5 m apart.
fn rows_of(count: i32) -> impl Iterator<Item = DVec2> {
    (0..count * count)
        .map(move |tree| DVec2::new((tree % count).into(), (tree / count).into()) * 5.0 + 2.5)
}

fn state(text: &str, change: impl FnOnce(&mut Source)) -> StandState {
    StandState::surveyed(Arc::new(open_with(text, change).unwrap()))
}

fn at_50() -> Settings {
    Settings {
        latitude_deg: Some(50.0),
        ..Settings::default()
    }
}

fn model(state: &StandState) -> Model {
    Model::new(state, &at_50(), false).unwrap()
}

fn pacl(model: &Model, x: f64, y: f64) -> f64 {
    model
        .at_sensors(&[(DVec2::new(x, y), 1.0)], UNWATCHED)
        .unwrap()[0]
        .pacl
        .into()
}

fn says(model: &Model, is_it: impl Fn(&Message) -> bool) -> bool {
    model.notes.iter().any(|note| is_it(&note.message))
}

#[test]
fn a_plantation_with_no_stated_outline_repeats_at_its_spacing() {
    let inferred = model(&state(&table(rows_of(5)), |_| {}));
    // One tree on its own square is the same endless plantation.
    let single = model(&state(&table(rows_of(1)), |source| {
        source.bounds = Some([0.0, 0.0, 5.0, 5.0])
    }));
    near(pacl(&inferred, 1.0, 4.0), pacl(&single, 1.0, 4.0), 1e-4);
    assert!(says(&single, |said| matches!(
        said.kind(),
        Some(StandMessage::LightOfSmallPlot { .. })
    )));
}

#[test]
fn trees_that_are_mapped_around_the_plot_are_its_neighbours() {
    // A clearing of 20 m, and a plot that is just that.
    let is_cleared =
        |at: &DVec2| (at - 25.0).abs().max_element() < 10.0 && *at != DVec2::splat(17.5);
    let text = table(rows_of(10).filter(|at| !is_cleared(at)));
    let whole = model(&state(&text, |_| {}));
    let clearing = model(&state(&text, |source| {
        source.bounds = Some([15.0, 15.0, 35.0, 35.0])
    }));

    near(pacl(&clearing, 30.0, 16.0), pacl(&whole, 30.0, 16.0), 1e-4);
    assert_eq!(
        clearing
            .map(Fineness::Fine, 0.0, UNWATCHED)
            .unwrap()
            .cells
            .len(),
        400
    );
}

#[test]
fn the_corners_of_a_round_plot_are_filled_as_densely_as_it() {
    let text = table(
        rows_of(20)
            .map(|at| at - 50.0)
            .filter(|at| at.length() < 50.0),
    );
    let state = state(&text, |source| source.plot_radius_m = Some(50.0));
    let mapped = crate::stand::light::edges::MappedArea::of(
        &state.scene.stand,
        state.scene.stand.area.as_ref().unwrap(),
    );
    let copies = mapped.fill(&state.scene.stand.trees, 0).unwrap();

    // 316 trees, times 4 over π less 1.
    assert_eq!((state.tree_count(), copies.len()), (316, 86));
    assert!(
        copies
            .iter()
            .all(|(_, at)| at.length() > 50.0 && at.abs().max_element() <= 50.0)
    );
}

#[test]
fn felling_a_tree_darkens_no_cell_and_marking_it_foretells_that() {
    let text = table(
        rows_of(6)
            .map(|at| at - 15.0)
            .filter(|at| at.length() < 15.0),
    );
    let before = state(&text, |source| source.plot_radius_m = Some(15.0));
    let trees: Vec<_> = [0, 7, 16].map(|row| before.reference(Row(row))).into();
    let mut marked = before.clone();
    Command::Mark {
        fell: trees.clone(),
        keep: Vec::new(),
        clear: Vec::new(),
    }
    .carry_out(&mut marked);
    let mut felled = marked.clone();
    Command::fell(trees).carry_out(&mut felled);

    let layer = |state: &StandState, fells_marked: bool| {
        let model = Model::new(state, &at_50(), fells_marked).unwrap();
        model
            .map(Fineness::Coarse, 0.0, UNWATCHED)
            .unwrap()
            .layer(Part::Total)
    };
    let gain = layer(&felled, false).less(&layer(&before, false));
    assert!(gain.quantile(0.0).unwrap() >= 0.0 && gain.quantile(1.0).unwrap() > 0.05);

    for (ours, other) in [
        (layer(&marked, true), &felled),
        (layer(&marked, false), &before),
    ] {
        let difference = ours.less(&layer(other, false));
        assert_eq!(
            [0.0, 1.0].map(|end| difference.quantile(end)),
            [Some(0.0); 2]
        );
    }
}

#[test]
fn a_lone_tree_shades_the_side_away_from_the_equator() {
    let state = state(&table([DVec2::ZERO].into_iter()), |_| {});
    let direct = |settings: Settings, at: DVec2| {
        let model = Model::new(&state, &settings, false).unwrap();
        assert_eq!(model.edges(), Edges::Open);
        model.at_sensors(&[(at, 0.0)], UNWATCHED).unwrap()[0].pacl_direct
    };
    let in_south = Settings {
        latitude_deg: Some(-50.0),
        ..at_50()
    };
    let x_is_north = Settings {
        x_bearing_deg: Some(0.0),
        ..at_50()
    };

    for (settings, shaded) in [
        (at_50(), DVec2::Y),
        (in_south, DVec2::NEG_Y),
        (x_is_north, DVec2::X),
    ] {
        assert!(direct(settings.clone(), shaded * 6.0) < 1.0);
        assert_eq!(direct(settings, shaded * -6.0), 1.0);
    }
}

#[test]
fn a_dead_tree_has_only_its_trunk_and_a_stump_nothing() {
    let light = |status: &str| {
        let text = format!("{HEADER},status\na,spruce,0,0,50,100,5,4,{status}\n");
        model(&state(&text, |_| {}))
            .at_sensors(&[(DVec2::X * 2.0, 0.0)], UNWATCHED)
            .unwrap()[0]
    };
    // Of the bearings 5° apart, two meet a trunk that takes 14.36° about due west.
    near(light("dead").pacl_diffuse, 1.0 - 2.0 / 72.0, 1e-4);
    assert_eq!(light("stump").pacl, 1.0);
}

#[test]
fn the_slope_is_fitted_to_the_surveys_own_ground() {
    let rows = rows_of(5).zip(1..).map(|(at, id)| {
        format!(
            "{id},spruce,{},{},20,12,5,4,{}\n",
            at.x,
            at.y,
            500.0 + 0.3 * at.x + 0.4 * at.y
        )
    });
    let model = model(&state(
        &format!("{HEADER},elevation\n{}", String::from_iter(rows)),
        |_| {},
    ));
    // A rise of 0.5, falling to the south-west.
    assert!(model.notes.iter().any(|note| {
        note.message
            .to_string()
            .starts_with("the ground falls 26.6° toward 217°")
    }));
}

#[test]
fn leaf_area_density_comes_from_our_column_but_not_unasked_from_a_peers() {
    let state_with = |header: &str, cell: &str| {
        state(
            &format!("{HEADER},{header}\na,spruce,0,0,20,12,5,4,{cell}\n"),
            |_| {},
        )
    };
    let with_density = |density: f64| {
        let settings = Settings {
            foliage: crate::stand::light::Foliage::Density(density),
            ..at_50()
        };
        pacl(
            &Model::new(&state_with("remark", "x"), &settings, false).unwrap(),
            1.0,
            1.0,
        )
    };
    assert!(with_density(0.2) > with_density(0.75) + 0.01);

    for (header, cell, density) in [
        ("leaf_area_density", "0.2", 0.2),
        ("leaf_area_density", "", 0.75),
        ("LAD", "0.2", 0.75),
    ] {
        let model = model(&state_with(header, cell));
        assert_eq!(pacl(&model, 1.0, 1.0), with_density(density));
        assert_eq!(
            header == "LAD",
            says(&model, |said| matches!(
                said.kind(),
                Some(StandMessage::DensityColumnUnused { .. })
            ))
        );
    }
    let error = Model::new(&state_with("leaf_area_density", "-1"), &at_50(), false)
        .err()
        .unwrap();
    assert!(
        error
            .to_string()
            .starts_with("line 2: leaf_area_density is \"-1\""),
        "{error}"
    );
}

#[test]
fn what_is_not_the_whole_stand_has_no_light() {
    let refusal = |text: &str| {
        Model::new(&state(text, |_| {}), &at_50(), false)
            .err()
            .unwrap()
            .message()
    };
    assert_eq!(
        refusal("species,dbh\nspruce,20\nspruce,30\n"),
        StandMessage::LightNeedsArea
    );
    assert_eq!(
        refusal("species,dbh,trees_per_ha\nspruce,20,300\nspruce,30,200\n"),
        StandMessage::LightNeedsTrueDensity
    );

    let scattered = state("species,dbh\nspruce,20\nspruce,30\n", |source| {
        source.import.design.area_m2 = Some(100.0)
    });
    let model = model(&scattered);
    assert!(!model.is_stem_map);
    near(model.outline.area_m2(), 100.0, 1e-6);
}

#[test]
fn a_watcher_can_stop_the_work() {
    let model = model(&state(&table(rows_of(4)), |_| {}));
    let stopped = model.map(Fineness::Fine, 0.0, &|_| bail!(BaseMessage::Cancelled));
    assert_eq!(stopped.err().unwrap().message(), BaseMessage::Cancelled);
}
