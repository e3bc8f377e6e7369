//! DMA, timers, sound channels, sprite memory and the radio.

use core::cell::UnsafeCell;
use core::sync::atomic::{AtomicU32, Ordering::SeqCst};

use ferrids::assets::SoundFormat;
use ferrids::prelude::*;
use ferrids::sound::{Duty, SoundError};
use ferrids::system::Stopwatch;
use ferrids::video::VideoError;

struct Buffers(UnsafeCell<[[u16; 3000]; 2]>);
// SAFETY: one test uses them, once.
unsafe impl Sync for Buffers {}

#[ferrids::test]
fn dma_matches_the_processor_at_every_alignment_and_from_the_stack(mut ds: Ds) {
    static BUFFERS: Buffers = Buffers(UnsafeCell::new([[0; 3000]; 2]));
    // SAFETY: see `Buffers`.
    let [source, target] = unsafe { &mut *BUFFERS.0.get() };
    let mut rng = fastrand::Rng::with_seed(3);
    let stack: [u16; 200] = core::array::from_fn(|index| index as u16 + 1);
    for round in 0..90 {
        source.iter_mut().zip(round + 1..).for_each(|(slot, value)| *slot = value);
        target.fill(0);
        let (from, to) = (rng.usize(..40), rng.usize(..40));
        let length = rng.usize(..if round % 2 == 0 { 160 } else { 2900 });
        let values = if round % 4 == 0 { &stack[from..] } else { &source[from..] };
        let filling = round % 3 == 0;
        match filling {
            true => ds.dma.fill_halfwords(0xABCD, &mut target[to..to + length]),
            false => ds.dma.copy(&values[..length], &mut target[to..to + length]),
        }
        for (index, &found) in target.iter().enumerate() {
            let offset = index.checked_sub(to).filter(|&offset| offset < length);
            assert_eq!(
                found,
                offset.map_or(0, |offset| if filling { 0xABCD } else { values[offset] })
            );
        }
    }
}

#[ferrids::test]
fn timers_keep_time_at_each_prescaler(mut ds: Ds) {
    static BEATS: AtomicU32 = AtomicU32::new(0);
    let mut watch = Stopwatch::new(ds.timers.t2, ds.timers.t3);
    for hertz in [1, 5, 100, 4000] {
        BEATS.store(0, SeqCst);
        ds.timers.t1.start(hertz, |_| BEATS.store(BEATS.load(SeqCst) + 1, SeqCst));
        watch.restart();
        while BEATS.load(SeqCst) < hertz.div_ceil(10) {
            core::hint::spin_loop();
        }
        let expected = 33_513_982 / hertz * hertz.div_ceil(10);
        assert!(watch.ticks().abs_diff(expected) < expected / 500, "{hertz} Hz");
    }
    ds.timers.t1.stop();
    let beats = BEATS.load(SeqCst);
    wait_for_vblank();
    assert_eq!(BEATS.load(SeqCst), beats);
}

/// A twentieth of a second.
const BLIP: SoundData = SoundData::new(SoundFormat::Pcm8, 8000, &[0x7F7F_8080; 100]);

#[ferrids::test]
fn channels_run_out_and_come_back(mut ds: Ds) {
    let sound = &mut ds.sound;
    let voices = [(); 16].map(|()| sound.play(&BLIP, Mix::FULL).unwrap());
    assert_eq!(sound.play(&BLIP, Mix::FULL), Err(SoundError::NoChannel));
    wait_for_vblank();
    assert!(voices.iter().all(|&voice| sound.is_playing(voice)));
    (0..5).for_each(|_| wait_for_vblank());
    assert!(!voices.iter().any(|&voice| sound.is_playing(voice)));

    let squares = [(); 6].map(|()| sound.play_square(440, Duty::Half, Mix::FULL).unwrap());
    assert_eq!(sound.play_square(440, Duty::Half, Mix::FULL), Err(SoundError::NoChannel));
    // These name the same channels, but sounds that are over.
    voices.iter().for_each(|&voice| sound.stop(voice).unwrap());
    wait_for_vblank();
    assert!(squares.iter().all(|&voice| sound.is_playing(voice)));
    assert_eq!(sound.play_noise(10, Mix::FULL), Err(SoundError::Rate));

    #[ferrids::dtcm]
    static IN_TCM: [u32; 4] = [1; 4];
    let unreachable = SoundData::new(SoundFormat::Pcm8, 8000, &IN_TCM);
    assert_eq!(sound.play(&unreachable, Mix::FULL), Err(SoundError::NotInMainRam));
}

#[ferrids::test]
fn a_full_queue_is_an_error_and_then_drains(mut ds: Ds) {
    // The ARM7 takes no commands while it reads the clock.
    let refusal = (0..200_000).find_map(|_| ds.sound.set_master_volume(100).err());
    assert_eq!(refusal, Some(SoundError::QueueFull));
    (0..2).for_each(|_| wait_for_vblank());
    let voice = ds.sound.play(&BLIP, Mix::FULL).unwrap();
    (0..6).for_each(|_| wait_for_vblank());
    assert!(!ds.sound.is_playing(voice), "the ARM7 lost count of its commands");
}

#[ferrids::test]
fn sprites_have_limits_and_give_their_memory_back(mut ds: Ds) {
    const DOT: SpriteData = SpriteData::new(&[[1; 64]], &[Rgb15::RED], 8, 8);
    let sprites = &mut ds.sub.sprites;
    assert!(matches!(sprites.load(&DOT), Err(VideoError::OutOfMemory { free: 0, .. })));
    sprites.add_bank(ds.vram.i);
    let mut load =
        |shade| sprites.load(&SpriteData::new(&[[1; 64]], &[Rgb15::new(shade, 0, 0)], 8, 8));
    let sheets: [_; 15] = core::array::from_fn(|shade| load(shade as u8).unwrap());
    assert!(matches!(load(31), Err(VideoError::OutOfColors { wanted: 16, free: 15 })));
    assert!(load(3).is_ok(), "a sheet with the same colours shares them");
    assert_eq!(sprites.free_bytes(), 16 * 1024 - 15 * 128);

    let turned =
        |turn: i32| sheets[0].sprite(0, 0, 0).transformed(deg!(5) * turn, F32::ONE, F32::ONE);
    (0..127).for_each(|index| sprites.draw(turned(index % 32)).unwrap());
    assert!(matches!(sprites.draw(turned(32)), Err(VideoError::TooMany { limit: 32, .. })));
    sprites.draw(turned(0)).unwrap();
    assert!(matches!(sprites.draw(turned(0)), Err(VideoError::TooMany { limit: 128, .. })));
    assert_eq!(sprites.draw(sheets[0].sprite(0, -8, 0)), Ok(()));
    drop(sheets);
    assert!(sprites.remove_bank::<'I'>().is_some());
}

/// The melonDS core would broadcast on the computer's network. Its blank calibration must not be what
/// stops it, since a user may have a real firmware. No firmware allows channel 0, so even a failure is safe.
#[cfg(feature = "wireless")]
#[ferrids::test]
fn a_core_has_no_radio() {
    use ferrids::__private::radio::{Radio, Refusal};
    assert_eq!(Radio::on(0, 0).err(), Some(Refusal::Missing));
}
