//! The outline of a plot.

use crate::base::{limits, maths::round_to, plane::Extent, random::Random};
use glam::DVec2;
use std::{
    f64::consts::{PI, TAU},
    fmt,
};

#[derive(Debug, Clone, PartialEq)]
pub enum Boundary {
    Rectangle(Extent),
    /// Circles that do not overlap, such as the subplots of one plot.
    Circles {
        centres: Vec<DVec2>,
        radius_m: f64,
    },
    Polygon(Vec<DVec2>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BoundarySource {
    /// `--bounds` or `--plot-radius`. Trees outside it are left out of the statistics.
    Given,
    File,
    Inferred,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PlotArea {
    pub boundary: Boundary,
    pub source: BoundarySource,
}

impl Boundary {
    pub fn circle(centre: DVec2, radius_m: f64) -> Self {
        Self::Circles {
            centres: vec![centre],
            radius_m,
        }
    }

    pub fn area_m2(&self) -> f64 {
        match self {
            Self::Rectangle(extent) => extent.area(),
            Self::Circles { centres, radius_m } => centres.len() as f64 * PI * radius_m * radius_m,
            Self::Polygon(corners) => {
                edges(corners)
                    .map(|(a, b)| (a - corners[0]).perp_dot(b - corners[0]))
                    .sum::<f64>()
                    .abs()
                    / 2.0
            }
        }
    }

    pub fn extent(&self) -> Extent {
        let around = |points: &[DVec2]| {
            Extent::around(points.iter().copied()).expect("a boundary has points")
        };
        match self {
            Self::Rectangle(extent) => *extent,
            Self::Circles { centres, radius_m } => around(centres).grown(*radius_m),
            Self::Polygon(corners) => around(corners),
        }
    }

    /// The stretches of the east-west line at `y` that lie inside.
    pub fn spans_at(&self, y: f64) -> Vec<(f64, f64)> {
        match self {
            Self::Rectangle(e) => (e.min.y..=e.max.y)
                .contains(&y)
                .then_some((e.min.x, e.max.x))
                .into_iter()
                .collect(),
            Self::Circles { centres, radius_m } => {
                let chord = |centre: &DVec2| {
                    let half = (radius_m.powi(2) - (y - centre.y).powi(2)).sqrt();
                    (half >= 0.0).then_some((centre.x - half, centre.x + half))
                };
                centres.iter().filter_map(chord).collect()
            }
            Self::Polygon(corners) => {
                let crossing = edges(corners).filter(|(a, b)| (a.y <= y) != (b.y <= y));
                let mut xs: Vec<f64> = crossing
                    .map(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
                    .collect();
                xs.sort_by(f64::total_cmp);
                xs.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
            }
        }
    }

    pub fn contains(&self, point: DVec2) -> bool {
        match self {
            Self::Rectangle(extent) => extent.contains(point),
            Self::Circles { centres, radius_m } => {
                centres.iter().any(|c| c.distance(point) <= radius_m + 1e-5)
            }
            Self::Polygon(_) => self
                .spans_at(point.y)
                .iter()
                .any(|(from, to)| (*from..=*to).contains(&point.x)),
        }
    }

    /// Those of so many random points in its extent that fall inside, to the centimetre.
    pub fn random_points(&self, throws: usize, random: &mut Random) -> impl Iterator<Item = DVec2> {
        let extent = self.extent();
        let throw = move |_| {
            let point = extent.min + extent.size() * DVec2::new(random.unit(), random.unit());
            point.map(|metres| round_to(metres, 2))
        };
        (0..throws).map(throw).filter(|point| self.contains(*point))
    }

    /// Closed loops for drawing.
    pub fn outlines(&self) -> Vec<Vec<DVec2>> {
        match self {
            Self::Rectangle(extent) => vec![extent.corners().to_vec()],
            Self::Circles { centres, radius_m } => {
                let ring = |c: &DVec2| {
                    (0..48)
                        .map(|i| c + DVec2::from_angle(f64::from(i) * TAU / 48.0) * radius_m)
                        .collect()
                };
                centres.iter().map(ring).collect()
            }
            Self::Polygon(corners) => vec![corners.clone()],
        }
    }

    /// Reads what [`fmt::Display`] writes.
    pub fn parse(text: &str) -> Option<Self> {
        let (shape, numbers) = text.split_once(' ')?;
        let number = |word: &str| {
            word.parse()
                .ok()
                .filter(|n: &f64| n.abs() <= limits::COORDINATE_M)
        };

        let numbers: Vec<f64> = numbers.split(' ').map(number).collect::<Option<_>>()?;
        let points = |numbers: &[f64]| {
            numbers
                .chunks_exact(2)
                .map(DVec2::from_slice)
                .collect::<Vec<_>>()
        };

        let boundary = match (shape, numbers.len()) {
            ("rectangle", 4) => Self::Rectangle(Extent::around(points(&numbers))?),
            ("circles", 3..) => Self::Circles {
                radius_m: numbers[0].abs(),
                centres: points(&numbers[1..]),
            },
            ("polygon", 6..) => Self::Polygon(points(&numbers)),
            _ => return None,
        };

        (boundary.area_m2() > 0.0).then_some(boundary)
    }
}

impl fmt::Display for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (start, points) = match self {
            Self::Rectangle(extent) => ("rectangle".into(), vec![extent.min, extent.max]),
            Self::Circles { centres, radius_m } => (
                format!("circles {}", round_to(*radius_m, 6)),
                centres.clone(),
            ),
            Self::Polygon(corners) => ("polygon".into(), corners.clone()),
        };

        f.write_str(&start)?;
        points
            .iter()
            .try_for_each(|p| write!(f, " {} {}", round_to(p.x, 6), round_to(p.y, 6)))
    }
}

fn edges(corners: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    corners
        .iter()
        .copied()
        .zip(corners.iter().copied().cycle().skip(1))
}
