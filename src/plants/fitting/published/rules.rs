//! The paper's three sets of rules, each of which gives a segment its children.

use glam::{DQuat, DVec3};
use std::f64::consts::PI;

/// However many points lie ahead, a child is smaller than its parent.
pub const MAX_SHRINK: f64 = 0.95;
/// The score does not depend on it, so it is not searched. This is Leonardo's rule.
const RADIUS_SHRINK: f64 = 0.707;

/// What the paper leaves open. Angles are in degrees.
#[derive(Debug, Clone, Copy)]
pub struct Start {
    /// Of the tree's height.
    pub trunk_share: f64,
    /// The first limbs' length, against the tree's height above the trunk.
    pub limb_share: f64,
    /// The trunk aims this share of the way from upright to the cloud's centre.
    pub lean: f64,
    /// The way that the first fork faces.
    pub roll: f64,
    /// LS, T, E and EC.
    pub length_shrink: f64,
    pub twist: f64,
    pub pitch: f64,
    pub fork: f64,
    /// The second twist is 180° − T in the paper's text, and −T in its formula.
    pub follows_text: bool,
    pub frame_levels: usize,
    pub interior_levels: usize,
}

/// A segment that is about to grow.
#[derive(Debug, Clone, Copy)]
pub struct Apex {
    pub rotation: DQuat,
    pub length_m: f64,
    pub radius_m: f64,
}

/// LS, RS, T and E, as one rule takes them.
struct Shape {
    length_shrink: f64,
    radius_shrink: f64,
    twist: f64,
    pitch: f64,
}

impl Start {
    fn shape(&self) -> Shape {
        Shape {
            length_shrink: self.length_shrink,
            radius_shrink: RADIUS_SHRINK,
            twist: self.twist,
            pitch: self.pitch,
        }
    }

    /// `u` lies between -1 and 1.
    fn varied_shape(&self, u: f64) -> Shape {
        Shape {
            length_shrink: self.length_shrink + u / 10.0,
            radius_shrink: RADIUS_SHRINK + u / 20.0,
            twist: self.twist + 15.0 * u,
            pitch: self.pitch + 7.5 * u,
        }
    }

    fn forked(&self, parent: Apex, shape: Shape) -> Vec<Apex> {
        let second_twist = if self.follows_text { 180.0 } else { 0.0 } - shape.twist;
        vec![
            shape.child(parent, shape.twist, shape.pitch),
            shape.child(parent, second_twist, self.fork - shape.pitch),
        ]
    }

    /// Stage 1.
    pub fn in_frame(&self, parent: Apex) -> Vec<Apex> {
        self.forked(parent, self.shape())
    }

    /// Stage 2, with the paper's random numbers u and r.
    pub fn in_interior(&self, parent: Apex, [u, r]: [f64; 2]) -> Vec<Apex> {
        let shape = self.varied_shape(u);
        match r {
            _ if r > 0.6 => self.forked(parent, shape),
            _ if r > 0.2 => vec![shape.child(parent, shape.twist, shape.pitch)],
            _ => vec![shape.child(parent, -shape.twist, shape.pitch)],
        }
    }

    /// Stage 3. `ahead` are the ways from the tip to the points in the ball.
    pub fn among_points(
        &self,
        parent: Apex,
        ahead: &[DVec3],
        threshold: f64,
        [u, r]: [f64; 2],
    ) -> Vec<Apex> {
        let count = ahead.len() as f64;
        if ahead.is_empty() {
            Vec::new()
        } else if count > threshold {
            let mut shape = self.shape();
            shape.length_shrink += count / 50.0;
            shape.radius_shrink += count / 60.0;
            self.forked(parent, shape)
        } else if r > 0.6 {
            self.forked(parent, self.varied_shape(u))
        } else {
            let heading = parent.rotation * DVec3::Z;
            let aim = ahead.iter().sum::<DVec3>().normalize_or(heading);
            vec![Apex {
                rotation: DQuat::from_rotation_arc(heading, aim) * parent.rotation,
                ..self.varied_shape(u).child(parent, 0.0, 0.0)
            }]
        }
    }
}

impl Shape {
    fn child(&self, parent: Apex, twist: f64, pitch: f64) -> Apex {
        let turn =
            DQuat::from_rotation_z(twist.to_radians()) * DQuat::from_rotation_y(pitch.to_radians());
        Apex {
            rotation: parent.rotation * turn,
            length_m: parent.length_m * self.length_shrink.min(MAX_SHRINK),
            radius_m: parent.radius_m * self.radius_shrink.min(MAX_SHRINK),
        }
    }
}

/// Two thirds of the points that a ball holds on average. One point alone is never many.
pub fn threshold(points_per_m3: f64, ball_radius_m: f64) -> f64 {
    (2.0 / 3.0 * points_per_m3 * 4.0 / 3.0 * PI * ball_radius_m.powi(3)).max(1.0)
}
