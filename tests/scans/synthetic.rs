//! Scans of made-up trees, whose right answers are how they were made.

use super::common::*;
use glam::DVec2;

/// x, y and height. Each crown is a cone whose radius is a fifth of that.
const CONES: [(f64, f64, f64); 3] = [
    (8.25, 8.25, 20.0),
    (20.25, 9.25, 15.0),
    (14.25, 21.25, 25.0),
];

fn ground_m(x: f64, y: f64) -> f64 {
    300.0 + 0.25 * x - 0.1 * y
}

fn canopy_m(x: f64, y: f64) -> f64 {
    let of_cone = |(east, north, height): (f64, f64, f64)| {
        let distance = DVec2::new(x - east, y - north).length();
        if distance < height / 5.0 {
            height - 3.0 * distance
        } else {
            0.0
        }
    };
    CONES.map(of_cone).into_iter().fold(0.0, f64::max)
}

/// `air.xyz` is 30 m square on a slope, with 16 points a square metre and no classes.
fn from_the_air() -> Folder {
    let line = |number: u32| {
        let [x, y] = [number % 121, number / 121].map(|step| f64::from(step) / 4.0);
        format!("{x} {y} {:.3}\n", ground_m(x, y) + canopy_m(x, y))
    };
    let folder = Folder::new();
    folder.write("air.xyz", &String::from_iter((0..121 * 121).map(line)));
    folder
}

#[track_caller]
fn are_the_cones(trees: &[Row]) {
    assert_eq!(trees.len(), CONES.len());
    for (tree, (x, y, height_m)) in trees.iter().zip(CONES) {
        near(number(tree, "x_m"), x, 0.3);
        near(number(tree, "y_m"), y, 0.3);
        near(number(tree, "height_m"), height_m, 0.1);
        near(number(tree, "crown_width_m"), height_m * 0.4, 0.6);
        assert!(tree["estimated"].contains("dbh") && tree["estimated"].contains("crown_base"));
    }
}

#[test]
fn an_unclassified_airborne_scan_gives_its_ground_and_its_trees_and_says_what_it_misses() {
    let folder = from_the_air();
    let trees = folder.trees("air.xyz");
    are_the_cones(&trees);
    near(number(&trees[0], "ground_m"), ground_m(8.25, 8.25), 0.1);

    folder
        .open("air.xyz")
        .has("area_ha", "0.0900")
        .says("read as airborne")
        .warns("trees under the canopy are not seen");
    folder.open("air.xyz --min-height 18").has("trees", "2");
    folder.open("air.xyz --top-window 30").has("trees", "1");
    folder.fails(
        "standwalk stats air.xyz --scan terrestrial",
        1,
        "no tree is found",
    );
}

#[test]
fn the_exported_cloud_opens_with_the_same_trees() {
    let folder = from_the_air();
    folder.run("standwalk export air.xyz -o trees.laz");
    let again = folder.trees("trees.laz");
    assert_eq!(column(&again, "id"), ["1", "2", "3"]);
    for (tree, (.., height_m)) in again.iter().zip(CONES) {
        near(number(tree, "height_m"), height_m, 0.1);
    }
    folder.fails("standwalk export orchard -o a.laz", 1, "is no scan");

    let maps = Folder::with_fixtures(&["maps"]);
    maps.run("standwalk export cloud_feet.laz -o metres.las");
    let [before, after] = ["cloud_feet.laz", "metres.las"].map(|name| maps.trees(name));
    near(number(&after[3], "x_m"), number(&before[3], "x_m"), 0.011);
    near(number(&after[3], "height_m"), 20.0, 0.02);
    assert!(maps.open("metres.las").summary["crs"].is_string());
}

#[test]
fn a_canopy_height_model_gives_the_trees_and_a_surface_model_needs_its_terrain() {
    use tiff::{
        encoder::{TiffEncoder, colortype::Gray32Float},
        tags::Tag,
    };

    let folder = Folder::new();
    let write = |name: &str, height: &dyn Fn(f64, f64) -> f64| {
        let mut encoder =
            TiffEncoder::new(std::fs::File::create(folder.path(name)).unwrap()).unwrap();
        let mut image = encoder.new_image::<Gray32Float>(60, 60).unwrap();
        image
            .encoder()
            .write_tag(Tag::ModelPixelScaleTag, &[0.5, 0.5, 0.0][..])
            .unwrap();
        image
            .encoder()
            .write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 0.0, 30.0, 0.0][..])
            .unwrap();
        let cell = |number: u32| {
            height(
                f64::from(number % 60) / 2.0 + 0.25,
                29.75 - f64::from(number / 60) / 2.0,
            ) as f32
        };
        image
            .write_data(&Vec::from_iter((0..3600).map(cell)))
            .unwrap();
    };
    write("heights.tif", &canopy_m);
    write("ground.tif", &ground_m);
    write("surface.tif", &|x, y| ground_m(x, y) + canopy_m(x, y));

    for options in [
        "heights.tif",
        "heights.tif --terrain ground.tif",
        "surface.tif --terrain ground.tif",
    ] {
        let trees = folder.trees(options);
        assert_eq!(column(&trees, "height_m"), ["20", "15", "25"], "{options}");
        near(number(&trees[2], "crown_width_m"), 10.0, 1.1);
        folder.open(options).has("area_ha", "0.0900");
    }
    folder.fails(
        "standwalk stats surface.tif",
        1,
        "give the bare ground under it",
    );
    folder.fails("standwalk stats ground.tif", 1, "no canopy height model");
}

