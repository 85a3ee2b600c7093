//! The stand summary, over live trees. docs/statistics.md states the conventions.

use super::{
    cover::canopy_cover,
    indices::{Neighbourhood, Structure},
    sample::{AreaSource, Sample},
    species::Catalogue,
};
use crate::{
    base::{
        Figure, Message, Phrase, Quantity,
        locale::{REINEKE_DBH_CM, REINEKE_SLOPE},
        maths::{mean, weighted_mean},
        plane::bearing,
        tr,
    },
    survey::{Boundary, Estimated, Stand, Tree, design::M2_PER_HA},
};
use serde::Serialize;
use std::collections::BTreeMap;

/// The dominant height is that of this many of the thickest trees a hectare.
const DOMINANT_TREES_PER_HA: f64 = 100.0;

#[derive(Debug, Clone, Default, Serialize)]
pub struct Figures {
    pub trees: usize,
    pub stems_per_ha: Option<f64>,
    pub basal_area_m2_ha: Option<f64>,
    pub mean_dbh_cm: Option<f64>,
    pub quadratic_mean_dbh_cm: Option<f64>,
    pub mean_height_m: Option<f64>,
    pub mean_crown_width_m: Option<f64>,
    pub mean_crown_base_m: Option<f64>,
    pub mean_crown_widest_m: Option<f64>,
    pub lorey_height_m: Option<f64>,
    pub dominant_height_m: Option<f64>,
    pub volume_m3_ha: Option<f64>,
    pub sdi: Option<f64>,
    /// Above ground.
    pub biomass_t_ha: Option<f64>,
    pub carbon_t_ha: Option<f64>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Summary {
    #[serde(flatten)]
    pub all: Figures,
    pub area_ha: Option<f64>,
    pub area_source: AreaSource,
    pub canopy_cover: Option<f64>,
    pub clark_evans: Option<f64>,
    pub clark_evans_donnelly: Option<f64>,
    pub uniform_angle: Option<f64>,
    pub mingling: Option<f64>,
    pub live_trees_outside: usize,
    pub synthetic: bool,
    /// For each field the share of trees, and for `basal_area` and `volume` the share of that figure.
    pub estimated_share: BTreeMap<&'static str, f64>,
    pub by_species: BTreeMap<String, Figures>,
    /// Which part of the survey this is, where the file names it.
    pub plot: Option<String>,
    pub visit: Option<String>,
    /// The EPSG code of the system of its positions, or else that system's name.
    pub crs: Option<String>,
}

/// The headers of [`Summary::species_table`].
pub const SPECIES_COLUMNS: [Phrase; 7] = [
    Phrase("figure-species"),
    Phrase("figure-trees"),
    Phrase("figure-short-stems"),
    Phrase("figure-short-basal-area"),
    Phrase("figure-short-volume"),
    Phrase("figure-short-dbh"),
    Phrase("figure-short-height"),
];

/// One line of a summary for people.
pub struct Line {
    pub figure: Figure,
    pub estimated_share: f64,
}

/// What the figures need of one tree. Going through these many times is far quicker than going through the trees.
struct Sizes {
    weight: f64,
    dbh_cm: f64,
    basal_area_m2: f64,
    height_m: f64,
    crown_width_m: f64,
    crown_base_m: f64,
    crown_widest_m: f64,
    volume_m3: f64,
    biomass_t: f64,
    carbon_share: f64,
}

impl Sample<'_> {
    fn figures(&self, trees: &[&Tree], catalogue: &Catalogue) -> Figures {
        let sizes = |tree: &&Tree| Sizes {
            weight: self.weight(tree),
            dbh_cm: tree.dbh_cm,
            basal_area_m2: tree.basal_area_m2(),
            height_m: tree.height_m,
            crown_width_m: tree.crown_width_m(),
            crown_base_m: tree.crown_base_m,
            crown_widest_m: tree.crown_widest_m,
            volume_m3: tree_volume_m3(tree, catalogue),
            biomass_t: catalogue.get(tree.kind).biomass_t(tree.dbh_cm),
            carbon_share: catalogue.get(tree.kind).carbon_share(),
        };
        let trees: Vec<Sizes> = trees.iter().map(sizes).collect();

        let total = |value: fn(&Sizes) -> f64| {
            self.is_per_hectare()
                .then(|| trees.iter().map(|t| value(t) * t.weight).sum::<f64>() + 0.0)
        };
        let average = |value: fn(&Sizes) -> f64| {
            weighted_mean(trees.iter().map(|tree| (value(tree), tree.weight)))
        };
        let stems_per_ha = total(|_| 1.0);
        let quadratic_mean_dbh_cm = average(|tree| tree.dbh_cm.powi(2)).map(f64::sqrt);

        Figures {
            trees: trees.len(),
            stems_per_ha,
            basal_area_m2_ha: total(|tree| tree.basal_area_m2),
            mean_dbh_cm: average(|tree| tree.dbh_cm),
            quadratic_mean_dbh_cm,
            mean_height_m: average(|tree| tree.height_m),
            mean_crown_width_m: average(|tree| tree.crown_width_m),
            mean_crown_base_m: average(|tree| tree.crown_base_m),
            mean_crown_widest_m: average(|tree| tree.crown_widest_m),
            lorey_height_m: weighted_mean(
                trees
                    .iter()
                    .map(|tree| (tree.height_m, tree.basal_area_m2 * tree.weight)),
            ),
            dominant_height_m: self
                .is_per_hectare()
                .then(|| dominant_height_m(&trees))
                .flatten(),
            volume_m3_ha: total(|tree| tree.volume_m3),
            biomass_t_ha: total(|tree| tree.biomass_t),
            carbon_t_ha: total(|tree| tree.biomass_t * tree.carbon_share),
            sdi: stems_per_ha
                .zip(quadratic_mean_dbh_cm)
                .map(|(stems, dq)| stems * (dq / REINEKE_DBH_CM).powf(REINEKE_SLOPE)),
        }
    }
}

