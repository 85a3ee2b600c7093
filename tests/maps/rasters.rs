use super::{common::*, has_ends, maps};

#[test]
fn what_gdal_wrote_is_read_as_gdal_reads_it() {
    let folder = Folder::with_fixtures(&["rasters"]);
    let expected = rows(&folder.read("expected.csv"));
    assert_eq!(expected.len(), 60 * 7);

    for probes in expected.chunk_by(|a, b| a["file"] == b["file"]) {
        let lines = probes
            .iter()
            .map(|probe| format!("{},{},30\n", probe["lon"], probe["lat"]));
        folder.write(
            "probes.csv",
            &format!("lon,lat,dbh\n{}", String::from_iter(lines)),
        );
        let [file, datum, options] = ["file", "datum", "options"].map(|column| &probes[0][column]);

        let output = folder.output(&format!(
            "standwalk trees probes.csv --terrain {file} --crs {datum}"
        ));
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{options}\n{said}");
        let trees = rows(&String::from_utf8(output.stdout).unwrap());

        let has_hole = probes.iter().any(|probe| probe["ground_m"].is_empty());
        assert_eq!(said.contains("on its holes"), has_hole, "{file}: {options}");
        for (tree, probe) in trees
            .iter()
            .zip(probes)
            .filter(|(_, probe)| !probe["ground_m"].is_empty())
        {
            let error_m = number(tree, "ground_m") - number(probe, "ground_m");
            assert!(error_m.abs() < 0.002, "{file}: {options}: {error_m}");
        }
    }
}

#[test]
fn units_scales_world_files_and_zstd_give_the_true_ground() {
    for name in ["vertical_crs_ftus", "scale", "world", "zstd"] {
        let trees = maps().trees(&format!("trees_utm.csv --terrain dem_{name}.tif"));
        has_ends(&trees, "ground_m", [103.0, 109.0], 0.001);
    }
}

#[test]
fn a_whole_usgs_tile_and_tiled_lzw_open() {
    let ground = |name: &str| maps().trees(&format!("trees_utm.csv --terrain dem_{name}.tif"));
    has_ends(&ground("usgs_1m_size"), "ground_m", [103.0, 103.0], 0.001);
    has_ends(&ground("lzw_tiled"), "ground_m", [290.0, 293.0], 0.001);
}

#[test]
fn masks_and_sparse_tiles_are_holes_that_are_filled() {
    for name in ["mask", "sparse_deflate"] {
        let options = format!("trees_utm.csv --terrain dem_{name}.tif");
        has_ends(&maps().trees(&options), "ground_m", [103.0, 109.0], 0.5);
        maps()
            .open(&options)
            .warns("1 of 9 trees stand past the terrain's edge or on its holes");
    }
}

#[test]
fn an_undeclared_code_for_no_data_is_a_hole_and_is_reported() {
    let folder = maps();
    let grid = folder.read("dem_bad_row.asc");
    for code in ["-8000.5", "-99", "0", "32767"] {
        folder.write("ground.asc", &grid.replace("-8000.5", code));
        let options = "trees_bad_row.csv --terrain ground.asc";
        // The plane through the other rows has 903.2 at that tree.
        near(number(&folder.trees(options)[2], "ground_m"), 903.2, 0.5);
        folder.open(options).warns(&format!(
            "5 cells with elevations that cannot be, such as {code} m"
        ));
    }
}

#[test]
fn adjoining_tiles_have_no_seam_even_if_their_cells_differ() {
    let folder = maps();
    folder.run("mkdir tiles && cp west.tif east.tif tiles");
    for terrain in [
        "west.tif --terrain east.tif",
        "east.tif --terrain west.tif",
        "tiles",
        "west.tif --terrain dem_cgcs2000_gk.tif --terrain east.tif",
    ] {
        let trees = folder.trees(&format!("trees_utm.csv --terrain {terrain}"));
        assert_eq!(
            column(&trees, "ground_m"),
            [
                "103", "104", "105", "105", "106", "107", "107", "108", "109"
            ]
        );
    }

    // The coarse tile's first cell stands for the half metre beside the seam.
    let trees = folder.trees("trees_utm.csv --terrain east-coarse.tif --terrain west.tif");
    has_ends(&trees, "ground_m", [103.0, 109.0], 0.001);
    near(number(&trees[4], "ground_m"), 106.0, 0.06);

    folder.run(
        "standwalk export trees_utm.csv --terrain west.tif --terrain east.tif -o tiles.standwalk",
    );
    has_ends(
        &folder.trees("tiles.standwalk"),
        "ground_m",
        [103.0, 109.0],
        0.001,
    );
}

#[test]
fn a_tree_far_from_the_others_gets_its_own_ground() {
    let folder = maps();
    let row = |y: u32| format!("{} {} {}\n", 100 + y / 10, 100 + y / 10, 100 + y / 10);
    let rows: String = (0..2000).rev().map(row).collect();
    folder.write(
        "long.asc",
        &format!("ncols 3\nnrows 2000\nxllcorner 0\nyllcorner 0\ncellsize 1\n{rows}"),
    );
    folder.write(
        "far.csv",
        "x,y,dbh\n1,2,20\n2,3,20\n1,4,20\n2,5,20\n1,6,20\n2,1505,20\n",
    );
    has_ends(
        &folder.trees("far.csv --terrain long.asc"),
        "ground_m",
        [100.0, 250.0],
        0.001,
    );
}

#[test]
fn a_raster_that_cannot_serve_says_why() {
    let folder = maps();
    folder.write("mosaic.vrt", "<VRTDataset rasterXSize=\"2\">");
    folder.write("dem_world.tfw", "1\n0\n0\n");
    folder.run("cp photo.png bare.png");

    for (options, words) in [
        ("--terrain photo.tif", "lay this on the ground with --image"),
        ("--terrain mosaic.vrt", "in VRT format"),
        ("--terrain dem_world.tif", "dem_world.tfw is no world file"),
        ("--image bare.png", "put its world file"),
        (
            "--image dem_cgcs2000_gk.tif",
            "the photograph (x 557054.0 to",
        ),
    ] {
        folder.fails(
            &format!("standwalk stats trees_utm.csv {options}"),
            1,
            words,
        );
    }
}
