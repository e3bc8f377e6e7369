//! The geometry engine: its ports, its queue, and the frames that wait for a vertical blank.
//!
//! A command runs as soon as it is whole, even behind a flush. What a game can see of the queue is
//! kept apart: the engine is busy until the blank, and a writer waits once the queue is full.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::Fault;
use super::video::{Scene, Video};
use crate::gx::{Command, GeometryStatus, Opcode, Packet, SwapBuffers, TextureFormat};
use crate::math::F32;
use crate::model::{Event, Fate, Interpreter, Polygon};

/// The FIFO's entries, and the four of the pipe before it.
const FIFO_ENTRIES: usize = 256;
const PIPE_ENTRIES: usize = 4;
const TEXTURE_SLOT: usize = 0x2_0000;
const PALETTE_SLOT: usize = 0x4000;

/// What the polygons of a frame ask of the rest of the hardware.
#[derive(Default)]
struct Needs {
    /// A bit for each slot.
    textures: u8,
    palettes: u8,
    more_room: bool,
}

impl Needs {
    fn note(&mut self, Polygon { texture, palette, fate, .. }: &Polygon) {
        self.more_room |= *fate == Fate::NoRoom;
        let format = texture.format();
        if *fate != Fate::Drawn || format == TextureFormat::None {
            return;
        }
        self.textures |= 1 << (8 * usize::from(texture.offset()) / TEXTURE_SLOT);
        self.textures |= u8::from(format == TextureFormat::Compressed4x4) << 1;
        if format != TextureFormat::Direct {
            let step = if format == TextureFormat::Palette4 { 8 } else { 16 };
            self.palettes |= 1 << (step * usize::from(palette.offset()) / PALETTE_SLOT % 8);
        }
    }

    fn check(&self, video: &Video) -> Result<(), Fault> {
        let slots = |set: u8| (0..8).filter(move |slot| set >> slot & 1 != 0);
        if let Some(slot) = slots(self.textures).find(|&slot| !video.has_texture_slot(slot)) {
            return Err(Fault::NoTextureBank((slot * TEXTURE_SLOT) as u32));
        }
        let mut offsets = slots(self.palettes).map(|slot| slot * PALETTE_SLOT);
        let missing = offsets.find(|&offset| !video.has_texture_palette(offset));
        missing.map_or(Ok(()), |offset| Err(Fault::NoPaletteBank(offset as u32)))
    }
}

pub(super) struct Geometry {
    engine: Interpreter,
    /// The frame being sent, and how many entries of the queue it would take.
    current: Scene,
    entries: usize,
    needs: Needs,
    /// Frames that have been flushed, each with its entries.
    flushed: VecDeque<(Scene, usize)>,
    /// The entries behind the first of those flushes.
    backlog: usize,
    /// The commands of a packed word that are still to get their parameters, lowest first.
    packed: u32,
    parameters: Vec<u32>,
    spare_words: Vec<u32>,
    /// `GXSTAT`'s bits for the FIFO's interrupt, which are only stored.
    settings: u32,
}

impl Geometry {
    pub(super) fn new() -> Self {
        let engine = Interpreter::new();
        Self {
            current: Scene { swap: SwapBuffers::new(), start: engine.clone(), words: vec![0] },
            engine,
            entries: 0,
            needs: Needs::default(),
            flushed: VecDeque::new(),
            backlog: 0,
            packed: 0,
            parameters: Vec::new(),
            spare_words: Vec::new(),
            settings: 0,
        }
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.backlog > FIFO_ENTRIES + PIPE_ENTRIES
    }

    /// Whether a flush is waiting for the vertical blank.
    pub(super) fn is_busy(&self) -> bool {
        !self.flushed.is_empty()
    }

    /// A word for `GXFIFO`.
    #[inline]
    pub(super) fn write_packed(&mut self, word: u32, video: &mut Video) -> Result<(), Fault> {
        if self.packed == 0 {
            self.packed = word;
        } else {
            self.parameters.push(word);
        }
        while self.packed != 0 {
            // The hardware ignores a number that is no command's.
            if let Some(opcode) = Opcode::from_id(self.packed as u8) {
                if self.parameters.len() < opcode.parameter_count() {
                    break;
                }
                self.run(opcode, video)?;
            }
            self.packed >>= 8;
        }
        Ok(())
    }

