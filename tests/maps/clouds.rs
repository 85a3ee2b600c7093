use super::{common::*, has_ends, maps};

#[test]
fn feet_flags_and_odd_ids_still_give_four_trees_of_twenty_metres() {
    for name in [
        "feet.laz",
        "withheld.laz",
        "gpstime_ids.laz",
        "no_data_id.laz",
        "height_field.ply",
    ] {
        let trees = maps().trees(&format!("cloud_{name}"));
        assert_eq!(column(&trees, "id"), ["1", "2", "3", "4"], "{name}");
        for tree in &trees {
            near(number(tree, "height_m"), 20.0, 0.02);
            near(number(tree, "ground_m"), 100.0, 0.02);
            assert!(number(tree, "crown_base_m") < 15.0, "{name}");
        }
    }
}

#[test]
fn a_header_with_wrong_bounds_does_not_hide_the_ground() {
    const BOUNDS: std::ops::Range<usize> = 179..211;

    let folder = maps();
    let mut bytes = std::fs::read(folder.path("mercator.laz")).unwrap();
    bytes[BOUNDS].copy_from_slice(&[9.0, 1.0, 9.0, 1.0].map(f64::to_le_bytes).concat());
    std::fs::write(folder.path("stale.laz"), bytes).unwrap();
    has_ends(
        &folder.trees("utm.shp --terrain stale.laz"),
        "ground_m",
        [103.0, 109.0],
        0.01,
    );
}

#[test]
fn pcd_and_e57_are_read() {
    for name in ["tree.pcd", "binary.pcd", "packed.pcd", "two-scans.e57"] {
        let fitted = maps().json(&format!("standwalk fit {name} --json"));
        near(fitted["height_m"].as_f64(), 20.0, 0.01);
    }
}

#[test]
fn a_scan_in_web_mercator_has_true_crowns() {
    let trees = maps().trees("mercator.laz");
    assert_eq!(column(&trees, "id"), ["107"]);
    // The cone is 6 m across at its foot, and would be 8.9 m on the map.
    near(number(&trees[0], "crown_width_m"), 5.7, 0.3);
    near(number(&trees[0], "height_m"), 20.0, 0.1);
}

#[test]
fn a_cloud_in_another_system_is_the_ground_of_a_survey() {
    for layers in [
        "--terrain mercator.laz",
        "--cloud mercator.laz",
        "--terrain mercator.laz --cloud mercator.laz",
    ] {
        has_ends(
            &maps().trees(&format!("utm.shp {layers}")),
            "ground_m",
            [103.0, 109.0],
            0.01,
        );
    }
    maps().fails(
        "standwalk stats utm.shp --cloud cloud_feet.laz",
        1,
        "choose a file that covers the stand",
    );
}
