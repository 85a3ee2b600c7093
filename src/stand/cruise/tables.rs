//! A cruise's tables in the current language and units, as the command, the report and the window show them.

use super::{
    CHANGING_FIGURES, COMPONENTS, Cruise, CruiseFigure, FIGURES, FORECAST_FIGURES, Plot,
    plot::Total, stock::StockCell,
};
use crate::{
    base::{Quantity, maths::round_to, text::plain, tr},
    forest::{figures::heading, sampling::Estimate},
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const SPECIES_ON_A_PAGE: usize = 10;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
pub enum TableKind {
    /// The means, with their errors
    #[default]
    Summary,
    /// The totals for the tract
    Totals,
    /// The means of each stratum
    Strata,
    /// Stems by species and DBH class
    Stand,
    /// Volume by species and DBH class
    Stock,
    /// Growth, ingrowth, deaths and cuts between two visits
    Change,
    /// The forecast of the mean hectare
    Yield,
    /// The forecast of the whole tract
    TractYield,
    /// The figures of each plot
    Plots,
}

/// The reader's choices, which change no estimate.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TableOptions {
    /// The plots needed are those for limits within this percentage of the mean.
    pub error_percent: f64,
    /// It is in the shown unit of diameter.
    pub class_width: Option<f64>,
    /// Further species share one column.
    pub max_species: usize,
}

impl TableOptions {
    /// A CSV file has room for every species.
    pub fn for_csv(self) -> Self {
        Self {
            max_species: usize::MAX,
            ..self
        }
    }
}

impl Default for TableOptions {
    fn default() -> Self {
        Self {
            error_percent: super::USUAL_ERROR_PERCENT,
            class_width: None,
            max_species: SPECIES_ON_A_PAGE,
        }
    }
}

pub struct Table {
    pub title: String,
    /// The first row is the header.
    pub rows: Vec<Vec<String>>,
    /// This many of the first columns hold words.
    pub text_columns: usize,
}

impl Table {
    fn new(
        title: impl Into<String>,
        header: Vec<String>,
        body: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        Self {
            title: title.into(),
            rows: [header].into_iter().chain(body).collect(),
            text_columns: 1,
        }
    }
}

fn estimate_headers() -> Vec<String> {
    let labels = [
        tr!("cruise-standard-error"),
        tr!("cruise-low"),
        tr!("cruise-high"),
    ];
    labels.map(String::from).into()
}

fn estimate_cells(estimate: Estimate, quantity: Quantity, decimals: usize) -> Vec<String> {
    let values = [
        Some(estimate.mean),
        estimate.standard_error,
        estimate.low,
        estimate.high,
    ];
    // A tiny negative remainder would be written as -0.00.
    let tidy = |value: f64| round_to(value, 9) + 0.0;
    values
        .map(|value| quantity.written(value.map(tidy), decimals))
        .into()
}

impl Cruise {
    /// Gives `None` if the cruise lacks what that table needs, such as strata or a second visit.
    pub fn table(&self, kind: TableKind, options: TableOptions) -> Option<Table> {
        match kind {
            TableKind::Summary => Some(self.summary(options.error_percent)),
            TableKind::Totals => Some(self.totals(self.tract_area_ha?)),
            TableKind::Strata => self.is_stratified().then(|| self.by_stratum()),
            TableKind::Stand => Some(self.by_class(tr!("cruise-stand-table"), options, |cell| {
                Quantity::PerLand.shown(cell.stems_per_ha)
            })),
            TableKind::Stock => Some(self.by_class(tr!("cruise-stock-table"), options, |cell| {
                Quantity::VolumePerLand.shown(cell.volume_m3_ha)
            })),
            TableKind::Change => self.change_table(),
            TableKind::Yield => (!self.years.is_empty()).then(|| self.yields(None)),
            TableKind::TractYield => {
                let area_ha = self.tract_area_ha.filter(|_| !self.years.is_empty())?;
                Some(self.yields(Some(area_ha)))
            }
            TableKind::Plots => Some(self.by_plot()),
        }
    }

