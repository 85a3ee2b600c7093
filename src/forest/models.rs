//! Published equations. docs/methods.md credits the software that each coefficient was read in.
//! Diameters are centimetres and other lengths metres, except inside the North American equations.

use super::species::Habit;
use crate::{base::maths::FOOT_M, survey::tree::BREAST_HEIGHT_M};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

const INCH_CM: f64 = 2.54;

/// The species whose equations a catalogue entry uses.
#[derive(Debug, Clone, Copy, PartialEq, Default, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    Oak,
    #[default]
    Beech,
    Spruce,
    DouglasFir,
    Pine,
    Larch,
    Loblolly,
    Longleaf,
    WhitePine,
    Ponderosa,
    Lodgepole,
    RedMaple,
    SugarMaple,
    Aspen,
    WhiteOak,
    RedOak,
}

/// TreeGrOSS's coefficients for one species.
struct Treegross {
    /// `k0` and `k1` of the uniform height curve.
    height: [f64; 2],
    /// `a`, `b`, `c` and `e` of the crown width equation.
    crown_width: [f64; 4],
    /// `p0` to `p3` of the crown base equation.
    crown_base: [f64; 4],
}

/// SILVA's coefficients for one species.
struct Silva {
    /// `a0` to `a3` of the crown width equation.
    crown_width: [f64; 4],
    /// `b0` to `b2` of the crown base equation.
    crown_base: [f64; 3],
}

/// Both tables follow the order of the first six variants of [`Model`].
const TREEGROSS: [Treegross; 6] = [
    // Oak
    Treegross {
        height: [0.14657227, 3.78686023],
        crown_width: [2.6618, 0.1152, 8.3381, 1.4083],
        crown_base: [-0.5268, 0.2287, -0.00453, 0.4712],
    },
    // Beech
    Treegross {
        height: [0.20213328, 5.64023296],
        crown_width: [2.0837, 0.15, 5.7292, 1.3341],
        crown_base: [0.25704, 0.11819, -0.002065, 0.13831],
    },
    // Spruce
    Treegross {
        height: [0.18290951, 5.68789430],
        crown_width: [1.2644, 0.1072, 0.000001, 1.0],
        crown_base: [2.0417, -0.3335, 0.00906, -0.9004],
    },
    // Douglas-fir
    Treegross {
        height: [0.19965100, 4.63277655],
        crown_width: [2.919, 0.0939, 10.0161, 1.362],
        crown_base: [-1.8796, 0.34056, -0.00610, 0.8262],
    },
    // Scots pine
    Treegross {
        height: [0.25963741, 1.30645374],
        crown_width: [1.2783, 0.11388, 8.705220, 1.33944],
        crown_base: [1.2085, -0.2392, 0.00742, -0.7897],
    },
    // Larch
    Treegross {
        height: [0.12931522, 4.44234560],
        crown_width: [3.6962, 0.0762, 21.8046, 1.53],
        crown_base: [0.8225, -0.4688, -0.00317, -0.4282],
    },
];

const SILVA: [Silva; 6] = [
    // Oak
    Silva {
        crown_width: [0.3737197, 0.11682201, 0.028402, -0.9340003],
        crown_base: [-0.996669988, -0.204336712, 0.003233856],
    },
    // Beech
    Silva {
        crown_width: [0.5856485, 0.4298499, -0.003455, -0.3238132],
        crown_base: [-0.547810406, -0.109422187, -0.00229606],
    },
    // Spruce
    Silva {
        crown_width: [0.2195468, 0.2545099, 0.0089831, -0.6735075],
        crown_base: [-0.044335314, -0.882286309, -0.000406657],
    },
    // Douglas-fir
    Silva {
        crown_width: [-0.016447612, 0.461230795, 0.002075752, -0.381657784],
        crown_base: [0.4311211, -1.052579055, -0.007959102],
    },
    // Scots pine
    Silva {
        crown_width: [-0.5514693, 0.6468246, -0.006249, -0.1904089],
        crown_base: [0.375985098, -0.99631904, -0.021818679],
    },
    // Larch
    Silva {
        crown_width: [-0.092425, 0.312609, 0.013118, -0.28252],
        crown_base: [-0.174140748, -0.658091657, 0.0],
    },
];

