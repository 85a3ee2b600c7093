//! The crown of a fir, a spruce, a young pine or a bamboo: whorls of limbs on one leader, each with flat sprays.

use super::{GOLDEN_ANGLE, MAX_LIMB_DEG};
use crate::{
    base::maths::smoothstep,
    forest::species::Foliage,
    plants::geometry::{
        Detail, Material, RandomStream, Specimen, Spray, TreeMesh,
        foliage::{SprayBudget, outline_point},
        stem::Stem,
        textures::Field,
        tube::Limb,
    },
};
use glam::{FloatExt, Vec2, Vec3};
use std::f32::consts::TAU;

// The numbers in this file are set by eye. Those in threes are for low, medium and high detail.
/// Whorls are this far apart, plus this share of the crown's radius.
const WHORL_SPACING_M: f32 = 0.3;
const WHORL_SPACING_PER_RADIUS: f32 = 0.12;
/// A fully clumped crown has its whorls this share farther apart, and its foliage on this share less of each limb.
const CLUMPED_SPACING: f32 = 0.45;
const CLUMPED_BARENESS: f32 = 0.55;
/// A pine's shoots turn up by this much, where a fir's lie flat.
const PINE_LIFT: f32 = 0.6;
/// A young pine is open between its whorls, and has only this share of the usual sprays.
const PINE_FULLNESS: f32 = 0.55;
/// A species that keeps all its dead foliage has this share of it among its lowest sprays, and none above this share
/// of the crown's length.
const WITHERED_AT_BASE: f32 = 0.6;
const WITHERED_UP_TO: f32 = 0.5;
const MIN_WHORLS: f32 = 4.0;
const MAX_WHORLS: f32 = 36.0;
const LIMBS_PER_WHORL: usize = 6;
/// A limb stands above or below its whorl by up to this share of the whorls' spacing.
const MAX_SCATTER: f32 = 0.42;
/// No limb ends above this share of the crown's length, where the outline closes to a point.
const HIGHEST_TIP: f32 = 0.98;
/// A limb's azimuth strays from the golden-angle spiral by up to this many radians.
const AZIMUTH_JITTER: f32 = 0.2;

/// All the limbs of one tree differ from the species' branch angle by up to this much.
const ANGLE_VARIATION_DEG: f32 = 5.0;
/// The lowest limbs hang this far below the branch angle.
const BASE_DROOP_DEG: f32 = 8.0;
/// The highest limbs climb this much more steeply than the lowest.
const TOP_RISE_DEG: f32 = 48.0;
/// A limb leaves the stem at least this share of its reach below the top.
const LEADER_CLEARANCE: f32 = 0.4;
/// A limb's control point lies this share of the way to its tip, and is lowered by this share of its reach.
const SAG_AT: f32 = 0.6;
const SAG: f32 = 0.16;

/// A limb's radius is this share of its reach, and this share more on an old tree.
const RADIUS_PER_REACH: f32 = 0.011;
const OLD_RADIUS_PER_REACH: f32 = 0.008;
/// This is added to every limb's radius, so that the shortest limbs still show.
const BASE_RADIUS_M: f32 = 0.002;
/// No limb is thicker than this share of the stem that bears it.
const MAX_LIMB_PER_STEM: f32 = 0.6;
/// A limb reaches at least this share of the way to the outline, on a young tree and on an old one.
const YOUNG_MIN_REACH: f32 = 0.75;
const OLD_MIN_REACH: f32 = 0.42;
/// The longest limbs reach just past the outline.
const MAX_REACH: f32 = 1.03;

/// An old crown has lost its limbs in patches about this tall, and about this many fit around it.
const GAP_HEIGHT_M: f32 = 4.5;
const GAPS_AROUND: f32 = 3.0;
/// An old tree loses the limbs whose vigour is below this threshold, which falls from the crown's base to its top.
const LOSS_AT_BASE: f32 = 0.55;
const LOSS_AT_TOP: f32 = 0.15;
/// A limb's vigour is this mean, plus the noise times this factor.
const MEAN_VIGOUR: f32 = 0.5;
const VIGOUR_PER_NOISE: f32 = 0.8;

/// Short limbs near the top carry short sprays, so every limb counts as longer by this share of a spray.
const EXTRA_WEIGHT_PER_SPRAY: f32 = 0.6;
/// A spray is no longer than this multiple of its limb's length plus this share of the usual spray's.
const MAX_SPRAY_PER_LIMB: f32 = 1.1;
const MAX_SPRAY_PER_USUAL: f32 = 0.2;
/// The outermost spray starts this share of its length before the limb's tip, so that it ends near the tip.
const TIP_SETBACK: f32 = 0.8;
/// The sprays cover this share of the limb inward from the outermost one, and the rest is bare.
const FOLIATED_SHARE: f32 = 0.75;
/// An exponent above 1 crowds the sprays toward the tip.
const TIP_CROWDING: f32 = 1.2;
/// Sprays hang more where the branch angle is below the horizontal: by 1 for this many degrees, up to this limit.
const DEGREES_PER_DROOP: f32 = 40.0;
const MAX_DROOP_FROM_ANGLE: f32 = 0.6;
/// A spray's upper side tilts at random by this much. A fully layered crown loses this share of the tilt.
const RANDOM_TILT: [f32; 3] = [0.7, 0.45, 0.3];
const LAYERED_TILT_LOSS: f32 = 0.5;
/// From afar a level spray is seen edge on, so this share of the sprays lie on the crown like shingles.
const SHINGLE_SHARE: [f32; 3] = [0.8, 0.35, 0.0];

