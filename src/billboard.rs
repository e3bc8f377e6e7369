//! Flat pictures that turn to face the camera: flames, sparks, far trees.

use core::ops::RangeInclusive;

use crate::assets::TextureRegion;
use crate::camera::Camera;
use crate::gl::order::{Area, Bounds, Claim};
use crate::gl::{Gl, Sink};
use crate::gx::{Cull, MatrixMode, PolygonAttr, Primitive, TexCoord, Vertex10};
use crate::math::{Angle, F32, Mat3, Mat4x3, Rgb15, Vec3, unit};

/// How a [`Billboard`] turns toward the camera. Either way it is flat, and is never seen from the
/// side.
///
/// ```
/// use ferrids::billboard::{Billboard, Facing};
/// use ferrids::{assets::TextureRegion, prelude::*};
///
/// let spark = Billboard::new(Vec3::ZERO, fx!(1), TextureRegion::new(0, 0, 16, 16));
/// assert_eq!(spark.facing, Facing::Camera);
/// let tree = spark.with_facing(Facing::Upright);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facing {
    /// Flat to the screen, as a spark or a glow is.
    #[default]
    Camera,
    /// Only about the y axis, as a tree or a flame does. From above, it is thin.
    Upright,
}

/// A rectangle of a texture, at a place in the world, for [`Billboards::draw`].
///
/// It is one unlit quad. Being flat, it cuts into a wall or floor that is nearer than half its size.
///
/// ```
/// use ferrids::billboard::{Billboard, Facing};
/// use ferrids::{assets::TextureRegion, prelude::*};
///
/// const FLAME: Billboard = Billboard::new(vec3!(3, 1.5, 0), fx!(1), TextureRegion::new(0, 0, 16, 32))
///     .with_size(fx!(0.5), fx!(1))
///     .with_facing(Facing::Upright);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Billboard {
    /// Its middle.
    pub position: Vec3,
    /// In the world's units. Below zero, it is mirrored.
    pub width: F32,
    /// In the world's units. Below zero, it is upside down.
    pub height: F32,
    /// The part of the bound texture that it shows.
    pub region: TextureRegion,
    /// What the texture is multiplied by.
    pub color: Rgb15,
    /// From 0, which is not drawn, to 31, which is solid.
    pub alpha: u8,
    /// How far it is turned anticlockwise in its own plane.
    pub roll: Angle,
    /// How it turns toward the camera.
    pub facing: Facing,
}

impl Billboard {
    /// A white, solid square that is flat to the screen.
    #[inline]
    pub const fn new(position: Vec3, size: F32, region: TextureRegion) -> Self {
        let (color, roll, facing) = (Rgb15::WHITE, Angle::ZERO, Facing::Camera);
        Self { position, width: size, height: size, region, color, alpha: 31, roll, facing }
    }

    /// With this [`width`](Self::width) and [`height`](Self::height).
    #[must_use]
    pub const fn with_size(self, width: F32, height: F32) -> Self {
        Self { width, height, ..self }
    }

    /// With this [`color`](Self::color).
    #[must_use]
    pub const fn with_color(self, color: Rgb15) -> Self {
        Self { color, ..self }
    }

    /// With this [`alpha`](Self::alpha).
    #[must_use]
    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }

    /// With this [`roll`](Self::roll).
    #[must_use]
    pub const fn with_roll(self, roll: Angle) -> Self {
        Self { roll, ..self }
    }

    /// With this [`facing`](Self::facing).
    #[must_use]
    pub const fn with_facing(self, facing: Facing) -> Self {
        Self { facing, ..self }
    }
}

/// Draws [`Billboard`]s from the bound texture. [`Gl::billboards`] gives one.
///
/// Translucent ones blend in the order that they are drawn, in one call or many, and each takes a
/// polygon ID from the frame's. The engine does not sort by depth, so draw the far ones first.
///
/// ```
/// # use ferrids::{billboard::Billboard, camera::Camera, prelude::*};
/// fn draw(gl: &mut Gl<impl Sink>, camera: &Camera, atlas: &Texture, flames: &[Billboard]) {
///     gl.bind_texture(atlas);
///     gl.billboards(camera, |b| flames.iter().for_each(|flame| b.draw(flame)));
/// }
/// ```
pub struct Billboards<'a, S> {
    gl: &'a mut Gl<S>,
    eye: Vec3,
    /// From the world's axes to the camera's.
    rotation: Mat3,
    attributes: PolygonAttr,
    /// The game's own range of IDs, and the next of them.
    ids: Option<(u8, u8, u8)>,
    view: Bounds,
    /// How many pixels a unit spans across and down, at a distance of one, with 18 bits of fraction.
    focal_lengths: [i32; 2],
}

