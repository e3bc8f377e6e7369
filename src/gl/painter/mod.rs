//! 2D drawing on the 3D engine.
//!
//! A vertex's bits are a pixel's corner, and the projection takes them to the screen with no
//! rounding. Each polygon is a step nearer than the last, since the engine sorts them as it likes.

mod lines;
mod shapes;
mod sprites;

use super::{Gl, Sink};
use crate::gx::{
    Cull, MatrixMode, Opcode, PolygonAttr, Primitive, TexCoordSource, TexImageParam, TextureFormat,
    Viewport,
};
use crate::math::{F32, Mat4, Rgb15};

const WIDTH: i32 = 256;
const HEIGHT: i32 = 192;
/// How far from the screen's corner a vertex can be. Its 16 bits would hold twice this.
const REACH: i32 = 16_000;
/// The last place in the order. They take up the nearest sixth of the depth buffer.
const FRONT: u16 = 4095;

/// Both sides of the screen divide this w, and with its low bits clear the engine interpolates
/// linearly, which is exact.
const PROJECTION: Mat4 = {
    const W: i32 = 3 << 12;
    let (mut matrix, zero) = (Mat4::IDENTITY, F32::ZERO);
    matrix.rows[0][0] = F32::from_int(2 * W / WIDTH);
    matrix.rows[1][1] = F32::from_int(-2 * W / HEIGHT);
    matrix.rows[2] = [zero, zero, F32::from_int(-1), zero];
    let (w, minus_w) = (F32::from_bits(W), F32::from_bits(-W));
    matrix.rows[3] = [minus_w, w, F32::from_bits(FRONT as i32 + 1 - W), w];
    matrix
};

/// Draws sprites, lines and boxes in pixels, on the 3D engine. [`Gl::paint`] gives one.
///
/// (0, 0) is the screen's top left, and each thing covers those before it. A frame holds 1,536
/// sprites or boxes, fewer if the screen's edge cuts some. A row of the screen has time for about
/// 2,100 pixels, and each thing on it costs 8 more than its width.
///
/// Where translucent things overlap, end the frames with
/// [`with_manual_sort`](crate::gx::SwapBuffers::with_manual_sort), or the engine blends them from
/// the top of the screen down. It needs z-buffering, which is the default.
///
/// ```
/// # use ferrids::{assets::TextureRegion, prelude::*};
/// fn draw(gl: &mut Gl<impl Sink>, atlas: &Texture, ship: TextureRegion) {
///     gl.paint(|p| {
///         p.fill_rectangle(0..256, 160..192, Rgb15::BLUE);
///         p.bind_texture(atlas);
///         p.sprite(ship, 40, 150);
///         p.set_tint(Rgb15::RED);
///         p.sprite_transformed(ship, (128, 96), deg!(30), (fx!(2), fx!(2)));
///     });
/// }
/// ```
///
/// Boxes and lines need no texture:
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// let mut ds = Simulator::new();
/// ds.gl.paint(|p| p.fill_rectangle(8..108, 8..16, Rgb15::GREEN));
/// let picture = ds.picture();
/// assert_eq!((picture.pixel(107, 8).green, picture.pixel(108, 8).green), (63, 0));
/// ```
#[doc(alias = "gl2d")]
pub struct Painter<'a, S> {
    gl: &'a mut Gl<S>,
    texture: TexImageParam,
    tint: Rgb15,
    alpha: u8,
    order: u16,
    /// The last polygon ID given to something translucent.
    id: u8,
    /// The primitive that has begun and not ended.
    open: Option<Primitive>,
    /// Whether a sprite needs nothing sent but its corners.
    ready_for_sprite: bool,
    /// Whether the engine has `texture`, and not none.
    textured: bool,
}

impl<S: Sink> Gl<S> {
    /// Draws in 2D with a [`Painter`], in front of all but the very nearest of a 3D scene.
    ///
    /// Each call starts at the back again: see [`Painter::set_order`]. Afterwards the matrices, the
    /// viewport and the polygon attributes are as they were, the colour is white, and no texture
    /// is bound. Panics if the projection or the model-view stack is full.
    #[doc(alias("glBegin2D", "glEnd2D", "glScreen2D"))]
    #[track_caller]
    pub fn paint<R>(&mut self, draw: impl FnOnce(&mut Painter<'_, S>) -> R) -> R {
        let (mode, attributes, viewport) = (self.mode(), self.polygon_attr, self.viewport);
        self.matrix_mode(MatrixMode::Projection);
        self.push_matrix();
        self.load_matrix_4x4(&PROJECTION);
        self.matrix_mode(MatrixMode::ModelView);
        self.push_matrix();
        self.load_identity();
        if viewport != Viewport::FULL {
            self.viewport(Viewport::FULL);
        }
        self.tex_image_param(TexImageParam::NONE);
        let mut painter = Painter {
            gl: self,
            texture: TexImageParam::NONE,
            tint: Rgb15::WHITE,
            alpha: 31,
            order: 0,
            id: 0,
            open: None,
            ready_for_sprite: false,
            textured: false,
        };
        let result = draw(&mut painter);
        painter.end();
        self.tex_image_param(TexImageParam::NONE);
        self.color(Rgb15::WHITE);
        self.change_attributes(attributes);
        if viewport != Viewport::FULL {
            self.viewport(viewport);
        }
        self.pop_matrix(1);
        self.matrix_mode(MatrixMode::Projection);
        self.pop_matrix(1);
        self.set_mode(mode);
        result
    }
}

impl<S: Sink> Painter<'_, S> {
    /// Multiplies the colours of later sprites. White, as it starts, leaves them as they are.
    #[inline]
    pub fn set_tint(&mut self, tint: Rgb15) {
        self.tint = tint;
        self.gl.color(tint);
    }

