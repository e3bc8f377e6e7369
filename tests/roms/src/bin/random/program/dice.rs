//! Random values, and pictures to cut random assets from.

use super::alloc::vec::Vec;
use core::ops::Range;

use ferrids::assets::{Tile, TilePixels};
use ferrids::math::Random;
use ferrids::prelude::*;
use ferrids::text::{FontData, Ink, Text, TextColors};
use ferrids::video::{Planes, Region, Transform};

pub struct Dice(Random);

impl Dice {
    pub fn new(seed: u32) -> Self {
        Self(Random::new(seed.into()))
    }

    pub fn word(&mut self) -> u32 {
        self.0.next_u32()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.below(count as u32) as usize
    }

    pub fn int(&mut self, range: Range<i32>) -> i32 {
        self.0.int(range)
    }

    pub fn byte(&mut self, range: Range<i32>) -> u8 {
        self.int(range) as u8
    }

    pub fn one_in(&mut self, times: u32) -> bool {
        self.0.one_in(times)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Drops one of the items, if there are any.
    pub fn drop_one<T>(&mut self, items: &mut Vec<T>) {
        if !items.is_empty() {
            items.remove(self.below(items.len()));
        }
    }

    /// In 16ths. These leave nothing to round, which the melonDS core does in its own way.
    pub fn weight(&mut self) -> u8 {
        self.pick(&[0, 8, 8, 8, 16, 19])
    }

    pub fn color(&mut self) -> Rgb15 {
        Rgb15::from_bits(self.word() as u16 & 0x7FFF)
    }

    pub fn colors(&mut self, count: usize) -> Vec<Rgb15> {
        (0..count).map(|_| self.color()).collect()
    }

    /// On the screen, or a little off it.
    pub fn place(&mut self) -> (i32, i32) {
        (self.int(-40..280), self.int(-40..220))
    }

    pub fn span(&mut self, most: i32) -> Range<i32> {
        let start = self.int(-most / 4..most);
        start..start + self.int(0..most + most / 2)
    }

    pub fn angle(&mut self) -> Angle {
        self.0.angle()
    }

    /// Between minus this and this.
    pub fn fixed(&mut self, most: i32) -> F32 {
        F32::from_bits(self.int(-4096 * most..4096 * most))
    }

    pub fn transform(&mut self) -> Transform {
        let (scale, pivot) = ((self.fixed(3), self.fixed(3)), (self.fixed(128), self.fixed(128)));
        Transform { angle: self.angle(), scale, pivot, position: self.place() }
    }

    pub fn planes(&mut self) -> Planes {
        Planes::from_bits_truncate((self.word() | self.word()) as u8)
    }

    pub fn region(&mut self) -> Region {
        let region = Region::from(self.planes());
        if self.one_in(3) { region.without_effects() } else { region }
    }

    pub fn tile(&mut self, count: usize) -> Tile {
        Tile::new(self.below(count) as u16).flipped(self.one_in(2), self.one_in(2))
    }

    pub fn ink(&mut self) -> Ink {
        self.pick(&[Ink::I1, Ink::I2, Ink::I3, Ink::I4])
    }

    pub fn text(&mut self) -> Text<'static> {
        const WORDS: &str = "!#\" ## \"!! #\"#\n!\" #!\"# !";
        Text::new(&FONT, &WORDS[self.below(WORDS.len())..]).with_ink(self.ink())
    }

    pub fn text_colors(&mut self) -> TextColors {
        TextColors::new(self.color()).with_ink(self.ink(), self.color())
    }
}

/// A space, and three blots with soft edges.
static FONT: FontData = {
    const GLYPHS: [[u32; 3]; 4] = [
        [0x0400_0020, 0, 0],
        [0x0700_0021, 0, 0x0906_0100],
        [0x0C00_0022, 5, 0x060B_0301],
        [0x0500_0023, 9, 0x0C07_00FF],
    ];
    let pixels = b"Any bytes will do for a glyph's pixels.";
    FontData::from_fields(0x02_0A_0D, GLYPHS.as_flattened(), pixels, &[], &[])
};

/// How many colours a picture may have: either side of 16, and up to all that there are.
const DEPTHS: [usize; 6] = [3, 15, 15, 16, 60, 255];

/// Noise with holes in it, made once since a console is slow at that.
pub struct Art {
    /// 1,024 for each of the [`DEPTHS`].
    tiles: [Vec<TilePixels>; 6],
}

impl Art {
    pub fn new() -> &'static Self {
        let mut dice = Dice::new(0);
        let tiles = DEPTHS.map(|colors| {
            let some: Vec<u8> = (0..4099)
                .map(|at| if at % 331 < 150 { 0 } else { dice.below(colors + 1) as u8 })
                .collect();
            (0..1024).map(|at| *some[at * 61 % 4000..].first_chunk().unwrap()).collect()
        });
        super::alloc::boxed::Box::leak(Self { tiles }.into())
    }

    /// A number of colours, up to `most`, which is at least 3. Few are likelier than many.
    pub fn depth(dice: &mut Dice, most: usize) -> usize {
        let fitting = DEPTHS.iter().filter(|&&colors| colors <= most).count();
        DEPTHS[dice.below(fitting).min(dice.below(fitting + 3))]
    }

    /// Up to 1,024 tiles in a [`depth`](Self::depth).
    pub fn tiles(&self, dice: &mut Dice, colors: usize, count: usize) -> &[TilePixels] {
        let all = &self.tiles[DEPTHS.iter().position(|&it| it == colors).unwrap()];
        &all[dice.below(1025 - count)..][..count]
    }

    /// Up to 64 KiB of any values.
    pub fn bytes(&self, dice: &mut Dice, count: usize) -> &[u8] {
        &self.tiles(dice, 255, count.div_ceil(64)).as_flattened()[..count]
    }

    pub fn image(&self, dice: &mut Dice, width: usize, height: usize) -> ImageData<'_> {
        ImageData::new(width, self.bytes(dice, 2 * width * height))
    }
}
