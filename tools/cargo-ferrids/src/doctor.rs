//! `cargo ferrids doctor`

use std::io::{self, Write};

use anyhow::{Result, ensure};

use crate::build::Toolchain;
use crate::emulator::{Core, cores};

/// Fails if games cannot be built, or run headless. The rest is optional.
pub fn command() -> Result<()> {
    let compiler =
        Toolchain::find().map(|found| format!("{} ({})", found.rustc.display(), found.version));
    let core = |name: &str| -> Result<String> {
        let path = cores::find(name)?;
        Core::open(&path)?;
        Ok(path.display().to_string())
    };
    let checks = [
        ("compiler, for build", true, compiler),
        ("melonDS core, for test and run --headless", true, core(cores::MELONDS)),
        ("DeSmuME core, for --core desmume", false, core(cores::DESMUME)),
        (
            "desktop melonDS, for run",
            false,
            cores::desktop().map(|path| path.display().to_string()),
        ),
        (
            "Blender, for .blend and .fbx files",
            false,
            ferrids_convert::blender::find().map(|path| path.display().to_string()),
        ),
    ];
    let mut missing = Vec::new();
    for (what, needed, result) in checks {
        let (verdict, detail) = match result {
            Ok(found) => ("ok", found),
            Err(error) if needed => {
                missing.push(what);
                ("MISSING", format!("{error:#}"))
            }
            Err(error) => ("optional", format!("{error:#}")),
        };
        writeln!(
            io::stdout(),
            "{verdict:<9}{what}\n{:9}{}",
            "",
            detail.replace('\n', "\n         ")
        )?;
    }
    ensure!(missing.is_empty(), "missing: {}", missing.join("; "));
    Ok(())
}
