//! Colours that carry data. Categories use Okabe and Ito's set and amounts use viridis; both suit colour-blind eyes.

use crate::{
    base::{Phrase, Quantity, maths::quantile, tr},
    forest::indices::{DEFAULT_COMPETITION_RADIUS_M, Neighbourhood},
    formats::table::number::{self, DecimalMark},
    stand::scenario::StandState,
    survey::{Estimated, Mark, Stand, Tree},
};
use std::{cmp::Reverse, collections::HashMap};

const GOLDEN_RATIO_FRACTION: f64 = 0.618_033_988_75;
/// Round the colour wheel, each channel of a scanned tree's colour swings this far about this share of its brightness.
const MEAN_CHANNEL: f64 = 0.6;
const CHANNEL_SWING: f64 = 0.4;

pub type Rgb = [u8; 3];

pub const BLUE: Rgb = [0, 114, 178];
pub const ORANGE: Rgb = [230, 159, 0];
const GREEN: Rgb = [0, 158, 115];
const PURPLE: Rgb = [204, 121, 167];
pub const SKY_BLUE: Rgb = [86, 180, 233];
const VERMILION: Rgb = [213, 94, 0];
const YELLOW: Rgb = [240, 228, 66];
const GREY: Rgb = [165, 165, 165];

pub const CATEGORIES: [Rgb; 7] = [BLUE, ORANGE, GREEN, PURPLE, SKY_BLUE, VERMILION, YELLOW];
pub const FELL: Rgb = VERMILION;
pub const KEEP: Rgb = SKY_BLUE;
const VIRIDIS: [Rgb; 5] = [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [253, 231, 37],
];

/// The ramp runs between these quantiles, so that a few extreme trees do not take all its colours.
const RAMP_QUANTILES: [f64; 2] = [0.02, 0.98];
/// Over a smaller span, whole numbers would not tell the legend's steps apart.
const MIN_SPAN_FOR_WHOLE_NUMBERS: f64 = 8.0;
/// Over a smaller span than this, all trees count as having the same value.
const MIN_SPAN: f64 = 1e-9;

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
    /// This and `LightShare` come from the light model, and not from [`Self::apply`].
    InterceptedLight,
    LightShare,
    /// The trees are coloured by the user's own column that has this header.
    Column(String),
}

#[derive(Debug, Clone, Default)]
pub struct Colouring {
    /// There is one colour for each tree, or none at all for natural colours.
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
            // The light colourings come last, so that a column of the same name is found first.
            .chain([Self::InterceptedLight, Self::LightShare])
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
            Self::InterceptedLight => "intercepted-light",
            Self::LightShare => "light-share",
            Self::Column(header) => header,
        }
    }

    /// Returns the translated name for menus and legends.
    pub fn title(&self) -> &str {
        match self {
            Self::Column(header) => Stand::column_text(header),
            _ => Phrase::lookup(&format!("choice-colouring-{}", self.name()))
                .map_or(self.name(), |(text, _)| text),
        }
    }

    pub fn is_light(&self) -> bool {
        matches!(self, Self::InterceptedLight | Self::LightShare)
    }

    /// Whether marking or felling can change it.
    pub fn depends_on_edits(&self) -> bool {
        matches!(self, Self::Mark | Self::Competition)
    }

    pub fn apply(&self, state: &StandState) -> Colouring {
        let stand = if self.depends_on_edits() || state.year > 0 {
            state.stand()
        } else {
            state.surveyed_scene().stand.clone()
        };
        let trees = &stand.trees;

        match self {
            Self::Nature | Self::InterceptedLight | Self::LightShare => Colouring::default(),
            Self::Species => categories(trees.iter().map(|tree| &*tree.species).collect()),
            Self::Dbh => sizes(trees, Quantity::Diameter, |tree| tree.dbh_cm),
            Self::Height => sizes(trees, Quantity::Length, |tree| tree.height_m),
            Self::Competition => by_competition(trees, &state.surveyed_scene().stand.trees),
            Self::Mark => classes(
                trees,
                &[
                    (tr!("legend-unmarked"), GREY),
                    (tr!("legend-fell"), FELL),
                    (tr!("legend-keep"), KEEP),
                ],
                |tree| tree.mark as usize,
            ),
            Self::Estimated => by_estimates(trees),
            Self::Column(header) => by_column(&stand, header).unwrap_or_default(),
        }
    }
}

/// Returns the colour of a scanned tree's points. The id is 0 for the points of no tree.
pub fn of_scanned_tree(id: u32) -> Rgb {
    match id {
        0 => GREY,
        _ => {
            // Steps of the golden ratio round the colour wheel never come back to a hue, and a third of them are darker.
            let hue = f64::from(id) * GOLDEN_RATIO_FRACTION;
            let light = [255.0, 255.0, 180.0][id as usize % 3];
            [0.0, 1.0, 2.0].map(|third| {
                let wave = (std::f64::consts::TAU * (hue - third / 3.0)).cos();
                (light * (MEAN_CHANNEL + CHANNEL_SWING * wave)) as u8
            })
        }
    }
}

/// Returns a scenario's colour by its index in the project. The colours show on a dark panel and on white paper.
pub fn of_scenario(place: usize) -> Rgb {
    const COLOURS: [Rgb; 6] = [SKY_BLUE, ORANGE, GREEN, PURPLE, BLUE, VERMILION];
    COLOURS[place % COLOURS.len()]
}

pub fn of_mark(mark: Mark) -> Option<Rgb> {
    match mark {
        Mark::None => None,
        Mark::Fell => Some(FELL),
        Mark::Keep => Some(KEEP),
    }
}

