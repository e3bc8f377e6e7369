//! Access to VRAM, palettes and OAM, which ignore writes of a single byte.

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
        crate::system::cpu::require_console();
        assert!(
            address >= 0x0500_0000 && address + bytes <= 0x0700_0800 && address.is_multiple_of(2)
        );
        Self { address, halfwords: bytes / 2 }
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

    #[inline]
    #[track_caller]
    fn pointer(self, index: usize) -> *mut u16 {
        assert!(index < self.halfwords, "out of bounds in video memory");
        (self.address + 2 * index) as *mut u16
    }

    #[inline]
    #[track_caller]
    pub(crate) fn read(self, index: usize) -> u16 {
        // SAFETY: see `new`.
        unsafe { self.pointer(index).read_volatile() }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn write(self, index: usize, value: u16) {
        // SAFETY: see `new`.
        unsafe { self.pointer(index).write_volatile(value) }
    }

    /// Writes values from the start, until either they or the memory run out.
    #[inline]
    pub(crate) fn write_all(self, values: impl IntoIterator<Item = u16>) {
        (0..self.halfwords).zip(values).for_each(|(index, value)| self.write(index, value));
    }

    pub(crate) fn fill(self, value: u16) {
        self.write_all(core::iter::repeat(value));
    }
}
