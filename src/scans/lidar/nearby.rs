//! What a stand needs of clouds of any size: some of the points around it, and the ground.

use super::{
    formats::{self, Header, Point, Stream},
    read,
};
use crate::{
    base::{Result, StoredFile, bail, notes::Notes, plane::Extent},
    forest::terrain::{Grid, grid_through},
    formats::geo::Conversion,
    scans::ScanMessage,
};
use glam::{DVec2, DVec3, USizeVec2};

/// Each point is drawn as a square, so this is 0.8 million triangles.
const MAX_SHOWN_POINTS: usize = 400_000;
/// Beyond the plot, points are shown as far as the crown of a tree at its edge could reach.
const SHOWN_MARGIN_M: f64 = 30.0;
/// The ground is kept farther, for the view.
const GROUND_MARGIN_M: f64 = 100.0;
/// The lowest point is kept for each square metre. The squares are larger where there would be more than this many.
const MAX_SQUARES: f64 = 1e6;
/// A file that does not say where it lies is read at once to find out, if it is no larger than this.
const MAX_HELD_BYTES: u64 = 64 << 20;

/// A cloud whose points may not have been read yet.
pub struct CloudFile {
    pub file: StoredFile,
    pub header: Header,
    held: Option<super::Cloud>,
}

impl CloudFile {
    pub fn open(file: &StoredFile) -> Result<Self> {
        let mut header = formats::header_of(file)?;
        let mut held = None;
        if header.extent.is_none() {
            let stream = Stream::open(file)?;
            if stream.size() <= MAX_HELD_BYTES {
                let cloud = read::collect(stream, &mut Notes::default(), &|_| Ok(()));
                held = Some(cloud.map_err(|error| error.within(file))?);
                header.extent = held.as_ref().and_then(super::Cloud::extent);
            }
        }
        Ok(Self {
            file: file.clone(),
            header,
            held,
        })
    }

    fn for_each(&self, visit: &mut dyn FnMut(Point) -> Result<()>) -> Result<()> {
        let Some(cloud) = &self.held else {
            let read = Stream::open(&self.file)?.for_each(visit);
            return read.map_err(|error| error.within(&self.file));
        };
        for (points, is_ground) in [(&cloud.points, false), (&cloud.ground, true)] {
            points.iter().try_for_each(|&at| {
                visit(Point {
                    at,
                    is_ground,
                    id: f64::NAN,
                })
            })?;
        }
        Ok(())
    }
}

/// The points and the ground that the clouds have around a stand, in the stand's frame.
pub struct Nearby {
    shown_extent: Extent,
    /// Every `stride`th point above the ground.
    shown: Vec<DVec3>,
    stride: usize,
    count: usize,
    pub lowest_shown_m: f64,
    of_ground_class: LowestPoints,
    of_any_class: LowestPoints,
}

/// The lowest point of each square.
struct LowestPoints {
    extent: Extent,
    side_m: f64,
    size: USizeVec2,
    /// The lowest point of each square, row by row. The list is empty until the first point is added.
    points: Vec<DVec3>,
}

impl Nearby {
    pub fn around(stand: Extent) -> Self {
        Self {
            shown_extent: stand.grown(SHOWN_MARGIN_M),
            shown: Vec::new(),
            stride: 1,
            count: 0,
            lowest_shown_m: f64::MAX,
            of_ground_class: LowestPoints::new(stand.grown(GROUND_MARGIN_M)),
            of_any_class: LowestPoints::new(stand.grown(GROUND_MARGIN_M)),
        }
    }

    /// Whether the file may have points near the stand, as far as its header tells.
    pub fn may_be_in(&self, file: &CloudFile, conversion: &Conversion) -> bool {
        let wanted = conversion.backward_extent(self.of_any_class.extent);
        file.header
            .extent
            .is_none_or(|own| wanted.and_then(|wanted| wanted.intersection(own)).is_some())
    }

    /// Goes through the file once. Returns its extent in its own coordinates.
    pub fn add(
        &mut self,
        file: &CloudFile,
        conversion: &Conversion,
        z_unit_m: f64,
    ) -> Result<Extent> {
        let wanted = conversion.backward_extent(self.of_any_class.extent);

        let mut all: Option<Extent> = None;
        file.for_each(&mut |point| {
            let own = point.at.truncate();
            let dot = Extent { min: own, max: own };
            all = Some(all.map_or(dot, |all| all.union(dot)));

            let place = wanted
                .filter(|wanted| wanted.contains(own))
                .and_then(|_| conversion.forward(own));
            if let Some(place) = place {
                self.keep(place.extend(point.at.z * z_unit_m), point.is_ground);
            }
            Ok(())
        })?;
        match all {
            Some(extent) => Ok(extent),
            None => bail!(ScanMessage::EmptyCloud),
        }
    }

    fn keep(&mut self, point: DVec3, is_ground: bool) {
        if is_ground {
            return self.of_ground_class.add(point);
        }
        self.of_any_class.add(point);
        if !self.shown_extent.contains(point.truncate()) {
            return;
        }

        self.lowest_shown_m = self.lowest_shown_m.min(point.z);
        if self.count.is_multiple_of(self.stride) {
            self.shown.push(point);
        }
        self.count += 1;
        if self.shown.len() >= 4 * MAX_SHOWN_POINTS {
            self.shown = self.shown.iter().copied().step_by(2).collect();
            self.stride *= 2;
        }
    }

    pub fn shown(&self) -> impl ExactSizeIterator<Item = &DVec3> {
        self.shown
            .iter()
            .step_by(self.shown.len().div_ceil(MAX_SHOWN_POINTS).max(1))
    }

    pub fn has_ground_class(&self) -> bool {
        !self.of_ground_class.points.is_empty()
    }

    /// Makes the terrain from the ground class, or from all points if there is none. Returns `None` if no point is
    /// near.
    pub fn ground(&self) -> Result<Option<Grid>> {
        let lowest = if self.has_ground_class() {
            &self.of_ground_class
        } else {
            &self.of_any_class
        };
        let points: Vec<DVec3> = lowest
            .points
            .iter()
            .copied()
            .filter(|point| point.is_finite())
            .collect();
        (!points.is_empty())
            .then(|| grid_through(&points))
            .transpose()
    }
}

impl LowestPoints {
    fn new(extent: Extent) -> Self {
        let side_m = (extent.size().max_element() / MAX_SQUARES.sqrt()).ceil();
        let extent = Extent {
            min: extent.min.floor(),
            ..extent
        };
        Self {
            extent,
            side_m,
            size: (extent.size() / side_m).as_usizevec2() + 1,
            points: Vec::new(),
        }
    }

    fn add(&mut self, point: DVec3) {
        let place: DVec2 = point.truncate();
        if !self.extent.contains(place) {
            return;
        }
        self.points
            .resize(self.size.element_product(), DVec3::INFINITY);

        let square = ((place - self.extent.min) / self.side_m).as_usizevec2();
        let lowest = &mut self.points[square.y * self.size.x + square.x];
        if point.z < lowest.z {
            *lowest = point;
        }
    }
}
