//! One tree's competitors, as a marker who stands before it weighs them.

use super::{Forest, layout::SpotId};
use crate::{
    base::maths::round_to,
    forest::indices::{self, DEFAULT_COMPETITION_RADIUS_M, NEIGHBOURS, Neighbourhood, Structure},
    survey::{Row, Tree},
};

/// The four nearest neighbours are looked for within this distance.
const SEARCH_RADIUS_M: f32 = 30.0;

pub struct Competitor {
    pub row: Row,
    pub distance_m: f64,
    pub dbh_cm: f64,
    /// Its percentage of the tree's competition, by Hegyi's index.
    pub percent: f64,
    pub is_to_fell: bool,
    /// Whether it is one of the four nearest among those that stay.
    pub is_nearest: bool,
}

pub struct Competition {
    /// Those within the index's radius, and the four nearest that stay. The strongest is first.
    pub competitors: Vec<Competitor>,
    /// It is that of the trees that stay.
    pub structure: Option<Structure>,
}

impl Competition {
    pub fn of(forest: Forest, row: Row, is_to_fell: impl Fn(SpotId) -> bool) -> Self {
        let layout = forest.layout;
        let own = layout.spot_of(row);
        let distance_m = |spot: SpotId| layout.place_of(spot).distance(layout.place_of(own));
        let is_neighbour = |&spot: &SpotId| {
            let is_other = spot != own && !layout.spots[spot].is_surround;
            is_other && distance_m(spot) <= SEARCH_RADIUS_M && (forest.shape_at)(spot).is_live()
        };
        let mut spots = Vec::from_iter(
            layout
                .spots_near(layout.place_of(own), SEARCH_RADIUS_M)
                .filter(is_neighbour),
        );
        spots.sort_by(|a, b| distance_m(*a).total_cmp(&distance_m(*b)));
        spots.insert(0, own);
        let trees: Vec<Tree> = spots.iter().map(|spot| forest.tree_at(*spot)).collect();

        let staying = (1..spots.len()).filter(|place| !is_to_fell(spots[*place]));
        let nearest = Vec::from_iter(staying.take(NEIGHBOURS));
        let mut terms = vec![0.0; trees.len()];
        for (place, term) in
            Neighbourhood::of_live(&trees).competitors(0, DEFAULT_COMPETITION_RADIUS_M)
        {
            terms[place] = term;
        }
        let index = terms.iter().sum::<f64>().max(f64::MIN_POSITIVE);

        let competitor = |place: usize| Competitor {
            row: layout.spots[spots[place]].row,
            distance_m: trees[place].position_m.distance(trees[0].position_m),
            dbh_cm: trees[place].dbh_cm,
            percent: 100.0 * terms[place] / index,
            is_to_fell: is_to_fell(spots[place]),
            is_nearest: nearest.contains(&place),
        };
        let all = (1..spots.len()).map(competitor);
        let mut competitors = Vec::from_iter(all.filter(|own| own.percent > 0.0 || own.is_nearest));
        competitors.sort_by(|a, b| b.percent.total_cmp(&a.percent));

        let four = nearest
            .first_chunk()
            .map(|four| four.map(|place| &trees[place]));
        Self {
            competitors,
            structure: four.map(|four| indices::structure(&trees[0], four)),
        }
    }

    /// The percentage of the competition that is marked to fell. A tree with no competitor is wholly free.
    pub fn relief_percent(&self) -> f64 {
        let staying = self.competitors.iter().filter(|own| !own.is_to_fell);
        round_to(staying.fold(100.0, |rest, own| rest - own.percent), 6).max(0.0) + 0.0
    }
}
