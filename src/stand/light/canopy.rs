//! All that casts shade: the trees of a plot, which may repeat on every side.

use super::{
    crown::{CrownVolume, RayDirection},
    sky::MIN_ELEVATION_DEG,
};
use crate::base::plane::Extent;
use glam::{DVec2, DVec3, Vec3};

/// The share of their area that leaves turn to a ray, if they are angled at random and not clumped.
const EXTINCTION: f64 = 0.5;
/// A trunk reaches this far below its foot, to meet the ground on a slope.
pub const TRUNK_DEPTH_M: f32 = 1.0;

/// A crown's optical depth: a ray keeps `exp(-depth)` of its light.
#[derive(Debug, Clone, Copy)]
pub struct Attenuation {
    per_crown: f32,
    per_m: f32,
}

impl Attenuation {
    pub fn turbid(leaf_area_density: f64) -> Self {
        Self {
            per_crown: 0.0,
            per_m: (EXTINCTION * leaf_area_density) as f32,
        }
    }

    pub fn porous(openness: f64) -> Self {
        Self {
            per_crown: -openness.ln() as f32,
            per_m: 0.0,
        }
    }
}

/// A ray meeting a crown or a trunk.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub optical_depth: f32,
    /// The distance along the ray to the middle of the crossing.
    pub middle_m: f32,
    pub is_trunk: bool,
}

#[derive(Clone)]
pub struct Obstacle {
    /// Its row in the stand. A copy that fills the plot's corners has none.
    pub row: Option<usize>,
    pub foot: DVec3,
    pub height_m: f32,
    /// The trunk's radius, which is 0 if trunks are left out.
    pub trunk_radius_m: f32,
    /// The crown, which a dead tree lacks.
    pub crown: Option<CrownVolume>,
    pub attenuation: Attenuation,
}

impl Obstacle {
    pub fn radius_m(&self) -> f32 {
        let of_crown = self.crown.as_ref().map_or(0.0, |crown| crown.radius_m);
        of_crown.max(self.trunk_radius_m)
    }

    /// Finds where a ray crosses the crown. The ray starts at `from`, in metres from the foot.
    #[inline]
    pub fn cross_crown(
        &self,
        from: Vec3,
        direction: &RayDirection,
        stretches: u8,
    ) -> Option<Crossing> {
        let path = self.crown.as_ref()?.path(from, direction, stretches)?;
        Some(Crossing {
            optical_depth: self.attenuation.per_crown + self.attenuation.per_m * path.length_m,
            middle_m: path.middle_m,
            is_trunk: false,
        })
    }

    /// Finds where a ray crosses the trunk. A point within the trunk is taken to be beside it, since whoever asks at a
    /// stem's position wants the light there.
    #[inline]
    pub fn cross_trunk(&self, from: Vec3, direction: &RayDirection) -> Option<Crossing> {
        let [start_m, end_m] =
            direction.within(from, self.trunk_radius_m, [-TRUNK_DEPTH_M, self.height_m])?;
        (from.truncate().length() > self.trunk_radius_m).then_some(Crossing {
            optical_depth: f32::INFINITY,
            middle_m: (start_m + end_m) / 2.0,
            is_trunk: true,
        })
    }
}

/// A tree, or one of its repeats, in metres from some point nearby.
#[derive(Clone, Copy)]
pub struct PlacedTree<'a> {
    pub foot: Vec3,
    pub radius_m: f32,
    pub tree: &'a Obstacle,
}

/// The plane that fits the plot's ground.
#[derive(Debug, Clone, Copy, Default)]
pub struct Slope {
    pub through: DVec3,
    /// Metres of rise to a metre along x and along y.
    pub gradient: DVec2,
}

impl Slope {
    pub fn normal(&self) -> DVec3 {
        (-self.gradient).extend(1.0).normalize()
    }

    pub fn elevation_m(&self, at: DVec2) -> f64 {
        self.through.z + self.gradient.dot(at - self.through.truncate())
    }

    pub fn height_of(&self, point: DVec3) -> f64 {
        point.z - self.elevation_m(point.truncate())
    }
}

#[derive(Clone, Default)]
pub struct Canopy {
    pub trees: Vec<Obstacle>,
    pub slope: Slope,
    /// The rectangle that repeats along the slope. If it is `None`, the edges are open.
    pub period: Option<Extent>,
}

impl Canopy {
    /// How far from its stem a tree can shade a point that is this high above the slope.
    fn reach_of(&self, tree: &Obstacle, lowest_m: f64) -> f64 {
        let radius_m = f64::from(tree.radius_m());
        let top_m = self.slope.height_of(tree.foot) + f64::from(tree.height_m);
        let above_m = top_m + radius_m * self.slope.gradient.length() - lowest_m;
        above_m.max(0.0) / MIN_ELEVATION_DEG.to_radians().sin() + radius_m
    }

    /// How far above the slope the lowest tree stands.
    pub fn lowest_foot_m(&self) -> f64 {
        let heights_m = self
            .trees
            .iter()
            .map(|tree| self.slope.height_of(tree.foot));
        heights_m.reduce(f64::min).unwrap_or(0.0)
    }

    /// Returns the farthest that any tree can shade a point that is `lowest_m` above the slope.
    pub fn reach_m(&self, lowest_m: f64) -> f64 {
        let reaches = self.trees.iter().map(|tree| self.reach_of(tree, lowest_m));
        reaches.fold(0.0, f64::max)
    }

    /// The ground on which each tree's shadows fall once: one period, or all around an open `plot` and its trees.
    pub fn shaded_ground(&self, plot: Extent) -> Extent {
        self.period.unwrap_or_else(|| {
            let feet: Vec<DVec2> = self.trees.iter().map(|tree| tree.foot.truncate()).collect();
            let trees = Extent::without_strays(&feet).unwrap_or(plot);
            trees.grown(self.reach_m(self.lowest_foot_m()))
        })
    }

    /// Every tree and repeat that can shade one of the points, in metres from `origin`.
    pub fn around(&self, points: &[DVec3], origin: DVec3) -> Vec<PlacedTree<'_>> {
        let Some(area) = Extent::around(points.iter().map(|point| point.truncate())) else {
            return Vec::new();
        };
        let heights_m = points.iter().map(|point| self.slope.height_of(*point));
        let lowest_m = heights_m.fold(f64::INFINITY, f64::min);

        let mut placed = Vec::new();
        for tree in &self.trees {
            let reach_m = self.reach_of(tree, lowest_m);
            let at = tree.foot.truncate();
            for shift in self.shifts_into(at, area.grown(reach_m)) {
                let there = at + shift;
                if there.distance(there.clamp(area.min, area.max)) <= reach_m {
                    placed.push(PlacedTree {
                        foot: (tree.foot + shift.extend(self.slope.gradient.dot(shift)) - origin)
                            .as_vec3(),
                        radius_m: tree.radius_m(),
                        tree,
                    });
                }
            }
        }
        placed
    }

    /// The whole periods that take a point into the area. With open edges, there is just the point itself.
    fn shifts_into(&self, at: DVec2, area: Extent) -> impl Iterator<Item = DVec2> + use<> {
        let size = self.period.map_or(DVec2::ZERO, Extent::size);
        let [first, last] = match self.period {
            Some(_) => [
                ((area.min - at) / size).ceil(),
                ((area.max - at) / size).floor(),
            ],
            None => [DVec2::ZERO; 2],
        }
        .map(|periods| periods.as_ivec2());

        (first.y..=last.y).flat_map(move |north| {
            (first.x..=last.x).map(move |east| DVec2::new(east.into(), north.into()) * size)
        })
    }
}
