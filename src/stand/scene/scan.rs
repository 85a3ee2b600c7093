//! A cloud or a canopy height model as a stand: its ground, its trees, and the user's corrections.

use super::{
    Scene, Source,
    grounding::{self, Ground},
    layers::Layers,
    stages,
};
use crate::{
    base::{Error, Message, Result, Store, StoredFile, bail, notes::Notes, progress::Progress},
    forest::terrain::Grid,
    formats::geo::{Reference, Site},
    scans::{
        detection::{self, Route, Scan, Settings, canopy_model, ground},
        lidar::{
            self, Cloud,
            plot::{self, Seen, Segment},
        },
    },
    stand::StandMessage,
    survey::{Boundary, Stand, StatedArea},
};
use glam::{DVec2, DVec3};
use std::sync::{Arc, Mutex};

/// At most about this many points are shown. Each is drawn as a square, so this is 0.8 million triangles.
const MAX_SHOWN_POINTS: usize = 400_000;

pub fn is_scan(file: &StoredFile) -> bool {
    lidar::is_cloud_file(file.path()) || canopy_model::is_raster(file)
}

/// A scan with its points given to trees.
#[derive(Clone)]
pub struct Segmented {
    pub cloud: Arc<Cloud>,
    pub segments: Vec<Segment>,
    seen: Seen,
    /// Tree heights are measured from this surface.
    base: Option<Grid>,
    /// This is the stand's terrain, where the scan has settled that already.
    ground: Option<Ground>,
    footprint: Option<Boundary>,
}

/// What a scan brings besides its trees.
#[derive(Default)]
pub struct ScanData {
    /// These are each tree's points, by row.
    pub points: Vec<Vec<DVec3>>,
    pub ground: Option<Ground>,
    pub seen: Option<Seen>,
    /// This is a sample of the points above the ground, each with its tree's id or 0.
    pub shown: Vec<(DVec3, u32)>,
}

struct Reader<'a> {
    source: &'a Source,
    store: &'a Store,
    layers: &'a Layers,
    given: Reference,
    notes: &'a mut Notes,
    progress: Progress<'a>,
}

/// The scan that was read last, before its corrections. It holds all the points, so only the window keeps one.
#[derive(Clone, Default)]
pub struct LastScan(Arc<Mutex<Option<(Source, Segmented, Notes)>>>);

impl LastScan {
    fn replace(
        &self,
        new: Option<(Source, Segmented, Notes)>,
    ) -> Option<(Source, Segmented, Notes)> {
        std::mem::replace(
            &mut self.0.lock().expect("nothing panics while holding it"),
            new,
        )
    }

    pub(super) fn forget(&self) {
        self.replace(None);
    }

    /// Takes the kept scan if `source` differs from it only in its corrections. An identical source is read again,
    /// since the user then wants to see changes to the file.
    fn take_for(&self, source: &Source) -> Option<(Segmented, Notes)> {
        let (mut last, segmented, notes) = self.replace(None)?;
        let is_corrected = last.scan.corrections != source.scan.corrections;
        last.scan.corrections.clone_from(&source.scan.corrections);
        (is_corrected && last == *source).then_some((segmented, notes))
    }
}

