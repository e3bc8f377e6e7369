//! Positions and directions, packed as the vertex and normal commands take them.

use core::fmt;
use core::ops::Neg;

use crate::math::{OutOfRange, V10, V16, Vec3};
use crate::register_value::register_value;

register_value! {
    /// A direction of length one: the way that a surface faces, or that a light shines. Sending one
    /// is what makes the hardware light the vertices that follow.
    ///
    /// The hardware neither works normals out nor normalises them, and one of another length is lit
    /// wrongly. [`normal!`](crate::normal) and [`Normal::toward`] give the right length.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let [a, b, c] = [vec3!(0, 0, 0), vec3!(0, 0, 3), vec3!(3, 0, 0)];
    /// assert_eq!(Normal::toward((b - a).cross(c - a)), normal!(0, 1, 0)); // A floor faces up.
    /// ```
    #[doc(alias("NORMAL", "NORMAL_PACK"))]
    pub struct Normal(u32) {
        /// To the right.
        x, with_x: V10 = 0..=9;
        /// Up.
        y, with_y: V10 = 10..=19;
        /// Toward the viewer.
        z, with_z: V10 = 20..=29;
    }
}

impl Normal {
    /// From components, as they are.
    #[inline]
    pub const fn new(x: V10, y: V10, z: V10) -> Self {
        Self(0).with_x(x).with_y(y).with_z(z)
    }

    /// The direction of a vector of any length.
    #[inline]
    pub fn toward(direction: Vec3) -> Self {
        let [x, y, z] = direction.normalize().to_array().map(V10::saturating_from);
        Self::new(x, y, z)
    }

    /// The direction of a vector of any length. Panics if it is zero or not finite.
    ///
    /// Called at run time, this links software floating point into the ROM.
    #[track_caller]
    pub const fn from_f64(x: f64, y: f64, z: f64) -> Self {
        let longest = x.abs().max(y.abs()).max(z.abs());
        assert!(longest > 0.0 && (x + y + z).is_finite(), "a direction needs a length");
        let (x, y, z) = (x / longest, y / longest, z / longest);
        // Newton's square root: `core` has none, and this one starts between 1 and 3.
        let (mut length, mut steps) = (1.5, 6);
        while steps > 0 {
            length = (length + (x * x + y * y + z * z) / length) / 2.0;
            steps -= 1;
        }
        Self::new(V10::from_f64(x / length), V10::from_f64(y / length), V10::from_f64(z / length))
    }

    /// The same direction in 20.12.
    #[inline]
    pub fn to_vec3(self) -> Vec3 {
        Vec3::new(self.x().widen(), self.y().widen(), self.z().widen())
    }
}

impl Neg for Normal {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x(), -self.y(), -self.z())
    }
}

/// A [`Normal`] constant. The three numbers give a direction, and are scaled to length one.
///
/// ```
/// use ferrids::{math::V10, normal};
/// assert_eq!(normal!(0, 0, 1.0).z(), V10::MAX);
/// assert_eq!(normal!(0, 3, 4), normal!(0, 0.6, 0.8));
/// ```
#[macro_export]
macro_rules! normal {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        const { $crate::gx::Normal::from_f64(($x) as f64, ($y) as f64, ($z) as f64) }
    };
}

register_value! {
    /// Two coordinates of a vertex in one word, in the order x, y, z: what
    /// [`Vertices::vertex_xy`](crate::gl::Vertices::vertex_xy) and its kin send. The third stays as
    /// in the vertex before.
    ///
    /// ```
    /// use ferrids::{gx::VertexPair, prelude::*};
    ///
    /// assert_eq!(VertexPair::new(v16!(1), v16!(0.5)).to_bits(), 0x0800_1000);
    /// ```
    #[doc(alias("VERTEX_PACK", "VTX_XY", "VTX_XZ", "VTX_YZ"))]
    pub struct VertexPair(u32) {
        /// x, or y in `VTX_YZ`.
        first, with_first: V16 = 0..=15;
        /// y in `VTX_XY`, otherwise z.
        second, with_second: V16 = 16..=31;
    }
}

impl VertexPair {
    /// From its coordinates.
    #[inline]
    pub const fn new(first: V16, second: V16) -> Self {
        Self(0).with_first(first).with_second(second)
    }
}

