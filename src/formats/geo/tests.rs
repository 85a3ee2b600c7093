use super::{geokeys::GeoKeys, *};
use crate::{base::notes::Notes, formats::FormatMessage, stand::scene::fixtures::*};
use proptest::prelude::*;

/// From `scripts/proj_points.py`.
const POINTS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/fixtures/projections.csv"
);

fn epsg(code: u32) -> Crs {
    Crs::from_epsg(code).unwrap()
}

/// The code, the form, longitude, latitude, x, y and the definition.
fn points(path: &str) -> Vec<(u32, String, f64, f64, f64, f64, String)> {
    csv::Reader::from_path(path)
        .unwrap()
        .deserialize()
        .map(|row| row.unwrap())
        .collect()
}

#[test]
fn every_spelling_of_a_system_agrees_with_proj_to_a_centimetre() {
    let path = std::env::var("STANDWALK_PROJECTIONS").unwrap_or(POINTS.into());
    let all = points(&path);
    let mut unsupported = Vec::new();
    let mut wrong = Vec::new();

    for (code, form, lon, lat, x, y, definition) in &all {
        let Some(crs) = Reference::of_text(definition).crs.filter(Crs::is_supported) else {
            unsupported.push((code, form));
            continue;
        };
        let point = DVec2::new(*x, *y);
        let degrees = [Some(DVec2::new(*lon, *lat)), crs.to_degrees(point)];
        let is_near = |there: DVec2| there.distance(point) * crs.unit_m() < 0.01;
        if !degrees
            .iter()
            .all(|at| at.and_then(|at| crs.project(at)).is_some_and(is_near))
        {
            wrong.push((code, form));
        }
    }
    println!(
        "Of {}, {} are not supported and {} differ: {wrong:?}",
        all.len(),
        unsupported.len(),
        wrong.len()
    );
    assert!(all.len() > 50 && wrong.is_empty() && unsupported.is_empty());
}

#[test]
fn an_esri_definition_finds_its_code() {
    for (code, .., definition) in points(POINTS) {
        let crs = Reference::of_text(&definition).crs.unwrap();
        assert_eq!(crs.code(), Some(code), "{definition}");
    }
}

#[test]
fn datum_shifts_are_as_near_to_projs_as_they_claim() {
    let cases = [
        (21781, [7.3, 47.2], [589_495.746, 227_682.422]),
        (27572, [2.0, 47.0], [574_407.684, 2_222_291.959]),
        (27700, [-2.5, 53.1], [366_618.800, 355_983.611]),
        (28992, [5.1, 52.1], [135_321.218, 456_900.428]),
        (31251, [10.5, 47.1], [12_675.462, 217_908.217]),
        (31467, [9.2, 48.7], [3_514_797.802, 5_395_844.894]),
    ];
    for (code, degrees, expected) in cases {
        let conversion = Conversion::new(&Crs::wgs84(), &epsg(code), Some(degrees.into())).unwrap();
        let mut notes = Notes::default();
        conversion.report(&mut notes);

        let Some(&FormatMessage::DatumShift { accuracy_m, .. }) = notes.all()[0].message.kind()
        else {
            panic!("{code}")
        };
        let error_m = conversion
            .forward(degrees.into())
            .unwrap()
            .distance(expected.into());
        assert!(
            error_m < accuracy_m && accuracy_m <= 3.0,
            "{code}: {error_m} m"
        );
    }
}

#[test]
fn a_frame_of_our_own_keeps_its_datum_when_it_is_stored() {
    let degrees = DVec2::new(-2.5, 53.1);
    let (frame, _) = MapFrame::for_file(&epsg(4277), degrees, None).unwrap();
    let stored = MapFrame::crs_in_cell(&frame.to_cell()).unwrap();

    let [before, after] = [&frame.crs, &stored].map(|crs| {
        Conversion::new(&Crs::wgs84(), crs, Some(degrees))
            .unwrap()
            .forward(degrees)
            .unwrap()
    });
    // In England the two datums lie about 100 m apart.
    assert!(
        (70.0..130.0).contains(&before.length()) && before.distance(after) < 0.001,
        "{before} {after}"
    );
}

