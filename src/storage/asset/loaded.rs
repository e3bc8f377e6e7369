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
/// [`get`](Self::get) lends what it holds. A texture, an image or a sheet is copied to video memory, so it can
/// be dropped after that. [`keep_model`](crate::video::TextureMemory::keep_model) and
/// [`keep_rig`](crate::video::TextureMemory::keep_rig) turn it into one that holds the thing to draw. For a
/// sound, there is [`play_loaded`](crate::sound::Sound::play_loaded).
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

/// What a [`Loaded`] can hold.
pub trait Lend: 'static {
    /// The form in which it cannot outlive its memory.
    type Lent<'a>;

    fn lend(&self) -> Self::Lent<'_>;
}

impl<A: Asset> Lend for A {
    type Lent<'a> = A::Borrowed<'a>;

    fn lend(&self) -> A::Borrowed<'_> {
        self.shorten()
    }
}

impl<A: Lend> Loaded<A> {
    /// The asset, as its `include_*!` macro would give it, but borrowed. A model or a rig comes as a reference.
    pub fn get(&self) -> A::Lent<'_> {
        self.asset.lend()
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Some(forget) = FORGET.get() {
            let words = self.body.as_ptr_range();
            forget(words.start.addr(), words.end.addr());
        }
        free_once_silent(core::mem::take(&mut self.body));
    }
}

impl<A> fmt::Debug for Loaded<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loaded").finish_non_exhaustive()
    }
}

/// Is given the start and the end of a file that is dropped. The sprites' cache sets it.
pub(crate) static FORGET: Hook<fn(usize, usize)> = Hook::new();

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