impl<S: Sink> Gl<S> {
    /// Draws [`Billboards`] as `camera` sees them, which must be the one that set the projection.
    ///
    /// They take their fog and depth settings from the current polygon attributes. Afterwards those
    /// and the matrices are as they were, and the colour is white. Panics if the model-view stack is full.
    #[track_caller]
    pub fn billboards<R>(
        &mut self,
        camera: &Camera,
        draw: impl FnOnce(&mut Billboards<'_, S>) -> R,
    ) -> R {
        let before = self.style().attributes;
        let [x, y, z, _] = camera.view().rows;
        let result = self.in_mode(MatrixMode::ModelView, |gl| {
            gl.with_matrix(|gl| {
                let (eye, rotation) = (camera.position, Mat3 { rows: [x, y, z] });
                let attributes = before.with_cull(Cull::None);
                let (view, focal_length) = (gl.view_bounds(), camera.focal_length());
                let focal_lengths = [(view.right - view.left, 256), (view.bottom - view.top, 192)]
                    .map(|(side, whole)| {
                        (focal_length / whole * side).to_bits().saturating_mul(64)
                    });
                let ids = None;
                draw(&mut Billboards { gl, eye, rotation, attributes, ids, view, focal_lengths })
            })
        });
        self.color(Rgb15::WHITE);
        self.refresh_attributes(before);
        result
    }
}

impl<S: Sink> Billboards<'_, S> {
    /// Has later ones go through these polygon IDs in turn, as for the colour of an outline. They then
    /// blend only over things of other IDs. Panics if there are none, or one is above 63.
    #[track_caller]
    pub fn set_ids(&mut self, ids: RangeInclusive<u8>) {
        assert!(!ids.is_empty() && *ids.end() < 64, "polygon IDs are 0 to 63");
        self.ids = Some((*ids.start(), *ids.end(), *ids.start()));
    }

    /// Where on the screen a box in the camera's space may show, from its middle and half its size.
    #[inline]
    fn area(&self, centre: Vec3, [across, up, deep]: [i32; 3]) -> Area {
        let (view, [wide, high]) = (self.view, self.focal_lengths);
        let [x, y, z] = centre.to_array().map(F32::to_bits);
        // Past these limits the sums below would overflow.
        let lengths = x.unsigned_abs() | y.unsigned_abs() | (across | up | deep) as u32;
        if lengths >= 1 << 23 || !(-1 << 23..=-256).contains(&z) || wide.max(high) == i32::MAX {
            return Area::new(view);
        }
        let times = |a: i32, b: i32| ((i64::from(a) * i64::from(b)) >> 32) as i32;
        let inverse = (unit::divide(i32::MAX.into(), -z) as i32) << 7;
        // Leaning moves a point on screen by up to this, with a little more for the rounding.
        let slack = times(deep << 8, inverse >> 7) + 3;
        let axis = |middle: i32, at: i32, reach: i32, focal_length: i32| {
            let scale = times(focal_length, inverse);
            let (at, reach) = (middle + times(at << 8, scale), times(reach << 8, scale) + slack);
            (at - reach, at + reach)
        };
        let (left, right) = axis((view.left + view.right) >> 1, x, across, wide);
        let (top, bottom) = axis((view.top + view.bottom) >> 1, -y, up, high);
        let bounds = Bounds { left, top, right, bottom };
        if bounds.meets(view) { Area::new(bounds) } else { Area::NOWHERE }
    }

    /// Draws one, unless it is behind the camera.
    pub fn draw(&mut self, billboard: &Billboard) {
        let &Billboard { position, width, height, region, color, alpha, roll, facing } = billboard;
        // Measured from the eye, so that it is as exact anywhere in the world.
        let centre = (position - self.eye) * self.rotation;
        if alpha == 0 || centre.z > width.abs() + height.abs() {
            return;
        }
        let zero = F32::ZERO;
        let (mut across, mut up) = ([width, zero, zero], [zero, height, zero]);
        if roll != Angle::ZERO {
            let (sin, cos) = (roll.sin(), roll.cos());
            (across, up) = ([width * cos, width * sin, zero], [-height * sin, height * cos, zero]);
        }
        if facing == Facing::Upright {
            let [_, rise, lean] = self.rotation.rows[1];
            let tilted = |[x, y, _]: [F32; 3]| [x, y * rise, y * lean];
            (across, up) = (tilted(across), tilted(up));
        }
        self.gl.load_matrix_4x3(&Mat4x3 { rows: [across, up, [zero; 3], centre.to_array()] });
        let half =
            |axis: usize| (across[axis].to_bits() / 2).abs() + (up[axis].to_bits() / 2).abs();
        let area = self.area(centre, [half(0), half(1), half(2)]);
        let claim = match &mut self.ids {
            Some((first, last, next)) => {
                let after = if next == last { *first } else { *next + 1 };
                Claim::Fixed(area, core::mem::replace(next, after))
            }
            None => Claim::Any(area),
        };
        let attributes = self.gl.with_shared_id(self.attributes.with_alpha(alpha.min(31)), claim);
        self.gl.set_attributes(attributes);

        // A side can reach its end's value, which must not be a neighbour's texel.
        let ((s, t), (columns, rows)) = (region.position(), region.size());
        let ends = |first: i32, texels: i32| {
            (16 * first as u32, (16 * (first + texels) - 1) as u32 & 0xFFFF)
        };
        let ((left, right), (top, bottom)) = (ends(s, columns), ends(t, rows));
        self.gl.color(color);
        self.gl.begin(Primitive::Quads, |p| {
            let mut corner = |s: u32, t: u32, vertex: Vertex10| {
                p.tex_coord(TexCoord::from_bits(s | t << 16));
                p.vertex_10(vertex);
            };
            corner(left, top, const { Vertex10::new(-32, 32, 0) });
            corner(left, bottom, const { Vertex10::new(-32, -32, 0) });
            corner(right, bottom, const { Vertex10::new(32, -32, 0) });
            corner(right, top, const { Vertex10::new(32, 32, 0) });
        });
    }
}
