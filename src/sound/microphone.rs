//! The microphone, which the ARM7 records into a ring.

use core::cell::UnsafeCell;
use core::{fmt, slice};

use ferrids_arm7::{CLOCK, MicrophoneLink, MicrophoneRequest};

use crate::seam::{Local, bus};
use crate::system::{Global, arm7, cache};

arm7::part!(fn require_driver = __ferrids_arm7_microphone);

const RING: usize = MicrophoneLink::RING;

/// It fills whole lines of the cache, and the ARM9 never writes to it, so no line is written back.
#[repr(C, align(32))]
struct Ring(UnsafeCell<[i16; RING]>);

// SAFETY: this processor only reads it.
unsafe impl Sync for Ring {}

static SAMPLES: Local<Ring> = Local::new(Ring(UnsafeCell::new([0; RING])));
/// Not in `Microphone`, which every game is handed.
static RECORDING: Global<Option<Recording>> = Global::new(None);

#[derive(Clone, Copy)]
struct Recording {
    /// The ARM7's count at the first sample, and at the first that is unread.
    first: u32,
    next: u32,
    lost: u32,
    samples_per_frame: u32,
}

/// How much the microphone is amplified. Each step is twice the one before.
///
/// A higher gain hears a quieter voice, but clips a loud one sooner.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Gain};
/// # fn listen(mut ds: Ds) {
/// ds.microphone.start(8000, Gain::Highest).unwrap();
/// # }
/// ```
#[doc(alias("PM_GAIN_20", "PM_GAIN_40", "PM_GAIN_80", "PM_GAIN_160"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Gain {
    /// 20 times on a DS, and 15.5 dB on a DSi.
    Low,
    /// 40 times, or 21.5 dB.
    Medium,
    /// 80 times, or 27.5 dB.
    #[default]
    High,
    /// 160 times, or 33.5 dB.
    Highest,
}

/// Why the microphone did not start. Nothing has changed.
///
/// It depends on how the game was started, so offer a button in place of a blow.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Gain};
/// # fn run(mut ds: Ds) {
/// let hint = if ds.microphone.start(8000, Gain::High).is_ok() { "Blow!" } else { "Press A!" };
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MicrophoneError {
    /// It records 2,000 to 32,768 samples a second.
    Rate,
    /// A loader started a DSi in DS mode, but left its sound chip in the DSi's mode.
    Unreachable,
}

impl fmt::Display for MicrophoneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Rate => "the microphone records 2,000 to 32,768 samples a second",
            Self::Unreachable => "the loader has left the microphone out of reach",
        })
    }
}

impl core::error::Error for MicrophoneError {}

/// The microphone. Once started, it records signed 16-bit samples until it is stopped or dropped.
///
/// The newest [`CAPACITY`](Self::CAPACITY) samples wait to be [`read`](Self::read), and older ones
/// are lost. A game that only wants to know how loud it is need never read. On a DS the ARM7 fetches
/// each sample by itself, so ask for no higher a rate than you need: 8,000 will do for a level, and
/// 16,000 for a voice. It hears the speakers too.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::{Gain, MicrophoneError}};
/// # fn blow_out_the_candle(mut ds: Ds) -> Result<(), MicrophoneError> {
/// ds.microphone.start(8000, Gain::Medium)?;
/// while ds.microphone.level() < 16_000 {
///     wait_for_vblank();
/// }
/// ds.microphone.stop();
/// # Ok(())
/// # }
/// ```
#[derive(Debug)]
pub struct Microphone(());

impl Microphone {
    /// How many samples can wait: half a second at a rate of 16,000.
    // The rest of the ring is for what the ARM7 adds during a read.
    pub const CAPACITY: usize = 8000;

    pub(crate) fn new() -> Self {
        Self(())
    }

