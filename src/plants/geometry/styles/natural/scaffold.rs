//! The limbs and forks that carry a crown's lobes. Each is as thick as the wood beyond it needs: the pipe model.

use super::MAX_LIMB_DEG;
use crate::{
    base::random::Random,
    plants::geometry::{
        Detail, RandomStream, Specimen, TreeMesh,
        stem::Stem,
        tube::{Limb, Ring, add_tube},
    },
};
use glam::Vec3;

// The numbers in this file are set by eye.
/// Limbs may leave the stem at this many heights, which reach up to this share of the crown's length.
const STEM_NODES: usize = 14;
const HIGHEST_START: f32 = 0.85;
/// An old tree of the most forking species has this many leaders beside its stem.
const MAX_FORKS: f32 = 3.4;
/// Those leaders leave the stem below the first share of the crown's length, and go to lobes above the second.
const FORK_ZONE: f32 = 0.25;
const LEADER_ZONE: f32 = 0.55;
/// A limb's nodes are about this share of the crown's radius apart, and their number stays within this range.
const NODE_SPACING: f32 = 0.22;
const LIMB_NODES: [f32; 2] = [2.0, 9.0];
/// The most crooked limb wanders by this share of that spacing.
const CROOK: f32 = 0.62;
/// A lobe joins the node that costs least. The cost is the distance to the lobe, plus this share of the path from the
/// crown's base to the node.
const DETOUR_COST: f32 = 0.4;
/// The distance costs more by this factor times the square of the error from the species' branching angle, in radians.
const ANGLE_COST: f32 = 1.6;
const FORK_DEG: f32 = 35.0;
/// A limb's radius against the stem's goes with this power of its share of the wood.
const PIPE_EXPONENT: f32 = 0.36;
const MAX_CHILD_SHARE: f32 = 0.82;
const TIP_RADIUS_M: f32 = 0.004;
/// At low, medium and high detail, limbs thinner than these shares of the stem are left out.
const THINNEST_DRAWN: [f32; 3] = [0.3, 0.14, 0.0];
const BARK_TONE: f32 = -0.3;

struct Node {
    at: Vec3,
    heading: Vec3,
    /// A node on the stem has no parent.
    parent: Option<usize>,
    /// This is the length of the path along the wood from the crown's base to the node.
    path_m: f32,
    radius_m: f32,
}

pub struct Scaffold {
    /// The stem's nodes come first, and every other node comes after its parent.
    nodes: Vec<Node>,
    /// Each limb owns a range of the nodes.
    limbs: Vec<std::ops::Range<usize>>,
}

