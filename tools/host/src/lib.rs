//! What `cargo ferrids` and the macros of `ferrids-assets` must agree on: where the user's cache is,
//! and how a macro asks the tool to convert a file.
//!
//! Every game compiles this crate, so it has no dependencies. Its interface may change in any release.

mod cache;
mod messages;

pub use cache::{Cache, cache_folder};
pub use messages::{Reply, Request};

/// This version of the converters. A macro only takes data from converters of its own version.
pub const CONVERTERS: &str = env!("CONVERTERS");

/// The target that this computer's own programs are built for.
pub const HOST: &str = env!("HOST");

/// The variable in which the tool tells the macros its path.
pub const TOOL_VARIABLE: &str = "FERRIDS_TOOL";

/// Set by the tool when a person watches the build, so that a converter may write to the terminal.
pub const WATCHED_VARIABLE: &str = "FERRIDS_WATCHED";

/// The file in which the tool leaves its path, for the macros under plain cargo or an editor.
pub fn tool_pointer() -> std::path::PathBuf {
    cache_folder().join("tools").join(CONVERTERS)
}
