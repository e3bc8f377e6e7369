//! GBATEK's "DS Power Management Device".

use crate::Device;

pub struct PowerChip {
    device: Device,
    pub control: u8,
    pub low: bool,
    pub plugged_in: bool,
    pub brightness: u8,
    /// Its amplifier's switch and gain.
    pub microphone: [u8; 2],
    pub was_reset: bool,
    lights_changed_at: u64,
}

impl PowerChip {
    pub fn new(device: Device) -> Self {
        Self {
            device,
            // Muted, dark and blinking.
            control: 0b11_0010,
            low: false,
            plugged_in: false,
            brightness: 1,
            microphone: [1, 0],
            was_reset: false,
            lights_changed_at: 0,
        }
    }

    pub fn is_off(&self) -> bool {
        self.control & 0x40 != 0
    }

    /// Whether the speakers' amplifier is on.
    pub fn is_audible(&self) -> bool {
        self.control & 0x41 == 1
    }

    /// The top one, and the bottom one.
    pub fn backlights(&self) -> [bool; 2] {
        [8, 4].map(|light| self.control & (0x40 | light) == light)
    }

    pub fn shift(&mut self, transfer: &[u8], microseconds: u64) -> u8 {
        let [command, value] = *transfer else { return 0 };
        let register = match self.device {
            Device::Ds => command & 3,
            Device::DsLite => (command & 7).min(4),
            _ => command & 0x7F,
        };
        match (register, command < 0x80) {
            (0, true) => {
                if (self.control ^ value) & 0b1100 != 0 && value & 0x40 == 0 {
                    assert!(microseconds - self.lights_changed_at > 75, "the power would cut out");
                    self.lights_changed_at = microseconds;
                }
                self.control = value;
            }
            (2 | 3, true) => self.microphone[usize::from(register - 2)] = value,
            (4, true) => self.brightness = value & 7,
            (0x10, true) => self.was_reset = value & 1 != 0,
            (0, _) => return self.control,
            (1, false) => return self.low.into(),
            (4, _) => {
                let plugged_in = self.plugged_in && self.device == Device::DsLite;
                return 0x40 | u8::from(plugged_in) << 3 | self.brightness;
            }
            _ => panic!("register {register:#x}"),
        }
        0
    }
}
