use super::*;
use crate::{
    base::{plane::bearing, progress::UNWATCHED, random::Random},
    formats::geo::sun,
    stand::light::{
        Fisheye,
        canopy::Slope,
        crown::RayDirection,
        interception::intercepted,
        sky::{is_clear_of_ground, overcast},
    },
};
use glam::{Vec2, Vec3};

fn beam(elevation_deg: f64, bearing_deg: f64) -> Ray {
    let (up, out) = elevation_deg.to_radians().sin_cos();
    // It brings 1 MJ to a m² that faces it.
    Ray {
        toward: (bearing(bearing_deg) * out).extend(up),
        energy_mj_m2: up,
        is_direct: true,
        sky_share: 0.0,
    }
}

fn whole_and_cut_sky() -> [Vec<Ray>; 2] {
    let cut = overcast(1.0, 5).filter(|ray| is_clear_of_ground(ray.toward, DVec3::Z));
    [overcast(1.0, 5).collect(), cut.collect()]
}

fn sphere(row: usize, centre: DVec3, attenuation: Attenuation) -> Obstacle {
    let crown = CrownVolume::with_profiles(&curve([0.0, 3.0, 6.0], 3.0), [&ELLIPSOID; 2]);
    tree(row, centre - DVec3::Z * 3.0, crown, attenuation)
}

fn slab(heights_m: [f32; 3], radius_m: f32, attenuation: Attenuation) -> Canopy {
    let crown = CrownVolume::with_profiles(&curve(heights_m, radius_m), [&CYLINDER; 2]);
    open_canopy([tree(0, DVec3::ZERO, crown, attenuation)])
}

/// Twelve lopsided crowns of many shapes on a repeating slope, 20 m across.
fn small_stand(shift: DVec2) -> Canopy {
    let slope = Slope {
        through: DVec3::Z * 300.0,
        gradient: DVec2::new(0.2, -0.3),
    };
    let mut random = Random::new(5);
    let trees = (0..12).map(|row| {
        let at = DVec2::new(random.unit(), random.unit()) * 20.0;
        let at = (at + shift).rem_euclid(DVec2::splat(20.0));
        let top_m = random.range(8.0, 20.0);
        let shape = CrownCurve {
            radii_m: [(); 4].map(|()| random.range(1.0, 4.0)),
            b1: random.range(0.8, 3.5),
            b2: random.range(1.2, 2.5),
            ..curve([top_m * 0.4, top_m * 0.55, top_m], 0.0)
        };
        tree(
            row,
            at.extend(slope.elevation_m(at)),
            CrownVolume::of(&shape),
            Attenuation::turbid(0.75),
        )
    });
    Canopy {
        trees: trees.collect(),
        slope,
        period: Some(square(20.0)),
    }
}

#[test]
fn with_no_trees_every_point_has_all_the_light() {
    for (latitude_deg, gradient) in [
        (50.0, DVec2::ZERO),
        (-35.0, DVec2::new(0.5, 0.2)),
        (90.0, DVec2::Y * 0.1),
        (0.0, DVec2::X),
    ] {
        let slope = Slope {
            through: DVec3::ZERO,
            gradient,
        };
        let canopy = Canopy {
            trees: Vec::new(),
            slope,
            period: Some(square(10.0)),
        };
        let light = light_at(
            &canopy,
            DVec3::ZERO,
            &sky_at(latitude_deg).rays(steps(10), slope.normal()),
        );
        assert_eq!(
            [
                light.pacl,
                light.pacl_direct,
                light.pacl_diffuse,
                light.openness
            ],
            [1.0; 4]
        );
    }
}

