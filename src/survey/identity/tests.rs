use super::Found::{self, *};
use crate::{
    stand::scene::{Source, fixtures::*},
    survey::{Field, Row},
};

/// Where the tree in `row` of `before` is found in `after`.
fn find(before: &str, row: usize, after: &str) -> Option<(usize, Found)> {
    scene(after)
        .register()
        .find(&scene(before).register().reference(Row::new(row)))
        .map(|(row, found)| (row.index(), found))
}

fn find_reading(
    text: &str,
    first: fn(&mut Source),
    row: usize,
    second: fn(&mut Source),
) -> Option<(usize, Found)> {
    let remembered = open_with(text, first)
        .unwrap()
        .register()
        .reference(Row::new(row));
    open_with(text, second)
        .unwrap()
        .register()
        .find(&remembered)
        .map(|(row, found)| (row.index(), found))
}

#[test]
fn an_id_survives_sorting_added_rows_and_a_spreadsheets_saving() {
    for (before, after) in [
        (
            "x,y,dbh\n1.50,2,30.0\n5,6,40\n",
            "dbh,x,y,note\n40,5,6,\n9,9,9,new\n30,1.5,2,\n",
        ),
        ("id,dbh\na,30\nb,40\n", "id,dbh\nb,40\nc,30\na,31\n"),
        ("id,dbh\na,30\na,40\n", "id,dbh\na,40\na,50\na,30\n"),
    ] {
        let id = scene(before).register().id(Row(0));
        assert_eq!(scene(after).register().row(id), Some(Row(2)), "{after}");
    }
}

#[test]
fn identical_rows_are_different_trees() {
    let twice = "dbh\n30\n20\n30\n";
    assert_eq!(find(twice, 0, "dbh\n20\n30\n30\n"), Some((1, Surely)));
    assert_eq!(find(twice, 2, "dbh\n20\n30\n30\n"), Some((2, Surely)));
    assert_eq!(find(twice, 2, "dbh\n20\n30\n"), None);
}

#[test]
fn a_tree_is_found_when_other_cells_change() {
    assert_eq!(
        find(
            "x,y,dbh\n1,2,30\n5,6,30\n",
            0,
            "x,y,dbh,note\n5,6,30,a\n1,2,30,b\n"
        ),
        Some((1, Surely))
    );
    assert_eq!(
        find("id,dbh\na,30\nb,30\n", 0, "id,dbh,note\nb,30,x\na,30,y\n"),
        Some((1, Surely))
    );
    assert_eq!(
        find("dbh\n30\n20\n", 0, "dbh,note\n20,x\n30,y\n"),
        Some((1, Surely))
    );
}

#[test]
fn a_label_is_trusted_only_while_position_and_size_fit() {
    let before = "id,x,y,dbh\n1,0,0,30\n2,9,9,40\n";
    assert_eq!(
        find(before, 0, "id,x,y,dbh\n1,0.2,0,31\n2,9,9,40\n"),
        Some((0, Remeasured))
    );
    assert_eq!(
        find(before, 0, "id,x,y,dbh\n1,9,9,40\n2,0,0,30\n"),
        Some((1, Relabelled))
    );
    assert_eq!(find(before, 0, "id,x,y,dbh\n1,3,0,30\n2,9,9,40\n"), None);
    assert_eq!(find(before, 0, "id,x,y,dbh\n1,0.2,0,60\n2,9,9,40\n"), None);
    assert_eq!(
        find("id,dbh\n1,30\n2,31\n", 0, "id,dbh\n1,31\n2,30\n"),
        None
    );
}

#[test]
fn a_corrected_dbh_keeps_its_tree_unless_another_stem_shared_the_spot() {
    let after = "id,x,y,dbh\n1,0,0,60\n2,9,9,40\n";
    assert_eq!(
        find("id,x,y,dbh\n1,0,0,30\n2,9,9,40\n", 0, after),
        Some((0, Remeasured))
    );
    assert_eq!(
        find("id,x,y,dbh\n1,0,0,30\n2,9,9,40\n3,0.1,0,61\n", 0, after),
        None
    );

    let unmapped = |dbh_cm: u32| format!("id,dbh_cm,height_m\n1,{dbh_cm},21\n2,40,25\n");
    assert_eq!(
        find(&unmapped(130), 0, &unmapped(30)),
        Some((0, Remeasured))
    );
}

#[test]
fn a_deleted_stem_is_not_mistaken_for_another_of_its_stool() {
    assert_eq!(
        find(
            "id,x,y,dbh\n1,4,4,20\n2,4,4,22\n",
            0,
            "id,x,y,dbh\n1,4,4,22\n"
        ),
        None
    );
    assert_eq!(
        find(
            "id,x,y,dbh\n1,4,4,20\n2,4,4,20\n",
            0,
            "id,x,y,dbh\n2,4,4,20\n"
        ),
        None
    );
    assert_eq!(find("dbh,note\n20,a\n20,b\n", 0, "dbh,note\n20,b\n"), None);
}

#[test]
fn a_tree_is_found_under_other_import_choices() {
    let text = "id,tag,x,y,east,north,dbh\n1,2,0,0,100,200,30\n2,1,9,9,109,209,40\n";
    let choices: [fn(&mut Source); 4] = [
        |source| column(source, Field::Id, "tag"),
        |source| column(source, Field::Id, ""),
        |source| source.import.units = [(Field::Dbh, "in".parse().unwrap())].into(),
        |source| {
            column(source, Field::X, "east");
            column(source, Field::Y, "north");
        },
    ];
    for choice in choices {
        assert_eq!(find_reading(text, |_| {}, 0, choice), Some((0, Surely)));
    }
}

#[test]
fn a_tree_of_another_plot_is_another_tree_even_with_the_same_label_and_size() {
    let first = |source: &mut Source| source.import.plot = Some("A".into());
    let second = |source: &mut Source| source.import.plot = Some("B".into());
    let named_on_each_row = "plot,id,x,y,dbh\nA,1,0,0,30\nA,2,5,5,20\nB,1,0,0,30\nB,2,5,5,20\n";
    let named_once = "plot,id,x,y,dbh\nA,1,0,0,30\n,2,5,5,20\nB,1,0,0,30\n,2,5,5,20\n";

    for text in [named_on_each_row, named_once] {
        assert_eq!(find_reading(text, first, 1, second), None);
        assert_eq!(find_reading(text, first, 1, first), Some((1, Surely)));
    }
}

#[test]
fn a_tree_of_another_sheet_is_another_tree() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for name in ["North", "South"] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet
            .write_row(0, 0, ["id", "dbh"])
            .unwrap()
            .write_row(1, 0, [1, 30])
            .unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();
    let sheet =
        |name: &str| open_with(&bytes, |source| source.import.sheet = Some(name.into())).unwrap();

    let remembered = sheet("North").register().reference(Row(0));
    assert_eq!(sheet("South").register().find(&remembered), None);
    assert_eq!(
        scene(&bytes).register().find(&remembered),
        Some((Row(0), Surely))
    );
}
