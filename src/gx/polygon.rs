//! How vertices group into polygons, and how those are drawn.

use super::LightId;
use crate::register_value::{Field, field_enum, register_value};

field_enum! {
    /// How a run of vertices makes polygons. Anticlockwise on screen is the front.
    ///
    /// A triangle with two equal vertices is a line, and one with three is a dot.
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
    /// Which side of a polygon is hidden. Lines have no sides, and are always drawn.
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
    /// How the vertex colour and the texture make a pixel.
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
    /// How polygons are lit, culled and blended. It takes effect when the next primitive begins.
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
        /// Whether a polygon smaller than a pixel is drawn beyond the cutoff depth.
        #[doc(alias = "POLY_RENDER_1DOT_POLYS")]
        distant_dots, with_distant_dots: bool = 13..=13;
        /// Whether pixels pass at the depth already there, and not in front of it.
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
