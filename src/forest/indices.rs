//! Competition and structure indices, which compare each tree with its live neighbours. There is no edge correction.

use crate::{
    base::plane::Neighbours,
    survey::{Tree, tree_list::Computed},
};
use glam::DVec2;
use rayon::prelude::*;
use std::sync::OnceLock;

pub const DEFAULT_COMPETITION_RADIUS_M: f64 = 6.0;
/// Two stems recorded at one spot are taken to be this far apart, which keeps Hegyi's index finite.
const MIN_DISTANCE_M: f64 = 0.1;
/// Added to a radius, so that rounding does not lose a tree that stands exactly on it.
const RADIUS_SLACK_M: f64 = 1e-9;
/// The structure indices are defined on this many neighbours.
pub const NEIGHBOURS: usize = 4;
/// Between neighbours that stand evenly all round, no angle is smaller than this.
const STANDARD_ANGLE_DEG: f64 = 72.0;

/// A search circle that holds too few trees is widened by this factor.
const WIDENING: f64 = 1.3;
/// A search circle that holds more trees than this has met a crowd, such as thousands of trees at one position.
const CROWD: usize = 64;

/// The structure indices of one tree, which are computed from its four nearest neighbours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Structure {
    pub uniform_angle: f64,
    pub mingling: f64,
    pub dominance: f64,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Nearest {
    pub distance_m: Option<f64>,
    pub structure: Option<Structure>,
}

/// What one search for the nearest trees hands on to the next, which is close by.
#[derive(Default)]
struct Search {
    radius_m: f64,
    /// The distance and the row of each tree found.
    candidates: Vec<(f64, usize)>,
}

pub struct Neighbourhood<'a> {
    trees: &'a [Tree],
    /// The rows of the trees that count as neighbours.
    members: Vec<usize>,
    index: OnceLock<Neighbours<2>>,
    locations: OnceLock<Locations>,
}

/// The members grouped by position, so that any number of trees at one position cost as much as one.
struct Locations {
    /// The members' rows, sorted by position and then by row.
    rows: Vec<usize>,
    locations: Vec<Location>,
    index: Neighbours<2>,
}

struct Location {
    position_m: DVec2,
    /// The part of [`Locations::rows`] that holds the trees at this position.
    span: std::ops::Range<usize>,
    total_dbh_cm: f64,
}

impl Locations {
    fn new(trees: &[Tree], members: &[usize]) -> Self {
        let mut rows = members.to_vec();
        rows.sort_by_cached_key(|&row| (trees[row].position_m.to_array().map(f64::to_bits), row));

        let mut locations = Vec::new();
        let mut start = 0;
        for together in rows.chunk_by(|&a, &b| trees[a].position_m == trees[b].position_m) {
            locations.push(Location {
                position_m: trees[together[0]].position_m,
                span: start..start + together.len(),
                total_dbh_cm: together.iter().map(|&row| trees[row].dbh_cm).sum(),
            });
            start += together.len();
        }

        let index = Neighbours::new(
            locations
                .iter()
                .map(|location| location.position_m.to_array()),
        );
        Self {
            rows,
            locations,
            index,
        }
    }

    fn rows_at(&self, location: usize) -> &[usize] {
        &self.rows[self.locations[location].span.clone()]
    }
}

impl<'a> Neighbourhood<'a> {
    pub fn new(trees: &'a [Tree], members: Vec<usize>) -> Self {
        Self {
            trees,
            members,
            index: OnceLock::new(),
            locations: OnceLock::new(),
        }
    }

    pub fn of_live(trees: &'a [Tree]) -> Self {
        Self::new(
            trees,
            (0..trees.len())
                .filter(|&row| trees[row].is_live())
                .collect(),
        )
    }

    fn index(&self) -> &Neighbours<2> {
        self.index.get_or_init(|| {
            Neighbours::new(
                self.members
                    .iter()
                    .map(|&row| self.trees[row].position_m.to_array()),
            )
        })
    }

    fn locations(&self) -> &Locations {
        self.locations
            .get_or_init(|| Locations::new(self.trees, &self.members))
    }

    fn others_within(&self, subject: usize, radius_m: f64) -> impl Iterator<Item = (f64, usize)> {
        let at = self.trees[subject].position_m;
        let rows = self
            .index()
            .within(at.to_array(), radius_m)
            .map(|member| self.members[member]);
        rows.filter(move |&row| row != subject)
            .map(move |row| (self.trees[row].position_m.distance(at), row))
    }