#[test]
fn the_sun_stands_where_spherical_geometry_puts_it() {
    for (latitude, hour_angle, elevation, compass) in [
        (50.0, 0.0, 63.10, 180.0),
        (50.0, -45.0, 45.94, 110.72),
        (-35.0, 0.0, 31.90, 0.0),
    ] {
        let [latitude, declination, hour_angle] = [latitude, 23.1, hour_angle].map(f64::to_radians);
        let toward = sun::toward(latitude, declination, hour_angle);
        near(toward.z.asin().to_degrees(), elevation, 0.005);
        near(toward.x.abs().atan2(toward.y).to_degrees(), compass, 0.005);
        assert!(toward.x >= 0.0, "the morning sun is in the east");
    }
}

#[test]
fn the_overcast_sky_has_its_rings() {
    let rays: Vec<Ray> = overcast(1.0, 15).collect();
    for (ring, share) in rays
        .chunks(24)
        .zip([0.03862, 0.13996, 0.23774, 0.27627, 0.22226, 0.08515])
    {
        near(
            ring.iter().map(|ray| ray.energy_mj_m2).sum::<f64>(),
            share,
            5e-6,
        );
    }
    for (patch_deg, count) in [(15, 120), (10, 288), (5, 1152)] {
        let rays = sky_at(50.0).rays(steps(patch_deg), DVec3::Z);
        assert_eq!(rays.iter().filter(|ray| !ray.is_direct).count(), count);
    }
}

#[test]
fn radiation_is_estimated_and_cut_to_the_season() {
    let global = |radiation: Radiation| {
        radiation
            .0
            .map(|month| month.direct_mj_m2 + month.diffuse_mj_m2)
    };
    let year = global(Radiation::estimated(50.0));
    near(year[0], 127.9, 0.05);
    near(year[5], 561.5, 0.05);
    near(year.iter().sum::<f64>(), 4054.0, 0.5);

    // From 1 December through the new year to 10 January.
    let winter = global(Radiation::estimated(50.0).in_season([335, 10]));
    near(
        winter.iter().sum::<f64>(),
        year[11] + year[0] * 10.0 / 31.0,
        1e-9,
    );
    assert_eq!(global(Radiation::estimated(80.0))[11], 0.0);
}

#[test]
fn an_endless_layer_follows_the_exponential_integrals() {
    let [whole, cut] = whole_and_cut_sky();
    for (depth, of_whole, of_cut) in [
        (0.5, 0.4732, 0.4805),
        (1.0, 0.2416, 0.2455),
        (2.0, 0.0687, 0.0698),
    ] {
        let layer = slab([10.0, 12.0, 14.0], 2000.0, Attenuation::turbid(depth / 2.0));
        near(
            light_at(&layer, DVec3::ZERO, &whole).pacl_diffuse,
            of_whole,
            0.0003,
        );
        near(
            light_at(&layer, DVec3::ZERO, &cut).pacl_diffuse,
            of_cut,
            0.0003,
        );
        near(
            light_at(&layer, DVec3::ZERO, &[beam(30.0, 70.0)]).pacl,
            (-2.0 * depth).exp(),
            1e-4,
        );
        // From the middle of the layer, only its upper half counts.
        near(
            light_at(&layer, DVec3::Z * 12.0, &[beam(30.0, 70.0)]).pacl,
            (-depth).exp(),
            1e-4,
        );
    }
}

#[test]
fn a_disc_hides_the_sky_above_45_degrees() {
    let disc = slab([9.99, 10.0, 10.01], 10.0, Attenuation::porous(0.0));
    for (rays, [pacl, openness]) in whole_and_cut_sky()
        .iter()
        .zip([[0.4163, 0.5f64.sqrt()], [0.4069, 0.6456]])
    {
        let light = light_at(&disc, DVec3::ZERO, rays);
        near(light.pacl_diffuse, pacl, 1e-4);
        near(light.openness, openness, 1e-4);
    }
}

