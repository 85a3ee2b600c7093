//! Translations of words that come from data, such as a form's name or a comment in a built-in grammar.
//!
//! They are looked up by their English, so a user's own text stays as it was written.

use super::{Language, Locale};
use std::{collections::HashMap, sync::LazyLock};

static CHINESE: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../assets/messages/zh/names.toml"))
        .expect("a test reads names.toml")
});

/// Gives an English name in the current language, where there is a translation.
pub fn name(english: &str) -> &str {
    translation_of(english).unwrap_or(english)
}

/// `None` in English, too.
pub fn translation_of(english: &str) -> Option<&'static str> {
    match Locale::current().language {
        Language::English => None,
        Language::Chinese => CHINESE.get(english).map(String::as_str),
    }
}
