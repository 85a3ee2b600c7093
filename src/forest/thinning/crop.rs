//! Crop trees, and the neighbours that compete with them.

use crate::{
    base::plane::Neighbours,
    forest::{indices::Neighbourhood, sample::Sample},
    survey::{Mark, Tree, design::M2_PER_HA},
};

/// Crop trees stand at least this share of their mean spacing apart, so that each has room to grow.
const MIN_CROP_SPACING: f64 = 0.6;

pub fn mean_spacing_m(per_ha: f64) -> f64 {
    (M2_PER_HA / per_ha).sqrt()
}

/// Gives the trees that are marked to keep, topped up to `per_ha`. Further ones come from the thickest third, the best
/// quality first, and stand well apart from all others.
pub fn crop_trees(
    trees: &[Tree],
    thinnest_first: &[usize],
    sample: &Sample,
    per_ha: f64,
    spacing_m: f64,
) -> Vec<usize> {
    let thickest_first = || thinnest_first.iter().rev().copied();
    let place = |row: usize| trees[row].position_m.to_array();
    let mut crop = Vec::from_iter(thickest_first().filter(|&row| trees[row].mark == Mark::Keep));
    let mut stems: f64 = crop.iter().map(|&row| sample.weight(&trees[row])).sum();
    let mut chosen = Neighbours::numbered(crop.iter().map(|&row| (place(row), row)));

    let mut candidates = Vec::from_iter(thickest_first().take(thinnest_first.len().div_ceil(3)));
    candidates.retain(|&row| trees[row].mark == Mark::None);
    candidates.sort_by_key(|&row| trees[row].grade());
    let least_distance_m = MIN_CROP_SPACING * spacing_m;
    for row in candidates {
        if stems < per_ha && chosen.within(place(row), least_distance_m).next().is_none() {
            chosen.insert(place(row), row);
            stems += sample.weight(&trees[row]);
            crop.push(row);
        }
    }
    crop
}

/// Orders the trees for felling: every crop tree's strongest competitor, then every second strongest, and so on. The
/// rest follow, the thinnest first.
pub fn competitors_in_turn(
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
