//! The sixteen sound channels.

use ferrids_arm7::Command;

use crate::{bios, regs};

pub struct Mixer {
    streamed: u32,
}

impl Mixer {
    /// Silences what a loader left playing or recording, and switches the speakers on.
    pub fn new() -> Self {
        const SPEAKERS_WITHOUT_WIFI: u16 = 1;
        let mut mixer = Self { streamed: 0 };
        regs::POWCNT2.set(SPEAKERS_WITHOUT_WIFI);
        regs::SNDCAPCNT.set(0);
        mixer.stop(u16::MAX);
        (0..4).for_each(|index| regs::timer(index).set(0));
        mixer.execute(Command::MasterVolume(127));
        bios::ramp_sound_bias(true);
        mixer
    }

    pub fn execute(&mut self, command: Command) {
        match command {
            Command::Load { channel, timer, loop_start, control, source, length } => {
                let channel = regs::channel(channel);
                // A sound only starts as the busy bit rises.
                channel.control.set(0);
                channel.source.set(source);
                channel.timer.set(timer);
                channel.loop_start.set(loop_start);
                channel.length.set(length);
                channel.control.set(control);
            }
            Command::StartStream { channels, timer } => self.start_stream(channels, timer),
            Command::Stop { channels } => self.stop(channels),
            Command::Mix { channel, volume, pan } => {
                regs::channel(channel).volume.set(volume);
                regs::channel(channel).pan.set(pan);
            }
            Command::Rate { channel, timer } => regs::channel(channel).timer.set(timer),
            Command::MasterVolume(volume) => {
                regs::SOUNDCNT.set(regs::SOUND_ENABLED | u16::from(volume));
            }
        }
    }

    pub fn stop(&mut self, channels: u16) {
        for index in (0..16).filter(|index| channels >> index & 1 != 0) {
            regs::channel(index).control.set(0);
        }
    }

    /// A channel does not say where it is, so timer 0 keeps its pace, and timer 1 counts samples.
    fn start_stream(&mut self, channels: [u8; 2], timer: u16) {
        (0..2).for_each(|index| regs::timer(index).set(0));
        for control in channels.map(|index| regs::channel(index).control) {
            control.set(control.get() | regs::CHANNEL_BUSY);
        }
        regs::timer(1).set(regs::TIMER_RUNNING | regs::TIMER_CASCADE);
        // A timer counts twice as fast as a channel.
        regs::timer(0).set(regs::TIMER_RUNNING | u32::from(timer << 1));
        self.streamed = 0;
    }

    /// Call it before 65,536 more samples have played.
    pub fn streamed(&mut self) -> u32 {
        let more = (regs::timer(1).get() as u16).wrapping_sub(self.streamed as u16);
        self.streamed = self.streamed.wrapping_add(more.into());
        self.streamed
    }

    pub fn playing(&self) -> u16 {
        (0..16).map(|index| ((regs::channel(index).control.get() >> 31) as u16) << index).sum()
    }
}
