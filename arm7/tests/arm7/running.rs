//! The whole stand-in ARM7, as an ARM9 sees it.

use std::f64::consts::TAU;

use ferrids_arm7::music::{Event, MusicCommand, Reports, format};
use ferrids_arm7::stand_in::{Arm7, Controls, Surroundings};
use ferrids_arm7::{
    CLOCK, ClockLink, ClockRequest, Command, Device, Ending, MicrophoneLink, MicrophoneRequest,
    Page, Requests, SleepStage, Status,
};

use crate::console::follow_sleep;

const RAM: u32 = 0xF000_0000;
const FRAME: u64 = 263 * 2130;
const SECOND: u64 = CLOCK as u64;
const SQUARE: Command = Command::Load {
    channel: 8,
    timer: 0xF000,
    loop_start: 0,
    control: 0xE340_007F,
    source: 0,
    length: 0,
};

#[derive(Default)]
struct World {
    ram: Vec<u8>,
    /// The frames until the lid opens.
    closed_for: u32,
}

impl Surroundings for World {
    fn bytes(&mut self, address: u32) -> &mut [u8] {
        self.ram.get_mut(address.wrapping_sub(RAM) as usize..).unwrap_or_default()
    }

    fn sleep(&mut self) -> Controls {
        self.closed_for -= 1;
        Controls { lid_closed: self.closed_for > 0, ..Controls::default() }
    }
}

#[repr(align(32))]
struct Shared(#[expect(dead_code, reason = "it is used by its address")] [u8; 0x1_0000]);

struct Arm9 {
    arm7: Arm7,
    world: World,
    shared: *mut u8,
    now: u64,
}

impl Arm9 {
    fn new() -> Self {
        let shared = Box::into_raw(Box::new(Shared([0; _]))).cast();
        let mut world = World { ram: vec![0; 0x4000], closed_for: 0 };
        // SAFETY: it is aligned, zeroed and leaked.
        let mut arm7 = unsafe { Arm7::start(shared, &mut world) };
        for word in [3, 5, 0xC] {
            arm7.write_sync(word << 8, &mut world);
            assert_eq!(arm7.sync(), word);
        }
        Self { arm7, world, shared, now: 0 }
    }

    fn at<T>(&self, address: usize) -> &'static T {
        // SAFETY: each caller names the type that the ARM7 has put there.
        unsafe { &*self.shared.add(address - Page::ADDRESS).cast() }
    }

    fn page(&self) -> &'static Page {
        self.at(Page::ADDRESS)
    }

    fn wake(&mut self) -> Status {
        self.arm7.write_sync(0x6C00, &mut self.world);
        self.page().status.get()
    }

    fn send(&mut self, command: Command) -> Status {
        self.page().commands.send(command).unwrap();
        self.wake()
    }

    fn pass(&mut self, ticks: u64) -> Status {
        self.now += ticks;
        self.arm7.run_until(self.now, &mut self.world);
        self.page().status.get()
    }

    fn sound(&mut self) -> Vec<[i16; 2]> {
        let mut sound = Vec::new();
        self.arm7.take_sound(&mut sound);
        sound
    }

    fn ask_clock(&mut self, time: [u8; 6], ticking: bool) {
        let link = self.at::<ClockLink>(ClockLink::ADDRESS);
        link.request.set(ClockRequest { settings: link.settings_done.get() + 1, time, ticking });
        assert_eq!(self.wake().time, time);
    }

    /// Fifty ticks of 20 ms, a marker, and fifty more.
    fn play_song(&mut self) {
        let score = [
            format::TICK + 960,
            format::WAIT + 50,
            format::MARKER + 7,
            format::WAIT + 50,
            format::END,
        ];
        let header = [format::MAGIC, 0, 0, 1, 20].map(u32::to_le_bytes);
        let song = [header.as_flattened(), score.map(u16::to_le_bytes).as_flattened()].concat();
        self.world.ram[..30].copy_from_slice(&song);
        self.send(Command::Music(MusicCommand::Play { repeat: false, address: RAM, bytes: 32 }));
    }
}

