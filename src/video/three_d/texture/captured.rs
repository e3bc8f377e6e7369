//! A captured frame, read as a texture from its own bank.

use core::ops::Deref;

use super::place::Space;
use super::store::Store;
use super::{Allocation, Texture, TextureMemory};
use crate::assets::TextureData;
use crate::gx::TextureFormat;
use crate::video::vram::{Bank, BankId, Mapped, Mapping, role};
use crate::video::{CapturedFrame, FrameRefused, VideoError};

/// A [`CapturedFrame`] as a direct-colour [`Texture`] of 256x256, whose top 192 rows are the picture.
/// Nothing is copied.
///
/// The bank cannot be captured into while it is a texture, so a picture that changes every frame takes
/// two frames, and a [`swap`](Self::swap). Dropping it loses the bank.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn mirror(mut ds: Ds, mut gl: Gl<Gpu>) -> Result<(), VideoError> {
/// let mut spare = CapturedFrame::new(ds.vram.c);
/// let mut last = CapturedTexture::new(&mut ds.textures, CapturedFrame::new(ds.vram.d))?;
/// loop {
///     gl.bind_texture(&last);
///     // Draw.
///     gl.flush();
///     wait_for_vblank();
///     last.swap(&mut spare);
///     ds.capture.start(&mut spare, CaptureSource::Only3d);
/// }
/// # }
/// ```
pub struct CapturedTexture {
    texture: Texture,
    store: &'static Store,
    bank: BankId,
}

impl CapturedTexture {
    /// Puts a frame in the highest free slot of texture memory, once any capture into it has ended.
    #[track_caller]
    pub fn new(memory: &mut TextureMemory, frame: CapturedFrame) -> Result<Self, FrameRefused> {
        frame.release();
        let (store, bank) = (memory.store, frame.0);
        let mapping = Mapping { bank, ..<Bank<'A'> as Mapped<role::Textures>>::MAPPING };
        let Some(start) = store.allocator.borrow_mut().pool(Space::Texels).lend(mapping) else {
            let error = VideoError::TooMany { what: "banks of textures", limit: 4 };
            return Err(FrameRefused { error, frame });
        };
        let texels = Allocation::of_banks(store, start, bank.size());
        let param = TextureData::blank(TextureFormat::Direct, 256, 256).param;
        Ok(Self { texture: Texture::over(texels, param), store, bank })
    }

    /// Takes its texels from `frame`, once any capture into that has ended, and leaves the frame that it
    /// had in its place. Call it early in the vertical blank: rendering starts at line 214.
    #[track_caller]
    pub fn swap(&mut self, frame: &mut CapturedFrame) {
        frame.release();
        self.store.allocator.borrow_mut().pool(Space::Texels).exchange(self.bank, frame.0);
        core::mem::swap(&mut self.bank, &mut frame.0);
    }

    /// Gives the frame back. Polygons lose the texture at once, so show a frame without them first.
    pub fn into_frame(self) -> CapturedFrame {
        CapturedFrame(self.bank)
    }
}

impl Deref for CapturedTexture {
    type Target = Texture;
    fn deref(&self) -> &Texture {
        &self.texture
    }
}

impl Drop for CapturedTexture {
    fn drop(&mut self) {
        self.store.allocator.borrow_mut().pool(Space::Texels).reclaim(self.bank);
    }
}
