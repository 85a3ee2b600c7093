//! Each cloud is also tried turned, thinned and without its classes. With `--nocapture` this prints docs/trust.md's table.

use super::common::*;
use glam::DVec2;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::Value;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Change {
    None,
    Unclassed,
    Turned,
    Thinned,
}
const CHANGES: [Change; 4] = [
    Change::None,
    Change::Unclassed,
    Change::Turned,
    Change::Thinned,
];

impl Change {
    /// How far a count may fall short of its target, or an error exceed it. The targets are for the cloud as it is.
    fn slack(self) -> f64 {
        if matches!(self, Self::Turned | Self::Thinned) {
            0.1
        } else {
            0.0
        }
    }

    fn place(self, point: DVec2, pivot: DVec2) -> DVec2 {
        let angle_deg: f64 = if self == Self::Turned { 37.0 } else { 0.0 };
        pivot + DVec2::from_angle(angle_deg.to_radians()).rotate(point - pivot)
    }

    /// Writes `changed.las`, and returns the point about which it is turned.
    fn apply(self, folder: &Folder, cloud: &str) -> DVec2 {
        let mut reader = las::Reader::from_path(folder.path(&format!("data/{cloud}"))).unwrap();
        let pivot = DVec2::new(
            reader.header().bounds().min.x,
            reader.header().bounds().min.y,
        )
        .round();
        let mut header = las::Builder::from((1, 2));
        [header.transforms.x.offset, header.transforms.y.offset] = pivot.to_array();

        let mut writer =
            las::Writer::from_path(folder.path("changed.las"), header.into_header().unwrap())
                .unwrap();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for point in reader.read_all().unwrap().points().map(Result::unwrap) {
            let [x, y] = self.place(DVec2::new(point.x, point.y), pivot).to_array();
            let classification = if self == Self::Unclassed {
                Default::default()
            } else {
                point.classification
            };
            if self != Self::Thinned || random.random::<f64>() >= 0.2 {
                writer
                    .write_point(las::Point {
                        x,
                        y,
                        z: point.z,
                        classification,
                        ..Default::default()
                    })
                    .unwrap();
            }
        }
        pivot
    }

    /// The scores of the changed cloud against these surveyed trees. `sizes` are the headers of DBH and height.
    fn scores(
        self,
        folder: &Folder,
        cloud: &str,
        trees: &[Row],
        sizes: [&str; 2],
        options: &str,
    ) -> Value {
        let pivot = self.apply(folder, cloud);
        let line = |tree: &Row| {
            let axis = |name: &str| {
                tree.get(name)
                    .or(tree.get(&format!("{name}_m")))
                    .unwrap()
                    .parse()
                    .unwrap()
            };
            let at = self.place(DVec2::new(axis("x"), axis("y")), pivot);
            let [dbh, height] = sizes.map(|header| tree.get(header).map_or("", String::as_str));
            // Any size makes a tree of a row that has none, and one that is given as a height counts for no DBH.
            format!(
                "{},{},{dbh},{}\n",
                at.x,
                at.y,
                if dbh.is_empty() && height.is_empty() {
                    "20"
                } else {
                    height
                }
            )
        };
        folder.write(
            "survey.csv",
            &format!(
                "x_m,y_m,dbh_cm,height_m\n{}",
                String::from_iter(trees.iter().map(line))
            ),
        );

        let scores = folder.json(&format!(
            "standwalk match survey.csv changed.las --json -o pairs.csv {options}"
        ));
        let shown = ["matched", "false", "height_rmse_m", "dbh_rmse_cm"].map(|name| {
            let has_values = name != "height_rmse_m" || !sizes[1].is_empty();
            let value = scores[name].as_f64().filter(|_| has_values);
            value.map_or(String::new(), |value| format!("{name} {value:.2}"))
        });
        println!("{cloud}, {self:?}: {shown:?}");
        scores
    }

    #[track_caller]
    fn reaches(self, scores: &Value, field: &str, least: f64) {
        assert!(
            scores[field].as_f64().unwrap() >= (least * (1.0 - self.slack())).floor(),
            "{self:?}, {field}: {scores}"
        );
    }

    #[track_caller]
    fn keeps(self, scores: &Value, field: &str, most: f64) {
        let most = most * (1.0 + self.slack());
        let most = if field == "false" { most.ceil() } else { most };
        assert!(
            scores[field].as_f64().unwrap() <= most,
            "{self:?}, {field}: {scores}"
        );
    }
}

fn listed(folder: &Folder, name: &str) -> Vec<Row> {
    rows(&folder.read(&format!("data/{name}")))
}

