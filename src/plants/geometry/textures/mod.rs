//! Generated pictures of bark, foliage and ground.
//!
//! Bark and foliage are painted around mid-grey and multiplied by twice the species' colour, so that one picture
//! serves many species.

mod bark;
mod bough;
mod canvas;
mod crowns;
mod field;
mod fronds;
mod ground;
mod leaves;
mod mipmaps;
mod needles;
mod seasonal;

pub use canvas::{linear, srgb};
pub use field::Field;
pub use mipmaps::with_mipmaps;

use super::Material;
use crate::{
    base::{Error, Result, StoredFile, files, maths::mean},
    forest::species::{Bark, Foliage, Habit, Species},
    plants::PlantMessage,
};
use canvas::Canvas;
use glam::Vec3;
use image::RgbaImage;
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

pub const SIZE: u32 = 512;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Texture {
    Plain,
    Bark(Bark),
    Cut,
    Twigs,
    Spray(Foliage),
    /// The number says how many times the card's length is halved to give a spray's.
    Bough(Foliage, u8),
    /// These two are whole crowns as they look from afar: a leafless one, and a palm's.
    BareCrown,
    Rosette,
    /// It replaces a spray or a bough in spring. The number is the bough's, or 0 for a spray.
    Blossom(u8),
    Leaf(Foliage),
    Tip,
    Flower,
    Fern,
    Tuft,
    Litter,
    Needles,
    Grass,
    Rock,
    Lobes,
    Tiers,
    /// Each of the four channels holds an independent smooth noise.
    Noise,
    Photograph(StoredFile),
    /// These pixels make a picture of any size, which is meant for an exported file.
    Pixels {
        width: u32,
        rgba: Arc<[u8]>,
    },
}

impl Texture {
    /// Tells whether the texture's alpha cuts out a shape.
    pub fn is_cut_out(&self) -> bool {
        matches!(
            self,
            Self::Twigs
                | Self::Spray(_)
                | Self::Bough(..)
                | Self::BareCrown
                | Self::Rosette
                | Self::Blossom(_)
                | Self::Leaf(_)
                | Self::Tip
                | Self::Flower
                | Self::Fern
                | Self::Tuft
                | Self::Photograph(_)
        )
    }

    /// Returns the share of a kite-shaped card that the texture covers.
    pub fn kite_cover(&self) -> f32 {
        static KNOWN: Mutex<BTreeMap<Texture, f32>> = Mutex::new(BTreeMap::new());

        let measure = || {
            let picture = self.paint().ok()?;
            let from_middle = |place: u32| (2 * place + 1).abs_diff(SIZE);
            let kite = picture
                .enumerate_pixels()
                .filter(|(x, y, _)| from_middle(*x) + from_middle(*y) <= SIZE);
            mean(kite.map(|(.., pixel)| f64::from(pixel[3]) / 255.0))
        };
        let known = || KNOWN.lock().expect("nothing panics while holding it");
        let cover = known().get(self).copied();
        let cover = cover.unwrap_or_else(|| measure().unwrap_or(1.0) as f32);
        known().insert(self.clone(), cover);
        cover
    }

