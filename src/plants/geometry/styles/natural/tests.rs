//! The shapes that make a tree look like its kind, its age and its record.

use crate::{
    base::Store,
    plants::geometry::{Detail, Material, TreeMesh, styles::Styles},
    project::providers::{MeshRequest, Providers},
    stand::scene::{Scene, fixtures::*},
    survey::Row,
};
use glam::Vec3;

const SIZES: &str = "x,y,species,dbh,height,crown base,crown radius";

fn mesh_of(scene: &Scene, row: usize, detail: Detail) -> TreeMesh {
    let request = MeshRequest {
        scene,
        tree: &scene.stand.trees[row],
        row: Row::new(row),
        style: "natural",
        detail,
    };
    Providers::new(&Styles::built_in(), &Store::disk()).stand_tree(&request)
}

fn triangles(mesh: &TreeMesh, is_wanted: fn(Material) -> bool) -> Vec<[Vec3; 3]> {
    let corners = mesh.indices.as_chunks::<3>().0.iter();
    corners
        .filter(|corners| is_wanted(mesh.vertices[corners[0] as usize].material))
        .map(|corners| corners.map(|index| mesh.vertices[index as usize].position))
        .collect()
}

fn is_bark(material: Material) -> bool {
    material == Material::Bark
}

/// The girths of all the wood that a level cut at `z` meets farther than `beyond_m` from the foot.
fn girth_m(mesh: &TreeMesh, z: f32, beyond_m: f32) -> f32 {
    let cut = |[a, b, c]: [Vec3; 3]| {
        let crossings: Vec<Vec3> = [(a, b), (b, c), (c, a)]
            .into_iter()
            .filter(|(from, to)| (from.z < z) != (to.z < z))
            .map(|(from, to)| from.lerp(to, (z - from.z) / (to.z - from.z)))
            .collect();
        (crossings.first()?.truncate().length() > beyond_m)
            .then(|| crossings[0].distance(crossings[1]))
    };
    triangles(mesh, is_bark).into_iter().filter_map(cut).sum()
}

#[test]
fn leaves_are_as_large_on_a_great_oak_as_on_a_small_one_at_every_detail() {
    let scene = scene(format!(
        "{SIZES}\n0,0,oak,120,32,10,11\n40,0,oak,25,22,14,2.5\n"
    ));
    for row in 0..2 {
        for detail in [Detail::Low, Detail::Medium, Detail::High] {
            // A card's picture runs from its base, at 1, to its tip, at 0.
            let mesh = mesh_of(&scene, row, detail);
            let spray_m = |card: &[crate::plants::geometry::Vertex]| {
                let halvings = match card[0].material {
                    Material::Spray => 0,
                    Material::Bough(halvings) => halvings,
                    _ => return None,
                };
                let length_m = card[0].position.distance(card[2].position);
                (card[0].uv.y == 1.0 && card[2].uv.y == 0.0)
                    .then_some(f64::from(length_m) / f64::from(1u8 << halvings))
            };
            let usual_m =
                crate::base::maths::median(mesh.vertices.windows(3).filter_map(spray_m)).unwrap();
            assert!((0.4..1.1).contains(&usual_m), "{row} {detail:?}: {usual_m}");
        }
    }
}

#[test]
fn an_old_oak_forks_into_limbs_as_thick_together_as_its_stem() {
    let mesh = mesh_of(
        &scene(format!("{SIZES}\n0,0,oak,80,28,12,7\n")),
        0,
        Detail::High,
    );
    let stem_m = girth_m(&mesh, 11.5, 0.0);
    assert!(girth_m(&mesh, 18.0, 1.5) > stem_m, "{stem_m}");
}

#[test]
fn an_old_conifer_keeps_dead_branches_and_a_beech_does_not() {
    let scene = scene(format!(
        "{SIZES}\n0,0,Douglas-fir,120,50,28,6\n40,0,beech,120,50,28,6\n"
    ));
    let [fir, beech] = [0, 1].map(|row| {
        let wood = triangles(&mesh_of(&scene, row, Detail::High), is_bark);
        let is_branch = |point: &&Vec3| point.z < 25.0 && point.truncate().length() > 2.4;
        wood.iter().flatten().filter(is_branch).count()
    });
    assert!(fir > 20 && beech == 0, "{fir}, {beech}");
}

