//! An L-system tree grown inside the crown curve. Each limb is scaled until it touches the measured outline.

use super::TreeStyle;
use crate::plants::geometry::rosette;
use crate::{
    forest::{CrownCurve, species::Foliage},
    plants::{
        geometry::{
            Detail, Material, RandomStream, Specimen, Spray, TreeMesh,
            deadwood::add_dead_branches,
            foliage::{SprayBudget, crown_normal, finish_crown},
            plant::add_wood,
            stem::Stem,
        },
        lsystem::{Form, FormOptions, Segment, Skeleton},
    },
};
use glam::Vec3;

// The numbers in this file are set by eye. Those that decide a crown's build are named.
/// A broadleaf's stem ends this share of the crown's length below the top, where its limbs take over.
const STEM_SHORTFALL: f32 = 0.1;
/// The wood stops this share of a spray short of the outline, and the leaves do the rest.
const LEAF_MARGIN: f32 = 0.4;
/// A limb's radius is this factor times the square root of its wood's total length, but at most this share of the
/// stem's radius.
const WHORLED_LIMB_RADIUS: f64 = 0.009;
const SPREADING_LIMB_RADIUS: f64 = 0.014;
const MAX_LIMB_PER_STEM: f64 = 0.62;
/// A branch's radius goes with this power of the length of wood that it carries: a little under the pipe model's 0.5.
const PIPE_EXPONENT: f64 = 0.42;
/// Limbs lie in the shade, so their bark is darker than the stem's.
const LIMB_TONE: f32 = -0.6;
/// A limb's scale is sought within this range, by this many steps of bisection.
const SCALES: [f32; 2] = [0.06, 3.0];
const BISECTIONS: usize = 8;
/// A limb fits if no more than one twig in this many stands outside the outline.
const TWIGS_PER_STRAY: usize = 8;
/// Wood bears leaves where it is thinner than this share of its limb's base.
const WHORLED_LEAFY_SHARE: f64 = 0.8;
const SPREADING_LEAFY_SHARE: f64 = 0.36;

pub struct Branching;

impl TreeStyle for Branching {
    fn name(&self) -> &str {
        super::Styles::BRANCHING
    }

    fn build(&self, tree: &Specimen, mesh: &mut TreeMesh) {
        if tree.species.habit.has_rosette() {
            return rosette::add_plant(mesh, tree);
        }
        let stem = Stem::of(tree);
        let budget = SprayBudget::of(tree);
        let crown = &tree.crown;
        let has_whorls = tree.has_whorls();

        let shortfall_m = if has_whorls {
            0.0
        } else {
            crown.length_m() * STEM_SHORTFALL
        };
        stem.add_to(mesh, crown.top_m - shortfall_m, tree.detail);

        // The limbs are the same at every detail.
        let margin_m = SprayBudget::of(&Specimen {
            detail: Detail::High,
            ..*tree
        })
        .length
            * LEAF_MARGIN;

        let mut limbs = limbs_of(&grow(tree, has_whorls));
        for limb in &mut limbs {
            fit(limb, crown, &stem, margin_m);

            let base = limb.segments[0].start.z as f32;
            let length = Segment::total_length(&limb.segments);
            let radius_factor = if has_whorls {
                WHORLED_LIMB_RADIUS
            } else {
                SPREADING_LIMB_RADIUS
            };
            let max_radius = f64::from(stem.radius(base)) * MAX_LIMB_PER_STEM;
            let radius = (length.sqrt() * radius_factor).min(max_radius);
            limb.thicken(radius, PIPE_EXPONENT);

            if tree.detail > Detail::Low || !has_whorls {
                let thinnest_share =
                    tree.detail
                        .pick([0.9, if has_whorls { 0.9 } else { 0.3 }, 0.0]);
                let detail = tree.detail.min(Detail::Medium);
                add_wood(mesh, limb, detail, radius * thinnest_share, |_| LIMB_TONE);
            }
        }

        add_leaves(mesh, tree, &limbs, budget, has_whorls);
        add_dead_branches(mesh, tree, &stem);
        finish_crown(mesh, tree, budget.length);
    }
}

/// Derives the crown's grammar. A longer crown gets more whorls, and a wider one gets more orders of branching.
fn grow(tree: &Specimen, has_whorls: bool) -> Skeleton {
    let length_m = f64::from(tree.crown.length_m());
    let radius_m = f64::from(tree.crown.mean_radius_m()).max(0.01);
    let (text, whorls, depth) = if has_whorls {
        (
            include_str!("../../../../assets/crowns/conifer.lsys"),
            (length_m / (0.3 + 0.14 * radius_m)).clamp(4.0, 30.0),
            (2.0 + radius_m).min(6.0),
        )
    } else {
        (
            include_str!("../../../../assets/crowns/broadleaf.lsys"),
            (7.0 + 3.4 * length_m / radius_m).min(32.0),
            (1.8 + radius_m * 0.7).min(4.0),
        )
    };

    let values = [
        ("length", length_m / radius_m),
        ("whorls", whorls.floor()),
        ("angle", tree.species.branch_angle.into()),
        ("depth", depth.floor()),
    ];

    let options = FormOptions {
        set: values.map(|(name, value)| (name.into(), value)).into(),
        seed: tree.seed,
        ..FormOptions::default()
    };

    let mut skeleton = Form {
        name: String::new(),
        text: text.into(),
    }
    .grow(&options)
    .expect("the crown grammars are valid")
    .growth
    .skeleton;

    skeleton.move_points(|point| point * radius_m);
    skeleton
}

