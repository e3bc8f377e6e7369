//! Backlights, the amplifier, the battery and the power button, on each model of console.

use super::mcu;
use super::spi::{self, Chip};
use crate::{Battery, Bus, Device, Mode, Requests, regs};

/// The registers of the power chip that every model has.
const CONTROL: u8 = 0;
const BATTERY_LOW: u8 = 1;
const MICROPHONE: u8 = 2;
const MICROPHONE_GAIN: u8 = 3;
/// On the first DS this is `CONTROL` again, so it must not be written there.
const LITE: u8 = 4;
const DSI_RESET: u8 = 0x10;

/// The bits of `CONTROL`.
const AMPLIFIER: u8 = 1 << 0;
const BOTTOM_LIGHT: u8 = 1 << 2;
const TOP_LIGHT: u8 = 1 << 3;
const BLINK: u8 = 1 << 4;
const SHUT_DOWN: u8 = 1 << 6;

/// The bits of `LITE`.
const PLUGGED_IN: u8 = 1 << 3;
const IS_LITE: u8 = 1 << 6;

fn read(bus: &mut impl Bus, register: u8) -> u8 {
    u8::from_le_bytes(spi::ask(bus, Chip::Power, &[0x80 | register]))
}

fn write(bus: &mut impl Bus, register: u8, value: u8) {
    spi::exchange(bus, Chip::Power, &[register, value], &mut []);
}

/// Switches the microphone's amplifier on, at a gain from 0 to 3, or off.
pub fn switch_microphone(bus: &mut impl Bus, gain: Option<u8>) {
    if let Some(gain) = gain {
        write(bus, MICROPHONE_GAIN, gain);
    }
    write(bus, MICROPHONE, gain.is_some().into());
}

pub struct Power {
    pub device: Device,
    /// Only DSi mode reaches the DSi's own power controller.
    mode: Mode,
    /// What the chips were last told, which is nothing at first and after sleep.
    applied: Option<Requests>,
}

impl Power {
    pub fn new(bus: &mut impl Bus, mode: Mode) -> Self {
        spi::reset(bus);
        let device = match mode {
            Mode::Dsi if mcu::read(bus, mcu::IDENTITY) == Some(0xFF) => Device::ThreeDs,
            Mode::Dsi => Device::Dsi,
            _ if regs::SNDEXCNT.get(bus) != 0 || regs::GPIO_IN.get(bus) != 0 => Device::Dsi,
            _ if read(bus, LITE) & IS_LITE != 0 => Device::DsLite,
            _ => Device::Ds,
        };
        if mode == Mode::Dsi {
            mcu::write(bus, mcu::WARM_BOOT, 1);
        }
        Self { device, mode, applied: None }
    }

    /// Brings the chips into line with what the game wants. Call it at most once a frame: GBATEK
    /// warns that two changes of the backlights within 2,500 ticks cut the power.
    pub fn apply(&mut self, bus: &mut impl Bus, wanted: Requests) {
        let before = self.applied.replace(wanted);
        if before.map(|before| before.dark) != Some(wanted.dark) {
            let lit = |side: usize, light: u8| if wanted.dark[side] { 0 } else { light };
            write(bus, CONTROL, AMPLIFIER | lit(0, TOP_LIGHT) | lit(1, BOTTOM_LIGHT));
        }
        if before.map(|before| before.brightness) != Some(wanted.brightness) {
            match (wanted.brightness, self.device, self.mode) {
                (0, ..) => {}
                (level, _, Mode::Dsi) => mcu::write(bus, mcu::BRIGHTNESS, level),
                (level, Device::DsLite, _) => write(bus, LITE, level - 1),
                _ => {}
            }
        }
        if self.mode == Mode::Dsi
            && before.map(|before| before.catch_button) != Some(wanted.catch_button)
        {
            // A press from before the game asked is not for it.
            mcu::read(bus, mcu::EVENTS);
            mcu::write(bus, mcu::BUTTON_MODE, wanted.catch_button.into());
        }
    }

    /// Switches off what draws power in sleep, until the next [`apply`](Self::apply).
    pub fn stand_by(&mut self, bus: &mut impl Bus) {
        write(bus, CONTROL, BLINK);
        if self.mode == Mode::Dsi {
            // A sleeping game cannot answer the button.
            mcu::write(bus, mcu::BUTTON_MODE, 0);
        }
        self.applied = None;
    }

    /// Whether the power button has been used since the last call, if the game catches it.
    pub fn button_pressed(&self, bus: &mut impl Bus) -> bool {
        self.mode == Mode::Dsi
            && self.applied.is_some_and(|applied| applied.catch_button)
            && mcu::read(bus, mcu::EVENTS).is_some_and(|events| events & mcu::BUTTON_EVENTS != 0)
    }

    pub fn battery(&self, bus: &mut impl Bus) -> Battery {
        if self.mode == Mode::Dsi
            && let Some(state) = mcu::read(bus, mcu::BATTERY)
        {
            // The menu's five pictures stand for 1, 3, 7, 11 and 15.
            let bars = ((state & 15) + 1) / 4;
            return Battery { low: bars <= 1, bars: Some(bars), plugged_in: Some(state >= 0x80) };
        }
        Battery {
            low: read(bus, BATTERY_LOW) & 1 != 0,
            bars: None,
            plugged_in: (self.device == Device::DsLite).then(|| read(bus, LITE) & PLUGGED_IN != 0),
        }
    }

    /// Goes to the console's own menu. A DS and a DS Lite cannot, and this returns.
    pub fn restart(&self, bus: &mut impl Bus) {
        match (self.mode, self.device) {
            (Mode::Dsi, _) => mcu::write(bus, mcu::RESET, 1),
            (_, Device::Dsi) => write(bus, DSI_RESET, 1),
            _ => return,
        }
        // The reset takes about 20 ms to arrive.
        bus.delay(50_000);
    }

    pub fn switch_off(&self, bus: &mut impl Bus) {
        write(bus, CONTROL, SHUT_DOWN);
    }
}
