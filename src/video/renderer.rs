//! Settings of the 3D rendering engine.

use crate::gx::{ClearColor, RenderControl};
use crate::math::Rgb15;
use crate::regs;

/// Settings that apply to a whole 3D picture.
///
/// They bypass the command FIFO and are not buffered with the frame, so change them just after
/// [`wait_for_vblank`](crate::system::wait_for_vblank), before rendering starts at line 214.
/// Textures and blending start on, everything else off, and the rear plane black.
pub struct Renderer(());

impl Renderer {
    pub(crate) fn new() -> Self {
        let control = RenderControl::from_bits(0).with_textures(true).with_blending(true);
        // SAFETY: these only change the picture.
        unsafe {
            regs::DISP3DCNT.write(control.with_line_underflow(true).with_ram_overflow(true));
            regs::CLEAR_DEPTH.write(0x7FFF);
            regs::DISP_1DOT_DEPTH.write(0x7FFF);
        }
        let mut renderer = Self(());
        renderer.set_clear_color(Rgb15::BLACK);
        renderer
    }

    /// Sets the plane behind every polygon, from a colour or a [`ClearColor`].
    #[doc(alias = "glClearColor")]
    pub fn set_clear_color(&mut self, clear: impl Into<ClearColor>) {
        // SAFETY: this only changes the picture.
        unsafe { regs::CLEAR_COLOR.write(clear.into()) };
    }
}
