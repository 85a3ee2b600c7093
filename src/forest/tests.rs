use super::{
    CrownCurve,
    figures::stand::*,
    generate::{Kind, generate},
    indices::Neighbourhood,
    models::{self, Model},
    sample::AreaSource,
    species::{Catalogue, Habit},
    stats::{Summary, summarise},
    thinning::{Cut, Method, Rule, Weight},
};
use crate::{
    base::random::Random,
    forest::tally::Tally,
    stand::scene::{Scene, Source, fixtures::*},
    survey::{Estimated, Mark, Row, Tree},
};

fn summary(scene: &Scene) -> Summary {
    summarise(&scene.stand, &scene.catalogue, &Default::default(), 0.0)
}

fn bounded(text: &str, side: f64) -> Scene {
    open_with(text, |source| source.bounds = Some([0.0, 0.0, side, side])).unwrap()
}

#[test]
fn the_papers_worked_crown() {
    let crown = CrownCurve {
        top_m: 15.5,
        base_m: 3.8,
        widest_m: 4.9,
        radii_m: [1.55; 4],
        b1: 2.03,
        b2: 2.31,
    };

    // One metre from the stem the outline is at H - a1 above, and at Hb + a2 below. a1 is 4.35, and a2 0.40.
    near(crown.radius_m(15.5 - 4.354, 0.0), 1.0, 0.002);
    near(crown.radius_m(3.8 + 0.3997, 1.0), 1.0, 0.002);
}

#[test]
fn published_reference_values() {
    near(Model::Beech.treegross_crown_width_m(20.0), 5.058341, 1e-6);
    near(
        Model::Beech.treegross_crown_base_m(44.0, 36.0, 38.0),
        19.26465,
        1e-5,
    );

    near(
        models::volume_m3(Habit::Broadleaf, 52.3, 37.8),
        4.140625,
        1e-5,
    );

    for (model, width, base) in [(Model::Pine, 6.1, 20.9), (Model::Beech, 9.6, 15.0)] {
        near(model.silva_crown_width_m(45.2, 29.2), width, 0.05);
        near(model.silva_crown_base_m(45.2, 29.2), base, 0.05);
    }
}

#[test]
fn models_by_hand() {
    // 10 in: 2.56 + 13.8 ft wide, and 4.5 + 243.86 exp(-4.2846 x 0.33783) = 61.85 ft tall.
    near(
        Model::Loblolly.bechtold_crown_width_m(25.4).unwrap(),
        16.36 * 0.3048,
        1e-9,
    );
    near(Model::Loblolly.fvs_height_m(25.4), 61.85 * 0.3048, 0.01);
    // 1.3 + 24.5 x (15 / 28.3)² / (30 / 43.3)² = 1.3 + 24.5 x 0.28094 / 0.48003.
    near(models::usual_height_m(15.0, 25.8), 15.639, 0.001);
    // 0.557 x 100^0.809 x 1.00157.
    near(models::jucker_dbh_cm(20.0, 5.0), 23.149, 0.005);
    near(Model::Spruce.height_through_m(30.0, 30.0, 25.0), 25.0, 1e-9);
}

#[test]
fn the_fir_plot_has_the_published_count_area_and_means() {
    let built_in = open_source(&Source::of("fir-plot")).unwrap();
    let Summary {
        figures, synthetic, ..
    } = summary(&built_in);

    let made = generate(Kind::Fir, 230, 920.0, 0, &Catalogue::built_in()).unwrap();
    assert_eq!(
        (figures.get(&TREES), figures.get(&AREA), synthetic),
        (Some(230.0), Some(0.25), true)
    );
    for (mean, published) in [
        (figures.get(&MEAN_DBH), 20.1),
        (figures.get(&MEAN_HEIGHT), 12.8),
        (figures.get(&MEAN_CROWN_WIDTH), 3.0),
        (figures.get(&MEAN_CROWN_BASE), 7.1),
        (figures.get(&MEAN_CROWN_WIDEST), 8.3),
    ] {
        near(mean.unwrap(), published, published * 0.02);
    }

    assert!(
        made.trees
            .iter()
            .zip(&built_in.stand.trees)
            .all(|(a, b)| (a.position_m, a.dbh_cm) == (b.position_m, b.dbh_cm))
    );
}

