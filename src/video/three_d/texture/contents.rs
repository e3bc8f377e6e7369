//! What stands in for texture memory on the host.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::render::Frame;
use crate::video::vram::VideoMemory;

/// All that a picture takes from a [`TextureMemory`](super::TextureMemory) and its handles.
pub(crate) struct TextureContents {
    /// Texels, then palettes, as the renderer addresses them.
    pub memory: [HostMemory; 2],
    pub shows_clear_image: bool,
    pub clear_image_offset: [u8; 2],
}

impl TextureContents {
    pub(super) fn new() -> Self {
        let zeros = |bytes: usize| HostMemory(vec![0; bytes / 2]);
        Self {
            memory: [Frame::TEXTURE_BYTES, Frame::PALETTE_BYTES].map(zeros),
            shows_clear_image: false,
            clear_image_offset: [0; 2],
        }
    }
}

pub(crate) struct HostMemory(Vec<u16>);

impl HostMemory {
    pub(crate) fn bytes(&self) -> &[u8] {
        // SAFETY: a halfword is two bytes, with no padding.
        unsafe { self.0.align_to().1 }
    }

    /// `access` must not keep the memory.
    pub(super) fn with_access(&mut self, bytes: Range<usize>, access: impl FnOnce(VideoMemory)) {
        // SAFETY: the halfwords are borrowed until `access` returns.
        access(unsafe { VideoMemory::over(&mut self.0[bytes.start / 2..bytes.end / 2]) });
    }
}
