//! Reading users' files within limits, and writing results whole or not at all.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tempfile::NamedTempFile;

/// One mebibyte.
pub const MIB: u64 = 1 << 20;

/// Reads a file of at most `limit` bytes. An error names the file.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        let file = File::open(path)?;
        let too_big = || format!("it is larger than the limit of {} KiB", limit / 1024);
        ensure!(file.metadata()?.len() <= limit, too_big());
        // A pipe or a device has no length to ask for.
        let mut bytes = Vec::new();
        file.take(limit + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= limit, too_big());
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Reads a text file as [`decode`] does.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    Ok(decode(&read(path, limit)?))
}

/// Decodes UTF-8, or UTF-16 with or without a byte-order mark, or else Windows-1252. Every line of
/// the result ends in a plain line feed.
pub fn decode(bytes: &[u8]) -> String {
    let zeros_at = |parity: usize| {
        bytes.iter().take(512).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let many = bytes.len().min(512) / 4;
    let encoding: &Encoding = if zeros_at(1) > many {
        UTF_16LE
    } else if zeros_at(0) > many {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        WINDOWS_1252
    };
    // A byte-order mark overrides the guess.
    let text = encoding.decode(bytes).0;
    // DOS ends a file with a control-Z.
    let text = text.trim_end_matches(['\x1A', '\0']);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// Writes a file, and any folders that lead to it. If that fails, the old file is untouched.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_all(&[(path, bytes)])
}

/// As [`write()`], for files that belong together: none is replaced until all are ready.
pub fn write_all(files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<()> {
    let failed = |path: &Path| format!("cannot write {}", path.display());
    let mut ready = Vec::new();
    for (path, bytes) in files {
        let (path, bytes) = (path.as_ref(), bytes.as_ref());
        if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
            // A device or a pipe must be written to, not replaced.
            fs::write(path, bytes).with_context(|| failed(path))?;
        } else {
            ready.push((path, stage(path, bytes).with_context(|| failed(path))?));
        }
    }
    for (path, file) in ready {
        file.persist(path).map_err(|error| error.error).with_context(|| failed(path))?;
    }
    Ok(())
}

fn stage(path: &Path, bytes: &[u8]) -> Result<NamedTempFile> {
    ensure!(!path.is_dir(), "it is a folder");
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    file.write_all(bytes)?;
    Ok(file)
}
