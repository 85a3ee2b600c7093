//! A price list: Hesse's, or the user's own. docs/money.md describes its file.

use crate::{
    base::{
        Error, Result, StoredFile, bail, limits,
        toml_lines::{Fault, Step},
    },
    forest::{
        ForestMessage,
        species::{Catalogue, Species},
    },
    survey::Grade,
};
use serde::{Deserialize, Serialize};
use std::{
    ops::{Not, RangeInclusive},
    sync::LazyLock,
};

const FORMAT_VERSION: u32 = 1;
/// Every further length makes bucking slower, and no mill takes so many.
const MAX_LENGTHS: usize = 500;
const MAX_CURRENCY_CHARS: usize = 12;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PriceList {
    version: u32,
    pub currency: String,
    /// What one seedling costs, with its planting.
    pub seedling_cost: f64,
    /// A list with no products has Hesse's prices and costs of harvest, times these.
    pub hesse_price_factor: f64,
    pub hesse_cost_factor: f64,
    /// In a list with products, what it costs to bring a cubic metre of logs to the road on each of the three terrains.
    pub harvest_cost_m3: [f64; 3],
    /// The further cost of each felled tree, which makes thin trees dear.
    pub harvest_cost_tree: f64,
    #[serde(rename = "product", skip_serializing_if = "Vec::is_empty")]
    pub products: Vec<Product>,
}

/// An assortment of logs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub name: String,
    /// Species, genera, `conifer` or `broadleaf`. With none, it takes all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub species: Vec<String>,
    pub lengths_m: Vec<f64>,
    /// The least diameter of the top, under bark.
    pub top_cm: f64,
    /// The poorest quality that it takes.
    #[serde(default = "Grade::poorest")]
    pub quality: Grade,
    /// A sawlog counts in board feet, and does not come from a broadleaf's crown.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub sawlog: bool,
    pub price_m3: f64,
}

impl Default for PriceList {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            currency: "EUR".into(),
            // Hesse's figures have no planting. This is a round guess.
            seedling_cost: 1.0,
            hesse_price_factor: 1.0,
            hesse_cost_factor: 1.0,
            harvest_cost_m3: [0.0; 3],
            harvest_cost_tree: 0.0,
            products: Vec::new(),
        }
    }
}

impl PriceList {
    /// This is wide enough for any currency.
    pub const AMOUNTS: RangeInclusive<f64> = 0.0..=1e9;

    pub fn read(file: &StoredFile) -> Result<Self> {
        Self::parse(&file.read_typed()?).map_err(|error| error.within(file))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let invalid = |error: toml::de::Error| {
            Error::input(ForestMessage::InvalidPriceList {
                reason: error.to_string(),
            })
        };
        let keys: toml::Table = text.parse().map_err(invalid)?;
        if keys.get("version").and_then(toml::Value::as_integer) > Some(FORMAT_VERSION.into()) {
            bail!(ForestMessage::NewerPriceList);
        }
        let list: Self = toml::from_str(text).map_err(invalid)?;
        list.check().map_err(|fault| fault.in_text(text))?;

        // The defaults are in euros, and would be wrong by the rate of exchange.
        let of_hesse = ["hesse_price_factor", "hesse_cost_factor"]
            .into_iter()
            .filter(|_| list.products.is_empty());
        let mut needed = of_hesse
            .chain(["seedling_cost"])
            .filter(|_| list.currency != Self::default().currency);
        if let Some(missing) = needed.find(|name| !keys.contains_key(*name)) {
            let fault = Fault::new(
                "currency",
                ForestMessage::CurrencyNeeds {
                    key: missing.into(),
                },
            );
            return Err(fault.in_text(text));
        }
        Ok(list)
    }

    /// Whether a file that was dropped on the window is meant as a price list, and not as a species file.
    pub fn is_in(file: &StoredFile) -> bool {
        let starts_key = |line: &str| {
            ["currency", "[[product]]", "hesse_", "seedling_cost"]
                .iter()
                .any(|key| line.trim_start().starts_with(key))
        };
        file.read_typed()
            .is_ok_and(|text| text.lines().any(starts_key))
    }

    pub fn write(&self, file: &StoredFile) -> Result<()> {
        let text = toml::to_string(self).expect("a price list is plain data");
        file.write_bytes(format!("# A Standwalk price list.\n{text}").as_bytes())
    }

