//! Reading a file's fields, in order.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::any::Any;

use crate::assets::{Tile, TilePixels};
use crate::list::DisplayList;
use crate::math::Rgb15;

/// What is left of a file's body. Its `'static` lasts only as long as the body and `tables` do.
pub struct Fields {
    pub(crate) words: &'static [u32],
    pub(crate) lists: vec::IntoIter<DisplayList<'static>>,
    pub(crate) tables: Vec<Box<dyn Any + Send + Sync>>,
}

/// A type with no padding and at most a word's alignment, of which any bits are a value.
pub(super) trait Plain {}
impl Plain for u8 {}
impl Plain for u32 {}
impl Plain for Rgb15 {}
impl Plain for Tile {}
impl Plain for TilePixels {}

impl Fields {
    pub(crate) fn number(&mut self) -> Option<u32> {
        self.words.split_off_first().copied()
    }

    pub(crate) fn words(&mut self) -> Option<&'static [u32]> {
        self.array()
    }

    pub(super) fn size(&mut self) -> Option<usize> {
        Some(self.number()? as usize)
    }

    /// A number, in which all ones stand for none.
    pub(super) fn optional(&mut self) -> Option<Option<usize>> {
        self.number().map(|number| (number != u32::MAX).then_some(number as usize))
    }

    pub(super) fn array<T: Plain>(&mut self) -> Option<&'static [T]> {
        let bytes = self.size().filter(|bytes| bytes.is_multiple_of(size_of::<T>()))?;
        let words = self.words.split_off(..bytes.div_ceil(4))?;
        // SAFETY: the words hold that many bytes, and `T` is `Plain`.
        Some(unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), bytes / size_of::<T>()) })
    }

    /// A count of up to `most`, and that many items.
    pub(super) fn table<T: Send + Sync + 'static>(
        &mut self,
        most: usize,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<&'static [T]> {
        let count = self.size().filter(|&count| count <= most)?;
        let items = (0..count).map(|_| item(self)).collect::<Option<Vec<T>>>()?;
        let first = items.as_ptr();
        self.tables.push(Box::new(items));
        // SAFETY: the items stay where they are, unchanged, for as long as `tables` does.
        Some(unsafe { core::slice::from_raw_parts(first, count) })
    }

    pub(super) fn tiles_and_palette(
        &mut self,
    ) -> Option<(&'static [TilePixels], &'static [Rgb15])> {
        let (tiles, palette) = (self.array()?, self.array::<Rgb15>()?);
        let is_valid = !tiles.is_empty()
            && matches!(palette.len(), 1..=255)
            && palette.iter().all(|color| color.to_bits() < 0x8000);
        is_valid.then_some((tiles, palette))
    }
}
