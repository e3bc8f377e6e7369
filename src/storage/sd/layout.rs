//! Where a file's bytes are on the card, in a fixed amount of memory.

use core::ops::Range;

use super::volume::Volume;
use crate::storage::{Sector, StorageError};

const SECTOR: u32 = Sector::SIZE as u32;
/// In a mark: some cluster before the next mark does not lie straight after the one before it.
const SCATTERED: u32 = 1 << 31;

/// A file that keeps its length and place. `MARKS` evenly spaced clusters are remembered, so a seek
/// reads none of the allocation table where the file is in one piece, and a little where it is not.
pub(in crate::storage) struct ClusterMap<const MARKS: usize> {
    volume: Volume,
    length: u32,
    /// There are 2 to this power of clusters from one mark to the next.
    spacing: u32,
    marks: [u32; MARKS],
    /// The last cluster that was looked for: its index in the file, and its number.
    last: (u32, u32),
}

impl<const MARKS: usize> ClusterMap<MARKS> {
    pub(in crate::storage) fn open(path: &str) -> Result<Self, StorageError> {
        let volume = Volume::find()?;
        let (first, length) = volume.file(path)?;
        let clusters = length.div_ceil(SECTOR << volume.shift);
        let spacing = clusters.div_ceil(MARKS as u32).next_power_of_two().trailing_zeros();
        let (mut marks, mut cluster) = ([0; MARKS], first);
        for index in 0..clusters {
            let before = cluster;
            cluster = match index {
                0 => volume.checked(first)?,
                _ => volume.next(before)?.ok_or(StorageError::CardDamaged)?,
            };
            let mark = &mut marks[(index >> spacing) as usize];
            if *mark == 0 {
                *mark = cluster;
            } else if cluster != before + 1 {
                *mark |= SCATTERED;
            }
        }
        // The last cluster must be in use, or another file could be given it.
        if clusters > 0 {
            volume.next(cluster)?;
        }
        Ok(Self { volume, length, spacing, marks, last: (0, first) })
    }

    #[cfg(feature = "save")]
    pub(in crate::storage) fn length(&self) -> u32 {
        self.length
    }

    pub(super) fn is_placed_as(&self, other: &Self) -> bool {
        self.length == other.length && self.marks == other.marks
    }

    fn cluster(&mut self, index: u32) -> Result<u32, StorageError> {
        let (mark, marked) =
            (self.marks[(index >> self.spacing) as usize], index >> self.spacing << self.spacing);
        if mark & SCATTERED == 0 {
            return Ok(mark + (index - marked));
        }
        if !(marked..=index).contains(&self.last.0) {
            self.last = (marked, mark & !SCATTERED);
        }
        while self.last.0 < index {
            let next = self.volume.next(self.last.1)?.ok_or(StorageError::CardDamaged)?;
            self.last = (self.last.0 + 1, next);
        }
        Ok(self.last.1)
    }

    /// Gives each unbroken run of a range its first sector, its offset from that, and its part of
    /// the buffer.
    fn runs(
        &mut self,
        start: u32,
        length: usize,
        mut each: impl FnMut(u32, u32, Range<usize>) -> Result<(), StorageError>,
    ) -> Result<(), StorageError> {
        let end = u32::try_from(length).ok().and_then(|length| start.checked_add(length));
        let end = end.filter(|end| end.div_ceil(SECTOR) <= self.length.div_ceil(SECTOR));
        let (end, bits) =
            (end.ok_or(StorageError::CardDamaged)?, self.volume.shift + SECTOR.ilog2());
        let mut at = start;
        while at < end {
            let (index, mut count) = (at >> bits, 1);
            let first = self.cluster(index)?;
            while index + count <= (end - 1) >> bits
                && self.cluster(index + count)? == first + count
            {
                count += 1;
            }
            let until =
                if index + count > (end - 1) >> bits { end } else { (index + count) << bits };
            let part = (at - start) as usize..(until - start) as usize;
            each(self.volume.sector_of(first), at - (index << bits), part)?;
            at = until;
        }
        Ok(())
    }

    /// The file's last sector can be read whole.
    pub(in crate::storage) fn read(
        &mut self,
        start: u32,
        into: &mut [u8],
    ) -> Result<(), StorageError> {
        let card = self.volume.card;
        self.runs(start, into.len(), |sector, offset, part| {
            card.read(sector, offset, &mut into[part])
        })
    }

    /// Replaces the file's first sectors and touches no other, then reads them back from the card.
    #[cfg(feature = "save")]
    pub(in crate::storage) fn overwrite(&mut self, sectors: &[u8]) -> Result<(), StorageError> {
        const PIECE: usize = 128;
        let card = self.volume.card;
        self.runs(0, sectors.len(), |sector, _, part| {
            card.write(sector, &sectors[part.clone()])
                .and_then(|()| card.forget(sector, part.len()))
        })?;
        let mut stored = [0; PIECE];
        for (at, piece) in (0..).step_by(PIECE).zip(sectors.chunks(PIECE)) {
            self.read(at, &mut stored)?;
            if stored != piece {
                return Err(StorageError::CardFailed);
            }
        }
        Ok(())
    }
}