pub(super) fn segment(
    source: &Source,
    store: &Store,
    layers: &Layers,
    last_scan: Option<&LastScan>,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Segmented> {
    notes.file = Message::verbatim(source.stand.display());
    let (found, own_notes) = match last_scan.and_then(|last| last.take_for(source)) {
        Some((segmented, own_notes)) => (Ok(segmented), own_notes),
        None => {
            let mut own_notes = notes.fork();
            (
                uncorrected(source, store, layers, &mut own_notes, progress),
                own_notes,
            )
        }
    };
    notes.absorb(own_notes.clone());

    let mut segmented = found?;
    if let Some(last) = last_scan {
        last.replace(Some((source.clone(), segmented.clone(), own_notes)));
    }
    detection::correct(
        &mut segmented.segments,
        &segmented.cloud.points,
        &source.scan.corrections,
        notes,
    );
    Ok(segmented)
}

fn uncorrected(
    source: &Source,
    store: &Store,
    layers: &Layers,
    notes: &mut Notes,
    progress: Progress,
) -> Result<Segmented> {
    let file = &store.file(&source.stand);
    let in_file = |error: Error| error.within(file);
    let mut reader = Reader {
        source,
        store,
        layers,
        given: source.given()?,
        notes,
        progress,
    };

    if lidar::is_cloud_file(file.path()) {
        let on_read = |share: f32| progress(stages::points(share));
        let cloud = lidar::read_watched(
            file,
            &reader.given,
            &layers.underlays(),
            reader.notes,
            &on_read,
        )?;
        let has_ids = source.scan.route.is_none() && cloud.tree_ids.iter().any(|id| *id != 0);
        if has_ids {
            reader.by_ids(cloud)
        } else {
            reader.by_detection(cloud)
        }
        .map_err(in_file)
    } else {
        let model = canopy_model::read(file, &reader.given, &layers.underlays(), reader.notes)?;
        progress(stages::TOPS)?;
        reader.of_canopy_model(model).map_err(in_file)
    }
}

impl Reader<'_> {
    /// Returns the terrain that the user gives, if it is georeferenced.
    fn given_ground(&mut self, cloud: &Cloud) -> Result<Option<Ground>> {
        let Some(extent) = cloud.extent().filter(|_| self.layers.has_placed_ground()) else {
            return Ok(None);
        };
        let site = Site {
            frame: cloud.frame.as_ref(),
            extent,
            strays: Vec::new(),
            given: &self.given,
        };
        grounding::choose_terrain(
            self.source,
            self.store,
            self.layers,
            None,
            &site,
            self.notes,
        )
    }

    fn own(&self, grid: &Grid) -> Option<Ground> {
        self.source.terrain.is_none().then(|| Ground {
            grid: grid.clone(),
            no_overlap: None,
        })
    }

    fn by_ids(&mut self, cloud: Cloud) -> Result<Segmented> {
        let own = (!cloud.ground.is_empty())
            .then(|| plot::ground_grid(&cloud))
            .transpose()?;
        let ground = match &own {
            Some(grid) => self.own(grid),
            None => self.given_ground(&cloud)?,
        };
        Ok(Segmented {
            segments: plot::segments_by_id(&cloud),
            seen: Seen::Segmented,
            base: own.or(ground.as_ref().map(|ground| ground.grid.clone())),
            ground,
            footprint: cloud
                .extent()
                .filter(|extent| extent.area() > 0.0)
                .map(Boundary::Rectangle),
            cloud: cloud.into(),
        })
    }

    fn by_detection(&mut self, mut cloud: Cloud) -> Result<Segmented> {
        let footprint = detection::footprint(cloud.points.iter().chain(&cloud.ground))?;
        let settings = &self.source.scan;
        detection::check_size(&footprint, settings, self.notes)?;
        let given = if cloud.ground.is_empty() {
            self.given_ground(&cloud)?
        } else {
            None
        };

        let ground_for = |route: Route| match &given {
            Some(given) => Ok(FoundGround {
                grid: given.grid.clone(),
                points: Vec::new(),
            }),
            None if cloud.ground.is_empty() => {
                let found = ground::filter(&cloud.points, footprint.extent(), route)?;
                ground::check_slope(&found, footprint.extent())?;
                Ok::<_, Error>(FoundGround {
                    grid: ground::surface(&found, footprint.extent(), route)?,
                    points: found,
                })
            }
            None => Ok(FoundGround {
                grid: ground::surface(&cloud.ground, footprint.extent(), route)?,
                points: Vec::new(),
            }),
        };
        let (
            route,
            FoundGround {
                grid,
                points: found,
            },
            segments,
        ) = find_trees(
            &cloud,
            &footprint,
            settings,
            ground_for,
            self.notes,
            self.progress,
        )?;

        let name = route.name().into();
        self.notes.assume(StandMessage::TreesDetected {
            count: segments.len(),
            route: name,
        });
        if !found.is_empty() {
            self.notes.assume(StandMessage::GroundFiltered);
            cloud.ground = found;
        }
        Ok(Segmented {
            ground: given.or_else(|| self.own(&grid)),
            seen: Seen::By(route),
            base: Some(grid),
            footprint: Some(footprint),
            segments,
            cloud: cloud.into(),
        })
    }

    fn of_canopy_model(&mut self, mut model: canopy_model::CanopyModel) -> Result<Segmented> {
        let footprint = model.footprint()?;
        let ground = self.given_ground(&model.cloud)?;
        let base = match &ground {
            Some(ground) => ground.grid.clone(),
            None if model.needs_terrain => bail!(StandMessage::SurfaceModelNeedsTerrain),
            None => Grid::new(footprint.extent().centre(), DVec2::ONE, 1, vec![0.0])?,
        };
        if !model.needs_terrain {
            model
                .cloud
                .points
                .iter_mut()
                .for_each(|point| point.z += base.height(point.truncate()));
        }

        let scan = Scan {
            points: &model.cloud.points,
            floor: &model.cloud.ground,
            footprint: &footprint,
            ground: &base,
        };
        let segments = model.tops(&scan, &self.source.scan)?;
        self.notes.assume(StandMessage::TreesFromCanopyModel {
            count: segments.len(),
        });
        Ok(Segmented {
            cloud: model.cloud.into(),
            segments,
            seen: Seen::Raster,
            base: Some(base),
            ground,
            footprint: Some(footprint),
        })
    }
}

