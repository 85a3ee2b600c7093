//! The model against a thinning trial and against plantations, which are known by their totals.

use super::*;
use crate::{
    base::maths::mean,
    forest::{
        figures::stand::{BASAL_AREA, DOMINANT_HEIGHT},
        growth::tests::Prepared,
    },
};
use serde::Deserialize;

/// The trial does not give its stands before the thinning. This is a usual one at a first thinning.
const POLE_STAND: Totals = Totals {
    stems_per_ha: 2200.0,
    basal_area: 23.0,
    top_height_m: 12.0,
    mean_height_m: None,
};

/// The volume that the pole stand produces in so many years. `thin` is called at the start of each.
fn production_m3(scene: &Scene, years: u32, thin: impl Fn(&mut Simulation, u32)) -> f64 {
    let prepared = Prepared::new(scene, aged(None));
    let mut simulation = prepared.simulation();
    let start_m3 = simulation.yield_now().production_m3;
    for year in 0..years {
        thin(&mut simulation, year);
        simulation.step();
    }
    simulation.yield_now().production_m3 - start_m3
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn thinnings_of_pine_are_ranked_as_in_the_swedish_trial() {
    /// The trial's periods last from 7 to 15 years.
    const YEARS: u32 = 11;

    #[derive(Deserialize)]
    struct Plot {
        site: String,
        treatment: String,
        paiha: f64,
    }
    let plots: Vec<Plot> = read(&path("pine_thinning_trial_se"));
    let observed = |treatment: &str| {
        let ratio = |plot: &Plot| {
            let unthinned = plots
                .iter()
                .find(|other| other.site == plot.site && other.treatment == "I");
            plot.paiha / unthinned.unwrap().paiha
        };
        mean(
            plots
                .iter()
                .filter(|plot| plot.treatment == treatment)
                .map(ratio),
        )
        .unwrap()
    };

    let scene = scene_of("Pinus sylvestris", POLE_STAND);
    let unthinned_m3 = production_m3(&scene, YEARS, |_, _| {});
    println!("\n| Thinning | Observed | Model |\n|---|---|---|");
    let ratios = [
        ("From below, to 16.7 m²/ha", "A", 16.7, Side::Below),
        ("From above, to 16.7 m²/ha", "F", 16.7, Side::Above),
        ("Heavy, to 11.9 m²/ha", "D", 11.9, Side::Below),
        ("Very heavy, to 9.4 m²/ha", "C", 9.4, Side::Below),
    ]
    .map(|(name, treatment, basal_area, side)| {
        let thin = |simulation: &mut Simulation, year: u32| {
            if year == 0 {
                thin_to(simulation, basal_area, side);
            }
        };
        let modelled = production_m3(&scene, YEARS, thin) / unthinned_m3;
        println!("| {name} | {:.3} | {modelled:.3} |", observed(treatment));
        (observed(treatment), modelled)
    });

    assert!(
        ratios
            .iter()
            .all(|(observed, modelled)| (modelled - observed).abs() <= 0.06)
    );
    assert!(ratios.is_sorted_by(|lighter, heavier| lighter.1 > heavier.1));
}

#[test]
fn repeated_thinning_from_above_never_beats_no_thinning() {
    const YEARS: u32 = 60;

    let mut percents = Vec::new();
    for species in [
        "Picea abies",
        "Pinus sylvestris",
        "Pseudotsuga menziesii",
        "Larix decidua",
        "Cunninghamia lanceolata",
        "Fagus sylvatica",
        "Quercus robur",
        "Betula pendula",
    ] {
        let scene = scene_of(species, POLE_STAND);
        let unthinned_m3 = production_m3(&scene, YEARS, |_, _| {});
        for share in [0.15, 0.3] {
            let each_decade = |simulation: &mut Simulation, year: u32| {
                if year.is_multiple_of(10) {
                    let left = (1.0 - share) * figure(simulation, &BASAL_AREA);
                    thin_to(simulation, left, Side::Above);
                }
            };
            let percent = 100.0 * production_m3(&scene, YEARS, each_decade) / unthinned_m3;
            assert!(percent < 100.0, "{species}, {share}: {percent}");
            percents.push(percent);
        }
    }
    percents.sort_by(f64::total_cmp);
    let [least, .., most] = percents[..] else {
        unreachable!()
    };
    println!(
        "\nThinned from above each decade, a stand produces {least:.0} to {most:.0} % of an unthinned one"
    );
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn eucalyptus_with_its_age_grows_as_in_brazil() {
    #[derive(Deserialize)]
    struct Visit {
        plot: u32,
        age_months: f64,
        top_height_m: f64,
        trees_per_ha: f64,
        basal_area_m2_ha: f64,
    }

    let visits: Vec<Visit> = read(&path("eucalyptus_brazil_plots"));
    // The gains of top height and of basal area, summed over the plots.
    let mut observed = glam::DVec2::ZERO;
    let mut modelled = glam::DVec2::ZERO;
    for plot in visits.chunk_by(|a, b| a.plot == b.plot) {
        let [first, .., last] = plot else {
            unreachable!()
        };
        let totals = Totals {
            stems_per_ha: first.trees_per_ha,
            basal_area: first.basal_area_m2_ha,
            top_height_m: first.top_height_m,
            mean_height_m: None,
        };
        let scene = scene_of("Eucalyptus", totals);
        let prepared = Prepared::new(&scene, aged(Some(first.age_months / 12.0)));
        let mut simulation = prepared.simulation();
        let sizes = |simulation: &mut Simulation| {
            glam::dvec2(
                figure(simulation, &DOMINANT_HEIGHT),
                figure(simulation, &BASAL_AREA),
            )
        };

        let start = sizes(&mut simulation);
        let years = (last.age_months - first.age_months) / 12.0;
        (0..years as u32).for_each(|_| simulation.step());
        let before = sizes(&mut simulation);
        simulation.step();
        modelled += before.lerp(sizes(&mut simulation), years.fract()) - start;
        observed += glam::dvec2(last.top_height_m, last.basal_area_m2_ha) - start;
    }

    let bias = 100.0 * (modelled / observed - 1.0);
    println!(
        "\nEucalyptus with its age: the bias is {:+.1} % in height growth and {:+.1} % in basal-area growth",
        bias.x, bias.y
    );
    assert!(bias.abs().max_element() <= 10.0);
}
