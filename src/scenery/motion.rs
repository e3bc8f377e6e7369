//! Textures that scroll, or flip through frames.

use super::Scenery;
use super::units::Shift;
use crate::gl::{Gl, Sink};
use crate::gx::MatrixMode;
use crate::math::{F32, Vec3};

impl Scenery {
    /// Moves the materials that scroll or flip on by one frame of the screen. Without it they stand
    /// still. Only `include_level!` and `level_file!` make such materials.
    pub fn tick(&mut self) {
        if self.data.motions.is_empty() {
            return;
        }
        self.ticks = self.ticks.wrapping_add(1);
        self.shifts.resize(self.textures.len(), [0; 2]);
        for motion in self.data.motions {
            let [index, speed_s, speed_t, step_s, step_t, columns, frames, rate] =
                motion.map(|number| number as u32);
            let frame = ((u64::from(self.ticks) * u64::from(rate)) >> 24) as u32 % frames;
            // A word spans two repeats, after which a mirrored texture is the same again too.
            let shift = |speed: u32, step: u32, steps: u32, side: u32| {
                let phase = speed.wrapping_mul(self.ticks).wrapping_add(step.wrapping_mul(steps));
                ((i64::from(phase as i32) * i64::from(side) + (1 << 26)) >> 27) as i16
            };
            let texture = &self.textures[index as usize];
            self.shifts[index as usize] = [
                shift(speed_s, step_s, frame % columns, texture.width()),
                shift(speed_t, step_t, frame / columns, texture.height()),
            ];
        }
    }
}

impl<S: Sink> Gl<S> {
    #[cold]
    pub(super) fn shift_texture(&mut self, shift: Shift) {
        let [s, t] = shift.map(|sixteenths| F32::from_int(sixteenths.into()));
        self.in_mode(MatrixMode::Texture, |gl| {
            gl.load_identity();
            gl.translate(Vec3::new(s, t, F32::ZERO));
        });
    }
}
