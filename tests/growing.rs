//! `grow` and `report`, as a user runs them.
#![cfg(unix)]

mod common;

use common::*;

/// The stand whose growth `src/forest/growth/tests` has worked values for. The values here come from a separate
/// calculation in NumPy.
const WORKED: &str = "id,species,dbh,height,trees per ha\n1,杉木,12,10.5,360\n2,杉木,14,11.5,360\n\
    3,杉木,16,12.5,360\n4,杉木,18,13.2,360\n5,杉木,20,14,360\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("worked.csv", WORKED);
    folder
}

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.output(line).stderr).unwrap()
}

/// Ten oaks on 500 m² that gain 0.5 cm a year until 2010, and `later_cm` a year after that.
fn remeasured(later_cm: f64) -> String {
    let mut text = String::from("tree,year,species,dbh\n");
    for (year, gain_cm) in [(2000, 0.0), (2010, 5.0), (2020, 5.0 + 10.0 * later_cm)] {
        text.extend(
            (1..=10).map(|tree| format!("{tree},{year},oak,{}\n", f64::from(20 + tree) + gain_cm)),
        );
    }
    text
}

#[test]
fn the_yield_table_has_the_first_year_the_last_and_every_fifth() {
    let folder = folder();
    let table = folder.json("standwalk grow worked.csv --years 12 --json");
    let years: Vec<_> = table
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["year"].as_u64().unwrap())
        .collect();
    assert_eq!(years, [0, 5, 10, 12]);

    for (field, value) in folder.open("worked.csv").summary.as_object().unwrap() {
        assert_eq!(&table[0][field], value, "{field}");
    }
    near(table[2]["stems_per_ha"].as_f64(), 1581.53, 0.006);
    near(table[2]["basal_area_m2_ha"].as_f64(), 49.025, 0.006);
    assert_eq!(table[2]["removed_m3_ha"], 0.0);
    assert!(table[2]["died_m3_ha"].as_f64() > table[1]["died_m3_ha"].as_f64());
    assert!(
        folder
            .run("standwalk grow worked.csv --years 30 --every 30")
            .contains("57.9 (")
    );
}

#[test]
fn a_summary_has_biomass_carbon_and_chinese_firs_own_volume() {
    let folder = folder();
    folder.write("one.csv", "species,dbh,height\n杉木,20,15\n");
    folder
        .open("one.csv --area 10")
        .has("volume_m3_ha", "243.52")
        .has("biomass_t_ha", "100.12")
        .has("carbon_t_ha", "50.46");
    folder
        .open("one.csv")
        .has("biomass_t_ha", "null")
        .has("carbon_t_ha", "null");
    folder.fails("standwalk grow one.csv --years 5", 1, "--area");
}

#[test]
fn what_is_uncertain_is_said_beside_the_figures() {
    let folder = folder();
    let table = folder.json("standwalk grow worked.csv --years 30 --every 10 --json");
    // Dq passes 23 cm between years 10 and 30.
    assert_eq!(
        [&table[1]["extrapolated"], &table[3]["extrapolated"]],
        [false, true]
    );
    assert_eq!(table[1]["calibrated"], false);
    // The site's level is 0.3 lower or higher, and the yield level 0.2.
    near(table[1]["range"]["volume_m3_ha"][0].as_f64(), 339.80, 0.05);
    near(table[1]["range"]["volume_m3_ha"][1].as_f64(), 599.58, 0.05);
    assert_eq!(table[1]["site_source"], "default");
    assert!(table[1]["age"].is_null() && table[1]["mean_increment_m3_ha"].is_null());
    assert!(
        folder.json("standwalk grow worked.csv --years 10 --site-factor 1.5 --json")[1]["range"]
            .is_null()
    );

    folder.write("seedlings.csv", &WORKED.replace(",12,10.5,", ",2,2.5,"));
    assert!(said(&folder, "standwalk grow seedlings.csv --years 5").contains("under 5 cm"));

    folder.write("maple.csv", &WORKED.replace("杉木", "Acer rubrum"));
    for line in [
        "standwalk grow maple.csv --years 50",
        "standwalk stats maple.csv --year 50",
    ] {
        let said = said(&folder, line);
        for words in ["not published", "Acer rubrum (lime-maple)", "past year 46"] {
            assert!(said.contains(words), "{words}\n{said}");
        }
    }
}

