//! The ROM's own file on the SD card.

use super::ClusterMap;
use crate::storage::{Sector, StorageError};

/// The ROM's own file on the SD card, read by sectors. It takes 1 KiB.
pub(crate) struct RomImage {
    path: &'static str,
    layout: ClusterMap<256>,
}

impl RomImage {
    /// `path` is the loader's first argument.
    pub(crate) fn open(path: &'static str) -> Result<Self, StorageError> {
        Ok(Self { path, layout: ClusterMap::open(path)? })
    }

    pub(crate) fn read(
        &mut self,
        first_sector: u32,
        into: &mut [Sector],
    ) -> Result<(), StorageError> {
        let start =
            first_sector.checked_mul(Sector::SIZE as u32).ok_or(StorageError::CardDamaged)?;
        // SAFETY: a sector is bytes, with no padding.
        let bytes =
            unsafe { core::slice::from_raw_parts_mut(into.as_mut_ptr().cast(), size_of_val(into)) };
        match self.layout.read(start, bytes) {
            Err(StorageError::CardFailed) => {
                self.reopen().and_then(|()| self.layout.read(start, bytes))
            }
            result => result,
        }
    }

    /// For a card that has failed, or been out. It may have come back with another build of the game.
    #[cold]
    #[inline(never)]
    fn reopen(&mut self) -> Result<(), StorageError> {
        let layout = ClusterMap::open(self.path)?;
        layout
            .is_placed_as(&self.layout)
            .then(|| self.layout = layout)
            .ok_or(StorageError::NotFound)
    }
}

#[cfg(all(test, feature = "sd"))]
mod tests {
    use alloc::rc::Rc;
    use alloc::vec::Vec;
    use core::cell::Cell;

    use embedded_io::Write;

    use super::super::slot::{Medium, MemoryCard, insert};
    use super::super::{File, simulate_error};
    use super::*;

    struct Counting(MemoryCard, Cell<usize>);

    impl Medium for Counting {
        fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
            self.1.set(self.1.get() + 1);
            self.0.read(first, into)
        }

        fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
            self.0.write(first, from)
        }
    }

    #[test]
    fn a_seek_in_64_mib_costs_few_commands_whether_or_not_the_file_is_in_pieces() {
        const SECTORS: u32 = 128 * 1024;
        const PATH: &str = "fat:/My games/Crab Court (é), 26 units.nds";
        let random = &mut fastrand::Rng::with_seed(1);
        for (card_sectors, piece, most) in [(200_000, SECTORS, 1), (1_200_000, 64, 4)] {
            let card =
                Rc::new(Counting(MemoryCard::formatted(card_sectors).unwrap(), Cell::new(0)));
            insert(Some(card.clone()));
            let [mut rom, mut other] =
                [PATH, "/My games/Crab Court.nds"].map(|path| File::create(path).unwrap());
            let mut bytes = alloc::vec![0; piece as usize * Sector::SIZE];
            for first in (0..SECTORS).step_by(piece as usize) {
                for (number, sector) in (first..).zip(bytes.chunks_mut(Sector::SIZE)) {
                    sector[..4].copy_from_slice(&number.to_le_bytes());
                }
                rom.write_all(&bytes).unwrap();
                other.write_all(&[0; 4096]).unwrap();
            }
            drop((rom, other));

            let (mut image, mut sectors) = (RomImage::open(PATH).unwrap(), [Sector::ZERO; 100]);
            for round in 0..200 {
                let count = if round % 2 == 0 { 1 } else { random.usize(1..100) };
                let (first, before) = (random.u32(..=SECTORS - count as u32), card.1.get());
                image.read(first, &mut sectors[..count]).unwrap();
                let numbers = sectors[..count]
                    .iter()
                    .map(|sector| u32::from_le_bytes(sector.0.as_chunks().0[0]));
                assert_eq!(Vec::from_iter(numbers), Vec::from_iter(first..first + count as u32));
                assert!(count > 1 || card.1.get() - before <= most);
            }
            assert!(image.read(SECTORS - 1, &mut sectors[..2]).is_err());
            simulate_error(Some(StorageError::NoCard));
            assert_eq!(image.read(0, &mut sectors), Err(StorageError::NoCard));
            simulate_error(None);
            assert_eq!(image.read(0, &mut sectors), Ok(()));
        }
    }
}
