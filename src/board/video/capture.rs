//! The capture unit, which writes the main engine's lines to a bank.

use super::WIDTH;
use super::banks::Banks;
use super::color::{OPAQUE, Row};
use crate::register_value::display::{CaptureControl, DisplayControl};
use crate::render::Pixel;

/// The bits of `DISPCAPCNT` that exist.
pub(super) const CONTROL_BITS: u32 = 0xEF3F_1F1F;

/// What a capture does on one line.
#[derive(Clone, Copy)]
pub(super) struct Capture {
    control: CaptureControl,
    y: usize,
}

impl Capture {
    /// `None` below the captured area.
    pub fn of_line(control: CaptureControl, y: usize) -> Option<Self> {
        (y < [128, 64, 128, 192][usize::from(control.size())]).then_some(Self { control, y })
    }

    pub fn takes_layers(self) -> bool {
        self.control.source() != 1 && !self.control.only_3d()
    }

    pub fn takes_3d(self) -> bool {
        self.control.source() != 1 && self.control.only_3d()
    }

    /// `new` is the line of the layers or of the 3D picture, and `fifo` the one from main memory.
    pub fn write(self, display: DisplayControl, new: &Row, fifo: &Row, banks: &mut Banks) {
        let Self { control, y } = self;
        let old = || {
            let offset = if display.source() == 2 { 0 } else { usize::from(control.read_offset()) };
            match control.from_memory() {
                true => *fifo,
                false => banks.row(display.bank(), (offset << 15) + 2 * WIDTH * y),
            }
        };
        let row = match control.source() {
            0 => *new,
            1 => old(),
            _ => blend([new, &old()], [control.new_weight(), control.old_weight()]),
        };
        let width = if control.size() == 0 { 128 } else { WIDTH };
        let offset = (usize::from(control.write_offset()) << 15) + 2 * width * y;
        banks.set_row(control.bank(), offset, &row[..width]);
    }
}

/// A line of the 3D picture, in a capture's five bits a channel and one of alpha.
pub(super) fn narrowed(row: &[Pixel; WIDTH]) -> Row {
    row.map(|pixel| {
        let [red, green, blue] = [pixel.red, pixel.green, pixel.blue].map(|it| u16::from(it >> 1));
        red | green << 5 | blue << 10 | u16::from(pixel.alpha != 0) << 15
    })
}

fn blend([new, old]: [&Row; 2], weights: [u8; 2]) -> Row {
    let [new_weight, old_weight] = weights.map(|weight| u16::from(weight.min(16)));
    core::array::from_fn(|x| {
        let (of_new, of_old) = ((new[x] >> 15) * new_weight, (old[x] >> 15) * old_weight);
        let channel = |shift: u32| {
            let sum = (new[x] >> shift & 31) * of_new + (old[x] >> shift & 31) * of_old;
            ((sum + 8) / 16).min(31) << shift
        };
        channel(0) | channel(5) | channel(10) | if of_new + of_old != 0 { OPAQUE } else { 0 }
    })
}