    /// Sets how solid later things are, from 0, which is not drawn, to 31. Panics above 31.
    #[track_caller]
    pub fn set_alpha(&mut self, alpha: u8) {
        assert!(alpha <= 31, "an alpha is 0 to 31");
        self.end();
        self.alpha = alpha;
    }

    /// The next thing's place, from 0 at the back to 4,095. Each thing drawn adds one.
    pub fn order(&self) -> u16 {
        self.order
    }

    /// Sets the next thing's place: to sort sprites by their y, or to carry on in front of an
    /// earlier [`paint`](Gl::paint). Panics above 4,095.
    #[inline]
    #[track_caller]
    pub fn set_order(&mut self, order: u16) {
        assert!(order <= FRONT, "an order is 0 to 4,095");
        self.order = order;
    }

    pub(crate) fn change_texture(&mut self, param: TexImageParam, bind: impl FnOnce(&mut Gl<S>)) {
        self.end();
        bind(self.gl);
        // The game's texture matrix is not for sprites.
        self.texture = param.with_source(TexCoordSource::Raw);
        self.gl.tex_image_param(self.texture);
        self.textured = true;
    }

    fn end(&mut self) {
        self.ready_for_sprite = false;
        if self.open.take().is_some() {
            self.gl.put(Opcode::End, []);
        }
    }

    /// Sends the state for one more thing, and says whether it would show.
    fn prepare(&mut self, primitive: Primitive, textured: bool) -> bool {
        if self.alpha == 0 {
            return false;
        }
        let is_soft = matches!(self.texture.format(), TextureFormat::A3I5 | TextureFormat::A5I3);
        let translucent = self.alpha < 31 || textured && is_soft;
        if translucent || self.open != Some(primitive) || self.textured != textured {
            self.end();
            if self.textured != textured {
                self.gl.tex_image_param(if textured { self.texture } else { TexImageParam::NONE });
                self.textured = textured;
            }
            let mut attributes = PolygonAttr::new().with_cull(Cull::None).with_distant_dots(true);
            if translucent {
                // Translucent pixels blend only over those of another ID.
                self.id = if self.id == 63 { 1 } else { self.id + 1 };
                attributes = attributes.with_alpha(self.alpha).with_id(self.id);
            }
            self.gl.poly_fmt(attributes);
            self.begin(primitive);
        }
        if textured {
            self.gl.color(self.tint);
        }
        self.ready_for_sprite = textured && !translucent;
        true
    }

    fn begin(&mut self, primitive: Primitive) {
        self.end();
        self.gl.put(Opcode::Begin, [primitive as u32]);
        self.open = Some(primitive);
    }

    /// A polygon's first corner, which sets the depth.
    #[inline(always)]
    fn first_corner(&mut self, (x, y): (i32, i32)) {
        self.gl.put(Opcode::Vertex16, [pack(x, y), self.order.into()]);
    }

    #[inline(always)]
    fn corner(&mut self, (x, y): (i32, i32)) {
        self.gl.put(Opcode::VertexXy, [pack(x, y)]);
    }

    #[inline(always)]
    fn step_forward(&mut self) {
        self.order = FRONT.min(self.order + 1);
    }
}

#[inline(always)]
fn pack(low: i32, high: i32) -> u32 {
    low as u32 & 0xFFFF | (high as u32) << 16
}

/// Whether the area between these edges has a pixel on screen. The engine would draw a sliver of
/// a polygon that only touches the screen's edge, or that has no width.
#[inline(always)]
fn shows((left, top): (i32, i32), (right, bottom): (i32, i32)) -> bool {
    left.max(0) < right.min(WIDTH) && top.max(0) < bottom.min(HEIGHT)
}

/// Whether to draw a polygon: its bounds show, and a vertex can hold each corner.
fn is_drawn<const N: usize>(corners: [(i32, i32); N]) -> bool {
    let (mut least, mut most) = (corners[0], corners[0]);
    for (x, y) in corners {
        (least, most) = ((least.0.min(x), least.1.min(y)), (most.0.max(x), most.1.max(y)));
    }
    shows(least, most) && least.0.min(least.1) >= -REACH && most.0.max(most.1) <= REACH
}
