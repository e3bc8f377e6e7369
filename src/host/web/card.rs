//! The SD card, which the browser keeps between visits, and its files for a player to take away.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::page::{self, Kind};
use crate::seam::host::outside_game;
use crate::storage::io::{Read, Write};
use crate::storage::rom::bundle;
use crate::storage::sd::slot::{self, Medium, MemoryCard};
use crate::storage::sd::{self, File};
use crate::storage::{Sector, StorageError};

/// The page is given the whole card at each write. So it has one that a power cut could have left, however
/// the tab is closed, and whatever other tabs write.
struct Kept(MemoryCard);

impl Medium for Kept {
    fn read(&self, first: u32, into: &mut [u8]) -> Result<(), StorageError> {
        slot::take_time(into.len());
        self.0.read(first, into)
    }

    fn write(&self, first: u32, from: &[u8]) -> Result<(), StorageError> {
        slot::take_time(from.len());
        outside_game(|| {
            let mut before = vec![0; from.len()];
            self.0.read(first, &mut before)?;
            self.0.write(first, from)?;
            match before == from || give(&self.0) {
                true => Ok(()),
                false => self.0.write(first, &before).and(Err(StorageError::CardFailed)),
            }
        })
    }
}

fn give(card: &MemoryCard) -> bool {
    let mut bytes = Vec::new();
    for (number, sector) in card.0.borrow().iter() {
        bytes.extend(number.to_le_bytes());
        bytes.extend(sector);
    }
    page::give(Kind::Card, &bytes)
}

/// The page's card, or a blank one if it has none.
fn take() -> Result<MemoryCard, StorageError> {
    let (bytes, card) = (page::take(Kind::Card), MemoryCard::default());
    for record in bytes.as_chunks::<{ 4 + Sector::SIZE }>().0 {
        card.write(u32::from_le_bytes(record.as_chunks().0[0]), &record[4..])?;
    }
    if bytes.is_empty() { MemoryCard::formatted(slot::BLANK_SECTORS) } else { Ok(card) }
}

/// Puts the page's card in the game's slot.
pub(super) fn insert() {
    slot::insert(take().ok().map(|card| Rc::new(Kept(card)) as _));
}

/// Gives the page the files of its card.
pub(super) fn unpack() -> Result<(), StorageError> {
    slot::insert(Some(Rc::new(take()?)));
    let (mut files, mut folders) = (Vec::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        for entry in sd::read_dir(&folder)? {
            let entry = entry?;
            let path = format!("{folder}{}", entry.name());
            if entry.is_dir() {
                folders.push(path + "/");
            } else {
                let mut contents = vec![0; entry.size() as usize];
                File::open(&path)?.read_exact(&mut contents).or(Err(StorageError::CardDamaged))?;
                bundle::add(&mut files, &path, &contents);
            }
        }
    }
    page::give(Kind::Files, &files);
    Ok(())
}

/// Gives the page a new card with its files.
pub(super) fn pack() -> Result<(), StorageError> {
    let card = Rc::new(MemoryCard::formatted(slot::BLANK_SECTORS)?);
    slot::insert(Some(card.clone()));
    for (path, contents) in bundle::entries(&page::take(Kind::Files)) {
        let mut file = File::create(path)?;
        file.write_all(contents)?;
        file.close()?;
    }
    give(&card).then_some(()).ok_or(StorageError::CardFull)
}