#[test]
fn calibration_uses_earlier_visits_and_never_a_later_one() {
    let folder = folder();
    folder.write("fast.csv", &remeasured(0.9));
    folder.write("slow.csv", &remeasured(0.1));
    let gain_cm = |options: &str| {
        let table = folder.json(&format!(
            "standwalk grow {options} --area 500 --years 1 --no-deaths --json"
        ));
        table[1]["mean_dbh_cm"].as_f64().unwrap() - table[0]["mean_dbh_cm"].as_f64().unwrap()
    };

    assert_eq!(
        gain_cm("fast.csv --visit 2010"),
        gain_cm("slow.csv --visit 2010")
    );
    // A denser stand grows a little slower than it did.
    for (options, past_cm) in [
        ("fast.csv --visit 2010", 0.5),
        ("fast.csv", 0.9),
        ("slow.csv", 0.1),
    ] {
        assert!(
            (0.75 * past_cm..past_cm).contains(&gain_cm(options)),
            "{options}"
        );
    }
    assert_eq!(
        gain_cm("fast.csv --visit 2010 --no-calibration"),
        gain_cm("fast.csv --where year=2010")
    );
}

#[test]
fn visits_in_columns_and_censuses_with_dates_calibrate_too() {
    let folder = folder();
    let wide: String = (1..=10)
        .map(|tree| format!("{tree},oak,{},{}\n", 20 + tree, 25 + tree))
        .collect();
    folder.write(
        "wide.csv",
        &format!("tree,species,dbh 2000,dbh 2010\n{wide}"),
    );
    let dated = remeasured(0.5)
        .replace("tree,year", "tree,census,date")
        .replace(",2000,", ",1,2000-06-01,")
        .replace(",2010,", ",2,2010-06-01,")
        .replace(",2020,", ",3,2020-06-01,");
    folder.write("dated.csv", &dated);
    folder.write("long.csv", &remeasured(0.5));

    let grown = |options: &str| {
        folder.json(&format!(
            "standwalk grow {options} --area 500 --years 5 --no-deaths --json"
        ))[1]
            .clone()
    };
    let expected = grown("long.csv --visit 2010");
    assert_eq!(expected["calibrated"], true);
    for options in ["wide.csv", "dated.csv --visit 2"] {
        assert_eq!(
            grown(options)["mean_dbh_cm"],
            expected["mean_dbh_cm"],
            "{options}"
        );
    }

    folder.write(
        "undated.csv",
        &dated.replace("-06-01", "x").replace(",20", ",x"),
    );
    assert!(
        said(&folder, "standwalk grow undated.csv --area 500 --years 5").contains("have no years")
    );
}

#[test]
fn the_grown_list_keeps_every_id_and_says_that_it_is_grown() {
    let folder = folder();
    let line = "standwalk grow mixed-slope --years 20 --thin 5:below:20 -o grown.csv --json";
    let table = folder.json(line);
    let surveyed = folder.trees("mixed-slope");
    let grown = rows(&folder.read("grown.csv"));

    assert_eq!(
        column(&grown, "id")[..surveyed.len()],
        column(&surveyed, "id")
    );
    assert!(grown.len() > surveyed.len());
    assert!(
        grown
            .iter()
            .all(|tree| tree["status"] != "live" || tree["estimated"].contains("grown"))
    );
    assert!(table[0]["removed_m3_ha"] == 0.0 && table[1]["removed_m3_ha"].as_f64() > Some(0.0));
    assert_eq!(
        folder.open("grown.csv").summary["basal_area_m2_ha"],
        table[4]["basal_area_m2_ha"]
    );
    assert_eq!(
        folder.run("standwalk trees grown.csv"),
        folder.read("grown.csv")
    );
    assert_eq!(folder.json(line), table);
}

#[test]
fn a_project_keeps_its_scenarios() {
    let folder = folder();
    let light =
        folder.json("standwalk grow fir-plot --years 20 --thin 10:below:10 -o a.standwalk --json");
    let heavy = folder.json("standwalk grow a.standwalk --branch heavy --years 20 --thin 5:structure:40 -o b.standwalk --json");

    for (options, table) in [("", &light), ("--scenario heavy", &heavy)] {
        let summary = folder
            .open(&format!("b.standwalk --year 20 {options}"))
            .summary;
        assert_eq!(summary["volume_m3_ha"], table[4]["volume_m3_ha"]);
    }
    assert_ne!(light[4]["volume_m3_ha"], heavy[4]["volume_m3_ha"]);
    folder.fails(
        "standwalk stats b.standwalk --scenario none",
        1,
        "main, heavy",
    );
}