    /// A word for one command's own port.
    #[inline]
    pub(super) fn write_port(&mut self, id: u8, word: u32, video: &mut Video) -> Result<(), Fault> {
        let Some(opcode) = Opcode::from_id(id) else { return Ok(()) };
        self.parameters.push(word);
        if self.parameters.len() < opcode.parameter_count() {
            Ok(())
        } else {
            self.run(opcode, video)
        }
    }

    fn run(&mut self, opcode: Opcode, video: &mut Video) -> Result<(), Fault> {
        let parameters = &self.parameters[..opcode.parameter_count()];
        let command = Packet { opcode, parameters }.decode();
        self.engine.execute(&command, &mut |event| {
            if let Event::Polygon(polygon) = event {
                self.needs.note(&polygon);
            }
        });
        let entries = parameters.len().max(1);
        self.entries += entries;
        self.backlog += if self.is_busy() { entries } else { 0 };
        if mem::take(&mut self.needs.more_room) {
            video.flag_ram_overflow();
        }
        if let Command::SwapBuffers(swap) = command {
            self.parameters.clear();
            self.flush(swap);
            return mem::take(&mut self.needs).check(video);
        }
        self.current.words.push(opcode as u32);
        self.current.words.extend_from_slice(parameters);
        self.parameters.clear();
        Ok(())
    }

    fn flush(&mut self, swap: SwapBuffers) {
        let mut words = mem::take(&mut self.spare_words);
        words.clear();
        words.push(0);
        self.engine.restart_numbering();
        let next = Scene { swap, start: self.engine.clone(), words };
        let mut ended = mem::replace(&mut self.current, next);
        ended.words[0] = ended.words.len() as u32 - 1;
        self.flushed.push_back((ended, mem::take(&mut self.entries)));
    }

    /// At the vertical blank, hands the oldest frame that has been flushed to the rendering engine.
    pub(super) fn swap_buffers(&mut self, video: &mut Video) {
        if let Some((scene, _)) = self.flushed.pop_front() {
            self.spare_words = video.show(scene).words;
            self.backlog = self.flushed.front().map_or(0, |(_, entries)| self.backlog - entries);
        }
    }

    /// A word from `GXSTAT` on, by its offset from there.
    pub(super) fn read(&self, offset: usize) -> u32 {
        let bits = |number: F32| number.to_bits() as u32;
        let word = |start: usize| (offset - start) / 4;
        match offset {
            0x00 => self.status(),
            0x04 => self.engine.usage().stored.to_bits(),
            0x20..0x30 => bits(self.engine.position_result().to_array()[word(0x20)]),
            0x30..0x38 => {
                let [x, y, z] = self.engine.vector_result().to_array().map(bits);
                [y << 16 | x & 0xFFFF, z & 0xFFFF][word(0x30)]
            }
            0x40..0x80 => bits(self.engine.clip_matrix().rows.as_flattened()[word(0x40)]),
            0x80..0xA4 => bits(self.engine.directional_matrix().rows.as_flattened()[word(0x80)]),
            _ => 0,
        }
    }

    fn status(&self) -> u32 {
        let entries = self.backlog.saturating_sub(PIPE_ENTRIES).min(FIFO_ENTRIES) as u32;
        let flags = u32::from(entries < 128)
            | u32::from(entries == 0) << 1
            | u32::from(self.is_busy()) << 2;
        self.engine.status().to_bits() | entries << 16 | flags << 25 | self.settings
    }

    pub(super) fn write_status(&mut self, value: u32, mask: u32) {
        self.settings = (self.settings & !mask | value & mask) & 0xC000_0000;
        if GeometryStatus::from_bits(value & mask).stack_error() {
            self.engine.acknowledge_stack_error();
        }
    }

    /// A frame is drawn with the last value that was set while it was being sent.
    pub(super) fn set_dot_cutoff(&mut self, depth: u16) {
        self.engine.set_dot_cutoff(depth);
        self.current.start.set_dot_cutoff(depth);
    }
}
