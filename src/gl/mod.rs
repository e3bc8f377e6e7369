//! The drawing API, in libnds's vocabulary.
//!
//! Drawing code takes a `&mut Gl<impl Sink>`, and its commands go to the hardware, into a display
//! list, or to the model in a host test. The sink is a type parameter, so on the console a call
//! compiles to its stores.
//!
//! ```
//! use ferrids::prelude::*;
//!
//! fn draw(gl: &mut Gl<impl Sink>, angle: Angle) {
//!     gl.light(LightId::L0, Rgb15::WHITE, normal!(0, 0, -1));
//!     gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
//!     gl.with_matrix(|gl| {
//!         gl.rotate_y(angle);
//!         gl.begin(Primitive::Triangles, |p| {
//!             p.normal(normal!(0, 0, 1));
//!             p.vertices([vertex!(0, 1, 0), vertex!(-1, 0, 0), vertex!(1, 0, 0)]);
//!         });
//!     });
//! }
//! ```

mod call;
mod lighting;
mod matrix;
pub(crate) mod order;
mod painter;
mod passes;
mod point_lights;
mod primitive;
mod query;
pub(crate) mod record;
pub(crate) mod rig;
mod sink;
mod stack;
mod state;

pub use painter::Painter;
pub(crate) use painter::Stamp;
pub use point_lights::PointLight;
pub use primitive::Vertices;
pub(crate) use sink::sealed;
pub use sink::{Engine, Sink};
pub(crate) use stack::MatrixScope;

use crate::gx::{
    LightId, Material, MatrixMode, Normal, Opcode, Packet, PaletteBase, PolygonAttr,
    ShininessTable, SwapBuffers, TexCoord, TexImageParam, VertexColor, Viewport,
};
use crate::list::inherit::{INHERITS, MaterialRegister};
use crate::math::{Rgb15, V10};

/// [`Engine`], under a name that cannot be taken for one of the 2D engines. They are the same trait.
pub use Engine as GeometryEngine;

/// Draws in 3D, by sending commands to the geometry engine. `S` is where they go: see [`Sink`].
///
/// It works as early OpenGL does. You set a state, such as a matrix, a colour or a texture, and it
/// applies to every vertex after it. The polygons of a frame are collected, and shown only after
/// [`flush`](Self::flush). Each frame starts with no polygons, so draw everything every time.
///
/// The state does not start afresh: a `translate` in each frame adds up, unless it is inside
/// [`with_matrix`](Self::with_matrix) or follows [`load_identity`](Self::load_identity). A frame
/// holds 2,048 polygons and 6,144 vertices, and the rest are dropped. A call that would hang or
/// corrupt the engine panics instead.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// fn draw(gl: &mut Gl<impl Sink>, angle: Angle) {
///     gl.load_identity();
///     gl.look_at(vec3!(0, 0, 4), Vec3::ZERO, Vec3::Y);
///     gl.rotate_z(angle);
///     gl.color(Rgb15::RED);
///     gl.begin(Primitive::Triangles, |p| {
///         p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
///     });
/// }
///
/// let mut gl = Gl::new(EngineModel::new()); // On a console, `Gl::new(ds.gpu)`.
/// gl.perspective(deg!(60), fx!(4.0 / 3.0), fx!(0.5)..fx!(50));
/// for frame in 0..3 {
///     draw(&mut gl, deg!(2) * frame);
///     gl.flush(); // On a console, `wait_for_vblank()` follows.
/// }
/// assert_eq!(gl.model().frames()[2].stored.polygons(), 1);
/// ```
pub struct Gl<S> {
    pub(crate) sink: S,
    // The registers are write-only, so these are copies of what they hold.
    material: [u32; 2],
    polygon_attr: PolygonAttr,
    viewport: Viewport,
    matrix_mode: MatrixMode,
    stack_depths: [u8; 3],
    // What a recording has not set yet. `polygon_attr` carries its own mark.
    inherited_material: [u32; 2],
    inherits_mode: bool,
    pub(crate) order: order::Order,
}

impl<S: Engine> Gl<S> {
    /// Takes over the hardware or a model of it, and puts it in a known state.
    ///
    /// Every matrix is the identity, the mode is [`MatrixMode::ModelView`] and the viewport is the
    /// whole screen. Polygons are [`PolygonAttr::new`], white, matte and untextured; the lights are
    /// black. On the hardware this also shows the 3D layer, and takes a frame.
    #[doc(alias = "glInit")]
    #[track_caller]
    pub fn new(mut sink: S) -> Self {
        sink.open();
        let mut gl = Self::over(sink);
        for mode in [MatrixMode::Projection, MatrixMode::Texture, MatrixMode::ModelView] {
            gl.matrix_mode(mode);
            gl.load_identity();
        }
        gl.viewport(Viewport::FULL);
        gl.tex_image_param(TexImageParam::NONE);
        gl.palette_base(PaletteBase::from_bits(0));
        gl.tex_coord(TexCoord::from_bits(0));
        for light in LightId::ALL {
            gl.light(light, Rgb15::BLACK, Normal::new(V10::ZERO, V10::ZERO, V10::MIN));
        }
        gl.shininess(&ShininessTable::LINEAR);
        gl.material(&Material::default());
        gl.color(Rgb15::WHITE);
        gl.poly_fmt(PolygonAttr::new());
        gl.flush();
        gl.sink.opened();
        gl
    }

