use super::{Shown, Sum, classes::*, stand, tree};
use crate::{
    forest::stats::summarise,
    stand::scene::fixtures::{near, scene},
    survey::Estimated,
};
use std::collections::HashSet;

#[test]
fn each_figure_has_a_key_of_its_own_and_rests_on_shares_that_exist() {
    let of_trees = tree::ALL.iter().map(|figure| figure.key);
    let keys = Vec::from_iter(of_trees.chain(stand::ALL.iter().map(|figure| figure.key)));
    assert_eq!(HashSet::<_>::from_iter(&keys).len(), keys.len());

    let scene = scene("x,y,dbh\n0,0,20\n");
    let summary = summarise(&scene.stand, &scene.catalogue, &Default::default(), 0.0);
    for key in stand::ALL.iter().flat_map(|figure| figure.rests_on) {
        assert!(summary.estimated_share.contains_key(key), "{key}");
    }
}

#[test]
fn every_table_shows_only_figures_that_are_worked_out_for_it() {
    let is_summed = |key: &str| stand::ALL.iter().any(|figure| figure.key == key);
    assert!(
        stand::SUMMARY
            .iter()
            .chain(stand::SPECIES_TABLE)
            .all(|shown| is_summed(shown.figure.key))
    );

    let of_crowns = Estimated::CROWN_BASE
        .or(Estimated::CROWN_WIDEST)
        .or(Estimated::CROWN_WIDTH);
    for figure in stand::followed() {
        let is_followed = match figure.sum {
            Sum::Count
            | Sum::Stems
            | Sum::DensityIndex
            | Sum::OverYears(_)
            | Sum::OfCropTrees(_) => true,
            Sum::Total(own)
            | Sum::Mean(own)
            | Sum::QuadraticMean(own)
            | Sum::MeanByBasalArea(own)
            | Sum::MeanOfDominant(own)
            | Sum::Felled(own)
            | Sum::Died(own) => !own.rests_on.has(of_crowns),
            Sum::OfPlot(_) => false,
        };
        assert!(is_followed, "the years are not followed for {}", figure.key);
    }

    let is_total = |shown: &Shown| matches!(shown.figure.sum, Sum::Stems | Sum::Total(_));
    assert!(
        stand::TALLY.iter().all(is_total),
        "only a total has a share that is felled"
    );
    let keys = |table: &[Shown]| Vec::from_iter(table.iter().map(|shown| shown.figure.key));
    assert_eq!(keys(stand::TALLY), keys(stand::TALLY_WITHOUT_AREA));
}

#[test]
fn diameter_classes_count_each_stem_by_its_weight() {
    let stems = [
        (10.2, 300.0, false),
        (10.9, 200.0, true),
        (29.5, 15.0, false),
    ];
    let found = DiameterClasses::of(&stems.map(|(dbh_cm, weight, goes)| Stem {
        dbh_cm,
        weight,
        goes,
    }));

    near(found.width, 1.0, 0.0);
    assert_eq!(
        found.classes[10],
        Class {
            staying: 300.0,
            going: 200.0
        }
    );
    assert_eq!(
        found.classes[29],
        Class {
            staying: 15.0,
            going: 0.0
        }
    );
}
