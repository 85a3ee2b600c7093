//! A user's own yield table, by which the leading species is steered.

use super::{
    AGE_YEARS, SITE_FACTOR, SiteIndex,
    curve::{HeightCurve, HeightSite},
    totals::{MadeUpStand, Totals},
};
use crate::{
    base::{Error, Result, StoredFile, bail, limits, listing, maths::bisect},
    forest::{ForestMessage, species::Catalogue},
    formats::table::{
        named::{Column, NamedColumns, Names},
        number::is_missing,
    },
    survey::tree::basal_area_m2,
};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

const CLASS: Names = &[
    "yield_class",
    "class",
    "site_class",
    "site_index",
    "ertragsklasse",
    "ekl",
    "bonität",
    "地位级",
    "地位指数",
];
const AGE: Names = &["age", "age_years", "alter", "林龄", "年龄"];
const TOP_HEIGHT: Names = &[
    "top_height_m",
    "top_height",
    "dominant_height_m",
    "dominant_height",
    "hdom",
    "h100",
    "oberhöhe",
    "优势高",
];
const MEAN_HEIGHT: Names = &[
    "mean_height_m",
    "mean_height",
    "hq_m",
    "hq",
    "hg",
    "mittelhöhe",
    "平均高",
];
const STEMS: Names = &[
    "stems_per_ha",
    "trees_per_ha",
    "stems",
    "n",
    "stammzahl",
    "株数",
];
const BASAL_AREA: Names = &[
    "basal_area_m2_ha",
    "basal_area",
    "g",
    "grundfläche",
    "断面积",
];
const MEAN_DBH: Names = &["quadratic_mean_dbh_cm", "dq_cm", "dq", "dg", "平均胸径"];
const PRODUCTION: Names = &[
    "total_production_m3_ha",
    "total_production",
    "production",
    "gwl",
    "gesamtwuchsleistung",
    "总生长量",
];

// These are well beyond any table's, and catch one that is in other units.
const HEIGHTS_M: RangeInclusive<f64> = 0.1..=80.0;
const STEMS_PER_HA: RangeInclusive<f64> = 1.0..=100_000.0;
const BASAL_AREAS: RangeInclusive<f64> = 0.0..=150.0;
const PRODUCTIONS_M3: RangeInclusive<f64> = 0.0..=10_000.0;
/// A project holds the whole table, and a printed one has a few hundred rows.
const MAX_ROWS: usize = 5000;

/// The top height lies about this far above the mean height, in the tables that have both.
const TOP_ABOVE_MEAN_M: f64 = 1.6;
/// A curve has three coefficients.
const MIN_AGES: usize = 3;
/// In a thinner stand, the volume says more of the size from which wood counts than of growth.
const MIN_MEAN_DBH_CM: f64 = 7.0;
/// So many records stand for a table's stand.
const RECORDS: u32 = 60;

/// Projects store it whole, so they do not depend on its file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RegionalTable {
    /// The name of the file that it came from.
    pub name: String,
    classes: Vec<YieldClass>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct YieldClass {
    name: String,
    /// The youngest comes first.
    rows: Vec<TableRow>,
}

/// The stand at one age, after its thinning.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct TableRow {
    age: f64,
    top_height_m: f64,
    stems_per_ha: Option<f64>,
    basal_area_m2_ha: Option<f64>,
    /// The standing volume, with all the thinnings so far.
    production_m3_ha: Option<f64>,
}

/// What a table says of one stand.
pub(super) struct Steering {
    /// The name of the nearest yield class.
    pub class: String,
    pub curve: HeightCurve,
    /// `None` if the class lacks stems or basal area.
    pub yield_level: Option<f64>,
}

impl RegionalTable {
    pub fn read(file: &StoredFile) -> Result<Self> {
        let name = file
            .path()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let bytes = file.read()?;
        Self::parse(name.into(), bytes).map_err(|error| error.within(file))
    }

