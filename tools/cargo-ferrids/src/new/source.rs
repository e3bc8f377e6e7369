//! Where this tool came from, as the dependencies of a new project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use serde::Deserialize;

use super::quoted;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const DIRECT: [&str; 2] = ["ferrids", "ferrids-assets"];
const INDIRECT: [&str; 5] =
    ["ferrids-arm7", "ferrids-convert", "ferrids-host", "ferrids-light", "ferrids-macros"];

/// The lines that follow `[dependencies]`, with these features of ferrids.
pub fn dependencies(features: &[&str]) -> Result<String> {
    let features =
        if features.is_empty() { String::new() } else { format!(", features = {features:?}") };
    let direct = |[sdk, assets]: [&str; 2]| {
        format!("{} = {{ {sdk}{features} }}\n{} = {{ {assets} }}\n", DIRECT[0], DIRECT[1])
    };
    let by_version = direct([&format!("version = {}", quoted(VERSION)); 2]);
    let installed = installed_from().unwrap_or_default();
    if let Some((url, commit)) = installed.strip_prefix("git+").and_then(|git| git.rsplit_once('#'))
    {
        let url = url.split('?').next().unwrap_or(url);
        return Ok(direct([&format!("git = {}, rev = {}", quoted(url), quoted(commit)); 2]));
    }
    if installed.starts_with("registry+") || installed.starts_with("sparse+") {
        return Ok(by_version);
    }

    let tool = Path::new(env!("CARGO_MANIFEST_DIR"));
    let path = |folder: &Path| format!("path = {}", quoted(&folder.to_string_lossy()));
    let assets = tool.with_file_name("assets");
    if let Some(root) = tool.ancestors().nth(2).filter(|_| assets.join("Cargo.toml").is_file()) {
        return Ok(direct([&path(root), &path(&assets)]));
    }
    // Packaged crates name each other by version, so each needs a patch to the folder beside this.
    let patch = |name: &&str| -> Result<String> {
        let folders: [PathBuf; 2] =
            [format!("{name}-{VERSION}"), (*name).into()].map(|name| tool.with_file_name(name));
        let folder = folders.iter().find(|folder| folder.join("Cargo.toml").is_file());
        let folder = folder.with_context(|| {
            format!(
                "this tool was built in {}, and {name} is not beside it; install it again",
                tool.display()
            )
        })?;
        Ok(format!("{name} = {{ {} }}\n", path(folder)))
    };
    let patches: String = DIRECT.iter().chain(&INDIRECT).map(patch).collect::<Result<_>>()?;
    Ok(format!("{by_version}\n[patch.crates-io]\n{patches}"))
}

/// The source that `cargo install` recorded, as `git+URL#COMMIT`.
fn installed_from() -> Option<String> {
    #[derive(Deserialize)]
    struct Installed {
        v1: BTreeMap<String, Vec<String>>,
    }
    let list =
        env::current_exe().ok()?.canonicalize().ok()?.parent()?.with_file_name(".crates.toml");
    let Installed { v1 } = toml::from_str(&fs::read_to_string(list).ok()?).ok()?;
    let prefix = format!("{} {VERSION} (", env!("CARGO_PKG_NAME"));
    v1.keys().find_map(|key| Some(key.strip_prefix(&prefix)?.strip_suffix(')')?.to_owned()))
}