    /// Ends the frame. The picture changes at the next vertical blank, and the engine takes no
    /// command until then, so follow this with
    /// [`wait_for_vblank`](crate::system::wait_for_vblank).
    ///
    /// Panics if a pushed matrix was never popped.
    #[doc(alias("glFlush", "SWAP_BUFFERS"))]
    #[inline]
    #[track_caller]
    pub fn flush(&mut self) {
        self.flush_with(SwapBuffers::new());
    }

    /// As [`flush`](Self::flush), and picks how the next frame is sorted and depth-tested.
    ///
    /// Once this `Gl` has drawn a billboard, or translucent paint or text, every flush picks manual
    /// sorting, so that those blend in the order of the calls.
    #[inline]
    #[track_caller]
    pub fn flush_with(&mut self, next_frame: SwapBuffers) {
        assert!(self.stack_depths == [0; 3], "the frame ends with a matrix still pushed");
        let next_frame = self.order.end_frame(next_frame);
        self.put(Opcode::SwapBuffers, [next_frame.to_bits()]);
    }
}

impl<S: Sink> Gl<S> {
    /// Assumes the state that [`Gl::new`] leaves, and sends nothing.
    pub(crate) fn over(sink: S) -> Self {
        let mark = if S::RECORDS { INHERITS } else { 0 };
        let [first, second] = MaterialRegister::BOTH;
        Self {
            sink,
            material: [first.default, second.default],
            polygon_attr: PolygonAttr::from_bits(PolygonAttr::new().to_bits() | mark),
            viewport: Viewport::FULL,
            matrix_mode: MatrixMode::ModelView,
            stack_depths: [0; 3],
            inherited_material: if S::RECORDS { [first.state, second.state] } else { [0; 2] },
            inherits_mode: S::RECORDS,
            order: order::Order::new(),
        }
    }

    /// Takes the material that a recording has not set to be the default, and not its caller's.
    pub(crate) fn assume_default_material(&mut self) {
        self.inherited_material = [0; 2];
    }

    #[inline(always)]
    fn put<const N: usize>(&mut self, opcode: Opcode, parameters: [u32; N]) {
        debug_assert_eq!(opcode.parameter_count(), N);
        self.sink.send(Packet { opcode, parameters: &parameters });
    }

    /// Picks the part of the screen to draw in.
    #[doc(alias = "glViewport")]
    #[inline]
    pub fn viewport(&mut self, viewport: Viewport) {
        self.viewport = viewport;
        self.put(Opcode::Viewport, [viewport.to_bits()]);
    }

    /// Sets how polygons are lit, culled, fogged and blended, from the next [`begin`](Self::begin)
    /// on.
    #[doc(alias("glPolyFmt", "POLYGON_ATTR"))]
    #[inline]
    pub fn poly_fmt(&mut self, attributes: PolygonAttr) {
        let mark = if S::RECORDS { INHERITS } else { 0 };
        self.set_attributes(PolygonAttr::from_bits(attributes.to_bits() & !mark));
    }

    /// Sets the colour of later vertices, until the next colour or normal.
    #[doc(alias("glColor", "glColor3b", "COLOR"))]
    #[inline]
    pub fn color(&mut self, color: Rgb15) {
        self.put(Opcode::Color, [VertexColor::new(color).to_bits()]);
    }

    /// Sets the texture coordinates of later vertices.
    #[doc(alias("glTexCoord2t16", "TEXCOORD"))]
    #[inline]
    pub fn tex_coord(&mut self, coordinates: TexCoord) {
        self.put(Opcode::TexCoord, [coordinates.to_bits()]);
    }

    /// Picks a texture by its address. [`bind_texture`](Self::bind_texture) is the usual way.
    #[doc(alias("glTexParameter", "TEXIMAGE_PARAM"))]
    #[inline]
    pub fn tex_image_param(&mut self, param: TexImageParam) {
        self.put(Opcode::TexImageParam, [param.to_bits()]);
    }

    /// Picks a texture's palette by its address. [`bind_texture`](Self::bind_texture) is the usual
    /// way.
    #[doc(alias = "PLTT_BASE")]
    #[inline]
    pub fn palette_base(&mut self, base: PaletteBase) {
        self.put(Opcode::PaletteBase, [base.to_bits()]);
    }
}