/// Colours trees by Hegyi's competition index. The ramp is that of the stand as surveyed, so a colour means the same
/// before and after a felling.
fn by_competition(trees: &[Tree], surveyed: &[Tree]) -> Colouring {
    let hegyi = |trees: &[Tree]| Neighbourhood::of_live(trees).hegyi(DEFAULT_COMPETITION_RADIUS_M);
    let values = hegyi(trees);

    let is_as_surveyed = trees
        .iter()
        .zip(surveyed)
        .all(|(now, then)| now.status == then.status && now.dbh_cm == then.dbh_cm);
    let ends = if is_as_surveyed {
        ramp_ends(&values)
    } else {
        ramp_ends(&hegyi(surveyed))
    };
    amounts_between(ends, &values, " Hegyi")
}

/// Colours each tree by the most important of its values that is estimated.
fn by_estimates(trees: &[Tree]) -> Colouring {
    let legend = [
        (tr!("common-measured"), BLUE),
        (tr!("legend-crown-estimated"), SKY_BLUE),
        (tr!("legend-height-or-dbh-estimated"), ORANGE),
        (tr!("legend-position-estimated"), VERMILION),
        (tr!("legend-copy"), PURPLE),
    ];
    let estimates_by_class: [&[Estimated]; 5] = [
        &[],
        &[
            Estimated::CROWN_WIDTH,
            Estimated::CROWN_BASE,
            Estimated::CROWN_WIDEST,
        ],
        &[Estimated::DBH, Estimated::HEIGHT],
        &[Estimated::POSITION],
        &[Estimated::COPY],
    ];

    classes(trees, &legend, |tree| {
        let applies =
            |estimates: &&[Estimated]| estimates.iter().any(|flag| tree.estimated.has(*flag));
        estimates_by_class.iter().rposition(applies).unwrap_or(0)
    })
}

/// Colours trees by one of the user's columns. Numbers get a ramp, unless there are so few different ones that they are
/// more likely codes.
fn by_column(stand: &Stand, header: &str) -> Option<Colouring> {
    let column = stand
        .other_headers
        .iter()
        .position(|other| other == header)?;
    let cells: Vec<&str> = (0..stand.trees.len())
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
    Some(if is_numeric && by_name.legend.len() > CATEGORIES.len() {
        amounts(values, "")
    } else {
        by_name
    })
}

fn classes(trees: &[Tree], legend: &[(&str, Rgb)], class: impl Fn(&Tree) -> usize) -> Colouring {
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
    for name in &names {
        *counts.entry(name).or_default() += 1;
    }
    let mut ranked: Vec<&str> = counts.keys().copied().collect();
    ranked.sort_by_key(|name| (Reverse(counts[name]), *name));

    let coloured: Vec<(&str, Rgb)> = ranked.iter().copied().zip(CATEGORIES).collect();
    let colour_of = |name: &&str| {
        coloured
            .iter()
            .find(|(own, _)| own == name)
            .map_or(GREY, |(_, colour)| *colour)
    };

    let entry = |&(name, colour): &(&str, Rgb)| {
        (
            if name.is_empty() {
                tr!("legend-blank")
            } else {
                name
            }
            .to_owned(),
            colour,
        )
    };
    let mut legend: Vec<(String, Rgb)> = coloured.iter().map(entry).collect();
    if ranked.len() > coloured.len() {
        legend.push((tr!("legend-other").into(), GREY));
    }
    Colouring {
        colours: names.iter().map(colour_of).collect(),
        legend,
    }
}

fn sizes(trees: &[Tree], quantity: Quantity, size: fn(&Tree) -> f64) -> Colouring {
    let values = trees.iter().map(|tree| Some(quantity.shown(size(tree))));
    amounts(values.collect(), &format!(" {}", quantity.symbol()))
}

fn amounts(values: Vec<Option<f64>>, unit: &str) -> Colouring {
    amounts_between(ramp_ends(&values), &values, unit)
}

fn ramp_ends(values: &[Option<f64>]) -> [f64; 2] {
    RAMP_QUANTILES.map(|share| quantile(values.iter().flatten().copied(), share).unwrap_or(0.0))
}

fn amounts_between([low, high]: [f64; 2], values: &[Option<f64>], unit: &str) -> Colouring {
    let span = (high - low).max(MIN_SPAN);
    let colour_of =
        |value: &Option<f64>| value.map_or(GREY, |value| ramp(((value - low) / span) as f32));

    let decimals = if span < MIN_SPAN_FOR_WHOLE_NUMBERS {
        2
    } else {
        0
    };
    let entry = |step: usize| {
        let value = low + span * step as f64 / (VIRIDIS.len() - 1) as f64;
        (format!("{value:.decimals$}{unit}"), VIRIDIS[step])
    };
    let steps = if span > MIN_SPAN { VIRIDIS.len() } else { 1 };
    let mut legend: Vec<(String, Rgb)> = (0..steps).rev().map(entry).collect();
    if values.contains(&None) {
        legend.push((tr!("common-no-value").into(), GREY));
    }
    Colouring {
        colours: values.iter().map(colour_of).collect(),
        legend,
    }
}

/// Returns the viridis colour at a share from 0 to 1.
pub fn ramp(share: f32) -> Rgb {
    let place = share.clamp(0.0, 1f32.next_down()) * (VIRIDIS.len() - 1) as f32;
    let from = VIRIDIS[place as usize].map(f32::from);
    let to = VIRIDIS[place as usize + 1].map(f32::from);
    std::array::from_fn(|part| (from[part] + (to[part] - from[part]) * place.fract()).round() as u8)
}
