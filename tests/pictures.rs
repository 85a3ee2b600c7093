//! Pictures really show trees: each is compared with the same scene without them.
#![cfg(target_os = "linux")]

mod common;

use common::*;
use image::RgbImage;

fn draw(folder: &Folder, line: &str) -> RgbImage {
    folder.run(&format!("standwalk {line} --size 400x300 -o p.png"));
    image::open(folder.path("p.png")).unwrap().into_rgb8()
}

fn share(picture: &RgbImage, test: impl Fn([i32; 3]) -> bool) -> f64 {
    picture
        .pixels()
        .filter(|pixel| test(pixel.0.map(i32::from)))
        .count() as f64
        / (picture.len() / 3) as f64
}

/// Viridis's dark end, which nothing in nature has.
fn is_violet([red, green, blue]: [i32; 3]) -> bool {
    red > green + 12 && blue > green + 20
}

/// Row by row, without the legend at the right.
fn violet_pixels(picture: &RgbImage) -> impl Iterator<Item = (u32, u32)> {
    let tree = picture
        .enumerate_pixels()
        .filter(|(x, _, pixel)| *x < 290 && is_violet(pixel.0.map(i32::from)));
    tree.map(|(x, y, _)| (x, y))
}

/// The share of pixels that differ plainly between two pictures.
fn changed(one: &RgbImage, other: &RgbImage) -> f64 {
    let differs = |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| {
        (0..3).any(|part| a[part].abs_diff(b[part]) > 16)
    };
    one.pixels().zip(other.pixels()).filter(differs).count() as f64 / (one.len() / 3) as f64
}

/// The share of the picture that its trees make.
fn of_trees(folder: &Folder, line: &str) -> f64 {
    changed(
        &draw(folder, line),
        &draw(folder, &format!("{line} --no-trees")),
    )
}

#[test]
fn every_view_shows_a_forest_and_an_empty_plot_does_not() {
    let folder = Folder::new();
    for view in ["oblique", "top", "side", "walk"] {
        let share = of_trees(
            &folder,
            &format!("render fir-plot --view {view} --quality low --no-surround"),
        );
        assert!(share > 0.1, "{view}: {share}");
    }

    folder.write("none.csv", "x,y,dbh\n");
    assert_eq!(of_trees(&folder, "render none.csv --quality low"), 0.0);
}

#[test]
fn indirect_drawing_gives_the_same_picture() {
    let folder = Folder::new();
    let line = "render fir-plot --view walk --quality high --no-surround";
    let direct = draw(&folder, line);
    folder.run(&format!(
        "STANDWALK_INDIRECT=1 standwalk {line} --size 400x300 -o q.png"
    ));
    let share = changed(
        &direct,
        &image::open(folder.path("q.png")).unwrap().into_rgb8(),
    );
    assert!(share < 0.01, "{share}");
}

#[test]
fn a_beech_turns_in_autumn_and_is_bare_in_winter_and_a_spruce_stays() {
    let folder = Folder::new();
    folder.write("two.csv", "x,y,species,dbh,height,crown base,crown width\n0,0,beech,50,20,6,10\n20,0,spruce,50,20,6,10\n");
    // The shares of green and of orange in the left half, and of green in the right, above the ground.
    let [summer, autumn, winter] = ["summer", "autumn", "winter"].map(|season| {
        let view = "--terrain flat --view side --quality low --date 06-21";
        let picture = draw(&folder, &format!("render two.csv {view} --season {season}"));
        let half = |left: u32| image::imageops::crop_imm(&picture, left, 0, 200, 200).to_image();
        let is_green = |[red, green, blue]: [i32; 3]| green > red + 5 && green > blue + 10;
        let is_orange = |[red, green, blue]: [i32; 3]| red > green + 15 && green > blue + 25;
        [
            share(&half(0), is_green),
            share(&half(0), is_orange),
            share(&half(200), is_green),
        ]
    });

    assert!(summer[0] > 0.05 && summer[2] > 0.03, "{summer:?}");
    assert!(autumn[1] > 0.4 * summer[0], "{autumn:?}");
    assert!(winter[0] + winter[1] < 0.1 * summer[0], "{winter:?}");
    near(winter[2] / summer[2], 1.0, 0.1);
}