#[test]
fn a_leaning_stem_that_is_seen_from_one_side_has_its_diameter() {
    let ground = (0..101 * 101)
        .map(|number| [number % 101, number / 101].map(|step| f64::from(step) / 10.0));
    let mut text =
        String::from_iter(ground.map(|[x, y]| format!("{x} {y} {:.3}\n", ground_m(x, y))));
    for (x, y, radius_m, lean) in [(3.0, 3.0, 0.15, 0.0), (7.0, 6.0, 0.25, 0.1)] {
        for number in 0..200 * 30 {
            let height_m = f64::from(number / 30) / 50.0;
            let out = DVec2::from_angle(f64::from(number % 30) / 10.0) * radius_m;
            text += &format!(
                "{:.3} {:.3} {:.3}\n",
                x + out.x + lean * (height_m - 1.3),
                y + out.y,
                ground_m(x, y) + height_m
            );
        }
    }

    let folder = Folder::new();
    folder.write("stems.xyz", &text);
    let trees = folder.trees("stems.xyz");
    assert_eq!(
        [
            column(&trees, "dbh_cm"),
            column(&trees, "x_m"),
            column(&trees, "y_m")
        ],
        [["30", "50"], ["3", "7"], ["3", "6"]]
    );
    assert!(
        trees
            .iter()
            .all(|tree| !tree["estimated"].contains("dbh") && tree["estimated"].contains("height"))
    );
    folder
        .open("stems.xyz")
        .says("read as terrestrial")
        .says("so heights and crowns are estimated");
}

#[test]
fn match_counts_the_matched_the_missed_and_the_false_within_the_plot() {
    let folder = from_the_air();
    // The second cone has no partner and stands within the surveyed trees. The third stands outside them.
    folder.write(
        "survey.csv",
        "id,x,y,height\na,8,8,21\nb,28,2,6\nc,28,16,6\n",
    );
    let scores = folder.json("standwalk match survey.csv air.xyz --json -o pairs.csv");

    assert_eq!(
        ["matched", "missed", "false"].map(|name| scores[name].as_u64().unwrap()),
        [1, 2, 1]
    );
    near(scores["recall"].as_f64(), 1.0 / 3.0, 1e-9);
    near(scores["precision"].as_f64(), 0.5, 1e-9);
    near(scores["height_rmse_m"].as_f64(), 1.0, 0.1);
    assert!(scores["dbh_rmse_cm"].is_null());
    assert_eq!(
        column(&rows(&folder.read("pairs.csv")), "result"),
        ["matched", "missed", "missed", "false"]
    );

    assert_eq!(
        folder.json("standwalk match survey.csv air.xyz --bounds 0,0,30,30 --json")["false"],
        2
    );
    folder.fails("standwalk match survey.csv orchard", 1, "is no scan");
}

#[test]
fn a_projects_corrections_delete_merge_and_add_trees() {
    let folder = from_the_air();
    let with = |corrections: &[&str]| {
        let tables = corrections
            .iter()
            .map(|text| format!("[[source.scan.correction]]\n{}\n", text.replace("; ", "\n")));
        folder.write(
            "a.standwalk",
            &format!(
                "version = 2\n[source]\nstand = 'air.xyz'\n{}",
                String::from_iter(tables)
            ),
        );
        folder.trees("a.standwalk")
    };

    let delete = "do = 'delete'; at_m = [20.25, 9.25]";
    assert_eq!(column(&with(&[delete]), "id"), ["1", "3"]);

    let added = with(&[delete, "do = 'add'; at_m = [20.25, 9.25]"]);
    assert_eq!(column(&added, "id"), ["1", "3", "4"]);
    near(number(&added[2], "height_m"), 15.0, 0.1);

    // The first crown now reaches to the far side of the second.
    let merged = with(&["do = 'merge'; at_m = [20.25, 9.25]; into_m = [8.25, 8.25]"]);
    assert_eq!(column(&merged, "id"), ["1", "3"]);
    near(number(&merged[0], "radius_e_m"), 15.0, 0.3);

    assert_eq!(with(&[delete, delete]).len(), 2);
    folder
        .open("a.standwalk")
        .warns("finds no tree or no points there now");
}

#[test]
fn one_tree_without_ground_is_no_stand() {
    // A leaning stem of 15 m under a crown that is 4 m across.
    let line = |number: u32| {
        let height_m = f64::from(number) / 200.0;
        let out = DVec2::from_angle(f64::from(number)) * if height_m < 15.0 { 0.1 } else { 2.0 };
        format!("{:.3} {:.3} {height_m}\n", out.x + 0.3 * height_m, out.y)
    };
    let folder = Folder::new();
    folder.write("tree.xyz", &String::from_iter((0..4000).map(line)));
    folder.fails("standwalk stats tree.xyz", 1, "hardly a stand");
    folder.fails(
        "standwalk stats tree.xyz --scan terrestrial",
        1,
        "too steep to be ground",
    );
}
