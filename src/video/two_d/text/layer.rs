//! Text on a background.

use core::ops::Deref;

use super::tiles::{BLOCK_TILES, Extent, TILE_BYTES, Tiles, drawing};
use crate::math::{Rect, Vec2};
use crate::regs::BackgroundControl;
use crate::text::{FontData, Ink, TextColors};
use crate::video::two_d::Kind;
use crate::video::two_d::layout::Block;
use crate::video::{Background, Backgrounds, Engine2d, HEIGHT, Layer, VideoError, WIDTH};

const COLUMNS: usize = 32;
const CELLS: usize = COLUMNS * COLUMNS;

/// A background, on any layer, that shows text: a score, a menu, a speech or a log. What is drawn stays
/// until it is erased, and costs no time in later frames. What lies behind shows through the rest.
///
/// | To show | Use |
/// | --- | --- |
/// | Text at a place, which may change | `write!` to [`at`](Self::at) |
/// | Lines that follow each other, and scroll | `write!` to the layer itself |
/// | A [`Text`](crate::text::Text), with markup, or a letter at a time | [`draw_at`](Self::draw_at) |
///
/// `write!` needs no font file, and [brings the layer to the front](Background::bring_to_front), unless
/// it has been given a priority other than `P0`.
///
/// It takes 16 colours, 2 KiB, and half a byte a pixel: just over 26 KiB for the whole screen. Drawing
/// shows at once, so change text just after the vertical blank, or it may flicker.
///
/// ```no_run
/// # use ferrids::prelude::*;
/// # fn show(mut ds: Ds, score: u32) {
/// ds.sub.backgrounds.add_bank(ds.vram.h);
/// let mut hud = TextLayer::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
/// write!(hud.at((8, 8)), "Score {score}");
/// # }
/// ```
#[must_use = "dropping it hides it"]
pub struct TextLayer {
    background: Background,
    extent: Extent,
    first_color: usize,
    /// None stands for the built-in one, which a game that only draws need not carry.
    font: Option<&'static FontData<'static>>,
    pub(super) ink: Ink,
    pub(super) labels: Labels,
    pub(super) window: Rect<i32>,
    pub(super) window_ink: Option<Ink>,
    /// Within the window: the pixels across, and the row.
    pub(super) cursor: (usize, usize),
}

/// What has become of a layer's labels since one was last written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Labels {
    Whole,
    Covered,
    Erased,
}

impl TextLayer {
    /// Shows an empty one over the whole screen, with white inks.
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
    ) -> Result<Self, VideoError> {
        Self::with_size(backgrounds, layer, WIDTH, HEIGHT)
    }

    /// A smaller one, at the top left until it is [moved](Self::set_position). Panics past 256x192.
    #[track_caller]
    pub fn with_size(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        width: usize,
        height: usize,
    ) -> Result<Self, VideoError> {
        let extent = Extent::new(width, height);
        let mut background = backgrounds.claim(layer, Kind::Tiled, "text layer (TextLayer)")?;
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
        let mut text = Self {
            background,
            extent,
            first_color,
            font: None,
            ink: Ink::I0,
            labels: Labels::Erased,
            window: Rect::new(0, 0, width as i32, height as i32),
            window_ink: None,
            cursor: (0, 0),
        };
        text.set_colors(&TextColors::default());
        text.show();
        Ok(text)
    }

    /// The tiles, to draw on.
    pub(super) fn tiles(&mut self) -> Tiles {
        self.labels = self.labels.max(Labels::Covered);
        Tiles::new(self.background.tiles(self.extent.bytes()), self.extent)
    }

    drawing!();

    /// Erases everything, and returns the cursor to its window's top left.
    pub fn clear(&mut self) {
        self.tiles().clear();
        (self.labels, self.window_ink, self.cursor) = (Labels::Erased, None, (0, 0));
    }

    pub(super) fn font(&self) -> &'static FontData<'static> {
        self.font.unwrap_or(&FontData::BUILT_IN)
    }

    /// Sets the font that `write!` uses, in place of [`FontData::BUILT_IN`], and returns the cursor to its
    /// window's top left. For a font from a file, see [`TextLabel::with_font`](super::TextLabel::with_font).
    pub fn set_font(&mut self, font: &'static FontData<'static>) {
        (self.font, self.cursor) = (Some(font), (0, 0));
    }

    /// Sets the ink that `write!` uses from here on. [`set_colors`](Self::set_colors) gives it a colour.
    pub fn set_ink(&mut self, ink: Ink) {
        self.ink = ink;
    }

    /// Colours all of the text, old and new.
    pub fn set_colors(&mut self, colors: &TextColors) {
        let row = self.engine.background_palette().skip(self.first_color + 1);
        row.write_all(colors.palette().map(|color| color.to_bits()));
    }

    /// Puts its top left corner here on the screen. It repeats every 256 pixels, across and down.
    pub fn set_position(&mut self, place: impl Into<Vec2<i32>>) {
        let Vec2 { x, y } = place.into();
        self.move_to(x, y);
    }

    /// As [`set_position`](Self::set_position).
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
