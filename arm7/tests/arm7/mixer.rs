//! The stand-in mixer, against the figures in GBATEK's "DS Sound".

use ferrids_arm7::stand_in::{Controls, Mixer, Surroundings};

/// Beyond the 27 bits that the hardware keeps.
const RAM: u32 = 0xF123_0000;
const BUFFER: u32 = RAM + 0x8000;
/// `SOUNDxCNT`, at full volume on the left.
const START: u32 = 1 << 31 | 127;
const LOOP: u32 = 1 << 27;
const ONCE: u32 = 2 << 27;
const PCM16: u32 = 1 << 29;
const ADPCM: u32 = 2 << 29;
const PSG: u32 = 3 << 29;
const HIGH: i16 = 0x7FC0;
const LOW: i16 = -0x8000;

/// Main RAM, in buffers of 32 KiB.
struct Ram(Vec<u8>);

impl Surroundings for Ram {
    fn bytes(&mut self, address: u32) -> &mut [u8] {
        let at = address.wrapping_sub(RAM) as usize;
        self.0.get_mut(at..=at | 0x7FFF).unwrap_or_default()
    }

    fn sleep(&mut self) -> Controls {
        unreachable!()
    }
}

struct Desk {
    mixer: Mixer,
    ram: Ram,
    now: u64,
}

impl Desk {
    fn new(data: &[u8]) -> Self {
        let mut desk = Self { mixer: Mixer::default(), ram: Ram(vec![0; 0x1_0000]), now: 0 };
        desk.ram.0[..data.len()].copy_from_slice(data);
        desk.mixer.write(0x0400_0500, 2, 0x807F);
        desk.mixer.write(0x0400_0504, 2, 0x200);
        desk
    }

    fn of_samples(samples: &[i16]) -> Self {
        Self::new(&Vec::from_iter(samples.iter().flat_map(|sample| sample.to_le_bytes())))
    }

    /// A period of 512 takes one sample for each of the mixer's.
    fn start(&mut self, channel: u32, control: u32, period: u32, [start, length]: [u32; 2]) {
        let timing = start << 16 | (0x1_0000 - period);
        for (at, value) in [(0, 0), (4, RAM), (8, timing), (12, length), (0, control)] {
            self.mixer.write(0x0400_0400 + 16 * channel + at, 4, value);
        }
    }

    fn capture(&mut self, side: u32, control: u32, words: u32) {
        self.mixer.write(0x0400_0408 + 16 * (1 + 2 * side), 2, 0xFE00);
        self.mixer.write(0x0400_0510 + 8 * side, 4, BUFFER);
        self.mixer.write(0x0400_0514 + 8 * side, 2, words);
        self.mixer.write(0x0400_0508 + side, 1, control);
    }

    fn both(&mut self, count: u64) -> Vec<[i16; 2]> {
        let mut sound = Vec::new();
        self.now += 1024 * count;
        self.mixer.run_until(self.now, &mut self.ram, &mut sound);
        sound
    }

    fn left(&mut self, count: u64) -> Vec<i16> {
        self.both(count).iter().map(|sides| sides[0]).collect()
    }

    fn captured(&self, count: usize) -> Vec<i16> {
        self.ram.0[0x8000..].as_chunks().0[..count].iter().map(|&b| i16::from_le_bytes(b)).collect()
    }

    fn is_busy(&self) -> bool {
        self.mixer.read(0x0400_0403, 1) >> 7 == 1
    }
}

fn ramp(count: i16) -> Vec<i16> {
    (1..=count).map(|step| 64 * step).collect()
}

#[test]
fn pcm_starts_three_samples_late_and_is_busy_until_its_last_begins() {
    let mut desk = Desk::of_samples(&ramp(9));
    desk.start(0, START | PCM16 | ONCE, 512, [1, 3]);
    assert_eq!(desk.left(9), [0, 0, 0, 64, 128, 192, 256, 320, 384]);
    assert!(desk.is_busy());
    assert_eq!((desk.left(1), desk.is_busy()), (vec![448], false));
    assert_eq!(desk.left(3), [512, 0, 0]);

    let mut desk = Desk::new(&[0x7F, 0x80, 1, 0xFF]);
    desk.start(0, START | ONCE, 1024, [0, 4]);
    assert_eq!(desk.left(14)[5..], [0, 0x7F00, 0x7F00, LOW, LOW, 256, 256, -256, -256]);
}

