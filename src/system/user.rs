//! What the user set in the console's menu.

use super::arm7;

/// The language of the console's menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is its own name")]
pub enum Language {
    Japanese,
    English,
    French,
    German,
    Italian,
    Spanish,
    Chinese,
}

/// The user's nickname: up to ten characters, which need not be ASCII.
#[doc(alias = "PersonalData")]
pub fn user_name() -> heapless::String<30> {
    let settings = arm7::page().settings.get();
    let characters = char::decode_utf16(settings.name());
    characters.map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The user's language, or English if the console names one that is not known.
pub fn user_language() -> Language {
    match arm7::page().settings.get().language() {
        0 => Language::Japanese,
        2 => Language::French,
        3 => Language::German,
        4 => Language::Italian,
        5 => Language::Spanish,
        6 => Language::Chinese,
        _ => Language::English,
    }
}
