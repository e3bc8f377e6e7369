//! The 3D hardware's vocabulary: the value of each register, and the commands that carry them.
//!
//! The DS has no shaders. Its 3D hardware is two fixed stages:
//!
//! 1. The *geometry engine* takes commands, which [`Gl`](crate::gl::Gl) sends. It transforms and
//!    lights each vertex, drops the polygons that cannot be seen, and stores the rest: up to
//!    [`MAX_POLYGONS`] and [`MAX_VERTICES`] in a frame.
//! 2. The *rendering engine* draws the stored polygons during the next frame, row by row, just
//!    ahead of the screen. [`Renderer`](crate::video::Renderer) has its settings. Behind all the
//!    polygons is the *rear plane*, which is a colour or a picture.
//!
//! A register value has a getter and a `const` `with_` builder for each field that GBATEK, the
//! hardware's reference, lists. A builder panics on a value too wide for its field, which in a
//! constant fails the build.

mod command;
mod fog;
mod frame;
mod light;
mod opcode;
mod polygon;
mod shininess;
mod status;
mod texture;
mod vertex;

pub use command::Command;
pub(crate) use command::Packet;
pub use fog::{Depth, Fog};
pub use frame::{ClearColor, MatrixMode, RenderControl, SwapBuffers, Viewport};
pub use light::{DifAmb, LightColor, LightId, LightVector, Material, SpeEmi, VertexColor};
pub use opcode::Opcode;
pub use polygon::{Cull, PolygonAttr, PolygonMode, Primitive};
pub use shininess::ShininessTable;
pub use status::{GeometryStatus, RamCount};
pub use texture::{PaletteBase, TexCoord, TexCoordSource, TexImageParam, TextureFormat, Wrap};
pub use vertex::{Bounds, Normal, Vertex, Vertex10, VertexDiff, VertexPair};

/// Polygons that one frame can hold, after culling and clipping.
pub const MAX_POLYGONS: u32 = 2048;
/// Vertices that one frame can hold, after culling and clipping.
pub const MAX_VERTICES: u32 = 6144;
