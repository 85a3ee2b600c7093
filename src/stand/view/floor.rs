//! Chooses the floor that suits a stand, by its species and by where it lies.

use super::surround;
use crate::{forest::species::Floor, stand::scene::Scene};
use glam::DVec2;
use std::{collections::BTreeMap, ops::Range};

/// Nearer the equator than the first latitude a moist wood is subtropical, and beyond the second it is boreal.
const SUBTROPICAL_DEG: f64 = 31.0;
const BOREAL_DEG: f64 = 58.0;
/// These are ranges of longitude and of latitude.
const MEDITERRANEAN: [Range<f64>; 2] = [-10.0..40.0, 31.0..43.0];
const PACIFIC_COAST: [Range<f64>; 2] = [-155.0..-121.0, 37.0..62.0];

pub fn usual_for(scene: &Scene) -> Floor {
    let trees = &scene.stand.trees;
    let is_orchard = trees
        .first()
        .is_some_and(|tree| scene.form_of(tree).is_some());
    if is_orchard || surround::is_park(scene) {
        return Floor::Lawn;
    }

    let mut basal_areas = BTreeMap::<Floor, f64>::new();
    for tree in trees {
        *basal_areas.entry(scene.species(tree).floor).or_default() += tree.basal_area_m2();
    }
    let leading = basal_areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let of_species = leading.map_or(Floor::default(), |(floor, _)| floor);
    scene
        .degrees()
        .map_or(of_species, |place| at_place(of_species, place))
}

/// Many species are planted far from home, so the place overrules them. It is a longitude and a latitude.
fn at_place(of_species: Floor, place: DVec2) -> Floor {
    let lies_in =
        |[east, north]: [Range<f64>; 2]| east.contains(&place.x) && north.contains(&place.y);
    match of_species {
        Floor::Dry | Floor::Lawn => of_species,
        _ if place.y.abs() < SUBTROPICAL_DEG => Floor::Subtropical,
        _ if lies_in(PACIFIC_COAST) => Floor::Rainforest,
        _ if place.y.abs() > BOREAL_DEG => Floor::Heath,
        Floor::Heath | Floor::Rainforest if lies_in(MEDITERRANEAN) => Floor::Dry,
        Floor::Rainforest => Floor::Woodland,
        _ => of_species,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stand::scene::fixtures::scene;

    #[test]
    fn the_species_with_most_basal_area_chooses_the_floor() {
        for (big, floor) in [
            ("Douglas-fir", Floor::Rainforest),
            ("Pinus pinaster", Floor::Dry),
            ("Chinese fir", Floor::Subtropical),
            ("Scots pine", Floor::Heath),
            ("oak", Floor::Woodland),
        ] {
            let text = format!("x,y,species,dbh_cm\n0,0,{big},60\n3,0,beech,20\n0,3,beech,20\n");
            assert_eq!(usual_for(&scene(text)), floor, "{big}");
        }
    }

    #[test]
    fn the_place_overrules_a_species_that_is_far_from_home() {
        let [germany, castile, lapland, oregon] =
            [[9.9, 51.5], [-4.5, 41.5], [25.7, 66.5], [-123.3, 44.6]].map(DVec2::from);
        assert_eq!(at_place(Floor::Rainforest, oregon), Floor::Rainforest);
        assert_eq!(at_place(Floor::Rainforest, germany), Floor::Woodland);
        assert_eq!(at_place(Floor::Heath, castile), Floor::Dry);
        assert_eq!(at_place(Floor::Woodland, lapland), Floor::Heath);
    }
}