#[test]
fn a_loop_plays_its_start_once_at_any_rate_and_through_any_change_of_rate() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let (mut desk, [start, length]) =
            (Desk::of_samples(&ramp(99)), [rng.u32(..9), rng.u32(4..9)]);
        let mut period = 1 + (rng.u32(..9000) >> rng.u32(..9));
        desk.start(0, START | PCM16 | LOOP, period, [start, length]);
        // The timer, a cycle at a time.
        let (mut left, mut position) = (period, -3);
        for _ in 0..6 {
            for heard in desk.left(rng.u64(..40)) {
                assert_eq!(heard, 64 * (position + 1).max(0));
                for _ in 0..512 {
                    left -= 1;
                    if left == 0 {
                        (left, position) = (period, position + 1);
                        position -= if position == 2 * (start + length) as i16 {
                            2 * length as i16
                        } else {
                            0
                        };
                    }
                }
            }
            period = 1 + (rng.u32(..9000) >> rng.u32(..9));
            desk.mixer.write(0x0400_0408, 2, 0x1_0000 - period);
        }
        assert!(desk.is_busy());
    }
}

#[test]
fn a_sound_of_under_four_words_hangs_in_silence() {
    let mut desk = Desk::of_samples(&ramp(9));
    desk.start(0, START | PCM16 | ONCE, 512, [1, 2]);
    assert_eq!((desk.left(40), desk.is_busy()), (vec![0; 40], true));
}

#[test]
fn a_sound_runs_on_into_the_next_buffer_and_then_into_zeros() {
    let mut desk = Desk::of_samples(&[640; 0x8000]);
    desk.start(0, START | PCM16 | ONCE, 512, [0, 0x4010]);
    let heard = desk.left(0x8010);
    assert!(heard[3..0x8003].iter().all(|&sample| sample == 640) && heard[0x8003..] == [0; 13]);
}

#[test]
fn adpcm_starts_eleven_samples_late_and_loops_with_the_state_that_it_had() {
    // From 0x100 at index 48, whose step is 0x2D4. The codes are 7, 0, 15, 4, and then zeros.
    let mut desk = Desk::new(&[0, 1, 48, 0, 0x07, 0x4F]);
    desk.start(0, START | ADPCM | LOOP, 512, [1, 3]);
    desk.capture(0, 0x84, 40);
    desk.left(80);
    let heard = desk.captured(80);
    // The steps are 0x2D4, 0x610, 0x583 and 0xBD0.
    let first = 0x100 + 90 + 181 + 362 + 724;
    let third = first + 194 - (176 + 352 + 705 + 1411);
    assert_eq!(heard[..11], [0; 11]);
    assert_eq!(heard[11..15], [first, first + 194, third, third + 378 + 3024]);
    assert_eq!(heard[11..35], heard[35..59]);

    desk.start(0, START | ADPCM | ONCE, 512, [0, 4]);
    desk.left(33);
    assert!(desk.is_busy());
    assert_eq!((desk.left(3), desk.is_busy()), (vec![heard[33] & !63, heard[34] & !63, 0], false));
}

#[test]
fn square_waves_have_their_duties_on_their_six_channels() {
    let waves = [
        "_______-", "______--", "_____---", "____----", "___-----", "__------", "_-------",
        "________",
    ];
    for (duty, wave) in (0..).zip(waves) {
        let mut desk = Desk::new(&[]);
        desk.start(8 + duty % 6, START | PSG | duty << 24, 512, [0, 0]);
        let levels =
            wave.repeat(3).into_bytes().into_iter().map(|c| if c == b'-' { HIGH } else { LOW });
        assert_eq!(desk.left(25), Vec::from_iter([0].into_iter().chain(levels)));
    }
    let mut desk = Desk::new(&[]);
    desk.start(7, START | PSG, 512, [0, 0]);
    assert_eq!(desk.left(25), [0; 25]);
}

#[test]
fn noise_is_a_counter_of_fifteen_bits_that_starts_full() {
    let mut desk = Desk::new(&[]);
    desk.start(15, START | PSG, 512, [0, 0]);
    let heard = desk.left(1 + 2 * 0x7FFF);
    // 7FFF, 5FFF, 4FFF and so on to 4001 all carry. 4000 does not.
    assert_eq!(heard[..16], [&[0][..], &[LOW; 14], &[HIGH]].concat());
    assert_eq!(heard[1..0x8000], heard[0x8000..]);
    assert_eq!(heard[1..0x8000].iter().filter(|&&level| level == LOW).count(), 0x4000);
}

