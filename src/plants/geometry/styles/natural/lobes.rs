//! The crown of a broadleaf or a pine: lobes of foliage under the outline, on a scaffold of limbs.

use super::{GOLDEN_ANGLE, scaffold::Scaffold};
use crate::{
    forest::{CrownCurve, species::Habit},
    plants::geometry::{
        Material, RandomStream, Specimen, Spray, TreeMesh,
        foliage::{SprayBudget, crown_normal, outline_point, surface_m2},
        stem::Stem,
    },
};
use glam::{FloatExt, Vec2, Vec3};

// The numbers in this file are set by eye. Those that decide a crown's build are named.
/// A lobe's radius is this share of the crown's, and a little more so that a sapling has few.
const LOBE_PER_RADIUS: f32 = 0.27;
const MIN_LOBE_M: f32 = 0.12;
/// Lobes differ in size between these factors.
const LOBE_SIZES: [f32; 2] = [0.65, 1.25];
/// Each lobe gets this many times its radius squared of the crown's envelope, which leaves clefts between them.
const ENVELOPE_PER_LOBE: f32 = 5.6;
/// In a fully clumped crown each lobe has this share more of the envelope, and is smaller by the second share.
const CLUMPED_ROOM: f32 = 0.5;
const CLUMPED_SHRINKING: f32 = 0.2;
/// Its sprays are fewer by this share, or they would pile up unseen.
const CLUMPED_THINNING: f32 = 0.3;
const MIN_LOBES: f32 = 7.0;
const MAX_LOBES: f32 = 72.0;
/// An old or a clumped crown's underside has only this share of the lobes, so that its limbs show from below.
const OLD_UNDERSIDE: f32 = 0.15;
/// A lobe's height is the first share of its width where it is round, and the second where it is a flat layer.
const FLATNESS: [f32; 2] = [0.8, 0.3];
/// The crown is cut into this many level bands to spread the lobes over it.
const BANDS: usize = 48;
/// A band's share of the lobes goes with its relative radius plus this, so that the narrow top gets some too.
const MIN_BAND_WEIGHT: f32 = 0.3;
/// The underside's thinning fades out at this rate with relative height, so it ends just below the crown's middle.
const UNDERSIDE_FADE: f32 = 2.2;
/// A lobe's centre lies inside the outline by between these multiples of its radius.
const LOBE_DEPTHS: [f32; 2] = [0.55, 1.3];
/// A lobe's side gets this share of the light. Its top gets that much more, and its underside that much less.
const LOBE_SIDE_LIGHT: f32 = 0.86;
const LOBE_LIGHT_RANGE: f32 = 0.2;
/// A species that hangs more than this weeps: the second share of its sprays hang from each lobe in strands.
const WEEPING: f32 = 0.85;
const STRAND_SHARE: f32 = 0.7;
/// A strand has this many sprays, each of which starts this share of its length below the last.
const SPRAYS_A_STRAND: usize = 9;
const STRAND_STEP: f32 = 0.6;

struct Lobe {
    centre: Vec3,
    radius_m: f32,
    tone: f32,
}

pub fn add(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, budget: SprayBudget) {
    let lobes = lobes(tree);
    let centres: Vec<Vec3> = lobes.iter().map(|lobe| lobe.centre).collect();
    Scaffold::grow(tree, stem, &centres).add_to(mesh, tree.detail);

    let count = budget.count as f32 * (1.0 - CLUMPED_THINNING * tree.species.clumping);
    let per_m2 = count / lobes.iter().map(|lobe| lobe.radius_m.powi(2)).sum::<f32>();
    let mut owed = 0.5;
    for (lobe, number) in lobes.iter().zip(0..) {
        owed += lobe.radius_m.powi(2) * per_m2;
        let weeps = tree.species.hanging > WEEPING;
        let in_strands = (owed * STRAND_SHARE * f32::from(weeps)) as usize;
        add_sprays(
            mesh,
            tree,
            (lobe, number),
            owed as usize - in_strands,
            budget.length,
        );
        add_strands(mesh, tree, (lobe, number), in_strands, budget.length);
        owed = owed.fract();
    }
}

/// Returns heights that spread `count` points over the crown's surface. The base gets `underside` times its share.
fn spread_heights(crown: &CrownCurve, count: usize, underside: f32) -> Vec<f32> {
    let share = |band: usize| (band as f32 + 0.5) / BANDS as f32;
    let height = |band: usize| crown.base_m + crown.length_m() * share(band);
    let weight = |band: usize| {
        let thinning = underside.lerp(1.0, (share(band) * UNDERSIDE_FADE).min(1.0));
        (crown.share_at(height(band)) + MIN_BAND_WEIGHT) * thinning
    };
    let step = (0..BANDS).map(weight).sum::<f32>() / count as f32;

    let mut reached = 0.0;
    let mut heights = Vec::new();
    for band in 0..BANDS {
        reached += weight(band);
        heights.resize(((reached / step + 0.5) as usize).min(count), height(band));
    }
    heights
}

