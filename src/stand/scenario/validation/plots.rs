//! The model against remeasured plots, tree by tree.

use super::{aged, path};
use crate::{
    base::maths::{mean, median},
    forest::growth::{
        Refinements, Settings, Simulation, SiteSide,
        tests::{Prepared, trees},
    },
    stand::scene::{Scene, Source, fixtures::*},
    survey::{Row, Status, Tree},
};
use rayon::prelude::*;
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet, HashMap};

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

const SEEN: usize = 0;
/// The increment that the tree had before.
const PAST: usize = 1;
/// Each of these is followed by the same on the poor side of the range, and on the rich side.
const UNCALIBRATED: usize = 2;
const CALIBRATED: usize = 5;

/// One tree that was live at the start.
struct Outcome {
    weight: f64,
    start_cm: f64,
    /// Yearly, for a tree that was measured at the end. It is indexed by the constants below.
    increments_cm: Option<[f64; 8]>,
    years: f64,
    /// As seen and as calibrated, unless it was cut.
    survival: Option<[f64; 2]>,
}

/// Deaths are expected values, nothing grows in, and the recorded cuts are made.
fn project(prepared: &Prepared, plot: &Plot, [start, end]: [u32; 2], side: SiteSide) -> Vec<Tree> {
    let scene = prepared.scene;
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

    let mut simulation = Simulation::with_deaths(prepared.setup(side), false);
    for year in start..end {
        (0..cut_years.len())
            .filter(|row| cut_years[*row] == Some(year))
            .for_each(|row| simulation.fell(Row::new(row)));
        simulation.step();
    }

    trees(&simulation)
}

/// The outcomes of one plot's trees.
fn outcomes(
    prepared: &Prepared,
    plot: &Plot,
    span: [u32; 2],
    past_cm: impl Fn(&BTreeMap<u32, Remeasured>) -> Option<f64>,
) -> Vec<Outcome> {
    let [start, end] = span;
    let years = f64::from(end - start);
    let scene = prepared.scene;
    let plain = Prepared::new(
        scene,
        Settings {
            calibration: false,
            ..aged(None)
        },
    );
    let sides = [SiteSide::Likeliest, SiteSide::Poor, SiteSide::Rich];
    let runs =
        [&plain, prepared].map(|prepared| sides.map(|side| project(prepared, plot, span, side)));
    let calibrated = &runs[1][0];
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
            std::array::from_fn(|way| match way {
                SEEN => yearly(end_cm),
                PAST => past_cm(rows).unwrap_or(usual_past_cm),
                _ => yearly(runs.as_flattened()[way - UNCALIBRATED][row].dbh_cm),
            })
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

/// Returns the outcomes of each plot.
fn run(set: &str, until: Until) -> Vec<Vec<Outcome>> {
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
            &Prepared::new(&scene, aged(None)),
            plot,
            [start, end],
            |rows| increment_cm(rows, [first, start]),
        ))
    };
    plots(set).par_iter().filter_map(of_plot).collect()
}

/// It has one interval only, so its odd plots give the even ones their levels and their past increment.
fn run_by_halves(set: &str) -> Vec<Vec<Outcome>> {
    const SPAN: [u32; 2] = [0, 5];

    let plots = plots(set);
    let (odd, even): (Vec<_>, Vec<_>) = plots
        .iter()
        .partition(|(name, _)| name.parse::<u32>().unwrap() % 2 == 1);
    let site = |(name, _): &(&String, &Plot)| {
        Prepared::new(&open_plot(set, name, SPAN[1]), aged(None)).site
    };
    let sites = Vec::from_iter(odd.iter().map(site));
    let past_cm = mean(
        odd.iter()
            .flat_map(|(_, plot)| plot.values())
            .filter_map(|rows| increment_cm(rows, SPAN)),
    );

    let of_plot = |(name, plot): &(&String, &Plot)| {
        let scene = open_plot(set, name, SPAN[0]);
        let mut prepared = Prepared::new(&scene, aged(None));
        prepared.site = prepared.site.borrowing(&sites);
        outcomes(&prepared, plot, SPAN, |_| past_cm)
    };
    even.par_iter().map(of_plot).collect()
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

/// The basal-area growth of the trees that were measured at the end, by one of their increments.
fn growth<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>, way: usize) -> f64 {
    let of_tree = |tree: &Outcome| {
        let end_cm = tree.start_cm + tree.increments_cm?[way] * tree.years;
        Some(tree.weight * (end_cm.powi(2) - tree.start_cm.powi(2)))
    };
    outcomes.into_iter().filter_map(of_tree).sum()
}

/// Whether the range of that way covers the growth that the plot was seen to have.
fn is_covered(plot: &[Outcome], way: usize) -> bool {
    (growth(plot, way + 1)..=growth(plot, way + 2)).contains(&growth(plot, SEEN))
}

