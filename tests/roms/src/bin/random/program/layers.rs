//! Making a layer of each kind, with a way to change it.

use core::cell::RefCell;
use core::ops::Deref;

use ferrids::prelude::*;
use ferrids::video::{
    AffineLine, AffineMap, Background, Backgrounds, Bitmap, Buffering, Canvas, CanvasPixel,
    CanvasSize, Engine2d, PaletteKind, Scanlines, SharedPalette, Terminal, TerminalFont, TextLayer,
    VideoError,
};

use super::alloc::boxed::Box;
use super::alloc::rc::{Rc, Weak};
use super::alloc::vec::Vec;
use super::dice::{Art, Dice};

/// Owns something, and changes it each time that it is called.
pub type Actor = Box<dyn FnMut(&mut Dice)>;

/// A shared palette, and what it was made of.
pub struct Colors<Owner> {
    pub palette: SharedPalette<Owner>,
    pub kind: PaletteKind,
    pub count: usize,
}

impl<Owner> Colors<Owner> {
    pub fn load(
        dice: &mut Dice,
        load: impl FnOnce(&[Rgb15], PaletteKind) -> Result<SharedPalette<Owner>, VideoError>,
    ) -> Result<Self, VideoError> {
        let (kind, count) = match dice.below(3) {
            0 => (PaletteKind::Bpp4, 15 * (1 + dice.below(4))),
            1 => (PaletteKind::Bpp8, 3 + dice.below(70)),
            _ => (PaletteKind::Extended, 255 * (1 + dice.below(3))),
        };
        Ok(Self { palette: load(&dice.colors(count), kind)?, kind, count })
    }

    /// The most colours that a picture in it can have.
    pub fn each(&self) -> usize {
        if self.kind == PaletteKind::Bpp4 { 15 } else { self.count.min(255) }
    }

    pub fn change(&mut self, dice: &mut Dice) {
        let first = dice.below(self.count);
        let count = 1 + dice.below(self.count - first);
        self.palette.set_colors(first, &dice.colors(count));
    }
}

/// The last tile map that was made and its count of tiles, for another to share.
pub type LastMap = (Weak<RefCell<TileMap>>, usize);

pub struct Maker<'a, E> {
    pub backgrounds: &'a mut Backgrounds<E>,
    pub layer: Layer,
    pub art: &'static Art,
    pub colors: Option<&'a Colors<Backgrounds<E>>>,
    pub last_map: &'a mut LastMap,
    /// If not, the layer is hidden, and must leave no trace in the picture.
    pub is_shown: bool,
}

type Made = Result<Actor, VideoError>;

fn restyle(background: &Background, dice: &mut Dice) {
    background.set_priority(dice.byte(0..4));
    background.set_mosaic(dice.one_in(4));
    background.set_visible(!dice.one_in(8));
}

impl<E: Engine2d + 'static> Maker<'_, E> {
    pub fn make(mut self, dice: &mut Dice) -> Made {
        let kinds = if (self.layer as u8) < 2 { 6 } else { 14 };
        match dice.below(kinds) {
            0..3 => self.tile_map(dice),
            3 => self.console(dice),
            4 => self.text(dice),
            5 => self.terminal(dice),
            6..9 => self.affine_map(dice),
            9 => self.bitmap(),
            _ => self.canvas(dice),
        }
    }

