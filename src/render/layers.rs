//! A row's buffer, the depth test, and what an opaque or translucent pixel does to the buffer.
//!
//! Each column has two layers. The lower one keeps what is just behind an edge, for antialiasing.

use super::{Pixel, WIDTH};
use crate::gx::{PolygonAttr, PolygonMode};

/// Which border of its polygon a pixel is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Left = 1,
    Right,
    Top,
    Bottom,
}

/// No polygon has this ID, since IDs have six bits.
pub(super) const NO_ID: u8 = u8::MAX;

/// The coverage of a pixel through which nothing shows.
pub(super) const COVERED: u8 = 31;

/// What a layer knows of a pixel besides colour and depth. It is one word, to be stored at once: a
/// byte each for coverage, flags, the opaque ID and the translucent ID.
///
/// The facing, the edge and the coverage are the opaque pixel's.
#[derive(Clone, Copy)]
pub(super) struct Tag(u32);

impl Tag {
    const EDGE: u32 = 7 << 8;
    const FOG: u32 = 1 << 11;
    const BACK_FACING: u32 = 1 << 12;

    /// Of an opaque pixel that is on no edge.
    #[inline(always)]
    pub(super) fn new(id: u8, fog: bool, back_facing: bool) -> Self {
        Self(u32::from_le_bytes([COVERED, 0, id, NO_ID])).with_fog(fog).turned_if(back_facing)
    }

    #[inline(always)]
    pub(super) fn coverage(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(super) fn with_coverage(self, coverage: u8) -> Self {
        Self(self.0 & !0xFF | coverage as u32)
    }

    #[inline(always)]
    pub(super) fn is_edge(self) -> bool {
        self.0 & Self::EDGE != 0
    }

    #[inline(always)]
    pub(super) fn is_on(self, edge: Edge) -> bool {
        self.0 & Self::EDGE == (edge as u32) << 8
    }

    #[inline(always)]
    pub(super) fn on(self, edge: Edge) -> Self {
        Self(self.0 & !Self::EDGE | (edge as u32) << 8)
    }

    #[inline(always)]
    pub(super) fn fog(self) -> bool {
        self.0 & Self::FOG != 0
    }

    #[inline(always)]
    pub(super) fn with_fog(self, fog: bool) -> Self {
        Self(self.0 & !Self::FOG | if fog { Self::FOG } else { 0 })
    }

    #[inline(always)]
    fn back_facing(self) -> bool {
        self.0 & Self::BACK_FACING != 0
    }

    #[inline(always)]
    pub(super) fn turned_if(self, turned: bool) -> Self {
        Self(self.0 ^ if turned { Self::BACK_FACING } else { 0 })
    }

    #[inline(always)]
    pub(super) fn opaque_id(self) -> u8 {
        (self.0 >> 16) as u8
    }

    /// Of the last translucent polygon over the opaque one, or [`NO_ID`].
    #[inline(always)]
    pub(super) fn translucent_id(self) -> u8 {
        (self.0 >> 24) as u8
    }

    #[inline(always)]
    fn with_translucent_id(self, id: u8) -> Self {
        Self(self.0 & 0xFF_FFFF | (id as u32) << 24)
    }
}

/// One column of a layer.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    /// A [word](Pixel::to_word).
    pub color: u32,
    pub depth: i32,
    pub tag: Tag,
    /// The index of the last polygon to draw here. The hardware has no such field.
    pub owner: u16,
}

impl Fragment {
    #[inline(always)]
    pub(super) fn alpha(self) -> u8 {
        Pixel::from_word(self.color).alpha
    }
}

/// Each field of a [`Fragment`] has an array, so that a pass over a row can use vector instructions.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub colors: [u32; WIDTH],
    pub depths: [i32; WIDTH],
    pub tags: [Tag; WIDTH],
    pub owners: [u16; WIDTH],
}

impl Layer {
    pub(super) fn filled(Fragment { color, depth, tag, owner }: Fragment) -> Self {
        Self {
            colors: [color; WIDTH],
            depths: [depth; WIDTH],
            tags: [tag; WIDTH],
            owners: [owner; WIDTH],
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, x: usize) -> Fragment {
        let Self { colors, depths, tags, owners } = self;
        Fragment { color: colors[x], depth: depths[x], tag: tags[x], owner: owners[x] }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, x: usize, Fragment { color, depth, tag, owner }: Fragment) {
        (self.colors[x], self.depths[x], self.tags[x], self.owners[x]) = (color, depth, tag, owner);
    }
}

#[derive(Clone)]
pub(super) struct Row {
    pub upper: Layer,
    /// It has a meaning only beneath an edge pixel.
    pub lower: Layer,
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

    /// Whether a new pixel with this depth and tag passes against column `x` of a layer.
    #[inline(always)]
    pub(super) fn passes(self, depth: i32, new: Tag, layer: &Layer, x: usize) -> bool {
        match self {
            Self::Equal { margin } => (depth - layer.depths[x]).abs() <= margin,
            _ if depth < layer.depths[x] => true,
            Self::Less { by_edge } if depth == layer.depths[x] => {
                let old = layer.tags[x];
                let meets = |ours, theirs| new.is_on(ours) && old.is_on(theirs);
                match new.back_facing() == old.back_facing() {
                    true => {
                        by_edge
                            && (meets(Edge::Top, Edge::Bottom) || meets(Edge::Left, Edge::Right))
                    }
                    false => old.back_facing(),
                }
            }
            _ => false,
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
    #[inline(always)]
    pub(super) fn apply(self, new: Fragment, layer: &mut Layer, x: usize) {
        let (old, id) = (layer.get(x), new.tag.opaque_id());
        // This keeps the polygons of one object from darkening where they overlap.
        if old.tag.translucent_id() == id {
            return;
        }
        let (over, under) = (Pixel::from_word(new.color), Pixel::from_word(old.color));
        let color = match self.blending && under.alpha != 0 {
            true => over.mix(under, over.alpha as u32 + 1, 5),
            false => over,
        };
        let blended = Fragment {
            color: color.with_alpha(over.alpha.max(under.alpha)).to_word(),
            depth: if self.writes_depth { new.depth } else { old.depth },
            tag: old.tag.with_translucent_id(id).with_fog(old.tag.fog() && new.tag.fog()),
            owner: new.owner,
        };
        layer.set(x, blended);
    }
}
