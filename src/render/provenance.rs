//! Where a polygon came from, and how it was lit.
//!
//! Drawing keeps only each polygon's command index. The rest is found on the first question, by
//! running the commands again.

use alloc::vec::Vec;

use crate::gx::{Command, Material, Normal, PaletteBase, PolygonAttr, TexImageParam};
use crate::list::Stream;
use crate::model::{Event, Interpreter, ShadedVertex, Share};

/// A polygon of a [`Picture`](super::Picture), to learn what drew a pixel. Those that were culled
/// or out of view are not among them.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// ds.gl.poly_fmt(PolygonAttr::new().with_id(7));
/// triangle(&mut ds.gl);
/// assert_eq!(ds.picture().polygon_at(128, 96).unwrap().attributes.id(), 7);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DrawnPolygon {
    /// The index of the command that completed it, counted as in a
    /// [`Diagnostic`](crate::model::Diagnostic).
    pub command: usize,
    /// Its attributes.
    pub attributes: PolygonAttr,
    /// Its texture.
    pub texture: TexImageParam,
    /// Its texture's palette.
    pub palette: PaletteBase,
    /// Its three or four corners in order around the outline, before clipping.
    pub corners: Vec<Corner>,
}

/// A corner of a [`DrawnPolygon`], as it was before clipping.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// ds.gl.color(Rgb15::RED);
/// triangle(&mut ds.gl);
/// let corner = ds.picture().polygons()[0].corners[0];
/// assert_eq!((corner.vertex.color, corner.lit), (Rgb15::RED, None));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corner {
    /// The index of its vertex command.
    pub command: usize,
    /// Its colour, texture coordinates and position.
    pub vertex: ShadedVertex,
    /// How a normal gave it that colour, or `None` if the colour was set directly.
    pub lit: Option<Lit>,
}

/// How a [`Corner`] was lit. Its colour is the material's emission plus every share.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// let mut ds = Simulator::new();
/// ds.gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
/// ds.gl.begin(Primitive::Triangles, |p| {
///     p.normal(normal!(0, 0, 1));
///     p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
/// });
/// // Why is it black? No `PolygonAttr` turned the light on.
/// let lit = ds.picture().polygons()[0].corners[0].lit.unwrap();
/// assert_eq!(lit.shares, [None; 4]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lit {
    /// The index of the `NORMAL` command.
    pub command: usize,
    /// The normal as sent.
    pub normal: Normal,
    /// The material at that time.
    pub material: Material,
    /// What each of the four lights added, or `None` if it was off.
    pub shares: [Option<Share>; 4],
}

/// Describes the polygons that the commands at these indices, in rising order, complete.
pub(super) fn trace(commands: Stream<'_>, wanted: &[usize]) -> Vec<DrawnPolygon> {
    let mut interpreter = Interpreter::new().with_everything_visible();
    let (mut polygons, mut lit) = (Vec::new(), None);
    // A polygon's corners are among the last four vertices.
    let (mut recent, mut sent) = ([None; 4], 0);
    for (command, entry) in commands.entries().enumerate() {
        match entry.command {
            Command::Normal(normal) => {
                let (material, shares) = (interpreter.material(), interpreter.shares(normal));
                lit = Some(Lit { command, normal, material, shares });
            }
            Command::Color(_) => lit = None,
            Command::DifAmb(value) if value.sets_vertex_color() => lit = None,
            _ => {}
        }
        interpreter.execute(&entry.command, &mut |event| match event {
            Event::Vertex(vertex) => {
                recent[sent % 4] = Some(Corner { command, vertex, lit });
                sent += 1;
            }
            Event::Polygon(polygon) if wanted.get(polygons.len()) == Some(&command) => {
                polygons.push(DrawnPolygon {
                    command,
                    attributes: polygon.attributes,
                    texture: polygon.texture,
                    palette: polygon.palette,
                    corners: polygon.vertices.iter().filter_map(|at| recent[at % 4]).collect(),
                });
            }
            _ => {}
        });
    }
    polygons
}
