//! Checks the case that the held button picks: the BIOS's formats, the clock, the user's settings,
//! sound capture, or the microphone beside a song.

#![no_std]
#![no_main]

extern crate alloc;

#[path = "../../../compressed/mod.rs"]
mod compressed;

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::time::Duration;

use ferrids::assets::SoundFormat;
use ferrids::compression::{BitUnpack, decompress};
use ferrids::critical_section::{self, Mutex};
use ferrids::prelude::*;
use ferrids::sound::{Gain, Playback, Priority, SoundError};
use ferrids::system::{self, DateTime, frame_count};
use ferrids::{debug, heapless, println};
use ferrids_assets::include_music;

const HARBOUR: SongData = include_music!("../../../../examples/assets/harbour.xm");
const SIXTEEN: SongData = include_music!("../../../../examples/assets/sixteen.xm");

fn wait(frames: u32) {
    (0..frames).for_each(|_| wait_for_vblank());
}

/// What a call to the BIOS makes of the data. `extra` is its third argument.
fn bios<const CALL: u32>(data: &[u8], size: usize, extra: *const u32) -> Vec<u8> {
    extern "C" fn word(at: *const u32) -> u32 {
        // SAFETY: the BIOS asks for what is in the data, which is aligned.
        unsafe { at.read() }
    }
    extern "C" fn byte(at: *const u8) -> u32 {
        // SAFETY: the same.
        unsafe { at.read().into() }
    }
    let pad = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
    let source = Vec::from_iter(data.chunks(4).map(pad).chain([0]));
    let (mut out, mut stack) = (vec![0u32; size / 4 + 64], vec![0u32; 64]);
    let callbacks = [word as *const (), 0 as _, byte as _, 0 as _, word as _];
    #[cfg(not(target_os = "none"))]
    let _ = (source, &mut out, &mut stack, callbacks, extra);
    #[cfg(target_os = "none")]
    // SAFETY: on an emulator, whose caches hold nothing. Interrupts are masked while the vectors are the
    // BIOS's and the protection unit, which hides it, is off. Its calls keep to the C convention.
    critical_section::with(|_| unsafe {
        core::arch::asm!(
            "mrs r4, cpsr",
            "msr cpsr_c, #0xD3",
            "mov sp, r12",
            "msr cpsr_c, r4",
            "mrc p15, 0, r4, c1, c0, 0",
            "orr r12, r4, #1 << 13",
            "bic r12, r12, #1",
            "mcr p15, 0, r12, c1, c0, 0",
            "swi {call}",
            "mcr p15, 0, r4, c1, c0, 0",
            call = const CALL << 16,
            in("r0") source.as_ptr(),
            in("r1") out.as_mut_ptr(),
            in("r2") extra,
            in("r3") &callbacks,
            in("r12") stack.as_mut_ptr_range().end,
            out("r4") _,
            clobber_abi("C"),
        );
    });
    out.iter().flat_map(|word| word.to_le_bytes()).take(size).collect()
}

fn formats() {
    const SIZE: usize = 2000;
    let (data, buffer) = (compressed::sample(5, SIZE), &mut vec![0; 32 * 64]);
    let mut scratch = [0; 128];
    let extra = scratch.as_mut_ptr();
    for encode in compressed::ENCODERS {
        let packed = encode(&data);
        let call = match packed[0] {
            0x10 => bios::<0x11>,
            0x30 => bios::<0x14>,
            0x81 => bios::<0x16>,
            0x82 => bios::<0x18>,
            _ => bios::<0x13>,
        };
        assert!(*decompress(&packed, buffer).unwrap() == *data);
        match call(&packed, SIZE, extra) {
            theirs if theirs == [0; SIZE] => println!("{:#x}: absent", packed[0]),
            theirs => println!("{:#x}: {}", packed[0], theirs == data),
        }
    }
    let data = Vec::from_iter((0..64u8).map(|at| at.wrapping_mul(37)));
    for (from, to, offset) in [(1, 4, 0), (1, 8, 1 << 31 | 9), (2, 4, 3), (4, 8, 16), (8, 32, 99)] {
        let how = match offset >> 31 {
            0 => BitUnpack::new(from, to).with_offset(offset),
            _ => BitUnpack::new(from, to).with_offset_on_zero(offset & 0xFF),
        };
        let info = [u32::from_le_bytes([64, 0, from, to]), offset];
        let ours = how.unpack(&data, buffer).unwrap();
        println!("{from} to {to}: {}", bios::<0x10>(&data, ours.len(), info.as_ptr()) == ours);
    }
}

