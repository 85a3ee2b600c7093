//! The user's corrections to the trees of a scan. They name trees by position, so they still apply when other settings
//! change.

use crate::{
    base::{Rounded, notes::Notes},
    scans::{ScanMessage, lidar::plot::Segment},
};
use glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// With other settings, the same top is found within this distance.
const SAME_TREE_M: f64 = 0.75;
/// An added tree takes points from other trees within this distance, if they are nearer to it than to their own.
const NEW_CROWN_M: f64 = 5.0;
/// An added tree's top is the highest point within this distance.
const NEW_TOP_M: f64 = 0.75;
/// An added tree takes the points that belong to no tree within this distance.
const UNCLAIMED_M: f64 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
pub enum Correction {
    Delete {
        at_m: [f64; 2],
    },
    /// The first tree's points go to the second.
    Merge {
        at_m: [f64; 2],
        into_m: [f64; 2],
    },
    Add {
        at_m: [f64; 2],
    },
}

/// Applies the corrections in order. One that fits no tree is skipped with a warning.
pub fn correct(
    segments: &mut Vec<Segment>,
    points: &[DVec3],
    corrections: &[Correction],
    notes: &mut Notes,
) {
    let mut next_id = segments.iter().map(|segment| segment.id).max().unwrap_or(0);
    for correction in corrections {
        let (at_m, done) = match *correction {
            Correction::Delete { at_m } => (
                at_m,
                find(segments, at_m).map(|place| drop(segments.remove(place))),
            ),
            Correction::Merge { at_m, into_m } => (at_m, merge(segments, at_m, into_m)),
            Correction::Add { at_m } => {
                next_id += 1;
                (at_m, add(segments, points, at_m.into(), next_id))
            }
        };
        if done.is_none() {
            notes.warn(ScanMessage::CorrectionDoesNotFit {
                x: Rounded(at_m[0], 1),
                y: Rounded(at_m[1], 1),
            });
        }
    }
}

fn find(segments: &[Segment], at_m: [f64; 2]) -> Option<usize> {
    let distances = segments
        .iter()
        .map(|segment| segment.position_m.distance(at_m.into()))
        .enumerate();
    let (place, distance_m) = distances.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (distance_m <= SAME_TREE_M).then_some(place)
}

fn merge(segments: &mut Vec<Segment>, at_m: [f64; 2], into_m: [f64; 2]) -> Option<()> {
    let from = find(segments, at_m)?;
    let into = find(segments, into_m).filter(|into| *into != from)?;

    let Segment {
        members, height_m, ..
    } = segments[from].clone();
    let kept = &mut segments[into];
    kept.members.extend(members);
    kept.height_m = kept
        .height_m
        .zip(height_m)
        .map(|(own, other)| own.max(other));
    segments.remove(from);
    Some(())
}

fn add(segments: &mut Vec<Segment>, points: &[DVec3], at: DVec2, id: u32) -> Option<()> {
    let distance_m = |number: u32| points[number as usize].truncate().distance(at);
    let near: Vec<u32> = (0..points.len() as u32)
        .filter(|number| distance_m(*number) <= UNCLAIMED_M)
        .collect();
    let at_top = near
        .iter()
        .filter(|number| distance_m(**number) <= NEW_TOP_M);
    let top_z = at_top
        .map(|number| points[*number as usize].z)
        .reduce(f64::max)?;

    let mut unclaimed: HashSet<u32> = near
        .into_iter()
        .filter(|number| points[*number as usize].z <= top_z)
        .collect();
    let mut members = Vec::new();
    for segment in segments.iter_mut() {
        let own = segment.position_m;
        let is_taken = |number: &mut u32| {
            let point = points[*number as usize];
            let is_near = distance_m(*number) <= NEW_CROWN_M;
            if is_near {
                unclaimed.remove(number);
            }
            is_near && point.z <= top_z && distance_m(*number) < point.truncate().distance(own)
        };
        members.extend(segment.members.extract_if(.., is_taken));
    }

    members.extend(unclaimed);
    members.sort_unstable();
    (!members.is_empty()).then(|| {
        segments.push(Segment {
            position_m: at,
            ..Segment::new(id, members)
        })
    })
}
