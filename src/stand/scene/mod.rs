//! A survey as it was read, with its gaps filled and on its ground. Nothing edits it afterwards.

mod census;
mod forms;
mod future;
mod grounding;
mod layers;
mod open;
mod outline;
mod overlay;
mod pairing;
mod scan;
mod source;
mod stages;

#[cfg(test)]
pub mod fixtures;
#[cfg(test)]
mod tests;

pub use census::{matters_among_many_plots, odd_trees, summarise_each};
pub use open::{fill_gaps, open, read_whole_survey, reopen};

pub use scan::{LastScan, is_scan};
pub use source::{BUILT_IN_STANDS, HeldStand, Source};

use crate::{
    base::{
        Store, StoredFile,
        files::sent_store,
        locale,
        maths::{smoothstep, weighted_mean},
        notes::{Note, Notes},
        plane::Extent,
        tr,
        transfer::shared,
    },
    forest::{
        growth::Remeasurement,
        sample::Sample,
        species::{Catalogue, Species},
        terrain::Terrain,
    },
    formats::{geo::MapFrame, raster::Photograph},
    plants::{
        geometry::{Detail, Specimen, styles::Styles, textures::Texture},
        lsystem::Grammar,
    },
    scans::{detection::matching::Matching, lidar::plot::Seen},
    survey::{
        Row, Stand, SurveyMessage, Tree,
        habitat::{Feature, HabitatColumns},
        identity::{Register, RowChoices, TreeRef},
    },
};
use glam::{DVec2, DVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeSet, HashMap},
    sync::{Arc, OnceLock},
};

#[derive(Serialize, Deserialize)]
pub struct Scene {
    pub source: Source,
    /// The scene's files were read from this store.
    #[serde(with = "sent_store")]
    pub store: Store,
    #[serde(with = "shared")]
    pub stand: Arc<Stand>,
    #[serde(with = "shared")]
    pub terrain: Arc<Terrain>,
    pub catalogue: Arc<Catalogue>,
    /// The extent holds the plot and its trees, without strays.
    pub extent: Extent,
    /// Everything that is drawn or exported is in metres from here.
    pub origin: DVec3,
    /// These points, in the local frame, are a cloud that is shown over the trees.
    pub overlay: Arc<[Vec3]>,
    /// This aerial photograph lies on the ground.
    #[serde(with = "shared")]
    pub aerial: Option<Arc<Photograph>>,
    /// When the stand is a scan, these are each tree's own points, by row.
    pub scans: Arc<[Vec<DVec3>]>,
    /// When the stand is a scan, this says how its trees were told apart.
    pub seen: Option<Seen>,
    /// This is a sample of the scan's points in the local frame, each with its tree's id or 0.
    pub tree_points: Arc<[(Vec3, u32)]>,
    /// This pairs the scan's trees with those of a field survey.
    pub matching: Option<Arc<Matching>>,
    pub notes: Notes,
    /// These are the grammars that the trees name.
    forms: HashMap<String, forms::CompiledForm>,
    /// The register is made when it is first needed, which for most commands is never.
    #[serde(skip)]
    register: OnceLock<Register>,
    #[serde(skip)]
    habitat: OnceLock<HabitatColumns>,
    #[serde(skip)]
    remeasurement: OnceLock<Option<Remeasurement>>,
    #[serde(skip)]
    canopy_height_m: OnceLock<f64>,
    #[serde(skip)]
    has_expansion_factors: OnceLock<bool>,
}

impl Scene {
    pub fn local(&self, position_m: DVec2) -> Vec2 {
        (position_m - self.origin.truncate()).as_vec2()
    }

    /// Converts a point that the user gives to the stand's frame. It may be in that frame or in the coordinates of the
    /// stand's file, and the reading that is nearer to the stand is taken.
    pub fn in_frame(&self, point: DVec2) -> DVec2 {
        let centre = self.extent.centre();
        let converted = |frame: &MapFrame| {
            frame
                .conversion_from(&frame.of_file, centre)
                .ok()?
                .forward(point)
        };
        let converted = self.stand.frame.as_ref().and_then(converted);
        converted
            .filter(|own| own.distance(centre) < point.distance(centre))
            .unwrap_or(point)
    }

    /// Returns the stand's longitude and latitude, if they are known.
    pub fn degrees(&self) -> Option<DVec2> {
        let frame = self.stand.frame.as_ref();
        frame
            .and_then(|frame| frame.degrees(self.extent.centre()))
            .or(self.stand.plot_degrees)
    }

    pub fn register(&self) -> &Register {
        self.register
            .get_or_init(|| Register::new(self.stand.clone(), RowChoices::of(&self.source.import)))
    }

