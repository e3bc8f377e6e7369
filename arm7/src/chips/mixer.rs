//! The sixteen sound channels.

use crate::{Bus, Command, Device, regs};

/// The speakers' resting level while they play.
pub const MIDDLE_BIAS: u16 = 0x200;

/// The channels whose timers the left and the right capture unit share.
pub const CAPTURE_CHANNELS: [u8; 2] = [1, 3];
/// True in a program that captures sound, and in the host's tests.
#[allow(unexpected_cfgs, reason = "the tool sets `part`")]
pub const CAPTURES: bool = cfg!(any(part = "capture", not(target_os = "none")));

pub struct Mixer {
    streamed: u32,
}

impl Mixer {
    /// Silences what a loader left playing or recording, and switches the speakers on.
    pub fn new(bus: &mut impl Bus, device: Device) -> Self {
        const SPEAKERS_WITHOUT_WIFI: u16 = 1;
        let mut mixer = Self { streamed: 0 };
        regs::POWCNT2.set(bus, SPEAKERS_WITHOUT_WIFI);
        regs::SNDCAPCNT.set(bus, 0);
        mixer.stop(bus, u16::MAX);
        (0..4).for_each(|index| regs::timer(index).set(bus, 0));
        mixer.execute(bus, Command::MasterVolume(127));
        if device.is_dsi_or_later() {
            const ON_WITHOUT_THE_DSP: u16 = 0x8008;
            // The loader has tuned the codec's clock to this rate.
            const RATE: u16 = 1 << 13;
            let rate = regs::SNDEXCNT.get(bus) & RATE;
            regs::SNDEXCNT.set(bus, ON_WITHOUT_THE_DSP | rate);
        }
        mixer.glide_bias(bus, MIDDLE_BIAS);
        mixer
    }

    /// Moves the speakers' resting level slowly enough not to click.
    pub fn glide_bias(&self, bus: &mut impl Bus, target: u16) {
        let mut level = regs::SOUNDBIAS.get(bus) & 0x3FF;
        while level != target {
            level = if level < target { level + 1 } else { level - 1 };
            regs::SOUNDBIAS.set(bus, level);
            bus.delay(20);
        }
    }

    pub fn execute(&mut self, bus: &mut impl Bus, command: Command) {
        match command {
            Command::Load { channel, timer, loop_start, control, source, length } => {
                let channel = regs::channel(channel);
                // A sound only starts as the busy bit rises.
                channel.control.set(bus, 0);
                channel.source.set(bus, source);
                channel.timer.set(bus, timer);
                channel.loop_start.set(bus, loop_start);
                channel.length.set(bus, length);
                channel.control.set(bus, control);
            }
            Command::StartStream { channels, timer } => self.start_stream(bus, channels, timer),
            Command::Stop { channels } => self.stop(bus, channels),
            Command::Mix { channel, volume, pan } => {
                regs::channel(channel).volume.set(bus, volume);
                regs::channel(channel).pan.set(bus, pan);
            }
            Command::Rate { channel, timer } => regs::channel(channel).timer.set(bus, timer),
            Command::MasterVolume(volume) => {
                regs::SOUNDCNT.set(bus, regs::SOUND_ENABLED | u16::from(volume));
            }
            Command::Capture { repeat, words, address } if CAPTURES => {
                regs::SNDCAPCNT.set(bus, 0);
                for side in 0..2 {
                    regs::capture_address(side).set(bus, address + 4 * side * u32::from(words));
                    regs::capture_length(side).set(bus, words);
                }
                let once = if repeat { 0 } else { regs::CAPTURES_ONCE };
                regs::SNDCAPCNT.set(bus, regs::CAPTURES_BUSY | once);
            }
            Command::Music(_) | Command::Capture { .. } => {}
        }
    }

    pub fn stop(&mut self, bus: &mut impl Bus, channels: u16) {
        if CAPTURES && CAPTURE_CHANNELS.iter().any(|index| channels >> index & 1 != 0) {
            regs::SNDCAPCNT.set(bus, 0);
        }
        for index in (0..16).filter(|index| channels >> index & 1 != 0) {
            regs::channel(index).control.set(bus, 0);
        }
    }

    /// A channel does not say where it is, so timer 0 keeps its pace, and timer 1 counts samples.
    fn start_stream(&mut self, bus: &mut impl Bus, channels: [u8; 2], timer: u16) {
        (0..2).for_each(|index| regs::timer(index).set(bus, 0));
        for control in channels.map(|index| regs::channel(index).control) {
            let loaded = control.get(bus);
            control.set(bus, loaded | regs::CHANNEL_BUSY);
        }
        regs::timer(1).set(bus, regs::TIMER_RUNNING | regs::TIMER_CASCADE);
        // A timer counts twice as fast as a channel.
        regs::timer(0).set(bus, regs::TIMER_RUNNING | u32::from(timer << 1));
        self.streamed = 0;
    }

    /// Call it before 65,536 more samples have played.
    pub fn streamed(&mut self, bus: &mut impl Bus) -> u32 {
        let more = (regs::timer(1).get(bus) as u16).wrapping_sub(self.streamed as u16);
        self.streamed = self.streamed.wrapping_add(more.into());
        self.streamed
    }

    pub fn capturing(&self, bus: &mut impl Bus) -> bool {
        regs::SNDCAPCNT.get(bus) & regs::CAPTURES_BUSY != 0
    }

    pub fn playing(&self, bus: &mut impl Bus) -> u16 {
        (0..16).map(|index| ((regs::channel(index).control.get(bus) >> 31) as u16) << index).sum()
    }
}
