//! Settings of the 3D rendering engine.

use super::settings::Settings;
use crate::gx::{ClearColor, Depth, Fog, RenderControl};
use crate::math::Rgb15;
use crate::regs::{self, BackgroundControl};
use crate::seam::Socket;
use crate::video::Layer;
use crate::video::two_d::EngineId;

/// The settings of the rendering engine, which turns a frame's polygons into pixels: the rear plane
/// behind them, fog, outlines, toon shading and antialiasing. Each applies to the whole 3D picture.
/// Textures and blending start on, everything else off, and the rear plane black.
///
/// A change takes effect at once, even halfway down the screen, and does not wait for a flush. So
/// make it just after [`wait_for_vblank`](crate::system::wait_for_vblank), in the 22 lines before
/// rendering starts at line 214.
///
/// In a host test, `render::Simulator` has one. Its picture is the 3D layer alone, which
/// [`set_priority`](Self::set_priority) and [`scroll`](Self::scroll) leave as it is. The picture
/// also reports the load, so [`lines_ahead`](Self::lines_ahead) and
/// [`take_overloads`](Self::take_overloads) panic there.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// ds.renderer.set_clear_color(Rgb15::BLUE);
/// ds.renderer.set_edge_marking(Some([Rgb15::RED; 8]));
/// triangle(&mut ds.gl);
///
/// let picture = ds.picture();
/// let mut row = (0..256).map(|x| picture.pixel(x, 96).to_rgb8());
/// assert_eq!(row.find(|&color| color != [0, 0, 255]), Some([255, 0, 0]));
/// ```
#[doc(alias("glEnable", "glDisable"))]
pub struct Renderer(Settings);

/// What the toon table does to [`PolygonMode::Toon`](crate::gx::PolygonMode::Toon) polygons, for
/// [`Renderer::set_toon_table`]. The table turns smooth lighting into bands, as in a cartoon.
///
/// The red of the vertex colour picks one of its 32 colours, so light such polygons in white or
/// grey. A frame has one table and one kind of shading.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator, video::Shading};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// let two_bands = |level| if level < 16 { Rgb15::BLUE } else { Rgb15::YELLOW };
/// ds.renderer.set_toon_table(Shading::Toon, two_bands);
/// ds.gl.poly_fmt(PolygonAttr::new().with_mode(PolygonMode::Toon));
/// ds.gl.color(Rgb15::gray(20));
/// triangle(&mut ds.gl);
/// assert_eq!(ds.picture().pixel(128, 96).to_rgb8(), [255, 255, 0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shading {
    /// The table's colour replaces the vertex colour.
    Toon,
    /// The table's colour is added on top, and can outshine the texture.
    #[doc(alias = "GL_TOON_HIGHLIGHT")]
    Highlight,
}

/// The ways that a frame can be too much for the hardware, from [`Renderer::take_overloads`].
///
/// The hardware does not slow down for either: it leaves things out of the picture. So ask now and
/// then, while you develop.
///
/// ```no_run
/// use ferrids::video::Renderer;
///
/// fn warn(renderer: &mut Renderer) {
///     if renderer.take_overloads().ram {
///         ferrids::println!("over 2,048 polygons or 6,144 vertices");
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Overloads {
    /// Polygon or vertex RAM filled up, and polygons were dropped.
    #[doc(alias = "GL_POLY_OVERFLOW")]
    pub ram: bool,
    /// Rendering fell behind the screen, and lines were shown half drawn.
    #[doc(alias = "GL_COLOR_UNDERFLOW")]
    pub lines: bool,
}

impl Renderer {
    pub(crate) fn new(socket: Socket) -> Self {
        let control = RenderControl::from_bits(0).with_textures(true).with_blending(true);
        let mut renderer = Self(Settings(socket));
        renderer.0.set(regs::DISP_1DOT_DEPTH, Depth::FARTHEST.to_bits());
        renderer.0.modify_control(|_| control.with_line_underflow(true).with_ram_overflow(true));
        renderer.set_clear_color(Rgb15::BLACK);
        renderer.set_clear_depth(Depth::FARTHEST);
        renderer.set_toon_table(Shading::Toon, Rgb15::gray);
        renderer
    }

    /// Sets the plane behind every polygon, from a colour or a [`ClearColor`].
    #[doc(alias = "glClearColor")]
    pub fn set_clear_color(&mut self, clear: impl Into<ClearColor>) {
        self.0.set(regs::CLEAR_COLOR, clear.into());
    }

    /// Moves the rear plane, which hides whatever is behind it.
    #[doc(alias = "glClearDepth")]
    pub fn set_clear_depth(&mut self, depth: Depth) {
        self.0.set(regs::CLEAR_DEPTH, depth.to_bits());
    }

