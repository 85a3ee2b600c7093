//! The limbs and forks that carry a crown's lobes. Each is as thick as the wood beyond it needs: the pipe model.

use super::MAX_LIMB_DEG;
use crate::{
    base::random::Random,
    plants::geometry::{
        Detail, Specimen, TreeMesh,
        stem::Stem,
        tube::{Limb, Ring, add_tube},
    },
};
use glam::Vec3;

// The numbers in this file are set by eye.
/// Limbs may leave the stem at so many heights, up to this share of the crown's length.
const STEM_KNOTS: usize = 14;
const HIGHEST_START: f32 = 0.85;
/// An old tree of the most forking species has this many leaders beside its stem.
const MAX_FORKS: f32 = 3.4;
/// They leave the stem within this share of the crown's length, for lobes above this other.
const FORK_ZONE: f32 = 0.25;
const LEADER_ZONE: f32 = 0.55;
/// A limb has a knot about every this share of the crown's radius, within these counts.
const KNOT_SPACING: f32 = 0.3;
const KNOTS: [f32; 2] = [2.0, 7.0];
/// The most crooked limb wanders by this share of that spacing.
const CROOK: f32 = 0.38;
/// A lobe joins the wood where the way to it is short, and this share of the way from the crown's base counts too.
const DETOUR_COST: f32 = 0.4;
/// How much it counts against a way that it leaves at an angle which the species does not favour.
const ANGLE_COST: f32 = 1.6;
const FORK_DEG: f32 = 35.0;
/// A limb's radius against the stem's goes with this power of its share of the wood.
const PIPE_EXPONENT: f32 = 0.4;
const MAX_CHILD_SHARE: f32 = 0.82;
const TIP_RADIUS_M: f32 = 0.004;
/// By detail: limbs thinner than this share of the stem are left out.
const THINNEST_DRAWN: [f32; 3] = [0.3, 0.14, 0.0];
const BARK_TONE: f32 = -0.3;

struct Knot {
    at: Vec3,
    heading: Vec3,
    /// `None` on the stem.
    parent: Option<usize>,
    /// The way to it from the crown's base.
    way_m: f32,
    radius_m: f32,
}

pub struct Scaffold {
    /// The stem's come first, and every other after its parent.
    knots: Vec<Knot>,
    /// Each limb's own knots.
    limbs: Vec<std::ops::Range<usize>>,
}

impl Scaffold {
    pub fn grow(tree: &Specimen, stem: &Stem, lobes: &[Vec3]) -> Self {
        let crown = &tree.crown;
        let mut random = tree.random(13);
        let on_stem = |number: usize| {
            let way_m = crown.length_m() * HIGHEST_START * number as f32 / (STEM_KNOTS - 1) as f32;
            let z = crown.base_m + way_m;
            Knot {
                at: stem.centre(z),
                heading: Vec3::Z,
                parent: None,
                way_m,
                radius_m: stem.radius(z),
            }
        };
        let mut scaffold = Self {
            knots: (0..STEM_KNOTS).map(on_stem).collect(),
            limbs: Vec::new(),
        };

        // The farthest lobes get their limbs first, so that the nearer ones can branch from those.
        let base = scaffold.knots[0].at;
        let mut waiting = lobes.to_vec();
        waiting.sort_by(|a, b| a.distance(base).total_cmp(&b.distance(base)));

        let forks =
            (MAX_FORKS * tree.species.forking * tree.age() * random.range(0.6, 1.2)).round();
        let twist = random.angle();
        for fork in 0..forks as u8 {
            let toward =
                glam::Vec2::from_angle(twist + f32::from(fork) * std::f32::consts::TAU / forks);
            let is_high =
                |place: &usize| waiting[*place].z > crown.base_m + crown.length_m() * LEADER_ZONE;
            let out = |place: &usize| waiting[*place].truncate().dot(toward);
            if let Some(place) = (0..waiting.len())
                .filter(is_high)
                .max_by(|a, b| out(a).total_cmp(&out(b)))
            {
                let from = random.index((STEM_KNOTS as f32 * FORK_ZONE) as usize + 1);
                scaffold.add_limb(tree, from, waiting.remove(place), &mut random);
            }
        }

        for lobe in waiting.into_iter().rev() {
            scaffold.add_limb(tree, scaffold.best_start(tree, lobe), lobe, &mut random);
        }
        scaffold.thicken();
        scaffold
    }

