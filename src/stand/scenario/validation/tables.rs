//! The model against yield tables. A stand starts at a table's row with its age, and is thinned to its basal areas.

use super::*;
use crate::{
    base::maths::{mean, median},
    forest::{
        figures::stand::{DOMINANT_HEIGHT, QUADRATIC_MEAN_DBH, VOLUME},
        growth::{Refinements, RegionalTable, SiteSide, tests::Prepared},
    },
};
use rayon::prelude::*;
use serde::Deserialize;
use std::{collections::BTreeMap, sync::Arc};

/// Volume is counted from this DBH, so a run starts at the first row whose mean tree is this thick.
const MIN_MEAN_DBH_CM: f64 = 7.0;
const MAX_YEARS: u32 = 60;
/// It stands in for the top height of the tables that have none.
const TOP_ABOVE_MEAN_M: f64 = 1.6;

#[derive(Deserialize, Clone)]
struct TableRow {
    table: String,
    species: String,
    yield_class: String,
    age: u32,
    top_height_m: Option<f64>,
    hq_m: Option<f64>,
    dq_cm: Option<f64>,
    trees_per_ha: Option<f64>,
    basal_area_m2_ha: Option<f64>,
    volume_m3_ha: Option<f64>,
    total_production_m3_ha: Option<f64>,
}

/// A row that has every figure.
#[derive(Clone, Copy)]
struct Stage {
    age: u32,
    totals: Totals,
    mean_dbh_cm: f64,
    volume_m3: f64,
    production_m3: f64,
}

impl TableRow {
    fn stage(&self) -> Option<Stage> {
        Some(Stage {
            age: self.age,
            totals: Totals {
                stems_per_ha: self.trees_per_ha?,
                basal_area: self.basal_area_m2_ha?,
                top_height_m: self.top_height_m.unwrap_or(self.hq_m? + TOP_ABOVE_MEAN_M),
                mean_height_m: self.hq_m,
            },
            mean_dbh_cm: self.dq_cm.filter(|dbh_cm| *dbh_cm >= MIN_MEAN_DBH_CM)?,
            volume_m3: self.volume_m3_ha?,
            production_m3: self.total_production_m3_ha?,
        })
    }
}

/// One class of one table.
struct Case {
    table: String,
    scene: Scene,
    stages: Vec<Stage>,
    /// The same table without this class, as a user would give it.
    other_classes: Arc<RegionalTable>,
}

/// The first, the middle and the last class of each table. Poplar's is left out: its production does not fit its stems.
fn cases(path: &Path) -> Vec<Case> {
    let mut tables: BTreeMap<String, Vec<TableRow>> = BTreeMap::new();
    for row in read::<TableRow>(path)
        .into_iter()
        .filter(|row| !row.table.starts_with("poplar"))
    {
        tables.entry(row.table.clone()).or_default().push(row);
    }

    let mut cases = Vec::new();
    for (table, rows) in tables {
        let stages_of =
            |class: &[TableRow]| Vec::from_iter(class.iter().filter_map(TableRow::stage));
        let classes = rows
            .chunk_by(|a, b| a.yield_class == b.yield_class)
            .map(stages_of);
        let classes = Vec::from_iter(classes.filter(|stages| stages.len() > 2));
        for number in [0, classes.len() / 2, classes.len() - 1] {
            let first = classes[number][0];
            let stages = classes[number]
                .iter()
                .filter(|stage| stage.age <= first.age + MAX_YEARS);
            cases.push(Case {
                table: table.clone(),
                scene: scene_of(&rows[0].species, first.totals),
                stages: stages.copied().collect(),
                other_classes: Arc::new(without_class(&classes, number)),
            });
        }
    }
    cases
}

fn without_class(classes: &[Vec<Stage>], left_out: usize) -> RegionalTable {
    let mut text = String::from(
        "class,age,top_height_m,stems_per_ha,basal_area_m2_ha,total_production_m3_ha\n",
    );
    for (class, stages) in classes
        .iter()
        .enumerate()
        .filter(|(class, _)| *class != left_out)
    {
        for Stage {
            age,
            totals,
            production_m3,
            ..
        } in stages
        {
            let Totals {
                top_height_m,
                stems_per_ha,
                basal_area,
                ..
            } = totals;
            text += &format!(
                "{class},{age},{top_height_m},{stems_per_ha},{basal_area},{production_m3}\n"
            );
        }
    }
    RegionalTable::parse("table".into(), text.into_bytes()).unwrap()
}

/// The errors at the end of a run: of top height in metres, and of Dq, standing volume and production in percent.
type Errors = [f64; 4];

impl Case {
    fn with_age(&self) -> Settings {
        aged(Some(self.stages[0].age.into()))
    }