fn clock() {
    static HEARD: Mutex<RefCell<heapless::Vec<(DateTime, u32), 8>>> =
        Mutex::new(RefCell::new(heapless::Vec::new()));
    let heard = || critical_section::with(|cs| HEARD.borrow_ref(cs).clone());
    println!("{:?}\n{}", system::user_settings(), system::user_message());
    let eve = DateTime { year: 2031, month: 12, day: 31, hour: 23, minute: 59, second: 58 };
    println!("{:?}", system::set_time(eve));
    system::set_second_handler(|cs| {
        _ = HEARD.borrow_ref_mut(cs).push((system::now(), frame_count()))
    });
    while heard().len() < 2 {
        wait(1);
    }
    system::clear_second_handler();
    let last = system::now();
    while system::now() == last {
        wait(1);
    }
    heard().iter().for_each(|(time, frame)| println!("heard {time} at frame {frame}"));
}

fn capture(sound: &mut Sound) {
    /// 8 samples up and 8 down, at a quarter of full scale.
    const SQUARE: [u32; 4] = [0x2020_2020, 0x2020_2020, 0xE0E0_E0E0, 0xE0E0_E0E0];
    static WAVE: [[u32; 4]; 1000] = [SQUARE; 1000];
    let wave = SoundData::new(SoundFormat::Pcm8, Sound::CAPTURE_RATE, WAVE.as_flattened());
    assert!(sound.captured().is_none());
    sound.play(&wave, Mix::new(127, 32)).unwrap();
    wait(1);
    sound.start_capture(3001).unwrap();
    wait(4);
    assert!(sound.captured().is_none());
    wait(3);
    let samples = Vec::from_iter(sound.captured().unwrap());
    // Three quarters of it go to the left, and one to the right.
    assert!(samples.iter().all(|sides| matches!(sides, [0x1800, 0x800] | [-0x1800, -0x800])));
    assert!(samples.len() == 3001 && samples.windows(9).all(|run| run[0][0] == -run[8][0]));

    // Neither a song nor a sound gets its channels.
    sound.play_music(&SIXTEEN, Playback::Repeat).unwrap();
    wait(4);
    assert_eq!(sound.music_levels().iter().filter(|&&level| level > 0).count(), 13);
    let play = |sound: &mut Sound| (0..16).filter(|_| sound.play(&wave, Mix::FULL).is_ok()).count();
    assert_eq!(sound.with_priority(Priority::High, play), 14);
    sound.stop_capture().unwrap();
    assert!(sound.captured().is_none() && play(sound) == 2);

    sound.stop_all().unwrap();
    let silence = &mut core::iter::empty();
    sound.start_stream(8000, silence).unwrap();
    assert_eq!(sound.start_capture(16), Err(SoundError::NoChannel));
    sound.stop_stream().unwrap();
    sound.start_capture(16).unwrap();
    sound.start_stream(8000, silence).unwrap();
    wait(2);
    assert!(sound.captured().unwrap().eq([[0, 0]; 16]));
}

/// A beep of three frames at frame 10, whose echoes are stopped at frame 52.
fn echo(sound: &mut Sound) {
    static BEEP: [u32; 400] = [0x4040_C0C0; 400];
    sound.start_echo(Duration::from_millis(200), 64).unwrap();
    wait(10);
    sound.play(&SoundData::new(SoundFormat::Pcm8, 32_000, &BEEP), Mix::new(127, 0)).unwrap();
    wait(42);
    sound.stop_capture().unwrap();
    wait(30);
}

fn sing_along(mut ds: Ds) {
    ds.sound.play_music(&HARBOUR, Playback::Repeat).unwrap();
    ds.microphone.start(32_768, Gain::High).unwrap();
    let buffer = &mut vec![0; 2048];
    for _ in 0..300 {
        wait(1);
        let count = ds.microphone.read(buffer);
        println!("{count} {}", ds.microphone.level());
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    wait(1);
    ds.input.update();
    match ds.input.keys() {
        Keys::A => formats(),
        Keys::B => clock(),
        Keys::L => capture(&mut ds.sound),
        Keys::R => echo(&mut ds.sound),
        _ => sing_along(ds),
    }
    debug::exit(debug::Exit::Success)
}
