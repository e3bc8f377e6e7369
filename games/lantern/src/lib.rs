//! The Last Lantern. A ROM and a test both start it at [`main`].

#![no_std]

extern crate alloc;

mod console;
mod flow;
pub mod place;
pub mod progress;
pub mod rules;
mod saver;
pub mod view;

use ferrids::assets::FontData;
pub use flow::main;

pub const STORY_FONT: FontData =
    ferrids_assets::include_font!("assets/ui/story.bdf", ranges = "ascii", chars = "…’");
