//! Sprays of foliage: how many a crown needs, their shape, and holding them to the measured outline.

use super::{Detail, Material, RandomStream, Specimen, TreeMesh, Vertex, stem::Stem, tube::Limb};
use crate::{
    base::maths::smoothstep,
    forest::{CrownCurve, species::Habit},
};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

// The numbers here are set by eye. Those in threes are for low, medium and high detail.
/// The squares of the sprays' lengths add up to this many times the area of the crown's envelope, which closes the
/// crown from afar, and leaves gaps to the sky from below.
const LAYERS: [f32; 3] = [4.6, 4.9, 6.2];
/// A spray is this long, but no more than this share of the crown's radius, unless the crown would need too many.
const SPRAY_M: [f32; 3] = [2.2, 1.15, 0.62];
const SPRAY_PER_RADIUS: [f32; 3] = [1.4, 1.0, 0.75];
const MAX_SPRAYS: [f32; 3] = [96.0, 460.0, 2600.0];
const MIN_SPRAYS: usize = 8;
/// Half the width of a photographed spray's card, and of a painted spray's kite, are these shares of its length.
const PHOTOGRAPH_HALF_WIDTH: f32 = 0.35;
const KITE_HALF_WIDTH: f32 = 0.44;
/// A kite's side corners hang below its axis by this share of its length.
const KITE_FOLD: f32 = 0.16;
/// The envelope's area is summed over this many frustums.
const FRUSTUMS: usize = 12;
/// A leader longer than this would be out of scale on any tree.
const MAX_LEADER_M: f32 = 1.3;
/// Twigs may overhang the outline by this share of the crown's radius, but never reach beyond its widest point.
pub const MAX_OVERHANG: f32 = 0.14;
/// The heart of a crown gets this share of the sky's light, and its surface gets that much more.
const LIGHT_AT_HEART: f32 = 0.4;
const LIGHT_ADDED_AT_SURFACE: f32 = 0.6;
/// The base of a crown gets this share of the sky's light, and its top gets that much more.
const LIGHT_AT_BASE: f32 = 0.68;
const LIGHT_ADDED_AT_TOP: f32 = 0.32;
/// Wood in the heart of a crown loses this share of its light.
const WOOD_SHADE: f32 = 0.5;
/// A spray's own normal has this weight when it is blended with the crown's, which has a weight of 1.
const OWN_NORMAL_WEIGHT: f32 = 0.55;

pub const COMPASS: [Vec2; 4] = [Vec2::Y, Vec2::X, Vec2::NEG_Y, Vec2::NEG_X];
/// On a card of this length the leaves of one spray have their true size. A longer one shows many sprays.
const TRUE_SPRAY_M: f32 = 0.72;
/// In full shade a crown has this share less foliage.
const SHED_IN_SHADE: f32 = 0.68;

/// A spray is a leafy twig. It is drawn as a kite folded along its axis, so that it shows from every side.
#[derive(Debug, Clone, Copy)]
pub struct Spray {
    pub base: Vec3,
    pub heading: Vec3,
    /// The spray's upper side faces roughly this way.
    pub up: Vec3,
    pub length: f32,
    pub tone: f32,
}

impl Spray {
    /// A photograph fills its frame to the corners, so with `is_photograph` the card is a rectangle.
    pub fn add_to(&self, mesh: &mut TreeMesh, material: Material, is_photograph: bool) {
        let side = self
            .heading
            .cross(self.up)
            .try_normalize()
            .unwrap_or(self.heading.any_orthonormal_vector());

        let up = side.cross(self.heading);
        let along = self.heading * self.length;
        let first = mesh.vertices.len();

        if is_photograph {
            let half = side * self.length * PHOTOGRAPH_HALF_WIDTH;
            mesh.add_card(
                [
                    self.base - half,
                    self.base + half,
                    self.base + along + half,
                    self.base + along - half,
                ],
                material,
            );
        } else {
            let middle = self.base + along * 0.5 - up * self.length * KITE_FOLD;
            let half = side * self.length * KITE_HALF_WIDTH;
            // Each corner has texture coordinates, and the side corners tilt their normals outward with the fold.
            const FOLD_TILT: f32 = 0.4;
            let corners = [
                (self.base, Vec2::new(0.5, 1.0), 0.0),
                (middle + half, Vec2::new(1.0, 0.5), FOLD_TILT),
                (self.base + along, Vec2::new(0.5, 0.0), 0.0),
                (middle - half, Vec2::new(0.0, 0.5), -FOLD_TILT),
            ];

            mesh.add_fan(corners.map(|(at, uv, tilt)| {
                Vertex::new(at, (up + side * tilt).normalize(), uv, material)
            }));
        }

        mesh.vertices[first..]
            .iter_mut()
            .for_each(|vertex| vertex.tone = self.tone);
    }
}

