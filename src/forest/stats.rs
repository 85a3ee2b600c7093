//! The stand summary, over live trees. docs/statistics.md states the conventions.

use super::{
    ForestMessage,
    cover::canopy_cover,
    figures::{CountedTree, Shown, StandFigure, Sum, Values, stand},
    indices::Neighbourhood,
    pattern::Pattern,
    sample::{AreaSource, Sample},
    species::Catalogue,
    value::Market,
};
use crate::{
    base::{Message, Phrase, maths::weighted_mean, notes::Note, text::plain, tr},
    survey::{Estimated, Stand, Tree},
};
use serde::{Serialize, Serializer, ser::SerializeMap};
use std::collections::BTreeMap;

/// If more of the stems than this share were placed at random, the stand's pattern is only that of the placing.
const MAX_SHARE_PLACED_AT_RANDOM: f64 = 0.5;

#[derive(Clone)]
pub struct Summary {
    /// Every figure of [`stand::ALL`].
    pub figures: Values,
    pub area_source: AreaSource,
    pub live_trees_outside: usize,
    /// So many records are of seedlings beneath the trees, and are in none of the sums.
    pub seedlings: usize,
    pub synthetic: bool,
    /// For each kind of estimate the share of the stems, and for [`stand::ESTIMATED_TOTALS`] the share of that total.
    pub estimated_share: BTreeMap<&'static str, f64>,
    pub by_species: BTreeMap<String, Values>,
    /// The Latin names of the species that the survey gives as numbers.
    pub names_of_numbers: BTreeMap<String, String>,
    /// Which part of the survey this is, where the file names it.
    pub plot: Option<String>,
    pub visit: Option<String>,
    /// The EPSG code of the system of its positions, or else that system's name.
    pub crs: Option<String>,
    pub currency: String,
    /// What its money rests on.
    pub money_notes: Vec<Note>,
}

/// What is measured on the plot as a whole, and is no sum over its trees.
#[derive(Default)]
pub struct PlotMeasures {
    pub area_ha: Option<f64>,
    pub canopy_cover: Option<f64>,
    pub pattern: Pattern,
}

/// One line of a summary for people.
pub struct Line {
    /// The label in words, with the currency where it needs one.
    pub heading: String,
    /// The number in the chosen units, or a dash where it is unknown.
    pub written: String,
    pub is_known: bool,
    pub estimated_share: f64,
}

/// Trees within `edge_buffer_m` of the boundary are neighbours, but not subjects, of the spatial indices.
pub fn summarise(
    stand: &Stand,
    catalogue: &Catalogue,
    market: &Market,
    edge_buffer_m: f64,
) -> Summary {
    let sample = Sample::of(stand);
    let members = sample.live();
    let trees: Vec<&Tree> = members.iter().map(|&row| &stand.trees[row]).collect();

    let has_some_mapped = trees
        .iter()
        .any(|tree| !tree.estimated.has(Estimated::POSITION));
    let (nearest, (mut summary, canopy_cover)) = rayon::join(
        || has_some_mapped.then(|| Neighbourhood::new(&stand.trees, members.clone()).nearest()),
        || {
            let outline = stand
                .area
                .as_ref()
                .filter(|_| sample.is_full_census(&trees));
            let cover = outline.and_then(|area| canopy_cover(&trees, &area.boundary));
            (sum_trees(stand, &trees, catalogue, market), cover)
        },
    );

    let has_true_positions = summary.estimated_share["position"] <= MAX_SHARE_PLACED_AT_RANDOM
        && summary.estimated_share["copy"] == 0.0
        && !stand.part.is_piled;
    let plot = PlotMeasures {
        area_ha: sample.area_ha,
        canopy_cover,
        pattern: nearest
            .filter(|_| has_true_positions)
            .map_or_else(Pattern::default, |nearest| {
                Pattern::of(stand, &members, &nearest, edge_buffer_m)
            }),
    };
    summary.figures = with_plot_figures(&summary.figures, &plot);
    summary
}

/// Seedlings beneath the trees are in none of the sums, but a stand of seedlings alone is.
pub fn without_seedlings<'a>(trees: &[&'a Tree]) -> Vec<&'a Tree> {
    let taller = Vec::from_iter(
        trees
            .iter()
            .copied()
            .filter(|tree| !tree.is_surveyed_seedling()),
    );
    if taller.is_empty() {
        trees.into()
    } else {
        taller
    }
}