    pub fn habitat(&self) -> &HabitatColumns {
        self.habitat.get_or_init(|| HabitatColumns::of(&self.stand))
    }

    /// The defects and microhabitats that the survey records on a tree. A recruit has none.
    pub fn features(&self, row: Row) -> BTreeSet<Feature> {
        let is_surveyed = row.index() < self.stand.other_cells.row_count();
        match is_surveyed {
            true => self.habitat().features(&self.stand, row.index()),
            false => BTreeSet::new(),
        }
    }

    pub fn sample(&self) -> Sample<'_> {
        let has_factors = self
            .has_expansion_factors
            .get_or_init(|| self.stand.has_expansion_factors());
        Sample::with_known_factors(&self.stand, *has_factors)
    }

    pub fn reference(&self, row: Row) -> Arc<TreeRef> {
        Arc::new(self.register().reference(row))
    }

    pub fn species(&self, tree: &Tree) -> &Species {
        self.catalogue.get(tree.kind)
    }

    pub fn specimen<'a>(&'a self, tree: &'a Tree, detail: Detail) -> Specimen<'a> {
        Specimen {
            shade: self.shade_of(tree),
            ..Specimen::new(tree, self.species(tree), detail, self.source.seed)
        }
    }

    /// Returns the canopy's height as surveyed: a mean of the live trees that is weighted toward the thickest.
    pub fn canopy_height_m(&self) -> f64 {
        /// The thickest trees stand for the canopy, however many saplings are under them.
        const WEIGHT_EXPONENT: i32 = 3;

        let weighted = |tree: &Tree| (tree.height_m, tree.dbh_cm.powi(WEIGHT_EXPONENT));
        let live = || self.stand.trees.iter().filter(|tree| tree.is_live());
        *self
            .canopy_height_m
            .get_or_init(|| weighted_mean(live().map(weighted)).unwrap_or(0.0))
    }

    /// Returns how shaded a tree is drawn, from 0 to 1, by how far below the canopy it ends. This affects only its
    /// looks.
    fn shade_of(&self, tree: &Tree) -> f32 {
        /// The shade begins at the first share of the canopy's height, and is full at the second.
        const SHADED: [f32; 2] = [0.6, 0.25];

        smoothstep(
            SHADED[0],
            SHADED[1],
            (tree.height_m / self.canopy_height_m().max(tree.height_m)) as f32,
        )
    }

    /// Returns the grammar that the tree or its species names, if it could be read.
    pub fn form_of(&self, tree: &Tree) -> Option<&Grammar> {
        let name = forms::name_for(tree, &self.catalogue)?;
        Some(&self.forms.get(name)?.grammar)
    }

    /// Returns the user's own pictures of bark and foliage.
    pub fn photographs(&self) -> BTreeSet<Texture> {
        let species = self.catalogue.species.iter();
        let images = species.flat_map(|species| {
            [
                &species.bark_image,
                &species.branch_image,
                &species.tip_image,
            ]
        });
        images.flatten().cloned().map(Texture::Photograph).collect()
    }

    /// The files that have been read for it, and its pictures of bark and foliage, which are read when they are drawn.
    pub fn files(&self) -> Vec<StoredFile> {
        let pictures = self
            .photographs()
            .into_iter()
            .filter_map(|texture| match texture {
                Texture::Photograph(file) => Some(file),
                _ => None,
            });
        self.store
            .files_read()
            .into_iter()
            .chain(pictures)
            .collect()
    }

    /// A segmented scan is best seen with the branches that were fitted to it.
    pub fn usual_style(&self) -> &'static str {
        if self.seen == Some(Seen::Segmented) {
            Styles::BRANCHING
        } else {
            Styles::DEFAULT
        }
    }

    /// Returns the stand's name. Only that of a built-in stand is translated.
    pub fn title(&self) -> &str {
        match self.source.built_in(&self.store) {
            Some(built_in) => locale::name(built_in.name),
            None => &self.stand.name,
        }
    }

    /// The warning about the corrections that could not be made, if there are any.
    pub fn lost_corrections(&self) -> Option<Note> {
        let is_it = |note: &Note| {
            matches!(
                note.message.kind(),
                Some(SurveyMessage::CorrectionsLost { .. })
            )
        };
        self.source.corrections.first()?;
        self.notes.all().into_iter().find(is_it)
    }

    /// Returns a caption that says what in the scene was made up.
    pub fn made_up(&self) -> Option<&'static str> {
        if self.stand.is_synthetic() {
            return Some(tr!("title-synthetic-stand"));
        }
        matches!(*self.terrain, Terrain::MadeUp(_)).then_some(tr!("title-made-up-terrain"))
    }
}