    fn summary(&self, error_percent: f64) -> Table {
        let whole = self.whole();
        let header = [
            vec![tr!("cruise-figure").into(), tr!("cruise-mean").into()],
            estimate_headers(),
            vec![
                tr!("cruise-error-percent").into(),
                tr!("cruise-plots-needed", percent = error_percent),
            ],
        ];
        let rows = FIGURES.iter().enumerate().map(|(number, figure)| {
            let shown = &figure.shown;
            let estimate = whole.estimate(|plot| plot.figures[number]);
            let needed = whole.design.plots_needed(estimate, error_percent);
            let precision = vec![
                Quantity::Plain.written(estimate.error_percent(), 1),
                Quantity::Plain.written(needed.map(|count| count as f64), 0),
            ];
            let cells = estimate_cells(estimate, shown.figure.quantity, shown.decimals);
            [vec![shown.heading(&self.currency)], cells, precision].concat()
        });
        Table::new(
            tr!("cruise-means", count = self.plots.len()),
            header.concat(),
            rows,
        )
    }

    fn totals(&self, area_ha: f64) -> Table {
        let whole = self.whole();
        let header = [
            vec![tr!("cruise-figure").into(), tr!("cruise-total").into()],
            estimate_headers(),
        ];
        let rows = FIGURES.iter().enumerate().filter_map(|(number, figure)| {
            let Total {
                label, quantity, ..
            } = figure.total?;
            let total = whole.estimate(|plot| plot.figures[number]).times(area_ha);
            let name = heading(label, quantity, &self.currency);
            Some([vec![name], estimate_cells(total, quantity, 0)].concat())
        });
        let area = Quantity::Land.with_symbol(area_ha, 1);
        Table::new(tr!("cruise-totals", area), header.concat(), rows)
    }

    fn by_stratum(&self) -> Table {
        /// More than stems, basal area and volume would make the table too wide.
        const SHOWN_FIGURES: usize = 3;

        let figures = &FIGURES[..SHOWN_FIGURES];
        let mut header = Vec::from(
            [
                tr!("cruise-stratum"),
                tr!("cruise-plots"),
                tr!("cruise-share"),
            ]
            .map(String::from),
        );
        for figure in figures {
            header.extend([
                figure.shown.heading(&self.currency),
                tr!("cruise-standard-error").into(),
            ]);
        }
        let rows = self.strata.iter().enumerate().map(|(number, stratum)| {
            let own = self.of_stratum(number);
            let percent = Quantity::Plain.written(100.0 * stratum.share, 1);
            let mut cells = vec![plain(&stratum.name), stratum.plots.to_string(), percent];
            for (number, figure) in figures.iter().enumerate() {
                let estimate = own.estimate(|plot| plot.figures[number]);
                cells.extend([
                    figure.shown.written(estimate.mean),
                    figure.shown.written(estimate.standard_error),
                ]);
            }
            cells
        });
        Table::new(tr!("cruise-strata"), header, rows)
    }

    /// The species with most comes first. `value` gives a cell's number in the shown unit.
    fn by_class(&self, title: &str, options: TableOptions, value: fn(&StockCell) -> f64) -> Table {
        let cells = self.stock(options.class_width);
        let mut totals = BTreeMap::<&str, f64>::new();
        for cell in &cells {
            *totals.entry(cell.species).or_default() += value(cell);
        }
        let mut species = Vec::from_iter(totals);
        species.sort_by(|a, b| b.1.total_cmp(&a.1));

        let has_others = species.len() > options.max_species;
        species.truncate(options.max_species);

        let row = |limits: [String; 2], cells: &[StockCell]| {
            let mut sums = vec![0.0; species.len() + usize::from(has_others)];
            for cell in cells {
                let column = species.iter().position(|(name, _)| *name == cell.species);
                sums[column.unwrap_or(species.len())] += value(cell);
            }
            sums.push(sums.iter().fold(0.0, |all, sum| all + sum));
            let numbers = sums.into_iter().map(|sum| format!("{sum:.1}"));
            Vec::from_iter(limits.into_iter().chain(numbers))
        };
        let limit = |dbh_cm: f64| round_to(Quantity::Diameter.shown(dbh_cm), 2).to_string();
        let classes = cells.chunk_by(|a, b| a.dbh_from_cm == b.dbh_from_cm);
        let rows = classes.map(|class| {
            row(
                [class[0].dbh_from_cm, class[0].dbh_below_cm].map(limit),
                class,
            )
        });
        let last = row([tr!("cruise-all").into(), String::new()], &cells);

        let name = |(name, _): &(&str, f64)| match name.is_empty() {
            true => tr!("figure-not-given").into(),
            false => plain(name),
        };
        let header = [
            vec![
                tr!("cruise-dbh-from").into(),
                tr!("cruise-dbh-below").into(),
            ],
            species.iter().map(name).collect(),
            Vec::from_iter(has_others.then(|| tr!("cruise-other-species").into())),
            vec![tr!("cruise-all").into()],
        ];
        Table {
            text_columns: 0,
            ..Table::new(title, header.concat(), rows.chain([last]))
        }
    }

