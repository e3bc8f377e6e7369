//! A song whose sixteen channels all change their pitch, volume and pan in most ticks.

use core::hint::black_box;

use ferrids::prelude::*;
use ferrids::println;
use ferrids::sound::Playback;
use ferrids::system::{Stopwatch, TICKS_PER_FRAME};
use ferrids_assets::include_music;

const SONG: SongData = include_music!("../../../examples/assets/sixteen.xm");
const FRAMES: u32 = 30;

/// Each figure is for one frame.
pub fn measure(sound: &mut Sound, watch: &Stopwatch) {
    sound.play_music(&SONG, Playback::Repeat).unwrap();
    wait_for_vblank();
    let (before, mut arm9) = (sound.music_arm7_ticks(), 0);
    for _ in 0..FRAMES {
        wait_for_vblank();
        // A game need do none of this.
        let start = watch.ticks();
        black_box((sound.music_position(), sound.next_music_event()));
        arm9 += watch.ticks() - start;
    }
    let arm7 = sound.music_arm7_ticks() - before;
    sound.stop_music().unwrap();
    for (name, ticks) in [("music_arm7", arm7 / FRAMES), ("music_arm9", arm9 / FRAMES)] {
        let share = ticks * 1000 / (TICKS_PER_FRAME / 10);
        println!("{name:<16}{ticks:>8}  {}.{:02}% of a frame", share / 100, share % 100);
    }
}
