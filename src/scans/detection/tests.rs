use super::{
    matching::{Matching, Sighting},
    *,
};
use crate::{
    base::{Store, circle::Circle, maths::mean},
    formats::geo::Reference,
    scans::lidar,
    stand::scene::fixtures::near,
};

#[test]
fn the_circle_through_three_points_is_the_worked_one() {
    let circle = Circle::through([[0.0, 0.0], [0.4, 0.0], [0.0, 0.3]].map(DVec2::from));
    assert!(circle.centre.distance(DVec2::new(0.2, 0.15)) < 1e-12);
    near(circle.radius_m, 0.25, 1e-12);
}

/// The example of lidaRtRee's manual.
#[test]
fn trees_are_paired_in_the_order_of_monnets_rule() {
    let trees = |list: &[[f64; 3]]| {
        let sighting = |&[x, y, height_m]: &[f64; 3]| Sighting {
            label: String::new(),
            position_m: DVec2::new(x, y),
            height_m,
            is_height_measured: true,
            dbh_cm: 20.0,
            is_dbh_measured: false,
        };
        list.iter().map(sighting).collect()
    };
    let surveyed = trees(&[
        [1.0, 1.0, 15.0],
        [4.0, 1.0, 18.0],
        [3.0, 2.0, 20.0],
        [4.0, 3.0, 10.0],
        [2.0, 4.0, 11.0],
    ]);
    let scanned = trees(&[
        [2.0, 1.0, 16.0],
        [2.0, 3.0, 19.0],
        [4.0, 4.0, 9.0],
        [4.0, 1.0, 15.0],
    ]);

    let matching = Matching::new(surveyed, scanned, Route::Airborne, |_| true);
    assert_eq!(matching.pairs, [[0, 0], [2, 1], [3, 2], [1, 3]]);
    assert_eq!(matching.missed, [4]);
    // The heights are off by 1, 1, 1 and 3 m.
    near(
        matching.scores().height_rmse_m.unwrap(),
        3.0_f64.sqrt(),
        1e-12,
    );
}

#[test]
fn a_turned_scan_has_its_own_area_and_not_its_rectangles() {
    let corner = |number: u32| {
        DVec2::from_angle(0.6)
            .rotate(DVec2::new(f64::from(number % 41), f64::from(number / 41)))
            .extend(0.0)
    };
    let points: Vec<DVec3> = (0..41 * 21).map(corner).collect();
    near(footprint(points.iter()).unwrap().area_m2(), 800.0, 0.01);
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn the_ground_is_found_without_its_class() {
    let data = std::path::PathBuf::from(std::env::var_os("STANDWALK_FIELD_DATA").unwrap());
    let teak = data
        .join("scans/teak")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let sets = [
        (vec![data.join("clouds/plot_chablais3.laz")], 0.15),
        (teak.collect(), 0.2),
        (vec![data.join("scans/topography.laz")], 0.45),
    ];

    for (paths, most_m) in sets {
        let mut squares = Vec::new();
        for path in &paths {
            let cloud = lidar::read(
                &Store::disk().file(path),
                &Reference::default(),
                &[],
                &mut Notes::default(),
            )
            .unwrap();
            let extent = cloud.extent().unwrap();
            let found = ground::filter(
                &[&cloud.points[..], &cloud.ground].concat(),
                extent,
                Route::Airborne,
            )
            .unwrap();
            let grid = ground::surface(&found, extent, Route::Airborne).unwrap();

            // At every metre, and so also where no pulse reached the ground.
            let classed = ground::surface(&cloud.ground, extent, Route::Airborne).unwrap();
            let size = extent.size().as_uvec2();
            let places = (0..size.x * size.y).map(|cell| {
                extent.min + glam::UVec2::new(cell % size.x, cell / size.x).as_dvec2() + 0.5
            });
            squares.extend(places.map(|at| (grid.height(at) - classed.height(at)).powi(2)));
        }

        let rmse_m = mean(squares).unwrap().sqrt();
        println!("{}: {rmse_m:.3} m", paths[0].display());
        assert!(rmse_m <= most_m);
    }
}
