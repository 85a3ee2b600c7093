use super::{typing::Draft, *};
use crate::{
    base::{Locale, locale::Units},
    stand::scene::{Scene, fixtures::*},
    survey::{Estimated, Status},
};

const SURVEY: &str = "id,species,x,y,dbh,height,remark\n1,oak,0,0,210,20,forked\n2,oak,5,0,30,22,\n3,beech,0,5,40,,ivy\n";

fn draft(scene: &Scene, row: Option<usize>, cells: &[(Property, &str)]) -> Draft {
    let mut draft = row.map_or_else(Draft::default, |row| Draft::of(&scene.stand.trees[row]));
    for (property, text) in cells {
        *draft.text_mut(*property) = text.to_string();
    }
    draft
}

fn change(scene: &Scene, row: usize, cells: &[(Property, &str)]) -> Correction {
    let made = draft(scene, Some(row), cells).as_change(&scene.stand, Row::new(row), &[]);
    made.unwrap().unwrap()
}

fn corrected(survey: &str, corrections: &[Correction]) -> Scene {
    open_with(survey, |source| source.corrections = corrections.into()).unwrap()
}

#[test]
fn corrections_change_add_and_remove_trees_and_the_export_says_so() {
    let before = scene(SURVEY);
    let new = draft(
        &before,
        None,
        &[(Property::Species, "ash"), (Property::Dbh, "12,5")],
    );
    let corrections = [
        change(
            &before,
            0,
            &[(Property::Dbh, "21"), (Property::Status, "Dead")],
        ),
        Correction::remove(&before.stand, Row::new(1)),
        new.as_new_tree(&before.stand, &[]).unwrap(),
    ];

    let after = corrected(SURVEY, &corrections);
    let trees = &after.stand.trees;
    let found = Vec::from_iter(
        trees
            .iter()
            .map(|tree| (&*tree.label, tree.dbh_cm, tree.status)),
    );
    assert_eq!(
        found,
        [
            ("1", 21.0, Status::Dead),
            ("3", 40.0, Status::Live),
            ("4", 12.5, Status::Live)
        ]
    );
    assert!(trees[2].estimated.has(Estimated::HEIGHT) && !trees[2].estimated.has(Estimated::DBH));

    let list = listed(&after.stand);
    for cells in ["forked,status was live; dbh_cm was 210", "ivy,", ",added"] {
        assert!(list.contains(cells), "{list}");
    }
    assert!(
        said(&after).contains("DBH from 210.0 cm to 21.0 cm"),
        "{}",
        said(&after)
    );
    assert!(said(&after).contains("tree 2 removed"));
}

#[test]
fn a_corrected_dbh_changes_the_trees_weight_in_a_prism_sweep() {
    let survey = "id,dbh_cm,baf\n1,200,4\n2,40,4\n";
    let before = scene(survey);
    let new = draft(&before, None, &[(Property::Dbh, "10")]).as_new_tree(&before.stand, &[]);
    let after = corrected(
        survey,
        &[change(&before, 0, &[(Property::Dbh, "20")]), new.unwrap()],
    );
    // Each tree stands for 4 m², and one of 20 cm has 0.0314 m².
    near(after.stand.trees[0].per_ha, 127.324, 1e-3);
    near(after.stand.trees[2].per_ha, 509.296, 1e-3);
}

#[test]
fn a_correction_follows_its_tree_but_yields_to_a_new_value_in_the_file() {
    let correction = [change(&scene(SURVEY), 0, &[(Property::Dbh, "21")])];
    let remark_edited = corrected(&SURVEY.replace("forked", "twin"), &correction);
    assert_eq!(remark_edited.stand.trees[0].dbh_cm, 21.0);

    let remeasured = corrected(&SURVEY.replace("210", "22"), &correction);
    assert_eq!(remeasured.stand.trees[0].dbh_cm, 22.0);
    assert!(
        said(&remeasured).contains("are not made"),
        "{}",
        said(&remeasured)
    );
}