    fn actor<T: Deref<Target = Background> + 'static>(
        &self,
        mut layer: T,
        mut change: impl FnMut(&mut T, &mut Dice) + 'static,
    ) -> Made {
        if !self.is_shown {
            layer.set_visible(false);
            return Ok(Box::new(move |_| _ = &layer));
        }
        Ok(Box::new(move |dice| {
            change(&mut layer, dice);
            if dice.one_in(2) {
                restyle(&layer, dice);
            }
        }))
    }

    fn tile_map(&mut self, dice: &mut Dice) -> Made {
        let Self { layer, art, is_shown, .. } = *self;
        let shared = self.colors.filter(|_| dice.one_in(2));
        let colors = Art::depth(dice, shared.map_or(255, Colors::each));
        let other = self.last_map.0.upgrade().filter(|_| dice.one_in(3));
        let (map, count) = if let Some(other) = &other {
            let (size, count) = ((1 + dice.below(64), 1 + dice.below(64)), self.last_map.1);
            let some = [(); 13].map(|()| dice.tile(count));
            let tile = |x: usize, y: usize| some[(x + 3 * y) % 13];
            (TileMap::sharing(self.backgrounds, layer, &other.borrow(), size, tile), count)
        } else {
            picture(art, dice, (colors, 56), |data| match shared {
                Some(it) => TileMap::with_palette(self.backgrounds, layer, data, &it.palette),
                None => TileMap::new(self.backgrounds, layer, data),
            })
        };
        let map = Rc::new(RefCell::new(map?));
        *self.last_map = (Rc::downgrade(&map), count);
        if !is_shown {
            map.borrow().set_visible(false);
            return Ok(Box::new(move |_| _ = &map));
        }
        // Of a map that shares its tiles, only the cells are known.
        let is_own = other.is_none();
        let palettes = shared.filter(|_| is_own).map_or(1, |it| it.palette.palettes());
        let mut wave = dice.one_in(4).then(|| Scanlines::scroll(self.backgrounds, layer));
        Ok(Box::new(move |dice| {
            let map = &mut *map.borrow_mut();
            for _ in 0..40 {
                map.set(dice.int(-9..70), dice.int(-9..70), dice.tile(count));
                let palette = dice.below(palettes);
                map.set_with_palette(dice.int(0..32), dice.int(0..24), dice.tile(count), palette);
            }
            if is_own {
                map.set_tile(dice.tile(count), &art.tiles(dice, colors, 1)[0]);
                map.set_color(dice.below(colors), dice.color());
            }
            let ((x, y), period) = (dice.place(), dice.int(1..40));
            match &mut wave {
                Some(Ok(wave)) => wave.set(|line| (x + line % period, y - line / period)),
                _ => map.scroll_to(3 * x, 3 * y),
            }
            restyle(map, dice);
        }))
    }

    /// Gives a way to place an affine layer's lines, if the dice want one and there is a channel.
    fn floor(&mut self, dice: &mut Dice) -> impl FnMut(&mut Dice) -> bool + use<E> {
        let mut floor = dice.one_in(4).then(|| Scanlines::affine(self.backgrounds, self.layer));
        move |dice| {
            let Some(Ok(floor)) = &mut floor else { return false };
            let [x, y, across, down] = [64, 64, 2, 1].map(|most| dice.fixed(most));
            floor.set(|line| {
                AffineLine::new((x, y + F32::from_int(line)), (across + down * line / 256, down))
            });
            true
        }
    }

    fn affine_map(&mut self, dice: &mut Dice) -> Made {
        let shared = self.colors.filter(|it| it.kind != PaletteKind::Bpp4 && dice.one_in(2));
        let shape = (Art::depth(dice, shared.map_or(255, Colors::each)), dice.pick(&[12, 40, 90]));
        let (map, count) = picture(self.art, dice, shape, |data| match shared {
            Some(it) => AffineMap::with_palette(self.backgrounds, self.layer, data, &it.palette),
            None => AffineMap::new(self.backgrounds, self.layer, data),
        });
        let (map, mut floor) = (map?, self.floor(dice));
        let palettes = shared.map_or(1, |it| it.palette.palettes());
        self.actor(map, move |map, dice| {
            for _ in 0..40 {
                let palette = dice.below(palettes);
                map.set_with_palette(dice.int(-9..40), dice.int(-9..40), dice.tile(count), palette);
            }
            map.set_repeat(!dice.one_in(3));
            if !floor(dice) {
                map.set_transform(&dice.transform());
            }
        })
    }

    fn bitmap(&mut self) -> Made {
        let (art, bitmap) = (self.art, Bitmap::new(self.backgrounds, self.layer)?);
        self.actor(bitmap, move |bitmap, dice| {
            let color = (!dice.one_in(3)).then(|| dice.color());
            bitmap.fill_rectangle(dice.span(256), dice.span(192), color);
            let ((x, y), width) = (dice.place(), 1 + dice.below(99));
            bitmap.draw_image(&art.image(dice, width, 60), x, y);
            bitmap.draw_text(dice.text(), y, x, &dice.text_colors());
        })
    }

    fn canvas(&mut self, dice: &mut Dice) -> Made {
        use CanvasSize::*;
        let size = dice.pick(&[S128x128, S128x128, S256x192, S256x256, S512x256, S512x512]);
        let (art, buffering) = (self.art, dice.pick(&[Buffering::Single, Buffering::Double]));
        if let Some(colors) = self.colors.filter(|it| it.kind == PaletteKind::Bpp8) {
            return self.indexed(size, buffering, colors);
        }
        let canvas = Canvas::new(self.backgrounds, self.layer, size, buffering)?;
        self.actor(canvas, move |canvas, dice| {
            let ((x, y), width) = (dice.place(), 1 + dice.below(99));
            canvas.draw_image(&art.image(dice, width, 60), x / 2, y / 2);
            paint(canvas, dice.color(), dice);
        })
    }

    pub fn indexed(
        &mut self,
        size: CanvasSize,
        buffering: Buffering,
        colors: &Colors<Backgrounds<E>>,
    ) -> Made {
        let canvas =
            Canvas::indexed(self.backgrounds, self.layer, size, buffering, &colors.palette)?;
        let count = colors.count;
        self.actor(canvas, move |canvas, dice| {
            let row: Vec<u8> = (0..200).map(|_| dice.below(count) as u8).collect();
            (0..20).for_each(|_| canvas.set_row(dice.int(-99..200), dice.int(0..128), &row));
            paint(canvas, row[0], dice);
        })
    }

    fn console(&mut self, dice: &mut Dice) -> Made {
        let console = match dice.below(6) {
            0..3 => Console::new(self.backgrounds, self.layer),
            inks => Console::with_colors(self.backgrounds, self.layer, &dice.colors(inks)),
        };
        self.actor(console?, |console, dice| {
            console.set_color(dice.color());
            if dice.one_in(3) {
                console.set_window(dice.below(9)..20 + dice.below(13), dice.below(9)..12);
            }
            (0..dice.below(30)).for_each(|line| writeln!(console, "{line} {:b}", dice.word()));
        })
    }

    fn text(&mut self, dice: &mut Dice) -> Made {
        let (width, height) = (1 + dice.below(256), 1 + dice.below(192));
        let text = TextLayer::with_size(self.backgrounds, self.layer, width, height)?;
        self.actor(text, move |text, dice| {
            text.set_colors(&dice.text_colors());
            text.fill(dice.span(width as i32), dice.span(height as i32), dice.ink());
            text.draw(dice.text(), dice.int(-9..width as i32), dice.int(-9..height as i32));
            text.move_to(dice.int(-20..100), dice.int(-20..100));
        })
    }

    fn terminal(&mut self, dice: &mut Dice) -> Made {
        let (font, size) = (TerminalFont::BUILT_IN, (1 + dice.below(24), 1 + dice.below(16)));
        let turns = dice.one_in(2) && self.layer as u8 >= 2;
        let terminal = match turns {
            true => Terminal::affine(self.backgrounds, self.layer, font, size),
            false => Terminal::with_size(self.backgrounds, self.layer, font, size),
        };
        self.actor(terminal?, move |terminal, dice| {
            for _ in 0..dice.below(6) {
                let (ink, paper) = (dice.int(30..38), dice.int(40..50));
                writeln!(terminal, "\x1B[{ink};{paper}m{:x}", dice.word());
            }
            match turns {
                true => terminal.set_transform(&dice.transform()),
                false => terminal.scroll_to(dice.int(-99..20), dice.int(-99..20)),
            }
        })
    }
}

