//! Scenes with map files. A damaged one lies among its undamaged neighbours.

use super::{Source, fixtures::*};
use crate::base::BaseMessage;
use proptest::prelude::*;
use std::{fs, path::Path};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

/// The fixture that is damaged, the one that is opened, and what that is opened as.
type Case = (&'static str, &'static str, Role);

#[derive(Debug, Clone, Copy)]
enum Role {
    Stand,
    Terrain,
    Cloud,
    Image,
    Outline,
}

fn with_damage(cases: &[Case]) -> impl Strategy<Value = (Case, Vec<u8>)> + use<> {
    let bytes_of = |case: Case| {
        (
            Just(case),
            damaged(fs::read(Path::new(FIXTURES).join(case.0)).unwrap()),
        )
    };
    proptest::sample::select(cases.to_vec()).prop_flat_map(bytes_of)
}

fn gives_an_error_or_a_finite_stand((damaged, opened, role): Case, bytes: &[u8]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let original = Path::new(FIXTURES).join(damaged);
    for entry in fs::read_dir(original.parent().unwrap()).unwrap().flatten() {
        if entry.path().file_prefix() == original.file_prefix() {
            fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
    }
    fs::write(folder.path().join(original.file_name().unwrap()), bytes).unwrap();

    let path = folder.path().join(opened);
    let mut source = Source::of(Path::new(FIXTURES).join("gis/utm.shp"));
    match role {
        Role::Stand => source.stand = path,
        Role::Terrain => source.terrain = Some(path),
        Role::Cloud => source.cloud = Some(path),
        Role::Image => source.images = vec![path],
        Role::Outline => source.outline = Some(path),
    }

    open_source(&source).ok().is_none_or(|scene| {
        let mut trees = scene.stand.trees.iter();
        trees.all(|tree| tree.position_m.is_finite() && tree.ground_m.is_finite())
            && scene.origin.is_finite()
    })
}

#[test]
fn a_point_may_be_named_in_the_frame_or_in_the_files_own_coordinates() {
    let in_feet = open_with("x,y,dbh\n1200000,600000,20\n", |source| {
        source.import.crs = Some("2927".into())
    })
    .unwrap();
    let stem_m = in_feet.stand.trees[0].position_m;
    for named in [stem_m, glam::DVec2::new(1_200_000.0, 600_000.0)] {
        assert!(in_feet.in_frame(named).distance(stem_m) < 1e-5);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_gis_layers_give_an_error_or_a_stand((case, bytes) in with_damage(&[
        ("gis/utm.shp", "utm.shp", Role::Stand),
        ("gis/utm.shx", "utm.shp", Role::Stand),
        ("gis/utm.dbf", "utm.shp", Role::Stand),
        ("gis/utm.prj", "utm.shp", Role::Stand),
        ("gis/gbk.zip", "gbk.zip", Role::Stand),
        ("gis/utm.geojson", "utm.geojson", Role::Stand),
        ("gis/layers.gpkg", "layers.gpkg", Role::Stand),
        ("gis/outline.shp", "outline.shp", Role::Outline),
        ("gis/stands.geojson", "stands.geojson", Role::Outline),
    ])) {
        prop_assert!(gives_an_error_or_a_finite_stand(case, &bytes));
    }

    #[test]
    fn damaged_rasters_give_an_error_or_a_stand((case, bytes) in with_damage(&[
        ("gis/west.tif", "west.tif", Role::Terrain),
        ("maps/dem_zstd.tif", "dem_zstd.tif", Role::Terrain),
        ("maps/dem_sparse_deflate.tif", "dem_sparse_deflate.tif", Role::Terrain),
        ("maps/dem_world.tfw", "dem_world.tif", Role::Terrain),
        ("gis/photo.tif", "photo.tif", Role::Image),
        ("gis/photo.wld", "photo.png", Role::Image),
    ])) {
        prop_assert!(gives_an_error_or_a_finite_stand(case, &bytes));
    }

    #[test]
    fn damaged_scans_give_an_error_or_a_stand((case, bytes) in with_damage(&[
        ("gis/mercator.laz", "mercator.laz", Role::Stand),
        ("gis/mercator.laz", "mercator.laz", Role::Cloud),
        ("gis/binary.pcd", "binary.pcd", Role::Stand),
        ("gis/packed.pcd", "packed.pcd", Role::Stand),
        ("gis/two-scans.e57", "two-scans.e57", Role::Stand),
    ])) {
        prop_assert!(gives_an_error_or_a_finite_stand(case, &bytes));
    }
}

#[test]
fn opening_stops_at_the_step_at_which_it_is_cancelled() {
    use super::stages;
    use crate::base::Error;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.xyz");
    let points = (0..900).map(|number| format!("{} {} 0\n", number % 30, number / 30));
    std::fs::write(&path, String::from_iter(points)).unwrap();

    let last = std::sync::Mutex::new(stages::TERRAIN);
    let progress = |stage| match std::mem::replace(&mut *last.lock().unwrap(), stage) {
        before if before == stages::SCAN_GROUND => Err(Error::input(BaseMessage::Cancelled)),
        _ => Ok(()),
    };
    let opened = super::open(
        &super::Source::of(path),
        &crate::base::Store::disk(),
        &mut Default::default(),
        &mut Default::default(),
        &progress,
    );
    assert!(opened.is_err_and(|error| error.to_string().contains("cancelled")));
    assert_eq!(*last.lock().unwrap(), stages::TOPS);
}
