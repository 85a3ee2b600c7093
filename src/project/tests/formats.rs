//! Projects of every released format open whole.

use super::*;
use crate::{
    base::Store,
    forest::sample::Sample,
    plants::geometry::styles::Styles,
    project::{ProjectMessage, compare::Subject, providers::Providers},
    stand::view::View,
    survey::{Row, SurveyMessage},
};
use std::path::PathBuf;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(name)
}

/// Both fixtures hold the same work.
fn assert_is_whole(document: &Document) {
    let project = document.project();
    let state = document.state().unwrap();
    let scene = &state.scene;
    let first = &scene.stand.trees[0];

    assert_eq!(
        [fate(document, 1), fate(document, 3)],
        [FELLED, (Status::Live, Mark::Keep)]
    );
    assert_eq!(state.of_row(Row(3)).b1, 4.0);
    assert_eq!(
        (scene.extent.area(), first.ground_m, first.radii_m[0]),
        (400.0, 101.0, 4.6)
    );
    assert_eq!(scene.species(first).b1, 1.0);
    assert_eq!(
        (project.camera.unwrap().view, project.style.as_deref()),
        (View::Walk, Some("branching"))
    );

    assert_eq!(project.slots.len(), 3);
    assert_eq!(project.slots[0].options.set["crop"], 0.5);
    assert_eq!(
        project.slots[1].subject,
        Subject::Tree(scene.reference(Row(3)))
    );
    for slot in &project.slots {
        let built = Providers::new(&Styles::built_in(), &Store::disk())
            .exhibit(slot, 1.0, Some(state))
            .unwrap();
        assert!(!built.mesh.indices.is_empty());
    }
    assert!(document.notes().is_empty() && !document.is_unsaved());
}

#[test]
fn format_1_opens_whole_and_is_saved_as_format_2() {
    let mut document = reopened(&fixture("version-1.standwalk"));
    assert_is_whole(&document);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.standwalk");
    document.save(&path).unwrap();
    assert!(fs::read_to_string(&path).unwrap().contains("version = 3"));
    assert_is_whole(&reopened(&path));

    document.undo();
    assert_eq!(fate(&document, 1), MARKED);
}

#[test]
fn format_2_opens_whole_and_its_digests_still_match() {
    let path = fixture("version-2.standwalk");
    let document = reopened(&path);
    assert_is_whole(&document);
    assert_eq!(
        Project::load(&Store::disk().file(&path))
            .unwrap()
            .scenarios(),
        document.project().scenarios()
    );
}

/// A format 1 project on `survey`, in which the second tree is felled.
fn format_1(survey: &str, import: &str, edits: &str) -> (tempfile::TempDir, Document) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.standwalk");
    let felling = "[[tree]]\nrow = 2\nid = '2'\nstatus = 'stump'\nmark = 'fell'";
    fs::write(folder.path().join("trees.csv"), survey).unwrap();
    fs::write(&path, format!("version = 1\n[source]\nstand = 'trees.csv'\n[source.import]\n{import}\n{felling}\n{edits}")).unwrap();
    let document = reopened(&path);
    (folder, document)
}

#[test]
fn format_1_says_when_it_cannot_be_sure_of_its_trees() {
    for survey in [
        "x,y,dbh\n0,0,20\n5,5,30\n",
        "id,x,y,dbh\n2,0,0,20\n2,5,5,30\n",
    ] {
        let (_folder, document) = format_1(survey, "", "");
        assert_eq!(
            [fate(&document, 0), fate(&document, 1)],
            [UNTOUCHED, FELLED]
        );
        assert!(matches!(
            warnings(&document)[..],
            [Some(ProjectMessage::TreesFoundByRow { .. })]
        ));
    }

    let (_folder, sorted) = format_1("id,x,y,dbh\n2,5,5,30\n1,0,0,20\n", "", "");
    assert_eq!([fate(&sorted, 0), fate(&sorted, 1)], [FELLED, UNTOUCHED]);
    assert!(warnings(&sorted).is_empty());
}

