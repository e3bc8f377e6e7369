//! Recording what the channels mix, and playing it back into the mix as an echo.

use core::cell::UnsafeCell;
use core::time::Duration;

use ferrids_arm7::{CAPTURE_CHANNELS, Command};

use super::{ChannelControl, Mix, Priority, Sound, SoundError, has_done};
use crate::assets::SoundFormat;
use crate::seam::{Local, bus};
use crate::system::{Global, arm7, cache};

arm7::part!(fn require_driver = __ferrids_arm7_capture);

const CAPACITY: usize = Sound::CAPTURE_CAPACITY;
/// The samples in a line of the cache.
const LINE: usize = 16;

/// The left side's samples, and then as many of the right's.
#[repr(C, align(32))]
struct Buffer(UnsafeCell<[i16; 2 * CAPACITY]>);

// SAFETY: only the owner of `Sound` touches it, and it reads what is recorded there from the bus.
unsafe impl Sync for Buffer {}

static BUFFER: Local<Buffer> = Local::new(Buffer(UnsafeCell::new([0; 2 * CAPACITY])));
/// Not in `Sound`, which every game is handed.
static CAPTURE: Global<Option<Capture>> = Global::new(None);

#[derive(Clone, Copy)]
struct Capture {
    /// The command that started it.
    command: u32,
    length: usize,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Recording { count: usize },
    Echo { volume: u8 },
}

fn cells(length: usize) -> &'static [UnsafeCell<i16>] {
    // SAFETY: a cell of an array is laid out as an array of cells.
    unsafe { &(&*BUFFER.0.get().cast::<[UnsafeCell<i16>; 2 * CAPACITY]>())[..2 * length] }
}

impl Sound {
    /// The samples that a capture takes in a second, to the nearest. It is the speakers' own rate.
    pub const CAPTURE_RATE: u32 = 32_728;
    /// The most samples in a capture: half a second.
    pub const CAPTURE_CAPACITY: usize = 16_384;

    /// Records the next `count` samples of everything that plays, before the master volume, for
    /// [`captured`](Self::captured). More than [`CAPTURE_CAPACITY`](Self::CAPTURE_CAPACITY) counts as that.
    ///
    /// It takes the place of any capture or echo before. The hardware records by the timers of channels 1
    /// and 3, so it cuts what they play, and keeps them until [`stop_capture`](Self::stop_capture).
    /// If a stream has either, that is [`NoChannel`](SoundError::NoChannel): start the stream afterwards.
    /// DeSmuME 0.9.11 has no capture, and never finishes one.
    ///
    /// ```no_run
    /// # use ferrids::{prelude::*, sound::SoundError};
    /// # fn meter(mut ds: Ds) -> Result<(), SoundError> {
    /// ds.sound.start_capture(256)?;
    /// loop {
    ///     wait_for_vblank();
    ///     let Some(samples) = ds.sound.captured() else { continue };
    ///     let peak = samples.map(|[left, _]| left.unsigned_abs()).max();
    ///     ds.sound.start_capture(256)?;
    /// }
    /// # }
    /// ```
    #[doc(alias("soundCaptureStart", "SNDCAP0CNT", "SNDCAP1CNT"))]
    pub fn start_capture(&mut self, count: usize) -> Result<(), SoundError> {
        let count = count.min(CAPACITY);
        self.start_units(count.max(1), Purpose::Recording { count })
    }

    /// The left and right samples of the last [`start_capture`](Self::start_capture), within a frame of
    /// its end.
    pub fn captured(&self) -> Option<impl ExactSizeIterator<Item = [i16; 2]>> {
        let (Capture { command, length, purpose }, status) = (self.capture()?, arm7::status());
        let Purpose::Recording { count } = purpose else { return None };
        (has_done(&status, command) && !status.capturing).then(|| {
            let cells = cells(length);
            cache::forget(cells);
            let start = cache::address(cells);
            // SAFETY: they are in the buffer, and any bits are a sample.
            let sample = move |at: usize| unsafe { bus::read(start + 2 * at) };
            (0..count).map(move |at| [sample(at), sample(length + at)])
        })
    }

