use super::{formats::Stream, *};
use crate::{
    base::{BaseMessage, Store, notes::Notes, random::Random},
    plants::fitting::{FitOptions, fit},
    stand::scene::{Source, fixtures::*},
};
use glam::DVec3;
use proptest::prelude::*;
use std::io::Cursor;

pub const FOOT: DVec3 = DVec3::new(650_000.0, 5_400_000.0, 420.0);

/// The skin of a crown from 6 to 18 m and 8 m wide: a cone, or an ellipsoid on a visible stem.
pub fn synthetic(count: usize, is_cone: bool, seed: u64) -> Vec<DVec3> {
    let mut random = Random::new(seed);
    let point = |i: usize| {
        let t = random.unit();
        let toward = glam::DVec2::from_angle(random.between(0.0, 7.0));
        match (is_cone, i % 8) {
            (true, _) => {
                (toward * 4.0 * t.sqrt() * random.between(0.8, 1.0)).extend(18.0 - 12.0 * t.sqrt())
            }
            (false, 0) => (toward * 0.2).extend(t * 6.0),
            (false, _) => (toward * 8.0 * (t * (1.0 - t)).sqrt() * random.between(0.8, 1.0))
                .extend(6.0 + 12.0 * t),
        }
    };

    (0..count).map(point).map(|point| point + FOOT).collect()
}

fn text(points: &[DVec3]) -> Vec<u8> {
    points
        .iter()
        .map(|p| format!("{} {} {}\n", p.x, p.y, p.z))
        .collect::<String>()
        .into()
}

fn parse(bytes: Vec<u8>) -> crate::base::Result<Cloud> {
    super::read::collect(Stream::of(bytes), &mut Notes::default(), &|_| Ok(()))
}

fn tree(bytes: Vec<u8>) -> crate::base::Result<TreeCloud> {
    parse(bytes)?.single_tree(None, None, &mut Notes::default())
}

fn las(points: &[DVec3], minor_version: u8, is_compressed: bool) -> Vec<u8> {
    let mut builder = las::Builder::from((1, minor_version));
    builder.point_format.is_compressed = is_compressed;
    builder.transforms.x.offset = FOOT.x;
    builder.transforms.y.offset = FOOT.y;

    let mut writer =
        las::Writer::new(Cursor::new(Vec::new()), builder.into_header().unwrap()).unwrap();
    points.iter().for_each(|p| {
        writer
            .write_point(las::Point {
                x: p.x,
                y: p.y,
                z: p.z,
                ..Default::default()
            })
            .unwrap()
    });

    writer.into_inner().unwrap().into_inner()
}

fn ply(points: &[DVec3]) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_big_endian 1.0\nelement vertex {}\nproperty double x\nproperty double y\nproperty double z\nend_header\n",
        points.len()
    );

    header
        .bytes()
        .chain(
            points
                .iter()
                .flat_map(|point| point.to_array())
                .flat_map(f64::to_be_bytes),
        )
        .collect()
}

#[test]
fn every_format_gives_the_same_tree_and_unclassified_ground_is_set_aside() {
    let mut points = synthetic(3000, false, 1);
    points.extend((0..900).map(|i| {
        FOOT + DVec3::new(
            f64::from(i % 30) * 0.4 - 6.0,
            f64::from(i / 30) * 0.4 - 6.0,
            0.0,
        )
    }));

    let csv = format!(
        "id,Z,X,Y\n{}",
        points
            .iter()
            .map(|p| format!("1,{},{},{}\n", p.z, p.x, p.y))
            .collect::<String>()
    );

    for bytes in [
        text(&points),
        csv.into(),
        ply(&points),
        las(&points, 2, false),
        las(&points, 4, false),
        las(&points, 2, true),
    ] {
        let cloud = tree(bytes).unwrap();
        assert!(
            cloud.origin.distance(FOOT) < 0.1 && cloud.stem_is_measured,
            "{}",
            cloud.origin
        );
        near(cloud.height_m, 18.0, 0.05);
        near(cloud.crown_width_m, 8.0, 0.3);
        near(cloud.stem_width_m, 0.4, 0.04);
    }
}

