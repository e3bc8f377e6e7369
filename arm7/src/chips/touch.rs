//! The touch screen: the DS's chip, and turning either chip's samples into a steady touch.

use super::codec;
use super::spi::{self, Chip};
use crate::{Bus, Device, Settings, Touch, regs};

/// How far apart an axis's samples may lie, once the highest and lowest are set aside. A pixel is
/// about 14 across and 19 down.
const MOST_NOISE: u16 = 40;
/// For how many frames a touch keeps its place when no scan can be trusted.
const PATIENCE: u8 = 2;

/// Five readings of 12 bits from each channel.
pub struct Samples {
    pub x: [u16; 5],
    pub y: [u16; 5],
    pub z1: [u16; 5],
    pub z2: [u16; 5],
}

/// One look at the panel.
pub enum Scan {
    Released,
    /// The pen was landing or lifting.
    Unsettled,
    Touched(Samples),
}

pub struct TouchScreen {
    /// Whether the chip is a DSi's, in its own mode.
    pub native: bool,
    touch: Option<Touch>,
    doubtful_frames: u8,
}

impl TouchScreen {
    /// Takes the chip in whichever mode the loader left it. The switch to the DS's mode cannot be
    /// undone, so making it would leave the menu that the game returns to without touch.
    pub fn new(bus: &mut impl Bus, device: Device) -> Self {
        let native = device.is_dsi_or_later() && codec::is_native(bus);
        if native {
            codec::start_scanning(bus);
        } else {
            // Any conversion that powers down afterwards makes the chip report the pen.
            convert(bus, Channel::Y);
        }
        Self { native, touch: None, doubtful_frames: 0 }
    }

    /// Call it once a frame.
    pub fn read(&mut self, bus: &mut impl Bus, settings: &Settings) -> Option<Touch> {
        let steady = match if self.native { codec::scan(bus) } else { scan(bus) } {
            Scan::Released => {
                self.touch = None;
                None
            }
            Scan::Unsettled => None,
            Scan::Touched(samples) => samples.touch(settings),
        };
        if steady.is_some() || self.doubtful_frames == PATIENCE {
            (self.touch, self.doubtful_frames) = (steady, 0);
        } else {
            self.doubtful_frames += 1;
        }
        self.touch
    }
}

impl Samples {
    /// Nothing if they disagree, or if any is what an untouched panel gives.
    fn touch(self, settings: &Settings) -> Option<Touch> {
        let [x, y, z1, z2] = [self.x, self.y, self.z1, self.z2].map(sorted);
        let lifted = y[4] == 0xFFF || x[0] == 0 && !settings.reads_zero_at_left_edge();
        let noisy = (x[3] - x[1]).max(y[3] - y[1]) > MOST_NOISE;
        (!lifted && !noisy).then(|| Touch {
            pixel: settings.touched_pixel([x[2], y[2]]),
            pressure: pressure(x[2].into(), z1[2].into(), z2[2].into()),
        })
    }
}

/// In far less code than `sort_unstable`.
fn sorted(mut samples: [u16; 5]) -> [u16; 5] {
    for end in 1..samples.len() {
        for at in (0..end).rev() {
            (samples[at], samples[at + 1]) =
                (samples[at].min(samples[at + 1]), samples[at].max(samples[at + 1]));
        }
    }
    samples
}

/// From GBATEK's resistance of the contact, which falls as the pen presses harder. Zero if the chip
/// does not measure it.
fn pressure(x: u32, z1: u32, z2: u32) -> u8 {
    /// The resistance that gives half of the range.
    const MIDDLE: u32 = 1024;
    if z1 == 0 || z2 <= z1 {
        return 0;
    }
    let resistance = x * (z2 - z1) / z1;
    (255 * MIDDLE / (MIDDLE + resistance)).max(1) as u8
}

#[derive(Clone, Copy)]
enum Channel {
    Y = 1,
    Z1 = 3,
    Z2 = 4,
    X = 5,
}

fn convert(bus: &mut impl Bus, channel: Channel) -> u16 {
    const START: u8 = 1 << 7;
    u16::from_be_bytes(spi::ask(bus, Chip::Touch, &[START | (channel as u8) << 4])) >> 3 & 0xFFF
}

/// The DS's chip converts a channel when it is asked, and shows the pen on a line of its own.
fn scan(bus: &mut impl Bus) -> Scan {
    let is_down = |keys: u16| keys & regs::PEN_UP == 0;
    if !is_down(regs::EXTKEYIN.get(bus)) {
        return Scan::Released;
    }
    let [x, y, z1, z2] = [Channel::X, Channel::Y, Channel::Z1, Channel::Z2]
        .map(|channel| [channel; 5].map(|channel| convert(bus, channel)));
    // The pen's line needs a moment to follow the panel again.
    bus.delay(20);
    if is_down(regs::EXTKEYIN.get(bus)) {
        Scan::Touched(Samples { x, y, z1, z2 })
    } else {
        Scan::Released
    }
}
