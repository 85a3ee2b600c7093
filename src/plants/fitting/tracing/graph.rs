//! Links between neighbouring points, and each point's distance from the foot along them.

use crate::base::{maths::median, plane::Neighbours};
use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

/// A point may be linked to so many of its nearest neighbours.
const NEIGHBOURS: usize = 10;
/// The spacing of the points is the distance to this neighbour, counted from 0.
const SPACING_NEIGHBOUR: usize = 5;
const MIN_SPACING_M: f64 = 1e-4;

type Link = (f64, u32, u32);

/// For each point, the links to its nearest neighbours.
pub struct Nearest(Vec<Vec<Link>>);

impl Nearest {
    pub fn new(points: &[DVec3], near: &Neighbours<3>) -> Self {
        let all = (0..points.len() as u32).into_par_iter();
        Self(all.map(|from| links_from(from, points, near)).collect())
    }

    /// The median among these points.
    pub fn spacing_m(&self, points: impl Iterator<Item = usize>) -> f64 {
        let links = points.filter_map(|point| self.0[point].get(SPACING_NEIGHBOUR));
        median(links.map(|link| link.0))
            .unwrap_or(0.0)
            .max(MIN_SPACING_M)
    }
}

pub struct Graph {
    pub links: Vec<Vec<u32>>,
}

impl Graph {
    /// Links longer than `link_m` bridge gaps. There are only as many of those as join all the points.
    pub fn new(points: &[DVec3], nearest: &Nearest, link_m: f64) -> Self {
        let mut graph = Self {
            links: vec![Vec::new(); points.len()],
        };

        let mut parts = UnionFind::new(points.len());
        let (short, long): (Vec<Link>, Vec<Link>) = nearest
            .0
            .iter()
            .flatten()
            .partition(|link| link.0 <= link_m);
        for (_, from, to) in short {
            parts.union(from, to);
            graph.link(from, to);
        }
        graph.bridge(long, &mut parts);

        // Among ever fewer points, the nearest neighbours lie across ever wider gaps.
        let mut cell_m = link_m;
        while (0..points.len() as u32).any(|point| !parts.equiv(0, point)) {
            let mut taken = HashSet::new();
            let cell = |point: u32| (points[point as usize] / cell_m).floor().as_i64vec3();
            let few: Vec<u32> = (0..points.len() as u32)
                .filter(|point| taken.insert((cell(*point), parts.find_mut(*point))))
                .collect();
            graph.bridge(links_between_parts(&few, points, &parts), &mut parts);
            cell_m *= 2.0;
        }
        graph
    }

    fn link(&mut self, a: u32, b: u32) {
        if !self.links[a as usize].contains(&b) {
            self.links[a as usize].push(b);
            self.links[b as usize].push(a);
        }
    }

    /// Kruskal's method: the shortest first, and only where it joins two parts.
    fn bridge(&mut self, mut links: Vec<Link>, parts: &mut UnionFind<u32>) {
        links.retain(|(_, from, to)| !parts.equiv(*from, *to));
        links.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, from, to) in links {
            if parts.union(from, to) {
                self.link(from, to);
            }
        }
    }

    /// By Dijkstra's method, from points that each start at a distance.
    pub fn ways_from(&self, starts: &[(u32, f64)], points: &[DVec3]) -> Vec<Way> {
        let unreached = Way {
            distance_m: f64::MAX,
            before: None,
        };
        let mut ways = vec![unreached; points.len()];
        // The bits of numbers that are not negative are in the same order as the numbers.
        let mut open = BinaryHeap::new();
        for &(point, distance_m) in starts {
            ways[point as usize].distance_m = distance_m;
            open.push(Reverse((distance_m.to_bits(), point)));
        }

        while let Some(Reverse((bits, from))) = open.pop() {
            let so_far_m = ways[from as usize].distance_m;
            if bits != so_far_m.to_bits() {
                continue;
            }
            for &to in &self.links[from as usize] {
                let distance_m = so_far_m + points[from as usize].distance(points[to as usize]);
                if distance_m < ways[to as usize].distance_m {
                    ways[to as usize] = Way {
                        distance_m,
                        before: Some(from),
                    };
                    open.push(Reverse((distance_m.to_bits(), to)));
                }
            }
        }
        ways
    }
}

/// The shortest way from the foot to a point.
#[derive(Debug, Clone, Copy)]
pub struct Way {
    pub distance_m: f64,
    pub before: Option<u32>,
}

fn links_from(from: u32, points: &[DVec3], near: &Neighbours<3>) -> Vec<Link> {
    near.nearest(points[from as usize].to_array())
        .map(|(to, length_m)| (length_m, from, to as u32))
        .filter(|link| link.2 != from)
        .take(NEIGHBOURS)
        .collect()
}

/// Those from the largest part are left out: any that matters is found from its other end.
fn links_between_parts(few: &[u32], points: &[DVec3], parts: &UnionFind<u32>) -> Vec<Link> {
    let mut sizes = vec![0_u32; points.len()];
    for point in few {
        sizes[parts.find(*point) as usize] += 1;
    }
    let largest = (0..sizes.len()).max_by_key(|part| sizes[*part]);

    let numbered = |point: &u32| (points[*point as usize].to_array(), *point as usize);
    let near = Neighbours::numbered(few.iter().map(numbered));
    few.par_iter()
        .filter(|point| Some(parts.find(**point) as usize) != largest)
        .flat_map_iter(|point| links_from(*point, points, &near))
        .collect()
}
