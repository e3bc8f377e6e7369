//! A line of all the sprites, which become one layer before anything is blended.

use alloc::vec::Vec;

use super::WIDTH;
use super::banks::{Memory, Palette};
use super::color::{OPAQUE, Row, look_up, row_of_4bpp, row_of_8bpp};
use super::engine::{Engine, Mosaics};
use crate::register_value::display::DisplayControl;
use crate::register_value::register_value;

register_value! {
    /// An OAM entry's first two halfwords.
    struct Placement(u32) {
        y: u8 = 0..=7;
        is_affine: bool = 8..=8;
        /// If it is affine, its area is doubled. If not, it is hidden.
        is_doubled: bool = 9..=9;
        mode: u8 = 10..=11;
        mosaic: bool = 12..=12;
        is_8bpp: bool = 13..=13;
        shape: u8 = 14..=15;
        x: i16 = 16..=24;
        matrix: u8 = 25..=29;
        flip_x: bool = 28..=28;
        flip_y: bool = 29..=29;
        size: u8 = 30..=31;
    }
}

register_value! {
    /// Its third.
    struct Look(u16) {
        tile: u16 = 0..=9;
        priority: u8 = 10..=11;
        /// A bitmap has its alpha here.
        palette: u8 = 12..=15;
    }
}

const SEMI_TRANSPARENT: u8 = 1;
const WINDOW: u8 = 2;
const BITMAP: u8 = 3;

/// By shape, then by size. The last shape is prohibited.
const SIZES: [[[usize; 2]; 4]; 4] = [
    [[8, 8], [16, 16], [32, 32], [64, 64]],
    [[16, 8], [32, 8], [32, 16], [64, 32]],
    [[8, 16], [8, 32], [16, 32], [32, 64]],
    [[8, 8]; 4],
];

/// The widest area that a sprite covers.
const WIDEST: usize = 128;

/// A pixel of an affine sprite's area that is not in its picture. Its other transparent ones are 0.
const OUTSIDE: u16 = 1;

/// In [`SpriteLine::alphas`], a pixel that blends only as any layer's does.
pub(super) const SOLID: u16 = 0;
/// A pixel that always blends, with the shares in `BLDALPHA`.
pub(super) const WEIGHTED: u16 = 63;

/// An entry of OAM that is not hidden.
pub(super) struct Sprite {
    placement: Placement,
    look: Look,
    size: [usize; 2],
    /// What it covers on the screen.
    area: [usize; 2],
}

/// Lists the sprites that may show, from the back to the front.
pub(super) fn list(oam: &[u8; 0x400], sprites: &mut Vec<Sprite>) {
    sprites.clear();
    for &[a, b, c, d, e, f, _, _] in oam.as_chunks().0.iter().rev() {
        let placement = Placement::from_bits(u32::from_le_bytes([a, b, c, d]));
        let look = Look::from_bits(u16::from_le_bytes([e, f]));
        let is_hidden = (placement.is_doubled() && !placement.is_affine())
            || (placement.mode() == BITMAP && look.palette() == 0);
        if !is_hidden {
            let size = SIZES[usize::from(placement.shape())][usize::from(placement.size())];
            let area = size.map(|side| side << u8::from(placement.is_doubled()));
            sprites.push(Sprite { placement, look, size, area });
        }
    }
    sprites.sort_by_key(|sprite| 3 - sprite.look.priority());
}

/// The frontmost sprite's pixel in each column.
pub(super) struct SpriteLine {
    pub colors: Row,
    pub priorities: [u16; WIDTH],
    /// [`SOLID`], [`WEIGHTED`], or a bitmap's own share in 32nds.
    pub alphas: [u16; WIDTH],
    /// [`OPAQUE`] inside the sprites' window.
    pub window: Row,
    /// A bit for each priority that the line may have.
    pub priorities_used: u8,
    /// Whether any pixel may be other than [`SOLID`].
    pub blends: bool,
    is_empty: bool,
}

impl SpriteLine {
    pub const EMPTY: Self = Self {
        colors: [0; WIDTH],
        priorities: [0; WIDTH],
        alphas: [SOLID; WIDTH],
        window: [0; WIDTH],
        priorities_used: 0,
        blends: false,
        is_empty: true,
    };