    pub fn parse(name: String, bytes: Vec<u8>) -> Result<Self> {
        let all_names = [
            CLASS,
            AGE,
            TOP_HEIGHT,
            MEAN_HEIGHT,
            STEMS,
            BASAL_AREA,
            MEAN_DBH,
            PRODUCTION,
        ];
        let columns = NamedColumns::read(bytes, &all_names)?;
        let table = &columns.table;
        if columns.find(AGE).is_none()
            || columns
                .find(TOP_HEIGHT)
                .or(columns.find(MEAN_HEIGHT))
                .is_none()
        {
            bail!(ForestMessage::NotAYieldTable {
                headers: listing(&table.headers, 12)
            });
        }
        if table.row_count() > MAX_ROWS {
            bail!(ForestMessage::YieldTableTooLong { limit: MAX_ROWS });
        }

        let mut classes: Vec<YieldClass> = Vec::new();
        let mut class_name = "";
        for row in 0..table.row_count() {
            let line = table.line(row);
            let in_line = |error: Error| error.at(ForestMessage::InTableLine { line });
            // A printed table names each class only in its first row.
            let own_name = columns
                .find(CLASS)
                .map(|column| table.get(row, column.place));
            class_name = own_name
                .filter(|name| !name.is_empty())
                .unwrap_or(class_name);
            let Some(read) = TableRow::read(&columns, row).map_err(in_line)? else {
                continue;
            };

            let known = classes.iter().position(|class| class.name == class_name);
            let number = known.unwrap_or_else(|| {
                classes.push(YieldClass {
                    name: class_name.into(),
                    rows: Vec::new(),
                });
                classes.len() - 1
            });
            let rows = &mut classes[number].rows;
            if rows.iter().any(|other| other.age == read.age) {
                return Err(in_line(Error::input(ForestMessage::YieldTableRepeatsAge {
                    age: read.age,
                })));
            }
            let is_out_of_order = |other: &&TableRow| {
                (other.age - read.age) * (other.top_height_m - read.top_height_m) < 0.0
            };
            if let Some(other) = rows.iter().find(is_out_of_order) {
                let ages = [other.age, read.age];
                return Err(in_line(Error::input(
                    ForestMessage::YieldTableHeightFalls {
                        from: ages[0].min(ages[1]),
                        to: ages[0].max(ages[1]),
                    },
                )));
            }
            rows.push(read);
        }

        classes.retain(|class| class.rows.len() >= MIN_AGES);
        if classes.is_empty() {
            bail!(ForestMessage::YieldTableTooShort { least: MIN_AGES });
        }
        for class in &mut classes {
            class.rows.sort_by(|a, b| a.age.total_cmp(&b.age));
        }
        Ok(Self { name, classes })
    }

    /// Chooses the class that passes nearest to the stand's `point` of age and height. A table of one class needs none.
    pub(super) fn steer(
        &self,
        kind: u16,
        point: Option<SiteIndex>,
        catalogue: &Catalogue,
    ) -> Result<Steering> {
        if point.is_none() && self.classes.len() > 1 {
            bail!(ForestMessage::YieldTableNeedsSite);
        }
        let miss_m = |curve: &HeightCurve| {
            point.map_or(0.0, |point| {
                (curve.height_m(point.age) - point.height_m).abs()
            })
        };
        let fitted = self
            .classes
            .iter()
            .filter_map(|class| Some((class, class.curve()?)));
        let Some((class, curve)) = fitted.min_by(|a, b| miss_m(&a.1).total_cmp(&miss_m(&b.1)))
        else {
            bail!(ForestMessage::YieldTableTooShort { least: MIN_AGES });
        };

        let site = HeightSite::following(&catalogue.get(kind).growth, curve);
        Ok(Steering {
            class: class.name.clone(),
            curve,
            yield_level: class.yield_level(kind, site, catalogue),
        })
    }
}

