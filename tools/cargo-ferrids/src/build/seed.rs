//! The SDK and its dependencies as one project compiled them, to start the next project with.
//!
//! They are copied into the project's own target folder, where cargo checks them as it does anything
//! else, so a seed that does not suit costs only time. One target folder for all projects would be
//! simpler, but cargo confuses two packages of the same name there.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::Path;

use ferrids_convert::digest;
use ferrids_host::Cache;

use super::cargo::Built;
use super::compile::Compiler;
use super::sysroot::Sysroot;

const SDK: [&str; 2] = ["ferrids", "ferrids-assets"];

impl Compiler<'_> {
    fn seed_name(&self, sysroot: &Sysroot) -> String {
        let packages = self.project.needed_by(&SDK).into_iter().map(|package| &package.id.repr);
        let parts: Vec<&String> = packages.chain([&sysroot.serial]).collect();
        format!("sdk-{}", digest(&parts))
    }

    /// Fills a project's target folder, if it has none yet.
    pub(super) fn sow(&self, folder: &Path, sysroot: &Sysroot) -> io::Result<()> {
        let Some(seed) = self.cache.find(&self.seed_name(sysroot)).filter(|_| !folder.exists())
        else {
            return Ok(());
        };
        let draft = folder.with_extension("draft");
        let _ = fs::remove_dir_all(&draft);
        copy(&seed.join("target"), &draft, |_| true)?;
        fs::rename(draft, folder)
    }

    /// Keeps the SDK's part of a build that has succeeded, if nothing has been kept yet.
    pub(super) fn reap(&self, folder: &Path, sysroot: &Sysroot, built: &Built) -> io::Result<()> {
        let mut packages = self.project.needed_by(&SDK);
        packages.retain(|package| !self.project.is_member(package));
        let ours = |(id, _): &&(_, _)| packages.iter().any(|package| package.id == *id);
        let files =
            built.files.iter().filter(ours).filter_map(|file| file.1.strip_prefix(folder).ok());
        let units: BTreeSet<&str> = files.filter_map(unit_of).collect();
        let is_kept = |file: &Path| unit_of(file).is_some_and(|unit| units.contains(unit));
        self.cache
            .entry(&self.seed_name(sysroot), |seed| copy(folder, &seed.join("target"), is_kept))?;
        Ok(())
    }
}

/// The sixteen hex digits that cargo puts in the path of every file of one compilation.
fn unit_of(file: &Path) -> Option<&str> {
    let mut words = file.to_str()?.split(|c: char| !c.is_ascii_alphanumeric());
    words.find(|word| word.len() == 16 && word.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

/// With each file's date, which is how cargo knows that it is fresh.
fn copy(from: &Path, to: &Path, is_wanted: impl Fn(&Path) -> bool) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for (file, _) in Cache::files(from)?.into_iter().filter(|(file, _)| is_wanted(file)) {
        let (source, target) = (from.join(&file), to.join(&file));
        fs::create_dir_all(target.parent().unwrap_or(to))?;
        // Not `fs::copy`, which would make a read-only cache's files read-only here too.
        let (mut original, mut copy) = (File::open(source)?, File::create(target)?);
        io::copy(&mut original, &mut copy)?;
        let metadata = original.metadata()?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            copy.set_permissions(PermissionsExt::from_mode(metadata.permissions().mode() | 0o200))?;
        }
        copy.set_modified(metadata.modified()?)?;
    }
    Ok(())
}
