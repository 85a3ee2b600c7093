//! The expected values come from programs that were written apart from this one, or from a hand calculation.

mod regeneration;
mod site;
mod worked;

use super::{
    calibration::tree_level,
    crowding::Crowding,
    ingrowth,
    model::{Model, Record, Stocking},
    *,
};
use crate::{
    forest::{
        figures::{StandFigure, stand::STEMS},
        value::Market,
    },
    stand::scene::{Scene, Source, fixtures::*},
    survey::{Row, Status, Tree},
};

pub const WORKED: &str = "id,species,dbh,height,trees per ha\n1,Cunninghamia lanceolata,12,10.5,360\n\
    2,Cunninghamia lanceolata,14,11.5,360\n3,Cunninghamia lanceolata,16,12.5,360\n\
    4,Cunninghamia lanceolata,18,13.2,360\n5,Cunninghamia lanceolata,20,14,360\n";

/// A scene with its site found, from which simulations start.
pub struct Prepared<'a> {
    pub scene: &'a Scene,
    settings: Settings,
    market: Market,
    pub site: Site,
}

impl<'a> Prepared<'a> {
    pub fn new(scene: &'a Scene, settings: Settings) -> Self {
        Self::refined(scene, settings, Refinements::FITTED)
    }

    pub fn refined(scene: &'a Scene, settings: Settings, refinements: Refinements) -> Self {
        let site = find_site(scene, &settings, refinements).unwrap();
        Self {
            scene,
            settings,
            market: Market::default(),
            site,
        }
    }

    pub fn setup(&self, side: SiteSide) -> Setup<'_> {
        Setup {
            stand: &self.scene.stand,
            catalogue: &self.scene.catalogue,
            settings: &self.settings,
            market: &self.market,
            site: &self.site,
            side,
            seed: 0,
        }
    }

    pub fn simulation(&self) -> Simulation<'_> {
        Simulation::new(self.setup(SiteSide::Likeliest)).with_crowns()
    }
}

fn find_site(
    scene: &Scene,
    settings: &Settings,
    refinements: Refinements,
) -> crate::base::Result<Site> {
    Site::find(Evidence {
        stand: &scene.stand,
        catalogue: &scene.catalogue,
        settings,
        remeasurement: scene.remeasurement(),
        planted: None,
        refinements,
    })
}

fn aged(age: f64) -> Settings {
    Settings {
        age: Some(age),
        ..Settings::default()
    }
}

fn figure(simulation: &mut Simulation, wanted: &StandFigure) -> f64 {
    simulation.yield_now().figures.get(wanted).unwrap()
}

pub fn trees(simulation: &Simulation) -> Vec<Tree> {
    let grown = |(row, change): (usize, Change)| {
        let mut tree = simulation.first_state(Row::new(row)).clone();
        change.apply_to(&mut tree);
        tree
    };
    simulation
        .changes()
        .into_iter()
        .enumerate()
        .map(grown)
        .collect()
}

fn after(mut simulation: Simulation, years: u32) -> Simulation {
    (0..years).for_each(|_| simulation.step());
    simulation
}

fn built_in(name: &str) -> Scene {
    open_source(&Source::of(name)).unwrap()
}

#[test]
fn a_vigorous_tree_is_less_likely_to_die() {
    let exponent = Refinements::FITTED.vigour_exponent;
    assert_eq!(deaths::factor_of_vigour(0.1, exponent), 1.0);
    // (0.25 / 0.75)^0.84
    near(deaths::factor_of_vigour(0.7, exponent), 0.39739, 1e-5);
}

#[test]
fn half_of_the_freed_ground_is_still_vacant_after_each_year() {
    let scene = scene(WORKED);
    let mut model = Model::new(&scene.stand, &scene.catalogue, Refinements::FITTED);
    model.note_felling();
    model
        .records
        .iter_mut()
        .for_each(|record| record.share = 0.0);
    // The worked stand uses 1.94643 of its ground.
    for expected in [0.97322, 0.48661] {
        model.grow_a_year();
        near(model.vacancy.unreached, expected, 1e-4);
    }
}

#[test]
fn crowding_by_two_neighbours() {
    let text = "x,y,dbh\n50,50,30\n53,50,20\n50,45.5,14\n50,60,40\n";
    let scene = open_with(text, |source| {
        source.bounds = Some([0.0, 0.0, 100.0, 100.0])
    })
    .unwrap();
    let mut records = Record::all_of(&scene.stand);
    records[0].share = 0.0;

    let crowding = Crowding::new(&scene.stand, &records).unwrap();
    let stand = Stocking {
        density_index: 800.0,
        basal_area: 30.0,
    };
    near(
        crowding.at([50.0, 50.0].into(), &records, stand),
        78.179,
        0.001,
    );
    // Half of the points around a place on the edge are outside, and three quarters in a corner.
    near(
        crowding.at([0.0, 20.0].into(), &records, stand),
        400.0,
        1e-9,
    );
    near(crowding.at([0.0, 0.0].into(), &records, stand), 600.0, 1e-9);
}

