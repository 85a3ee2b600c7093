//! Gives each vertex of a tree its picture and its colour, by its species and the season.

use super::{
    Atlas, Vertices,
    vertices::{Finish, Shading, linear_of},
};
use crate::{
    base::maths::smoothstep,
    forest::species::{Bark, Season, Species},
    plants::geometry::{
        Material, TreeMesh, Vertex,
        textures::{Look, Texture},
        twigs,
    },
    stand::view::palette,
};
use bevy::prelude::*;

/// These set how a vertex's tone changes its colour: bark gets lighter, and foliage yellower.
const BARK_PER_TONE: f32 = 0.22;
const FOLIAGE_PER_TONE: Vec3 = Vec3::new(0.3, 0.2, -0.05);
/// Wood that is coloured by class is brightened, so that it matches its legend in the shade too.
const CLASS_BRIGHTNESS: f32 = 1.6;
/// In autumn a spray of middling tone has turned by this share, and a paler one by this much more.
const TURNED: f32 = 0.85;
const TURNED_PER_TONE: f32 = 0.55;
/// This share of a flowering tree's foliage cards shows blossom.
const BLOSSOM_SHARE: f32 = 0.85;
/// A form that grows by years has put out only the rest of its leaves while it blossoms.
const UNFOLDED_SHARE: f32 = 0.7;
/// Bark that roughens begins to at the first radius, and is as rough as it gets from the second on.
const ROUGHENING_M: [f32; 2] = [0.02, 0.35];
/// Bark that stays smooth shows its pattern as strongly as half-grown bark does.
const SMOOTH_ROUGHNESS: f32 = 0.5;
/// Wood has the twigs' colour up to the first radius, and the stem's from the second on.
const TWIG_TO_STEM_M: [f32; 2] = [0.004, 0.03];
/// The upper bark takes over between these shares of a tree's height.
const UPPER_BARK: [f32; 2] = [0.18, 0.5];
/// The inside of a leafless crown gets only this share of the shade that leaves would cast.
const BARE_SHADE: f32 = 0.35;
/// Twigs of every species are about this dark, whatever the stem's bark.
pub const TWIG_COLOUR: palette::Rgb = [78, 66, 54];

/// A large multiplier scrambles a tone, so that its fractional part serves as a random number.
const TONE_HASH: f32 = 977.0;

pub struct Finishing<'a> {
    pub species: &'a Species,
    pub is_live: bool,
    /// This offset of tone sets a tree apart from its neighbours.
    pub own_tone: f32,
    /// Whether the wood's tones are indices into the palette of categories.
    pub has_classes: bool,
    pub season: Season,
    /// Such a tree has all its twigs and its blossom in its mesh, so the season paints none on its leafy cards.
    pub grows_by_years: bool,
}

