//! Depth, and the fog that depends on it.

use core::ops::Range;

use crate::math::{F32, Mat4, Rgb15, Vec3};

/// How far away a pixel is, as the depth buffer counts it, in the 15 bits that [`Fog`] and the rear
/// plane take.
///
/// It is not a distance. Under z-buffering, which is the default, most of its range lies close to
/// the camera: use [`from_z`](Self::from_z). Under [w-buffering](super::SwapBuffers::w_buffering)
/// it is even: use [`from_w`](Self::from_w).
///
/// ```
/// use ferrids::{gx::Depth, prelude::*};
///
/// let lens = Mat4::perspective(deg!(60), fx!(4.0 / 3.0), fx!(1)..fx!(100));
/// // A tenth of the way to the far plane is over nine tenths of the range.
/// assert!(Depth::from_z(fx!(10), &lens).to_bits() > 0x7FFF / 10 * 9);
/// assert_eq!(Depth::from_w(fx!(10)).to_bits(), 80);
/// ```
#[doc(alias = "fixed12d3")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Depth(u16);

impl Depth {
    /// In front of everything.
    pub const NEAREST: Self = Self(0);
    /// Behind everything.
    #[doc(alias = "GL_MAX_DEPTH")]
    pub const FARTHEST: Self = Self(0x7FFF);

    /// From the register's bits, clamped to 15.
    pub const fn from_bits(bits: u16) -> Self {
        Self::clamped(bits as i32)
    }

    /// The register's bits.
    pub const fn to_bits(self) -> u16 {
        self.0
    }

    /// The depth at a distance from the camera under w-buffering: eighths of a unit.
    pub const fn from_w(distance: F32) -> Self {
        Self::clamped(distance.to_bits() >> 9)
    }

    /// The depth at a distance from the camera under z-buffering, which the projection decides.
    #[track_caller]
    pub fn from_z(distance: F32, projection: &Mat4) -> Self {
        let clip = (Vec3::Z * -distance).extend(F32::ONE) * *projection;
        match clip.w.to_bits() {
            ..=0 => Self::NEAREST,
            w => {
                let part = crate::math::unit::divide(i64::from(clip.z.to_bits()) << 14, w);
                Self::clamped((part + 0x3FFF).clamp(0, 0x7FFF) as i32)
            }
        }
    }

    const fn clamped(bits: i32) -> Self {
        Self(if bits < 0 {
            0
        } else if bits > 0x7FFF {
            0x7FFF
        } else {
            bits as u16
        })
    }
}

/// Fades pixels to a colour by their [`Depth`]: mist, darkness, or a way to hide the far plane.
/// Make one with [`linear`](Self::linear), for
/// [`Renderer::set_fog`](crate::video::Renderer::set_fog).
///
/// A frame has one fog, and it covers only what asks for it: polygons with
/// [`PolygonAttr::fog`](super::PolygonAttr::fog), and a rear plane with
/// [`ClearColor::fog`](super::ClearColor::fog). A translucent polygon gets the fog of what is
/// behind it, unless it has [`translucent_depth`](super::PolygonAttr::translucent_depth).
///
/// ```
/// use ferrids::gx::{Depth, Fog};
/// use ferrids::{prelude::*, render::Simulator};
/// # fn triangle(gl: &mut Gl<impl Sink>) {
/// #     let corners = [vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)];
/// #     gl.begin(Primitive::Triangles, |p| p.vertices(corners));
/// # }
///
/// let mut ds = Simulator::new();
/// let lens = Mat4::perspective(deg!(60), fx!(4.0 / 3.0), fx!(1)..fx!(20));
/// let [clear, thick] = [fx!(2), fx!(6)].map(|distance| Depth::from_z(distance, &lens));
/// ds.renderer.set_fog(Some(&Fog::linear(Some(Rgb15::BLUE), clear..thick)));
///
/// ds.gl.projection(&lens);
/// ds.gl.poly_fmt(PolygonAttr::new().with_fog(true));
/// ds.gl.translate(vec3!(0, 0, -10));
/// triangle(&mut ds.gl);
/// assert_eq!(ds.picture().pixel(128, 96).to_rgb8(), [0, 0, 255]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fog {
    /// The colour that things fade to, or `None` to change their alpha alone.
    #[doc(alias("glFogColor", "GL_FOG_ONLY_ALPHA"))]
    pub color: Option<Rgb15>,
    /// The alpha that things fade to, 0 to 31. At 0 they fade into the 2D layers behind.
    pub alpha: u8,
    /// Where the table starts.
    #[doc(alias = "glFogOffset")]
    pub offset: Depth,
    /// Entry n of the table applies at `offset + (n + 1) * (0x400 >> shift)`. From 0 to 10.
    #[doc(alias = "glFogShift")]
    pub shift: u8,
    /// From 0, none, to 127, nothing but fog. The hardware interpolates between entries.
    #[doc(alias = "glFogDensity")]
    pub densities: [u8; 32],
}

impl Fog {
    /// Fog that thickens evenly from none to full over `depth`, and ends in a solid colour or, with
    /// `None`, in transparency. Panics if the range is empty.
    #[track_caller]
    pub const fn linear(color: Option<Rgb15>, depth: Range<Depth>) -> Self {
        let (start, end) = (depth.start.0 as u32, depth.end.0 as u32);
        assert!(start < end, "fog needs a range of depth");
        let mut shift = 10;
        while shift > 0 && 31 * (0x400 >> shift) < end - start {
            shift -= 1;
        }
        let step = 0x400 >> shift;
        let offset = start.saturating_sub(step);
        let (mut densities, mut entry) = ([127; 32], 0);
        while entry < 31 {
            let density =
                (offset + (entry as u32 + 1) * step).saturating_sub(start) * 127 / (end - start);
            densities[entry] = if density < 127 { density as u8 } else { 127 };
            entry += 1;
        }
        let alpha = if color.is_some() { 31 } else { 0 };
        Self { color, alpha, offset: Depth(offset as u16), shift, densities }
    }
}