    /// Lists each neighbour within the radius, with its term of Hegyi's index.
    pub fn competitors(&self, subject: usize, radius_m: f64) -> impl Iterator<Item = (usize, f64)> {
        self.others_within(subject, radius_m + RADIUS_SLACK_M)
            .map(move |(distance_m, row)| {
                let size_ratio = self.trees[row].dbh_cm / self.trees[subject].dbh_cm;
                (row, size_ratio / distance_m.max(MIN_DISTANCE_M))
            })
    }

    /// Computes Hegyi's competition index for every tree of the stand. It is `None` for trees that are not members,
    /// and for seedlings that have no DBH yet.
    pub fn hegyi(&self, radius_m: f64) -> Vec<Option<f64>> {
        let Locations {
            locations, index, ..
        } = self.locations();

        // What the other locations add is the same for all the trees of one location.
        let pressure_on = |own: usize| {
            let at = locations[own].position_m;
            let others = index
                .within(at.to_array(), radius_m + RADIUS_SLACK_M)
                .filter(|&location| location != own);
            let term = |location: usize| {
                locations[location].total_dbh_cm
                    / locations[location]
                        .position_m
                        .distance(at)
                        .max(MIN_DISTANCE_M)
            };
            (own, others.map(term).sum::<f64>())
        };
        let pressures: Vec<(usize, f64)> = index
            .local_order()
            .into_par_iter()
            .map(pressure_on)
            .collect();

        let mut all = vec![None; self.trees.len()];
        for (location, from_other_locations) in pressures {
            for &row in self.locations().rows_at(location) {
                let dbh_cm = self.trees[row].dbh_cm;
                let from_own_location =
                    (locations[location].total_dbh_cm - dbh_cm) / MIN_DISTANCE_M;
                all[row] =
                    (dbh_cm > 0.0).then(|| (from_other_locations + from_own_location) / dbh_cm);
            }
        }
        all
    }

    /// Finds the nearest neighbours of every tree of the stand. Of trees at the same distance, the earlier row counts
    /// as nearer.
    pub fn nearest(&self) -> Vec<Nearest> {
        let of_member = |search: &mut Search, member: usize| {
            let subject = self.members[member];
            self.find_candidates(search, subject);
            let found = &mut search.candidates;
            found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            search.radius_m = found
                .get(NEIGHBOURS - 1)
                .map_or(0.0, |(distance_m, _)| *distance_m);

            let four = found
                .first_chunk()
                .map(|four| four.map(|(_, row)| &self.trees[row]));
            let nearest = Nearest {
                distance_m: found.first().map(|(distance_m, _)| *distance_m),
                structure: four.map(|four| structure(&self.trees[subject], four)),
            };
            (subject, nearest)
        };
        let found: Vec<_> = self
            .index()
            .local_order()
            .into_par_iter()
            .map_init(Search::default, of_member)
            .collect();

        let mut all = vec![Nearest::default(); self.trees.len()];
        for (row, nearest) in found {
            all[row] = nearest;
        }
        all
    }

    /// Collects a few trees that include the subject's nearest neighbours. A small circle that is widened as needed is
    /// quicker than the index's own nearest-first search, unless it meets a crowd.
    fn find_candidates(&self, search: &mut Search, subject: usize) {
        let wanted = self.members.len().saturating_sub(1).min(NEIGHBOURS);
        search.candidates.clear();
        while search.candidates.len() < wanted {
            search.radius_m = (search.radius_m * WIDENING).max(MIN_DISTANCE_M);
            search.candidates.clear();
            search
                .candidates
                .extend(self.others_within(subject, search.radius_m).take(CROWD));
        }

        if search.candidates.len() == CROWD {
            search.candidates = self.candidates_in_crowd(subject);
        }
    }

    fn candidates_in_crowd(&self, subject: usize) -> Vec<(f64, usize)> {
        let locations = self.locations();
        let at = self.trees[subject].position_m;

        let mut candidates: Vec<(f64, usize)> = Vec::new();
        for (location, _) in locations.index.nearest(at.to_array()) {
            let distance_m = locations.locations[location].position_m.distance(at);
            if candidates
                .get(NEIGHBOURS - 1)
                .is_some_and(|(last_m, _)| distance_m > *last_m)
            {
                break;
            }
            let others = locations
                .rows_at(location)
                .iter()
                .filter(|&&row| row != subject);
            candidates.extend(others.take(NEIGHBOURS).map(|&row| (distance_m, row)));
        }
        candidates
    }
}

