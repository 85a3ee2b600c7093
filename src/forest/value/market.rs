//! The terms on which wood is valued: the prices, the terrain and the rate of interest.

use super::Product;
use super::{
    PriceList,
    bucking::{self, Log},
    hesse,
};
use crate::{
    base::{
        List, Message, Rounded, listing,
        notes::Note,
        toml_lines::{Fault, Step},
    },
    forest::{
        ForestMessage,
        figures::CountedTree,
        species::{Catalogue, Species},
    },
    survey::{Grade, Tree},
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeSet, HashMap},
    ops::RangeInclusive,
    sync::{Arc, RwLock},
};

pub const INTEREST_PERCENT: RangeInclusive<f64> = 0.0..=30.0;
/// Bucking is slow, so it is done once for each class of DBH and height. The classes are this wide, in cm and in m.
const CLASS_WIDTH: f64 = 0.5;
const MAX_LISTED: usize = 6;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Market {
    pub interest_percent: f64,
    pub harvest_terrain: HarvestTerrain,
    pub prices: PriceList,
    #[serde(skip)]
    bucked: BuckedClasses,
}

/// How hard the ground makes a harvest.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum HarvestTerrain {
    /// Easy ground
    #[default]
    #[value(name = "1")]
    Easy,
    /// Wet ground, or a slope of 36 to 58 %
    #[value(name = "2")]
    Hard,
    /// A slope of over 58 %
    #[value(name = "3")]
    Steep,
}

/// The logs of each class of tree that has been asked for, by its Latin name and then by its grade and size. A copy
/// starts empty, since it is made in order to change the prices.
#[derive(Debug, Default)]
struct BuckedClasses(RwLock<HashMap<String, HashMap<(Grade, [u32; 2]), Arc<[Log]>>>>);

impl Clone for BuckedClasses {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for BuckedClasses {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Default for Market {
    fn default() -> Self {
        Self {
            // European forest economics mostly reckons with 1 to 4 %.
            interest_percent: 3.0,
            harvest_terrain: HarvestTerrain::default(),
            prices: PriceList::default(),
            bucked: BuckedClasses::default(),
        }
    }
}

impl Market {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub fn currency(&self) -> &str {
        self.prices.currency.trim()
    }

    /// An amount in whole units, with the currency.
    pub fn written(&self, amount: f64) -> String {
        // Adding 0 takes the sign off a loss that is rounded to nothing.
        format!("{:.0} {}", amount.round() + 0.0, self.currency())
    }

    pub fn check(&self) -> Result<(), Fault> {
        Fault::unless_within("interest_percent", self.interest_percent, INTEREST_PERCENT)?;
        self.prices
            .check()
            .map_err(|fault| fault.under([Step::Key("prices")]))
    }

    /// What one unit of money is worth today if it comes so many years from now.
    pub fn discount(&self, years: u32) -> f64 {
        (1.0 + self.interest_percent / 100.0).powf(-f64::from(years))
    }

    /// What the tree's wood brings, less what it costs to harvest. Thin trees may lose money.
    pub fn net_value(&self, tree: &CountedTree) -> f64 {
        if tree.species.habit.is_monocot() {
            return 0.0;
        }
        let prices = &self.prices;
        if prices.is_hesses() {
            let volume_m3 = tree.species.volume_m3(tree.dbh_cm, tree.height_m);
            if volume_m3 == 0.0 {
                return 0.0;
            }
            let per_m3 = hesse::stumpage(
                tree.species,
                tree.dbh_cm,
                tree.record.grade(),
                self.harvest_terrain,
            );
            return volume_m3
                * (prices.hesse_price_factor * per_m3.revenue
                    - prices.hesse_cost_factor * per_m3.cost);
        }

        let cost_m3 = self.cost_m3();
        let net = |log: Log| log.volume_m3 * (prices.products[log.product].price_m3 - cost_m3);
        // A seedling is not felled for its wood.
        let cost_of_felling = prices.harvest_cost_tree * f64::from(tree.dbh_cm > 0.0);
        self.logs_of(tree).map(net).sum::<f64>() - cost_of_felling
    }

    fn cost_m3(&self) -> f64 {
        self.prices.harvest_cost_m3[self.harvest_terrain as usize]
    }

    /// Gives the tree's logs from the butt up. They are those of its class, with their volumes scaled to its own size.
    pub fn logs_of(&self, tree: &CountedTree) -> impl Iterator<Item = Log> + use<> {
        let class = [tree.dbh_cm, tree.height_m].map(|size| (size / CLASS_WIDTH).round() as u32);
        let [dbh_cm, height_m] = class.map(|number| f64::from(number) * CLASS_WIDTH);
        let scale = (tree.dbh_cm / dbh_cm).powi(2) * tree.height_m / height_m;

        let logs = self.logs_of_class(tree.species, tree.record.grade(), class);
        (0..logs.len()).map(move |number| Log {
            volume_m3: scale * logs[number].volume_m3,
            ..logs[number]
        })
    }