#[test]
fn gaps_are_filled_from_the_same_species_and_flagged() {
    let naslund = |d: f64, b: f64| 1.3 + (d / (1.5 + b * d)).powi(2);
    let rows = |species: &str, b: f64| {
        (1..=8)
            .map(|i| {
                format!(
                    "{species},{i},{b},{},{}\n",
                    i * 5,
                    naslund(f64::from(i * 5), b)
                )
            })
            .collect::<String>()
    };

    let scene = scene(format!(
        "species,x,y,dbh,height\n{}{}PIAB,0,9,22,\nFASY,5,9,22,\n",
        rows("PIAB", 0.16),
        rows("FASY", 0.22)
    ));

    for (row, b) in [(16, 0.16), (17, 0.22)] {
        near(scene.stand.trees[row].height_m, naslund(22.0, b), 0.01);
        assert!(scene.stand.trees[row].estimated.has(Estimated::HEIGHT));
    }

    assert!(!scene.stand.trees[0].estimated.has(Estimated::HEIGHT));
}

#[test]
fn a_borrowed_model_is_named_and_unplaced_trees_go_inside_the_plot() {
    let scene = bounded(
        "species,dbh\nAbies alba,20\nAbies alba,30\nAbies alba,40\n",
        10.0,
    );

    assert!(said(&scene).contains("SILVA borrowed from Picea abies"));
    assert!(
        scene
            .stand
            .trees
            .iter()
            .all(|tree| tree.estimated.has(Estimated::POSITION)
                && scene.extent.contains(tree.position_m))
    );

    assert_eq!(summary(&scene).figures.get(&CLARK_EVANS), None);
}

#[test]
fn a_summary_by_hand() {
    // On 0.015 ha the 100 thickest a hectare are the first tree and half of the second.
    let text = "species,status,x,y,dbh,height,crown radius\na,live,3,3,40,30,2\nb,live,9,3,20,15,1\nb,dead,6,8,30,20,1\nb,live,99,3,20,15,1\n";
    let s =
        summary(&open_with(text, |source| source.bounds = Some([0.0, 0.0, 15.0, 10.0])).unwrap());

    assert_eq!(
        (
            s.figures.get(&TREES),
            s.live_trees_outside,
            s.by_species["b"].get(&TREES),
            s.area_source
        ),
        (Some(2.0), 1, Some(1.0), AreaSource::Given)
    );

    near(s.figures.get(&BASAL_AREA).unwrap(), 0.157_080 / 0.015, 1e-3);
    near(
        s.figures.get(&QUADRATIC_MEAN_DBH).unwrap(),
        1000f64.sqrt(),
        1e-9,
    );
    near(
        s.figures.get(&LOREY_HEIGHT).unwrap(),
        (4.0 * 30.0 + 15.0) / 5.0,
        1e-9,
    );

    near(
        s.figures.get(&DOMINANT_HEIGHT).unwrap(),
        (4.0 * 30.0 + 0.5 * 15.0) / 4.5,
        1e-9,
    );

    near(
        s.figures.get(&CANOPY_COVER).unwrap(),
        5.0 * std::f64::consts::PI / 150.0,
        5e-4,
    );

    near(
        s.figures.get(&CLARK_EVANS).unwrap(),
        6.0 / (0.5 * 75f64.sqrt()),
        1e-9,
    );
}

#[test]
fn expansion_factors_weigh_the_trees() {
    let s = summary(&scene("x,y,dbh,trees per ha\n0,0,10,300\n5,5,30,100\n"));
    assert_eq!(
        (
            s.figures.get(&STEMS),
            s.figures.get(&MEAN_DBH),
            s.area_source
        ),
        (Some(400.0), Some(15.0), AreaSource::ExpansionFactors)
    );
}

#[test]
fn indices_on_a_grid_and_at_random() {
    let grid: String = (0..25)
        .map(|i| {
            format!(
                "{},{},{},{}\n",
                ["a", "b"][i % 2],
                i % 5 * 2,
                i / 5 * 2,
                20 + i
            )
        })
        .collect();

    let stand = scene(format!("species,x,y,dbh\n{grid}")).stand;
    let neighbourhood = Neighbourhood::of_live(&stand.trees);
    let middle = neighbourhood.nearest()[12].structure.unwrap();

    assert_eq!(
        (middle.uniform_angle, middle.mingling, middle.dominance),
        (0.0, 1.0, 0.5)
    );

    near(
        neighbourhood.hegyi(2.0)[12].unwrap(),
        (27.0 + 31.0 + 33.0 + 37.0) / 32.0 / 2.0,
        1e-9,
    );

    let mut random = Random::new(1);
    let rows: String = (0..20_000)
        .map(|_| {
            format!(
                "{:.3},{:.3},20\n",
                random.unit() * 500.0,
                random.unit() * 500.0
            )
        })
        .collect();

    let scene = bounded(&format!("x,y,dbh\n{rows}"), 500.0);
    let inner = summarise(&scene.stand, &scene.catalogue, &Default::default(), 10.0);
    near(inner.figures.get(&UNIFORM_ANGLE).unwrap(), 0.496, 0.005);
    near(inner.figures.get(&CLARK_EVANS).unwrap(), 1.0, 0.015);
}

