//! What each kind of floor is made of. The colours are linear RGB, and all the numbers are set by eye.

use crate::{
    forest::species::{Floor, Foliage, Season},
    plants::geometry::textures::Texture,
};
use bevy::prelude::*;

pub struct Recipe {
    /// These two multiply the pictures of grass and of litter.
    pub grass_tint: Vec3,
    pub litter_tint: Vec3,
    /// Patches of this colour break up the litter. They are moss where it is moist, and bare soil where it is not.
    pub patch_colour: Vec3,
    /// The patches lie where a noise from -0.5 to 0.5 is above this.
    pub patches_above: f32,
    /// Grass takes over where the canopy's cover is below about this.
    pub grass_below: f32,
    /// A patch of understorey has about this many stones.
    pub stones: f32,
    pub plants: &'static [Plant],
}

pub struct Plant {
    pub build: Build,
    pub colour: Vec3,
    pub year: Year,
    /// Its height, or its fronds' length, lies in this range. None reaches the paint on a stem.
    pub sizes_m: [f32; 2],
    /// It thrives between these covers of the canopy.
    pub covers: [f32; 2],
    /// This is the chance that a place in the midst of a colony has one.
    pub chance: f32,
    /// Outside its colonies it has this share of that chance.
    pub scattered: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Tuft,
    Fern,
    Shrub(Foliage),
}

impl Build {
    pub fn texture(self) -> Texture {
        match self {
            Self::Tuft => Texture::Tuft,
            Self::Fern => Texture::Fern,
            Self::Shrub(foliage) => Texture::Spray(foliage),
        }
    }
}

/// How a plant's colour changes through the year.
#[derive(Clone, Copy, PartialEq)]
pub enum Year {
    Evergreen,
    Withering,
    Grass,
}

impl Year {
    pub fn tint(self, season: Season) -> Vec3 {
        let tints = match self {
            Self::Evergreen => return Vec3::ONE,
            Self::Withering => [
                [1.5, 1.3, 1.2],
                [1.0; 3],
                [2.7, 1.0, 1.1],
                [1.35, 0.42, 1.0],
            ],
            Self::Grass => [
                [1.05, 1.15, 0.9],
                [1.0; 3],
                [1.3, 0.98, 0.95],
                [1.5, 0.9, 1.5],
            ],
        };
        tints[season as usize].into()
    }
}

const GRASS: Plant = Plant {
    build: Build::Tuft,
    colour: Vec3::new(0.16, 0.245, 0.05),
    year: Year::Grass,
    sizes_m: [0.16, 0.36],
    covers: [0.0, 0.3],
    chance: 0.9,
    scattered: 0.7,
};
const FERN: Plant = Plant {
    build: Build::Fern,
    colour: Vec3::new(0.125, 0.24, 0.04),
    year: Year::Withering,
    sizes_m: [0.45, 0.85],
    covers: [0.3, 0.85],
    chance: 0.13,
    scattered: 0.03,
};
const BRAMBLE: Plant = Plant {
    build: Build::Shrub(Foliage::Oval),
    colour: Vec3::new(0.13, 0.25, 0.045),
    year: Year::Withering,
    sizes_m: [0.4, 0.95],
    covers: [0.2, 0.6],
    chance: 0.045,
    scattered: 0.05,
};
const BILBERRY: Plant = Plant {
    build: Build::Shrub(Foliage::Small),
    colour: Vec3::new(0.14, 0.28, 0.05),
    sizes_m: [0.22, 0.38],
    covers: [0.25, 0.85],
    chance: 0.3,
    ..BRAMBLE
};
const HEATHER: Plant = Plant {
    build: Build::Shrub(Foliage::Scale),
    colour: Vec3::new(0.24, 0.16, 0.17),
    year: Year::Evergreen,
    sizes_m: [0.25, 0.42],
    covers: [0.0, 0.35],
    chance: 0.22,
    scattered: 0.1,
};
const SWORD_FERN: Plant = Plant {
    colour: Vec3::new(0.075, 0.19, 0.04),
    year: Year::Evergreen,
    sizes_m: [0.75, 1.25],
    covers: [0.0, 1.0],
    chance: 0.11,
    scattered: 0.3,
    ..FERN
};
const SALAL: Plant = Plant {
    colour: Vec3::new(0.085, 0.21, 0.05),
    year: Year::Evergreen,
    covers: [0.0, 0.85],
    chance: 0.11,
    scattered: 0.12,
    ..BRAMBLE
};
const STRAW: Plant = Plant {
    colour: Vec3::new(0.55, 0.43, 0.19),
    year: Year::Evergreen,
    sizes_m: [0.2, 0.45],
    covers: [0.0, 0.6],
    chance: 0.6,
    scattered: 0.3,
    ..GRASS
};
const ROCKROSE: Plant = Plant {
    build: Build::Shrub(Foliage::Narrow),
    colour: Vec3::new(0.2, 0.245, 0.14),
    year: Year::Evergreen,
    covers: [0.0, 0.7],
    chance: 0.06,
    scattered: 0.15,
    ..BRAMBLE
};
const FORKED_FERN: Plant = Plant {
    colour: Vec3::new(0.2, 0.33, 0.045),
    year: Year::Evergreen,
    sizes_m: [0.5, 0.8],
    covers: [0.0, 0.7],
    chance: 0.3,
    scattered: 0.04,
    ..FERN
};
const CAMELLIA: Plant = Plant {
    colour: Vec3::new(0.07, 0.17, 0.04),
    year: Year::Evergreen,
    sizes_m: [0.6, 1.1],
    covers: [0.1, 0.85],
    chance: 0.025,
    scattered: 0.3,
    ..BRAMBLE
};
const MOWN_GRASS: Plant = Plant {
    sizes_m: [0.06, 0.12],
    covers: [0.0, 0.8],
    ..GRASS
};

