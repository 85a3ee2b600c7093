//! The compared trees that are built to their sizes: a tree of the stand, or a species at a diameter.

use super::{MeshRequest, Providers};
use crate::{
    base::{NamedNumber, Phrase, Quantity, Result, bail, notes::Notes},
    forest::{
        fill,
        species::{Catalogue, Species},
    },
    plants::{
        geometry::{Detail, Specimen, TreeMesh},
        lsystem::Measurements,
    },
    project::{
        ProjectMessage,
        compare::{Exhibit, SizedSpecies, Slot},
    },
    stand::scenario::StandState,
    survey::{Estimated, Tree, identity::TreeRef},
};
use glam::DVec2;

/// Before its survey a tree's diameter is taken to have grown evenly, and its height with this power of the diameter.
/// That is the power at which stems are equally safe from buckling.
const HEIGHT_EXPONENT: f64 = 2.0 / 3.0;
/// No tree is shrunk to less than this share of its diameter, since a mesh needs some size.
const MIN_AGE: f64 = 0.01;

impl Providers {
    pub(super) fn exhibit_stand_tree(
        &self,
        slot: &Slot,
        wanted: &TreeRef,
        age: f64,
        stand: Option<&StandState>,
    ) -> Result<Exhibit> {
        let found = stand.and_then(|state| Some((state, state.row_of(wanted)?)));
        let Some((state, row)) = found else {
            bail!(ProjectMessage::TreeNotInStand)
        };
        self.check_style(&slot.style)?;

        // A tree of a later year grows through the projected years, and so is in that year's size already.
        let age = if slot.is_projected() { 1.0 } else { age };
        let tree = younger(state.tree(row), age);
        let scene = &*state.scene;
        let mesh = self.stand_tree(&MeshRequest {
            scene,
            tree: &tree,
            row,
            style: &slot.style,
            detail: Detail::High,
        });
        let species = scene.species(&tree);
        Ok(Exhibit {
            year: (age >= 1.0).then_some(state.year),
            ..exhibit_of(tree, species, mesh, slot)
        })
    }

    pub(super) fn exhibit_species(
        &self,
        slot: &Slot,
        wanted: &SizedSpecies,
        age: f64,
    ) -> Result<Exhibit> {
        self.check_style(&slot.style)?;
        let catalogue = Catalogue::shared();
        let Some(kind) = catalogue.named(&wanted.name) else {
            bail!(ProjectMessage::UnknownComparedSpecies {
                name: wanted.name.clone()
            })
        };
        let species = catalogue.get(kind);

        let mut trees = [Tree {
            species: species.latin.as_str().into(),
            kind,
            dbh_cm: wanted.checked_dbh_cm()?,
            position_m: DVec2::ZERO,
            ..Tree::default()
        }];
        fill::fill(
            &mut trees,
            &fill::StandSetting::Open,
            catalogue,
            &mut Notes::default(),
        );
        let [grown] = trees;
        let tree = younger(grown, age);

        let specimen = Specimen::new(&tree, species, Detail::High, slot.options.seed);
        let mut meshes = self
            .0
            .iter()
            .filter_map(|provider| provider.specimen(&slot.style, &specimen));
        let mesh = meshes.next().unwrap_or_default();
        Ok(exhibit_of(tree, species, mesh, slot))
    }
}

/// Returns the tree as it may have been when it had the share `age` of its diameter.
fn younger(mut tree: Tree, age: f64) -> Tree {
    if age < 1.0 {
        let age = age.max(MIN_AGE);
        tree.dbh_cm *= age;
        let heights_m = [
            &mut tree.height_m,
            &mut tree.crown_base_m,
            &mut tree.crown_widest_m,
        ];
        for length_m in heights_m.into_iter().chain(&mut tree.radii_m) {
            *length_m *= age.powf(HEIGHT_EXPONENT);
        }
        tree.estimated.add(Estimated::ALL_SIZES);
    }
    tree
}

fn exhibit_of(tree: Tree, species: &Species, mut mesh: TreeMesh, slot: &Slot) -> Exhibit {
    if !slot.leaves {
        mesh.indices.retain(|&index| {
            let material = mesh.vertices[index as usize].material;
            material.is_wood() && !material.is_withered()
        });
    }

    let length =
        |label: Phrase, value_m: f64| NamedNumber::new(label, Quantity::Length, value_m, 2);
    let dbh = NamedNumber::new(Phrase("form-dbh"), Quantity::Diameter, tree.dbh_cm, 1);
    let figures = [
        (
            length(Measurements::HEIGHT, tree.height_m),
            Estimated::HEIGHT,
        ),
        (
            length(Measurements::CROWN_WIDTH, tree.crown_width_m()),
            Estimated::CROWN_WIDTH,
        ),
        (
            length(Measurements::CLEAR_TRUNK, tree.crown_base_m),
            Estimated::CROWN_BASE,
        ),
        (dbh, Estimated::DBH),
    ];
    let estimated = figures
        .iter()
        .filter(|(_, flag)| tree.estimated.has(flag.or(Estimated::GROWN)));
    Exhibit {
        mesh,
        estimated: estimated.map(|(figure, _)| figure.label).collect(),
        figures: figures.map(|(figure, _)| figure).into(),
        species: species.clone(),
        is_dead: !tree.is_live(),
        tree: Some(tree),
        ..Exhibit::default()
    }
}
