//! The two 2D engines, one for each screen.

mod affine_map;
mod background;
mod backgrounds;
mod bitmap;
mod blit;
mod canvas;
mod captured_layer;
mod cells;
mod claims;
pub(crate) mod console;
mod effects;
mod engine;
mod extended;
mod front;
mod kept_layer;
mod layout;
mod mosaic;
mod palette;
pub(crate) mod pixels;
mod priority;
#[cfg(test)]
mod properties;
pub(crate) mod scanlines;
mod scrolling_map;
mod shared_palette;
mod sprite;
mod terminal;
pub(crate) mod text;
mod tile_map;
mod transform;
mod windows;

use core::marker::PhantomData;

pub use affine_map::AffineMap;
pub use background::Background;
pub(crate) use background::show_3d;
pub use backgrounds::Backgrounds;
pub use bitmap::Bitmap;
pub(crate) use bitmap::DIRECT_256;
pub use canvas::{Buffering, Canvas, CanvasPixel, CanvasSize};
pub use captured_layer::CapturedLayer;
pub(crate) use claims::Kind;
pub use effects::{Effects, Planes};
pub(crate) use engine::EngineId;
pub use engine::{Engine2d, Main, Sub};
pub use palette::PaletteKind;
pub use priority::DrawPriority;
pub use scanlines::{AffineLine, Scanlines};
pub use scrolling_map::ScrollingMap;
pub use shared_palette::SharedPalette;
pub use sprite::animated::AnimatedSprite;
pub use sprite::{Sprite, SpriteSheet, SpriteStyle, Sprites};
pub use terminal::{Terminal, TerminalFont};
pub use tile_map::TileMap;
pub use transform::Transform;
pub use windows::{Region, Window, Windows};

pub use super::layer::Layer;
use crate::regs;
pub use crate::system::side::Side;

/// The parts of a 2D engine. It starts black, with nothing shown.
///
/// `ds.main` starts on the top display, and `ds.sub` on the touch screen. Neither has memory of its own, so
/// give its layers and its sprites a bank each before making any.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// ds.sub.backgrounds.add_bank(ds.vram.c);
/// ds.sub.sprites.add_bank(ds.vram.d);
/// ds.sub.backgrounds.set_backdrop(Rgb15::BLUE);
/// # }
/// ```
#[non_exhaustive]
pub struct Screen<E> {
    /// Its four layers.
    pub backgrounds: Backgrounds<E>,
    /// Its 128 sprites.
    pub sprites: Sprites<E>,
    /// Its blending and brightness.
    pub effects: Effects<E>,
    /// The areas in which it shows only some things.
    pub windows: Windows<E>,
}

impl<E: Engine2d> Screen<E> {
    pub(crate) fn new() -> Self {
        E::ID.reset();
        Self {
            backgrounds: Backgrounds(PhantomData),
            sprites: Sprites(PhantomData),
            effects: Effects(PhantomData),
            windows: Windows(PhantomData),
        }
    }
}

impl Screen<Sub> {
    /// Switches off the engine's banks, for another owner of its registers and addresses. Panics if
    /// a layer or a sprite sheet still uses them.
    #[track_caller]
    pub(crate) fn vacate(mut self, owner: &str) {
        if let Some((layer, name)) = self.backgrounds.first_in_use() {
            panic!(
                "{owner} needs the whole sub engine: drop the {name} on its layer {layer} first"
            );
        }
        if self.sprites.has_sheets() {
            panic!(
                "{owner} needs the whole sub engine: drop its sprite sheets (SpriteSheet) first"
            );
        }
        let _ = (self.backgrounds.remove_bank::<'H'>(), self.backgrounds.remove_bank::<'I'>());
        let _ = self.sprites.remove_bank::<'I'>();
        EngineId::Sub.reset();
    }
}

impl Screen<Main> {
    /// Puts the main engine on this display, and the sub engine on the other.
    #[doc(alias("lcdMainOnTop", "lcdMainOnBottom", "lcdSwap"))]
    pub fn move_to(&mut self, side: Side) {
        set_main_side(side);
    }
}

pub(super) fn set_main_side(side: Side) {
    // SAFETY: the power bits stay as they are, since sleep changes them only in an interrupt.
    crate::system::cpu::masked(|| unsafe {
        regs::POWCNT1.modify(|power| power.with_main_on_top(side == Side::Top))
    });
}
