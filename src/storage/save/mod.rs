//! The player's progress, kept on the SD card. It needs the feature `save`.

mod record;
mod slot;

use serde::Serialize;
use serde::de::DeserializeOwned;
use slot::Slot;

use super::StorageError;

/// Turns a save of an earlier version into today's value. [`OldSave`] has an example.
pub type Migration<T> = fn(OldSave<'_>) -> Result<T, StorageError>;

/// A game's saves: 256 slots, each empty or holding a `T`.
///
/// A power cut at any moment leaves a slot with its old value or its new one. Each call waits for the
/// card, which can take seconds, so make it in a [`Job`](crate::task) while the game goes on.
///
/// Fields are stored in order, without names. So whenever `T` changes, raise the version, and
/// [`migrate`](Self::migrate) the saves that players have. A value may take 4 KiB, or 1 MiB with the
/// feature `alloc`.
///
/// ```
/// use ferrids::storage::save::Saves;
/// use serde::{Deserialize, Serialize};
///
/// #[derive(Default, Serialize, Deserialize)]
/// struct Progress {
///     level: u8,
/// }
///
/// const SAVES: Saves<Progress> = Saves::new("crab-court", 1);
///
/// let mut progress = SAVES.load(0)?.unwrap_or_default();
/// progress.level += 1;
/// SAVES.save(0, &progress)?;
/// # assert_eq!(SAVES.load(0)?.unwrap().level, 1);
/// # Ok::<(), ferrids::storage::StorageError>(())
/// ```
#[derive(Debug)]
pub struct Saves<T> {
    game: &'static str,
    version: u32,
    migration: Option<Migration<T>>,
}

impl<T> Saves<T> {
    /// Saves of this version, in the card's folder `/data/GAME`.
    ///
    /// # Panics
    /// Unless `game` is 1 to 32 ASCII letters, digits, `-`, `_` and inner spaces. In a constant, that
    /// fails the build.
    pub const fn new(game: &'static str, version: u32) -> Self {
        let mut rest = game.as_bytes();
        let mut sound = matches!(game.len(), 1..=32) && game.trim_ascii().len() == game.len();
        while let [byte, after @ ..] = rest {
            sound &= byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b' ');
            rest = after;
        }
        assert!(
            sound,
            "a game's name for saves is 1 to 32 ASCII letters, digits, -, _ and inner spaces"
        );
        Self { game, version, migration: None }
    }

    /// Has [`load`](Self::load) pass each save of an earlier version to `migration`. The card keeps the
    /// old one until the next save. [`OldSave`] has an example.
    #[must_use]
    pub const fn migrate(self, migration: Migration<T>) -> Self {
        Self { migration: Some(migration), ..self }
    }

    /// The value in a slot, or `None` if it is empty.
    ///
    /// A save of a later version, or of an earlier one with no migration, is
    /// [`SaveVersion`](StorageError::SaveVersion). Ask the player before saving over one that did not load.
    pub fn load(&self, slot: u8) -> Result<Option<T>, StorageError>
    where
        T: DeserializeOwned,
    {
        let mut value = None;
        self.slot(slot).read(&mut |version, bytes| {
            let save = OldSave { version, bytes };
            value = Some(match self.migration {
                _ if version == self.version => save.decode(),
                Some(migration) if version < self.version => migration(save),
                _ => Err(StorageError::SaveVersion),
            });
        })?;
        value.transpose()
    }

    /// Replaces whatever is in a slot, and reads it back from the card to be sure.
    pub fn save(&self, slot: u8, value: &T) -> Result<(), StorageError>
    where
        T: Serialize,
    {
        let size = postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default());
        let length = size.or(Err(StorageError::SaveEncoding))?;
        self.slot(slot).write(Some(self.version), length, &mut |buffer| {
            let filled = postcard::to_slice(value, buffer).is_ok_and(|bytes| bytes.len() == length);
            filled.then_some(()).ok_or(StorageError::SaveEncoding)
        })
    }

    /// Empties a slot.
    pub fn erase(&self, slot: u8) -> Result<(), StorageError> {
        self.slot(slot).write(None, 0, &mut |_| Ok(()))
    }

    fn slot(&self, number: u8) -> Slot {
        Slot { game: self.game, number }
    }
}

/// A save from an earlier version of the game, for a [`Migration`]. Keep the type that each version
/// stored, since nothing in the save describes it.
///
/// ```
/// use ferrids::storage::{StorageError, save::Saves};
///
/// // Version 1 kept a score, and version 2 keeps a score and a level.
/// const SAVES: Saves<(u32, u8)> = Saves::new("crab-court", 2).migrate(|old| match old.version() {
///     1 => Ok((old.decode::<u16>()?.into(), 1)),
///     _ => Err(StorageError::SaveVersion),
/// });
/// Saves::<u16>::new("crab-court", 1).save(0, &500)?;
/// assert_eq!(SAVES.load(0)?, Some((500, 1)));
/// # Ok::<(), StorageError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct OldSave<'a> {
    version: u32,
    bytes: &'a [u8],
}

impl OldSave<'_> {
    /// The version that it was saved with.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// Its value, as the type that that version saved.
    pub fn decode<T: DeserializeOwned>(&self) -> Result<T, StorageError> {
        match postcard::take_from_bytes(self.bytes) {
            Ok((value, [])) => Ok(value),
            _ => Err(StorageError::SaveVersion),
        }
    }
}
