use super::{common::*, plantation};

const LIGHT: &str = "standwalk light trees.csv --bounds 0,0,20,20 --latitude 50";

fn with_plantation() -> Folder {
    let folder = Folder::new();
    folder.write("trees.csv", &plantation([0.0; 2]));
    folder
}

fn figure(folder: &Folder, line: &str, field: &str) -> f64 {
    folder.json(&format!("{line} --json"))[field]
        .as_f64()
        .unwrap()
}

#[test]
fn points_keep_their_ids_and_order_and_a_faulty_one_has_no_value() {
    let folder = with_plantation();
    folder.write(
        "points.csv",
        "ID;X;Y;Height\nhigh, open;5,5;5;13\nlost;5;;1\nfar;900;5;1\n007;5,5;5;1,3\n",
    );
    let output = folder.output(&format!("{LIGHT} --at points.csv"));
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(printed.starts_with(
        "id,pacl,pacl_direct,pacl_diffuse\n\"high, open\",1.0,1.0,1.0\nlost,,,\nfar,,,\n007,0."
    ));

    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        said.contains("line 3") && said.contains("too far from the plot to have a value: far"),
        "{said}"
    );
}

#[test]
fn bad_input_names_the_remedy() {
    let folder = with_plantation();
    folder.fails("standwalk light trees.csv", 2, "--latitude");
    folder.fails(&format!("{LIGHT} -o map.jpg"), 2, ".tif");
    folder.fails(&format!("{LIGHT} --lad thick"), 2, "\"thick\" is neither");
    folder.fails(
        &format!("{LIGHT} --resolution 100"),
        1,
        "finer --resolution",
    );
    folder.fails(
        "standwalk light trees.csv --latitude 85 --days 12-01:01-20",
        1,
        "no light comes",
    );

    folder.write("points.csv", "id,x_m,y_m,height_m\n1,500000,5300000,1\n");
    folder.fails(&format!("{LIGHT} --at points.csv"), 1, "miss the plot");
    folder.write("points.csv", "id,east_ft,north_ft\n1,5,5\n");
    folder.fails(
        &format!("{LIGHT} --at points.csv"),
        1,
        "needs the headers x_m and y_m",
    );

    // As a positioning instrument writes it when it has no fix.
    folder.write("local.csv", "x,y,dbh,latitude,longitude\n3.76,-12.19,30,-0.0001102,0.0000338\n2.04,11.6,25,0.0001049,0.0000183\n");
    folder.fails("standwalk light local.csv", 2, "--latitude");

    folder.write("list.csv", "species,dbh\nspruce,30\nspruce,25\n");
    folder.fails("standwalk light list.csv --latitude 50", 1, "--area");
    folder.fails(
        "standwalk light list.csv --latitude 50 --area 100 --trees",
        1,
        "placed at random",
    );
}

#[test]
fn a_table_of_radiation_is_used_and_checked() {
    let folder = with_plantation();
    let table = |header: &str, june: &str| {
        let row = |month: u8| format!("{month},{}\n", if month == 6 { june } else { "0,0.5" });
        folder.write(
            "sky.csv",
            &format!(
                "month,{header},diffuse_share\n{}",
                String::from_iter((1..=12).map(row))
            ),
        );
    };
    let line = format!("{LIGHT} --radiation sky.csv");

    // All of 100 kWh is diffuse, and the sky under 10° has 1.592 % of that.
    table("global_kwh_m2", "100,1");
    let summary = folder.json(&format!("{line} --json"));
    near(
        summary["energy_above_mj_m2"].as_f64(),
        360.0 * (1.0 - 0.01592),
        0.06,
    );
    assert!(summary["pacl_direct"].is_null() && summary["energy_estimated"] == false);
    assert_eq!(summary["pacl"], summary["pacl_diffuse"]);

    table("global_mj_m2", "500,55");
    folder.fails(&line, 1, "line 7: diffuse_share is \"55\"");
    folder.write("sky.csv", "month,global_mj_m2,diffuse_share\n1,100,0.5\n");
    folder.fails(&line, 1, "month 2 has no row");
}

#[test]
fn the_crowns_take_what_the_floor_lacks() {
    let folder = with_plantation();
    let line = format!("{LIGHT} --no-trunks");
    let trees = rows(&folder.run(&format!("{line} --trees")));
    let taken_mj: f64 = trees
        .iter()
        .map(|tree| number(tree, "intercepted_mj"))
        .sum();
    let lacking_mj_m2 =
        figure(&folder, &line, "energy_above_mj_m2") - figure(&folder, &line, "energy_mj_m2");
    near(taken_mj / 400.0, lacking_mj_m2, 0.2);
}

#[test]
fn a_species_file_gives_the_leaf_area_density() {
    let folder = with_plantation();
    folder.write(
        "own.toml",
        "version = 1\n[[species]]\nlatin = \"Picea\"\nleaf_area_density = 1.5\n",
    );
    let [of_file, given, usual] = ["--species own.toml", "--lad 1.5", ""]
        .map(|options| figure(&folder, &format!("{LIGHT} {options}"), "pacl"));
    assert!(
        of_file == given && given < usual - 0.05,
        "{of_file}, {given}, {usual}"
    );
}

#[test]
fn scenarios_differ_by_their_own_means_and_the_report_shows_them() {
    let folder = with_plantation();
    folder.run("standwalk grow trees.csv --bounds 0,0,20,20 --years 5 --branch heavy --thin 0:below:40 -o plan.standwalk");
    let line = "standwalk light plan.standwalk --latitude 50 --year 5";
    let [main, heavy] =
        ["main", "heavy"].map(|name| figure(&folder, &format!("{line} --scenario {name}"), "pacl"));
    assert!(heavy > main + 0.05);
    near(
        figure(
            &folder,
            &format!("{line} --scenario heavy --against main"),
            "pacl_change",
        ),
        heavy - main,
        2e-4,
    );

    folder.run(
        "standwalk report plan.standwalk --years 5 --latitude 50 --no-pictures -o report.html",
    );
    let page = folder.read("report.html");
    assert!(page.contains(&format!(
        "<td>heavy, in year 5</td><td>{:.0} %</td>",
        heavy * 100.0
    )));
    assert!(page.contains("±0.07") && page.contains("heavy, after the felling of year 0"));
    assert_eq!(page.matches("data:image/png").count(), 4);
}

#[test]
fn a_cut_catches_less_light_and_lights_the_leaves_that_remain() {
    let folder = Folder::new();
    // A stem with a closed roof of leaves on a low leaf a quarter as large.
    let square =
        |side: f64| format!("[ &(90) {{ . f({side}) . +(90) f({side}) . +(90) f({side}) . }} ]");
    folder.write(
        "roof.lsys",
        &format!(
            "axiom: !(0.001) F(1) {} F(0.01) F(0.01) {}\n",
            square(1.0),
            square(2.0)
        ),
    );
    let figures = |cut: &str| {
        folder.json(&format!(
            "standwalk compare roof.lsys --steps 0 --spacing 2 --json {cut}"
        ))[0]
            .clone()
    };

    let whole = figures("");
    near(whole["intercepted_light_share"].as_f64(), 1.0, 0.005);
    near(whole["well_lit_leaf_share"].as_f64(), 0.8, 1e-4);
    let cut = figures("--cut 0:2");
    near(cut["intercepted_light_share"].as_f64(), 0.25, 0.005);
    near(cut["well_lit_leaf_share"].as_f64(), 1.0, 1e-4);
}
