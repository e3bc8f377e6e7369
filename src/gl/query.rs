//! Questions for the engine. Each waits for the commands before it, so after a flush it waits for
//! the vertical blank.

use super::{Engine, Gl};
use crate::gx::{
    Bounds, GeometryStatus, MatrixMode, Normal, Opcode, Primitive, RamCount, Vertex, Viewport,
};
use crate::math::{F32, Mat3, Mat4, Vec3, Vec4};

impl<S: Engine> Gl<S> {
    /// Waits until every command so far has run, and gives the engine's status.
    #[doc(alias("glFinish", "GFX_BUSY"))]
    #[inline]
    pub fn finish(&mut self) -> GeometryStatus {
        self.sink.finish()
    }

    /// The polygons and vertices stored in this frame so far. Ask before the flush.
    #[doc(alias("glGetInt", "RAM_COUNT"))]
    pub fn ram_count(&mut self) -> RamCount {
        self.finish();
        self.sink.ram_count()
    }

    /// The position matrix times the projection.
    #[doc(alias("glGetFixed", "GL_GET_MATRIX_CLIP"))]
    pub fn clip_matrix(&mut self) -> Mat4 {
        self.finish();
        self.sink.clip_matrix()
    }

    /// The matrix that turns normals and lights.
    #[doc(alias = "GL_GET_MATRIX_VECTOR")]
    pub fn directional_matrix(&mut self) -> Mat3 {
        self.finish();
        self.sink.directional_matrix()
    }

    /// The position matrix. It pushes the projection, so it overwrites a stored one, and panics if
    /// one is pushed.
    #[doc(alias = "GL_GET_MATRIX_POSITION")]
    #[track_caller]
    pub fn position_matrix(&mut self) -> Mat4 {
        self.clip_matrix_without(MatrixMode::Projection)
    }

    /// The projection. It pushes the model-view matrix, so it overwrites the lowest free slot, and
    /// panics if there is none.
    #[doc(alias = "GL_GET_MATRIX_PROJECTION")]
    #[track_caller]
    pub fn projection_matrix(&mut self) -> Mat4 {
        self.clip_matrix_without(MatrixMode::Position)
    }

    #[track_caller]
    fn clip_matrix_without(&mut self, mode: MatrixMode) -> Mat4 {
        let before = self.matrix_mode;
        self.matrix_mode(mode);
        self.push_matrix();
        self.load_identity();
        let matrix = self.clip_matrix();
        self.pop_matrix(1);
        self.matrix_mode(before);
        matrix
    }

    /// Whether any face of a box is in view. The polygon attributes that the test needs are set,
    /// and put back, for you.
    ///
    /// Only faces count: a box with the whole view volume inside it tests as hidden.
    #[doc(alias("BoxTest", "BoxTestf", "BOX_TEST"))]
    pub fn box_test(&mut self, bounds: Bounds) -> bool {
        self.box_test_while(bounds, || ()).0
    }

    /// As [`box_test`](Self::box_test), and runs `work` while the engine is at it.
    #[doc(alias("BoxTest_Asynch", "BoxTestResult"))]
    pub fn box_test_while<R>(&mut self, bounds: Bounds, work: impl FnOnce() -> R) -> (bool, R) {
        let attributes = self.polygon_attr;
        self.poly_fmt(attributes.with_far_clipping(true).with_distant_dots(true));
        self.begin(Primitive::Triangles, |_| ());
        self.put(Opcode::BoxTest, bounds.to_words());
        self.poly_fmt(attributes);
        let result = work();
        (self.finish().box_in_view(), result)
    }

    /// A point's clip coordinates. `w` is its distance, for sorting translucent objects.
    ///
    /// The point also becomes the last vertex, for the vertex commands that build on that.
    #[doc(alias("PosTest", "POS_TEST"))]
    pub fn position_test(&mut self, point: Vertex) -> Vec4 {
        self.position_test_while(point, || ()).0
    }

