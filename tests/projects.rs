//! Projects on the command line: fellings stay on their trees, whatever happens to the survey.
#![cfg(unix)]

mod common;

use common::*;

/// The DBH of each stump, thinnest first, and what was said on stderr.
fn stumps(folder: &Folder, stand: &str) -> (Vec<f64>, String) {
    let output = folder.output(&format!("standwalk trees {stand}"));
    let trees = rows(&String::from_utf8(output.stdout).unwrap());
    assert!(!trees.is_empty());

    let mut dbhs: Vec<f64> = trees
        .iter()
        .filter(|tree| tree["status"] == "stump")
        .map(|tree| number(tree, "dbh_cm"))
        .collect();
    dbhs.sort_by(f64::total_cmp);
    (dbhs, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn sorting_a_list_without_ids_leaves_the_same_trees_felled() {
    let folder = Folder::new();
    let mut lines = ["0,0,10", "5,0,20", "0,5,30", "5,5,40", "9,0,50", "9,9,60"];
    folder.write("a.csv", &format!("x,y,dbh\n{}", lines.join("\n")));
    // The three thinnest are 14 of 91 parts of the basal area.
    folder.run("standwalk thin a.csv --default-species oak --unit dbh=cm --method below --remove 15 -o a.standwalk");

    lines.reverse();
    folder.write("a.csv", &format!("x,y,dbh\n{}", lines.join("\n")));
    let (felled, said) = stumps(&folder, "a.standwalk");
    assert_eq!(felled, [10.0, 20.0, 30.0]);
    assert!(!said.contains("warning"), "{said}");
}

#[test]
fn another_plot_with_the_same_ids_keeps_its_trees() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "plot,id,x,y,dbh\nA,1,0,0,10\nA,2,5,5,30\nB,1,0,0,11\nB,2,5,5,31\n",
    );
    folder.run("standwalk thin a.csv --plot A --method below --remove 10 -o a.standwalk");

    let (felled, said) = stumps(&folder, "a.standwalk --plot B");
    assert!(
        felled.is_empty() && !said.contains("no longer has these trees"),
        "{said}"
    );

    folder.run("standwalk export a.standwalk --plot B -o b.standwalk");
    assert_eq!(stumps(&folder, "b.standwalk --plot A").0, [10.0]);
}

#[test]
fn a_second_thinning_reports_its_own_share() {
    let folder = Folder::new();
    folder.run("standwalk thin fir-plot --method below --remove 20 -o once.standwalk");

    for (percent, left) in [(20.0, 0.64), (0.0, 0.8)] {
        let output = folder.output(&format!(
            "standwalk thin once.standwalk --method below --remove {percent} -o twice.standwalk"
        ));
        let tally = String::from_utf8(output.stdout).unwrap();
        let basal_area = tally
            .lines()
            .find(|line| line.starts_with("Basal"))
            .unwrap();
        near(
            basal_area
                .split_whitespace()
                .last()
                .unwrap()
                .parse::<f64>()
                .unwrap(),
            percent,
            0.5,
        );
        assert!(
            !String::from_utf8(output.stderr)
                .unwrap()
                .contains("was felled")
        );

        let of = |stand: &str| {
            folder.json(&format!("standwalk stats {stand} --json"))["basal_area_m2_ha"]
                .as_f64()
                .unwrap()
        };
        near(of("twice.standwalk") / of("fir-plot"), left, 0.005);
    }
}

#[test]
fn a_project_of_grammars_alone_says_that_it_has_no_stand() {
    let folder = Folder::new();
    folder.write("a.standwalk", "version = 2\n[[slot]]\ntext = 'axiom: F'\n");
    folder.fails(
        "standwalk stats a.standwalk",
        1,
        "holds compare slots and no stand",
    );
}

#[test]
fn the_manuals_project_fells_its_tree() {
    let manual = include_str!("../docs/project-file.md");
    let folder = Folder::new();
    folder.write(
        "plot.csv",
        "id,species,x,y,dbh\n16,spruce,9,9,30\n17,spruce,2.5,4,18.2\n",
    );
    folder.write(
        "a.standwalk",
        manual
            .split("```")
            .nth(1)
            .unwrap()
            .trim_start_matches("toml"),
    );

    let trees = rows(&folder.run("standwalk trees a.standwalk"));
    assert_eq!(
        [&trees[0]["status"], &trees[1]["status"]],
        ["live", "stump"]
    );
}
