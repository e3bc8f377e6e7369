//! Changing texels and colours while they are on screen.

use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use super::allocator::TextureAllocator;
use super::place::Space;
use super::{Palette, Texture, TextureMemory};
use crate::math::Rgb15;
use crate::system::interrupt::scanline;
use crate::system::{frame_count, wait_for_vblank};

/// The lines in which the renderer reads nothing. It starts the next frame 48 lines ahead.
const SAFE_LINES: Range<u32> = 192..214;
/// Later than this, too little of the window is left to start in.
const LAST_START: u32 = 200;
const LINES: u32 = 263;

/// An edit went on past line 213. It is complete, but the frame may show wrong texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditOverrun {
    /// How many lines late it ended.
    pub lines: u32,
}

impl fmt::Display for EditOverrun {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the texture edit ran {} lines past the 22 that are safe", self.lines)
    }
}

impl core::error::Error for EditOverrun {}

/// Reads and writes textures and palettes that are on screen, inside [`TextureMemory::edit`].
///
/// The processor and the rendering engine cannot have a bank at the same time, so there is only a
/// short while in each frame for this. Video memory takes two bytes at a time. Each method panics
/// on a range that is out of bounds.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// let data = TextureData::blank(TextureFormat::Palette4, 8, 8).with_palette(&[Rgb15::RED]);
/// let lamp = ds.textures.load(&data).unwrap();
/// let palette = lamp.palette().unwrap();
/// ds.textures.edit(|editor| editor.write_colors(palette, 0, &[Rgb15::GREEN])).unwrap();
///
/// ds.gl.bind_texture(&lamp);
/// triangle(&mut ds.gl);
/// assert_eq!(ds.picture().pixel(128, 96).to_rgb8(), [0, 255, 0]);
/// ```
pub struct Editor<'a>(&'a RefCell<TextureAllocator>);

impl TextureMemory {
    /// Runs `change` in the 22 lines when the renderer leaves texture memory alone.
    ///
    /// Called just after [`wait_for_vblank`], it starts at once; otherwise it waits for the next.
    /// Prepare the data beforehand: about 16 KiB can be copied in the time.
    #[doc(alias("glGetTexturePointer", "glGetColorTablePointer", "glGetTextureExtPointer"))]
    pub fn edit<R>(&mut self, change: impl FnOnce(&mut Editor<'_>) -> R) -> Result<R, EditOverrun> {
        let mut editor = Editor(&self.store.allocator);
        if !self.store.socket.is_console() {
            return Ok(change(&mut editor));
        }
        let line = || u32::from(scanline());
        if !(SAFE_LINES.start..=LAST_START).contains(&line()) {
            wait_for_vblank();
        }
        let frame = frame_count();
        let result = change(&mut editor);
        let spent =
            frame_count().wrapping_sub(frame) * LINES + (line() + LINES - SAFE_LINES.start) % LINES;
        match (spent + 1).saturating_sub(SAFE_LINES.len() as u32) {
            0 => Ok(result),
            lines => Err(EditOverrun { lines }),
        }
    }
}

impl Editor<'_> {
    /// Overwrites texel data from byte `offset` on. The offset and the length must be even.
    #[track_caller]
    pub fn write_texels(&mut self, texture: &Texture, offset: usize, bytes: &[u8]) {
        self.write(texture.texel_range(), offset, bytes);
    }

    /// As [`write_texels`](Self::write_texels), for the blocks of a 4x4 texture.
    #[track_caller]
    pub fn write_blocks(&mut self, texture: &Texture, offset: usize, bytes: &[u8]) {
        self.write(texture.block_range(), offset, bytes);
    }

    /// Reads texel data from byte `offset` on. The offset and the length must be even.
    #[track_caller]
    pub fn read_texels(&mut self, texture: &Texture, offset: usize, bytes: &mut [u8]) {
        let range = part(texture.texel_range(), offset, bytes.len());
        self.0.borrow_mut().banks.with_access(Space::Texels, range, |memory, first| {
            let pairs = bytes[first..].as_chunks_mut().0.iter_mut().take(memory.len());
            pairs.enumerate().for_each(|(index, pair)| *pair = memory.read(index).to_le_bytes());
        });
    }

    /// Overwrites colours from index `first` on.
    #[doc(alias("glColorSubTableEXT", "glColorSubTableNtr"))]
    #[track_caller]
    pub fn write_colors(&mut self, palette: &Palette, first: usize, colors: &[Rgb15]) {
        let range = part(palette.range(), 2 * first, 2 * colors.len());
        self.0.borrow_mut().banks.with_access(Space::Palettes, range, |memory, done| {
            memory.write_all(colors[done / 2..].iter().map(|color| color.to_bits()));
        });
    }

    /// Reads colours from index `first` on.
    #[doc(alias("glGetColorTableEXT", "glGetColorTableNtr"))]
    #[track_caller]
    pub fn read_colors(&mut self, palette: &Palette, first: usize, colors: &mut [Rgb15]) {
        let range = part(palette.range(), 2 * first, 2 * colors.len());
        self.0.borrow_mut().banks.with_access(Space::Palettes, range, |memory, done| {
            let here = colors[done / 2..].iter_mut().take(memory.len());
            here.enumerate()
                .for_each(|(index, color)| *color = Rgb15::from_bits(memory.read(index)));
        });
    }

    #[track_caller]
    fn write(&mut self, whole: Range<usize>, offset: usize, bytes: &[u8]) {
        let range = part(whole, offset, bytes.len());
        self.0.borrow_mut().banks.upload(Space::Texels, range, bytes);
    }
}

#[track_caller]
fn part(whole: Range<usize>, offset: usize, length: usize) -> Range<usize> {
    assert!(offset <= whole.len() && length <= whole.len() - offset, "the edit is out of bounds");
    assert!((offset | length).is_multiple_of(2), "video memory takes two bytes at a time");
    whole.start + offset..whole.start + offset + length
}
