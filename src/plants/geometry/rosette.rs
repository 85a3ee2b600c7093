//! Builds a palm or a banana: one stem, under a rosette of giant leaves. The numbers are set by eye.

use super::{
    Material, RandomStream, Specimen, TreeMesh, Vertex,
    foliage::{COMPASS, outline_point},
    stem::Stem,
    tube::Limb,
};
use crate::forest::{
    CrownCurve,
    species::{Foliage, Habit},
};
use glam::{FloatExt, Vec2, Vec3};

const GOLDEN_ANGLE: f32 = 2.399_963;
/// The leaves spring from the heart, which lies this share of the way up the crown.
const PALM_HEART: f32 = 0.46;
const BANANA_HEART: f32 = 0.08;
/// The spear reaches this share of the way from the heart to the top.
const SPEAR: f32 = 0.35;
/// A plant of usual density has this many leaves, besides those that mark its measured sizes.
const PALM_LEAVES: f32 = 26.0;
const BANANA_LEAVES: f32 = 5.0;
/// A fan covers less of the crown than a feather, so there are this many times as many.
const FANS_PER_FEATHER: f32 = 1.6;
/// A plant that keeps all its dead leaves has this many of them for each live one.
const DEAD_PER_LIVE: f32 = 0.45;
/// A leaf ends between these shares of the way to the outline.
const REACHES: [f32; 2] = [0.82, 1.0];
/// The topmost and the lowest leaf end at these shares of the crown's radius, and dead ones between the last two.
const TOP_LEAF_REACH: f32 = 0.12;
const LOWEST_LEAF_REACH: f32 = 0.45;
const DEAD_LEAF_REACHES: [f32; 2] = [0.15, 0.35];
/// The other leaves end between these shares of the crown's length. A banana's all rise, and a palm's fill a ball.
const PALM_TIPS: [f32; 2] = [0.06, 0.97];
const BANANA_TIPS: [f32; 2] = [0.3, 0.97];
/// A leaf's stalk has a radius of this share of the leaf's length.
const STALK_RADIUS: f32 = 0.016;
/// The rosette shades its own heart, which gets this share of the light.
const HEART_LIGHT: f32 = 0.6;

/// How one kind of giant leaf is built. Widths are shares of the blade's length.
struct Blade {
    /// This share of the leaf is a bare stalk.
    stalk: f32,
    half_width: f32,
    /// The blade's edges hang below its rib by this share of its half width.
    droop: f32,
    /// The leaf arches above its chord by this share of its length.
    arch: f32,
}

impl Blade {
    fn of(foliage: Foliage) -> Self {
        let [stalk, half_width, droop, arch] = match foliage {
            Foliage::Fan => [0.42, 0.55, 0.25, 0.1],
            Foliage::Paddle => [0.1, 0.17, 0.45, 0.42],
            _ => [0.0, 0.15, 0.9, 0.48],
        };
        Self {
            stalk,
            half_width,
            droop,
            arch,
        }
    }
}

struct Leaf {
    tip: Vec3,
    /// The leaf leaves the stem in this level direction.
    toward: Vec2,
    /// It is turned about its rib by this many radians.
    roll: f32,
    tone: f32,
    material: Material,
}

pub fn add_plant(mesh: &mut TreeMesh, tree: &Specimen) {
    let crown = &tree.crown;
    let (heart_share, usual_count) = match (tree.species.habit, tree.species.foliage) {
        (Habit::Banana, _) => (BANANA_HEART, BANANA_LEAVES),
        (_, Foliage::Fan) => (PALM_HEART, PALM_LEAVES * FANS_PER_FEATHER),
        _ => (PALM_HEART, PALM_LEAVES),
    };
    let stem = Stem::of(tree);
    let heart = stem.centre(crown.base_m + crown.length_m() * heart_share);
    stem.add_to(mesh, heart.z.max(0.01), tree.detail);

    // The youngest leaf is still rolled up, and ends the stem in a spear.
    let spear_end = heart + Vec3::Z * (crown.top_m - heart.z) * SPEAR;
    let spear = Limb {
        start: heart,
        control: heart.midpoint(spear_end),
        end: spear_end,
        radius: stem.radius(heart.z),
    };
    spear.add_to(mesh, 1, Stem::sides(tree.detail));

    let count = usual_count * tree.species.density;
    for leaf in leaves(tree, count, heart) {
        add_leaf(mesh, tree, heart, &leaf);
    }
    hold_within(mesh, crown);
}

