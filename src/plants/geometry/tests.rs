use super::{
    Detail, Material,
    styles::{self, Styles},
    textures::{Texture, with_mipmaps},
};
use crate::{
    base::Store,
    forest::species::Foliage,
    output::{self, Contents},
    project::{compare, providers::Providers},
    stand::{
        scenario::StandState,
        scene::{Scene, fixtures::*},
    },
};
use glam::Vec3;
use std::{collections::BTreeMap, sync::Arc};

const TREES: &str = "id,species,x,y,dbh,height,crown base,crown widest,rn,re,rs,rw\n\
1,Cunninghamia lanceolata,500010,5000020,26.4,15.5,3.8,4.9,1.55,1.55,1.55,1.55\n\
2,Fagus sylvatica,500020,5000025,61,31,9,18,3,7,5,2\n\
3,Pinus sylvestris,500030,5000020,33,22,14,17,2,2.5,3,2\n\
4,Pseudotsuga menziesii,500040,5000020,150,62,25,30,7,7,7,7\n\
5,Betula pendula,500050,5000020,4,5,1.8,3,0.8,0.8,0.8,0.8\n\
6,Cocos nucifera,500060,5000020,28,16,9.5,12.6,4,3.5,4.5,4\n\
7,Trachycarpus fortunei,500070,5000020,18,5,3,4,1.2,1.2,1.2,1.2\n\
8,Musa acuminata,500080,5000020,18,4.5,2,3,2,2,1.5,2\n\
9,Phyllostachys edulis,500090,5000020,10,14,6,8.4,1.8,1.8,1.5,1.8\n";

/// Each tree's bark and foliage vertices from its foot, z up.
type Read = BTreeMap<String, [Vec<Vec3>; 2]>;

fn export(scene: &Arc<Scene>, style: &str, extension: &str, detail: Detail) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("stand.{extension}"));
    let providers = &Providers::new(&Styles::built_in(), &Store::disk());
    let contents = Contents {
        has_ground: false,
        has_figures: false,
        providers,
        style,
        detail: Some(detail),
    };
    output::write_stand(
        &StandState::surveyed(scene.clone()),
        &Store::disk().file(&path),
        &contents,
        &mut Default::default(),
        crate::base::progress::UNWATCHED,
    )
    .unwrap();

    std::fs::read(path).unwrap()
}

/// With the `gltf` crate, which also validates the file.
fn read_glb(bytes: &[u8]) -> Read {
    let file = gltf::Gltf::from_slice(bytes).unwrap();
    let tree = |node: gltf::Node| {
        let mut parts = [Vec::new(), Vec::new()];
        for primitive in node.mesh().unwrap().primitives() {
            assert!(
                primitive
                    .material()
                    .pbr_metallic_roughness()
                    .base_color_texture()
                    .is_some()
            );

            let positions = primitive
                .reader(|_| file.blob.as_deref())
                .read_positions()
                .unwrap();

            parts[usize::from(primitive.material().name().unwrap().starts_with("foliage"))]
                .extend(positions.map(|p| super::z_up(p.into())));
        }

        (node.name().unwrap().to_owned(), parts)
    };

    file.nodes().map(tree).collect()
}

#[test]
fn exported_geometry_has_the_measured_sizes_in_every_style() {
    let scene = Arc::new(scene(TREES));
    for (style, detail) in ["natural", "cards", "solid", "branching"]
        .into_iter()
        .flat_map(|s| [Detail::Low, Detail::Medium, Detail::High].map(|d| (s, d)))
    {
        let read = read_glb(&export(&scene, style, "glb", detail));
        for tree in &scene.stand.trees {
            println!("{style} {detail:?} {}", tree.species);
            let [bark, foliage] = &read[&format!("tree_{}", tree.label)];
            let farthest = |points: &[Vec3], toward: Vec3| {
                points
                    .iter()
                    .map(|point| point.dot(toward))
                    .fold(f32::MIN, f32::max)
            };

            near(
                farthest(bark, Vec3::Z).max(farthest(foliage, Vec3::Z)),
                tree.height_m,
                0.001,
            );

            near(-farthest(bark, Vec3::NEG_Z), 0.0, 0.01);
            near(-farthest(foliage, Vec3::NEG_Z), tree.crown_base_m, 0.001);
            for (toward, radius_m) in [Vec3::Y, Vec3::X, Vec3::NEG_Y, Vec3::NEG_X]
                .into_iter()
                .zip(tree.radii_m)
            {
                near(farthest(foliage, toward), radius_m, 0.001);
            }

            let ring: Vec<Vec3> = bark
                .iter()
                .copied()
                .filter(|point| (point.z - 1.3).abs() < 1e-3)
                .collect();

            near(
                (farthest(&ring, Vec3::X) + farthest(&ring, Vec3::NEG_X)) * 100.0,
                tree.dbh_cm,
                0.01,
            );
        }
    }
}