/// Splits off each branch that leaves the main axis as a skeleton of its own.
fn limbs_of(whole: &Skeleton) -> Vec<Skeleton> {
    let mut limbs: Vec<Skeleton> = Vec::new();
    // For each segment, this holds the limb that it went into and its number there.
    let mut homes: Vec<Option<(usize, u32)>> = Vec::new();

    for segment in &whole.segments {
        let is_axis = segment.order == 0 && segment.end.truncate().length() < 1e-6;
        let parent = segment.parent.and_then(|parent| homes[parent as usize]);
        if parent.is_none() && is_axis {
            homes.push(None);
            continue;
        }

        let limb = parent.map_or(limbs.len(), |(limb, _)| limb);
        limbs.resize_with(limbs.len().max(limb + 1), Skeleton::default);
        homes.push(Some((limb, limbs[limb].segments.len() as u32)));

        limbs[limb].segments.push(Segment {
            parent: parent.map(|(_, number)| number),
            ..*segment
        });
    }

    limbs
}

/// Seats a limb on the stem and scales it about its base, so that its leaves (`margin_m` beyond the wood) reach
/// the outline. The few twigs that would still stand out are bent back in.
fn fit(limb: &mut Skeleton, crown: &CrownCurve, stem: &Stem, margin_m: f32) {
    let grown_base = limb.segments[0].start;
    let base = stem.centre(crown.base_m + grown_base.z as f32);
    let offsets: Vec<Vec3> = limb
        .segments
        .iter()
        .map(|segment| (segment.end - grown_base).as_vec3())
        .collect();

    // The outline closes to a point at the crown's base, so low twigs are tested a little higher up.
    let lowest_test_m = crown.base_m + (crown.widest_m - crown.base_m) * 0.15;
    let lifted = |point: Vec3| point.with_z(point.z.max(lowest_test_m));

    let is_outside = |offset: Vec3| {
        crown.relative_radius_of(lifted(
            base + offset + offset.normalize_or_zero() * margin_m,
        )) > 1.0
    };

    let [mut fits, mut too_large] = SCALES;
    for _ in 0..BISECTIONS {
        let scale = (fits + too_large) / 2.0;
        let outside = offsets
            .iter()
            .filter(|offset| is_outside(**offset * scale))
            .count();
        if outside * TWIGS_PER_STRAY > offsets.len() {
            too_large = scale;
        } else {
            fits = scale;
        }
    }

    limb.move_points(|point| {
        let at = base + (point - grown_base).as_vec3() * fits;
        let at = at.with_z(
            at.z.min(crown.top_m - crown.length_m() * 0.02)
                .max(crown.base_m),
        );
        let (toward, distance) = at.truncate().normalize_and_length();
        let room = crown.reach_m(toward) * (crown.share_at(at.z) + 0.1).min(0.96);
        (toward * distance.min(room.max(base.truncate().length())))
            .extend(at.z)
            .as_dvec3()
    });
}

/// Spreads the sprays over the thin wood, evenly by length.
fn add_leaves(
    mesh: &mut TreeMesh,
    tree: &Specimen,
    limbs: &[Skeleton],
    budget: SprayBudget,
    has_whorls: bool,
) {
    let leafy_share = if has_whorls {
        WHORLED_LEAFY_SHARE
    } else {
        SPREADING_LEAFY_SHARE
    };
    let twigs_of = |limb: &'_ Skeleton| {
        let thin = limb.segments[0].start_radius * leafy_share;
        limb.segments
            .iter()
            .filter(|segment| segment.end_radius <= thin)
            .copied()
            .collect::<Vec<_>>()
    };

    let twigs: Vec<Vec<Segment>> = limbs.iter().map(twigs_of).collect();
    let weight = |twig: &Segment| twig.length() as f32 + budget.length * 0.15;
    let per_metre = budget.count as f32 / twigs.iter().flatten().map(weight).sum::<f32>();
    let mut owed = 0.5;
    let mut random = tree.random(RandomStream::TwigSprays);

    // A pine's shoots turn up, and those of other species droop a little.
    let usual_droop = if tree.species.foliage == Foliage::Pine {
        -0.4
    } else {
        0.15
    };
    let droop = tree.species.hanging * 1.4 + usual_droop;

    for twigs in &twigs {
        let tone = random.range(-0.45, 0.45);
        for twig in twigs {
            owed += weight(twig) * per_metre;
            while owed >= 1.0 {
                owed -= 1.0;
                let on_twig = twig
                    .start
                    .lerp(twig.end, random.between(0.3, 1.0))
                    .as_vec3();

                let scatter = random.offset() * if has_whorls { 0.35 } else { 0.8 };
                let heading = (twig.direction().as_vec3() + scatter
                    - Vec3::Z * droop * random.range(0.3, 1.3))
                .normalize_or(Vec3::Z);
                let up = Vec3::Z + crown_normal(&tree.crown, on_twig) * 0.7 + random.offset() * 0.5;
                let length = budget.length * random.range(0.8, 1.2);

                // A large stand-in spray is centred on its twig; a true-sized one grows from it.
                let base = on_twig - heading * length * tree.detail.pick([0.6, 0.45, 0.15]);
                Spray {
                    base,
                    heading,
                    up,
                    length,
                    tone: tone + random.range(-0.35, 0.35),
                }
                .add_to(mesh, Material::Spray, tree.species.branch_image.is_some());
            }
        }
    }
}
