//! The whole of the video hardware, and the lines that it owes.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::backgrounds::Kind;
use super::banks::{Banks, load, store};
use super::capture::{self, Capture};
use super::color::{Channels, Row};
use super::engine::Engine;
use super::layer_3d::{Layer3d, Scene};
use super::layers::Layers;
use super::mapping::Space;
use super::{HEIGHT, WIDTH};
use crate::register_value::display::CaptureControl;
use crate::register_value::system::PowerControl;
use crate::render::Frame;

/// An access that a console would ignore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VideoFault {
    /// Video memory, the palettes and OAM take only halfwords and words.
    ByteWrite,
    /// No bank is there.
    Unmapped,
}

pub(super) const MAIN: usize = 0;
pub(super) const SUB: usize = 1;

type Screen = [[u8; 3]; WIDTH * HEIGHT];

/// A line that has been shown, but not drawn.
struct Owed {
    y: usize,
    engine: Engine,
    power: PowerControl,
    capture: Option<Capture>,
}

impl Owed {
    fn is_powered(&self) -> bool {
        if self.engine.is_main { self.power.main() } else { self.power.sub() }
    }

    fn needs_layers(&self, is_seen: bool) -> bool {
        let is_shown = is_seen && self.engine.control().source() == 1;
        self.is_powered() && (is_shown || self.capture.is_some_and(Capture::takes_layers))
    }

    fn has_3d_layer(&self, is_seen: bool) -> bool {
        self.needs_layers(is_seen)
            && self.power.rendering()
            && Kind::of(&self.engine, 0) == Some(Kind::ThreeD)
    }

    fn captures_3d(&self) -> bool {
        self.power.rendering() && self.capture.is_some_and(Capture::takes_3d)
    }
}

/// The video hardware. Its registers are in `ports`.
pub(crate) struct Video {
    pub(super) banks: Box<Banks>,
    pub(super) engines: [Engine; 2],
    pub(super) layer_3d: Layer3d,
    pub(super) power: PowerControl,
    pub(super) capture: CaptureControl,
    pub(super) has_ram_overflowed: bool,
    /// The coming line from main memory, and how many of its pixels have come.
    pub(super) fifo: Row,
    pub(super) fifo_pixels: usize,

    is_capturing: bool,
    may_be_seen: bool,
    /// From line 0 to line 192. After that, a change to memory gives up the lines that are owed.
    is_mid_frame: bool,
    /// By each engine.
    owed: [Vec<Owed>; 2],
    layers: Box<Layers>,
    /// Empty until something is drawn.
    screens: Vec<[u8; 3]>,
}

impl Video {
    /// With everything zero and off, `POWCNT1` included.
    pub(crate) fn new() -> Self {
        Self {
            banks: Box::new(Banks::new()),
            engines: [Engine::new(true), Engine::new(false)],
            layer_3d: Layer3d::new(),
            power: PowerControl::from_bits(0),
            capture: CaptureControl::from_bits(0),
            has_ram_overflowed: false,
            fifo: [0; WIDTH],
            fifo_pixels: 0,
            is_capturing: false,
            may_be_seen: false,
            is_mid_frame: false,
            owed: [Vec::new(), Vec::new()],
            layers: Box::new(Layers::new()),
            screens: Vec::new(),
        }
    }

    pub(super) fn is_powered(&self, engine: usize) -> bool {
        if engine == MAIN { self.power.main() } else { self.power.sub() }
    }

    /// Reads 1, 2 or 4 aligned bytes, from 0x5000000 to 0x7FFFFFF.
    #[inline]
    pub(crate) fn read_memory(&mut self, address: u32, bytes: usize) -> Result<u32, VideoFault> {
        let at = address as usize & 0x7FF;
        match address >> 24 {
            5 if self.is_powered(at >> 10) => Ok(load(&self.banks.palettes, at, bytes)),
            5 => Ok(0),
            6 => self.banks.read(address, bytes).ok_or(VideoFault::Unmapped),
            _ => Ok(load(&self.banks.oam, at, bytes)),
        }
    }

    /// Writes there.
    #[inline]
    pub(crate) fn write_memory(
        &mut self,
        address: u32,
        bytes: usize,
        value: u32,
    ) -> Result<(), VideoFault> {
        if bytes == 1 {
            return Err(VideoFault::ByteWrite);
        }
        let at = address as usize & 0x7FF;
        let engine = match address >> 24 {
            6 => usize::from(address & 0xA0_0000 == 0x20_0000),
            _ => at >> 10,
        };
        if self.owes(engine) && self.read_memory(address, bytes) != Ok(value) {
            self.draw_owed(engine);
        }
        match address >> 24 {
            5 if self.is_powered(engine) => store(&mut self.banks.palettes, at, bytes, value),
            5 => {}
            6 => return self.banks.write(address, bytes, value).ok_or(VideoFault::Unmapped),
            _ => store(&mut self.banks.oam, at, bytes, value),
        }
        Ok(())
    }

    /// Sets `DISP3DCNT`'s flag for polygon or vertex RAM that is full.
    pub(crate) fn flag_ram_overflow(&mut self) {
        self.has_ram_overflowed = true;
    }

    /// Shows a scene from the next frame on. Gives back an old one, for its buffer.
    pub(crate) fn show(&mut self, scene: Scene) -> Scene {
        self.layer_3d.show(scene)
    }

    /// At line 0. Unless the frame may be seen, only a capture draws anything.
    pub(crate) fn begin_frame(&mut self, may_be_seen: bool) {
        (self.may_be_seen, self.is_mid_frame) = (may_be_seen, true);
        self.is_capturing = self.capture.busy();
        self.owed.iter_mut().for_each(Vec::clear);
        self.engines.iter_mut().for_each(Engine::begin_frame);
        self.layer_3d.begin_frame();
    }

