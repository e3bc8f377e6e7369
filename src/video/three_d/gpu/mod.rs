//! The geometry engine as a sink.

pub(super) mod bound;
mod recovery;

use crate::gl::sealed::{Receive, Run};
use crate::gl::{Engine, Gl, Sink};
use crate::gx::{GeometryStatus, Normal, Opcode, Packet, RamCount, Vertex};
use crate::list::{DisplayList, Stream};
use crate::math::{F32, Mat3, Mat4, Vec3, Vec4};
use crate::regs::{self, DmaControl};
use crate::seam::fifo;
use crate::system::interrupt::{scanline, wait_past};
use crate::system::{cache, dma, frame_count, wait_for_vblank};
use crate::video::two_d;

type Lit = (Normal, Vertex);

/// The 3D geometry engine, which transforms and lights vertices. It does nothing until you give it
/// to [`Gl::new`](crate::gl::Gl::new).
///
/// Have drawing code take a `&mut Gl<impl Sink>`, and not a `Gl<Gpu>`. Then it can also be recorded,
/// or tested alone.
///
/// ```no_run
/// use ferrids::prelude::*;
///
/// fn run(gpu: Gpu) -> ! {
///     let mut gl = Gl::new(gpu);
///     loop {
///         gl.line(vertex!(-1, 0, 0), vertex!(1, 0, 0));
///         gl.flush();
///         wait_for_vblank();
///     }
/// }
/// ```
pub struct Gpu {
    /// Whether it is only what [`take`](Self::take) left behind.
    is_taken: bool,
}

impl Gpu {
    pub(crate) fn new() -> Self {
        Self { is_taken: false }
    }

    /// The engine, without moving it out of the [`Ds`](crate::Ds), which can then still be lent to a
    /// function: `Gl::new(ds.gpu.take())`. Taking it again, or giving what is left to a `Gl`, panics.
    #[must_use]
    #[track_caller]
    pub fn take(&mut self) -> Self {
        self.check();
        self.is_taken = true;
        Self::new()
    }

    #[track_caller]
    fn check(&self) {
        assert!(!self.is_taken, "`ds.gpu` has been taken already, and there is only one");
    }

    #[inline(always)]
    fn write(&mut self, opcode: Opcode, word: u32) {
        // SAFETY: `Gl` and `DisplayList` keep commands whole, and owning `Gpu` keeps others out.
        unsafe { regs::port(opcode).write(word) };
    }

    #[inline(always)]
    fn write_packed(&mut self, word: u32) {
        // SAFETY: as in `write`.
        unsafe { regs::GXFIFO.write(word) };
    }

    /// Sends a matrix or a table, four words at a time.
    #[inline(always)]
    fn write_block(&mut self, opcode: Opcode, parameters: &[u32]) {
        self.write_packed(opcode as u32);
        let (fours, rest) = parameters.as_chunks();
        for &four in fours {
            // SAFETY: as in `write`. The words are parameters of one command.
            unsafe { fifo::write_four(four) };
        }
        rest.iter().for_each(|&word| self.write_packed(word));
    }

    /// Sends commands by DMA where it can, once `flush` has put them in main RAM.
    #[inline(always)]
    fn write_stream<R>(
        &mut self,
        stream: Stream<'_>,
        flush: impl FnOnce(&[u32]),
        work: impl FnOnce() -> R,
    ) -> R {
        const AS_THE_FIFO_DRAINS: DmaControl = DmaControl::from_bits(0)
            .with_trigger(7)
            .with_words(true)
            .with_destination_step(dma::FIXED);

        #[cfg(feature = "diagnostics")]
        stream.packets().for_each(super::watch::command);
        let words = &stream.words()[1..];
        if words.is_empty() || !cache::is_in_main_ram(words) || dma::has_scanline_effects() {
            // DMA cannot read the stack or any other TCM, nor feed the FIFO beside another channel.
            words.iter().for_each(|&word| self.write_packed(word));
            return work();
        }
        flush(words);
        let (source, how) =
            (cache::address(words), AS_THE_FIFO_DRAINS.with_count(words.len() as u32));
        // SAFETY: the words are in main RAM, flushed, and borrowed until the wait below. A panic in
        // `work` never unwinds past it.
        unsafe {
            dma::start(dma::LIST_CHANNEL, source, regs::GXFIFO.address(), how);
        }
        let result = work();
        dma::wait(dma::LIST_CHANNEL);
        result
    }
}