/// A corner of a polygon, in its mesh's own space. Write a constant with
/// [`vertex!`](crate::vertex). It is only a position: colours, normals and texture coordinates are
/// sent before it.
///
/// Each coordinate is from -8 to just under 8. The world can be far larger, since matrices place
/// and [`scale`](crate::gl::Gl::scale) each mesh.
///
/// ```
/// use ferrids::{model::EngineModel, prelude::*};
///
/// assert!(Vertex::try_from(vec3!(100, 0, 0)).is_err());
///
/// let mut gl = Gl::new(EngineModel::new());
/// gl.scale(vec3!(25, 25, 25));
/// assert_eq!(gl.position_test(vertex!(4, 0, 0)).x, fx!(100));
/// ```
#[doc(alias = "VTX_16")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Vertex {
    xy: VertexPair,
    z: VertexPair,
}

impl Vertex {
    /// (0, 0, 0)
    pub const ORIGIN: Self = Self::new(V16::ZERO, V16::ZERO, V16::ZERO);

    /// From coordinates. For constants there is [`vertex!`](crate::vertex).
    #[inline]
    pub const fn new(x: V16, y: V16, z: V16) -> Self {
        Self { xy: VertexPair::new(x, y), z: VertexPair::new(z, V16::ZERO) }
    }

    /// x, y and z.
    #[inline]
    pub fn to_array(self) -> [V16; 3] {
        [self.xy.first(), self.xy.second(), self.z.first()]
    }

    /// The same position in 20.12.
    #[inline]
    pub fn to_vec3(self) -> Vec3 {
        self.to_array().map(V16::widen).into()
    }

    /// The parameters of `VTX_16`.
    #[inline(always)]
    pub const fn to_words(self) -> [u32; 2] {
        [self.xy.0, self.z.0]
    }

    /// From the parameters of `VTX_16`.
    #[inline]
    pub const fn from_words([xy, z]: [u32; 2]) -> Self {
        Self { xy: VertexPair(xy), z: VertexPair(z).with_second(V16::ZERO) }
    }
}

impl From<[V16; 3]> for Vertex {
    #[inline]
    fn from([x, y, z]: [V16; 3]) -> Self {
        Self::new(x, y, z)
    }
}

impl TryFrom<Vec3> for Vertex {
    type Error = OutOfRange;
    #[inline]
    fn try_from(point: Vec3) -> Result<Self, OutOfRange> {
        Ok(Self::new(point.x.try_into()?, point.y.try_into()?, point.z.try_into()?))
    }
}

/// A [`Vertex`] constant. A coordinate out of range fails the build.
#[macro_export]
macro_rules! vertex {
    ($x:expr, $y:expr, $z:expr $(,)?) => {
        $crate::gx::Vertex::new($crate::v16!($x), $crate::v16!($y), $crate::v16!($z))
    };
}

register_value! {
    /// A [`Vertex`] in one word and not two, for
    /// [`Vertices::vertex_10`](crate::gl::Vertices::vertex_10). It makes a display list smaller.
    ///
    /// It has the same range, but in steps of 1/64.
    ///
    /// ```
    /// use ferrids::{gx::Vertex10, prelude::*};
    ///
    /// assert_eq!(Vertex10::exact(vertex!(1, 0.5, 0)), Some(Vertex10::new(64, 32, 0)));
    /// assert_eq!(Vertex10::exact(vertex!(0.01, 0, 0)), None);
    /// ```
    #[doc(alias = "VTX_10")]
    pub struct Vertex10(u32) {
        /// x in 64ths, from -512 to 511.
        x, with_x: i16 = 0..=9;
        /// y in 64ths, from -512 to 511.
        y, with_y: i16 = 10..=19;
        /// z in 64ths, from -512 to 511.
        z, with_z: i16 = 20..=29;
    }
}

impl Vertex10 {
    /// From coordinates in 64ths. Panics unless each is from -512 to 511.
    #[inline]
    #[track_caller]
    pub const fn new(x: i16, y: i16, z: i16) -> Self {
        Self(0).with_x(x).with_y(y).with_z(z)
    }

    /// The same position as `vertex`, if it lies on the grid.
    pub fn exact(vertex: Vertex) -> Option<Self> {
        let [x, y, z] = vertex.to_array().map(|axis| axis.to_bits() >> 6);
        Some(Self::new(x, y, z)).filter(|coarse| coarse.to_vertex() == vertex)
    }

    /// The same position at full width.
    #[inline]
    pub fn to_vertex(self) -> Vertex {
        [self.x(), self.y(), self.z()].map(|axis| V16::from_bits(axis << 6)).into()
    }
}

