//! Where the world is seen from, and which part of it is under the stylus.
//!
//! [`Camera`] and [`FollowCamera`] are for 3D, and [`Camera2d`] for a map of tiles.

mod boom;
mod flat;
mod follow;
mod hearing;
mod placed;

pub use flat::Camera2d;
pub use follow::FollowCamera;

use crate::gl::{Gl, Sink};
use crate::gx::MatrixMode;
use crate::math::{Angle, F32, Mat4, Mat4x3, Ray, Vec3, unit};
use crate::{deg, fx};

const HALF_WIDTH: i32 = 128;
const HALF_HEIGHT: i32 = 96;

/// An upright view in perspective that fills the screen.
///
/// The 3D engine knows only matrices. This keeps what they were made from, so that a game can also go
/// from a pixel to the world and back. It does not roll, and knows of no other viewport.
///
/// ```
/// use ferrids::{camera::Camera, prelude::*};
///
/// let camera = Camera::looking_at(vec3!(0, 6, 8), Vec3::ZERO);
/// let touched = camera.ray((200, 120)).at_height(F32::ZERO).unwrap();
/// assert_eq!(camera.project(touched), Some((200, 120)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Camera {
    /// The eye.
    pub position: Vec3,
    /// At zero it looks along -z. More turns it to the left, as [`Gl::rotate_y`] would.
    pub yaw: Angle,
    /// How far it looks down.
    pub pitch: Angle,
    /// From the screen's top to its bottom. It starts as 45 degrees.
    pub field_of_view: Angle,
    /// Nothing nearer is drawn. It starts as 0.25.
    pub near: F32,
    /// Nothing farther is drawn. It starts as 64.
    pub far: F32,
}

impl Camera {
    /// At a place, turned and tilted.
    pub const fn new(position: Vec3, yaw: Angle, pitch: Angle) -> Self {
        Self { position, yaw, pitch, field_of_view: deg!(45), near: fx!(0.25), far: fx!(64) }
    }

    /// At a place, with `target` in the middle of the screen.
    pub fn looking_at(position: Vec3, target: Vec3) -> Self {
        let back = position - target;
        let level = Vec3 { y: F32::ZERO, ..back }.length();
        Self::new(position, Angle::atan2(back.x, back.z), Angle::atan2(back.y, level))
    }

    /// Toward the screen's right. It is always level.
    pub fn right(&self) -> Vec3 {
        Vec3::new(self.yaw.cos(), F32::ZERO, -self.yaw.sin())
    }

    /// Toward the screen's top.
    pub fn up(&self) -> Vec3 {
        Vec3 { y: self.pitch.cos(), ..self.heading() * self.pitch.sin() }
    }

    /// Along the line of sight.
    pub fn forward(&self) -> Vec3 {
        Vec3 { y: -self.pitch.sin(), ..self.heading() * self.pitch.cos() }
    }

    /// Forward, but level: the way that up on the D-pad should walk.
    pub fn heading(&self) -> Vec3 {
        Vec3::new(-self.yaw.sin(), F32::ZERO, -self.yaw.cos())
    }

    /// The matrix from the world to the camera's space.
    pub fn view(&self) -> Mat4x3 {
        Mat4x3::view(self.position, [self.right(), self.up(), -self.forward()])
    }

    /// The projection. Panics as [`Mat4::perspective`] does.
    #[track_caller]
    pub fn projection(&self) -> Mat4 {
        Mat4::perspective(self.field_of_view, fx!(4.0 / 3.0), self.near..self.far)
    }

    /// Replaces the projection and the model-view matrix, and leaves the latter current. Lights that
    /// are set after this stay fixed in the world.
    #[track_caller]
    pub fn apply(&self, gl: &mut Gl<impl Sink>) {
        gl.matrix_mode(MatrixMode::ModelView);
        gl.projection(&self.projection());
        gl.load_matrix_4x3(&self.view());
    }

    /// How many pixels a unit spans, at a distance of one.
    pub(crate) fn focal_length(&self) -> F32 {
        let half = self.field_of_view / 2;
        half.cos() / half.sin() * HALF_HEIGHT
    }

    /// The ray from the eye through the middle of a pixel, such as the stylus's. Its direction has
    /// a length of one.
    #[doc(alias("gluUnProject", "unproject"))]
    pub fn ray(&self, (x, y): (i32, i32)) -> Ray {
        let (across, up) =
            (F32::from_int(x - HALF_WIDTH) + fx!(0.5), F32::from_int(HALF_HEIGHT - y) - fx!(0.5));
        let direction =
            self.right() * across + self.up() * up + self.forward() * self.focal_length();
        Ray::new(self.position, direction.normalize())
    }

    /// The pixel that a point is in, which may be off the screen. `None` if it is nearer than
    /// [`near`](Self::near), or behind.
    #[doc(alias = "gluProject")]
    pub fn project(&self, point: Vec3) -> Option<(i32, i32)> {
        let to = point - self.position;
        let depth =
            Some(to.dot(self.forward())).filter(|&depth| depth >= self.near.max(F32::EPSILON))?;
        let focal_length = i64::from(self.focal_length().to_bits());
        let pixel = |middle: i32, offset: F32| {
            let offset = unit::divide(i64::from(offset.to_bits()) * focal_length, depth.to_bits());
            middle + F32::clamp_wide(offset).floor()
        };
        Some((pixel(HALF_WIDTH, to.dot(self.right())), pixel(HALF_HEIGHT, -to.dot(self.up()))))
    }
}