pub fn structure(tree: &Tree, four: [&Tree; NEIGHBOURS]) -> Structure {
    let mut bearings =
        four.map(|other| (other.position_m - tree.position_m).to_angle().to_degrees());
    bearings.sort_by(f64::total_cmp);
    let angle_after = |i: usize| {
        let gap = (bearings[(i + 1) % NEIGHBOURS] - bearings[i]).rem_euclid(360.0);
        gap.min(360.0 - gap)
    };

    let share = |test: &dyn Fn(usize) -> bool| {
        (0..NEIGHBOURS).filter(|&i| test(i)).count() as f64 / NEIGHBOURS as f64
    };
    Structure {
        uniform_angle: share(&|i| angle_after(i) < STANDARD_ANGLE_DEG - 1e-9),
        mingling: share(&|i| four[i].species != tree.species),
        dominance: share(&|i| four[i].dbh_cm > tree.dbh_cm),
    }
}

/// Whether any tree has a species. If none has, mingling is unknown and not zero.
pub fn has_species<'a>(trees: impl IntoIterator<Item = &'a Tree>) -> bool {
    trees.into_iter().any(|tree| !tree.species.is_empty())
}

/// The indices of each tree, under the headers that a tree list gives them.
pub fn columns(trees: &[Tree], competition_radius_m: f64) -> Vec<Computed> {
    let neighbourhood = Neighbourhood::of_live(trees);
    let nearest = neighbourhood.nearest();

    let column = |value: fn(Structure) -> f64| {
        nearest
            .iter()
            .map(|nearest| nearest.structure.map(value))
            .collect()
    };
    let indices = [
        ("hegyi", neighbourhood.hegyi(competition_radius_m)),
        ("uniform_angle", column(|structure| structure.uniform_angle)),
        (
            "mingling",
            if has_species(trees) {
                column(|structure| structure.mingling)
            } else {
                vec![None; trees.len()]
            },
        ),
        ("dominance", column(|structure| structure.dominance)),
    ];
    let computed = |(header, values)| Computed {
        header,
        values,
        replaces_own_column: true,
    };
    indices.map(computed).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;

    /// Two in five of the trees share one position.
    fn stand_with_a_pile(count: usize) -> Vec<Tree> {
        let mut random = Random::new(1);
        let tree = |row: usize| {
            let scattered =
                DVec2::new(random.between(0.0, 40.0), random.between(0.0, 40.0)).round();
            Tree {
                position_m: if row % 5 < 2 {
                    DVec2::splat(20.0)
                } else {
                    scattered
                },
                dbh_cm: random.between(10.0, 50.0),
                ..Tree::default()
            }
        };
        (0..count).map(tree).collect()
    }

    #[test]
    fn a_pile_of_trees_at_one_position_adds_no_work() {
        let trees = stand_with_a_pile(3000);
        let neighbourhood = Neighbourhood::of_live(&trees);

        let mut search = Search::default();
        for subject in 0..trees.len() {
            neighbourhood.find_candidates(&mut search, subject);
            assert!(
                search.candidates.len() < CROWD,
                "{subject}: {}",
                search.candidates.len()
            );
        }
        // The other trees stand on whole metres.
        assert!(neighbourhood.locations().locations.len() <= 41 * 41);
    }

    #[test]
    fn beside_a_pile_the_indices_are_those_of_comparing_every_pair() {
        let trees = stand_with_a_pile(400);
        let neighbourhood = Neighbourhood::of_live(&trees);
        let nearest = neighbourhood.nearest();
        let hegyi = neighbourhood.hegyi(6.0);

        for (subject, tree) in trees.iter().enumerate() {
            let distance = |other: &Tree| other.position_m.distance(tree.position_m);
            let mut others: Vec<&Tree> = trees[..subject]
                .iter()
                .chain(&trees[subject + 1..])
                .collect();
            others.sort_by(|a, b| distance(a).total_cmp(&distance(b)));

            let competitors = others.iter().filter(|other| distance(other) <= 6.0);
            let expected: f64 = competitors
                .map(|other| other.dbh_cm / tree.dbh_cm / distance(other).max(0.1))
                .sum();
            assert!((hegyi[subject].unwrap() - expected).abs() < 1e-9);
            assert_eq!(nearest[subject].distance_m, Some(distance(others[0])));
            assert_eq!(
                nearest[subject].structure,
                Some(structure(tree, *others.first_chunk().unwrap()))
            );
        }
    }
}
