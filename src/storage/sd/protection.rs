//! Whether a card may be written.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Protection {
    Writable,
    Locked,
}