fn whorl_limbs(tree: &Specimen, stem: &Stem) -> Vec<Limb> {
    let crown = &tree.crown;
    let mut random = tree.random(RandomStream::WhorlLimbs);
    let usual_m = WHORL_SPACING_M + WHORL_SPACING_PER_RADIUS * crown.mean_radius_m();
    let spacing_m = usual_m * (1.0 + CLUMPED_SPACING * tree.species.clumping);
    let whorls = (crown.length_m() / spacing_m).clamp(MIN_WHORLS, MAX_WHORLS) as usize;
    let first_azimuth = random.angle();
    let variation_deg = random.range(-ANGLE_VARIATION_DEG, ANGLE_VARIATION_DEG);

    let age = tree.age();
    // The limbs of a layered crown keep to their whorl, which leaves air between the tiers.
    let scatter = MAX_SCATTER * (1.0 - tree.species.layering);
    let gaps = Field(tree.seed);

    let limb = |number: usize| {
        let whorl = (number / LIMBS_PER_WHORL) as f32 + 0.5 + random.range(-scatter, scatter);
        let height_share = (whorl / whorls as f32).min(HIGHEST_TIP);
        let tip_height_m = crown.base_m + crown.length_m() * height_share;
        let on_spiral = first_azimuth + number as f32 * GOLDEN_ANGLE;
        let toward = Vec2::from_angle(on_spiral + random.range(-AZIMUTH_JITTER, AZIMUTH_JITTER));
        let on_outline = outline_point(crown, tip_height_m, toward);

        // The square root makes long limbs commoner than short ones.
        let min_reach = YOUNG_MIN_REACH.lerp(OLD_MIN_REACH, age);
        let reach_share = min_reach.lerp(MAX_REACH, random.range(0.0, 1.0).sqrt());
        let end = (on_outline.truncate() * reach_share).extend(on_outline.z);

        let in_patches = Vec2::new(toward.to_angle() / TAU * GAPS_AROUND, end.z / GAP_HEIGHT_M);
        let vigour = gaps.smooth(in_patches / Field::BUMPS) * VIGOUR_PER_NOISE + MEAN_VIGOUR;
        // The measured radii are those of living limbs, so losses fade out toward the widest point.
        let whorls_from_widest = (end.z - crown.widest_m).abs() / spacing_m;
        let fade = smoothstep(0.5, 2.0, whorls_from_widest);
        let loss_threshold = age * fade * LOSS_AT_BASE.lerp(LOSS_AT_TOP, height_share);
        let is_lowest_whorl = number < LIMBS_PER_WHORL;
        if vigour < loss_threshold && !is_lowest_whorl {
            return None;
        }

        let reach_m = end.truncate().length();
        let lowest_deg = tree.species.branch_angle + variation_deg - BASE_DROOP_DEG;
        let angle_deg = lowest_deg + TOP_RISE_DEG * height_share * height_share;
        let rise_m = reach_m * angle_deg.min(MAX_LIMB_DEG).to_radians().tan();
        let highest_start_m = crown.top_m - reach_m * LEADER_CLEARANCE;
        let start = stem.centre((end.z - rise_m).min(highest_start_m).max(crown.base_m));

        let sagged = start.lerp(end, SAG_AT) - Vec3::Z * reach_m * SAG;
        let radius_m = reach_m * (RADIUS_PER_REACH + OLD_RADIUS_PER_REACH * age) + BASE_RADIUS_M;
        Some(Limb {
            start,
            control: sagged.with_z(sagged.z.max(crown.base_m)),
            end,
            radius: radius_m.min(stem.radius(start.z) * MAX_LIMB_PER_STEM),
        })
    };

    (0..whorls * LIMBS_PER_WHORL).filter_map(limb).collect()
}

pub fn add(mesh: &mut TreeMesh, tree: &Specimen, stem: &Stem, budget: SprayBudget) {
    let limbs = whorl_limbs(tree, stem);
    let stride = tree.detail.pick([usize::MAX, 2, 1]);
    for limb in limbs
        .iter()
        .step_by(stride)
        .filter(|limb| tree.detail > Detail::Low && limb.length() > budget.length * 0.6)
    {
        limb.add_to(mesh, tree.detail.pick([1, 2, 3]), 3);
    }

    add_whorl_sprays(mesh, tree, &limbs, budget);
}

