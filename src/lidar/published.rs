//! The paper's three sets of rules. It prints no starting values, so the named constants here are ours.

use super::{
    Fit, TreeCloud,
    cloud::{centre, thinned},
    fit::MAX_SEGMENTS,
};
use crate::{
    base::{maths::quantile, plane::Neighbours, random::Random},
    lsystem::Segment,
};
use glam::{DQuat, DVec3};
use std::collections::VecDeque;

/// The trunk ends at this quantile of the points' heights, and is at least this share of the tree.
const TRUNK_QUANTILE: f64 = 0.1;
const MIN_TRUNK_SHARE: f64 = 0.15;
/// The first limbs are this share of the crown's length.
const FIRST_LIMB_SHARE: f64 = 0.3;
/// A fork opens this many times the angle of the crown's diagonal, within these bounds. Its first child takes this share.
const FORK_PER_DIAGONAL: f64 = 1.6;
const FORK_DEG: [f64; 2] = [15.0, 85.0];
const FIRST_CHILD_SHARE: f64 = 0.4;
/// However many points lie ahead, a child is smaller than its parent.
const MAX_SHRINK: f64 = 0.95;
/// A branch ends beyond this share of the crown's width from its middle, or after this many levels.
const MAX_REACH_SHARE: f64 = 0.6;
const MAX_LEVELS: usize = 24;

const TWIST_DEG: f64 = 70.0;
const LENGTH_SHRINK: f64 = 0.82;
const RADIUS_SHRINK: f64 = 0.7;
const FRAME_LEVELS: usize = 5;
const INTERIOR_LEVELS: usize = 10;
/// The rules' `n / 50` was made for about this many points.
const THINNED_POINTS: usize = 150;

struct Apex {
    parent: Option<u32>,
    order: u16,
    level: usize,
    stage: u8,
    at: DVec3,
    rotation: DQuat,
    length: f64,
    radius: f64,
}

pub fn fit(cloud: &TreeCloud, seed: u64) -> Fit {
    let mut points = cloud.points.clone();
    let mut cell_m = cloud.height_m / 100.0;
    while points.len() > THINNED_POINTS {
        cell_m *= 1.15;
        points = thinned(&points, cell_m);
    }

    let near = Neighbours::new(points.iter().map(DVec3::to_array));
    let threshold = 2.0 / 3.0 * points.len() as f64 / thinned(&points, 1.0).len() as f64;
    let middle = centre(&points);
    let mut random = Random::new(seed);
    let mut fit = Fit::default();
    let trunk_m = quantile(points.iter().map(|point| point.z), TRUNK_QUANTILE)
        .unwrap_or(0.0)
        .max(cloud.height_m * MIN_TRUNK_SHARE);

    let crown_m = cloud.height_m - trunk_m;
    // EC, the sum of a fork's two pitches, opens as wide as the crown does.
    let fork_deg = ((cloud.crown_width_m / crown_m).atan().to_degrees() * FORK_PER_DIAGONAL)
        .clamp(FORK_DEG[0], FORK_DEG[1]);

    let rotation = DQuat::from_rotation_arc(DVec3::Z, middle.normalize_or(DVec3::Z));
    let mut apices = VecDeque::from([Apex {
        parent: None,
        order: 0,
        level: 0,
        stage: 1,
        at: DVec3::ZERO,
        rotation,
        length: trunk_m,
        radius: cloud.stem_width_m / 2.0,
    }]);

    while let Some(apex) = apices
        .pop_front()
        .filter(|_| fit.stages.len() < MAX_SEGMENTS)
    {
        let heading = apex.rotation * DVec3::Z;
        let tip = apex.at + heading * apex.length;
        let start_radius = apex.radius;
        let end_radius = apex.radius * RADIUS_SHRINK;

        fit.skeleton.segments.push(Segment {
            parent: apex.parent,
            order: apex.order,
            start: apex.at,
            end: tip,
            start_radius,
            end_radius,
            ..Segment::default()
        });

        fit.stages.push(apex.stage);
        let ahead: Vec<DVec3> = near
            .within(
                (tip + heading * apex.length / 2.0).to_array(),
                apex.length / 2.0,
            )
            .map(|i| points[i] - tip)
            .collect();

        let stage = match apex.level + 1 {
            level if level < FRAME_LEVELS => 1,
            FRAME_LEVELS => 2,
            level if level < INTERIOR_LEVELS && ahead.is_empty() && apex.stage < 3 => 2,
            _ => 3,
        };

        let is_outside = tip.z > cloud.height_m
            || (tip - middle).truncate().length() > cloud.crown_width_m * MAX_REACH_SHARE;
        if (stage > 1 && is_outside) || (stage == 3 && ahead.is_empty()) || apex.level > MAX_LEVELS
        {
            continue;
        }

        let count = ahead.len() as f64;
        let draw = random.unit();
        let is_dense = stage == 3 && count > threshold;

        let mut vary = |spread: f64| {
            if stage == 1 || is_dense {
                0.0
            } else {
                random.between(-spread, spread)
            }
        };

        let bonus = if is_dense { count } else { 0.0 };
        let length = if apex.level == 0 {
            crown_m * FIRST_LIMB_SHARE
        } else {
            apex.length
        } * (LENGTH_SHRINK + vary(0.1) + bonus / 50.0).min(MAX_SHRINK);

        let radius = apex.radius * (RADIUS_SHRINK + vary(0.05) + bonus / 60.0).min(MAX_SHRINK);
        let twist = TWIST_DEG + vary(15.0);
        let pitch = fork_deg * FIRST_CHILD_SHARE + vary(7.5);

        let turned = |twist: f64, pitch: f64| {
            apex.rotation
                * DQuat::from_rotation_z(twist.to_radians())
                * DQuat::from_rotation_y(pitch.to_radians())
        };

        let children = if stage == 1 || is_dense || draw > 0.6 {
            vec![
                turned(twist, pitch),
                turned(180.0 - twist, fork_deg - pitch),
            ]
        } else if stage == 3 {
            vec![
                DQuat::from_rotation_arc(
                    heading,
                    ahead.iter().sum::<DVec3>().normalize_or(heading),
                ) * apex.rotation,
            ]
        } else {
            vec![turned(if draw > 0.2 { twist } else { -twist }, pitch)]
        };

        let parent = Some(fit.stages.len() as u32 - 1);
        let child = |(rotation, side): (DQuat, u16)| Apex {
            parent,
            order: apex.order + side,
            level: apex.level + 1,
            stage,
            at: tip,
            rotation,
            length,
            radius,
        };

        apices.extend(children.into_iter().zip(0..).map(child));
    }

    fit.add_leaves(cloud.crown_width_m * 0.15);
    fit
}
