//! A projection's figures over the years, as every table and chart shows them.

use crate::{
    base::{Phrase, Quantity, tr},
    forest::growth::Yield,
    stand::scenario::Projection,
};

/// One figure of a yield table.
pub struct Measure {
    pub title: Phrase,
    pub quantity: Quantity,
    pub decimals: usize,
    /// In metric units.
    pub of: fn(&Yield) -> f64,
}

pub const MEASURES: [Measure; 6] = [
    Measure {
        title: Phrase("yield-stems"),
        quantity: Quantity::PerLand,
        decimals: 0,
        of: |figures| figures.stems,
    },
    Measure {
        title: Phrase("figure-basal-area"),
        quantity: Quantity::BasalAreaPerLand,
        decimals: 1,
        of: |figures| figures.basal_area_m2,
    },
    Measure {
        title: Phrase("yield-dbh"),
        quantity: Quantity::Diameter,
        decimals: 1,
        of: |figures| figures.quadratic_mean_dbh_cm.unwrap_or(f64::NAN),
    },
    Measure {
        title: Phrase("figure-volume"),
        quantity: Quantity::VolumePerLand,
        decimals: 0,
        of: |figures| figures.volume_m3,
    },
    Measure {
        title: Phrase("yield-harvest"),
        quantity: Quantity::VolumePerLand,
        decimals: 0,
        of: |figures| figures.removed_m3,
    },
    Measure {
        title: Phrase("figure-carbon"),
        quantity: Quantity::MassPerLand,
        decimals: 1,
        of: |figures| figures.carbon_t,
    },
];
pub const DIED: Measure = Measure {
    title: Phrase("yield-died"),
    quantity: Quantity::VolumePerLand,
    decimals: 0,
    of: |figures| figures.died_m3,
};

impl Measure {
    pub fn title(&self) -> String {
        self.title.text().into()
    }

    fn written(&self, value: f64) -> String {
        self.quantity.written(value, self.decimals)
    }

    /// With its range in brackets, where it has one.
    pub fn cell(&self, projection: &Projection, year: u32) -> String {
        let own = self.written((self.of)(&projection.yields[year as usize]));
        match range(projection, year, self.of).map(|ends| ends.map(|end| self.written(end))) {
            Some([low, high]) if low != high => format!("{own} ({low}–{high})"),
            _ => own,
        }
    }
}

/// The least and the greatest over the sites. A richer site does not have more of everything: it has fewer stems.
pub fn range(projection: &Projection, year: u32, figure: fn(&Yield) -> f64) -> Option<[f64; 2]> {
    let [poor, rich] = projection.range.as_ref()?;
    let [poor, usual, rich] =
        [poor, &projection.yields, rich].map(|yields| figure(&yields[year as usize]));
    Some([poor.min(usual).min(rich), poor.max(usual).max(rich)])
}

/// Every so many years, with the first and the last.
pub fn years(first: u32, last: u32, every: u32) -> Vec<u32> {
    (first..last)
        .step_by(every as usize)
        .chain([last])
        .collect()
}

/// A header, and a row for each year.
pub fn rows(projection: &Projection, years: &[u32]) -> Vec<Vec<String>> {
    let measures = || MEASURES.iter().chain([&DIED]);
    let header = [tr!("common-year").to_owned()]
        .into_iter()
        .chain(measures().map(Measure::title))
        .chain([String::new()]);

    let row = |&year: &u32| {
        let remark = if projection.extrapolates_at(year) {
            tr!("common-extrapolated")
        } else {
            ""
        };
        let cells = measures().map(|measure| measure.cell(projection, year));
        [year.to_string()]
            .into_iter()
            .chain(cells)
            .chain([remark.to_owned()])
            .collect()
    };
    [header.collect()]
        .into_iter()
        .chain(years.iter().map(row))
        .collect()
}

/// Points of year and value, in the shown units.
pub type Curve = Vec<[f64; 2]>;

fn curve(years: impl Iterator<Item = u32>, value: impl Fn(u32) -> Option<f64>) -> Curve {
    let point = |year: u32| Some([year.into(), value(year).filter(|value| value.is_finite())?]);
    years.filter_map(point).collect()
}

impl Measure {
    /// The years that measurements support, and those that are extrapolated. They share a point.
    pub fn curves(&self, projection: &Projection) -> [Curve; 2] {
        let last = projection.years();
        let last_supported = projection
            .extrapolates_from()
            .map_or(last, |first| first - 1);
        [0..=last_supported, last_supported..=last].map(|years| {
            curve(years, |year| {
                Some(
                    self.quantity
                        .shown((self.of)(&projection.yields[year as usize])),
                )
            })
        })
    }
}

/// The lower edge of the range, and the upper.
pub fn range_curves(projection: &Projection, measure: &Measure) -> Option<[Curve; 2]> {
    let edge = |side: usize| {
        curve(0..=projection.years(), |year| {
            Some(
                measure
                    .quantity
                    .shown(range(projection, year, measure.of)?[side]),
            )
        })
    };
    projection.range.is_some().then(|| [0, 1].map(edge))
}