struct FoundGround {
    grid: Grid,
    /// These are the ground points if they had to be filtered out of the cloud, and empty otherwise.
    points: Vec<DVec3>,
}

/// Detects the trees by the route that the user chooses. Without a choice it goes by stems if the scan shows enough of
/// them, and else by tops.
fn find_trees(
    cloud: &Cloud,
    footprint: &Boundary,
    settings: &Settings,
    ground_for: impl Fn(Route) -> Result<FoundGround>,
    notes: &mut Notes,
    progress: Progress,
) -> Result<(Route, FoundGround, Vec<Segment>)> {
    let points = &cloud.points;
    let by_stems = |notes: &mut Notes| {
        progress(stages::STEMS)?;
        let ground = ground_for(Route::Terrestrial)?;
        progress(stages::STEMS)?;
        let stems = Scan {
            points,
            floor: &cloud.ground,
            footprint,
            ground: &ground.grid,
        }
        .stems(notes);
        Ok::<_, Error>((Route::Terrestrial, ground, stems))
    };
    if settings.route == Some(Route::Terrestrial) {
        return by_stems(notes);
    }

    progress(stages::SCAN_GROUND)?;
    let ground = ground_for(Route::Airborne)?;
    progress(stages::TOPS)?;
    let scan = Scan {
        points,
        floor: &cloud.ground,
        footprint,
        ground: &ground.grid,
    };
    let tops = scan.tops(settings)?;
    if settings.route.is_none() && scan.may_show_stems() {
        let mut own_notes = notes.fork();
        let (route, stem_ground, stems) = by_stems(&mut own_notes)?;
        if detection::are_stems_seen(&stems, &tops) {
            notes.absorb(own_notes);
            return Ok((route, stem_ground, stems));
        }
    }
    Ok((Route::Airborne, ground, tops))
}

impl Segmented {
    /// Returns the tree id of each of the cloud's points above the ground, or 0 for a point of no tree.
    pub fn tree_ids(&self) -> Vec<u32> {
        let mut ids = vec![0; self.cloud.points.len()];
        for segment in &self.segments {
            segment
                .members
                .iter()
                .for_each(|number| ids[*number as usize] = segment.id);
        }
        ids
    }

    pub(super) fn into_stand(
        self,
        source: &Source,
        notes: &mut Notes,
    ) -> Result<(Stand, ScanData)> {
        let stand = plot::stand_from(
            &self.cloud,
            &self.segments,
            self.base.as_ref(),
            self.seen,
            notes,
        );
        let (mut stand, points) = stand.map_err(|error| error.within(source.stand.display()))?;
        stand.area = self
            .footprint
            .clone()
            .map(|boundary| crate::survey::PlotArea {
                boundary,
                source: crate::survey::BoundarySource::File,
            });
        stand.stated_area = source.import.design.area_m2.map(|area_m2| StatedArea {
            area_m2,
            is_given: true,
        });

        let all = self.cloud.points.iter().copied().zip(self.tree_ids());
        let shown = all
            .step_by(self.cloud.points.len() / MAX_SHOWN_POINTS + 1)
            .collect();
        Ok((
            stand,
            ScanData {
                points,
                ground: self.ground,
                seen: Some(self.seen),
                shown,
            },
        ))
    }
}

impl Scene {
    /// Reads and segments the scan once more, since a scene does not keep all its points.
    pub fn segment_again(&self, progress: Progress) -> Result<Segmented> {
        let notes = &mut Notes::default();
        let layers = Layers::open(&self.source, &self.store, notes)?;
        segment(&self.source, &self.store, &layers, None, notes, progress)
    }
}
