//! Builds any tree of a stand: as a named form, from its own scan, or in the chosen style.

use super::Source;
use crate::{
    base::{Message, Result, files, notes::Notes},
    forestry::species::{Catalogue, Species},
    geometry::{
        Detail, Specimen, TreeMesh,
        plant::{PlantOptions, plant_mesh, planted_mesh},
        styles::{self, Branching, Styles, TreeStyle},
        textures::Texture,
    },
    lidar::{self, FitOptions, TreeCloud},
    lsystem::{Form, FormOptions, Grammar},
    survey::{Stand, Tree},
};
use glam::DVec3;
use std::collections::{BTreeSet, HashMap};

pub struct Workshop {
    pub catalogue: Catalogue,
    pub seed: u64,
    forms: HashMap<String, Grammar>,
    /// Each tree's own points, when the stand is a scan.
    scans: Vec<Vec<DVec3>>,
}

impl Workshop {
    pub fn new(
        catalogue: Catalogue,
        stand: &Stand,
        scans: Vec<Vec<DVec3>>,
        source: &Source,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut workshop = Self {
            catalogue,
            seed: source.seed,
            forms: HashMap::new(),
            scans,
        };

        for photograph in workshop.photographs() {
            photograph.paint()?;
        }

        let names: BTreeSet<String> = stand
            .trees
            .iter()
            .filter_map(|tree| workshop.form_name(tree))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(str::to_owned)
            .collect();

        for name in names.into_iter().take(200) {
            let beside = files::folder_of(&source.stand).join(&name);
            let form = Form::find(&if beside.is_file() {
                beside.to_string_lossy()
            } else {
                name.as_str().into()
            });

            match form.and_then(|form| {
                form.grow(&FormOptions::default())
                    .map_err(|error| error.within(&name))
            }) {
                Ok(plant) => drop(workshop.forms.insert(name, plant.grammar)),
                Err(error) => notes.warn(Message::FormUnusable {
                    form: name.to_string(),
                    reason: Box::new(error.message()),
                }),
            }
        }

        Ok(workshop)
    }

    pub fn photographs(&self) -> BTreeSet<Texture> {
        let images = self.catalogue.species.iter().flat_map(|species| {
            [
                &species.bark_image,
                &species.branch_image,
                &species.tip_image,
            ]
        });
        images.flatten().cloned().map(Texture::Photograph).collect()
    }

    pub fn species(&self, tree: &Tree) -> &Species {
        self.catalogue.get(tree.kind)
    }

    pub fn specimen<'a>(&'a self, tree: &'a Tree, detail: Detail) -> Specimen<'a> {
        Specimen::new(tree, self.species(tree), detail, self.seed)
    }

    /// A scanned stand is best seen with the branches that were fitted to it.
    pub fn usual_style(&self) -> &'static str {
        if self.scans.is_empty() {
            Styles::DEFAULT
        } else {
            "branching"
        }
    }

    fn form_name<'a>(&'a self, tree: &'a Tree) -> Option<&'a str> {
        tree.form.as_deref().or(self.species(tree).form.as_deref())
    }

    /// `row` is the tree's place in the stand.
    pub fn mesh(&self, tree: &Tree, row: usize, style: &dyn TreeStyle, detail: Detail) -> TreeMesh {
        let specimen = self.specimen(tree, detail);
        let is_branching = style.name() == Branching.name();
        if tree.is_live() && (is_branching || style.name() == Styles::DEFAULT) {
            let grammar = self.form_name(tree).and_then(|name| self.forms.get(name));
            if let Some(Ok((skeleton, _))) =
                grammar.map(|grammar| grammar.grow(grammar.settings.steps.into(), specimen.seed))
            {
                return planted_mesh(skeleton, &specimen);
            }

            if let Some(points) = self
                .scans
                .get(row)
                .filter(|points| is_branching && points.len() >= 10)
            {
                return fitted_mesh(points, &specimen);
            }
        }

        styles::build(style, &specimen)
    }
}

fn fitted_mesh(points: &[DVec3], tree: &Specimen) -> TreeMesh {
    let cloud = TreeCloud {
        origin: DVec3::ZERO,
        points: points.to_vec(),
        height_m: tree.tree.height_m,
        crown_width_m: tree.tree.crown_width_m(),
        stem_width_m: tree.tree.dbh_cm / 100.0,
        stem_is_measured: false,
        visible_stem: vec![DVec3::Z * tree.tree.crown_base_m],
    };

    let mut fit = lidar::fit(
        &cloud,
        FitOptions {
            seed: tree.seed,
            ..FitOptions::default()
        },
    );

    fit.add_leaves(cloud.crown_width_m * 0.12 + 0.3);
    let options = PlantOptions {
        detail: tree.detail,
        has_leaves: true,
        is_photograph: tree.species.branch_image.is_some(),
    };

    let mut mesh = plant_mesh(&fit.skeleton, options, |_| 0.0);
    mesh.vertices
        .iter_mut()
        .for_each(|vertex| vertex.position.z = vertex.position.z.min(tree.crown.top_m));
    mesh
}
