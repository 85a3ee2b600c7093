//! Synthetic stands. Every row says that it is synthetic. But for the fir plot's means, the numbers are made up.

use super::species::Catalogue;
use crate::{
    base::{
        Result,
        maths::{mean, round_to},
        plane::Extent,
        random::Random,
    },
    formats::table::Cells,
    survey::{Boundary, BoundarySource, PlotArea, Stand, Status, Tree},
};
use glam::DVec2;
use noise::{NoiseFn, Perlin};
use std::sync::Arc;

/// The means of the published Chinese fir plot.
const FIR_DBH_CM: f64 = 20.1;
const FIR_CROWN_WIDTH_M: f64 = 3.0;
const FIR_CROWN_BASE_M: f64 = 7.1;
const FIR_WIDEST_M: f64 = 8.3;
const FIR_HEIGHT_M: f64 = 12.8;
/// How far a tree may stand from its place in the grid, as a share of the spacing: planted, and grown wild.
const FIR_JITTER: f64 = 0.3;
const MIXED_JITTER: f64 = 0.42;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Kind {
    /// A Chinese fir plantation with the means of the published plot
    Fir,
    /// Six European species in patches of different ages, with dead wood
    Mixed,
    /// Rows of the three pear training forms
    Orchard,
}

impl Kind {
    pub fn usual_stems_per_ha(self) -> f64 {
        [920.0, 420.0, 480.0][self as usize]
    }
}

pub fn generate(
    kind: Kind,
    count: usize,
    stems_per_ha: f64,
    seed: u64,
    catalogue: &Catalogue,
) -> Result<Stand> {
    let mut random = Random::new(seed);
    let side_m = (count.max(1) as f64 / stems_per_ha * 1e4).sqrt();
    let mut trees = match kind {
        Kind::Fir => fir(&spots(count, side_m, FIR_JITTER, &mut random), &mut random),
        Kind::Mixed => mixed(
            &spots(count, side_m, MIXED_JITTER, &mut random),
            seed,
            &mut random,
            catalogue,
        ),
        Kind::Orchard => orchard(count, side_m, &mut random),
    };

    let mut other_cells = Cells::default();
    let mut species = (Arc::default(), catalogue.get(0));
    for (tree, number) in trees.iter_mut().zip(1..) {
        if tree.species != species.0 {
            species = (
                tree.species.clone(),
                catalogue.get(catalogue.named(&tree.species).unwrap_or(0)),
            );
        }

        tree.label = number.to_string().into();
        tree.ground_m = 0.0;
        tree.b1 = species.1.b1;
        tree.b2 = species.1.b2;
        tree.position_m = tree.position_m.map(|value| round_to(value, 2));
        tree.dbh_cm = round_to(tree.dbh_cm, 1);

        for length in [
            &mut tree.height_m,
            &mut tree.crown_base_m,
            &mut tree.crown_widest_m,
        ]
        .into_iter()
        .chain(&mut tree.radii_m)
        {
            *length = round_to(*length, 2);
        }

        other_cells.push_row(number, [Stand::SYNTHETIC])?;
    }

    let boundary = Boundary::Rectangle(Extent {
        min: DVec2::ZERO,
        max: DVec2::splat(side_m),
    });

    Ok(Stand {
        trees,
        other_headers: vec![Stand::SOURCE_HEADER.into()],
        other_cells: Arc::new(other_cells),
        area: Some(PlotArea {
            boundary,
            source: BoundarySource::File,
        }),
        ..Stand::default()
    })
}

/// A planting grid with a tenth of its places empty, each tree moved by up to `jitter` of the spacing.
fn spots(count: usize, side_m: f64, jitter: f64, random: &mut Random) -> Vec<DVec2> {
    let across = (count as f64 * 1.1).sqrt().ceil() as usize;
    let mut spots = Vec::with_capacity(count);
    for place in 0..across * across {
        if random.index(across * across - place) < count - spots.len() {
            let shift = DVec2::new(
                random.between(-jitter, jitter),
                random.between(-jitter, jitter),
            );
            spots.push(
                (DVec2::new((place % across) as f64, (place / across) as f64) + 0.5 + shift)
                    * side_m
                    / across as f64,
            );
        }
    }

    spots
}

fn fir(spots: &[DVec2], random: &mut Random) -> Vec<Tree> {
    let species: Arc<str> = "Cunninghamia lanceolata".into();
    let sizes: Vec<f64> = spots
        .iter()
        .map(|_| 1.0 + 0.19 * random.normal().clamp(-2.6, 2.6))
        .collect();

    // Each measure follows size with some scatter, and is scaled to its published mean.
    let mut measure = |power: f64, scatter: f64, published: f64| {
        let raw: Vec<f64> = sizes
            .iter()
            .map(|size| size.powf(power) * (1.0 + scatter * random.normal().clamp(-2.0, 2.0)))
            .collect();
        let scale = published / mean(raw.iter().copied()).unwrap_or(1.0);
        raw.into_iter()
            .map(|value| value * scale)
            .collect::<Vec<_>>()
    };

    let dbh = measure(1.0, 0.0, FIR_DBH_CM);
    let width = measure(0.7, 0.08, FIR_CROWN_WIDTH_M);
    let base = measure(0.35, 0.08, FIR_CROWN_BASE_M);
    let lower = measure(0.6, 0.15, FIR_WIDEST_M - FIR_CROWN_BASE_M);
    let upper = measure(0.8, 0.1, FIR_HEIGHT_M - FIR_WIDEST_M);

    let tree = |(i, spot): (usize, &DVec2)| Tree {
        species: species.clone(),
        position_m: *spot,
        dbh_cm: dbh[i],
        height_m: base[i] + lower[i] + upper[i],
        crown_base_m: base[i],
        crown_widest_m: base[i] + lower[i],
        radii_m: [width[i] / 2.0; 4],
        ..Tree::default()
    };

    spots.iter().enumerate().map(tree).collect()
}

