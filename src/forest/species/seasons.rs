//! How a species looks through the year. The colours are set by eye.

use super::{Colour, Habit, Species};

#[derive(Debug, Clone, Copy, PartialEq, Default, clap::ValueEnum)]
pub enum Season {
    Spring,
    #[default]
    Summer,
    Autumn,
    Winter,
}

/// The built-in broadleaf genera whose usual trees keep their leaves. A species file can say otherwise.
const EVERGREEN_GENERA: &str = "Acacia Amyris Arbutus Avicennia Camellia Capsicum Castanopsis Casuarina \
    Ceratonia Cercocarpus Chrysolepis Cinnamomum Citharexylum Citrus Coccoloba Conocarpus Corymbia Cupaniopsis \
    Cyclobalanopsis Ebenopsis Eucalyptus Eugenia Exothea Ficus Gordonia Hevea Ilex Laguncularia Laurus Leucaena \
    Lithocarpus Machilus Mangifera Maytenus Melaleuca Metopium Michelia Olea Olneya Osmoxylon Pandanus Persea \
    Phoebe Rhizophora Schefflera Schima Sideroxylon Simarouba Swietenia Syzygium Tamarindus Umbellularia Yucca";

const FRESH_GREEN: Colour = Colour([150, 182, 62]);
/// In spring the leaves' colour is mixed with this share of `FRESH_GREEN`.
const FRESHNESS: f32 = 0.55;
const USUAL_AUTUMN: Colour = Colour([186, 146, 44]);

impl Species {
    pub fn sheds_leaves(&self) -> bool {
        let genus = self.latin.split(' ').next();
        let is_evergreen = || {
            self.habit != Habit::Broadleaf
                || EVERGREEN_GENERA.split(' ').any(|own| Some(own) == genus)
        };
        self.deciduous.unwrap_or_else(|| !is_evergreen())
    }

    /// Returns the colour of the foliage, or `None` while the tree is bare.
    pub fn foliage_colour_in(&self, season: Season) -> Option<Colour> {
        match season {
            Season::Summer => Some(self.foliage_colour),
            _ if !self.sheds_leaves() => Some(self.foliage_colour),
            Season::Spring => Some(self.foliage_colour.toward(FRESH_GREEN, FRESHNESS)),
            Season::Autumn => Some(self.autumn_colour.unwrap_or(USUAL_AUTUMN)),
            Season::Winter => None,
        }
    }

    pub fn blossom_in(&self, season: Season) -> Option<Colour> {
        self.blossom_colour.filter(|_| season == Season::Spring)
    }
}

impl Colour {
    pub fn toward(self, other: Self, share: f32) -> Self {
        let [from, to] = [self.0, other.0].map(|rgb| rgb.map(f32::from));
        Self(std::array::from_fn(|part| {
            (from[part] + (to[part] - from[part]) * share).round() as u8
        }))
    }
}
