//! Applies a surveyed lean and a broken top to the finished mesh of any style.

use super::TreeMesh;
use crate::survey::Tree;

/// Breaks off the top and shears the mesh by the lean, so that every level section keeps its height and its size.
pub fn apply(mesh: &mut TreeMesh, tree: &Tree) {
    if !tree.status.is_standing() {
        return;
    }
    if let Some(top_m) = tree.broken_at_m() {
        break_off(mesh, top_m as f32);
    }
    for vertex in &mut mesh.vertices {
        vertex.position += (tree.lean * vertex.position.z).extend(0.0);
    }
}

/// Removes what lies above `top_m`. Triangles that cross the break end at it, so the stem keeps its thickness there.
fn break_off(mesh: &mut TreeMesh, top_m: f32) {
    let position = |index: u32| mesh.vertices[index as usize].position;
    let mut lowered = mesh.vertices.clone();
    let mut kept = Vec::new();

    for corners in mesh.indices.as_chunks::<3>().0 {
        let is_below = |index: &u32| position(*index).z < top_m;
        for &above in corners.iter().filter(|index| !is_below(index)) {
            let aside_m = |index: &u32| (position(*index) - position(above)).truncate().length();
            let under = corners
                .iter()
                .copied()
                .filter(is_below)
                .min_by(|a, b| aside_m(a).total_cmp(&aside_m(b)));
            let [from, to] = [under.unwrap_or(above), above].map(position);
            let own = &mut lowered[above as usize].position;
            if under.is_some() {
                *own = from.lerp(to, (top_m - from.z) / (to.z - from.z));
            }
            own.z = top_m;
        }
        if corners.iter().any(is_below) {
            kept.extend(corners);
        }
    }
    mesh.vertices = lowered;
    mesh.indices = kept;
}