#[test]
fn each_rule_removes_its_share_from_its_end() {
    let scene = open_source(&Source::of("fir-plot")).unwrap();
    for method in [Method::Below, Method::Above, Method::Crop] {
        let mut stand = (*scene.stand).clone();
        if method == Method::Above {
            stand.trees[0].mark = Mark::Keep;
        }
        for (row, mark) in Rule::new(method, Weight::Percent(25.0))
            .choose(&stand, &scene.catalogue)
            .marks
        {
            stand.trees[row].mark = mark;
        }

        let tally = Tally::of(&stand, &scene.catalogue, &Default::default());
        near(
            tally.removed.get(&BASAL_AREA).unwrap() / tally.before.get(&BASAL_AREA).unwrap(),
            0.25,
            0.005,
        );

        let dbhs = |mark: Mark| {
            stand
                .trees
                .iter()
                .filter(move |tree| tree.mark == mark)
                .map(|tree| tree.dbh_cm)
        };
        let least = |mark| dbhs(mark).fold(f64::MAX, f64::min);
        let most = |mark| dbhs(mark).fold(0.0, f64::max);
        match method {
            Method::Below => assert!(most(Mark::Fell) <= least(Mark::None)),
            Method::Above => {
                assert!(least(Mark::Fell) >= most(Mark::None) && stand.trees[0].mark == Mark::Keep)
            }
            _ => {
                let before = pressure_on_crop_trees(&stand.trees);
                stand.trees.retain(|tree| tree.mark != Mark::Fell);
                assert!(pressure_on_crop_trees(&stand.trees) < before * 0.6);
            }
        }
    }
}

#[test]
fn a_target_diameter_takes_the_thickest_up_to_the_share() {
    // The basal areas are as 4, 9, 16, 25 and 36 of 90.
    let scene = scene("x,y,dbh\n0,0,20\n9,0,30\n0,9,40\n9,9,50\n5,5,60\n");
    let felled = |percent: f64| {
        let rule = Rule {
            target_dbh_cm: 40.0,
            ..Rule::new(Method::Target, Weight::Percent(percent))
        };
        rule.choose(&scene.stand, &scene.catalogue)
            .marks
            .into_iter()
            .map(|(row, _)| row)
            .collect::<Vec<_>>()
    };
    assert_eq!(felled(100.0), [4, 3, 2].map(Row));
    assert_eq!(felled(45.0), [Row(4)]);
}

#[test]
fn thinning_by_structure_takes_the_neighbour_that_spoils_the_crop_tree() {
    // Of the oak's four nearest, only the one to the west is both an oak and thicker. A thin beech is next.
    let text = "species,x,y,dbh,mark\noak,0,0,30,keep\nbeech,0,2,28,\nbeech,3,0,20,\nbeech,0,-3,20,\n\
        oak,-4,0,32,\nbeech,-5,0.5,12,\nbeech,20,20,60,\n";
    let scene = scene(text);
    let felled = |method: Method| {
        let rule = Rule {
            // The oak is all the crop trees that are wanted.
            crop_trees_per_ha: 1.0,
            ..Rule::new(method, Weight::Percent(13.0))
        };
        rule.choose(&scene.stand, &scene.catalogue)
            .marks
            .into_iter()
            .find(|(_, mark)| *mark == Mark::Fell)
            .unwrap()
            .0
    };
    assert_eq!(felled(Method::Structure), Row(4));
    assert_eq!(felled(Method::Crop), Row(1));
}

fn pressure_on_crop_trees(trees: &[Tree]) -> f64 {
    let hegyi = Neighbourhood::of_live(trees).hegyi(4.0);
    let of_crop_trees = trees
        .iter()
        .zip(hegyi)
        .filter(|(tree, _)| tree.mark == Mark::Keep);
    of_crop_trees.filter_map(|(_, index)| index).sum()
}