    pub fn draw(&mut self, engine: &Engine, memory: &Memory<'_>, sprites: &[Sprite], y: usize) {
        if !self.is_empty {
            *self = Self::EMPTY;
        }
        let display = engine.control();
        if !display.sprites() {
            return;
        }
        let (across, lines_back) = engine.mosaic(Mosaics::Sprites);
        let has_blocks = across > 1 && sprites.iter().any(|sprite| sprite.placement.mosaic());
        let mut mosaic = has_blocks.then(Mosaic::new);
        let mut pixels = [0; WIDEST];
        for (index, sprite) in (1..).zip(sprites) {
            let (placement, [width, height]) = (sprite.placement, sprite.area);
            let has_mosaic = placement.mosaic() && placement.mode() != WINDOW;
            let y = (y as u8).wrapping_sub(if has_mosaic { lines_back } else { 0 });
            let (left, line) = (placement.x(), usize::from(y.wrapping_sub(placement.y())));
            if line >= height || left + width as i16 <= 0 {
                continue;
            }
            let Some(source) = Source::new(sprite, display, memory) else { continue };
            match placement.is_affine() {
                true => source.transformed(line, &mut pixels[..width]),
                false => source.upright(line, &mut pixels[..width]),
            }
            let (start, cut) = (left.max(0) as usize, (-left).max(0) as usize);
            let pixels = &pixels[cut..width.min(cut + WIDTH - start)];
            self.cover(sprite, start, pixels);
            if let Some(mosaic) = mosaic.as_mut().filter(|_| placement.mode() != WINDOW) {
                let owner = if has_mosaic { index } else { Mosaic::PLAIN };
                mosaic.claim(owner, placement.is_affine(), start, pixels);
            }
        }
        let Some(mosaic) = mosaic else { return };
        for x in (1..WIDTH).filter(|&x| mosaic.holds(x, across)) {
            for row in [&mut self.colors, &mut self.priorities, &mut self.alphas] {
                row[x] = row[x - 1];
            }
        }
    }

    fn cover(&mut self, sprite: &Sprite, start: usize, pixels: &[u16]) {
        self.is_empty = false;
        let alpha = match sprite.placement.mode() {
            WINDOW => {
                return self.window[start..].iter_mut().zip(pixels).for_each(|(to, it)| *to |= it);
            }
            SEMI_TRANSPARENT => WEIGHTED,
            BITMAP => 2 * (u16::from(sprite.look.palette()) + 1),
            _ => SOLID,
        };
        let priority = u16::from(sprite.look.priority());
        self.priorities_used |= 1 << priority;
        self.blends |= alpha != SOLID;
        let columns = start..start + pixels.len();
        let (colors, alphas) =
            (&mut self.colors[columns.clone()], &mut self.alphas[columns.clone()]);
        let priorities = &mut self.priorities[columns];
        for (x, &pixel) in pixels.iter().enumerate() {
            let shows = pixel & OPAQUE != 0;
            colors[x] = if shows { pixel } else { colors[x] };
            priorities[x] = if shows { priority } else { priorities[x] };
            alphas[x] = if shows { alpha } else { alphas[x] };
        }
    }
}

/// Whose each column is: the frontmost sprite that is opaque there, or else the hindmost that covers
/// it. The mosaic comes after the sprites are stacked, and a block ends where its owner's run does.
struct Mosaic([u8; WIDTH]);

impl Mosaic {
    const NOBODY: u8 = 0;
    /// Any sprite without the mosaic.
    const PLAIN: u8 = u8::MAX;

    fn new() -> Self {
        Self([Self::NOBODY; WIDTH])
    }

    fn claim(&mut self, sprite: u8, is_affine: bool, start: usize, pixels: &[u16]) {
        for (owner, pixel) in self.0[start..].iter_mut().zip(pixels) {
            let covers = !is_affine || *pixel != OUTSIDE;
            if pixel & OPAQUE != 0 || (covers && *owner == Self::NOBODY) {
                *owner = sprite;
            }
        }
    }

    /// Whether a column repeats the one before. Blocks are counted from the screen's edge.
    fn holds(&self, x: usize, across: usize) -> bool {
        !x.is_multiple_of(across) && self.0[x] != Self::PLAIN && self.0[x] == self.0[x - 1]
    }
}

