//! What stands where. Each line of a place's file is a kind, and then x, y and z in hundredths.

use alloc::string::String;
use alloc::vec;

use ferrids::prelude::*;
use ferrids::storage::io::Read;
use ferrids::storage::{Files, StorageError};

pub struct Layout(String);

impl Layout {
    pub fn read(files: &Files, path: &str) -> Result<Self, StorageError> {
        let mut file = files.open(path)?;
        let mut bytes = vec![0; file.size()];
        file.read_exact(&mut bytes).map_err(|_| StorageError::DamagedFile)?;
        String::from_utf8(bytes).map(Self).map_err(|_| StorageError::DamagedFile)
    }

    /// The place of each thing of one kind.
    pub fn all(&self, kind: &str) -> impl Iterator<Item = Vec3> {
        self.0.lines().filter_map(move |line| {
            let mut numbers = line.strip_prefix(kind)?.split_ascii_whitespace();
            let mut next = || Some(F32::from_int(numbers.next()?.parse().ok()?) / 100);
            Some(Vec3::new(next()?, next()?, next()?))
        })
    }

    pub fn one(&self, kind: &str) -> Option<Vec3> {
        self.all(kind).next()
    }
}
