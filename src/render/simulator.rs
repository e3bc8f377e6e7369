//! The console's 3D hardware, for a host test.

use alloc::rc::Rc;
use core::cell::RefCell;

use super::{Canvas, Frame, Picture, Registers};
use crate::gl::Gl;
use crate::video::vram::Banks;
use crate::video::{Renderer, TextureContents, TextureMemory};

/// Stands in for the 3D parts of [`Ds`](crate::Ds), and gives the picture that they would draw.
/// Each has its own state, so tests can run in parallel.
///
/// The picture is the 3D layer alone, with no backgrounds, sprites or fades. As on a console, it
/// takes the renderer's settings and the textures as they are when it is drawn.
///
/// ```
/// use ferrids::{prelude::*, render::Simulator};
///
/// let mut ds = Simulator::new();
/// ds.renderer.set_clear_color(Rgb15::BLUE);
/// ds.gl.color(Rgb15::RED);
/// ds.gl.begin(Primitive::Triangles, |p| {
///     p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
/// });
/// let picture = ds.picture();
/// assert_eq!(picture.pixel(128, 96).to_rgb8(), [255, 0, 0]);
/// assert_eq!(picture.pixel(0, 0).to_rgb8(), [0, 0, 255]);
/// ```
pub struct Simulator {
    /// What `Gl::new(ds.gpu)` gives on a console.
    pub gl: Gl<Canvas>,
    /// The rendering engine's settings for a whole frame.
    pub renderer: Renderer,
    /// The memory for textures.
    pub textures: TextureMemory,
    contents: Rc<RefCell<TextureContents>>,
}

impl Simulator {
    /// With banks A to D added for textures, and E to G for palettes.
    pub fn new() -> Self {
        Self::over(TextureMemory::simulated())
    }

    /// With the banks apart, as a console starts. Add those that the game does, and the test runs
    /// out of memory when the game would. A [`ClearImage`](crate::video::ClearImage) needs two.
    pub fn without_banks() -> (Self, Banks) {
        (Self::over(TextureMemory::simulated_without_banks()), Banks::new())
    }

    fn over(mut textures: TextureMemory) -> Self {
        let contents = textures.keep_contents();
        Self { gl: Gl::new(Canvas::new()), renderer: Renderer::new(), textures, contents }
    }

    /// Draws what has been sent since the last flush. If that has no vertices, it draws the frame
    /// that the flush ended. So a test may flush or not.
    pub fn picture(&self) -> Picture {
        self.frame().render()
    }

    /// All that [`picture`](Self::picture) draws from, to [save](Frame::save) or to look into. Its
    /// commands begin with some that restore the state left by earlier frames.
    pub fn frame(&self) -> Frame {
        let (mut frame, contents) = (self.gl.sink.frame(), self.contents.borrow());
        let (control, block) = self.renderer.registers();
        frame.registers =
            Registers::from_block(control.with_clear_image(contents.shows_clear_image), block);
        frame.registers.clear_image_offset = contents.clear_image_offset;
        let [texels, colors] = &contents.memory;
        frame.textures_mut().copy_from_slice(texels.bytes());
        frame.palettes_mut().copy_from_slice(colors.bytes());
        frame
    }
}

impl Default for Simulator {
    fn default() -> Self {
        Self::new()
    }
}