    fn logs_of_class(&self, species: &Species, grade: Grade, class: [u32; 2]) -> Arc<[Log]> {
        const NOT_POISONED: &str = "nothing panics while holding it";

        let known = self.bucked.0.read().expect(NOT_POISONED);
        if let Some(logs) = known
            .get(&species.latin)
            .and_then(|own| own.get(&(grade, class)))
        {
            return logs.clone();
        }
        drop(known);

        let sizes = class.map(|number| f64::from(number) * CLASS_WIDTH);
        let logs = Arc::<[Log]>::from(bucking::buck(
            species,
            sizes,
            grade,
            self.prices.assortments(),
            self.cost_m3(),
        ));
        let mut known = self.bucked.0.write().expect(NOT_POISONED);
        known
            .entry(species.latin.clone())
            .or_default()
            .insert((grade, class), logs.clone());
        logs
    }

    /// What a reader must know of the money for these trees. The first note says whose prices they are.
    pub fn notes(&self, trees: &[Tree], catalogue: &Catalogue) -> Vec<Note> {
        let live = || trees.iter().filter(|tree| tree.is_live());
        let kinds = BTreeSet::from_iter(live().map(|tree| tree.kind));
        let species_where = |is_listed: &dyn Fn(&Species) -> bool| -> Option<List> {
            let species = kinds
                .iter()
                .map(|kind| catalogue.get(*kind))
                .filter(|species| is_listed(species) && !species.habit.is_monocot());
            Some(listing(species.map(|species| &species.latin), MAX_LISTED))
                .filter(|list| !list.is_empty())
        };

        let mut notes = vec![Note::routine(self.origin())];
        notes.extend(self.doubt().map(Note::warning));
        if self.prices.is_hesses() {
            let borrowing = species_where(&|species| hesse::own_group(species).is_none());
            notes.extend(
                borrowing.map(|species| Note::routine(ForestMessage::PricedAsOthers { species })),
            );
        } else {
            let unsold = species_where(&|species| {
                !self
                    .prices
                    .products
                    .iter()
                    .any(|product| product.takes(species))
            });
            notes.extend(
                unsold.map(|species| Note::warning(ForestMessage::NoProductFor { species })),
            );
        }
        if live().any(|tree| tree.surveyed_grade.is_none()) {
            notes.push(Note::routine(ForestMessage::OrdinaryQualityAssumed));
        }
        notes
    }

    /// Says so if the prices are still those that the window's editor starts with, and cannot be the user's.
    pub fn doubt(&self) -> Option<ForestMessage> {
        let prices = &self.prices;
        let is_unconverted =
            self.currency() != PriceList::default().currency && prices.hesse_price_factor == 1.0;
        let amounts =
            |products: &[Product]| Vec::from_iter(products.iter().map(|product| product.price_m3));
        match prices.is_hesses() {
            true => is_unconverted.then(|| ForestMessage::EurosUnconverted {
                currency: self.currency().into(),
            }),
            false => (amounts(&prices.products) == amounts(Product::usual()))
                .then_some(ForestMessage::PricesInvented),
        }
    }

    fn origin(&self) -> Message {
        let prices = &self.prices;
        let terrain = self.harvest_terrain as u32 + 1;
        let currency = self.currency().to_owned();
        let factors = [prices.hesse_price_factor, prices.hesse_cost_factor];
        match prices.is_hesses() {
            true if factors == [1.0; 2] && currency == PriceList::default().currency => {
                ForestMessage::HessesPrices { terrain }
            }
            true => ForestMessage::HessesPricesScaled {
                currency,
                prices: factors[0],
                costs: factors[1],
                terrain,
            },
            false => ForestMessage::OwnPrices { currency, terrain },
        }
        .into()
    }

    /// What a reader must know of money over the years.
    pub fn notes_on_years(&self, has_planting: bool) -> Vec<Note> {
        let is_guessed = self.prices.seedling_cost == PriceList::default().seedling_cost
            && self.currency() == PriceList::default().currency;
        let of_planting =
            (has_planting && is_guessed).then(|| ForestMessage::SeedlingCostGuessed {
                cost: Rounded(self.prices.seedling_cost, 2),
                currency: self.currency().into(),
            });
        let of_interest = ForestMessage::Discounted {
            percent: self.interest_percent,
        };
        [of_interest]
            .into_iter()
            .chain(of_planting)
            .map(Note::routine)
            .collect()
    }
}
