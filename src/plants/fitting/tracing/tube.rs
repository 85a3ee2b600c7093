//! Measures the centre line and the radii of one axis on its own points.

use crate::{
    base::{
        circle::Circle,
        maths::{mean, median, never_rising},
    },
    scans::lidar::centre,
};
use glam::{DVec2, DVec3};

/// Slices are joined into sections that are at least this many links and this many radii long, and that have this many
/// points.
const SECTION_LINKS: f64 = 2.0;
const SECTION_RADII: f64 = 1.2;
const SECTION_POINTS: usize = 5;
/// A section that lacks points is still ended at this many links.
const MAX_SECTION_LINKS: f64 = 6.0;
/// The sections are fitted twice, because the second fit takes its headings from the first one's centres.
const FITS: usize = 2;
/// A ring whose radius is more than this multiple of its points' spread is a flat patch, not a branch.
const MAX_RING_PER_SPREAD: f64 = 2.5;
const RINGS_IN_A_ROW: usize = 3;
/// Up to this many sections between two rings are a fork. The axis goes straight through it.
const MAX_FORK_SECTIONS: usize = 3;
/// A twig's points must stand out from the noise: its radius is at least this share of their spread.
const MIN_RADIUS_PER_SPREAD: f64 = 0.4;

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub at: DVec3,
    /// The radius is `None` where the points do not show it.
    pub radius_m: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
struct Section {
    node: Node,
    /// If the points make a ring, they stand off it by about this much.
    roughness_m: Option<f64>,
}

pub struct Tube {
    /// The nodes run from the base to the tip, and there are at least two.
    pub nodes: Vec<Node>,
    /// If the tube has rings, its points usually stand off them by this much.
    pub roughness_m: Option<f64>,
    /// A tube with several rings in a row is as thick as they show, even if its parent was measured thinner.
    pub has_rings: bool,
}

impl Tube {
    /// Fits a tube through `slices`, which run from the base to the tip. `from` is a point behind the base.
    pub fn through(slices: &[Vec<DVec3>], from: DVec3, link_m: f64, noise_m: f64) -> Self {
        let groups = grouped(slices, link_m);
        let mut centres: Vec<DVec3> = groups.iter().map(|points| centre(points)).collect();
        let first = centre(&slices[0]);
        let last = centre(&slices[slices.len() - 1]);
        let overall = (last - if slices.len() > 1 { first } else { from }).normalize_or(DVec3::Z);

        let mut sections = Vec::new();
        for _ in 0..FITS {
            let fit = |(place, points): (usize, &Vec<DVec3>)| {
                section(points, heading_at(&centres, place, overall), noise_m)
            };
            sections = groups.iter().enumerate().map(fit).collect();
            centres = sections.iter().map(|section| section.node.at).collect();
        }

        // Below a ring, a section that makes none is a fork or is half hidden. Its spread is not its radius.
        let with_rings = last_ring(&sections).unwrap_or(0);
        for section in sections[..with_rings]
            .iter_mut()
            .filter(|section| section.roughness_m.is_none())
        {
            section.node.radius_m = None;
        }

        // The ends lie level with the outermost points.
        let end = |place: usize, sign: f64| {
            let outward = heading_at(&centres, place, overall) * sign;
            let beyond = groups[place]
                .iter()
                .map(|point| (point - centres[place]).dot(outward));
            Node {
                at: centres[place] + outward * beyond.fold(1e-3, f64::max),
                radius_m: None,
            }
        };
        let mut nodes = vec![end(0, -1.0)];
        nodes.extend(without_forks(&sections));
        nodes.push(end(groups.len() - 1, 1.0));

        narrow_toward_tip(&mut nodes);
        Self {
            nodes,
            has_rings: last_ring(&sections).is_some(),
            roughness_m: median(sections.iter().filter_map(|section| section.roughness_m)),
        }
    }

    pub fn is_thicker_than(&self, radius_m: f64) -> bool {
        self.roughness_m.is_some() && self.radii_m().any(|own_m| own_m > radius_m)
    }

    /// Returns the radius at each node. An unmeasured node takes that of the nearest measured one toward the base, or
    /// else toward the tip. With none measured, all are 0.
    pub fn radii_m(&self) -> impl Iterator<Item = f64> {
        let first = self.nodes.iter().find_map(|node| node.radius_m);
        self.nodes.iter().scan(first.unwrap_or(0.0), |last, node| {
            *last = node.radius_m.unwrap_or(*last);
            Some(*last)
        })
    }
}

