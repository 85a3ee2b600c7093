use super::{
    Scene, Source,
    compare::{PRESETS, Slot, Subject, preset},
    filter::Filter,
    fixtures::*,
    layout::Layout,
    palette::ColourBy,
    picking::pick,
    project::{Project, View},
    recovery::{Recovery, abandoned},
    walking::{BODY_RADIUS_M, Intent, Walker},
};
use crate::{
    geometry::styles::Styles,
    survey::{Mark, Status},
};
use glam::{Vec2, Vec3};
use std::{fs, path::Path};

/// Two trees 10 m apart on flat ground, with the local origin between them.
fn pair() -> (Scene, Layout) {
    let scene = open_with(
        "x,y,dbh,height,crown base,crown radius\n0,-5,40,20,10,3\n0,5,40,20,10,3\n",
        |source| source.terrain = Some("flat".into()),
    )
    .unwrap();
    let layout = Layout::new(&scene, false);
    (scene, layout)
}

fn reopened(path: &Path) -> (Project, Scene) {
    let project = Project::load(path).unwrap();
    let mut scene = open_source(&project.source).unwrap();
    project.restore(&mut scene);
    (project, scene)
}

#[test]
fn trees_stand_on_the_drawn_slope_and_within_their_tiles() {
    let scene = open_source(&Source::of("mixed-slope")).unwrap();
    let layout = Layout::new(&scene, true);
    for (row, tree) in scene.stand.trees.iter().enumerate() {
        near(layout.foot_of(row).z, tree.ground_m - scene.origin.z, 0.05);
    }

    assert!((0..layout.tiles.len()).all(|tile| {
        layout
            .spots_in(tile)
            .all(|spot| layout.tiles[tile].distance_to(layout.spots[spot].foot) == 0.0)
    }));

    let is_in_plot = |foot: Vec3| {
        scene
            .extent
            .grown(5.0)
            .contains(scene.origin.truncate() + foot.truncate().as_dvec2())
    };

    assert!(
        layout.spots.len() > 5000
            && layout
                .spots
                .iter()
                .all(|spot| spot.is_surround != is_in_plot(spot.foot))
    );
}

#[test]
fn a_ray_picks_the_first_stem_or_crown() {
    let (scene, layout) = pair();
    let north_from =
        |x: f32, z: f32| pick(&scene, &layout, Vec3::new(x, -30.0, z), Vec3::Y, |_| true);

    assert_eq!(
        [
            north_from(0.1, 1.7),
            north_from(1.0, 1.7),
            north_from(1.0, 13.0),
            north_from(0.0, 25.0)
        ],
        [Some(0), None, Some(0), None]
    );

    assert_eq!(
        pick(
            &scene,
            &layout,
            Vec3::new(0.0, -30.0, 1.7),
            Vec3::Y,
            |row| row != 0
        ),
        Some(1)
    );

    assert_eq!(
        pick(
            &scene,
            &layout,
            Vec3::new(1.0, 6.0, 90.0),
            Vec3::NEG_Z,
            |_| true
        ),
        Some(1)
    );
}

#[test]
fn a_walker_walks_runs_and_is_stopped_by_a_stem() {
    let (scene, layout) = pair();
    let after = |stride: Vec2, runs: bool, seconds: f32| {
        let mut walker = Walker::default();
        walker.step(
            Intent {
                stride,
                runs,
                ..Intent::default()
            },
            seconds,
            &scene,
            &layout,
        );

        walker
    };

    near(after(Vec2::X, false, 1.0).at.x, 2.0, 1e-4);
    near(after(Vec2::X, true, 1.0).at.x, 6.0, 1e-4);
    near(
        after(Vec2::Y, true, 3.0).at.y,
        5.0 - 0.2 - f64::from(BODY_RADIUS_M),
        0.05,
    );

    assert_eq!(Walker::default().eye(&layout).z, 1.7);
}