#[test]
fn it_starts_as_a_lit_and_silent_ds_lite_that_wakes_once_a_frame() {
    let mut arm9 = Arm9::new();
    let settings = arm9.page().settings.get();
    assert_eq!(String::from_utf16(&Vec::from_iter(settings.name())).unwrap(), "Player");
    assert_eq!((arm9.page().device.get(), settings.language()), (Device::DsLite, 1));
    assert_eq!((arm9.pass(0).time, arm9.arm7.backlights()), ([26, 1, 1, 12, 0, 0], [true; 2]));
    assert_eq!(arm9.arm7.next_event(), 160 * 2130);
    arm9.pass(160 * 2130);
    assert_eq!(arm9.arm7.next_event(), 160 * 2130 + FRAME);
    assert_eq!(arm9.sound(), [[0; 2]; 160 * 2130 / 1024]);
}

#[test]
fn every_column_and_row_of_the_pen_and_each_key_come_out_in_the_same_frame() {
    let mut arm9 = Arm9::new();
    for column in 0..=255 {
        let (x, y, pixel) = (column & 1 != 0, column & 2 != 0, [column, column % 192]);
        arm9.arm7.set_controls(Controls { x, y, lid_closed: false, pen: Some(pixel) });
        let status = arm9.pass(FRAME);
        let keys = Status::TOUCH | (u16::from(x) * Status::X) | (u16::from(y) * Status::Y);
        assert_eq!((status.touch.pixel, status.keys), (pixel, keys));
    }
    arm9.arm7.set_controls(Controls { lid_closed: true, ..Controls::default() });
    assert_eq!(arm9.pass(FRAME).keys, Status::LID);
}

#[test]
fn a_command_is_served_at_once_and_a_stream_is_counted() {
    let mut arm9 = Arm9::new();
    arm9.pass(100 * 1024);
    assert_eq!(arm9.send(SQUARE).playing, 1 << 8);
    arm9.send(Command::StartStream { channels: [0, 1], timer: 0xFD00 });
    arm9.pass(70_000 * 2 * 0x300);
    assert_eq!(arm9.wake().streamed, 70_000);
    // A step is eight samples long, and the wave starts after one.
    let sound = arm9.sound();
    assert_eq!(
        [107, 108, 139, 140].map(|at| sound[at]),
        [0, -0x4000, -0x4000, 0x3FC0].map(|l| [l; 2])
    );
}

#[test]
fn a_song_keeps_its_time() {
    let mut arm9 = Arm9::new();
    arm9.play_song();
    let events = &arm9.at::<Reports>(Reports::ADDRESS).events;
    for (second, event) in [(1, Event::Marker(7)), (2, Event::Ended)] {
        arm9.pass(second * SECOND - 2000 - arm9.now);
        assert_eq!(events.receive(), None);
        arm9.pass(2000);
        assert_eq!(events.receive(), Some((1, event)));
    }
}

#[test]
fn the_clock_follows_the_calendar_and_interrupts_on_the_second() {
    let mut arm9 = Arm9::new();
    assert_eq!(arm9.pass(61 * SECOND + 8 * FRAME).time, [26, 1, 1, 12, 1, 1]);
    assert!(!arm9.arm7.take_interrupt());
    for (before, after) in [
        ([26, 1, 9, 11, 59, 59], [26, 1, 9, 12, 0, 0]),
        ([26, 2, 28, 23, 59, 59], [26, 3, 1, 0, 0, 0]),
        ([28, 2, 28, 23, 59, 59], [28, 2, 29, 0, 0, 0]),
        ([28, 4, 30, 23, 59, 59], [28, 5, 1, 0, 0, 0]),
        ([28, 8, 30, 23, 59, 59], [28, 8, 31, 0, 0, 0]),
        ([99, 12, 31, 23, 59, 59], [0, 1, 1, 0, 0, 0]),
    ] {
        arm9.ask_clock(before, true);
        arm9.arm7.take_interrupt();
        assert_eq!(arm9.pass(SECOND - 1 - arm9.now % SECOND).time, before);
        assert!(!arm9.arm7.take_interrupt());
        assert_eq!((arm9.pass(1).time, arm9.arm7.take_interrupt()), (after, true));
    }
}

