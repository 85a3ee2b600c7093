//! The expected values are those of woodValuationDE, of the National Volume Estimator Library, and of a separate program.

use super::{bucking::buck, hesse::stumpage, log_rules::Scaled, taper::Stem, *};
use crate::{
    forest::{
        figures::CountedTree,
        species::{Catalogue, Species},
    },
    stand::scene::fixtures::{near, scene},
    survey::Grade::{self, A, B, C},
};

fn species(name: &str) -> &'static Species {
    Catalogue::built_in_species(name).unwrap()
}

#[test]
fn stumpage_is_that_of_wood_valuation_de() {
    use HarvestTerrain::{Easy, Steep};
    for (name, dbh_cm, grade, terrain, net) in [
        ("Picea abies", 12.0, B, Easy, 2.74),
        ("Picea abies", 20.0, B, Easy, 28.66),
        ("Abies alba", 40.0, B, Easy, 49.96),
        ("Fagus sylvatica", 50.0, B, Easy, 31.54),
        ("Quercus robur", 60.0, A, Easy, 128.87),
        ("Pinus sylvestris", 35.0, C, Steep, 16.07),
    ] {
        let found = stumpage(species(name), dbh_cm, grade, terrain);
        near(found.revenue - found.cost, net, 0.01);
    }
}

#[test]
fn a_rotation_has_its_net_present_value_and_its_land_value() {
    let market = Market::default();
    let mut ledger = Ledger::default();
    ledger.note_bare_land(0);
    ledger.add_planting(0, 2000.0);
    ledger.add_harvest(25, 500.0);
    near(
        ledger.net_present_value(50, 12_000.0, &market),
        976.09,
        0.01,
    );
    near(
        ledger.land_value(50, 12_000.0, &market).unwrap(),
        1264.54,
        0.01,
    );

    // The next planting belongs to the next rotation, which then gives the same land value.
    for start in [50, 100] {
        ledger.add_harvest(start, 12_000.0);
        ledger.add_planting(start, 2000.0);
        near(
            ledger.land_value(start, 0.0, &market).unwrap(),
            1264.54,
            0.01,
        );
        ledger.note_bare_land(start);
        ledger.add_harvest(start + 25, 500.0);
    }
    assert_eq!(Ledger::default().land_value(50, 12_000.0, &market), None);
}

#[test]
fn stems_taper_as_they_were_fitted() {
    for (name, dbh_cm, height_m, expected_cm) in [
        ("Picea abies", 30.0, 25.0, [25.14, 22.77, 18.73]),
        ("Fagus sylvatica", 50.0, 30.0, [44.37, 41.31, 37.53]),
        ("Quercus robur", 60.0, 28.0, [53.21, 49.99, 45.63]),
        ("Pinus sylvestris", 35.0, 24.0, [29.22, 25.31, 20.07]),
        ("Pseudotsuga menziesii", 40.0, 30.0, [33.89, 28.84, 24.26]),
    ] {
        let stem = Stem::new(species(name), dbh_cm, height_m);
        for (at_m, expected_cm) in [5.0, 10.0, 15.0].into_iter().zip(expected_cm) {
            near(stem.over_bark_cm(at_m), expected_cm, 0.01);
        }
    }
    near(
        Stem::new(species("Picea abies"), 30.0, 25.0).under_bark_cm(10.0),
        21.47,
        0.01,
    );
    near(
        Stem::new(species("Cunninghamia lanceolata"), 20.0, 16.0).over_bark_cm(5.0),
        16.62,
        0.01,
    );
}

#[test]
fn bucking_finds_the_best_logs() {
    let products = Product::usual();
    for (name, sizes, lengths_m, value) in [
        (
            "Picea abies",
            [18.0, 17.0],
            &[3.0, 3.0, 2.0, 2.0, 2.0][..],
            8.39,
        ),
        (
            "Picea abies",
            [30.0, 25.0],
            &[5.0, 5.0, 3.0, 3.0, 2.0, 2.0],
            52.71,
        ),
        // Always taking the longest log of the best product gives this one only 67.62.
        (
            "Pinus sylvestris",
            [35.0, 24.0],
            &[4.0, 4.0, 5.0, 3.0, 2.0, 2.0],
            71.45,
        ),
    ] {
        let logs = buck(species(name), sizes, B, products, 0.0);
        assert_eq!(
            Vec::from_iter(logs.iter().map(|log| log.length_m)),
            lengths_m
        );
        near(
            logs.iter()
                .map(|log| log.volume_m3 * products[log.product].price_m3)
                .sum::<f64>(),
            value,
            0.01,
        );
    }
}

#[test]
fn only_a_good_butt_is_veneer_and_a_broadleafs_crown_has_no_sawlog() {
    let veneer = Product {
        quality: A,
        price_m3: 500.0,
        ..Product::usual()[0].clone()
    };
    let products = [&[veneer], Product::usual()].concat();
    let logs = |grade: Grade| {
        buck(
            species("Quercus robur"),
            [60.0, 28.0],
            grade,
            &products,
            0.0,
        )
    };
    let veneer_logs = |grade: Grade| logs(grade).iter().filter(|log| log.product == 0).count();
    assert_eq!(Grade::ALL.map(veneer_logs), [1, 0, 0]);

    let sawn_m: f64 = logs(B)
        .iter()
        .filter(|log| products[log.product].sawlog)
        .map(|log| log.length_m)
        .sum();
    assert!((10.0..14.0).contains(&sawn_m));
}

