//! What the geometry engine reports.

use crate::register_value::register_value;

register_value! {
    /// What the geometry engine is doing, and how deep its matrix stacks are.
    ///
    /// Commands wait in a queue, the FIFO, so the register lags behind what has been sent.
    /// [`Gl::finish`](crate::gl::Gl::finish) waits for them all before it reads.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// let status = gl.with_matrix(|gl| gl.finish());
    /// assert_eq!((status.model_view_depth(), status.stack_error()), (1, false));
    /// ```
    #[doc(alias("GXSTAT", "GFX_STATUS"))]
    pub struct GeometryStatus(u32) {
        /// Whether a box, position or vector test is under way.
        test_busy: bool = 0..=0;
        /// Whether the last box was in view.
        box_in_view, with_box_in_view: bool = 1..=1;
        /// The low five bits of the model-view stack's pointer.
        model_view_depth, with_model_view_depth: u8 = 8..=12;
        /// The projection stack's pointer.
        projection_depth, with_projection_depth: u8 = 13..=13;
        /// Whether a push or pop is under way.
        stack_busy: bool = 14..=14;
        /// Whether a stack overflowed or underflowed. Writing `true` clears it, and empties the
        /// projection and texture stacks.
        stack_error, with_stack_error: bool = 15..=15;
        /// Entries in the FIFO, 0 to 256.
        fifo_entries: u16 = 16..=24;
        /// Whether the FIFO is less than half full.
        fifo_under_half: bool = 25..=25;
        /// Whether the FIFO is empty.
        fifo_empty: bool = 26..=26;
        /// Whether commands are waiting or running.
        #[doc(alias = "GFX_BUSY")]
        busy: bool = 27..=27;
        /// When the FIFO interrupts: 0 never, 1 under half full, 2 empty.
        fifo_interrupt, with_fifo_interrupt: u8 = 30..=31;
    }
}

register_value! {
    /// How many polygons and vertices the frame holds so far, from
    /// [`Gl::ram_count`](crate::gl::Gl::ram_count). Past either limit, the hardware drops the rest.
    ///
    /// Polygons that are culled or out of view take no room, and one that the screen's edge cuts
    /// may take more vertices. So the count changes with the camera.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    /// # fn triangle(gl: &mut Gl<impl Sink>) {
    /// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
    /// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
    /// # }
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// triangle(&mut gl);
    /// gl.translate(vec3!(5, 0, 0)); // Out of view.
    /// triangle(&mut gl);
    /// assert_eq!(gl.ram_count().polygons(), 1);
    /// ```
    #[doc(alias = "RAM_COUNT")]
    #[derive(Default)]
    pub struct RamCount(u32) {
        /// Polygons, up to [`MAX_POLYGONS`](super::MAX_POLYGONS).
        #[doc(alias = "GL_GET_POLYGON_RAM_COUNT")]
        polygons, with_polygons: u32 = 0..=11;
        /// Vertices, up to [`MAX_VERTICES`](super::MAX_VERTICES).
        #[doc(alias = "GL_GET_VERTEX_RAM_COUNT")]
        vertices, with_vertices: u32 = 16..=28;
    }
}
