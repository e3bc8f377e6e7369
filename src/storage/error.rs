//! Why a file or a save cannot be reached.

use core::fmt;

/// Why a file or a save cannot be reached. Its text is for the player: the cause, and what to do.
///
/// Most depend on the player's card and menu, which you cannot test, so show them and never unwrap. The
/// text is in English, and takes several lines of a screen.
///
/// ```
/// use ferrids::storage::{StorageError, sd};
/// # sd::simulate_error(Some(StorageError::NoCard));
/// if let Err(error) = sd::check() {
///     ferrids::println!("Your progress will not be saved. {error}");
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StorageError {
    /// The slot is empty.
    NoCard,
    /// No menu gave the game a DLDI driver, and the console is not in DSi mode. An emulator with
    /// its card switched off gives this too.
    NoDriver,
    /// The card's switch is at Lock, or the flashcart's driver cannot write.
    CardLocked,
    /// The card, or the root folder of a FAT16 card, has no room.
    CardFull,
    /// The card gave an error, or was changed while a file was open.
    CardFailed,
    /// The card has no FAT volume. Cards of over 32 GB are sold as exFAT.
    CardFormat,
    /// The card's folders or allocation table make no sense.
    CardDamaged,
    /// FAT does not allow the name, or it is a folder where a file is wanted, or the reverse.
    BadPath,
    /// A folder that is to be removed has something in it.
    FolderNotEmpty,
    /// Eight of the card's files are open.
    TooManyFiles,
    /// A file that was opened to read was written, or one that is marked read-only was to be changed.
    ReadOnly,
    /// A file that is to be removed is open, or an interrupt handler found the card in use.
    Busy,
    /// Neither copy of a save has the right checksum.
    SaveDamaged,
    /// A save is of a version that the game cannot load, or does not fit its type.
    SaveVersion,
    /// A value is over the limit for a save, or the heap has no room for it.
    SaveTooLarge,
    /// A value's `Serialize` failed, or needs what postcard lacks, such as `#[serde(flatten)]`.
    SaveEncoding,
    /// There is no such file or folder.
    NotFound,
    /// The game cannot reach its own ROM, to read its files.
    RomNotFound,
    /// A file in the ROM is not as it was built.
    DamagedFile,
    /// The heap has no room for an asset.
    OutOfMemory,
    /// A seek went before the start of a file.
    InvalidSeek,
    /// The game came from the console's own SD slot, and the menu has not left that open to it.
    SlotShut,
}

impl fmt::Display for StorageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoCard => {
                "There is no SD card. Put it in, and try again."
            }
            Self::NoDriver => {
                "The game has no driver for the SD card. Start it from a menu such as TWiLight Menu++, or \
                 patch it with your flashcart's DLDI driver. In an emulator, switch DLDI on."
            }
            Self::SlotShut => {
                "The menu has shut the game out of the console's SD slot. Set the menu to start this \
                 game in DSi mode, or start it from a flashcart."
            }
            Self::CardLocked => {
                "The SD card is locked. Slide its switch away from Lock, and try again."
            }
            Self::CardFull => {
                "The SD card is full. Delete some files from it on a computer, and try again."
            }
            Self::CardFailed => {
                "The SD card does not answer. Check that it is in and not locked, and try again."
            }
            Self::CardFormat => {
                "The SD card is not formatted as FAT32 or FAT16. Copy its files to a computer, and \
                 format it as FAT32."
            }
            Self::CardDamaged => {
                "The SD card is damaged. Repair it with a computer's disk checker, or use another."
            }
            Self::BadPath => {
                "That name cannot be used on the SD card. Choose another."
            }
            Self::FolderNotEmpty => {
                "The folder is not empty. Delete what is in it first."
            }
            Self::TooManyFiles => {
                "The game has too many files open. Start it again."
            }
            Self::ReadOnly => {
                "The game tried to change a file that is read-only."
            }
            Self::Busy => {
                "The file or the SD card is in use. Try again."
            }
            Self::SaveDamaged => {
                "The save is damaged. Restore it from a backup, or save over it."
            }
            Self::SaveVersion => {
                "The save is from another version of the game. Use the latest version."
            }
            Self::SaveTooLarge => {
                "The save is too large for the game's memory. Tell the game's author."
            }
            Self::SaveEncoding => {
                "The game could not write its progress down. Tell the game's author."
            }
            Self::NotFound => "A file is missing. Copy the game to the card again.",
            Self::RomNotFound => {
                "The game cannot find its own file. Start it from a menu such as TWiLight Menu++ or \
                 the Homebrew Menu."
            }
            Self::DamagedFile => "The game's file is damaged. Copy the game to the card again.",
            Self::OutOfMemory => "The game has run out of memory. Start it again.",
            Self::InvalidSeek => "The game tried to read before the start of a file.",
        })
    }
}

impl core::error::Error for StorageError {}
