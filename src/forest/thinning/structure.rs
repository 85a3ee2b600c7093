//! Structure-based thinning, which fells the neighbours that most worsen each crop tree's structure indices.

use crate::{
    base::plane::Neighbours,
    forest::indices::{NEIGHBOURS, Structure, structure},
    survey::{Mark, Tree},
};

/// The uniform angle of a random pattern, which natural stands tend to.
const RANDOM_UNIFORM_ANGLE: f64 = 0.5;
/// No crop tree loses more neighbours than this for its structure's sake, which would leave it in a gap.
const ROUNDS: usize = 4;

/// Scores how far a tree's structure is from the ideal. It is 0 for a tree that is thicker than its neighbours, of
/// another species, and randomly surrounded.
fn penalty(structure: Structure) -> f64 {
    (structure.uniform_angle - RANDOM_UNIFORM_ANGLE).abs()
        + (1.0 - structure.mingling)
        + structure.dominance
}

/// Orders neighbours for felling. In each round, every crop tree gives up the neighbour whose removal improves its
/// structure most, if any does. Within a round, the greatest gains come first.
pub fn neighbours_to_fell(trees: &[Tree], standing: &[usize], crop: &[usize]) -> Vec<usize> {
    let index = Neighbours::numbered(
        standing
            .iter()
            .map(|&row| (trees[row].position_m.to_array(), row)),
    );
    let mut is_spared: Vec<bool> = trees.iter().map(|tree| tree.mark == Mark::Keep).collect();
    crop.iter().for_each(|&row| is_spared[row] = true);
    let mut is_gone = vec![false; trees.len()];

    let worst_neighbour = |subject: usize, is_gone: &[bool]| {
        let nearest = index
            .nearest(trees[subject].position_m.to_array())
            .map(|(row, _)| row);
        let five: Vec<usize> = nearest
            .filter(|&row| row != subject && !is_gone[row])
            .take(NEIGHBOURS + 1)
            .collect();
        let five: [usize; NEIGHBOURS + 1] = five.try_into().ok()?;
        let penalty_without = |left_out: usize| {
            let four =
                std::array::from_fn(|place| &trees[five[place + usize::from(place >= left_out)]]);
            penalty(structure(&trees[subject], four))
        };

        // Of equal gains, the nearest neighbour's is taken.
        let places = (0..NEIGHBOURS)
            .rev()
            .filter(|place| !is_spared[five[*place]]);
        let gains = places.map(|place| {
            (
                penalty_without(NEIGHBOURS) - penalty_without(place),
                five[place],
            )
        });
        gains
            .filter(|(gain, _)| *gain > 0.0)
            .max_by(|a, b| a.0.total_cmp(&b.0))
    };

    let mut order = Vec::new();
    for _ in 0..ROUNDS {
        let mut round = Vec::new();
        for &subject in crop {
            if let Some((gain, row)) = worst_neighbour(subject, &is_gone) {
                is_gone[row] = true;
                round.push((gain, row));
            }
        }
        round.sort_by(|a, b| b.0.total_cmp(&a.0));
        order.extend(round.into_iter().map(|(_, row)| row));
    }
    order
}
