//! Cuts the points into slices across the wood, and strings the slices into a chain for each axis.
//!
//! Points at one distance from the foot fall apart into a slice for each branch (Verroust and Lazarus 2000).

use super::graph::{Graph, ShortestPath};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// Points of one level belong to one slice if they are linked within this many levels onward, as in TreeQSM (Raumonen
/// et al. 2013). A hole in the bark then does not split a stem in two.
const LOOK_AHEAD: usize = 3;

/// A gap is bridged if it is shorter than the wood beyond it, than this many slices, or than this many metres.
const SHORT_GAP_SLICES: usize = 8;
const SHORT_GAP_M: f64 = 0.3;

pub struct Slice {
    pub points: Vec<u32>,
    /// The parent is always an earlier slice.
    pub parent: Option<usize>,
    /// The longest path from this slice to a tip passes this many more slices.
    pub reach: usize,
    /// The link by which the slice is first reached spans this distance.
    gap_m: f64,
}

/// Cuts the points into slices that are `thickness_m` thick along the paths from the foot.
pub fn cut(graph: &Graph, paths: &[ShortestPath], thickness_m: f64) -> Vec<Slice> {
    let level_of = |point: u32| (paths[point as usize].distance_m / thickness_m) as usize;
    let mut in_order: Vec<u32> = (0..paths.len() as u32).collect();
    in_order.sort_by_key(|point| paths[*point as usize].distance_m.to_bits());
    let mut places = vec![0; paths.len()];
    for (place, point) in in_order.iter().enumerate() {
        places[*point as usize] = place;
    }

    let point_gap_m = |point: u32| {
        let ShortestPath {
            distance_m,
            previous,
        } = paths[point as usize];
        previous.map_or(0.0, |previous| {
            distance_m - paths[previous as usize].distance_m
        })
    };

    let mut slices: Vec<Slice> = Vec::new();
    let mut slice_of = vec![0; paths.len()];
    for level in in_order.chunk_by(|a, b| level_of(*a) == level_of(*b)) {
        let first = places[level[0] as usize];
        let last_level = level_of(level[0]) + LOOK_AHEAD;
        let end = in_order.partition_point(|point| level_of(*point) <= last_level);

        let mut components = UnionFind::<usize>::new(end - first);
        for (place, point) in (first..).zip(&in_order[first..end]) {
            let linked = graph.links[*point as usize].iter();
            for other in linked.map(|point| places[*point as usize]) {
                if (first..place).contains(&other) {
                    components.union(place - first, other - first);
                }
            }
        }

        let first_slice = slices.len();
        let mut numbers = HashMap::new();
        for (place, &point) in level.iter().enumerate() {
            let number = *numbers
                .entry(components.find_mut(place))
                .or_insert(slices.len());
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
            let previous = slice
                .points
                .iter()
                .filter_map(|point| paths[*point as usize].previous);
            let mut sources: Vec<usize> = previous.map(|point| slice_of[point as usize]).collect();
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

/// Strings the slices into chains, the heaviest first. At a fork, the branch that carries more points continues the
/// chain.
pub fn chains(slices: &[Slice]) -> Vec<Vec<usize>> {
    let mut loads: Vec<usize> = slices.iter().map(|slice| slice.points.len()).collect();
    let mut main_children: Vec<Option<usize>> = vec![None; slices.len()];
    for (number, slice) in slices.iter().enumerate().rev() {
        let Some(parent) = slice.parent else {
            continue;
        };
        loads[parent] += loads[number];
        if main_children[parent].is_none_or(|main_child| loads[number] > loads[main_child]) {
            main_children[parent] = Some(number);
        }
    }

    let starts_one = |number: &usize| {
        let parent = slices[*number].parent;
        parent.is_none_or(|parent| main_children[parent] != Some(*number))
    };
    let mut firsts: Vec<usize> = (0..slices.len()).filter(starts_one).collect();
    firsts.sort_by_key(|first| std::cmp::Reverse(loads[*first]));
    let chain = |first| std::iter::successors(Some(first), |slice| main_children[*slice]).collect();
    firsts.into_iter().map(chain).collect()
}
