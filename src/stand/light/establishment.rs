//! A map of where one species' seedlings could establish.

use super::{Layer, LayerKind, LightMap, Part};
use crate::{
    base::{Error, Result, notes::Note},
    forest::{
        ForestMessage,
        growth::establishment::{self, Needs, Parent, SeedRain},
        species::Catalogue,
    },
    stand::{StandMessage, scenario::StandState},
    survey::Row,
};

/// The seedlings that a map is made for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Seedlings {
    /// Their species, as the catalogue numbers it.
    pub kind: u16,
    /// They must come from the seed of the stand's own trees, and are not planted.
    pub are_natural: bool,
}

impl Seedlings {
    pub fn named(name: &str, are_natural: bool, catalogue: &Catalogue) -> Result<Self> {
        let unknown = || Error::input(ForestMessage::NoSuchSpecies { name: name.into() });
        Ok(Self {
            kind: catalogue.named(name).ok_or_else(unknown)?,
            are_natural,
        })
    }

    /// Each cell has the seedlings' growth against that in the open, or 0 where they would not last. For natural
    /// seedlings, that is multiplied by their share of the seed.
    pub fn layer(self, map: &LightMap, state: &StandState) -> Layer {
        let needs = Needs::of(state.scene.catalogue.get(self.kind));
        let rain = self.are_natural.then(|| seed_rain(map, state));
        let seed_share = |cell: usize| {
            let Some(rain) = &rain else { return 1.0 };
            let number = rain.kinds.iter().position(|kind| *kind == self.kind);
            number.map_or(0.0, |number| {
                rain.shares_at(map.grid.centre_of(cell))[number]
            })
        };

        let mut layer = map.layer(Part::Total);
        layer.kind = LayerKind::Establishment;
        for (cell, value) in layer
            .values
            .iter_mut()
            .enumerate()
            .filter(|(_, light)| light.is_finite())
        {
            *value = (needs.chance_in(f64::from(*value)) * seed_share(cell)) as f32;
        }
        layer
    }

    /// What a reader of the map must know.
    pub fn notes(self, catalogue: &Catalogue) -> Vec<Note> {
        let species = catalogue.get(self.kind);
        let model = establishment::stand_in_for(species);
        let borrowed = (model != species.latin).then(|| StandMessage::SeedlingsBorrowed {
            species: species.latin.clone(),
            model: model.into(),
        });
        let messages = [Some(StandMessage::EstablishmentUnfounded), borrowed];
        messages.into_iter().flatten().map(Note::warning).collect()
    }
}

/// Trees that are marked or felled in this year still count, since their seed is on the ground.
fn seed_rain(map: &LightMap, state: &StandState) -> SeedRain {
    let before_felling = state.unedited();
    let sample = state.scene.sample();
    let trees = Row::all(state.tree_count()).map(|row| before_felling.tree(row));
    let parents = trees.filter(|tree| tree.is_live()).map(|tree| Parent {
        kind: tree.kind,
        position_m: tree.position_m,
        dbh_cm: tree.dbh_cm,
        basal_area: tree.basal_area_m2() * sample.weight(&tree),
    });
    SeedRain::new(parents, map.grid.extent, &state.scene.catalogue)
}
