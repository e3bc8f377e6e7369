//! Attributes to use in place of `#[test]`. On a machine that cannot run the test, it is reported as
//! ignored, and not as passed.

use std::env;
use std::path::Path;

use proc_macro::TokenStream;

/// The test reads other people's files, which docs/development.md lists.
#[proc_macro_attribute]
pub fn shared_files(_: TokenStream, function: TokenStream) -> TokenStream {
    test(function, cfg!(present), "needs other people's files: see docs/development.md")
}

/// The test needs the tool to find no melonDS core.
#[proc_macro_attribute]
pub fn no_system_core(_: TokenStream, function: TokenStream) -> TokenStream {
    let has = |folder| Path::new(&format!("/usr/{folder}/libretro/melonds_libretro.so")).exists();
    let found = ["lib/x86_64-linux-gnu", "lib", "lib64"].into_iter().any(has);
    test(function, !found, "the system has a melonDS core")
}

/// The test runs Blender.
#[proc_macro_attribute]
pub fn blender(_: TokenStream, function: TokenStream) -> TokenStream {
    let folders = env::var_os("PATH").unwrap_or_default();
    let found = env::split_paths(&folders).any(|folder| folder.join("blender").is_file());
    test(function, found, "needs Blender on the PATH")
}

fn test(function: TokenStream, can_run: bool, reason: &str) -> TokenStream {
    let ignore = if can_run { String::new() } else { format!("#[ignore = {reason:?}]") };
    let attributes = format!("#[test] {ignore}").parse().expect("they are attributes");
    TokenStream::from_iter([attributes, function])
}