    pub fn check(&self) -> std::result::Result<(), Fault> {
        let amounts = [
            ("seedling_cost", self.seedling_cost),
            ("hesse_price_factor", self.hesse_price_factor),
            ("hesse_cost_factor", self.hesse_cost_factor),
            ("harvest_cost_tree", self.harvest_cost_tree),
        ];
        for (name, amount) in amounts
            .into_iter()
            .chain(self.harvest_cost_m3.map(|cost| ("harvest_cost_m3", cost)))
        {
            Fault::unless_within(name, amount, Self::AMOUNTS)?;
        }
        let costs = [
            ("harvest_cost_m3", self.harvest_cost_m3.iter().sum()),
            ("harvest_cost_tree", self.harvest_cost_tree),
        ];
        if let Some((key, _)) = costs
            .into_iter()
            .find(|(_, cost)| self.is_hesses() && *cost > 0.0)
        {
            return Err(Fault::new(
                key,
                ForestMessage::CostNeedsProducts { key: key.into() },
            ));
        }
        let letters = self.currency.trim().chars().count();
        if !(1..=MAX_CURRENCY_CHARS).contains(&letters) || self.currency.contains(char::is_control)
        {
            return Err(Fault::new("currency", ForestMessage::BadCurrency));
        }

        let mut lengths = 0;
        for (number, product) in self.products.iter().enumerate() {
            let in_product = |fault: Fault| fault.under([Step::Key("product"), Step::Item(number)]);
            product.check().map_err(in_product)?;
            lengths += product.lengths_m.len();
            if lengths > MAX_LENGTHS {
                return Err(in_product(Fault::new(
                    "lengths_m",
                    ForestMessage::TooManyLengths { limit: MAX_LENGTHS },
                )));
            }
        }
        Ok(())
    }

    pub fn is_hesses(&self) -> bool {
        self.products.is_empty()
    }

    /// The products that stems are cut into. Hesse's prices know none, so they get the usual three.
    pub fn assortments(&self) -> &[Product] {
        if self.is_hesses() {
            Product::usual()
        } else {
            &self.products
        }
    }
}

impl Product {
    pub const LENGTHS_M: RangeInclusive<f64> = 0.5..=30.0;

    /// Sawlogs, small logs and pulpwood. Their prices are invented, and only decide where a stem is cut.
    pub fn usual() -> &'static [Self] {
        static USUAL: LazyLock<[Product; 3]> = LazyLock::new(|| {
            let product = |name: &str, lengths_m: &[f64], top_cm: f64, price_m3: f64| Product {
                name: name.into(),
                species: Vec::new(),
                lengths_m: lengths_m.into(),
                top_cm,
                quality: Grade::C,
                sawlog: false,
                price_m3,
            };
            [
                Product {
                    sawlog: true,
                    ..product("sawlog", &[4.0, 5.0], 20.0, 90.0)
                },
                Product {
                    sawlog: true,
                    ..product("small sawlog", &[3.0], 13.0, 60.0)
                },
                product("pulpwood", &[2.0], 7.0, 35.0),
            ]
        });
        &*USUAL
    }

    fn check(&self) -> std::result::Result<(), Fault> {
        if self.lengths_m.is_empty() {
            return Err(Fault::new("lengths_m", ForestMessage::ProductNeedsLength));
        }
        for length_m in &self.lengths_m {
            Fault::unless_within("lengths_m", *length_m, Self::LENGTHS_M)?;
        }
        Fault::unless_within("top_cm", self.top_cm, 1.0..=limits::DBH_CM)?;
        Fault::unless_within("price_m3", self.price_m3, PriceList::AMOUNTS)?;
        let is_unknown =
            |name: &&String| Catalogue::built_in_species(name).is_none() && !is_latin(name);
        match self.species.iter().find(is_unknown) {
            Some(name) => Err(Fault::new(
                "species",
                ForestMessage::NoSuchSpecies { name: name.clone() },
            )),
            None => Ok(()),
        }
    }

    pub fn takes(&self, species: &Species) -> bool {
        self.species.is_empty() || self.species.iter().any(|name| species.is_called(name))
    }
}

/// A species of the user's own file is not built in, but its name has a genus and an epithet.
fn is_latin(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(' ')
}
