//! Colour scales for light. They are fixed, so that a colour means the same before and after a thinning.

use super::palette::{Colouring, Rgb};
use crate::{
    base::{maths::round_to, tr},
    stand::light::{Layer, LayerKind, TreeLight},
};

/// These are steps along matplotlib's inferno and viridis, which brighten evenly and suit colour-blind eyes.
const INFERNO: [Rgb; 7] = [
    [22, 11, 57],
    [74, 12, 107],
    [127, 30, 108],
    [188, 55, 84],
    [237, 105, 37],
    [251, 182, 26],
    [252, 255, 164],
];
const VIRIDIS: [Rgb; 7] = [
    [68, 1, 84],
    [68, 57, 131],
    [49, 104, 142],
    [33, 145, 140],
    [53, 183, 121],
    [144, 215, 67],
    [253, 231, 37],
];
/// A change is blue where it gets darker, and orange where it gets brighter.
const DIVERGING: [Rgb; 7] = [
    [18, 60, 130],
    [50, 120, 190],
    [140, 180, 215],
    [205, 205, 200],
    [245, 195, 115],
    [235, 135, 30],
    [170, 65, 5],
];
const NO_VALUE: Rgb = [165, 165, 165];

#[derive(Clone, Copy)]
enum Unit {
    Percent,
    /// A change is in percentage points, with its sign.
    Change,
    Gigajoules,
}

pub struct Scale {
    /// The stops are in rising order, and colours blend between them.
    pub stops: [f32; 7],
    pub colours: [Rgb; 7],
    unit: Unit,
}

impl Scale {
    /// The stops crowd at the low end, since most of a forest floor has under 30 % and seedlings respond to a few
    /// percent there.
    const FLOOR: Self = Self {
        stops: [0.0, 0.05, 0.1, 0.2, 0.35, 0.6, 1.0],
        colours: INFERNO,
        unit: Unit::Percent,
    };
    const CHANGE: Self = Self {
        stops: [-0.4, -0.15, -0.05, 0.0, 0.05, 0.15, 0.4],
        colours: DIVERGING,
        unit: Unit::Change,
    };
    const ESTABLISHMENT: Self = Self {
        stops: [0.0, 0.1, 0.25, 0.5, 0.7, 0.85, 1.0],
        colours: VIRIDIS,
        unit: Unit::Percent,
    };
    pub const LEAVES: Self = Self {
        stops: [0.0, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0],
        colours: INFERNO,
        unit: Unit::Percent,
    };
    const CROWN_SHARE: Self = Self {
        stops: [0.0, 0.1, 0.2, 0.3, 0.45, 0.65, 1.0],
        colours: VIRIDIS,
        unit: Unit::Percent,
    };
    /// The stops run from a sapling to a dominant oak.
    const CROWN_ENERGY: Self = Self {
        stops: [1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0],
        colours: VIRIDIS,
        unit: Unit::Gigajoules,
    };

    pub fn of(layer: &Layer) -> &'static Self {
        match layer.kind {
            LayerKind::Light => &Self::FLOOR,
            LayerKind::ChangeInLight => &Self::CHANGE,
            LayerKind::Establishment => &Self::ESTABLISHMENT,
        }
    }

    pub fn colour(&self, value: f32) -> Rgb {
        let above = self
            .stops
            .partition_point(|stop| *stop < value)
            .clamp(1, self.stops.len() - 1);
        let [low, high] = [self.stops[above - 1], self.stops[above]];
        let share = ((value - low) / (high - low)).clamp(0.0, 1.0);

        let [from, to] =
            [self.colours[above - 1], self.colours[above]].map(|rgb| rgb.map(f32::from));
        std::array::from_fn(|part| (from[part] + (to[part] - from[part]) * share).round() as u8)
    }

    pub fn label(&self, value: f32) -> String {
        let percent = round_to(f64::from(value) * 100.0, 0);
        match self.unit {
            Unit::Change if percent != 0.0 => format!("{percent:+} %"),
            Unit::Percent | Unit::Change => format!("{percent} %"),
            Unit::Gigajoules => format!("{value:.0} GJ"),
        }
    }

    /// Returns the legend's entries, the greatest first.
    pub fn legend(&self) -> Vec<(String, Rgb)> {
        let labels = self.stops.map(|stop| self.label(stop));
        labels.into_iter().zip(self.colours).rev().collect()
    }

    fn colouring(&self, values: impl Iterator<Item = Option<f64>>) -> Colouring {
        let colour = |value: Option<f64>| value.map_or(NO_VALUE, |value| self.colour(value as f32));
        let colours: Vec<Rgb> = values.map(colour).collect();
        let mut legend = self.legend();
        if colours.contains(&NO_VALUE) {
            legend.push((tr!("common-no-value").into(), NO_VALUE));
        }
        Colouring { colours, legend }
    }
}

pub fn by_intercepted_light(trees: &[Option<TreeLight>]) -> Colouring {
    let energy_gj = |tree: &Option<TreeLight>| tree.as_ref().map(TreeLight::intercepted_gj);
    Scale::CROWN_ENERGY.colouring(trees.iter().map(energy_gj))
}

pub fn by_light_share(trees: &[Option<TreeLight>]) -> Colouring {
    Scale::CROWN_SHARE.colouring(trees.iter().map(|tree| tree.as_ref().map(TreeLight::share)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_blend_between_stops_and_hold_beyond_them() {
        // Half way from 0 to 5 %.
        assert_eq!(Scale::FLOOR.colour(0.025), [48, 12, 82]);
        assert_eq!(Scale::FLOOR.colour(0.2), INFERNO[3]);
        assert_eq!(Scale::CHANGE.colour(-0.9), DIVERGING[0]);
        assert_eq!(Scale::CHANGE.colour(0.9), DIVERGING[6]);
        assert_eq!(Scale::CHANGE.legend()[1].0, "+15 %");
        assert_eq!(Scale::CHANGE.label(-0.001), "0 %");
    }
}
