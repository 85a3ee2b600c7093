//! How the game feels to one person: the mouse, the lens, the sound, the screen and the keys.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, ops::RangeInclusive};

pub const SENSITIVITIES: RangeInclusive<f32> = 0.2..=4.0;
pub const FIELDS_OF_VIEW_DEG: RangeInclusive<f32> = 40.0..=100.0;
pub const VOLUMES: RangeInclusive<f32> = 0.0..=1.0;
pub const TEXT_SIZES: RangeInclusive<f32> = 0.75..=1.5;

/// It is the `[comfort]` table of the preferences.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Comfort {
    pub sensitivity: f32,
    pub inverts_look: bool,
    /// The walker's field of view, from the top of the screen to the bottom.
    pub field_of_view_deg: f32,
    pub volume: f32,
    pub is_full_screen: bool,
    /// The panels are this many times the size that suits the window.
    pub text_size: f32,
    /// The keys that have been changed: each usual key, and the one in its place.
    keys: BTreeMap<String, String>,
}

impl Default for Comfort {
    fn default() -> Self {
        Self {
            sensitivity: 1.0,
            inverts_look: false,
            // On a wide screen this is about 94° across, as in most games.
            field_of_view_deg: 61.88,
            volume: 0.7,
            is_full_screen: false,
            text_size: 1.0,
            keys: BTreeMap::new(),
        }
    }
}

impl Comfort {
    /// Brings what was typed into the file within the sliders' ranges.
    pub fn limit(&mut self) {
        for (value, range) in [
            (&mut self.sensitivity, SENSITIVITIES),
            (&mut self.field_of_view_deg, FIELDS_OF_VIEW_DEG),
            (&mut self.volume, VOLUMES),
            (&mut self.text_size, TEXT_SIZES),
        ] {
            *value = value.max(*range.start()).min(*range.end());
        }
    }

    /// Applies the sensitivity and the inversion to a turn to the right and up.
    pub fn steered(&self, turn: Vec2) -> Vec2 {
        turn * self.sensitivity * Vec2::new(1.0, if self.inverts_look { -1.0 } else { 1.0 })
    }

    /// The key that does what the `usual` one does by default.
    pub fn key<'a>(&'a self, usual: &'a str) -> &'a str {
        self.keys.get(usual).map_or(usual, String::as_str)
    }

    /// Of `all` the usual keys, the one whose job `chosen` had gets the key that is set free.
    pub fn change_key<'a>(
        &mut self,
        usual: &str,
        chosen: &str,
        all: impl IntoIterator<Item = &'a str>,
    ) {
        let freed = self.key(usual).to_owned();
        if let Some(other) = all.into_iter().find(|other| self.key(other) == chosen) {
            self.keys.insert(other.into(), freed);
        }
        self.keys.insert(usual.into(), chosen.into());
        self.keys.retain(|usual, chosen| usual != chosen);
    }

    pub fn restore_keys(&mut self) {
        self.keys.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_is_taken_changes_places_with_the_old_one() {
        let all = ["F", "K", "X"];
        let mut comfort = Comfort::default();
        comfort.change_key("F", "K", all);
        comfort.change_key("X", "J", all);
        assert_eq!(
            all.map(|usual| comfort.key(usual).to_owned()),
            ["K", "F", "J"]
        );
    }

    #[test]
    fn a_typed_value_is_brought_into_range() {
        let mut comfort: Comfort = toml::from_str("volume = 9.0\nfield_of_view_deg = nan").unwrap();
        comfort.limit();
        assert_eq!([comfort.volume, comfort.field_of_view_deg], [1.0, 40.0]);
    }
}
