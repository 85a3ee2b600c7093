//! How a stand's trees are spaced and mixed, as means of their neighbourhood indices.

use super::{
    indices::{self, Nearest, Structure},
    sample::Sample,
};
use crate::{
    base::{maths::mean, plane::bearing},
    survey::{Boundary, Stand, design::M2_PER_HA},
};
use glam::DVec2;

/// A tree is clear of the edge if the plot reaches beyond the buffer in this many directions from it.
const BUFFER_DIRECTIONS: u8 = 8;
/// The two constants of Donnelly's (1978) correction of the expected distance for a rectangle's edges.
const DONNELLY_CONSTANT: f64 = 0.0514;
const DONNELLY_PER_ROOT_OF_COUNT: f64 = 0.0412;

#[derive(Default)]
pub struct Pattern {
    pub clark_evans: Option<f64>,
    pub clark_evans_donnelly: Option<f64>,
    pub uniform_angle: Option<f64>,
    pub mingling: Option<f64>,
}

impl Pattern {
    /// The pattern of the trees in the rows `members`. `nearest` has an entry for every row of the stand.
    ///
    /// Trees within `edge_buffer_m` of the boundary are neighbours, but not subjects.
    pub fn of(stand: &Stand, members: &[usize], nearest: &[Nearest], edge_buffer_m: f64) -> Self {
        let boundary = stand.area.as_ref().map(|area| &area.boundary);
        let is_subject = subject_test(boundary, edge_buffer_m);
        let subjects: Vec<Nearest> = members
            .iter()
            .filter(|row| is_subject(stand.trees[**row].position_m))
            .map(|row| nearest[*row])
            .collect();
        let trees = Vec::from_iter(members.iter().map(|row| &stand.trees[*row]));

        let mean_of = |index: fn(Structure) -> f64| {
            mean(subjects.iter().filter_map(|tree| tree.structure).map(index))
        };
        let has_species = indices::has_species(trees.iter().copied());
        let mut pattern = Self {
            uniform_angle: mean_of(|structure| structure.uniform_angle),
            mingling: mean_of(|structure| structure.mingling).filter(|_| has_species),
            ..Self::default()
        };

        let sample = Sample::of(stand);
        let distance_m = mean(subjects.iter().filter_map(|tree| tree.distance_m));
        if let (Some(distance_m), Some(boundary)) = (distance_m, boundary)
            && sample.is_full_census(&trees)
        {
            let count = trees.len() as f64;
            let area_m2 = sample
                .area_ha
                .map_or(boundary.area_m2(), |hectares| hectares * M2_PER_HA);
            let random_distance_m = 0.5 * (area_m2 / count).sqrt();
            pattern.clark_evans = Some(distance_m / random_distance_m);

            if let Boundary::Rectangle(extent) = boundary
                && edge_buffer_m == 0.0
            {
                let per_perimeter = DONNELLY_CONSTANT + DONNELLY_PER_ROOT_OF_COUNT / count.sqrt();
                let perimeter_m = 2.0 * extent.size().element_sum();
                let edge_effect_m = per_perimeter * perimeter_m / count;
                pattern.clark_evans_donnelly =
                    Some(distance_m / (random_distance_m + edge_effect_m));
            }
        }
        pattern
    }
}

/// A subject is clear of the edge. It is also near the plot, since one stray position would swamp the mean distance.
fn subject_test(boundary: Option<&Boundary>, edge_buffer_m: f64) -> impl Fn(DVec2) -> bool {
    let reach = boundary
        .map(Boundary::extent)
        .map(|extent| extent.grown(extent.size().max_element()));
    move |at| {
        let is_clear_of = |boundary: &Boundary| {
            let step_deg = 360.0 / f64::from(BUFFER_DIRECTIONS);
            let mut directions =
                (0..BUFFER_DIRECTIONS).map(|step| bearing(f64::from(step) * step_deg));
            directions.all(|direction| boundary.contains(at + direction * edge_buffer_m))
        };
        let is_near = reach.is_none_or(|reach| reach.contains(at));
        is_near && (edge_buffer_m == 0.0 || boundary.is_none_or(is_clear_of))
    }
}
