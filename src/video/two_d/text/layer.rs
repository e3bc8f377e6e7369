//! Text on a background.

use core::ops::Deref;

use super::canvas::{BLOCK_TILES, Canvas, Extent, TILE_BYTES, drawing};
use crate::regs::BackgroundControl;
use crate::text::TextColors;
use crate::video::two_d::Kind;
use crate::video::two_d::layout::Block;
use crate::video::{Background, Backgrounds, Engine2d, HEIGHT, Layer, VideoError, WIDTH};

const COLUMNS: usize = 32;
const CELLS: usize = COLUMNS * COLUMNS;

/// A background, on any layer, to draw proportional text on. What is drawn stays until it is erased,
/// and costs no time in later frames. What lies behind shows through the rest.
///
/// It takes 16 colours, 2 KiB, and half a byte a pixel: just over 26 KiB for the whole screen. Drawing
/// shows at once, so change text just after the vertical blank, or it may flicker.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::{FontData, Text}, video::TextLayer};
/// # fn show(mut ds: Ds, font: FontData) {
/// ds.sub.backgrounds.add_bank(ds.vram.h);
/// let mut page = TextLayer::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
/// page.draw(Text::new(&font, "Once upon a time").with_width(240), 8, 8);
/// # }
/// ```
#[must_use = "dropping it hides it"]
pub struct TextLayer {
    background: Background,
    extent: Extent,
    first_color: usize,
}

impl TextLayer {
    /// Shows an empty one over the whole screen, with white inks.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        Self::with_size(backgrounds, layer, WIDTH, HEIGHT)
    }

    /// A smaller one, at the top left until it is [moved](Self::move_to). Panics past 256x192.
    #[track_caller]
    pub fn with_size(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        width: usize,
        height: usize,
    ) -> Result<Self, VideoError> {
        let extent = Extent::new(width, height);
        let mut background =
            backgrounds.claim_for_text(layer, Kind::Tiled, "text layer (TextLayer)")?;
        let first_color = background.allocate_colors(16, 16)?;
        // The last tile stays blank, for the cells outside.
        let blank = extent.blocks() * BLOCK_TILES;
        let tiles = Block::tiles(blank + 1, TILE_BYTES);
        background.allocate(BackgroundControl::from_bits(0), &[Block::map(CELLS), tiles])?;
        background.tiles(tiles.bytes).fill(0);

        let first = background.first_tile(TILE_BYTES) | (first_color as u16 / 16) << 12;
        background.cells(CELLS).write_all((0..CELLS).map(|cell| {
            let (x, y) = (cell % COLUMNS * 8, cell / COLUMNS * 8);
            first + if x < width && y < height { extent.tile(x, y) } else { blank } as u16
        }));
        let mut text = Self { background, extent, first_color };
        text.set_colors(&TextColors::default());
        text.show();
        Ok(text)
    }

    fn canvas(&self) -> Canvas {
        let memory = self.background.tiles(self.extent.blocks() * BLOCK_TILES * TILE_BYTES);
        Canvas { memory, extent: self.extent }
    }

    drawing!();

    /// Colours all of the text, old and new.
    pub fn set_colors(&mut self, colors: &TextColors) {
        let row = self.engine.background_palette().skip(self.first_color + 1);
        row.write_all(colors.palette().map(|color| color.to_bits()));
    }

    /// Puts its top left corner here on the screen. It repeats every 256 pixels, across and down.
    pub fn move_to(&mut self, x: i32, y: i32) {
        self.engine.set_offset(self.layer, x.wrapping_neg(), y.wrapping_neg());
    }
}

impl Deref for TextLayer {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.background
    }
}
