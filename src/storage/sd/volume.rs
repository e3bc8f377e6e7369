//! Finding the FAT volume on a card, and a file in it.
//!
//! Every game with files needs this much, to find its own ROM, so it uses no crate and only reads.

use super::drive::Card;
use crate::storage::{Sector, StorageError};

const ENTRY: u32 = 32;
const MOST_ENTRIES: u32 = 65_536;
const FIRST_CLUSTER: u32 = 2;
/// Attributes of an entry.
const LABEL: u8 = 0x08;
const LONG_NAME: u8 = 0x0F;
const FOLDER: u8 = 0x10;

/// Where a volume's parts are, in sectors of the card.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "sd"), allow(dead_code))]
pub(super) struct Volume {
    pub(super) card: Card,
    pub(super) start: u32,
    pub(super) sectors: u32,
    table: u32,
    /// Of an entry in the table: 12, 16 or 32.
    bits: u32,
    /// The root folder: a cluster in FAT32, and otherwise 0, with this many entries before `data`.
    root: u32,
    root_entries: u32,
    root_start: u32,
    data: u32,
    clusters: u32,
    /// A cluster has 2 to this power of sectors.
    pub(super) shift: u32,
}

/// A little-endian field.
fn field(bytes: &[u8], at: usize, length: usize) -> u32 {
    bytes[at..at + length].iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte))
}

/// A path without the `fat:` or `sd:` that loaders put before it.
pub(super) fn without_drive(path: &str) -> &str {
    path.strip_prefix("fat:").or_else(|| path.strip_prefix("sd:")).unwrap_or(path)
}

impl Volume {
    /// The whole card, or else its first partition that is FAT.
    pub(super) fn find() -> Result<Self, StorageError> {
        const PARTITIONS: u32 = 0x1BE;
        #[cfg(feature = "sd")]
        super::slot::provide_card();
        let card = Card::find()?;
        let table: [u8; 66] = card.bytes(0, PARTITIONS)?;
        let listed = table.as_chunks::<16>().0.iter().filter(|entry| {
            table.ends_with(&[0x55, 0xAA]) && entry[0] & 0x7F == 0 && entry[4] != 0
        });
        for start in [0].into_iter().chain(listed.map(|entry| field(entry, 8, 4))) {
            if let Some(volume) = Self::parse(card, start, &card.bytes(start, 0)?) {
                return Ok(volume);
            }
        }
        Err(StorageError::CardFormat)
    }

    fn parse(card: Card, start: u32, boot: &[u8; 48]) -> Option<Self> {
        let get = |at, length| field(boot, at, length);
        let either = |short, long| if get(short, 2) != 0 { get(short, 2) } else { get(long, 4) };
        let (sector_bytes, cluster, reserved, tables) =
            (get(11, 2), get(13, 1), get(14, 2), get(16, 1));
        let sound = sector_bytes.is_power_of_two()
            && (512..=4096).contains(&sector_bytes)
            && cluster.is_power_of_two()
            && reserved > 0
            && (1..=2).contains(&tables);
        let scale = sound.then_some(sector_bytes / Sector::SIZE as u32)?;
        let is_fat32 = get(22, 2) == 0;
        let (sectors, table_sectors) =
            (either(19, 32).checked_mul(scale)?, either(22, 36).checked_mul(scale)?);
        let first_table = start.checked_add(reserved * scale)?;
        let root_start = first_table.checked_add(table_sectors.checked_mul(tables)?)?;
        let root_entries = get(17, 2);
        let data =
            root_start.checked_add((root_entries * ENTRY).div_ceil(512).next_multiple_of(scale))?;
        let shift = (cluster * scale).trailing_zeros();
        let clusters = start.checked_add(sectors)?.checked_sub(data)? >> shift;
        // FAT32 may use one of its tables alone.
        let active = if is_fat32 && get(40, 1) & 0x80 != 0 { get(40, 1) & 15 } else { 0 };
        (active < tables && table_sectors > 0 && clusters < 1 << 28).then(|| Self {
            card,
            start,
            sectors,
            table: first_table + active * table_sectors,
            bits: if is_fat32 {
                32
            } else if clusters < 4085 {
                12
            } else {
                16
            },
            root: if is_fat32 { get(44, 4) } else { 0 },
            root_entries,
            root_start,
            data,
            clusters,
            shift,
        })
    }

    pub(super) fn checked(&self, cluster: u32) -> Result<u32, StorageError> {
        let exists = cluster.wrapping_sub(FIRST_CLUSTER) < self.clusters;
        exists.then_some(cluster).ok_or(StorageError::CardDamaged)
    }

