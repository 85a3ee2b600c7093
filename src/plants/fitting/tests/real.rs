//! Three real trees, whose skeletons nobody knows. These tests print the figures that docs/trust.md gives.

use super::*;
use crate::{
    base::{Store, maths::ends, random::Random},
    scans::lidar,
};

const DELFT: &str = "als_ahn3_delft_tree.xyz";
const DRONE: &str = "uav_oesf_tree.las";
const PALM: &str = "tls_itsme_tree.ply";

fn shuffled(name: &str, seed: u64) -> Vec<DVec3> {
    let folder = std::path::PathBuf::from(std::env::var_os("STANDWALK_FIELD_DATA").unwrap());
    let path = folder.join("clouds").join(name);
    let mut points = lidar::read(
        &Store::disk().file(path),
        &Default::default(),
        &[],
        &mut Notes::default(),
    )
    .unwrap()
    .points;
    let mut random = Random::new(seed);
    points.sort_by_cached_key(|_| random.index(1 << 40));
    points
}

fn print_ranges<const N: usize>(title: &str, runs: [[f64; N]; 5]) {
    let range = |figure: usize| ends(runs.map(|run| run[figure]), f64::min, f64::max).unwrap();
    println!("{title}: {:.2?}", Vec::from_iter((0..N).map(range)));
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn fits_meet_the_targets_on_real_clouds() {
    for (name, limit) in [DELFT, DRONE, PALM]
        .into_iter()
        .flat_map(|name| [(name, usize::MAX), (name, 113)])
    {
        let runs = [0, 1, 2, 3, 4].map(|seed| {
            let mut points = shuffled(name, seed);
            points.truncate(limit);
            let (_, scores) = checked_fit(&TreeCloud::new(points.clone(), None), seed);

            let unseen = points.split_off(points.len() / 2);
            let half = TreeCloud::new(points, None);
            let unseen = scores_of(&unseen, &fitted(&half, Method::Guided, seed), &half).cover;
            assert!(limit == 113 || unseen >= 0.9, "{name}: {unseen}");
            [
                scores.buffer_share,
                scores.cover,
                scores.tips_on_cloud,
                unseen,
            ]
        });
        print_ranges(
            &format!("{name} up to {limit} points: buffer, cover, tips, unseen"),
            runs,
        );
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_published_rules_reach_their_floors_on_113_points() {
    for (name, floor) in [(DELFT, 0.3), (DRONE, 0.4), (PALM, 0.7)] {
        let runs = [0, 1, 2, 3, 4].map(|seed| {
            let points = shuffled(name, seed);
            let cloud = TreeCloud::new(points[..113].to_vec(), None);
            let fit = fitted(&cloud, Method::Published, seed);
            [&points[..113], &points[113..]]
                .map(|points| scores_of(points, &fit, &cloud).buffer_share)
        });
        print_ranges(
            &format!("{name}: buffer, and that of the other points"),
            runs,
        );
        assert!(runs.iter().all(|run| run[0] >= floor), "{name}");
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn habits_are_told_and_bare_stems_stay_bare() {
    // The heights at which the crowns start are read from side views of the points.
    for (name, habit, clear_trunk_m) in [
        (DELFT, Habit::Broadleaf, 2.0..4.0),
        (DRONE, Habit::Conifer, 21.0..26.0),
        (PALM, Habit::Broadleaf, 19.0..21.5),
    ] {
        let fit = fitted(&TreeCloud::new(shuffled(name, 0), None), Method::Guided, 0);
        let found_m = Measurements::of(&fit.skeleton).clear_trunk_m.unwrap();
        assert!(
            fit.species.habit == habit && clear_trunk_m.contains(&found_m),
            "{name}: {found_m}"
        );
        assert_eq!(fit.measured_share, None);
    }
}
