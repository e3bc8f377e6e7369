//! A 2D engine's registers, and the counters that run behind them.

use crate::register_value::display::{
    BackgroundControl, BlendControl, BlendWeights, DisplayControl, MasterBrightness,
};

// Offsets in bytes.
const DISPCNT: usize = 0x00;
const DISPCNT_HIGH: usize = 0x02;
const BG0CNT: usize = 0x08;
const BG0HOFS: usize = 0x10;
const BG2PA: usize = 0x20;
const BG2X: usize = 0x28;
const WIN0H: usize = 0x40;
const WIN0V: usize = 0x44;
const WININ: usize = 0x48;
const WINOUT: usize = 0x4A;
const MOSAIC: usize = 0x4C;
const BLDCNT: usize = 0x50;
const BLDALPHA: usize = 0x52;
const BLDY: usize = 0x54;
const MASTER_BRIGHT: usize = 0x6C;
const END: usize = 0x70;

/// The two halves of `MOSAIC`.
#[derive(Clone, Copy)]
pub(super) enum Mosaics {
    Backgrounds,
    Sprites,
}

/// A row of a mosaic's blocks, which keeps the height that it began with.
#[derive(Clone, Copy, Default)]
struct Blocks {
    line: u8,
    last_line: u8,
}

/// With memory, it is all that a line is drawn from.
#[derive(Clone, Copy)]
pub(super) struct Engine {
    pub is_main: bool,
    halfwords: [u16; END / 2],
    /// For backgrounds 2 and 3, the point under the left end of the coming line.
    points: [[i32; 2]; 2],
    /// For each window, whether its top has been passed since its bottom.
    in_rows: [bool; 2],
    blocks: [Blocks; 2],
}

impl Engine {
    pub fn new(is_main: bool) -> Self {
        let (points, blocks) = Default::default();
        Self { is_main, halfwords: [0; END / 2], points, in_rows: [false; 2], blocks }
    }

    fn halfword(&self, offset: usize) -> u16 {
        self.halfwords[offset / 2]
    }

    fn word(&self, offset: usize) -> u32 {
        u32::from(self.halfword(offset)) | u32::from(self.halfword(offset + 2)) << 16
    }

    /// What the processor reads.
    pub fn read(&self, offset: usize) -> u16 {
        let readable =
            matches!(offset, DISPCNT..BG0HOFS | WININ | WINOUT | BLDCNT | BLDALPHA | MASTER_BRIGHT);
        if readable { self.halfword(offset) } else { 0 }
    }

    /// Writes the bits of a halfword that are in `mask`.
    pub fn write(&mut self, offset: usize, value: u16, mask: u16) {
        let exists = match offset {
            DISPCNT if !self.is_main => 0xFFF7,
            DISPCNT_HIGH if !self.is_main => 0xC0B1,
            4..BG0CNT => 0,
            WININ | WINOUT => 0x3F3F,
            BLDCNT => 0x3FFF,
            BLDALPHA => 0x1F1F,
            MASTER_BRIGHT => 0xC01F,
            _ => 0xFFFF,
        };
        let halfword = &mut self.halfwords[offset / 2];
        *halfword = (*halfword & !mask | value & mask) & exists;
        if (BG2PA..WIN0H).contains(&offset) && offset & 8 != 0 {
            self.load_point(offset >> 4 & 1, offset >> 2 & 1);
        }
    }

    fn load_point(&mut self, affine: usize, axis: usize) {
        self.points[affine][axis] = (self.word(BG2X + 16 * affine + 4 * axis) << 4) as i32 >> 4;
    }

    /// Runs through the vertical blank, from its second line.
    pub fn begin_frame(&mut self) {
        (0..4).for_each(|point| self.load_point(point / 2, point % 2));
        (193..263).for_each(|y| self.begin_line(y));
        self.blocks = [0, 1].map(|half| self.new_blocks(half));
    }

    fn new_blocks(&self, half: usize) -> Blocks {
        Blocks { line: 0, last_line: self.halfword(MOSAIC).to_le_bytes()[half] >> 4 }
    }

    /// The windows compare only eight bits of the line, so lines 256 to 262 pass for 0 to 6.
    #[inline]
    pub fn begin_line(&mut self, y: usize) {
        for window in 0..2 {
            let [bottom, top] = self.halfword(WIN0V + 2 * window).to_le_bytes();
            self.in_rows[window] = y as u8 != bottom && (y as u8 == top || self.in_rows[window]);
        }
    }

    #[inline]
    pub fn end_line(&mut self) {
        for layer in 2..4 {
            let ([_, dmx, _, dmy], [x, y]) = (self.matrix(layer), self.point(layer));
            self.points[layer - 2] = [x + dmx, y + dmy];
        }
        for half in 0..2 {
            let Blocks { line, last_line } = self.blocks[half];
            self.blocks[half] = match line == last_line {
                true => self.new_blocks(half),
                false => Blocks { line: line + 1, last_line },
            };
        }
    }

    pub fn control(&self) -> DisplayControl {
        DisplayControl::from_bits(self.word(DISPCNT))
    }

    pub fn background(&self, layer: usize) -> BackgroundControl {
        BackgroundControl::from_bits(self.halfword(BG0CNT + 2 * layer))
    }

    pub fn scroll(&self, layer: usize) -> [usize; 2] {
        [0, 2].map(|axis| usize::from(self.halfword(BG0HOFS + 4 * layer + axis) & 0x1FF))
    }

    /// `PA` to `PD`, of layer 2 or 3.
    #[inline]
    pub fn matrix(&self, layer: usize) -> [i32; 4] {
        let step = |at: usize| i32::from(self.halfword(BG2PA + 16 * (layer - 2) + at) as i16);
        [step(0), step(2), step(4), step(6)]
    }

    pub fn point(&self, layer: usize) -> [i32; 2] {
        self.points[layer - 2]
    }

    /// A window's left and right as written, if this line crosses it.
    pub fn window_edges(&self, window: usize) -> Option<[u8; 2]> {
        self.in_rows[window].then(|| self.halfword(WIN0H + 2 * window).to_be_bytes())
    }

    /// What shows in window 0, in window 1, outside, and in the sprites' window.
    pub fn regions(&self) -> [u8; 4] {
        self.word(WININ).to_le_bytes()
    }

    /// The width of a block, and how many lines above this one its top is.
    pub fn mosaic(&self, of: Mosaics) -> (usize, u8) {
        let sizes = self.halfword(MOSAIC).to_le_bytes()[of as usize];
        (usize::from(sizes & 15) + 1, self.blocks[of as usize].line)
    }

    pub fn blend(&self) -> BlendControl {
        BlendControl::from_bits(self.halfword(BLDCNT))
    }

    /// The shares of the layer in front and of the one behind, from 0 to 16.
    pub fn blend_weights(&self) -> [u16; 2] {
        let weights = BlendWeights::from_bits(self.halfword(BLDALPHA));
        [weights.top(), weights.bottom()].map(|weight| weight.min(16).into())
    }

    /// From 0 to 16.
    pub fn fade(&self) -> u16 {
        (self.halfword(BLDY) & 31).min(16)
    }

    pub fn brightness(&self) -> MasterBrightness {
        MasterBrightness::from_bits(self.halfword(MASTER_BRIGHT))
    }
}
