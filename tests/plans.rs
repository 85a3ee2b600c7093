//! Plans, money and the search, as a user runs them.
#![cfg(unix)]

mod common;

use common::*;
use serde_json::Value;

/// A plantation of 400 trees on 40 by 60 m, in rows 2 m apart from west to east and 3 m from south to north. Every fourth
/// is a larch, the diameters run from 12 to 28 cm, and the qualities take turns.
fn folder() -> Folder {
    let mut text = String::from("id,species,x,y,dbh_cm,height_m,quality,plot_boundary\n");
    for number in 0..400 {
        let species = if number % 4 == 0 {
            "Larix decidua"
        } else {
            "Picea abies"
        };
        let [x, y] = [1 + 2 * (number % 20), 1 + 3 * (number / 20)];
        let dbh_cm = 12 + number * 7 % 17;
        let quality = ["A", "B", "C"][number % 3];
        text += &format!(
            "{number},{species},{x},{y},{dbh_cm},{},{quality},rectangle 0 0 40 60\n",
            8 + dbh_cm / 2
        );
    }
    let folder = Folder::new();
    folder.write("rows.csv", &text);
    folder
}

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.output(line).stderr).unwrap()
}

fn figure(value: &Value, key: &str) -> f64 {
    value[key].as_f64().unwrap_or_else(|| panic!("{key}"))
}

/// The trees that these options fell in year 0.
fn felled(folder: &Folder, options: &str) -> Vec<Row> {
    folder.run(&format!(
        "standwalk grow rows.csv --years 0 {options} -o felled.csv"
    ));
    let mut trees = rows(&folder.read("felled.csv"));
    trees.retain(|tree| tree["status"] == "stump");
    assert!(!trees.is_empty(), "{options}");
    trees
}

fn cash_flow(folder: &Folder, options: &str) -> Vec<Value> {
    let flow = folder.json(&format!("standwalk grow {options} --cash-flow --json"));
    flow.as_array().unwrap().clone()
}

fn years(flow: &[Value]) -> Vec<u64> {
    flow.iter()
        .map(|entry| entry["year"].as_u64().unwrap())
        .collect()
}

#[test]
fn later_thinnings_run_again_when_an_earlier_year_changes() {
    let folder = folder();
    folder.run("standwalk grow rows.csv --years 30 --thin 0/10-20:below:20 -o a.standwalk");
    folder.run("standwalk thin a.standwalk --method below --remove 30 -o b.standwalk");

    let flow = cash_flow(&folder, "b.standwalk --years 30");
    assert_eq!(years(&flow), [0, 0, 10, 20]);
    let table = folder.json("standwalk grow b.standwalk --years 30 --every 10 --json");
    for (entry, row) in [(2, 1), (3, 2)] {
        let taken = figure(&flow[entry], "basal_area_m2_ha");
        near(
            taken / (taken + figure(&table[row], "basal_area_m2_ha")),
            0.2,
            0.01,
        );
    }
}

#[test]
fn a_thinning_leaves_a_basal_area_or_a_number_of_stems() {
    let folder = folder();
    folder.run("standwalk grow rows.csv --years 0 --thin 0:crop:24m2 -o a.standwalk");
    near(
        folder.open("a.standwalk").summary["basal_area_m2_ha"].as_f64(),
        24.0,
        0.15,
    );
    folder.run("standwalk grow rows.csv --years 0 --thin 0:below:600stems -o b.standwalk");
    folder.open("b.standwalk").has("stems_per_ha", "600");
    // The west half has 200 trees on 0.12 ha, of which 60 are to stay.
    assert_eq!(
        felled(&folder, "--thin 0:below:500stems:area=0,0,20,60").len(),
        140
    );
    assert!(
        said(
            &folder,
            "standwalk grow rows.csv --years 0 --thin 0:below:90m2"
        )
        .contains("finds no tree to fell")
    );
}

