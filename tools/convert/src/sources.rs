//! The files that a conversion reads, and what it has to say about them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use serde::{Deserialize, Serialize};

use crate::files;

/// Collects what one conversion depended on.
#[derive(Debug, Default)]
pub struct Sources {
    /// Every file read, so that editing one can rebuild the game.
    pub files: Vec<PathBuf>,
    /// What was skipped or changed, without repeats.
    pub warnings: Vec<String>,
    pub(crate) lookups: Vec<Lookup>,
    /// The most textures that the model being read may use, if each is to stay a texture.
    texture_limit: Option<usize>,
}

/// A name in one file, and the file that it led to. A new file can change that, without any edit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lookup {
    referrer: PathBuf,
    name: String,
    found: Option<PathBuf>,
}

impl Lookup {
    pub(crate) fn still_holds(&self) -> bool {
        locate(&self.referrer, &self.name) == self.found
    }
}

impl Sources {
    pub(crate) fn read(&mut self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let bytes = files::read(path, limit)?;
        self.files.push(path.to_owned());
        Ok(bytes)
    }

    /// Finds a file that `referrer` names, as the artist's machine would have: with either slash, in
    /// any letter case or code page, and failing that by its last name alone, beside the referrer.
    /// A name such as `*.ending` finds the first file there with that ending.
    pub(crate) fn locate(&mut self, referrer: &Path, name: &str) -> Option<PathBuf> {
        let found = locate(referrer, name);
        self.lookups.push(Lookup {
            referrer: referrer.into(),
            name: name.into(),
            found: found.clone(),
        });
        found
    }

    /// Reads a model whose pictures will each be a texture, so that too many are refused at once.
    pub(crate) fn with_texture_limit<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.texture_limit = Some(ferrids::assets::ModelData::MAX_TEXTURES);
        let result = read(self);
        self.texture_limit = None;
        result
    }

    /// For a reader to call before it decodes any picture.
    pub(crate) fn check_textures(&self, count: usize) -> Result<()> {
        let limit = self.texture_limit.unwrap_or(usize::MAX);
        ensure!(count <= limit, "it has over {limit} textures, the limit");
        Ok(())
    }

    pub(crate) fn warn(&mut self, file: &Path, warning: impl std::fmt::Display) {
        const MOST: usize = 50;
        let warning = format!("{}: {warning}", file.display());
        if self.warnings.len() < MOST && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

fn locate(referrer: &Path, name: &str) -> Option<PathBuf> {
    let folder = referrer.parent().unwrap_or(Path::new(""));
    spellings(name.trim_matches('"')).find_map(|name| {
        let name = name.replace('\\', "/");
        let walk =
            |name: &str| name.split('/').try_fold(folder.to_owned(), |at, part| child(&at, part));
        let found = [Some(folder.join(&name)), walk(&name), name.rsplit('/').next().and_then(walk)];
        found.into_iter().flatten().find(|path| path.is_file())
    })
}

/// Text that is not Unicode was read as Windows-1252, but may have been in another code page.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    let bytes = WINDOWS_1252.encode(name).0;
    let others = [SHIFT_JIS, GBK, BIG5, EUC_KR, WINDOWS_1250, WINDOWS_1251]
        .into_iter()
        .filter(|_| !name.is_ascii());
    std::iter::once(name.to_owned())
        .chain(others.map(move |page| page.decode(&bytes).0.into_owned()))
}

fn child(folder: &Path, name: &str) -> Option<PathBuf> {
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let entries = fs::read_dir(folder.join(".")).ok()?.flatten().map(|entry| entry.file_name());
    let same = |entry: &std::ffi::OsString| {
        let (entry, name) =
            (files::decode(entry.as_encoded_bytes()).to_lowercase(), name.to_lowercase());
        name.strip_prefix('*')
            .map_or(entry == name, |end| entry.ends_with(end) && !entry.starts_with('.'))
    };
    Some(folder.join(entries.filter(same).min()?))
}
