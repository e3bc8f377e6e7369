//! What is baked, and what comes of it. Light and colours are linear, unless they say otherwise.

use glam::{DVec2, DVec3};

/// A level, and how to light it.
#[derive(Default)]
pub struct Scene<'a> {
    /// A quad's halves follow each other.
    pub triangles: Vec<Triangle>,
    /// What [`Triangle::surface`] indexes.
    pub surfaces: Vec<Surface>,
    /// What [`Surface::picture`] indexes.
    pub pictures: Vec<Picture<'a>>,
    /// Any number.
    pub lamps: Vec<Lamp>,
    /// What a white surface shows under an open sky.
    pub sky: DVec3,
    /// The sky's group.
    pub sky_group: usize,
    /// How many groups there are.
    pub groups: usize,
    /// Whether each group should look right with only the first beside it. Otherwise they add up
    /// to the right picture when all are on.
    pub separate_groups: bool,
    /// With none, light comes straight from lamps, glowing faces and the sky.
    pub bounces: u32,
    /// The budget, in which a quad counts as one. Nothing is cut if the mesh has as many.
    pub polygons: Option<usize>,
    /// How many degrees a quad may be folded by.
    pub max_bend: f64,
    /// Positions will be rounded to multiples of this, which is above zero.
    pub step: f64,
}

/// Anticlockwise from the front.
#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    /// Its corners.
    pub corners: [Corner; 3],
    /// Its material.
    pub surface: usize,
}

/// A triangle's corner.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    /// Its place.
    pub position: DVec3,
    /// Of length one.
    pub normal: DVec3,
    /// Its place in the surface's picture.
    pub uv: DVec2,
    /// Multiplies the surface's colour.
    pub color: DVec3,
}

/// A matte material.
#[derive(Clone, Copy, Debug)]
pub struct Surface {
    /// How much of each channel it reflects.
    pub color: DVec3,
    /// Its own light, which leaves both sides.
    pub emission: DVec3,
    /// The group of that light.
    pub group: usize,
    /// Whether that light falls on other things.
    pub shines: bool,
    /// Whether it shows its colour in any light.
    pub unlit: bool,
    /// Multiplies its colour, its emission and its opacity.
    pub picture: Option<usize>,
    /// 1 is solid.
    pub opacity: f64,
    /// Whether light stops at it.
    pub casts_shadow: bool,
    /// Whether its back is drawn too.
    pub double_sided: bool,
}

/// Solid white.
impl Default for Surface {
    fn default() -> Self {
        Self {
            color: DVec3::ONE,
            emission: DVec3::ZERO,
            group: 0,
            shines: true,
            unlit: false,
            picture: None,
            opacity: 1.0,
            casts_shadow: true,
            double_sided: false,
        }
    }
}

/// A texture, in sRGB with alpha.
pub struct Picture<'a> {
    /// In pixels.
    pub size: DVec2,
    /// All of them, in any order.
    pub pixels: &'a [[u8; 4]],
    /// The one at these texture coordinates.
    pub sample: Box<dyn Fn(DVec2) -> [u8; 4] + Sync + 'a>,
}

/// A source of light.
#[derive(Clone, Copy, Debug)]
pub struct Lamp {
    /// A white surface that faces it from one unit away shows this, over pi.
    pub color: DVec3,
    /// Its group.
    pub group: usize,
    /// Its radius, which softens its shadows. A sun's is in radians.
    pub radius: f64,
    /// Where it is, and where it shines.
    pub kind: LampKind,
}

/// A lamp's shape, as in `KHR_lights_punctual`. A direction is the way that the light travels.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum LampKind {
    /// Equally bright everywhere.
    Sun { direction: DVec3 },
    /// Its light fades out by `range`, which may be infinite.
    Point { position: DVec3, range: f64 },
    /// A point whose light also fades between two angles from its direction, in radians.
    Spot { position: DVec3, range: f64, direction: DVec3, inner: f64, outer: f64 },
}

/// A lit mesh.
#[derive(Default, Debug, PartialEq)]
pub struct Baked {
    /// The halves of a quad follow each other.
    pub faces: Vec<Face>,
    /// What [`Face::vertices`] index.
    pub vertices: Vec<Vertex>,
    /// What each picture's sRGB channels must be multiplied by, since no vertex can brighten them.
    pub gains: Vec<DVec3>,
}

/// A piece of one of the scene's triangles, or of several in one plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face {
    /// Anticlockwise from the side that is lit.
    pub vertices: [usize; 3],
    /// Their places in the surface's picture.
    pub uvs: [DVec2; 3],
    /// The scene's surface.
    pub surface: usize,
    /// False if the surface is double-sided, but each side has faces of its own.
    pub double_sided: bool,
    /// Whether it and the next face make a quad.
    pub starts_quad: bool,
}

/// Corners that have one place and one colour.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    /// Its place.
    pub position: DVec3,
    /// Of length one.
    pub normal: DVec3,
    /// What it would show in a white light of one, in sRGB.
    pub diffuse: DVec3,
    /// What it shows of each group, in sRGB. The console adds these up.
    pub light: Vec<DVec3>,
}

impl Triangle {
    pub(crate) fn positions(&self) -> [DVec3; 3] {
        self.corners.map(|corner| corner.position)
    }

    /// At right angles to the front, and twice the area in length.
    pub(crate) fn cross(&self) -> DVec3 {
        let [a, b, c] = self.positions();
        (b - a).cross(c - a)
    }

    /// The point with these shares of the second and third corners. Its normal may be of any length.
    pub(crate) fn blend(&self, DVec2 { x, y }: DVec2) -> Corner {
        let [a, b, c] = &self.corners;
        let mix = |a: DVec3, b: DVec3, c: DVec3| a + (b - a) * x + (c - a) * y;
        Corner {
            position: mix(a.position, b.position, c.position),
            normal: mix(a.normal, b.normal, c.normal),
            uv: a.uv + (b.uv - a.uv) * x + (c.uv - a.uv) * y,
            color: mix(a.color, b.color, c.color),
        }
    }
}
