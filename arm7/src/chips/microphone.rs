//! The microphone: on a DS a channel of the touch chip, and on a DSi the codec's FIFO.
//!
//! The touch chip must be asked for each sample, on time, over a bus that other drivers share. So
//! they are all given a [`Listening`] bus, which takes any sample that is due whenever they wait.
//! They only wait between transfers, so two transfers never mix.

use vcell::VolatileCell;

use super::spi::{self, Chip};
use super::{codec, power};
use crate::{Bus, Latest, Mode, Page, Service, regs};

const TIMER: u32 = 3;
pub const IRQ_TIMER: u32 = 1 << (3 + TIMER);

const LINE_TICKS: i32 = 2130;
const LINES: i32 = 263;
/// Half of the time that the FIFO takes to fill, at the codec's faster rate.
const DRAIN_TICKS: u16 = 16 * 704;
/// The silence that stands in for the thump of switching on: 31 ms.
const SETTLING_TICKS: i32 = 1 << 20;

/// What the game wants recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct MicrophoneRequest {
    /// The address of [`MicrophoneLink::RING`] samples of 16 bits.
    pub ring: u32,
    /// Ticks from one sample to the next, from 1,000 to 20,000.
    pub period: u16,
    /// From 0 to 3. Each step doubles it.
    pub gain: u8,
}

/// What the processors share, in a game that uses the microphone.
#[repr(C)]
pub struct MicrophoneLink {
    /// From the ARM9, which then interrupts the ARM7.
    pub request: Latest<Option<MicrophoneRequest>>,
    /// From the ARM7: how many samples it has ever put in the ring.
    pub written: VolatileCell<u32>,
    /// From the ARM7, once: whether it can reach the microphone.
    pub reachable: VolatileCell<bool>,
}

impl MicrophoneLink {
    /// In the page's room. It is no field of the page, so that other games never fill it.
    pub const ADDRESS: usize = Page::ADDRESS + 0x2000;
    /// The samples in the ring.
    pub const RING: usize = 8192;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    TouchChip,
    Codec,
    /// The codec is in its own mode, and DS mode hides its FIFO.
    Unreachable,
}

/// The driver.
pub struct Microphone {
    source: Source,
    recording: Option<Recording>,
}

struct Recording {
    request: MicrophoneRequest,
    /// The display's line at the last look. The timer cannot tell how often it has run out.
    line: i32,
    /// Ticks that have passed, less those that the ring has samples for.
    behind: i32,
    /// Ticks left before samples are trusted.
    settling: i32,
    /// The resting level, times 256.
    offset: i32,
    last: i32,
    /// Ticks in each of the codec's samples.
    step: i32,
    /// The codec's samples so far in this period, each times its ticks, and those ticks.
    sum: i32,
    summed: i32,
}

impl Microphone {
    /// Switches off what a loader left on.
    pub fn new(bus: &mut impl Bus, service: &Service, mode: Mode) -> Self {
        let source = match (service.has_native_codec(), mode) {
            (false, _) => Source::TouchChip,
            (true, Mode::Dsi) => Source::Codec,
            (true, Mode::Ds) => Source::Unreachable,
        };
        if source == Source::Codec {
            let access = regs::SCFG_EXT7.get(bus);
            if access & regs::SCFG_OPEN != 0 {
                regs::SCFG_EXT7.set(bus, access | regs::MIC_ACCESS);
            }
        }
        let mut microphone = Self { source, recording: None };
        microphone.switch_off(bus);
        microphone
    }

    /// The link as the ARM9 should first find it.
    pub fn link(&self) -> MicrophoneLink {
        const { assert!(Page::ADDRESS + size_of::<Page>() <= MicrophoneLink::ADDRESS) };
        MicrophoneLink {
            request: Latest::new(None),
            written: VolatileCell::new(0),
            reachable: VolatileCell::new(self.source != Source::Unreachable),
        }
    }

