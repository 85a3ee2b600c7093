//! The paper's three sets of rules, each of which gives a segment its children.

use glam::{DQuat, DVec3};
use std::f64::consts::PI;

/// However many points lie ahead, a child is smaller than its parent.
pub const MAX_SHRINK: f64 = 0.95;
/// The radius shrinks by Leonardo's rule. The score does not depend on it, so it is not searched.
const RADIUS_SHRINK: f64 = 0.707;

/// These are the starting values that the paper leaves open. Angles are in degrees.
#[derive(Debug, Clone, Copy)]
pub struct StartingValues {
    /// The trunk's length is this share of the tree's height.
    pub trunk_share: f64,
    /// The first limbs' length is based on this share of the tree's height above the trunk.
    pub limb_share: f64,
    /// The trunk aims this share of the way from upright to the cloud's centre.
    pub lean: f64,
    /// The trunk is rolled by this angle, which sets the way that the first fork faces.
    pub roll: f64,
    /// A child's length is this share of its parent's (the paper's LS).
    pub length_shrink: f64,
    /// The first child is rolled about its parent by this angle (T).
    pub twist: f64,
    /// The first child is pitched away from its parent by this angle (E).
    pub pitch: f64,
    /// The pitches of a fork's two children add up to this angle (EC).
    pub fork: f64,
    /// The second twist is 180° − T in the paper's text, and −T in its formula.
    pub follows_text: bool,
    pub frame_levels: usize,
    pub interior_levels: usize,
}

/// An apex is a segment that is about to grow.
#[derive(Debug, Clone, Copy)]
pub struct Apex {
    pub rotation: DQuat,
    pub length_m: f64,
    pub radius_m: f64,
}

/// These are the values with which one rule makes a child: the paper's LS, RS, T and E.
struct Branching {
    length_shrink: f64,
    radius_shrink: f64,
    twist: f64,
    pitch: f64,
}

impl StartingValues {
    fn branching(&self) -> Branching {
        Branching {
            length_shrink: self.length_shrink,
            radius_shrink: RADIUS_SHRINK,
            twist: self.twist,
            pitch: self.pitch,
        }
    }

    /// Varies the values as the paper does, by its random number `u`, which lies between -1 and 1.
    fn varied_branching(&self, u: f64) -> Branching {
        Branching {
            length_shrink: self.length_shrink + u / 10.0,
            radius_shrink: RADIUS_SHRINK + u / 20.0,
            twist: self.twist + 15.0 * u,
            pitch: self.pitch + 7.5 * u,
        }
    }

    fn forked(&self, parent: Apex, branching: Branching) -> Vec<Apex> {
        let second_twist = if self.follows_text { 180.0 } else { 0.0 } - branching.twist;
        vec![
            branching.child(parent, branching.twist, branching.pitch),
            branching.child(parent, second_twist, self.fork - branching.pitch),
        ]
    }

    /// Applies the rule of stage 1, in which every segment forks.
    pub fn in_frame(&self, parent: Apex) -> Vec<Apex> {
        self.forked(parent, self.branching())
    }

    /// Applies the rules of stage 2. Of the paper's random numbers, `u` varies the values and `r` chooses the rule.
    pub fn in_interior(&self, parent: Apex, [u, r]: [f64; 2]) -> Vec<Apex> {
        let branching = self.varied_branching(u);
        match r {
            _ if r > 0.6 => self.forked(parent, branching),
            _ if r > 0.2 => vec![branching.child(parent, branching.twist, branching.pitch)],
            _ => vec![branching.child(parent, -branching.twist, branching.pitch)],
        }
    }

    /// Applies the rules of stage 3. `ahead` holds the offsets from the tip to the points in the ball before it.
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
            let mut branching = self.branching();
            branching.length_shrink += count / 50.0;
            branching.radius_shrink += count / 60.0;
            self.forked(parent, branching)
        } else if r > 0.6 {
            self.forked(parent, self.varied_branching(u))
        } else {
            let heading = parent.rotation * DVec3::Z;
            let aim = ahead.iter().sum::<DVec3>().normalize_or(heading);
            vec![Apex {
                rotation: DQuat::from_rotation_arc(heading, aim) * parent.rotation,
                ..self.varied_branching(u).child(parent, 0.0, 0.0)
            }]
        }
    }
}

impl Branching {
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

/// Returns the count above which a ball holds many points: two thirds of the average, and at least one.
pub fn threshold(points_per_m3: f64, ball_radius_m: f64) -> f64 {
    (2.0 / 3.0 * points_per_m3 * 4.0 / 3.0 * PI * ball_radius_m.powi(3)).max(1.0)
}
