//! 2D drawing on the 3D engine.
//!
//! Each thing is a level nearer than the last, since the engine sorts solid polygons as it likes.

mod letters;
mod lines;
mod places;
mod shapes;
mod sprites;

pub(crate) use letters::Stamp;

use super::order::{Bounds, Claim, depth, recorded};
use super::{Gl, Sink};
use crate::gx::{
    Cull, MatrixMode, Opcode, PolygonAttr, Primitive, TexCoordSource, TexImageParam, TextureFormat,
    Viewport,
};
use crate::math::Rgb15;

const WIDTH: i32 = 256;
const HEIGHT: i32 = 192;
/// How far from the screen's corner a vertex can be. Its 16 bits would hold twice this.
const REACH: i32 = 16_000;
/// The last place in the order that a game can pick.
const LAST_ORDER: u16 = 4095;

/// Draws sprites, lines and boxes in pixels, on the 3D engine. [`Gl::paint`] gives one.
///
/// (0, 0) is the screen's top left, and each thing covers those before it. A frame holds 1,536
/// sprites or boxes, fewer if the screen's edge cuts some. A row of the screen has time for about
/// 2,100 pixels, and each thing on it costs 8 more than its width.
///
/// It covers, and blends over, what earlier calls of `paint` and
/// [`draw_text_on_screen`](Gl::draw_text_on_screen) drew in the frame, in either depth mode. The
/// manual's page on 3D has the limits, under "The order of drawing".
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
    /// What `order` was last set to. If it still is, nothing has taken that place.
    placed: u16,
    /// The w of place 0, under w-buffering.
    back: Option<u16>,
    /// What a recording adds to each first corner.
    marks: u32,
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
    /// Each call carries on in front of the frame's earlier ones. Afterwards the matrices, the
    /// viewport and the polygon attributes are as they were, the colour is white, and no texture
    /// is bound. Panics if the projection or the model-view stack is full.
    #[doc(alias("glBegin2D", "glEnd2D", "glScreen2D"))]
    #[track_caller]
    pub fn paint<R>(&mut self, draw: impl FnOnce(&mut Painter<'_, S>) -> R) -> R {
        let (mode, attributes, viewport) = (self.mode(), self.polygon_attr, self.viewport);
        self.matrix_mode(MatrixMode::ModelView);
        self.push_matrix();
        self.load_identity();
        // It stays in this mode, since under w-buffering each thing has a projection of its own.
        self.matrix_mode(MatrixMode::Projection);
        self.push_matrix();
        self.load_matrix_4x4(&depth::BY_Z);
        if viewport != Viewport::FULL {
            self.viewport(Viewport::FULL);
        }
        self.tex_image_param(TexImageParam::NONE);
        if S::RECORDS {
            self.order.needs_fitting();
        }
        let (order, back) = self.order.levels();
        let mut painter = Painter {
            gl: self,
            texture: TexImageParam::NONE,
            tint: Rgb15::WHITE,
            alpha: 31,
            order,
            placed: order,
            back,
            marks: recorded::SHARED,
            open: None,
            ready_for_sprite: false,
            textured: false,
        };
        let result = draw(&mut painter);
        painter.end();
        painter.note_places();
        self.tex_image_param(TexImageParam::NONE);
        self.color(Rgb15::WHITE);
        self.change_attributes(attributes);
        if viewport != Viewport::FULL {
            self.viewport(viewport);
        }
        self.pop_matrix(1);
        self.matrix_mode(MatrixMode::ModelView);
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

    /// The next thing's place, from 0 at the back to 4,095. Each thing drawn adds one, and
    /// text may add many. It starts in front of all that the frame has on the screen.
    pub fn order(&self) -> u16 {
        self.order.min(LAST_ORDER)
    }

    /// Sets the next thing's place: to sort sprites by their y, or to go behind what an earlier
    /// [`paint`](Gl::paint) drew. All of a frame's calls share the places. Panics above 4,095.
    #[inline]
    #[track_caller]
    pub fn set_order(&mut self, order: u16) {
        assert!(order <= LAST_ORDER, "an order is 0 to 4,095");
        self.note_places();
        (self.order, self.placed) = (order, order);
        self.marks |= recorded::PLACED;
    }

    /// Keeps later calls in front of what has been drawn.
    fn note_places(&mut self) {
        if self.order != self.placed {
            self.gl.order.reach(self.order);
        }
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

    fn has_soft_texture(&self) -> bool {
        matches!(self.texture.format(), TextureFormat::A3I5 | TextureFormat::A5I3)
    }

    /// Sends the state for one more thing with these corners, and says whether it would show.
    fn prepare(&mut self, primitive: Primitive, textured: bool, corners: &[(i32, i32)]) -> bool {
        if self.alpha == 0 {
            return false;
        }
        self.prepare_part(primitive, textured, corners, None);
        if textured {
            self.gl.color(self.tint);
        }
        true
    }

    /// A letter says whether it `follows` another, as a part of the same thing.
    fn prepare_part(
        &mut self,
        primitive: Primitive,
        textured: bool,
        corners: &[(i32, i32)],
        follows: Option<bool>,
    ) {
        let translucent = self.alpha < 31 || textured && self.has_soft_texture();
        let mut attributes = PolygonAttr::new().with_cull(Cull::None).with_distant_dots(true);
        if translucent {
            let area = self.gl.order.area_on_screen(bounds(corners), follows);
            attributes =
                self.gl.with_shared_id(attributes.with_alpha(self.alpha), Claim::Any(area));
        }
        let is_set = attributes == self.gl.polygon_attr && !(S::RECORDS && translucent);
        if !is_set || self.open != Some(primitive) || self.textured != textured {
            self.end();
            if self.textured != textured {
                self.gl.tex_image_param(if textured { self.texture } else { TexImageParam::NONE });
                self.textured = textured;
            }
            self.gl.poly_fmt(attributes);
            self.begin(primitive);
        }
        if let Some(back) = self.back.filter(|_| follows != Some(true)) {
            self.gl.load_matrix_4x4(&depth::by_w(back, self.order));
        }
        self.ready_for_sprite = textured && !translucent && self.back.is_none();
    }

    fn begin(&mut self, primitive: Primitive) {
        self.end();
        self.gl.put(Opcode::Begin, [primitive as u32]);
        self.open = Some(primitive);
    }

    /// A polygon's first corner, which sets the depth.
    #[inline(always)]
    fn first_corner(&mut self, (x, y): (i32, i32)) {
        let z = if self.back.is_some() { depth::Z_BY_W } else { self.order.into() };
        self.gl.put(Opcode::Vertex16, [pack(x, y), if S::RECORDS { z | self.marks } else { z }]);
    }

    #[inline(always)]
    fn corner(&mut self, (x, y): (i32, i32)) {
        self.gl.put(Opcode::VertexXy, [pack(x, y)]);
    }

    #[inline(always)]
    fn step_forward(&mut self) {
        self.order = depth::FRONT.min(self.order + 1);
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

/// The pixels that a shape may cover. Unless it is an upright box, those at its corners count.
fn bounds(corners: &[(i32, i32)]) -> Bounds {
    let is_box = matches!(*corners, [a, b, c, d] if b == (a.0, c.1) && d == (c.0, a.1));
    let each = corners.iter().map(|&(x, y)| {
        let [right, bottom] = [x, y].map(|it| it.saturating_add(i32::from(!is_box)).max(0));
        Bounds { left: x, top: y, right, bottom }
    });
    each.reduce(Bounds::with).unwrap_or(Bounds { left: 0, top: 0, right: 0, bottom: 0 })
}

/// Whether to draw a polygon: its bounds show, and a vertex can hold each corner.
fn is_drawn<const N: usize>(corners: [(i32, i32); N]) -> bool {
    let (mut least, mut most) = (corners[0], corners[0]);
    for (x, y) in corners {
        (least, most) = ((least.0.min(x), least.1.min(y)), (most.0.max(x), most.1.max(y)));
    }
    shows(least, most) && least.0.min(least.1) >= -REACH && most.0.max(most.1) <= REACH
}
