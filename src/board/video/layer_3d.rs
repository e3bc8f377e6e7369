//! The rendering engine: its registers, its view of the banks, and its picture.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::WIDTH;
use super::banks::Banks;
use super::mapping::{PAGE_BYTES, PageSet, Space};
use crate::gx::{RenderControl, SwapBuffers};
use crate::list::Stream;
use crate::model::Interpreter;
use crate::render::{Frame, Pixel, Registers};

/// A frame's geometry.
pub(crate) struct Scene {
    pub swap: SwapBuffers,
    /// The geometry engine before the commands.
    pub start: Interpreter,
    /// A well-formed list, count first, with no `SWAP_BUFFERS`.
    pub words: Vec<u32>,
}

impl Scene {
    fn empty() -> Box<Self> {
        Box::new(Self { swap: SwapBuffers::new(), start: Interpreter::new(), words: vec![0] })
    }
}

/// The registers that a picture is drawn with.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Settings {
    /// `DISP3DCNT`, without its two flags.
    pub control: u16,
    /// From `EDGE_COLOR` on.
    pub block: [u8; Registers::BLOCK_BYTES],
}

impl Settings {
    fn registers(&self) -> Registers {
        Registers::from_block(RenderControl::from_bits(self.control), &self.block)
    }
}

/// For a space that the renderer takes in one piece, what each page was copied from.
#[derive(Default)]
struct Copied([PageSet; 32]);

impl Copied {
    /// Returns whether any page had to be copied again.
    fn refresh(&mut self, bytes: &mut [u8], banks: &Banks, space: Space, written: PageSet) -> bool {
        let mut has_changed = false;
        let pages = bytes.chunks_exact_mut(PAGE_BYTES).zip(&mut self.0);
        for ((page, source), &now) in pages.zip(banks.mapping().of(space)) {
            if mem::replace(source, now) != now || now & written != 0 {
                banks.merge(now, page);
                has_changed = true;
            }
        }
        has_changed
    }
}

pub(super) struct Layer3d {
    pub settings: Settings,
    scene: Box<Scene>,
    /// The next frame's scene if `has_next`, and otherwise one that is done with.
    next: Box<Scene>,
    has_next: bool,
    frame: Frame,
    textures: Copied,
    palettes: Copied,
    /// Empty until it is first drawn.
    pixels: Vec<Pixel>,
    /// What `pixels` was drawn with, unless the scene or the textures have changed since.
    drawn_with: Option<Settings>,
}

impl Layer3d {
    pub fn new() -> Self {
        Self {
            settings: Settings { control: 0, block: [0; Registers::BLOCK_BYTES] },
            scene: Scene::empty(),
            next: Scene::empty(),
            has_next: false,
            frame: Frame::new(),
            textures: Copied::default(),
            palettes: Copied::default(),
            pixels: Vec::new(),
            drawn_with: None,
        }
    }

    /// Takes the scene for the next frame, and gives back one that is done with. The last frame's
    /// is kept, since its lines may yet be drawn.
    pub fn show(&mut self, scene: Scene) -> Scene {
        self.has_next = true;
        mem::replace(&mut self.next, scene)
    }

    pub fn begin_frame(&mut self) {
        if mem::take(&mut self.has_next) {
            mem::swap(&mut self.scene, &mut self.next);
            self.drawn_with = None;
        }
    }

    /// A frame with the registers, the textures and their palettes as they are now.
    pub fn inputs(&mut self, banks: &mut Banks) -> &Frame {
        self.refresh(banks);
        self.frame.registers = self.settings.registers();
        &self.frame
    }

    fn refresh(&mut self, banks: &mut Banks) {
        let written = banks.take_written();
        if self.textures.refresh(self.frame.textures_mut(), banks, Space::TEXTURES, written)
            | self.palettes.refresh(
                self.frame.palettes_mut(),
                banks,
                Space::TEXTURE_PALETTES,
                written,
            )
        {
            self.drawn_with = None;
        }
    }

    /// Draws the picture, unless it would be the same.
    pub fn update(&mut self, banks: &mut Banks) {
        self.refresh(banks);
        if self.drawn_with.as_ref() != Some(&self.settings) {
            self.draw();
            self.drawn_with = Some(self.settings.clone());
        }
    }

    /// A line of the picture as of the last [`update`](Self::update). It scrolls in a loop with as
    /// many transparent columns.
    pub fn row(&self, y: usize, scroll: usize) -> [Pixel; WIDTH] {
        let (row, mut scrolled) = (&self.pixels[y * WIDTH..][..WIDTH], [Pixel::default(); WIDTH]);
        match scroll {
            0..WIDTH => scrolled[..WIDTH - scroll].copy_from_slice(&row[scroll..]),
            _ => scrolled[2 * WIDTH - scroll..].copy_from_slice(&row[..scroll - WIDTH]),
        }
        scrolled
    }

    fn draw(&mut self) {
        let frame = &mut self.frame;
        (frame.registers, frame.swap) = (self.settings.registers(), self.scene.swap);
        frame.continue_from(&self.scene.start);
        frame.set_commands(Stream::counted(&self.scene.words).expect("a scene is well formed"));
        self.pixels = frame.render().into_pixels();
    }
}
