//! Every built-in exercise is played: well, and in three thoughtless ways.

use super::{class::Class, *};
use crate::{
    base::{Store, progress::UNWATCHED, random::Random},
    forest::{
        figures::{CountedTree, tree},
        gauge::Sweep,
        indices::Structure,
    },
    project::{Document, Project},
    stand::scene::fixtures,
    survey::{Grade, Mark, Row, Tree},
};
use glam::DVec2;
use std::sync::Arc;

/// Sets one round's marks on the thinning. It gets the number of the round too.
type Marker<'a> = &'a dyn Fn(&Judge, &mut Thinning, usize);

pub fn judge(name: &str) -> Judge {
    Judge::new(
        Arc::new(Exercise::named(&Store::in_memory(), name.as_ref()).unwrap()),
        UNWATCHED,
    )
    .unwrap()
}

fn answer(judge: &Judge, marker: Marker, sweeps: &[Sweep]) -> Answer {
    let mut document = judge.document().clone();
    let mut thinnings = Vec::new();
    for (round, &year) in judge.exercise.rounds.iter().enumerate() {
        document.grow_to(year, UNWATCHED).unwrap();
        let mut thinning = Thinning::in_year(&document, year).unwrap();
        marker(judge, &mut thinning, round);
        document.mark(
            thinning
                .felled
                .iter()
                .map(|row| (Row::new(*row), Mark::Fell)),
        );
        document.fell_marked();
        thinnings.push(thinning);
    }
    Answer::new(&judge.exercise, &thinnings, sweeps)
}

fn thickest_first(own: &Thinning) -> Vec<usize> {
    let mut rows = Vec::from_iter(own.live());
    rows.sort_by(|a, b| {
        own.stand.trees[*b]
            .dbh_cm
            .total_cmp(&own.stand.trees[*a].dbh_cm)
    });
    rows
}

fn fell(own: &mut Thinning, row: usize) {
    own.felled.push(row);
    own.felled.sort();
}

/// Fells in that order until so many percent of the basal area are gone.
fn fell_share(own: &mut Thinning, order: Vec<usize>, percent: f64) {
    for row in order {
        if own.percent_felled(Tree::basal_area_m2) < percent && !own.kept.contains(&row) {
            fell(own, row);
        }
    }
}

fn keep_apart(own: &mut Thinning, order: Vec<usize>, count: usize, spacing_m: f64) {
    for row in order {
        let at = |row: &usize| own.stand.trees[*row].position_m;
        if own.kept.len() < count
            && own
                .kept
                .iter()
                .all(|other| at(other).distance(at(&row)) >= spacing_m)
        {
            own.kept.push(row);
        }
    }
}

fn of_grade(own: &Thinning, grade: Grade) -> Vec<usize> {
    thickest_first(own)
        .into_iter()
        .filter(|row| own.stand.trees[*row].grade() == grade)
        .collect()
}

fn first_walk(_: &Judge, own: &mut Thinning, _: usize) {
    own.kept = of_grade(own, Grade::A)[..1].into();
    of_grade(own, Grade::C)
        .into_iter()
        .take(3)
        .for_each(|row| fell(own, row));
}

/// Keeps thick firs that stand near broadleaves, and then fells whichever fir most improves their structure.
fn by_structure(_: &Judge, own: &mut Thinning, _: usize) {
    let stand = own.stand.clone();
    let is_fir = |row: &usize| stand.trees[*row].species.starts_with("Cunninghamia");
    let nearest = own.before().nearest();
    let mut targets = thickest_first(own);
    targets.retain(|row| is_fir(row) && nearest[*row].structure.unwrap().mingling > 0.0);
    keep_apart(own, targets, 8, 4.0);

    let penalty = |own: &Thinning| -> f64 {
        let nearest = own.after().nearest();
        let of_tree =
            |indices: Structure| indices.dominance + indices.uniform_angle - indices.mingling;
        own.kept
            .iter()
            .map(|row| of_tree(nearest[*row].structure.unwrap()))
            .sum()
    };
    while own.percent_felled(Tree::basal_area_m2) < 12.0 {
        let without = |row: &usize| {
            let mut trial = own.clone();
            fell(&mut trial, *row);
            (100.0 * penalty(&trial) + stand.trees[*row].dbh_cm / 10.0) as i64
        };
        let free = own
            .live()
            .filter(|row| is_fir(row) && !own.is_felled(*row) && !own.kept.contains(row));
        let best = free.min_by_key(without).unwrap();
        fell(own, best);
    }
}

