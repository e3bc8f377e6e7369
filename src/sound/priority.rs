//! Who gets a channel when there are too few.

use ferrids_arm7::Command;
use ferrids_arm7::music::MusicCommand;

use super::{ChannelControl, SHARING, Sharing, Sound, each, song};
use crate::system::{Global, arm7};

/// How much a sound matters when every channel is busy. It then takes a channel from what ranks
/// below it, the lowest first, and is refused if nothing does. A song's notes rank between `Low` and
/// `Normal`, and the quietest goes first.
///
/// A sound that has lost its channel has ended. A stream never loses its channels.
///
/// ```no_run
/// # use ferrids::{prelude::*, sound::Priority};
/// # fn run(mut ds: Ds, alarm: SoundData<'static>) {
/// let voice = ds.sound.with_priority(Priority::High, |sound| sound.play(&alarm, Mix::FULL));
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Priority {
    /// For footsteps and rain. Even the song may take its channel.
    Low,
    /// What a sound has unless it asks for another.
    #[default]
    Normal,
    /// For speech and alarms.
    High,
}

/// Of sounds that start now.
static CURRENT: Global<Priority> = Global::new(Priority::Normal);
/// Of each channel's last sound.
static HELD: Global<[Priority; 16]> = Global::new([Priority::Normal; 16]);

pub(super) fn share_channels() {
    SHARING.set(Sharing { pick, note_start });
}

fn pick(sound: &Sound, channels: u16) -> Option<u8> {
    let (status, progress) = (arm7::status(), song::progress());
    let (wanted, held) = (CURRENT.with(|now| *now), HELD.with(|held| *held));
    // What taking a channel would lose: its rank, and then how new or how loud it is.
    let loss = |channel: u8| {
        let index = usize::from(channel);
        if let Some(command) = sound.started[index].filter(|_| sound.is_busy(channel, &status)) {
            let streams = sound.stream.as_ref().is_some_and(|stream| stream.uses(channel));
            (held[index] < wanted && !streams).then_some((1 + 2 * held[index] as u8, command))
        } else if progress.channels >> channel & 1 != 0 {
            (wanted > Priority::Low).then_some((2, progress.levels[index].into()))
        } else {
            Some((0, 0))
        }
    };
    each(channels).filter_map(|channel| Some((loss(channel)?, channel))).min().map(|least| least.1)
}

fn note_start(channel: u8, command: &Command) {
    // Only a stream's channels are loaded without being started.
    let streams = matches!(*command, Command::Load { control, .. } if !ChannelControl::from_bits(control).busy());
    let priority = CURRENT.with(|now| *now);
    HELD.with(|held| held[usize::from(channel)] = priority);
    if priority == Priority::Low && !streams {
        // With the queue full, the sound merely keeps its channel.
        _ = arm7::send(Command::Music(MusicCommand::Yield(1 << channel)));
    }
}

impl Sound {
    /// Gives this priority to the sounds that `play` starts.
    pub fn with_priority<R>(&mut self, priority: Priority, play: impl FnOnce(&mut Self) -> R) -> R {
        share_channels();
        let before = CURRENT.with(|now| core::mem::replace(now, priority));
        let result = play(self);
        CURRENT.with(|now| *now = before);
        result
    }
}
