//! A GeoTIFF of canopy heights, as one point for each cell.

use super::{Scan, Settings, canopy};
use crate::{
    base::{
        Error, Result, StoredFile, bail, limits,
        maths::{mean, quantile},
        notes::Notes,
    },
    formats::{
        geo::{Reference, Underlay},
        raster::{self, Format, Tiff, Window},
    },
    scans::{
        ScanMessage,
        lidar::{Cloud, plot::Segment},
    },
    survey::Boundary,
};
use glam::{DVec3, USizeVec2};

/// A square of this many cells across, in the raster's middle, is read to tell a canopy from terrain.
const SAMPLE_CELLS: usize = 400;
/// Bare ground departs less than this from the line between a cell's neighbours, on average.
const MIN_ROUGHNESS_M: f64 = 0.12;
/// In a canopy height model, the lowest `GAP_SHARE` of the cells are gaps, whose heights are within this of zero.
const GAP_M: f64 = 10.0;
const GAP_SHARE: f64 = 0.01;

pub fn is_raster(file: &StoredFile) -> bool {
    matches!(
        file.head().map(|head| Format::of(&head)),
        Ok(Ok(Format::Tiff))
    )
}

/// Whether the file holds heights above the ground, and is no terrain.
pub fn is_canopy_model(file: &StoredFile) -> bool {
    let sample = Tiff::open(file)
        .ok()
        .filter(|tiff| !tiff.is_in_colour())
        .and_then(|tiff| RasterSample::of(&tiff).ok());
    sample.is_some_and(|sample| sample.is_rough && sample.starts_at_ground)
}

struct RasterSample {
    is_rough: bool,
    starts_at_ground: bool,
}

impl RasterSample {
    fn of(tiff: &Tiff) -> Result<Self> {
        let whole = tiff.full().size();
        let size = whole.min(USizeVec2::splat(SAMPLE_CELLS));
        let mut values = vec![f64::NAN; size.element_product()];
        tiff.full().read_values(
            Window {
                first: (whole - size) / 2,
                size,
            },
            |cell, stored| {
                values[cell.y * size.x + cell.x] = tiff.metadata.unscaled(stored);
            },
        )?;

        // Terrain in whole metres is rough by its steps, so open ground and steps of one do not count.
        let bend = |&[before, own, after]: &[f64; 3]| (own - before.midpoint(after)).abs();
        let is_telling = |three: &&[f64; 3]| {
            three.iter().all(|value| value.is_finite()) && three[1] > super::LOWEST_TOP_M
        };
        let is_in_steps = values
            .iter()
            .all(|value| value.is_nan() || value.fract() == 0.0);
        let bends = values
            .chunks(size.x)
            .flat_map(|row| row.array_windows().filter(is_telling).map(bend));
        let roughness = mean(bends.map(|bend| {
            if is_in_steps {
                (bend - 0.5).max(0.0)
            } else {
                bend
            }
        }));

        let known = || values.iter().copied().filter(|value| value.is_finite());
        Ok(Self {
            is_rough: roughness > Some(MIN_ROUGHNESS_M),
            starts_at_ground: quantile(known(), GAP_SHARE).is_some_and(|low| low.abs() < GAP_M),
        })
    }
}

pub struct CanopyModel {
    /// One point for each cell, in metres in the map frame.
    pub cloud: Cloud,
    /// Whether its values are elevations, as those of a surface model are, and not heights above the ground.
    pub needs_terrain: bool,
    cell_m: f64,
}

pub fn read(
    file: &StoredFile,
    given: &Reference,
    underlays: &[Underlay],
    notes: &mut Notes,
) -> Result<CanopyModel> {
    let mut read = || {
        let tiff = Tiff::open(file)?;
        let sample = RasterSample::of(&tiff)?;
        let placement = tiff
            .full()
            .placement()?
            .filter(|_| sample.is_rough && !tiff.is_in_colour());
        let Some(placement) = placement else {
            bail!(ScanMessage::NotACanopyModel);
        };
        if placement.size.element_product() > limits::CLOUD_POINTS {
            bail!(ScanMessage::TooManyPoints {
                limit: limits::CLOUD_POINTS
            });
        }
        raster::check_size(placement.size.x, placement.size.y)?;

        let mut cloud = Cloud::default();
        let step = placement.to_map.matrix2.x_axis;
        tiff.full()
            .read_values(Window::whole(placement.size), |cell, stored| {
                let at = placement.to_map.transform_point2(cell.as_dvec2() + 0.5);
                cloud.points.extend(
                    Some(at.extend(tiff.metadata.unscaled(stored)))
                        .filter(|point| point.z.abs() < limits::COORDINATE_M),
                );
            })?;

        // A point one cell beside the first tells the size of a cell in metres.
        cloud
            .points
            .extend(cloud.points.first().map(|first| first + step.extend(0.0)));
        cloud.bring_to_metres(&placement.reference, given, underlays, notes)?;
        let beside: DVec3 = cloud.points.pop().expect("a rough raster has cells");
        Ok(CanopyModel {
            cell_m: beside.truncate().distance(cloud.points[0].truncate()),
            needs_terrain: !sample.starts_at_ground,
            cloud,
        })
    };
    read().map_err(|error: Error| error.within(file))
}

impl CanopyModel {
    /// Finds the trees on the raster's own cells, unless those are finer than the cells that are used for a cloud.
    pub fn tops(&self, scan: &Scan, settings: &Settings) -> Result<Vec<Segment>> {
        scan.tops_on_cells(self.cell_m.max(canopy::CELL_M), settings)
    }

    /// Returns the land that the raster covers. A rectangle reaches to the outer edges of its cells.
    pub fn footprint(&self) -> Result<Boundary> {
        Ok(match super::footprint(self.cloud.points.iter())? {
            Boundary::Rectangle(extent) => Boundary::Rectangle(extent.grown(self.cell_m / 2.0)),
            hull => hull,
        })
    }
}
