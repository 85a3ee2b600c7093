//! Thinning by rule.

mod structure;

use super::{indices::Neighbourhood, sample::Sample};
use crate::{
    base::plane::Neighbours,
    survey::{Mark, Row, Stand, Tree, design::M2_PER_HA},
};

use std::collections::HashSet;

pub const DEFAULT_CROP_TREES_PER_HA: f64 = 100.0;

/// Crop trees stand at least this share of their mean spacing apart, so that each has room to grow.
const MIN_CROP_SPACING: f64 = 0.6;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Method {
    /// The thinnest trees first
    Below,
    /// The thickest trees first
    Above,
    /// The strongest competitors of the crop trees first
    Crop,
    /// The trees that have reached a target diameter, the thickest first
    Target,
    /// The neighbours that worsen the crop trees' uniform angle, mingling and dominance first
    Structure,
}

impl Method {
    pub fn has_crop_trees(self) -> bool {
        matches!(self, Self::Crop | Self::Structure)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rule {
    pub method: Method,
    /// The percentage of the live basal area to fell.
    pub percent: f64,
    /// How many crop trees to choose, if none is marked to keep.
    pub crop_trees_per_ha: f64,
    /// The target diameter of [`Method::Target`], for which `percent` is only an upper limit.
    pub target_dbh_cm: f64,
}

impl Rule {
    /// The marks that bring the felled share of basal area nearest to the rule's. Marks already made stand and count.
    pub fn marks(self, stand: &Stand) -> Vec<(Row, Mark)> {
        mark(stand, self)
    }
}

fn mark(stand: &Stand, rule: Rule) -> Vec<(Row, Mark)> {
    let Rule {
        method,
        crop_trees_per_ha,
        ..
    } = rule;
    let share = rule.percent / 100.0;
    let sample = Sample::of(stand);
    let trees = &stand.trees;
    let basal_area = |&row: &usize| trees[row].basal_area_m2() * sample.weight(&trees[row]);
    let mut live = sample.live();
    // Seedlings have no basal area, so a rule would fell them all and count none.
    live.retain(|&row| trees[row].dbh_cm > 0.0);
    live.sort_by(|&a, &b| trees[a].dbh_cm.total_cmp(&trees[b].dbh_cm));

    let marked: f64 = live
        .iter()
        .filter(|&&row| trees[row].mark == Mark::Fell)
        .map(basal_area)
        .sum();

    let mut wanted = share * live.iter().map(basal_area).sum::<f64>() - marked;
    let mut marks = Vec::new();
    let order = match method {
        Method::Below => live,
        Method::Above => live.into_iter().rev().collect(),
        Method::Target => live
            .into_iter()
            .rev()
            .take_while(|&row| trees[row].dbh_cm >= rule.target_dbh_cm)
            .collect(),
        Method::Crop | Method::Structure => {
            live.retain(|&row| trees[row].mark != Mark::Fell);
            let spacing_m = (M2_PER_HA / crop_trees_per_ha).sqrt();
            let crop = crop_trees(trees, &live, &sample, crop_trees_per_ha, spacing_m);
            marks.extend(crop.iter().map(|&row| (Row::new(row), Mark::Keep)));
            let mut order = Vec::new();
            if method == Method::Structure {
                order = structure::neighbours_to_fell(trees, &live, &crop);
                let listed: HashSet<&usize> = order.iter().collect();
                live.retain(|row| !listed.contains(row));
            }
            order.extend(competitors_in_turn(trees, live, &crop, spacing_m));
            order
        }
    };

    for tree in order
        .into_iter()
        .filter(|&row| trees[row].mark == Mark::None)
    {
        if basal_area(&tree) / 2.0 > wanted {
            // From below, every later tree is larger still. Otherwise a smaller one may yet fit.
            if method.has_crop_trees() && wanted > 0.0 {
                continue;
            } else {
                break;
            }
        }
        wanted -= basal_area(&tree);
        marks.push((Row::new(tree), Mark::Fell));
    }

    marks
}

/// Chooses the crop trees. They are those marked to keep, or else trees of the thickest third that stand well apart.
fn crop_trees(
    trees: &[Tree],
    thinnest_first: &[usize],
    sample: &Sample,
    per_ha: f64,
    spacing_m: f64,
) -> Vec<usize> {
    let mut crop: Vec<usize> = thinnest_first
        .iter()
        .rev()
        .copied()
        .filter(|&row| trees[row].mark == Mark::Keep)
        .collect();

    if crop.is_empty() {
        let mut chosen = Neighbours::new([]);
        let mut stems = 0.0;
        for &row in thinnest_first
            .iter()
            .rev()
            .take(thinnest_first.len().div_ceil(3))
        {
            let at = trees[row].position_m.to_array();
            if stems < per_ha
                && chosen
                    .within(at, spacing_m * MIN_CROP_SPACING)
                    .next()
                    .is_none()
            {
                chosen.insert(at, row);
                stems += sample.weight(&trees[row]);
                crop.push(row);
            }
        }
    }

    crop
}

/// Orders the trees for felling: every crop tree's strongest competitor, then every second strongest, and so on. The
/// rest follow, the thinnest first.
fn competitors_in_turn(
    trees: &[Tree],
    thinnest_first: Vec<usize>,
    crop: &[usize],
    radius_m: f64,
) -> Vec<usize> {
    let mut is_listed = vec![false; trees.len()];
    crop.iter().for_each(|&row| is_listed[row] = true);
    let neighbourhood = Neighbourhood::new(
        trees,
        thinnest_first
            .iter()
            .copied()
            .filter(|&row| !is_listed[row])
            .collect(),
    );

    let mut ranked = Vec::new();
    for &subject in crop {
        let mut competitors: Vec<_> = neighbourhood.competitors(subject, radius_m).collect();
        competitors.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked.extend(competitors.into_iter().enumerate());
    }

    ranked.sort_by(|(round_a, a), (round_b, b)| round_a.cmp(round_b).then(b.1.total_cmp(&a.1)));
    let all = ranked
        .into_iter()
        .map(|(_, (tree, _))| tree)
        .chain(thinnest_first);

    all.filter(|&row| !std::mem::replace(&mut is_listed[row], true))
        .collect()
}
