use super::{common::*, has_ends, maps};
use std::f64::consts::PI;

/// As GDAL reads the file. `scripts/test` installs it.
fn by_gdal(folder: &Folder, file: &str, options: &str) -> Vec<Row> {
    let output = folder.output(&format!("ogr2ogr -f CSV /vsistdout/ {file} {options}"));
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.is_empty(), "{said}");
    rows(&String::from_utf8(output.stdout).unwrap())
}

#[test]
fn gdal_finds_the_stems_in_their_place_with_marks_and_indices() {
    let folder = maps();
    folder.write(
        "marked.csv",
        "x,y,dbh,mark\n500010,5300010,20,fell\n500013,5300014,40,keep\n",
    );
    folder.write(
        "gps.csv",
        "lon,lat,dbh,mark\n9.000133678135,47.853431920810,20,fell\n9.0002,47.8535,40,keep\n",
    );

    for survey in ["marked.csv --crs EPSG:25832", "gps.csv"] {
        for (file, which) in [
            ("a.gpkg", "trees"),
            ("a.geojson", "-where \"feature_type='tree'\""),
        ] {
            folder.run(&format!("standwalk export {survey} -o {file}"));
            let trees = by_gdal(
                &folder,
                file,
                &format!("{which} -t_srs EPSG:25832 -lco GEOMETRY=AS_XY"),
            );

            near(number(&trees[0], "X"), 500_010.0, 0.001);
            near(number(&trees[0], "Y"), 5_300_010.0, 0.001);
            assert_eq!(column(&trees, "mark"), ["fell", "keep"]);
            if survey.starts_with("marked") {
                // The other is twice or half as thick, and 5 m away.
                has_ends(&trees, "hegyi", [0.4, 0.1], 1e-6);
            }
        }
    }
}

#[test]
fn gdal_finds_the_crowns_at_their_size_in_the_systems_own_unit() {
    let folder = maps();
    folder.write(
        "a.csv",
        "x,y,dbh_cm,crown_width_m\n1200020,600020,30,6\n1200050,600020,30,4\n",
    );
    folder.run("standwalk export a.csv --crs EPSG:2927 -o a.gpkg");

    let crowns = by_gdal(
        &folder,
        "a.gpkg",
        "-dialect OGRSQL -sql 'SELECT id, OGR_GEOM_AREA AS area FROM crowns'",
    );
    // A polygon of 32 corners has 99.359 % of its circle.
    let square_feet = |radius_m: f64| 0.99359 * PI * (radius_m * 3937.0 / 1200.0).powi(2);
    has_ends(&crowns, "area", [square_feet(3.0), square_feet(2.0)], 0.01);
    has_ends(
        &by_gdal(&folder, "a.gpkg", "trees -lco GEOMETRY=AS_XY"),
        "X",
        [1_200_020.0, 1_200_050.0],
        0.001,
    );
}

#[test]
fn every_export_opens_as_the_same_stand_in_the_same_system() {
    let folder = maps();
    for survey in [
        "utm.shp",
        "mercator.gpkg",
        "trees_lonlat.csv",
        "trees_stateplane.csv --terrain dem_stateplane_ft.tif",
        "mixed-slope",
    ] {
        let listed = folder.trees(survey);
        for file in ["a.csv", "a.standwalk", "a.gpkg", "a.geojson"] {
            folder.run(&format!("standwalk export {survey} -o {file}"));
            let again = folder.trees(file);
            for header in [
                "id",
                "species",
                "x_m",
                "y_m",
                "ground_m",
                "dbh_cm",
                "estimated",
            ] {
                assert_eq!(
                    column(&again, header),
                    column(&listed, header),
                    "{survey}, {file}"
                );
            }
            assert_eq!(
                again[0].get("coordinate_system"),
                listed[0].get("coordinate_system"),
                "{survey}, {file}"
            );
        }
    }
}

#[test]
fn a_tree_list_finds_its_place_on_terrain_in_another_system() {
    let folder = maps();
    folder.run("standwalk export degrees.geojson -o local.csv");
    has_ends(
        &folder.trees("local.csv --terrain dem_zstd.tif"),
        "ground_m",
        [103.0, 109.0],
        0.001,
    );
}

#[test]
fn a_stem_that_was_moved_in_a_gis_is_moved() {
    let folder = maps();
    folder.run("standwalk export utm.shp -o a.gpkg");
    folder.run("ogr2ogr -f GeoJSON a.geojson a.gpkg trees && sed -i 's/\\[ 500010.0, 5300010.0/[ 500012.5, 5300010.0/' a.geojson");
    has_ends(
        &folder.trees("a.geojson"),
        "x_m",
        [500_012.5, 500_030.0],
        0.0,
    );
}

#[test]
fn a_stand_with_no_system_is_not_passed_off_as_degrees() {
    let folder = maps();
    let said = folder.run("standwalk export orchard -o a.geojson 2>&1");
    assert!(
        said.contains("a GIS cannot put this file on a map"),
        "{said}"
    );
    assert!(folder.run("ogrinfo -so -al a.geojson").contains("ENGCRS"));
}

#[test]
fn a_mesh_file_has_the_ground_with_the_photograph_the_right_way_round() {
    let folder = maps();
    for image in ["photo.tif", "photo.png"] {
        folder.run(&format!("standwalk export utm.shp --terrain west.tif --terrain east.tif --image {image} --ground --style solid -o a.glb"));
        let file = gltf::Gltf::open(folder.path("a.glb")).unwrap();
        let bytes = file.blob.as_deref().unwrap();
        let ground = file
            .nodes()
            .find(|node| node.name() == Some("ground"))
            .unwrap();
        let primitive = ground.mesh().unwrap().primitives().next().unwrap();

        let texture = primitive
            .material()
            .pbr_metallic_roughness()
            .base_color_texture()
            .unwrap()
            .texture();
        let gltf::image::Source::View { view, .. } = texture.source().source() else {
            panic!()
        };
        let picture = image::load_from_memory(&bytes[view.offset()..][..view.length()])
            .unwrap()
            .into_rgb8();

        // The origin is the middle tree's foot, at 106 m.
        let reader = primitive.reader(|_| Some(bytes));
        let vertices = reader
            .read_positions()
            .unwrap()
            .zip(reader.read_tex_coords(0).unwrap().into_f32());
        let is_clear_of_edges = |value: f32| (3.0..17.0).contains(&value.abs());
        let mut checked = 0;
        for ([east, up, south], [u, v]) in
            vertices.filter(|([x, _, z], _)| is_clear_of_edges(*x) && is_clear_of_edges(*z))
        {
            near(f64::from(up), f64::from(0.2 * east - 0.1 * south), 0.001);
            let [red, green, _] = picture
                .get_pixel(
                    (u * picture.width() as f32) as u32,
                    (v * picture.height() as f32) as u32,
                )
                .0;
            assert_eq!(red > green, east < 0.0 && south < 0.0, "{east}, {south}");
            checked += 1;
        }
        assert!(checked > 1000);
    }

    folder.run("standwalk export orchard --ground --style solid -o a.obj");
    assert!(folder.read("a.obj").contains("\no ground\n"));
    folder.fails("standwalk export orchard --ground -o a.csv", 2, ".glb");
}