fn paint<P: CanvasPixel>(canvas: &mut Canvas<P>, pixel: P, dice: &mut Dice) {
    canvas.fill_rectangle(dice.span(128), dice.span(128), pixel);
    canvas.fill_rectangle(dice.span(99), dice.span(40), None);
    canvas.flip();
    if canvas.height() != 192 {
        canvas.set_repeat(dice.one_in(2));
        match dice.one_in(2) {
            true => canvas.set_transform(&dice.transform()),
            false => canvas.scroll_to(dice.int(-99..99), dice.int(-99..99)),
        }
    }
}

/// Makes a picture of about `side` cells a side for `show`, and also gives its count of tiles.
fn picture<T>(
    art: &Art,
    dice: &mut Dice,
    (colors, side): (usize, usize),
    show: impl FnOnce(&TileData<'_>) -> T,
) -> (T, usize) {
    let most = dice.pick(&[8, 100, 400, 1024]);
    let count = most - dice.below(most / 2);
    let (columns, rows) = (side / 4 + dice.below(side), side / 4 + dice.below(side));
    let some: Vec<_> = (0..97).map(|_| dice.tile(count)).collect();
    let map: Vec<_> = some.iter().copied().cycle().take(columns * rows).collect();
    let palette = dice.colors(colors);
    (show(&TileData::new(art.tiles(dice, colors, count), &palette, columns, &map)), count)
}