/// The budget says how many sprays a crown gets and how long they are. Lower detail has fewer and larger sprays that
/// cover the same area, so that a crown does not thin with distance.
#[derive(Debug, Clone, Copy)]
pub struct SprayBudget {
    pub count: usize,
    pub length: f32,
}

impl SprayBudget {
    pub fn of(tree: &Specimen) -> Self {
        let crown = &tree.crown;
        let density = tree.species.density * (1.0 - SHED_IN_SHADE * tree.shade);
        let cover = surface_m2(crown) * density * tree.detail.pick(LAYERS);
        let natural = tree
            .detail
            .pick(SPRAY_M)
            .min(crown.mean_radius_m().max(0.05) * tree.detail.pick(SPRAY_PER_RADIUS));

        let length = natural.max((cover / tree.detail.pick(MAX_SPRAYS)).sqrt());
        Self {
            count: ((cover / (length * length)) as usize).max(MIN_SPRAYS),
            length,
        }
    }
}

/// Returns the area of the crown's envelope.
pub fn surface_m2(crown: &CrownCurve) -> f32 {
    let point = |i: usize| {
        let z = crown.base_m + crown.length_m() * i as f32 / FRUSTUMS as f32;
        Vec2::new(
            if i.is_multiple_of(FRUSTUMS) {
                0.0
            } else {
                crown.share_at(z) * crown.mean_radius_m()
            },
            z,
        )
    };

    (0..FRUSTUMS)
        .map(|i| TAU * (point(i).x + point(i + 1).x) / 2.0 * point(i).distance(point(i + 1)))
        .sum()
}

/// Returns the point of the crown's outline at a height, in the level direction `toward`.
pub fn outline_point(crown: &CrownCurve, z: f32, toward: Vec2) -> Vec3 {
    (toward * crown.share_at(z) * crown.reach_m(toward)).extend(z)
}

/// Returns the direction in which the crown as a whole faces at a point. The crown is treated as a rounded body whose
/// normals tilt a little upward.
pub fn crown_normal(crown: &CrownCurve, at: Vec3) -> Vec3 {
    /// The lower half counts as this much deeper than it is, so that the underside faces less steeply down.
    const LOWER_HALF_STRETCH: f32 = 1.6;
    const VERTICAL_WEIGHT: f32 = 0.8;
    const UPWARD_BIAS: f32 = 0.2;

    // The body's centre lies mostly at the widest point, drawn toward a fixed share of the crown's length.
    let usual_centre_m = crown.base_m + crown.length_m() * 0.4;
    let centre_m = crown.widest_m * 0.7 + usual_centre_m * 0.3;
    let half_height_m = if at.z > centre_m {
        crown.top_m - centre_m
    } else {
        (centre_m - crown.base_m) * LOWER_HALF_STRETCH
    };

    let outward = at.truncate() / crown.mean_radius_m().max(0.01);
    let upward = (at.z - centre_m) / half_height_m.max(0.01);
    outward
        .extend(upward * VERTICAL_WEIGHT + UPWARD_BIAS)
        .normalize_or(Vec3::Z)
}

/// Makes the foliage meet the measured top, base and four radii exactly and pass none of them, then shades it.
pub fn finish_crown(mesh: &mut TreeMesh, tree: &Specimen, spray_length: f32) {
    add_outermost_limbs(mesh, tree, spray_length);
    add_outermost_sprays(mesh, tree, spray_length);
    clamp_to_crown(mesh, &tree.crown, spray_length);
    shade_crown(mesh, &tree.crown);
}

/// Adds a spray with its tip on each measured point: the four radii, the base and the top.
fn add_outermost_sprays(mesh: &mut TreeMesh, tree: &Specimen, spray_length: f32) {
    let crown = &tree.crown;
    let is_photograph = tree.species.branch_image.is_some();
    let length = spray_length.min(crown.length_m().max(0.02));

    let mut pin = |tip: Vec3, heading: Vec3, up: Vec3, length: f32, material: Material| {
        Spray {
            base: tip - heading * length,
            heading,
            up,
            length,
            tone: 0.2,
        }
        .add_to(mesh, material, is_photograph || material == Material::Tip);
    };

    for toward in COMPASS {
        pin(
            outline_point(crown, crown.widest_m, toward),
            toward.extend(0.0),
            Vec3::Z,
            spray_length.min(crown.reach_m(toward)),
            Material::Spray,
        );
    }

    let aside = Vec2::from_angle(tree.random(RandomStream::OutermostSprays).range(0.0, TAU));
    pin(
        (aside * length * 0.3).extend(crown.base_m),
        (aside * 0.3).extend(-0.6).normalize(),
        aside.extend(0.0),
        length * 0.6,
        Material::Spray,
    );

    let top = if tree.species.habit == Habit::Conifer {
        Material::Tip
    } else {
        Material::Spray
    };

    for facing in [aside, aside.perp()] {
        pin(
            Vec3::Z * crown.top_m,
            Vec3::Z,
            facing.extend(0.0),
            length.min(MAX_LEADER_M),
            top,
        );
    }
}

