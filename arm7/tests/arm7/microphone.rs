//! The microphone, on every model, while the other drivers work.

use std::f64::consts::TAU;

use ferrids_arm7::{
    Bus, CLOCK, Ending, Microphone, MicrophoneLink, MicrophoneRequest, Mode, Page, Service, Status,
};

use crate::console::*;

const RING: u32 = 0x0210_0000;
const IE: u32 = 0x0400_0210;
const IF: u32 = 0x0400_0214;
const TIMER_3: u32 = 0x0400_010C;
const MIC_CNT: u32 = 0x0400_4600;
const FRAME: u64 = 263 * 2130;
const HERTZ: f64 = 440.0;

/// A tone at a quarter of the range, on top of an offset.
fn voice(ticks: u64) -> i16 {
    (3000.0 + 8192.0 * (TAU * HERTZ * ticks as f64 / f64::from(CLOCK)).sin()) as i16
}

/// The chips, with a clock in ticks, the display's lines, timer 3 and GBATEK's "DSi Microphone".
struct Room {
    chips: Chips,
    ticks: u64,
    /// When it next runs out, and its period.
    timer: Option<(u64, u64)>,
    control: u32,
    fifo: Vec<i16>,
    /// Whether the microphone was on, at each sleep.
    on_in_sleep: Vec<bool>,
}

impl Room {
    fn gain(&self) -> Option<u8> {
        let ([on, gain], codec) = (self.chips.power.microphone, self.chips.touch.microphone);
        match codec {
            _ if !self.chips.setup.2 => (on == 1).then_some(gain),
            [3, gain, 0x80, 0] => Some(gain),
            _ => None,
        }
    }

    fn raise(&mut self, source: u32) {
        self.chips.poke(IF, &(self.chips.peek(IF, 4) | source).to_le_bytes());
    }

    fn pass(&mut self, ticks: u64) {
        let (before, now) = (self.ticks, self.ticks + ticks);
        self.ticks = now;
        if before / FRAME != now / FRAME {
            self.raise(1 << 2);
        }
        while let Some((due, period)) = self.timer.filter(|&(due, _)| due <= now) {
            self.timer = Some((due + period, period));
            self.raise(1 << 6);
        }
        let step = if self.chips.peek(0x0400_4700, 2) & 1 << 13 == 0 { 1024 } else { 704 };
        for sample in before / step + 1..=now / step {
            if self.control & 0x8800 == 0x8000 {
                assert_eq!(self.control & 15, 2, "only mono at the full rate is modelled");
                match self.fifo.len() {
                    32 => self.control |= 1 << 11,
                    _ => self.fifo.push(self.gain().map_or(0, |_| voice(sample * step))),
                }
            }
        }
    }
}

impl Bus for Room {
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        self.pass(4);
        match address {
            0x0400_0006 => (self.ticks % FRAME / 2130) as u32,
            MIC_CNT => self.control | u32::from(self.fifo.len() < 2) << 8,
            0x0400_4604 => {
                self.fifo.drain(..2).rfold(0, |word, sample| word << 16 | u32::from(sample as u16))
            }
            _ => self.chips.read(address, bytes),
        }
    }

    fn write(&mut self, address: u32, bytes: usize, value: u32) {
        match address {
            // A byte at 2 MHz.
            0x0400_01C2 => {
                self.pass(128);
                let heard = self.gain().map_or(0, |_| voice(self.ticks));
                self.chips.touch.auxiliary = (0x800 + (heard >> 4)) as u16;
            }
            TIMER_3 => {
                let period = 0x1_0000 - u64::from(value as u16);
                self.timer = (value >> 16 == 0xC0).then_some((self.ticks + period, period));
            }
            MIC_CNT if self.control & 0x8000 != 0 => {
                self.control = self.control & 0x80F | value & 0x8000
            }
            MIC_CNT if value & 1 << 12 != 0 => (self.control, self.fifo) = (value & 0x800F, vec![]),
            MIC_CNT => self.control = self.control & 0x800 | value & 0x800F,
            _ => {}
        }
        self.chips.write(address, bytes, value);
    }

    fn delay(&mut self, microseconds: u32) {
        self.pass(34 * u64::from(microseconds));
        self.chips.delay(microseconds);
    }

    fn sleep(&mut self) {
        self.on_in_sleep.push(self.gain().is_some() || self.timer.is_some());
        self.chips.sleep();
    }
}

struct Recorder {
    room: Room,
    service: Service,
    page: Page,
    microphone: Microphone,
    link: MicrophoneLink,
}

impl Recorder {
    fn new(chips: Chips) -> Self {
        let mode = chips.setup.1;
        let mut room =
            Room { chips, ticks: 0, timer: None, control: 0, fifo: vec![], on_in_sleep: vec![] };
        let service = Service::start(&mut room, mode);
        let microphone = Microphone::new(&mut room, &service, mode);
        Self { room, page: service.page(), service, link: microphone.link(), microphone }
    }

    fn started(chips: Chips, period: u16, gain: u8) -> Self {
        let recorder = Self::new(chips);
        recorder.link.request.set(Some(MicrophoneRequest { ring: RING, period, gain }));
        recorder
    }

