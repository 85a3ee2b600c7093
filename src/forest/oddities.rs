//! Finds the trees whose values are likelier typing errors than facts. Only measured values count.

use crate::{
    base::{Amount, Message, Quantity, maths::median, plane::Neighbours},
    forest::{ForestMessage, species::Catalogue},
    survey::{Estimated, Row, Stand, Tree, tree::BREAST_HEIGHT_M},
};
use std::collections::BTreeMap;

// These are set by eye, so that a slipped decimal point is found and few true values are doubted.
/// A tree's height is compared with those of this many trees that are nearest to it in DBH, if there are at least the
/// second number.
const PEERS: usize = 21;
const MIN_PEERS: usize = 6;
/// Among its peers, height is taken to go with this power of DBH.
const HEIGHT_EXPONENT: f64 = 0.6;
/// A height is odd if it is this many times the peers' or as much less, and this many times as far off as they usually are.
const ODD_HEIGHT_FACTOR: f64 = 2.0;
const ODD_HEIGHT_DEVIATIONS: f64 = 6.0;
/// Whatever its peers are like, a height is odd outside these multiples of the DBH. The second counts from breast height.
const SLENDERNESS: [f64; 2] = [15.0, 220.0];
/// Saplings vary too much to be compared with their peers.
const SAPLING_DBH_CM: f64 = 5.0;
/// A tape may read less the next time, by this much or by this share.
const SHRINKAGE_CM: f64 = 0.5;
const SHRINKAGE_SHARE: f64 = 0.03;
/// Not even eucalypts keep up this growth in diameter.
const MAX_GROWTH_CM_A_YEAR: f64 = 6.0;
/// The thickest stem is odd if it is this many times as thick as the next.
const LONE_GIANT_FACTOR: f64 = 2.5;

#[derive(Debug, Clone)]
pub struct Oddity {
    pub row: Row,
    /// This is a short word for scripts.
    pub kind: &'static str,
    pub reason: Message,
}

/// Returns them in the order of the trees.
pub fn find(stand: &Stand, catalogue: &Catalogue) -> Vec<Oddity> {
    let mut all = [
        odd_heights(stand, catalogue),
        odd_changes(stand),
        shared_spots(stand),
    ]
    .concat();
    all.extend(lone_giant(stand).filter(|giant| all.iter().all(|other| other.row != giant.row)));
    all.sort_by_key(|oddity| oddity.row);
    all
}

fn has_measured(tree: &Tree, values: Estimated) -> bool {
    !tree
        .estimated
        .has(values.or(Estimated::COPY).or(Estimated::GROWN))
}

fn rows_where(stand: &Stand, is_wanted: impl Fn(&Tree) -> bool) -> Vec<Row> {
    Row::all(stand.trees.len())
        .filter(|row| is_wanted(&stand.trees[*row]))
        .collect()
}

fn diameter(dbh_cm: f64) -> Amount {
    Amount(Quantity::Diameter, dbh_cm, 1)
}

fn odd_heights(stand: &Stand, catalogue: &Catalogue) -> Vec<Oddity> {
    let mut rows = rows_where(stand, |tree| {
        let is_whole_tree =
            tree.broken_at_m().is_none() && !catalogue.get(tree.kind).habit.is_monocot();
        tree.is_live() && is_whole_tree && has_measured(tree, Estimated::DBH.or(Estimated::HEIGHT))
    });
    rows.sort_by(|a, b| stand.trees[*a].dbh_cm.total_cmp(&stand.trees[*b].dbh_cm));
    let all = Vec::from_iter(rows.iter().map(|row| &stand.trees[*row]));
    let mut of_species = BTreeMap::<&str, Vec<&Tree>>::new();
    for tree in &all {
        of_species.entry(&tree.species).or_default().push(tree);
    }

    let odd = |row: Row| {
        let tree = &stand.trees[row];
        let own_kind = &of_species[&*tree.species];
        let peers = if own_kind.len() >= PEERS {
            own_kind
        } else {
            &all
        };
        let (dbh, height) = (
            diameter(tree.dbh_cm),
            Amount(Quantity::Length, tree.height_m, 1),
        );
        let has_peers = peers.len() >= MIN_PEERS && tree.dbh_cm >= SAPLING_DBH_CM;
        let reason = match has_peers
            .then(|| usual_height_if_odd(tree, peers))
            .flatten()
        {
            Some(usual_m) => {
                let usual = Amount(Quantity::Length, usual_m, 0);
                ForestMessage::HeightUnlikePeers { height, dbh, usual }
            }
            None => is_out_of_all_proportion(tree)
                .then_some(ForestMessage::HeightUnlikeDbh { height, dbh })?,
        };
        Some(Oddity {
            row,
            kind: "height",
            reason: reason.into(),
        })
    };
    rows.into_iter().filter_map(odd).collect()
}

fn is_out_of_all_proportion(tree: &Tree) -> bool {
    let [lowest_m, highest_m] = SLENDERNESS.map(|multiple| multiple * tree.dbh_cm / 100.0);
    !(lowest_m..=BREAST_HEIGHT_M + highest_m).contains(&tree.height_m)
}

/// `trees` are in the order of their DBH.
fn usual_height_if_odd(tree: &Tree, trees: &[&Tree]) -> Option<f64> {
    let place = trees.partition_point(|other| other.dbh_cm < tree.dbh_cm);
    let count = PEERS.min(trees.len());
    let first = place.saturating_sub(count / 2).min(trees.len() - count);
    let level = |tree: &Tree| {
        tree.height_m.max(BREAST_HEIGHT_M).ln() - HEIGHT_EXPONENT * tree.dbh_cm.max(1.0).ln()
    };
    let levels = || trees[first..first + count].iter().map(|peer| level(peer));

    let usual = median(levels())?;
    let deviation = median(levels().map(|own| (own - usual).abs()))?;
    let allowed = ODD_HEIGHT_FACTOR
        .ln()
        .max(ODD_HEIGHT_DEVIATIONS * deviation);
    let excess = level(tree) - usual;
    (excess.abs() > allowed).then(|| tree.height_m.max(BREAST_HEIGHT_M) / excess.exp())
}

