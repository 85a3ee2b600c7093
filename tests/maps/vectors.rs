use super::{has_ends, maps};

#[test]
fn points_open_from_every_gis_format_by_their_geometry() {
    for name in [
        "utm.shp",
        "utm.dbf",
        "gbk.zip",
        "utm.geojson",
        "layers.gpkg",
    ] {
        let trees = maps().trees(name);
        has_ends(&trees, "x_m", [500_010.0, 500_030.0], 1e-6);
        has_ends(&trees, "y_m", [5_300_010.0, 5_300_030.0], 1e-6);
        assert_eq!(
            [&trees[0]["id"], &trees[0]["dbh_cm"], &trees[8]["species"]],
            ["001", "30.5", "杉木"],
            "{name}"
        );
        assert!(trees[8]["estimated"].contains("dbh"), "{name}");
        maps().open(name).has("crs", "EPSG:25832");
    }
}

#[test]
fn geojson_that_windows_saved_as_utf_16_opens() {
    let folder = maps();
    let text = format!("\u{feff}{}", folder.read("utm.geojson"));
    std::fs::write(
        folder.path("a.geojson"),
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)),
    )
    .unwrap();
    assert_eq!(folder.trees("a.geojson")[8]["species"], "杉木");
}

#[test]
fn an_outline_with_a_hole_gives_the_area_and_leaves_out_the_tree_in_it() {
    let folder = maps();
    let options = "utm.shp --outline outline.shp";
    folder
        .open(options)
        .has("area_ha", "0.1584")
        .has("trees", "8");

    for saved in ["a.csv", "a.standwalk", "a.gpkg", "a.geojson"] {
        folder.run(&format!("standwalk export {options} -o {saved}"));
        folder
            .open(saved)
            .has("area_ha", "0.1584")
            .has("trees", "8");
    }
    folder
        .open("utm.shp --outline a.gpkg")
        .has("area_ha", "0.1584");
}

#[test]
fn of_several_polygons_the_one_with_the_trees_is_the_plot() {
    let folder = maps();
    folder
        .open("utm.shp --outline stands.geojson")
        .has("area_ha", "0.1600");
    folder
        .open("layers.gpkg")
        .has("stems_per_ha", "45.0")
        .says("one polygon, of 2000 m²");

    folder.write("two.csv", "x,y,dbh\n500010,5300010,30\n500060,5300010,30\n");
    folder.fails(
        "standwalk stats two.csv --crs 25832 --outline stands.geojson",
        1,
        "2 polygons could be the plot's",
    );
}

#[test]
fn an_outline_may_be_in_a_plots_own_metres() {
    let folder = maps();
    folder.write("a.csv", "x_m,y_m\n0,0\n40,0\n0,40\n");
    folder.write(
        "a.geojson",
        r#"{"type":"Polygon","coordinates":[[[0,0],[40,0],[0,40],[0,0]]]}"#,
    );
    for outline in ["a.csv", "a.geojson"] {
        folder
            .open(&format!("trees_bad_row.csv --outline {outline}"))
            .has("stems_per_ha", "62.5");
    }

    folder.write("crossed.csv", "x_m,y_m\n0,0\n40,40\n50,0\n0,40\n");
    folder.fails(
        "standwalk stats trees_bad_row.csv --outline crossed.csv",
        1,
        "crosses itself",
    );
}

#[test]
fn trees_with_no_positions_are_scattered_in_an_outline_in_degrees() {
    let folder = maps();
    folder.write("list.csv", "dbh\n20\n30\n");
    // 1584 m² of the UTM grid are 1585.3 m².
    folder
        .open("list.csv --outline outline.shp")
        .has("area_ha", "0.1585")
        .has("trees", "2");
}

#[test]
fn a_plots_own_metres_in_geojson_are_no_degrees() {
    let folder = maps();
    let point = |x: u32| {
        format!(
            r#"{{"geometry":{{"type":"Point","coordinates":[{x},{x}]}},"properties":{{"dbh":20}}}}"#
        )
    };
    folder.write(
        "a.geojson",
        &format!(r#"{{"features":[{}]}}"#, [2, 9, 30].map(point).join(",")),
    );
    has_ends(&folder.trees("a.geojson"), "x_m", [2.0, 30.0], 0.0);
}

#[test]
fn a_broken_shapefile_and_a_layer_without_points_name_the_remedy() {
    let folder = maps();
    folder.fails("standwalk stats outline.shp", 1, "--outline FILE");
    folder.run("cp outline.dbf utm.dbf");
    folder.fails(
        "standwalk stats utm.shp",
        1,
        "9 shapes, but its .dbf has 1 row,",
    );
    folder.run("rm utm.dbf");
    folder.fails("standwalk stats utm.shp", 1, "put it beside the .shp");
}
