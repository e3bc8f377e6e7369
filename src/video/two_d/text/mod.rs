//! Proportional text on the 2D engines.

mod keyboard;
mod label;
mod layer;
mod log;
mod picture_keyboard;
mod sprite;
mod tiles;

pub use keyboard::Keyboard;
pub use label::TextLabel;
pub use layer::TextLayer;
pub use picture_keyboard::PictureKeyboard;
pub use sprite::TextSprite;
