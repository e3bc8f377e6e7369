//! `cargo ferrids model`, `texture` and `bake`: the converters, with files for results.

pub mod bake;
pub mod model;
pub mod music;
pub mod texture;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ferrids_convert::{Sources, files};

/// The files that a command makes, to be written together.
#[derive(Default)]
struct Outputs(Vec<(PathBuf, Vec<u8>)>);

impl Outputs {
    fn add(&mut self, prefix: &Path, ending: &str, bytes: impl Into<Vec<u8>>) {
        let mut name = prefix.as_os_str().to_owned();
        name.push(ending);
        self.0.push((name.into(), bytes.into()));
    }

    /// Writes the files, then the warnings and the report.
    fn finish(self, sources: &Sources, report: &str) -> Result<()> {
        let inputs: Vec<PathBuf> =
            sources.files.iter().filter_map(|file| file.canonicalize().ok()).collect();
        for (path, _) in &self.0 {
            let is_input = path.canonicalize().is_ok_and(|path| inputs.contains(&path));
            ensure!(!is_input, "{} is an input, and would be overwritten", path.display());
        }
        files::write_all(&self.0)?;
        sources.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
        let mut out = io::stdout();
        write!(out, "{report}")?;
        Ok(self.0.iter().try_for_each(|(path, _)| writeln!(out, "wrote {}", path.display()))?)
    }
}