/// The summary of these live trees, without the figures of the plot as a whole.
fn sum_trees(stand: &Stand, trees: &[&Tree], catalogue: &Catalogue, market: &Market) -> Summary {
    let sample = Sample::of(stand);
    let inside_count = trees.len();
    let trees = &without_seedlings(trees);
    let counted: Vec<CountedTree> = trees
        .iter()
        .map(|tree| CountedTree::new(tree, catalogue, market, sample.weight(tree)))
        .collect();
    let figures = summed(&counted, sample.is_per_hectare());

    let mut of_species: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (number, tree) in trees.iter().enumerate() {
        of_species.entry(&tree.species).or_default().push(number);
    }
    let species_figures = |numbers: Vec<usize>| {
        if numbers.len() == trees.len() {
            return figures.clone();
        }
        let own = Vec::from_iter(numbers.into_iter().map(|number| counted[number]));
        summed(&own, sample.is_per_hectare())
    };

    let with_name = |(code, numbers): (&&str, &Vec<usize>)| {
        Some((
            code.to_string(),
            catalogue.name_of_number(trees[numbers[0]])?.to_owned(),
        ))
    };
    let names_of_numbers = of_species.iter().filter_map(with_name).collect();

    let live_count = stand.trees.iter().filter(|tree| tree.is_live()).count();
    Summary {
        area_source: sample.source,
        names_of_numbers,
        live_trees_outside: live_count - inside_count,
        seedlings: inside_count - trees.len(),
        synthetic: stand.is_synthetic(),
        plot: stand.part.plot.clone(),
        visit: stand.part.visit.clone(),
        crs: stand.frame.as_ref().map(|frame| frame.crs.label().into()),
        currency: market.currency().into(),
        money_notes: if sample.is_per_hectare() {
            market.notes(&stand.trees, catalogue)
        } else {
            Vec::new()
        },
        estimated_share: estimated_shares(&counted),
        by_species: of_species
            .into_iter()
            .map(|(name, numbers)| (name.to_owned(), species_figures(numbers)))
            .collect(),
        figures,
    }
}

/// Every figure that is a sum over trees. With no area, those that need one are unknown.
fn summed(trees: &[CountedTree], is_per_hectare: bool) -> Values {
    let is_of_trees = |figure: &&StandFigure| !matches!(figure.sum, Sum::OfPlot(_));
    let values = Values::of(stand::ALL.iter().copied().filter(is_of_trees), trees);
    let is_meaningful = |figure: &StandFigure| is_per_hectare || !figure.sum.needs_area();
    values
        .iter()
        .map(|(figure, value)| (figure, value.filter(|_| is_meaningful(figure))))
        .collect()
}

fn with_plot_figures(of_trees: &Values, plot: &PlotMeasures) -> Values {
    let value_of = |figure: &StandFigure| match figure.sum {
        Sum::OfPlot(measure) => measure(plot),
        _ => of_trees.get(figure),
    };
    stand::ALL
        .iter()
        .map(|&figure| (figure, value_of(figure)))
        .collect()
}

fn estimated_shares(trees: &[CountedTree]) -> BTreeMap<&'static str, f64> {
    // The flags are gathered once, since going through a million whole trees ten times is slow.
    let flags: Vec<Estimated> = trees.iter().map(|tree| tree.record.estimated).collect();
    let share = |wanted: Estimated, size: fn(&CountedTree) -> f64| {
        if !flags.iter().any(|own| own.has(wanted)) {
            return 0.0;
        }
        let weighted = |(tree, own): (&CountedTree, &Estimated)| {
            (f64::from(own.has(wanted)), size(tree) * tree.weight)
        };
        weighted_mean(trees.iter().zip(&flags).map(weighted)).unwrap_or(0.0)
    };

    let of_stems = Estimated::each().map(|(flag, name)| (name, share(flag, |_| 1.0)));
    let of_totals = stand::ESTIMATED_TOTALS
        .iter()
        .map(|(name, figure)| (*name, share(figure.rests_on, figure.of)));
    of_stems.chain(of_totals).collect()
}

