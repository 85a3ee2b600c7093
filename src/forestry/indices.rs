//! Each tree's place among its live neighbours. There is no edge correction.

use crate::{base::plane::Neighbours, survey::Tree};
use rayon::prelude::*;

pub const DEFAULT_COMPETITION_RADIUS_M: f64 = 6.0;
/// Two stems recorded at one spot are taken to be this far apart, which keeps Hegyi's index finite.
const MIN_DISTANCE_M: f64 = 0.1;

/// From the four nearest neighbours.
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
    found: Vec<(f64, usize)>,
}

pub struct Neighbourhood<'a> {
    trees: &'a [Tree],
    /// Positions in `trees` of the members.
    members: Vec<usize>,
    index: Neighbours<2>,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(trees: &'a [Tree], members: Vec<usize>) -> Self {
        Self {
            trees,
            index: Neighbours::new(members.iter().map(|&i| trees[i].position_m.to_array())),
            members,
        }
    }

    pub fn of_live(trees: &'a [Tree]) -> Self {
        Self::new(
            trees,
            (0..trees.len()).filter(|&i| trees[i].is_live()).collect(),
        )
    }

    /// One value for every tree of the stand; the default for those that are not members.
    fn for_each<T: Default + Clone + Send>(
        &self,
        value: impl Fn(&mut Search, usize) -> T + Sync,
    ) -> Vec<T> {
        let found: Vec<_> = self
            .index
            .local_order()
            .into_par_iter()
            .map_init(Search::default, |search, m| {
                (self.members[m], value(search, self.members[m]))
            })
            .collect();

        let mut all = vec![T::default(); self.trees.len()];
        found
            .into_iter()
            .for_each(|(tree, value)| all[tree] = value);
        all
    }

    /// Each neighbour within the radius, with its term of Hegyi's index.
    pub fn competitors(
        &self,
        subject: usize,
        radius_m: f64,
    ) -> impl Iterator<Item = (usize, f64)> + '_ {
        let tree = &self.trees[subject];
        let others = self
            .index
            .within(tree.position_m.to_array(), radius_m + 1e-9)
            .map(|m| self.members[m])
            .filter(move |&i| i != subject);
        others.map(|i| {
            (
                i,
                self.trees[i].dbh_cm
                    / tree.dbh_cm
                    / self.trees[i]
                        .position_m
                        .distance(tree.position_m)
                        .max(MIN_DISTANCE_M),
            )
        })
    }

    pub fn hegyi(&self, radius_m: f64) -> Vec<Option<f64>> {
        self.for_each(|_, subject| {
            Some(
                self.competitors(subject, radius_m)
                    .map(|(_, term)| term)
                    .sum::<f64>()
                    + 0.0,
            )
        })
    }

    /// A small circle that is widened as needed is quicker than the index's own nearest-first search.
    /// Of trees at the same distance, the earlier row counts as nearer.
    pub fn nearest(&self) -> Vec<Nearest> {
        let wanted = self.members.len().saturating_sub(1).min(4);
        self.for_each(|Search { radius_m, found }, subject| {
            let tree = &self.trees[subject];
            let at = self.trees[subject].position_m;
            found.clear();

            while found.len() < wanted {
                *radius_m = (*radius_m * 1.3).max(0.1);
                let others = self
                    .index
                    .within(at.to_array(), *radius_m)
                    .map(|m| self.members[m]);

                found.clear();
                found.extend(
                    others
                        .filter(|&i| i != subject)
                        .map(|i| (self.trees[i].position_m.distance(at), i)),
                );
            }

            found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            *radius_m = found.get(3).map_or(0.0, |(distance, _)| *distance);
            Nearest {
                distance_m: found.first().map(|(distance, _)| *distance),
                structure: found
                    .first_chunk()
                    .map(|four| structure(tree, four.map(|(_, i)| &self.trees[i]))),
            }
        })
    }
}

fn structure(tree: &Tree, four: [&Tree; 4]) -> Structure {
    let mut bearings =
        four.map(|other| (other.position_m - tree.position_m).to_angle().to_degrees());
    bearings.sort_by(f64::total_cmp);
    let gap = |i: usize| (bearings[(i + 1) % 4] - bearings[i]).rem_euclid(360.0);
    let share = |test: &dyn Fn(usize) -> bool| (0..4).filter(|&i| test(i)).count() as f64 / 4.0;
    Structure {
        uniform_angle: share(&|i| gap(i).min(360.0 - gap(i)) < 72.0 - 1e-9),
        mingling: share(&|i| four[i].species != tree.species),
        dominance: share(&|i| four[i].dbh_cm > tree.dbh_cm),
    }
}
