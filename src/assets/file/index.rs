//! The hash table that finds a path in one read, where NitroFS's own tables need a search.

/// The file in the ROM's root that holds the table, and then the asset files.
pub const FILE_NAME: &str = ".ferrids";
/// The static in which the tool tells a program where that file is.
pub const SYMBOL: &str = "__ferrids_files";
/// Marks the length of an [`Entry`] that is a folder's.
pub const FOLDER: u32 = 1 << 31;
/// A bucket is a sector.
pub const BUCKET_ENTRIES: usize = 32;
/// The most bytes in a name.
pub const LONGEST_NAME: usize = 127;

/// The start of that file, which the program has a copy of. Offsets are from the start of the ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Layout {
    pub magic: u32,
    pub version: u32,
    /// Tells this build's ROM from another's.
    pub stamp: u32,
    /// Where this is. The buckets start one sector later.
    pub start: u32,
    /// A power of two.
    pub buckets: u32,
    pub assets: u32,
    /// NitroFS's allocation table.
    pub allocations: u32,
    /// Where the last file ends.
    pub end: u32,
}

impl Layout {
    /// With no files.
    pub const EMPTY: Self = Self {
        magic: u32::from_le_bytes(*b"FRIX"),
        version: 1,
        stamp: 0,
        start: 0,
        buckets: 0,
        assets: 0,
        allocations: 0,
        end: 0,
    };

    pub fn to_words(self) -> [u32; 8] {
        let Self { magic, version, stamp, start, buckets, assets, allocations, end } = self;
        [magic, version, stamp, start, buckets, assets, allocations, end]
    }
}

/// A file's place, or a folder's list in the name table and the number of its first file.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub hash: u64,
    pub start: u32,
    pub length: u32,
}

impl Entry {
    pub fn to_words(self) -> [u32; 4] {
        [self.hash as u32, (self.hash >> 32) as u32, self.start, self.length]
    }

    pub fn from_words([low, high, start, length]: [u32; 4]) -> Self {
        Self { hash: u64::from(high) << 32 | u64::from(low), start, length }
    }
}

/// The names in a path. Either slash parts them, and libnds's `nitro:` may come first.
pub fn names(path: &str) -> impl Iterator<Item = &str> {
    let path = path.strip_prefix("nitro:").unwrap_or(path);
    path.split(['/', '\\']).filter(|name| !matches!(*name, "" | "."))
}

/// FNV-1a of each name and a slash after it.
pub fn hash(path: &str) -> u64 {
    let bytes = names(path).flat_map(|name| name.bytes().chain(*b"/"));
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

/// Which of so many buckets has this hash.
pub fn bucket(hash: u64, buckets: u32) -> u32 {
    (hash ^ hash >> 32) as u32 & (buckets - 1)
}
