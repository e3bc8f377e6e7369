//! The ROM's file system: GBATEK's name and allocation tables, and ferrids's own first file.

use std::collections::HashMap;
use std::fs;
use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use ferrids::__private::file::index::{self, BUCKET_ENTRIES, Entry, FILE_NAME, FOLDER, Layout};

use super::folder::{MOST_BYTES, Tree};
use super::{Program, SECTOR};

const FIRST_FOLDER: usize = 0xF000;
const STAMP: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// Appends the files, and tells the header and the program at `arm9_offset` where they are.
pub fn append(rom: &mut Vec<u8>, tree: &Tree, arm9: &Program, arm9_offset: usize) -> Result<()> {
    let bytes: u64 = tree.files().map(|file| file.length.next_multiple_of(SECTOR as u64)).sum();
    let bytes = bytes + arm9.assets.len() as u64;
    ensure!(bytes <= MOST_BYTES, "its files and asset files are over 496 MiB, the most in a ROM");
    let count = 1 + tree.files().count();
    let (names, mut entries) = name_table(tree, rom.len());
    let paths = tree.0.iter().map(|folder| folder.path.clone()).chain(
        (tree.0.iter()).flat_map(|at| at.files.iter().map(|file| at.path.clone() + &file.name)),
    );
    let hashes = hashes(paths)?;
    let buckets = bucket_count(&hashes)?;
    rom.reserve(bytes as usize + names.len() + 8 * count + (buckets as usize + 16) * SECTOR);

    let names_at = add(rom, &names);
    // Some libraries look for ndstool's mark after the allocation table.
    let allocations = add(rom, &[&vec![0; 8 * count][..], b"NitroFS!"].concat());
    let start = add(rom, &vec![0; (1 + buckets as usize) * SECTOR]);
    let assets = add(rom, &arm9.assets);
    put(rom, allocations, &[start, assets + arm9.assets.len() as u32]);
    for ((number, file), &hash) in (1..).zip(tree.files()).zip(&hashes[tree.0.len()..]) {
        let (start, length) = (rom.len() as u32, file.length as u32);
        let read = fs::File::open(&file.source)
            .and_then(|source| source.take(file.length + 1).read_to_end(rom))
            .with_context(|| format!("cannot read {}", file.source.display()))?;
        ensure!(read as u64 == file.length, "{} changed as it was read", file.source.display());
        add(rom, &[]);
        put(rom, allocations + 8 * number, &[start, start + length]);
        entries.push(Entry { hash, start, length });
    }
    let mut filled = vec![0; buckets as usize];
    for entry in entries {
        let bucket = index::bucket(entry.hash, buckets);
        let used = &mut filled[bucket as usize];
        put(rom, start + (1 + bucket) * SECTOR as u32 + 16 * *used, &entry.to_words());
        *used += 1;
    }

    let stamp = STAMP.checksum(&rom[arm9_offset..assets as usize]);
    let end = rom.len() as u32;
    let layout = Layout { stamp, start, buckets, assets, allocations, end, ..Layout::EMPTY };
    put(rom, start, &layout.to_words());
    if let Some(offset) = arm9.layout {
        put(rom, arm9_offset as u32 + offset, &layout.to_words());
    }
    put(rom, 0x40, &[names_at, names.len() as u32, allocations, 8 * count as u32]);
    Ok(())
}

/// Appends in whole sectors, and gives the offset.
fn add(rom: &mut Vec<u8>, part: &[u8]) -> u32 {
    let offset = rom.len();
    rom.extend_from_slice(part);
    rom.extend_from_slice(&[0xFF; SECTOR][..rom.len().next_multiple_of(SECTOR) - rom.len()]);
    offset as u32
}

fn put(rom: &mut [u8], offset: u32, words: &[u32]) {
    for (place, word) in rom[offset as usize..].as_chunks_mut().0.iter_mut().zip(words) {
        *place = word.to_le_bytes();
    }
}

/// The table, and each folder's entry in the index if the table goes at `offset`.
fn name_table(tree: &Tree, offset: usize) -> (Vec<u8>, Vec<Entry>) {
    let (mut heads, mut lists, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_file = 0;
    for (number, folder) in tree.0.iter().enumerate() {
        let list = 8 * tree.0.len() + lists.len();
        let parent = if number == 0 { tree.0.len() } else { FIRST_FOLDER + folder.parent };
        heads.extend((list as u32).to_le_bytes());
        heads.extend([first_file as u16, parent as u16].map(u16::to_le_bytes).as_flattened());
        let (hash, start) = (index::hash(&folder.path), (offset + list) as u32);
        entries.push(Entry { hash, start, length: FOLDER | first_file });
        let own = (number == 0).then_some(FILE_NAME);
        for name in own.into_iter().chain(folder.files.iter().map(|file| file.name.as_str())) {
            lists.push(name.len() as u8);
            lists.extend(name.bytes());
            first_file += 1;
        }
        for (name, number) in &folder.folders {
            lists.push(0x80 | name.len() as u8);
            lists.extend(name.bytes().chain(((FIRST_FOLDER + number) as u16).to_le_bytes()));
        }
        lists.push(0);
    }
    ([heads, lists].concat(), entries)
}

fn hashes(paths: impl Iterator<Item = String>) -> Result<Vec<u64>> {
    let mut seen = HashMap::new();
    let hash = |path: String| {
        let hash = index::hash(&path);
        match seen.insert(hash, path.clone()) {
            Some(other) => bail!("`{other}` and `{path}` have the same hash: rename one"),
            None => Ok(hash),
        }
    };
    paths.map(hash).collect()
}

/// The fewest with which none overflows.
fn bucket_count(hashes: &[u64]) -> Result<u32> {
    let fits = |&buckets: &u32| {
        let mut filled = vec![0; buckets as usize];
        hashes.iter().all(|&hash| {
            let used = &mut filled[index::bucket(hash, buckets) as usize];
            *used += 1;
            *used <= BUCKET_ENTRIES
        })
    };
    (0..=14).map(|power| 1 << power).find(fits).context("too many of its paths hash alike")
}