/// Compares each stem with the visit before.
fn odd_changes(stand: &Stand) -> Vec<Oddity> {
    let part = &stand.part;
    let now = part
        .visits
        .iter()
        .position(|name| Some(name) == part.visit.as_ref());
    let Some((history, then)) = stand
        .history
        .as_ref()
        .zip(now.and_then(|now| now.checked_sub(1)))
    else {
        return Vec::new();
    };
    let years = history
        .years()
        .map(|years| years[then + 1].saturating_sub(years[then]).max(1));

    let sightings = history.sightings(&stand.trees, then);
    let odd = |row: Row| {
        let tree = &stand.trees[row];
        let before_cm = sightings[row.index()]?.dbh_cm?;
        let gain_cm = tree.dbh_cm - before_cm;
        let (before, after, visit) = (
            diameter(before_cm),
            diameter(tree.dbh_cm),
            part.visits[then].clone(),
        );
        let (kind, reason) = if -gain_cm > SHRINKAGE_CM.max(SHRINKAGE_SHARE * before_cm) {
            (
                "shrank",
                ForestMessage::StemShrank {
                    before,
                    after,
                    visit,
                },
            )
        } else if gain_cm > MAX_GROWTH_CM_A_YEAR * f64::from(years?) {
            (
                "leapt",
                ForestMessage::StemLeapt {
                    before,
                    after,
                    visit,
                },
            )
        } else {
            return None;
        };
        Some(Oddity {
            row,
            kind,
            reason: reason.into(),
        })
    };
    let rows = rows_where(stand, |tree| {
        tree.is_live() && has_measured(tree, Estimated::DBH)
    });
    rows.into_iter().filter_map(odd).collect()
}

/// Finds each stem that has the centre of an earlier row's stem within it, or stands within that one.
fn shared_spots(stand: &Stand) -> Vec<Oddity> {
    let rows = rows_where(stand, |tree| {
        tree.status.is_standing() && has_measured(tree, Estimated::POSITION)
    });
    let mut earlier = Neighbours::<2>::new([]);
    let mut odd = Vec::new();
    for row in rows {
        let tree = &stand.trees[row];
        let nearest = earlier.nearest(tree.position_m.to_array()).next();
        let other = nearest
            .map(|(other, _)| &stand.trees[other])
            .filter(|other| {
                let radius_m = other.dbh_cm.max(tree.dbh_cm) / 200.0;
                other.position_m.distance(tree.position_m) < radius_m
            });
        match other {
            Some(other) => {
                let reason = ForestMessage::SharesSpot {
                    id: other.label.to_string(),
                }
                .into();
                odd.push(Oddity {
                    row,
                    kind: "spot",
                    reason,
                });
            }
            None => earlier.insert(tree.position_m.to_array(), row.index()),
        }
    }
    odd
}

fn lone_giant(stand: &Stand) -> Option<Oddity> {
    let mut rows = rows_where(stand, |tree| has_measured(tree, Estimated::DBH));
    rows.sort_by(|a, b| stand.trees[*b].dbh_cm.total_cmp(&stand.trees[*a].dbh_cm));
    let [row, next] = *rows.first_chunk().filter(|_| rows.len() >= MIN_PEERS)?;
    let [dbh_cm, next_cm] = [row, next].map(|row| stand.trees[row].dbh_cm);
    let reason = ForestMessage::FarThickerThanAll {
        dbh: diameter(dbh_cm),
        next: diameter(next_cm),
    };
    (dbh_cm > LONE_GIANT_FACTOR * next_cm).then(|| Oddity {
        row,
        kind: "giant",
        reason: reason.into(),
    })
}

#[cfg(test)]
mod tests {
    use crate::stand::scene::fixtures::scene;

    fn odd_in(text: &str) -> Vec<(String, &'static str)> {
        let scene = scene(text);
        let found = super::find(&scene.stand, &scene.catalogue).into_iter();
        found
            .map(|odd| (scene.stand.trees[odd.row].label.to_string(), odd.kind))
            .collect()
    }

    #[test]
    fn slipped_decimal_points_and_a_shared_spot_are_found_and_nothing_else() {
        let mut text = String::from("id,x,y,dbh_cm,height_m\n");
        for tree in 1..=20 {
            text += &format!(
                "{tree},{},{},{},{}\n",
                4 * (tree % 5),
                4 * (tree / 5),
                18 + tree,
                17 + tree / 2 + tree % 3
            );
        }
        assert_eq!(odd_in(&text), []);

        text += "low,2,2,31,2.4\nthin,6,2,3.1,24\ntwin,4.05,0,25,21\n";
        let expected = [("low", "height"), ("thin", "height"), ("twin", "spot")];
        assert_eq!(
            odd_in(&text),
            expected.map(|(id, kind)| (id.to_owned(), kind))
        );
    }

    #[test]
    fn a_stem_that_shrank_or_leapt_is_found_but_not_a_tapes_error() {
        let text = "id,year,dbh_cm\n1,2015,30\n2,2015,42\n3,2015,25\n4,2015,15\n1,2020,29.8\n2,2020,24\n3,2020,27\n4,2020,51\n";
        assert_eq!(
            odd_in(text),
            [("2".to_owned(), "shrank"), ("4".to_owned(), "leapt")]
        );
    }
}
