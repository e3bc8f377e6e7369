//! What a frame of the stand-in ARM7 costs the host: `cargo bench -p ferrids-arm7`.

use std::time::Instant;

use ferrids_arm7::music::{MusicCommand, format};
use ferrids_arm7::stand_in::{Arm7, Controls, Surroundings};
use ferrids_arm7::{Command, Page};

const RAM: u32 = 0x0200_0000;
const FRAME: u64 = 263 * 2130;

struct Ram(Vec<u8>);

impl Surroundings for Ram {
    fn bytes(&mut self, address: u32) -> &mut [u8] {
        &mut self.0[(address - RAM) as usize..]
    }

    fn sleep(&mut self) -> Controls {
        Controls::default()
    }
}

/// So many looped notes of noise, at different pitches, which all start again every six ticks.
fn song(notes: u32) -> Vec<u8> {
    const STILL: u32 = 20;
    let mut rng = fastrand::Rng::with_seed(1);
    let (clips, first_note) = (24, 48);
    let score = first_note + format::NOTE_BYTES * notes;
    let mut words = vec![format::MAGIC, clips, first_note, 1, score, 0];
    words.extend([0x400, format::LOOPED | 500, 0, 0x400, format::LOOPED | format::PCM16 | 16, 0]);
    for note in 0..notes {
        words.extend([
            6 << 16 | note & 1,
            200 << 16 | rng.u32(300..2500),
            STILL,
            STILL,
            40 << 24 | STILL,
        ]);
    }
    let ending = [format::TICK + 960, format::WAIT + 6, format::END, score as u16, 0];
    let steps = (0..notes as u16).chain(ending).flat_map(u16::to_le_bytes);
    let mut bytes = Vec::from_iter(words.into_iter().flat_map(u32::to_le_bytes).chain(steps));
    bytes.resize(0x400, 0);
    bytes.resize_with(0x1000, || rng.u8(..));
    bytes
}

fn main() {
    #[repr(align(32))]
    struct Shared(#[expect(dead_code, reason = "it is used by its address")] [u8; 0x1_0000]);

    for notes in [0, 4, 16] {
        let (shared, ram) = (Box::into_raw(Box::new(Shared([0; _]))), &mut Ram(song(notes)));
        // SAFETY: it is aligned, zeroed and leaked, and the page is at its start.
        let (mut arm7, page) =
            unsafe { (Arm7::start(shared.cast(), ram), &*shared.cast::<Page>()) };
        if notes > 0 {
            let play = MusicCommand::Play { repeat: true, address: RAM, bytes: 0x1000 };
            page.commands.send(Command::Music(play)).unwrap();
        }
        let (mut now, mut sound) = (0, Vec::new());
        let round = |_| {
            let start = Instant::now();
            for _ in 0..48 {
                now += FRAME;
                sound.clear();
                arm7.run_until(now, ram);
                arm7.take_sound(&mut sound);
            }
            start.elapsed() / 48
        };
        let best = (0..100).map(round).min().unwrap();
        assert_eq!(sound.iter().any(|&sample| sample != [0; 2]), notes > 0);
        println!("{notes:2} channels of music: {best:.1?} a frame");
    }
}
