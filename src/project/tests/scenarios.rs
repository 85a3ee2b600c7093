//! Years and scenarios in an open project.

use super::*;
use crate::{
    base::{Store, progress::UNWATCHED},
    forest::{
        figures::stand::{HARVEST, VOLUME},
        growth::{Planting, Settings},
        thinning::{Cut, Method, Rule, Weight},
    },
    stand::{
        StandMessage,
        scenario::{Command, Dated},
    },
    survey::{Mark, Row, Tree},
};

fn built_in(name: &str) -> Document {
    let source = Source::of(name);
    let mut document = Document::new(Project::new(source.clone()), &Store::disk());
    document.set_scene(Arc::new(open_source(&source).unwrap()));
    document
}

fn thin(document: &mut Document, year: u32, method: Method, percent: f64) {
    document.grow_to(year, UNWATCHED).unwrap();
    let rule = Rule {
        target_dbh_cm: 30.0,
        ..Rule::new(method, Weight::Percent(percent))
    };
    let state = document.state().unwrap();
    document.mark(rule.choose(&state.stand(), &state.scene.catalogue).marks);
    document.fell_marked();
}

fn trees_in(document: &mut Document, year: u32) -> Vec<Tree> {
    document.grow_to(year, UNWATCHED).unwrap();
    document.state().unwrap().stand().trees.clone()
}

/// The trees so many years after each of four thinnings, the lightest first.
fn after_thinnings(document: &Document, method: Method, years: u32) -> [Vec<Tree>; 4] {
    [0.0, 10.0, 25.0, 50.0].map(|percent| {
        let mut document = document.clone();
        thin(&mut document, 0, method, percent);
        trees_in(&mut document, years)
    })
}

/// For each tree that is live in both, how much thicker it is in the second.
fn leads_cm([lighter, heavier]: &[Vec<Tree>; 2]) -> impl Iterator<Item = f64> {
    let surveyed = lighter
        .iter()
        .zip(heavier)
        .filter(|(tree, _)| tree.line > 0);
    surveyed
        .filter(|(a, b)| a.is_live() && b.is_live())
        .map(|(a, b)| b.dbh_cm - a.dbh_cm)
}

/// A thinning may save a neighbour that would have died, or let a new one in. That is chance.
fn with_same_trees(mut document: Document) -> Document {
    document.set_growth(Settings {
        deaths: false,
        ingrowth: Some(false),
        ..Settings::default()
    });
    document
}

#[test]
fn heavier_thinning_speeds_the_remaining_trees_on_average() {
    for name in ["fir-plot", "mixed-slope"] {
        for method in [
            Method::Below,
            Method::Above,
            Method::Crop,
            Method::Structure,
        ] {
            for pair in
                after_thinnings(&with_same_trees(built_in(name)), method, 10).array_windows()
            {
                assert!(leads_cm(pair).sum::<f64>() > 0.0, "{name}, {method:?}");
            }
        }
    }
}

#[test]
fn released_crop_trees_seldom_die() {
    // The plot has 25 crop trees, so it is grown with the luck of many seeds.
    const SEEDS: u64 = 24;

    let mut crop_trees = 0;
    let mut dead = [0; 2];
    for seed in 0..SEEDS {
        let source = Source {
            seed,
            ..Source::of("fir-plot")
        };
        let mut unthinned = Document::new(Project::new(source.clone()), &Store::disk());
        unthinned.set_scene(Arc::new(open_source(&source).unwrap()));
        let mut thinned = unthinned.clone();
        thin(&mut thinned, 0, Method::Crop, 25.0);

        let later = [&mut thinned, &mut unthinned].map(|document| trees_in(document, 30));
        for row in (0..later[1].len()).filter(|row| later[0][*row].mark == Mark::Keep) {
            crop_trees += 1;
            (0..2).for_each(|run| dead[run] += i32::from(!later[run][row].is_live()));
        }
    }
    let [released, unreleased] = dead.map(|dead| 100.0 * f64::from(dead) / f64::from(crop_trees));
    println!(
        "Of 100 crop trees, {released:.1} die if they are released, and {unreleased:.1} if not"
    );
    // Measured trees that grow as fast die at 0.4 % a year, which is 11 % in 30 years. Chance may add 3 to that here.
    assert!(released < 14.0 && released < unreleased);
}