fn lobes(tree: &Specimen) -> Vec<Lobe> {
    let crown = &tree.crown;
    let mut random = tree.random(RandomStream::Lobes);
    let room_m = crown.mean_radius_m().min(crown.length_m() * 0.6);
    let usual_m = (room_m * LOBE_PER_RADIUS + MIN_LOBE_M).min(crown.mean_radius_m().max(0.02));
    let clumping = tree.species.clumping;
    let envelope_m2 = usual_m * usual_m * ENVELOPE_PER_LOBE * (1.0 + CLUMPED_ROOM * clumping);
    let count = (surface_m2(crown) / envelope_m2).clamp(MIN_LOBES, MAX_LOBES);
    let usual_m = usual_m * (1.0 - CLUMPED_SHRINKING * clumping);
    let twist = random.angle();

    let lobe = |(i, z): (usize, f32)| {
        let toward = Vec2::from_angle(twist + i as f32 * GOLDEN_ANGLE + random.range(-0.45, 0.45));
        let on_outline = outline_point(crown, z, toward);
        let radius_m = usual_m * random.range(LOBE_SIZES[0], LOBE_SIZES[1]);
        let centre = on_outline
            - crown_normal(crown, on_outline)
                * radius_m
                * random.range(LOBE_DEPTHS[0], LOBE_DEPTHS[1]);
        Lobe {
            centre: centre.with_z(centre.z.max(crown.base_m).min(crown.top_m)),
            radius_m,
            tone: random.range(-0.5, 0.5),
        }
    };
    let heights = spread_heights(
        crown,
        count as usize,
        1f32.lerp(OLD_UNDERSIDE, tree.age().max(clumping)),
    );
    heights.into_iter().enumerate().map(lobe).collect()
}

fn add_sprays(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    (lobe, number): (&Lobe, u64),
    count: usize,
    usual_length: f32,
) {
    let mut random = tree.random(RandomStream::LobeSprays(number));
    let species = tree.species;

    // In the shade any tree spreads its leaves flat. A pine's shoots turn up, and a broadleaf's hang.
    let layering = species.layering.max(tree.shade);
    let flatness =
        FLATNESS[0].lerp(FLATNESS[1], layering) + species.hanging * 0.7 * (1.0 - species.clumping);
    let lift = match species.habit {
        Habit::Conifer => 0.6,
        _ => -0.15 - species.hanging * 1.5,
    };
    let squash = Vec3::new(1.0, 1.0, flatness);
    let levelling = Vec3::new(1.0, 1.0, 1.0 - 0.6 * layering);
    let outward = crown_normal(&tree.crown, lobe.centre);

    for _ in 0..count {
        // This is the spray's direction from the lobe's centre. It favours the lobe's outer and upper sides.
        let within = (random.offset() + outward * 0.25 + Vec3::Z * 0.15).normalize_or(Vec3::Z);
        let length = usual_length * random.range(0.8, 1.2);

        let away = within * Vec3::new(1.0, 1.0, 0.4) + outward * 0.35;
        let heading =
            ((away + random.offset() * 0.55) * levelling + Vec3::Z * lift).normalize_or(Vec3::Z);
        let reach_m = (lobe.radius_m * 1.2 - length * 0.2).max(0.0);
        let middle = lobe.centre + within * squash * reach_m * random.range(0.15, 1.0).sqrt();

        let first = mesh.vertices.len();
        let spray = Spray {
            base: middle - heading * length * 0.5,
            heading,
            up: Vec3::Z * (0.7 + 0.8 * layering) + within + random.offset() * 0.35,
            length,
            tone: lobe.tone + random.range(-0.35, 0.35),
        };
        spray.add_to(mesh, Material::Spray, species.branch_image.is_some());

        // Each lobe is lit as a small crown of its own: bright on top, dark beneath.
        for vertex in &mut mesh.vertices[first..] {
            vertex.normal = (vertex.normal + within * 1.2).normalize_or(Vec3::Z) * 1.5;
            vertex.light = LOBE_SIDE_LIGHT + LOBE_LIGHT_RANGE * within.z;
        }
    }
}

/// Hangs a lobe's sprays in strands, as on a weeping willow.
fn add_strands(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    (lobe, number): (&Lobe, u64),
    count: usize,
    length: f32,
) {
    let mut random = tree.random(RandomStream::LobeSprays(number));
    let outward = lobe.centre.truncate().normalize_or(Vec2::X).extend(0.0);
    let mut strand_top = lobe.centre;
    let mut tone = lobe.tone;

    for spray in 0..count {
        let place = spray % SPRAYS_A_STRAND;
        if place == 0 {
            strand_top = lobe.centre + (random.offset() - Vec3::Z * 0.3) * lobe.radius_m;
            tone = lobe.tone + random.range(-0.6, 0.6);
        }
        let base = strand_top - Vec3::Z * length * STRAND_STEP * place as f32;
        // A strand ends where it would leave the crown.
        if tree.crown.relative_radius_of(base - Vec3::Z * length) <= 1.0 {
            Spray {
                base,
                heading: (random.offset() * 0.1 - Vec3::Z).normalize(),
                up: outward + random.offset(),
                length,
                tone,
            }
            .add_to(mesh, Material::Spray, tree.species.branch_image.is_some());
        }
    }
}
