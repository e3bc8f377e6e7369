//! The card's sectors, behind a small cache that also serves memory that drivers cannot reach.

use super::protection::Protection;
use super::slot;
use crate::storage::exclusive::exclusive;
use crate::storage::{Sector, StorageError};
use crate::system::threads::CARD;

/// A command costs far more than a sector does, so small reads fetch this many.
const LINE_SECTORS: u32 = 8;
const LINE_BYTES: usize = LINE_SECTORS as usize * Sector::SIZE;
/// A save goes round the boot sector, the allocation table, three folders and two files.
const LINES: usize = 8;
/// Some DLDI drivers take no more than 255 sectors.
const MOST_BYTES: usize = 128 * Sector::SIZE;

/// One card, from when it was started until it failed or left. Nothing that was learnt of one card
/// can so be applied to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Card {
    serial: u32,
    pub(super) protection: Protection,
}

#[repr(C, align(32))]
struct CacheLine([u8; LINE_BYTES]);

/// It starts as zeros, which a ROM need not store.
struct Drive {
    lines: [CacheLine; LINES],
    /// One more than each line's number on the card, or 0.
    tags: [u32; LINES],
    /// When each was last used.
    used: [u32; LINES],
    clock: u32,
    card: Card,
    started: bool,
}

exclusive!(fn with_drive, CARD.hold() => Drive = Drive {
    lines: [const { CacheLine([0; LINE_BYTES]) }; LINES],
    tags: [0; LINES],
    used: [0; LINES],
    clock: 0,
    card: Card { serial: 0, protection: Protection::Writable },
    started: false,
});

impl Card {
    /// The card that is in the slot, which is started if need be.
    pub(super) fn find() -> Result<Self, StorageError> {
        with_drive(|drive| {
            if !drive.started || !slot::is_unchanged() {
                (drive.started, drive.tags) = (false, [0; LINES]);
                let serial = drive.card.serial.wrapping_add(1);
                drive.card = Self { serial, protection: slot::start()? };
                drive.started = true;
            }
            Ok(drive.card)
        })
    }

    /// Reads from `offset` bytes past the start of a sector. Other threads may have the card between two
    /// commands, here and in a write.
    #[inline(never)]
    pub(super) fn read(
        self,
        sector: u32,
        mut offset: u32,
        mut into: &mut [u8],
    ) -> Result<(), StorageError> {
        while !into.is_empty() {
            let sector = sector.wrapping_add(offset / Sector::SIZE as u32);
            let done =
                self.with(|drive| drive.read(sector, offset as usize % Sector::SIZE, into))?;
            (offset, into) = (offset.wrapping_add(done as u32), &mut into[done..]);
        }
        Ok(())
    }

    pub(super) fn bytes<const N: usize>(
        self,
        sector: u32,
        offset: u32,
    ) -> Result<[u8; N], StorageError> {
        let mut bytes = [0; N];
        self.read(sector, offset, &mut bytes).map(|()| bytes)
    }

    /// Writes whole sectors, in order, before it returns.
    #[cfg(feature = "sd")]
    #[inline(never)]
    pub(super) fn write(self, mut sector: u32, mut from: &[u8]) -> Result<(), StorageError> {
        if self.protection == Protection::Locked {
            return Err(StorageError::CardLocked);
        }
        while !from.is_empty() {
            let done = self.with(|drive| drive.write(sector, from))?;
            (sector, from) = (sector.wrapping_add((done / Sector::SIZE) as u32), &from[done..]);
        }
        Ok(())
    }

