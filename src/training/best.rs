//! The best choice of trees that is no larger than a given one: the knapsack problem.

use super::outcome::AgainstBest;

/// Sizes are rounded to steps of this share of the given choice, which is far finer than any volume is known.
const STEP_SHARE: f64 = 5e-5;

pub struct Item {
    pub size: f64,
    pub worth: f64,
    pub is_chosen: bool,
}

/// Returns the worth of the chosen items, and the greatest worth of any items that together are no larger.
pub fn within_the_same_size(items: &[Item]) -> AgainstBest {
    let chosen = || items.iter().filter(|item| item.is_chosen);
    let own = chosen().fold(0.0, |sum, item| sum + item.worth);
    let step = STEP_SHARE * chosen().map(|item| item.size).sum::<f64>();
    let steps_of = |item: &Item| {
        if item.size > 0.0 {
            (item.size / step.abs()).round() as usize
        } else {
            0
        }
    };
    let room: usize = chosen().map(steps_of).sum();

    // Entry n holds the greatest worth that fits into n steps.
    let mut best = vec![0.0_f64; room + 1];
    for item in items.iter().filter(|item| item.worth > 0.0) {
        let steps = steps_of(item);
        for used in (steps..=room).rev() {
            best[used] = best[used].max(best[used - steps] + item.worth);
        }
    }
    AgainstBest {
        own,
        best: best[room].max(own),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_is_not_the_greedy_choice() {
        // The first is worth most for its size, but the next two fill the room of 10 better: 25 + 25 against 36.
        let items = [
            (6.0, 36.0, false),
            (5.0, 25.0, false),
            (5.0, 25.0, false),
            (10.0, 20.0, true),
        ];
        let items = items.map(|(size, worth, is_chosen)| Item {
            size,
            worth,
            is_chosen,
        });
        assert_eq!(
            within_the_same_size(&items),
            AgainstBest {
                own: 20.0,
                best: 50.0
            }
        );
    }
}