#[test]
fn a_thinning_keeps_to_its_limits() {
    let trees = felled(
        &folder(),
        "--thin 0:above:100:species=larch:dbh=15-20:quality=B+C:area=0,0,40,30",
    );
    let is_meant = |number: &usize| {
        number.is_multiple_of(4)
            && (15..=20).contains(&(12 + number * 7 % 17))
            && !number.is_multiple_of(3)
    };
    assert_eq!(
        column(&trees, "id"),
        Vec::from_iter((0..200).filter(is_meant).map(|number| number.to_string()))
    );
}

#[test]
fn racks_rows_and_gaps_have_their_shapes() {
    let folder = folder();
    let places = |options: &str, axis: &str| {
        let mut places = Vec::from_iter(
            felled(&folder, options)
                .iter()
                .map(|tree| number(tree, axis) as u32),
        );
        places.sort_unstable();
        places.dedup();
        places
    };
    assert_eq!(places("--racks 0:20:4", "x_m"), [9, 11, 29, 31]);
    assert_eq!(places("--rows 0:5:0", "x_m"), [5, 15, 25, 35]);
    // By themselves, the rows are those that lie farther apart.
    assert_eq!(places("--rows 0:5", "y_m").len(), 4);

    let gap = felled(&folder, "--gaps 0:20:10");
    assert!(
        gap.len() > 10
            && distances_m(&gap)
                .iter()
                .all(|distance_m| *distance_m <= 20.0)
    );
    assert!(
        said(&folder, "standwalk grow mixed-slope --years 0 --rows 0:5")
            .contains("no straight rows")
    );
}

#[test]
fn crop_trees_are_topped_up_with_the_best_quality_and_stay_chosen() {
    let folder = folder();
    let mut lines = folder
        .read("rows.csv")
        .lines()
        .map(String::from)
        .collect::<Vec<_>>();
    for (number, line) in lines.iter_mut().enumerate() {
        let is_in_corner = [1, 3, 5, 21, 23, 25, 41, 43, 45].contains(&number);
        *line += if number == 0 {
            ",mark"
        } else if is_in_corner {
            ",keep"
        } else {
            ","
        };
    }
    folder.write("kept.csv", &lines.join("\n"));
    folder.run("standwalk grow kept.csv --years 10 --no-deaths --thin 0/10:crop:15 -o a.standwalk");

    let kept_in = |year: u32| {
        let trees = folder.trees(&format!("a.standwalk --year {year}"));
        Vec::from_iter(trees.into_iter().filter(|tree| tree["mark"] == "keep"))
    };
    // 100 a hectare are 24 on this plot.
    let kept = kept_in(0);
    assert!((24..=25).contains(&kept.len()));
    assert!(kept.iter().filter(|tree| tree["quality"] == "A").count() >= 15);
    assert_eq!(column(&kept, "id"), column(&kept_in(10), "id"));

    let table = folder.json("standwalk grow a.standwalk --years 10 --json");
    assert!(figure(&table[2], "crop_dbh_cm") > figure(&table[0], "crop_dbh_cm"));
}

