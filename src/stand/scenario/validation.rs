//! The growth model against remeasured plots. `scripts/validate` prints the table, and docs/trust.md explains it.

use crate::{
    base::maths::{mean, median},
    forest::growth::{Calibration, Settings, Setup, Simulation},
    stand::scene::{Scene, Source, fixtures::*},
    survey::{Row, Status, Tree},
};
use rayon::prelude::*;
use serde::Deserialize;
use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    path::PathBuf,
};

/// A plot is calibrated up to its first visit that is this many years on. FIA's visits may be closer.
const CALIBRATION_YEARS: u32 = 5;
const FIA_CALIBRATION_YEARS: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Until {
    /// The first visit that is at least this many years after the start, or else the last.
    After(u32),
    Last,
}

/// The first run of each set is its shorter one.
const RUNS: [(&str, Until); 10] = [
    ("at_hauersteig", Until::After(5)),
    ("at_hauersteig", Until::Last),
    ("de_mountain", Until::After(5)),
    ("fi_ilomantsi", Until::Last),
    ("us_rainier", Until::After(5)),
    ("us_rainier", Until::Last),
    ("us_ri_fia", Until::Last),
    ("us_scbi", Until::Last),
    ("cl_radiata", Until::After(5)),
    ("cl_radiata", Until::Last),
];

/// The files are read here apart from the program's own reader.
#[derive(Deserialize, Clone)]
struct Remeasured {
    plot: String,
    id: String,
    year: u32,
    dbh_cm: Option<f64>,
    status: String,
    trees_per_ha: f64,
}

/// By id and year.
type Plot = HashMap<String, BTreeMap<u32, Remeasured>>;

fn path(set: &str) -> PathBuf {
    let folder =
        std::env::var_os("STANDWALK_FIELD_DATA").expect("it names the folder of real surveys");
    PathBuf::from(folder).join(format!("growth/{set}.csv"))
}

fn plots(set: &str) -> BTreeMap<String, Plot> {
    let mut plots: BTreeMap<String, Plot> = BTreeMap::new();
    for row in csv::Reader::from_path(path(set))
        .unwrap()
        .deserialize::<Remeasured>()
        .map(Result::unwrap)
    {
        let plot = plots.entry(row.plot.clone()).or_default();
        plot.entry(row.id.clone())
            .or_default()
            .insert(row.year, row);
    }
    plots
}

fn open_plot(set: &str, plot: &str, visit: u32) -> Scene {
    let mut source = Source::of(path(set));
    source.import.plot = Some(plot.into());
    source.import.visit = Some(visit.to_string());
    open_source(&source).unwrap()
}

/// One tree that was live at the start.
struct Outcome {
    weight: f64,
    start_cm: f64,
    /// Yearly, for a tree that was measured at the end: as seen, uncalibrated, calibrated, and as it was before.
    increments_cm: Option<[f64; 4]>,
    years: f64,
    /// As seen and as calibrated, unless it was cut.
    survival: Option<[f64; 2]>,
}

/// Deaths are expected values, nothing grows in, and the recorded cuts are made.
fn project(
    scene: &Scene,
    plot: &Plot,
    [start, end]: [u32; 2],
    calibration: Option<&Calibration>,
) -> Vec<Tree> {
    let setup = Setup {
        stand: &scene.stand,
        catalogue: &scene.catalogue,
        settings: Settings {
            ingrowth: Some(false),
            ..Settings::default()
        },
        calibration,
        seed: 0,
    };
    let cut_year = |tree: &Tree| {
        let rows = &plot[&*tree.label];
        let cut = rows.values().find(|row| row.status == "cut")?;
        let last_seen = rows
            .range(..cut.year)
            .next_back()
            .map_or(cut.year, |(year, _)| *year);
        Some(if cut.dbh_cm.is_some() {
            cut.year
        } else {
            (last_seen + cut.year).div_ceil(2)
        })
    };
    let cut_years: Vec<Option<u32>> = scene.stand.trees.iter().map(cut_year).collect();

    let mut simulation = Simulation::with_deaths(setup, false);
    for year in start..end {
        (0..cut_years.len())
            .filter(|row| cut_years[*row] == Some(year))
            .for_each(|row| simulation.fell(Row::new(row)));
        simulation.step();
    }

    let mut trees = scene.stand.trees.clone();
    trees
        .iter_mut()
        .zip(simulation.changes())
        .for_each(|(tree, change)| change.apply_to(tree));
    trees
}