#[test]
fn levels_follow_the_table_of_bit_widths() {
    let mut rng = fastrand::Rng::with_seed(3);
    let factor = |bits: u32| if bits == 127 { 1.0 } else { f64::from(bits) / 128.0 };
    for round in 0..2000 {
        let sample = if round % 9 == 0 { i16::MIN } else { rng.i16(..) };
        let (mut desk, mut sums) = (Desk::of_samples(&[sample; 8]), [0.0; 2]);
        let master = rng.u32(..160).min(127);
        desk.mixer.write(0x0400_0500, 1, master);
        for channel in 0..rng.u32(1..=16) {
            let ([volume, pan], divider) =
                ([0; 2].map(|_| rng.u32(..160).min(127)), rng.usize(..4));
            let control = 1 << 31 | PCM16 | LOOP | pan << 16 | (divider as u32) << 8 | volume;
            desk.start(channel, control, 512, [0, 4]);
            let level = f64::from(sample) / [1.0, 2.0, 4.0, 16.0][divider] * factor(volume);
            for (sum, share) in sums.iter_mut().zip([1.0 - factor(pan), factor(pan)]) {
                *sum += (level * share * 256.0).floor() / 256.0;
            }
        }
        let expected = sums.map(|sum| (sum * factor(master) / 64.0).floor().clamp(-512.0, 511.0));
        assert_eq!(desk.both(4)[3], expected.map(|level| 64 * level as i16));
    }
}

#[test]
fn only_the_bias_is_left_without_the_master_enable() {
    let mut desk = Desk::of_samples(&[9000; 8]);
    desk.start(0, START | PCM16 | LOOP, 512, [0, 4]);
    desk.mixer.write(0x0400_0500, 2, 0x7F);
    desk.mixer.write(0x0400_0504, 2, 0x1FF);
    assert_eq!(desk.both(8), [[-64; 2]; 8]);
}

#[test]
fn a_capture_takes_its_side_before_the_master_volume_and_clips() {
    let samples = [1, -1, 0x3000, -0x3000, 0x5000, -0x5000, -0xC0, -0xE0];
    let start = |control, words| {
        let mut desk = Desk::of_samples(&samples);
        desk.mixer.write(0x0400_0500, 1, 0);
        (4..6).for_each(|at| desk.start(at, START | PCM16 | LOOP | 127 << 16, 512, [0, 4]));
        desk.left(3);
        desk.capture(1, control, words);
        desk.left(7);
        assert_eq!(desk.mixer.read(0x0400_0508, 2), control << 8);
        desk.left(1);
        assert_eq!(desk.mixer.read(0x0400_0509, 1), control & 0x7F);
        desk.left(50);
        desk
    };
    let expected = [2, -2, 0x6000, -0x6000, 0x7FFF, -0x8000, -0x180, -0x1C0, 0];
    assert_eq!(start(0x84, 4).captured(9), expected);
    // -1.5 is rounded up, and -1.75 is not.
    assert_eq!(start(0x8C, 2).ram.0[0x8000..0x8009], [0, 0, 0x60, 0xA0, 0x7F, 0x80, 0xFF, 0xFE, 0]);
}

#[test]
fn a_channel_that_plays_its_own_capture_echoes_after_the_buffers_length() {
    for (words, step) in [(16, 1), (16, 1000), (160, 7), (160, 1000)] {
        let mut desk = Desk::of_samples(&[0x4000]);
        desk.start(0, START | PCM16 | ONCE, 512, [0, 4]);
        desk.start(1, 1 << 31 | 64 | PCM16 | LOOP, 512, [0, words]);
        desk.mixer.write(0x0400_0414, 4, BUFFER);
        desk.capture(0, 0x80, words);
        let heard = (0..1000 / step).flat_map(|_| desk.left(step));
        let clicks = Vec::from_iter((0..).zip(heard).filter(|&(_, level)| level != 0).take(4));
        // Each time round, the channel's three samples of delay are added.
        let delay = 2 * words + 3;
        assert_eq!(clicks, [0, 1, 2, 3].map(|echo| (3 + echo * delay, 0x4000 >> echo)));
    }
}
