//! Effects that change a setting for each line of the screen.

pub(crate) mod channel;

use core::ops::Range;

use channel::Channel;

use super::palette::EXTENDED;
use super::{Backgrounds, Engine2d, Layer, Region, SharedPalette, Window, Windows, windows};
use crate::math::{F32, Rgb15};
use crate::seam::bus;
use crate::video::{HEIGHT, VideoError, WIDTH};

/// Where one line of the screen lies on an affine layer, in the layer's pixels.
///
/// A step that shrinks from line to line gives a floor in perspective.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) -> Result<(), VideoError> {
/// let mut floor = Scanlines::affine(&mut ds.main.backgrounds, Layer::L3)?;
/// floor.set(|line| {
///     let step = fx!(48) / (line + 8);
///     AffineLine::new((step * -128, step * -160), (step, F32::ZERO))
/// });
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AffineLine {
    start: (F32, F32),
    step: (F32, F32),
}

impl AffineLine {
    /// The line's leftmost pixel shows the point `start`, and each next one is `step` further. The
    /// hardware keeps 8 fraction bits, and steps of under 128.
    pub const fn new(start: (F32, F32), step: (F32, F32)) -> Self {
        Self { start, step }
    }
}

/// A setting that has its own value, a `T`, on each of the 192 lines: for waves, a floor in
/// perspective, a sky that shades, or a round window. DMA applies the values, so they cost the processor
/// nothing once [`set`](Self::set), and hold while the game drops frames.
///
/// Two can run at once, on either engine. Each overrides the usual way to set its value; dropping it
/// leaves the top line's value. While there is one:
///
/// - It has the interrupt [`Source::Line`](crate::system::interrupt::Source::Line). Making one fails if
///   the game has a handler there, and `set` panics if the game has set one since.
/// - The processor sends display lists, since DMA to the 3D engine is not safe beside other DMA.
/// - After a flush, draw nothing more in 3D until [`finish_frame`](crate::gl::Gl::finish_frame) returns.
///   The 3D engine takes no commands until then, and a write to its full queue holds up all DMA.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{Scanlines, VideoError}};
/// # fn sky(mut ds: Ds) -> Result<(), VideoError> {
/// let mut sky = Scanlines::backdrop(&mut ds.main.backgrounds)?;
/// sky.set(|line| Rgb15::new(line as u8 / 8, line as u8 / 8, 31));
/// # Ok(())
/// # }
/// ```
#[doc(alias("DMA_START_HBL", "dmaSetParams"))]
#[must_use = "dropping it ends it"]
pub struct Scanlines<T> {
    channel: Channel,
    encode: fn(T, &mut [u16]),
    /// Keeps the entry that is written from going to another picture.
    _palette: Option<SharedPalette<()>>,
}

impl<T> Scanlines<T> {
    /// `target` is display registers, or a palette's entry.
    fn new(target: usize, halfwords: usize, encode: fn(T, &mut [u16])) -> Result<Self, VideoError> {
        // SAFETY: each caller's target only changes the picture.
        Ok(Self { channel: unsafe { Channel::new(target, halfwords) }?, encode, _palette: None })
    }

    /// Takes the value for each line, from 0 to 191. They show from the next frame that starts, all
    /// together, so you can call this at any time.
    #[track_caller]
    pub fn set(&mut self, mut value: impl FnMut(i32) -> T) {
        let encode = self.encode;
        self.channel.set(|line, entry| encode(value(line as i32), entry));
    }
}

impl Scanlines<(i32, i32)> {
    /// Scrolls whichever tiled background is on a layer, as
    /// [`TileMap::scroll_to`](super::TileMap::scroll_to) does. The 3D picture moves only across.
    ///
    /// On a [`ScrollingMap`](super::ScrollingMap), keep each line near to where that is scrolled.
    pub fn scroll<E: Engine2d>(_: &mut Backgrounds<E>, layer: Layer) -> Result<Self, VideoError> {
        let target = bus::address_of(&E::ID.registers().scroll[layer as usize]);
        Self::new(target, 2, |(x, y), entry| {
            entry.copy_from_slice(&[x, y].map(|offset| offset as u16 & 0x1FF));
        })
    }
}

impl Scanlines<AffineLine> {
    /// Places each line of whichever affine map or bitmap is on layer 2 or 3. Once this is dropped, give
    /// the layer a transform again.
    pub fn affine<E: Engine2d>(_: &mut Backgrounds<E>, layer: Layer) -> Result<Self, VideoError> {
        let index = (layer as usize).checked_sub(2);
        let index =
            index.ok_or(VideoError::Layer { layer, reason: "can only show plain tiles" })?;
        let target = bus::address_of(&E::ID.registers().affine[index]);
        Self::new(target, channel::WIDEST, |AffineLine { start, step }, entry| {
            let [across, down] = [step.0, step.1].map(|step| {
                (step.to_bits().saturating_add(8) >> 4).clamp(i16::MIN.into(), i16::MAX.into())
                    as u16
            });
            let [x, y] = [start.0, start.1].map(|at| at.to_bits() >> 4);
            let [x_high, y_high] = [x, y].map(|at| (at >> 16) as u16);
            entry.copy_from_slice(&[across, 0, down, 0, x as u16, x_high, y as u16, y_high]);
        })
    }
}

impl Scanlines<Rgb15> {
    /// Sets the colour behind every layer.
    pub fn backdrop<E: Engine2d>(_: &mut Backgrounds<E>) -> Result<Self, VideoError> {
        Self::entry(E::ID.background_palette().address())
    }

    /// Sets one colour of a palette. Panics past its end.
    ///
    /// DMA cannot reach extended palettes, and while there is a bank for those, every 8bpp tile takes its
    /// colours from there. A [`Bpp4`](super::PaletteKind::Bpp4) palette always works.
    #[track_caller]
    pub fn color<Owner>(palette: &SharedPalette<Owner>, index: usize) -> Result<Self, VideoError> {
        let entry = palette.placed().entry(index);
        if entry >= EXTENDED.start {
            let reason = "cannot change an extended palette";
            return Err(VideoError::Unavailable { what: "a scanline effect", reason });
        }
        let effect = Self::entry(palette.colors.memory.skip(entry).address())?;
        Ok(Self { _palette: Some(palette.share_in_place()?), ..effect })
    }

    fn entry(address: usize) -> Result<Self, VideoError> {
        Self::new(address, 1, |color, entry| entry[0] = color.to_bits())
    }
}

impl Scanlines<Range<i32>> {
    /// Opens a window, and gives it its own columns on each line. The screen's last column is never
    /// inside. The window is empty until `set`, and stays open until it is [closed](Windows::close).
    pub fn window<E: Engine2d>(
        windows: &mut Windows<E>,
        window: Window,
        inside: impl Into<Region>,
    ) -> Result<Self, VideoError> {
        let target = bus::address_of(&E::ID.registers().windows) + 2 * window as usize;
        // A window that reached the edge would stay open into the next line.
        let effect = Self::new(target, 1, |x, entry| entry[0] = windows::edges(&x, WIDTH - 1))?;
        windows.open(window, 0..0, 0..HEIGHT as i32, inside);
        Ok(effect)
    }
}
