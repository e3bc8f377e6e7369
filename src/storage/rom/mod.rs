//! Files in the ROM. docs/formats.md has the formats.

#[cfg(not(ds))]
pub(crate) mod bundle;
#[cfg(ds)]
mod card;
#[cfg(ds)]
mod console;
mod entry;
mod file;
#[cfg(not(ds))]
mod host;
#[cfg(ds)]
mod image;
pub(super) mod place;

#[cfg(ds)]
use console as backend;
pub use entry::{DirEntry, RomSource};
pub use file::File;
#[cfg(not(ds))]
use host as backend;

use super::StorageError;
use place::Place;

/// The files in the game's own ROM: those of the folder that `files = "DIR"` names in
/// `[package.metadata.ferrids]`, and the assets of the `*_file!` macros. They can only be read.
///
/// It needs no heap, and a copy is as good as the original. The first call finds the ROM. That fails
/// on a flashcart whose menu does not say where the game is, so show the player that error.
///
/// ```no_run
/// # use ferrids::storage::{StorageError, io::Read};
/// # fn run(ds: ferrids::Ds) -> Result<(), StorageError> {
/// let mut start = [0; 64];
/// let count = ds.files.open("levels/1.txt")?.read(&mut start)?;
/// for entry in ds.files.read_dir("levels")? {
///     ferrids::println!("{}", entry?.name());
/// }
/// # Ok(()) }
/// ```
#[doc(alias("NitroFS", "nitroFSInit"))]
#[derive(Clone, Copy, Debug)]
pub struct Files(backend::Root);

impl Files {
    pub(crate) fn new() -> Self {
        Self(backend::Root::new())
    }

    /// For host tests: the files in `folder`, and every asset file. Under `cargo test`, a relative
    /// path starts at the package.
    #[cfg(not(ds))]
    pub fn simulated(folder: impl AsRef<host::Path>) -> Self {
        Self(host::Root::at(folder.as_ref()))
    }

    #[cfg(not(ds))]
    pub(crate) fn bundled(bundle: &'static [u8]) -> Self {
        Self(host::Root::Bundle(bundle))
    }

    /// Finds the ROM, unless that is done, and says where it is.
    pub fn source(&self) -> Result<RomSource, StorageError> {
        self.0.source()
    }

    /// Opens a file, in one read of the card however many there are.
    ///
    /// Names are parted by slashes, and must match in letter case. `rom_path!` checks one as the game
    /// compiles.
    #[doc(alias = "fopen")]
    pub fn open(&self, path: &str) -> Result<File, StorageError> {
        self.0.open(path).map(File::new)
    }

    /// Lists a folder: its files and then its folders, each in order of their names' bytes. The root
    /// is `""` or `"/"`.
    #[doc(alias("opendir", "readdir"))]
    pub fn read_dir(&self, path: &str) -> Result<ReadDir, StorageError> {
        self.0.list(path).map(|listing| ReadDir(Some(listing)))
    }

    pub(super) fn open_place(&self, place: Place) -> Result<File, StorageError> {
        self.0.open_place(place).map(File::new)
    }
}

/// The iterator of [`Files::read_dir`]. It ends after an error.
///
/// Each step may wait for the card, so list a folder once and not in every frame.
///
/// ```no_run
/// # use ferrids::storage::{Files, StorageError};
/// # fn run(files: Files) -> Result<(), StorageError> {
/// for entry in files.read_dir("levels")? {
///     ferrids::println!("{}", entry?.name());
/// }
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct ReadDir(Option<backend::Listing>);

impl Iterator for ReadDir {
    type Item = Result<DirEntry, StorageError>;

    fn next(&mut self) -> Option<Self::Item> {
        let entry = self.0.as_mut()?.next_entry().transpose();
        if !matches!(entry, Some(Ok(_))) {
            self.0 = None;
        }
        entry
    }
}
