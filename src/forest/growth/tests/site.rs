//! Finding the site from an age, a site index, a column or a yield table.

use super::*;
use crate::forest::{ForestMessage, figures::stand::DOMINANT_HEIGHT};
use std::sync::Arc;

fn indexed(height_m: f64, age: f64) -> Settings {
    Settings {
        site_index: Some(SiteIndex { height_m, age }),
        ..Settings::default()
    }
}

/// The worked stand with a column of these cells.
fn with_ages(header: &str, cells: [&str; 5]) -> Scene {
    let lines = WORKED.lines().zip([header].into_iter().chain(cells));
    scene(String::from_iter(
        lines.map(|(line, cell)| format!("{},{cell}\n", line.trim())),
    ))
}

fn has_note(site: &Site, is_it: fn(&ForestMessage) -> bool) -> bool {
    site.notes
        .iter()
        .any(|note| note.message.kind().is_some_and(is_it))
}

#[test]
fn a_site_index_counts_before_an_age_and_may_be_at_any_age() {
    let scene = scene(WORKED);
    let site = Prepared::new(
        &scene,
        Settings {
            age: Some(40.0),
            ..indexed(14.0, 15.0)
        },
    )
    .site;
    assert_eq!((site.source, site.age), (SiteSource::SiteIndex, Some(40.0)));
    near(site.index.height_m, 17.330, 0.001);
}

#[test]
fn the_best_site_ends_far_taller_than_the_poorest() {
    // Both are spruce of 10 m. Assmann and Franz's classes 20 and 40 pass that height at 46 and 21 years, and are 21 m
    // and 35 m tall 60 years later.
    let scene = scene("species,dbh_cm,height_m,trees_per_ha\nspruce,7,8,3000\nspruce,12,10,1000\n");
    for (index_m, expected_m) in [(20.0, 21.0), (40.0, 35.0)] {
        let prepared = Prepared::new(&scene, indexed(index_m, 100.0));
        near(
            figure(&mut after(prepared.simulation(), 60), &DOMINANT_HEIGHT),
            expected_m,
            2.0,
        );
    }
}

#[test]
fn a_column_gives_the_age_of_the_dominant_trees_or_else_of_those_that_were_bored() {
    for scene in [
        with_ages("age", ["12", "13", "14", "14", "15"]),
        with_ages("Stand age", ["15", "", "", "", ""]),
        with_ages("林龄", ["0", "NA", "15", "-1", "0"]),
    ] {
        let site = Prepared::new(&scene, Settings::default()).site;
        assert_eq!(site.source, SiteSource::Age);
        near(site.index.height_m, 17.330, 0.001);
    }
}

#[test]
fn an_impossible_age_is_an_error_if_given_and_a_warning_in_a_column() {
    // On the richest site A is 50.84 and k is 0.08928, so 14 m take 4.7 years. The poorest never reaches 14 m.
    let error = find_site(&scene(WORKED), &aged(3.0), Refinements::FITTED)
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("expected 5 to 1000 years"),
        "{error}"
    );

    let scene = with_ages("age", ["3"; 5]);
    let site = Prepared::new(&scene, Settings::default()).site;
    assert_eq!((site.source, site.age), (SiteSource::Default, None));
    assert!(has_note(&site, |note| matches!(
        note,
        ForestMessage::AgeColumnPassedOver { .. }
    )));

    // At 20 years the poorest site has 10.26 × 0.3027^1.2 m, and the richest 50.84 × 0.8323^1.2.
    let error = find_site(&scene, &indexed(60.0, 20.0), Refinements::FITTED)
        .err()
        .unwrap();
    assert!(
        error.to_string().contains("expected 2.4 to 40.8 m"),
        "{error}"
    );
}

#[test]
fn estimated_heights_never_tell_the_site() {
    let scene = scene("species,dbh_cm,trees_per_ha\nspruce,20,500\nspruce,24,300\n");
    let site = Prepared::new(&scene, aged(40.0)).site;
    assert_eq!((site.source, site.age), (SiteSource::Default, Some(40.0)));
    assert!(has_note(&site, |note| matches!(
        note,
        ForestMessage::AgeWithoutHeights
    )));
}

#[test]
fn a_very_young_stands_lead_is_believed_only_in_part() {
    let scene = scene("species,dbh_cm,height_m,trees_per_ha\nBetula pendula,6,8,2500\n");
    let level = |refinements| {
        Prepared::refined(&scene, aged(9.0), refinements)
            .site
            .heights
            .level
    };
    // At 9 years birch has (1 − exp(−0.2304))^1.1 = 0.1757 of its final height, which is 0.703 of a quarter.
    near(
        level(Refinements::FITTED) / level(Refinements::NONE),
        0.703,
        0.001,
    );
}

#[test]
fn only_unusually_thick_or_thin_stems_move_the_yield_level() {
    let level = |dbh_cm: f64| {
        let scene = scene(format!(
            "species,dbh_cm,height_m,trees_per_ha\nspruce,{dbh_cm},7.5,2500\n"
        ));
        Prepared::new(&scene, indexed(30.5, 100.0))
            .site
            .lasting_yield_level
    };
    // The worked plantation has 10.3 cm at 7.5 m, and a little less when its stage is 7.5 m.
    assert_eq!([level(8.5), level(9.5)], [0.0; 2]);
    // Each of these is beyond the ordinary, so their levels differ by 0.5 × 2 ln(14 / 12).
    near(level(14.0) - level(12.0), 0.15415, 1e-4);
    assert!(level(12.0) > 0.0 && level(6.0) < 0.0);
}

/// Class I is 32 (1 − exp(−0.05 t))^1.5, and class II is three quarters of that.
const TABLE: &str = "Ertragsklasse;Alter;Oberhöhe\nI;10;7,90\n;20;16,08\n;30;21,91\n;40;25,73\n;60;29,64\n\
    II;10;5,92\n;20;12,06\n;30;16,43\n;40;19,30\n;60;22,23\n";

fn table(text: &str) -> crate::base::Result<Arc<RegionalTable>> {
    RegionalTable::parse("own.csv".into(), text.into()).map(Arc::new)
}

#[test]
fn a_stand_follows_the_nearest_class_of_a_users_table() {
    let scene = scene("species,dbh_cm,height_m,trees_per_ha\nspruce,14,12.06,1500\n");
    let settings = Settings {
        yield_table: Some(table(TABLE).unwrap()),
        ..aged(20.0)
    };
    let prepared = Prepared::new(&scene, settings.clone());
    // The one record is overtopped by half of itself, which costs it a little height.
    near(
        figure(&mut after(prepared.simulation(), 20), &DOMINANT_HEIGHT),
        19.3 - 0.25,
        0.3,
    );
    assert!(has_note(
        &prepared.site,
        |note| matches!(note, ForestMessage::SteeredByTable { class, .. } if class == "II")
    ));
    assert!(has_note(&prepared.site, |note| matches!(
        note,
        ForestMessage::YieldTableWithoutStems
    )));

    let unaged = Settings {
        age: None,
        ..settings
    };
    assert!(find_site(&scene, &unaged, Refinements::FITTED).is_err());
}

#[test]
fn a_faulty_table_names_its_fault() {
    for (text, words) in [
        (
            "year,volume\n1,2\n",
            "needs the columns age and top_height_m",
        ),
        ("age,top_height_m\n10,5\n20,10\n", "at least 3 ages"),
        ("age,top_height_m\n10,5\n20,10\n10,4\n", "line 4"),
        ("age,top_height_m\n10,5\n20,100\n30,14\n", "line 3"),
    ] {
        let error = table(text).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