fn grouped(slices: &[Vec<DVec3>], link_m: f64) -> Vec<Vec<DVec3>> {
    let mut groups: Vec<Vec<DVec3>> = Vec::new();
    let mut start = DVec3::ZERO;
    for slice in slices {
        let middle = centre(slice);
        let spread_m = median(slice.iter().map(|point| point.distance(middle))).unwrap_or(0.0);
        let is_full = |group: &Vec<DVec3>| {
            let links = if group.len() < SECTION_POINTS {
                MAX_SECTION_LINKS
            } else {
                SECTION_LINKS
            };
            middle.distance(start) >= (link_m * links).max(spread_m * SECTION_RADII)
        };
        match groups.last_mut() {
            Some(group) if !is_full(group) => group.extend(slice),
            _ => {
                groups.push(slice.clone());
                start = middle;
            }
        }
    }

    // What is left at the tip may be too little to place a section.
    if let [.., before, last] = &mut groups[..]
        && last.len() * 2 < before.len()
        && centre(last).distance(centre(before)) < link_m * MAX_SECTION_LINKS
    {
        before.append(last);
        groups.pop();
    }
    groups
}

fn heading_at(centres: &[DVec3], place: usize, otherwise: DVec3) -> DVec3 {
    let after = centres[(place + 1).min(centres.len() - 1)];
    (after - centres[place.saturating_sub(1)]).normalize_or(otherwise)
}

/// Fits one section. Thick wood shows a ring. On a twig, the radius is the points' spread about the axis, less the
/// noise.
fn section(points: &[DVec3], heading: DVec3, noise_m: f64) -> Section {
    let middle = centre(points);
    let (across, over) = heading.any_orthonormal_pair();
    let flatten =
        |point: &DVec3| DVec2::new((point - middle).dot(across), (point - middle).dot(over));
    let flat: Vec<DVec2> = points.iter().map(flatten).collect();
    let spread_m = median(flat.iter().map(|point| point.length())).unwrap_or(0.0);

    let ring = Circle::ring_in(&flat).filter(|ring| ring.radius_m < spread_m * MAX_RING_PER_SPREAD);
    if let Some(ring) = ring {
        return Section {
            node: Node {
                at: middle + across * ring.centre.x + over * ring.centre.y,
                radius_m: Some(ring.radius_m),
            },
            roughness_m: Some(ring.roughness_m(&flat)),
        };
    }

    // Points twice as far out as most are a side shoot's.
    let own = flat.iter().filter(|point| point.length() <= spread_m * 2.0);
    let count = points.len() as f64;
    let variance_m2 =
        mean(own.map(|point| point.length_squared())).unwrap_or(0.0) * count / (count - 1.0);
    let radius_m = (variance_m2 - 2.0 * noise_m * noise_m).max(0.0).sqrt();
    Section {
        node: Node {
            at: middle,
            radius_m: (points.len() >= SECTION_POINTS)
                .then_some(radius_m.max(spread_m * MIN_RADIUS_PER_SPREAD)),
        },
        roughness_m: None,
    }
}

/// Returns the last section that ends a run of several rings. One ring alone may be chance.
fn last_ring(sections: &[Section]) -> Option<usize> {
    let are_rings = |run: &[Section]| run.iter().all(|section| section.roughness_m.is_some());
    let first = sections.windows(RINGS_IN_A_ROW).rposition(are_rings)?;
    Some(first + RINGS_IN_A_ROW - 1)
}

fn without_forks(sections: &[Section]) -> Vec<Node> {
    let is_ring = |section: &Section| section.roughness_m.is_some();
    let runs: Vec<&[Section]> = sections.chunk_by(|a, b| is_ring(a) == is_ring(b)).collect();
    let is_kept = |(place, run): &(usize, &&[Section])| {
        let is_between_rings = !is_ring(&run[0]) && *place > 0 && place + 1 < runs.len();
        !is_between_rings || run.len() > MAX_FORK_SECTIONS
    };
    let kept = runs.iter().enumerate().filter(is_kept);
    kept.flat_map(|(_, run)| run.iter().map(|section| section.node))
        .collect()
}

fn narrow_toward_tip(nodes: &mut [Node]) {
    let narrowing = never_rising(nodes.iter().filter_map(|node| node.radius_m));
    let measured = nodes.iter_mut().filter_map(|node| node.radius_m.as_mut());
    measured
        .zip(narrowing)
        .for_each(|(radius_m, value)| *radius_m = value);
}
