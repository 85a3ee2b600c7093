//! Which column gives what, and in which unit.

use crate::{common::*, survey, tables};

fn is_measured(trees: &[Row], field: &str) -> bool {
    trees.iter().all(|tree| !tree["estimated"].contains(field))
}

#[test]
fn a_header_may_have_another_word() {
    let folder = tables();
    folder
        .open("dbh_with_extra_word.csv")
        .has("mean_dbh_cm", "67.2");
    assert!(is_measured(&folder.trees("dbh_with_extra_word.csv"), "dbh"));
}

#[test]
fn two_calipers_give_their_mean() {
    // The rows give 43, 33, 56, 22, 18 and 47.
    tables()
        .open("two_calipers.csv")
        .has("trees", "6")
        .has("mean_dbh_cm", "36.5");
}

#[test]
fn girths_may_be_in_metres() {
    tables()
        .open("girth_metres.csv")
        .has("mean_dbh_cm", "51.7")
        .warns("--unit girth");
}

#[test]
fn size_classes_give_flagged_midpoints() {
    let folder = tables();
    let trees = folder.trees("size_classes.csv");
    assert_eq!(
        column(&trees, "dbh_cm")[..5],
        ["25", "75", "25", "75", "25"]
    );
    assert_eq!(column(&trees, "height_m")[..3], ["7.5", "12.5", "7.5"]);
    assert!(
        trees
            .iter()
            .all(|tree| tree["estimated"].contains("dbh") && tree["estimated"].contains("height"))
    );
    folder
        .open("size_classes.csv")
        .has("trees", "6")
        .warns("classes");
}

#[test]
fn a_code_for_a_missing_value_is_no_stem() {
    tables()
        .open("code_999.csv")
        .has("trees", "5")
        .has("mean_dbh_cm", "28.8")
        .warns("line 8");
}

#[test]
fn a_status_is_found_by_its_values() {
    let folder = tables();
    let text = folder.read("status_header_unknown.csv");
    folder.write("stranger.csv", &text.replace("TreeStatusCode", "Q7"));

    for file in ["status_header_unknown.csv", "stranger.csv"] {
        assert_eq!(
            column(&folder.trees(file), "status"),
            ["live", "dead", "dead", "live", "live", "dead"]
        );
    }
}

#[test]
fn statuses_in_the_ways_that_crews_write_them() {
    for (header, cells) in [
        (
            "tagStatus,plantStatus",
            [
                "ok,Live",
                "ok,\"Dead, broken bole\"",
                "ok,\"Live, insect damaged\"",
            ],
        ),
        (
            "condition,vitality",
            ["good,alive", "poor,dead", "fair,alive"],
        ),
        ("morta", ["FALSE", "TRUE", "FALSE"]),
        ("alive", ["yes", "no", "yes"]),
        ("remarks", ["dead top", "dead", ""]),
    ] {
        let text = format!(
            "id,dbh,{header}\n1,20,{}\n2,30,{}\n3,25,{}\n",
            cells[0], cells[1], cells[2]
        );
        let trees = survey(text).trees("survey.csv");
        assert_eq!(
            column(&trees, "status"),
            ["live", "dead", "live"],
            "{header}"
        );
    }
}

#[test]
fn positions_under_other_headers() {
    let folder = tables();
    for (file, second_tree_m) in [
        ("utm_under_lonlat.csv", 13.04),
        ("relative_xy.csv", 13.04),
        // 0.00013° of longitude at 45.7° N is 10.12 m, and 0.00001° of latitude is 1.11 m.
        ("geo_point.csv", 10.18),
    ] {
        let trees = folder.trees(file);
        assert!(is_measured(&trees, "position"), "{file}");
        near(distances_m(&trees)[1], second_tree_m, 0.02);
    }

    for (header, first, second, apart_m) in [
        (
            "utm.lest,utm.norte",
            "778400,9586800",
            "778403,9586804",
            5.0,
        ),
        (
            "stemEasting,stemNorthing",
            "778400,9586800",
            "778403,9586804",
            5.0,
        ),
        (
            "decimalLongitude,decimalLatitude",
            "4.80002,45.70003",
            "4.80015,45.70004",
            10.18,
        ),
    ] {
        let trees = survey(format!("dbh,{header}\n20,{first}\n30,{second}\n")).trees("survey.csv");
        assert!(is_measured(&trees, "position"), "{header}");
        near(distances_m(&trees)[1], apart_m, 0.02);
    }
}

#[test]
fn portuguese_headers_in_windows_1252() {
    let text = "Parcela;Árvore;Espécie;CAP (cm);Altura total (m);Situação\n\
        1;1;Araucaria angustifolia;94,2;21,5;viva\n1;2;Eucalyptus grandis;62,8;24;morta\n";
    let trees = survey(encoding_rs::WINDOWS_1252.encode(text).0).trees("survey.csv");
    near(number(&trees[0], "dbh_cm"), 29.985, 0.001);
    assert_eq!(column(&trees, "height_m"), ["21.5", "24"]);
    assert_eq!(column(&trees, "status"), ["live", "dead"]);
}

#[test]
fn japanese_headers_in_their_encodings() {
    let text =
        "個体番号,樹種,胸高直径(cm),樹高(m),生死\n1,スギ,30.5,22,生\n2,ヒノキ,24,18.5,枯死\n";
    for encoding in [
        encoding_rs::SHIFT_JIS,
        encoding_rs::EUC_JP,
        encoding_rs::UTF_8,
    ] {
        let trees = survey(encoding.encode(text).0).trees("survey.csv");
        assert_eq!(
            column(&trees, "species"),
            ["スギ", "ヒノキ"],
            "{}",
            encoding.name()
        );
        assert_eq!(column(&trees, "dbh_cm"), ["30.5", "24"]);
        assert_eq!(column(&trees, "status"), ["live", "dead"]);
    }
}
