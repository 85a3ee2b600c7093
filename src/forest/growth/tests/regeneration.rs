//! Clear-felling, planting, natural seedlings and ingrowth.

use super::{
    super::establishment::{Needs, Parent, SeedRain},
    *,
};
use crate::{
    base::plane::Extent,
    forest::{
        figures::stand::{AGE, DOMINANT_HEIGHT, INCREMENT, MEAN_INCREMENT, VOLUME},
        species::Catalogue,
    },
};
use glam::DVec2;

fn spruce(stems_per_ha: f64) -> Planting {
    Planting {
        species: "Picea abies".into(),
        stems_per_ha,
    }
}

/// A hectare of trees of 35 cm at 5 by 5 m: beech in the west and pine in the east.
fn two_halves() -> Scene {
    let mut text = String::from("species,x,y,dbh_cm,height_m\n");
    for (column, row) in (0..20).flat_map(|column| (0..20).map(move |row| (column, row))) {
        let species = if column < 10 {
            "Fagus sylvatica"
        } else {
            "Pinus sylvestris"
        };
        let [x, y] = [column, row].map(|number| 2.5 + 5.0 * f64::from(number));
        text += &format!("{species},{x},{y},35,26\n");
    }
    open_with(&text, |source| {
        source.bounds = Some([0.0, 0.0, 100.0, 100.0])
    })
    .unwrap()
}

#[test]
fn the_response_to_light_is_ilands() {
    let catalogue = Catalogue::built_in();
    let needs = |name: &str| Needs::of(catalogue.get(catalogue.named(name).unwrap()));
    for (name, expected) in [
        ("Picea abies", [0.0293, 0.5500, 0.7957, 0.9976]),
        ("Fagus sylvatica", [0.2000, 0.8032, 0.8355, 1.0000]),
        ("Quercus robur", [0.0577, 0.5922, 0.8024, 0.9980]),
        ("Pinus sylvestris", [0.0, 0.3811, 0.7692, 0.9960]),
        ("Betula pendula", [0.0, 0.2404, 0.7472, 0.9946]),
    ] {
        for (light, growth) in [0.02, 0.1, 0.3, 1.0].into_iter().zip(expected) {
            near(needs(name).growth_in(light), growth, 1e-4);
        }
    }
    assert!(needs("Fagus sylvatica").chance_in(0.1) > 0.8);
    assert_eq!(needs("Quercus robur").chance_in(0.1), 0.0);
    assert_eq!(
        needs("Cunninghamia lanceolata"),
        needs("Pseudotsuga menziesii")
    );
    // Every stand-in has figures of its own.
    catalogue
        .species
        .iter()
        .for_each(|species| assert!(Needs::of(species).growth_in(1.0) > 0.99));
}

#[test]
fn seed_falls_near_its_parents() {
    let catalogue = Catalogue::built_in();
    let [beech, pine, oak] = ["Fagus sylvatica", "Pinus sylvestris", "Quercus robur"]
        .map(|name| catalogue.named(name).unwrap());
    let parent = |kind, x: f64, dbh_cm| Parent {
        kind,
        position_m: DVec2::new(x, 1.0),
        dbh_cm,
        basal_area: 1.0,
    };
    let parents = [
        parent(beech, 1.0, 40.0),
        parent(pine, 51.0, 40.0),
        parent(oak, 21.0, 19.0),
    ];
    let extent = Extent {
        min: DVec2::ZERO,
        max: DVec2::new(80.0, 2.0),
    };
    let rain = SeedRain::new(parents.into_iter(), extent, &catalogue);
    assert!(!rain.kinds.contains(&oak));

    let of_beech = |x: f64| {
        rain.shares_at(DVec2::new(x, 1.0))
            [rain.kinds.iter().position(|kind| *kind == beech).unwrap()]
    };
    // 1 / (1 + exp(−50/100)), and then exp(−50/25) / (1 + exp(−50/25)) × exp(1 − 50/25).
    near(of_beech(1.0), 0.62246, 1e-5);
    near(of_beech(51.0), 0.04385, 1e-5);
}

#[test]
fn two_years_after_a_clear_fell_there_are_seedlings_and_no_saplings() {
    let scene = two_halves();
    let prepared = Prepared::new(
        &scene,
        Settings {
            ingrowth: Some(true),
            ..Settings::default()
        },
    );
    let mut simulation = prepared.simulation();
    simulation.clear_fell();
    let mut simulation = after(simulation, 2);

    assert!(
        simulation
            .recruits
            .iter()
            .all(|tree| tree.height_m == 0.3 && tree.dbh_cm == 0.0)
    );
    assert!((2000.0..=2500.0).contains(&figure(&mut simulation, &STEMS)));
    let beeches = |is_west: bool| {
        let seedlings = simulation
            .recruits
            .iter()
            .filter(|tree| (tree.position_m.x < 50.0) == is_west);
        seedlings
            .filter(|tree| tree.species.starts_with("Fagus"))
            .count()
    };
    assert!(beeches(true) > 2 * beeches(false));

    let seedlings = simulation.recruits.len();
    let mut simulation = after(simulation, 30);
    assert_eq!(simulation.recruits.len(), seedlings);
    assert_eq!(figure(&mut simulation, &AGE), 30.0);
    // The yield tables of both species have 8 to 16 m at that age.
    assert!((8.0..16.0).contains(&figure(&mut simulation, &DOMINANT_HEIGHT)));
}

