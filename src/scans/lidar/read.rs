//! A whole cloud, in metres and with its trees numbered.

use super::{
    Cloud,
    formats::{self, Stream},
};
use crate::{
    base::{Result, StoredFile, bail, limits, maths::median, notes::Notes},
    formats::geo::{self, Conversion, MapFrame, Reference, Underlay},
    scans::ScanMessage,
};
use glam::DVec2;
use std::collections::HashMap;

/// The whole numbers that are kept as ids.
const PLAIN_IDS: std::ops::Range<f64> = 1.0..2e9;
/// What programs write for "no tree", besides zero and negative whole numbers. lidR uses the first three.
const NO_TREE: [f64; 5] = [
    i32::MAX as f64,
    f64::MIN_POSITIVE,
    f64::MAX,
    u32::MAX as f64,
    f32::MAX as f64,
];
/// A sample of about this many points gives a steady median.
const SAMPLE_POINTS: usize = 1000;
/// Progress is reported after this many points, which are read in a few hundredths of a second.
const POINTS_PER_REPORT: usize = 50_000;

/// Reads a whole cloud, in metres. If the file states no coordinate system, it takes the `given` one, or else that of
/// an underlay on which it lies.
pub fn read(
    file: &StoredFile,
    given: &Reference,
    underlays: &[Underlay],
    notes: &mut Notes,
) -> Result<Cloud> {
    read_watched(file, given, underlays, notes, &|_| Ok(()))
}

/// Works like [`read`], and calls `on_read` with the share of the file that is read. An error from that ends the
/// reading.
pub fn read_watched(
    file: &StoredFile,
    given: &Reference,
    underlays: &[Underlay],
    notes: &mut Notes,
    on_read: &dyn Fn(f32) -> Result<()>,
) -> Result<Cloud> {
    let stated = formats::header_of(file)?.reference;
    let stream = Stream::open(file)?;
    let read = || {
        let mut cloud = collect(stream, notes, on_read)?;
        cloud.bring_to_metres(&stated, given, underlays, notes)?;
        Ok(cloud)
    };
    read().map_err(|error: crate::base::Error| error.within(file))
}

/// Collects a stream's points, in the file's own coordinates.
pub fn collect(
    stream: Stream,
    notes: &mut Notes,
    on_read: &dyn Fn(f32) -> Result<()>,
) -> Result<Cloud> {
    let mut cloud = Cloud::default();
    let mut ids = TreeIds::default();
    let share_read = stream.share_read();
    stream.for_each(&mut |point| {
        let count = cloud.points.len() + cloud.ground.len();
        if count.is_multiple_of(POINTS_PER_REPORT) {
            on_read(share_read())?;
        }
        if count >= limits::CLOUD_POINTS {
            bail!(ScanMessage::TooManyPoints {
                limit: limits::CLOUD_POINTS
            });
        }
        if point.is_ground {
            cloud.ground.push(point.at);
        } else {
            cloud.points.push(point.at);
            cloud.tree_ids.push(ids.serial(point.id));
        }
        Ok(())
    })?;

    if cloud.points.is_empty() && cloud.ground.is_empty() {
        bail!(ScanMessage::EmptyCloud);
    }
    let numbers = ids.numbers(notes);
    for id in &mut cloud.tree_ids {
        *id = numbers[*id as usize];
    }
    Ok(cloud)
}

/// The different ids of a file, in the order in which they come.
#[derive(Default)]
struct TreeIds {
    serials: HashMap<u64, u32>,
    written: Vec<f64>,
}

impl TreeIds {
    /// Numbers the ids from 1 in the order in which they first come. An id that means "no tree" gets 0.
    fn serial(&mut self, id: f64) -> u32 {
        let is_whole_and_not_positive =
            id.fract() == 0.0 && (f64::from(i32::MIN)..=0.0).contains(&id);
        if !id.is_finite() || is_whole_and_not_positive || NO_TREE.contains(&id.abs()) {
            return 0;
        }
        *self.serials.entry(id.to_bits()).or_insert_with(|| {
            self.written.push(id);
            self.written.len() as u32
        })
    }

    /// Returns each tree's final number, indexed by its serial. Plain ids stay as they are, and the others follow them
    /// in rising order.
    fn numbers(&self, notes: &mut Notes) -> Vec<u32> {
        let is_plain = |id: f64| id.fract() == 0.0 && PLAIN_IDS.contains(&id);
        let (plain, mut others): (Vec<f64>, Vec<f64>) =
            self.written.iter().partition(|id| is_plain(**id));
        // Among times, a whole second is chance.
        let keeps_plain = plain.len() > others.len();
        if !keeps_plain {
            others.extend(&plain);
        }
        others.sort_by(f64::total_cmp);

        let highest = plain
            .into_iter()
            .filter(|_| keeps_plain)
            .fold(0.0, f64::max) as u32;
        if !others.is_empty() {
            notes.assume(ScanMessage::TreeIdsRenumbered {
                count: others.len(),
                first: highest + 1,
            });
        }
        let number = |id: &f64| match others.binary_search_by(|other| other.total_cmp(id)) {
            Ok(place) => highest + 1 + place as u32,
            Err(_) => *id as u32,
        };
        [0].into_iter()
            .chain(self.written.iter().map(number))
            .collect()
    }
}

impl Cloud {
    pub fn bring_to_metres(
        &mut self,
        stated: &Reference,
        given: &Reference,
        underlays: &[Underlay],
        notes: &mut Notes,
    ) -> Result<()> {
        let all = self.points.iter().chain(&self.ground);
        let sample = all.step_by((self.points.len() + self.ground.len()) / SAMPLE_POINTS + 1);
        let middle =
            |axis: usize| median(sample.clone().map(|point| point[axis])).unwrap_or_default();
        let centre = DVec2::new(middle(0), middle(1));

        let own = stated.crs.as_ref().or(given.crs.as_ref());
        let under = underlays
            .iter()
            .find(|layer| layer.crs.is_some() && layer.extent.contains(centre));
        let under = under.filter(|_| own.is_none());
        let crs = own.or(under.and_then(|layer| layer.crs.as_ref()));

        let mut conversion = Conversion::NONE;
        match crs {
            Some(crs) if crs.could_hold(centre) => {
                let (mut frame, into_frame) =
                    MapFrame::for_file(crs, centre, Underlay::system_of_ground(underlays))?;
                frame.is_borrowed = under.is_some();
                frame.report(under, &into_frame, notes);
                self.frame = Some(frame);
                conversion = into_frame;
            }
            // A clip that was moved to its own origin keeps its header, and its unit.
            Some(crs) => {
                notes.assume(ScanMessage::CloudOutsideItsCrs {
                    crs: crs.to_string(),
                });
                conversion = Conversion::scaling(crs.unit_m());
            }
            None => {}
        }

        let z_unit_m = geo::z_unit_m(&ScanMessage::TheCloud.into(), stated, given, crs, notes);
        for point in self.points.iter_mut().chain(&mut self.ground) {
            let Some(place) = conversion.forward(point.truncate()) else {
                bail!(ScanMessage::PointOutsideCrs {
                    x: point.x,
                    y: point.y
                });
            };
            *point = place.extend(point.z * z_unit_m);
        }
        self.z_unit_m = Some(z_unit_m);
        Ok(())
    }
}
