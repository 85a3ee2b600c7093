//! One tree's scan, checked for the stems of other trees. A small plot is no wider than a crown.

use super::{Route, Scan, footprint, ground};
use crate::{
    base::{Result, maths::ends, notes::Notes, plane::Extent},
    scans::{
        ScanMessage,
        lidar::{Cloud, TreeCloud},
    },
};
use glam::{DVec2, DVec3};

/// Stems that stand closer together than this may be of one stool, or a tree and its stakes.
const MAX_STOOL_M: f64 = 3.0;
/// Where a scan has no ground, its lowest points are the crown's. Those above this share of its height are not used.
const MAX_GROUND_SHARE: f64 = 0.15;

/// Works like [`Cloud::single_tree`], and warns if the cloud shows the stems of several trees. The rest of the cloud is
/// freed, since a fit needs the memory.
pub fn lone_tree(
    cloud: Cloud,
    wanted: Option<u32>,
    ground_z: Option<f64>,
    notes: &mut Notes,
) -> Result<TreeCloud> {
    let tree = cloud.single_tree(wanted, ground_z, notes)?;
    if wanted.is_some() {
        return Ok(tree);
    }

    // A cloud that is too small to have a ground has no second stem either.
    let feet = stem_feet(cloud).unwrap_or_default();
    let spread_m = Extent::around(feet.iter().copied()).map_or(0.0, |all| all.size().length());
    if spread_m > MAX_STOOL_M {
        notes.warn(ScanMessage::CloudShowsSeveralStems { count: feet.len() });
    }
    Ok(tree)
}

fn stem_feet(cloud: Cloud) -> Result<Vec<DVec2>> {
    let footprint = footprint(cloud.points.iter().chain(&cloud.ground))?;
    let extent = footprint.extent();
    let floor = if cloud.ground.is_empty() {
        low_ground(&cloud.points, extent)?
    } else {
        cloud.ground
    };

    let scan = Scan {
        points: &cloud.points,
        floor: &floor,
        footprint: &footprint,
        ground: &ground::surface(&floor, extent, Route::Terrestrial)?,
    };
    let stems = scan.stems(&mut Notes::default());
    Ok(stems.iter().map(|stem| stem.position_m).collect())
}

fn low_ground(points: &[DVec3], extent: Extent) -> Result<Vec<DVec3>> {
    let (low, high) =
        ends(points.iter().map(|point| point.z), f64::min, f64::max).unwrap_or_default();
    let mut found = ground::filter(points, extent, Route::Terrestrial)?;
    found.retain(|point| point.z < low + MAX_GROUND_SHARE * (high - low));
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stems of 20 cm and 8 m on 10 by 10 m of level ground.
    fn warnings(feet: &[[f64; 2]]) -> Vec<String> {
        let ground = (0..2500).map(|i| DVec3::new(f64::from(i % 50), f64::from(i / 50), 0.0) * 0.2);
        let stems = feet.iter().flat_map(|foot| {
            (0..8000).map(|i| {
                let bark = DVec2::from_angle(f64::from(i) * 2.4) * 0.1;
                (DVec2::from(*foot) + bark).extend(f64::from(i) / 1000.0)
            })
        });
        let cloud = Cloud {
            points: ground.chain(stems).collect(),
            ..Cloud::default()
        };

        let mut notes = Notes::default();
        lone_tree(cloud, None, None, &mut notes).unwrap();
        let warnings = notes.all().into_iter().filter(|note| note.is_warning);
        warnings.map(|note| note.message.to_string()).collect()
    }

    #[test]
    fn a_small_plot_is_warned_of_and_a_stool_is_not() {
        let plot = warnings(&[[2.0, 2.0], [7.0, 3.0], [5.0, 8.0]]);
        assert!(plot[0].contains("3 separate stems"), "{plot:?}");

        assert!(warnings(&[[5.0, 5.0]]).is_empty());
        assert!(warnings(&[[5.0, 5.0], [5.6, 5.0], [5.0, 5.7]]).is_empty());
    }
}