impl Gl<Gpu> {
    /// After a flush, halts until that frame is the one being shown. Unlike
    /// [`wait_for_vblank`], it cannot miss a blank that fell just after the flush, nor return before a
    /// backlog of commands has reached the flush.
    pub fn finish_frame(&mut self) {
        loop {
            let frame = frame_count();
            if !regs::GXSTAT.read().busy() {
                return;
            }
            // The flush itself runs during the first line of the blank.
            if scanline() != 192 {
                wait_past(frame);
            }
        }
    }
}

impl Sink for Gpu {}

impl Receive for Gpu {
    #[inline(always)]
    fn send(&mut self, packet: Packet<'_>) {
        #[cfg(feature = "diagnostics")]
        super::watch::command(packet);
        let Packet { opcode, parameters } = packet;
        match *parameters {
            // SAFETY: as in `write`.
            [first, second] => return unsafe { fifo::write_pair(opcode, first, second) },
            [_, _, _, _, ..] => return self.write_block(opcode, parameters),
            _ => {}
        }
        if parameters.is_empty() {
            self.write(opcode, 0);
        }
        for &word in parameters {
            bound::note(opcode, word);
            self.write(opcode, word);
        }
    }

    #[inline]
    fn send_lit_vertices<'a>(&mut self, all: &'a [Lit]) -> &'a [Lit] {
        if cfg!(feature = "diagnostics") {
            return all;
        }
        // SAFETY: as in `write`.
        unsafe { fifo::write_lit_vertices(all) }
    }

    #[inline]
    fn send_list<R>(&mut self, list: DisplayList<'_>, work: impl FnOnce() -> R) -> R {
        if let Some(word) = list.effects.tex_image_param {
            bound::note(Opcode::TexImageParam, word);
        }
        if let Some(word) = list.effects.palette_base {
            bound::note(Opcode::PaletteBase, word);
        }
        self.write_stream(list.stream(), cache::flush, work)
    }

    #[inline]
    fn send_flushed(&mut self, polygons: Stream<'_>) {
        self.write_stream(polygons, cache::flushed_with_all, || ());
    }
}

impl Engine for Gpu {}

impl Run for Gpu {
    #[track_caller]
    fn open(&mut self) {
        self.check();
        self.recover();
    }

    #[track_caller]
    fn opened(&mut self) {
        // The set-up ended with a flush, which drops the last program's polygons.
        wait_for_vblank();
        two_d::show_3d();
    }

    #[inline]
    fn finish(&self) -> GeometryStatus {
        loop {
            let status = regs::GXSTAT.read();
            if !status.busy() && !status.test_busy() {
                return status;
            }
        }
    }

    fn ram_count(&self) -> RamCount {
        regs::RAM_COUNT.read()
    }

    fn clip_matrix(&self) -> Mat4 {
        Mat4::from_words(|index| regs::CLIPMTX_RESULT[index].read())
    }

    fn directional_matrix(&self) -> Mat3 {
        Mat3::from_words(|index| regs::VECMTX_RESULT[index].read())
    }

    fn position_result(&self) -> Vec4 {
        regs::POS_RESULT.each_ref().map(|axis| axis.read()).into()
    }

    fn vector_result(&self) -> Vec3 {
        // Bits 12 to 15 are all the sign, though emulators leave other things in the top three.
        regs::VEC_RESULT
            .each_ref()
            .map(|axis| F32::from_bits((axis.read() << 3 >> 3).into()))
            .into()
    }

    fn set_dot_cutoff(&mut self, depth: u16) {
        // SAFETY: this only changes the picture.
        unsafe { regs::DISP_1DOT_DEPTH.write(depth) };
    }
}