#[test]
fn unusable_clouds_say_why() {
    let points = synthetic(500, true, 1);
    let cut = |bytes: Vec<u8>| bytes[..bytes.len() / 2].to_vec();
    let plot: Vec<DVec3> = (0..25)
        .flat_map(|i| {
            points
                .iter()
                .map(move |p| p + DVec3::new(f64::from(i % 5), f64::from(i / 5), 0.0) * 8.0)
        })
        .collect();

    for (bytes, cause) in [
        (Vec::new(), "empty"),
        (
            text(
                &points
                    .iter()
                    .map(|point| point.with_z(1.0))
                    .collect::<Vec<_>>(),
            ),
            "flat",
        ),
        (cut(las(&points, 2, false)), "truncated"),
        (cut(las(&points, 2, true)), "truncated"),
        (cut(ply(&points)), "truncated"),
        (
            b"ply\nformat ascii 1.0\nelement vertex 900000000\nproperty float x\nend_header\n"
                .into(),
            "too short for 900000000",
        ),
        (b"1 2 3\n4 5\n".into(), "line 2"),
        (text(&plot), "unsegmented plot"),
    ] {
        let error = tree(bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_segmented_cloud_opens_as_a_stand() {
    let rows = |id: u32, east: f64| {
        synthetic(2000, true, 1)
            .iter()
            .map(|p| format!("{} {} {} 5 {id}\n", p.x + east, p.y, p.z))
            .collect::<String>()
    };

    let ground: String = (0..100)
        .map(|i| {
            format!(
                "{} {} 420 2 0\n",
                FOOT.x + f64::from(i % 10) * 4.0 - 8.0,
                FOOT.y + f64::from(i / 10) * 4.0 - 8.0
            )
        })
        .collect();

    let file = tempfile::Builder::new().suffix(".xyz").tempfile().unwrap();
    std::fs::write(
        &file,
        format!(
            "x y z class treeID\n{}{}{ground}",
            rows(7, 0.0),
            rows(9, 15.0)
        ),
    )
    .unwrap();

    let scene = open_source(&Source::of(file.path())).unwrap();
    let second = &scene.stand.trees[1];
    assert_eq!(
        (
            scene.stand.trees.len(),
            &*second.label,
            second.estimated.names().as_str(),
            second.ground_m
        ),
        (2, "9", "dbh", 420.0)
    );

    for (value, expected) in [
        (second.position_m.x, FOOT.x + 15.0),
        (second.height_m, 18.0),
        (second.crown_base_m, 6.0),
        (second.crown_width_m(), 8.0),
    ] {
        near(value, expected, 0.6);
    }
}

#[test]
fn reading_reports_its_share_and_stops_when_told() {
    let file = tempfile::Builder::new().suffix(".ply").tempfile().unwrap();
    std::fs::write(&file, ply(&synthetic(200_000, true, 1))).unwrap();

    let shares = std::cell::RefCell::new(Vec::new());
    let stop_at_half = |share: f32| {
        shares.borrow_mut().push(share);
        match share < 0.4 {
            true => Ok(()),
            false => Err(crate::base::Error::input(BaseMessage::Cancelled)),
        }
    };
    let read = read_watched(
        &Store::disk().file(file.path()),
        &Default::default(),
        &[],
        &mut Notes::default(),
        &stop_at_half,
    );
    assert!(read.unwrap_err().to_string().contains("cancelled"));

    let shares = shares.into_inner();
    assert_eq!(shares.len(), 3);
    // The reader is a batch of 10,000 points ahead of those that it has handed over.
    for (share, expected) in shares.into_iter().zip([0.05, 0.3, 0.55]) {
        near(share, expected, 0.02);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_clouds_give_an_error_or_a_finite_tree(
        bytes in proptest::strategy::Union::new([text, ply, |points: &[DVec3]| las(points, 4, false)].map(|write| damaged(write(&synthetic(30, false, 1)))))
    ) {
        if let Ok(cloud) = tree(bytes) {
            prop_assert!(fit(&cloud, FitOptions::default(), &mut Notes::default()).unwrap().skeleton.segments.iter().all(|segment| segment.end.is_finite()));
        }
    }
}
