//! What stands beyond a plot: its rectangle repeats, and copies of its trees fill what the outline leaves empty.

use crate::{
    base::{
        Result, bail, limits,
        notes::Notes,
        plane::Extent,
        random::{self, Random},
    },
    forest::outline,
    stand::StandMessage,
    survey::{Boundary, BoundarySource, PlotArea, Stand, Tree},
};
use glam::DVec2;
use std::collections::HashSet;

/// With more than this share of its trees outside the outline, a survey maps the plot's surroundings too.
const SURROUNDINGS_SHARE: f64 = 0.1;
/// Trees farther than this beyond the rectangle are no part of what repeats.
const MAX_OVERHANG_M: f64 = 10.0;
/// Stems within this of each other along an axis are in one row.
const ROW_WIDTH_M: f64 = 0.5;
/// The ground is probed on a lattice with this many points across, which finds its shares to a few in a thousand.
const PROBES_ACROSS: usize = 200;
/// This many random tries are enough to find room where a thousandth of the rectangle is empty.
const MAX_TRIES: usize = 10_000;

/// The ground on which trees were mapped.
#[derive(Debug, Clone)]
pub struct MappedArea {
    /// The plot, and any surroundings that the survey has.
    parts: Vec<Boundary>,
    /// The rectangle around all the parts, which is what repeats.
    pub rectangle: Extent,
    /// The share of the rectangle that the parts cover.
    pub share: f64,
}

impl MappedArea {
    pub fn of(stand: &Stand, plot: &PlotArea) -> Self {
        let mut parts = vec![with_room_for_edge_rows(stand, plot)];
        let outside = stand
            .trees
            .iter()
            .filter(|tree| !plot.boundary.contains(tree.position_m));
        if outside.count() as f64 > SURROUNDINGS_SHARE * stand.trees.len() as f64 {
            let whole = outline::infer(stand, None, &mut Notes::default());
            parts.extend(whole.map(|whole| with_room_for_edge_rows(stand, &whole)));
        }

        let extents = parts.iter().map(Boundary::extent);
        let mut mapped = Self {
            rectangle: extents.reduce(Extent::union).expect("the plot is one"),
            share: 1.0,
            parts,
        };
        mapped.share = match &mapped.parts[..] {
            [plot] => plot.area_m2() / mapped.rectangle.area(),
            _ => mapped.probes().len() as f64 / PROBES_ACROSS.pow(2) as f64,
        };
        mapped
    }

    fn contains(&self, at: DVec2) -> bool {
        self.parts.iter().any(|part| part.contains(at))
    }

    /// Whether a tree or a point there belongs to what repeats.
    pub fn reaches(&self, at: DVec2) -> bool {
        self.rectangle.grown(MAX_OVERHANG_M).contains(at)
    }

    /// Returns points that are spread evenly over the mapped area.
    pub fn probes(&self) -> Vec<DVec2> {
        let probe = |number: usize| {
            let place = DVec2::new(
                (number % PROBES_ACROSS) as f64,
                (number / PROBES_ACROSS) as f64,
            );
            self.rectangle.min + (place + 0.5) / PROBES_ACROSS as f64 * self.rectangle.size()
        };
        (0..PROBES_ACROSS.pow(2))
            .map(probe)
            .filter(|at| self.contains(*at))
            .collect()
    }

    /// Where the copies stand, each with the place of its original in `trees`.
    ///
    /// Only the trees' positions count, so a felling leaves every copy where it is and fells that of its tree.
    pub fn fill(&self, trees: &[Tree], seed: u64) -> Result<Vec<(usize, DVec2)>> {
        let mut originals: Vec<usize> = (0..trees.len()).collect();
        originals.retain(|place| self.reaches(trees[*place].position_m));
        originals.sort_by_cached_key(|place| trees[*place].seed(seed));

        let count = (originals.len() as f64 * (self.share.recip() - 1.0)).round() as usize;
        if count > limits::ROWS {
            bail!(StandMessage::PlotCannotRepeat);
        }

        let copy = |number: usize| {
            let original = originals[number % originals.len()];
            let round = (number / originals.len()) as u64;
            let own_seed = random::mix(trees[original].seed(seed), round);
            Some((original, self.empty_place(own_seed)?))
        };
        Ok((0..count).filter_map(copy).collect())
    }

    fn empty_place(&self, seed: u64) -> Option<DVec2> {
        let mut random = Random::new(seed);
        let throw = |_| {
            self.rectangle.min + self.rectangle.size() * DVec2::new(random.unit(), random.unit())
        };
        (0..MAX_TRIES).map(throw).find(|at| !self.contains(*at))
    }
}

/// Widens an inferred rectangle by half the gap between rows. It runs through the outer rows, which would otherwise
/// meet when it repeats.
fn with_room_for_edge_rows(stand: &Stand, plot: &PlotArea) -> Boundary {
    let (Boundary::Rectangle(extent), BoundarySource::Inferred) = (&plot.boundary, plot.source)
    else {
        return plot.boundary.clone();
    };

    let half_gap_m = |axis: usize| {
        let stems = stand
            .trees
            .iter()
            .map(|tree| tree.position_m)
            .filter(|at| extent.contains(*at));
        let row_of = |at: DVec2| ((at[axis] - extent.min[axis]) / ROW_WIDTH_M).round() as i64;
        let rows = stems.map(row_of).collect::<HashSet<i64>>().len();
        extent.size()[axis] / (rows.max(2) - 1) as f64 / 2.0
    };
    let margin = DVec2::new(half_gap_m(0), half_gap_m(1));
    Boundary::Rectangle(Extent {
        min: extent.min - margin,
        max: extent.max + margin,
    })
}
