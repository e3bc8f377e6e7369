//! Assets that stay in the ROM until the game wants them.

#[cfg(heap)]
mod budget;
#[cfg(heap)]
mod level;
#[cfg(heap)]
pub(crate) mod loaded;
#[cfg(heap)]
mod loading;
mod stream;

use core::marker::PhantomData;

#[cfg(heap)]
pub use self::{budget::Budget, loaded::Loaded, loading::Loading};
pub use stream::{SoundStream, StreamFile};

pub use super::rom::place::Place;
use super::{File, StorageError};
use crate::assets::file::Header;

/// An asset in the ROM, from a `*_file!` macro, for [`Files::load`](super::Files::load).
///
/// It takes no RAM until it is loaded, which needs the `alloc` feature. The ROM has the file only if
/// the program uses this value. Each use of the macro is a file of its own, so keep it in a `const`.
///
/// ```no_run
/// # use ferrids::{prelude::*, storage::AssetFile};
/// struct Level {
///     ground: AssetFile<TextureData<'static>>,
///     scenery: AssetFile<ModelData<'static>>,
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AssetFile<A> {
    place: Place,
    size: usize,
    kind: PhantomData<fn() -> A>,
}

impl<A> AssetFile<A> {
    #[doc(hidden)]
    pub const fn at(place: Place, size: usize) -> Self {
        Self { place, size, kind: PhantomData }
    }

    #[doc(hidden)]
    pub const fn place(&self) -> Place {
        self.place
    }

    /// The bytes of heap that its data takes once loaded.
    pub const fn loaded_size(&self) -> usize {
        self.size
    }

    /// The bytes of the file in the ROM.
    pub const fn stored_size(&self) -> usize {
        self.place.length
    }
}

/// Starts a file at a sector.
#[doc(hidden)]
#[repr(C, align(512))]
pub struct Stored<const N: usize>(pub [u8; N]);

/// The types that the macros name.
#[doc(hidden)]
pub mod kinds {
    pub use crate::assets::*;
    pub use crate::list::DisplayList;
}

#[doc(hidden)]
#[macro_export]
macro_rules! __stored {
    ($section:literal, $length:literal, $bytes:literal) => {{
        #[cfg_attr(target_os = "none", unsafe(link_section = $section))]
        static FILE: $crate::__private::Stored<$length> = $crate::__private::Stored(*$bytes);
        $crate::__private::Place::of(&FILE.0)
    }};
}

/// The header, if it is of this kind and size.
fn read_header(file: &mut File, kind: [u8; 4], size: usize) -> Result<Header, StorageError> {
    let mut words = [0; Header::BYTES / 4];
    file.read_words(&mut words)?;
    let header = Header::from_words(words);
    header
        .filter(|it| it.kind == kind && it.bytes as usize == size)
        .ok_or(StorageError::DamagedFile)
}