/// Shares the sprays among the limbs by length. On each limb the first points at the tip, and the rest splay to
/// either side in turn as they go inward.
fn add_whorl_sprays(mesh: &mut TreeMesh, tree: &Specimen, limbs: &[Limb], budget: SprayBudget) {
    let species = tree.species;
    let weight = |limb: &Limb| limb.length() + budget.length * EXTRA_WEIGHT_PER_SPRAY;
    let is_pine = species.foliage == Foliage::Pine;
    let fullness = if is_pine { PINE_FULLNESS } else { 1.0 };
    let per_metre = budget.count as f32 * fullness / limbs.iter().map(weight).sum::<f32>();
    // The fraction of a spray that one limb cannot take is carried to the next. Starting at a half rounds the total.
    let mut owed = 0.5;
    let mut random = tree.random(RandomStream::WhorlSprays);
    let droop_from_angle =
        (-species.branch_angle / DEGREES_PER_DROOP).clamp(0.0, MAX_DROOP_FROM_ANGLE);
    let droop = droop_from_angle + species.hanging;
    let random_tilt = tree.detail.pick(RANDOM_TILT) * (1.0 - LAYERED_TILT_LOSS * species.layering);

    let foliated_share = FOLIATED_SHARE * (1.0 - CLUMPED_BARENESS * species.clumping);
    let lift = Vec3::Z * PINE_LIFT * f32::from(is_pine);

    for limb in limbs {
        let height_share = (limb.end.z - tree.crown.base_m) / tree.crown.length_m().max(0.01);
        let withered_share =
            species.withering * WITHERED_AT_BASE * (1.0 - height_share / WITHERED_UP_TO);
        owed += weight(limb) * per_metre;
        let count = owed as usize;
        let limb_tone = random.range(-0.5, 0.5);
        owed -= count as f32;

        for number in 0..count {
            let max_length =
                limb.length() * MAX_SPRAY_PER_LIMB + budget.length * MAX_SPRAY_PER_USUAL;
            let length = (budget.length * random.range(0.85, 1.2)).min(max_length);

            // These are shares of the limb's length, and positions run from 0 at the stem to 1 at the tip.
            let length_share = (length / limb.length().max(0.01)).min(1.0);
            let setback = length_share * TIP_SETBACK;
            let outermost = 1.0 - setback;
            let inward = (number as f32 / count as f32).powf(TIP_CROWDING);
            let position = outermost * (1.0 - foliated_share * inward);

            let is_terminal = number == 0;
            let along = if is_terminal {
                (limb.end - limb.at(position)).normalize_or(Vec3::Z)
            } else {
                limb.heading(position)
            };

            let aside = along.cross(Vec3::Z) * if number % 2 == 0 { 1.0 } else { -1.0 };
            let splay = if is_terminal {
                -Vec3::Z * species.hanging
            } else {
                aside * random.range(0.5, 1.2) - Vec3::Z * droop * random.range(0.0, 1.8)
            };

            // The more a spray droops, the more its upper side faces sideways.
            let roll = aside * random.range(-0.2, 0.5 + droop * 2.0);
            let up = Vec3::Z + roll + random.offset() * random_tilt;
            let heading = (along + splay + lift + random.offset() * 0.15).normalize_or(Vec3::Z);

            let mut spray = Spray {
                base: limb.at(position),
                heading,
                up,
                length,
                // Foliage is paler toward the limb's tip.
                tone: limb_tone + random.range(-0.3, 0.3) + position * 0.3,
            };
            if random.range(0.0, 1.0) < tree.detail.pick(SHINGLE_SHARE) {
                spray = as_shingle(spray, limb, position + setback, length_share, aside);
            }

            // Foliage dies from the inside out.
            let is_withered = inward > 1.0 - withered_share && tree.age() > 0.0;
            let material = if is_withered {
                Material::WitheredSpray
            } else {
                Material::Spray
            };
            spray.add_to(mesh, material, species.branch_image.is_some());
        }
    }
}

/// Turns a spray to slope down and outward like a shingle, so that it ends just past `position` on its limb.
/// `length_share` is the spray's length as a share of the limb's.
fn as_shingle(spray: Spray, limb: &Limb, position: f32, length_share: f32, aside: Vec3) -> Spray {
    /// The heading's outward part shrinks where the spray is nearly as long as its limb, so that it lies steeper.
    const OUTWARD_AT_FULL_LENGTH: f32 = 0.6;
    const MAX_OUTWARD: f32 = 0.9;
    const SIDEWAYS: f32 = 0.25;
    const DOWNWARD: f32 = 0.75;
    /// The spray crosses its limb at this share of its own length.
    const CROSSING: f32 = 0.85;

    let outward = limb.end.truncate().normalize_or(Vec2::X).extend(0.0);
    let outward_part = (length_share.recip() * OUTWARD_AT_FULL_LENGTH).min(MAX_OUTWARD);
    let heading = (outward * outward_part + aside * SIDEWAYS - Vec3::Z * DOWNWARD).normalize();

    Spray {
        base: limb.at(position) - heading * spray.length * CROSSING,
        heading,
        up: outward + Vec3::Z,
        ..spray
    }
}
