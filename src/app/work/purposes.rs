//! What a file is for.

use crate::{
    app::settings::Mode,
    base::{Store, StoredFile, files},
    facade::{Motion, VIDEO_EXTENSIONS},
    forest::{terrain, value::PriceList},
    formats::{geo::sidecars, gis, raster},
    output::{self, report},
    project::{self, compare},
    scans::{detection::canopy_model, lidar},
    stand::cruise::TableKind,
    training::{ANSWER_EXTENSION, EXERCISE_EXTENSION},
};
use std::path::{Path, PathBuf};

/// What a file is chosen for. The numbers are places in the row of slots.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Terrain,
    Cloud,
    Photograph,
    Outline,
    /// The one that a scan is checked against.
    Survey,
    Species,
    YieldTable,
    Prices,
    /// The new place of a project's file that is missing.
    Locate,
    Slot,
    /// A folder with the answers of a class.
    Answers,
    Save,
    SaveExercise,
    SaveAnswer,
    ClassTable,
    Export,
    ExportWithGround,
    Report,
    CruiseReport,
    CruiseTable(TableKind),
    /// A page that holds the app and the project.
    Share,
    SavePrices,
    LightMap,
    Screenshot,
    Grammar(usize),
    /// A grammar with the slot's cuts and settings.
    Form(usize),
    Orchard(usize),
    SlotMesh(usize),
    Video(Motion),
}

