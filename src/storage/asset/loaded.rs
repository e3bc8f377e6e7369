//! An asset in the heap.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use crate::seam::Counted;
use crate::storage::Asset;
use crate::system::Hook;

/// What an asset's slices point into.
pub(crate) struct Memory {
    pub(crate) body: Vec<u32>,
    #[expect(dead_code, reason = "they are only kept alive")]
    pub(super) tables: Vec<Box<dyn Any + Send + Sync>>,
}

/// An asset that has been read from its file and checked. A clone shares its memory, and dropping the
/// last one frees it.
///
/// A texture, an image or a sprite is copied to video memory, so it can be dropped after that. For a
/// model there is [`keep_model`](crate::video::TextureMemory::keep_model), and for a sound,
/// [`play_loaded`](crate::sound::Sound::play_loaded).
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::AssetFile};
/// # fn run(mut ds: Ds, ground: AssetFile<TextureData<'static>>) {
/// let loaded = ds.files.load(ground).unwrap();
/// let texture = ds.textures.load(&loaded.get()).unwrap();
/// drop(loaded);
/// # }
/// ```
#[derive(Clone)]
pub struct Loaded<A> {
    /// Its `'static` lasts only as long as `memory`.
    pub(crate) asset: A,
    pub(crate) memory: Counted<Memory>,
}

impl<A: Asset> Loaded<A> {
    /// The asset, as its `include_*!` macro would give it, but borrowed.
    pub fn get(&self) -> A::Borrowed<'_> {
        self.asset.shorten()
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        free_once_silent(core::mem::take(&mut self.body));
    }
}

impl<A> fmt::Debug for Loaded<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded").finish_non_exhaustive()
    }
}

/// The sound driver sets this when it first plays a file.
pub(crate) static FREE_ONCE_SILENT: Hook<fn(Vec<u32>)> = Hook::new();

/// Frees a file's words, now or once nothing plays them.
fn free_once_silent(words: Vec<u32>) {
    if let Some(free) = FREE_ONCE_SILENT.get() {
        free(words);
    }
}

/// Frees the dropped files that have stopped.
pub(crate) fn free_silent() {
    free_once_silent(Vec::new());
}
