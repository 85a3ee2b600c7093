//! What can be corrected in a tree, and which values each of those things can have.

use crate::{
    base::{Amount, Message, Phrase, Quantity, Result, bail, limits, locale, maths::round_to},
    survey::{Estimated, Field, Status, SurveyMessage, Tree, columns::headers},
};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, ops::RangeInclusive};

/// No tape or pole reads a size under this.
const LEAST_SIZE: f64 = 0.01;
/// Typed numbers are shown again with this many decimals at most, which hides the remains of a conversion.
const DECIMALS: i32 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Property {
    Id,
    Species,
    Status,
    #[serde(rename = "dbh_cm")]
    Dbh,
    #[serde(rename = "height_m")]
    Height,
    #[serde(rename = "crown_base_m")]
    CrownBase,
    #[serde(rename = "crown_width_m")]
    CrownWidth,
    #[serde(rename = "x_m")]
    X,
    #[serde(rename = "y_m")]
    Y,
}

/// A number is metric. An empty text in its place means that it was not measured.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    Number(f64),
    Text(String),
}

pub type Values = BTreeMap<Property, Value>;

impl Value {
    pub const UNKNOWN: Self = Self::Text(String::new());

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(_) => None,
        }
    }
}

/// What holds for a property that is a number.
pub(super) struct Measure {
    pub quantity: Quantity,
    pub flag: Estimated,
    range: RangeInclusive<f64>,
    of: fn(&Tree) -> f64,
}

impl Property {
    pub const ALL: [Self; 9] = [
        Self::Id,
        Self::Species,
        Self::Status,
        Self::Dbh,
        Self::Height,
        Self::CrownBase,
        Self::CrownWidth,
        Self::X,
        Self::Y,
    ];

    pub fn label(self) -> Phrase {
        match self {
            Self::Id => Phrase("table-id"),
            Self::Species => Phrase("common-species"),
            Self::Status => Phrase("table-status"),
            Self::Dbh => Phrase("tree-dbh"),
            Self::Height => Phrase("tree-height"),
            Self::CrownBase => Phrase("tree-crown-base"),
            Self::CrownWidth => Phrase("tree-crown-width"),
            Self::X => Phrase("tree-x"),
            Self::Y => Phrase("tree-y"),
        }
    }