#[test]
fn an_orchard_blossoms_in_spring() {
    let folder = Folder::new();
    let [spring, summer] = ["spring", "summer"].map(|season| {
        let picture = draw(
            &folder,
            &format!("render orchard --view top --quality low --season {season}"),
        );
        share(&picture, |pixel| pixel.iter().all(|part| *part > 160))
    });
    assert!(spring > summer + 0.03, "{spring}, {summer}");
}

#[test]
fn a_tree_is_drawn_at_its_measured_proportions_in_every_style() {
    let folder = Folder::new();
    folder.write(
        "one.csv",
        "x,y,dbh,height,crown base,crown width\n0,0,60,20,8,10\n",
    );

    for (style, quality) in [
        ("solid", "low"),
        ("natural", "high"),
        ("branching", "medium"),
        ("cards", "low"),
    ] {
        let picture = draw(
            &folder,
            &format!(
                "render one.csv --terrain flat --view side --colour-by dbh --style {style} --quality {quality}"
            ),
        );

        let tree: Vec<_> = violet_pixels(&picture).collect();
        let span = |values: Vec<u32>| {
            f64::from(values.iter().max().unwrap() - values.iter().min().unwrap())
        };
        let width = span(tree.iter().map(|pixel| pixel.0).collect());
        let height = span(tree.iter().map(|pixel| pixel.1).collect());
        assert!(height > 180.0, "{style}: {height}");
        near(width / height, 0.5, 0.05);
    }
}

#[test]
fn a_crown_keeps_its_area_at_every_distance() {
    let folder = Folder::new();
    folder.write(
        "one.csv",
        "x,y,species,dbh,height,crown base,crown width\n0,0,beech,60,24,0.5,12\n",
    );

    // The wider the plot, the smaller the tree, down to a far quad. Its height gives the scale.
    let areas_m2 = [(30, "high"), (50, "medium"), (110, "medium")].map(|(half_m, quality)| {
        let picture = draw(
            &folder,
            &format!("render one.csv --terrain flat --view side --colour-by dbh --quality {quality} --bounds=-{half_m},-9,{half_m},9"),
        );
        let rows: Vec<u32> = violet_pixels(&picture).map(|(_, y)| y).collect();
        rows.len() as f64 * (24.0 / f64::from(rows[rows.len() - 1] - rows[0] + 1)).powi(2)
    });

    assert!(
        areas_m2
            .iter()
            .all(|area| (0.8..1.25).contains(&(area / areas_m2[0]))),
        "{areas_m2:?}"
    );
}

#[test]
fn a_profile_shows_the_trees_behind_a_ridge() {
    let folder = Folder::new();
    folder.write(
        "one.csv",
        "x,y,dbh,height,crown base,crown width\n0,30,60,20,4,10\n",
    );

    folder.write(
        "ridge.asc",
        "ncols 1\nnrows 5\nxllcenter 0\nyllcenter -10\ncellsize 10\n0 0 0 40 0\n",
    );

    let [hidden, open] = ["ridge.asc", "flat"].map(|terrain| {
        let line = format!(
            "render one.csv --terrain {terrain} --view side --style solid --colour-by dbh --bounds=-30,-5,30,35"
        );
        violet_pixels(&draw(&folder, &line)).count() as f64
    });

    assert!(open > 500.0 && hidden > 0.8 * open, "{hidden} of {open}");
}

#[test]
fn before_and_after_differ_only_by_the_felled_tree() {
    let folder = Folder::new();
    folder.write(
        "pair.csv",
        "x,y,dbh,height,crown base,crown width\n0,0,20,20,6,8\n20,0,60,20,6,8\n",
    );
    folder.run(
        "standwalk thin pair.csv --terrain flat --method below --remove 10 -o felled.standwalk",
    );

    for quality in ["low", "medium"] {
        let picture = draw(
            &folder,
            &format!("render felled.standwalk --before-after --view side --quality {quality}"),
        );
        // Each pane is 200 pixels wide, with the thin tree in its left half. Captions and ground are left out.
        let quarter =
            |left: u32| image::imageops::crop_imm(&picture, left + 3, 115, 94, 105).to_image();
        let crown = |left: u32| {
            share(&quarter(left), |[red, green, blue]| {
                green > red && green > blue + 5
            })
        };

        assert!(
            crown(0) > 0.05 && crown(200) < 0.002,
            "{quality}: {} and {}",
            crown(0),
            crown(200)
        );
        assert!(crown(100) > 0.05);
        near(crown(100) / crown(300), 1.0, 0.1);
    }
}

