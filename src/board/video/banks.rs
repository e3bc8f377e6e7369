//! What the nine banks, the palettes and OAM hold, and how each reader sees it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::mem;

use super::mapping::{BANKS, Mapping, PAGE_BYTES, PAGES, PageSet, Space, pages_of};
use crate::register_value::display::VramControl;

type Page = [u8; PAGE_BYTES];
pub(super) type Palette = [[u8; 2]; 256];

/// Zeros that the system need not touch until they are used.
pub(super) fn zeroed<const N: usize>() -> Box<[u8; N]> {
    vec![0; N].try_into().expect("it has that length")
}

/// Reads 1, 2 or 4 bytes.
#[inline]
pub(super) fn load(memory: &[u8], at: usize, bytes: usize) -> u32 {
    match bytes {
        1 => memory[at].into(),
        2 => u16::from_le_bytes(memory.as_chunks().0[at / 2]).into(),
        _ => u32::from_le_bytes(memory.as_chunks().0[at / 4]),
    }
}

/// Writes 2 or 4 bytes.
#[inline]
pub(super) fn store(memory: &mut [u8], at: usize, bytes: usize, value: u32) {
    match bytes {
        2 => memory.as_chunks_mut().0[at / 2] = (value as u16).to_le_bytes(),
        _ => memory.as_chunks_mut().0[at / 4] = value.to_le_bytes(),
    }
}

pub(super) struct Banks {
    /// The backgrounds' palette and the sprites', of the main engine and then of the sub engine.
    pub palettes: [u8; 0x800],
    pub oam: [u8; 0x800],
    controls: [VramControl; 9],
    mapping: Mapping,
    /// The banks in order, then a page that stays zero.
    bytes: Box<[u8; (PAGES + 1) * PAGE_BYTES]>,
    /// Since [`take_written`](Self::take_written).
    written: PageSet,
    /// What the 2D engines read where banks overlap.
    merged: Vec<(PageSet, Page)>,
    /// Since `merged` was made.
    has_changed: bool,
}

impl Banks {
    pub fn new() -> Self {
        let controls = [VramControl::from_bits(0); 9];
        Self {
            palettes: [0; 0x800],
            oam: [0; 0x800],
            controls,
            mapping: Mapping::new(&controls),
            bytes: zeroed(),
            written: 0,
            merged: Vec::new(),
            has_changed: false,
        }
    }

    pub fn control(&self, bank: usize) -> VramControl {
        self.controls[bank]
    }

    pub fn set_control(&mut self, bank: usize, control: VramControl) {
        self.controls[bank] = control;
        self.mapping = Mapping::new(&self.controls);
        self.has_changed = true;
    }

    pub fn mapping(&self) -> &Mapping {
        &self.mapping
    }

    /// The processor's read, which joins the bits of all the banks there. `None` if there is none.
    #[inline]
    pub fn read(&self, address: u32, bytes: usize) -> Option<u32> {
        let pages = pages_of(self.mapping.at(Space::at(address), address as usize));
        let at = |page: usize| page * PAGE_BYTES + address as usize % PAGE_BYTES;
        pages.map(|page| load(&*self.bytes, at(page), bytes)).reduce(|all, one| all | one)
    }

    /// The processor's write, to all the banks there. `None` if there is none.
    #[inline]
    pub fn write(&mut self, address: u32, bytes: usize, value: u32) -> Option<()> {
        let set = self.mapping.at(Space::at(address), address as usize);
        for page in pages_of(set) {
            let at = page * PAGE_BYTES + address as usize % PAGE_BYTES;
            store(&mut *self.bytes, at, bytes, value);
        }
        self.written |= set;
        self.has_changed = true;
        (set != 0).then_some(())
    }

    pub fn is_plain(&self, bank: u8) -> bool {
        self.mapping.of(Space::PLAIN)[BANKS[usize::from(bank)].start] != 0
    }

    /// A row of pixels in one of banks A to D, which is all zero unless the bank is plain memory.
    /// The offset wraps.
    pub fn row(&self, bank: u8, offset: usize) -> [u16; 256] {
        if !self.is_plain(bank) {
            return [0; 256];
        }
        let pixels = &self.bytes[Self::start_of_row(bank, offset)..].as_chunks().0[..256];
        from_fn(|x| u16::from_le_bytes(pixels[x]))
    }

