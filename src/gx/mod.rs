//! The 3D engine's vocabulary: the value of each register, and the commands that carry them.
//!
//! A register value has a getter and a `const` `with_` builder for each field that GBATEK lists.
//! A builder panics on a value too wide for its field, which in a constant fails the build.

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
