//! A font's glyphs, as small pictures. docs/formats.md has the format.

/// The glyphs that a game asked `include_font!` for, at one size, for [`Text`](crate::text::Text).
///
/// It has no others: any other character shows as a box. [`first_missing`](Self::first_missing)
/// finds one in text that was not known when the game was built. [`BUILT_IN`](Self::BUILT_IN) needs no file.
///
/// ```
/// use ferrids::assets::FontData;
///
/// fn can_show(font: &FontData, name: &str) -> bool {
///     font.first_missing(name).is_none()
/// }
/// ```
#[doc(alias("ConsoleFont", "DSF_LoadFontMemory"))]
#[derive(Clone, Copy, Debug)]
pub struct FontData<'a> {
    /// In the order of their characters. The last is the box.
    glyphs: &'a [[u32; 3]],
    pixels: &'a [u8],
    /// In order: the first glyph's index above the second's.
    pairs: &'a [u32],
    kerning: &'a [u8],
    line_height: u8,
    baseline: u8,
    bits: u8,
}

/// One of a font's glyphs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    pub index: u16,
    pub advance: u8,
    starts_pair: bool,
    start: u32,
    /// From the pen to the picture's left edge.
    pub left: i8,
    /// From the top of the line to the picture's.
    pub top: i8,
    pub width: u8,
    pub height: u8,
}

impl Glyph {
    /// Its index, if it is kerned with any glyph that follows.
    #[inline]
    pub(crate) fn pair_start(&self) -> Option<u16> {
        self.starts_pair.then_some(self.index)
    }
}

const LOW_24: u32 = 0xFF_FFFF;

impl<'a> FontData<'a> {
    #[doc(hidden)]
    pub const fn from_fields(
        metrics: u32,
        glyphs: &'a [u32],
        pixels: &'a [u8],
        pairs: &'a [u32],
        kerning: &'a [u8],
    ) -> Self {
        let [line_height, baseline, bits, _] = metrics.to_le_bytes();
        Self { glyphs: glyphs.as_chunks().0, pixels, pairs, kerning, line_height, baseline, bits }
    }

    /// Whether nothing in it leads out of bounds.
    #[cfg(heap)]
    pub(crate) fn is_valid(&self) -> bool {
        let has_pixels = |glyph: Glyph| {
            let bits = usize::from(glyph.width) * usize::from(glyph.height) * self.bits as usize;
            glyph.start as usize + bits.div_ceil(8) <= self.pixels.len()
        };
        matches!((self.bits, self.line_height, self.glyphs.len()), (1..=2, 1.., 1..=0xFFFF))
            && self.pairs.len() == self.kerning.len()
            && self.glyphs().all(has_pixels)
    }

    /// Pixels from one line to the next.
    pub const fn line_height(&self) -> i32 {
        self.line_height as i32
    }

    /// Pixels from the top of a line to where its letters stand.
    pub const fn baseline(&self) -> i32 {
        self.baseline as i32
    }

    /// Whether any pixel is only partly covered.
    pub const fn is_antialiased(&self) -> bool {
        self.bits == 2
    }

    /// Whether it has a glyph for this character.
    pub fn contains(&self, character: char) -> bool {
        self.find(character).is_some()
    }

    /// The first character that would show as a box.
    pub fn first_missing(&self, mut text: &str) -> Option<char> {
        core::iter::from_fn(|| self.take_character(&mut text))
            .find(|&character| Self::needs_glyph(character) && !self.contains(character))
    }

