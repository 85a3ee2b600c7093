//! Against SamsaRaLight 1.0.0, with its shapes and its settings: the whole year, 15° patches, no trunks and no fill.

use super::*;
use crate::{
    base::{Store, maths::mean, plane::bearing, progress::UNWATCHED},
    stand::light::{TreeLight, canopy::Slope, interception::intercepted},
};
use std::{collections::HashMap, path::PathBuf};

struct Row(HashMap<String, String>);

impl Row {
    fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }

    fn point(&self, [x, y]: [&str; 2]) -> DVec2 {
        DVec2::new(self.number(x), self.number(y))
    }
}

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("STANDWALK_FIELD_DATA").unwrap())
        .join(format!("light/{name}.csv"))
}

fn rows(name: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(path(name)).unwrap();
    reader.deserialize().map(|row| Row(row.unwrap())).collect()
}

fn plot(name: &str) -> (Canopy, Vec<Ray>) {
    let site = rows("light_sites")
        .into_iter()
        .find(|site| site.0["name"] == name)
        .unwrap();
    let north_deg = 90.0 - site.number("x_axis_bearing_deg");
    let downhill = bearing(site.number("aspect_deg") + north_deg);
    let slope = Slope {
        through: DVec3::ZERO,
        gradient: -downhill * site.number("slope_deg").to_radians().tan(),
    };

    let tree_of = |(row, own): (usize, Row)| {
        let heights_m =
            ["crown_base_m", "crown_widest_m", "height_m"].map(|column| own.number(column) as f32);
        let radii_m =
            ["n", "e", "s", "w"].map(|side| own.number(&format!("radius_{side}_m")) as f32);
        let shape = CrownCurve {
            radii_m,
            ..curve(heights_m, 0.0)
        };
        let crown = match own.0["shape"].as_str() {
            "P" => CrownVolume::of(&shape),
            _ => CrownVolume::with_profiles(&shape, [&ELLIPSOID; 2]),
        };
        let at = own.point(["x", "y"]);
        tree(
            row,
            at.extend(slope.elevation_m(at)),
            crown,
            Attenuation::turbid(own.number("lad")),
        )
    };
    let canopy = Canopy {
        trees: rows(&format!("{name}_trees"))
            .into_iter()
            .enumerate()
            .map(tree_of)
            .collect(),
        slope,
        // Only its size matters to a point.
        period: Some(Extent {
            min: DVec2::ZERO,
            max: site.point(["torus_x_m", "torus_y_m"]),
        }),
    };

    let sky = Sky {
        latitude_deg: site.number("latitude_deg"),
        radiation: Radiation::read(&Store::disk().file(path(&format!("{name}_radiation"))))
            .unwrap(),
        north: north_deg.to_radians(),
    };
    (canopy, sky.rays(steps(15), slope.normal()))
}

/// Each sensor's light, and the peer's.
fn at_sensors(name: &str) -> Vec<(Light, Row)> {
    let (canopy, rays) = plot(name);
    let light = |sensor: Row| {
        let at = sensor.point(["x_m", "y_m"]);
        light_at(
            &canopy,
            at.extend(canopy.slope.elevation_m(at) + sensor.number("height_m")),
            &rays,
        )
    };
    let lights = rows(&format!("{name}_sensors")).into_iter().map(light);
    lights.zip(rows(&format!("{name}_samsaralight"))).collect()
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn cloture20_has_the_published_rays_and_light() {
    let (_, rays) = plot("cloture20");
    for (is_direct, count, energy_mj_m2) in [(true, 352, 1718.27), (false, 120, 2044.24)] {
        let own = || rays.iter().filter(|ray| ray.is_direct == is_direct);
        assert_eq!(own().count(), count);
        near(
            own().map(|ray| ray.energy_mj_m2).sum::<f64>(),
            energy_mj_m2,
            0.01,
        );
    }

    let sensors = at_sensors("cloture20");
    assert_eq!(sensors.len(), 16);
    for (ours, peers) in sensors {
        near(ours.pacl, peers.number("pacl"), 0.01);
        near(ours.pacl_direct, peers.number("pacl_direct"), 0.01);
        near(ours.pacl_diffuse, peers.number("pacl_diffuse"), 0.01);
    }
}

/// On a slope the peer divides its direct and diffuse light by other totals, so only their sum is compared.
#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn irres1_has_the_peers_light_on_its_slope() {
    let sensors = at_sensors("irres1");
    assert_eq!(sensors.len(), 12);
    for (ours, peers) in sensors {
        near(ours.pacl, peers.number("pacl"), 0.005);
    }
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn prenovel_has_the_published_floor_and_trees() {
    let (canopy, rays) = plot("prenovel");
    let ground = Receiver {
        normal: canopy.slope.normal(),
        stretches: 1,
    };
    let floor = floor::light_at(&canopy, &cells(&canopy, 100), &rays, ground, UNWATCHED).unwrap();
    let pacl = || floor.iter().map(|cell| f64::from(cell.pacl));
    near(mean(pacl()).unwrap(), 0.1333, 0.002);
    near(pacl().fold(1.0, f64::min), 0.0159, 0.002);
    near(pacl().fold(0.0, f64::max), 0.3364, 0.002);

    let trees = intercepted(&canopy, 333, (square(100.0), 1.0), &rays, UNWATCHED).unwrap();
    let mean_of = |figure: fn(TreeLight) -> f64| {
        mean(trees.iter().map(|tree| figure(tree.unwrap()))).unwrap()
    };
    near(mean_of(|tree| tree.intercepted_mj) / 118_542.0, 1.0, 0.01);
    near(mean_of(|tree| tree.potential_mj) / 334_478.0, 1.0, 0.01);
    near(mean_of(|tree| 1.0 - tree.share()) / 0.7067, 1.0, 0.01);

    let row = rows("prenovel_trees")
        .iter()
        .position(|tree| tree.0["id"] == "92")
        .unwrap();
    near(trees[row].unwrap().intercepted_mj / 100_888.0, 1.0, 0.02);
    near(trees[row].unwrap().potential_mj / 276_850.0, 1.0, 0.02);
}
