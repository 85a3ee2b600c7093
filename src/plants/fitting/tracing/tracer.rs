//! Chains of slices become branches. Thick wood comes first and claims its points, so no twig is made of bark.

use super::{
    assembly::{Branch, Joint},
    slices::{self, Slice},
    tube::Tube,
};
use crate::{base::plane::Neighbours, plants::lsystem::Segment, scans::lidar::centre};
use glam::DVec3;

/// A point is a tube's bark if it lies outside it by no more than this share of the radius plus this many standard
/// deviations of the noise.
const BARK_SHARE: f64 = 0.2;
const BARK_DEVIATIONS: f64 = 3.0;
/// A branch stands clear of other bark by this share of that wood's radius, plus this share of the points' spacing or
/// this many metres, whichever is more. Anything less is a bump.
const STANDING_RADII: f64 = 0.6;
const STANDING_SPACINGS: f64 = 0.8;
const MIN_STANDING_M: f64 = 0.03;
/// A branch starts up to this many slices before it first stands clear.
const BASE_SLICES: usize = 2;
/// Wood that stays below a height of this many stem widths is a buttress or a root.
const ROOT_WIDTHS: f64 = 1.5;
/// One point alone is a stray.
const MIN_BRANCH_POINTS: usize = 2;
/// A branch may cross other wood for this many slices. After more, what comes out is another branch.
const MAX_CROSSING_SLICES: usize = 3;
/// Wood with a radius of this many links is a surface, which finer links would break up.
const THICK_LINKS: f64 = 0.35;

#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Free,
    /// The point is too near this branch to start another.
    Beside(usize),
    On(usize),
}

pub struct Tracer<'a> {
    points: &'a [DVec3],
    near: &'a Neighbours<3>,
    standing_m: f64,
    roots_m: f64,
    claims: Vec<Claim>,
    /// The scanner's noise is estimated from the roughness of the trunk's rings.
    pub noise_m: f64,
    pub branches: Vec<Branch>,
}

impl<'a> Tracer<'a> {
    pub fn new(
        points: &'a [DVec3],
        near: &'a Neighbours<3>,
        spacing_m: f64,
        stem_width_m: f64,
    ) -> Self {
        Self {
            points,
            near,
            standing_m: (spacing_m * STANDING_SPACINGS).max(MIN_STANDING_M),
            roots_m: stem_width_m * ROOT_WIDTHS,
            claims: vec![Claim::Free; points.len()],
            noise_m: 0.0,
            branches: Vec::new(),
        }
    }

    /// Traces the branches in the slices. A thin one that reaches over fewer than `min_reach` slices is left for a
    /// later pass.
    pub fn trace(&mut self, slices: &[Slice], link_m: f64, min_reach: usize) {
        // For each slice, this holds the branch that bears whatever grows from it.
        let mut bearers = vec![0; slices.len()];
        for chain in slices::chains(slices) {
            let mut bearer = slices[chain[0]].parent.map_or(0, |slice| bearers[slice]);
            let mut rest = &chain[..];
            while !rest.is_empty() {
                let [buried, free, after] = self.first_free_stretch(rest, slices);
                for &slice in buried {
                    bearer = self.claimant(&slices[slice]).unwrap_or(bearer);
                    bearers[slice] = bearer;
                }

                let is_long = free
                    .first()
                    .is_some_and(|first| slices[*first].reach >= min_reach);
                if let Some(tube) = self.tube(free, slices, bearer, link_m)
                    && (is_long
                        || self.branches.is_empty()
                        || tube.is_thicker_than(link_m * THICK_LINKS))
                {
                    bearer = self.add(tube, bearer, link_m);
                }
                free.iter().for_each(|slice| bearers[*slice] = bearer);
                rest = after;
            }
        }
    }

    fn claims_of(&self, slice: &Slice) -> impl Iterator<Item = Claim> {
        slice
            .points
            .iter()
            .map(|point| self.claims[*point as usize])
    }

    fn claimant(&self, slice: &Slice) -> Option<usize> {
        self.claims_of(slice).find_map(|claim| match claim {
            Claim::On(branch) | Claim::Beside(branch) => Some(branch),
            Claim::Free => None,
        })
    }

