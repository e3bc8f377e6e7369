//! Where an asset's file is.

/// Where the linker put a file. On the console, that is no memory's address.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub(crate) start: *const u8,
    pub(crate) length: usize,
}

// SAFETY: it stands for a `&'static [u8]`.
unsafe impl Send for Place {}
// SAFETY: likewise.
unsafe impl Sync for Place {}

impl Place {
    pub const fn of(bytes: &'static [u8]) -> Self {
        Self { start: bytes.as_ptr(), length: bytes.len() }
    }

    #[cfg(not(ds))]
    pub fn bytes(self) -> &'static [u8] {
        // SAFETY: `of` took these from such a slice.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }
}
