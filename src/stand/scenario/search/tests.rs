//! The search, against trying every plan in full.

use super::*;
use crate::{
    base::{BaseMessage, progress::UNWATCHED},
    forest::{
        figures::stand::{HARVEST, NET_PRESENT_VALUE, VOLUME},
        thinning::{Rule, Weight},
    },
    stand::{
        scenario::{Command, Dated, Projection},
        scene::fixtures::open_with,
    },
};

/// 64 spruces on 400 m², of 12 to 31 cm.
fn dense_spruce() -> Arc<Scene> {
    let mut text = String::from("species,x,y,dbh_cm,height_m\n");
    for number in 0..64 {
        let [x, y] = [number % 8, number / 8].map(|place| 1.25 + 2.5 * f64::from(place));
        let dbh_cm = 12 + number * 7 % 20;
        text += &format!("Picea abies,{x},{y},{dbh_cm},{}\n", 9 + dbh_cm / 2);
    }
    Arc::new(open_with(&text, |source| source.bounds = Some([0.0, 0.0, 20.0, 20.0])).unwrap())
}

fn small_limits(goal: Goal) -> Limits {
    Limits {
        goal,
        last_year: 60,
        methods: vec![Method::Crop],
        max_thinnings: 2,
        max_percent: 20,
        min_interval: 15,
        min_basal_area: 0.0,
        earliest_clear_fell: Some(30),
        replanting: Some(Planting {
            species: "Picea abies".into(),
            stems_per_ha: 1000.0,
        }),
        ..Limits::default()
    }
}

fn worth(scene: &Arc<Scene>, scenario: &Scenario, goal: Goal) -> f64 {
    let projection = Projection::new(scene, scenario, 60, None, UNWATCHED).unwrap();
    let at_end = |figure| projection.value(figure, 60).unwrap();
    match goal {
        Goal::Npv => at_end(&NET_PRESENT_VALUE),
        Goal::Volume => at_end(&HARVEST) + at_end(&VOLUME),
    }
}

/// Lists every plan within the small limits, without the search's own code.
fn every_plan(limits: &Limits) -> Vec<Scenario> {
    let singles = Vec::from_iter(
        (0..=45)
            .step_by(5)
            .flat_map(|year| [10.0, 15.0, 20.0].map(|percent| (year, percent))),
    );
    let mut regimes = vec![Vec::new()];
    for &first in &singles {
        regimes.push(vec![first]);
        regimes.extend(
            singles
                .iter()
                .filter(|second| second.0 >= first.0 + 15)
                .map(|second| vec![first, *second]),
        );
    }

    let mut plans = Vec::new();
    for regime in regimes {
        let thin = |&(year, percent): &(u32, f64)| {
            Dated::new(
                year,
                Command::Thin(Rule::new(Method::Crop, Weight::Percent(percent))),
            )
        };
        let thinnings = Vec::from_iter(regime.iter().map(thin));
        let endings = (30..60)
            .step_by(5)
            .filter(|year| regime.iter().all(|(thinned, _)| thinned + 15 <= *year));
        let planting = Command::Plant(limits.replanting.clone().unwrap());
        let ended = endings.map(|year| {
            [
                thinnings.clone(),
                vec![
                    Dated::new(year, Command::ClearFell),
                    Dated::new(year, planting.clone()),
                ],
            ]
            .concat()
        });
        plans.extend(ended.chain([thinnings.clone()]));
    }
    let scenario = |commands: Vec<Dated>| Scenario {
        commands: commands.into_iter().map(Arc::new).collect(),
        ..Scenario::default()
    };
    plans.into_iter().map(scenario).collect()
}

#[test]
fn the_search_finds_what_trying_every_plan_does() {
    let scene = dense_spruce();
    for goal in [Goal::Npv, Goal::Volume] {
        let limits = small_limits(goal);
        let found = search(&scene, &Scenario::default(), 0, &limits, UNWATCHED).unwrap();
        let all = every_plan(&limits);
        let best = all
            .par_iter()
            .map(|plan| worth(&scene, plan, goal))
            .reduce(|| f64::MIN, f64::max);

        println!(
            "{goal:?}: {} of {best} among {} plans, after {} tries",
            found.plans[0].worth,
            all.len(),
            found.tried
        );
        // The next stand's luck differs with its year, which the search does not follow until the end.
        assert!((0.995 * best..=1.000_001 * best).contains(&found.plans[0].worth));
        for plan in &found.plans {
            assert!((plan.worth - worth(&scene, &plan.scenario, goal)).abs() < 1e-6);
        }
    }
}

#[test]
fn a_plan_within_a_few_percent_of_the_best_is_said_to_be_as_good() {
    let found = search(
        &dense_spruce(),
        &Scenario::default(),
        0,
        &Limits {
            last_year: 20,
            earliest_clear_fell: None,
            ..Limits::default()
        },
        UNWATCHED,
    )
    .unwrap();
    let close = Vec::from_iter(
        found.plans[1..]
            .iter()
            .filter(|plan| plan.worth > 0.97 * found.plans[0].worth),
    );
    assert!(!close.is_empty() && close.iter().all(|plan| plan.is_within_doubt));
    assert!(found.notes()[0].is_warning);
}

#[test]
fn a_search_can_be_cancelled() {
    let cancel = |stage: Stage| {
        if stage.share > 0.01 {
            bail!(BaseMessage::Cancelled)
        } else {
            Ok(())
        }
    };
    let outcome = search(
        &dense_spruce(),
        &Scenario::default(),
        0,
        &Limits::default(),
        &cancel,
    );
    assert!(outcome.is_err_and(|error| error.message() == BaseMessage::Cancelled));
}