    fn is_bark(&self, slice: &Slice) -> bool {
        let on_bark = self
            .claims_of(slice)
            .filter(|claim| matches!(claim, Claim::On(_)));
        on_bark.count() * 2 >= slice.points.len()
    }

    /// Splits a chain in three: what lies in other wood, the stretch that stands clear of it, and the rest.
    fn first_free_stretch<'c>(&self, chain: &'c [usize], slices: &[Slice]) -> [&'c [usize]; 3] {
        let is_bark = |slice: &usize| self.is_bark(&slices[*slice]);
        let stands_out = |slice: &usize| {
            !is_bark(slice)
                && self
                    .claims_of(&slices[*slice])
                    .any(|claim| claim == Claim::Free)
        };
        let Some(out) = chain.iter().position(stands_out) else {
            return [chain, &[], &[]];
        };

        let before = chain[..out].iter().rev().take(BASE_SLICES);
        let start = out - before.take_while(|slice| !is_bark(slice)).count();
        let mut runs = chain[out..].windows(MAX_CROSSING_SLICES + 1);
        let end = runs
            .position(|run| run.iter().all(is_bark))
            .map_or(chain.len(), |length| out + length);
        [&chain[..start], &chain[start..end], &chain[end..]]
    }

    fn tube(
        &mut self,
        stretch: &[usize],
        slices: &[Slice],
        bearer: usize,
        link_m: f64,
    ) -> Option<Tube> {
        let own_points = |slice: &Slice| -> Vec<DVec3> {
            let numbers = slice.points.iter().map(|point| *point as usize);
            let own = numbers.filter(|point| !matches!(self.claims[*point], Claim::On(_)));
            own.map(|point| self.points[point]).collect()
        };
        let own = stretch.iter().map(|slice| &slices[*slice]);
        let own: Vec<Vec<DVec3>> = own
            .filter(|slice| !self.is_bark(slice))
            .map(own_points)
            .collect();
        let first = centre(own.first()?);

        let Some(bearer) = self.branches.get(bearer) else {
            let trunk = |noise_m| Tube::through(&own, first - DVec3::Z, link_m, noise_m);
            self.noise_m = trunk(0.0).roughness_m.unwrap_or(0.0);
            return Some(trunk(self.noise_m));
        };
        let count: usize = own.iter().map(Vec::len).sum();
        let from = bearer.at(bearer.nearest(first));
        let is_root = own.iter().flatten().all(|point| point.z < self.roots_m);
        (count >= MIN_BRANCH_POINTS && !is_root)
            .then(|| Tube::through(&own, from, link_m, self.noise_m))
    }

    /// Adds a tube as a branch, claims the points around it, and returns its number.
    fn add(&mut self, tube: Tube, bearer: usize, link_m: f64) -> usize {
        let number = self.branches.len();
        let branch = match self.branches.get(bearer) {
            Some(parent) => Branch::on(parent, bearer, tube, link_m),
            None => Branch::trunk(tube),
        };

        for (node, pair) in branch.nodes.windows(2).enumerate() {
            let axis = Segment {
                start: pair[0].at,
                end: pair[1].at,
                ..Segment::default()
            };
            self.claim(&axis, branch.radius_at(Joint(node as f64)), number);
        }
        self.branches.push(branch);
        number
    }

    fn claim(&mut self, axis: &Segment, radius_m: f64, branch: usize) {
        let bark_m = radius_m * (1.0 + BARK_SHARE) + self.noise_m * BARK_DEVIATIONS;
        let beside_m = bark_m + radius_m * STANDING_RADII + self.standing_m;

        let middle = axis.start.midpoint(axis.end).to_array();
        for point in self.near.within(middle, axis.length() / 2.0 + beside_m) {
            let distance_m = axis.distance_to(self.points[point]);
            self.claims[point] = match self.claims[point] {
                Claim::Free | Claim::Beside(_) if distance_m <= bark_m => Claim::On(branch),
                Claim::Free if distance_m <= beside_m => Claim::Beside(branch),
                claim => claim,
            };
        }
    }
}
