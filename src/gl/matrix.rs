//! Commands that change the current matrix.

use core::ops::Range;

use super::{Gl, Sink};
use crate::gx::{MatrixMode, Opcode};
use crate::math::{Angle, F32, Mat3, Mat4, Mat4x3, Vec3};

/// A transform applies to vertices before those that were sent earlier, as in OpenGL.
impl<S: Sink> Gl<S> {
    /// Picks the matrix that later commands change.
    #[doc(alias("glMatrixMode", "MTX_MODE"))]
    #[inline]
    pub fn matrix_mode(&mut self, mode: MatrixMode) {
        self.set_mode((mode, false));
    }

    /// Runs `change` in `mode`, then returns to the mode before.
    #[inline]
    pub fn in_mode<R>(&mut self, mode: MatrixMode, change: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.mode();
        self.matrix_mode(mode);
        let result = change(self);
        self.set_mode(before);
        result
    }

    /// Makes the current matrix the identity, which undoes every transform, the camera's included.
    #[doc(alias("glLoadIdentity", "MTX_IDENTITY"))]
    #[inline]
    pub fn load_identity(&mut self) {
        self.put(Opcode::Identity, []);
    }

    /// Replaces the matrix.
    #[doc(alias("glLoadMatrix4x4", "MTX_LOAD_4x4"))]
    #[inline]
    pub fn load_matrix_4x4(&mut self, matrix: &Mat4) {
        self.put(Opcode::Load4x4, matrix.to_words());
    }

    /// Replaces the matrix.
    #[doc(alias("glLoadMatrix4x3", "MTX_LOAD_4x3"))]
    #[inline]
    pub fn load_matrix_4x3(&mut self, matrix: &Mat4x3) {
        self.put(Opcode::Load4x3, matrix.to_words());
    }

    /// Applies any transform.
    #[doc(alias("glMultMatrix4x4", "MTX_MULT_4x4"))]
    #[inline]
    pub fn mult_matrix_4x4(&mut self, matrix: &Mat4) {
        self.put(Opcode::Mult4x4, matrix.to_words());
    }

    /// Applies a rotation and a translation.
    #[doc(alias("glMultMatrix4x3", "MTX_MULT_4x3"))]
    #[inline]
    pub fn mult_matrix_4x3(&mut self, matrix: &Mat4x3) {
        self.put(Opcode::Mult4x3, matrix.to_words());
    }

    /// Applies a rotation. Use [`scale`](Self::scale) to scale: a scale in here would lengthen
    /// normals too, and spoil the lighting.
    #[doc(alias("glMultMatrix3x3", "MTX_MULT_3x3"))]
    #[inline]
    pub fn mult_matrix_3x3(&mut self, matrix: &Mat3) {
        self.put(Opcode::Mult3x3, matrix.to_words());
    }

    /// Moves what is drawn next by `offset`.
    #[doc(alias("glTranslatef32", "glTranslatev", "MTX_TRANS"))]
    #[inline]
    pub fn translate(&mut self, offset: Vec3) {
        self.put(Opcode::Translate, words(offset));
    }

    /// Scales along each axis. Normals and lights keep their length and direction.
    #[doc(alias("glScalef32", "glScalev", "MTX_SCALE"))]
    #[inline]
    pub fn scale(&mut self, factors: Vec3) {
        self.put(Opcode::Scale, words(factors));
    }

    /// Turns what is drawn next around `axis`, anticlockwise as seen from its tip. The axis may
    /// have any length but zero.
    #[doc(alias("glRotatef32i", "glRotatef"))]
    pub fn rotate(&mut self, angle: Angle, axis: Vec3) {
        self.mult_matrix_3x3(&Mat3::rotation(angle, axis));
    }

    /// Turns what is drawn next around the x axis: +y toward +z.
    #[doc(alias("glRotateXi", "glRotateX"))]
    pub fn rotate_x(&mut self, angle: Angle) {
        self.mult_matrix_3x3(&Mat3::rotation_x(angle));
    }

    /// Turns what is drawn next around the y axis: +z toward +x.
    #[doc(alias("glRotateYi", "glRotateY"))]
    pub fn rotate_y(&mut self, angle: Angle) {
        self.mult_matrix_3x3(&Mat3::rotation_y(angle));
    }

    /// Turns what is drawn next around the z axis: +x toward +y.
    #[doc(alias("glRotateZi", "glRotateZ"))]
    pub fn rotate_z(&mut self, angle: Angle) {
        self.mult_matrix_3x3(&Mat3::rotation_z(angle));
    }

    /// Puts the camera at `eye`, facing `target`, as [`Mat4x3::look_at`] does. It adds to the
    /// current matrix, so call [`load_identity`](Self::load_identity) first.
    ///
    /// It belongs in the model-view matrix: in the projection, it puts specular highlights in the
    /// wrong place.
    #[doc(alias("gluLookAtf32", "gluLookAt"))]
    #[track_caller]
    pub fn look_at(&mut self, eye: Vec3, target: Vec3, up: Vec3) {
        self.mult_matrix_4x3(&Mat4x3::look_at(eye, target, up));
    }

    /// Replaces the projection matrix, whatever the mode.
    pub fn projection(&mut self, matrix: &Mat4) {
        self.in_mode(MatrixMode::Projection, |gl| gl.load_matrix_4x4(matrix));
    }

    /// Gives the camera a lens: [`Mat4::perspective`] becomes the projection. The angle is from the
    /// top of the view to the bottom, the screen's `aspect` is `fx!(4.0 / 3.0)`, and `depth` is the
    /// range of distances that are drawn.
    #[doc(alias("gluPerspectivef32", "gluPerspective"))]
    #[track_caller]
    pub fn perspective(&mut self, field_of_view: Angle, aspect: F32, depth: Range<F32>) {
        self.projection(&Mat4::perspective(field_of_view, aspect, depth));
    }

    /// Makes [`Mat4::frustum`] the projection.
    #[doc(alias("glFrustumf32", "glFrustum"))]
    #[track_caller]
    pub fn frustum(&mut self, x: Range<F32>, y: Range<F32>, depth: Range<F32>) {
        self.projection(&Mat4::frustum(x, y, depth));
    }

    /// Makes [`Mat4::ortho`] the projection.
    #[doc(alias("glOrthof32", "glOrtho"))]
    #[track_caller]
    pub fn ortho(&mut self, x: Range<F32>, y: Range<F32>, depth: Range<F32>) {
        self.projection(&Mat4::ortho(x, y, depth));
    }
}

#[inline(always)]
fn words(vector: Vec3) -> [u32; 3] {
    [vector.x.to_bits() as u32, vector.y.to_bits() as u32, vector.z.to_bits() as u32]
}
