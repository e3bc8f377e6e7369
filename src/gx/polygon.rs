//! How vertices group into polygons, and how those are drawn.

use super::LightId;
use crate::register_value::{Field, field_enum, register_value};

field_enum! {
    /// How the vertices of a [`Gl::begin`](crate::gl::Gl::begin) make polygons. The side from which
    /// they run anticlockwise is the front.
    ///
    /// The hardware draws quads itself, and a quad counts as one of the frame's 2,048 polygons. A
    /// strip shares vertices between neighbours, which saves some of the frame's 6,144. There are
    /// no lines or points as such: a triangle with two equal vertices is a line, and one with three
    /// is a dot.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// gl.begin(Primitive::QuadStrip, |p| {
    ///     for x in [v16!(-0.5), v16!(0), v16!(0.5)] {
    ///         p.vertex(Vertex::new(x, v16!(0.5), V16::ZERO));
    ///         p.vertex(Vertex::new(x, v16!(-0.5), V16::ZERO));
    ///     }
    /// });
    /// let stored = gl.ram_count();
    /// assert_eq!((stored.polygons(), stored.vertices()), (2, 6));
    /// ```
    #[doc(alias = "GL_GLBEGIN_ENUM")]
    pub enum Primitive {
        /// Three vertices each.
        Triangles = 0,
        /// Four vertices each, around a convex outline.
        Quads = 1,
        /// Three vertices, then one more for each further triangle.
        TriangleStrip = 2,
        /// Four vertices, then two more for each further quad, in a zigzag.
        QuadStrip = 3,
    }
}

impl Primitive {
    /// Whether this many vertices end on a whole polygon. Ending a frame on part of one locks the
    /// 3D engine until the console is switched off.
    #[inline]
    pub const fn is_complete(self, vertices: u32) -> bool {
        match self {
            Self::Triangles => vertices.is_multiple_of(3),
            Self::Quads => vertices.is_multiple_of(4),
            Self::TriangleStrip => vertices == 0 || vertices >= 3,
            Self::QuadStrip => vertices.is_multiple_of(2) && vertices != 2,
        }
    }

    pub(crate) const fn from_bits(bits: u32) -> Self {
        Field::<Self>::decode(bits, 2)
    }
}

field_enum! {
    /// Which side of a polygon is not drawn. The front is the side from which its vertices run
    /// anticlockwise. A culled polygon takes no room in the frame.
    ///
    /// [`Back`](Self::Back) is the default, so a polygon that fails to appear may be wound the
    /// wrong way. A back that is drawn is lit as the front is. Lines have no sides, and are always
    /// drawn.
    ///
    /// ```
    /// use ferrids::{model::EngineModel, prelude::*};
    /// # fn triangle(gl: &mut Gl<impl Sink>) {
    /// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
    /// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
    /// # }
    ///
    /// let mut gl = Gl::new(EngineModel::new());
    /// gl.rotate_y(deg!(180));
    /// assert!(!gl.draws_anything(triangle));
    /// gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None));
    /// assert!(gl.draws_anything(triangle));
    /// ```
    pub enum Cull {
        /// Neither side is drawn.
        Both = 0,
        /// Only the back is drawn.
        #[doc(alias = "POLY_CULL_FRONT")]
        Front = 1,
        /// Only the front is drawn.
        #[doc(alias = "POLY_CULL_BACK")]
        Back = 2,
        /// Both sides are drawn.
        #[doc(alias = "POLY_CULL_NONE")]
        None = 3,
    }
}

field_enum! {
    /// How the vertex colour and the texture make a pixel, for [`PolygonAttr::with_mode`].
    ///
    /// The default, [`Modulation`](Self::Modulation), can only darken a texture: a white vertex
    /// shows it as it is, and a black one hides it. For [`Toon`](Self::Toon) see
    /// [`Shading`](crate::video::Shading), and for [`Shadow`](Self::Shadow),
    /// [`Gl::shadow_volume`](crate::gl::Gl::shadow_volume).
    ///
    /// ```
    /// use ferrids::{prelude::*, render::Simulator};
    /// # fn triangle(gl: &mut Gl<impl Sink>) {
    /// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
    /// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
    /// # }
    ///
    /// const YELLOW: TextureData =
    ///     TextureData::blank(TextureFormat::Palette4, 8, 8).with_palette(&[Rgb15::YELLOW]);
    ///
    /// for (mode, shown) in [(PolygonMode::Modulation, 0), (PolygonMode::Decal, 63)] {
    ///     let mut ds = Simulator::new();
    ///     let texture = ds.textures.load(&YELLOW).unwrap();
    ///     ds.gl.bind_texture(&texture);
    ///     ds.gl.color(Rgb15::RED);
    ///     ds.gl.poly_fmt(PolygonAttr::new().with_mode(mode));
    ///     triangle(&mut ds.gl);
    ///     assert_eq!(ds.picture().pixel(128, 96).green, shown);
    /// }
    /// ```
    pub enum PolygonMode {
        /// The texture times the vertex colour.
        #[doc(alias = "POLY_MODULATION")]
        Modulation = 0,
        /// The texture over the vertex colour, which shows where the texture is transparent.
        #[doc(alias = "POLY_DECAL")]
        Decal = 1,
        /// The vertex colour's red channel picks a colour from the toon table.
        #[doc(alias = "POLY_TOON_HIGHLIGHT")]
        Toon = 2,
        /// Part of a shadow volume: its mask with ID 0, its shade with any other.
        #[doc(alias = "POLY_SHADOW")]
        Shadow = 3,
    }
}

