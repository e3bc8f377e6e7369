//! A line of a background, of each kind.

use super::WIDTH;
use super::banks::{Memory, Palette};
use super::color::{Row, look_up, row_of_4bpp, row_of_8bpp};
use super::engine::{Engine, Mosaics};
use crate::register_value::display::BackgroundControl;
use crate::register_value::register_value;

register_value! {
    /// A cell of a map of 16 bits.
    struct Cell(u16) {
        tile: u16 = 0..=9;
        flip_x: bool = 10..=10;
        flip_y: bool = 11..=11;
        palette: u8 = 12..=15;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    ThreeD,
    Text,
    /// With a map of 8 bits.
    Affine,
    /// With a map of 16 bits.
    ExtendedTiles,
    IndexedBitmap,
    DirectBitmap,
    LargeBitmap,
}

impl Kind {
    /// `None` if the layer is off, or the mode has no such layer.
    pub fn of(engine: &Engine, layer: usize) -> Option<Self> {
        let (display, control) = (engine.control(), engine.background(layer));
        Some(match (display.mode(), layer) {
            _ if display.layers() >> layer & 1 == 0 => return None,
            (_, 0) if display.layer_3d() => Self::ThreeD,
            (0..=5 | 7, 0 | 1) | (0 | 1 | 3, 2) | (0, 3) => Self::Text,
            (2 | 4, 2) | (1 | 2, 3) => Self::Affine,
            (5, 2) | (3..=5, 3) => match (control.is_8bpp(), control.tile_base() & 1) {
                (false, _) => Self::ExtendedTiles,
                (true, 0) => Self::IndexedBitmap,
                (true, _) => Self::DirectBitmap,
            },
            (6, 2) if engine.is_main => Self::LargeBitmap,
            _ => return None,
        })
    }
}

/// Draws line `y` of a layer of any kind but the 3D one.
pub(super) fn draw(
    engine: &Engine,
    memory: &Memory<'_>,
    (layer, kind): (usize, Kind),
    y: usize,
    row: &mut Row,
) {
    let control = engine.background(layer);
    let (across, back) =
        if control.mosaic() { engine.mosaic(Mosaics::Backgrounds) } else { (1, 0) };
    let background = Background { engine, memory, layer, control, lines_back: back.into() };
    match kind {
        Kind::Text => background.text(y, row),
        Kind::Affine => background.affine(row),
        Kind::ExtendedTiles => background.extended_tiles(row),
        _ => background.bitmap(kind, row),
    }
    if across > 1 {
        row.chunks_mut(across).for_each(|block| block.fill(block[0]));
    }
}

struct Background<'a> {
    engine: &'a Engine,
    memory: &'a Memory<'a>,
    layer: usize,
    control: BackgroundControl,
    /// To the top of the mosaic's block.
    lines_back: usize,
}

