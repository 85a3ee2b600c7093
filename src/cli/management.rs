//! The options that say how a stand grows, what is done in it, and what its wood is worth.

use super::{
    CliMessage, operations,
    values::{self, within},
};
use crate::{
    base::{Error, Result, limits},
    facade,
    forest::{
        growth::{AGE_YEARS, RegionalTable, SITE_FACTOR, Settings, SiteIndex},
        thinning::{self, Rule, Weight},
        value::{HarvestTerrain, INTEREST_PERCENT, Market, PriceList},
    },
    project::Document,
    stand::scenario::{Command, Dated},
};
use clap::Args;
use std::{path::PathBuf, sync::Arc};

#[derive(Args, Clone)]
pub struct Money {
    /// A price list of your own [default: the prices of Hesse from 2010 to 2015]
    #[arg(long, value_name = "F.toml")]
    prices: Option<PathBuf>,
    /// How hard the ground makes a harvest [default: 1]
    #[arg(long, value_name = "1|2|3")]
    harvest_terrain: Option<HarvestTerrain>,
    /// The yearly rate at which later money is discounted [default: 3]
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = within(*INTEREST_PERCENT.start(), *INTEREST_PERCENT.end()))]
    interest: Option<f64>,
}

impl Money {
    /// What is given here overrides the project's own.
    pub fn apply_to(&self, document: &mut Document) -> Result<()> {
        let mut market = Market::clone(document.project().market());
        if let Some(path) = &self.prices {
            market.prices = PriceList::read(&document.store().file(path))?;
        }
        market.harvest_terrain = self.harvest_terrain.unwrap_or(market.harvest_terrain);
        market.interest_percent = self.interest.unwrap_or(market.interest_percent);
        document.set_market(market)
    }
}

/// What some thinning methods need besides their share.
#[derive(Args)]
pub struct Rules {
    /// The trees that are marked to keep are topped up to so many crop trees
    #[arg(long, value_name = "PER_HA", default_value_t = thinning::DEFAULT_CROP_TREES_PER_HA, value_parser = within(1.0, 5000.0))]
    pub crop_trees: f64,
    /// The DBH from which the `target` method fells
    #[arg(long, value_name = "CM", value_parser = within(0.0, limits::DBH_CM))]
    target_dbh: Option<f64>,
}

impl Rules {
    pub fn rule(&self, method: thinning::Method, weight: Weight) -> Result<Rule> {
        if method == thinning::Method::Target && self.target_dbh.is_none() {
            return Err(Error::usage(CliMessage::TargetNeedsDbh));
        }
        Ok(Rule {
            crop_trees_per_ha: self.crop_trees,
            target_dbh_cm: self.target_dbh.unwrap_or_default(),
            ..Rule::new(method, weight)
        })
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Switch {
    On,
    Off,
}

impl From<Switch> for bool {
    fn from(switch: Switch) -> Self {
        matches!(switch, Switch::On)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Growing the stand")]
pub struct Management {
    /// Thins by below, above, crop, target or structure. AMOUNT is the percent of the basal area that goes, or what is
    /// left on a hectare: 24m2 or 600stems. Limits may follow: species=spruce+fir, dbh=20-40, quality=C or
    /// area=X0,Y0,X1,Y1. In every operation, YEAR may also be 10/5 to repeat every 5 years, 10/5-40 to end that in year 40,
    /// 0@12m to wait for a top height, or 0@felled to wait for a clear-fell. Each may be given several times
    #[arg(long, value_name = "YEAR:METHOD:AMOUNT[:LIMIT]", value_parser = operations::thinning)]
    pub thin: Vec<Dated>,
    #[command(flatten)]
    pub rules: Rules,
    /// Cuts parallel racks for machines [default: 4 m wide, to the north]
    #[arg(long, value_name = "YEAR:SPACING_M[:WIDTH_M[:BEARING]]", value_parser = operations::racks)]
    pub racks: Vec<Dated>,
    /// Fells one row of a plantation in so many [default: along the bearing on which the trees line up best]
    #[arg(long, value_name = "YEAR:ONE_IN[:BEARING]", value_parser = operations::rows)]
    pub rows: Vec<Dated>,
    /// Cuts round gaps on that share of the ground, around the thickest trees
    #[arg(long, value_name = "YEAR:DIAMETER_M:PERCENT", value_parser = operations::gaps)]
    pub gaps: Vec<Dated>,
    /// Fells every tree, crop trees too
    #[arg(long, value_name = "YEAR", value_parser = operations::clear_fell)]
    pub clear_fell: Vec<Dated>,
    /// Plants seedlings over the whole plot, after that year's fellings
    #[arg(long, value_name = "YEAR:SPECIES:STEMS_PER_HA", value_parser = operations::planting)]
    pub plant: Vec<Dated>,
    /// The stand's total age at the survey, which with its top height tells the site [default: the survey's column "age"]
    #[arg(long, value_name = "YEARS", allow_negative_numbers = true, value_parser = within(*AGE_YEARS.start(), *AGE_YEARS.end()))]
    pub age: Option<f64>,
    /// The leading species' top height at that total age, such as 28@100
    #[arg(long, value_name = "M@YEARS", allow_hyphen_values = true, value_parser = values::site_index)]
    pub site_index: Option<SiteIndex>,
    /// A yield table of your own, which the leading species follows
    #[arg(long, value_name = "TABLE.csv")]
    pub yield_table: Option<PathBuf>,
    /// How fast diameters grow against what is usual for the site [default: what calibration finds, or 1]
    #[arg(long, value_name = "F", value_parser = within(*SITE_FACTOR.start(), *SITE_FACTOR.end()))]
    pub site_factor: Option<f64>,
    /// Ignores the survey's earlier visits
    #[arg(long)]
    pub no_calibration: bool,
    /// Lets no tree die
    #[arg(long)]
    pub no_deaths: bool,
    /// Whether trees come up by themselves [default: seedlings after a heavy felling, and saplings in uneven-aged stands]
    #[arg(long)]
    pub ingrowth: Option<Switch>,
    /// Does all this in a new scenario, which parts from the chosen one at --year
    #[arg(long, value_name = "NAME")]
    pub branch: Option<String>,
}

impl Management {
    /// What is given here overrides the settings of the document's scenario.
    pub fn for_document(&self, document: &Document) -> Result<facade::Management> {
        let own = document.scenario().settings();
        let in_order = [
            &self.racks,
            &self.rows,
            &self.gaps,
            &self.thin,
            &self.clear_fell,
            &self.plant,
        ];
        let mut operations = Vec::from_iter(in_order.into_iter().flatten().cloned());
        for dated in &mut operations {
            if let Command::Thin(rule) = &mut dated.command {
                *rule = Rule {
                    scope: rule.scope.clone(),
                    ..self.rules.rule(rule.method, rule.weight)?
                };
            }
        }

        let read = |path: &PathBuf| RegionalTable::read(&document.store().file(path));
        let yield_table = self.yield_table.as_ref().map(read).transpose()?;
        Ok(facade::Management {
            branch: self.branch.clone(),
            settings: Settings {
                age: self.age.or(own.age),
                site_index: self.site_index.or(own.site_index),
                yield_table: yield_table.map(Arc::new).or(own.yield_table),
                site_factor: self.site_factor.or(own.site_factor),
                calibration: own.calibration && !self.no_calibration,
                deaths: own.deaths && !self.no_deaths,
                ingrowth: self.ingrowth.map(bool::from).or(own.ingrowth),
            },
            thinned_branch: None,
            operations,
        })
    }
}
