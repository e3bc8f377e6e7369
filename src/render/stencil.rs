//! The stencil, by which shadow volumes fall only on what is inside them.
//!
//! A mask, which is a shadow polygon with ID 0, marks the pixels where it is hidden. A shadow is
//! then drawn only on marked pixels. The rules of clearing are Jaklyy's, from a console.

use super::WIDTH;
use super::layers::{Fragment, NO_ID, Tag};

/// How many of a column's layers, from the top, hid a mask.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Marked {
    Neither,
    Upper,
    Both,
}

/// There is one for even rows and one for odd. It is not cleared between them, so a shadow on a row
/// with no mask meets an earlier row's marks.
#[derive(Clone)]
pub(super) struct Stencil {
    pub marks: [Marked; WIDTH],
    /// Whether a shadow has read it since it was cleared.
    used: bool,
}

impl Stencil {
    pub(super) const EMPTY: Self = Self { marks: [Marked::Neither; WIDTH], used: false };

    /// Masks add up until a shadow has used them.
    pub(super) fn begin_mask(&mut self) {
        if self.used {
            *self = Self::EMPTY;
        }
    }

    pub(super) fn begin_shadow(&mut self) {
        self.used = true;
    }
}

/// Whether a shadow's pixel spares a layer for having its ID, as the object that casts it does.
#[inline]
pub(super) fn is_spared(shadow: Fragment, old: Tag) -> bool {
    let translucent = shadow.alpha() != super::color::OPAQUE;
    old.opaque_id() == shadow.tag.opaque_id() && !(translucent && old.translucent_id() != NO_ID)
}