#[test]
fn sleep_stops_all_but_the_clock_until_the_lid_opens() {
    let mut arm9 = Arm9::new();
    arm9.send(SQUARE);
    arm9.play_song();
    arm9.world.closed_for = 600;
    arm9.arm7.set_controls(Controls { lid_closed: true, ..Controls::default() });
    arm9.pass(11 * FRAME);
    assert!(follow_sleep(arm9.page()) && arm9.world.closed_for == 600);
    arm9.wake();
    assert!(!follow_sleep(arm9.page()) && arm9.world.closed_for == 0);
    arm9.sound();
    // The speakers' level rises for 10 ms, and the power settles for 100. That is 6.6 frames.
    let status = arm9.pass(6 * FRAME);
    assert_eq!((status.time, status.keys), ([26, 1, 1, 12, 0, 10], 0));
    assert_eq!(
        (arm9.page().sleep.stage.get(), arm9.arm7.backlights()),
        (SleepStage::Waking, [false; 2])
    );
    assert!(arm9.sound().iter().all(|&sample| sample == [0; 2]));
    arm9.pass(FRAME);
    assert!(!follow_sleep(arm9.page()));
    arm9.pass(FRAME);
    assert!(arm9.arm7.backlights() == [true; 2] && arm9.sound().last() != Some(&[0; 2]));
    assert_eq!(arm9.at::<Reports>(Reports::ADDRESS).events.receive(), None);
}

#[test]
fn the_microphone_records_what_it_hears_and_then_silence() {
    let mut arm9 = Arm9::new();
    let tone = |seconds: f64| 8000.0 * (TAU * 400.0 * seconds).sin();
    let samples = (0..12_000).map(|at| tone(f64::from(at) / 48_000.0) as i16);
    arm9.arm7.set_microphone(samples.collect(), 48_000);
    let link = arm9.at::<MicrophoneLink>(MicrophoneLink::ADDRESS);
    link.request.set(Some(MicrophoneRequest { ring: RAM, period: 4190, gain: 2 }));
    arm9.wake();
    arm9.pass(4000 * 4190);
    assert_eq!(link.written.get(), 4000);
    let ring = arm9.world.ram.as_chunks().0;
    for (at, &bytes) in ring.iter().enumerate().take(4000).skip(1500) {
        let seconds = (at + 1) as f64 * 4190.0 / SECOND as f64;
        let expected = if seconds < 0.25 { tone(seconds) } else { 0.0 };
        // A sample is held for a 48,000th of a second, in which the tone moves by up to 419.
        assert!((f64::from(i16::from_le_bytes(bytes)) - expected).abs() < 600.0, "{at}");
    }
}

#[test]
fn a_backlight_switches_and_so_does_the_console() {
    let mut arm9 = Arm9::new();
    arm9.send(SQUARE);
    arm9.page().requests.set(Requests { dark: [true, false], ..Requests::default() });
    arm9.pass(FRAME);
    assert_eq!((arm9.arm7.backlights(), arm9.arm7.is_off()), ([false, true], false));
    arm9.page().requests.set(Requests { ending: Some(Ending::PowerOff), ..Requests::default() });
    arm9.pass(FRAME);
    assert_eq!((arm9.arm7.backlights(), arm9.arm7.is_off()), ([false; 2], true));
    arm9.sound();
    arm9.pass(10 * 1024);
    assert_eq!((arm9.sound(), arm9.arm7.next_event()), (vec![[0; 2]; 10], u64::MAX));
}

#[test]
fn it_makes_no_difference_how_time_is_cut() {
    let run = |longest: u64| {
        let (mut arm9, mut rng) = (Arm9::new(), fastrand::Rng::with_seed(4));
        arm9.world.ram.fill_with(|| rng.u8(..));
        arm9.play_song();
        for (channel, control) in
            [(0, 0x8820_0010), (1, 0xA800_0030), (2, 0xC860_0010), (4, 0xB040_0010)]
        {
            let source = RAM + 0x1000 * u32::from(channel.min(3));
            let timer = if channel == 1 { 0xFE00 } else { rng.u16(0xF800..0xFF00) };
            arm9.send(Command::Load {
                channel,
                timer,
                loop_start: 0,
                control,
                source,
                length: 200,
            });
        }
        arm9.send(Command::Capture { repeat: true, words: 200, address: RAM + 0x1000 });
        while arm9.now < 20 * FRAME {
            arm9.pass(rng.u64(..longest).min(20 * FRAME - arm9.now));
        }
        (arm9.sound(), arm9.wake(), arm9.world.ram)
    };
    assert!(run(3000) == run(u64::MAX) && run(3000) == run(FRAME));
}
