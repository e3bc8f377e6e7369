//! An on-screen keyboard in a game's own art.

use core::ops::{Deref, Range};

use crate::assets::{Tile, TileData};
use crate::input::Input;
use crate::text::keyboard::Shift;
use crate::text::{Key, KeyboardLayout, KeyboardState};
use crate::video::{Background, Backgrounds, Engine2d, HEIGHT, Layer, TileMap, VideoError};

/// A [`Keyboard`](super::Keyboard) in your own art, at the foot of the touch screen.
///
/// The art is one picture of four panels, from the top: the keys, the keys pressed, the keys with Shift,
/// and those pressed. A panel is up to 256x192, and a whole number of tiles high. A key changes by whole
/// tiles of 8x8, so let no two keys share one. It takes a layer, 4 KiB, and the art's tiles and colours.
///
/// ```no_run
/// # use ferrids::{prelude::*, text::*, video::{PictureKeyboard, VideoError}};
/// # fn ask(mut ds: Ds, art: TileData) -> Result<(), VideoError> {
/// const KEYS: &[KeyArea] =
///     &[KeyArea::new(Key::Character('y'), 0..128, 0..32), KeyArea::new(Key::Enter, 128..256, 0..32)];
/// const LAYOUT: KeyboardLayout = KeyboardLayout::from_areas(KEYS, KEYS);
///
/// ds.sub.backgrounds.add_bank(ds.vram.h);
/// let mut keyboard = PictureKeyboard::new(&mut ds.sub.backgrounds, Layer::L0, &art, &LAYOUT)?;
/// while keyboard.update(&ds.input) != Some(Key::Enter) {
///     wait_for_vblank();
///     ds.input.update();
/// }
/// # Ok(())
/// # }
/// ```
#[doc(alias("keyboardInit", "keyboardInit_call"))]
#[must_use = "dropping it hides it"]
pub struct PictureKeyboard<'a> {
    map: TileMap,
    art: &'a TileData<'a>,
    state: KeyboardState<'a>,
}

impl<'a> PictureKeyboard<'a> {
    /// Shows a keyboard. Panics unless the art is four panels.
    #[track_caller]
    pub fn new(
        backgrounds: &mut Backgrounds<impl Engine2d>,
        layer: Layer,
        art: &'a TileData<'a>,
        layout: &'a KeyboardLayout<'a>,
    ) -> Result<Self, VideoError> {
        assert!(
            art.columns() <= 32 && matches!((art.rows() / 4, art.rows() % 4), (1..=24, 0)),
            "a keyboard's art is four panels, each up to 256x192 and a multiple of 8 pixels high"
        );
        // A map of 64 rows can slide off the screen, and not come round at the other edge.
        let blank = TileData::new(art.tiles, art.palette, 1, &[Tile::BLANK; 33]);
        let map = TileMap::new(backgrounds, layer, &blank)?;
        let mut keyboard = Self { map, art, state: KeyboardState::new(layout) };
        keyboard.set_top(HEIGHT as i32 - keyboard.height());
        keyboard.draw();
        Ok(keyboard)
    }

    /// A panel's height in pixels.
    pub fn height(&self) -> i32 {
        8 * (self.art.rows() / 4) as i32
    }

    /// Moves its top edge to this line, as to slide it in. At 192 it is off the screen.
    pub fn set_top(&mut self, y: i32) {
        self.state.set_top(y);
        self.map.scroll_to(0, -y.clamp(-(HEIGHT as i32), HEIGHT as i32));
    }

    /// As [`KeyboardState::update`], and draws what has changed. It takes touches even while it is
    /// hidden.
    pub fn update(&mut self, input: &Input) -> Option<Key> {
        let before = (self.state.shift, self.state.held.clone());
        let key = self.state.update(input);
        if before != (self.state.shift, self.state.held.clone()) {
            self.draw();
        }
        key
    }

    fn draw(&mut self) {
        let (panel, height) = (2 * usize::from(self.state.shift != Shift::Off), self.height());
        self.copy(panel, 0..256, 0..height);
        let is_locked = self.state.shift == Shift::Locked;
        let locks = self
            .state
            .areas()
            .filter(|it| is_locked && matches!(it.key, Key::Shift | Key::CapsLock));
        for area in locks.chain(self.state.held.clone()) {
            self.copy(panel + 1, area.x, area.y);
        }
    }

    /// Shows the tiles of a panel that these pixels touch.
    fn copy(&mut self, panel: usize, x: Range<i32>, y: Range<i32>) {
        let tiles = |pixels: Range<i32>, most: usize| {
            pixels.start.max(0) as usize / 8..(pixels.end.max(0) as usize).div_ceil(8).min(most)
        };
        let rows = self.art.rows() / 4;
        for row in tiles(y, rows) {
            for column in tiles(x.clone(), self.art.columns()) {
                self.map.set(column as i32, row as i32, self.art.tile(column, panel * rows + row));
            }
        }
    }
}

impl Deref for PictureKeyboard<'_> {
    type Target = Background;
    fn deref(&self) -> &Background {
        &self.map
    }
}
