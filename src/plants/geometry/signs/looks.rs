//! How each defect and microhabitat is drawn.

use crate::survey::habitat::Feature;
use glam::{Vec2, Vec3};

const DARK: [u8; 3] = [14, 10, 8];
const FRESH_WOOD: [u8; 3] = [205, 168, 112];
const OLD_WOOD: [u8; 3] = [168, 160, 146];
const ROT: [u8; 3] = [104, 66, 36];
const STICKS: [u8; 3] = [74, 58, 40];

pub enum SignShape {
    /// It has this width and height.
    Patch(Vec2),
    Hole {
        size_m: Vec2,
        rim: [u8; 3],
    },
    /// Its middle is `out_m` from the bark.
    Lump {
        radii_m: Vec3,
        out_m: f32,
    },
    /// Its `girth` is a share of the stem's.
    DeadLimb {
        length_m: f32,
        girth: f32,
    },
    Knot,
    Fork,
}

pub struct SignStyle {
    pub shape: SignShape,
    pub colour: [u8; 3],
    /// It lies between these heights. With none, it is just under the crown.
    pub heights_m: Option<[f32; 2]>,
    /// So many are spread round the stem.
    pub count: u8,
}

impl SignStyle {
    /// A crook has no look of its own, since it bends the whole tree.
    pub fn of(feature: Feature) -> Option<Self> {
        let patch = |width_m, height_m| SignShape::Patch(Vec2::new(width_m, height_m));
        let hole = |width_m, height_m, rim| SignShape::Hole {
            size_m: Vec2::new(width_m, height_m),
            rim,
        };
        let lump = |wide_m, high_m, out_m| SignShape::Lump {
            radii_m: Vec3::new(wide_m, wide_m, high_m),
            out_m,
        };
        let limb = |length_m, girth| SignShape::DeadLimb { length_m, girth };

        let (shape, colour, heights_m, count) = match feature {
            Feature::WoodpeckerHole => (hole(0.1, 0.13, FRESH_WOOD), DARK, Some([2.8, 4.5]), 3),
            Feature::RotHole => (hole(0.17, 0.34, ROT), DARK, Some([2.4, 3.2]), 2),
            Feature::Hollow => (hole(0.22, 0.55, ROT), DARK, Some([0.75, 0.85]), 2),
            Feature::InsectHoles => (hole(0.02, 0.025, FRESH_WOOD), DARK, Some([0.8, 1.2]), 14),
            Feature::BareWood => (hole(0.16, 0.5, ROT), FRESH_WOOD, Some([0.85, 1.0]), 2),
            Feature::BrokenLimb => (limb(0.8, 0.7), FRESH_WOOD, Some([4.0, 6.0]), 1),
            Feature::Crack => (hole(0.045, 1.5, FRESH_WOOD), DARK, Some([2.9, 3.1]), 2),
            Feature::LooseBark => (hole(0.22, 0.7, DARK), OLD_WOOD, Some([2.5, 3.2]), 2),
            Feature::FurrowedBark => (patch(0.025, 0.9), STICKS, Some([2.5, 3.2]), 9),
            Feature::DeadBranch => (limb(2.6, 0.4), OLD_WOOD, Some([4.5, 7.5]), 2),
            Feature::TwigTangle => (limb(0.6, 0.07), STICKS, Some([3.4, 3.8]), 16),
            Feature::Burr => (lump(0.17, 0.2, 0.0), ROT, Some([2.4, 3.2]), 2),
            Feature::Bracket => (lump(0.14, 0.04, 0.02), [214, 198, 160], Some([2.2, 3.2]), 5),
            Feature::Fungi => (lump(0.06, 0.02, 0.03), [224, 140, 50], Some([0.5, 0.9]), 12),
            Feature::Moss => (patch(0.3, 0.7), [62, 96, 28], Some([0.8, 1.0]), 4),
            Feature::Lichen => (patch(0.1, 0.13), [176, 196, 168], Some([2.1, 3.6]), 12),
            Feature::Climber => (lump(0.06, 0.07, 0.03), [30, 72, 30], Some([2.1, 5.0]), 32),
            Feature::Mistletoe => (lump(0.35, 0.32, 0.3), [132, 150, 52], None, 2),
            Feature::Nest => (lump(0.45, 0.18, 0.25), STICKS, None, 1),
            Feature::SapRun => (patch(0.07, 0.9), [46, 26, 12], Some([2.5, 3.0]), 2),
            Feature::Soil => (lump(0.12, 0.06, 0.0), [44, 34, 24], Some([2.4, 3.0]), 2),
            Feature::Knots => (SignShape::Knot, STICKS, Some([2.1, 6.5]), 9),
            Feature::Fork => (SignShape::Fork, STICKS, Some([2.9, 3.6]), 1),
            Feature::Crook => return None,
        };
        Some(Self {
            shape,
            colour,
            heights_m,
            count,
        })
    }
}