fn free_crop_trees(_: &Judge, own: &mut Thinning, _: usize) {
    keep_apart(own, of_grade(own, Grade::A), 10, 7.0);
    while let Some((crop, _)) = own
        .relief()
        .into_iter()
        .find(|(_, percent)| *percent < measures::FREED_PERCENT)
    {
        let (strongest, _) = own
            .after()
            .competitors(crop, 6.0)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        fell(own, strongest);
    }
}

/// Keeps the richest habitat trees, and takes the dearest wood among the trees that have no habitat.
fn spare_habitat(judge: &Judge, own: &mut Thinning, _: usize) {
    let scene = judge.scene();
    let points = |row: &usize| {
        scene
            .habitat()
            .points(&scene.stand, *row, &Default::default())
            .unwrap() as usize
    };
    let counted = |row: &usize| {
        CountedTree::single(
            &scene.stand.trees[*row],
            &scene.catalogue,
            judge.document().project().market(),
        )
    };
    let volume_m3 = |row: &usize| (tree::VOLUME.of)(&counted(row));

    let mut rows = thickest_first(own);
    rows.sort_by_key(|row| std::cmp::Reverse(points(row)));
    own.kept = rows[..6].into();
    rows.retain(|row| points(row) == 0);
    rows.sort_by_key(|row| -((tree::NET_VALUE.of)(&counted(row)) / volume_m3(row)) as i64);
    for row in rows {
        if own.felled.iter().map(volume_m3).sum::<f64>() < 40.0 {
            fell(own, row);
        }
    }
}

/// Thins from below, and takes a poor stem as if it were a quarter thinner.
fn tend(_: &Judge, own: &mut Thinning, _: usize) {
    let mut rows = thickest_first(own);
    let weight = |tree: &Tree| tree.dbh_cm * if tree.grade() == Grade::C { 0.75 } else { 1.0 };
    rows.sort_by(|a, b| weight(&own.stand.trees[*a]).total_cmp(&weight(&own.stand.trees[*b])));
    fell_share(own, rows, 23.0);
}

/// An answer that a forester might give.
pub fn good_answer(name: &str, judge: &Judge) -> Answer {
    let spread = [
        [20.0, 20.0],
        [50.0, 20.0],
        [50.0, 50.0],
        [20.0, 50.0],
        [35.0, 35.0],
    ]
    .map(|at| Sweep {
        at_m: DVec2::from(at),
        factor: 2.0,
    });
    match name {
        "first-walk" => answer(judge, &first_walk, &[]),
        "cruise" => answer(judge, &|_, _, _| {}, &spread),
        "fir-structure" => answer(judge, &by_structure, &[]),
        "crop-trees" => answer(judge, &free_crop_trees, &[]),
        "habitat" => answer(judge, &spare_habitat, &[]),
        "rotation" => answer(judge, &tend, &[]),
        _ => panic!("{name} has no good answer"),
    }
}

fn at_random(judge: &Judge, kept: &[usize], percent: f64, seed: u64) -> Answer {
    let marker = |_: &Judge, own: &mut Thinning, round: usize| {
        let mut random = Random::new(seed * 10 + round as u64);
        let mut rows = thickest_first(own);
        rows.sort_by_cached_key(|_| random.index(1 << 30));
        own.kept = kept.into();
        fell_share(own, rows, percent);
    };
    answer(judge, &marker, &[])
}