impl Model {
    pub fn latin(self) -> &'static str {
        [
            "Quercus robur",
            "Fagus sylvatica",
            "Picea abies",
            "Pseudotsuga menziesii",
            "Pinus sylvestris",
            "Larix decidua",
            "Pinus taeda",
            "Pinus palustris",
            "Pinus strobus",
            "Pinus ponderosa",
            "Pinus contorta",
            "Acer rubrum",
            "Acer saccharum",
            "Populus tremuloides",
            "Quercus alba",
            "Quercus rubra",
        ][self as usize]
    }

    /// The nearest of the six species that TreeGrOSS and SILVA cover.
    pub fn european(self) -> Self {
        match self {
            Self::Loblolly
            | Self::Longleaf
            | Self::WhitePine
            | Self::Ponderosa
            | Self::Lodgepole => Self::Pine,
            Self::RedMaple | Self::SugarMaple | Self::Aspen => Self::Beech,
            Self::WhiteOak | Self::RedOak => Self::Oak,
            own => own,
        }
    }

    /// The species whose FVS height curve suits this one, if it grows in eastern North America.
    pub fn southern(self) -> Option<Self> {
        match self {
            Self::Loblolly | Self::Longleaf | Self::WhitePine => Some(self),
            Self::RedMaple | Self::SugarMaple | Self::WhiteOak | Self::RedOak => {
                Some(Self::RedMaple)
            }
            _ => None,
        }
    }

    /// Estimates a height by FVS Southern's curve. Under 3 inches, where that does not apply, a straight line leads
    /// down to breast height.
    pub fn fvs_height_m(self, dbh_cm: f64) -> f64 {
        const MIN_INCHES: f64 = 3.0;
        const BREAST_HEIGHT_FT: f64 = 4.5;

        let [p2, p3, p4] = match self {
            Self::Longleaf => [98.56082813, 3.89930709, -0.86730393],
            Self::WhitePine => [2108.844224, 5.65948135, -0.18563136],
            Self::RedMaple => [268.5564351, 3.11432843, -0.29411156],
            _ => [243.860648, 4.28460566, -0.47130185],
        };
        let inches = dbh_cm / INCH_CM;
        let curve_share = (-p3 * inches.max(MIN_INCHES).powf(p4)).exp();
        let sapling_share = (inches / MIN_INCHES).min(1.0);
        (BREAST_HEIGHT_FT + p2 * curve_share * sapling_share) * FOOT_M
    }

    /// TreeGrOSS's uniform height curve through a mean tree.
    pub fn height_through_m(self, dbh_cm: f64, mean_dbh_cm: f64, mean_height_m: f64) -> f64 {
        let [k0, k1] = TREEGROSS[self.european() as usize].height;
        let exponent = k0 * (1.0 - mean_dbh_cm / dbh_cm) + k1 * (1.0 / mean_dbh_cm - 1.0 / dbh_cm);
        1.3 + (mean_height_m - 1.3) * exponent.exp()
    }

    pub fn treegross_crown_width_m(self, dbh_cm: f64) -> f64 {
        let [a, b, c, e] = TREEGROSS[self.european() as usize].crown_width;
        (a + b * dbh_cm) * (1.0 - (-(dbh_cm / c).powf(e)).exp())
    }

    pub fn treegross_crown_base_m(self, dbh_cm: f64, height_m: f64, top_height_m: f64) -> f64 {
        let [p0, p1, p2, p3] = TREEGROSS[self.european() as usize].crown_base;
        let exponent = p0 + p1 * height_m / dbh_cm + p2 * dbh_cm + p3 * top_height_m.ln();
        if dbh_cm < 7.0 {
            height_m / 2.0
        } else {
            height_m * (1.0 - (-exponent.abs()).exp())
        }
    }

    pub fn silva_crown_width_m(self, dbh_cm: f64, height_m: f64) -> f64 {
        let [a0, a1, a2, a3] = SILVA[self.european() as usize].crown_width;
        (a0 + a1 * dbh_cm.ln() + a2 * height_m + a3 * (height_m / dbh_cm).ln()).exp()
    }

    pub fn silva_crown_base_m(self, dbh_cm: f64, height_m: f64) -> f64 {
        let [b0, b1, b2] = SILVA[self.european() as usize].crown_base;
        (height_m * (1.0 - (b0 + b1 * height_m / dbh_cm + b2 * dbh_cm).exp())).max(0.0)
    }

    /// Estimates the crown's width of a tree that grew in the open, by Hasenauer (1997). Douglas-fir takes spruce's.
    pub fn open_grown_crown_width_m(self, dbh_cm: f64) -> f64 {
        let [level, exponent]: [f64; 2] = match self.european() {
            Self::Oak => [-0.3973, 0.7328],
            Self::Beech => [0.2662, 0.6072],
            Self::Pine => [-0.1797, 0.6267],
            Self::Larch => [-0.3396, 0.6823],
            _ => [-0.3232, 0.6441],
        };
        level.exp() * dbh_cm.powf(exponent)
    }

    /// Estimates a crown's width by Bechtold's equations, which start at a DBH of 5 inches. A quadratic is held at its
    /// peak for larger trees.
    pub fn bechtold_crown_width_m(self, dbh_cm: f64) -> Option<f64> {
        let [b0, b1, b2]: [f64; 3] = match self {
            Self::Ponderosa => [2.30, 1.13, -0.0089],
            Self::Lodgepole => [-1.19, 1.51, -0.02],
            Self::Loblolly | Self::Longleaf => [2.56, 1.38, 0.0],
            Self::WhitePine => [4.79, 1.06, 0.0],
            Self::RedMaple => [7.34, 1.43, -0.01],
            Self::SugarMaple => [9.96, 1.05, 0.0],
            Self::Aspen => [4.63, 1.27, 0.0],
            Self::WhiteOak => [5.96, 1.52, 0.0],
            Self::RedOak => [6.21, 1.40, 0.0],
            _ => return None,
        };

        let inches = (dbh_cm / INCH_CM).min(b1 / (2.0 * b2).abs());
        (inches >= 5.0).then_some((b0 + b1 * inches + b2 * inches * inches) * FOOT_M)
    }
}

