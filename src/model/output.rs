//! What the model makes of commands.

use super::Diagnostic;
use crate::gx::{PaletteBase, PolygonAttr, RamCount, TexCoord, TexImageParam};
use crate::math::{Rgb15, Vec4};

/// Something that a command caused, as an [`Interpreter`](super::Interpreter) reports it. One
/// command may cause several, or none.
///
/// ```
/// use ferrids::model::{Event, Interpreter};
/// use ferrids::{gx::Command, prelude::*};
///
/// let (mut engine, mut events) = (Interpreter::new(), Vec::new());
/// engine.execute(&Command::SwapBuffers(SwapBuffers::new()), &mut |event| events.push(event));
/// assert!(matches!(events[..], [Event::Frame(_)]));
/// ```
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

/// A vertex after lighting and transformation. It is from before clipping, so it may be off the
/// screen.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.translate(vec3!(0.5, 0, 0));
/// gl.dot(Vertex::ORIGIN);
/// let vertex = gl.model().vertices()[0];
/// assert_eq!(Viewport::FULL.project(vertex.position), Some((192, 96)));
/// ```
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

/// A triangle or a quad that was sent, and what became of it. Those that are not drawn are reported
/// too.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.poly_fmt(PolygonAttr::new().with_id(7));
/// triangle(&mut gl);
/// let polygon = &gl.model().polygons()[0];
/// assert_eq!((polygon.attributes.id(), &polygon.vertices[..]), (7, &[0, 1, 2][..]));
/// ```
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

/// Whether a [`Polygon`] is drawn, or why not: the first thing to look at when one is missing. One
/// that is [`Drawn`](Self::Drawn) may still be behind another.
///
/// ```
/// use ferrids::model::{EngineModel, Fate};
/// use ferrids::prelude::*;
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.rotate_y(deg!(180));
/// triangle(&mut gl);
/// assert_eq!(gl.model().polygons()[0].fate, Fate::Culled);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is stored, whole or clipped.
    Drawn,
    /// It shows a hidden side.
    Culled,
    /// It is out of view, crosses the far plane without
    /// [`far_clipping`](PolygonAttr::far_clipping), or is too distant a dot.
    OutOfView,
    /// Polygon or vertex RAM is full.
    NoRoom,
}

/// What a frame has asked of the geometry engine, so that a test can hold a scene to a budget. It
/// leaves out the processor's time, and the rendering engine's.
///
/// ```
/// use ferrids::model::{EngineModel, Usage};
/// use ferrids::prelude::*;
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut gl = Gl::new(EngineModel::new());
/// triangle(&mut gl);
/// let usage = gl.model().usage();
/// assert_eq!((usage.polygons_sent, usage.vertices_sent), (1, 3));
/// assert!(usage.cycles < Usage::FRAME_CYCLES / 2);
/// ```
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
