//! What a species file says of a species: how its trees look, and whose equations they use.

mod catalogue;
mod codes;
mod floor;
mod growth;
mod identify;
mod names;
mod seasons;

#[cfg(test)]
mod tests;

pub use catalogue::Catalogue;
pub use codes::system_names;
pub use floor::Floor;
pub use growth::Growth;
pub use identify::SpeciesChoices;
pub use seasons::Season;

use super::models::{self, Model};
use crate::{
    base::{Locale, Message, StoredFile, locale::Language, text::key},
    forest::ForestMessage,
};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Habit {
    #[default]
    Broadleaf,
    Conifer,
    Palm,
    Bamboo,
    Banana,
}

impl Habit {
    /// Palms, bamboos and bananas are monocots. Their stems do not thicken, and give no timber.
    pub fn is_monocot(self) -> bool {
        matches!(self, Self::Palm | Self::Bamboo | Self::Banana)
    }

    /// Whether its crown is one rosette of giant leaves.
    pub fn has_rosette(self) -> bool {
        matches!(self, Self::Palm | Self::Banana)
    }
}

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Deserialize,
    Default,
    clap::ValueEnum,
    Serialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Foliage {
    Fir,
    Spruce,
    Pine,
    Scale,
    #[default]
    Oval,
    Lobed,
    Small,
    Palmate,
    Pinnate,
    Narrow,
    /// The long, flat needles of a Chinese fir.
    Lance,
    /// The hanging leaves of a eucalypt.
    Sickle,
    Bamboo,
    /// The next three are giant leaves: a feather palm's, a fan palm's and a banana's.
    Feather,
    Fan,
    Paddle,
}

impl Foliage {
    pub fn is_needles(self) -> bool {
        matches!(
            self,
            Self::Fir | Self::Spruce | Self::Pine | Self::Scale | Self::Lance
        )
    }

    pub fn is_giant(self) -> bool {
        matches!(self, Self::Feather | Self::Fan | Self::Paddle)
    }
}

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Deserialize,
    Default,
    clap::ValueEnum,
    Serialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Bark {
    #[default]
    Furrowed,
    Plated,
    Scaly,
    Smooth,
    Birch,
    Fibrous,
    /// It is shed in long strips, as a eucalypt's is.
    Peeling,
    /// It has the scars of old leaves, as a palm's stem does.
    Ringed,
    /// It is smooth between nodes, as a bamboo's culm is.
    Jointed,
}

impl Bark {
    /// Whether it starts smooth, and cracks as the stem thickens.
    pub fn roughens(self) -> bool {
        matches!(
            self,
            Self::Furrowed | Self::Plated | Self::Scaly | Self::Fibrous
        )
    }
}

/// An sRGB colour, written `#rrggbb`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize, Default, Serialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl From<Colour> for String {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl TryFrom<String> for Colour {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        let value = text
            .strip_prefix('#')
            .filter(|hex| hex.len() == 6)
            .and_then(|hex| u32::from_str_radix(hex, 16).ok());
        let [_, red, green, blue] = value
            .ok_or(ForestMessage::BadColour { text })?
            .to_be_bytes();
        Ok(Self([red, green, blue]))
    }
}