fn dominant_height_m(trees: &[Sizes]) -> Option<f64> {
    let mut thickest: Vec<_> = trees
        .iter()
        .map(|tree| (tree.basal_area_m2, tree.height_m, tree.weight))
        .collect();

    thickest.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    let mut wanted = DOMINANT_TREES_PER_HA;
    weighted_mean(thickest.into_iter().map(|(basal_area, height, stems)| {
        let counted = wanted.min(stems);
        wanted -= counted;
        (height, basal_area * counted)
    }))
}

pub fn tree_volume_m3(tree: &Tree, catalogue: &Catalogue) -> f64 {
    catalogue
        .get(tree.kind)
        .volume_m3(tree.dbh_cm, tree.height_m)
}

/// Trees within `edge_buffer_m` of the boundary are neighbours, but not subjects, of the spatial indices.
pub fn summarise(stand: &Stand, catalogue: &Catalogue, edge_buffer_m: f64) -> Summary {
    let sample = Sample::of(stand);
    let members = sample.live();
    let trees: Vec<&Tree> = members.iter().map(|&i| &stand.trees[i]).collect();
    let boundary = stand.area.as_ref().map(|area| &area.boundary);
    let is_as_drawn = sample.is_as_drawn(&trees);

    let (nearest, mut summary) = rayon::join(
        || Neighbourhood::new(&stand.trees, members.clone()).nearest(),
        || {
            let mut species: BTreeMap<&str, Vec<&Tree>> = BTreeMap::new();
            trees
                .iter()
                .for_each(|tree| species.entry(&tree.species).or_default().push(tree));

            let all = sample.figures(&trees, catalogue);
            let of_species = |own: &[&Tree]| {
                if own.len() == trees.len() {
                    all.clone()
                } else {
                    sample.figures(own, catalogue)
                }
            };

            Summary {
                area_ha: sample.area_ha,
                area_source: sample.source,
                canopy_cover: boundary
                    .filter(|_| is_as_drawn)
                    .and_then(|boundary| canopy_cover(&trees, boundary)),
                live_trees_outside: stand.trees.iter().filter(|tree| tree.is_live()).count()
                    - trees.len(),
                synthetic: stand.is_synthetic(),
                plot: stand.part.plot.clone(),
                visit: stand.part.visit.clone(),
                crs: stand.frame.as_ref().map(|frame| frame.crs.label().into()),
                estimated_share: estimated_shares(&trees, &sample, catalogue),
                by_species: species
                    .into_iter()
                    .map(|(name, trees)| (name.to_owned(), of_species(&trees)))
                    .collect(),
                all,
                ..Summary::default()
            }
        },
    );

    // Made-up positions say nothing about the pattern, and a stray one would swamp the mean distance.
    let reach = boundary.map(|boundary| {
        boundary
            .extent()
            .grown(boundary.extent().size().max_element())
    });

    let is_subject = |&&i: &&usize| {
        let at = stand.trees[i].position_m;
        let is_inner = |b: &Boundary| {
            (0..8).all(|side| b.contains(at + bearing(f64::from(side) * 45.0) * edge_buffer_m))
        };
        reach.is_none_or(|reach| reach.contains(at))
            && (edge_buffer_m == 0.0 || boundary.is_none_or(is_inner))
    };

    if summary.estimated_share["position"] <= 0.5
        && summary.estimated_share["copy"] == 0.0
        && !stand.part.is_piled
    {
        let subjects: Vec<_> = members
            .iter()
            .filter(is_subject)
            .map(|&i| nearest[i])
            .collect();

        let structure = |value: fn(Structure) -> f64| {
            mean(
                subjects
                    .iter()
                    .filter_map(|nearest| nearest.structure)
                    .map(value),
            )
        };

        summary.uniform_angle = structure(|s| s.uniform_angle);
        summary.mingling = structure(|s| s.mingling)
            .filter(|_| super::indices::has_species(trees.iter().copied()));
        if let Some((distance_m, boundary)) =
            mean(subjects.iter().filter_map(|nearest| nearest.distance_m))
                .zip(boundary.filter(|_| is_as_drawn))
        {
            let count = trees.len() as f64;
            let area_m2 = sample
                .area_ha
                .map_or(boundary.area_m2(), |hectares| hectares * M2_PER_HA);
            let expected_m = 0.5 * (area_m2 / count).sqrt();
            summary.clark_evans = Some(distance_m / expected_m);
            if let (Boundary::Rectangle(extent), true) = (boundary, edge_buffer_m == 0.0) {
                let edge_m =
                    (0.0514 + 0.0412 / count.sqrt()) * 2.0 * extent.size().element_sum() / count;
                summary.clark_evans_donnelly = Some(distance_m / (expected_m + edge_m));
            }
        }
    }

    summary
}