#[test]
fn board_feet_are_those_of_the_three_rules() {
    for (inches, feet) in [
        (8, [30.0, 40.0, 16.0]),
        (12, [78.0, 95.0, 64.0]),
        (17, [184.0, 205.0, 169.0]),
        (21, [304.0, 320.0, 289.0]),
    ] {
        let log = Scaled::of(2.54 * f64::from(inches) + 1.0, 4.88);
        assert_eq!([log.scribner(), log.international(), log.doyle()], feet);
    }
}

const OWN_LIST: &str = "currency = 'GBP'\nseedling_cost = 0.8\nharvest_cost_tree = 2\n\
    [[product]]\nname = 'saw'\nspecies = ['spruce']\nlengths_m = [4, 5]\ntop_cm = 20\nprice_m3 = 90\n\
    [[product]]\nname = 'small'\nspecies = ['conifer']\nlengths_m = [3]\ntop_cm = 13\nprice_m3 = 60\n\
    [[product]]\nname = 'pulp'\nspecies = ['Picea abies']\nlengths_m = [2]\ntop_cm = 7\nprice_m3 = 35\n";

#[test]
fn a_list_of_ones_own_values_the_logs_and_names_the_species_that_it_lacks() {
    let scene = scene("species,dbh_cm,height_m\nPicea abies,30,25\nFagus sylvatica,30,25\n");
    let mut market = Market::default();
    market.prices = PriceList::parse(OWN_LIST).unwrap();
    let value = |row: usize| {
        market.net_value(&CountedTree::single(
            &scene.stand.trees[row],
            &scene.catalogue,
            &market,
        ))
    };
    near(value(0), 52.71 - 2.0, 0.01);
    assert_eq!(value(1), -2.0);

    let notes = market.notes(&scene.stand.trees, &scene.catalogue);
    assert!(notes.iter().any(|note| {
        note.is_warning
            && note
                .message
                .to_string()
                .ends_with("nothing: Fagus sylvatica")
    }));
}

#[test]
fn a_faulty_list_names_its_line() {
    let idle = PriceList::parse("version = 1\nharvest_cost_tree = 2\n").unwrap_err();
    assert!(idle.to_string().starts_with("line 2: harvest_cost_tree"));
    for (right, wrong, words) in [
        ("price_m3 = 60", "price_m3 = -60", "line 15: price_m3"),
        ("top_cm = 13", "top = 13", "line 14"),
        (
            "lengths_m = [3]",
            "lengths_m = []",
            "line 13: a product needs",
        ),
        ("['conifer']", "['sprice']", "line 12: there is no species"),
        (
            "seedling_cost = 0.8\n",
            "",
            "line 1: a list in another currency",
        ),
        ("price_m3 = 90", "price_m3 = 90,5", "line 9"),
        ("currency", "version = 2\ncurrency", "newer Standwalk"),
    ] {
        let error = PriceList::parse(&OWN_LIST.replace(right, wrong))
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn quality_is_read_as_people_write_it() {
    let scene = scene("dbh,Quality\n30,a\n30, B \n30,3\n30,1.0\n30,\n30,good\n");
    let grades = Vec::from_iter(scene.stand.trees.iter().map(|tree| tree.surveyed_grade));
    assert_eq!(grades, [Some(A), Some(B), Some(C), Some(A), None, None]);
    assert!(crate::stand::scene::fixtures::said(&scene).contains("count as B: good"));
}

#[test]
fn a_log_that_would_lose_money_is_not_cut() {
    let logs = buck(
        species("Picea abies"),
        [30.0, 25.0],
        B,
        Product::usual(),
        38.0,
    );
    assert!(
        !logs.is_empty()
            && logs
                .iter()
                .all(|log| Product::usual()[log.product].price_m3 > 38.0)
    );
}

/// The plot is valued as spruce, with its file's own volumes.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn a_real_plot_and_its_markings_are_worth_what_a_separate_program_finds() {
    /// The columns of the people follow those of the tree.
    const FIRST_PERSON: usize = 9;

    for (exercise, mean_income) in [("Ae2011ThinningEx1", 128.3), ("Ae2011ThinningEx2", 329.5)] {
        let folder = std::env::var("STANDWALK_FIELD_DATA").unwrap();
        let text =
            std::fs::read_to_string(format!("{folder}/value/markings/{exercise}.txt")).unwrap();
        let lines = Vec::from_iter(
            text.split(['\r', '\n'])
                .map(|line| Vec::from_iter(line.split_whitespace())),
        );
        let column = |name: &str| lines[0].iter().position(|header| *header == name).unwrap();

        let mut of_plot = 0.0;
        let mut of_markings = 0.0;
        for cells in lines[1..].iter().filter(|cells| !cells.is_empty()) {
            let number = |name: &str| cells[column(name)].parse::<f64>().unwrap();
            let grade = Grade::named(cells[column("quality")]).unwrap();
            let per_m3 = stumpage(
                species("Picea abies"),
                number("dbh"),
                grade,
                HarvestTerrain::Easy,
            );
            let value = number("V") * (per_m3.revenue - per_m3.cost);
            let votes = &cells[FIRST_PERSON..];
            of_plot += value;
            of_markings += value * votes.iter().filter(|vote| **vote == "1").count() as f64
                / votes.len() as f64;
        }
        near(of_plot, 1701.7, 0.06);
        near(of_markings, mean_income, 0.06);
    }
}
