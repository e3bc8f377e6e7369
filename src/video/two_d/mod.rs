//! The two 2D engines, one for each screen.

mod background;
mod bitmap;
mod canvas;
mod captured_layer;
pub(crate) mod console;
mod effects;
mod engine;
mod extended;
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

pub use background::{Background, Backgrounds, Layer};
pub(crate) use background::{Kind, show_3d};
pub use bitmap::Bitmap;
pub(crate) use bitmap::DIRECT_256;
pub use canvas::{Buffering, Canvas, CanvasPixel, CanvasSize};
pub use captured_layer::CapturedLayer;
pub use effects::{Effects, Planes};
pub(crate) use engine::EngineId;
pub use palette::PaletteKind;
pub use priority::DrawPriority;
pub use scanlines::{AffineLine, Scanlines};
pub use scrolling_map::ScrollingMap;
pub use shared_palette::SharedPalette;
pub use sprite::animated::AnimatedSprite;
pub use sprite::{Sprite, SpriteSheet, Sprites};
pub use terminal::{Terminal, TerminalFont};
pub use tile_map::{AffineMap, TileMap};
pub use transform::Transform;
pub use windows::{Region, Window, Windows};

use super::vram::role;
use crate::regs;

/// One of the two 2D engines: [`Main`] or [`Sub`].
///
/// What is loaded on one engine cannot be shown on the other, and the types say which it is on. Name this
/// trait to write code for either.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// fn dim(screen: &mut Screen<impl Engine2d>) {
///     screen.effects.set_brightness(-8);
/// }
/// dim(&mut ds.main);
/// dim(&mut ds.sub);
/// # }
/// ```
pub trait Engine2d: sealed::Identity {
    /// The role of the banks that hold its backgrounds.
    type BackgroundRole;
    /// The role of the banks that hold its sprites.
    type SpriteRole;
    /// The role of the bank that holds its backgrounds' extended palettes.
    type BackgroundPaletteRole;
    /// The role of the bank that holds its sprites' extended palettes.
    type SpritePaletteRole;
}

mod sealed {
    pub trait Identity {
        const ID: super::EngineId;
    }
}

/// Marks what belongs to the main 2D engine, the one that can show the 3D picture, as layer 0.
/// GBATEK calls it A.
///
/// It is an engine and not a screen: it starts on the top one, and the two can change places.
///
/// ```no_run
/// use ferrids::video::{Main, Screen};
///
/// fn dim_the_scene(screen: &mut Screen<Main>) {
///     screen.effects.set_brightness(-8);
/// }
/// ```
pub enum Main {}

/// Marks what belongs to the sub 2D engine, which is on whichever screen the [`Main`] one is not.
/// GBATEK calls it B.
///
/// It has no 3D and no capture, and only banks C, D, H and I serve it.
///
/// ```no_run
/// use ferrids::video::{Screen, Sub, vram::Bank};
///
/// fn set_up_map(screen: &mut Screen<Sub>, tiles: Bank<'H'>, icons: Bank<'I'>) {
///     screen.backgrounds.add_bank(tiles);
///     screen.sprites.add_bank(icons);
/// }
/// ```
pub enum Sub {}

impl Engine2d for Main {
    type BackgroundRole = role::MainBackgrounds;
    type SpriteRole = role::MainSprites;
    type BackgroundPaletteRole = role::MainBackgroundPalettes;
    type SpritePaletteRole = role::MainSpritePalettes;
}

impl Engine2d for Sub {
    type BackgroundRole = role::SubBackgrounds;
    type SpriteRole = role::SubSprites;
    type BackgroundPaletteRole = role::SubBackgroundPalettes;
    type SpritePaletteRole = role::SubSpritePalettes;
}

impl sealed::Identity for Main {
    const ID: EngineId = EngineId::Main;
}

impl sealed::Identity for Sub {
    const ID: EngineId = EngineId::Sub;
}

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

/// One of the two displays.
///
/// The engines can trade displays, but only the lower one feels the pen.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// // 3D on the touch screen.
/// ds.main.move_to(Side::Bottom);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The upper one.
    Top,
    /// The touch screen.
    Bottom,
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
