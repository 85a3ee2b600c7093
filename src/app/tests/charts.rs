//! The charts read the tree entities, which carry their weights and their flags.

use super::*;
use crate::app::{
    stand::MainStand,
    timeline::Plan,
    ui::charts::{Charts, Trees},
};

fn charts(app: &mut Headless) -> Charts {
    let make = |stand: MainStand, trees: Trees| Charts::of(&stand, &trees);
    app.app.world_mut().run_system_cached(make).unwrap()
}

#[test]
fn the_diameter_chart_counts_each_record_for_the_trees_that_it_stands_for() {
    let mut app =
        Headless::with_survey("x,y,dbh,trees per ha\n0,0,10.5,300\n5,5,10.6,200\n9,2,25.5,40\n");
    app.fell(1);

    let classes = charts(&mut app).diameters.classes;
    assert_eq!(
        [classes[10].staying, classes[10].going, classes[25].staying],
        [300.0, 200.0, 40.0]
    );
}

#[test]
fn a_diameter_from_a_girth_is_measured_until_the_tree_has_grown() {
    let mut app = Headless::with_survey("x,y,girth_cm,height_m\n0,0,100,22\n12,15,80,19\n");
    let estimated =
        |app: &mut Headless| Vec::from_iter(charts(app).dots.iter().map(|dot| dot.is_estimated));
    assert_eq!(estimated(&mut app), [false, false]);

    app.act(Plan::GoTo(1));
    assert_eq!(estimated(&mut app), [true, true]);
}