impl Finishing<'_> {
    pub fn apply(&self, mut mesh: TreeMesh, atlas: &Atlas) -> Vertices {
        let has_twigs = self.is_bare() && !self.grows_by_years;
        let twigs = has_twigs.then(|| twigs::in_place_of_leaves(&mesh));
        let top_m = mesh.bounds().1.z;
        self.shed(&mut mesh);
        let shadings: Vec<(Material, Shading)> = Material::all()
            .map(|material| (material, self.shading(material, atlas)))
            .collect();
        let of = |wanted: Material| {
            let found = shadings.iter().find(|(material, _)| *material == wanted);
            found.expect("every material has one").1
        };
        let blossom_layers = Vec::from_iter(
            (0..=Material::MAX_HALVINGS).map(|halvings| atlas.layer(&Texture::Blossom(halvings))),
        );

        let shading = |vertex: &Vertex| {
            let usual = of(vertex.material);
            match vertex.material {
                Material::Bark if self.has_classes => Shading {
                    colour: linear_of(palette::CATEGORIES[vertex.tone as usize]) * CLASS_BRIGHTNESS,
                    ..of(Material::Fruit)
                },
                Material::Bark => Shading {
                    colour: self.bark_colour(vertex, usual.colour, top_m),
                    ..usual
                },
                Material::Flower | Material::WitheredSpray | Material::WitheredLeaf => usual,
                _ if usual.finish == Finish::Foliage => self.leaves(vertex, usual, &blossom_layers),
                _ => Shading {
                    colour: usual.colour * self.toning(vertex),
                    ..usual
                },
            }
        };

        let mut vertices = Vertices::default();
        vertices.add_with_bark(&mesh, shading, |vertex| self.roughness(vertex));
        vertices.add_twigs(&twigs.unwrap_or_default(), twig_colour(), atlas);
        vertices
    }

    fn roughness(&self, vertex: &Vertex) -> f32 {
        if !self.species.bark.roughens() || self.species.bark_image.is_some() {
            return SMOOTH_ROUGHNESS;
        }
        let [young_m, old_m] = ROUGHENING_M;
        f32::inverse_lerp(young_m, old_m, vertex.wood_radius_m)
            .clamp(0.0, 1.0)
            .sqrt()
    }

    fn bark_colour(&self, vertex: &Vertex, usual: Vec3, top_m: f32) -> Vec3 {
        let species = self.species;
        let mut colour = usual;
        if self.is_live && species.bark_image.is_none() {
            if let Some(upper) = species.upper_bark_colour {
                let share = smoothstep(UPPER_BARK[0], UPPER_BARK[1], vertex.position.z / top_m);
                colour = colour.lerp(linear_of(upper.0) * 2.0, share);
            } else if species.bark == Bark::Birch {
                // Only a birch's twigs differ much from its stem.
                let share = smoothstep(TWIG_TO_STEM_M[0], TWIG_TO_STEM_M[1], vertex.wood_radius_m);
                colour = twig_colour().lerp(colour, share);
            }
        }
        colour * (1.0 + BARK_PER_TONE * vertex.tone)
    }

    fn is_bare(&self) -> bool {
        self.species.foliage_colour_in(self.season).is_none()
    }

    /// Removes the leaves, flowers and fruit that the season lacks.
    fn shed(&self, mesh: &mut TreeMesh) {
        let is_in_blossom = self.species.blossom_in(self.season).is_some();
        let is_gone = |vertex: &Vertex| match vertex.material {
            Material::Leaf => self.is_bare(),
            // A tree in blossom has put out only some of its leaves.
            Material::Spray if self.grows_by_years => {
                self.is_bare() || (is_in_blossom && luck_of(vertex) < UNFOLDED_SHARE)
            }
            Material::Spray | Material::Bough(_) | Material::Tip => self.is_bare(),
            Material::Flower if self.grows_by_years => self.season != Season::Spring,
            Material::Flower => self.season == Season::Winter,
            Material::Fruit => matches!(self.season, Season::Winter | Season::Spring),
            _ => false,
        };
        mesh.indices
            .retain(|index| !is_gone(&mesh.vertices[*index as usize]));

        for vertex in mesh
            .vertices
            .iter_mut()
            .filter(|vertex| self.is_bare() && vertex.position.z > 1.0)
        {
            vertex.light = 1f32.lerp(vertex.light, BARE_SHADE);
        }
    }

    fn shading(&self, material: Material, atlas: &Atlas) -> Shading {
        let finish = match material {
            Material::Bark => Finish::Bark,
            Material::Cut => Finish::Plain,
            Material::Twigs => Finish::Twigs,
            Material::Fruit | Material::Solid => Finish::Envelope,
            Material::Spray
            | Material::WitheredSpray
            | Material::WitheredLeaf
            | Material::Bough(_)
            | Material::Tip
            | Material::Leaf
            | Material::Flower => Finish::Foliage,
        };
        let look = Look::of(material, self.species, self.is_live);
        Shading {
            layer: atlas.layer(&look.texture),
            finish,
            colour: match material {
                Material::Solid if self.is_bare() => twig_colour(),
                _ => look.colour,
            },
        }
    }

    fn toning(&self, vertex: &Vertex) -> Vec3 {
        Vec3::ONE + FOLIAGE_PER_TONE * (vertex.tone + self.own_tone)
    }

    /// Colours foliage for the season.
    fn leaves(&self, vertex: &Vertex, summer: Shading, blossom_layers: &[usize]) -> Shading {
        if let Some(colour) = self.species.blossom_in(self.season).filter(|_| {
            luck_of(vertex) < BLOSSOM_SHARE && vertex.material.is_spray() && !self.grows_by_years
        }) {
            let halvings = match vertex.material {
                Material::Bough(halvings) => halvings,
                _ => 0,
            };
            return Shading {
                layer: blossom_layers[usize::from(halvings)],
                colour: linear_of(colour.0) * 2.0,
                ..summer
            };
        }

        let green = self.species.foliage_colour;
        let turned = match self.season {
            Season::Autumn => {
                (TURNED + TURNED_PER_TONE * (vertex.tone + self.own_tone)).clamp(0.0, 1.0)
            }
            _ => 1.0,
        };
        let own = green.toward(
            self.species.foliage_colour_in(self.season).unwrap_or(green),
            turned,
        );
        // The season's change is applied as a ratio, so that it tints a photograph too.
        let change = (linear_of(own.0) + 1e-3) / (linear_of(green.0) + 1e-3);
        Shading {
            colour: summer.colour * change * self.toning(vertex),
            ..summer
        }
    }
}

/// The colour multiplies a mid-grey picture.
fn twig_colour() -> Vec3 {
    linear_of(TWIG_COLOUR) * 2.0
}

/// Returns a random number from 0 to 1 for a leafy card. All of its vertices have one tone, which is hashed.
fn luck_of(vertex: &Vertex) -> f32 {
    (vertex.tone * TONE_HASH).rem_euclid(1.0)
}