    /// False of control characters, and of those that only steer other software.
    #[doc(hidden)]
    pub const fn needs_glyph(character: char) -> bool {
        !matches!(
            character,
            '\0'..='\x1F' | '\x7F'..='\u{9F}' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'
                | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}'
        )
    }

    /// A character's index, if it is where it would be in a font that starts with all of ASCII, as most do.
    #[inline]
    fn guess(&self, character: char) -> Option<usize> {
        let index = (character as usize).wrapping_sub(' ' as usize);
        (self.glyphs.get(index)?[0] & LOW_24 == character.into()).then_some(index)
    }

    #[inline]
    fn find(&self, character: char) -> Option<usize> {
        self.guess(character).or_else(|| self.search(character))
    }

    #[inline(never)]
    fn search(&self, character: char) -> Option<usize> {
        self.glyphs.binary_search_by_key(&character.into(), |glyph| glyph[0] & LOW_24).ok()
    }

    #[inline]
    fn at(&self, index: usize) -> Glyph {
        let [first, second, picture] = self.glyphs[index];
        let [left, top, width, height] = picture.to_le_bytes();
        Glyph {
            index: index as u16,
            advance: (first >> 24) as u8,
            starts_pair: second > LOW_24,
            start: second & LOW_24,
            left: left as i8,
            top: top as i8,
            width,
            height,
        }
    }

    pub(crate) fn glyphs(&self) -> impl ExactSizeIterator<Item = Glyph> {
        (0..self.glyphs.len()).map(|index| self.at(index))
    }

    /// Its glyph, or the box.
    #[inline]
    pub(crate) fn glyph(&self, character: char) -> Glyph {
        self.at(self.find(character).unwrap_or(self.glyphs.len() - 1))
    }

    /// Its glyph, if that takes no search.
    #[inline]
    pub(crate) fn glyph_at_hand(&self, character: char) -> Option<Glyph> {
        self.guess(character).map(|index| self.at(index))
    }

    /// The pixels to add between two glyphs, by their indices.
    #[inline(never)]
    pub(crate) fn kerning(&self, first: u16, second: u16) -> i32 {
        let pair = u32::from(first) << 16 | u32::from(second);
        self.pairs.binary_search(&pair).map_or(0, |at| (self.kerning[at] as i8).into())
    }

    /// A number that tells it from the other fonts in memory.
    pub(crate) fn identity(&self) -> u32 {
        let parts = [self.glyphs.as_ptr().addr(), self.pixels.as_ptr().addr(), self.pairs.len()];
        let sizes = (self.pixels.len() as u32) << 8 | u32::from(self.line_height);
        parts.into_iter().fold(sizes, |sum, part| sum.wrapping_mul(0x9E37_79B1) ^ part as u32)
    }

    /// Gives `take` the bits of each row of a part of a glyph's picture, which is up to 8 pixels wide.
    #[inline(always)]
    pub(crate) fn for_each_row<const IS_SOFT: bool>(
        &self,
        glyph: &Glyph,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
        mut take: impl FnMut(u32),
    ) {
        if !matches!((width, height), (1..=8, 1..=255)) {
            return;
        }
        let bits = |pixels: usize| pixels << usize::from(IS_SOFT);
        let (step, reach) = (bits(glyph.width.into()), bits(width) - 1);
        let mut at = 8 * glyph.start as usize + y * step + bits(x);
        let Some(end) = at.checked_add((height - 1) * step + reach) else { return };
        let Some(pixels) = self.pixels.get(..=end / 8) else { return };
        for _ in 0..height {
            // SAFETY: no bit is past `end`.
            let byte = |bit: usize| u32::from(unsafe { *pixels.get_unchecked(bit / 8) });
            // Where the row lies in fewer bytes, one is read twice, and masked off.
            let bytes = match IS_SOFT {
                true => byte(at) | byte(at + reach.min(8)) << 8 | byte(at + reach) << 16,
                false => byte(at) | byte(at + reach) << 8,
            };
            take(bytes >> (at % 8) & ((2 << reach) - 1));
            at += step;
        }
    }

    /// Gives `plot` each pixel that is covered, in reading order: its place in the glyph's picture,
    /// and how many thirds of it are.
    #[inline]
    pub(crate) fn for_each_pixel(&self, glyph: &Glyph, mut plot: impl FnMut(i32, i32, u8)) {
        let (mask, gain) = if self.is_antialiased() { (3, 1) } else { (1, 3) };
        // A one above the bits that are left marks their end.
        let (mut bytes, mut bits) = (self.pixels[glyph.start as usize..].iter(), 1);
        for y in 0..glyph.height.into() {
            for x in 0..glyph.width.into() {
                if bits == 1 {
                    bits = bytes.next().map_or(0, |&byte| u32::from(byte)) | 0x100;
                }
                if bits & mask != 0 {
                    plot(x, y, ((bits & mask) * gain) as u8);
                }
                bits >>= self.bits;
            }
        }
    }
}