register_value! {
    /// A vertex as a step from the one before, in one word and at full precision, for
    /// [`Vertices::vertex_diff`](crate::gl::Vertices::vertex_diff).
    ///
    /// The step must be less than 1/8 along each axis.
    ///
    /// ```
    /// use ferrids::{gx::VertexDiff, prelude::*};
    ///
    /// let (from, to) = (vertex!(1, 1, 1), vertex!(1.1, 1, 1));
    /// assert_eq!(VertexDiff::between(from, to).unwrap().apply(from), to);
    /// assert_eq!(VertexDiff::between(from, vertex!(2, 1, 1)), None);
    /// ```
    #[doc(alias = "VTX_DIFF")]
    pub struct VertexDiff(u32) {
        /// The change of x in 4096ths, from -512 to 511.
        x, with_x: i16 = 0..=9;
        /// The change of y in 4096ths, from -512 to 511.
        y, with_y: i16 = 10..=19;
        /// The change of z in 4096ths, from -512 to 511.
        z, with_z: i16 = 20..=29;
    }
}

impl VertexDiff {
    /// Panics unless each change is from -1/8 to just under 1/8.
    #[inline]
    #[track_caller]
    pub const fn new(x: V16, y: V16, z: V16) -> Self {
        Self(0).with_x(x.to_bits()).with_y(y.to_bits()).with_z(z.to_bits())
    }

    /// The step from one vertex to another, if they are close enough.
    pub fn between(from: Vertex, to: Vertex) -> Option<Self> {
        let (from, to) = (from.to_array(), to.to_array());
        let step = |axis: usize| {
            to[axis].checked_sub(from[axis]).filter(|step| (-512..512).contains(&step.to_bits()))
        };
        Some(Self::new(step(0)?, step(1)?, step(2)?))
    }

    /// Where the step leads. As on the hardware, a coordinate that leaves the range wraps.
    #[inline]
    pub fn apply(self, from: Vertex) -> Vertex {
        let (from, step) = (from.to_array(), [self.x(), self.y(), self.z()]);
        [0, 1, 2].map(|axis| from[axis].wrapping_add(V16::from_bits(step[axis]))).into()
    }
}

/// A box around a mesh, with its sides along the axes. [`Gl::box_test`](crate::gl::Gl::box_test)
/// says whether it is in view, so that a game can skip what is not.
///
/// It is a corner and a size, not two corners, and each side is under 8 long. Only its faces are
/// tested, so a box that holds the whole view counts as hidden.
///
/// ```
/// use ferrids::{gx::Bounds, model::EngineModel, prelude::*};
///
/// const BARREL: Bounds = Bounds::new([v16!(-0.5); 3], [v16!(1); 3]);
///
/// let mut gl = Gl::new(EngineModel::new());
/// assert!(gl.box_test(BARREL));
/// gl.translate(vec3!(5, 0, 0));
/// assert!(!gl.box_test(BARREL));
/// ```
#[doc(alias = "BOX_TEST")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    corner: [V16; 3],
    size: [V16; 3],
}

impl Bounds {
    /// The box from `corner` to `corner + size`. Panics if the far corner is out of range.
    #[track_caller]
    pub const fn new(corner: [V16; 3], size: [V16; 3]) -> Self {
        let mut axis = 0;
        while axis < 3 {
            assert!(corner[axis].checked_add(size[axis]).is_some(), "a box must lie within -8..8");
            axis += 1;
        }
        Self { corner, size }
    }

    /// The corner that the box is measured from.
    pub const fn corner(self) -> [V16; 3] {
        self.corner
    }

    /// Width, height and depth.
    pub const fn size(self) -> [V16; 3] {
        self.size
    }

    #[inline]
    pub(crate) fn to_words(self) -> [u32; 3] {
        let ([x, y, z], [width, height, depth]) = (self.corner, self.size);
        [(x, y), (z, width), (height, depth)].map(|(low, high)| VertexPair::new(low, high).0)
    }

    pub(crate) fn from_words(words: [u32; 3]) -> Self {
        let [a, b, c] = words.map(VertexPair);
        Self {
            corner: [a.first(), a.second(), b.first()],
            size: [b.second(), c.first(), c.second()],
        }
    }
}

macro_rules! display {
    ($($trait:ident for $name:ident: |$this:ident| $format:literal, $($value:expr),*;)*) => {$(
        impl fmt::$trait for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = *self;
                write!(f, $format, $($value),*)
            }
        }
    )*};
}

display! {
    Display for Normal: |n| "({}, {}, {})", n.x(), n.y(), n.z();
    Display for VertexPair: |pair| "({}, {})", pair.first(), pair.second();
    Display for Vertex: |vertex| "{}", vertex.to_vec3();
    Debug for Vertex: |vertex| "Vertex{}", vertex;
    Display for Vertex10: |coarse| "{}", coarse.to_vertex();
    Display for VertexDiff: |step| "{}", step.apply(Vertex::ORIGIN);
}
