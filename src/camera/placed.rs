//! The cameras that a level places.

use super::Camera;
use crate::assets::Thing;
use crate::fx;
use crate::gl::{Gl, Sink};
use crate::gx::MatrixMode;
use crate::math::{Angle, F32, Mat4, Mat4x3, Vec3};

/// At a thing's place, looking [forward](Thing::forward), and upright. It takes a camera's near and
/// far, and the field of view of one that is not orthographic.
impl From<Thing<'_>> for Camera {
    fn from(thing: Thing<'_>) -> Self {
        let back = thing.axes()[2];
        let pitch = Angle::atan2(back.y, Vec3 { y: F32::ZERO, ..back }.length());
        let mut camera = Self::new(thing.place(), thing.yaw(), pitch);
        if thing.is_camera() {
            let [field_of_view, _, near, far] = thing.detail();
            (camera.near, camera.far) = (F32::from_bits(near), F32::from_bits(far));
            if field_of_view != 0 {
                camera.field_of_view = Angle::from_bits(field_of_view);
            }
        }
        camera
    }
}

impl<S: Sink> Gl<S> {
    /// Shows the world as a level's camera sees it, even one that rolls or is orthographic. It
    /// replaces both matrices, as [`Camera::apply`] does. Panics if the thing is not a camera.
    ///
    /// The view keeps the camera's height, and is as wide as the screen makes that. It is half a pixel
    /// right of and below a `Camera`'s, which puts its edges where the editor has them.
    #[track_caller]
    pub fn look_through(&mut self, camera: Thing<'_>) {
        assert!(camera.is_camera(), "`{}` is not a camera", camera.name());
        let [field_of_view, half_height, near, far] = camera.detail();
        let [half_height, near, far] = [half_height, near, far].map(F32::from_bits);
        let mut projection = match field_of_view {
            0 => parallel(half_height, near, far),
            bits => Mat4::perspective(Angle::from_bits(bits), fx!(4.0 / 3.0), near..far),
        };
        // The engine rounds each vertex left and up. Half a pixel right and down makes that the nearest.
        for [x, y, _, w] in &mut projection.rows {
            (*x, *y) = (*x + *w / 256, *y - *w / 192);
        }
        self.matrix_mode(MatrixMode::ModelView);
        self.projection(&projection);
        self.load_matrix_4x3(&Mat4x3::view(camera.place(), camera.axes()));
    }
}

/// [`Mat4::ortho`] times `half_height`, which shows the same, and is exact however wide it is.
fn parallel(half_height: F32, near: F32, far: F32) -> Mat4 {
    let (zero, squeeze) = (F32::ZERO, (half_height * 2).saturating_div(far - near));
    let squeeze = F32::ZERO - squeeze.max(F32::EPSILON);
    Mat4 {
        rows: [
            [fx!(0.75), zero, zero, zero],
            [zero, F32::ONE, zero, zero],
            [zero, zero, squeeze, zero],
            [zero, zero, squeeze.saturating_mul(near).saturating_sub(half_height), half_height],
        ],
    }
}
