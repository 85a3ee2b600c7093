//! What one tree does to a ray: the length of the path in its crown, and whether its trunk is in the way.

use crate::{base::limits, forest::CrownCurve};
use glam::{DVec3, Vec2, Vec3, Vec4};
use std::sync::OnceLock;

/// A profile is a table of this many steps, which is a centimetre each in a crown of 10 m.
const PROFILE_STEPS: usize = 1023;
/// Crowns whose exponents are the same to a hundredth share a profile.
const PROFILES_PER_EXPONENT: f32 = 100.0;
const PROFILE_COUNT: usize =
    (*limits::CROWN_EXPONENT.end() as f32 * PROFILES_PER_EXPONENT) as usize + 1;
/// Each stretch of a path is probed at this many points, its ends included.
const PROBES: usize = 16;
/// A narrower crown is taken to be this wide, as `CrownCurve` takes it.
const MIN_RADIUS_M: f32 = 0.01;

/// A table of a crown's squared radius, as a share of the greatest, from its widest point to its top or its base.
pub struct Profile([f32; PROFILE_STEPS + 1]);

impl Profile {
    /// `square` is given the share of the way to the end.
    pub fn new(square: impl Fn(f32) -> f32) -> Self {
        Self(std::array::from_fn(|step| {
            square(step as f32 / PROFILE_STEPS as f32)
        }))
    }

    /// Returns the shared profile for an exponent. Computing a power at every probe would take most of the time.
    fn of_exponent(exponent: f32) -> &'static Self {
        static ALL: [OnceLock<Box<Profile>>; PROFILE_COUNT] =
            [const { OnceLock::new() }; PROFILE_COUNT];

        let place =
            ((exponent * PROFILES_PER_EXPONENT).round() as usize).clamp(1, PROFILE_COUNT - 1);
        let power = 2.0 * PROFILES_PER_EXPONENT / place as f32;
        ALL[place].get_or_init(|| Box::new(Self::new(|share| (1.0 - share).powf(power))))
    }
}

/// A ray's direction, with what every crossing needs of it.
#[derive(Clone, Copy)]
pub struct RayDirection {
    pub toward: Vec3,
    /// Unit vectors on the map: along its bearing, and across that.
    pub ahead: Vec2,
    pub aside: Vec2,
    /// The cosine of the ray's elevation.
    pub cosine: f32,
    /// Metres of ray to a metre on the map, and to a metre of height.
    per_run: f32,
    per_rise: f32,
}

impl RayDirection {
    /// `toward` is a unit vector that rises.
    pub fn new(toward: DVec3) -> Self {
        /// An upright ray is taken to lean this much, so that it has a bearing.
        const MIN_COSINE: f32 = 1e-6;

        let toward = toward.as_vec3();
        let ahead = toward.truncate().normalize_or(Vec2::Y);
        let cosine = toward.truncate().length().max(MIN_COSINE);
        Self {
            toward,
            ahead,
            aside: ahead.perp(),
            cosine,
            per_run: cosine.recip(),
            per_rise: toward.z.recip(),
        }
    }

    /// Returns the distances along a ray at which it enters and leaves an upright cylinder about the origin.
    #[inline]
    pub fn within(
        &self,
        from: Vec3,
        radius_m: f32,
        [bottom_m, top_m]: [f32; 2],
    ) -> Option<[f32; 2]> {
        let aside_m = from.truncate().dot(self.aside);
        let half_squared = radius_m * radius_m - aside_m * aside_m;
        if half_squared <= 0.0 {
            return None;
        }

        let half_m = half_squared.sqrt();
        let to_axis_m = -from.truncate().dot(self.ahead);
        let start = ((to_axis_m - half_m) * self.per_run).max((bottom_m - from.z) * self.per_rise);
        let end = ((to_axis_m + half_m) * self.per_run).min((top_m - from.z) * self.per_rise);
        let start = start.max(0.0);
        (start < end).then_some([start, end])
    }
}

/// A ray's path through a crown.
#[derive(Debug, Clone, Copy)]
pub struct CrownPath {
    pub length_m: f32,
    /// How far along the ray its middle is.
    pub middle_m: f32,
}

/// A crown's shape, prepared for casting rays, in metres from the foot of the stem.
#[derive(Clone)]
pub struct CrownVolume {
    pub base_m: f32,
    pub top_m: f32,
    /// The greatest of the four radii.
    pub radius_m: f32,
    widest_m: f32,
    /// One over each radius: north, east, south, west.
    per_radii: [f32; 4],
    /// For the lower and the upper half: the profile, and its steps to a metre of height.
    profiles: [&'static Profile; 2],
    steps_per_m: [f32; 2],
}

impl CrownVolume {
    pub fn of(curve: &CrownCurve) -> Self {
        Self::with_profiles(curve, [curve.b2, curve.b1].map(Profile::of_exponent))
    }

