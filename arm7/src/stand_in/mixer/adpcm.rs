//! GBATEK's "IMA-ADPCM Format", with its tables as they are printed.

const MOVES: [i32; 8] = [-1, -1, -1, -1, 2, 4, 6, 8];
const STEPS: [i32; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66,
    73, 80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449,
    494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272,
    2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493,
    10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

/// A channel's decoder.
#[derive(Clone, Copy, Default)]
pub struct Decoder {
    level: i32,
    index: i32,
}

impl Decoder {
    pub fn new([low, high, index, _]: [u8; 4]) -> Self {
        Self {
            level: i16::from_le_bytes([low, high]).into(),
            index: i32::from(index & 0x7F).min(88),
        }
    }

    /// Takes the low four bits of `code`, and gives the sample.
    pub fn decode(&mut self, code: u8) -> i16 {
        let step = STEPS[self.index as usize];
        let [quarter, half, whole, minus] = [0, 1, 2, 3].map(|bit| i32::from(code >> bit & 1));
        let change = step / 8 + quarter * (step / 4) + half * (step / 2) + whole * step;
        self.level = match minus {
            0 => (self.level + change).min(0x7FFF),
            _ => (self.level - change).max(-0x7FFF),
        };
        self.index = (self.index + MOVES[usize::from(code & 7)]).clamp(0, 88);
        self.level as i16
    }
}
