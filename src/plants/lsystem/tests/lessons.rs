//! The recorded lessons against the descriptions of the three training forms.

use super::forms::{Scaffold, lean, scaffolds};
use crate::{plants::lsystem::*, stand::scene::fixtures::near};

fn trained(name: &str) -> (Skeleton, f64, Vec<Scaffold>) {
    let options = lessons::named(name).unwrap();
    let plant = Form::named(lessons::FORM).unwrap().grow(options).unwrap();
    assert_eq!(plant.missed, []);

    // Each year's first cut has a reason, which holds until the next.
    for year in options.cuts.chunk_by(|a, b| a.step == b.step) {
        assert!(year[0].why.is_some());
    }
    assert!(
        plant
            .skeleton
            .organs
            .iter()
            .any(|organ| organ.kind == OrganKind::Fruit)
    );
    scaffolds(plant.skeleton)
}

fn heights(limbs: &[Scaffold]) -> Vec<f64> {
    limbs.iter().map(Scaffold::height).collect()
}

#[test]
fn central_leader() {
    let (skeleton, top, limbs) = trained("lesson-central-leader");
    let z = heights(&limbs);
    assert!(Measurements::of(&skeleton).height_m < 5.0 && z.len() == 6 && top > z[5] + 1.0);
    near(z[0], 0.65, 0.05);
    near(z[2] - z[0], 0.4, 0.01);
    near(z[3] - z[2], 1.0, 0.01);
    near(z[5] - z[4], 0.6, 0.05);
    assert!(z[4] - z[3] < 0.3);

    assert!(
        limbs[..3]
            .iter()
            .all(|limb| (2..=3).contains(&limb.laterals()))
    );
    assert!(
        limbs[3..]
            .iter()
            .all(|limb| (1..=2).contains(&limb.laterals()))
    );
}

#[test]
fn small_crown() {
    let (skeleton, top, limbs) = trained("lesson-small-crown");
    let z = heights(&limbs);
    near(Measurements::of(&skeleton).height_m, 3.75, 0.25);
    near(z[0], 0.65, 0.05);
    assert!(
        z.len() == 5 && z[3] - z[2] > 1.0 && z[2] - z[0] < 0.5 && z[4] - z[3] < 0.5 && top > z[4]
    );

    let leader = skeleton
        .segments
        .iter()
        .filter(|segment| segment.order == 0);
    assert!(
        leader
            .into_iter()
            .all(|segment| segment.zone != skeleton::Zone::Meristem),
        "it is headed back"
    );
    for limb in &limbs {
        near(lean(&limb.axis[0]), 60.0, 1.0);
        assert_eq!(limb.laterals(), 0);
    }

    assert!(
        limbs[0].bearing().x.abs() > 0.99,
        "one lower limb runs along the row"
    );
    assert!(
        limbs[3].bearing().y * limbs[4].bearing().y < -0.8,
        "the upper two face the two alleys"
    );
    for upper in &limbs[3..] {
        let apart = |lower: &Scaffold| upper.bearing().angle_to(lower.bearing()).abs().to_degrees();
        assert!(
            limbs[..3].iter().all(|lower| apart(lower) > 35.0),
            "they fill the gaps"
        );
    }
}

#[test]
fn open_centre() {
    let (skeleton, top, limbs) = trained("lesson-open-centre");
    near(Measurements::of(&skeleton).height_m, 4.0, 0.3);
    assert!(limbs.len() == 3 && top <= limbs[2].height(), "no leader");

    for limb in &limbs {
        near(lean(&limb.axis[0]), 47.5, 2.5);
        near(
            limb.axis[..10].iter().map(Segment::length).sum::<f64>(),
            1.0,
            0.01,
        );
        near(lean(&limb.axis[10]), 30.0, 2.0);
        assert!(lean(limb.axis.last().unwrap()) < 10.0);
        assert!((6..=8).contains(&limb.laterals()), "{}", limb.laterals());
    }

    assert!(
        skeleton.segments.iter().any(|segment| segment.order == 3),
        "laterals bear shoots"
    );
    let is_clear_of_centre =
        |segment: &Segment| segment.end.z < 1.8 || segment.end.truncate().length() > 0.6;
    assert!(skeleton.segments.iter().all(is_clear_of_centre));
}