impl Scaffold {
    pub fn grow(tree: &Specimen, stem: &Stem, lobes: &[Vec3]) -> Self {
        let crown = &tree.crown;
        let mut random = tree.random(RandomStream::Scaffold);
        let on_stem = |number: usize| {
            let path_m = crown.length_m() * HIGHEST_START * number as f32 / (STEM_NODES - 1) as f32;
            let z = crown.base_m + path_m;
            Node {
                at: stem.centre(z),
                heading: Vec3::Z,
                parent: None,
                path_m,
                radius_m: stem.radius(z),
            }
        };
        let mut scaffold = Self {
            nodes: (0..STEM_NODES).map(on_stem).collect(),
            limbs: Vec::new(),
        };

        // The farthest lobes get their limbs first, so that the nearer ones can branch from those.
        let base = scaffold.nodes[0].at;
        let mut waiting = lobes.to_vec();
        waiting.sort_by(|a, b| a.distance(base).total_cmp(&b.distance(base)));

        let forks =
            (MAX_FORKS * tree.species.forking * tree.age().sqrt() * random.range(0.6, 1.2)).round();
        let twist = random.angle();
        for fork in 0..forks as u8 {
            let toward =
                glam::Vec2::from_angle(twist + f32::from(fork) * std::f32::consts::TAU / forks);
            let is_high =
                |index: &usize| waiting[*index].z > crown.base_m + crown.length_m() * LEADER_ZONE;
            let out = |index: &usize| waiting[*index].truncate().dot(toward);
            if let Some(index) = (0..waiting.len())
                .filter(is_high)
                .max_by(|a, b| out(a).total_cmp(&out(b)))
            {
                let from = random.index((STEM_NODES as f32 * FORK_ZONE) as usize + 1);
                scaffold.add_limb(tree, from, waiting.remove(index), &mut random);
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
        let cost = |node: &Node| {
            let (toward, distance_m) = (lobe - node.at).normalize_and_length();
            let favoured = if node.parent.is_none() {
                from_stem
            } else {
                FORK_DEG.to_radians()
            };
            let miss = toward.dot(node.heading).clamp(-1.0, 1.0).acos() - favoured;
            distance_m * (1.0 + ANGLE_COST * miss * miss) + DETOUR_COST * node.path_m
        };
        let costs = self.nodes.iter().map(cost).enumerate();
        costs
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(index, _)| index)
    }

    fn add_limb(&mut self, tree: &Specimen, from: usize, end: Vec3, random: &mut Random) {
        let start = self.nodes[from].at;
        let length_m = start.distance(end);
        // A limb swings out first and then climbs, unless the species' twigs hang.
        let bow = (end - start) * Vec3::new(0.16, 0.16, -0.08) * (1.0 - 2.2 * tree.species.hanging);
        let curve = Limb {
            start,
            control: start.midpoint(end) + bow + random.offset() * length_m * 0.06,
            end,
            radius: 0.0,
        };

        let spacing_m = (tree.crown.mean_radius_m() * NODE_SPACING).max(0.01);
        let count = (length_m / spacing_m).clamp(LIMB_NODES[0], LIMB_NODES[1]) as usize;
        let first = self.nodes.len();
        for number in 1..=count {
            let parent = if number == 1 {
                from
            } else {
                self.nodes.len() - 1
            };
            let crook =
                random.offset().normalize_or_zero() * CROOK * tree.species.crookedness * length_m
                    / count as f32;
            let at = curve.at(number as f32 / count as f32) + crook;
            let before = &self.nodes[parent];
            self.nodes.push(Node {
                at,
                heading: (at - before.at).normalize_or(Vec3::Z),
                parent: Some(parent),
                path_m: before.path_m + at.distance(before.at),
                radius_m: 0.0,
            });
        }
        self.limbs.push(first..self.nodes.len());
    }

    fn thicken(&mut self) {
        // A node's load is the length of all the wood beyond it.
        let mut loads_m = vec![0.0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                loads_m[parent] += loads_m[index] + node.path_m - self.nodes[parent].path_m;
            }
        }

        let total_m = loads_m[..STEM_NODES].iter().sum::<f32>().max(f32::EPSILON);
        for limb in &self.limbs {
            let bearer = self.nodes[limb.start]
                .parent
                .expect("a limb leaves the wood");
            let thickest_m = self.nodes[bearer].radius_m * MAX_CHILD_SHARE;
            for index in limb.clone() {
                let radius_m =
                    self.nodes[0].radius_m * (loads_m[index] / total_m).powf(PIPE_EXPONENT);
                self.nodes[index].radius_m = radius_m.max(TIP_RADIUS_M).min(thickest_m);
            }
        }
    }

    pub fn add_to(&self, mesh: &mut TreeMesh, detail: Detail) {
        let stem_m = self.nodes[0].radius_m;
        for limb in &self.limbs {
            let own = &self.nodes[limb.clone()];
            let bearer = &self.nodes[own[0].parent.expect("a limb leaves the wood")];
            // A limb swells toward its joint.
            let radius_m = (own[0].radius_m * 1.3).min(bearer.radius_m * 0.9);
            if radius_m < stem_m * detail.pick(THINNEST_DRAWN) {
                continue;
            }

            // Nodes are skipped counting from the tip, so that the tip is always kept.
            let kept = own.iter().rev().step_by(detail.pick([3, 2, 1])).rev();
            let mut rings = vec![Ring {
                centre: bearer.at,
                radius: radius_m,
            }];
            rings.extend(kept.map(|node| Ring {
                centre: node.at,
                radius: node.radius_m,
            }));
            let sides = 3.0 + detail.pick([0.0, 3.0, 9.0]) * radius_m / stem_m;
            add_tube(mesh, &rings, sides as usize, BARK_TONE);
        }
    }
}
