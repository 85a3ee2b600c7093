//! Each of the paper's rules, against values worked by hand.

use super::{
    super::published::rules::{Apex, StartingValues, threshold},
    *,
};
use glam::DQuat;

const START: StartingValues = StartingValues {
    trunk_share: 0.3,
    limb_share: 0.3,
    lean: 0.0,
    roll: 0.0,
    length_shrink: 0.7,
    twist: 60.0,
    pitch: 20.0,
    fork: 50.0,
    follows_text: true,
    frame_levels: 3,
    interior_levels: 3,
};

const PARENT: Apex = Apex {
    rotation: DQuat::IDENTITY,
    length_m: 2.0,
    radius_m: 0.1,
};

/// Each child's twist, pitch, length and radius.
#[track_caller]
fn are(children: Vec<Apex>, expected: &[[f64; 4]]) {
    assert_eq!(children.len(), expected.len());
    for (child, expected) in children.iter().zip(expected) {
        let heading = child.rotation * DVec3::Z;
        let twist = heading.truncate().to_angle().to_degrees();
        let found = [
            twist,
            heading.z.acos().to_degrees(),
            child.length_m,
            child.radius_m,
        ];
        found
            .iter()
            .zip(expected)
            .for_each(|(found, expected)| near(*found, *expected, 1e-6));
    }
}

#[test]
fn the_frame_forks_by_the_text_or_by_the_formula() {
    are(
        START.in_frame(PARENT),
        &[[60.0, 20.0, 1.4, 0.0707], [120.0, 30.0, 1.4, 0.0707]],
    );
    let by_formula = StartingValues {
        follows_text: false,
        ..START
    };
    are(
        by_formula.in_frame(PARENT),
        &[[60.0, 20.0, 1.4, 0.0707], [-60.0, 30.0, 1.4, 0.0707]],
    );
}

#[test]
fn the_interior_varies_with_u_and_forks_or_turns_by_r() {
    are(
        START.in_interior(PARENT, [1.0, 0.61]),
        &[[75.0, 27.5, 1.6, 0.0757], [105.0, 22.5, 1.6, 0.0757]],
    );
    are(
        START.in_interior(PARENT, [-1.0, 0.59]),
        &[[45.0, 12.5, 1.2, 0.0657]],
    );
    are(
        START.in_interior(PARENT, [0.0, 0.21]),
        &[[60.0, 20.0, 1.4, 0.0707]],
    );
    are(
        START.in_interior(PARENT, [0.0, 0.19]),
        &[[-60.0, 20.0, 1.4, 0.0707]],
    );
}

#[test]
fn many_points_ahead_make_a_fork_that_shrinks_less_but_still_shrinks() {
    let fork = |count: usize| START.among_points(PARENT, &vec![DVec3::Z; count], 2.5, [1.0, 0.0]);
    // 0.7 + 3/50, and 0.707 + 3/60.
    are(
        fork(3),
        &[[60.0, 20.0, 1.52, 0.0757], [120.0, 30.0, 1.52, 0.0757]],
    );
    are(
        fork(40),
        &[[60.0, 20.0, 1.9, 0.095], [120.0, 30.0, 1.9, 0.095]],
    );
}

#[test]
fn few_points_ahead_steer_the_branch_or_fork_it_and_none_end_it() {
    let ahead = [DVec3::new(0.0, 0.8, 0.3), DVec3::new(0.0, 0.2, 0.7)];
    are(
        START.among_points(PARENT, &ahead, 2.0, [0.0, 0.59]),
        &[[90.0, 45.0, 1.4, 0.0707]],
    );
    are(
        START.among_points(PARENT, &ahead, 2.0, [0.0, 0.61]),
        &[[60.0, 20.0, 1.4, 0.0707], [120.0, 30.0, 1.4, 0.0707]],
    );
    are(START.among_points(PARENT, &[], 2.0, [0.0, 0.9]), &[]);
}

#[test]
fn the_threshold_scales_with_the_ball_and_lets_one_point_steer() {
    // A ball of 2 m radius holds 33.51 m³.
    near(threshold(0.3, 2.0), 6.702, 1e-3);
    assert_eq!(threshold(0.3, 0.5), 1.0);
}

#[test]
fn the_tree_stays_within_the_cloud_and_is_not_lopsided() {
    for seed in 0..3 {
        let cloud = TreeCloud::new(synthetic(113, false, seed), None);
        let skeleton = fitted(&cloud, Method::Published, seed).skeleton;
        let measured = Measurements::of(&skeleton);
        assert!(measured.height_m < cloud.height_m + 0.001);
        assert!(measured.crown_width_m < cloud.crown_width_m + 0.001);

        let tips = Vec::from_iter(skeleton.tips().map(|tip| skeleton.segments[tip].end));
        let aside = crate::scans::lidar::centre(&tips) + cloud.origin - FOOT;
        assert!(
            aside.truncate().length() < cloud.crown_width_m * 0.15,
            "{aside}"
        );
    }
}