/// Declares a species' traits once: as they are used, and as a file may give or omit them.
macro_rules! traits {
    ($($(#[$doc:meta])* $name:ident: $kind:ty,)* ; $($optional:ident: $inner:ty,)* ; $($picture:ident,)*) => {
        #[derive(Debug, Clone, Default, Serialize, Deserialize)]
        pub struct Species {
            pub latin: String,
            /// The first of its codes, for formats with short names.
            pub code: Option<String>,
            pub other_names: Vec<String>,
            pub growth: Growth,
            $($(#[$doc])* pub $name: $kind,)*
            $(pub $optional: Option<$inner>,)*
            $(pub $picture: Option<StoredFile>,)*
        }

        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Entry {
            latin: String,
            like: Option<String>,
            #[serde(default)]
            names: Vec<String>,
            #[serde(default)]
            codes: Vec<String>,
            #[serde(default)]
            fia: Vec<u32>,
            growth: Option<growth::Overrides>,
            $($name: Option<$kind>,)*
            $($optional: Option<$inner>,)*
            $($picture: Option<PathBuf>,)*
            /// The folder of a user's file, from which its pictures are named.
            #[serde(skip)]
            folder: Option<StoredFile>,
        }

        impl Entry {
            fn over(&self, base: &Species) -> Species {
                let numbers = self.fia.iter().map(u32::to_string);
                Species {
                    latin: self.latin.clone(),
                    code: self.codes.first().cloned(),
                    growth: base.growth,
                    other_names: [self.names.clone(), self.codes.clone(), numbers.collect()].concat(),
                    $($name: self.$name.unwrap_or(base.$name),)*
                    $($optional: self.$optional.clone().or(base.$optional.clone()),)*
                    $($picture: self.find(&self.$picture).or(base.$picture.clone()),)*
                }
            }
        }
    };
}

traits! {
    habit: Habit,
    foliage: Foliage,
    bark: Bark,
    foliage_colour: Colour,
    bark_colour: Colour,
    fruit_colour: Colour,
    b1: f64,
    b2: f64,
    /// The height of the widest point, as a share of the crown's length.
    widest: f64,
    /// Degrees above the horizontal at which middle limbs leave the stem.
    branch_angle: f32,
    density: f32,
    /// How much the twigs hang, from 0 to 1.
    hanging: f32,
    /// How readily an old stem forks into leaders, from 0 to 1.
    forking: f32,
    /// How much its limbs and its stem wander, from 0 to 1.
    crookedness: f32,
    /// How much its foliage lies in flat layers, from 0 to 1.
    layering: f32,
    /// How much its foliage gathers in clumps at the ends of its limbs, from 0 to 1.
    clumping: f32,
    /// How much dead foliage it keeps, from 0 to 1.
    withering: f32,
    /// The next three give the sizes that a survey lacks of a palm, a bamboo or a banana.
    usual_dbh_cm: f64,
    usual_height_m: f64,
    leaf_length_m: f64,
    /// The floor that is usual under it.
    floor: Floor,
    model: Model,
    ;
    deciduous: bool,
    autumn_colour: Colour,
    blossom_colour: Colour,
    upper_bark_colour: Colour,
    leaf_area_density: f64,
    form: String,
    ;
    bark_image,
    branch_image,
    tip_image,
}

impl Entry {
    fn find(&self, picture: &Option<PathBuf>) -> Option<StoredFile> {
        let folder = self.folder.as_ref()?;
        Some(folder.store().file(folder.path().join(picture.as_ref()?)))
    }
}

const KG_PER_TONNE: f64 = 1000.0;

impl Species {
    /// Makes another species that looks the same as this one.
    fn renamed(&self, latin: String, other_names: Vec<String>) -> Self {
        Self {
            latin,
            other_names,
            code: None,
            ..self.clone()
        }
    }

    pub fn genus(&self) -> &str {
        self.latin.split(' ').next().unwrap_or_default()
    }

    /// Its everyday name in the current language, or else its Latin one.
    pub fn common_name(&self) -> &str {
        let is_chinese = |name: &str| {
            name.chars()
                .any(|letter| ('\u{4e00}'..='\u{9fff}').contains(&letter))
        };
        let mut names = self.other_names.iter().map(String::as_str);
        let found = match Locale::current().language {
            // The English name comes first, and a code has no small letters.
            Language::English => names
                .next()
                .filter(|name| name.contains(|letter: char| letter.is_ascii_lowercase())),
            Language::Chinese => names.find(|name| is_chinese(name)),
        };
        found.unwrap_or(&self.latin)
    }

    /// Whether the name is its own or its genus's, or is `conifer` or `broadleaf` as it is.
    pub fn is_called(&self, name: &str) -> bool {
        let meant = key(Catalogue::built_in_species(name).map_or(name, |named| &named.latin));
        let own = [
            &self.latin,
            self.genus(),
            &Catalogue::of_habit(self.habit).latin,
        ];
        let mut names = own
            .into_iter()
            .chain(self.other_names.iter().map(String::as_str));
        names.any(|own| key(own) == meant)
    }

    /// Estimates the stem's volume, by the species' own equation if it has one. A monocot has none otherwise.
    pub fn volume_m3(&self, dbh_cm: f64, height_m: f64) -> f64 {
        match self.growth.coefficients.volume {
            Some([factor, of_dbh, of_height]) => {
                factor * dbh_cm.powf(of_dbh) * height_m.powf(of_height)
            }
            None => models::volume_m3(self.habit, dbh_cm, height_m),
        }
    }

    /// Estimates the tree's dry mass above ground. It is 0 for a species that has no equation.
    pub fn biomass_t(&self, dbh_cm: f64) -> f64 {
        if !self.growth.has_biomass {
            return 0.0;
        }
        let [level, slope] = self.growth.coefficients.biomass;
        (level + slope * dbh_cm.ln()).exp() / KG_PER_TONNE
    }

    /// Estimates the same from a diameter at the root collar, by the woodland equations of Chojnacky and others (2014).
    pub fn woodland_biomass_t(&self, diameter_cm: f64) -> f64 {
        let [level, slope] = match (self.habit, self.genus()) {
            (_, "Pinus") => [-3.2007, 2.5339],
            (_, "Quercus") => [-3.0304, 2.4982],
            (Habit::Conifer, _) => [-2.7096, 2.1942],
            (Habit::Broadleaf, _) => [-2.9255, 2.4109],
            (Habit::Palm | Habit::Bamboo | Habit::Banana, _) => return self.biomass_t(diameter_cm),
        };
        (level + slope * diameter_cm.ln()).exp() / KG_PER_TONNE
    }

    /// Returns the share of carbon in the dry mass. These are the means for stem wood in Doraisami and others'
    /// database.
    pub fn carbon_share(&self) -> f64 {
        match self.habit {
            Habit::Conifer => 0.504,
            _ => 0.464,
        }
    }

    /// Whether its foliage lies in tiers of boughs at this size, as a fir's does, and not in rounded lobes.
    pub fn has_whorls(&self, dbh_cm: f64) -> bool {
        /// A pine's crown rounds off once its stem is about this thick.
        const MAX_WHORLED_PINE_CM: f64 = 22.0;

        match self.habit {
            Habit::Conifer => self.foliage != Foliage::Pine || dbh_cm < MAX_WHORLED_PINE_CM,
            habit => habit == Habit::Bamboo,
        }
    }
}