fn mixed(spots: &[DVec2], seed: u64, random: &mut Random, catalogue: &Catalogue) -> Vec<Tree> {
    // Each species with its largest DBH and its crown base as a share of height.
    let mixture = [
        ("Picea abies", 58.0, 0.28),
        ("Abies alba", 62.0, 0.3),
        ("Pinus sylvestris", 50.0, 0.6),
        ("Quercus robur", 72.0, 0.36),
        ("Fagus sylvatica", 60.0, 0.33),
        ("Betula pendula", 34.0, 0.4),
    ]
    .map(|(name, dbh, base)| {
        (
            Arc::<str>::from(name),
            catalogue.get(catalogue.named(name).unwrap_or(0)),
            dbh,
            base,
        )
    });

    let patches = Perlin::new(seed as u32);
    let tree = |spot: &DVec2| {
        let patch = |layer: usize, span_m: f64| {
            patches.get([spot.x / span_m, spot.y / span_m, layer as f64 * 7.3 + 0.5])
        };
        let favour: Vec<f64> = (0..mixture.len())
            .map(|layer| patch(layer, 42.0) + random.unit() * 0.7)
            .collect();
        let choice = (0..mixture.len())
            .max_by(|&a, &b| favour[a].total_cmp(&favour[b]))
            .unwrap_or(0);

        let (name, species, largest_cm, base_share) = &mixture[choice];
        let age = if random.unit() < 0.2 {
            random.between(0.06, 0.22)
        } else {
            (0.52 + 0.6 * patch(9, 55.0) + 0.17 * random.normal()).clamp(0.1, 1.1)
        };

        let dbh_cm = largest_cm * age;
        let height_m = 1.3 + (dbh_cm / (1.45 + 0.165 * dbh_cm)).powi(2) * random.between(0.88, 1.1);
        let crown_base_m = height_m * base_share * random.between(0.75, 1.2) * (0.4 + age).min(1.0);
        let radius_m = species.model.silva_crown_width_m(dbh_cm, height_m) / 2.0 * 1.1;

        let status = [
            (0.025, Status::Dead),
            (0.05, Status::Fallen),
            (0.08, Status::Stump),
        ];

        let fate = random.unit();
        Tree {
            species: name.clone(),
            status: status
                .into_iter()
                .find(|(share, _)| fate < *share)
                .map_or(Status::Live, |(_, status)| status),
            position_m: *spot,
            dbh_cm,
            height_m,
            crown_base_m,
            crown_widest_m: crown_base_m + species.widest * (height_m - crown_base_m),
            radii_m: std::array::from_fn(|_| radius_m * random.between(0.8, 1.2)),
            ..Tree::default()
        }
    };

    spots.iter().map(tree).collect()
}

fn orchard(count: usize, side_m: f64, random: &mut Random) -> Vec<Tree> {
    let forms = [
        ("pear-central-leader", 4.5, 1.85),
        ("pear-small-crown", 3.75, 1.5),
        ("pear-open-centre", 4.0, 1.9),
    ];

    let rows = (count as f64 * 0.6).sqrt().round().max(1.0) as usize;
    let per_row = count.div_ceil(rows).max(1);
    let tree = |place: usize| {
        let row = place / per_row;
        let along = place % per_row;
        let (form, height_m, radius_m) = forms[row % forms.len()];
        let size = random.between(0.95, 1.05);

        Tree {
            species: "Pyrus pyrifolia".into(),
            form: Some(form.into()),
            position_m: DVec2::new(
                (along as f64 + 0.5) / per_row as f64,
                (row as f64 + 0.5) / rows as f64,
            ) * side_m,
            dbh_cm: 12.0 * size,
            height_m: height_m * size,
            crown_base_m: 0.65,
            crown_widest_m: 2.0 * size,
            radii_m: [radius_m * size; 4],
            ..Tree::default()
        }
    };

    (0..count).map(tree).collect()
}

/// A made-up hillside that rises to the north, as a 16-bit heightmap.
pub fn hillside(seed: u64) -> image::ImageBuffer<image::Luma<u16>, Vec<u16>> {
    let noise = Perlin::new(seed as u32);
    image::ImageBuffer::from_fn(129, 129, |x, y| {
        let at = DVec2::new(x.into(), y.into()) / 128.0;
        let folds: f64 = [(2.1, 0.15), (5.3, 0.04), (13.0, 0.008)]
            .iter()
            .map(|(scale, rise)| rise * noise.get((at * *scale + 0.4).to_array()))
            .sum();
        image::Luma([((0.84 - 0.68 * at.y + folds).clamp(0.0, 1.0) * 65535.0) as u16])
    })
}