    /// As [`position_test`](Self::position_test), and runs `work` while the engine is at it.
    #[doc(alias("PosTest_Asynch", "PosTestBusy"))]
    pub fn position_test_while<R>(&mut self, point: Vertex, work: impl FnOnce() -> R) -> (Vec4, R) {
        self.put(Opcode::PositionTest, point.to_words());
        let result = work();
        self.finish();
        (self.sink.position_result(), result)
    }

    /// A direction as the camera sees it. A component of 1.0 or more wraps to negative.
    #[doc(alias = "VEC_TEST")]
    pub fn vector_test(&mut self, direction: Normal) -> Vec3 {
        self.vector_test_while(direction, || ()).0
    }

    /// As [`vector_test`](Self::vector_test), and runs `work` while the engine is at it.
    pub fn vector_test_while<R>(
        &mut self,
        direction: Normal,
        work: impl FnOnce() -> R,
    ) -> (Vec3, R) {
        // GBATEK asks for this mode.
        self.in_mode(MatrixMode::ModelView, |gl| gl.put(Opcode::VectorTest, [direction.to_bits()]));
        let result = work();
        self.finish();
        (self.sink.vector_result(), result)
    }

    /// Drops polygons smaller than a pixel whose w is over `distance`, from 0 to 4,096, unless they
    /// have [`distant_dots`](crate::gx::PolygonAttr::distant_dots).
    #[doc(alias("glCutoffDepth", "DISP_1DOT_DEPTH"))]
    pub fn dot_cutoff(&mut self, distance: F32) {
        // The register bypasses the FIFO, and would reach polygons that were sent before it.
        self.finish();
        self.sink.set_dot_cutoff((distance.to_bits() >> 9).clamp(0, 0x7FFF) as u16);
    }

    /// Whether `draw` stores any polygon. Inside [`picking`](Self::picking), that is a hit.
    pub fn draws_anything(&mut self, draw: impl FnOnce(&mut Self)) -> bool {
        let before = self.ram_count();
        draw(self);
        self.ram_count() != before
    }

    /// Runs `test` with the view narrowed to 5x5 pixels around a point on the screen, and nothing
    /// shown. The polygons there still take room in the frame.
    ///
    /// ```
    /// # use ferrids::prelude::*;
    /// # let mut gl = Gl::new(ferrids::model::EngineModel::new());
    /// # let ship = |gl: &mut Gl<_>| gl.dot(Vertex::ORIGIN);
    /// let touched = gl.picking((128, 96), |gl| gl.draws_anything(ship));
    /// # assert!(touched && !gl.picking((128, 90), |gl| gl.draws_anything(ship)));
    /// ```
    #[doc(alias = "gluPickMatrix")]
    #[track_caller]
    pub fn picking<R>(&mut self, (x, y): (u8, u8), test: impl FnOnce(&mut Self) -> R) -> R {
        /// The pixel, and two more on each side.
        const WINDOW: i32 = 5;
        /// The middle half of the 64 rows that a viewport can name and the screen does not have.
        const OFF_SCREEN: Viewport = Viewport::FULL.with_bottom(208).with_top(239);

        let (lens, viewport) = (self.projection_matrix(), self.viewport);
        let (width, height) = viewport.size();
        let column = i32::from(x) - i32::from(viewport.left());
        let row = 191 - i32::from(y) - i32::from(viewport.bottom());
        // Stretches the window over the whole view volume, with the pixel's centre in the middle.
        let mut zoom = Mat4::IDENTITY;
        for (axis, (pixel, span)) in [(column, width), (row, height)].into_iter().enumerate() {
            zoom.rows[axis][axis] = F32::ONE * span / WINDOW;
            zoom.rows[3][axis] = F32::ONE * (span - 2 * pixel - 1) / WINDOW;
        }
        self.projection(&(lens * zoom));
        self.viewport(OFF_SCREEN);
        let result = test(self);
        self.viewport(viewport);
        self.projection(&lens);
        result
    }
}