    /// Its column in a tree list.
    pub fn key(self) -> &'static str {
        const KEYS: [&str; 9] = [
            "id",
            "species",
            "status",
            "dbh_cm",
            "height_m",
            "crown_base_m",
            "crown_width_m",
            "x_m",
            "y_m",
        ];
        KEYS[self as usize]
    }

    pub(super) fn of_field(field: Field) -> Option<Self> {
        Some(match field {
            Field::Id => Self::Id,
            Field::Species => Self::Species,
            Field::Status => Self::Status,
            Field::Dbh => Self::Dbh,
            Field::Height => Self::Height,
            Field::CrownBase => Self::CrownBase,
            Field::CrownWidth => Self::CrownWidth,
            Field::X => Self::X,
            Field::Y => Self::Y,
            _ => return None,
        })
    }

    pub(super) fn measure(self) -> Option<Measure> {
        let measure = |quantity, flag, range, of| {
            Some(Measure {
                quantity,
                flag,
                range,
                of,
            })
        };
        let anywhere = -limits::COORDINATE_M..=limits::COORDINATE_M;
        match self {
            Self::Id | Self::Species | Self::Status => None,
            Self::Dbh => measure(
                Quantity::Diameter,
                Estimated::DBH,
                LEAST_SIZE..=limits::DBH_CM,
                |tree| tree.dbh_cm,
            ),
            Self::Height => measure(
                Quantity::Length,
                Estimated::HEIGHT,
                LEAST_SIZE..=limits::HEIGHT_M,
                |tree| tree.height_m,
            ),
            Self::CrownBase => measure(
                Quantity::Length,
                Estimated::CROWN_BASE,
                0.0..=limits::HEIGHT_M,
                |tree| tree.crown_base_m,
            ),
            Self::CrownWidth => measure(
                Quantity::Length,
                Estimated::CROWN_WIDTH,
                LEAST_SIZE..=2.0 * limits::CROWN_RADIUS_M,
                Tree::crown_width_m,
            ),
            Self::X => measure(
                Quantity::Coordinate,
                Estimated::POSITION,
                anywhere,
                |tree| tree.position_m.x,
            ),
            Self::Y => measure(
                Quantity::Coordinate,
                Estimated::POSITION,
                anywhere,
                |tree| tree.position_m.y,
            ),
        }
    }

    /// The symbol of the unit in which it is typed. It is empty for a word.
    pub fn unit(self) -> &'static str {
        self.measure()
            .map_or("", |measure| measure.quantity.symbol())
    }

    /// The tree's value, which is unknown if it is only estimated.
    pub fn measured_of(self, tree: &Tree) -> Value {
        match (self, self.measure()) {
            (_, Some(measure)) => {
                let number = (measure.of)(tree);
                let is_measured = number.is_finite() && !tree.estimated.has(measure.flag);
                if is_measured {
                    Value::Number(round_to(number, 9))
                } else {
                    Value::UNKNOWN
                }
            }
            (Self::Id, _) => Value::Text(tree.label.to_string()),
            (Self::Species, _) => Value::Text(tree.species.to_string()),
            _ => Value::Text(tree.status.name().into()),
        }
    }

    /// The value as it would be typed, in the shown units.
    pub fn typed(self, value: &Value) -> String {
        match (value, self.measure()) {
            (Value::Number(metric), Some(measure)) => {
                round_to(measure.quantity.shown(*metric), DECIMALS).to_string()
            }
            (Value::Number(number), None) => number.to_string(),
            (Value::Text(word), _) if self == Self::Status => locale::name(word).into(),
            (Value::Text(text), _) => text.clone(),
        }
    }

    pub(super) fn worded(self, value: &Value) -> Message {
        let amount = |decimals: usize| {
            Amount(
                self.measure().map_or(Quantity::Plain, |own| own.quantity),
                value.number().unwrap_or(0.0),
                decimals,
            )
        };
        match (value, self) {
            (Value::Text(text), _) if text.is_empty() => SurveyMessage::NotMeasured.into(),
            (Value::Text(text), _) => Message::verbatim(text),
            (_, Self::Dbh) => SurveyMessage::DiameterValue { size: amount(1) }.into(),
            (_, Self::X | Self::Y) => SurveyMessage::CoordinateValue { size: amount(2) }.into(),
            _ => SurveyMessage::LengthValue { size: amount(1) }.into(),
        }
    }

    pub(super) fn check(self, value: &Value) -> Result<()> {
        let name = self.label();
        match (value, self.measure()) {
            (Value::Number(number), Some(Measure { range, .. })) if !range.contains(number) => {
                let [low, high] =
                    [range.start(), range.end()].map(|end| self.worded(&Value::Number(*end)));
                match number < range.start() && *range.start() >= 0.0 {
                    true => bail!(SurveyMessage::ValueTooSmall { name }),
                    false => bail!(SurveyMessage::ValueOutOfRange { name, low, high }),
                }
            }
            (Value::Text(text), Some(_)) if !text.is_empty() => {
                bail!(SurveyMessage::ValueIsNoNumber { text: text.clone() })
            }
            (Value::Number(number), None) => bail!(SurveyMessage::ValueIsNoWord {
                name,
                text: number.to_string()
            }),
            (Value::Text(word), None) if self == Self::Status && status_named(word).is_none() => {
                bail!(SurveyMessage::ValueIsNoStatus { text: word.clone() })
            }
            _ => Ok(()),
        }
    }
}

/// Knows the words of surveys, and those that the window shows.
pub(super) fn status_named(word: &str) -> Option<Status> {
    let mut all = [Status::Live, Status::Dead, Status::Fallen, Status::Stump].into_iter();
    let shown = all.find(|status| locale::name(status.name()) == word);
    shown.or_else(|| headers::status_named(word))
}
