//! Map files that are dropped on the window.

use super::*;
use crate::app::{settings::Chosen, work::FileAction};

fn drop_files(app: &mut Headless, names: &[&str]) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/gis");
    let paths = names.iter().map(|name| PathBuf::from(folder).join(name));
    app.act(FileAction::Dropped(paths.collect()));
}

#[test]
fn a_shapefile_its_tiles_its_photograph_and_its_outline_are_each_taken_for_what_they_are() {
    let together = [
        "utm.dbf",
        "utm.prj",
        "utm.shp",
        "utm.shx",
        "west.tif",
        "east.tif",
        "photo.png",
        "photo.wld",
        "outline.shp",
        "mercator.laz",
    ];
    let mut at_once = Headless::with_survey(THREE_TREES);
    drop_files(&mut at_once, &together);
    at_once.act(FileAction::AcceptImport);

    let mut one_by_one = Headless::with_survey(THREE_TREES);
    drop_files(&mut one_by_one, &["degrees.geojson"]);
    one_by_one.act(FileAction::AcceptImport);
    for names in [
        &["west.tif", "east.tif"][..],
        &["photo.tif"],
        &["outline.shp", "outline.dbf"],
    ] {
        drop_files(&mut one_by_one, names);
    }

    for app in [&at_once, &one_by_one] {
        let scene = app.document().scene().unwrap();
        assert_eq!(
            [0, 8].map(|row| scene.stand.trees[row].ground_m),
            [103.0, 109.0]
        );
        assert_eq!(
            scene
                .stand
                .area
                .as_ref()
                .unwrap()
                .boundary
                .area_m2()
                .round(),
            1584.0
        );

        let [red, green, _] = scene
            .aerial
            .as_ref()
            .unwrap()
            .colour_at([500_010.0, 5_300_030.0].into())
            .unwrap();
        assert!(red > 190 && green < 10);
        let sun = app
            .app
            .world()
            .resource::<Chosen<crate::stand::light::Settings>>();
        assert!((sun.latitude_of(Some(scene)) - 47.8535).abs() < 1e-3);
    }
    assert!(!at_once.document().scene().unwrap().overlay.is_empty());
}

#[test]
fn exporting_a_stand_with_no_system_for_a_gis_warns() {
    let mut app = Headless::with_survey(THREE_TREES);
    app.act(FileAction::Chosen(
        crate::app::work::Purpose::Export,
        app.path("a.gpkg"),
    ));
    assert!(app.path("a.gpkg").exists() && matches!(app.dialog(), Some(Dialog::Written(_))));
}