#[test]
fn seedlings_come_in_a_gap_and_not_after_an_even_thinning() {
    let scene = two_halves();
    let prepared = Prepared::new(&scene, Settings::default());
    let seedlings_after = |is_felled: &dyn Fn(usize, &Tree) -> bool| {
        let mut simulation = prepared.simulation();
        let trees = scene.stand.trees.iter().enumerate();
        trees
            .filter(|(row, tree)| is_felled(*row, tree))
            .for_each(|(row, _)| simulation.fell(Row::new(row)));
        after(simulation, 5).recruits
    };
    assert!(seedlings_after(&|row, _| row % 3 == 0).is_empty());

    let from_centre_m = |tree: &Tree| tree.position_m.distance(DVec2::new(25.0, 50.0));
    let in_gap = seedlings_after(&|_, tree| from_centre_m(tree) < 15.0);
    // The gap has room for 177 at 2 by 2 m.
    assert!((50..177).contains(&in_gap.len()), "{}", in_gap.len());
    assert!(in_gap.iter().all(|tree| from_centre_m(tree) < 18.0));
}

#[test]
fn a_stand_too_young_to_bear_seed_leaves_bare_ground_and_says_so() {
    let scene = scene(WORKED.replace(",20,14,", ",19,14,"));
    let prepared = Prepared::new(&scene, Settings::default());
    let mut simulation = prepared.simulation();
    simulation.clear_fell();
    let simulation = after(simulation, 5);
    assert!(simulation.recruits.is_empty());
    assert_eq!(simulation.regeneration().first_without_seed, Some(0));
}

#[test]
fn a_planting_has_just_its_seedlings_and_starts_the_age_and_the_increments_anew() {
    for scene in [two_halves(), scene(WORKED)] {
        let prepared = Prepared::new(
            &scene,
            Settings {
                deaths: false,
                ..Settings::default()
            },
        );
        let mut simulation = prepared.simulation();
        simulation.clear_fell();
        simulation.plant(&spruce(1600.0));
        let mut volumes_m3 = vec![figure(&mut simulation, &VOLUME)];
        for _ in 0..40 {
            simulation.step();
            volumes_m3.push(figure(&mut simulation, &VOLUME));
        }

        near(figure(&mut simulation, &STEMS), 1600.0, 1e-6);
        assert_eq!(figure(&mut simulation, &AGE), 40.0);
        near(
            figure(&mut simulation, &INCREMENT),
            volumes_m3[40] - volumes_m3[39],
            1e-9,
        );
        near(
            figure(&mut simulation, &MEAN_INCREMENT),
            volumes_m3[40] / 40.0,
            1e-9,
        );
        let grown = trees(&simulation);
        let mut planted = grown[scene.stand.trees.len()..].iter();
        assert!(
            planted
                .all(|tree| tree.crown_base_m > 2.0 && (1.0..8.0).contains(&tree.crown_width_m()))
        );
    }
}

#[test]
fn a_mixture_is_planted_in_one_set_of_rows() {
    let scene = two_halves();
    let prepared = Prepared::new(&scene, Settings::default());
    let mut simulation = prepared.simulation();
    simulation.clear_fell();
    simulation.plant(&spruce(300.0));
    simulation.plant(&Planting {
        species: "beech".into(),
        stems_per_ha: 100.0,
    });
    let planted = after(simulation, 1).recruits;

    let beeches = planted
        .iter()
        .filter(|tree| tree.species.starts_with("Fagus"));
    assert_eq!((planted.len(), beeches.count()), (400, 100));
    // 400 on a hectare stand 5 m apart, and each misses its spot by at most 0.3 m.
    for (number, tree) in planted.iter().enumerate() {
        assert!(
            planted[..number]
                .iter()
                .all(|other| other.position_m.distance(tree.position_m) > 4.3)
        );
    }
}

#[test]
fn sorting_a_survey_does_not_change_its_saplings() {
    let rows = [
        "a,spruce,2,2,10",
        "b,oak,30,3,60",
        "c,birch,3,34,30",
        "d,beech,35,35,70",
        "e,oak,20,20,45",
    ];
    let saplings = |order: [usize; 5]| {
        let text = format!(
            "id,species,x,y,dbh_cm\n{}\n",
            order.map(|row| rows[row]).join("\n")
        );
        let scene =
            open_with(&text, |source| source.bounds = Some([0.0, 0.0, 40.0, 40.0])).unwrap();
        let prepared = Prepared::new(
            &scene,
            Settings {
                ingrowth: Some(true),
                ..Settings::default()
            },
        );
        let recruits = after(prepared.simulation(), 20).recruits;
        Vec::from_iter(
            recruits
                .into_iter()
                .map(|tree| (tree.label, tree.species, tree.position_m)),
        )
    };
    assert!(saplings([0, 1, 2, 3, 4]).len() > 20);
    assert_eq!(saplings([0, 1, 2, 3, 4]), saplings([3, 2, 4, 0, 1]));
}