#[test]
fn a_spruce_plantation_goes_from_planting_to_the_next_planting() {
    let folder = folder();
    folder.run(
        "standwalk grow rows.csv --years 90 --site-index 34@100 --interest 2 --clear-fell 0 --plant 0:spruce:2000 \
         --rows 1@12m:5 --thin 1@16m/8:crop:20 --clear-fell 1@29m --plant 1@felled:spruce:2000 -o a.standwalk",
    );
    let flow = cash_flow(&folder, "a.standwalk --years 90");
    let [.., thinning, felling, planting] = &flow[..] else {
        panic!()
    };
    assert!(
        thinning["operation"].as_str().unwrap().starts_with("Thin")
            && felling["operation"] == "Clear-fell"
    );
    assert_eq!(
        (&planting["year"], figure(planting, "net_value_ha")),
        (&felling["year"], -2000.0)
    );

    let table = folder.json("standwalk grow a.standwalk --years 90 --every 1 --json");
    let top_m = |year: u64| figure(&table[year as usize], "dominant_height_m");
    let [rows_year, end] = [years(&flow)[2], *years(&flow).last().unwrap()];
    assert!(
        top_m(rows_year - 1) < 12.0
            && top_m(rows_year) > 11.9
            && (28.3..29.0).contains(&top_m(end - 1))
    );

    let discounted =
        |entry: &Value| figure(entry, "net_value_ha") / 1.02_f64.powf(figure(entry, "year"));
    let last = &table[90];
    near(
        figure(last, "income_ha"),
        flow.iter().map(|entry| figure(entry, "net_value_ha")).sum(),
        1e-6,
    );
    let standing = figure(last, "standing_value_ha") / 1.02_f64.powi(90);
    near(
        figure(last, "npv_ha"),
        flow.iter().map(discounted).sum::<f64>() + standing,
        0.5,
    );
    let rotation: f64 = flow[1..flow.len() - 1].iter().map(discounted).sum();
    near(
        figure(&table[end as usize], "land_value_ha"),
        rotation / (1.0 - 1.02_f64.powf(-(end as f64))),
        1e-6,
    );
}

#[test]
fn every_tree_has_its_net_value_and_the_prices_say_whose_they_are() {
    let folder = Folder::new();
    folder.write(
        "one.csv",
        "species,dbh,height,quality\nPinus sylvestris,35,24,3\n",
    );
    let tree = &folder.trees("one.csv --figures --harvest-terrain 3")[0];
    near(
        number(tree, "net_value") / number(tree, "volume_m3"),
        16.07,
        0.01,
    );
    folder
        .open("one.csv --area 100")
        .has("currency", "EUR")
        .says("Hesse");

    folder.write(
        "mine.toml",
        "\u{feff}currency = \"$\"\r\nseedling_cost = 1\r\n\
         [[product]]\r\nname = \"saw\"\r\nlengths_m = [4, 5]\r\ntop_cm = 20\r\nsawlog = true\r\nprice_m3 = 90\r\n\
         [[product]]\r\nname = \"small\"\r\nlengths_m = [3]\r\ntop_cm = 13\r\nprice_m3 = 60\r\n\
         [[product]]\r\nname = \"pulp\"\r\nlengths_m = [2]\r\ntop_cm = 7\r\nprice_m3 = 35\r\n",
    );
    folder.run("standwalk export one.csv --area 100 --prices mine.toml -o a.standwalk");
    std::fs::remove_file(folder.path("mine.toml")).unwrap();
    folder
        .open("a.standwalk")
        .has("currency", "$")
        .has("standing_value_ha", "7145");
    let logs = folder.json("standwalk logs a.standwalk --json");
    assert_eq!(logs["assortments"][0]["logs"], 300.0);
    assert!(
        folder
            .run("standwalk logs a.standwalk --display-units us")
            .contains("Scribner, board feet/acre")
    );
}

#[test]
fn a_bad_plan_names_its_line() {
    let folder = folder();
    folder.run("standwalk grow rows.csv --years 10 --thin 5/5:below:20 -o a.standwalk");
    let text = folder.read("a.standwalk");
    for (right, wrong) in [
        ("percent = 20.0", "percent = 120"),
        ("every = 5", "every = 0"),
    ] {
        let line = text.lines().position(|line| line == right).unwrap() + 1;
        folder.write("bad.standwalk", &text.replace(right, wrong));
        folder.fails(
            "standwalk stats bad.standwalk",
            1,
            &format!("line {line}: "),
        );
    }
    folder.fails(
        "standwalk grow rows.csv --years 9 --thin 2030:below:20",
        2,
        "a year from the survey",
    );
    folder.fails(
        "standwalk grow rows.csv --years 9 --thin 0:below:20:size=3",
        2,
        "expected a limit",
    );
    folder.fails(
        "standwalk grow rows.csv --years 9 --thin 5:below:20:species=sprice",
        1,
        "in year 5: there is no species",
    );
}

