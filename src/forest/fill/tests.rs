//! Estimates that depend on a tree's habit and on its neighbours.

use crate::{
    forest::{models::Model, species::Habit},
    stand::scene::{Scene, fixtures::*},
    survey::Tree,
};

/// Spruces of 30 cm and 22 m, in a square of seven by seven.
fn spruces(spacing_m: u32) -> Scene {
    let row = |n: u32| {
        format!(
            "{},{},Picea abies,30,22\n",
            n % 7 * spacing_m,
            n / 7 * spacing_m
        )
    };
    let rows: String = (0..49).map(row).collect();
    scene(format!("x,y,species,dbh_cm,height_m\n{rows}"))
}

#[test]
fn a_tree_in_the_open_has_hasenauers_width_and_a_long_crown() {
    let park = spruces(25);
    for tree in &park.stand.trees {
        // exp(-0.3232 + 0.6441 ln 30)
        near(tree.crown_width_m(), 6.47, 0.02);
        near(tree.crown_base_m, 2.2, 0.01);
    }
    assert!(said(&park).contains("open-grown"), "{}", said(&park));
}

#[test]
fn in_a_closed_stand_even_the_corner_tree_has_a_forest_crown() {
    for tree in &spruces(4).stand.trees {
        let base_m = Model::Spruce.treegross_crown_base_m(30.0, 22.0, 22.0);
        near(
            tree.crown_width_m(),
            Model::Spruce.treegross_crown_width_m(30.0),
            0.02,
        );
        near(tree.crown_base_m, base_m, 0.01);
    }
}

#[test]
fn a_dense_list_without_positions_has_forest_crowns_on_its_round_plot() {
    let text = format!(
        "species,dbh_cm,height_m\n{}",
        "Picea abies,30,22\n".repeat(30)
    );
    let scene = open_with(text, |source| source.plot_radius_m = Some(12.0)).unwrap();
    let base_m = Model::Spruce.treegross_crown_base_m(30.0, 22.0, 22.0);
    near(scene.stand.trees[0].crown_base_m, base_m, 0.01);
}

#[test]
fn a_measured_crown_stays_as_it_is_in_the_open() {
    let scene =
        scene("x,y,species,dbh_cm,height_m,crown_base_m,crown_width_m\n0,0,oak,40,20,12,3\n");
    let tree = &scene.stand.trees[0];
    assert_eq!([tree.crown_base_m, tree.crown_width_m()], [12.0, 3.0]);
}

#[test]
fn a_sapling_in_a_thicket_has_a_long_crown() {
    let rows: String = (0..49)
        .map(|n| format!("{},{},Scots pine,3,2.5\n", n % 7, n / 7))
        .collect();
    for tree in &scene(format!("x,y,species,dbh_cm,height_m\n{rows}"))
        .stand
        .trees
    {
        assert!(
            tree.crown_base_m < 0.2 * tree.height_m,
            "{}",
            tree.crown_base_m
        );
    }
}

/// Ten firs with heights, and then a bamboo, a palm and a banana without.
fn firs_and_monocots() -> Scene {
    let fir = |n: u32| format!("{},0,杉木,{},{}\n", n * 2, 10 + 2 * n, 8 + n);
    let firs: String = (0..10).map(fir).collect();
    let others = "0,3,毛竹,10,\n4,3,Cocos nucifera,60,\n8,3,Musa acuminata,18,\n";
    scene(format!("x,y,species,dbh_cm,height_m\n{firs}{others}"))
}

#[test]
fn monocots_take_their_own_heights_and_not_their_neighbours() {
    let scene = firs_and_monocots();
    let found = |tree: &Tree| (scene.species(tree).habit, tree.height_m);
    assert_eq!(
        Vec::from_iter(scene.stand.trees[10..].iter().map(found)),
        [
            (Habit::Bamboo, 14.0),
            (Habit::Palm, 18.0),
            (Habit::Banana, 4.5)
        ]
    );
}

#[test]
fn monocots_have_no_volume_or_biomass_and_a_note_says_so() {
    let scene = firs_and_monocots();
    for tree in &scene.stand.trees[10..] {
        let species = scene.species(tree);
        assert_eq!(species.volume_m3(tree.dbh_cm, tree.height_m), 0.0);
        assert_eq!(species.biomass_t(tree.dbh_cm), 0.0);
    }
    assert!(said(&scene).contains("have no volume"), "{}", said(&scene));
}
