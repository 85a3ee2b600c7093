//! The values that a prototype of the plain model gives. It has no refinements, and each must be met to 0.1 %.

use super::{
    super::{curve::HeightSite, totals::MadeUpStand},
    *,
};
use crate::forest::figures::stand::{BASAL_AREA, QUADRATIC_MEAN_DBH};

#[track_caller]
fn meets(found: f64, expected: f64) {
    near(found, expected, 0.001 * expected);
}

#[test]
fn the_site_and_the_first_rates_of_chinese_fir_aged_15() {
    let scene = scene(WORKED);
    // No refinement touches these.
    let site = Prepared::new(&scene, aged(15.0)).site;
    meets(site.heights.level, 0.10423);
    meets(site.index.height_m, 17.330);
    assert_eq!(site.lasting_yield_level, 0.0);

    let mut model = Model::new(&scene.stand, &scene.catalogue, Refinements::FITTED);
    model.set_plain_site(site.heights, 0.0);
    assert!(model.records.iter().all(|record| record.stage_m == 14.0));
    meets(360.0 * model.ground_used().iter().sum::<f64>(), 1.94643);
    let rates = model.rates()[2];
    meets(rates.stage_m, 0.72604);
    meets(rates.dbh_cm, 0.38077);
    meets(rates.height_m, 0.62426);
}

#[test]
fn the_same_stand_over_a_century() {
    let scene = scene(WORKED);
    let prepared = Prepared::refined(&scene, aged(15.0), Refinements::NONE);
    for (year, stems, mean_dbh_cm, basal_area, dbh_cm, height_m) in [
        (1, 1773.22, 16.71, 38.91, 20.74, 14.73),
        (10, 1540.23, 20.24, 49.57, 26.42, 19.97),
        (30, 1111.18, 25.91, 58.60, 34.97, 25.93),
        (100, 422.77, 42.22, 59.17, 53.75, 29.22),
    ] {
        let mut grown = after(prepared.simulation(), year);
        meets(figure(&mut grown, &STEMS), stems);
        meets(figure(&mut grown, &QUADRATIC_MEAN_DBH), mean_dbh_cm);
        meets(figure(&mut grown, &BASAL_AREA), basal_area);
        meets(trees(&grown)[4].dbh_cm, dbh_cm);
        meets(trees(&grown)[4].height_m, height_m);
    }
}

#[test]
fn one_record_of_planted_spruce() {
    let catalogue = crate::forest::species::Catalogue::built_in();
    let spruce = Record::dominant(catalogue.named("Picea abies").unwrap(), 0.0, 0.3, 2500.0);
    let mut stand = MadeUpStand::new(vec![spruce], &catalogue, HeightSite::default(), 0.0);
    stand.model = Model::of_records(vec![spruce], &catalogue, Refinements::NONE);

    for (more_years, height_m, dbh_cm) in [(5, 1.546, 0.772), (15, 7.498, 10.273)] {
        (0..more_years).for_each(|_| stand.step());
        meets(stand.model.records[0].height_m, height_m);
        meets(stand.model.records[0].dbh_cm, dbh_cm);
    }
}
