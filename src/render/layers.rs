//! A row's buffer, the depth test, and what an opaque or translucent pixel does to the buffer.
//!
//! Each column has two layers. The lower one keeps what is just behind an edge, for antialiasing.

use super::{Pixel, WIDTH};
use crate::gx::{PolygonAttr, PolygonMode};

/// Which border of its polygon a pixel is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Left,
    Right,
    Top,
    Bottom,
}

/// No polygon has this ID, since IDs have six bits.
pub(super) const NO_ID: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub color: Pixel,
    pub depth: i32,
    /// The index of the last polygon to draw here. The hardware has no such field.
    pub owner: u16,
    pub opaque_id: u8,
    /// Of the last translucent polygon over the opaque one, or [`NO_ID`].
    pub translucent_id: u8,
    pub fog: bool,
    /// These three are the opaque pixel's.
    pub back_facing: bool,
    pub edge: Option<Edge>,
    pub coverage: u8,
}

#[derive(Clone)]
pub(super) struct Row {
    pub upper: [Layer; WIDTH],
    /// It has a meaning only beneath an edge pixel.
    pub lower: [Layer; WIDTH],
}

impl Row {
    pub(super) fn new(layer: Layer) -> Self {
        Self { upper: [layer; WIDTH], lower: [layer; WIDTH] }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DepthTest {
    /// Nearer passes, and so does a tie of a front face with a back face. If `by_edge`, so does a
    /// tie of a top edge with a bottom one, or a left with a right, that face the same way.
    Less { by_edge: bool },
    /// Nearer passes, and no tie does.
    StrictlyLess,
    /// Within a margin either way.
    Equal { margin: i32 },
}

impl DepthTest {
    pub(super) fn new(attributes: PolygonAttr, w_buffering: bool) -> Self {
        match attributes.mode() {
            _ if attributes.depth_equal() => {
                Self::Equal { margin: if w_buffering { 255 } else { 512 } }
            }
            PolygonMode::Shadow => Self::StrictlyLess,
            _ => Self::Less { by_edge: matches!(attributes.alpha(), 0 | 31) },
        }
    }

    #[inline(always)]
    pub(super) fn passes(self, new: &Layer, old: &Layer) -> bool {
        match self {
            Self::Equal { margin } => (new.depth - old.depth).abs() <= margin,
            Self::Less { by_edge } if new.depth == old.depth => match (new.edge, old.edge) {
                _ if new.back_facing != old.back_facing => old.back_facing,
                (Some(Edge::Top), Some(Edge::Bottom)) | (Some(Edge::Left), Some(Edge::Right)) => {
                    by_edge
                }
                _ => false,
            },
            _ => new.depth < old.depth,
        }
    }
}

/// How a polygon's translucent pixels are laid over a layer.
#[derive(Clone, Copy)]
pub(super) struct Translucency {
    /// Without it the colour is replaced, and all else is the same.
    pub blending: bool,
    pub writes_depth: bool,
}

impl Translucency {
    /// `new` is as an opaque pixel would be stored, so its ID is its `opaque_id`.
    #[inline]
    pub(super) fn apply(self, new: &Layer, old: &mut Layer) {
        // This keeps the polygons of one object from darkening where they overlap.
        if old.translucent_id == new.opaque_id {
            return;
        }
        let color = match self.blending && old.color.alpha != 0 {
            true => new.color.mix(old.color, new.color.alpha as u32 + 1, 5),
            false => new.color,
        };
        old.color = color.with_alpha(new.color.alpha.max(old.color.alpha));
        if self.writes_depth {
            old.depth = new.depth;
        }
        (old.translucent_id, old.owner) = (new.opaque_id, new.owner);
        old.fog &= new.fog;
    }
}
