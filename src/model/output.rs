//! What the model makes of commands.

use super::Diagnostic;
use crate::gx::{PaletteBase, PolygonAttr, RamCount, TexCoord, TexImageParam};
use crate::math::{Rgb15, Vec4};

/// Something that a command caused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A vertex was sent.
    Vertex(ShadedVertex),
    /// The last vertex completed a polygon.
    Polygon(Polygon),
    /// Something is probably a mistake.
    Diagnostic(Diagnostic),
    /// A frame ended, having used this much.
    Frame(Usage),
}

/// A vertex after lighting and transformation, and before clipping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShadedVertex {
    /// Its colour.
    pub color: Rgb15,
    /// Its texture coordinates.
    pub tex_coord: TexCoord,
    /// Its clip coordinates. [`Viewport::project`](crate::gx::Viewport::project) gives the pixel.
    pub position: Vec4,
}

/// A triangle or a quad, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polygon {
    /// Its corners in order around the outline, each as an index among the vertices sent.
    pub vertices: heapless::Vec<usize, 4>,
    /// Its attributes.
    pub attributes: PolygonAttr,
    /// Its texture.
    pub texture: TexImageParam,
    /// Its texture's palette.
    pub palette: PaletteBase,
    /// Whether it reached polygon RAM.
    pub fate: Fate,
}

/// Whether a polygon is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is stored, whole or clipped.
    Drawn,
    /// It shows a hidden side.
    Culled,
    /// It is out of view, crosses the far plane without leave to, or is too distant a dot.
    OutOfView,
    /// Polygon or vertex RAM is full.
    NoRoom,
}

/// What a frame has asked of the engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// Vertex commands.
    pub vertices_sent: u32,
    /// Polygons that they made.
    pub polygons_sent: u32,
    /// What is stored, after culling and clipping.
    pub stored: RamCount,
    /// An estimate from GBATEK's cost of each command. It leaves out stalls between commands.
    pub cycles: u32,
}

impl Usage {
    /// The cycles in one frame: 263 lines of 2,130.
    pub const FRAME_CYCLES: u32 = 263 * 2130;

    pub(super) const NONE: Self =
        Self { vertices_sent: 0, polygons_sent: 0, stored: RamCount::from_bits(0), cycles: 0 };
}
