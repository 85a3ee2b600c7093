//! Colours that carry data. Categories use Okabe and Ito's set and amounts use viridis; both suit colour-blind eyes.

use super::Scene;
use crate::{
    base::maths::quantile,
    forestry::indices::{DEFAULT_COMPETITION_RADIUS_M, Neighbourhood},
    survey::{Estimated, Mark, Stand, Tree},
    table::number::{self, DecimalMark},
};
use std::collections::HashMap;

pub type Rgb = [u8; 3];

pub const CATEGORIES: [Rgb; 7] = [
    [0, 114, 178],
    [230, 159, 0],
    [0, 158, 115],
    [204, 121, 167],
    [86, 180, 233],
    [213, 94, 0],
    [240, 228, 66],
];
pub const NEUTRAL: Rgb = [165, 165, 165];
pub const FELL: Rgb = CATEGORIES[5];
pub const KEEP: Rgb = CATEGORIES[4];
const VIRIDIS: [Rgb; 5] = [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [253, 231, 37],
];

#[derive(Debug, Clone, PartialEq, Default)]
pub enum ColourBy {
    #[default]
    Nature,
    Species,
    Dbh,
    Height,
    Competition,
    Mark,
    Estimated,
    /// One of the user's own columns, by header.
    Column(String),
}

#[derive(Debug, Clone, Default)]
pub struct Colouring {
    /// One for each tree; empty for natural colours.
    pub colours: Vec<Rgb>,
    pub legend: Vec<(String, Rgb)>,
}

impl ColourBy {
    pub fn all(stand: &Stand) -> Vec<Self> {
        let own = [
            Self::Nature,
            Self::Species,
            Self::Dbh,
            Self::Height,
            Self::Competition,
            Self::Mark,
            Self::Estimated,
        ];

        own.into_iter()
            .chain(stand.other_headers.iter().cloned().map(Self::Column))
            .collect()
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Nature => "nature",
            Self::Species => "species",
            Self::Dbh => "dbh",
            Self::Height => "height",
            Self::Competition => "competition",
            Self::Mark => "mark",
            Self::Estimated => "estimated",
            Self::Column(header) => header,
        }
    }

    pub fn apply(&self, scene: &Scene) -> Colouring {
        let stand = &scene.stand;
        let trees = &scene.stand.trees;
        match self {
            Self::Nature => Colouring::default(),
            Self::Species => categories(trees.iter().map(|tree| &*tree.species).collect()),
            Self::Dbh => amounts(trees.iter().map(|tree| Some(tree.dbh_cm)).collect(), " cm"),
            Self::Height => amounts(trees.iter().map(|tree| Some(tree.height_m)).collect(), " m"),
            Self::Competition => amounts(
                Neighbourhood::of_live(trees).hegyi(DEFAULT_COMPETITION_RADIUS_M),
                " Hegyi",
            ),
            Self::Mark => fixed(
                trees,
                &[("unmarked", NEUTRAL), ("fell", FELL), ("keep", KEEP)],
                |tree| tree.mark as usize,
            ),
            Self::Estimated => {
                let legend = [
                    ("measured", CATEGORIES[0]),
                    ("crown estimated", CATEGORIES[4]),
                    ("height or DBH estimated", CATEGORIES[1]),
                    ("position estimated", CATEGORIES[5]),
                ];

                let worst = [
                    (Estimated::POSITION, 3),
                    (Estimated::DBH, 2),
                    (Estimated::HEIGHT, 2),
                    (Estimated::CROWN_WIDTH, 1),
                    (Estimated::CROWN_BASE, 1),
                    (Estimated::CROWN_WIDEST, 1),
                ];

                fixed(trees, &legend, |tree| {
                    worst
                        .iter()
                        .find(|(flag, _)| tree.estimated.has(*flag))
                        .map_or(0, |(_, class)| *class)
                })
            }
            Self::Column(header) => {
                let Some(column) = stand.other_headers.iter().position(|other| other == header)
                else {
                    return Colouring::default();
                };

                let cells: Vec<&str> = (0..trees.len())
                    .map(|row| stand.other_cells.get(row, column))
                    .collect();

                let values: Vec<Option<f64>> = cells
                    .iter()
                    .map(|cell| number::parse(cell, DecimalMark::Point))
                    .collect();

                let is_numeric = cells
                    .iter()
                    .zip(&values)
                    .all(|(cell, value)| value.is_some() || number::is_missing(cell));

                let by_name = categories(cells);
                if is_numeric && by_name.legend.len() > CATEGORIES.len() {
                    amounts(values, "")
                } else {
                    by_name
                }
            }
        }
    }
}

pub fn of_mark(mark: Mark) -> Option<Rgb> {
    [None, Some(FELL), Some(KEEP)][mark as usize]
}

fn fixed(trees: &[Tree], legend: &[(&str, Rgb)], class: impl Fn(&Tree) -> usize) -> Colouring {
    Colouring {
        colours: trees.iter().map(|tree| legend[class(tree)].1).collect(),
        legend: legend
            .iter()
            .map(|(name, colour)| ((*name).into(), *colour))
            .collect(),
    }
}

/// The commonest names get a colour each, and the rest share grey.
fn categories(names: Vec<&str>) -> Colouring {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    names
        .iter()
        .for_each(|name| *counts.entry(name).or_default() += 1);

    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by_key(|&(name, count)| (std::cmp::Reverse(count), name));
    let colours: Vec<(&str, Rgb)> = ranked
        .iter()
        .map(|(name, _)| *name)
        .zip(CATEGORIES)
        .collect();

    let named = colours.iter().map(|(name, colour)| {
        (
            if name.is_empty() { "(blank)" } else { name }.to_owned(),
            *colour,
        )
    });

    let legend = named
        .chain((ranked.len() > colours.len()).then(|| ("other".into(), NEUTRAL)))
        .collect();

    Colouring {
        colours: names
            .iter()
            .map(|name| {
                colours
                    .iter()
                    .find(|(own, _)| own == name)
                    .map_or(NEUTRAL, |(_, colour)| *colour)
            })
            .collect(),
        legend,
    }
}

fn amounts(values: Vec<Option<f64>>, unit: &str) -> Colouring {
    let at = |share: f64| quantile(values.iter().flatten().copied(), share).unwrap_or(0.0);
    let low = at(0.02);
    let span = (at(0.98) - at(0.02)).max(1e-9);

    let label = |step: u8| {
        format!(
            "{:.*}{unit}",
            if span < 8.0 { 2 } else { 0 },
            low + span * f64::from(step) / 4.0
        )
    };

    let legend = (0..5)
        .rev()
        .filter(|step| *step == 0 || span > 1e-9)
        .map(|step| (label(step), VIRIDIS[usize::from(step)]))
        .chain(values.contains(&None).then(|| ("no value".into(), NEUTRAL)))
        .collect();

    Colouring {
        colours: values
            .iter()
            .map(|value| value.map_or(NEUTRAL, |value| ramp(((value - low) / span) as f32)))
            .collect(),
        legend,
    }
}

/// From 0 to 1.
pub fn ramp(share: f32) -> Rgb {
    let place = share.clamp(0.0, 0.9999) * 4.0;
    let from = VIRIDIS[place as usize];
    let to = VIRIDIS[place as usize + 1];
    std::array::from_fn(|i| {
        (f32::from(from[i]) + (f32::from(to[i]) - f32::from(from[i])) * place.fract()).round() as u8
    })
}
