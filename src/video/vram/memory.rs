//! Access to VRAM, palettes and OAM, which ignore writes of a single byte.

use crate::seam::bus;

/// A run of halfwords in video memory. Every access is volatile, and at least a halfword wide.
#[derive(Clone, Copy)]
pub(crate) struct VideoMemory {
    address: usize,
    halfwords: usize,
}

impl VideoMemory {
    /// Panics unless the range lies between the palettes and the end of OAM. No value of Rust's
    /// lives there, and an access where no bank is mapped does nothing, so any such range is sound.
    #[inline]
    pub(crate) fn new(address: usize, bytes: usize) -> Self {
        assert!(
            address >= 0x0500_0000 && address + bytes <= 0x0700_0800 && address.is_multiple_of(2)
        );
        Self { address, halfwords: bytes / 2 }
    }

    #[inline]
    pub(crate) fn address(self) -> usize {
        self.address
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.halfwords
    }

    /// Everything from halfword `index` on.
    #[inline]
    #[track_caller]
    pub(crate) fn skip(self, index: usize) -> Self {
        let halfwords = self.halfwords.checked_sub(index).expect("out of bounds in video memory");
        Self { address: self.address + 2 * index, halfwords }
    }

    /// The first `halfwords`, or all if there are fewer.
    #[inline]
    pub(crate) fn take(self, halfwords: usize) -> Self {
        Self { halfwords: halfwords.min(self.halfwords), ..self }
    }

    #[inline]
    #[track_caller]
    fn place(self, index: usize) -> usize {
        assert!(index < self.halfwords, "out of bounds in video memory");
        self.address + 2 * index
    }

    #[inline]
    #[track_caller]
    pub(crate) fn read(self, index: usize) -> u16 {
        // SAFETY: see `new`.
        unsafe { bus::read(self.place(index)) }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn write(self, index: usize, value: u16) {
        // SAFETY: see `new`.
        unsafe { bus::write(self.place(index), value) }
    }

    /// Writes values from the start, until either they or the memory run out.
    #[inline]
    pub(crate) fn write_all(self, values: impl IntoIterator<Item = u16>) {
        (0..self.halfwords).zip(values).for_each(|(index, value)| self.write(index, value));
    }

    /// Writes words from the start, as far as whole ones fit. The start must be a word's.
    #[inline]
    pub(crate) fn write_words(self, words: impl Iterator<Item = u32>) {
        for (index, word) in (0..self.halfwords / 2).zip(words) {
            // SAFETY: see `new`. The word is aligned, and within the range.
            unsafe { bus::write(self.address + 4 * index, word) };
        }
    }

    /// Copies bytes to the start, until either they or the memory run out.
    pub(crate) fn copy_from(self, bytes: &[u8]) {
        let target = self.take(bytes.len() / 2);
        // SAFETY: any four bytes are a `u32`.
        let done = match unsafe { bytes.align_to::<u32>() } {
            ([], words, _) if self.address.is_multiple_of(4) => {
                target.write_words(words.iter().copied());
                target.halfwords & !1
            }
            _ => 0,
        };
        let pairs = bytes[2 * done..].as_chunks().0.iter();
        target.skip(done).write_all(pairs.map(|&pair| u16::from_le_bytes(pair)));
    }

    /// Trades contents with `values`, until either they or the memory run out.
    pub(crate) fn swap_with(self, values: &mut [u16]) {
        for (index, value) in (0..self.halfwords).zip(values) {
            self.write(index, core::mem::replace(value, self.read(index)));
        }
    }

    pub(crate) fn fill(self, value: u16) {
        if let Some(last) = self.halfwords.checked_sub(1) {
            // Words cover everything but an odd halfword at either end.
            self.write(0, value);
            self.write(last, value);
            self.skip(self.address / 2 % 2)
                .write_words(core::iter::repeat(u32::from(value) * 0x1_0001));
        }
    }
}