    pub fn paint(&self) -> Result<RgbaImage> {
        let canvas = match self {
            Self::Plain => Canvas::filled(|_| Vec3::splat(0.5).extend(1.0)),
            Self::Bark(kind) => bark::bark(*kind),
            Self::Cut => bark::cut(),
            Self::Twigs => needles::twigs(),
            Self::Spray(kind) => spray(*kind),
            Self::Bough(kind, halvings) => bough::bough(&spray(*kind), *halvings),
            Self::BareCrown => seasonal::bare(),
            Self::Rosette => crowns::rosette(),
            Self::Blossom(0) => seasonal::blossom(),
            Self::Blossom(halvings) => bough::bough(&seasonal::blossom(), *halvings),
            Self::Leaf(Foliage::Feather) => fronds::feather(),
            Self::Leaf(Foliage::Fan) => fronds::fan(),
            Self::Leaf(Foliage::Paddle) => fronds::paddle(),
            Self::Leaf(kind) => leaves::single(*kind),
            Self::Tip => needles::tip(),
            Self::Flower => leaves::flower(),
            Self::Fern => leaves::fern(),
            Self::Tuft => ground::tuft(),
            Self::Litter => ground::litter(),
            Self::Needles => ground::needles(),
            Self::Grass => ground::grass(),
            Self::Rock => ground::rock(),
            Self::Lobes => crowns::lobes(),
            Self::Tiers => crowns::tiers(),
            Self::Noise => ground::noise(),
            Self::Pixels { width, rgba } => {
                let height = rgba.len() as u32 / 4 / width;
                return Ok(
                    RgbaImage::from_raw(*width, height, rgba.to_vec()).expect("it has whole rows")
                );
            }
            Self::Photograph(file) => {
                let bytes = file.read()?;
                let unreadable = |error: image::ImageError| {
                    Error::input(PlantMessage::UnreadablePicture {
                        path: file.path().into(),
                        reason: error.to_string(),
                    })
                };

                let picture = files::guarded("image", || {
                    image::load_from_memory(&bytes).map_err(unreadable)
                })?;
                return Ok(picture
                    .resize_exact(SIZE, SIZE, image::imageops::FilterType::Triangle)
                    .into_rgba8());
            }
        };

        Ok(canvas.into_image(self.is_cut_out()))
    }
}

fn spray(kind: Foliage) -> Canvas {
    match kind {
        Foliage::Pine => needles::tufts(),
        _ if kind.is_needles() => needles::spray(kind),
        _ => leaves::spray(kind),
    }
}

/// A look is how one material appears on one species: a texture, and the linear colour that multiplies it.
#[derive(Debug, Clone, PartialEq)]
pub struct Look {
    pub texture: Texture,
    pub colour: Vec3,
}

impl Look {
    pub fn of(material: Material, species: &Species, is_live: bool) -> Self {
        let [bark, foliage, fruit] = [
            species.bark_colour,
            species.foliage_colour,
            species.fruit_colour,
        ]
        .map(|colour| Vec3::from(colour.0.map(linear)));

        let weathered = Vec3::new(0.2, 0.185, 0.165);
        let withered = Vec3::new(0.115, 0.058, 0.024);
        // A style that gives a palm sprays draws them as pinnate leaves.
        let of_sprays = match species.foliage {
            kind if kind.is_giant() => Foliage::Pinnate,
            kind => kind,
        };
        let (photograph, texture, colour) = match material {
            Material::Bark => (
                &species.bark_image,
                Texture::Bark(species.bark),
                if is_live {
                    bark
                } else {
                    bark.lerp(weathered, 0.55)
                },
            ),
            Material::Cut => (&None, Texture::Cut, Vec3::new(0.45, 0.33, 0.19)),
            Material::WitheredSpray => (&None, Texture::Spray(of_sprays), withered),
            Material::WitheredLeaf => (
                &None,
                Self::of(Material::Leaf, species, true).texture,
                withered.lerp(weathered, 0.25),
            ),
            Material::Twigs => (&None, Texture::Twigs, bark.lerp(weathered, 0.5) * 0.7),
            Material::Spray => (&species.branch_image, Texture::Spray(of_sprays), foliage),
            Material::Bough(halvings) => (
                &species.branch_image,
                Texture::Bough(of_sprays, halvings),
                foliage,
            ),
            Material::Tip if species.habit == Habit::Conifer => {
                (&species.tip_image, Texture::Tip, foliage)
            }
            Material::Tip => (&species.tip_image, Texture::Spray(of_sprays), foliage),
            Material::Leaf if species.foliage.is_needles() => {
                (&None, Texture::Spray(of_sprays), foliage)
            }
            Material::Leaf => (&None, Texture::Leaf(species.foliage), foliage),
            Material::Flower => (&None, Texture::Flower, Vec3::splat(0.5)),
            Material::Fruit => (&None, Texture::Plain, fruit),
            Material::Solid => (&None, Texture::Plain, foliage),
        };

        match photograph {
            Some(path) => Self {
                texture: Texture::Photograph(path.clone()),
                colour: Vec3::ONE,
            },
            None => Self {
                texture,
                colour: colour * 2.0,
            },
        }
    }
}
