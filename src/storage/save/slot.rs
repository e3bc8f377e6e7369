//! A slot: two files with the same contents, of which one is whole at every moment.

use super::record::Header;
use crate::storage::sd::{self, ClusterMap};
use crate::storage::{Sector, StorageError};

/// The longest value that needs no heap, and the longest of all.
const ON_STACK: usize = 4096;
const LONGEST: usize = if cfg!(feature = "alloc") { 1 << 20 } else { ON_STACK };

type SaveFile = ClusterMap<4>;
type Visit<'a> = &'a mut dyn FnMut(&mut [u8]) -> Result<(), StorageError>;

pub(super) struct Slot {
    pub(super) game: &'static str,
    pub(super) number: u8,
}

/// What a slot's files hold.
enum SlotState {
    Nothing,
    Damaged(StorageError),
    /// Which copy is the newest that is whole.
    Whole(usize, Header),
}

/// The bytes that a value takes on the card.
fn stored_length(length: usize) -> usize {
    (Header::SIZE + length).next_multiple_of(Sector::SIZE)
}

/// Lends zeros for a value of this length, with its header and padding.
#[inline(never)]
fn with_buffer(length: usize, visit: Visit<'_>) -> Result<(), StorageError> {
    if length <= ON_STACK {
        return visit(&mut [0; ON_STACK + Sector::SIZE][..stored_length(length)]);
    }
    #[cfg(feature = "alloc")]
    if length <= LONGEST {
        let mut buffer = alloc::vec::Vec::new();
        buffer.try_reserve_exact(stored_length(length)).or(Err(StorageError::SaveTooLarge))?;
        buffer.resize(stored_length(length), 0);
        return visit(&mut buffer);
    }
    Err(StorageError::SaveTooLarge)
}

impl Slot {
    fn path(&self, copy: usize) -> heapless::String<56> {
        let digits = [100, 10, 1].map(|unit| char::from(b'0' + self.number / unit % 10));
        let name = "/SAVE".chars().chain(digits).chain([['A', 'B'][copy]]).chain(".SAV".chars());
        let mut path = heapless::String::new();
        // `Saves::new` limits the game's name.
        let _ = "/data/"
            .chars()
            .chain(self.game.chars())
            .chain(name)
            .try_for_each(|next| path.push(next));
        path
    }

    /// Shows `visit` the newest whole value, if there is one.
    fn find(&self, visit: &mut dyn FnMut(Header, &[u8])) -> Result<SlotState, StorageError> {
        let (mut copies, mut damage) = ([None, None], None);
        for (index, copy) in copies.iter_mut().enumerate() {
            let mut bytes = [0; Header::SIZE];
            match SaveFile::open(&self.path(index)) {
                Ok(mut file) if file.length() > 0 => {
                    file.read(0, &mut bytes)?;
                    *copy = Header::parse(&bytes).map(|header| (file, header));
                }
                Ok(_) | Err(StorageError::NotFound) => {}
                Err(StorageError::CardDamaged) => damage = Some(StorageError::CardDamaged),
                Err(error) => return Err(error),
            }
            // The first save writes the first copy first. Until the second is begun, there was none.
            if index == 1 && bytes != [0; Header::SIZE] {
                damage.get_or_insert(StorageError::SaveDamaged);
            }
        }
        let second_is_newer = matches!(&copies, [Some((_, first)), Some((_, second))]
            if second.sequence.wrapping_sub(first.sequence).cast_signed() > 0);
        for index in if second_is_newer { [1, 0] } else { [0, 1] } {
            let Some((file, header)) = &mut copies[index] else { continue };
            let (length, mut whole) = (header.length as usize, false);
            if header.length > file.length().saturating_sub(Header::SIZE as u32) {
                continue;
            }
            with_buffer(length, &mut |buffer| {
                let value = &mut buffer[..length];
                file.read(Header::SIZE as u32, value)?;
                whole = header.describes(value);
                if whole {
                    visit(*header, value);
                }
                Ok(())
            })?;
            if whole {
                return Ok(SlotState::Whole(index, *header));
            }
        }
        Ok(damage.map_or(SlotState::Nothing, SlotState::Damaged))
    }

    /// Shows `visit` the value and its version, unless the slot is empty.
    pub(super) fn read(&self, visit: &mut dyn FnMut(u32, &[u8])) -> Result<(), StorageError> {
        let _held = sd::hold_files().ok_or(StorageError::Busy)?;
        let found = self.find(&mut |header, value| {
            if let Ok(Some(version)) = header.version() {
                visit(version, value);
            }
        });
        match found? {
            SlotState::Nothing => Ok(()),
            SlotState::Damaged(error) => Err(error),
            SlotState::Whole(_, header) => header.version().map(drop),
        }
    }

    /// Stores the `length` bytes that `encode` fills in, or with no version, that the slot is empty.
    pub(super) fn write(
        &self,
        version: Option<u32>,
        length: usize,
        encode: Visit<'_>,
    ) -> Result<(), StorageError> {
        if length > LONGEST {
            return Err(StorageError::SaveTooLarge);
        }
        let _held = sd::hold_files().ok_or(StorageError::Busy)?;
        sd::check()?;
        let (first, sequence) = match self.find(&mut |_, _| {})? {
            SlotState::Nothing if version.is_none() => return Ok(()),
            SlotState::Nothing | SlotState::Damaged(_) => (0, 1),
            SlotState::Whole(newest, header) => (1 - newest, header.sequence.wrapping_add(1)),
        };
        let mut store = |copy: usize| {
            // Before the buffer is taken, since the stack has no room for both.
            let mut file = self.with_room(copy, stored_length(length) as u32)?;
            with_buffer(length, &mut |buffer| {
                let (header, value) = buffer.split_at_mut(Header::SIZE);
                encode(&mut value[..length])?;
                header
                    .copy_from_slice(&Header::new(version, sequence, &value[..length]).to_bytes());
                file.overwrite(buffer)
            })
        };
        store(first)?;
        match store(1 - first) {
            // The save is made, though it has no spare.
            Err(StorageError::CardFull) => Ok(()),
            result => result,
        }
    }

    /// A file is made with room to grow, so that most saves change neither a folder nor the
    /// allocation table, which other files share.
    fn with_room(&self, copy: usize, length: u32) -> Result<SaveFile, StorageError> {
        let path = self.path(copy);
        match SaveFile::open(&path) {
            Ok(file) if file.length() >= length => Ok(file),
            Ok(_) | Err(StorageError::NotFound | StorageError::CardDamaged) => {
                sd::allocate(&path, length.next_power_of_two())?;
                SaveFile::open(&path)
            }
            Err(error) => Err(error),
        }
    }
}