impl Background<'_> {
    /// Where the map starts, and the tiles.
    fn bases(&self) -> (usize, usize) {
        let (display, control) = (self.engine.control(), self.control);
        (
            usize::from(display.map_base()) << 16 | usize::from(control.map_base()) << 11,
            (usize::from(display.tile_base()) << 16) + (usize::from(control.tile_base()) << 14),
        )
    }

    /// The colours of a cell's tile, if it has 256.
    #[inline(always)]
    fn palette(&self, cell: Cell) -> &Palette {
        if !self.engine.control().extended_palettes() {
            return self.memory.background_palette;
        }
        let slot = if self.control.repeat() { self.layer | 2 } else { self.layer };
        self.memory.extended_background_palettes.palette(16 * slot + usize::from(cell.palette()))
    }

    fn text(&self, y: usize, row: &mut Row) {
        let (memory, (map, tiles)) = (&self.memory.backgrounds, self.bases());
        let [left, top] = self.engine.scroll(self.layer);
        let y = top + y - self.lines_back;
        // The map is made of blocks of 32 by 32 cells.
        let [is_wide, is_tall] = [0, 1].map(|bit| usize::from(self.control.size() >> bit & 1));
        let start = map + (((y >> 8) & is_tall) << (11 + is_wide)) + y / 8 % 32 * 64;
        let halves = [start, start + (is_wide << 11)].map(|at| memory.bytes::<64>(at));

        let mut whole_tiles = [[0; 8]; WIDTH / 8 + 1];
        let mut last = None;
        for (column, pixels) in (left / 8..).zip(&mut whole_tiles) {
            let cell = halves[column / 32 % 2].as_chunks().0[column % 32];
            let cell = Cell::from_bits(u16::from_le_bytes(cell));
            *pixels = match last {
                Some((same, pixels)) if same == cell => pixels,
                _ => {
                    let line = 8 * usize::from(cell.tile()) + flipped(y, cell.flip_y());
                    if self.control.is_8bpp() {
                        let bytes = *memory.bytes(tiles + 8 * line);
                        row_of_8bpp(bytes, self.palette(cell), cell.flip_x())
                    } else {
                        let bytes = *memory.bytes(tiles + 4 * line);
                        let palette = self.memory.background_palette;
                        row_of_4bpp(bytes, palette, cell.palette(), cell.flip_x())
                    }
                }
            };
            last = Some((cell, *pixels));
        }
        row.copy_from_slice(&whole_tiles.as_flattened()[left % 8..][..WIDTH]);
    }

    fn affine(&self, row: &mut Row) {
        let (memory, (map, tiles)) = (&self.memory.backgrounds, self.bases());
        let side = 128 << self.control.size();
        self.transformed([side, side], row, |x, y| {
            let tile = usize::from(memory.byte(map + y / 8 * (side / 8) + x / 8));
            let index = memory.byte(tiles + 64 * tile + y % 8 * 8 + x % 8);
            look_up(self.memory.background_palette, 0, index)
        });
    }

    fn extended_tiles(&self, row: &mut Row) {
        let (memory, (map, tiles)) = (&self.memory.backgrounds, self.bases());
        let side = 128 << self.control.size();
        self.transformed([side, side], row, |x, y| {
            let cell = Cell::from_bits(memory.halfword(map + 2 * (y / 8 * (side / 8) + x / 8)));
            let within = 8 * flipped(y, cell.flip_y()) + flipped(x, cell.flip_x());
            let index = memory.byte(tiles + 64 * usize::from(cell.tile()) + within);
            look_up(self.palette(cell), 0, index)
        });
    }

    fn bitmap(&self, kind: Kind, row: &mut Row) {
        let (memory, palette) = (&self.memory.backgrounds, self.memory.background_palette);
        let size = usize::from(self.control.size());
        let (start, size @ [width, _]) = match kind {
            Kind::LargeBitmap => (0, [[512, 1024], [1024, 512], [512, 256], [512, 512]][size]),
            _ => (
                usize::from(self.control.map_base()) << 14,
                [[128, 128], [256, 256], [512, 256], [512, 512]][size],
            ),
        };
        let is_direct = kind == Kind::DirectBitmap;
        match self.plain_run(size) {
            // A page holds whole rows of any bitmap.
            Some([x, y]) if is_direct => {
                let colors = memory.run(start + 2 * (y * width + x)).as_chunks().0;
                row.iter_mut().zip(colors).for_each(|(to, &from)| *to = u16::from_le_bytes(from));
            }
            Some([x, y]) => {
                let indices = memory.run(start + y * width + x);
                row.iter_mut().zip(indices).for_each(|(to, &from)| *to = look_up(palette, 0, from));
            }
            None if is_direct => {
                self.transformed(size, row, |x, y| memory.halfword(start + 2 * (y * width + x)));
            }
            None => self.transformed(size, row, |x, y| {
                look_up(palette, 0, memory.byte(start + y * width + x))
            }),
        }
    }

    /// The point under the line's first pixel, and the step to the next, in 256ths.
    fn path(&self) -> ([i32; 2], [i32; 2]) {
        let ([dx, dmx, dy, dmy], back) = (self.engine.matrix(self.layer), self.lines_back as i32);
        let [x, y] = self.engine.point(self.layer);
        ([x - back * dmx, y - back * dmy], [dx, dy])
    }

    /// Where the line starts, if it is part of one row of the picture, at its own size.
    fn plain_run(&self, [width, height]: [usize; 2]) -> Option<[usize; 2]> {
        let ([x, y], step) = self.path();
        let [x, y] = [usize::try_from(x >> 8).ok()?, usize::try_from(y >> 8).ok()?];
        (step == [256, 0] && x + WIDTH <= width && y < height).then_some([x, y])
    }

    /// Fills the line from a picture whose sides are powers of two.
    #[inline(always)]
    fn transformed(&self, size: [usize; 2], row: &mut Row, pixel: impl Fn(usize, usize) -> u16) {
        let ([mut x, mut y], [dx, dy]) = self.path();
        let [last_x, last_y] = size.map(|side| side - 1);
        let repeats = self.control.repeat();
        for color in row {
            let [column, line] = [(x >> 8) as usize, (y >> 8) as usize];
            let shows = repeats || (column <= last_x && line <= last_y);
            *color = if shows { pixel(column & last_x, line & last_y) } else { 0 };
            (x, y) = (x + dx, y + dy);
        }
    }
}

/// A coordinate within its tile.
#[inline(always)]
fn flipped(at: usize, flip: bool) -> usize {
    (if flip { !at } else { at }) % 8
}
