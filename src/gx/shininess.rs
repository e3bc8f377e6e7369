//! The table that shapes specular highlights.

use core::{array, fmt};

/// The shape of a specular highlight, for [`Gl::shininess`](crate::gl::Gl::shininess). It maps 128
/// levels of shine, from none to full, to strengths from 0 to 255. A steep curve looks polished.
///
/// The hardware holds one table, and only a material with
/// [`shininess_table`](super::Material::shininess_table) uses it. Make it in a constant, since
/// [`power`](Self::power) loops for every entry.
///
/// ```
/// use ferrids::prelude::*;
///
/// const POLISHED: ShininessTable = ShininessTable::power(4);
/// assert_eq!(ShininessTable::LINEAR.entries()[64], 128);
/// assert_eq!(POLISHED.entries()[64], 16);
///
/// fn polish(gl: &mut Gl<impl Sink>) {
///     gl.shininess(&POLISHED);
///     gl.specular(Rgb15::WHITE);
///     gl.use_shininess_table(true);
/// }
/// ```
#[doc(alias("SHININESS", "GFX_SHININESS"))]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ShininessTable([u8; 128]);

impl ShininessTable {
    /// Strength in proportion to shine: nearly what a material gets without the table.
    #[doc(alias = "glMaterialShininess")]
    pub const LINEAR: Self = Self::power(1);

    /// Any curve.
    pub const fn new(entries: [u8; 128]) -> Self {
        Self(entries)
    }

    /// Shine raised to `exponent`, rounded down. A higher exponent gives a smaller highlight.
    pub const fn power(exponent: u8) -> Self {
        let mut entries = [0; 128];
        let mut level = 0;
        while level < entries.len() {
            let (mut strength, mut left) = (1u64 << 56, exponent);
            while left > 0 {
                strength = (strength * level as u64) >> 7;
                left -= 1;
            }
            entries[level] = if exponent == 0 { u8::MAX } else { (strength >> 48) as u8 };
            level += 1;
        }
        Self(entries)
    }

    /// The strength at each level.
    #[inline]
    pub const fn entries(&self) -> &[u8; 128] {
        &self.0
    }

    pub(crate) fn to_words(self) -> [u32; 32] {
        let (quads, _) = self.0.as_chunks();
        array::from_fn(|index| u32::from_le_bytes(quads[index]))
    }

    pub(crate) fn from_words(word: impl Fn(usize) -> u32) -> Self {
        Self(array::from_fn(|level| word(level / 4).to_le_bytes()[level % 4]))
    }
}

impl fmt::Debug for ShininessTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
