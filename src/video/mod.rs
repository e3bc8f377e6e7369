//! The screens: the 3D hardware, the two 2D engines, and their memory.
//!
//! The DS has two screens of 256x192 pixels, each fed by a *2D engine*. An engine has no picture in
//! memory. It composes each row as the screen needs it, from four background layers and 128
//! sprites. The 3D picture is a layer of the *main* engine, so it is on one screen at a time; the
//! other engine is the *sub* engine.
//!
//! The screens are drawn about 60 times a second. The pause after the last row is the *vertical
//! blank*, and is the time to change what they show.
//!
//! | To | Start at |
//! | --- | --- |
//! | Draw in 3D | [`Gpu`], then [`Renderer`], [`TextureMemory`], [`Model`] and [`Rig`] |
//! | Show backgrounds and sprites | [`Screen`], then [`Backgrounds`] and [`Sprites`] |
//! | Print text | [`TextLayer`] |
//! | Reuse a finished picture | [`Capture`], [`DualScreen`] |
//! | Give any of them memory | [`vram`] |

mod capture;
mod dual_screen;
mod error;
mod frame_buffer;
mod layer;
mod ram_frame_buffer;
mod three_d;
pub(crate) mod two_d;
pub mod vram;

pub use capture::{Capture, CaptureSource, CapturedFrame, FrameRefused};
pub use dual_screen::DualScreen;
pub use error::VideoError;
pub use frame_buffer::FrameBuffer;
pub use ram_frame_buffer::RamFrameBuffer;
pub use three_d::*;
pub use two_d::console::Console;
pub use two_d::text::{Keyboard, PictureKeyboard, TextLabel, TextLayer, TextSprite};
pub use two_d::{
    AffineLine, Buffering, Canvas, CanvasPixel, CanvasSize, CapturedLayer, PaletteKind, Region,
    Scanlines, SharedPalette, Window, Windows,
};
pub use two_d::{
    AffineMap, Background, Backgrounds, Bitmap, Effects, Engine2d, Layer, Main, Planes, Screen,
    Side, Sprite, SpriteSheet, Sprites, Sub, TileMap, Transform,
};
pub use two_d::{AnimatedSprite, DrawPriority, ScrollingMap, SpriteStyle, Terminal, TerminalFont};

use crate::math::Rgb15;
use crate::regs::{self, PowerControl};
#[cfg(heap)]
pub use crate::scenery::{LightGroup, Scenery, ScenerySetup, SceneryStats};

/// A screen's width in pixels.
pub const WIDTH: usize = 256;
/// A screen's height in pixels.
pub const HEIGHT: usize = 192;

/// The bit of a direct-colour pixel that makes it visible.
const OPAQUE: u16 = 0x8000;

/// A pixel of a bitmap, the rear plane or a capture. `None` is transparent.
#[inline]
fn direct_pixel(color: Option<Rgb15>) -> u16 {
    color.map_or(0, |color| color.to_bits() | OPAQUE)
}

/// An engine without power ignores writes, so this comes before any other set-up.
pub(crate) fn power_on() {
    let engines = PowerControl::from_bits(0).with_main(true).with_sub(true);
    let engines = engines.with_rendering(true).with_geometry(true);
    // SAFETY: this only turns things on.
    unsafe { regs::POWCNT1.write(engines.with_screens(true).with_main_on_top(true)) };
}
