//! Where each bank appears, for every value of its `VRAMCNT`.

use core::ops::Range;

use crate::register_value::display::VramControl;

/// Every bank, and every place that one can have, is a whole number of pages.
pub(super) const PAGE_BYTES: usize = 0x4000;
pub(super) const PAGES: usize = 41;

/// The pages of banks A to I.
pub(super) const BANKS: [Range<usize>; 9] =
    [0..8, 8..16, 16..24, 24..32, 32..36, 36..37, 37..38, 38..40, 40..41];

/// A bit for each page of the banks.
pub(super) type PageSet = u64;

/// The pages in a set.
pub(super) fn pages_of(mut set: PageSet) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let page = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        page
    })
}

/// An address space that banks are mapped into. Past its end, it repeats.
#[derive(Clone, Copy)]
pub(super) struct Space {
    /// Its first entry in a [`Mapping`].
    first: usize,
    /// A power of two.
    pub pages: usize,
}

impl Space {
    pub const PLAIN: Self = Self { first: 0, pages: 64 };
    pub const TEXTURES: Self = Self::PLAIN.next(32);
    pub const TEXTURE_PALETTES: Self = Self::TEXTURES.next(8);
    // Each of these has the main engine's, then the sub engine's.
    pub const BACKGROUNDS: [Self; 2] = Self::TEXTURE_PALETTES.next_two(32, 8);
    pub const SPRITES: [Self; 2] = Self::BACKGROUNDS[1].next_two(16, 8);
    pub const BACKGROUND_PALETTES: [Self; 2] = Self::SPRITES[1].next_two(2, 2);
    pub const SPRITE_PALETTES: [Self; 2] = Self::BACKGROUND_PALETTES[1].next_two(1, 1);
    const ENTRIES: usize = Self::SPRITE_PALETTES[1].next(0).first;

    const fn next(self, pages: usize) -> Self {
        Self { first: self.first + self.pages, pages }
    }

    const fn next_two(self, main: usize, sub: usize) -> [Self; 2] {
        [self.next(main), self.next(main).next(sub)]
    }

    /// The one that the processor finds at an address from 0x6000000 to 0x6FFFFFF.
    #[inline]
    pub fn at(address: u32) -> Self {
        const SPACES: [Space; 5] = {
            let ([main, sub], [main_sprites, sub_sprites]) = (Space::BACKGROUNDS, Space::SPRITES);
            [main, sub, main_sprites, sub_sprites, Space::PLAIN]
        };
        SPACES[(address as usize >> 21 & 7).min(4)]
    }
}

/// The banks' pages that answer at each page of each space. Where banks overlap, there are several.
pub(super) struct Mapping([PageSet; Space::ENTRIES]);

impl Mapping {
    pub fn new(controls: &[VramControl; 9]) -> Self {
        let mut entries = [0; Space::ENTRIES];
        for (bank, &control) in controls.iter().enumerate() {
            let Some((space, starts)) = place(bank, control) else { continue };
            for start in pages_of(starts) {
                for (at, page) in (start..space.pages).zip(BANKS[bank].clone()) {
                    entries[space.first + at] |= 1 << page;
                }
            }
        }
        Self(entries)
    }

    #[inline]
    pub fn at(&self, space: Space, byte_offset: usize) -> PageSet {
        self.0[space.first + ((byte_offset / PAGE_BYTES) & (space.pages - 1))]
    }

    pub fn of(&self, space: Space) -> &[PageSet] {
        &self.0[space.first..][..space.pages]
    }

    /// Every set of pages that the 2D engines find in one place.
    pub fn overlaps(&self) -> impl Iterator<Item = PageSet> {
        let entries = &self.0[Space::BACKGROUNDS[0].first..];
        entries.iter().copied().filter(|set| set & set.wrapping_sub(1) != 0)
    }
}

/// A bank's space, and a bit for each page there at which it starts. `None` if it is off, is the
/// ARM7's, or has a role that does not exist.
///
/// GBATEK gives the first start. The small banks' mirrors are where melonDS reads them back.
fn place(bank: usize, control: VramControl) -> Option<(Space, u64)> {
    let letter = b"ABCDEFGHI"[bank];
    let role = if matches!(letter, b'C'..=b'G') { control.role() } else { control.role() & 3 };
    let offset = usize::from(control.offset());
    let small = (offset & 1) + 4 * (offset >> 1);
    let (space, starts) = match (letter, role) {
        _ if !control.enabled() => return None,
        (_, 0) => (Space::PLAIN, 1 << BANKS[bank].start),
        (b'A'..=b'D', 1) => (Space::BACKGROUNDS[0], 1 << (8 * offset)),
        (b'A' | b'B', 2) => (Space::SPRITES[0], 1 << (8 * (offset & 1))),
        (b'A'..=b'D', 3) => (Space::TEXTURES, 1 << (8 * offset)),
        (b'C', 4) => (Space::BACKGROUNDS[1], 1),
        (b'D', 4) => (Space::SPRITES[1], 1),
        (b'E', 1) => (Space::BACKGROUNDS[0], 1),
        (b'E', 2) => (Space::SPRITES[0], 1),
        (b'E', 3) => (Space::TEXTURE_PALETTES, 1),
        (b'E', 4) => (Space::BACKGROUND_PALETTES[0], 1),
        (b'F' | b'G', 1) => (Space::BACKGROUNDS[0], 0b101 << small),
        (b'F' | b'G', 2) => (Space::SPRITES[0], 0b101 << small),
        (b'F' | b'G', 3) => (Space::TEXTURE_PALETTES, 1 << small),
        (b'F' | b'G', 4) => (Space::BACKGROUND_PALETTES[0], 1 << (offset & 1)),
        (b'F' | b'G', 5) => (Space::SPRITE_PALETTES[0], 1),
        (b'H', 1) => (Space::BACKGROUNDS[1], 0b0001_0001),
        (b'H', 2) => (Space::BACKGROUND_PALETTES[1], 1),
        (b'I', 1) => (Space::BACKGROUNDS[1], 0b1100_1100),
        (b'I', 2) => (Space::SPRITES[1], 0b1111_1111),
        (b'I', 3) => (Space::SPRITE_PALETTES[1], 1),
        _ => return None,
    };
    Some((space, starts))
}