fn outcomes(
    scene: &Scene,
    plot: &Plot,
    span: [u32; 2],
    calibration: Option<&Calibration>,
    past_cm: impl Fn(&BTreeMap<u32, Remeasured>) -> Option<f64>,
) -> Vec<Outcome> {
    let [start, end] = span;
    let years = f64::from(end - start);
    let plain = project(scene, plot, span, None);
    let calibrated = project(scene, plot, span, calibration);
    // A tree with no past of its own repeats the plot's mean.
    let usual_past_cm = mean(plot.values().filter_map(&past_cm)).unwrap();

    let outcome = |(row, tree): (usize, &Tree)| {
        let rows = &plot[&*tree.label];
        let is_scored = tree.status == Status::Live && !tree.label.ends_with('e');
        let start_cm = rows[&start].dbh_cm.filter(|_| is_scored)?;
        let end_cm = rows
            .get(&end)
            .filter(|row| row.status != "dead")
            .and_then(|row| row.dbh_cm);
        let has = |status: &str| rows.range(..=end).any(|(_, row)| row.status == status);

        let yearly = |end_cm: f64| (end_cm - start_cm) / years;
        let increments = |end_cm: f64| {
            [
                yearly(end_cm),
                yearly(plain[row].dbh_cm),
                yearly(calibrated[row].dbh_cm),
                past_cm(rows).unwrap_or(usual_past_cm),
            ]
        };
        let left = calibrated[row].per_ha / tree.per_ha * f64::from(calibrated[row].is_live());
        Some(Outcome {
            weight: rows[&start].trees_per_ha,
            start_cm,
            increments_cm: end_cm.map(increments),
            years,
            survival: (!has("cut")).then_some([f64::from(!has("dead")), left]),
        })
    };
    scene
        .stand
        .trees
        .iter()
        .enumerate()
        .filter_map(outcome)
        .collect()
}

fn increment_cm(rows: &BTreeMap<u32, Remeasured>, [start, end]: [u32; 2]) -> Option<f64> {
    /// Nobody would repeat a slip of the pen.
    const BELIEVABLE_CM: std::ops::RangeInclusive<f64> = -0.5..=6.0;

    let yearly_cm = (rows.get(&end)?.dbh_cm? - rows.get(&start)?.dbh_cm?) / f64::from(end - start);
    BELIEVABLE_CM
        .contains(&yearly_cm)
        .then_some(yearly_cm.max(0.0))
}

fn run(set: &str, until: Until) -> Vec<Outcome> {
    let of_plot = |(name, plot): (&String, &Plot)| {
        let visits: BTreeSet<u32> = plot.values().flat_map(BTreeMap::keys).copied().collect();
        let first = *visits.first()?;
        let least = if set == "us_ri_fia" {
            FIA_CALIBRATION_YEARS
        } else {
            CALIBRATION_YEARS
        };
        let start = *visits.range(first + least..).next()?;
        let last = *visits.last().filter(|last| **last > start)?;
        let end = match until {
            Until::After(years) => visits
                .range(start + years..)
                .next()
                .copied()
                .unwrap_or(last),
            Until::Last => last,
        };

        let scene = open_plot(set, name, start);
        Some(outcomes(
            &scene,
            plot,
            [start, end],
            scene.calibration(),
            |rows| increment_cm(rows, [first, start]),
        ))
    };
    plots(set)
        .par_iter()
        .filter_map(of_plot)
        .flatten()
        .collect()
}

/// It has one interval only, so its odd plots give the even ones their site factor and their past increment.
fn run_by_halves(set: &str) -> Vec<Outcome> {
    const SPAN: [u32; 2] = [0, 5];

    let plots = plots(set);
    let (odd, even): (Vec<_>, Vec<_>) = plots
        .iter()
        .partition(|(name, _)| name.parse::<u32>().unwrap() % 2 == 1);
    let level = |(name, _): &(&String, &Plot)| {
        open_plot(set, name, SPAN[1])
            .calibration()
            .unwrap()
            .site_factor
            .ln()
    };
    let calibration = Calibration::of_site(mean(odd.iter().map(level)).unwrap().exp());
    let past_cm = mean(
        odd.iter()
            .flat_map(|(_, plot)| plot.values())
            .filter_map(|rows| increment_cm(rows, SPAN)),
    );

    let of_plot = |(name, plot): &(&String, &Plot)| {
        outcomes(
            &open_plot(set, name, SPAN[0]),
            plot,
            SPAN,
            Some(&calibration),
            |_| past_cm,
        )
    };
    even.par_iter().flat_map(of_plot).collect()
}

#[derive(Clone, Copy)]
struct Score {
    bias_percent: f64,
    rmse_cm: f64,
    r2: f64,
}

struct Scores {
    years: f64,
    uncalibrated: Score,
    calibrated: Score,
    repeat: Score,
    /// In percent, as seen and as calibrated.
    survival: [f64; 2],
}

