//! The folder that `files` names, checked against what NitroFS can hold. No file is opened here.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ferrids::__private::file::index::LONGEST_NAME;
use ferrids_convert::sort::Arrange;

/// NitroFS numbers 61,440, and one is ferrids's own.
const MOST_FILES: usize = 61_439;
const MOST_FOLDERS: usize = 4096;
/// With the programs and tables, this stays within the largest cartridge, of 512 MiB.
pub const MOST_BYTES: u64 = 496 << 20;

pub struct File {
    pub name: String,
    pub source: PathBuf,
    pub length: u64,
}

#[derive(Default)]
pub struct Folder {
    /// From the root, with a slash after each name.
    pub path: String,
    pub parent: usize,
    pub files: Vec<File>,
    /// Each one's name and number.
    pub folders: Vec<(String, usize)>,
    /// Where it is on this computer, past any link.
    source: PathBuf,
}

/// Every folder, the root first.
pub struct Tree(pub Vec<Folder>);

impl Tree {
    pub fn empty() -> Self {
        Self(vec![Folder::default()])
    }

    /// Links are followed, and names that start with a dot are left out.
    pub fn read(root: &Path) -> Result<Self> {
        let unreadable = |path: &Path| format!("cannot read {}", path.display());
        let source = root.canonicalize().with_context(|| unreadable(root))?;
        let mut tree = Self(vec![Folder { source, ..Folder::default() }]);
        let (mut number, mut files, mut bytes) = (0, 0, 0);
        while number < tree.0.len() {
            let here = root.join(&tree.0[number].path);
            for name in names(&here).with_context(|| format!("cannot pack {}", here.display()))? {
                let source = here.join(&name);
                let metadata = fs::metadata(&source).with_context(|| unreadable(&source))?;
                if metadata.is_dir() {
                    tree.add_folder(number, name, &source)?;
                } else if metadata.is_file() {
                    (files, bytes) = (files + 1, bytes + metadata.len().next_multiple_of(512));
                    tree.0[number].files.push(File { name, source, length: metadata.len() });
                } else {
                    bail!("{} is neither a file nor a folder", source.display());
                }
                let root = root.display();
                ensure!(files <= MOST_FILES, "{root} has over 61,439 files, the most in a ROM");
                ensure!(tree.0.len() <= MOST_FOLDERS, "{root} has over 4,095 folders in it");
                ensure!(bytes <= MOST_BYTES, "{root} has over 496 MiB, the most in a ROM");
            }
            number += 1;
        }
        Ok(tree)
    }

    fn add_folder(&mut self, parent: usize, name: String, at: &Path) -> Result<()> {
        let source = at.canonicalize().with_context(|| format!("cannot read {}", at.display()))?;
        let mut above = std::iter::successors(Some(parent), |&number| {
            (number > 0).then(|| self.0[number].parent)
        });
        ensure!(
            above.all(|number| !self.0[number].source.starts_with(&source)),
            "{} is a link to a folder that it is in",
            at.display()
        );
        let (path, number) = (format!("{}{name}/", self.0[parent].path), self.0.len());
        self.0[parent].folders.push((name, number));
        self.0.push(Folder { path, parent, source, ..Folder::default() });
        Ok(())
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.0.iter().flat_map(|folder| &folder.files)
    }

    /// What to watch: each file, and the root for new ones.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        let root = Some(self.0[0].source.clone()).filter(|root| root.is_dir());
        self.files().map(|file| file.source.clone()).chain(root)
    }
}

/// In order, so that the same folder gives the same ROM.
fn names(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        if !name.as_encoded_bytes().starts_with(b".") {
            names.push(name.into_string().map_err(|name| anyhow!("{name:?} is not Unicode"))?);
        }
    }
    names.arrange();
    let mut seen = HashMap::new();
    for name in &names {
        ensure!(name.len() <= LONGEST_NAME, "the name `{name}` is over 127 bytes long in UTF-8");
        ensure!(!name.contains(['\\', ':']), "the name `{name}` has a backslash or a colon");
        if let Some(other) = seen.insert(name.to_lowercase(), name) {
            bail!("`{other}` and `{name}` differ only in case, so most computers would lose one");
        }
    }
    Ok(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(fill: impl FnOnce(&Path) -> std::io::Result<()>) -> String {
        let folder = tempfile::tempdir().unwrap();
        fill(folder.path()).unwrap();
        Tree::read(folder.path()).err().map_or(String::new(), |error| format!("{error:#}"))
    }

    #[test]
    fn what_a_rom_cannot_hold_is_refused_by_name() {
        assert_eq!(refusal(|at| fs::write(at.join("a".repeat(127)), "")), "");
        assert!(refusal(|at| fs::write(at.join("é".repeat(64)), "")).contains("é` is over 127"));
        let huge = refusal(|at| fs::File::create(at.join("a"))?.set_len(MOST_BYTES + 1));
        assert!(huge.contains("over 496 MiB"));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn links_are_followed_unless_they_loop_and_names_may_not_clash() {
        use std::os::unix::fs::symlink;
        let twice = |at: &Path| fs::create_dir(at.join("a")).and(symlink("a", at.join("b")));
        assert_eq!(refusal(twice), "");
        assert!(refusal(|at| symlink(".", at.join("a"))).contains("a is a link to a folder"));
        assert!(refusal(|at| symlink("gone", at.join("a"))).starts_with("cannot read"));
        let clash = refusal(|at| fs::write(at.join("É"), "").and(fs::write(at.join("é"), "")));
        assert!(clash.contains("`É` and `é` differ only in case"));
    }
}
