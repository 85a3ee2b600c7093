//! Units of length, area and angle, with an optional factor.

use super::{
    design::{HA_PER_ACRE, M2_PER_HA},
    fields::{Field, Quantity},
};
use crate::{
    base::{Message, maths::FOOT_M, text::key},
    survey::SurveyMessage,
};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// Each entry has a unit's name, its size, its quantity and its other spellings. Sizes are in metres, square metres or
/// degrees, or are plain numbers.
const UNITS: [(&str, f64, Quantity, &[&str]); 13] = [
    (
        "mm",
        0.001,
        Quantity::Length,
        &[
            "millimeter",
            "millimeters",
            "millimetre",
            "millimetres",
            "毫米",
        ],
    ),
    (
        "cm",
        0.01,
        Quantity::Length,
        &[
            "centimeter",
            "centimeters",
            "centimetre",
            "centimetres",
            "zentimeter",
            "厘米",
            "公分",
            "センチ",
        ],
    ),
    ("dm", 0.1, Quantity::Length, &["分米"]),
    (
        "m",
        1.0,
        Quantity::Length,
        &[
            "meter",
            "meters",
            "metre",
            "metres",
            "metros",
            "米",
            "メートル",
        ],
    ),
    ("in", 0.0254, Quantity::Length, &["inch", "inches", "英寸"]),
    ("ft", FOOT_M, Quantity::Length, &["feet", "foot", "英尺"]),
    (
        "deg",
        1.0,
        Quantity::Angle,
        &["degree", "degrees", "degres", "grados", "度"],
    ),
    (
        "grad",
        0.9,
        Quantity::Angle,
        &["grads", "grade", "grades", "gon", "gons", "neugrad"],
    ),
    ("percent", 0.01, Quantity::Number, &["pct", "prozent"]),
    ("m2", 1.0, Quantity::Area, &["m²", "sqm", "qm", "平方米"]),
    (
        "ha",
        M2_PER_HA,
        Quantity::Area,
        &["hectare", "hectares", "hm2", "hm²", "公顷"],
    ),
    (
        "acre",
        HA_PER_ACRE * M2_PER_HA,
        Quantity::Area,
        &["ac", "acres"],
    ),
    ("ft2", FOOT_M * FOOT_M, Quantity::Area, &["ft²", "sqft"]),
];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Unit {
    base: usize,
    factor: f64,
}

impl Unit {
    pub const MM: Self = Self::plain(0);
    pub const CM: Self = Self::plain(1);
    pub const DM: Self = Self::plain(2);
    pub const M: Self = Self::plain(3);
    pub const IN: Self = Self::plain(4);
    pub const FT: Self = Self::plain(5);
    pub const DEG: Self = Self::plain(6);
    pub const GRAD: Self = Self::plain(7);
    pub const PERCENT: Self = Self::plain(8);
    pub const M2: Self = Self::plain(9);
    pub const HA: Self = Self::plain(10);
    pub const ACRE: Self = Self::plain(11);
    pub const TENTH_IN: Self = Self {
        base: 4,
        factor: 0.1,
    };

    const fn plain(base: usize) -> Self {
        Self { base, factor: 1.0 }
    }

    /// Parses a unit as it is written in a header or after a number. Areas are left out, since "ha" in a header mostly
    /// means "per hectare".
    pub fn spelled(word: &str) -> Option<Self> {
        match word {
            "%" | "％" => Some(Self::PERCENT),
            "°" | "º" => Some(Self::DEG),
            "\"" | "″" => Some(Self::IN),
            "'" | "′" => Some(Self::FT),
            _ => Self::named(word).filter(|unit| unit.quantity() != Quantity::Area),
        }
    }

    pub fn of_area(word: &str) -> Option<Self> {
        Self::named(word).filter(|unit| unit.quantity() == Quantity::Area)
    }

    fn named(word: &str) -> Option<Self> {
        let word = key(word);
        UNITS
            .iter()
            .position(|(name, _, _, others)| *name == word || others.contains(&word.as_str()))
            .map(Self::plain)
    }

    /// Returns the unit's size in metres, square metres or degrees, or as a plain number.
    pub fn size(self) -> f64 {
        let (_, size, ..) = UNITS[self.base];
        size * self.factor
    }

    pub fn quantity(self) -> Quantity {
        let (_, _, quantity, _) = UNITS[self.base];
        quantity
    }

    pub fn is_imperial(self) -> bool {
        [Self::IN.base, Self::FT.base].contains(&self.base)
    }

    /// Returns the units to offer for a field.
    pub fn usual_for(field: Field) -> impl Iterator<Item = Self> {
        let has_unit = field.quantity() != Quantity::Number || field == Field::CrownRatio;
        (0..UNITS.len())
            .map(Self::plain)
            .chain([Self::TENTH_IN])
            .filter(move |unit| has_unit && unit.quantity() == field.quantity())
    }
}

impl FromStr for Unit {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let (factor, name) = text.split_at(
            text.find(|c: char| !c.is_ascii_digit() && c != '.')
                .unwrap_or(text.len()),
        );

        let factor = if factor.is_empty() {
            Some(1.0)
        } else {
            factor.parse().ok().filter(|f| (1e-6..=1e6).contains(f))
        };

        match (factor, Self::spelled(name.trim()).or(Self::of_area(name))) {
            (Some(factor), Some(unit)) => Ok(Self { factor, ..unit }),
            _ => Err(SurveyMessage::UnknownUnit { text: text.into() }.into()),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, ..) = UNITS[self.base];
        if self.factor == 1.0 {
            f.write_str(name)
        } else {
            write!(f, "{}{name}", self.factor)
        }
    }
}

impl TryFrom<String> for Unit {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        text.parse()
    }
}

impl From<Unit> for String {
    fn from(unit: Unit) -> Self {
        unit.to_string()
    }
}
