//! Mistakes that a console makes no sound about.

use core::fmt;

/// A [`Mistake`], and the command that made it. A console reports none of them, and only draws the
/// wrong thing, so have a test assert that there are none.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// let mut gl = Gl::new(EngineModel::new());
/// (0..2049).for_each(|_| gl.dot(Vertex::ORIGIN));
/// let diagnostic = gl.model().diagnostics()[0];
/// assert!(diagnostic.to_string().contains("over 2048 polygons"));
/// assert!(gl.model().commands()[diagnostic.command].opcode().is_vertex());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The command's index, from 0, not counting padding.
    pub command: usize,
    /// What is wrong.
    pub mistake: Mistake,
}

macro_rules! mistakes {
    ($($(#[$doc:meta])* $variant:ident $(if $built:meta)?: $text:literal,)*) => {
        /// The kinds of [`Diagnostic`]. `Display` says what goes wrong. More may be added, so a
        /// `match` needs a `_`.
        ///
        /// ```
        /// use ferrids::model::{EngineModel, Mistake};
        /// use ferrids::prelude::*;
        ///
        /// let mut gl = Gl::new(EngineModel::new());
        /// let too_short = Normal::new(V10::ZERO, v10!(-0.5), V10::ZERO);
        /// gl.light(LightId::L0, Rgb15::WHITE, too_short);
        /// assert_eq!(gl.model().diagnostics()[0].mistake, Mistake::LightNotUnit);
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Mistake {
            $($(#[$doc])* $(#[cfg($built)])? $variant,)*
        }

        impl fmt::Display for Mistake {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $($(#[cfg($built)])? Self::$variant => $text,)* })
            }
        }
    };
}

mistakes! {
    /// A normal's length is over 4% from one.
    NormalNotUnit: "the normal is not of unit length, so its lighting is wrong",
    /// A light's direction has a length over 4% from one.
    LightNotUnit: "the light vector is not of unit length, so its lighting is wrong",
    /// A normal or a light was sent while the directional matrix changed lengths by over 4%.
    ScaledDirectionalMatrix: "the directional matrix is scaled, which spoils lighting; scale with MTX_SCALE",
    /// The `POLYGON_ATTR` here changed the lights, and vertices followed before any `BEGIN_VTXS`.
    LightsChangedAfterBegin: "lights enabled or disabled after BEGIN_VTXS have no effect until the next one",
    /// The normal here came before the `BEGIN_VTXS` that changed the lights of its vertices.
    NormalBeforeBegin: "this NORMAL was lit before the BEGIN_VTXS that enables its lights",
    /// The material changed here, and a lit vertex followed with no normal between.
    MaterialWithoutNormal: "the material changed, but a vertex followed with no new NORMAL to apply it",
    /// The normal here has a highlight, and the projection does not look along -z.
    SpecularWithRotatedProjection: "specular light is wrong under a rotated projection; put the camera in the model-view matrix",
    /// A push, store or restore went past the top of its stack.
    StackOverflow: "matrix stack overflow",
    /// A pop went past the bottom of its stack.
    StackUnderflow: "matrix stack underflow",
    /// The primitive that begins here ends on part of a polygon.
    UnfinishedPolygon: "the primitive that begins here has an unfinished polygon, which locks the hardware up",
    /// The polygon completed here is the frame's first past the limit.
    TooManyPolygons: "over 2048 polygons in a frame; the rest are dropped",
    /// The polygon completed here is the frame's first whose vertices do not fit.
    TooManyVertices: "over 6144 vertices in a frame; the rest are dropped",
    /// The polygon completed here is the last on the first rows that a console would probably not
    /// draw in time. Only the host's renderer reports it, and its `Scanline`s give the margin.
    ScanlineOverload if not(ds): "by an estimate that no capture confirms, a console runs out of time on the rows of this polygon; draw fewer or narrower polygons there",
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "command {}: {}", self.command, self.mistake)
    }
}
