//! Grows the bare twigs of a winter crown, one to the tip of each card of leaves. The numbers are set by eye.
//!
//! So the twigs fill the same measured outline as the leaves do, in any style and at any detail.

use super::{Material, TreeMesh};
use crate::base::random::Random;
use glam::Vec3;

/// No tree has more twigs than this, and they start from no more points of its wood.
const MAX_TWIGS: usize = 1700;
const MAX_STARTS: usize = 700;
/// A start counts as farther away by this factor times how much the twig would turn from its natural way.
const TURN_COST: f32 = 2.5;
/// A twig's natural way is out from the foot of the crown, and by this weight the way that its leaves pointed.
const OWN_HEADING_WEIGHT: f32 = 0.7;
/// A twig's radius is this share of its length, within these limits.
const RADIUS_PER_LENGTH: f32 = 0.008;
const RADII_M: [f32; 2] = [0.002, 0.03];
/// Its middle strays from the straight line by this share of its length.
const CROOK: f32 = 0.09;

pub struct Twig {
    /// These are its base, its middle and its tip.
    pub points: [Vec3; 3],
    /// The radius is that at its base.
    pub radius_m: f32,
}

struct Bud {
    at: Vec3,
    heading: Vec3,
}

pub fn in_place_of_leaves(mesh: &TreeMesh) -> Vec<Twig> {
    let mut random = Random::new(mesh.vertices.len() as u64);
    let mut buds = buds(mesh);
    let lowest_m = buds.iter().map(|bud| bud.at.z).fold(f32::MAX, f32::min);
    let mut starts = wood_above(mesh, lowest_m);

    let mut twigs = Vec::new();
    // In a random order the first twigs are long, and the later ones fork from those.
    while !buds.is_empty() && twigs.len() < MAX_TWIGS {
        let bud = buds.swap_remove(random.index(buds.len()));
        let outward = (bud.at - Vec3::Z * lowest_m).normalize_or(Vec3::Z);
        let natural = (outward + bud.heading * OWN_HEADING_WEIGHT).normalize_or(Vec3::Z);
        let cost = |start: &Vec3| {
            let way = bud.at - *start;
            way.length() * (1.0 + TURN_COST) - TURN_COST * way.dot(natural)
        };
        let costs = starts.iter().map(|start| (cost(start), *start));
        let Some((_, start)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };

        let length_m = start.distance(bud.at);
        let bow = (random.offset() - bud.heading) * length_m * CROOK;
        let middle = start.midpoint(bud.at) + bow;
        starts.extend([middle, middle.midpoint(bud.at)]);
        twigs.push(Twig {
            points: [start, middle, bud.at],
            radius_m: (length_m * RADIUS_PER_LENGTH).clamp(RADII_M[0], RADII_M[1]),
        });
    }
    twigs
}

/// Returns the tip of each card. A card is two triangles, and its picture runs from its base, at 1, to its tip, at 0.
fn buds(mesh: &TreeMesh) -> Vec<Bud> {
    let triangles = mesh.indices.as_chunks::<3>().0.iter();
    let cards = triangles
        .map(|corners| corners.map(|index| &mesh.vertices[index as usize]))
        .filter(|corners| corners[0].material.is_spray())
        .step_by(2);
    let bud = |mut corners: [&super::Vertex; 3]| {
        corners.sort_by(|a, b| a.uv.y.total_cmp(&b.uv.y));
        let [tip, _, base] = corners.map(|corner| corner.position);
        Bud {
            at: tip,
            heading: (tip - base).normalize_or(Vec3::Z),
        }
    };
    cards.map(bud).collect()
}

/// Returns points on the axes of the stem and the limbs.
fn wood_above(mesh: &TreeMesh, lowest_m: f32) -> Vec<Vec3> {
    let mut points = Vec::new();
    let bark = mesh.vertices.iter().filter(|vertex| {
        // Each ring of a tube has one vertex on the seam of its picture.
        vertex.material == Material::Bark && vertex.uv.x == 0.0 && vertex.position.z >= lowest_m
    });
    points.extend(bark.map(|vertex| vertex.position - vertex.normal * vertex.wood_radius_m));
    let stride = points.len() / MAX_STARTS + 1;
    points.into_iter().step_by(stride).collect()
}