#[test]
fn a_species_file_overrides_the_coefficients() {
    let folder = folder();
    let gain_cm = |growth: &str| {
        folder.write(
            "own.toml",
            &format!("[[species]]\nlatin = 'Cunninghamia lanceolata'\ngrowth = {{ {growth} }}\n"),
        );
        number(
            &folder.trees("worked.csv --species own.toml --year 1")[2],
            "dbh_cm",
        ) - 16.0
    };
    // Twice the yield doubles the 0.33376 cm.
    near(gain_cm("basal_area_per_m = 4.68"), 0.6675, 0.001);
    near(gain_cm("group = 'spruce'"), 0.2132, 0.001);

    near(
        gain_cm("a = 4.3, k = 0.1, max_height_m = 32, max_basal_area = 50"),
        0.3338,
        0.001,
    );
    let said = said(
        &folder,
        "standwalk grow worked.csv --species own.toml --years 5",
    );
    assert!(
        said.contains("no longer set how a stand grows: a, k, max_basal_area"),
        "{said}"
    );

    for (growth, words) in [
        ("group = 'palm'", "chinese-fir"),
        ("height_rate = -1", "growth.height_rate is -1"),
        ("speed = 2", "speed"),
    ] {
        folder.write(
            "own.toml",
            &format!("[[species]]\nlatin = 'Picea abies'\ngrowth = {{ {growth} }}\n"),
        );
        folder.fails("standwalk stats worked.csv --species own.toml", 1, words);
    }
}

#[test]
fn bad_options_name_their_remedy() {
    let folder = folder();
    for (options, words) in [
        (
            "--years 10 --thin 5:sideways:20",
            "YEAR:METHOD:AMOUNT, such as",
        ),
        ("--years 10 --thin 15:below:20", "raise --years"),
        ("--years 10 --thin 5:target:20", "--target-dbh"),
        ("--years 9000", "0 to 300"),
        ("--years 10 --site-factor 0", "0.25"),
        ("--years 10 --age -4", "1 to 1000"),
        ("--years 10 --site-index 28", "28@100"),
        ("--years 10 --clear-fell 11", "raise --years"),
        ("--years 10 --plant 0:spruce", "0:spruce:2500"),
        ("--years 10 --plant 0:spruce:0", "10 to 20000"),
    ] {
        folder.fails(&format!("standwalk grow worked.csv {options}"), 2, words);
    }
    for (options, words) in [
        ("--age 2", "5 to 1000 years"),
        ("--site-index 60@20", "2.4 to 40.8 m"),
        ("--plant 0:xyzzy:1000", "Latin name"),
    ] {
        folder.fails(
            &format!("standwalk grow worked.csv --years 10 {options}"),
            1,
            words,
        );
    }
}

#[test]
fn a_stand_may_be_empty_or_felled_whole() {
    let folder = folder();
    folder.write("dead.csv", "status,dbh\ndead,20\n");
    for options in [
        "dead.csv --area 100",
        "worked.csv --thin 0:above:100",
        "fir-plot --thin 2:above:100",
    ] {
        let bare = folder.json(&format!("standwalk grow {options} --years 5 --json"));
        // At most there are seedlings.
        assert!(
            bare[1]["dominant_height_m"].as_f64() < Some(5.0),
            "{options}"
        );
        let regrown = folder.json(&format!(
            "standwalk grow {options} --years 20 --plant 2:spruce:2000 --json"
        ));
        assert!(
            regrown[4]["basal_area_m2_ha"].as_f64() > Some(0.0),
            "{options}"
        );
    }
}

#[test]
fn saplings_do_not_fill_a_town() {
    let folder = folder();
    folder.write(
        "town.csv",
        "x,y,dbh\n0,0,10\n9000,0,12\n0,9000,15\n9000,9000,90\n",
    );
    let line = "standwalk grow town.csv --bounds 0,0,9000,9000 --years 50";
    assert!(said(&folder, line).contains("no saplings grow in"));
    folder.fails(
        &format!("{line} --ingrowth on"),
        1,
        "saplings would come up",
    );
}