fn estimated_shares(
    trees: &[&Tree],
    sample: &Sample,
    catalogue: &Catalogue,
) -> BTreeMap<&'static str, f64> {
    struct Counted {
        estimated: Estimated,
        stems: f64,
        basal_area_m2: f64,
        volume_m3: f64,
    }
    let counted = |tree: &&Tree| Counted {
        estimated: tree.estimated,
        stems: sample.weight(tree),
        basal_area_m2: tree.basal_area_m2() * sample.weight(tree),
        volume_m3: tree_volume_m3(tree, catalogue) * sample.weight(tree),
    };
    let trees: Vec<Counted> = trees.iter().map(counted).collect();

    let share = |flags: &[Estimated], size: fn(&Counted) -> f64| {
        let rests = |tree: &Counted| f64::from(flags.iter().any(|flag| tree.estimated.has(*flag)));
        weighted_mean(trees.iter().map(|tree| (rests(tree), size(tree)))).unwrap_or(0.0)
    };
    let mut shares: BTreeMap<_, _> = Estimated::each()
        .map(|(flag, name)| (name, share(&[flag], |tree| tree.stems)))
        .collect();
    shares.insert(
        "basal_area",
        share(&[Estimated::DBH], |tree| tree.basal_area_m2),
    );
    shares.insert(
        "volume",
        share(&[Estimated::DBH, Estimated::HEIGHT], |tree| tree.volume_m3),
    );
    shares
}

