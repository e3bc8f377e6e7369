//! The console's 3D hardware, for a host test.

use alloc::rc::Rc;
use core::cell::RefCell;

use crate::board::video::Video;
use crate::gl::Gl;
use crate::render::{Canvas, Frame, Picture};
use crate::seam::Socket;
use crate::video::vram::Banks;
use crate::video::{Renderer, TextureMemory};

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
    video: Rc<RefCell<Video>>,
}

impl Simulator {
    /// With banks A to D added for textures, and E to G for palettes.
    pub fn new() -> Self {
        let (mut simulator, banks) = Self::without_banks();
        add_banks(&mut simulator.textures, banks);
        simulator
    }

    /// With the banks apart, as a console starts. Add those that the game does, and the test runs
    /// out of memory when the game would. A [`ClearImage`](crate::video::ClearImage) needs two.
    pub fn without_banks() -> (Self, Banks) {
        let (socket, video) = Socket::new();
        let banks = socket.with(|| {
            crate::video::power_on();
            Banks::new()
        });
        let (renderer, textures) = (Renderer::new(socket), TextureMemory::in_socket(socket));
        (Self { gl: Gl::new(Canvas::new()), renderer, textures, video }, banks)
    }

    /// Draws what has been sent since the last flush. If that has no vertices, it draws the frame
    /// that the flush ended. So a test may flush or not.
    pub fn picture(&self) -> Picture {
        self.frame().render()
    }

    /// All that [`picture`](Self::picture) draws from, to [save](Frame::save) or to look into. Its
    /// commands begin with some that restore the state left by earlier frames.
    pub fn frame(&self) -> Frame {
        let (mut frame, mut video) = (self.gl.sink.frame(), self.video.borrow_mut());
        let inputs = video.rendering();
        frame.registers.clone_from(&inputs.registers);
        frame.memory.copy_from_slice(&inputs.memory);
        frame
    }
}

impl TextureMemory {
    /// For host tests: memory with banks A to G, that allocates but stores nothing. That of a
    /// [`Simulator`] stores its textures, and draws them.
    pub fn simulated() -> Self {
        let mut memory = Self::in_socket(Socket::EMPTY);
        add_banks(&mut memory, Socket::EMPTY.with(Banks::new));
        memory
    }
}

fn add_banks(memory: &mut TextureMemory, banks: Banks) {
    memory.add_bank(banks.a);
    memory.add_bank(banks.b);
    memory.add_bank(banks.c);
    memory.add_bank(banks.d);
    memory.add_palette_bank(banks.e);
    memory.add_palette_bank(banks.f);
    memory.add_palette_bank(banks.g);
}

impl Default for Simulator {
    fn default() -> Self {
        Self::new()
    }
}
