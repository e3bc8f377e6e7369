//! FAT's flags on a file or a folder.

use hadris_fs::SetAttr;

use super::fat::{self, Mounted, explain};
use crate::storage::StorageError;

bitflags::bitflags! {
    /// The flags of a file or a folder on the SD card, as a computer shows them.
    ///
    /// Only [`READ_ONLY`](Self::READ_ONLY) changes what this module does: a hidden file is still
    /// listed, so a file browser should skip it by itself.
    ///
    /// ```
    /// use ferrids::storage::StorageError;
    /// use ferrids::storage::sd::{self, Attributes, File};
    ///
    /// File::create("/best.replay")?.close()?;
    /// sd::set_attributes("/best.replay", sd::attributes("/best.replay")? | Attributes::READ_ONLY)?;
    /// assert_eq!(sd::remove("/best.replay"), Err(StorageError::ReadOnly));
    /// # Ok::<(), StorageError>(())
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Attributes: u8 {
        /// It cannot be opened to write, or removed. What is inside a folder still can.
        #[doc(alias = "ATTR_READONLY")]
        const READ_ONLY = 1 << 0;
        /// Menus and file managers leave it out.
        #[doc(alias = "ATTR_HIDDEN")]
        const HIDDEN = 1 << 1;
        /// It belongs to an operating system.
        #[doc(alias = "ATTR_SYSTEM")]
        const SYSTEM = 1 << 2;
        /// It has changed since a backup. Writing a file sets it.
        #[doc(alias = "ATTR_ARCHIVE")]
        const ARCHIVE = 1 << 5;
    }
}

impl Attributes {
    /// Both have FAT's own bits.
    pub(super) fn of(attributes: hadris_fs::Attributes) -> Self {
        Self::from_bits_truncate(attributes.bits() as u8)
    }
}

/// The flags of a file or a folder. The root has none, and is a [`BadPath`](StorageError::BadPath).
#[doc(alias = "FAT_getAttr")]
pub fn attributes(path: &str) -> Result<Attributes, StorageError> {
    fat::with_volume(|mounted| mounted.attributes(path))
}

/// Replaces all four flags of a file or a folder.
#[doc(alias("FAT_setAttr", "chmod"))]
pub fn set_attributes(path: &str, attributes: Attributes) -> Result<(), StorageError> {
    let attributes = hadris_fs::Attributes::from_bits_truncate(attributes.bits().into());
    fat::change(|mounted| {
        let (folder, name) = fat::split(path);
        let (folder, change) =
            (mounted.folder(folder)?, SetAttr::new().with_attributes(attributes));
        mounted.fat.set_attr(folder, name, &change).map_err(explain)
    })
}

impl Mounted {
    #[inline(never)]
    fn attributes(&mut self, path: &str) -> Result<Attributes, StorageError> {
        let (folder, name) = fat::split(path);
        let folder = self.folder(folder)?;
        Ok(Attributes::of(self.fat.metadata(folder, name).map_err(explain)?.attributes()))
    }

    /// Refuses a path that is marked read-only. One that is not there yet may be written.
    pub(super) fn check_writable(&mut self, path: &str) -> Result<(), StorageError> {
        match self.attributes(path) {
            Ok(found) if found.contains(Attributes::READ_ONLY) => Err(StorageError::ReadOnly),
            Ok(_) | Err(StorageError::NotFound) => Ok(()),
            Err(error) => Err(error),
        }
    }
}