    fn errors(&self, settings: Settings, refinements: Refinements, side: SiteSide) -> Errors {
        let prepared = Prepared::refined(&self.scene, settings, refinements);
        let mut simulation = Simulation::new(prepared.setup(side));
        let start_m3 = simulation.yield_now().production_m3;
        for [from, to] in self.stages.array_windows() {
            (from.age..to.age).for_each(|_| simulation.step());
            thin_to(&mut simulation, to.totals.basal_area, Side::Below);
        }

        let last = self.stages[self.stages.len() - 1];
        let produced_m3 = simulation.yield_now().production_m3 - start_m3;
        let percent = |found: f64, expected: f64| 100.0 * (found / expected - 1.0);
        [
            figure(&mut simulation, &DOMINANT_HEIGHT) - last.totals.top_height_m,
            percent(
                figure(&mut simulation, &QUADRATIC_MEAN_DBH),
                last.mean_dbh_cm,
            ),
            percent(figure(&mut simulation, &VOLUME), last.volume_m3),
            percent(
                produced_m3,
                last.production_m3 - self.stages[0].production_m3,
            ),
        ]
    }
}

fn errors_of(
    cases: &[Case],
    settings: impl Fn(&Case) -> Settings + Sync,
    refinements: Refinements,
) -> Vec<Errors> {
    let errors = |case: &Case| case.errors(settings(case), refinements, SiteSide::Likeliest);
    cases.par_iter().map(errors).collect()
}

/// Prints the median size of each error, and returns them.
fn report(name: &str, errors: &[Errors]) -> Errors {
    let medians =
        std::array::from_fn(|kind| median(errors.iter().map(|own| own[kind].abs())).unwrap());
    let [height, dbh, volume, production] = medians;
    println!(
        "| {name} | {} | {height:.2} | {dbh:.1} | {volume:.1} | {production:.1} |",
        errors.len()
    );
    medians
}

/// Scores each table with the two refinements of the site that do best on all the other tables.
fn each_left_out(cases: &[Case]) -> Vec<Errors> {
    /// An error of a metre weighs as much as one of this many percent, as they do in the targets.
    const PERCENT_PER_M: f64 = 20.0 / 1.5;

    let mut candidates = Vec::new();
    for trusted_height_share in [0.0, 0.25, 0.4] {
        for level_per_thickness in [0.0, 0.25, 0.5, 1.0] {
            let refinements = Refinements {
                trusted_height_share,
                level_per_thickness,
                ..Refinements::FITTED
            };
            candidates.push(errors_of(cases, Case::with_age, refinements));
        }
    }

    let left_out = |(number, case): (usize, &Case)| {
        let loss = |errors: &&Vec<Errors>| {
            let others = cases
                .iter()
                .zip(*errors)
                .filter(|(other, _)| other.table != case.table);
            mean(others.map(|(_, own)| PERCENT_PER_M * own[0].abs() + own[3].abs())).unwrap()
        };
        candidates
            .iter()
            .min_by(|a, b| loss(a).total_cmp(&loss(b)))
            .unwrap()[number]
    };
    cases.iter().enumerate().map(left_out).collect()
}

/// Prints the rows that both sets of tables have. Returns the errors with the age.
fn report_set(cases: &[Case]) -> Errors {
    println!(
        "\n| Run | Stands | Top height, m | Dq, % | Volume, % | Production, % |\n|---|---|---|---|---|---|"
    );
    report(
        "No age",
        &errors_of(cases, |_| aged(None), Refinements::FITTED),
    );
    report(
        "With the age, but no refinements",
        &errors_of(cases, Case::with_age, Refinements::NONE),
    );
    let with_age = report(
        "With the age",
        &errors_of(cases, Case::with_age, Refinements::FITTED),
    );
    let steered = |case: &Case| Settings {
        yield_table: Some(case.other_classes.clone()),
        ..case.with_age()
    };
    report(
        "With the age, steered by the table's other classes",
        &errors_of(cases, steered, Refinements::FITTED),
    );
    with_age
}

fn report_coverage(cases: &[Case]) {
    let is_covered = |case: &&Case| {
        let production_on = |side| case.errors(case.with_age(), Refinements::FITTED, side)[3];
        production_on(SiteSide::Poor) <= 0.0 && production_on(SiteSide::Rich) >= 0.0
    };
    let covered = cases.par_iter().filter(is_covered).count();
    println!(
        "\nWith the age, the range covers the production of {covered} of {} stands",
        cases.len()
    );
}

fn assert_left_out(errors: &[Errors]) {
    let [height, .., production] = report("With the age, each table left out", errors);
    assert!(height <= 1.5 && production <= 20.0);
}

/// `STANDWALK_OTHER_TABLES` may name a file of further tables in the same columns, to which no species was fitted.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn yield_tables_are_met() {
    let mut cases = cases(&path("yield_tables_de"));
    let given = cases.len();
    if let Some(others) = std::env::var_os("STANDWALK_OTHER_TABLES") {
        cases.extend(self::cases(Path::new(&others)));
    }
    let left_out = each_left_out(&cases);

    let [height, dbh, volume, production] = report_set(&cases[..given]);
    assert_left_out(&left_out[..given]);
    report_coverage(&cases[..given]);
    if cases.len() > given {
        println!("\nThe other tables:");
        report_set(&cases[given..]);
        assert_left_out(&left_out[given..]);
        report_coverage(&cases[given..]);
    }
    assert!(height <= 0.8 && dbh <= 15.0 && volume <= 8.0 && production <= 12.0);
}
