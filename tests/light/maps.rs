//! Maps as GDAL reads them back.

use super::{common::*, plantation};

const CORNER: [f64; 2] = [500_000.0, 5_300_000.0];

fn value_at(folder: &Folder, file: &str, how: &str, [x, y]: [f64; 2]) -> f64 {
    folder
        .run(&format!("gdallocationinfo -valonly {how} {file} {x} {y}"))
        .trim()
        .parse()
        .unwrap()
}

/// A lone tree's sunlight, 6 m north of it and 6 m south.
fn is_shaded_to_the_north(folder: &Folder, how: &str, [x, y]: [f64; 2], six_m: f64) {
    let [north, south] =
        [six_m, -six_m].map(|step| value_at(folder, "map.tif", how, [x, y + step]));
    assert!(
        (0.5..0.99).contains(&north) && south == 1.0,
        "{north}, {south}"
    );
}

#[test]
fn a_geotiff_lies_where_the_stand_does_and_holds_the_light_of_its_points() {
    let folder = Folder::new();
    folder.write("trees.csv", &plantation(CORNER));
    folder.write(
        "outline.csv",
        "x,y\n500000,5300000\n500020,5300000\n500020,5300020\n500010,5300020\n500000,5300010\n",
    );
    folder.write("points.csv", "x,y,height\n500015.5,5300004.5,0\n");
    let light = "standwalk light trees.csv --crs EPSG:25832 --outline outline.csv";

    let summary = folder.json(&format!("{light} -o map.tif --json"));
    // As PROJ has it.
    near(summary["latitude_deg"].as_f64(), 47.8534, 1e-4);
    let info = folder.json("gdalinfo -json -stats map.tif");
    assert_eq!(
        info["geoTransform"],
        serde_json::json!([500000.0, 1.0, 0.0, 5300020.0, 0.0, -1.0])
    );
    assert_eq!(
        folder.run("gdalsrsinfo -o epsg map.tif").trim(),
        "EPSG:25832"
    );
    near(
        info["bands"][0]["mean"].as_f64(),
        summary["pacl"].as_f64().unwrap(),
        0.001,
    );

    // A point has a finer sky than a cell, which differs by up to 0.02.
    let point = &rows(&folder.run(&format!("{light} --at points.csv")))[0];
    near(
        value_at(&folder, "map.tif", "-geoloc", [500_015.5, 5_300_004.5]),
        number(point, "pacl"),
        0.02,
    );
    assert_eq!(
        value_at(&folder, "map.tif", "-geoloc", [500_001.0, 5_300_019.0]),
        -9999.0
    );
}

#[test]
fn a_stand_in_feet_or_in_degrees_gets_a_map_in_its_place() {
    let folder = Folder::new();
    let light = "standwalk light tree.csv --edges open --plot-radius 15 --part direct -o map.tif";

    folder.write(
        "tree.csv",
        "x,y,dbh_cm,height_m,crown_base_m,crown_width_m\n1227918,608095,30,12,5,4\n",
    );
    folder.run(&format!("{light} --crs EPSG:2927"));
    is_shaded_to_the_north(&folder, "-geoloc", [1_227_918.0, 608_095.0], 19.7);

    folder.write(
        "tree.csv",
        "lon,lat,dbh_cm,height_m,crown_base_m,crown_width_m\n9.1,48.2,30,12,5,4\n",
    );
    folder.run(light);
    is_shaded_to_the_north(&folder, "-wgs84", [9.1, 48.2], 6.0 / 111_200.0);
}

#[test]
fn a_picture_has_the_maps_colours() {
    let folder = Folder::new();
    folder.write("trees.csv", &plantation([0.0; 2]));
    folder.run("standwalk light trees.csv --latitude 50 -o map.png --height 20");
    let picture = image::open(folder.path("map.png")).unwrap().into_rgb8();
    // Above the crowns there is all the light, which is the scale's last colour.
    assert_eq!(picture.get_pixel(60, 60).0, [252, 255, 164]);
}