#[test]
fn the_tour_keeps_moving_inside_the_plot_and_clear_of_stems() {
    let scene = open_source(&Source::of("fir-plot")).unwrap();
    let layout = Layout::new(&scene, false);
    let mut walker = Walker::start(&scene, &layout);
    let mut walked_m = 0.0;
    let mut brushes = 0;

    for _ in 0..3000 {
        let before = walker.at;
        walker.step(walker.tour(0.05, &scene, &layout), 0.05, &scene, &layout);
        walked_m += before.distance(walker.at);
        brushes += usize::from(
            layout
                .spots
                .iter()
                .any(|spot| spot.foot.truncate().distance(walker.at) < 0.5),
        );
        assert!(walker.at.abs().max_element() < 25.0);
    }

    assert!(walked_m > 150.0 && brushes < 15, "{walked_m} {brushes}");
}

#[test]
fn marks_fellings_undo_and_redo() {
    let (mut scene, _) = pair();
    scene.mark([(0, Mark::Fell)]);
    scene.fell_marked();

    let first = |scene: &Scene| (scene.state(0).status, scene.state(0).mark);
    assert_eq!(
        (
            first(&scene),
            scene.tally().before.trees,
            scene.tally().after.trees
        ),
        ((Status::Stump, Mark::Fell), 2, 1)
    );

    assert!(listed(&scene).lines().nth(1).unwrap().ends_with(",fell"));
    scene.undo();
    assert_eq!(first(&scene), (Status::Live, Mark::Fell));
    scene.undo();

    assert_eq!(
        (first(&scene), scene.history.can_undo()),
        ((Status::Live, Mark::None), false)
    );

    scene.redo();
    assert_eq!(first(&scene), (Status::Live, Mark::Fell));
}

#[test]
fn a_project_survives_a_move_and_a_changed_survey() {
    let root = tempfile::tempdir().unwrap();
    let old = root.path().join("old");
    let new = root.path().join("deeper/new");
    fs::create_dir_all(old.join("data"))
        .and(fs::create_dir(root.path().join("deeper")))
        .unwrap();

    fs::write(old.join("data/trees.csv"), ENGLISH)
        .and(fs::write(
            root.path().join("ground.xyz"),
            "990 1990 7\n1030 1990 7\n1010 2030 7\n",
        ))
        .unwrap();

    let mut scene = open_source(&Source {
        terrain: Some(root.path().join("ground.xyz")),
        ..Source::of(old.join("data/trees.csv"))
    })
    .unwrap();

    scene.mark([(0, Mark::Keep), (3, Mark::Fell)]);
    Project::of(&scene)
        .save(&old.join("work.standwalk"))
        .unwrap();
    fs::rename(&old, &new).unwrap();

    assert_eq!(
        listed(&reopened(&new.join("work.standwalk")).1),
        listed(&scene)
    );

    // With the first tree gone, the fourth is found by its id, and the first's mark is kept for later.
    fs::write(
        new.join("data/trees.csv"),
        ENGLISH
            .lines()
            .filter(|line| !line.starts_with("1,"))
            .collect::<Vec<_>>()
            .join("\n"),
    )
    .unwrap();

    let (_, changed) = reopened(&new.join("work.standwalk"));
    assert_eq!(
        (
            &*changed.stand.trees[2].id,
            changed.state(2).mark,
            Project::of(&changed).edits.len()
        ),
        ("4", Mark::Fell, 2)
    );

    assert!(said(&changed).contains("no longer has"));
}

