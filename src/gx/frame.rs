//! Values that hold for a whole frame.

use crate::math::{F32, Rgb15, Vec4};
use crate::register_value::{Field, field_enum, register_value};

field_enum! {
    /// Which of the geometry engine's matrices the matrix commands change.
    ///
    /// A vertex is multiplied by the *position* matrix and then by the *projection*. Normals and
    /// lights are turned by a third, the *directional* matrix. Stay in
    /// [`ModelView`](Self::ModelView), which keeps the position and directional ones in step, and
    /// visit the others with [`Gl::in_mode`](crate::gl::Gl::in_mode). A mode lasts until it is
    /// changed, even across frames.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// gl.in_mode(MatrixMode::Position, |gl| gl.rotate_y(deg!(90)));
    /// assert_ne!(gl.position_matrix(), Mat4::IDENTITY);
    /// assert_eq!(gl.directional_matrix(), Mat3::IDENTITY); // The lighting has not turned.
    /// ```
    #[doc(alias("MTX_MODE", "GL_MATRIX_MODE_ENUM"))]
    pub enum MatrixMode {
        /// The camera's lens. Its stack holds one matrix.
        Projection = 0,
        /// The position matrix alone, so normals do not follow. It shares the model-view stack.
        Position = 1,
        /// The position matrix, and the directional one that turns normals and lights. Their stack
        /// holds 31.
        ModelView = 2,
        /// The matrix for texture coordinates. Its stack holds one.
        Texture = 3,
    }
}

impl MatrixMode {
    /// How many matrices each stack holds, in the order of [`Self::stack`].
    pub(crate) const STACK_SIZES: [u8; 3] = [1, 31, 1];

    /// Which of the three stacks the mode uses.
    #[inline]
    pub(crate) const fn stack(self) -> usize {
        match self {
            Self::Projection => 0,
            Self::Position | Self::ModelView => 1,
            Self::Texture => 2,
        }
    }

    pub(crate) const fn from_bits(bits: u32) -> Self {
        Field::<Self>::decode(bits, 2)
    }
}

register_value! {
    /// How a frame's polygons are sorted and depth-tested, for
    /// [`Gl::flush_with`](crate::gl::Gl::flush_with).
    ///
    /// It applies to the frame *after* the flush, and not to the one that the flush ends. A plain
    /// [`flush`](crate::gl::Gl::flush) goes back to the defaults, so pass it every time.
    ///
    /// ```
    /// use ferrids::{prelude::*, render::Simulator};
    /// # fn triangle(gl: &mut Gl<impl Sink>) {
    /// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
    /// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
    /// # }
    ///
    /// const IN_ORDER: SwapBuffers = SwapBuffers::new().with_manual_sort(true);
    ///
    /// let mut ds = Simulator::new();
    /// ds.gl.flush_with(IN_ORDER); // Once, for the first frame.
    /// triangle(&mut ds.gl);
    /// ds.gl.flush_with(IN_ORDER);
    /// assert!(ds.frame().swap.manual_sort());
    /// ```
    #[doc(alias("SWAP_BUFFERS", "GLFLUSH_ENUM"))]
    #[derive(Default)]
    pub struct SwapBuffers(u32) {
        /// Whether translucent polygons are drawn in the order sent, and not by their place on
        /// screen. Layers of glass and shadow volumes need this.
        #[doc(alias = "GL_TRANS_MANUALSORT")]
        manual_sort, with_manual_sort: bool = 0..=0;
        /// Whether depth is w, which is even over distance, and not z, which is finest close by.
        /// A parallel projection needs z.
        #[doc(alias = "GL_WBUFFERING")]
        w_buffering, with_w_buffering: bool = 1..=1;
    }
}

impl SwapBuffers {
    /// Automatic sorting and z-buffering.
    pub const fn new() -> Self {
        Self(0)
    }
}

register_value! {
    /// The rectangle of the screen that the 3D view fills, for
    /// [`Gl::viewport`](crate::gl::Gl::viewport). A frame may use several, as for a split screen.
    ///
    /// Its edges are included, and y counts up from the bottom, unlike a pixel's y elsewhere.
    /// The view is stretched to fit, so give the projection the same aspect. The rear plane still
    /// fills the screen.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// const UPPER_HALF: Viewport = Viewport::new(0, 96, 255, 191);
    /// assert_eq!(UPPER_HALF.size(), (256, 96));
    /// assert_eq!(UPPER_HALF.project(Vec3::ZERO.extend(F32::ONE)), Some((128, 48)));
    /// ```
    #[doc(alias = "VIEWPORT")]
    pub struct Viewport(u32) {
        /// The leftmost column.
        left, with_left: u8 = 0..=7;
        /// The lowest row.
        bottom, with_bottom: u8 = 8..=15;
        /// The rightmost column.
        right, with_right: u8 = 16..=23;
        /// The highest row, up to 191.
        top, with_top: u8 = 24..=31;
    }
}

impl Viewport {
    /// The whole screen.
    pub const FULL: Self = Self::new(0, 0, 255, 191);