#[test]
fn a_clear_fell_takes_whatever_stands_by_then_and_is_saved_with_the_planting() {
    let mut document = built_in("mixed-slope");
    document
        .add_operation(Dated::new(10, Command::ClearFell))
        .unwrap();
    let oaks = Planting {
        species: "Quercus robur".into(),
        stems_per_ha: 1000.0,
    };
    document
        .add_operation(Dated::new(10, Command::Plant(oaks)))
        .unwrap();
    document.grow_to(10, UNWATCHED).unwrap();
    let tally = document
        .scenario()
        .before_last_felling(document.state().unwrap())
        .unwrap()
        .tally();
    assert_eq!(tally.removed.get(&VOLUME), tally.before.get(&VOLUME));

    // Other saplings come up after this, and are felled all the same.
    thin(&mut document, 0, Method::Above, 30.0);
    assert!(!trees_in(&mut document, 10).iter().any(Tree::is_live));
    let later = trees_in(&mut document, 15);
    assert!(
        later
            .iter()
            .filter(|tree| tree.is_live())
            .all(|tree| tree.label.starts_with("new-10-p"))
    );

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.standwalk");
    document.save(&path).unwrap();
    let mut again = reopened(&path);
    again.grow_to(15, UNWATCHED).unwrap();
    assert!(again.notes().is_empty() && tree_list(&again) == tree_list(&document));
}

/// In time a few trees fall behind, as their ranks change.
#[test]
fn after_thirty_years_the_remaining_trees_are_still_ahead_on_average() {
    for name in ["fir-plot", "mixed-slope"] {
        for method in [Method::Below, Method::Above, Method::Crop] {
            for pair in after_thinnings(&built_in(name), method, 30).array_windows() {
                assert!(leads_cm(pair).sum::<f64>() > 0.0, "{name}, {method:?}");
            }
        }
    }
}

#[test]
fn two_thinnings_share_their_luck() {
    let mut unthinned = built_in("fir-plot");
    let mut thinned = built_in("fir-plot");
    thin(&mut thinned, 0, Method::Above, 20.0);

    let died = |tree: &Tree| matches!(tree.status, Status::Dead | Status::Fallen);
    let pairs: Vec<(Tree, Tree)> = trees_in(&mut thinned, 20)
        .into_iter()
        .zip(trees_in(&mut unthinned, 20))
        .collect();
    assert!(pairs.iter().filter(|(tree, _)| died(tree)).count() > 10);
    assert!(
        pairs
            .iter()
            .all(|(thinned, unthinned)| !died(thinned) || died(unthinned))
    );
}

#[test]
fn the_harvest_is_what_the_tallies_said() {
    let mut document = built_in("mixed-slope");
    let mut tallied_m3 = 0.0;
    for (year, method) in [(0, Method::Crop), (15, Method::Below), (30, Method::Target)] {
        thin(&mut document, year, method, 20.0);
        let marked = document
            .scenario()
            .before_last_felling(document.state().unwrap())
            .unwrap();
        tallied_m3 += marked.tally().removed.get(&VOLUME).unwrap();
    }

    let projection = document
        .forecast(document.scenario(), 30, UNWATCHED)
        .unwrap();
    near(projection.value(&HARVEST, 30).unwrap(), tallied_m3, 0.02);
    near(
        projection.value(&VOLUME, 30).unwrap(),
        document
            .state()
            .unwrap()
            .tally()
            .before
            .get(&VOLUME)
            .unwrap(),
        0.02,
    );
}

