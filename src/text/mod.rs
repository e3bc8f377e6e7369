//! Proportional text: where its lines break, and where each letter goes. It needs no hardware and no
//! heap, so a host test can check that a game's text fits its boxes.
//!
//! A [`Text`] gives [`Letter`]s, and these draw them:
//!
//! | Where | With |
//! | --- | --- |
//! | A background | [`TextLayer`](crate::video::TextLayer), or [`Canvas::draw_text_at`](crate::video::Canvas::draw_text_at) |
//! | Sprites | [`TextSprite`](crate::video::TextSprite) |
//! | 3D | [`TextureFont`](crate::video::TextureFont) |

pub(crate) mod ansi;
mod breaks;
mod colors;
pub(crate) mod keyboard;
mod layout;
mod letter;
mod pen;
pub(crate) mod typewriter;

pub use colors::{Ink, TextColors};
pub use keyboard::{Key, KeyArea, KeyboardLayout, KeyboardState};
pub use layout::{Align, Letters, Line, Lines, Text};
pub use letter::Letter;

pub use crate::assets::FontData;