    /// Writes zeros, in as few commands as the cache allows.
    #[cfg(feature = "sd")]
    #[inline(never)]
    pub(super) fn clear(self, mut sectors: core::ops::Range<u32>) -> Result<(), StorageError> {
        while !sectors.is_empty() {
            if self.protection == Protection::Locked {
                return Err(StorageError::CardLocked);
            }
            self.with(|drive| {
                // It borrows a line, since the run may lie across two.
                let (index, count) =
                    (drive.line_for(sectors.start), LINE_SECTORS.min(sectors.end - sectors.start));
                let stale = [sectors.start, sectors.start + count - 1].map(tag);
                drive.tags = drive.tags.map(|held| if stale.contains(&held) { 0 } else { held });
                let zeros = &mut drive.lines[index].0[..count as usize * Sector::SIZE];
                zeros.fill(0);
                slot::write(sectors.start, zeros).map(|()| sectors.start += count)
            })?;
        }
        Ok(())
    }

    /// Makes the next read of so many bytes from this sector ask the card itself.
    #[cfg(feature = "save")]
    pub(super) fn forget(self, first: u32, bytes: usize) -> Result<(), StorageError> {
        self.with(|drive| {
            let lines = tag(first)..=tag(first + ((bytes - 1) / Sector::SIZE) as u32);
            drive.tags = drive.tags.map(|held| if lines.contains(&held) { 0 } else { held });
            Ok(())
        })
    }

    fn with<R>(
        self,
        work: impl FnOnce(&mut Drive) -> Result<R, StorageError>,
    ) -> Result<R, StorageError> {
        with_drive(|drive| {
            if !drive.started || drive.card != self {
                return Err(StorageError::CardFailed);
            }
            work(drive).inspect_err(|_| drive.started = false)
        })
    }
}

/// How much of a buffer a driver should be given as it is.
fn direct_length(buffer: &[u8], alignment: usize) -> usize {
    let suits = buffer.len() >= LINE_BYTES
        && buffer.as_ptr().addr().is_multiple_of(alignment)
        && slot::reaches(buffer);
    if suits { buffer.len().min(MOST_BYTES) / Sector::SIZE * Sector::SIZE } else { 0 }
}

fn tag(sector: u32) -> u32 {
    sector / LINE_SECTORS + 1
}

fn place_in_line(sector: u32) -> usize {
    (sector % LINE_SECTORS) as usize * Sector::SIZE
}

impl Drive {
    /// The line that has a sector, or else one that has been emptied for it.
    fn line_for(&mut self, sector: u32) -> usize {
        let found = self.tags.iter().position(|&held| held == tag(sector));
        let index = found.unwrap_or_else(|| {
            let age = |&index: &usize| self.clock.wrapping_sub(self.used[index]);
            let oldest = (0..LINES).max_by_key(age).unwrap_or(0);
            self.tags[oldest] = 0;
            oldest
        });
        self.clock = self.clock.wrapping_add(1);
        self.used[index] = self.clock;
        index
    }

    /// Reads as much as one command gives, and counts the bytes.
    fn read(&mut self, sector: u32, offset: usize, into: &mut [u8]) -> Result<usize, StorageError> {
        let length = if offset == 0 { direct_length(into, align_of::<Sector>()) } else { 0 };
        if length > 0 {
            return slot::read(sector, &mut into[..length]).map(|()| length);
        }
        let index = self.line_for(sector);
        if self.tags[index] == 0 {
            slot::read(sector - sector % LINE_SECTORS, &mut self.lines[index].0)?;
            self.tags[index] = tag(sector);
        }
        let held = &self.lines[index].0[place_in_line(sector) + offset..];
        let length = held.len().min(into.len());
        into[..length].copy_from_slice(&held[..length]);
        Ok(length)
    }

    /// Likewise.
    #[cfg(feature = "sd")]
    fn write(&mut self, sector: u32, from: &[u8]) -> Result<usize, StorageError> {
        let length = direct_length(from, align_of::<u32>());
        if length > 0 {
            self.tags = [0; LINES];
            return slot::write(sector, &from[..length]).map(|()| length);
        }
        let index = self.line_for(sector);
        let held = &mut self.lines[index].0[place_in_line(sector)..];
        let length = held.len().min(from.len());
        held[..length].copy_from_slice(&from[..length]);
        slot::write(sector, &held[..length]).map(|()| length)
    }
}