#[test]
fn a_sphere_dims_by_its_chords() {
    let ray = beam(40.0, 90.0);
    let canopy = open_canopy([sphere(0, ray.toward * 20.0, Attenuation::turbid(0.5))]);
    near(light_at(&canopy, DVec3::ZERO, &[ray]).pacl, 0.2231, 0.0003);
    near(
        light_at(&canopy, DVec3::Y * 2.0, &[ray]).pacl,
        0.3269,
        0.0003,
    );

    let ground = canopy.shaded_ground(square(1.0));
    let light = intercepted(&canopy, 1, (ground, 0.1), &[ray], UNWATCHED).unwrap()[0].unwrap();
    // One stretch of 15 steps, as maps take, is this near.
    near(light.intercepted_mj, 17.16, 0.09);
    assert_eq!(light.share(), 1.0);
}

#[test]
fn paths_through_the_papers_fir() {
    let fir = CrownVolume::of(&CrownCurve {
        b1: 2.03,
        b2: 2.31,
        ..curve([3.8, 4.9, 15.5], 1.55)
    });
    let length_m = |from: Vec3, ray: Ray| {
        fir.path(from, &RayDirection::new(ray.toward), LEVEL.stretches)
            .unwrap()
            .length_m
    };
    near(length_m(Vec3::X, beam(90.0, 0.0)), 6.946, 0.01);
    near(length_m(Vec3::X * -8.0, beam(45.0, 90.0)), 3.710, 0.003);

    let canopy = open_canopy([tree(0, DVec3::ZERO, fir, Attenuation::turbid(0.5))]);
    near(
        light_at(&canopy, DVec3::X, &[beam(90.0, 0.0)]).pacl,
        0.1761,
        0.0005,
    );
}

#[test]
fn a_lopsided_crown_shades_its_wide_side() {
    // North, east, south, west. At half a radius, a paraboloid has three quarters of its depth.
    let shape = CrownCurve {
        radii_m: [4.0, 3.0, 2.0, 1.0],
        ..curve([10.0, 12.0, 18.0], 0.0)
    };
    let canopy = open_canopy([tree(
        0,
        DVec3::ZERO,
        CrownVolume::of(&shape),
        Attenuation::turbid(0.5),
    )]);
    for at in [
        DVec2::Y * 2.0,
        DVec2::X * 1.5,
        DVec2::NEG_Y,
        DVec2::X * -0.5,
    ] {
        near(
            light_at(&canopy, at.extend(0.0), &[beam(90.0, 0.0)]).pacl,
            (-1.5f64).exp(),
            0.0005,
        );
    }
}

#[test]
fn porous_crowns_in_line_multiply_and_the_far_one_takes_first() {
    let ray = beam(50.0, 200.0);
    let canopy = open_canopy(
        [(0, 10.0), (1, 20.0)]
            .map(|(row, far_m)| sphere(row, ray.toward * far_m, Attenuation::porous(0.2))),
    );
    near(light_at(&canopy, DVec3::ZERO, &[ray]).pacl, 0.04, 1e-6);

    let lights = intercepted(
        &canopy,
        2,
        (square(1.0).grown(20.0), 0.2),
        &[ray],
        UNWATCHED,
    )
    .unwrap();
    near(lights[0].unwrap().share(), 0.2, 0.001);
    near(lights[1].unwrap().share(), 1.0, 0.001);
}

#[test]
fn a_trunk_blocks_its_angle_of_bearing() {
    let trunk = Obstacle {
        trunk_radius_m: 0.25,
        height_m: 20.0,
        crown: None,
        ..sphere(0, DVec3::new(2.0, 0.0, 3.0), Attenuation::turbid(0.5))
    };
    let canopy = open_canopy([trunk]);
    let ring: Vec<Ray> = (0..36_000)
        .map(|step| beam(20.0, f64::from(step) / 100.0))
        .collect();
    near(
        (1.0 - light_at(&canopy, DVec3::ZERO, &ring).pacl) * 360.0,
        14.36,
        0.02,
    );

    // Above its top, and at its own place.
    assert_eq!(light_at(&canopy, DVec3::Z * 20.0, &ring).pacl, 1.0);
    assert_eq!(light_at(&canopy, DVec3::X * 2.0, &ring).pacl, 1.0);
}