    /// The bus to give every other driver.
    pub fn listen<'a, B: Bus>(
        &'a mut self,
        bus: &'a mut B,
        link: &'a MicrophoneLink,
    ) -> Listening<'a, B> {
        Listening { bus, microphone: self, link }
    }

    fn switch_on(&mut self, bus: &mut impl Bus, request: MicrophoneRequest) {
        const FAST_I2S: u16 = 1 << 13;
        let (wake, step) = match self.source {
            Source::TouchChip => {
                power::switch_microphone(bus, Some(request.gain));
                (request.period, 0)
            }
            Source::Codec => {
                codec::switch_microphone(bus, Some(request.gain));
                restart_fifo(bus);
                (DRAIN_TICKS, if regs::SNDEXCNT.get(bus) & FAST_I2S == 0 { 1024 } else { 704 })
            }
            Source::Unreachable => return,
        };
        let timer = regs::timer(TIMER);
        timer.set(bus, 0);
        regs::IF.set(bus, IRQ_TIMER);
        timer
            .set(bus, regs::TIMER_RUNNING | regs::TIMER_INTERRUPT | u32::from(wake.wrapping_neg()));
        self.recording = Some(Recording {
            request,
            line: regs::VCOUNT.get(bus).into(),
            behind: 0,
            settling: SETTLING_TICKS,
            offset: 0,
            last: 0,
            step,
            sum: 0,
            summed: 0,
        });
    }

    fn switch_off(&mut self, bus: &mut impl Bus) {
        self.recording = None;
        regs::timer(TIMER).set(bus, 0);
        let enabled = regs::IE.get(bus);
        regs::IE.set(bus, enabled & !IRQ_TIMER);
        regs::IF.set(bus, IRQ_TIMER);
        match self.source {
            Source::TouchChip => power::switch_microphone(bus, None),
            Source::Codec => {
                regs::MIC_CNT.set(bus, 0);
                codec::switch_microphone(bus, None);
            }
            Source::Unreachable => {}
        }
    }
}

/// Its format can be set, and an overrun cleared, only while it is off.
fn restart_fifo(bus: &mut impl Bus) {
    regs::MIC_CNT.set(bus, 0);
    regs::MIC_CNT.set(bus, regs::MIC_MONO | regs::MIC_CLEAR);
    regs::MIC_CNT.set(bus, regs::MIC_MONO | regs::MIC_ENABLED);
}

impl Recording {
    fn sample(&mut self, bus: &mut impl Bus, source: Source, link: &MicrophoneLink) {
        let line = i32::from(regs::VCOUNT.get(bus));
        regs::IF.set(bus, IRQ_TIMER);
        let lines = line - self.line;
        self.behind += LINE_TICKS * if lines < 0 { lines + LINES } else { lines };
        self.line = line;

        if source == Source::TouchChip {
            // 12 bits of the auxiliary channel, then power down, which keeps the pen's line alive.
            const CONVERT: u8 = 0xE4;
            let reading = u16::from_be_bytes(spi::ask(bus, Chip::Touch, &[CONVERT])) >> 3 & 0xFFF;
            self.put(bus, link, (i32::from(reading) - 0x800) << 4);
        } else if self.drain(bus, link) {
            return;
        }
        // Samples that were missed are made up, so that the recording keeps its length and pitch.
        while self.behind >= i32::from(self.request.period) + LINE_TICKS {
            self.put(bus, link, self.last);
        }
    }

    /// Empties the FIFO, and says whether it had lost nothing.
    fn drain(&mut self, bus: &mut impl Bus, link: &MicrophoneLink) -> bool {
        const WORDS: usize = 16;
        let overrun = regs::MIC_CNT.get(bus) & regs::MIC_OVERRUN != 0;
        for _ in 0..WORDS {
            // A FIFO that a loader has locked away reads as zero.
            if regs::MIC_CNT.get(bus) & (regs::MIC_EMPTY | regs::MIC_ENABLED) != regs::MIC_ENABLED {
                break;
            }
            let word = regs::MIC_DATA.get(bus);
            for sample in [word as i16, (word >> 16) as i16] {
                self.average(bus, link, sample.into());
            }
        }
        if overrun {
            restart_fifo(bus);
        }
        !overrun
    }

