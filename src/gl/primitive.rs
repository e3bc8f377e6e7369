//! Polygons, vertex by vertex.

use super::{Gl, Sink};
use crate::gx::{Normal, Opcode, Primitive, TexCoord, Vertex, Vertex10, VertexDiff, VertexPair};
use crate::math::{Rgb15, V16};

impl<S: Sink> Gl<S> {
    /// Draws the polygons whose vertices `add` gives.
    ///
    /// Panics if they end on part of a polygon, which would lock the engine up at the next flush.
    #[doc(alias("glBegin", "glEnd", "BEGIN_VTXS", "END_VTXS"))]
    #[inline]
    #[track_caller]
    pub fn begin<R>(
        &mut self,
        primitive: Primitive,
        add: impl FnOnce(&mut Vertices<'_, S>) -> R,
    ) -> R {
        self.put(Opcode::Begin, [primitive as u32]);
        let mut vertices = Vertices { gl: self, count: 0 };
        let result = add(&mut vertices);
        let count = vertices.count;
        self.put(Opcode::End, []);
        if !primitive.is_complete(count) {
            unfinished(primitive, count);
        }
        result
    }

    /// Draws a line one pixel wide, in the current colour.
    pub fn line(&mut self, from: Vertex, to: Vertex) {
        self.begin(Primitive::Triangles, |p| p.vertices([from, to, to]));
    }

    /// Draws one pixel, in the current colour.
    pub fn dot(&mut self, at: Vertex) {
        self.line(at, at);
    }
}

#[cold]
#[track_caller]
fn unfinished(primitive: Primitive, count: u32) -> ! {
    panic!("{primitive:?} left unfinished: {count} vertices end on part of a polygon")
}

/// Adds vertices to the polygons of a [`Gl::begin`]. It has only the commands that are legal there.
///
/// Colour, normal and texture coordinates hold for every vertex after them, and are blended across
/// the polygon. A normal and a colour replace one another, so a vertex is either lit or coloured;
/// for both, use [`diffuse`](Self::diffuse). The engine is fastest with texture coordinates first,
/// then the normal, then the vertex.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.begin(Primitive::Triangles, |p| {
///     p.color(Rgb15::RED);
///     p.vertex(vertex!(0, 1, 0));
///     p.color(Rgb15::BLUE);
///     p.vertices([vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
/// });
/// assert_eq!(gl.model().vertices()[2].color, Rgb15::BLUE);
/// ```
pub struct Vertices<'a, S> {
    gl: &'a mut Gl<S>,
    count: u32,
}

impl<S: Sink> Vertices<'_, S> {
    /// As [`Gl::color`].
    #[inline]
    pub fn color(&mut self, color: Rgb15) {
        self.gl.color(color);
    }

    /// Lights the vertices that follow: computes their colour now, from the lights and the
    /// material. It replaces any colour that was set.
    #[doc(alias("glNormal", "glNormal3f", "NORMAL"))]
    #[inline]
    pub fn normal(&mut self, normal: Normal) {
        self.gl.put(Opcode::Normal, [normal.to_bits()]);
    }

    /// As [`Gl::tex_coord`].
    #[inline]
    pub fn tex_coord(&mut self, coordinates: TexCoord) {
        self.gl.tex_coord(coordinates);
    }

    /// As [`Gl::diffuse`]. Before each normal, it gives a lit surface a colour for each vertex.
    #[inline]
    pub fn diffuse(&mut self, color: Rgb15) {
        self.gl.diffuse(color);
    }

    /// As [`Gl::restore_matrix`]. Before a vertex, it ties that vertex to a bone.
    #[inline]
    #[track_caller]
    pub fn restore_matrix(&mut self, slot: u8) {
        self.gl.restore_matrix(slot);
    }

    /// Adds a vertex.
    #[doc(alias("glVertex3v16", "glVertex3f", "VTX_16"))]
    #[inline]
    pub fn vertex(&mut self, vertex: Vertex) {
        self.add(Opcode::Vertex16, vertex.to_words());
    }

    /// Adds each vertex in turn.
    #[inline]
    pub fn vertices(&mut self, vertices: impl IntoIterator<Item = Vertex>) {
        vertices.into_iter().for_each(|vertex| self.vertex(vertex));
    }

    /// Adds each vertex in turn, after its normal. It is quicker than a loop over
    /// [`normal`](Self::normal) and [`vertex`](Self::vertex).
    ///
    /// ```
    /// # use ferrids::prelude::*;
    /// # fn draw(gl: &mut Gl<impl Sink>, mesh: &[(Normal, Vertex)]) {
    /// gl.begin(Primitive::Triangles, |p| p.lit_vertices(mesh));
    /// # }
    /// ```
    #[inline]
    pub fn lit_vertices(&mut self, vertices: &[(Normal, Vertex)]) {
        let rest = self.gl.sink.send_lit_vertices(vertices);
        self.count = self.count.wrapping_add((vertices.len() - rest.len()) as u32);
        for &(normal, vertex) in rest {
            self.normal(normal);
            self.vertex(vertex);
        }
    }

    /// Adds a vertex on a grid of 64ths, in one word.
    #[doc(alias("GFX_VERTEX10", "VTX_10"))]
    #[inline]
    pub fn vertex_10(&mut self, vertex: Vertex10) {
        self.add(Opcode::Vertex10, [vertex.to_bits()]);
    }

    /// Adds a vertex with the last one's z, in one word.
    #[doc(alias("glVertex2v16", "VTX_XY"))]
    #[inline]
    pub fn vertex_xy(&mut self, x: V16, y: V16) {
        self.add(Opcode::VertexXy, [VertexPair::new(x, y).to_bits()]);
    }

    /// Adds a vertex with the last one's y, in one word.
    #[doc(alias = "VTX_XZ")]
    #[inline]
    pub fn vertex_xz(&mut self, x: V16, z: V16) {
        self.add(Opcode::VertexXz, [VertexPair::new(x, z).to_bits()]);
    }

    /// Adds a vertex with the last one's x, in one word.
    #[doc(alias = "VTX_YZ")]
    #[inline]
    pub fn vertex_yz(&mut self, y: V16, z: V16) {
        self.add(Opcode::VertexYz, [VertexPair::new(y, z).to_bits()]);
    }

    /// Adds a vertex close to the last one, in one word.
    #[doc(alias("GFX_VERTEX_DIFF", "VTX_DIFF"))]
    #[inline]
    pub fn vertex_diff(&mut self, step: VertexDiff) {
        self.add(Opcode::VertexDiff, [step.to_bits()]);
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, opcode: Opcode, parameters: [u32; N]) {
        self.count = self.count.wrapping_add(1);
        self.gl.put(opcode, parameters);
    }
}