    /// Where a checked cluster starts.
    pub(super) fn sector_of(&self, cluster: u32) -> u32 {
        self.data + ((cluster - FIRST_CLUSTER) << self.shift)
    }

    /// The cluster that follows a checked one, unless the chain ends.
    pub(super) fn next(&self, cluster: u32) -> Result<Option<u32>, StorageError> {
        let nibble = cluster * (self.bits / 4);
        let word = u32::from_le_bytes(self.card.bytes(self.table, nibble / 2)?);
        let mask = (1 << self.bits.min(28)) - 1;
        let next = word >> (nibble % 2 * 4) & mask;
        if next >= mask - 7 { Ok(None) } else { self.checked(next).map(Some) }
    }

    /// A file's first cluster, unchecked, and its length.
    pub(super) fn file(&self, path: &str) -> Result<(u32, u32), StorageError> {
        let (mut cluster, mut length) = (self.root, None);
        for name in without_drive(path).split('/').filter(|name| !matches!(*name, "" | ".")) {
            if length.is_some() {
                return Err(StorageError::NotFound);
            }
            let entry = self.entry(cluster, name)?;
            let high = if self.bits == 32 { field(&entry, 20, 2) } else { 0 };
            cluster = high << 16 | field(&entry, 26, 2);
            length = (entry[11] & FOLDER == 0).then(|| field(&entry, 28, 4));
        }
        Ok((cluster, length.ok_or(StorageError::NotFound)?))
    }

    fn entry(&self, folder: u32, name: &str) -> Result<[u8; 32], StorageError> {
        const DELETED: u8 = 0xE5;
        let mut cluster = if folder == 0 { self.root } else { folder };
        let in_cluster = (Sector::SIZE as u32 / ENTRY) << self.shift;
        // The part of a long name that has matched so far, counting down to 1, and its checksum.
        let mut matched = None;
        for index in 0..if cluster == 0 { self.root_entries } else { MOST_ENTRIES } {
            let entry: [u8; 32] = if cluster == 0 {
                self.card.bytes(self.root_start, index * ENTRY)?
            } else {
                let within = index & (in_cluster - 1);
                if index > 0 && within == 0 {
                    cluster = self.next(cluster)?.ok_or(StorageError::NotFound)?;
                }
                self.card.bytes(self.sector_of(self.checked(cluster)?), within * ENTRY)?
            };
            let before = matched.take();
            match (entry[0], entry[11] & 0x3F) {
                (0, _) => break,
                (DELETED, _) => {}
                (order, LONG_NAME) => {
                    let (part, is_last) = (order & 0x1F, order & 0x40 != 0);
                    let follows = is_last || before == Some((part + 1, entry[13]));
                    matched = (follows && part > 0 && part_matches(&entry, name))
                        .then_some((part, entry[13]));
                }
                (_, attributes) if attributes & LABEL != 0 => {}
                _ => {
                    let sum = entry[..11]
                        .iter()
                        .fold(0u8, |sum, &byte| sum.rotate_right(1).wrapping_add(byte));
                    if before == Some((1, sum)) || short_name_matches(&entry, name) {
                        return Ok(entry);
                    }
                }
            }
        }
        Err(StorageError::NotFound)
    }
}

/// Whether the 13 UTF-16 units in an entry are the name's at that place, in either case of ASCII.
fn part_matches(entry: &[u8; 32], name: &str) -> bool {
    const PLACES: [u8; 13] = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];
    let fold = |unit: u16| u8::try_from(unit).map_or(unit, |byte| byte.to_ascii_lowercase().into());
    let mut wanted = name.encode_utf16().skip(13 * (usize::from(entry[0] & 0x1F) - 1));
    for place in PLACES {
        match (field(entry, place.into(), 2) as u16, wanted.next()) {
            (unit, None) => return unit == 0,
            (unit, Some(wanted)) if fold(unit) != fold(wanted) => return false,
            _ => {}
        }
    }
    entry[0] & 0x40 == 0 || wanted.next().is_none()
}

fn short_name_matches(entry: &[u8; 32], name: &str) -> bool {
    let (stem, extension) = name.rsplit_once('.').filter(|_| name != "..").unwrap_or((name, ""));
    let same =
        |stored: &[u8], text: &str| stored.trim_ascii_end().eq_ignore_ascii_case(text.as_bytes());
    same(&entry[..8], stem) && same(&entry[8..11], extension)
}
