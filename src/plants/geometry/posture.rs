//! A surveyed lean and a broken top, which any style's mesh gets afterwards.

use super::TreeMesh;
use crate::survey::Tree;

/// The tree keeps its height and every level section its size, and each section moves aside with its height.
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

/// What reaches across the break ends at it, so the stem ends as thick as it is there.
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
