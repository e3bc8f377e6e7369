//! The ARM7's own player, on a model of the sound channels and of its timer.

use ferrids_arm7::music::{MusicCommand, Player, Reports};
use ferrids_arm7::{Bus, CLOCK};

/// The mixer takes a sample from each channel once in so many cycles.
const MIXER_CYCLES: u32 = 1024;
/// Samples a second, to the nearest.
pub const PREVIEW_RATE: u32 = (CLOCK + MIXER_CYCLES / 2) / MIXER_CYCLES;

const MAIN_RAM: u32 = 0x0200_0000;
const TIMER: u32 = 0x0400_0108;
const CHANNELS: u32 = 0x0400_0400;

/// What a DS would play of a converted song, repeating: so many left and right samples, at
/// [`PREVIEW_RATE`].
pub fn preview(song: &[u8], samples: usize) -> Vec<[i16; 2]> {
    let reports = Reports::default();
    let mut player = Player::new(&reports);
    let console = &mut Console { song, channels: Default::default(), timer: 0, cycles: 0 };
    let bytes = song.len() as u32;
    player.execute(console, MusicCommand::Play { repeat: true, address: MAIN_RAM, bytes });
    let sample = |_| {
        if console.count() {
            player.tick(console);
        }
        console.mix()
    };
    (0..samples).map(sample).collect()
}

#[derive(Default)]
struct Channel {
    /// `SOUNDxCNT`, `SOUNDxSAD`, `SOUNDxTMR` with `SOUNDxPNT`, and `SOUNDxLEN`.
    registers: [u32; 4],
    counter: u32,
    /// In frames. It starts three before the first.
    position: i32,
}

impl Channel {
    const BUSY: u32 = 1 << 31;

    /// Moves on to the mixer's next sample, and gives it.
    fn advance(&mut self, song: &[u8]) -> i32 {
        let [control, source, timing, length] = self.registers;
        let width = 1 + (control >> 29 & 1) as i32;
        let [start, length] = [timing >> 16, length].map(|words| words as i32 * 4 / width);
        self.counter += MIXER_CYCLES / 2;
        while self.counter >= 0x1_0000 {
            self.counter = self.counter - 0x1_0000 + (timing & 0xFFFF);
            self.position += 1;
            if self.position >= start + length {
                self.position = start;
                if control >> 27 & 1 == 0 {
                    self.registers[0] &= !Self::BUSY;
                    return 0;
                }
            }
        }
        let Ok(offset) = usize::try_from(self.position * width) else { return 0 };
        let at = (source - MAIN_RAM) as usize + offset;
        i16::from_le_bytes(if width == 1 { [0, song[at]] } else { [song[at], song[at + 1]] }).into()
    }
}

struct Console<'a> {
    song: &'a [u8],
    channels: [Channel; 16],
    /// `TM2CNT` as it was written, and 256 times the count.
    timer: u32,
    cycles: u32,
}

impl Console<'_> {
    const RUNNING: u32 = 1 << 23;

    /// Runs the timer for one of the mixer's samples, and gives whether it overflowed.
    fn count(&mut self) -> bool {
        self.cycles += if self.timer & Self::RUNNING == 0 { 0 } else { MIXER_CYCLES };
        let over = self.cycles.checked_sub(1 << 24);
        self.cycles = over.map_or(self.cycles, |over| ((self.timer & 0xFFFF) << 8) + over);
        over.is_some()
    }

    fn mix(&mut self) -> [i16; 2] {
        let mut sides = [0; 2];
        for channel in self.channels.iter_mut().filter(|c| c.registers[0] & Channel::BUSY != 0) {
            let control = channel.registers[0];
            // In both, 127 counts as 128.
            let [volume, pan] =
                [control, control >> 16].map(|x| (x & 127) as i32).map(|x| x + x / 127);
            let divider = [0, 1, 2, 4][(control >> 8 & 3) as usize];
            let level = (channel.advance(self.song) * volume) >> divider;
            sides[0] += (level * (128 - pan)) >> 14;
            sides[1] += (level * pan) >> 14;
        }
        // The speakers get ten bits.
        sides.map(|side| (side + 32).clamp(-0x8000, 0x7FFF) as i16 & !63)
    }
}

impl Bus for Console<'_> {
    fn read(&mut self, address: u32, bytes: usize) -> u32 {
        match address {
            TIMER => self.cycles >> 8,
            CHANNELS.. => self.channels[(address >> 4 & 15) as usize].registers[0],
            _ => {
                let stored = &self.song[(address - MAIN_RAM) as usize..][..bytes];
                stored.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte))
            }
        }
    }

    fn write(&mut self, address: u32, bytes: usize, value: u32) {
        if address == TIMER && bytes == 2 {
            self.timer = self.timer & !0xFFFF | value;
        } else if address == TIMER {
            if std::mem::replace(&mut self.timer, value) & Self::RUNNING == 0 {
                self.cycles = (value & 0xFFFF) << 8;
            }
        } else if address >= CHANNELS {
            let channel = &mut self.channels[(address >> 4 & 15) as usize];
            let (before, shift) = (channel.registers[0], 8 * (address & 3));
            let register = &mut channel.registers[(address >> 2 & 3) as usize];
            *register = *register & !(u32::MAX >> (32 - 8 * bytes) << shift) | value << shift;
            if channel.registers[0] & !before & Channel::BUSY != 0 {
                (channel.counter, channel.position) = (channel.registers[2] & 0xFFFF, -3);
            }
        }
    }

    fn delay(&mut self, _: u32) {}

    fn sleep(&mut self) {}
}