fn score(outcomes: &[&Outcome]) -> Scores {
    let measured = || {
        outcomes
            .iter()
            .filter_map(|outcome| Some((outcome, outcome.increments_cm?)))
    };
    let usual_cm = mean(measured().map(|(_, increments)| increments[SEEN])).unwrap();
    let variance =
        mean(measured().map(|(_, increments)| (increments[SEEN] - usual_cm).powi(2))).unwrap();

    let of_way = |way: usize| {
        let squared =
            mean(measured().map(|(_, increments)| (increments[way] - increments[SEEN]).powi(2)))
                .unwrap();
        Score {
            bias_percent: 100.0
                * (growth(outcomes.iter().copied(), way) / growth(outcomes.iter().copied(), SEEN)
                    - 1.0),
            rmse_cm: squared.sqrt(),
            r2: 1.0 - squared / variance,
        }
    };
    Scores {
        years: mean(outcomes.iter().map(|outcome| outcome.years)).unwrap(),
        uncalibrated: of_way(UNCALIBRATED),
        calibrated: of_way(CALIBRATED),
        repeat: of_way(PAST),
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
fn remeasured_plots_are_met() {
    println!(
        "\n| Data | Years | Uncalibrated | Calibrated | Repeat | Survival % |\n|---|---|---|---|---|---|"
    );
    let mut shorter: BTreeMap<&str, (Score, Score)> = BTreeMap::new();
    let mut longest = BTreeMap::new();
    let mut coverage = Vec::new();
    for (set, until) in RUNS {
        let plots = if set == "fi_ilomantsi" {
            run_by_halves(set)
        } else {
            run(set, until)
        };
        let scores = score(&Vec::from_iter(plots.iter().flatten()));
        if !shorter.contains_key(set) {
            let measured = plots.iter().filter(|plot| growth(*plot, SEEN) != 0.0);
            coverage.extend(
                measured.map(|plot| [UNCALIBRATED, CALIBRATED].map(|way| is_covered(plot, way))),
            );
        }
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
        "\nShorter runs: median size of the bias {bias:.1} %, median R² {r2:.3}, and {repeat_r2:.2} for repeating"
    );

    let [uncalibrated, calibrated] =
        [0, 1].map(|way| coverage.iter().filter(|plot| plot[way]).count());
    println!(
        "The range covers the basal-area growth of {uncalibrated} of {} plots uncalibrated, and of {calibrated} calibrated",
        coverage.len()
    );

    let survival_miss = |set: &str| (longest[set].survival[0] - longest[set].survival[1]).abs();
    assert!(bias <= 11.0 && biases().all(|bias| bias <= 30.0));
    assert!(r2 >= 0.44 && r2 > repeat_r2);
    // FVS's West Cascades variant, calibrated, has an error of 0.13 cm a year there.
    assert!(longest["us_rainier"].calibrated.rmse_cm < 0.13 && survival_miss("us_rainier") <= 6.0);
    assert!(survival_miss("cl_radiata") <= 15.0);
}

/// The values are those of a prototype that was written apart from this program.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn calibration_agrees_with_the_prototype() {
    // Hauersteig's live trees have no heights at first. The prototype was given those of loblolly pine's curve, and
    // none of the felled trees'.
    let same_heights = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(
        &same_heights,
        "[[species]]\nlatin = \"Picea abies\"\nmodel = \"loblolly\"",
    )
    .unwrap();

    for (set, plot, visit, bounds, levels) in [
        ("at_hauersteig", "1", 1952, [41.4, 60.5], [0.080, 0.080]),
        ("cl_radiata", "1", 1999, [40.0, 40.0], [0.435, 0.393]),
    ] {
        let without_early_height = |line: &str| {
            let mut cells = Vec::from_iter(line.split(','));
            if cells[5] == "1944" {
                cells[7] = if cells[8] == "cut" { "0.3" } else { "" };
            }
            cells.join(",") + "\n"
        };
        let survey = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
        let text = std::fs::read_to_string(path(set)).unwrap();
        std::fs::write(
            &survey,
            String::from_iter(text.lines().map(without_early_height)),
        )
        .unwrap();

        let mut source = Source::of(survey.path());
        source.import.plot = Some(plot.into());
        source.import.visit = Some(visit.to_string());
        source.bounds = Some([0.0, 0.0, bounds[0], bounds[1]]);
        source.species_files = vec![same_heights.path().into()];
        let scene = open_source(&source).unwrap();

        let site = Prepared::refined(&scene, aged(None), Refinements::NONE).site;
        let found = [site.level(), site.calibration.unwrap().yield_level];
        println!(
            "\n{set}: calibration gives m and e of {found:.3?}, and the prototype's gives {levels:.3?}"
        );
        // A level is a log, so this is 1 % of growth.
        near(found[0], levels[0], 0.01);
        near(found[1], levels[1], 0.01);
    }
}