    /// Whether the main memory display's FIFO lacks pixels for the coming line.
    pub(crate) fn wants_pixels(&self) -> bool {
        self.reads_fifo() && self.fifo_pixels < WIDTH
    }

    fn reads_fifo(&self) -> bool {
        self.engines[MAIN].control().source() == 3
            || (self.is_capturing && self.capture.from_memory() && self.capture.source() != 0)
    }

    /// Line `y`, from 0 to 191, has just been shown with everything as it is now.
    pub(crate) fn line(&mut self, y: usize) {
        let capture = Capture::of_line(self.capture, y).filter(|_| self.is_capturing);
        for (engine, owed) in self.engines.iter_mut().zip(&mut self.owed) {
            let capture = capture.filter(|_| engine.is_main);
            engine.begin_line(y);
            if self.may_be_seen || capture.is_some() {
                owed.push(Owed { y, engine: *engine, power: self.power, capture });
            }
            engine.end_line();
        }
        // A game can read what is captured, and the FIFO's pixels do not stay.
        if capture.is_some() || self.reads_fifo() {
            self.before_change(MAIN);
        }
        self.fifo_pixels = 0;
    }

    /// At line 192.
    pub(crate) fn end_frame(&mut self) {
        self.engines.iter_mut().for_each(|engine| engine.begin_line(HEIGHT));
        if self.is_capturing {
            self.capture = self.capture.with_busy(false);
        }
        (self.is_capturing, self.is_mid_frame) = (false, false);
    }

    /// The top screen and the bottom one. They are right after the end of a frame that may be seen,
    /// until anything is written.
    pub(crate) fn screens(&mut self) -> &[Screen; 2] {
        self.draw_owed(MAIN);
        self.draw_owed(SUB);
        &self.screens.as_chunks().0.as_chunks().0[0]
    }

    /// Whether a bank is in this slot, from 0 to 3.
    pub(crate) fn has_texture_slot(&self, slot: usize) -> bool {
        slot < 4 && self.banks.mapping().at(Space::TEXTURES, slot << 17) != 0
    }

    /// Whether a bank holds this byte of the textures' palettes.
    pub(crate) fn has_texture_palette(&self, byte_offset: usize) -> bool {
        byte_offset < Frame::PALETTE_BYTES
            && self.banks.mapping().at(Space::TEXTURE_PALETTES, byte_offset) != 0
    }

    /// A frame with the registers, textures and palettes that the rendering engine sees now.
    pub(crate) fn rendering(&mut self) -> &Frame {
        self.layer_3d.inputs(&mut self.banks)
    }

    #[inline]
    fn owes(&self, engine: usize) -> bool {
        self.is_mid_frame && !self.owed[engine].is_empty()
    }

    /// Must come before a change to anything that the engine draws from, other than its registers.
    pub(super) fn before_change(&mut self, engine: usize) {
        if self.owes(engine) {
            self.draw_owed(engine);
        }
    }

    #[inline(never)]
    fn draw_owed(&mut self, engine: usize) {
        let Self { banks, layer_3d, layers, screens, fifo, may_be_seen, owed, .. } = self;
        let (owed, is_seen) = (&mut owed[engine], *may_be_seen);
        if screens.is_empty() {
            *screens = vec![[0; 3]; 2 * WIDTH * HEIGHT];
        }
        if owed.iter().any(|line| line.has_3d_layer(is_seen) || line.captures_3d()) {
            layer_3d.update(banks);
        }
        banks.merge_overlaps();
        let memory = banks.seen_by(engine);
        layers.read_oam(memory.oam);

        let mut colors = Channels::BLACK;
        // A line that is captured is drawn at once, so only the last can be.
        let mut captured = None;
        for line in owed.iter() {
            let Owed { y, engine, power, capture } = line;
            let row_3d = || layer_3d.row(*y, engine.scroll(0)[0]);
            if line.needs_layers(is_seen) {
                let row_3d = line.has_3d_layer(is_seen).then(row_3d);
                layers.draw(engine, &memory, row_3d.as_ref(), *y, &mut colors);
            }
            if let Some(capture) = capture.filter(|_| line.is_powered()) {
                let new = match (capture.takes_layers(), line.captures_3d()) {
                    (true, _) => colors.narrowed(),
                    (_, true) => capture::narrowed(&row_3d()),
                    _ => [0; WIDTH],
                };
                captured = Some((capture, engine.control(), new));
            }
            if is_seen {
                finish(line, banks, fifo, &mut colors);
                let screen = usize::from(engine.is_main != power.main_on_top());
                colors.show(&mut screens.as_chunks_mut().0[screen * HEIGHT + y]);
            }
        }
        if let Some((capture, display, new)) = captured {
            capture.write(display, &new, fifo, banks);
        }
        owed.clear();
    }
}

/// Turns the layers' line into the screen's, by the display mode and the master brightness.
fn finish(line: &Owed, banks: &Banks, fifo: &Row, colors: &mut Channels) {
    let display = line.engine.control();
    match display.source() {
        _ if !line.power.screens() => return *colors = Channels::BLACK,
        _ if !line.is_powered() => return *colors = Channels::WHITE,
        0 => return *colors = Channels::WHITE,
        1 => {}
        2 => colors.widen(&banks.row(display.bank(), 2 * WIDTH * line.y)),
        _ => colors.widen(fifo),
    }
    colors.apply(line.engine.brightness());
}