#[test]
fn a_correction_stays_in_its_own_plot_and_visit() {
    let survey = "plot,census,id,dbh\nA,2010,1,30\n,2010,2,20\n,2020,1,33\n,2020,2,22\n\
        B,2010,1,30\n,2010,2,20\n,2020,1,33\n,2020,2,22\n";
    let open = |plot: &str, visit: &str, corrections: &[Correction]| {
        let scene = open_with(survey, |source| {
            source.import.choose(Some(plot.into()), Some(visit.into()));
            source.corrections = corrections.into();
        });
        scene.unwrap()
    };
    let correction = [change(&open("A", "2020", &[]), 0, &[(Property::Dbh, "35")])];
    for (plot, visit, dbh_cm) in [
        ("A", "2020", 35.0),
        ("A", "2010", 30.0),
        ("B", "2020", 33.0),
    ] {
        let scene = open(plot, visit, &correction);
        assert_eq!(scene.stand.trees[0].dbh_cm, dbh_cm);
        assert!(!said(&scene).contains("are not made"));
    }
}

#[test]
fn a_bad_entry_is_refused_in_its_own_cell_with_the_reason() {
    let scene = scene(SURVEY);
    for (property, text, reason) in [
        (Property::Dbh, "3O", "is not a number"),
        (Property::Dbh, "-3", "so small"),
        (Property::Dbh, "1e999", "is not a number"),
        (Property::Height, "220", "130"),
        (Property::CrownBase, "22", "below"),
        (Property::Id, "3", "already"),
        (Property::Status, "ill", "live, dead"),
        (Property::Species, "31.5", "number"),
        (Property::Y, "", "both"),
    ] {
        let entry = draft(&scene, Some(1), &[(property, text)]);
        let refusal = entry.as_change(&scene.stand, Row::new(1), &[]).unwrap_err();
        assert_eq!(refusal.property, property);
        assert!(
            refusal.error.to_string().contains(reason),
            "{}",
            refusal.error
        );
    }
}

#[test]
fn numbers_are_typed_in_the_shown_units_or_with_their_own() {
    let scene = scene(SURVEY);
    let _entered = Locale {
        units: Units::Us,
        ..Locale::default()
    }
    .enter();
    let made = change(
        &scene,
        1,
        &[(Property::Dbh, "10"), (Property::Height, "21 m")],
    );
    let expected = [
        (Property::Dbh, Value::Number(25.4)),
        (Property::Height, Value::Number(21.0)),
    ];
    assert_eq!(made.values, expected.into());
}

#[test]
fn pasted_cells_go_by_their_headers_or_else_in_order() {
    let (rows, unused) = Draft::pasted(
        "Height (ft)\tNotes\tSpecies\tDBH\r\n50,0\tok\toak\t31\r\n\r\n",
        Property::Id,
    );
    assert_eq!(unused, ["Notes"]);
    let added = rows[0].as_new_tree(&scene(SURVEY).stand, &[]).unwrap();
    assert_eq!(added.values[&Property::Height], Value::Number(15.24));
    assert_eq!((rows.len(), added.label.as_str()), (1, "4"));

    let (rows, _) = Draft::pasted("oak\t31\t20\nash\t12", Property::Species);
    assert_eq!(
        [rows[0].text(Property::Height), rows[1].text(Property::Dbh)],
        ["20", "12"]
    );
}

#[test]
fn a_tree_that_was_added_here_and_then_in_the_file_counts_once() {
    let before = scene(SURVEY);
    let added = draft(&before, None, &[(Property::Dbh, "12")]).as_new_tree(&before.stand, &[]);
    let after = corrected(&format!("{SURVEY}4,ash,9,9,13,,\n"), &[added.unwrap()]);
    assert_eq!(
        (after.stand.trees.len(), after.stand.trees[3].dbh_cm),
        (4, 13.0)
    );
    assert!(said(&after).contains("are not made"));
}

#[test]
fn an_earlier_visit_is_paired_with_trees_that_were_added_renamed_or_removed() {
    let survey = "census,id,dbh_cm\n2010,1,20\n2010,2,30\n2010,3,40\n2010,4,50\n2020,1,22\n2020,8,33\n2020,4,55\n";
    let before = scene(survey);
    let missed = draft(&before, None, &[(Property::Id, "3"), (Property::Dbh, "44")]);
    let corrections = [
        change(&before, 1, &[(Property::Id, "2")]),
        Correction::remove(&before.stand, Row::new(2)),
        missed.as_new_tree(&before.stand, &[]).unwrap(),
    ];

    let history = corrected(survey, &corrections)
        .stand
        .history
        .clone()
        .unwrap();
    let later = history.sightings(&history.stand_at(0).unwrap().trees, 1);
    let diameters = Vec::from_iter(later.iter().map(|seen| seen.and_then(|seen| seen.dbh_cm)));
    assert_eq!(diameters, [Some(22.0), Some(33.0), Some(44.0), None]);
}
