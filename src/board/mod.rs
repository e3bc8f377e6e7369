//! A console made in plain Rust, for the host.

#[allow(unused_imports, reason = "nothing drives it yet")]
pub(crate) mod video;