#[test]
#[ignore = "needs STANDWALK_FIELD_DATA"]
fn crowding_on_a_real_plot() {
    let folder = std::path::PathBuf::from(std::env::var_os("STANDWALK_FIELD_DATA").unwrap());
    let mut source = Source::of(folder.join("growth/at_hauersteig.csv"));
    source.import.plot = Some("1".into());
    source.import.visit = Some("1952".into());
    source.bounds = Some([0.0, 0.0, 41.4, 60.5]);
    let scene = open_source(&source).unwrap();

    let model = Model::new(&scene.stand, &scene.catalogue, Refinements::NONE);
    let each = model
        .crowding
        .as_ref()
        .unwrap()
        .of_each(&model.records, model.stocking());
    for (id, expected) in [("3", -0.0476), ("4", 0.0096), ("6", -0.1586)] {
        let row = scene
            .stand
            .trees
            .iter()
            .position(|tree| &*tree.label == id)
            .unwrap();
        // The prototype's area is 0.2 % larger than this rectangle.
        near(each[row], expected, 0.002);
    }
}

#[test]
fn ingrowth_tree_levels_volume_and_biomass() {
    near(ingrowth::recruits_per_ha(500.0), 11.02, 0.005);
    near(tree_level(3.0, 2.0), 0.23553, 1e-5);

    let scene = scene(WORKED);
    let fir = scene.species(&scene.stand.trees[0]);
    near(fir.volume_m3(20.0, 15.0), 0.24352, 1e-5);
    near(fir.biomass_t(20.0), 0.10012, 1e-5);
    near(fir.biomass_t(20.0) * fir.carbon_share(), 0.05046, 1e-5);
}

#[test]
fn a_species_takes_its_own_group_then_its_genus_and_says_if_it_borrows() {
    let catalogue = crate::forest::species::Catalogue::built_in();
    for (name, group, is_borrowed, kg_at_30_cm) in [
        ("Picea abies", "spruce", false, 382.9),
        ("Picea mariana", "spruce", true, 382.9),
        ("Picea glauca", "cold-conifer", true, 319.1),
        ("Pinus radiata", "warm-pine", true, 283.1),
        ("Populus tremula", "aspen-alder", false, 368.6),
        ("Populus nigra", "poplar", false, 368.6),
        ("Tilia cordata", "lime", false, 334.4),
        ("Acer rubrum", "lime-maple", true, 419.7),
        ("Araucaria", "spruce", true, 382.9),
    ] {
        let species = catalogue.get(catalogue.named(name).expect(name));
        assert_eq!(
            (species.growth.group, species.growth.is_borrowed),
            (group, is_borrowed),
            "{name}"
        );
        near(species.biomass_t(30.0) * 1000.0, kg_at_30_cm, 0.05);
    }
}

#[test]
fn whole_trees_die_about_as_often_as_expected() {
    let scene = built_in("mixed-slope");
    let settings = Settings {
        ingrowth: Some(false),
        ..Settings::default()
    };
    let prepared = Prepared::new(&scene, settings);
    let stems_after_30_years = |seed: u64, are_whole: bool| {
        let setup = Setup {
            seed,
            ..prepared.setup(SiteSide::Likeliest)
        };
        figure(
            &mut after(Simulation::with_deaths(setup, are_whole), 30),
            &STEMS,
        )
    };

    let expected = stems_after_30_years(0, false);
    let by_luck = (0..8).map(|seed| stems_after_30_years(seed, true));
    // Some 4,800 trees, of which a fifth die, have a standard error of 0.7 %.
    near(by_luck.sum::<f64>() / 8.0, expected, 0.025 * expected);
}

#[test]
fn trees_stay_sound_and_the_dead_fall() {
    let scene = built_in("mixed-slope");
    let prepared = Prepared::new(
        &scene,
        Settings {
            ingrowth: Some(true),
            ..Settings::default()
        },
    );
    let mut running = prepared.simulation();
    let mut before = trees(&running);
    for _ in 0..100 {
        running.step();
        let now = trees(&running);
        for (old, new) in before.iter().zip(&now) {
            assert!(
                new.dbh_cm >= old.dbh_cm
                    && new.height_m >= old.height_m
                    && new.crown_base_m >= old.crown_base_m
            );
            assert!(
                new.crown_base_m <= new.crown_widest_m
                    && new.crown_widest_m <= new.height_m
                    && new.crown_width_m() > 0.0
            );
            assert!(new.status >= old.status && (old.is_live() || new.dbh_cm == old.dbh_cm));
        }
        before = now;
    }

    let has = |status: Status| before.iter().any(|tree| tree.status == status);
    assert!(has(Status::Dead) && has(Status::Fallen));
    let outline = &scene.stand.area.as_ref().unwrap().boundary;
    assert!(running.recruits.len() > 100);
    assert!(
        running
            .recruits
            .iter()
            .all(|tree| tree.dbh_cm == 7.5 && outline.contains(tree.position_m))
    );
}

#[test]
fn ingrowth_is_on_only_where_diameters_spread_widely() {
    let even_aged = scene(WORKED);
    assert!(
        !Prepared::new(&even_aged, Settings::default())
            .simulation()
            .regeneration()
            .has_ingrowth
    );

    // Dq is 21.7 cm, and the mean by basal area 42.9.
    let scene = scene("dbh,trees per ha\n10,400\n30,100\n60,40\n");
    let prepared = Prepared::new(&scene, Settings::default());
    let grown = after(prepared.simulation(), 1);
    // S is 91.9 + 134.0 + 163.0, so exp(3.5 - 0.0022 S) is 14.07.
    near(grown.recruits[0].per_ha, 14.07, 0.01);
}