    /// Repeats everything that plays after `delay`, again and again, each time at `feedback` 128ths of
    /// the volume. It costs neither processor any time.
    ///
    /// The delay is kept within 10 to 500 ms: under 100 sounds like a room, and more like a canyon. A
    /// feedback over 120 counts as 120. Echoes add to the mix, so leave them room or it clips.
    ///
    /// It is a capture that plays itself back, and has [the same catches](Self::start_capture).
    ///
    /// ```no_run
    /// # use core::time::Duration;
    /// # fn cave(mut ds: ferrids::Ds) {
    /// ds.sound.start_echo(Duration::from_millis(180), 56).unwrap();
    /// # }
    /// ```
    #[doc(alias("reverb", "mmReverbConfigure", "mmReverbStart"))]
    pub fn start_echo(&mut self, delay: Duration, feedback: u8) -> Result<(), SoundError> {
        let length = delay.as_millis().clamp(10, 500) as u32 * Self::CAPTURE_RATE / 1000;
        self.start_units(length as usize, Purpose::Echo { volume: feedback.min(120) })
    }

    /// Stops the capture or the echo, if there is one, and frees its channels. So does
    /// [`stop_all`](Self::stop_all).
    #[doc(alias("soundCaptureStop", "mmReverbStop", "stop_echo"))]
    pub fn stop_capture(&mut self) -> Result<(), SoundError> {
        let [left, right] = CAPTURE_CHANNELS;
        if self.capture().is_some() { self.stop_channels(1 << left | 1 << right) } else { Ok(()) }
    }

    fn capture(&self) -> Option<Capture> {
        let holder = self.started[usize::from(CAPTURE_CHANNELS[0])];
        CAPTURE.with(|capture| *capture).filter(|capture| holder == Some(capture.command))
    }

    fn start_units(&mut self, length: usize, purpose: Purpose) -> Result<(), SoundError> {
        /// A sample for each of the mixer's.
        const TIMER: u16 = 512u16.wrapping_neg();
        require_driver();
        if CAPTURE_CHANNELS.iter().any(|&c| self.stream.as_ref().is_some_and(|s| s.uses(c))) {
            return Err(SoundError::NoChannel);
        }
        if arm7::page().commands.room() < 3 {
            return Err(SoundError::QueueFull);
        }
        let length = length.next_multiple_of(LINE);
        let (cells, words) = (cells(length), length as u16 / 2);
        let (volume, repeat) = match purpose {
            Purpose::Recording { .. } => (0, false),
            Purpose::Echo { volume } => {
                // SAFETY: they are in the buffer, to which there is no reference but through cells.
                cells.iter().for_each(|cell| unsafe { cell.get().write(0) });
                (volume, true)
            }
        };
        // No line of the cache may be written back over what the hardware records.
        cache::flush(cells);
        let address = |side: usize| (cache::address(cells) + 2 * side * length) as u32;
        for (side, pan) in [Mix::LEFT, Mix::RIGHT].into_iter().enumerate() {
            let control = ChannelControl::started(Mix::new(volume, pan)).repeating(true);
            let load = Command::Load {
                channel: CAPTURE_CHANNELS[side],
                timer: TIMER,
                loop_start: 0,
                control: control.with_format(SoundFormat::Pcm16 as u8).to_bits(),
                source: address(side),
                length: words.into(),
            };
            // Nothing outranks this, so the channels stay the capture's.
            self.with_priority(Priority::High, |sound| {
                sound.start(CAPTURE_CHANNELS[side], 1, load)
            })?;
        }
        let command = arm7::send(Command::Capture { repeat, words, address: address(0) })?;
        self.started[usize::from(CAPTURE_CHANNELS[0])] = Some(command);
        CAPTURE.with(|capture| *capture = Some(Capture { command, length, purpose }));
        Ok(())
    }
}