/// Chooses the material that gives leaves their true size on a card of this length, to within a factor of √2.
pub fn material_for(length_m: f32) -> Material {
    match (length_m / TRUE_SPRAY_M).log2().round() as u8 {
        0 => Material::Spray,
        halvings => Material::Bough(halvings.min(Material::MAX_HALVINGS)),
    }
}

/// Pulls stray foliage back inside the crown's outline, and gives the sprays the material that suits their length.
fn clamp_to_crown(mesh: &mut TreeMesh, crown: &CrownCurve, spray_length: f32) {
    for vertex in &mut mesh.vertices {
        if vertex.material == Material::Spray {
            vertex.material = material_for(spray_length);
        }

        let at = &mut vertex.position;
        at.z = at.z.min(crown.top_m);
        if !vertex.material.is_wood() {
            at.z = at.z.max(crown.base_m);
            let (toward, distance) = at.truncate().normalize_and_length();
            let room_m = crown.reach_m(toward) * (crown.share_at(at.z) + MAX_OVERHANG).min(1.0);
            *at = (toward * distance.min(room_m)).extend(at.z);
        }
    }
}

/// Adds a leafy limb toward each measured radius, so that the spray which marks it does not hang in the air.
fn add_outermost_limbs(mesh: &mut TreeMesh, tree: &Specimen, spray_length: f32) {
    let crown = &tree.crown;
    let stem = Stem::of(tree);
    let mut random = tree.random(RandomStream::OutermostLimbs);

    for toward in COMPASS
        .into_iter()
        .filter(|toward| crown.reach_m(*toward) > spray_length * 1.5)
    {
        let reach = crown.reach_m(toward) - spray_length * 0.7;
        let end = (toward * reach).extend(crown.widest_m);
        let slope = tree.species.branch_angle.max(0.0).to_radians().tan();
        let start = stem.centre((end.z - reach * slope).max(crown.base_m));

        let limb = Limb {
            start,
            control: start.midpoint(end)
                + toward.perp().extend(0.0) * reach * random.range(-0.15, 0.15),
            end,
            radius: (reach * 0.011).min(stem.radius(start.z) * 0.5),
        };

        if tree.detail > Detail::Low {
            limb.add_to(mesh, tree.detail.pick([1, 2, 4]), 3);
        }

        // The limb's sprays fill an area, so their number goes with the square of its reach.
        let count = ((reach / spray_length).powi(2) * 0.8).min(30.0) as usize;
        for _ in 0..count {
            let t = random.range(0.5, 0.97);
            let scatter = random.offset() * Vec3::new(1.0, 1.0, 0.5);
            let heading = (limb.heading(t) * 0.7 + scatter).normalize_or(Vec3::Z);

            let spray = Spray {
                base: limb.at(t),
                heading,
                up: Vec3::Z + random.offset() * 0.5,
                length: spray_length,
                tone: random.range(-0.3, 0.5),
            };

            spray.add_to(mesh, Material::Spray, tree.species.branch_image.is_some());
        }
    }
}

/// Rounds the foliage's normals toward the crown's, and darkens whatever is deep inside or low down.
pub fn shade_crown(mesh: &mut TreeMesh, crown: &CrownCurve) {
    for vertex in mesh
        .vertices
        .iter_mut()
        .filter(|vertex| vertex.position.z >= crown.base_m)
    {
        let height = ((vertex.position.z - crown.base_m) / crown.length_m().max(0.01)).min(1.0);
        let near_surface = smoothstep(
            0.15,
            1.0,
            crown.relative_radius_of(vertex.position).min(1.0),
        );
        let near_top = smoothstep(0.75, 1.0, height);
        let exposure = near_surface.max(near_top);
        if vertex.material.is_wood() {
            // The shade fades in above the crown's base, so that the stem shows no edge there.
            let fade_in = smoothstep(0.0, 0.2, height);
            vertex.light *= 1.0 - WOOD_SHADE * fade_in * (1.0 - exposure);
        } else {
            let by_exposure = LIGHT_AT_HEART + LIGHT_ADDED_AT_SURFACE * exposure;
            let by_height = LIGHT_AT_BASE + LIGHT_ADDED_AT_TOP * height;
            vertex.light *= by_exposure * by_height;
            vertex.normal = (vertex.normal * OWN_NORMAL_WEIGHT
                + crown_normal(crown, vertex.position))
            .normalize_or(Vec3::Z);
        }
    }
}
