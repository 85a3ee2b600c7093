//! Links between neighbouring points, and each point's distance from the foot along them.

use crate::base::{maths::median, plane::Neighbours};
use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

/// A point may be linked to this many of its nearest neighbours.
const NEIGHBOURS: usize = 10;
/// The spacing of the points is the distance to this neighbour, counted from 0.
const SPACING_NEIGHBOUR: usize = 5;
const MIN_SPACING_M: f64 = 1e-4;

#[derive(Clone, Copy)]
struct Link {
    length_m: f64,
    from: u32,
    to: u32,
}

/// This holds, for each point, the links to its nearest neighbours.
pub struct Nearest(Vec<Vec<Link>>);

impl Nearest {
    pub fn new(points: &[DVec3], near: &Neighbours<3>) -> Self {
        let all = (0..points.len() as u32).into_par_iter();
        Self(all.map(|from| links_from(from, points, near)).collect())
    }

    /// Returns the median spacing among these points.
    pub fn spacing_m(&self, points: impl Iterator<Item = usize>) -> f64 {
        let links = points.filter_map(|point| self.0[point].get(SPACING_NEIGHBOUR));
        median(links.map(|link| link.length_m))
            .unwrap_or(0.0)
            .max(MIN_SPACING_M)
    }
}

pub struct Graph {
    pub links: Vec<Vec<u32>>,
}

impl Graph {
    /// Links the neighbours that are within `link_m`. Longer links are added only as needed to join all the points.
    pub fn new(points: &[DVec3], nearest: &Nearest, link_m: f64) -> Self {
        let mut graph = Self {
            links: vec![Vec::new(); points.len()],
        };

        let mut components = UnionFind::new(points.len());
        let (short, long): (Vec<Link>, Vec<Link>) = nearest
            .0
            .iter()
            .flatten()
            .partition(|link| link.length_m <= link_m);
        for Link { from, to, .. } in short {
            components.union(from, to);
            graph.link(from, to);
        }
        graph.bridge(long, &mut components);

        // Among ever fewer points, the nearest neighbours lie across ever wider gaps.
        let mut cell_m = link_m;
        while (0..points.len() as u32).any(|point| !components.equiv(0, point)) {
            let mut taken = HashSet::new();
            let cell = |point: u32| (points[point as usize] / cell_m).floor().as_i64vec3();
            let few: Vec<u32> = (0..points.len() as u32)
                .filter(|point| taken.insert((cell(*point), components.find_mut(*point))))
                .collect();
            graph.bridge(
                links_between_components(&few, points, &components),
                &mut components,
            );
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

    /// Adds links by Kruskal's method: the shortest first, and only those that join two components.
    fn bridge(&mut self, mut links: Vec<Link>, components: &mut UnionFind<u32>) {
        links.retain(|link| !components.equiv(link.from, link.to));
        links.sort_by(|a, b| a.length_m.total_cmp(&b.length_m));
        for Link { from, to, .. } in links {
            if components.union(from, to) {
                self.link(from, to);
            }
        }
    }

    /// Finds the shortest path to every point by Dijkstra's method. Each of `starts` is a point and its initial
    /// distance.
    pub fn shortest_paths(&self, starts: &[(u32, f64)], points: &[DVec3]) -> Vec<ShortestPath> {
        let unreached = ShortestPath {
            distance_m: f64::MAX,
            previous: None,
        };
        let mut paths = vec![unreached; points.len()];
        // The bits of numbers that are not negative are in the same order as the numbers.
        let mut open = BinaryHeap::new();
        for &(point, distance_m) in starts {
            paths[point as usize].distance_m = distance_m;
            open.push(Reverse((distance_m.to_bits(), point)));
        }

        while let Some(Reverse((bits, from))) = open.pop() {
            let so_far_m = paths[from as usize].distance_m;
            if bits != so_far_m.to_bits() {
                continue;
            }
            for &to in &self.links[from as usize] {
                let distance_m = so_far_m + points[from as usize].distance(points[to as usize]);
                if distance_m < paths[to as usize].distance_m {
                    paths[to as usize] = ShortestPath {
                        distance_m,
                        previous: Some(from),
                    };
                    open.push(Reverse((distance_m.to_bits(), to)));
                }
            }
        }
        paths
    }
}

/// The shortest path from the foot to a point has this length, and reaches it from the point `previous`.
#[derive(Debug, Clone, Copy)]
pub struct ShortestPath {
    pub distance_m: f64,
    pub previous: Option<u32>,
}

fn links_from(from: u32, points: &[DVec3], near: &Neighbours<3>) -> Vec<Link> {
    near.nearest(points[from as usize].to_array())
        .map(|(to, length_m)| Link {
            length_m,
            from,
            to: to as u32,
        })
        .filter(|link| link.to != from)
        .take(NEIGHBOURS)
        .collect()
}

/// Returns candidate links among `few`. Those from the largest component are left out, since any that matters is found
/// from its other end.
fn links_between_components(
    few: &[u32],
    points: &[DVec3],
    components: &UnionFind<u32>,
) -> Vec<Link> {
    let mut sizes = vec![0_u32; points.len()];
    for point in few {
        sizes[components.find(*point) as usize] += 1;
    }
    let largest = (0..sizes.len()).max_by_key(|component| sizes[*component]);

    let numbered = |point: &u32| (points[*point as usize].to_array(), *point as usize);
    let near = Neighbours::numbered(few.iter().map(numbered));
    few.par_iter()
        .filter(|point| Some(components.find(**point) as usize) != largest)
        .flat_map_iter(|point| links_from(*point, points, &near))
        .collect()
}