#[test]
fn the_best_plan_is_the_first_scenario_and_keeps_the_limits() {
    let folder = folder();
    let found = folder.json("standwalk plan rows.csv --years 20 --goal npv --max-thinnings 1 --max-remove 20 --no-clear-fell -o best.standwalk --json");
    let npv = |options: &str| {
        figure(
            &folder.json(&format!(
                "standwalk grow {options} --years 20 --every 20 --json"
            ))[1],
            "npv_ha",
        )
    };
    near(
        npv("best.standwalk"),
        figure(&found["plans"][0], "goal_ha"),
        1e-6,
    );
    assert!(npv("best.standwalk") >= npv("rows.csv").max(npv("rows.csv --thin 0:below:20")));
    for plan in found["plans"].as_array().unwrap() {
        assert!(plan["operations"].as_array().unwrap().len() <= 1);
    }
}

#[test]
fn the_report_is_one_to_send_to_the_owner() {
    let folder = folder();
    let survey = folder.path("rows.csv").display().to_string();
    folder.run(&format!("standwalk report {survey} --rows 0:5:0 --title 'Ashby&Sons' --text '<b>Dear' --no-pictures --language en -o a.html"));
    let page = folder.read("a.html");
    for words in [
        "<h1>Ashby&amp;Sons</h1>",
        "&lt;b&gt;Dear",
        "The plan fells 80 trees",
        "Net present value",
        "Felling list",
        ">80</text>",
        "Hesse",
    ] {
        assert!(page.contains(words), "{words}");
    }
    let body = page.split_once("<body>").unwrap().1;
    assert!(!body.contains(&survey) && !body.contains(" --") && !body.contains("menu"));
}

#[test]
fn a_limited_thinning_leaves_marked_trees_that_it_may_not_take() {
    let folder = Folder::new();
    folder.write(
        "two.csv",
        "id,species,x,y,dbh,mark\na,spruce,1,1,30,fell\nb,larch,5,5,30,\nc,larch,9,9,20,fell\n",
    );
    folder.run(
        "standwalk grow two.csv --area 100 --years 0 --thin 0:above:30:species=larch -o a.csv",
    );
    assert_eq!(
        column(&rows(&folder.read("a.csv")), "status"),
        ["live", "live", "stump"]
    );
}

#[test]
fn what_waits_for_a_clear_fell_happens_in_its_year_and_a_year_keeps_its_order() {
    let flow = cash_flow(
        &folder(),
        "rows.csv --years 16 --plant 0@felled:spruce:500 --clear-fell 15 --thin 0/10:below:10 --racks 10:20",
    );
    assert_eq!(years(&flow), [0, 10, 10, 15, 15]);
    assert!(
        flow[1]["operation"]
            .as_str()
            .unwrap()
            .starts_with("Cut racks")
    );
}

#[test]
fn the_search_keeps_its_interval_from_a_thinning_that_is_given() {
    let found = folder().json("standwalk plan rows.csv --years 20 --thin 2:below:20 --min-interval 6 --max-thinnings 1 --json");
    for plan in found["plans"].as_array().unwrap() {
        let years = years(plan["operations"].as_array().unwrap());
        assert!(years[0] == 2 && years[1..].iter().all(|year| *year >= 8));
    }
}

#[test]
fn a_report_counts_marked_trees_as_felled() {
    let folder = Folder::new();
    folder.write(
        "two.csv",
        "species,x,y,dbh,height,mark\nspruce,1,1,30,25,fell\nspruce,9,9,30,25,\n",
    );
    folder.run("standwalk report two.csv --area 1000 --no-pictures --language en -o a.html");
    assert!(
        folder
            .read("a.html")
            .contains("<td>0</td><td>Fell 1 marked tree</td><td>10</td>")
    );
}
