//! The geometry engine: its ports, its queue, and the frames that wait for a vertical blank.
//!
//! A command runs as soon as it is whole, even behind a flush. What a game can see of the queue is
//! kept apart: the engine is busy until the blank, and a writer waits once the queue is full.

mod engine;
mod slots;
mod tally;
#[cfg(test)]
mod tests;

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use engine::Engine;

use super::Fault;
use super::video::{Scene, Video};
use crate::gx::{GeometryStatus, Opcode, Packet, SwapBuffers};
use crate::math::F32;

pub(super) const GXFIFO: u32 = 0x0400_0400;
/// The FIFO's entries, and the four of the pipe before it.
const FIFO_ENTRIES: usize = 256;
const PIPE_ENTRIES: usize = 4;

/// Each number's command, and how many parameters it takes. A table is quicker than a `match` here.
const COMMANDS: [Option<(Opcode, u8)>; 256] = {
    let (mut table, mut id) = ([None; 256], 0);
    while id < table.len() {
        if let Some(opcode) = Opcode::from_id(id as u8) {
            table[id] = Some((opcode, opcode.parameter_count() as u8));
        }
        id += 1;
    }
    table
};

pub(super) struct Geometry {
    engine: Engine,
    /// How many entries of the queue the frame being sent would take.
    entries: usize,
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
        Self {
            engine: Engine::new(),
            entries: 0,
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

    /// Words for `GXFIFO`.
    pub(super) fn write_packed(
        &mut self,
        mut words: &[u32],
        video: &mut Video,
    ) -> Result<(), Fault> {
        loop {
            while self.packed != 0 {
                // The hardware ignores a number that is no command's.
                if let Some((opcode, count)) = COMMANDS[self.packed as usize & 0xFF] {
                    let wanted = usize::from(count).saturating_sub(self.parameters.len());
                    let Some((parameters, rest)) = words.split_at_checked(wanted) else {
                        self.parameters.extend_from_slice(words);
                        return Ok(());
                    };
                    words = rest;
                    let ran = if self.parameters.is_empty() {
                        self.run(Packet { opcode, parameters }, video)
                    } else {
                        self.parameters.extend_from_slice(parameters);
                        self.run_collected(opcode, video)
                    };
                    ran.inspect_err(|_| self.packed = 0)?;
                }
                self.packed >>= 8;
            }
            let Some((&packed, rest)) = words.split_first() else { return Ok(()) };
            (self.packed, words) = (packed, rest);
        }
    }

    /// A word for one command's own port.
    #[inline]
    pub(super) fn write_port(&mut self, id: u8, word: u32, video: &mut Video) -> Result<(), Fault> {
        let Some((opcode, count)) = COMMANDS[usize::from(id)] else { return Ok(()) };
        self.parameters.push(word);
        if self.parameters.len() < count.into() {
            Ok(())
        } else {
            self.run_collected(opcode, video)
        }
    }

    #[inline(never)]
    fn run_collected(&mut self, opcode: Opcode, video: &mut Video) -> Result<(), Fault> {
        let mut words = mem::take(&mut self.parameters);
        let count = COMMANDS[opcode as usize].map_or(0, |(_, count)| count.into());
        let ran = self.run(Packet { opcode, parameters: &words[..count] }, video);
        words.clear();
        self.parameters = words;
        ran
    }

    #[inline(always)]
    fn run(&mut self, packet: Packet<'_>, video: &mut Video) -> Result<(), Fault> {
        let entries = packet.parameters.len().max(1);
        self.entries += entries;
        self.backlog += if self.is_busy() { entries } else { 0 };
        if packet.opcode == Opcode::SwapBuffers {
            return self.flush(SwapBuffers::from_bits(packet.parameters[0]), video);
        }
        self.engine.run(packet, video);
        Ok(())
    }

    #[inline(never)]
    fn flush(&mut self, swap: SwapBuffers, video: &mut Video) -> Result<(), Fault> {
        let (scene, banks) = self.engine.flush(swap, mem::take(&mut self.spare_words), video);
        self.flushed.push_back((scene, mem::take(&mut self.entries)));
        banks
    }

    /// At the vertical blank, hands the oldest frame that has been flushed to the rendering engine.
    pub(super) fn swap_buffers(&mut self, video: &mut Video) {
        if let Some((scene, _)) = self.flushed.pop_front() {
            self.spare_words = video.show(scene).words;
            self.backlog = self.flushed.front().map_or(0, |(_, entries)| self.backlog - entries);
        }
    }

    /// A word from `GXSTAT` on, by its offset from there.
    pub(super) fn read(&mut self, offset: usize, video: &mut Video) -> u32 {
        let bits = |number: F32| number.to_bits() as u32;
        let word = |start: usize| (offset - start) / 4;
        match offset {
            0x00 => self.status(),
            0x04 => self.engine.ram_count(video).to_bits(),
            0x20..0x30 => bits(self.engine.state().position_result().to_array()[word(0x20)]),
            0x30..0x38 => {
                let [x, y, z] = self.engine.state().vector_result().to_array().map(bits);
                [y << 16 | x & 0xFFFF, z & 0xFFFF][word(0x30)]
            }
            0x40..0x80 => bits(self.engine.state().clip_matrix().rows.as_flattened()[word(0x40)]),
            0x80..0xA4 => {
                bits(self.engine.state().directional_matrix().rows.as_flattened()[word(0x80)])
            }
            _ => 0,
        }
    }

    fn status(&self) -> u32 {
        let entries = self.backlog.saturating_sub(PIPE_ENTRIES).min(FIFO_ENTRIES) as u32;
        let flags = u32::from(entries < 128)
            | u32::from(entries == 0) << 1
            | u32::from(self.is_busy()) << 2;
        self.engine.state().status().to_bits() | entries << 16 | flags << 25 | self.settings
    }

    pub(super) fn write_status(&mut self, value: u32, mask: u32, video: &mut Video) {
        self.settings = (self.settings & !mask | value & mask) & 0xC000_0000;
        if GeometryStatus::from_bits(value & mask).stack_error() {
            self.engine.acknowledge_stack_error(video);
        }
    }

    pub(super) fn set_dot_cutoff(&mut self, depth: u16, video: &mut Video) {
        self.engine.set_dot_cutoff(depth, video);
    }
}
