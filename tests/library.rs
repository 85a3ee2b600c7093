//! The public API, as another program uses it.

use standwalk::{Error, OpenOptions, Stand, Store, Thinning};

/// The basal areas of the four trees are as 1 to 4 to 9 to 16, and together 0.075 π m².
const SURVEY: &str = "id,species,x,y,dbh_cm,height_m\n\
    a,spruce,2,2,10,11\nb,spruce,12,3,20,18\nc,beech,3,14,30,23\nd,beech,15,15,40,27\n";
/// A plane that rises from 100 m by one metre in ten toward the east.
const TERRAIN: &str = "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 20\n100 102\n100 102\n";

/// No folder of this name is on the disk, so nothing can have been read from there or written there.
const FOLDER: &str = "only-in-memory";

fn path(name: &str) -> String {
    format!("{FOLDER}/{name}")
}

fn in_memory() -> (Store, Stand) {
    let store = Store::in_memory();
    store.write(path("plot.csv"), SURVEY).unwrap();
    store.write(path("tiles/ground.asc"), TERRAIN).unwrap();
    let options = OpenOptions::new()
        .store(&store)
        .terrain(path("tiles"))
        .area_m2(400.0);
    let stand = options.open(path("plot.csv")).unwrap();
    (store, stand)
}

#[track_caller]
fn near(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-4, "{value} is not {expected}");
}

fn figure(stand: &Stand, key: &str) -> f64 {
    stand.figure(key).unwrap().unwrap()
}

#[test]
fn a_survey_with_terrain_is_opened_thinned_grown_and_exported_with_no_disk() {
    let (store, mut stand) = in_memory();
    near(
        figure(&stand, "basal_area_m2_ha"),
        0.075 * std::f64::consts::PI / 0.04,
    );
    let grounds = stand.tree_figures("ground_m").unwrap();
    assert_eq!(grounds[1].id, "b");
    near(grounds[1].value, 101.2);
    near(grounds[1].weight, 25.0);

    // The two thinnest are 5 parts of 30.
    near(stand.thin(Thinning::Below, 17.0).unwrap(), 100.0 / 6.0);
    near(figure(&stand, "stems_per_ha"), 50.0);
    near(figure(&stand, "mean_dbh_cm"), 35.0);

    stand.grow(10).unwrap();
    assert_eq!(stand.year(), 10);
    let grown_cm = figure(&stand, "mean_dbh_cm");
    // One of the two may have died by chance, but whichever lives has grown.
    let diameters = stand.tree_figures("dbh_cm").unwrap();
    let has_grown = |id: &str, first_cm: f64| {
        diameters
            .iter()
            .any(|tree| tree.id == id && tree.value > first_cm + 1.0)
    };
    assert!(has_grown("c", 30.0) || has_grown("d", 40.0));

    for name in ["grown.csv", "grown.gpkg", "grown.geojson", "grown.svs"] {
        stand.export(path(name)).unwrap();
        let again = OpenOptions::new().store(&store).open(path(name)).unwrap();
        // SVS keeps two decimals.
        assert!(
            (figure(&again, "mean_dbh_cm") - grown_cm).abs() < 0.005,
            "{name}"
        );
    }
    stand.export(path("grown.glb")).unwrap();
    assert!(store.read(path("grown.glb")).unwrap().starts_with(b"glTF"));

    stand.export(path("work/plan.standwalk")).unwrap();
    let project = OpenOptions::new()
        .store(&store)
        .open(path("work/plan.standwalk"));
    near(figure(&project.unwrap(), "mean_dbh_cm"), 35.0);
    assert!(!std::path::Path::new(FOLDER).exists());
}

#[test]
fn a_geotiff_in_memory_gives_the_same_ground_as_on_the_disk() {
    let fixture = |name: &str| {
        format!(
            "{}/tests/fixtures/projects/{name}",
            env!("CARGO_MANIFEST_DIR")
        )
    };
    let store = Store::in_memory();
    for name in ["one.csv", "dem.tif"] {
        store
            .write(name, std::fs::read(fixture(name)).unwrap())
            .unwrap();
    }
    let from_memory = OpenOptions::new()
        .store(&store)
        .terrain("dem.tif")
        .open("one.csv");
    let from_disk = OpenOptions::new()
        .terrain(fixture("dem.tif"))
        .open(fixture("one.csv"));

    let [own, expected] =
        [from_memory, from_disk].map(|stand| stand.unwrap().tree_figures("ground_m").unwrap());
    assert!(own.iter().all(|ground| ground.value != 0.0));
    assert_eq!(own, expected);
}

#[test]
fn a_mistake_is_an_error_that_leaves_the_stand_and_its_survey_as_they_were() {
    let (store, mut stand) = in_memory();
    assert!(
        matches!(stand.figure("basal"), Err(Error::Usage(words)) if words.contains("basal_area_m2_ha"))
    );
    assert!(stand.thin(Thinning::Above, f64::NAN).is_err());
    assert!(stand.grow(u32::MAX).is_err());
    assert!(stand.export(path("plot.csv")).is_err());

    assert_eq!((stand.year(), figure(&stand, "trees")), (0, 4.0));
    assert_eq!(store.read(path("plot.csv")).unwrap(), SURVEY.as_bytes());
}

#[test]
fn with_no_area_a_figure_per_hectare_is_unknown_and_the_notes_say_why() {
    let store = Store::in_memory();
    store
        .write("list.csv", "species,dbh_cm\nspruce,20\nspruce,30\n")
        .unwrap();
    let mut stand = OpenOptions::new().store(&store).open("list.csv").unwrap();

    assert_eq!(stand.figure("stems_per_ha"), Ok(None));
    assert!(
        stand
            .notes()
            .iter()
            .any(|note| note.starts_with("warning:") && note.contains("area"))
    );
    assert!(stand.grow(5).is_err());
}