#[test]
fn on_a_torus_the_crowns_and_the_floor_share_all_the_light() {
    let canopy = small_stand(DVec2::ZERO);
    let normal = canopy.slope.normal();
    let rays = sky_at(47.0).rays(steps(15), normal);

    let trees = intercepted(&canopy, 12, (square(20.0), 1.0), &rays, UNWATCHED).unwrap();
    let ground = Receiver {
        normal,
        stretches: 1,
    };
    let floor = floor::light_at(&canopy, &cells(&canopy, 20), &rays, ground, UNWATCHED).unwrap();

    let of_trees: f64 = trees.iter().map(|tree| tree.unwrap().intercepted_mj).sum();
    let of_floor: f64 = floor
        .iter()
        .map(|cell| f64::from(cell.energy_mj_m2) / normal.z)
        .sum();
    let above: f64 = rays
        .iter()
        .map(|ray| ray.energy_on(normal) * 400.0 / normal.z)
        .sum();
    near((of_trees + of_floor) / above, 1.0, 1e-5);
    assert!(of_trees > 0.3 * above && of_floor > 0.1 * above);
}

#[test]
fn shifting_trees_and_points_around_a_torus_changes_nothing() {
    let light = |shift: DVec2| {
        let canopy = small_stand(shift);
        let at = (DVec2::new(3.3, 15.1) + shift).rem_euclid(DVec2::splat(20.0));
        let rays = sky_at(47.0).rays(steps(10), canopy.slope.normal());
        light_at(
            &canopy,
            at.extend(canopy.slope.elevation_m(at) + 1.0),
            &rays,
        )
        .pacl
    };
    near(
        light(DVec2::new(13.7, 8.2)),
        light(DVec2::ZERO).into(),
        1e-4,
    );
}

#[test]
fn a_maps_paths_agree_with_walking_along_each_ray() {
    let mut random = Random::new(2);
    let [mut ours, mut walked] = [0.0; 2];
    for _ in 0..400 {
        let shape = CrownCurve {
            radii_m: [(); 4].map(|()| random.range(2.0, 5.0)),
            b1: random.range(0.8, 4.0),
            b2: random.range(1.2, 2.5),
            ..curve([8.0, random.range(9.0, 15.0), 22.0], 0.0)
        };
        let toward = beam(random.between(10.0, 90.0), random.between(0.0, 360.0)).toward;
        let from =
            Vec3::Z * 14.0 + random.offset() * Vec3::new(4.0, 4.0, 7.0) - toward.as_vec3() * 20.0;

        let is_inside = |cm: &u16| {
            shape.relative_radius_of(from + toward.as_vec3() * f32::from(*cm) / 100.0) <= 1.0
        };
        let walked_m = (0..4000).filter(is_inside).count() as f32 / 100.0;
        let path = CrownVolume::of(&shape).path(from, &RayDirection::new(toward), 1);
        let ours_m = path.map_or(0.0, |path| path.length_m);
        near(ours_m, walked_m.into(), 0.5);
        ours += ours_m;
        walked += walked_m;
    }
    near(ours / walked, 1.0, 0.01);
}

#[test]
fn a_fisheye_shows_a_crown_where_it_stands() {
    // Due east and 45° up, which is half way to the rim.
    let canopy = open_canopy([sphere(
        0,
        DVec3::new(20.0, 0.0, 20.0),
        Attenuation::turbid(0.5),
    )]);
    let fisheye = Fisheye::new(&canopy, &sky_at(50.0), DVec3::ZERO);
    near(fisheye.passing_at(Vec2::X * 0.5).unwrap(), 0.2231, 0.005);
    assert_eq!(fisheye.passing_at(Vec2::X * -0.5), Some(1.0));
    assert_eq!(fisheye.passing_at(Vec2::Y * 0.95), None);

    // June's noon sun is 26.9° south of the zenith.
    let june = &fisheye.sun_paths[5];
    assert!(june[june.len() / 2].distance(Vec2::NEG_Y * 26.9 / 90.0) < 1e-4);
}
