//! `.blend` and FBX files, which the user's Blender exports as GLB.
//!
//! The last export of each file is kept in the user's cache, since several macros may name one
//! file, and Blender takes seconds.

mod header;
mod program;
mod run;

use std::fs;
use std::path::{self, Path};
use std::time::SystemTime;

use anyhow::{Result, anyhow};
use ferrids_host::Cache;
pub(crate) use header::Format;
pub use program::find;
use run::Export;

use crate::files::{self, MIB};
use crate::{Sources, digest};

const BY_HAND: &str = "Or export it from Blender with File > Export > glTF 2.0, and name the .glb. \
    Under Include, tick Custom Properties, Cameras and Punctual Lights. \
    Under Mesh, tick Apply Modifiers and Loose Edges";

/// The GLB of a file that has these bytes. Only a level is warned of light that is lost.
pub(crate) fn to_glb(
    format: Format,
    bytes: &[u8],
    path: &Path,
    is_level: bool,
    sources: &mut Sources,
) -> Result<Vec<u8>> {
    let program =
        find().map_err(|error| anyhow!("it is read through Blender. {error}. {BY_HAND}"))?;
    let (whole, began) = (path::absolute(path)?, SystemTime::now());
    let slot = Cache::loose("blender").join(digest(&[whole.as_os_str().as_encoded_bytes()]));
    let installed = fs::metadata(&program).map(|it| (it.len(), it.modified().ok())).ok();
    let about =
        digest(&[format!("{program:?} {installed:?} {:?}", run::SCRIPTS).as_bytes(), bytes]);

    let export = match load(&slot, &about) {
        Some(export) => export,
        None => {
            let export = run::export(&program, format, &whole)?;
            // A file that was saved meanwhile may not be the one that was exported.
            let is_new = |file: &Path| {
                fs::metadata(file).and_then(|it| it.modified()).is_ok_and(|saved| saved >= began)
            };
            if !is_new(&whole) && !export.files().iter().any(|file| is_new(file)) {
                let head = format!("{}\n{}\0", seal(&export, &about), export.report);
                // A cache that cannot be written only costs time.
                let _ = files::write(&slot, &[head.as_bytes(), &export.glb].concat());
            }
            export
        }
    };
    for file in export.files() {
        if file.is_file() {
            sources.files.push(file);
        } else {
            // So that a macro's result is not used again once the file is there.
            sources.locate(&whole, &file.to_string_lossy());
        }
    }
    for warning in export.lines("warning").chain(export.lines("light").filter(|_| is_level)) {
        sources.warn(path, warning);
    }
    Ok(export.glb)
}

/// The hash of an export, and of all that went into it as that is now.
fn seal(export: &Export, about: &str) -> String {
    let mut parts = vec![digest(&[about.as_bytes(), export.report.as_bytes(), &export.glb])];
    for file in export.files() {
        let bytes = file.is_file().then(|| files::read(&file, 2048 * MIB).ok()).flatten();
        parts.push(bytes.map(|bytes| digest(&[bytes])).unwrap_or_default());
    }
    digest(&parts)
}

fn load(slot: &Path, about: &str) -> Option<Export> {
    let stored = fs::read(slot).ok()?;
    let end = stored.iter().position(|&byte| byte == 0)?;
    let (sealed, report) = str::from_utf8(&stored[..end]).ok()?.split_once('\n')?;
    let export = Export { glb: stored[end + 1..].into(), report: report.into() };
    (seal(&export, about) == sealed).then_some(export)
}