#[test]
fn a_large_stand_is_drawn_with_few_triangles() {
    let folder = Folder::new();
    folder.run("standwalk generate --trees 30000 -o big.csv");
    let report =
        folder.json("standwalk render big.csv --view top --quality low --size 400x300 --frames 2 --json -o p.png");
    assert!(report["trees"] == 30_000 && report["frame_ms"].is_number());
    assert!(report["triangles"].as_u64().unwrap() < 300_000);
    assert!(of_trees(&folder, "render big.csv --view top --quality low") > 0.1);
}

#[test]
fn compare_draws_its_trees_and_labels() {
    let folder = Folder::new();
    let picture = draw(
        &folder,
        "compare broadleaf conifer --colour-by order --no-leaves --quality medium",
    );

    let is_limb = |[red, green, blue]: [i32; 3]| red > green + 15 && green > blue + 45;
    let foot = image::imageops::crop_imm(&picture, 0, 200, 400, 100).to_image();
    assert!(
        share(&picture, is_limb) > 0.002
            && share(&foot, |pixel| pixel.iter().all(|part| *part > 170)) > 0.004
    );
}

#[test]
fn no_display_and_no_driver_are_plain_errors() {
    let folder = Folder::new();
    folder.fails("standwalk", 1, "draw a picture instead");
    folder.fails("DISPLAY=:4999 standwalk", 1, "cannot open a window");
    folder.fails(
        "VK_ICD_FILENAMES=none VK_DRIVER_FILES=none standwalk render fir-plot -o p.png",
        1,
        "no graphics driver",
    );
}

#[test]
fn a_photograph_lies_on_the_ground_with_north_up() {
    let folder = Folder::with_fixtures(&["gis"]);
    let picture = draw(
        &folder,
        "render utm.shp --image photo.tif --view top --quality low",
    );

    let is_red = |pixel: &image::Rgb<u8>| i32::from(pixel[0]) > 2 * i32::from(pixel[1]) + 20;
    let red: Vec<_> = picture
        .enumerate_pixels()
        .filter(|(.., pixel)| is_red(pixel))
        .collect();
    assert!(red.len() > 3000, "{}", red.len());
    assert!(red.iter().all(|(x, y, _)| *x < 210 && *y < 160));
}

#[test]
fn the_noon_shadow_points_to_the_pole_and_is_longer_in_winter() {
    let folder = Folder::new();
    // How far the middle of the shade lies north of the tree, in pixels.
    let shade_to_north = |latitude: f64, date: &str| {
        folder.write(
            "a.csv",
            &format!("x,y,dbh,height,crown width,lon,lat\n0,0,40,15,8,9,{latitude}\n"),
        );
        let view = "--terrain flat --bounds=-30,-30,30,30 --view top --style solid --colour-by dbh --quality medium";
        let picture = draw(
            &folder,
            &format!("render a.csv {view} --hour 12 --date {date}"),
        );

        let column = (40..260).map(|y| (y, f64::from(picture.get_pixel(200, y)[1])));
        let off_crown: Vec<(u32, f64)> = column.filter(|(y, _)| y.abs_diff(150) > 22).collect();
        let usual = off_crown.iter().map(|(_, green)| green).sum::<f64>() / off_crown.len() as f64;
        let shade: Vec<f64> = off_crown
            .iter()
            .filter(|(_, green)| *green < 0.8 * usual)
            .map(|(y, _)| 150.0 - f64::from(*y))
            .collect();
        shade.iter().sum::<f64>() / shade.len() as f64
    };

    let [spring, winter, southern] = [(45.0, "03-21"), (45.0, "12-21"), (-45.0, "03-21")]
        .map(|(latitude, date)| shade_to_north(latitude, date));
    assert!(
        spring > 22.0 && winter > 1.5 * spring && southern < -22.0,
        "{spring}, {winter}, {southern}"
    );
}