#[test]
fn cards_follow_the_paper() {
    let scene = Arc::new(scene(TREES));
    let mesh = styles::build(
        &styles::Cards,
        &scene.specimen(&scene.stand.trees[0], Detail::High),
    );

    let of = |material: Material| {
        mesh.vertices
            .iter()
            .filter(|vertex| vertex.material == material)
            .map(|vertex| vertex.position)
            .collect::<Vec<_>>()
    };

    let stem = of(Material::Bark);
    let cards = of(Material::Spray);
    assert_eq!((stem.len(), cards.len()), (3 * 51, 4 * 10 * 4));

    for (ring, (z, diameter_m)) in stem
        .chunks(51)
        .zip([(0.0, 0.314), (1.3, 0.264), (15.3, 0.02)])
    {
        near(ring[0].z, z, 1e-5);
        near(ring[0].distance(ring[25]), diameter_m, 1e-5);
    }

    cards
        .chunks(4)
        .for_each(|card| near(card[0].distance(card[1]), 0.6, 1e-5));
}

#[test]
fn a_newline_in_an_id_breaks_no_obj_and_positions_are_from_the_recorded_origin() {
    let scene = Arc::new(scene(
        "id,x,y,dbh,height\n\"a\nv 9 9 9\",500010,5000020,20,10\nb,500030,5000060,20,10\n",
    ));
    let text = String::from_utf8(export(&scene, "solid", "obj", Detail::Low)).unwrap();

    assert_eq!(
        text.lines()
            .filter(|line| line.starts_with("o "))
            .collect::<Vec<_>>(),
        ["o tree_a_v_9_9_9", "o tree_b"]
    );

    assert!(
        text.contains("# origin 500020 5000040 0") && text.contains("v 10.0000 10.0000 -20.0000")
    );
}

#[test]
fn odd_trees_give_finite_meshes_no_taller_than_they_are() {
    let odd = "status,x,y,dbh_cm,height_m,crown base,crown widest,rn,re,rs,rw\nlive,0,0,0.3,0.2,0,0,0.1,0.1,0.1,0.1\nlive,1,0,1,1.31,,,,,,\n\
               live,2,0,30,20,20,20,2,2,2,2\nlive,3,0,30,20,5,20,0,3,0,0\ndead,4,0,30,2,,,,,,\nstump,5,0,30,0.2,,,,,,\nfallen,6,0,30,20,,,,,,\n";
    for species in [
        "Picea", "Pinus", "Fagus", "Cocos", "Sabal", "Musa", "Bambusa",
    ] {
        let scene = open_with(odd, |source| source.default_species = Some(species.into())).unwrap();
        for (style, tree) in Styles::built_in()
            .0
            .iter()
            .flat_map(|style| scene.stand.trees.iter().map(move |tree| (style, tree)))
        {
            let mesh = styles::build(&**style, &scene.specimen(tree, Detail::High));
            assert!(
                !mesh.indices.is_empty()
                    && mesh.vertices.iter().all(|v| v.position.is_finite()
                        && v.normal.is_finite()
                        && v.light.is_finite()),
                "{tree:?}"
            );

            assert!(
                f64::from(mesh.bounds().1.z) <= tree.height_m + 1e-3,
                "{} {tree:?}",
                style.name()
            );

            assert_eq!(
                mesh.vertices
                    .iter()
                    .any(|vertex| !vertex.material.is_wood()),
                tree.is_live()
            );
        }
    }
}

#[test]
fn a_bent_axis_is_one_closed_tube() {
    let form = crate::plants::lsystem::Form {
        name: String::new(),
        text: "axiom: !(0.1)F+(50)!(0.08)F&(70)!(0.05)F".into(),
    };

    let skeleton = form.grow(&Default::default()).unwrap().growth.skeleton;
    let mesh = compare::mesh_of(&skeleton, false, Default::default()).unwrap();
    let mut edges = BTreeMap::<[[i32; 3]; 2], usize>::new();

    for (a, b) in mesh
        .indices
        .chunks(3)
        .flat_map(|t| [(t[0], t[1]), (t[1], t[2]), (t[2], t[0])])
    {
        let mut edge = [a, b].map(|index| {
            (mesh.vertices[index as usize].position * 1e4)
                .round()
                .as_ivec3()
                .to_array()
        });
        edge.sort();
        *edges.entry(edge).or_default() += 1;
    }

    assert!(
        edges
            .iter()
            .filter(|(_, uses)| **uses == 1)
            .all(|([a, b], _)| a[2] == 0 && b[2] == 0),
        "only the foot is open"
    );
}

#[test]
fn foliage_keeps_its_cover_and_colour_down_the_mipmaps() {
    let picture = Texture::Spray(Foliage::Spruce).paint().unwrap();
    let bytes = with_mipmaps(&picture);
    assert_eq!(bytes.len(), (4usize.pow(10) - 1) / 3 * 4);

    let cover = |pixels: &[u8]| {
        pixels
            .chunks(4)
            .map(|pixel| f64::from(pixel[3]) / 255.0)
            .sum::<f64>()
            / (pixels.len() / 4) as f64
    };
    let small = &bytes[(512 * 512 + 256 * 256 + 128 * 128 + 64 * 64) * 4..][..32 * 32 * 4];
    near(cover(small), cover(&picture), 0.03);

    assert!(
        small.chunks(4).all(|pixel| pixel[0] > 110),
        "clear pixels are not dark"
    );
}
