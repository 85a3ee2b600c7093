use super::{common::*, has_ends, maps};

const US_FOOT_M: f64 = 1200.0 / 3937.0;

#[test]
fn gps_trees_land_on_a_gauss_kruger_dem() {
    let options = "trees_lonlat.csv --terrain dem_cgcs2000_gk.tif";
    let first = &maps().trees(options)[0];
    near(number(first, "y_m"), 2_987_772.0, 0.5);
    near(number(first, "ground_m"), 500.0, 0.05);

    maps()
        .open(options)
        .has("crs", "EPSG:4548")
        .says("datum shift from WGS 84 to China");
    let on_own_datum = maps().open(&format!("{options} --crs EPSG:4490"));
    assert!(
        !on_own_datum.said.contains("datum shift"),
        "{}",
        on_own_datum.said
    );
}

#[test]
fn a_state_plane_survey_is_in_survey_feet() {
    for survey in ["trees_stateplane.csv", "trees_stateplane_ft.csv"] {
        for how in ["--terrain dem_stateplane_ft.tif", "--crs EPSG:2927"] {
            let options = format!("{survey} {how}");
            maps().open(&options).has("stems_per_ha", "96.9");
            near(
                number(&maps().trees(&options)[0], "x_m"),
                1_200_020.0 * US_FOOT_M,
                1e-5,
            );
        }
    }
}

#[test]
fn elevations_follow_a_map_in_feet_unless_the_user_knows_better() {
    let options = "trees_stateplane.csv --terrain dem_stateplane_ft.tif";
    maps().open(options).warns("taken to be in feet");
    has_ends(
        &maps().trees(options),
        "ground_m",
        [1004.0 * US_FOOT_M, 1024.0 * US_FOOT_M],
        0.001,
    );

    for more in ["--elevation-unit m", "--crs EPSG:2927+5703"] {
        has_ends(
            &maps().trees(&format!("{options} {more}")),
            "ground_m",
            [1004.0, 1024.0],
            0.001,
        );
    }
}

#[test]
fn bounds_may_be_in_the_surveys_own_feet() {
    let options = "trees_stateplane.csv --crs EPSG:2927 --bounds 1200000,600000,1200100,600100";
    // Four trees on 100 by 100 feet.
    maps()
        .open(options)
        .has("trees", "4")
        .has("stems_per_ha", "43.1");
}

#[test]
fn a_zone_is_never_guessed_but_an_old_project_keeps_its_guess() {
    let folder = maps();
    folder.write(
        "gps.csv",
        "lon,lat,dbh\n9.000133678,47.853431921,30\n9.0003,47.8535,30\n",
    );
    folder.fails(
        "standwalk trees gps.csv --terrain dem_world.tif",
        1,
        "give its own with --crs",
    );

    let ground = |options: &str| number(&folder.trees(options)[0], "ground_m");
    near(
        ground("gps.csv --terrain dem_world.tif --crs EPSG:25832"),
        103.0,
        0.001,
    );
    folder.write(
        "old.standwalk",
        "version = 1\n[source]\nstand = 'gps.csv'\nterrain = 'dem_world.tif'\n",
    );
    near(ground("old.standwalk"), 103.0, 0.001);
    folder
        .open("old.standwalk")
        .says("a guess that this older project keeps");
}

#[test]
fn web_mercator_and_degrees_keep_true_distances() {
    // On the central meridian of UTM, 20 m of the grid are 20.008 m.
    for survey in ["mercator.gpkg", "degrees.geojson"] {
        near(distances_m(&maps().trees(survey))[2], 20.008, 0.001);
        let on_terrain = maps().trees(&format!("{survey} --terrain dem_zstd.tif"));
        has_ends(&on_terrain, "x_m", [500_010.0, 500_030.0], 0.001);
        has_ends(&on_terrain, "ground_m", [103.0, 109.0], 0.001);
    }
}

#[test]
fn a_table_may_state_its_system_in_a_column_or_a_prj() {
    let folder = maps();
    folder.write(
        "a.csv",
        "x,y,dbh,EPSG\n500010,5300010,30,25832\n500020,5300015,30,25832\n",
    );
    folder.open("a.csv").has("crs", "EPSG:25832");

    folder.run("cp utm.prj trees_utm.prj");
    folder
        .open("trees_utm.csv")
        .has("crs", "EPSG:25832")
        .says("trees_utm.prj");
    folder
        .open("trees_utm.csv --crs EPSG:25833")
        .has("crs", "EPSG:25832")
        .warns("the file states EPSG:25832");
}

#[test]
fn a_northing_under_x_is_turned_round_and_a_wrong_system_is_not_believed() {
    let folder = maps();
    folder.write("a.csv", "X,Y,dbh\n2987772,559553,30\n2987780,559560,30\n");
    has_ends(
        &folder.trees("a.csv --crs EPSG:4548"),
        "x_m",
        [559_553.0, 559_560.0],
        1e-9,
    );

    folder
        .open("fir-plot --crs EPSG:25832")
        .has("crs", "null")
        .warns("cannot be in EPSG:25832");
    folder.fails(
        "standwalk stats a.csv --crs EPSG:1",
        2,
        "no coordinate system that is known",
    );
}

#[test]
fn layers_that_cannot_meet_say_what_is_missing() {
    let folder = maps();
    folder.fails(
        "standwalk stats utm.shp --terrain dem_vertical_crs_ftus.tif",
        1,
        "in EPSG:26910",
    );

    folder.write(
        "degrees.asc",
        "ncols 2\nnrows 2\nxllcorner 9\nyllcorner 47.853\ncellsize 0.001\n7 7\n7 7\n",
    );
    folder.fails(
        "standwalk stats trees_utm.csv --terrain degrees.asc",
        1,
        "give theirs with --crs",
    );
    has_ends(
        &folder.trees("trees_utm.csv --terrain degrees.asc --crs 25832"),
        "ground_m",
        [7.0; 2],
        0.0,
    );
}

#[test]
fn marks_stay_on_their_trees_when_terrain_changes_the_frame() {
    let folder = maps();
    folder.run("standwalk thin degrees.geojson --method above --remove 25 -o a.standwalk");
    let before = folder.trees("a.standwalk");
    assert!(column(&before, "status").contains(&"stump"));

    let after = folder.trees("a.standwalk --terrain dem_zstd.tif");
    near(number(&after[0], "x_m"), 500_010.0, 0.001);
    assert_eq!(column(&after, "status"), column(&before, "status"));
}
