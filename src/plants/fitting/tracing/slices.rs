//! The points in slices across the wood, and the slices in chains, one for each axis.
//!
//! Points at one distance from the foot fall apart into a slice for each branch (Verroust and Lazarus 2000).

use super::graph::{Graph, Way};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// Points of one level are of one slice if they are linked within so many levels onward, as in TreeQSM
/// (Raumonen et al. 2013). A hole in the bark then does not split a stem in two.
const LOOK_AHEAD: usize = 3;

/// A gap is bridged if it is shorter than the wood beyond it, or than so many slices, or than this.
const SHORT_GAP_SLICES: usize = 8;
const SHORT_GAP_M: f64 = 0.3;

pub struct Slice {
    pub points: Vec<u32>,
    /// Always an earlier slice.
    pub parent: Option<usize>,
    /// The number of slices on the longest way from it to a tip.
    pub reach: usize,
    /// The empty stretch between it and its parent.
    gap_m: f64,
}

/// Each slice is `thickness_m` thick.
pub fn cut(graph: &Graph, ways: &[Way], thickness_m: f64) -> Vec<Slice> {
    let level_of = |point: u32| (ways[point as usize].distance_m / thickness_m) as usize;
    let mut in_order: Vec<u32> = (0..ways.len() as u32).collect();
    in_order.sort_by_key(|point| ways[*point as usize].distance_m.to_bits());
    let mut places = vec![0; ways.len()];
    for (place, point) in in_order.iter().enumerate() {
        places[*point as usize] = place;
    }

    let point_gap_m = |point: u32| {
        let Way { distance_m, before } = ways[point as usize];
        before.map_or(0.0, |before| distance_m - ways[before as usize].distance_m)
    };

    let mut slices: Vec<Slice> = Vec::new();
    let mut slice_of = vec![0; ways.len()];
    for level in in_order.chunk_by(|a, b| level_of(*a) == level_of(*b)) {
        let first = places[level[0] as usize];
        let last_level = level_of(level[0]) + LOOK_AHEAD;
        let end = in_order.partition_point(|point| level_of(*point) <= last_level);

        let mut parts = UnionFind::<usize>::new(end - first);
        for (place, point) in (first..).zip(&in_order[first..end]) {
            let linked = graph.links[*point as usize].iter();
            for other in linked.map(|point| places[*point as usize]) {
                if (first..place).contains(&other) {
                    parts.union(place - first, other - first);
                }
            }
        }

        let first_slice = slices.len();
        let mut numbers = HashMap::new();
        for (place, &point) in level.iter().enumerate() {
            let number = *numbers.entry(parts.find_mut(place)).or_insert(slices.len());
            if number == slices.len() {
                slices.push(Slice {
                    points: Vec::new(),
                    parent: None,
                    reach: 0,
                    gap_m: point_gap_m(point),
                });
            }
            slices[number].points.push(point);
            slice_of[point as usize] = number;
        }

        // A slice's parent is the one from which most of its points are reached.
        for slice in &mut slices[first_slice..] {
            let before = slice
                .points
                .iter()
                .filter_map(|point| ways[*point as usize].before);
            let mut sources: Vec<usize> = before.map(|point| slice_of[point as usize]).collect();
            sources.retain(|source| *source < first_slice);
            sources.sort_unstable();
            let commonest = sources.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
            slice.parent = commonest.map(|run| run[0]);
        }
    }

    for number in (0..slices.len()).rev() {
        if let Some(parent) = slices[number].parent {
            slices[parent].reach = slices[parent].reach.max(slices[number].reach + 1);
        }
    }
    without_strays(slices, thickness_m)
}

/// A small cluster beyond a wide gap is noise or a neighbour's, and no wood is drawn to it.
fn without_strays(slices: Vec<Slice>, thickness_m: f64) -> Vec<Slice> {
    let mut numbers: Vec<Option<usize>> = Vec::new();
    let mut kept = Vec::new();
    for mut slice in slices {
        let widest_m = (slice.reach.max(SHORT_GAP_SLICES) as f64 * thickness_m).max(SHORT_GAP_M);
        let parent = slice.parent.map(|parent| numbers[parent]);
        let is_stray = slice.gap_m > widest_m || parent == Some(None);

        numbers.push((!is_stray).then_some(kept.len()));
        slice.parent = parent.flatten();
        kept.extend((!is_stray).then_some(slice));
    }
    kept
}

/// At a fork, the branch that carries more points goes on as the axis. The heaviest chains come first.
pub fn chains(slices: &[Slice]) -> Vec<Vec<usize>> {
    let mut loads: Vec<usize> = slices.iter().map(|slice| slice.points.len()).collect();
    let mut heirs: Vec<Option<usize>> = vec![None; slices.len()];
    for (number, slice) in slices.iter().enumerate().rev() {
        let Some(parent) = slice.parent else {
            continue;
        };
        loads[parent] += loads[number];
        if heirs[parent].is_none_or(|heir| loads[number] > loads[heir]) {
            heirs[parent] = Some(number);
        }
    }

    let starts_one = |number: &usize| {
        let parent = slices[*number].parent;
        parent.is_none_or(|parent| heirs[parent] != Some(*number))
    };
    let mut firsts: Vec<usize> = (0..slices.len()).filter(starts_one).collect();
    firsts.sort_by_key(|first| std::cmp::Reverse(loads[*first]));
    let chain = |first| std::iter::successors(Some(first), |slice| heirs[*slice]).collect();
    firsts.into_iter().map(chain).collect()
}