    pub fn with_profiles(curve: &CrownCurve, profiles: [&'static Profile; 2]) -> Self {
        let halves_m = [curve.widest_m - curve.base_m, curve.top_m - curve.widest_m];
        let steps_per_m = |half_m: f32| {
            if half_m > 0.0 {
                PROFILE_STEPS as f32 / half_m
            } else {
                0.0
            }
        };
        Self {
            base_m: curve.base_m,
            top_m: curve.top_m,
            radius_m: curve.max_radius_m(),
            widest_m: curve.widest_m,
            per_radii: curve
                .radii_m
                .map(|radius_m| radius_m.max(MIN_RADIUS_M).recip()),
            profiles,
            steps_per_m: halves_m.map(steps_per_m),
        }
    }

    /// Measures a ray's path through the crown. The part of the ray within the crown's cylinder is cut into
    /// `stretches`, and more of them give a more exact length.
    #[inline]
    pub fn path(&self, from: Vec3, direction: &RayDirection, stretches: u8) -> Option<CrownPath> {
        let [start_m, end_m] = direction.within(from, self.radius_m, [self.base_m, self.top_m])?;
        let stretch_m = (end_m - start_m) / f32::from(stretches);
        let step_m = stretch_m / (PROBES - 1) as f32;

        let mut length_m = 0.0;
        let mut moment = 0.0;
        for stretch in 0..stretches {
            let first_m = start_m + f32::from(stretch) * stretch_m;
            let first = from + direction.toward * first_m;
            let (steps, steps_moment) = steps_inside(self.probe(first, direction.toward * step_m));
            length_m += steps * step_m;
            moment += (steps * first_m + steps_moment * step_m) * step_m;
        }
        (length_m > 0.0).then(|| CrownPath {
            length_m,
            middle_m: moment / length_m,
        })
    }

    /// Computes, at evenly spaced points, a number that is positive inside the crown and passes smoothly through 0 at
    /// its surface.
    #[inline]
    fn probe(&self, first: Vec3, step: Vec3) -> [Vec4; PROBES / 4] {
        /// Adding this to a small number leaves the nearest whole number in its low bits, four at a time.
        const ROUNDING: f32 = (1 << 23) as f32;

        let [north, east, south, west] = self.per_radii.map(Vec4::splat);
        let [lower, upper] = self.steps_per_m.map(Vec4::splat);
        PROBE_NUMBERS.map(|numbers| {
            let x = first.x + step.x * numbers;
            let y = first.y + step.y * numbers;
            let rise = first.z - self.widest_m + step.z * numbers;

            let across = (x * east).max(-x * west);
            let along = (y * north).max(-y * south);
            let place = (rise * upper).max(-rise * lower);
            let places = (place.min(Vec4::splat(PROFILE_STEPS as f32)) + ROUNDING).to_array();
            let are_upper = rise.cmpgt(Vec4::ZERO).bitmask() as usize;

            let square = |lane: usize| {
                let profile = self.profiles[(are_upper >> lane) & 1];
                profile.0[places[lane].to_bits() as usize & PROFILE_STEPS]
            };
            Vec4::new(square(0), square(1), square(2), square(3)) - across * across - along * along
        })
    }
}

/// Each vector holds every fourth probe, so the one after it holds the next probes.
const PROBE_NUMBERS: [Vec4; PROBES / 4] = [
    Vec4::new(0.0, 4.0, 8.0, 12.0),
    Vec4::new(1.0, 5.0, 9.0, 13.0),
    Vec4::new(2.0, 6.0, 10.0, 14.0),
    Vec4::new(3.0, 7.0, 11.0, 15.0),
];

/// Counts the steps between probes that are inside the crown, and sums their positions. A step across the surface
/// counts in part.
#[inline]
fn steps_inside(depths: [Vec4; PROBES / 4]) -> (f32, f32) {
    /// This value follows the last probe. It is so far outside that the step to it counts for nothing.
    const BEYOND: f32 = -1e30;

    let [first, second, third, fourth] = depths;
    let next = [
        second,
        third,
        fourth,
        Vec4::new(first.y, first.z, first.w, BEYOND),
    ];
    if first.max(second).max(third).max(fourth).max_element() <= 0.0 {
        return (0.0, 0.0);
    }

    let mut steps = Vec4::ZERO;
    let mut moment = Vec4::ZERO;
    for ((from, to), numbers) in depths.into_iter().zip(next).zip(PROBE_NUMBERS) {
        let inside = from.max(Vec4::ZERO) + to.max(Vec4::ZERO);
        let share = inside / (from.abs() + to.abs() + f32::EPSILON);
        steps += share;
        moment += share * (numbers + 0.5);
    }
    (steps.element_sum(), moment.element_sum())
}
