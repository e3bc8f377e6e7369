//! A DMA channel that writes a few registers after each line, and its tables. The main memory display
//! takes such a channel too, and feeds it a picture.
//!
//! The channel runs on through memory unless it is started again for each frame. An interrupt does
//! that, so an effect holds still while the game drops frames.

use core::cell::UnsafeCell;
use core::slice;
use core::sync::atomic::Ordering::Relaxed;

use crate::math::Rgb15;
use crate::regs::{self, DmaControl};
use crate::seam::{Local, bus};
use crate::system::interrupt::{self, Source};
use crate::system::{Global, cache, dma};
use crate::video::two_d::EngineId;
use crate::video::{HEIGHT, VideoError, WIDTH};

/// The most halfwords for a line: an affine layer's six registers.
pub(super) const WIDEST: usize = 8;

/// Late in the vertical blank, so that a table made early in it is shown by the next frame.
const RESTART: Source = Source::Line(RESTART_LINE);
const RESTART_LINE: u16 = 260;

/// After the last line, the channel reads one more entry. Stopping it can make an emulator read another.
#[repr(C, align(32))]
struct Table(UnsafeCell<[u16; (HEIGHT + 2) * WIDEST]>);

// SAFETY: a table is written only by its channel's owner, while it is neither shown nor ready.
unsafe impl Sync for Table {}

/// For each channel: one being shown, one ready for the next frame, and one being written. As statics
/// they are in main RAM, which DMA can reach.
static TABLES: Local<[[Table; 3]; 2]> =
    Local::new([const { [const { Table(UnsafeCell::new([0; (HEIGHT + 2) * WIDEST])) }; 3] }; 2]);

#[derive(Clone, Copy)]
struct Running {
    target: usize,
    halfwords: usize,
    shown: usize,
    /// A table's number, or the address of a picture.
    ready: usize,
    /// Starts the channel for a frame. A game has the code for only the kinds that it uses.
    start: fn(&Self, usize),
}

static RUNNING: Global<[Option<Running>; 2]> = Global::new([None; 2]);

/// Whether the line interrupt is on, and if so whether it is at the line that restarts the channels.
fn line_interrupt() -> Option<bool> {
    let status = regs::DISPSTAT.read();
    let line = u16::from(status.line_high()) << 8 | u16::from(status.line_low());
    status.line_interrupt().then_some(line == RESTART_LINE)
}

#[track_caller]
fn assert_has_interrupt() {
    assert!(
        line_interrupt() == Some(true),
        "a scanline effect needs the line interrupt, and `Source::Line` has been changed"
    );
}

pub(crate) struct Channel {
    index: usize,
    target: usize,
    halfwords: usize,
}

impl Channel {
    /// # Safety
    /// Any values must be sound to write to `halfwords` at `target`, which are aligned as a whole.
    pub(super) unsafe fn new(target: usize, halfwords: usize) -> Result<Self, VideoError> {
        // A display list that is on its way must not meet another channel.
        dma::wait(dma::LIST_CHANNEL);
        RUNNING.with(|_| {
            let owners = dma::SCANLINE_OWNERS.load(Relaxed);
            let (index, limit) = (owners.trailing_ones() as usize, dma::SCANLINE_CHANNELS.len());
            if index == limit {
                return Err(VideoError::TooMany { what: "scanline effects", limit });
            }
            if line_interrupt().is_some_and(|at_restart| owners == 0 || !at_restart) {
                let reason = "needs the line interrupt: clear the handler of `Source::Line` first";
                return Err(VideoError::Unavailable { what: "a scanline effect", reason });
            }
            dma::SCANLINE_OWNERS.store(owners | 1 << index, Relaxed);
            // Setting it again would discard a request that is waiting, and the other effect's restart.
            if line_interrupt().is_none() {
                interrupt::set_handler(RESTART, |_| restart());
            }
            Ok(Self { index, target, halfwords })
        })
    }

    /// Makes a table for the next frame that starts. `fill` is given each line and its halfwords.
    #[track_caller]
    pub(super) fn set(&mut self, mut fill: impl FnMut(usize, &mut [u16])) {
        assert_has_interrupt();
        let Self { index, target, halfwords } = *self;
        let busy = RUNNING.with(|running| running[index].map(|it| [it.shown, it.ready]));
        let spare =
            (0..3).find(|table| !busy.is_some_and(|busy| busy.contains(table))).unwrap_or(0);
        // SAFETY: only this owner makes a table ready, and only a ready one comes to be shown.
        let table = unsafe { &mut *TABLES[index][spare].0.get() };
        for (line, entry) in table.chunks_exact_mut(halfwords).take(HEIGHT).enumerate() {
            fill(line, entry);
        }
        table.copy_within(..halfwords, HEIGHT * halfwords);
        table.copy_within(..halfwords, (HEIGHT + 1) * halfwords);
        cache::flush(&table[..(HEIGHT + 2) * halfwords]);
        RUNNING.with(|running| {
            let shown = running[index].map_or(spare, |it| it.shown);
            running[index] = Some(Running {
                target,
                halfwords,
                shown,
                ready: spare,
                start: Running::start_lines,
            });
        });
    }