#[test]
fn a_sapling_under_a_canopy_has_less_than_half_its_leaves() {
    let sapling = format!("{SIZES}\n0,0,beech,5,6,2,1.5\n");
    let [open, shaded] = [sapling.clone(), sapling + "5,0,beech,70,34,15,7\n"].map(|text| {
        let leaves = triangles(&mesh_of(&scene(text), 0, Detail::High), |material| {
            !material.is_wood()
        });
        leaves
            .iter()
            .map(|[a, b, c]| (b - a).cross(c - a).length())
            .sum::<f32>()
    });
    assert!(shaded < 0.5 * open, "{shaded} of {open}");
}

#[test]
fn a_tree_leans_as_surveyed_and_keeps_its_height() {
    let rows = "0,0,spruce,40,20,8,3,10,90\n9,0,spruce,40,20,8,3,85,\n18,0,spruce,40,20,8,3,5,\n";
    let scene = scene(format!("{SIZES},lean_deg,lean_azimuth_deg\n{rows}"));
    let tip = |row: usize| {
        let wood = triangles(&mesh_of(&scene, row, Detail::High), is_bark);
        wood.into_iter()
            .flatten()
            .max_by(|a, b| a.z.total_cmp(&b.z))
            .unwrap()
    };

    // 20 m times the tangents of 10° and 5°.
    assert!(
        tip(0).distance(Vec3::new(3.527, 0.0, 20.0)) < 0.02,
        "{}",
        tip(0)
    );
    near(tip(1).truncate().length(), 0.0, 0.02);
    near(tip(2).truncate().length(), 1.75, 0.02);

    let said = said(&scene);
    for words in [
        "2 trees are drawn leaning",
        "no angle from 0 to 60",
        "a random bearing",
    ] {
        assert!(said.contains(words), "{said}");
    }
    assert!(!said.contains("not read"), "{said}");
}

#[test]
fn a_live_tree_ends_bluntly_at_its_break() {
    let scene = scene(format!(
        "{SIZES},broken height\n0,0,spruce,50,30,10,3,18\n9,0,spruce,50,30,10,3,30\n"
    ));
    let [broken, whole] = [0, 1].map(|row| mesh_of(&scene, row, Detail::High));

    assert_eq!(scene.stand.trees[0].height_m, 30.0);
    near(broken.bounds().1.z, 18.0, 1e-3);
    near(whole.bounds().1.z, 30.0, 1e-3);
    assert!(girth_m(&broken, 17.99, 0.0) > 0.6);
}

#[test]
fn a_palm_has_no_limbs_and_keeps_its_girth() {
    let mesh = mesh_of(
        &scene(format!("{SIZES}\n0,0,coconut,30,18,11,4\n")),
        0,
        Detail::High,
    );
    let wood = triangles(&mesh, is_bark);
    assert!(
        wood.iter()
            .flatten()
            .all(|point| point.truncate().length() < 0.8)
    );
    assert!(girth_m(&mesh, 12.0, 0.0) > 0.85 * girth_m(&mesh, 1.31, 0.0));
}

#[test]
fn a_snag_ends_in_splinters_at_its_measured_height() {
    let scene = scene(format!("{SIZES},status\n0,0,spruce,60,5,4.9,0.1,dead\n"));
    let mesh = mesh_of(&scene, 0, Detail::High);
    near(mesh.bounds().1.z, 5.0, 1e-4);
    assert!(girth_m(&mesh, 4.7, 0.0) < 0.5 * girth_m(&mesh, 3.0, 0.0));
    assert!(triangles(&mesh, |material| material == Material::Cut).is_empty());
}

#[test]
fn winter_twigs_join_the_wood_and_fill_the_measured_crown() {
    let mesh = mesh_of(
        &scene(format!("{SIZES}\n0,0,beech,40,20,8,4\n")),
        0,
        Detail::Medium,
    );
    let twigs = crate::plants::geometry::twigs::in_place_of_leaves(&mesh);
    let tips = Vec::from_iter(twigs.iter().map(|twig| twig.points[2]));
    near(tips.iter().map(|tip| tip.z).fold(0.0, f32::max), 20.0, 1e-3);
    near(tips.iter().map(|tip| tip.x).fold(0.0, f32::max), 4.0, 1e-3);

    let mut joints = Vec::from_iter(triangles(&mesh, is_bark).into_iter().flatten());
    for twig in twigs {
        let [base, middle, tip] = twig.points;
        // A twig starts on the axis of its limb, which is no thicker than the stem.
        assert!(
            joints.iter().any(|joint| joint.distance(base) < 0.2),
            "{base}"
        );
        joints.extend([middle, middle.midpoint(tip)]);
    }
}