register_value! {
    /// How polygons are lit, culled, fogged and blended, for
    /// [`Gl::poly_fmt`](crate::gl::Gl::poly_fmt). It takes effect at the next
    /// [`begin`](crate::gl::Gl::begin), and replaces every attribute at once.
    ///
    /// Alpha belongs to the whole polygon, and 0 is a wireframe, so end a fade by not drawing. A
    /// translucent polygon does not blend over another with the same [`id`](Self::id): give each
    /// translucent object its own.
    ///
    /// ```
    /// use ferrids::{prelude::*, render::Simulator};
    /// # fn triangle(gl: &mut Gl<impl Sink>) {
    /// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
    /// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
    /// # }
    ///
    /// const GLASS: PolygonAttr = PolygonAttr::new().with_alpha(15);
    ///
    /// let two_panes = |ids: [u8; 2]| {
    ///     let mut ds = Simulator::new();
    ///     for id in ids {
    ///         ds.gl.poly_fmt(GLASS.with_id(id));
    ///         triangle(&mut ds.gl);
    ///     }
    ///     ds.picture().pixel(128, 96).red
    /// };
    /// assert_eq!(two_panes([1, 1]), 31); // Half of white: the second pane is lost.
    /// assert_eq!(two_panes([1, 2]), 47);
    /// ```
    #[doc(alias("POLYGON_ATTR", "GFX_POLY_FORMAT"))]
    pub struct PolygonAttr(u32) {
        /// The lights that shine, with light 0 in bit 0.
        lights, with_lights: u8 = 0..=3;
        /// How the vertex colour and the texture make a pixel.
        mode, with_mode: PolygonMode = 4..=5;
        /// Which side is hidden.
        cull, with_cull: Cull = 6..=7;
        /// Whether translucent pixels write their depth, as opaque ones do.
        #[doc(alias = "POLY_TRANS_SET_DEPTH")]
        translucent_depth, with_translucent_depth: bool = 11..=11;
        /// Whether a polygon that crosses the far plane is clipped there, and not dropped whole.
        #[doc(alias = "POLY_RENDER_FAR_POLYS")]
        far_clipping, with_far_clipping: bool = 12..=12;
        /// Whether a polygon smaller than a pixel is drawn even beyond
        /// [`Gl::dot_cutoff`](crate::gl::Gl::dot_cutoff).
        #[doc(alias = "POLY_RENDER_1DOT_POLYS")]
        distant_dots, with_distant_dots: bool = 13..=13;
        /// Whether pixels are drawn only at the depth already there, and not in front of it: for a
        /// second coat on the same surface.
        #[doc(alias = "POLY_DEPTH_TEST_EQUAL")]
        depth_equal, with_depth_equal: bool = 14..=14;
        /// Whether fog applies.
        #[doc(alias = "POLY_FOG")]
        fog, with_fog: bool = 15..=15;
        /// 31 is solid, 1 to 30 translucent, and 0 a wireframe.
        #[doc(alias = "POLY_ALPHA")]
        alpha, with_alpha: u8 = 16..=20;
        /// 0 to 63. Translucent polygons blend only over other IDs; edges are marked between IDs.
        #[doc(alias = "POLY_ID")]
        id, with_id: u8 = 24..=29;
    }
}

impl PolygonAttr {
    /// Solid and unlit, with the back hidden, ID 0, and clipped at the far plane.
    pub const fn new() -> Self {
        Self(0).with_alpha(31).with_cull(Cull::Back).with_far_clipping(true)
    }

    /// Turns one more light on.
    #[doc(alias = "POLY_FORMAT_LIGHT0")]
    #[inline]
    #[must_use]
    pub const fn with_light(self, light: LightId) -> Self {
        Self(self.0 | Self(0).with_lights(1 << light as u8).0)
    }

    /// Draws outlines only.
    #[must_use]
    pub const fn with_wireframe(self) -> Self {
        self.with_alpha(0)
    }
}

impl Default for PolygonAttr {
    fn default() -> Self {
        Self::new()
    }
}
