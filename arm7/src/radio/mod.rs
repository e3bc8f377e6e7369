//! The DS's radio, as a broadcast of datagrams. It is an optional part of the program.
//!
//! Its long waits are counted in frames, so that nothing else has to wait with it.

mod calibration;
mod controller;
mod frames;
mod link;
mod regs;
mod tuner;

use calibration::Calibration;
use frames::Station;
pub use link::{Datagrams, RadioLink, RadioRequest, RadioState};
use regs::port;
use tuner::Stuck;

use crate::chips::firmware;
use crate::{Bus, Mode};

/// The frames that it has to wake in.
const WAKING_FRAMES: u8 = 10;
/// After so many frames asleep, or with one datagram, it is switched off and on again.
const STALLED_FRAMES: u8 = 60;
/// How long the game's last datagrams may keep it on.
const PARTING_FRAMES: u8 = 4;

/// What was last done to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Off,
    /// Only in DSi mode.
    Selected,
    Powered,
    Woken,
    Tuned,
    Started,
    On,
    /// Off, for not answering.
    Broken,
}

pub struct Radio {
    link: &'static RadioLink,
    mode: Mode,
    calibration: Calibration,
    request: Option<RadioRequest>,
    stage: Stage,
    station: Station,
    /// The frames since the stage began. While it is on, since it was last seen awake and free to send.
    frames: u8,
    /// The frames since the game changed its request.
    parting: u8,
    /// Its microseconds at the last frame.
    clock: u16,
    is_awake: bool,
    has_ended: bool,
}

impl Radio {
    /// Reads the firmware, and leaves the radio alone.
    #[inline(never)]
    pub fn new(bus: &mut impl Bus, link: &'static RadioLink, mode: Mode) -> Self {
        let calibration = Calibration(firmware::read(bus, 0));
        link.reset(calibration.address(), calibration.channels());
        Self {
            link,
            mode,
            calibration,
            request: None,
            stage: Stage::Off,
            station: Station::default(),
            frames: 0,
            parting: 0,
            clock: 0,
            is_awake: false,
            has_ended: false,
        }
    }

    /// Does what is due. After a frame at which the game `is_over`, it is off for good.
    #[inline(never)]
    pub fn serve(&mut self, bus: &mut impl Bus, new_frame: bool, lid_closed: bool, is_over: bool) {
        self.has_ended |= is_over && new_frame;
        self.frames = self.frames.saturating_add(new_frame.into());
        let wanted = self.link.request.get().filter(|_| !self.has_ended);
        if lid_closed || self.has_ended {
            self.switch_off(bus);
        }
        let is_busy = self.stage == Stage::On && self.exchange(bus, wanted == self.request);
        if wanted != self.request {
            self.parting += u8::from(new_frame);
            if is_busy && self.parting < PARTING_FRAMES {
                return;
            }
            self.switch_off(bus);
            (self.request, self.stage, self.parting) = (wanted, Stage::Off, 0);
        }
        let Some(request) = self.request else { return };
        let is_due = !lid_closed && (new_frame || self.stage == Stage::Off);
        if is_due && self.advance(bus, request).is_err() {
            self.switch_off(bus);
            self.stage = Stage::Broken;
        }
        let state = match self.stage {
            Stage::Broken => RadioState::Broken,
            _ if lid_closed => RadioState::LidClosed,
            Stage::On => RadioState::On,
            _ => RadioState::Starting,
        };
        self.link.report.set((request.session, state));
    }

    /// Takes the next step, if the last has had its time. A stage that begins at a frame has had
    /// 16 ms by the next, but less if that frame was served late.
    fn advance(&mut self, bus: &mut impl Bus, request: RadioRequest) -> Result<(), Stuck> {
        let (calibration, channel) = (&self.calibration, request.channel);
        if matches!(self.stage, Stage::Started | Stage::On) {
            self.is_awake = controller::keep_awake(bus, &mut self.clock);
        }
        self.stage = match (self.stage, self.frames) {
            (Stage::Off, _) if !self.link.allows(channel) => return Err(Stuck),
            (Stage::Off, _) if self.mode == Mode::Dsi => {
                controller::select(bus);
                Stage::Selected
            }
            (Stage::Off, _) | (Stage::Selected, 2..) => {
                controller::power_up(bus);
                Stage::Powered
            }
            (Stage::Powered, 2..) => {
                tuner::wake(bus, calibration)?;
                Stage::Woken
            }
            (Stage::Woken, 3..) => {
                controller::configure(bus, calibration);
                tuner::tune(bus, calibration, channel)?;
                Stage::Tuned
            }
            (Stage::Tuned, _) => {
                tuner::set_gain(bus, calibration, channel)?;
                self.station = Station::start(bus, calibration.address(), request.network);
                controller::start(bus, self.station.address, self.station.network);
                controller::keep_awake(bus, &mut self.clock);
                Stage::Started
            }
            (Stage::Started, _) if self.is_awake => {
                self.link.outgoing.clear();
                self.exchange(bus, true);
                Stage::On
            }
            (Stage::Started, WAKING_FRAMES..) => return Err(Stuck),
            (Stage::On, STALLED_FRAMES..) => {
                self.switch_off(bus);
                Stage::Off
            }
            _ => return Ok(()),
        };
        self.frames = 0;
        Ok(())
    }

    /// Moves datagrams both ways, and says whether one is on its way out.
    fn exchange(&mut self, bus: &mut impl Bus, is_listening: bool) -> bool {
        // It interrupts only as its enabled flags stop being all clear. With none enabled meanwhile, a
        // flag that rises during this work interrupts at its end, and a flood cannot hold it here.
        port(regs::IE).set(bus, 0);
        port(regs::IF).set(bus, 0xFFFF);
        if is_listening {
            self.station.receive(bus, self.link);
        }
        let mut is_busy = self.station.is_sending(bus);
        if !is_busy {
            self.frames *= u8::from(!self.is_awake);
            is_busy = !self.link.outgoing.is_empty();
            self.station.send(bus, self.link);
        }
        port(regs::IE).set(bus, regs::IRQ_RECEIVED | regs::IRQ_SENT);
        is_busy
    }

    fn switch_off(&mut self, bus: &mut impl Bus) {
        match self.stage {
            Stage::Broken => return,
            Stage::Off | Stage::Selected => {}
            stage => {
                controller::stop(bus);
                if !matches!(stage, Stage::Powered | Stage::Woken) {
                    // Their power goes next, whether they answer or not.
                    let _ = tuner::rest(bus, &self.calibration);
                }
                controller::power_down(bus);
            }
        }
        self.stage = Stage::Off;
    }
}