#[test]
fn a_version_1_project_opens_whole_and_a_newer_one_is_refused() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1.standwalk");
    let (project, scene) = reopened(&path);
    assert_eq!(
        (
            scene.state(1).status,
            scene.state(1).mark,
            scene.state(3).mark,
            scene.state(3).b1
        ),
        (Status::Stump, Mark::Fell, Mark::Keep, 4.0)
    );

    assert_eq!(
        (
            scene.extent.area(),
            scene.stand.trees[0].ground_m,
            scene.stand.trees[0].radii_m[0]
        ),
        (400.0, 101.0, 4.6)
    );

    assert_eq!(
        (
            project.camera.unwrap().view,
            project.style.as_deref(),
            scene.workshop.species(&scene.stand.trees[0]).b1
        ),
        (View::Walk, Some("branching"), 1.0)
    );

    assert_eq!(
        (
            &project.slots[1].subject,
            project.slots[0].options.set["crop"],
            project.slots.len()
        ),
        (&Subject::Tree(4), 0.5, 3)
    );

    assert!(project.slots.iter().all(|slot| {
        slot.build(1.0, Some(&scene), &Styles::built_in())
            .is_ok_and(|built| !built.mesh.indices.is_empty())
    }));

    let newer = tempfile::NamedTempFile::new().unwrap();
    fs::write(&newer, "version = 2\nsource = 'changed'").unwrap();
    assert!(
        Project::load(newer.path())
            .unwrap_err()
            .to_string()
            .contains("newer Standwalk")
    );
}

#[test]
fn a_recovery_copy_is_offered_only_when_its_owner_has_died() {
    let folder = tempfile::tempdir().unwrap();
    let mut scene = open_source(&Source::of("fir-plot")).unwrap();
    scene.mark([(5, Mark::Fell)]);

    let [crashed, closed] = [(); 2].map(|()| Recovery::start(folder.path()).unwrap());
    crashed
        .keep(Project::of(&scene))
        .and(closed.keep(Project::of(&scene)))
        .unwrap();

    assert!(abandoned(folder.path()).is_empty());
    closed.finish();
    drop(crashed);

    let [copy] = &abandoned(folder.path())[..] else {
        panic!("one copy")
    };
    assert_eq!(reopened(copy).1.state(5).mark, Mark::Fell);
}

#[test]
fn filters_and_colours() {
    let scene = scene(ENGLISH);
    let rows = |filter: Filter| {
        filter
            .apply(&scene.stand)
            .iter()
            .enumerate()
            .filter(|(_, is_shown)| **is_shown)
            .map(|(row, _)| row)
            .collect::<Vec<_>>()
    };

    assert_eq!(
        rows(Filter {
            text: "PICEA".into(),
            dbh_cm: [30.0, 99.0],
            ..Filter::default()
        }),
        [0, 6]
    );

    assert_eq!(
        rows(Filter {
            text: "höhle".into(),
            ..Filter::default()
        }),
        [3]
    );

    let species = ColourBy::Species.apply(&scene);
    assert!(
        species.legend[0].0 == "Picea abies"
            && species.colours[0] == species.colours[2]
            && species.colours[0] != species.colours[1]
    );

    assert_eq!(
        ColourBy::Column("Surveyed".into())
            .apply(&scene)
            .legend
            .len(),
        3
    );
}

#[test]
fn every_preset_builds_and_a_form_column_plants_its_form() {
    let slots: Vec<Slot> = PRESETS
        .iter()
        .flat_map(|(name, _)| preset(name).unwrap())
        .collect();

    assert!(slots.iter().all(|slot| {
        slot.build(0.55, None, &Styles::built_in())
            .is_ok_and(|built| !built.mesh.indices.is_empty())
    }));

    let orchard = open_source(&Source::of("orchard")).unwrap();
    let tree = &orchard.stand.trees[0];
    let mesh = orchard.workshop.mesh(
        tree,
        0,
        &*Styles::built_in().find("natural").unwrap(),
        crate::geometry::Detail::High,
    );

    assert!(
        mesh.vertices
            .iter()
            .any(|vertex| vertex.material == crate::geometry::Material::Fruit)
    );

    near(mesh.bounds().1.z, tree.height_m, 1e-3);
}

#[test]
fn the_command_line_repeats_the_choices() {
    let mut source = Source {
        bounds: Some([0.0, -1.0, 2.0, 3.5]),
        ..Source::of("my trees.csv")
    };
    column(&mut source, crate::survey::Field::Dbh, "D (cm)");
    assert_eq!(
        source.command_line(),
        "standwalk 'my trees.csv' --column 'dbh=D (cm)' --bounds 0,-1,2,3.5"
    );
}
