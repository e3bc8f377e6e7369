//! The ARM7's own player, on the stand-ins for its mixer and its timers.

use ferrids_arm7::music::{MusicCommand, Player, Reports};
use ferrids_arm7::stand_in::{Controls, Mixer, Surroundings, Timers};
use ferrids_arm7::{Bus, CLOCK};

/// Samples a second, to the nearest.
pub const PREVIEW_RATE: u32 = ((CLOCK as u64 + Mixer::TICKS / 2) / Mixer::TICKS) as u32;

const MAIN_RAM: u32 = 0x0200_0000;
const SOUNDCNT: u32 = 0x0400_0500;
const SOUNDBIAS: u32 = 0x0400_0504;

/// What a DS would play of a converted song, repeating: so many left and right samples, at
/// [`PREVIEW_RATE`].
pub fn preview(song: &[u8], samples: usize) -> Vec<[i16; 2]> {
    let reports = Reports::default();
    let mut player = Player::new(&reports);
    let (mixer, timers) = Default::default();
    let console = &mut Console { song: Song(song.into()), mixer, timers };
    // On, at full volume, and resting in the middle.
    console.write(SOUNDCNT, 2, 0x807F);
    console.write(SOUNDBIAS, 2, 0x200);
    let bytes = song.len() as u32;
    player.execute(console, MusicCommand::Play { repeat: true, address: MAIN_RAM, bytes });

    let mut sound = Vec::with_capacity(samples);
    while sound.len() < samples {
        let now = console.timers.next_interrupt().min(samples as u64 * Mixer::TICKS);
        console.mixer.run_until(now, &mut console.song, &mut sound);
        if console.timers.run_until(now) != 0 {
            player.tick(console);
        }
    }
    sound
}

/// All that is in main RAM.
struct Song(Vec<u8>);

impl Surroundings for Song {
    fn bytes(&mut self, address: u32) -> &mut [u8] {
        let offset = address.wrapping_sub(MAIN_RAM) as usize;
        assert!(offset < self.0.len(), "a read outside the song");
        &mut self.0[offset..]
    }

    fn sleep(&mut self) -> Controls {
        Controls::default()
    }
}

struct Console {
    song: Song,
    mixer: Mixer,
    timers: Timers,
}

impl Bus for Console {
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        match address {
            _ if Mixer::ADDRESSES.contains(&address) => self.mixer.read(address, bytes),
            _ if Timers::ADDRESSES.contains(&address) => self.timers.read(address, bytes),
            _ => <dyn Surroundings>::load(&mut self.song, address, bytes),
        }
    }

    fn write(&mut self, address: u32, bytes: usize, value: u32) {
        if Mixer::ADDRESSES.contains(&address) {
            self.mixer.write(address, bytes, value);
        } else if Timers::ADDRESSES.contains(&address) {
            self.timers.write(address, bytes, value);
        }
    }

    fn delay(&mut self, _: u32) {}

    fn sleep(&mut self) {}
}