/// Estimates a height by the Näslund curve that passes through the given height at a DBH of 30 cm.
pub fn usual_height_m(dbh_cm: f64, height_at_30_cm_m: f64) -> f64 {
    /// At this DBH a tree has a quarter of the height at which the curve levels off. It is fitted to yield tables.
    const QUARTER_HEIGHT_DBH_CM: f64 = 13.3;

    let shape = |dbh_cm: f64| (dbh_cm / (QUARTER_HEIGHT_DBH_CM + dbh_cm)).powi(2);
    BREAST_HEIGHT_M + (height_at_30_cm_m - BREAST_HEIGHT_M) * shape(dbh_cm) / shape(30.0)
}

/// Estimates a DBH by the global equation of Jucker et al. (2017).
pub fn jucker_dbh_cm(height_m: f64, crown_width_m: f64) -> f64 {
    // This corrects the bias of an equation that was fitted to logarithms.
    let bias_correction = (0.056f64.powi(2) / 2.0).exp();
    0.557 * (height_m * crown_width_m).powf(0.809) * bias_correction
}

/// Estimates merchantable volume by Bergel's form factors: beech's for broadleaves, and spruce's for conifers. It is
/// 0 under a DBH of 7 cm, and for a monocot.
pub fn volume_m3(habit: Habit, dbh_cm: f64, height_m: f64) -> f64 {
    let (d, h) = (dbh_cm, height_m);
    let form_factor = match habit {
        _ if d < 7.0 => return 0.0,
        Habit::Palm | Habit::Bamboo | Habit::Banana => return 0.0,
        Habit::Broadleaf => {
            0.4039 + 0.0017335 * h + 1.1267 / h - 118.188 / d.powi(3) + 0.0000042 * d * d
        }
        Habit::Conifer => 0.04016 - 27.56211 / (d * d) + 1.36195 / d.ln() + 0.057654 * h / d,
    };
    PI * (d / 200.0).powi(2) * h * form_factor.clamp(0.0, 1.0)
}
