//! `cargo ferrids clean`

use anyhow::{Context, Result};
use ferrids_convert::files::MIB;
use ferrids_host::{Cache, cache_folder};

pub fn command() -> Result<()> {
    let folder = cache_folder();
    let bytes =
        Cache::empty(&folder).with_context(|| format!("cannot empty {}", folder.display()))?;
    eprintln!("{:>12} {} MiB from {}", "Removed", bytes.div_ceil(MIB), folder.display());
    Ok(())
}
