//! Builds a stem with its measured DBH and height. Its root flare, taper and slight sweep are set by eye.

use super::{
    Detail, RandomStream, Specimen, TreeMesh,
    tube::{Ring, add_tube},
};
use crate::{base::maths::smoothstep, forest::species::Habit};
use glam::{Vec2, Vec3};
use std::f32::consts::PI;

pub const BREAST_HEIGHT_M: f32 = 1.3;

/// A stem sweeps from the plumb line by this share of its height, but stays well inside its narrowest crown radius.
const CONIFER_SWEEP: f32 = 0.006;
const BROADLEAF_SWEEP: f32 = 0.011;
const MAX_SWEEP_PER_RADIUS: f32 = 0.3;
/// A tree bends to and fro, and a palm in one long curve.
const WINDING: Vec2 = Vec2::new(7.0, 11.0);
const PALM_WINDING: Vec2 = Vec2::ONE;
/// A crooked species, and a tree in the shade, wander by up to this share more.
const CROOKED_SWEEP: f32 = 1.2;
/// Within its crown, the most crooked broadleaf's stem zigzags by this share of the crown's narrowest radius.
const ZIGZAG: f32 = 0.2;
/// It turns this many radians for each share of the crown's length, in two directions.
const ZIGZAG_RATES: Vec2 = Vec2::new(15.0, 21.0);
/// Below this the stem is plumb, so that it stands exactly where it was mapped.
const PLUMB_M: f32 = 2.5;
/// Within the crown, a stem loses this share of its radius to its limbs.
const CONIFER_LOSS_TO_LIMBS: f32 = 0.25;
const BROADLEAF_LOSS_TO_LIMBS: f32 = 0.8;
/// A stem that forks has passed into its limbs this share of the crown's length below the top.
const FORKED_SHARE: f32 = 0.45;
/// The taper lies between a paraboloid's exponent of 0.5 and a cone's of 1.
const TAPER_EXPONENT: f32 = 0.72;
/// A palm or a banana hardly tapers, and a bamboo does so mostly near its top.
const ROSETTE_TAPER_EXPONENT: f32 = 0.1;
const BAMBOO_TAPER_EXPONENT: f32 = 0.6;
const TIP_RADIUS_M: f32 = 0.004;

/// A tree below this height has no DBH to speak of, so its stem's radius is at least this share of its height.
const SEEDLING_M: f32 = 1.5;
const SEEDLING_RADIUS_SHARE: f32 = 0.005;
/// A tree that does not pass breast height has its nominal radius at this share of its height.
const SEEDLING_REFERENCE_SHARE: f32 = 0.2;
const MIN_RADIUS_M: f32 = 0.001;

/// Below breast height the stem widens steadily by the first share of its radius, and by the second just at the ground.
const BUTT_SWELL: f32 = 0.1;
const ROOT_FLARE: f32 = 0.38;
/// Up to this height the stem is ribbed by its roots, and at the ground it gets this much less light.
const ROOTS_M: f32 = 0.7;
const ROOT_SHADE: f32 = 0.35;

pub struct Stem {
    height_m: f32,
    crown_base_m: f32,
    /// By this height the limbs have taken their whole share of the stem's radius.
    fully_branched_m: f32,
    breast_radius_m: f32,
    loss_to_limbs: f32,
    taper_exponent: f32,
    /// A bamboo has no flare, and a tree has all of it.
    flare: f32,
    sweep: Vec2,
    /// The stem winds through this many radians from foot to top, in two directions.
    winding: Vec2,
    zigzag_m: f32,
    phase: f32,
    tone: f32,
}

impl Stem {
    pub fn of(tree: &Specimen) -> Self {
        let mut random = tree.random(RandomStream::Stem);
        let crown = &tree.crown;
        let (sweep_share, loss_to_limbs, taper_exponent) = match tree.species.habit {
            Habit::Conifer => (CONIFER_SWEEP, CONIFER_LOSS_TO_LIMBS, TAPER_EXPONENT),
            Habit::Broadleaf => (BROADLEAF_SWEEP, BROADLEAF_LOSS_TO_LIMBS, TAPER_EXPONENT),
            Habit::Palm | Habit::Banana => (BROADLEAF_SWEEP, 0.0, ROSETTE_TAPER_EXPONENT),
            Habit::Bamboo => (0.0, CONIFER_LOSS_TO_LIMBS, BAMBOO_TAPER_EXPONENT),
        };
        let narrowest_m = crown.radii_m.into_iter().fold(f32::MAX, f32::min);
        let crookedness = tree.species.crookedness.max(tree.shade);
        let sweep_m = (crown.top_m * sweep_share * (1.0 + CROOKED_SWEEP * crookedness))
            .min(narrowest_m * MAX_SWEEP_PER_RADIUS);
        let min_radius_m = if crown.top_m < SEEDLING_M {
            crown.top_m * SEEDLING_RADIUS_SHARE
        } else {
            MIN_RADIUS_M
        };

        Self {
            height_m: crown.top_m,
            crown_base_m: crown.base_m,
            fully_branched_m: crown.top_m
                - crown.length_m() * FORKED_SHARE * tree.species.forking * tree.age(),
            breast_radius_m: (tree.dbh_m() / 2.0).max(min_radius_m),
            loss_to_limbs,
            taper_exponent,
            flare: f32::from(tree.species.habit != Habit::Bamboo),
            sweep: Vec2::from_angle(random.angle()) * sweep_m * random.range(0.45, 1.0),
            winding: if tree.species.habit.has_rosette() {
                PALM_WINDING
            } else {
                WINDING
            },
            zigzag_m: narrowest_m
                * ZIGZAG
                * crookedness.powi(2)
                * f32::from(tree.species.habit == Habit::Broadleaf),
            phase: random.angle(),
            tone: random.range(-0.6, 0.6),
        }
    }