static WOODLAND: Recipe = Recipe {
    grass_tint: Vec3::ONE,
    litter_tint: Vec3::ONE,
    patch_colour: Vec3::new(0.058, 0.092, 0.02),
    patches_above: 0.12,
    grass_below: 0.2,
    stones: 5.0,
    plants: &[BRAMBLE, FERN, GRASS],
};
static HEATH: Recipe = Recipe {
    grass_tint: Vec3::new(1.15, 0.85, 1.1),
    litter_tint: Vec3::ONE,
    patch_colour: Vec3::new(0.085, 0.115, 0.022),
    patches_above: -0.06,
    grass_below: 0.1,
    stones: 6.0,
    plants: &[
        HEATHER,
        BILBERRY,
        Plant {
            chance: 0.4,
            ..GRASS
        },
    ],
};
static RAINFOREST: Recipe = Recipe {
    grass_tint: Vec3::new(0.65, 0.75, 0.6),
    litter_tint: Vec3::new(0.9, 0.75, 0.65),
    patch_colour: Vec3::new(0.06, 0.105, 0.014),
    patches_above: -0.1,
    grass_below: 0.02,
    stones: 1.0,
    plants: &[SALAL, SWORD_FERN],
};
static DRY: Recipe = Recipe {
    grass_tint: Vec3::new(2.1, 1.2, 2.0),
    litter_tint: Vec3::new(1.35, 1.35, 1.35),
    patch_colour: Vec3::new(0.24, 0.185, 0.115),
    patches_above: 0.04,
    grass_below: 0.35,
    stones: 14.0,
    plants: &[ROCKROSE, STRAW],
};
static SUBTROPICAL: Recipe = Recipe {
    grass_tint: Vec3::new(0.95, 1.05, 0.75),
    litter_tint: Vec3::new(1.2, 0.95, 0.8),
    patch_colour: Vec3::new(0.165, 0.07, 0.032),
    patches_above: 0.13,
    grass_below: 0.2,
    stones: 2.0,
    plants: &[
        CAMELLIA,
        FORKED_FERN,
        Plant {
            sizes_m: [0.3, 0.6],
            chance: 0.5,
            ..GRASS
        },
    ],
};
static LAWN: Recipe = Recipe {
    grass_tint: Vec3::ONE,
    litter_tint: Vec3::ONE,
    patch_colour: Vec3::new(0.058, 0.092, 0.02),
    patches_above: -0.1,
    grass_below: 0.85,
    stones: 0.0,
    plants: &[MOWN_GRASS],
};

impl Recipe {
    pub fn of(floor: Floor) -> &'static Self {
        match floor {
            Floor::Woodland => &WOODLAND,
            Floor::Heath => &HEATH,
            Floor::Rainforest => &RAINFOREST,
            Floor::Dry => &DRY,
            Floor::Subtropical => &SUBTROPICAL,
            Floor::Lawn => &LAWN,
        }
    }
}