    /// Starts to record `rate` samples a second, from 2,000 to 32,768, and forgets any that wait.
    ///
    /// The first two frames are silence, while the amplifier settles.
    #[doc(alias("soundMicRecord", "micOn"))]
    pub fn start(&mut self, rate: u32, gain: Gain) -> Result<(), MicrophoneError> {
        require_driver();
        if !(2000..=32_768).contains(&rate) {
            return Err(MicrophoneError::Rate);
        }
        if !link().reachable.get() {
            return Err(MicrophoneError::Unreachable);
        }
        // Start-up's zeros may still be in the cache.
        cache::flush(cells(0, RING));
        // Rounded as a channel's is, so that a recording plays at the speed that it was made.
        let period = 2 * ((CLOCK + rate) / (2 * rate)) as u16;
        let first = link().written.get();
        request(Some(MicrophoneRequest { ring: address(0) as u32, period, gain: gain as u8 }));
        set(Some(Recording { first, next: first, lost: 0, samples_per_frame: rate / 59 }));
        Ok(())
    }

    /// Switches it off, and forgets any samples that wait.
    #[doc(alias("soundMicOff", "micOff"))]
    pub fn stop(&mut self) {
        if self.is_recording() {
            request(None);
            set(None);
        }
    }

    /// Whether it has been started, and not stopped.
    pub fn is_recording(&self) -> bool {
        get().is_some()
    }

    /// The size of the largest sample in the last frame's time, from 0 to 32,767. It takes no samples
    /// from [`read`](Self::read).
    pub fn level(&self) -> u16 {
        let Some(recording) = get() else { return 0 };
        let end = link().written.get();
        let count = end.wrapping_sub(recording.first).min(recording.samples_per_frame);
        samples(end.wrapping_sub(count), count).map(i16::unsigned_abs).max().unwrap_or(0)
    }

    /// Moves the oldest samples that wait into `buffer`, and gives how many. It never waits for more.
    pub fn read(&mut self, buffer: &mut [i16]) -> usize {
        let Some(mut recording) = get() else { return 0 };
        let waiting = link().written.get().wrapping_sub(recording.next);
        let lost = waiting.saturating_sub(Self::CAPACITY as u32);
        let (start, count) =
            (recording.next.wrapping_add(lost), buffer.len().min((waiting - lost) as usize));
        buffer.iter_mut().zip(samples(start, count as u32)).for_each(|(to, from)| *to = from);
        recording.next = start.wrapping_add(count as u32);
        recording.lost = recording.lost.saturating_add(lost);
        set(Some(recording));
        count
    }

    /// How many samples [`read`](Self::read) has come too late for, since the start.
    pub fn lost(&self) -> u32 {
        get().map_or(0, |recording| recording.lost)
    }
}

impl Drop for Microphone {
    fn drop(&mut self) {
        self.stop();
    }
}

fn get() -> Option<Recording> {
    RECORDING.with(|recording| *recording)
}

fn set(new: Option<Recording>) {
    RECORDING.with(|recording| *recording = new);
}

fn link() -> &'static MicrophoneLink {
    // SAFETY: in a game that can start the microphone, the ARM7 fills this uncached memory before
    // `main` runs, and every field is volatile.
    unsafe { bus::shared(MicrophoneLink::ADDRESS) }
}

fn request(request: Option<MicrophoneRequest>) {
    link().request.set(request);
    arm7::wake();
}

/// Where the sample with this count is.
fn address(count: u32) -> usize {
    cache::address(slice::from_ref(&*SAMPLES)) + 2 * (count as usize % RING)
}

fn cells(start: u32, count: usize) -> &'static [UnsafeCell<i16>] {
    let first = SAMPLES.0.get().cast::<UnsafeCell<i16>>();
    // SAFETY: they are in the ring, and a cell may change under a shared reference.
    unsafe { slice::from_raw_parts(first.add(start as usize % RING), count) }
}

/// Samples that the ARM7 has written, from main RAM and not from the cache.
fn samples(start: u32, count: u32) -> impl Iterator<Item = i16> {
    let before_the_end = (count as usize).min(RING - start as usize % RING);
    cache::forget(cells(start, before_the_end));
    cache::forget(cells(0, count as usize - before_the_end));
    // SAFETY: the address is in the ring, and any bits are a sample.
    (0..count).map(move |at| unsafe { bus::read(address(start.wrapping_add(at))) })
}