impl Purpose {
    /// The extensions that it writes, the usual one first. None if it reads.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Open
            | Self::Terrain
            | Self::Cloud
            | Self::Photograph
            | Self::Outline
            | Self::Survey
            | Self::Species
            | Self::YieldTable
            | Self::Prices
            | Self::Locate
            | Self::Answers
            | Self::Slot => &[],
            Self::SaveExercise => &[EXERCISE_EXTENSION],
            Self::SaveAnswer => &[ANSWER_EXTENSION],
            Self::ClassTable | Self::CruiseTable(_) | Self::Orchard(_) => &["csv"],
            Self::Save => &[project::EXTENSION],
            Self::Export => &output::EXTENSIONS,
            Self::Report | Self::CruiseReport | Self::Share => &[report::EXTENSION],
            Self::LightMap => &output::light_map::EXTENSIONS,
            Self::SavePrices => &["toml"],
            Self::Screenshot => &["png"],
            Self::Grammar(_) | Self::Form(_) => &["lsys"],
            Self::Video(_) => &VIDEO_EXTENSIONS,
            Self::ExportWithGround | Self::SlotMesh(_) => &output::MESH_EXTENSIONS,
        }
    }

    /// A name with no extension gets the usual one. A dialog may add its own to one that was typed, as in
    /// `trees.gpkg.csv`. The typed one then counts, unless the user has picked a file that is really named so.
    pub(super) fn path_meant_by(self, file: &StoredFile) -> PathBuf {
        let chosen = file.path();
        let Some(usual) = self.extensions().first() else {
            return chosen.to_owned();
        };
        if chosen.extension().is_none() {
            return chosen.with_extension(usual);
        }

        let is_written = |path: &Path| self.extensions().contains(&files::extension(path).as_str());
        let shorter = chosen.with_extension("");
        if is_written(chosen) && is_written(&shorter) && !file.exists() {
            shorter
        } else {
            chosen.to_owned()
        }
    }

    /// Tells what each of the files that were dropped together is for. Sidecar files are left out.
    pub(super) fn of_each(store: &Store, paths: &[PathBuf], mode: Mode) -> Vec<(Self, PathBuf)> {
        // Looking into a file to see what it is makes it no input of the open project.
        let store = &store.without_inputs();
        let has_main_file = paths.iter().any(|path| !sidecars::is_sidecar(path));
        let mains = paths
            .iter()
            .filter(|path| !has_main_file || !sidecars::is_sidecar(path));
        let mut all: Vec<(Self, PathBuf)> = mains
            .map(|path| (Self::of(&store.file(path)), path.clone()))
            .collect();

        Self::tell_ground_from_surveys(store, &mut all);

        // Beside a survey or a cloud, a raster is ground however rough it is.
        let has_stand = all.iter().any(|(purpose, _)| *purpose == Self::Open);
        let is_survey = |(purpose, path): &(Self, PathBuf)| {
            *purpose == Self::Open && !lidar::is_cloud_file(path)
        };
        let of_cloud = match mode {
            _ if all.iter().any(is_survey) => Self::Cloud,
            Mode::Compare => Self::Slot,
            Mode::Stand => Self::Open,
        };
        for (purpose, _) in all
            .iter_mut()
            .filter(|(_, path)| lidar::is_cloud_file(path))
        {
            *purpose = of_cloud;
        }

        let is_canopy = |(purpose, path): &&mut (Self, PathBuf)| {
            !has_stand
                && *purpose == Self::Terrain
                && canopy_model::is_canopy_model(&store.file(path))
        };
        for (purpose, _) in all.iter_mut().filter(is_canopy) {
            *purpose = Self::Open;
        }
        all
    }

    /// A table that comes alone stays a survey, since its column of sizes may only have a header that we do not know.
    fn tell_ground_from_surveys(store: &Store, all: &mut [(Self, PathBuf)]) {
        let (grounds, stands): (Vec<_>, Vec<_>) = all
            .iter_mut()
            .filter(|(purpose, _)| *purpose == Self::Open)
            .partition(|(_, path)| {
                !lidar::is_cloud_file(path) && terrain::is_ground_text(&store.file(path))
            });
        if stands.is_empty() {
            return;
        }
        for (purpose, _) in grounds {
            *purpose = Self::Terrain;
        }
    }

    /// Tells what a file is for by its name, and where that leaves it open, by its content.
    fn of(file: &StoredFile) -> Self {
        match file.extension().as_str() {
            "tif" | "tiff" | "png" | "jpg" | "jpeg" if raster::is_photograph(file) => {
                Self::Photograph
            }
            "tif" | "tiff" | "png" | "jpg" | "jpeg" | "asc" | "img" | "vrt" => Self::Terrain,
            "jp2" | "sid" | "ecw" => Self::Photograph,
            "geojson" | "json" | "gpkg" | "shp" | "zip" if gis::is_outline(file) => Self::Outline,
            "toml" if PriceList::is_in(file) => Self::Prices,
            "toml" => Self::Species,
            _ if compare::is_grammar_file(file) => Self::Slot,
            _ if file.is_folder() => Self::Terrain,
            _ => Self::Open,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Mode, PathBuf, Purpose, Store};

    fn purposes(names: &[&str], mode: Mode) -> Vec<Purpose> {
        let paths: Vec<PathBuf> = names.iter().map(PathBuf::from).collect();
        Purpose::of_each(&Store::disk(), &paths, mode)
            .into_iter()
            .map(|(purpose, _)| purpose)
            .collect()
    }

    #[test]
    fn a_typed_extension_counts_over_one_that_the_dialog_adds() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("old.gpkg.csv"), "").unwrap();

        for (purpose, chosen, meant) in [
            (Purpose::Export, "trees", "trees.csv"),
            (Purpose::Export, "trees.gpkg", "trees.gpkg"),
            (Purpose::Export, "trees.gpkg.csv", "trees.gpkg"),
            (Purpose::Export, "plot.2024.csv", "plot.2024.csv"),
            (Purpose::Export, "old.gpkg.csv", "old.gpkg.csv"),
            (Purpose::Save, "a.standwalk.standwalk", "a.standwalk"),
            (Purpose::Open, "trees.gpkg.csv", "trees.gpkg.csv"),
        ] {
            let path = purpose.path_meant_by(&Store::disk().file(folder.path().join(chosen)));
            assert_eq!(path, folder.path().join(meant));
        }
    }

    #[test]
    fn a_cloud_is_an_overlay_only_beside_a_survey() {
        assert_eq!(
            purposes(&["a.laz", "b.TIF", "c.xlsx"], Mode::Stand),
            [Purpose::Cloud, Purpose::Terrain, Purpose::Open]
        );
        assert_eq!(
            purposes(&["a.laz", "b.asc"], Mode::Stand),
            [Purpose::Open, Purpose::Terrain]
        );
        assert_eq!(
            purposes(&["a.laz", "b.lsys"], Mode::Compare),
            [Purpose::Slot; 2]
        );
    }

    #[test]
    fn a_text_file_is_a_grammar_only_if_it_names_an_axiom() {
        let file = tempfile::Builder::new().suffix(".txt").tempfile().unwrap();
        for (text, purpose) in [
            ("// A bush\nAxiom: F\nF -> F[+F]F\n", Purpose::Slot),
            ("id dbh remark\n1 20 7->1\n", Purpose::Open),
        ] {
            std::fs::write(&file, text).unwrap();
            assert_eq!(
                Purpose::of(&Store::disk().file(file.path())),
                purpose,
                "{text}"
            );
        }
    }

    #[test]
    fn a_table_beside_a_survey_is_terrain_only_if_it_has_elevations_and_no_sizes() {
        let file = tempfile::Builder::new().suffix(".txt").tempfile().unwrap();
        let name = file.path().to_str().unwrap();
        let grid = "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 5\n250\n";
        for (text, purpose) in [
            ("peg,x,y,elev\nA,0,0,250\nB,0,20,251\n", Purpose::Terrain),
            ("X坐标,Y坐标,高程\n0,0,250\n0,20,251\n", Purpose::Terrain),
            (grid, Purpose::Terrain),
            ("x,y,z,dbh\n0,0,250,30\n0,20,251,35\n", Purpose::Open),
            ("x,y,height\n0,0,25\n0,20,21\n", Purpose::Open),
            ("0,0,25\n0,20,21\n", Purpose::Open),
        ] {
            std::fs::write(&file, text).unwrap();
            let beside = purposes(&[name, "trees.xlsx"], Mode::Stand);
            assert_eq!(beside, [purpose, Purpose::Open], "{text}");
            assert_eq!(purposes(&[name], Mode::Stand), [Purpose::Open], "{text}");
        }
    }

    #[test]
    fn a_rough_raster_is_a_stand_unless_a_survey_comes_with_it() {
        use tiff::encoder::{TiffEncoder, colortype::Gray32Float};

        // Cones of 20 m, 10 cells apart, with the ground between them.
        let height_m = |cell: u16| {
            let [x, y] = [cell % 60, cell / 60].map(|step| f32::from(step % 10) - 5.0);
            (20.0 - 5.0 * x.hypot(y)).max(0.0)
        };
        let file = tempfile::Builder::new().suffix(".tif").tempfile().unwrap();
        let mut encoder = TiffEncoder::new(file.reopen().unwrap()).unwrap();
        encoder
            .write_image::<Gray32Float>(60, 60, &Vec::from_iter((0..3600).map(height_m)))
            .unwrap();

        let name = file.path().to_str().unwrap();
        assert_eq!(purposes(&[name], Mode::Stand), [Purpose::Open]);
        assert_eq!(
            purposes(&[name, "a.csv"], Mode::Stand),
            [Purpose::Terrain, Purpose::Open]
        );
    }

    #[test]
    fn the_files_that_belong_to_another_are_not_opened_by_themselves() {
        let names = [
            "a.dbf",
            "a.prj",
            "a.shp",
            "a.shx",
            "b.tfw",
            "b.tif",
            "b.tif.aux.xml",
        ];
        assert_eq!(
            purposes(&names, Mode::Stand),
            [Purpose::Open, Purpose::Terrain]
        );
    }
}