impl TableRow {
    /// Gives `None` for a row with no age or no height, such as a heading between two classes.
    fn read(columns: &NamedColumns, row: usize) -> Result<Option<Self>> {
        let is_filled = |column: &Column| !is_missing(columns.table.get(row, column.place));
        let number = |names: Names, allowed: RangeInclusive<f64>| {
            let column = columns.find(names).filter(is_filled);
            column
                .map(|column| columns.number(row, column, allowed))
                .transpose()
        };

        let from_mean_m = number(MEAN_HEIGHT, HEIGHTS_M)?.map(|mean_m| mean_m + TOP_ABOVE_MEAN_M);
        let top_height_m = number(TOP_HEIGHT, HEIGHTS_M)?.or(from_mean_m);
        let (Some(age), Some(top_height_m)) = (number(AGE, AGE_YEARS)?, top_height_m) else {
            return Ok(None);
        };

        let stems_per_ha = number(STEMS, STEMS_PER_HA)?;
        let mean_dbh_cm = number(MEAN_DBH, 0.0..=limits::DBH_CM)?;
        let from_dbh = stems_per_ha
            .zip(mean_dbh_cm)
            .map(|(stems, dbh_cm)| stems * basal_area_m2(dbh_cm));
        Ok(Some(Self {
            age,
            top_height_m,
            stems_per_ha,
            basal_area_m2_ha: number(BASAL_AREA, BASAL_AREAS)?.or(from_dbh),
            production_m3_ha: number(PRODUCTION, PRODUCTIONS_M3)?,
        }))
    }

    fn totals(&self) -> Option<Totals> {
        Some(Totals {
            stems_per_ha: self.stems_per_ha?,
            basal_area: self.basal_area_m2_ha?,
            top_height_m: self.top_height_m,
            mean_height_m: None,
        })
    }
}

impl YieldClass {
    fn curve(&self) -> Option<HeightCurve> {
        HeightCurve::fit(&Vec::from_iter(
            self.rows.iter().map(|row| (row.age, row.top_height_m)),
        ))
    }

    /// Finds the yield level at which the model, thinned to this class's basal areas, ends nearest to the class.
    /// One level can seldom meet both the mean tree's basal area and the production, so their errors are balanced.
    fn yield_level(&self, kind: u16, site: HeightSite, catalogue: &Catalogue) -> Option<f64> {
        let rows = Vec::from_iter(self.rows.iter().filter_map(|row| {
            let totals = row.totals()?;
            let is_telling =
                totals.mean_dbh_cm() >= MIN_MEAN_DBH_CM && AGE_YEARS.contains(&row.age);
            is_telling.then_some((row.age.round() as u32, totals, row.production_m3_ha))
        }));
        let [(first_age, start, first_m3), .., (_, end, last_m3)] = rows[..] else {
            return None;
        };
        let table_m3 = last_m3.zip(first_m3).map(|(last, first)| last - first);
        let table_m3 = table_m3.filter(|volume_m3| *volume_m3 > 0.0);

        let records = start.records(kind, RECORDS, catalogue);
        let falls_short = |level: f64| {
            let mut stand = MadeUpStand::new(records.clone(), catalogue, site, level);
            let start_m3 = stand.production_m3();
            let mut age = first_age;
            for (next_age, totals, _) in &rows[1..] {
                (age..*next_age).for_each(|_| stand.step());
                stand.thin_to(totals.basal_area);
                age = *next_age;
            }

            let thickness_ratio = stand.mean_tree_m2() / basal_area_m2(end.mean_dbh_cm());
            let produced_m3 = stand.production_m3() - start_m3;
            let production_ratio = table_m3.map_or(1.0, |table_m3| produced_m3 / table_m3);
            thickness_ratio * production_ratio < 1.0
        };
        Some(bisect(
            SITE_FACTOR.start().ln()..=SITE_FACTOR.end().ln(),
            falls_short,
        ))
    }
}