#[test]
fn format_1_keeps_every_kind_of_edit_and_those_that_have_no_tree() {
    let edits = "[[tree]]\nrow = 1\nid = '1'\nstatus = 'dead'\nmark = 'none'\nb2 = 3.0\n[[tree]]\nrow = 3\nid = '3'\nmark = 'keep'";
    let survey = "id,x,y,dbh,mark\n1,0,0,20,keep\n2,5,5,30,\n";
    let (folder, mut document) = format_1(survey, "", edits);
    assert_eq!(fate(&document, 0), (Status::Dead, Mark::None));
    assert_eq!(document.state().unwrap().of_row(Row(0)).b2, 3.0);
    assert!(matches!(
        warnings(&document)[..],
        [Some(ProjectMessage::TreesNotFound { .. })]
    ));

    let path = folder.path().join("new.standwalk");
    document.save(&path).unwrap();
    fs::write(
        folder.path().join("trees.csv"),
        format!("{survey}3,9,9,40,\n"),
    )
    .unwrap();
    assert_eq!(fate(&reopened(&path), 2), (Status::Live, Mark::Keep));
}

#[test]
fn format_1_edits_stay_in_their_plot() {
    let survey = "plot,id,x,y,dbh\nA,1,0,0,20\nA,2,5,5,30\nB,1,0,0,25\nB,2,5,5,35\n";
    let (folder, _) = format_1(survey, "plot = 'A'", "");

    let mut document =
        Document::load(&Store::disk(), &folder.path().join("old.standwalk")).unwrap();
    reread(&mut document, |source| {
        source.import.plot = Some("B".into())
    });
    assert_eq!(fate(&document, 1), UNTOUCHED);
    reread(&mut document, |source| {
        source.import.plot = Some("A".into())
    });
    assert_eq!(fate(&document, 1), FELLED);
}

#[test]
fn format_1_keeps_all_the_rows_that_it_had_but_gives_no_figure_per_hectare() {
    for survey in [
        "id,year,x,y,dbh\n1,2010,0,0,20\n2,2010,5,5,30\n1,2020,0,0,24\n2,2020,5,5,35\n",
        "id,Id_plac,x,y,dbh\n1,A,0,0,20\n2,A,5,5,30\n1,B,0,1,24\n2,B,5,4,35\n",
    ] {
        let (_folder, document) = format_1(survey, "", "");
        let fates = [0, 1, 2, 3].map(|row| fate(&document, row));
        assert_eq!(fates, [UNTOUCHED, FELLED, UNTOUCHED, UNTOUCHED]);

        let scene = document.scene().unwrap();
        assert!(!Sample::of(&scene.stand).is_per_hectare());
        assert!(scene.notes.all().iter().any(|note| matches!(
            note.message.kind(),
            Some(
                SurveyMessage::VisitsKeptTogether { .. } | SurveyMessage::PlotsKeptTogether { .. }
            )
        )));
    }
}

#[test]
fn a_newer_or_broken_project_is_refused_with_the_reason() {
    let tree = "[[tree]]\nnumber = 1\nby = 'row'\nrow = 1\n";
    for (text, reason) in [
        ("version = 4\nsource = 'changed'".into(), "newer Standwalk"),
        ("version = 2\n[source]\nseed = 'x'".into(), "line 3"),
        ("style = 'cards'".into(), "missing field `version`"),
        ("version = 2\n[[scenario]]\nname = 'a'\n[[scenario.command]]\nyear = 0\ndo = 'fell'\ntrees = [4]".into(), "names tree 4"),
        (format!("version = 2\n{tree}{tree}"), "the number 1"),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write::<_, String>(&file, text).unwrap();
        let error = Project::load(&Store::disk().file(file.path())).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

proptest::proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_projects_never_panic(bytes in damaged(fs::read(fixture("version-2.standwalk")).unwrap())) {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, bytes).unwrap();

        match Document::load(&Store::disk(), file.path()) {
            Ok(mut document) => {
                document.set_scene(Arc::new(scene(ENGLISH)));
                assert_eq!(tree_list(&document).lines().count(), 9);
            }
            Err(error) => assert!(error.to_string().contains(&*file.path().to_string_lossy())),
        }
    }
}