fn score(outcomes: &[Outcome]) -> Scores {
    let measured = || {
        outcomes
            .iter()
            .filter_map(|outcome| Some((outcome, outcome.increments_cm?)))
    };
    let growth = |way: usize| -> f64 {
        let of_tree = |(tree, increments): (&Outcome, [f64; 4])| {
            tree.weight
                * ((tree.start_cm + increments[way] * tree.years).powi(2) - tree.start_cm.powi(2))
        };
        measured().map(of_tree).sum()
    };
    let usual_cm = mean(measured().map(|(_, increments)| increments[0])).unwrap();
    let variance =
        mean(measured().map(|(_, increments)| (increments[0] - usual_cm).powi(2))).unwrap();

    let of_way = |way: usize| {
        let squared =
            mean(measured().map(|(_, increments)| (increments[way] - increments[0]).powi(2)))
                .unwrap();
        Score {
            bias_percent: 100.0 * (growth(way) / growth(0) - 1.0),
            rmse_cm: squared.sqrt(),
            r2: 1.0 - squared / variance,
        }
    };
    Scores {
        years: mean(outcomes.iter().map(|outcome| outcome.years)).unwrap(),
        uncalibrated: of_way(1),
        calibrated: of_way(2),
        repeat: of_way(3),
        survival: [0, 1].map(|way| {
            100.0
                * mean(
                    outcomes
                        .iter()
                        .filter_map(|outcome| Some(outcome.survival?[way])),
                )
                .unwrap_or(f64::NAN)
        }),
    }
}

fn print_row(set: &str, scores: &Scores) {
    let cell = |score: Score| {
        format!(
            "{:+.0} / {:.2} / {:.2}",
            score.bias_percent, score.rmse_cm, score.r2
        )
    };
    let [seen, calibrated] = scores.survival;
    // Some sets record no deaths apart from their cuts.
    let survival = if seen < 100.0 {
        format!("{seen:.1} / {calibrated:.1}")
    } else {
        String::new()
    };
    let cells = [scores.uncalibrated, scores.calibrated, scores.repeat]
        .map(cell)
        .join(" | ");
    println!("| `{set}` | {:.0} | {cells} | {survival} |", scores.years);
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_model_meets_its_targets() {
    println!(
        "\n| Data | Years | Uncalibrated | Calibrated | Repeat | Survival % |\n|---|---|---|---|---|---|"
    );
    let mut shorter: BTreeMap<&str, (Score, Score)> = BTreeMap::new();
    let mut longest = BTreeMap::new();
    for (set, until) in RUNS {
        let scores = score(&if set == "fi_ilomantsi" {
            run_by_halves(set)
        } else {
            run(set, until)
        });
        print_row(set, &scores);
        shorter
            .entry(set)
            .or_insert((scores.calibrated, scores.repeat));
        longest.insert(set, scores);
    }

    let biases = || {
        shorter
            .values()
            .map(|(calibrated, _)| calibrated.bias_percent.abs())
    };
    let r2 = median(shorter.values().map(|(calibrated, _)| calibrated.r2)).unwrap();
    let repeat_r2 = median(shorter.values().map(|(_, repeat)| repeat.r2)).unwrap();
    let bias = median(biases()).unwrap();
    println!(
        "\nShorter runs: median size of the bias {bias:.1} %, median R² {r2:.2}, and {repeat_r2:.2} for repeating"
    );

    let survival_miss = |set: &str| (longest[set].survival[0] - longest[set].survival[1]).abs();
    assert!(bias <= 15.0 && biases().all(|bias| bias <= 30.0));
    assert!(r2 >= 0.4 && r2 > repeat_r2);
    // FVS's West Cascades variant, calibrated, has an error of 0.13 cm a year there.
    assert!(longest["us_rainier"].calibrated.rmse_cm < 0.13 && survival_miss("us_rainier") <= 6.0);
    assert!(survival_miss("cl_radiata") <= 15.0);
}

/// The values are those of a prototype that was written apart from this program. Hauersteig's is from a separate
/// calculation in NumPy, with each species in its own group; the prototype has 0.961 there.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn calibration_agrees_with_the_prototype() {
    for (set, plot, visit, site_factor, hazard_factor) in [
        ("at_hauersteig", "1", 1952, 0.989, None),
        ("us_rainier", "AX15", 1983, 0.635, Some(0.516)),
        ("us_scbi", "1", 2013, 1.319, Some(2.547)),
        ("cl_radiata", "1", 1999, 2.250, Some(0.504)),
    ] {
        let scene = open_plot(set, plot, visit);
        let found = scene.calibration().unwrap();
        println!(
            "{set}: {:.3}, {:.3?}",
            found.site_factor, found.hazard_factor
        );
        // The prototype knew each plot's rectangle, which is inferred here.
        near(found.site_factor, site_factor, 0.01 * site_factor);
        assert_eq!(found.hazard_factor.is_some(), hazard_factor.is_some());
        near(
            found.hazard_factor.unwrap_or(1.0),
            hazard_factor.unwrap_or(1.0),
            0.01 * hazard_factor.unwrap_or(1.0),
        );
    }
}
