//! Bends a skeleton toward a force. The exponent and the taper factor are reconstructions: see docs/methods.md.

use super::{
    Segment, Skeleton,
    expression::{Expression, Moment},
};
use glam::{DQuat, DVec3};
use std::f64::consts::FRAC_2_PI;

/// Each segment is cut into this many pieces, each turned by its share.
const PIECES: f64 = 4.0;
/// Wood that tapers less than this, or a tip, counts as losing this share of its radius.
const MIN_TAPER: f64 = 0.05;

#[derive(
    Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum TropismModel {
    #[default]
    None,
    /// Thick and thin wood bend alike
    Classical,
    /// Stout, strongly tapering wood bends less
    Taper,
}

#[derive(Debug, Clone)]
pub struct Tropism {
    pub model: TropismModel,
    /// Each a function of the level.
    pub force: [Expression; 3],
    /// k.
    pub susceptibility: f64,
    /// m, the number of levels that are averaged.
    pub influence: usize,
    /// s.
    pub stiffness: f64,
}

impl Default for Tropism {
    fn default() -> Self {
        let force = [0.0, 0.0, -1.0].map(Expression::Constant);
        Self {
            model: TropismModel::None,
            force,
            susceptibility: 0.25,
            influence: 1,
            stiffness: 120.0,
        }
    }
}

/// The classical turn toward a force, in radians, for `strength` = k |F| l.
pub fn classical_turn(angle_to_force: f64, strength: f64) -> f64 {
    angle_to_force - 2.0 * ((angle_to_force / 2.0).tan() * (-strength).exp()).atan()
}

impl Tropism {
    /// Topology and lengths stay as they are; children inherit their parent's turn.
    pub fn bend(&self, skeleton: &mut Skeleton) {
        if self.model == TropismModel::None {
            return;
        }

        let straight = skeleton.segments.clone();
        // For each segment: the turn at its end, its level, and the running sum of flexibility from the root.
        let mut states: Vec<(DQuat, usize, f64)> = Vec::with_capacity(straight.len());

        let mut moment = Moment::start(0);
        let carried =
            |bent: &[Segment], states: &[(DQuat, usize, f64)], on: Option<u32>, point: DVec3| {
                on.map_or(point, |on| {
                    bent[on as usize].end
                        + states[on as usize].0 * (point - straight[on as usize].end)
                })
            };

        for (number, segment) in straight.iter().enumerate() {
            let (inherited, level, sum) =
                segment.parent.map_or((DQuat::IDENTITY, 0, 0.0), |parent| {
                    let (turn, level, sum) = states[parent as usize];
                    (turn, level + 1, sum)
                });

            let sum = sum + self.flexibility(segment);
            let factor = if self.model == TropismModel::Classical {
                1.0
            } else if self.influence > level {
                sum / (level + 1) as f64
            } else {
                let before = (0..self.influence)
                    .try_fold(number, |at, _| Some(straight[at].parent? as usize));
                (sum - before.map_or(0.0, |before| states[before].2)) / self.influence as f64
            };

            let force = DVec3::from_array(std::array::from_fn(|axis| {
                self.force[axis].value(&[level as f64], &mut moment)
            }));
            let direction = inherited * segment.direction();
            let length = segment.length();

            let (axis, turn) = match direction.cross(force.normalize_or_zero()) {
                axis if axis.length() > 1e-9 => (
                    axis.normalize(),
                    factor
                        * classical_turn(
                            direction.angle_between(force),
                            self.susceptibility * force.length() * length,
                        ),
                ),
                _ => (DVec3::X, 0.0),
            };

            let chord =
                DQuat::from_axis_angle(axis, turn * (PIECES + 1.0) / (2.0 * PIECES)) * direction;
            let start = carried(&skeleton.segments, &states, segment.parent, segment.start);
            let bow = chord.cross(axis) * length / 2.0 * (turn / 4.0).tan();

            skeleton.segments[number] = Segment {
                start,
                end: start + chord * length,
                bow: bow.as_vec3(),
                ..*segment
            };

            states.push((
                (DQuat::from_axis_angle(axis, turn) * inherited).normalize(),
                level,
                sum,
            ));
        }

        for organ in &mut skeleton.organs {
            organ.position = carried(&skeleton.segments, &states, organ.segment, organ.position);
            organ.rotation = organ
                .segment
                .map_or(DQuat::IDENTITY, |on| states[on as usize].0)
                .as_quat()
                * organ.rotation;
        }

        for (on, corners) in &mut skeleton.polygons {
            corners
                .iter_mut()
                .for_each(|corner| *corner = carried(&skeleton.segments, &states, *on, *corner));
        }
    }

    fn flexibility(&self, segment: &Segment) -> f64 {
        let taper =
            (segment.start_radius - segment.end_radius).max(segment.start_radius * MIN_TAPER);
        FRAC_2_PI * segment.length().atan2(self.stiffness * taper)
    }
}
