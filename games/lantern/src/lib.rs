//! The Last Lantern's rules and 3D picture. They need no hardware, so `cargo test` plays the game.

#![no_std]

extern crate alloc;

pub mod place;
pub mod progress;
pub mod rules;
pub mod view;

use ferrids::assets::FontData;

pub const STORY_FONT: FontData =
    ferrids_assets::include_font!("assets/ui/story.bdf", ranges = "ascii", chars = "…’");