    fn best_start(&self, tree: &Specimen, lobe: Vec3) -> usize {
        let from_stem = (90.0 - (tree.species.branch_angle + 10.0).min(MAX_LIMB_DEG)).to_radians();
        let cost = |knot: &Knot| {
            let (toward, distance_m) = (lobe - knot.at).normalize_and_length();
            let favoured = if knot.parent.is_none() {
                from_stem
            } else {
                FORK_DEG.to_radians()
            };
            let miss = toward.dot(knot.heading).clamp(-1.0, 1.0).acos() - favoured;
            distance_m * (1.0 + ANGLE_COST * miss * miss) + DETOUR_COST * knot.way_m
        };
        let costs = self.knots.iter().map(cost).enumerate();
        costs
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(place, _)| place)
    }

    fn add_limb(&mut self, tree: &Specimen, from: usize, end: Vec3, random: &mut Random) {
        let start = self.knots[from].at;
        let length_m = start.distance(end);
        // It swings out first and then climbs, unless the species' twigs hang.
        let bow = (end - start) * Vec3::new(0.16, 0.16, -0.08) * (1.0 - 2.2 * tree.species.hanging);
        let curve = Limb {
            start,
            control: start.midpoint(end) + bow + random.offset() * length_m * 0.06,
            end,
            radius: 0.0,
        };

        let spacing_m = (tree.crown.mean_radius_m() * KNOT_SPACING).max(0.01);
        let count = (length_m / spacing_m).clamp(KNOTS[0], KNOTS[1]) as usize;
        let first = self.knots.len();
        for number in 1..=count {
            let parent = if number == 1 {
                from
            } else {
                self.knots.len() - 1
            };
            let crook =
                random.offset() * CROOK * tree.species.crookedness * length_m / count as f32;
            let at = curve.at(number as f32 / count as f32) + crook;
            let before = &self.knots[parent];
            self.knots.push(Knot {
                at,
                heading: (at - before.at).normalize_or(Vec3::Z),
                parent: Some(parent),
                way_m: before.way_m + at.distance(before.at),
                radius_m: 0.0,
            });
        }
        self.limbs.push(first..self.knots.len());
    }

    fn thicken(&mut self) {
        // The length of wood beyond each knot.
        let mut loads_m = vec![0.0; self.knots.len()];
        for (place, knot) in self.knots.iter().enumerate().rev() {
            if let Some(parent) = knot.parent {
                loads_m[parent] += loads_m[place] + knot.way_m - self.knots[parent].way_m;
            }
        }

        let total_m = loads_m[..STEM_KNOTS].iter().sum::<f32>().max(f32::EPSILON);
        for limb in &self.limbs {
            let bearer = self.knots[limb.start]
                .parent
                .expect("a limb leaves the wood");
            let thickest_m = self.knots[bearer].radius_m * MAX_CHILD_SHARE;
            for place in limb.clone() {
                let radius_m =
                    self.knots[0].radius_m * (loads_m[place] / total_m).powf(PIPE_EXPONENT);
                self.knots[place].radius_m = radius_m.max(TIP_RADIUS_M).min(thickest_m);
            }
        }
    }

    pub fn add_to(&self, mesh: &mut TreeMesh, detail: Detail) {
        let stem_m = self.knots[0].radius_m;
        for limb in &self.limbs {
            let own = &self.knots[limb.clone()];
            let bearer = &self.knots[own[0].parent.expect("a limb leaves the wood")];
            // It swells toward its joint.
            let radius_m = (own[0].radius_m * 1.3).min(bearer.radius_m * 0.9);
            if radius_m < stem_m * detail.pick(THINNEST_DRAWN) {
                continue;
            }

            // Counted from the tip, so that the tip is always among them.
            let kept = own.iter().rev().step_by(detail.pick([3, 1, 1])).rev();
            let mut rings = vec![Ring {
                centre: bearer.at,
                radius: radius_m,
            }];
            rings.extend(kept.map(|knot| Ring {
                centre: knot.at,
                radius: knot.radius_m,
            }));
            let sides = 3.0 + detail.pick([0.0, 3.0, 9.0]) * radius_m / stem_m;
            add_tube(mesh, &rings, sides as usize, BARK_TONE);
        }
    }
}