/// A sprite's picture.
struct Source<'a> {
    sprite: &'a Sprite,
    memory: &'a Memory<'a>,
    start: usize,
    /// The bytes from a row of tiles to the next, or from a bitmap's row to the next.
    stride: usize,
    palette: &'a Palette,
}

impl<'a> Source<'a> {
    /// `None` for a bitmap under the mapping that is reserved.
    fn new(sprite: &'a Sprite, display: DisplayControl, memory: &'a Memory<'a>) -> Option<Self> {
        let (tile, width) = (usize::from(sprite.look.tile()), sprite.size[0]);
        let is_8bpp = sprite.placement.is_8bpp();
        let (start, stride) = if sprite.placement.mode() == BITMAP {
            match (display.linear_bitmap_sprites(), display.wide_bitmap_sprites()) {
                (false, false) => (tile % 16 * 16 + tile / 16 * 0x800, 256),
                (false, true) => (tile % 32 * 16 + tile / 32 * 0x1000, 512),
                (true, false) => (tile << (7 + u8::from(display.long_bitmap_sprites())), 2 * width),
                (true, true) => return None,
            }
        } else if display.linear_sprites() {
            (tile << (5 + display.sprite_boundary()), width << (2 + u8::from(is_8bpp)))
        } else {
            (32 * (tile & !usize::from(is_8bpp)), 0x400)
        };
        let palette = match is_8bpp && display.extended_sprite_palettes() {
            true => memory.extended_sprite_palettes.palette(sprite.look.palette().into()),
            false => memory.sprite_palette,
        };
        Some(Self { sprite, memory, start, stride, palette })
    }

    fn upright(&self, line: usize, pixels: &mut [u16]) {
        let (Sprite { placement, look, size, .. }, memory) = (self.sprite, &self.memory.sprites);
        let y = if placement.flip_y() { size[1] - 1 - line } else { line };
        let tiles = self.start + y / 8 * self.stride;
        for (column, eight) in pixels.as_chunks_mut().0.iter_mut().enumerate() {
            *eight = if placement.mode() == BITMAP {
                let colors = memory.bytes::<16>(self.start + y * self.stride + 16 * column);
                core::array::from_fn(|x| u16::from_le_bytes(colors.as_chunks().0[x]))
            } else if placement.is_8bpp() {
                row_of_8bpp(*memory.bytes(tiles + 64 * column + y % 8 * 8), self.palette, false)
            } else {
                let bytes = *memory.bytes(tiles + 32 * column + y % 8 * 4);
                row_of_4bpp(bytes, self.palette, look.palette(), false)
            };
        }
        if placement.flip_x() {
            pixels.reverse();
        }
    }

    /// Turns and scales about the middle.
    fn transformed(&self, line: usize, pixels: &mut [u16]) {
        let Sprite { placement, size, area, .. } = self.sprite;
        let group = &self.memory.oam[32 * usize::from(placement.matrix())..].as_chunks().0;
        let [dx, dmx, dy, dmy] = [3, 7, 11, 15].map(|at| i32::from(i16::from_le_bytes(group[at])));
        let [left, top] = [-(area[0] as i32) / 2, line as i32 - area[1] as i32 / 2];
        let mut x = 128 * size[0] as i32 + left * dx + top * dmx;
        let mut y = 128 * size[1] as i32 + left * dy + top * dmy;
        for pixel in pixels {
            let [column, row] = [(x >> 8) as usize, (y >> 8) as usize];
            *pixel = match (column < size[0] && row < size[1]).then(|| self.pixel(column, row)) {
                Some(color) => color & (color >> 15).wrapping_neg(),
                None => OUTSIDE,
            };
            (x, y) = (x + dx, y + dy);
        }
    }

    #[inline(always)]
    fn pixel(&self, x: usize, y: usize) -> u16 {
        let (Sprite { placement, look, .. }, memory) = (self.sprite, &self.memory.sprites);
        let (tiles, within) = (self.start + y / 8 * self.stride, x / 8 * 64 + y % 8 * 8 + x % 8);
        if placement.mode() == BITMAP {
            memory.halfword(self.start + y * self.stride + 2 * x)
        } else if placement.is_8bpp() {
            look_up(self.palette, 0, memory.byte(tiles + within))
        } else {
            let index = memory.byte(tiles + within / 2) >> (x % 2 * 4) & 15;
            look_up(self.palette, look.palette() << 4, index)
        }
    }
}