pub fn shown(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

impl Summary {
    pub fn lines(&self) -> Vec<Line> {
        use Quantity::*;

        let all = &self.all;
        let line = |figure: Figure, rests_on: &[&str]| Line {
            figure,
            estimated_share: rests_on
                .iter()
                .map(|field| self.estimated_share[field])
                .fold(0.0, f64::max),
        };

        vec![
            line(
                Figure::count(Phrase("figure-live-trees"), all.trees),
                &["copy"],
            ),
            line(
                Figure::new(Phrase("figure-area"), Land, self.area_ha, 4),
                &[],
            ),
            line(
                Figure::new(
                    Phrase("figure-stems-per-land"),
                    PerLand,
                    all.stems_per_ha,
                    0,
                ),
                &[],
            ),
            line(
                Figure::new(
                    Phrase("figure-basal-area"),
                    BasalAreaPerLand,
                    all.basal_area_m2_ha,
                    2,
                ),
                &["basal_area"],
            ),
            line(
                Figure::new(Phrase("figure-volume"), VolumePerLand, all.volume_m3_ha, 1),
                &["volume"],
            ),
            line(
                Figure::new(Phrase("figure-mean-dbh"), Diameter, all.mean_dbh_cm, 1),
                &["dbh"],
            ),
            line(
                Figure::new(
                    Phrase("figure-quadratic-mean-dbh"),
                    Diameter,
                    all.quadratic_mean_dbh_cm,
                    1,
                ),
                &["basal_area"],
            ),
            line(
                Figure::new(Phrase("figure-mean-height"), Length, all.mean_height_m, 1),
                &["height"],
            ),
            line(
                Figure::new(Phrase("figure-lorey-height"), Length, all.lorey_height_m, 1),
                &["height", "basal_area"],
            ),
            line(
                Figure::new(
                    Phrase("figure-dominant-height"),
                    Length,
                    all.dominant_height_m,
                    1,
                ),
                &["height"],
            ),
            line(
                Figure::new(
                    Phrase("figure-mean-crown-width"),
                    Length,
                    all.mean_crown_width_m,
                    1,
                ),
                &["crown_width"],
            ),
            line(
                Figure::new(
                    Phrase("figure-mean-crown-base"),
                    Length,
                    all.mean_crown_base_m,
                    1,
                ),
                &["crown_base"],
            ),
            line(
                Figure::new(
                    Phrase("figure-mean-widest-point"),
                    Length,
                    all.mean_crown_widest_m,
                    1,
                ),
                &["crown_widest"],
            ),
            line(
                Figure::new(Phrase("figure-canopy-cover"), Plain, self.canopy_cover, 2),
                &["crown_width", "position"],
            ),
            line(
                Figure::new(
                    Phrase("figure-stand-density-index"),
                    DensityIndex,
                    all.sdi,
                    0,
                ),
                &["basal_area"],
            ),
            line(
                Figure::new(Phrase("figure-clark-evans"), Plain, self.clark_evans, 3),
                &["position"],
            ),
            line(
                Figure::new(
                    Phrase("figure-clark-evans-donnelly"),
                    Plain,
                    self.clark_evans_donnelly,
                    3,
                ),
                &["position"],
            ),
            line(
                Figure::new(Phrase("figure-uniform-angle"), Plain, self.uniform_angle, 3),
                &["position"],
            ),
            line(
                Figure::new(Phrase("figure-mingling"), Plain, self.mingling, 3),
                &["position"],
            ),
            line(
                Figure::new(Phrase("figure-biomass"), MassPerLand, all.biomass_t_ha, 1),
                &["basal_area"],
            ),
            line(
                Figure::new(Phrase("figure-carbon"), MassPerLand, all.carbon_t_ha, 1),
                &["basal_area"],
            ),
        ]
    }

    /// A header and a row for each species.
    pub fn species_table(&self) -> Vec<[String; 7]> {
        let row = |(name, f): (&String, &Figures)| {
            let name = if name.is_empty() {
                tr!("figure-not-given").into()
            } else {
                name.replace(char::is_control, " ")
            };

            [
                name,
                f.trees.to_string(),
                Quantity::PerLand.written(f.stems_per_ha, 0),
                Quantity::BasalAreaPerLand.written(f.basal_area_m2_ha, 1),
                Quantity::VolumePerLand.written(f.volume_m3_ha, 0),
                Quantity::Diameter.written(f.quadratic_mean_dbh_cm, 1),
                Quantity::Length.written(f.lorey_height_m, 1),
            ]
        };

        let header = SPECIES_COLUMNS.map(|column| column.text().to_owned());

        [header]
            .into_iter()
            .chain(self.by_species.iter().map(row))
            .collect()
    }

    /// What a reader must know before trusting the figures.
    pub fn cautions(&self) -> Vec<Message> {
        let synthetic = self.synthetic.then_some(Message::SyntheticFigures);
        let area = self.area_source.caution(self.all.trees);
        let count = self.live_trees_outside;
        let outside = (count > 0).then_some(Message::TreesOutsideBounds { count });
        [synthetic, area, outside].into_iter().flatten().collect()
    }
}