#[test]
fn a_shift_that_is_not_known_for_the_place_is_a_warning() {
    // EPSG has no shift for Xian 1980, and for Beijing 1954 none in Fujian.
    for code in [2384, 2436] {
        let mut notes = Notes::default();
        let conversion = Conversion::new(&Crs::wgs84(), &epsg(code), Some(DVec2::new(117.6, 27.0)));
        conversion.unwrap().report(&mut notes);
        assert!(
            matches!(
                notes.all()[0].message.kind(),
                Some(FormatMessage::DatumShiftUnknown { .. })
            ) && notes.all()[0].is_warning
        );
    }
}

#[test]
fn a_system_that_cannot_be_converted_still_gives_its_unit() {
    let text = r#"PROJCS["Odd",GEOGCS["g",UNIT["degree",0.01745]],PROJECTION["Unheard_Of"],UNIT["foot",0.3048]]"#;
    let odd = Reference::of_text(text).crs.unwrap();
    assert_eq!(odd.unit_m(), 0.3048);
    assert!(Conversion::new(&odd, &odd, None).unwrap().changes_nothing());
    assert!(
        Conversion::new(&odd, &Crs::wgs84(), None)
            .unwrap_err()
            .to_string()
            .contains("\"Odd\"")
    );
}

#[test]
fn geokeys_may_give_a_metric_system_in_feet() {
    // Washington South in metres, with both units set to the US survey foot.
    let keys = GeoKeys {
        directory: vec![
            1, 1, 0, 4, 1024, 0, 1, 1, 3072, 0, 1, 2856, 3076, 0, 1, 9003, 4099, 0, 1, 9003,
        ],
        ..GeoKeys::default()
    };
    let reference = keys.reference();
    assert_eq!(reference.crs.unwrap().code(), Some(2927));
    assert_eq!(reference.z_unit_m, Some(US_SURVEY_FOOT_M));
}

#[test]
fn true_north_departs_from_the_grids_by_the_convergence() {
    let crs = epsg(4548);
    let point = crs.project(DVec2::new(117.6, 27.0)).unwrap();
    let (frame, _) = MapFrame::for_file(&crs, point, None).unwrap();
    // 0.6° × sin 27°, toward the central meridian.
    near(frame.true_north(point).unwrap().to_degrees(), -0.2724, 1e-3);
}

#[test]
fn the_sun_stands_where_the_almanac_has_it() {
    let elevation_deg = |latitude: f64, date: &str, hour: f64| {
        sun::direction(latitude, sun::day_of_year(date).unwrap(), hour)
            .z
            .asin()
            .to_degrees()
    };
    // At a solstice the noon sun is 90° − latitude ± 23.44° high.
    near(elevation_deg(50.0, "06-21", 12.0), 63.44, 0.05);
    near(elevation_deg(50.0, "2026-12-21", 12.0), 16.56, 0.05);
    near(elevation_deg(80.0, "06-21", 0.0), 13.44, 0.05);

    // At an equinox it rises in the east at six, and south of the tropics it stands in the north.
    assert!(sun::direction(50.0, 80, 6.0).x > 0.9999);
    assert!(sun::direction(-35.0, 80, 12.0).y > 0.5);
    assert_eq!(sun::day_of_year("13-01"), None);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damaged_definitions_give_no_system_or_a_usable_one(
        bytes in proptest::sample::select(points(POINTS)).prop_flat_map(|point| damaged(point.6.into()))
    ) {
        if let Some(crs) = Reference::of_text(&String::from_utf8_lossy(&bytes)).crs {
            prop_assert!(crs.unit_m() > 0.0 && crs.unit_m().is_finite());
            if let Ok((_, conversion)) = MapFrame::for_file(&crs, DVec2::new(5e5, 3e6), None) {
                prop_assert!(conversion.forward(DVec2::new(5e5, 3e6)).is_none_or(DVec2::is_finite));
            }
        }
    }
}
