//! The checks that need no screen and no player.

use alloc::vec;
use alloc::vec::Vec;
use core::hint::black_box;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ferrids::assets::SoundFormat;
use ferrids::prelude::*;
use ferrids::sound::{Gain, Microphone, Playback};
use ferrids::system::interrupt::{self, Source};
use ferrids::system::{self, CpuSpeed, Dma, Stopwatch, TICKS_PER_FRAME, Timer, heap, power};

use super::report::Report;

pub fn wait(frames: u32) {
    (0..frames).for_each(|_| wait_for_vblank());
}

pub fn describe(report: &mut Report) {
    let (device, mode) = (system::device(), if system::is_dsi_mode() { "DSi" } else { "DS" });
    report.fact(0, format_args!("ferrids on {device:?} in {mode} mode"));
    report.fact(1, format_args!("from {}", system::args().next().unwrap_or("no path")));
    report.fact(2, format_args!("user {}, {:?}", system::user_name(), system::user_language()));
    report.fact(3, format_args!("time {}", system::now()));
    let battery = power::battery();
    let charge = battery.bars.map_or(if battery.low { "low" } else { "good" }, |bars| {
        ["0/4", "1/4", "2/4", "3/4", "4/4"][usize::from(bars)]
    });
    let charger = if battery.plugged_in == Some(true) { ", plugged in" } else { "" };
    report.fact(4, format_args!("battery {charge}{charger}"));
    let before = heap::free_bytes() / 1024;
    heap::use_dsi_ram().ok();
    report.fact(5, format_args!("heap {before} KiB, {} at most", heap::free_bytes() / 1024));
}

/// Six frames are a tenth of a second, by the stopwatch and by a timer's interrupts.
pub fn timers(watch: &mut Stopwatch, timer: &mut Timer<2>) -> bool {
    static BEATS: AtomicU32 = AtomicU32::new(0);
    wait(1);
    watch.restart();
    timer.start(1000, |_| BEATS.store(BEATS.load(Relaxed) + 1, Relaxed));
    wait(6);
    let ticks = watch.ticks();
    timer.stop();
    ticks.abs_diff(6 * TICKS_PER_FRAME) < 3000 && BEATS.load(Relaxed) == 100
}

pub fn line_interrupt() -> bool {
    static LINE: AtomicU32 = AtomicU32::new(0);
    interrupt::set_handler(Source::Line(77), |_| LINE.store(interrupt::scanline().into(), Relaxed));
    wait(2);
    interrupt::clear_handler(Source::Line(77));
    LINE.load(Relaxed) == 77
}

pub fn maths() -> bool {
    black_box(fx!(-9000)) / black_box(fx!(1.5)) == fx!(-6000)
        && black_box(fx!(6.25)).sqrt() == fx!(2.5)
}

/// A loop that stays in TCM takes half as long at the DSi's speed, which a DS refuses.
pub fn cpu_speed(watch: &mut Stopwatch) -> bool {
    #[ferrids::itcm]
    fn spin() {
        (0..20_000).for_each(|step| _ = black_box(step));
    }
    let mut time = || {
        watch.restart();
        spin();
        watch.ticks()
    };
    let (started_slow, slow) = (system::cpu_speed() == CpuSpeed::Mhz67, time());
    if system::set_cpu_speed(CpuSpeed::Mhz134).is_err() {
        return started_slow && !system::is_dsi_mode();
    }
    let fast = time();
    started_slow && system::set_cpu_speed(CpuSpeed::Mhz67).is_ok() && 10 * fast < 6 * slow
}

/// Each part of the heap holds its own mark, so none is a mirror of another.
pub fn memory() -> bool {
    const PART: usize = 64 * 1024;
    let parts: Vec<Vec<usize>> = (1..heap::free_bytes() / PART)
        .map(|mark| {
            let mut part = Vec::with_capacity(PART / size_of::<usize>());
            part.extend([mark; 64]);
            part
        })
        .collect();
    (1..).zip(black_box(&parts)).all(|(mark, part)| *part == [mark; 64])
}

/// A copy sees what the processor has just written, and the processor sees the copy.
pub fn dma(dma: &mut Dma) -> bool {
    let (mut source, mut target) = (vec![0u32; 700], vec![1; 700]);
    source.iter_mut().zip(5..).for_each(|(word, value)| *word = value);
    dma.copy(&source, &mut target);
    dma.fill_words(9, &mut source);
    target.into_iter().eq(5..705) && source.iter().all(|&word| word == 9)
}

/// A beep of a tenth of a second lasts that long.
pub fn sound(sound: &mut Sound) -> bool {
    const BEEP: SoundData = SoundData::new(SoundFormat::Pcm8, 4000, &[0x2020_E0E0; 100]);
    let Ok(voice) = sound.play(&BEEP, Mix::FULL) else { return false };
    wait(4);
    let lasted = sound.is_playing(voice);
    wait(5);
    lasted && !sound.is_playing(voice)
}

/// A stream takes samples at its rate.
pub fn stream(sound: &mut Sound) -> bool {
    let mut source = (0..100_000).map(|index: i32| [if index & 16 == 0 { 4000 } else { -4000 }; 2]);
    let started = sound.start_stream(16_000, &mut source).is_ok();
    let mut left_after = |frames| {
        wait(frames);
        sound.feed_stream(&mut source).then(|| source.len())
    };
    let taken = left_after(2).zip(left_after(6)).map(|(before, after)| before - after);
    sound.stop_stream().is_ok() && started && taken.is_some_and(|taken| taken.abs_diff(1605) < 30)
}

/// A song keeps its pace: at four times its tempo, a row lasts just over two frames.
pub fn music(sound: &mut Sound) -> bool {
    const SONG: SongData = ferrids_assets::include_music!("../assets/harbour.xm");
    wait(1);
    let started = sound.set_music_tempo(400).and(sound.play_music(&SONG, Playback::Once));
    wait(5);
    let row = sound.music_position().map(|position| position.row);
    sound.stop_music().and(started).is_ok() && row == Some(2)
}

/// The microphone gives samples at its rate.
pub fn microphone(microphone: &mut Microphone) -> bool {
    let started = microphone.start(16_000, Gain::High).is_ok();
    let mut taken_after = |frames| {
        wait(frames);
        (0..20).map(|_| microphone.read(&mut [0; 100])).sum::<usize>()
    };
    let taken = [1, 4].map(&mut taken_after)[1];
    microphone.stop();
    started && taken.abs_diff(1070) < 40
}

/// The date is a real one.
pub fn clock() -> bool {
    let now = system::now();
    (1..=12).contains(&now.month)
        && (1..=31).contains(&now.day)
        && now.hour < 24
        && now.minute.max(now.second) < 60
}
