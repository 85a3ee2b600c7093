//! Board feet, by the three log rules of the United States.

use crate::base::maths::FOOT_M;

const CM_PER_INCH: f64 = 2.54;

/// Scribner's board feet for each foot of length, from the National Volume Estimator Library. For tops of 4 to 11
/// inches they differ between logs of up to 15 ft, up to 31 ft, and longer ones.
const SCRIBNER_FROM_4_INCHES: [[f64; 3]; 8] = [
    [0.676, 0.676, 0.676],
    [1.07, 1.07, 1.07],
    [1.16, 1.249, 1.57],
    [1.4, 1.608, 1.8],
    [1.501, 1.854, 2.2],
    [2.084, 2.41, 2.9],
    [3.126, 3.542, 3.815],
    [3.749, 4.167, 4.499],
];
const SCRIBNER_FROM_12_INCHES: [f64; 49] = [
    4.9, 6.043, 7.14, 8.88, 10.0, 11.528, 13.29, 14.99, 17.499, 18.99, 20.88, 23.51, 25.218,
    28.677, 31.249, 34.22, 36.376, 38.04, 41.06, 44.376, 45.975, 48.99, 50.0, 54.688, 57.66,
    64.319, 66.73, 70.0, 75.24, 79.48, 83.91, 87.19, 92.501, 94.99, 99.075, 103.501, 107.97,
    112.292, 116.99, 121.65, 126.525, 131.51, 136.51, 141.61, 146.912, 152.21, 157.71, 163.288,
    168.99,
];

/// A log as a scaler measures it: its top under bark in whole inches, and its length in whole feet.
#[derive(Clone, Copy)]
pub struct Scaled {
    pub inches: u32,
    pub feet: u32,
}

impl Scaled {
    pub fn of(top_cm: f64, length_m: f64) -> Self {
        /// A log of 4.85 m is meant as one of 16 ft.
        const SLACK_FEET: f64 = 0.1;

        Self {
            inches: (top_cm / CM_PER_INCH) as u32,
            feet: (length_m / FOOT_M + SLACK_FEET) as u32,
        }
    }

    pub fn scribner(self) -> f64 {
        let per_foot = match self.inches as usize {
            ..4 => 0.0,
            inches @ 4..12 => SCRIBNER_FROM_4_INCHES[inches - 4][(self.feet as usize / 16).min(2)],
            inches @ 12..=60 => SCRIBNER_FROM_12_INCHES[inches - 12],
            // Beyond the table, the yield goes with the area of the top.
            inches => SCRIBNER_FROM_12_INCHES[60 - 12] * (inches as f64 / 60.0).powi(2),
        };
        (per_foot * f64::from(self.feet)).round()
    }

    /// This is the International ¼-inch rule. It sums sections of 4 ft, each half an inch thicker than the last.
    pub fn international(self) -> f64 {
        let section = |number: u32| {
            let inches = f64::from(self.inches) + f64::from(number) / 2.0;
            (0.905 * (0.22 * inches * inches - 0.71 * inches)).max(0.0)
        };
        let leftover = section(0) * f64::from(self.feet % 4) / 4.0;
        let sum = (0..self.feet / 4).map(section).sum::<f64>() + leftover;
        (sum / 5.0).round() * 5.0
    }

    pub fn doyle(self) -> f64 {
        f64::from(self.inches.saturating_sub(4)).powi(2) * f64::from(self.feet) / 16.0
    }
}