fn leaves(tree: &Specimen, count: f32, heart: Vec3) -> Vec<Leaf> {
    let crown = &tree.crown;
    let mut random = tree.random(RandomStream::Rosette);
    let twist = random.angle();
    let on_spiral = |number: usize| Vec2::from_angle(twist + number as f32 * GOLDEN_ANGLE);

    // The first six end on the measured points: the four radii, the top and the base.
    let mut tips =
        Vec::from_iter(COMPASS.map(|toward| outline_point(crown, crown.widest_m, toward)));
    let near_stem =
        |number: usize, share: f32| on_spiral(number) * crown.reach_m(on_spiral(number)) * share;
    tips.push(near_stem(0, TOP_LEAF_REACH).extend(crown.top_m));
    tips.push(near_stem(1, LOWEST_LEAF_REACH).extend(crown.base_m));

    let [lowest, highest] = match tree.species.habit {
        Habit::Banana => BANANA_TIPS,
        _ => PALM_TIPS,
    };
    for number in 0..count as usize {
        let z =
            crown.base_m + crown.length_m() * lowest.lerp(highest, (number as f32 + 0.5) / count);
        let on_outline = outline_point(crown, z, on_spiral(number + 2));
        tips.push(heart.lerp(on_outline, random.range(REACHES[0], REACHES[1])));
    }
    let live = tips.len();

    // Dead leaves hang close to the stem.
    let hanging_m = crown.mean_radius_m().min(heart.z * 0.7);
    for number in 0..(live as f32 * DEAD_PER_LIVE * tree.species.withering) as usize {
        let aside = near_stem(
            number,
            random.range(DEAD_LEAF_REACHES[0], DEAD_LEAF_REACHES[1]),
        );
        tips.push(heart + aside.extend(-hanging_m * random.range(0.7, 1.0)));
    }

    let leaf = |(number, tip): (usize, Vec3)| Leaf {
        tip,
        toward: (tip - heart).truncate().normalize_or(Vec2::X),
        roll: random.range(-0.5, 0.5),
        // The old, low leaves are yellower.
        tone: random.range(-0.4, 0.4) + (heart.z - tip.z) / crown.length_m().max(0.01),
        material: if number < live {
            Material::Leaf
        } else {
            Material::WitheredLeaf
        },
    };
    tips.into_iter().enumerate().map(leaf).collect()
}

/// Adds a leaf as an arching strip, which is folded along its rib.
fn add_leaf(mesh: &mut TreeMesh, tree: &Specimen, heart: Vec3, leaf: &Leaf) {
    let blade = Blade::of(tree.species.foliage);
    let chord = leaf.tip - heart;
    let level_side = leaf.toward.perp().extend(0.0);
    let above_chord = chord.cross(level_side);
    let rib = Limb {
        start: heart,
        control: heart + chord * 0.45 + above_chord * blade.arch,
        end: leaf.tip,
        radius: 0.0,
    };
    if blade.stalk > 0.0 {
        let end = rib.at(blade.stalk * 1.2);
        let stalk = Limb {
            control: rib.at(blade.stalk * 0.6),
            end,
            radius: chord.length() * STALK_RADIUS,
            ..rib
        };
        stalk.add_to(mesh, 1, 3);
    }

    let half_width_m = chord.length() * (1.0 - blade.stalk) * blade.half_width;
    let stretches: usize = tree.detail.pick([3, 5, 8]);
    let vertex = |at: usize| {
        let along = (at / 3) as f32 / stretches as f32;
        let across = (at % 3) as f32 - 1.0;
        let t = blade.stalk.lerp(1.0, along);
        let side = level_side.rotate_axis(rib.heading(t), leaf.roll * (0.4 + along));
        let up = rib.heading(t).cross(side).normalize_or(Vec3::Z);

        let offset = (side * across - up * across.abs() * blade.droop) * half_width_m;
        let normal = (up + side * across * blade.droop + Vec3::Z * 0.6).normalize_or(Vec3::Z);
        let uv = Vec2::new(0.5 + across / 2.0, 1.0 - along);
        Vertex {
            tone: leaf.tone,
            light: HEART_LIGHT.lerp(1.0, t),
            ..Vertex::new(rib.at(t) + offset, normal, uv, leaf.material)
        }
    };
    mesh.add_grid(3, (0..(stretches + 1) * 3).map(vertex));
}

/// Keeps the live leaves between the measured base and top, and within the four radii.
fn hold_within(mesh: &mut TreeMesh, crown: &CrownCurve) {
    for vertex in &mut mesh.vertices {
        let at = &mut vertex.position;
        at.z = at.z.clamp(0.0, crown.top_m);
        if vertex.material == Material::Leaf {
            let (toward, distance) = at.truncate().normalize_and_length();
            *at = (toward * distance.min(crown.reach_m(toward))).extend(at.z.max(crown.base_m));
        }
    }
}
