//! Conversions that have been done before.
//!
//! A result is kept under the hash of the request and of the file's content. It is used again only if
//! every other file that went into it is unchanged, and each name still leads to the same file.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use ferrids_host::{CONVERTERS, Cache, Reply};
use serde::{Deserialize, Serialize};

use super::Arguments;
use crate::files::{self, MIB};
use crate::{Sources, digest, sources};

/// No converter reads a larger file, so there is no need to hash one.
const LARGEST: u64 = 512 * MIB;

/// Where one conversion's result belongs.
pub struct Slot {
    path: PathBuf,
    opened: SystemTime,
}

/// The first line of a slot's file. The reply follows.
#[derive(Serialize, Deserialize)]
struct Conditions {
    /// The hash of the reply, and then of each of its files.
    hashes: Vec<String>,
    lookups: Vec<sources::Lookup>,
}

fn hash_of(file: impl AsRef<Path>) -> Option<String> {
    let is_plain = fs::metadata(&file).ok()?.is_file();
    is_plain.then(|| files::read(file.as_ref(), LARGEST).ok())?.map(|bytes| digest(&[bytes]))
}

fn hashes(encoded: &[u8], reply: &Reply) -> Option<Vec<String>> {
    [Some(digest(&[encoded]))].into_iter().chain(reply.files.iter().map(hash_of)).collect()
}

impl Slot {
    pub fn new(arguments: &Arguments<'_>) -> Option<Self> {
        let (request, opened) = (arguments.request, SystemTime::now());
        let file = arguments.locate(&request.file).ok()?;
        // Any option may name a file.
        let named = request.options.iter().map(|(_, value)| arguments.locate(value).ok());
        let places: Vec<_> = named.map(|file| path::absolute(file?).ok()).collect();
        let (kind, options, whole) = (&request.kind, &request.options, path::absolute(&file).ok()?);
        let about = format!("{CONVERTERS} {kind} {options:?} {file:?} {whole:?} {places:?}");
        let name = digest(&[about, hash_of(&file)?]);
        Some(Self { path: Cache::loose("assets").join(name), opened })
    }

    pub fn load(&self) -> Option<Reply> {
        let stored = fs::read_to_string(&self.path).ok()?;
        let (conditions, encoded) = stored.split_once('\n')?;
        let conditions: Conditions = serde_json::from_str(conditions).ok()?;
        let reply = Reply::decode(encoded.as_bytes())?;
        let holds = hashes(encoded.as_bytes(), &reply)? == conditions.hashes
            && conditions.lookups.iter().all(sources::Lookup::still_holds);
        holds.then_some(reply)
    }

    /// A cache that cannot be written only costs time.
    pub fn store(&self, reply: &Reply, sources: &Sources) -> Option<()> {
        let encoded = reply.encode();
        let hashes = hashes(encoded.as_bytes(), reply)?;
        // A file that was saved during the conversion may not be the one that was converted.
        let is_settled = |file: &PathBuf| {
            let saved = fs::metadata(file).and_then(|metadata| metadata.modified());
            saved.is_ok_and(|saved| saved < self.opened)
        };
        if reply.files.len() != sources.files.len() || !sources.files.iter().all(is_settled) {
            return None;
        }
        let conditions = Conditions { hashes, lookups: sources.lookups.clone() };
        let stored = serde_json::to_string(&conditions).ok()? + "\n" + &encoded;
        files::write(&self.path, stored.as_bytes()).ok()
    }
}
