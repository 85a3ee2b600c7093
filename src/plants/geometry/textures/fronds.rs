//! The giant leaves of palms and bananas. Each fills the picture, with its stalk at the foot. The numbers are set by eye.

use super::{
    Canvas, Field,
    canvas::{side_of, tilted},
};
use crate::base::{maths::smoothstep, random::Random};
use glam::{Vec2, Vec3};
use std::f32::consts::PI;

const RIB: Vec3 = Vec3::new(1.0, 0.8, 0.6);

/// Paints a strap that is widest near its base, and pointed.
fn add_leaflet(canvas: &mut Canvas, from: Vec2, to: Vec2, half_width: f32, colour: Vec3) {
    canvas.shape(from, to, half_width, |along, aside| {
        let own = half_width * (1.0 - along.powi(3)) * (0.5 + 3.0 * along).min(1.0);
        let fold = if aside > 0.0 { 0.85 } else { 1.12 };
        (own - aside.abs(), colour * fold)
    });
}

/// The picture is drawn about four times as long as it is wide, so these leaflets point forward more than they seem to.
pub fn feather() -> Canvas {
    const PAIRS: usize = 42;
    /// The leaflets begin this far up the rib.
    const STALK: f32 = 0.14;

    let mut canvas = Canvas::clear();
    let mut random = Random::new(40);
    for number in 0..PAIRS * 2 {
        let share = (number / 2) as f32 / PAIRS as f32;
        let from = Vec2::new(0.5, STALK + share * 0.8);
        let reach = 0.48 * ((0.12 + 0.82 * share).powf(0.75) * PI).sin() * random.range(0.88, 1.0);
        let forward = 0.045 + 0.02 * share + random.range(-0.008, 0.008);
        let to = from + Vec2::new(reach * side_of(number), forward.min(0.995 - from.y));
        let colour = Vec3::splat(random.range(0.42, 0.62));
        add_leaflet(&mut canvas, from, to, 0.0105, colour);
    }
    canvas.stroke(Vec2::new(0.5, 0.0), Vec2::new(0.5, 0.99), 0.05, RIB);
    canvas
}

pub fn fan() -> Canvas {
    const SEGMENTS: usize = 34;
    const SPREAD_DEG: f32 = 128.0;
    const HUB: Vec2 = Vec2::new(0.5, 0.33);

    let mut canvas = Canvas::clear();
    let mut random = Random::new(41);
    canvas.stroke(Vec2::new(0.5, 0.0), HUB, 0.035, RIB * 0.7);
    for number in 0..=SEGMENTS {
        let share = number as f32 / SEGMENTS as f32 * 2.0 - 1.0;
        let length = (0.44 + 0.22 * (1.0 - share.abs()).powi(2)) * random.range(0.9, 1.0);
        let to = HUB + tilted(share * SPREAD_DEG) * length;
        let colour = Vec3::splat(random.range(0.42, 0.6));
        add_leaflet(&mut canvas, HUB, to, 0.019, colour);
    }
    canvas
}

/// The wind has torn the blade along its veins.
pub fn paddle() -> Canvas {
    Canvas::filled(|at| {
        let across = (at.x - 0.5).abs();
        let outline = 0.49 * (at.y * PI).sin().max(0.0).powf(0.38);
        let on_vein = Vec2::new(0.3 * at.x.round(), (at.y - across * 0.1) * 3.0);
        let tearing = Field(42).smooth(on_vein * Vec2::new(1.0, 2.0));
        let is_torn = (tearing - 0.25).abs() < across * 0.16 - 0.012;

        let veins = 0.5 + 0.06 * Field(43).smooth(on_vein * 6.0) + 0.05 * (at.x - 0.5).signum();
        let rib = smoothstep(0.03, 0.018, across / (1.1 - at.y));
        let colour = Vec3::splat(veins).lerp(RIB, rib);
        let cover = f32::from(across < outline && !is_torn);
        (colour * cover).extend(cover)
    })
}
