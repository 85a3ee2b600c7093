//! One tree as a survey records it.

use super::{Grade, identity::Digest};
use crate::base::{random, text::key};
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::{f64::consts::PI, sync::Arc};

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Live,
    Dead,
    Fallen,
    Stump,
}

impl Status {
    pub fn name(self) -> &'static str {
        ["live", "dead", "fallen", "stump"][self as usize]
    }

    pub fn is_standing(self) -> bool {
        matches!(self, Self::Live | Self::Dead)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    #[default]
    None,
    Fell,
    Keep,
}

impl Mark {
    pub fn name(self) -> &'static str {
        ["", "fell", "keep"][self as usize]
    }

    pub fn named(word: &str) -> Option<Self> {
        match key(word).as_str() {
            "fell" | "cut" | "remove" | "采伐" => Some(Self::Fell),
            "keep" | "crop" | "保留" => Some(Self::Keep),
            _ => None,
        }
    }
}

/// Which of a tree's values were filled in and not measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Estimated(u8);

impl Estimated {
    pub const NOTHING: Self = Self(0);
    pub const POSITION: Self = Self(1);
    pub const DBH: Self = Self(2);
    pub const HEIGHT: Self = Self(4);
    pub const CROWN_BASE: Self = Self(8);
    pub const CROWN_WIDEST: Self = Self(16);
    pub const CROWN_WIDTH: Self = Self(32);
    /// The whole tree is a copy of one that stands for many.
    pub const COPY: Self = Self(64);
    /// The tree's sizes, or the whole tree, come from the growth model.
    pub const GROWN: Self = Self(128);
    pub const ALL_SIZES: Self = Self(
        Self::DBH.0
            | Self::HEIGHT.0
            | Self::CROWN_BASE.0
            | Self::CROWN_WIDEST.0
            | Self::CROWN_WIDTH.0,
    );
    const NAMES: [&str; 8] = [
        "position",
        "dbh",
        "height",
        "crown_base",
        "crown_widest",
        "crown_width",
        "copy",
        "grown",
    ];

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn remove(&mut self, other: Self) {
        self.0 &= !other.0;
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Returns whether any of the other's flags is set.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn each() -> impl Iterator<Item = (Self, &'static str)> {
        Self::NAMES
            .into_iter()
            .enumerate()
            .map(|(bit, name)| (Self(1 << bit), name))
    }

    pub fn names(self) -> String {
        Self::each()
            .filter(|(flag, _)| self.has(*flag))
            .map(|(_, name)| name)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn parse(text: &str) -> Self {
        if text.is_empty() {
            return Self::default();
        }
        Self(
            Self::each()
                .filter(|(_, name)| text.split(' ').any(|word| word == *name))
                .map(|(flag, _)| flag.0)
                .sum(),
        )
    }
}

/// One row of a survey. Numbers that the file lacks are NaN until `forest::fill` has run; after that only `per_ha`,
/// `fall_azimuth_deg` and `broken_m` can be.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Tree {
    /// The label is the file's id for the tree, or else the number of its row. Another tree may have the same label.
    pub label: Arc<str>,
    /// The label comes from the file, and is not a row number.
    pub has_label: bool,
    /// The label comes from a correction.
    pub is_added_or_renamed: bool,
    /// This is the normalised name of the tree's plot, if the file has plots.
    pub plot: Option<Arc<str>>,
    /// This is the digest of the tree's row as the file has it.
    pub cells: Digest,
    /// The species is spelled as in the file.
    pub species: Arc<str>,
    /// This is the index of the matching entry in the species catalogue.
    pub kind: u16,
    pub status: Status,
    pub mark: Mark,
    /// This is the quality of its timber, if the survey gives one.
    pub surveyed_grade: Option<Grade>,
    /// Its diameter was taken at the ground, as that of a woodland tree is, and not at breast height.
    pub is_measured_at_root_collar: bool,
    pub estimated: Estimated,
    pub line: u32,
    pub position_m: DVec2,
    pub ground_m: f64,
    pub dbh_cm: f64,
    pub height_m: f64,
    pub crown_base_m: f64,
    pub crown_widest_m: f64,
    /// The crown's radii are in the order north, east, south, west.
    pub radii_m: [f64; 4],
    /// `b1` and `b2` are the exponents of the crown curve, above and below its widest point.
    pub b1: f64,
    pub b2: f64,
    /// The tree stands for this many trees of the plot, where it has no `per_ha`.
    pub count: f32,
    /// The tree stands for this many trees per hectare. This is its expansion factor.
    pub per_ha: f64,
    pub fall_azimuth_deg: f32,
    /// The stem moves this many metres sideways for each metre of height. It affects only the drawing.
    pub lean: Vec2,
    /// A live tree's top has broken off at this height, below its total height. It affects only the drawing.
    pub broken_m: f32,
    /// This named L-system form is drawn in place of the stand's style.
    pub form: Option<Arc<str>>,
}

