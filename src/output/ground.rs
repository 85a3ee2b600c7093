//! The ground under a stand, as a mesh for a file.

use crate::{
    base::plane::Extent,
    forest::terrain::Terrain,
    formats::raster::Photograph,
    plants::geometry::{
        Material, TreeMesh, Vertex,
        export::{Model, Skin},
        textures::{Look, Texture},
    },
    stand::scene::Scene,
};
use glam::{DVec2, UVec2, Vec2, Vec3};
use rayon::prelude::*;

/// It reaches out under the crowns at the plot's edge.
const MARGIN_M: f64 = 15.0;
/// Finer cells would show nothing beside a tree, and more would outweigh the trees in the file.
const MIN_CELL_M: f64 = 0.5;
const MAX_CELLS_ACROSS: f64 = 400.0;
/// The picture of leaf litter repeats after so many metres, as in the window.
const LITTER_M: f64 = 2.3;
/// The ground has this colour beyond the photograph's edge.
const BARE_SOIL: [u8; 3] = [96, 84, 62];

/// It is level at 0 unless the terrain was measured, like the trees' feet.
pub fn model(scene: &Scene) -> Model<'static> {
    let extent = scene.extent.grown(MARGIN_M);
    let own_cell_m = match &*scene.terrain {
        Terrain::Measured(grid) => grid.cell_m / 2.0,
        Terrain::Flat | Terrain::MadeUp(_) => f64::INFINITY,
    };
    let cell_m = own_cell_m
        .max(MIN_CELL_M)
        .max(extent.size().max_element() / MAX_CELLS_ACROSS);
    let cells = (extent.size() / cell_m).ceil().max(DVec2::ONE).as_uvec2();
    let step_m = extent.size() / cells.as_dvec2();

    let point = |at: DVec2| (at.extend(scene.terrain.elevation_m(at)) - scene.origin).as_vec3();
    let vertex = |corner: UVec2| {
        let from_corner_m = corner.as_dvec2() * step_m;
        let at = extent.min + from_corner_m;
        let slope = |toward: DVec2| point(at + toward * step_m) - point(at - toward * step_m);
        let span_m = if scene.aerial.is_some() {
            extent.size()
        } else {
            DVec2::splat(LITTER_M)
        };
        let uv = (from_corner_m / span_m).as_vec2();
        let normal = slope(DVec2::X).cross(slope(DVec2::Y));
        Vertex::new(
            point(at),
            normal,
            Vec2::new(uv.x, 1.0 - uv.y),
            Material::Solid,
        )
    };

    let mut mesh = TreeMesh::default();
    let corners = (0..=cells.y).flat_map(|y| (0..=cells.x).map(move |x| UVec2::new(x, y)));
    mesh.add_grid(cells.x as usize + 1, corners.map(vertex));

    let texture = scene
        .aerial
        .as_ref()
        .map_or(Texture::Litter, |photograph| cropped(photograph, extent));
    Model {
        name: "ground".into(),
        position: Vec3::ZERO,
        mesh,
        skin: Skin::Own(Look {
            texture,
            colour: Vec3::ONE,
        }),
    }
}

fn cropped(photograph: &Photograph, extent: Extent) -> Texture {
    let most = UVec2::splat(Photograph::MAX_SIDE);
    let size = (extent.size() / photograph.pixel_m())
        .ceil()
        .as_uvec2()
        .clamp(UVec2::ONE, most);
    let pixel = |number: u32| {
        let share =
            (UVec2::new(number % size.x, number / size.x).as_dvec2() + 0.5) / size.as_dvec2();
        let at = extent.min + extent.size() * DVec2::new(share.x, 1.0 - share.y);
        let [red, green, blue] = photograph.colour_at(at).unwrap_or(BARE_SOIL);
        [red, green, blue, u8::MAX]
    };
    let pixels: Vec<[u8; 4]> = (0..size.element_product())
        .into_par_iter()
        .map(pixel)
        .collect();
    Texture::Pixels {
        width: size.x,
        rgba: pixels.into_flattened().into(),
    }
}