fn tall_matches(folder: &Folder) -> usize {
    let is_tall_match =
        |pair: &Row| pair["result"] == "matched" && number(pair, "survey_height_m") >= 20.0;
    rows(&folder.read("pairs.csv"))
        .into_iter()
        .filter(is_tall_match)
        .count()
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_tops_at_chablais_match_its_survey() {
    let folder = Folder::with_field_data();
    let surveyed = listed(&folder, "stands/fr_chablais3.csv");
    let holds = |change: Change, scores: &Value| {
        change.reaches(scores, "matched", 54.0);
        change.keeps(scores, "false", 5.0);
        change.keeps(scores, "height_rmse_m", 1.05);
        assert!(
            tall_matches(&folder) as f64 >= 22.0 * (1.0 - change.slack()),
            "{change:?}"
        );
    };

    for change in CHANGES {
        let scores = change.scores(
            &folder,
            "clouds/plot_chablais3.laz",
            &surveyed,
            ["d", "h"],
            "",
        );
        holds(change, &scores);
        change.keeps(&scores, "dbh_rmse_cm", 8.0);
    }

    let scores = folder.json("standwalk match data/stands/fr_chablais3.csv data/scans/chablais3_chm.tif --json -o pairs.csv");
    println!("chablais3_chm.tif: {scores}");
    holds(Change::None, &scores);
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_tops_at_teak_lie_in_the_crowns_that_people_drew() {
    let folder = Folder::with_field_data();
    let boxes = listed(&folder, "scans/teak_crowns.csv");

    for change in CHANGES {
        let mut matched = 0;
        let mut found = 0;
        for own in boxes.chunk_by(|a, b| a["plot"] == b["plot"]) {
            let pivot = change.apply(&folder, &format!("scans/teak/{}.laz", own[0]["plot"]));
            let trees = folder.trees("changed.las");
            let turned_back = |tree: &Row| {
                let turn = change.place(DVec2::X, DVec2::ZERO) * DVec2::new(1.0, -1.0);
                pivot + turn.rotate(DVec2::new(number(tree, "x_m"), number(tree, "y_m")) - pivot)
            };

            // One to one, the nearest to a box's centre first.
            let mut pairs = Vec::new();
            for (place, row) in own.iter().enumerate() {
                let [min, max] = ["min", "max"].map(|end| {
                    DVec2::new(
                        number(row, &format!("x{end}")),
                        number(row, &format!("y{end}")),
                    )
                });
                let inside = trees
                    .iter()
                    .map(turned_back)
                    .enumerate()
                    .filter(|(_, top)| top.clamp(min, max) == *top);
                pairs.extend(
                    inside.map(|(tree, top)| (top.distance(min.midpoint(max)), place, tree)),
                );
            }
            pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
            while let Some((_, place, tree)) = pairs.pop() {
                pairs.retain(|other| other.1 != place && other.2 != tree);
                matched += 1;
            }
            found += trees.len();
        }

        let [recall, precision] =
            [boxes.len(), found].map(|count| f64::from(matched) / count as f64);
        println!("TEAK, {change:?}: recall {recall:.2}, precision {precision:.2}");
        let share = 1.0 - change.slack();
        assert!(
            recall >= 0.45 * share && precision >= 0.6 * share,
            "{change:?}"
        );
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn a_drone_and_a_mobile_scanner_find_the_tops_that_an_aircraft_does() {
    let folder = Folder::with_field_data();
    let airborne = folder.trees("data/scans/spanner_als.laz");
    folder
        .open("data/scans/spanner_uas.laz")
        .says("read as airborne");

    for change in CHANGES {
        for cloud in ["scans/spanner_uas.laz", "scans/spanner_mls.laz"] {
            let scores = change.scores(
                &folder,
                cloud,
                &airborne,
                ["", "height_m"],
                "--scan airborne",
            );
            change.reaches(&scores, "matched", 14.0);
            change.keeps(&scores, "height_rmse_m", 0.5);
        }
    }
}

/// All that was found and not matched, also outside the listed stems.
fn with_all_false(folder: &Folder, mut scores: Value) -> Value {
    scores["false"] =
        (folder.trees("changed.las").len() as u64 - scores["matched"].as_u64().unwrap()).into();
    println!("  others: {}", scores["false"]);
    scores
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_stems_of_synthetic_scans_have_their_true_diameters() {
    let folder = Folder::with_field_data();
    let truth = listed(&folder, "scans/tls_synthetic_trees.csv");

    for change in [Change::None, Change::Turned, Change::Thinned] {
        for (name, stems, rmse_cm) in [
            ("multi", 31.0, 0.7),
            ("handheld", 31.0, 1.0),
            ("single", 29.0, 2.0),
        ] {
            let scores = change.scores(
                &folder,
                &format!("scans/tls_synthetic_{name}.laz"),
                &truth,
                ["dbh_cm", ""],
                "",
            );
            let scores = with_all_false(&folder, scores);
            change.reaches(&scores, "matched", stems);
            change.keeps(&scores, "false", 1.0);
            change.keeps(&scores, "dbh_rmse_cm", rmse_cm);
        }
    }

    let trees = folder.trees("data/scans/tls_synthetic_multi.laz");
    assert!(
        trees
            .iter()
            .all(|tree| tree["estimated"].contains("height") && number(tree, "height_m") > 6.0)
    );
}

/// The lists of stems are model-labelled.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_stems_of_real_scans_are_found_and_agree_with_dendromatics() {
    let folder = Folder::with_field_data();
    for change in [Change::None, Change::Turned, Change::Thinned] {
        for (name, stems, others) in [
            ("tls_pine_plot", 14.0, 1.0),
            ("spanner_tls", 10.0, 1.0),
            ("spanner_mls", 20.0, 4.0),
        ] {
            let labelled = listed(&folder, &format!("scans/{name}_stems.csv"));
            let scores = change.scores(
                &folder,
                &format!("scans/{name}.laz"),
                &labelled,
                ["dendromatics_dbh_cm", ""],
                "",
            );
            let scores = with_all_false(&folder, scores);
            change.reaches(&scores, "matched", stems);
            change.keeps(&scores, "false", others);

            for pair in rows(&folder.read("pairs.csv"))
                .iter()
                .filter(|pair| pair["result"] == "matched")
            {
                let listed = &labelled[number(pair, "survey_id") as usize - 1];
                if let Some(dbh_cm) = listed
                    .get("dendromatics_dbh_cm")
                    .and_then(|text| text.parse().ok())
                {
                    near(
                        number(pair, "scan_dbh_cm"),
                        dbh_cm,
                        3.0 * (1.0 + change.slack()),
                    );
                }
            }
        }
    }
}