    /// Turns every texture on or off.
    #[doc(alias = "GL_TEXTURE_2D")]
    pub fn set_textures(&mut self, on: bool) {
        self.0.modify_control(|control| control.with_textures(on));
    }

    /// Sets whether translucent pixels blend with those behind, or replace them.
    #[doc(alias = "GL_BLEND")]
    pub fn set_blending(&mut self, on: bool) {
        self.0.modify_control(|control| control.with_blending(on));
    }

    /// Smooths the edges of opaque polygons. It makes lines faint and dots vanish; an alpha of 30
    /// exempts them.
    #[doc(alias = "GL_ANTIALIAS")]
    pub fn set_antialiasing(&mut self, on: bool) {
        self.0.modify_control(|control| control.with_antialiasing(on));
    }

    /// Draws only pixels whose alpha is over `threshold`. 0 turns the test off; 31 or more hides all.
    #[doc(alias("glAlphaFunc", "GL_ALPHA_TEST"))]
    pub fn set_alpha_test(&mut self, threshold: u8) {
        self.0.set(regs::ALPHA_TEST_REF, threshold.min(31).into());
        self.0.modify_control(|control| control.with_alpha_test(threshold > 0));
    }

    /// Outlines opaque polygons where they stand in front of another ID. IDs 0 to 7 get the first
    /// colour, 8 to 15 the second, and so on.
    #[doc(alias("glSetOutlineColor", "GL_OUTLINE"))]
    pub fn set_edge_marking(&mut self, colors: Option<[Rgb15; 8]>) {
        self.0.set_table(regs::EDGE_COLOR, colors.into_iter().flatten());
        self.0.modify_control(|control| control.with_edge_marking(colors.is_some()));
    }

    /// Fills the toon table with `color` of each level of red, 0 to 31.
    #[doc(alias("glSetToonTable", "glSetToonTableRange"))]
    pub fn set_toon_table(&mut self, shading: Shading, color: impl FnMut(u8) -> Rgb15) {
        self.0.set_table(regs::TOON_TABLE, (0..32).map(color));
        self.0.modify_control(|control| control.with_highlight(shading == Shading::Highlight));
    }

    /// Turns fog on or off. Panics if a value is out of the range that [`Fog`] gives.
    #[doc(alias = "GL_FOG")]
    #[track_caller]
    pub fn set_fog(&mut self, fog: Option<&Fog>) {
        let Some(&Fog { color, alpha, offset, shift, densities }) = fog else {
            return self.0.modify_control(|control| control.with_fog(false));
        };
        assert!(
            alpha < 32 && shift <= 10 && densities.iter().all(|&d| d < 128),
            "a fog value is out of range"
        );
        self.0.set(
            regs::FOG_COLOR,
            u32::from(color.unwrap_or_default().to_bits()) | u32::from(alpha) << 16,
        );
        self.0.set(regs::FOG_OFFSET, offset.to_bits());
        let fours = densities.as_chunks().0.iter().copied();
        self.0.set_table(regs::FOG_TABLE, fours.map(u32::from_le_bytes));
        self.0.modify_control(|control| {
            control.with_fog(true).with_fog_alpha_only(color.is_none()).with_fog_shift(shift)
        });
    }

    /// Sets the 3D picture's depth among the main engine's layers, from 0 in front to 3 at the back.
    /// `Gl::new` puts it at 1, behind new backgrounds. Panics above 3.
    #[track_caller]
    pub fn set_priority(&mut self, priority: u8) {
        assert!(priority < 4, "`priority` is out of range");
        let change = |control: BackgroundControl| control.with_priority(priority);
        self.0.0.with(|| EngineId::Main.modify_background(Layer::L0, change));
    }

    /// Moves the 3D picture left by `x` pixels. The hardware cannot move it up or down.
    pub fn scroll(&mut self, x: i32) {
        self.0.0.with(|| EngineId::Main.set_offset(Layer::L0, x, 0));
    }

    /// The fewest lines that rendering was ahead of the screen in the last frame, from 2 to 48. A low
    /// number warns that some lines have too many polygons. melonDS always says 48.
    #[doc(alias = "GFX_RDLINES_COUNT")]
    pub fn lines_ahead(&self) -> u8 {
        (regs::RDLINES_COUNT.read() & 0x3F) as u8 + 2
    }

    /// What has gone wrong since the last call.
    pub fn take_overloads(&mut self) -> Overloads {
        let control = regs::DISP3DCNT.read();
        let (ram, lines) = (control.ram_overflow(), control.line_underflow());
        self.0.modify_control(|control| control.with_ram_overflow(ram).with_line_underflow(lines));
        Overloads { ram, lines }
    }
}