    /// Returns the stem's centre at a height. The stem winds in two directions at different rates, and is back over its
    /// foot at the top.
    pub fn centre(&self, z: f32) -> Vec3 {
        let share = ((z - PLUMB_M) / (self.height_m - PLUMB_M).max(1.0)).clamp(0.0, 1.0);
        let wave = Vec2::new(
            (share * self.winding.x + self.phase).sin(),
            0.6 * (share * self.winding.y + self.phase * 2.0).sin(),
        );
        let aside = self.sweep.rotate(wave) * (share * PI).sin() * smoothstep(0.0, 0.2, share);

        let from_m = self.crown_base_m.max(PLUMB_M);
        let in_crown = ((z - from_m) / (self.height_m - from_m).max(1.0)).clamp(0.0, 1.0);
        let zigzag = (ZIGZAG_RATES * in_crown + self.phase).map(f32::sin) * (in_crown * PI).sin();
        (aside + zigzag * self.zigzag_m).extend(z)
    }

    pub fn radius(&self, z: f32) -> f32 {
        let has_dbh = self.height_m > BREAST_HEIGHT_M + 0.01;
        let reference_m = if has_dbh {
            BREAST_HEIGHT_M
        } else {
            self.height_m * SEEDLING_REFERENCE_SHARE
        };
        if z < reference_m {
            let below = 1.0 - z / reference_m;
            let swell = BUTT_SWELL * below + ROOT_FLARE * below.powi(5);
            return self.breast_radius_m * (1.0 + self.flare * swell);
        }

        let share_left = ((self.height_m - z) / (self.height_m - reference_m)).max(0.0);
        let in_crown = smoothstep(
            self.crown_base_m.max(reference_m),
            self.fully_branched_m.max(reference_m + 0.01),
            z,
        );
        let radius_m = self.breast_radius_m
            * share_left.powf(self.taper_exponent)
            * (1.0 - self.loss_to_limbs * in_crown);
        radius_m.max(self.breast_radius_m.min(TIP_RADIUS_M))
    }

    pub fn sides(detail: Detail) -> usize {
        detail.pick([4, 8, 16])
    }

    /// Adds the stem from the ground to `top_m`.
    pub fn add_to(&self, mesh: &mut TreeMesh, top_m: f32, detail: Detail) {
        let ring = |z: f32| Ring {
            centre: self.centre(z),
            radius: self.radius(z),
        };
        let rings: Vec<Ring> = ring_heights(top_m, detail).into_iter().map(ring).collect();

        let first = mesh.vertices.len();
        let sides = Self::sides(detail);
        add_tube(mesh, &rings, sides, self.tone);

        // Rings lie level, so that the stem measures true at every height, and swell into roots at the foot.
        for (number, vertex) in mesh.vertices[first..].iter_mut().enumerate() {
            let ring = rings[number / (sides + 1)];
            let outward = vertex.normal.truncate().normalize_or(Vec2::X);
            let low = (1.0 - ring.centre.z / ROOTS_M).max(0.0).powi(2);
            let ribs = if detail == Detail::High {
                self.flare * self.root_ribs(outward.to_angle())
            } else {
                0.0
            };

            vertex.position =
                ring.centre + (outward * ring.radius * (1.0 + low * ribs)).extend(0.0);
            vertex.normal = outward.extend(low * 0.5).normalize();
            vertex.light = 1.0 - ROOT_SHADE * low;
        }
    }

    /// Returns the share by which roots swell the radius in a direction. There are five strong ribs and three weak
    /// ones.
    fn root_ribs(&self, turn: f32) -> f32 {
        0.2 * (turn * 5.0 + self.phase).sin() + 0.1 * (turn * 3.0 - self.phase).sin()
    }
}

/// Returns the heights of the stem's rings: close together in the flare, one at breast height, and evenly spaced above.
pub(super) fn ring_heights(top_m: f32, detail: Detail) -> Vec<f32> {
    let foot: &[f32] = detail.pick([
        &[0.0, BREAST_HEIGHT_M],
        &[0.0, 0.35, BREAST_HEIGHT_M],
        &[0.0, 0.12, 0.3, 0.65, BREAST_HEIGHT_M, 2.0],
    ]);
    let mut heights: Vec<f32> = foot
        .iter()
        .copied()
        .filter(|z| *z < top_m - 0.005 || *z == 0.0)
        .collect();

    let from_m = heights[heights.len() - 1];
    let stretches = if top_m < 1.0 {
        1
    } else {
        detail.pick([4, 9, 20])
    };
    heights
        .extend((1..=stretches).map(|i| from_m + (top_m - from_m) * i as f32 / stretches as f32));
    heights
}

impl TreeMesh {
    /// Adds the tree's stem, with its measured DBH and height.
    pub fn add_stem(&mut self, tree: &Specimen) {
        Stem::of(tree).add_to(self, tree.crown.top_m, tree.detail);
    }
}