#[test]
fn the_light_map_lies_on_the_ground_with_the_shade_to_the_north() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "x,y,dbh_cm,height_m,crown_base_m,crown_width_m\n0,0,60,20,6,14\n",
    );
    let view = "--terrain flat --bounds=-30,-30,30,30 --view top --quality low";
    let picture = draw(
        &folder,
        &format!("render a.csv {view} --light --latitude 50 --edges open"),
    );

    // From 35 % up, the scale gains green all the way to its pale yellow.
    let [north, south, far] =
        [(200, 125), (200, 175), (110, 240)].map(|(x, y)| picture.get_pixel(x, y).0);
    assert!(far[0] > 235 && far[1] > 235 && far[2] < 180, "{far:?}");
    assert!(
        north[0] > 200 && north[1] + 30 < south[1],
        "{north:?}, {south:?}"
    );
}

#[test]
fn leaves_are_coloured_by_their_light() {
    let folder = Folder::new();
    let is_warm = |[red, green, blue]: [i32; 3]| red > 200 && red > green + 40 && red > blue + 100;
    let warm = |options: &str| {
        let picture = draw(
            &folder,
            &format!("compare broadleaf --quality low {options}"),
        );
        share(
            &image::imageops::crop_imm(&picture, 0, 0, 290, 300).to_image(),
            is_warm,
        )
    };
    assert!(warm("--colour-by light") > warm("") + 0.002);
}

#[test]
fn a_video_shows_a_tree_grow_and_without_ffmpeg_its_frames_are_kept() {
    let folder = Folder::new();
    let frame = |name: &str| image::open(folder.path(name)).unwrap().into_rgb8();
    let filming = "standwalk compare pear --plain --size 321x300 --seconds 0.25 -o";
    for name in ["pear.mp4", "pear.webm"] {
        folder.run(&format!("{filming} {name}"));
        folder.run(&format!("ffmpeg -loglevel error -i {name} {name}-%d.png"));
        let [first, last] = [1, 6].map(|number| frame(&format!("{name}-{number}.png")));
        assert!(first.dimensions() == (322, 300) && changed(&first, &last) > 0.01);
        assert!(!folder.path(&format!("{name}-7.png")).exists());
    }

    let output = folder
        .command(&format!("PATH= {filming} bare.mp4"))
        .output()
        .unwrap();
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("ffmpeg is not installed")
    );
    assert!(
        changed(
            &frame("bare-frames-1/0000.png"),
            &frame("bare-frames-1/0005.png")
        ) > 0.01
    );

    folder.fails("standwalk render fir-plot -o still.mp4", 2, "--tour");
    folder.fails(
        "standwalk render fir-plot --years 5 -o still.png",
        2,
        "--year N",
    );
}

#[test]
fn after_a_clear_felling_litter_stays_and_grass_takes_years() {
    let folder = Folder::new();
    let tree = |n: u32| format!("{},{},beech,40,25,9\n", n % 8 * 4, n / 8 * 4);
    let trees: String = (0..64).map(tree).collect();
    folder.write(
        "beech.csv",
        &format!("x,y,species,dbh_cm,height_m,crown_width_m\n{trees}"),
    );
    folder.run("standwalk grow beech.csv --years 9 --clear-fell 1 -o felled.standwalk");

    let [at_once, later] = [1, 8].map(|year| {
        let view = "--view top --quality low --no-surround --no-trees --terrain flat";
        let picture = draw(
            &folder,
            &format!("render felled.standwalk --year {year} {view}"),
        );
        let middle = image::imageops::crop_imm(&picture, 150, 100, 100, 100).to_image();
        share(&middle, |[red, green, _]| red > green)
    });
    assert!(at_once > 0.5 && later < 0.1, "{at_once}, {later}");
}

#[test]
fn graphics_reports_the_adapter_and_every_quality_with_a_picture() {
    let folder = Folder::new();
    folder.write("one.csv", "x,y,dbh,height\n0,0,30,20\n");
    let printed =
        folder.output("standwalk graphics one.csv --size 160x90 --frames 1 -o test.png --json");
    let report: serde_json::Value = serde_json::from_slice(&printed.stdout).unwrap();

    assert_eq!(report["backend"], "vulkan");
    let trials = report["trials"].as_array().unwrap();
    assert_eq!(trials.len(), 6);
    assert!(
        trials
            .iter()
            .all(|trial| trial["frame_ms"].as_f64() > Some(0.0))
    );
    assert_eq!(
        image::image_dimensions(folder.path("test.png")).unwrap(),
        (240, 90)
    );
}