/// The summary of a plot of which nothing is known.
impl Default for Summary {
    fn default() -> Self {
        Self {
            figures: with_plot_figures(&Values::default(), &PlotMeasures::default()),
            names_of_numbers: BTreeMap::new(),
            area_source: AreaSource::Unknown,
            live_trees_outside: 0,
            seedlings: 0,
            synthetic: false,
            estimated_share: BTreeMap::new(),
            by_species: BTreeMap::new(),
            plot: None,
            visit: None,
            crs: None,
            currency: String::new(),
            money_notes: Vec::new(),
        }
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        for (key, value) in self.figures.fields() {
            object.serialize_entry(key, &value)?;
            if key == stand::AREA.key {
                object.serialize_entry("area_source", &self.area_source)?;
            }
        }
        object.serialize_entry("live_trees_outside", &self.live_trees_outside)?;
        object.serialize_entry("synthetic", &self.synthetic)?;
        object.serialize_entry("estimated_share", &self.estimated_share)?;
        object.serialize_entry("by_species", &self.by_species)?;
        object.serialize_entry("plot", &self.plot)?;
        object.serialize_entry("visit", &self.visit)?;
        object.serialize_entry("crs", &self.crs)?;
        object.serialize_entry("currency", &self.currency)?;
        object.serialize_entry("seedlings", &self.seedlings)?;
        object.end()
    }
}

impl Summary {
    pub fn lines(&self) -> impl Iterator<Item = Line> {
        stand::SUMMARY.iter().map(|shown| Line {
            heading: shown.heading(&self.currency),
            written: shown.written_from(&self.figures),
            is_known: self.figures.get(shown.figure).is_some(),
            estimated_share: self.estimated_share_of(shown.figure),
        })
    }

    /// How much of the figure rests on estimates, from 0 to 1.
    pub fn estimated_share_of(&self, figure: &StandFigure) -> f64 {
        let shares = figure.rests_on.iter().map(|key| self.estimated_share[key]);
        shares.fold(0.0, f64::max)
    }

    /// The headers of [`Self::species_table`].
    pub fn species_headers() -> impl Iterator<Item = Phrase> {
        let of_figures = stand::SPECIES_TABLE.iter().map(|shown| shown.label);
        [Phrase("figure-species")].into_iter().chain(of_figures)
    }

    /// A header and a row for each species. Each row begins with the name.
    pub fn species_table(&self) -> Vec<Vec<String>> {
        let row = |(name, values): (&String, &Values)| {
            let name = if name.is_empty() {
                tr!("figure-not-given").into()
            } else if let Some(latin) = self.names_of_numbers.get(name) {
                format!("{latin} ({name})")
            } else {
                plain(name)
            };
            let cell = |shown: &Shown| shown.written_from(values);
            [name]
                .into_iter()
                .chain(stand::SPECIES_TABLE.iter().map(cell))
                .collect()
        };

        let header = Self::species_headers().map(|label| label.text().to_owned());
        [header.collect()]
            .into_iter()
            .chain(self.by_species.iter().map(row))
            .collect()
    }

    /// What a reader must know before trusting the figures.
    pub fn cautions(&self) -> Vec<Message> {
        let synthetic = self
            .synthetic
            .then_some(ForestMessage::SyntheticFigures.into());
        let live_trees = self.figures.get(&stand::TREES).unwrap_or(0.0);
        let area = self.area_source.caution(live_trees as usize);
        let count = self.live_trees_outside;
        let outside = (count > 0).then_some(ForestMessage::TreesOutsideBounds { count }.into());
        [synthetic, area, outside].into_iter().flatten().collect()
    }

    /// Those of the cautions that the notes from reading the survey lack.
    pub fn further_notes(&self) -> Vec<Note> {
        let cautions = self.cautions().into_iter();
        cautions
            .filter(|message| *message != ForestMessage::SyntheticFigures)
            .map(as_note)
            .collect()
    }
}

/// Of a summary's cautions, only the lack of figures per hectare is a warning.
pub fn as_note(caution: Message) -> Note {
    Note {
        is_warning: caution == ForestMessage::NoArea,
        message: caution,
    }
}