#[test]
fn scenarios_with_felled_saplings_are_saved_and_can_be_undone_after_reopening() {
    let mut document = built_in("mixed-slope");
    thin(&mut document, 0, Method::Crop, 20.0);
    document.grow_to(20, UNWATCHED).unwrap();
    document.branch(Some("from below")).unwrap();
    document.set_growth(Settings {
        site_factor: Some(1.2),
        ..Settings::default()
    });
    thin(&mut document, 20, Method::Below, 15.0);
    let is_felled_sapling =
        |tree: &Tree| tree.label.starts_with("new-") && tree.status == Status::Stump;
    assert!(trees_in(&mut document, 30).iter().any(is_felled_sapling));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.standwalk");
    document.save(&path).unwrap();
    let mut again = reopened(&path);
    again.choose_scenario(again.place_of_scenario("from below").unwrap());
    again.grow_to(30, UNWATCHED).unwrap();
    assert!(again.notes().is_empty() && tree_list(&again) == tree_list(&document));

    again.undo();
    assert_eq!(again.wanted_year(), 20);
    assert!(!trees_in(&mut again, 30).iter().any(is_felled_sapling));
}

#[test]
fn a_felling_never_passes_to_another_sapling() {
    let mut document = built_in("mixed-slope");
    let surveyed = document.scene().unwrap().stand.trees.len();
    let first = trees_in(&mut document, 10);
    document.mark((surveyed..first.len()).map(|row| (Row::new(row), Mark::Fell)));
    document.fell_marked();

    thin(&mut document, 0, Method::Above, 50.0);
    let second = trees_in(&mut document, 11);
    let was_felled = |tree: &Tree| {
        first
            .iter()
            .any(|old| old.label == tree.label && old.position_m == tree.position_m)
    };
    assert!(
        second[surveyed..]
            .iter()
            .all(|tree| tree.status != Status::Stump || was_felled(tree))
    );

    let notes = document
        .forecast(document.scenario(), 11, UNWATCHED)
        .unwrap()
        .notes(11);
    assert!(notes.iter().any(|note| matches!(
        note.message.kind(),
        Some(StandMessage::InYear { message, .. }) if matches!(message.kind(), Some(StandMessage::RecruitsNotFound { .. }))
    )));
}

#[test]
fn branching_renaming_and_removing_are_undone_and_redone() {
    let mut document = built_in("fir-plot");
    let names = |document: &Document| {
        document
            .project()
            .scenarios()
            .iter()
            .map(|own| own.name.clone())
            .collect::<Vec<_>>()
            .join(",")
    };
    document.branch(None).unwrap();
    document.rename_scenario("heavy").unwrap();
    assert!(document.rename_scenario("main").is_err());
    document.choose_scenario(0);
    document.remove_scenario();

    let steps = ["main", "main,scenario 2", "main,heavy", "heavy"];
    for expected in steps.iter().rev().skip(1) {
        document.undo();
        assert_eq!(names(&document), *expected);
    }
    assert!(!document.can_undo() && !document.is_unsaved());
    for expected in &steps[1..] {
        document.redo();
        assert_eq!(names(&document), *expected);
        assert!(document.state().is_some());
    }
}

#[test]
fn a_branch_keeps_the_crop_trees_and_not_the_felling() {
    let mut document = built_in("fir-plot");
    thin(&mut document, 5, Method::Crop, 20.0);
    let crop_trees = document.state().unwrap().crop_trees();
    document.branch(None).unwrap();

    let state = document.state().unwrap();
    assert!(!crop_trees.is_empty() && state.crop_trees() == crop_trees);
    assert!(
        state
            .stand()
            .trees
            .iter()
            .all(|tree| tree.mark != Mark::Fell)
    );
}

#[test]
fn trees_of_a_deleted_felling_are_not_left_for_the_next_rule() {
    let mut document = built_in("fir-plot");
    thin(&mut document, 0, Method::Above, 20.0);
    document.remove_command(1);
    assert!(
        trees_in(&mut document, 1)
            .iter()
            .all(|tree| tree.mark == Mark::None)
    );
}
