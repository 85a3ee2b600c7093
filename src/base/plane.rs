//! Rectangles and neighbour searches on the map.

use super::maths::{quantile, share_along};
use glam::DVec2;
use rstar::{RTree, primitives::GeomWithData};
use serde::{Deserialize, Serialize};

/// The core of a set of points leaves out this share on each side.
const TRIMMED_SHARE: f64 = 0.03;
/// A point is a stray if it lies beyond the core by more than this many times its size, and this much more.
const STRAY_CORE_SIZES: f64 = 2.0;
const STRAY_MARGIN_M: f64 = 60.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    pub min: DVec2,
    pub max: DVec2,
}

impl Extent {
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Option<Self> {
        points
            .into_iter()
            .map(|p| Self { min: p, max: p })
            .reduce(Self::union)
    }

    /// The extent without points that lie far from all the rest.
    pub fn without_strays(points: &[DVec2]) -> Option<Self> {
        if points.len() < 4 {
            return Self::around(points.iter().copied());
        }

        let cut = (1.0 / (points.len() - 1) as f64).max(TRIMMED_SHARE);
        let corner = |share| {
            Some(DVec2::new(
                quantile(points.iter().map(|p| p.x), share)?,
                quantile(points.iter().map(|p| p.y), share)?,
            ))
        };

        let core = Self {
            min: corner(cut)?,
            max: corner(1.0 - cut)?,
        };

        let fence = core.grown(core.size().max_element() * STRAY_CORE_SIZES + STRAY_MARGIN_M);
        Self::around(points.iter().copied().filter(|&p| fence.contains(p)))
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    /// `None` if they do not even touch.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let common = Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        };
        common.min.cmple(common.max).all().then_some(common)
    }

    pub fn overlap_area(self, other: Self) -> f64 {
        (self.max.min(other.max) - self.min.max(other.min))
            .max(DVec2::ZERO)
            .element_product()
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub fn size(self) -> DVec2 {
        self.max - self.min
    }

    pub fn centre(self) -> DVec2 {
        (self.min + self.max) / 2.0
    }

    pub fn area(self) -> f64 {
        self.size().element_product()
    }

    pub fn contains(self, point: DVec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    pub fn corners(self) -> [DVec2; 4] {
        [
            self.min,
            DVec2::new(self.max.x, self.min.y),
            self.max,
            DVec2::new(self.min.x, self.max.y),
        ]
    }
}

/// The unit vector of a compass bearing: 0 is north, 90 east.
pub fn bearing(azimuth_deg: f64) -> DVec2 {
    let (sin, cos) = azimuth_deg.to_radians().sin_cos();
    DVec2::new(sin, cos)
}

/// Anticlockwise, by Andrew's monotone chain.
pub fn convex_hull(points: &[DVec2]) -> Vec<DVec2> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));

    let half = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while let [.., before, last] = chain[..]
                && (last - before).perp_dot(point - last) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        // The other half starts there.
        chain.pop();
        chain
    };
    [half(&mut sorted.iter()), half(&mut sorted.iter().rev())].concat()
}

/// Returns how far a point lies outside a hull from [`convex_hull`]. It is 0 for a point within.
pub fn distance_from_hull(hull: &[DVec2], point: DVec2) -> f64 {
    let edges = hull.iter().zip(hull.iter().cycle().skip(1));
    let facing = edges.filter(|(from, to)| (*to - *from).perp_dot(point - *from) < 0.0);
    let distances = facing.map(|(from, to)| {
        let share = share_along(from.extend(0.0), to.extend(0.0), point.extend(0.0));
        point.distance(from.lerp(*to, share))
    });
    distances.reduce(f64::min).unwrap_or(0.0)
}

/// An R-tree over numbered points in `N` dimensions.
#[derive(Clone)]
pub struct Neighbours<const N: usize>(RTree<GeomWithData<[f64; N], u32>>);

impl<const N: usize> Neighbours<N> {
    pub fn new(points: impl IntoIterator<Item = [f64; N]>) -> Self {
        Self::numbered(points.into_iter().zip(0..))
    }

    pub fn numbered(points: impl IntoIterator<Item = ([f64; N], usize)>) -> Self {
        let items = points
            .into_iter()
            .map(|(point, number)| GeomWithData::new(point, number as u32));
        Self(RTree::bulk_load(items.collect()))
    }

    pub fn insert(&mut self, point: [f64; N], number: usize) {
        self.0.insert(GeomWithData::new(point, number as u32));
    }

    /// Numbers and distances, nearest first.
    pub fn nearest(&self, to: [f64; N]) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.0
            .nearest_neighbor_iter_with_distance_2(to)
            .map(|(item, squared)| (item.data as usize, squared.sqrt()))
    }

    pub fn within(&self, of: [f64; N], radius: f64) -> impl Iterator<Item = usize> + '_ {
        self.0
            .locate_within_distance(of, radius * radius)
            .map(|item| item.data as usize)
    }

    pub fn distances_within(
        &self,
        of: [f64; N],
        radius: f64,
    ) -> impl Iterator<Item = (usize, f64)> + '_ {
        let items = self.0.locate_within_distance(of, radius * radius);
        items.map(move |item| {
            (
                item.data as usize,
                rstar::PointDistance::distance_2(item, &of).sqrt(),
            )
        })
    }

    /// Every number, with neighbours close together. Searching in this order stays in the cache.
    pub fn local_order(&self) -> Vec<usize> {
        self.0.iter().map(|item| item.data as usize).collect()
    }
}