    /// Panics unless the rectangle lies on the screen.
    #[track_caller]
    pub const fn new(left: u8, bottom: u8, right: u8, top: u8) -> Self {
        assert!(left <= right && bottom <= top && top < 192, "a viewport must lie on the screen");
        Self(0).with_left(left).with_bottom(bottom).with_right(right).with_top(top)
    }

    /// The width and height in pixels.
    pub fn size(self) -> (i32, i32) {
        let span = |low: u8, high: u8| i32::from(high) - i32::from(low) + 1;
        (span(self.left(), self.right()), span(self.bottom(), self.top()))
    }

    /// The pixel where clip coordinates land, from the top left of the screen, as the touch screen
    /// counts. It is `None` for a point that is not in front of the camera.
    pub fn project(self, clip: Vec4) -> Option<(i32, i32)> {
        let (w, (width, height)) = (i64::from(clip.w.to_bits()), self.size());
        let along = |offset: F32, sign: i64, size: i32, start: u8| {
            let pixels =
                ((w + sign * i64::from(offset.to_bits())) * i64::from(size)).div_euclid(2 * w);
            (pixels + i64::from(start)).clamp(i32::MIN.into(), i32::MAX.into()) as i32
        };
        let top = 191u8.wrapping_sub(self.top());
        (w > 0).then(|| (along(clip.x, 1, width, self.left()), along(clip.y, -1, height, top)))
    }
}

register_value! {
    /// The rear plane, which shows wherever no polygon does, for
    /// [`Renderer::set_clear_color`](crate::video::Renderer::set_clear_color).
    ///
    /// It starts solid black, and so hides any 2D layer behind the 3D picture. To see those, use
    /// [`TRANSPARENT`](Self::TRANSPARENT).
    ///
    /// ```
    /// use ferrids::{prelude::*, render::Simulator};
    ///
    /// let mut ds = Simulator::new();
    /// assert_eq!(ds.picture().pixel(0, 0).alpha, 31);
    /// ds.renderer.set_clear_color(ClearColor::TRANSPARENT);
    /// assert_eq!(ds.picture().pixel(0, 0).alpha, 0);
    /// ```
    #[doc(alias("CLEAR_COLOR", "GFX_CLEAR_COLOR"))]
    pub struct ClearColor(u32) {
        /// Its colour.
        color, with_color: Rgb15 = 0..=14;
        /// Whether fog covers it.
        #[doc(alias = "glClearFogEnable")]
        fog, with_fog: bool = 15..=15;
        /// 31 is solid. At 0, the 2D layers behind show.
        alpha, with_alpha: u8 = 16..=20;
        /// Its polygon ID, for edge marking.
        #[doc(alias = "glClearPolyID")]
        id, with_id: u8 = 24..=29;
    }
}

impl ClearColor {
    /// Lets the 2D layers behind show.
    pub const TRANSPARENT: Self = Self::new(Rgb15::BLACK).with_alpha(0);

    /// Solid and free of fog, with ID 63.
    pub const fn new(color: Rgb15) -> Self {
        Self(0).with_color(color).with_alpha(31).with_id(63)
    }
}

impl From<Rgb15> for ClearColor {
    fn from(color: Rgb15) -> Self {
        Self::new(color)
    }
}

register_value! {
    /// The rendering engine's switches and error flags, as one register. A game sets them through
    /// [`Renderer`](crate::video::Renderer).
    ///
    /// Writing `true` to an error flag clears it, so writing back what was read loses the errors.
    ///
    /// ```
    /// let mut ds = ferrids::render::Simulator::new();
    /// ds.renderer.set_antialiasing(true);
    /// let control = ds.frame().registers.control;
    /// assert!(control.antialiasing() && control.textures() && !control.fog());
    /// ```
    #[doc(alias("DISP3DCNT", "GFX_CONTROL"))]
    pub struct RenderControl(u16) {
        /// Whether textures are drawn.
        textures, with_textures: bool = 0..=0;
        /// Whether toon polygons get highlight shading.
        highlight, with_highlight: bool = 1..=1;
        /// Whether the alpha test applies.
        alpha_test, with_alpha_test: bool = 2..=2;
        /// Whether translucent pixels blend.
        blending, with_blending: bool = 3..=3;
        /// Whether edges are smoothed.
        antialiasing, with_antialiasing: bool = 4..=4;
        /// Whether edges are outlined.
        edge_marking, with_edge_marking: bool = 5..=5;
        /// Whether fog changes alpha alone.
        fog_alpha_only, with_fog_alpha_only: bool = 6..=6;
        /// Whether fog applies.
        fog, with_fog: bool = 7..=7;
        /// The fog table's entries lie 0x400 shifted right by this apart.
        fog_shift, with_fog_shift: u8 = 8..=11;
        /// Whether rendering fell behind the screen. Writing `true` clears it.
        line_underflow, with_line_underflow: bool = 12..=12;
        /// Whether polygon or vertex RAM filled up. Writing `true` clears it.
        ram_overflow, with_ram_overflow: bool = 13..=13;
        /// Whether the rear plane is the bitmap in texture slots 2 and 3.
        clear_image, with_clear_image: bool = 14..=14;
    }
}