    /// Each sample in the ring is the mean of the codec's over its period.
    fn average(&mut self, bus: &mut impl Bus, link: &MicrophoneLink, sample: i32) {
        let (period, mut ticks) = (i32::from(self.request.period), self.step);
        while self.summed + ticks >= period {
            let rest = period - self.summed;
            self.put(bus, link, (self.sum + sample * rest).checked_div(period).unwrap_or(0));
            (self.sum, self.summed, ticks) = (0, 0, ticks - rest);
        }
        self.sum += sample * ticks;
        self.summed += ticks;
    }

    /// Takes off the resting level, which differs from console to console.
    fn put(&mut self, bus: &mut impl Bus, link: &MicrophoneLink, sample: i32) {
        let period = i32::from(self.request.period);
        let mut centred = sample - (self.offset >> 8);
        if self.settling > 0 {
            self.settling -= period;
            self.offset += centred << 5;
            centred = 0;
        }
        self.offset += centred;
        self.behind -= period;
        self.last = sample;
        let written = link.written.get();
        let address = self.request.ring + 2 * (written % MicrophoneLink::RING as u32);
        bus.write(address, 2, centred.clamp(-0x7FFF, 0x7FFF) as u32);
        link.written.set(written.wrapping_add(1));
    }
}

/// A bus that records while its user waits, and switches the microphone off for sleep.
pub struct Listening<'a, B> {
    bus: &'a mut B,
    microphone: &'a mut Microphone,
    link: &'a MicrophoneLink,
}

impl<B: Bus> Listening<'_, B> {
    /// Records until there is other work. `halt` waits for an enabled interrupt.
    pub fn wait(&mut self, page: &Page, mut halt: impl FnMut(&mut B)) {
        self.obey(page);
        while regs::IF.get(self.bus) & regs::IE.get(self.bus) & !IRQ_TIMER == 0 {
            halt(self.bus);
            self.poll();
        }
        self.obey(page);
    }

    /// Stops recording, until the next [`wait`](Self::wait).
    pub fn switch_off(&mut self) {
        if self.microphone.recording.is_some() {
            self.microphone.switch_off(self.bus);
        }
    }

    /// Starts or stops as the game wants, and takes a sample if one is due.
    pub(crate) fn obey(&mut self, page: &Page) {
        let wanted = self.link.request.get().filter(|_| page.requests.get().ending.is_none());
        let Some(request) = wanted else { return self.switch_off() };
        if self.microphone.recording.as_ref().is_none_or(|current| current.request != request) {
            self.microphone.switch_on(self.bus, request);
        }
        // Each time, since waking from sleep puts `IE` back as it was at start-up.
        let enabled = regs::IE.get(self.bus);
        regs::IE.set(self.bus, enabled | IRQ_TIMER);
        self.poll();
    }

    #[inline(never)]
    fn poll(&mut self) {
        if let Some(recording) = &mut self.microphone.recording
            && regs::IF.get(self.bus) & IRQ_TIMER != 0
        {
            recording.sample(self.bus, self.microphone.source, self.link);
        }
    }
}

impl<B: Bus> Bus for Listening<'_, B> {
    #[inline(always)]
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        self.bus.read(address, bytes)
    }

    #[inline(always)]
    fn write(&mut self, address: u32, bytes: usize, mut value: u32) {
        const IF: u32 = 0x0400_0214;
        const CHANNEL_TIMERS: u32 = 0x0400_0408;
        if address == IF {
            value &= !IRQ_TIMER;
        } else if address & !0xF0 == CHANNEL_TIMERS {
            // A song's tick is long, and never waits, but it sets pitches as it goes.
            self.poll();
        }
        self.bus.write(address, bytes, value);
    }

    /// The sample comes first, since the pen's line needs the wait that follows a conversion.
    fn delay(&mut self, mut microseconds: u32) {
        while microseconds > 0 {
            let part = microseconds.min(20);
            self.poll();
            self.bus.delay(part);
            microseconds -= part;
        }
    }

    fn sleep(&mut self) {
        self.switch_off();
        self.bus.sleep();
    }
}