#[test]
fn the_report_is_one_page_in_which_users_text_stays_text() {
    let folder = folder();
    let name = "<img src=x onerror=alert(1)>";
    folder.write(
        "odd.csv",
        &format!("plot,species,x,y,dbh\n{name},<script>,0,0,20\n{name},A&B,9,9,30\n"),
    );
    folder.run("standwalk report odd.csv --branch '</table><b>' --thin 0:below:30 --no-pictures -o odd.html");

    let page = folder.read("odd.html");
    for markup in ["<script", "<img src", "<b>", "A&B", "href=", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    // The only images are its own light maps.
    assert_eq!(
        page.matches("<img").count(),
        page.matches("\" src=\"data:image/png;base64,").count()
    );
    for words in [
        "&lt;script&gt;",
        "A&amp;B",
        "table&gt;&lt;b&gt;",
        "not published",
        "only inferred",
    ] {
        assert!(page.contains(words), "{words}");
    }
    // Nine charts, the marking map, and a crown map of the survey and of each scenario.
    assert_eq!(page.matches("<svg").count(), 13);
}

#[test]
fn a_report_of_a_stand_with_no_area_has_no_future() {
    let folder = folder();
    folder.write("list.csv", "dbh\n20\n30\n");
    folder.run("standwalk report list.csv --no-pictures -o list.html");
    let page = folder.read("list.html");
    assert!(page.contains("area is unknown") && !page.contains("The next"));
}

#[cfg(feature = "app")]
#[test]
fn the_report_has_its_pictures_in_it() {
    let folder = folder();
    folder.run("standwalk report worked.csv --years 10 -o worked.html");
    let page = folder.read("worked.html");
    assert_eq!(page.matches("src=\"data:image/jpeg;base64,/9j/").count(), 3);
    assert!(page.contains("<td>49.0 ("));
}

#[test]
fn an_age_gives_the_site_and_the_increments() {
    let folder = folder();
    let table = folder.json("standwalk grow worked.csv --age 15 --years 10 --json");
    let later = &table[2];
    assert_eq!(
        (&later["age"], &later["site_source"]),
        (&25.0.into(), &"age".into())
    );
    near(later["site_index_m"].as_f64(), 17.330, 0.001);
    near(later["dominant_height_m"].as_f64(), 19.965, 0.001);
    // 468.65 m³ stand and 35.86 have died. A year before, those were 449.75 and 30.99.
    near(later["increment_m3_ha"].as_f64(), 23.77, 0.02);
    near(later["mean_increment_m3_ha"].as_f64(), 504.51 / 25.0, 0.01);
    assert!(
        said(&folder, "standwalk grow worked.csv --age 15 --years 10")
            .contains("14.0 m at 15 years")
    );
}

#[test]
fn a_list_that_is_grown_in_steps_loses_as_many_trees_as_in_one_run() {
    let folder = folder();
    let options = "--ingrowth off --site-factor 1";
    let at_once = folder.json(&format!(
        "standwalk grow fir-plot --years 30 --every 30 {options} --json"
    ));
    folder.run("standwalk export fir-plot -o 0.csv");
    for step in 1..=6 {
        folder.run(&format!(
            "standwalk grow {}.csv --years 5 {options} -o {step}.csv",
            step - 1
        ));
    }
    let trees = |summary: &serde_json::Value| summary["trees"].as_f64();
    // Of 230 trees about a fifth die, so two runs differ by 8.6 trees as a standard deviation.
    near(
        trees(&folder.open("6.csv").summary),
        trees(&at_once[1]).unwrap(),
        20.0,
    );
    assert!(trees(&folder.open("6.csv").summary) < Some(205.0));
}

#[test]
fn a_grown_list_keeps_its_site_and_its_seedlings() {
    let folder = folder();
    folder.write(
        "aged.csv",
        &WORKED
            .replace("ha\n", "ha,age\n")
            .replace(",360\n", ",360,15\n"),
    );
    folder.run("standwalk grow aged.csv --years 10 -o later.csv");
    let again = folder.json("standwalk grow later.csv --years 5 --json");
    assert_eq!(again[0]["age"], 25.0);
    near(again[0]["site_index_m"].as_f64(), 17.33, 0.1);

    let planted = folder.json("standwalk grow fir-plot --years 2 --clear-fell 0 --plant 0:spruce:2500 --no-deaths -o young.csv --json");
    assert_eq!(planted[1]["stems_per_ha"], 2500.0);
    assert!(planted[1]["mean_height_m"].as_f64() < Some(1.0));
    let summary = folder.open("young.csv").summary;
    assert!(summary["stems_per_ha"] == 2500.0 && summary["basal_area_m2_ha"] == 0.0);
    assert_eq!(
        folder.run("standwalk trees young.csv"),
        folder.read("young.csv")
    );
    assert!(
        said(&folder, "standwalk grow fir-plot --years 2 --clear-fell 0")
            .contains("no data lie behind")
    );
}

#[test]
fn a_run_past_the_limits_is_refused_before_it_starts() {
    let folder = folder();
    folder.write("wide.csv", "x,y,dbh\n0,0,30\n1000,1000,30\n");
    // A million seedlings, and two surveyed trees, fill 80 million tree-years in the 80th year.
    folder.fails(
        "standwalk grow wide.csv --bounds 0,0,1000,1000 --plant 0:oak:10000 --years 300",
        1,
        "at most 79 years",
    );
}

#[test]
fn a_map_shows_where_a_species_could_establish_under_the_marking() {
    let folder = folder();
    let share = |options: &str| {
        let line = format!("standwalk light {options} --latitude 50 --resolution 5 --lad 3 --json");
        folder.json(&line)["establishment_share"].as_f64().unwrap()
    };
    let survey = "species,x,y,dbh,height,crown base,crown width,mark,plot_boundary\nbeech,10,10,90,30,6,24,,rectangle 0 0 20 20\n";
    folder.write("shady.csv", survey);
    folder.write("marked.csv", &survey.replace(",24,,", ",24,fell,"));

    assert_eq!(share("shady.csv --establish 'Pinus sylvestris'"), 0.0);
    assert_eq!(share("marked.csv --establish 'Pinus sylvestris'"), 1.0);
    assert_eq!(
        share("marked.csv --establish 'Pinus sylvestris' --from-seed"),
        0.0
    );
    assert_eq!(share("marked.csv --establish beech --from-seed"), 1.0);
}

#[test]
fn a_felling_of_a_dead_tree_is_reported_and_a_format_2_project_keeps_its_trees_for_it() {
    let folder = folder();
    folder.run("standwalk grow fir-plot --years 1 --no-deaths -o a.standwalk");
    folder.run("standwalk thin a.standwalk --year 40 --method below --remove 30 -o b.standwalk");
    let stumps = |name: &str| {
        let trees = folder.trees(&format!("{name} --year 40"));
        trees
            .iter()
            .filter(|tree| tree["status"] == "stump")
            .count()
    };
    let mortal = folder
        .read("b.standwalk")
        .replace("deaths = false", "deaths = true");
    folder.write("new.standwalk", &mortal);
    folder.write(
        "old.standwalk",
        &mortal.replace("version = 3", "version = 2"),
    );

    assert!(
        said(&folder, "standwalk grow new.standwalk --years 40")
            .contains("had died before their felling")
    );
    assert!(
        !said(&folder, "standwalk grow old.standwalk --years 40")
            .contains("had died before their felling")
    );
    assert_eq!(stumps("old.standwalk"), stumps("b.standwalk"));
    assert!(stumps("new.standwalk") < stumps("b.standwalk"));
}

#[test]
fn bamboo_stays_as_measured_while_the_firs_grow_and_cannot_be_planted() {
    let folder = Folder::new();
    folder.write("mixed.csv", &format!("{WORKED}6,毛竹,10,14,900\n"));
    let printed = folder.output("standwalk trees mixed.csv --year 30").stdout;
    let table = String::from_utf8(printed).unwrap();
    let bamboos = Vec::from_iter(table.lines().filter(|line| line.contains("毛竹")));
    assert!(
        bamboos.len() == 1 && bamboos[0].contains(",10,14,"),
        "{bamboos:?}"
    );

    let refusal = said(
        &folder,
        "standwalk grow mixed.csv --years 10 --plant 1:毛竹:1000",
    );
    assert!(refusal.contains("cannot be planted"), "{refusal}");
}