    fn change_table(&self) -> Option<Table> {
        let mut rows = Vec::new();
        for (shown, estimates) in CHANGING_FIGURES.iter().zip(self.changes()?) {
            for (component, estimate) in COMPONENTS.iter().zip(estimates) {
                let names = vec![shown.heading(&self.currency), component.label.text().into()];
                let cells = estimate_cells(estimate, shown.figure.quantity, shown.decimals);
                rows.push([names, cells].concat());
            }
        }
        let title = match self.is_change_yearly() {
            true => tr!("cruise-change-a-year"),
            false => tr!("cruise-change-in-period"),
        };
        let names = [
            tr!("cruise-figure"),
            tr!("cruise-component"),
            tr!("cruise-mean"),
        ];
        let header = [names.map(String::from).into(), estimate_headers()].concat();
        Some(Table {
            text_columns: 2,
            ..Table::new(title, header, rows)
        })
    }

    /// Gives the mean hectare's figures, or with `area_ha` the tract's.
    fn yields(&self, area_ha: Option<f64>) -> Table {
        let whole = self.whole();
        let label = |figure: &CruiseFigure| match figure.total.filter(|_| area_ha.is_some()) {
            Some(total) => heading(total.label, total.quantity, &self.currency),
            None => figure.shown.heading(&self.currency),
        };
        let cell = |figure: &CruiseFigure, mean: f64| match figure.total.zip(area_ha) {
            Some((total, area_ha)) => total.quantity.written(mean * area_ha, 0),
            None => figure.shown.written(mean),
        };

        let header = [tr!("common-year").into()]
            .into_iter()
            .chain(FORECAST_FIGURES.iter().map(label));
        let rows = self.years.iter().enumerate().map(|(step, year)| {
            let figures = FORECAST_FIGURES.iter().enumerate();
            let cells = figures.map(|(number, figure)| {
                cell(
                    figure,
                    whole.estimate(|plot| plot.forecast[step][number]).mean,
                )
            });
            [year.to_string()].into_iter().chain(cells).collect()
        });
        let title = match area_ha {
            Some(area_ha) => tr!(
                "cruise-tract-yield",
                area = Quantity::Land.with_symbol(area_ha, 1)
            ),
            None => tr!("cruise-yield").into(),
        };
        Table {
            text_columns: 0,
            ..Table::new(title, header.collect(), rows)
        }
    }

    fn by_plot(&self) -> Table {
        let has_visits = self.plots.iter().any(|plot| !plot.visit.is_empty());
        let names = |name: &str, stratum: &str, visit: &str| {
            let known = [
                Some(name),
                self.is_stratified().then_some(stratum),
                has_visits.then_some(visit),
            ];
            Vec::from_iter(known.into_iter().flatten().map(plain))
        };
        let mut header = names(
            tr!("cruise-plot"),
            tr!("cruise-stratum"),
            tr!("cruise-visit"),
        );
        let text_columns = header.len();
        header.extend(
            FIGURES
                .iter()
                .map(|figure| figure.shown.heading(&self.currency)),
        );

        let row = |plot: &Plot| {
            let mut cells = names(
                &plot.name,
                &self.strata[plot.membership.stratum].name,
                &plot.visit,
            );
            let values = FIGURES.iter().zip(&plot.figures);
            cells.extend(values.map(|(figure, value)| figure.shown.written(*value)));
            cells
        };
        Table {
            text_columns,
            ..Table::new(tr!("cruise-plots"), header, self.plots.iter().map(row))
        }
    }
}
