//! Trees to be seen side by side: what each slot holds, and building it.

use super::Scene;
use crate::{
    base::{Message, Result, bail, notes::Notes},
    forestry::species::{Catalogue, Species},
    geometry::{
        Detail, TreeMesh,
        plant::{PlantOptions, plant_mesh},
        styles::Styles,
    },
    lidar::{self, FitOptions, Method, Scores},
    lsystem::{Form, FormOptions, Measurements, Parameter, Segment, Skeleton, TropismModel},
};
use glam::Vec3;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const MAX_SLOTS: usize = 6;
const MAX_DRAWN_SEGMENTS: usize = 600_000;
pub const PRESETS: [(&str, &str); 4] = [
    ("pears", "Three pear forms"),
    ("tropism", "Tropism models"),
    ("habits", "Four branching habits"),
    ("pepper-growth", "Pepper through time"),
];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    Form(String),
    File(PathBuf),
    Cloud(PathBuf),
    /// A row of the open stand, counted from 1.
    Tree(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum WoodColour {
    #[default]
    Bark,
    /// By branch order
    Order,
    /// By growth zone
    Zone,
}

impl WoodColour {
    /// The classes, in the order of their numbers in a mesh's `tone`.
    pub fn legend(self) -> &'static [&'static str] {
        match self {
            Self::Bark => &[],
            Self::Order => &["trunk", "order 1", "order 2", "order 3", "order 4 and up"],
            Self::Zone => &["mature", "meristem", "elongating"],
        }
    }

    fn class(self, segment: &Segment) -> f32 {
        match self {
            Self::Bark => 0.0,
            Self::Order => segment.order.min(4).into(),
            Self::Zone => [1.0, 2.0, 0.0][segment.zone as usize],
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Slot {
    pub subject: Subject,
    pub label: Option<String>,
    /// The grammar as edited in the window.
    pub text: Option<String>,
    pub leaves: bool,
    pub colour: WoodColour,
    pub style: String,
    pub method: Method,
    pub stage: u8,
    pub points: bool,
    pub tree_id: Option<u32>,
    pub ground_m: Option<f64>,
    pub options: FormOptions,
}

impl Default for Slot {
    fn default() -> Self {
        Self {
            subject: Subject::Form("broadleaf".into()),
            label: None,
            text: None,
            leaves: true,
            colour: WoodColour::Bark,
            style: "branching".into(),
            method: Method::default(),
            stage: 3,
            points: true,
            tree_id: None,
            ground_m: None,
            options: FormOptions::default(),
        }
    }
}

/// A slot as built.
#[derive(Clone, Default)]
pub struct Exhibit {
    pub mesh: TreeMesh,
    pub species: Species,
    pub is_dead: bool,
    pub colour: WoodColour,
    pub points: Vec<Vec3>,
    pub figures: Vec<(&'static str, String)>,
    pub parameters: Vec<Parameter>,
    pub steps: u32,
    pub tropism: TropismModel,
    pub influence: usize,
}

pub fn preset(name: &str) -> Option<Vec<Slot>> {
    let varied = |form: &str, label: String, options: FormOptions| Slot {
        label: Some(label),
        options,
        ..Slot::named(form)
    };

    Some(match name {
        "pears" => [
            "pear-central-leader",
            "pear-small-crown",
            "pear-open-centre",
        ]
        .map(Slot::named)
        .into(),
        "habits" => [
            "monopodial",
            "sympodial",
            "dichotomous",
            "false-dichotomous",
        ]
        .map(Slot::named)
        .into(),
        "tropism" => [
            ("no", TropismModel::None),
            ("classical", TropismModel::Classical),
            ("taper", TropismModel::Taper),
        ]
        .map(|(name, model)| {
            varied(
                "tropism-tree",
                format!("{name} tropism"),
                FormOptions {
                    tropism: Some(model),
                    ..FormOptions::default()
                },
            )
        })
        .into(),
        "pepper-growth" => [
            (6.0, 0.0),
            (10.0, 0.0),
            (14.0, 0.0),
            (18.0, 0.0),
            (18.0, 16.0),
        ]
        .map(|(steps, bend)| {
            let options = FormOptions {
                steps: Some(steps),
                set: [("lambda".into(), bend)].into(),
                ..FormOptions::default()
            };
            varied(
                "pepper",
                format!("step {steps}{}", if bend > 0.0 { ", bent" } else { "" }),
                options,
            )
        })
        .into(),
        _ => return None,
    })
}

/// The look of a plant whose grammar names a species, or of a generic broadleaf.
pub fn species_named(name: Option<&str>) -> Result<Species> {
    static CATALOGUE: std::sync::LazyLock<Catalogue> =
        std::sync::LazyLock::new(Catalogue::built_in);
    let name = name.unwrap_or("Broadleaf");
    let Some(kind) = CATALOGUE.named(name) else {
        bail!(Message::UnknownGrammarSpecies {
            name: name.to_string()
        })
    };
    Ok(CATALOGUE.get(kind).clone())
}

pub fn mesh_of(skeleton: &Skeleton, has_leaves: bool, colour: WoodColour) -> Result<TreeMesh> {
    let parts = skeleton.segments.len() + skeleton.organs.len() + skeleton.polygons.len();
    if parts > MAX_DRAWN_SEGMENTS {
        bail!(Message::TooManyPartsToDraw {
            parts,
            limit: MAX_DRAWN_SEGMENTS
        });
    }

    Ok(plant_mesh(
        skeleton,
        PlantOptions {
            detail: Detail::High,
            has_leaves,
            is_photograph: false,
        },
        |segment| colour.class(segment),
    ))
}

impl Slot {
    /// A built-in form, a grammar file or a cloud.
    pub fn named(name: &str) -> Self {
        let path = Path::new(name);
        let is_cloud = lidar::is_cloud_file(path)
            || ["csv", "txt"].contains(&crate::base::files::extension(path).as_str());

        let subject = match (is_cloud, path.is_file()) {
            (true, _) => Subject::Cloud(path.into()),
            (false, true) => Subject::File(path.into()),
            (false, false) => Subject::Form(name.into()),
        };

        Self {
            subject,
            leaves: !is_cloud,
            ..Self::default()
        }
    }

    pub fn file_mut(&mut self) -> Option<&mut PathBuf> {
        if let Subject::File(path) | Subject::Cloud(path) = &mut self.subject {
            Some(path)
        } else {
            None
        }
    }

    pub fn title(&self) -> String {
        self.label.clone().unwrap_or_else(|| match &self.subject {
            Subject::Form(name) => name.clone(),
            Subject::File(path) | Subject::Cloud(path) => path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            Subject::Tree(row) => format!("row {row}"),
        })
    }

    pub fn has_grammar(&self) -> bool {
        matches!(self.subject, Subject::Form(_) | Subject::File(_))
    }

    /// The slot's grammar, if it holds one.
    pub fn form(&self) -> Option<Result<Form>> {
        let name = match &self.subject {
            Subject::Form(name) => name.clone(),
            Subject::File(path) => path.display().to_string(),
            Subject::Cloud(_) | Subject::Tree(_) => return None,
        };

        Some(self.text.clone().map_or_else(
            || Form::find(&name),
            |text| {
                Ok(Form {
                    name: name.clone(),
                    text,
                })
            },
        ))
    }

    /// `age` runs from 0 to 1, which is fully grown.
    pub fn build(&self, age: f64, scene: Option<&Scene>, styles: &Styles) -> Result<Exhibit> {
        let exhibit = |skeleton: &Skeleton, species: Option<&str>| {
            let mesh = mesh_of(skeleton, self.leaves, self.colour)?;
            let figures = Measurements::of(skeleton).lines().into();
            Ok(Exhibit {
                mesh,
                figures,
                species: species_named(species)?,
                colour: self.colour,
                ..Exhibit::default()
            })
        };

        match (&self.subject, self.form()) {
            (_, Some(form)) => {
                let form = form?;
                let grammar = form.compile(&self.options)?;
                let (skeleton, _) = grammar.grow(
                    self.options.steps.unwrap_or(grammar.settings.steps.into()) * age,
                    self.options.seed,
                )?;

                let built = exhibit(&skeleton, grammar.settings.species.as_deref())?;
                let steps = grammar.settings.steps;
                let tropism = &grammar.settings.tropism;

                Ok(Exhibit {
                    steps,
                    tropism: tropism.model,
                    influence: tropism.influence,
                    parameters: grammar.parameters,
                    ..built
                })
            }
            (Subject::Cloud(path), _) => {
                let cloud = lidar::read(path)?
                    .single_tree(self.tree_id, self.ground_m, &mut Notes::default())
                    .map_err(|e| e.within(path.display()))?;

                let skeleton = lidar::fit(
                    &cloud,
                    FitOptions {
                        method: self.method,
                        seed: self.options.seed,
                    },
                )
                .after_stage(self.stage.max(1));

                let (mut built, scores): (Exhibit, _) = (
                    exhibit(&skeleton, None)?,
                    Scores::of(&skeleton, &cloud.points, cloud.tolerance_m()),
                );

                built.figures.extend(scores.lines());
                let shown = cloud
                    .points
                    .iter()
                    .step_by(cloud.points.len().div_ceil(5000))
                    .filter(|_| self.points);

                Ok(Exhibit {
                    points: shown.map(|point| point.as_vec3()).collect(),
                    ..built
                })
            }
            (subject, _) => self.build_tree(subject, scene, styles),
        }
    }

    fn build_tree(
        &self,
        subject: &Subject,
        scene: Option<&Scene>,
        styles: &Styles,
    ) -> Result<Exhibit> {
        let row = if let Subject::Tree(row) = subject {
            row.wrapping_sub(1)
        } else {
            usize::MAX
        };

        let Some((scene, tree)) =
            scene.and_then(|scene| Some((scene, scene.stand.trees.get(row)?)))
        else {
            bail!(Message::TreeNotInStand);
        };

        let mut mesh = scene
            .workshop
            .mesh(tree, row, &*styles.find(&self.style)?, Detail::High);

        if !self.leaves {
            mesh.indices
                .retain(|&index| mesh.vertices[index as usize].material.is_wood());
        }

        let figures = [
            ("Height, m", tree.height_m),
            ("Crown width, m", tree.crown_width_m()),
            ("Clear trunk, m", tree.crown_base_m),
            ("DBH, cm", tree.dbh_cm),
        ];

        let figures = figures
            .map(|(name, value)| (name, format!("{value:.2}")))
            .into();

        Ok(Exhibit {
            mesh,
            figures,
            species: scene.workshop.species(tree).clone(),
            is_dead: !tree.is_live(),
            ..Exhibit::default()
        })
    }
}
