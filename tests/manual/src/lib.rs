//! The manual's code, which build.rs gathers. docs/development.md says how to write a block.

// Several blocks define `main`, so they can be checked together but not linked.
#![cfg(clippy)]
#![allow(unused, deprecated, clippy::all, reason = "the blocks are fragments")]

/// What a fragment may return, so that `?` takes any error.
type Outcome = Result<(), AnyError>;

struct AnyError;

impl<E: core::fmt::Debug> From<E> for AnyError {
    fn from(_: E) -> Self {
        Self
    }
}

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
