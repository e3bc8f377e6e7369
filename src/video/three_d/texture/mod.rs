//! Textures in video memory.

mod allocator;
mod captured;
mod edit;
mod font;
mod handle;
mod place;
mod retired;
mod store;

pub use captured::CapturedTexture;
pub use edit::{EditOverrun, Editor};
pub use font::TextureFont;
pub(crate) use handle::Allocation;
pub use handle::{Palette, Texture};

use place::{Exposure, SLOT, Space};
use store::Store;

use crate::assets::{PaletteSource, TextureData};
use crate::gx::TextureFormat;
use crate::math::Rgb15;
use crate::seam::{Local, Socket};
use crate::video::VideoError;
use crate::video::vram::{ANYWHERE, Bank, Mapping, Serves, role};

/// Loads textures and their palettes into video memory, which is the only place where the 3D
/// hardware can read them. It holds up to 512 and 96 KiB, in up to 256 allocations each.
///
/// It starts with no memory. Add [banks](crate::video::vram) first: any of A to D for texels, and
/// any of E to G for the palettes that most formats have. Load between levels, since a load can
/// make the textures on screen flash for a frame.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// let (mut ds, vram) = Simulator::without_banks(); // On a console, `ds.vram`.
/// ds.textures.add_bank(vram.a);
/// ds.textures.add_palette_bank(vram.e);
///
/// let texture = ds.textures.load(&TextureData::blank(TextureFormat::Direct, 128, 128)).unwrap();
/// assert_eq!(ds.textures.free_bytes(), 96 * 1024);
/// drop(texture);
/// assert_eq!(ds.textures.free_bytes(), 128 * 1024);
/// ```
pub struct TextureMemory {
    store: &'static Store,
}

impl TextureMemory {
    pub(crate) fn new() -> Self {
        struct Shared(Local<Store>);
        // SAFETY: the only references to it are in `TextureMemory` and its handles. None of them is
        // `Send`, so none can reach an interrupt handler.
        unsafe impl Sync for Shared {}
        static STORE: Shared = Shared(Local::new(Store::new(Socket::CONSOLE)));

        Self { store: &STORE.0 }
    }

    /// With no banks. It is never freed.
    #[cfg(heap)]
    #[allow(dead_code, reason = "only the host has other sockets")]
    pub(crate) fn in_socket(socket: Socket) -> Self {
        Self { store: alloc::boxed::Box::leak(alloc::boxed::Box::new(Store::new(socket))) }
    }

    /// Adds 128 KiB for texels. Texture memory has four *slots* of that size, and this fills the
    /// lowest that is free. A 4x4 texture needs two banks, since the hardware keeps its blocks'
    /// data in slot 1.
    #[doc(alias("VRAM_A_TEXTURE", "glUnlockVRAMBank"))]
    #[track_caller]
    pub fn add_bank(&mut self, bank: impl Serves<role::Textures>) {
        self.add(Space::Texels, Mapping::of(bank));
    }

    /// Adds memory for palettes. Banks E, F and G may come in any order.
    #[doc(alias = "VRAM_E_TEX_PALETTE")]
    #[track_caller]
    pub fn add_palette_bank(&mut self, bank: impl Serves<role::TexturePalettes>) {
        self.add(Space::Palettes, Mapping::of(bank));
    }

    #[inline(always)]
    fn add(&mut self, space: Space, bank: Mapping) {
        self.store.socket.with(|| self.store.allocator.borrow_mut().pool(space).add(bank));
    }

    /// Takes a bank back, if it was added here and holds nothing. Dropped textures do not count, so
    /// flush a frame without them first.
    #[doc(alias = "glLockVRAMBank")]
    pub fn remove_bank<const LETTER: char>(&mut self) -> Option<Bank<LETTER>> {
        let mut allocator = self.store.allocator.borrow_mut();
        self.store.socket.with(|| {
            allocator
                .pool(Space::Texels)
                .remove()
                .or_else(|| allocator.pool(Space::Palettes).remove())
        })
    }

    /// Bytes of texel memory that no texture owns.
    pub fn free_bytes(&self) -> usize {
        self.store.allocator.borrow_mut().pool(Space::Texels).allocator.free_bytes(ANYWHERE)
    }

    /// Bytes of palette memory not in use.
    pub fn free_palette_bytes(&self) -> usize {
        self.store.allocator.borrow_mut().pool(Space::Palettes).allocator.free_bytes(ANYWHERE)
    }

    /// Copies a texture and its palette in.
    ///
    /// The renderer cannot read a bank while it is written, so other textures on screen may flash
    /// for a frame. In mid-game, fill a [`blank`](TextureData::blank) one by [`edit`](Self::edit).
    ///
    /// If it fits only with other textures moved, they are. So bind a texture again after a load.
    ///
    /// Panics on a 4x4 texture without its [blocks](TextureData::with_blocks).
    #[doc(alias("glTexImage2D", "glTexImageNtr2D", "glGenTextures"))]
    #[track_caller]
    pub fn load(&mut self, data: &TextureData<'_>) -> Result<Texture, VideoError> {
        let format = data.param.format();
        let compressed = format == TextureFormat::Compressed4x4;
        assert!(
            !compressed || 2 * data.blocks.len() == data.texels.len(),
            "a 4x4 texture needs its blocks"
        );

        // Everything is allocated before anything is written, and a handle frees itself on an error.
        let mut texture = Texture::allocate(self.store, data.param)?;
        let colors = data.colors.len().min(format.max_colors());
        if colors > 0 {
            texture.set_palette(self.upload_palette(
                data.colors,
                colors,
                format == TextureFormat::Palette4,
            )?);
        }
        let mut allocator = self.store.allocator.borrow_mut();
        allocator.banks.upload(Space::Texels, texture.texel_range(), data.texels);
        if compressed {
            allocator.banks.upload(Space::Texels, texture.block_range(), data.blocks);
        }
        Ok(texture)
    }

    /// Copies in a palette for [`Texture::set_palette`]. Panics if there are no colours.
    #[doc(alias("glColorTableEXT", "glColorTableNtr"))]
    #[track_caller]
    pub fn load_palette(&mut self, colors: &[Rgb15]) -> Result<Palette, VideoError> {
        assert!(!colors.is_empty(), "a palette needs a colour");
        self.upload_palette(PaletteSource::Typed(colors), colors.len(), false)
    }

    fn upload_palette(
        &mut self,
        colors: PaletteSource<'_>,
        count: usize,
        packed: bool,
    ) -> Result<Palette, VideoError> {
        let palette = Palette::allocate(self.store, count, packed)?;
        self.store.allocator.borrow_mut().banks.with_access(
            Space::Palettes,
            palette.range(),
            |memory, first| {
                memory.write_all((first / 2..count).map(|index| colors.get(index).to_bits()));
            },
        );
        Ok(palette)
    }

    /// Puts two banks in slots 2 and 3, and takes them as one allocation.
    #[track_caller]
    pub(super) fn take_upper_slots(
        &mut self,
        banks: [Mapping; 2],
    ) -> Result<Allocation, VideoError> {
        let mut allocator = self.store.allocator.borrow_mut();
        let pool = allocator.pool(Space::Texels);
        for (slot, bank) in (2..).zip(banks) {
            self.store.socket.with(|| pool.add_from(bank, slot));
        }
        let start = pool.allocator.allocate("rear plane", 2 * SLOT, SLOT, 2 * SLOT..4 * SLOT)?;
        drop(allocator);
        let allocation = Allocation::of_banks(self.store, start, 2 * SLOT);
        allocation.place.expose(Exposure::Drawn);
        Ok(allocation)
    }
}