    /// Writes such a row, or half of one.
    pub fn set_row(&mut self, bank: u8, offset: usize, pixels: &[u16]) {
        if self.is_plain(bank) {
            let start = Self::start_of_row(bank, offset);
            for (bytes, pixel) in self.bytes[start..].as_chunks_mut().0.iter_mut().zip(pixels) {
                *bytes = pixel.to_le_bytes();
            }
            self.written |= 1 << (start / PAGE_BYTES);
        }
    }

    fn start_of_row(bank: u8, offset: usize) -> usize {
        BANKS[usize::from(bank)].start * PAGE_BYTES + offset % 0x2_0000
    }

    /// The pages written since the last call.
    pub fn take_written(&mut self) -> PageSet {
        mem::take(&mut self.written)
    }

    /// Fills a page's worth of bytes with what these pages read as together.
    pub fn merge(&self, set: PageSet, merged: &mut [u8]) {
        merged.fill(0);
        for page in pages_of(set) {
            merged.iter_mut().zip(self.page(page)).for_each(|(all, one)| *all |= one);
        }
    }

    /// Must come between any change and [`seen_by`](Self::seen_by).
    pub fn merge_overlaps(&mut self) {
        if !mem::take(&mut self.has_changed) {
            return;
        }
        let mut merged = mem::take(&mut self.merged);
        merged.clear();
        merged.extend(self.mapping.overlaps().map(|set| (set, [0; PAGE_BYTES])));
        merged.iter_mut().for_each(|(set, page)| self.merge(*set, page));
        self.merged = merged;
    }

    fn page(&self, page: usize) -> &Page {
        &self.bytes.as_chunks().0[page]
    }

    fn view<const N: usize>(&self, space: Space) -> View<'_, N> {
        View(from_fn(|page| {
            let set = self.mapping.at(space, page * PAGE_BYTES);
            match self.merged.iter().find(|(overlap, _)| *overlap == set) {
                Some((_, merged)) => merged,
                None => self.page(pages_of(set).next().unwrap_or(PAGES)),
            }
        }))
    }

    /// All that an engine draws from: 0 is the main one, and 1 the sub.
    pub fn seen_by(&self, engine: usize) -> Memory<'_> {
        let palettes = self.palettes.as_chunks().0.as_chunks().0;
        Memory {
            backgrounds: self.view(Space::BACKGROUNDS[engine]),
            sprites: self.view(Space::SPRITES[engine]),
            background_palette: &palettes[2 * engine],
            sprite_palette: &palettes[2 * engine + 1],
            extended_background_palettes: self.view(Space::BACKGROUND_PALETTES[engine]),
            extended_sprite_palettes: self.view(Space::SPRITE_PALETTES[engine]),
            oam: &self.oam.as_chunks().0[engine],
        }
    }
}

/// A space as a 2D engine reads it. It repeats, and is zero where it has no bank.
pub(super) struct View<'a, const N: usize>([&'a Page; N]);

impl<'a, const N: usize> View<'a, N> {
    /// `BYTES` is a power of two, and `at` is rounded down to a multiple of it.
    #[inline(always)]
    pub fn bytes<const BYTES: usize>(&self, at: usize) -> &'a [u8; BYTES] {
        &self.0[at / PAGE_BYTES % N].as_chunks().0[at % PAGE_BYTES / BYTES]
    }

    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.bytes::<1>(at)[0]
    }

    #[inline(always)]
    pub fn halfword(&self, at: usize) -> u16 {
        u16::from_le_bytes(*self.bytes(at))
    }

    /// From `at` to the end of its page.
    #[inline(always)]
    pub fn run(&self, at: usize) -> &'a [u8] {
        &self.0[at / PAGE_BYTES % N][at % PAGE_BYTES..]
    }

    /// One of the palettes of 256 colours that it holds.
    #[inline(always)]
    pub fn palette(&self, index: usize) -> &'a Palette {
        &self.bytes::<512>(512 * index).as_chunks().0.as_chunks().0[0]
    }
}

/// The memory of one 2D engine.
pub(super) struct Memory<'a> {
    pub backgrounds: View<'a, 32>,
    pub sprites: View<'a, 16>,
    pub background_palette: &'a Palette,
    pub sprite_palette: &'a Palette,
    /// Four slots of 16.
    pub extended_background_palettes: View<'a, 2>,
    pub extended_sprite_palettes: View<'a, 1>,
    pub oam: &'a [u8; 0x400],
}