    /// The program's loop.
    fn frames(&mut self, count: usize) {
        for _ in 0..count {
            self.room.chips.microseconds += 16_715;
            let bus = &mut self.microphone.listen(&mut self.room, &self.link);
            bus.wait(&self.page, |room| {
                while room.chips.peek(IE, 4) & room.chips.peek(IF, 4) == 0 {
                    let frame = (room.ticks / FRAME + 1) * FRAME;
                    room.pass(room.timer.map_or(frame, |timer| timer.0.min(frame)) - room.ticks);
                }
            });
            self.service.serve(bus, &self.page);
            if follow_sleep(&self.page) {
                self.service.serve(bus, &self.page);
            }
        }
    }

    /// The size of the tone in the newest samples, and its ratio to all else in decibels.
    fn tone(&self, period: u16) -> (f64, f64) {
        let rate = f64::from(CLOCK) / f64::from(period);
        let (count, end) = ((66.0 * rate / HERTZ).round() as u32, self.link.written.get());
        let sample = |at: u32| f64::from(self.room.chips.peek(RING + at % 8192 * 2, 2) as i16);
        let mean = |weight: &dyn Fn(u32) -> f64| {
            (end - count..end).map(|at| sample(at) * weight(at)).sum::<f64>() / f64::from(count)
        };
        let angle = |at: u32| TAU * HERTZ * f64::from(at) / rate;
        let size = 2.0 * mean(&|at| angle(at).sin()).hypot(mean(&|at| angle(at).cos()));
        let power = size * size / 2.0;
        (size, 10.0 * (power / (mean(&sample) - power).abs()).log10())
    }
}

fn reachable() -> impl Iterator<Item = Setup> {
    SETUPS.into_iter().filter(|setup| !setup.2 || setup.1 == Mode::Dsi)
}

#[test]
fn a_tone_is_recorded_at_its_pitch_while_the_pen_is_read() {
    for (setup, period) in reachable().zip([4190, 2094, 1024, 2094, 1022, 8000]) {
        let mut recorder = Recorder::started(Chips::new(setup), period, 2);
        recorder.room.chips.touch.press(Some(Pen { x: 1700, y: 1150, z1: 800, z2: 1600 }));
        recorder.frames(18);
        let (size, decibels) = recorder.tone(period);
        assert!(
            (size / 8192.0 - 1.0).abs() < 0.005 && decibels > 33.0,
            "{setup:?}: {size} {decibels}"
        );
        let status = recorder.page.status.get();
        assert_eq!((status.keys & Status::TOUCH, status.touch.pixel), (Status::TOUCH, [100, 50]));
    }
}

#[test]
fn the_codecs_faster_clock_gives_the_same_pitch() {
    let mut chips = Chips::new(DSI);
    chips.poke(0x0400_4700, &[0, 0x20]);
    let mut recorder = Recorder::started(chips, 2094, 0);
    recorder.frames(14);
    assert!(recorder.tone(2094).1 > 35.0);
}

#[test]
fn a_long_job_costs_no_time_from_the_recording() {
    for setup in [DS, DSI] {
        let mut recorder = Recorder::started(Chips::new(setup), 2094, 0);
        recorder.frames(2);
        let (ticks, written) = (recorder.room.ticks, recorder.link.written.get());
        for _ in 0..5 {
            recorder.room.pass(100_000);
            recorder.frames(1);
        }
        let expected = (recorder.room.ticks - ticks) / 2094;
        let recorded = u64::from(recorder.link.written.get() - written);
        // The FIFO may hold eight.
        assert!(recorded.abs_diff(expected) <= 2, "{setup:?}: {recorded} of {expected}");
    }
}

#[test]
fn each_gain_reaches_its_chip_and_stopping_switches_off() {
    for (setup, gains) in [(LITE, [0, 1, 2, 3]), (DSI, [31, 43, 55, 67])] {
        let mut recorder = Recorder::new(Chips::new(setup));
        assert_eq!(recorder.room.gain(), None);
        for (gain, expected) in (0..).zip(gains) {
            recorder.link.request.set(Some(MicrophoneRequest { ring: RING, period: 8000, gain }));
            recorder.frames(1);
            assert_eq!(recorder.room.gain(), Some(expected));
        }
        recorder.link.request.set(None);
        let written = recorder.link.written.get();
        recorder.frames(2);
        assert_eq!((recorder.room.gain(), recorder.link.written.get()), (None, written));
    }
}

#[test]
fn it_is_off_in_sleep_and_after_the_game_ends() {
    for setup in reachable() {
        let mut recorder = Recorder::started(Chips::new(setup), 8000, 1);
        recorder.room.chips.keys |= 0x80;
        recorder.frames(26);
        assert_eq!(recorder.room.on_in_sleep, [false], "{setup:?}");
        assert!(recorder.tone(8000).1 > 25.0, "{setup:?}");

        let mut requests = recorder.page.requests.get();
        requests.ending = Some(Ending::Stopped);
        recorder.page.requests.set(requests);
        recorder.frames(1);
        let room = &recorder.room;
        assert_eq!((room.gain(), room.timer, room.control & 0x8000), (None, None, 0));
        assert_eq!(room.chips.peek(IE, 4) & 1 << 6, 0);
    }
}

#[test]
fn a_codec_in_its_own_mode_is_out_of_reach_in_ds_mode() {
    for setup in SETUPS {
        let expected = !setup.2 || setup.1 == Mode::Dsi;
        assert_eq!(Recorder::new(Chips::new(setup)).link.reachable.get(), expected);
    }
}