    pub(crate) fn for_display() -> Result<Self, VideoError> {
        // SAFETY: the FIFO takes any pixels.
        unsafe { Self::new(regs::DISP_MMEM_FIFO.address(), 0) }
    }

    /// Shows a screenful of pixels from the next frame that starts. They start at a word of main RAM.
    #[track_caller]
    pub(crate) fn display(&mut self, pixels: &[Rgb15]) {
        assert_has_interrupt();
        cache::flush(pixels);
        let (target, ready) = (self.target, cache::address(pixels));
        let picture =
            Running { target, halfwords: 0, shown: ready, ready, start: Running::start_picture };
        RUNNING.with(|running| running[self.index] = Some(picture));
    }

    /// Ends the transfers. An effect's registers keep the top line's values.
    pub(crate) fn stop(&mut self) {
        RUNNING.with(|running| {
            if let Some(effect) = running[self.index].take() {
                effect.hold(self.index, 0);
            }
        });
    }
}

impl Running {
    fn entry(&self, index: usize, line: usize) -> *const u16 {
        TABLES[index][self.shown].0.get().cast::<u16>().wrapping_add(line * self.halfwords)
    }

    /// Stops the channel, and gives the registers one line's values.
    fn hold(&self, index: usize, line: usize) {
        dma::stop(&regs::DMA.get()[dma::SCANLINE_CHANNELS[index]]);
        if self.halfwords == 0 {
            return;
        }
        let entry = self.entry(index, line);
        // SAFETY: nothing writes the table that is shown, and `Channel::new` vouches for the target.
        unsafe {
            if self.halfwords == 1 {
                return bus::write(self.target, entry.read());
            }
            for word in 0..self.halfwords / 2 {
                let value = entry.cast::<u32>().add(word).read();
                bus::write(self.target + 4 * word, value);
            }
        }
    }

    fn start_lines(&self, index: usize) {
        // If interrupts were masked for long, the frame has begun.
        let line = Some(usize::from(interrupt::scanline())).filter(|&line| line < HEIGHT);
        let line = line.unwrap_or(0);
        self.hold(index, line);
        const RISE_AND_RELOAD: u8 = 3;
        let how = DmaControl::from_bits(0)
            .with_trigger(dma::EACH_LINE)
            .with_repeat(true)
            .with_destination_step(RISE_AND_RELOAD)
            .with_words(self.halfwords > 1)
            .with_count(self.halfwords.div_ceil(2) as u32);
        let source = cache::address(slice::from_ref(&TABLES[index][self.shown]))
            + 2 * (line + 1) * self.halfwords;
        // SAFETY: the table is a static, and flushed. Any values are sound for the target, even
        // those from past the table's end if a restart is missed.
        unsafe { dma::arm(dma::SCANLINE_CHANNELS[index], source, self.target, how) };
    }

    fn start_picture(&self, index: usize) {
        const FOUR_WORDS_AT_A_TIME: DmaControl = DmaControl::from_bits(0)
            .with_trigger(dma::DISPLAY_FIFO)
            .with_repeat(true)
            .with_destination_step(dma::FIXED)
            .with_words(true)
            .with_count(4);
        const MAIN_MEMORY: u8 = 3;
        self.hold(index, 0);
        EngineId::Main.modify_control(|control| control.with_source(MAIN_MEMORY));
        let mut source = self.shown;
        // If interrupts were held up for long, the frame has begun. The next line can be right.
        if usize::from(interrupt::scanline()) < HEIGHT {
            while regs::DISPSTAT.read().in_hblank() {}
            while !regs::DISPSTAT.read().in_hblank() {}
            let next = usize::from(interrupt::scanline()) + 1;
            source += if next < HEIGHT { 2 * WIDTH * next } else { 0 };
        }
        // SAFETY: it only reads main RAM, and the FIFO takes any pixels. So it does no harm even if the
        // picture has been freed, or if a restart is missed and it runs past the end.
        unsafe {
            dma::arm(dma::SCANLINE_CHANNELS[index], source, self.target, FOUR_WORDS_AT_A_TIME)
        };
    }
}

fn restart() {
    RUNNING.with(|running| {
        for (index, effect) in running.iter_mut().enumerate() {
            let Some(effect) = effect else { continue };
            effect.shown = effect.ready;
            (effect.start)(effect, index);
        }
    });
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.stop();
        RUNNING.with(|_| {
            let owners = dma::SCANLINE_OWNERS.load(Relaxed) & !(1 << self.index);
            dma::SCANLINE_OWNERS.store(owners, Relaxed);
            if owners == 0 && line_interrupt() == Some(true) {
                interrupt::clear_handler(RESTART);
            }
        });
    }
}