/// The thoughtless fellings are as heavy as the good one, and are even given its trees to keep.
#[test]
fn each_exercise_can_be_won_and_no_thoughtless_marking_wins() {
    let mut faults = Vec::new();
    for (name, _) in BUILT_IN_EXERCISES {
        let judge = judge(name);
        let mut verdict = |way: &str, answer: Answer, should_pass: bool| {
            let verdict = judge.verdict(&answer, UNWATCHED).unwrap();
            let figures = judge
                .exercise
                .conditions
                .iter()
                .map(|own| (&own.figure, verdict.value(&own.figure)));
            let line = format!("{name}, {way}: {:?}", Vec::from_iter(figures));
            println!("{line}");
            faults.extend((verdict.is_passed != should_pass).then_some(line));
            verdict
        };

        let good = verdict("good", good_answer(name, &judge), true);
        let percent = good.value("basal_area_percent").unwrap() - 1.0;
        let kept = &good.first.kept;
        let biggest = |_: &Judge, own: &mut Thinning, _: usize| {
            own.kept.clone_from(kept);
            fell_share(own, thickest_first(own), percent);
        };
        verdict("nothing", answer(&judge, &|_, _, _| {}, &[]), false);
        verdict("biggest", answer(&judge, &biggest, &[]), false);
        for seed in 0..20 {
            verdict("random", at_random(&judge, kept, percent, seed), false);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn sweeps_in_the_dense_half_alone_miss_the_basal_area() {
    let judge = judge("cruise");
    let sweeps = [
        [13.0, 13.0],
        [13.0, 35.0],
        [13.0, 57.0],
        [29.0, 24.0],
        [29.0, 46.0],
    ]
    .map(|at| Sweep {
        at_m: DVec2::from(at),
        factor: 2.0,
    });
    let verdict = judge
        .verdict(&answer(&judge, &|_, _, _| {}, &sweeps), UNWATCHED)
        .unwrap();
    let [cruised, true_m2_ha] = verdict.cruise.unwrap();
    assert!(
        !verdict.is_passed && cruised > true_m2_ha,
        "{cruised} {true_m2_ha}"
    );
}

#[test]
fn the_built_in_stands_open_with_no_warning_and_say_that_they_are_synthetic() {
    for (name, exercise) in Exercise::built_in() {
        let scene = judge(name).scene().clone();
        assert!(
            scene.notes.all().iter().all(|note| !note.is_warning),
            "{name}: {}",
            fixtures::said(&scene)
        );
        assert!(
            scene.stand.is_synthetic() && scene.stand.area.is_some(),
            "{name}"
        );
        assert!(
            [exercise.title, exercise.brief]
                .iter()
                .all(|text| matches!(text, Text::Translated { .. }))
        );
    }
}

#[test]
fn a_teachers_exercise_holds_its_stand_without_the_teachers_marks() {
    let survey = "id,species,x,y,dbh,quality,CV12,mark\n7,Kq,0,0,20,A,0,fell\n8,oak,9,2,30,C,2,\n9,oak,4,9,40,B,0,keep\n";
    let scene = fixtures::open_with(survey, |source| {
        source
            .species
            .names
            .insert("Kq".into(), "Picea abies".into());
        source.bounds = Some([-5.0, -5.0, 15.0, 15.0]);
    })
    .unwrap();
    let store = Store::in_memory();
    let mut exercise = Exercise::of(&Document::new(Project::default(), &store), &scene).unwrap();
    exercise.brief = Text::Plain("'''\"\"\" <b> \\".into());
    exercise.conditions.push(Condition {
        figure: "trees_felled".into(),
        min: Some(1.0),
        max: None,
    });
    exercise.write(&store.file("own.exercise")).unwrap();

    let read = Exercise::read(&store.file("own.exercise")).unwrap();
    assert_eq!(read, exercise);
    let judge = Judge::new(Arc::new(read), UNWATCHED).unwrap();
    let held = judge.scene();
    assert_eq!(held.species(&held.stand.trees[0]).latin, "Picea abies");
    assert!(held.stand.trees.iter().all(|tree| tree.mark == Mark::None));

    // Tree 8 has 900 of the 2900 parts of the basal area, and the only microhabitat.
    let verdict = judge
        .verdict(
            &answer(&judge, &|_, own, _| own.felled = vec![1], &[]),
            UNWATCHED,
        )
        .unwrap();
    assert_eq!(verdict.value("basal_area_percent"), Some(31.0));
    assert_eq!(verdict.value("poor_percent"), Some(100.0));
    assert_eq!(
        verdict.habitat.map(|points| [points.own, points.best]),
        Some([0.0, 1.0])
    );
    assert_eq!(verdict.notable[0].row, Row(1));
}

#[test]
fn a_tree_counts_in_the_basal_area_by_its_sampling_weight() {
    // 400 stems of 10 cm have the basal area of 25 stems of 40 cm.
    let scene =
        fixtures::scene("id,species,x,y,dbh_cm,trees_per_ha\n1,oak,0,0,10,400\n2,oak,5,5,40,25\n");
    let exercise = Exercise::of(
        &Document::new(Project::default(), &Store::in_memory()),
        &scene,
    )
    .unwrap();
    let judge = Judge::new(Arc::new(exercise), UNWATCHED).unwrap();
    let verdict = judge
        .verdict(
            &answer(&judge, &|_, own, _| own.felled = vec![0], &[]),
            UNWATCHED,
        )
        .unwrap();
    assert_eq!(verdict.value("basal_area_percent"), Some(50.0));
}

#[test]
fn a_wrong_value_in_an_exercise_names_its_line() {
    let text = BUILT_IN_EXERCISES[0].1;
    let line_of = |words: &str| text.lines().position(|line| line.contains(words)).unwrap() + 1;
    let error = |from: &str, to: &str| {
        Exercise::parse(&text.replace(from, to))
            .unwrap_err()
            .to_string()
    };

    assert!(error("poor_percent", "poor").contains(&format!("line {}", line_of("poor_percent"))));
    assert!(error("max = 8", "max = 2").contains("must not be the greater"));
    assert!(
        error("shows_values", "show_values").contains(&format!("line {}", line_of("shows_values")))
    );
    assert!(error("version = 1", "version = 2").contains("newer Standwalk"));
}

#[test]
fn a_class_of_thirty_is_read_and_bad_answers_are_named_and_passed_over() {
    let store = Store::in_memory();
    let own = judge("crop-trees");
    for seed in 0..30 {
        at_random(&own, &[], 15.0, seed)
            .write(&store.file(format!("class/{seed}.answer")))
            .unwrap();
    }
    let whole = store.file("class/0.answer").read_typed().unwrap();
    let last_line = whole.find("fingerprint").unwrap();
    store
        .file("class/cut.answer")
        .write_bytes(&whole.as_bytes()[..last_line])
        .unwrap();
    store
        .file("class/far.answer")
        .write_bytes(whole.replace("fell = [[", "fell = [[999, ").as_bytes())
        .unwrap();
    store
        .file("class/notes.txt")
        .write_bytes(b"no answer")
        .unwrap();
    good_answer("habitat", &judge("habitat"))
        .write(&store.file("class/foreign.answer"))
        .unwrap();

    let class = Class::read(own, &[store.file("class")], UNWATCHED).unwrap();
    assert_eq!(class.verdicts.len(), 30);
    let said = Vec::from_iter(
        class
            .passed_over
            .iter()
            .map(|note| note.message.to_string()),
    );
    assert_eq!(said.len(), 3, "{said:?}");
    for (note, words) in said.iter().zip([
        ["cut.answer", "no whole answer"],
        ["far.answer", "tree 999"],
        ["foreign.answer", "Income against habitat"],
    ]) {
        assert!(words.iter().all(|own| note.contains(own)), "{note}");
    }
    // People who mark at random agree only by chance.
    assert!(class.votes.fleiss_kappa().unwrap().abs() < 0.02);
}

#[test]
fn microhabitats_are_read_in_each_layout() {
    let points = |survey: &str| {
        let scene = fixtures::scene(survey);
        let of_row = |row: usize| {
            scene
                .habitat()
                .points(&scene.stand, row, &Default::default())
        };
        Vec::from_iter((0..scene.stand.trees.len()).map(of_row))
    };
    // CV11 and CV12 are of one group, and EP12 is of another.
    for survey in [
        "id,dbh,Microhabitats:Cavities:CV11,CV12,EP12\n1,50,1,2,1\n2,40,0,0,0\n",
        "id,dbh,TreMs\n1,50,\"CV11, CV12; ep12\"\n2,40,\n",
        "id,dbh,code,count\n1,50,CV11,1\n1,50,CV12,2\n1,50,EP12,1\n2,40,,\n",
        "id,dbh,Note écologique\n1,50,2\n2,40,0\n",
    ] {
        assert_eq!(points(survey), [Some(2.0), Some(0.0)], "{survey}");
    }
    assert_eq!(points("id,dbh\n1,50\n"), [None]);
}
