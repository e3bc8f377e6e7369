//! All that the 3D engine is given for one frame.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Registers;
use crate::gx::{Depth, Packet, SwapBuffers};
use crate::list::Stream;
use crate::model::Interpreter;

/// Registers, texture memory and commands: what a `.dsframe` file holds.
///
/// The commands start from [`Interpreter::new`](crate::model::Interpreter::new). A `SWAP_BUFFERS`
/// among them starts the picture afresh in its own mode, and keeps the geometry engine's state.
///
/// ```
/// use ferrids::render::Frame;
///
/// let mut frame = Frame::new();
/// frame.textures_mut()[..2].copy_from_slice(&[0x1F, 0x80]);
/// assert_eq!(Frame::from_bytes(&frame.to_bytes())?, frame);
/// assert_eq!(frame.render().pixel(0, 0).alpha, 31);
/// # Ok::<(), ferrids::render::FrameError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Frame {
    /// The rendering engine's settings.
    pub registers: Registers,
    /// The parameter of the `SWAP_BUFFERS` before the commands.
    pub swap: SwapBuffers,
    /// `DISP_1DOT_DEPTH`. A file does not hold it, and gives [`Depth::FARTHEST`].
    pub dot_cutoff: Depth,
    /// A choice of the renderer's, which a file does not hold.
    pub edge_overlap: EdgeOverlap,
    /// Textures, then palettes, as a file addresses them.
    pub(crate) memory: Box<[u8]>,
    /// A well-formed list, count first.
    list: Vec<u32>,
    start: Start,
}

/// The geometry engine before the commands, if it is not a new one. Only a console's own frames have it,
/// and they are never compared.
#[derive(Clone)]
struct Start(Option<Box<Interpreter>>);

impl PartialEq for Start {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Start {}

/// What shows where two polygons' edges share a pixel that is not marked, with edge marking on and
/// antialiasing off. `docs/renderer.md` says why there is a choice.
///
/// ```
/// use ferrids::render::{EdgeOverlap, Simulator};
///
/// let mut frame = Simulator::new().frame();
/// assert_eq!(frame.edge_overlap, EdgeOverlap::Nearest);
/// frame.edge_overlap = EdgeOverlap::GiveWay;
/// let picture = frame.render();
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeOverlap {
    /// The nearer polygon, as in melonDS.
    #[default]
    Nearest,
    /// A bottom edge gives way to a top edge behind it, and a right edge to a left one, as on a
    /// console.
    GiveWay,
}

impl Frame {
    /// The size of texture memory: four slots.
    pub const TEXTURE_BYTES: usize = 0x8_0000;
    /// The size of the palettes' address space. A console has memory for the first 96 KiB.
    pub const PALETTE_BYTES: usize = 0x2_0000;

    /// With default registers, zeros in memory, and no commands.
    pub fn new() -> Self {
        Self {
            registers: Registers::default(),
            swap: SwapBuffers::new(),
            dot_cutoff: Depth::FARTHEST,
            edge_overlap: EdgeOverlap::default(),
            memory: vec![0; Self::TEXTURE_BYTES + Self::PALETTE_BYTES].into(),
            list: vec![0],
            start: Start(None),
        }
    }

    /// Texture memory.
    pub fn textures(&self) -> &[u8] {
        &self.memory[..Self::TEXTURE_BYTES]
    }

    /// Texture memory, to fill.
    pub fn textures_mut(&mut self) -> &mut [u8] {
        &mut self.memory[..Self::TEXTURE_BYTES]
    }

    /// Palette memory.
    pub fn palettes(&self) -> &[u8] {
        &self.memory[Self::TEXTURE_BYTES..]
    }

    /// Palette memory, to fill.
    pub fn palettes_mut(&mut self) -> &mut [u8] {
        &mut self.memory[Self::TEXTURE_BYTES..]
    }

    /// The commands.
    pub fn commands(&self) -> Stream<'_> {
        Stream::counted(&self.list).expect("only whole commands are stored")
    }

    /// Replaces the commands.
    pub fn set_commands(&mut self, commands: Stream<'_>) {
        self.list = commands.words().to_vec();
    }

    /// Has the commands go on from this engine's state, its dot cutoff included.
    pub(crate) fn continue_from(&mut self, engine: &Interpreter) {
        self.start.0.get_or_insert_default().as_mut().clone_from(engine);
    }

    /// The geometry engine before the commands.
    pub(super) fn engine(&self) -> Interpreter {
        self.start.0.as_deref().cloned().unwrap_or_else(|| {
            let mut engine = Interpreter::new();
            engine.set_dot_cutoff(self.dot_cutoff.to_bits());
            engine
        })
    }

    /// Adds a command. Panics past [`Stream::MAX_WORDS`].
    pub(crate) fn push(&mut self, packet: Packet<'_>) {
        let count = self.list.len() + packet.parameters.len();
        assert!(count <= Stream::MAX_WORDS, "a frame holds at most 8 MiB of commands");
        self.list.push(packet.opcode as u32);
        self.list.extend(packet.parameters);
        self.list[0] = count as u32;
    }
}

impl Default for Frame {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame")
            .field("registers", &self.registers)
            .field("swap", &self.swap)
            .field("words", &self.list[0])
            .finish_non_exhaustive()
    }
}