pub const BREAST_HEIGHT_M: f64 = 1.3;

pub fn basal_area_m2(dbh_cm: f64) -> f64 {
    PI * (dbh_cm / 200.0).powi(2)
}

impl Tree {
    /// Whether a survey recorded it with a height under 1.3 m and no DBH.
    pub fn is_surveyed_seedling(&self) -> bool {
        let has_measured_height = !self.estimated.has(Estimated::HEIGHT.or(Estimated::GROWN));
        self.height_m < BREAST_HEIGHT_M
            && self.estimated.has(Estimated::DBH)
            && has_measured_height
            && self.is_live()
    }

    pub fn own_label(&self) -> Option<&str> {
        self.has_label.then_some(&self.label)
    }

    /// Returns the mean of the north-south and east-west widths.
    pub fn crown_width_m(&self) -> f64 {
        self.radii_m.iter().sum::<f64>() / 2.0
    }

    pub fn basal_area_m2(&self) -> f64 {
        basal_area_m2(self.dbh_cm)
    }

    /// A tree that has no grade is taken to be ordinary.
    pub fn grade(&self) -> Grade {
        self.surveyed_grade.unwrap_or(Grade::B)
    }

    pub fn is_live(&self) -> bool {
        self.status == Status::Live
    }

    /// Returns the height at which the top is broken, if it is. A tree that the growth model has grown has a new top.
    pub fn broken_at_m(&self) -> Option<f64> {
        /// A smaller loss is no break: inventories repeat the total height, rounded, for a tree that is whole.
        const MIN_LOSS_M: f64 = 0.3;

        Some(f64::from(self.broken_m)).filter(|top_m| {
            *top_m + MIN_LOSS_M < self.height_m && !self.estimated.has(Estimated::GROWN)
        })
    }

    /// Returns a seed that makes this tree the same individual in every view and export.
    pub fn seed(&self, stand_seed: u64) -> u64 {
        let place = (self.position_m * 100.0).round().as_i64vec2();
        random::mix(random::mix(stand_seed, place.x as u64), place.y as u64)
    }
}

impl Default for Tree {
    fn default() -> Self {
        Self {
            label: Arc::default(),
            has_label: false,
            is_added_or_renamed: false,
            plot: None,
            cells: Digest::default(),
            species: Arc::default(),
            kind: 0,
            status: Status::Live,
            mark: Mark::None,
            surveyed_grade: None,
            is_measured_at_root_collar: false,
            estimated: Estimated::default(),
            line: 0,
            position_m: DVec2::NAN,
            ground_m: f64::NAN,
            dbh_cm: f64::NAN,
            height_m: f64::NAN,
            crown_base_m: f64::NAN,
            crown_widest_m: f64::NAN,
            radii_m: [f64::NAN; 4],
            b1: f64::NAN,
            b2: f64::NAN,
            count: 1.0,
            per_ha: f64::NAN,
            fall_azimuth_deg: f32::NAN,
            lean: Vec2::ZERO,
            broken_m: f32::NAN,
            form: None,
        }
    }
}
