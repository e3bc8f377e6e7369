//! Follows a score, and finds a channel for each note.

use super::format::{END, MARKER, MOST_STEPS, NOTE_BYTES, NOTES, ORDER, ROW, TICK, WAIT};
use super::metronome::Metronome;
use super::song::Song;
use super::voice::Voice;
use super::{Event, MusicCommand, Progress, Reports};
use crate::{Bus, CLOCK, Command, regs};

/// Plays one song on the channels that no other sound has.
pub struct Player<'a> {
    reports: &'a Reports,
    song: Song,
    /// How many songs have been started.
    songs: u8,
    repeat: bool,
    paused: bool,
    /// The offset of the score's next step, and the ticks before it is due.
    next: u32,
    wait: u16,
    /// In 48,000ths of a second, before `tempo`.
    tick_length: u16,
    tempo: u16,
    gain: u8,
    metronome: Metronome,
    ticked: bool,
    voices: [Voice; 16],
    /// Channels that are loaded, and wait to start a stream.
    reserved: u16,
    /// Channels whose sounds give way to notes.
    yielding: u16,
    progress: Progress,
}

impl<'a> Player<'a> {
    /// With no song.
    pub fn new(reports: &'a Reports) -> Self {
        Self {
            reports,
            song: Song::default(),
            songs: 0,
            repeat: false,
            paused: false,
            next: 0,
            wait: 0,
            tick_length: 0,
            tempo: 100,
            gain: 128,
            metronome: Metronome::default(),
            ticked: false,
            voices: [Voice::default(); 16],
            reserved: 0,
            yielding: 0,
            progress: Progress::default(),
        }
    }

    /// A bit for each channel that has a note.
    pub fn channels(&self) -> u16 {
        self.progress.channels
    }

    /// Carries out a command for the song, and gives what is left of any other for the mixer. A new
    /// sound takes its channel from a note, but one that has ended cannot touch the note after it.
    pub fn intercept(&mut self, bus: &mut impl Bus, command: Command) -> Option<Command> {
        match command {
            Command::Music(command) => self.execute(bus, command),
            Command::Load { channel, control, .. } => {
                let bit = 1 << (channel & 15);
                self.progress.channels &= !bit;
                self.yielding &= !bit;
                self.reserved &= !bit;
                self.reserved |= if control & regs::CHANNEL_BUSY == 0 { bit } else { 0 };
                return Some(command);
            }
            Command::Stop { channels } => {
                if channels == u16::MAX {
                    self.stop(bus);
                }
                self.reserved &= !channels;
                return Some(Command::Stop { channels: channels & !self.channels() });
            }
            Command::Mix { channel, .. } | Command::Rate { channel, .. }
                if self.has_note(channel & 15) => {}
            _ => return Some(command),
        }
        None
    }

    /// Carries out a command.
    pub fn execute(&mut self, bus: &mut impl Bus, command: MusicCommand) {
        match command {
            MusicCommand::Play { repeat, address, bytes } => {
                self.stop(bus);
                self.song = Song { address, bytes: bytes & !3 };
                (self.songs, self.repeat) = (self.songs.wrapping_add(1), repeat);
                (self.paused, self.progress.playing) = (false, true);
                if !self.jump(bus, 0) {
                    self.end(bus);
                }
            }
            MusicCommand::Stop => self.stop(bus),
            MusicCommand::Pause => {
                self.paused = true;
                self.metronome.stop(bus);
                self.refresh(bus);
            }
            MusicCommand::Resume if self.paused => {
                self.paused = false;
                self.refresh(bus);
                self.play_tick(bus);
            }
            MusicCommand::Resume => {}
            MusicCommand::Jump(order) => _ = self.progress.playing && self.jump(bus, order),
            MusicCommand::Volume(gain) => {
                self.gain = gain.min(128);
                self.refresh(bus);
            }
            MusicCommand::Tempo(percent) => self.tempo = percent.clamp(25, 400),
            MusicCommand::Yield(channels) => self.yielding |= channels,
        }
    }

    /// Call it each time that timer 2 overflows.
    pub fn tick(&mut self, bus: &mut impl Bus) {
        self.metronome.begin_tick();
        self.ticked = true;
        self.play_tick(bus);
    }

    /// Tells the ARM9 where the song is.
    pub fn report(&mut self, bus: &mut impl Bus) {
        for (level, voice) in self.progress.levels.iter_mut().zip(&self.voices) {
            *level = (voice.volume() >> 4) as u8;
        }
        if core::mem::take(&mut self.ticked) {
            self.progress.busy = self.progress.busy.wrapping_add(self.metronome.elapsed(bus));
        }
        self.reports.progress.set(self.progress);
    }

    fn play_tick(&mut self, bus: &mut impl Bus) {
        if !self.progress.playing || self.paused {
            return;
        }
        for index in 0..16 {
            if self.has_note(index)
                && !self.voices[usize::from(index)].advance(bus, self.song, index, self.gain)
            {
                self.release(bus, index);
            }
        }
        if self.wait == 0 && !self.follow_score(bus) {
            return self.end(bus);
        }
        self.wait -= 1;
        let cycles = (u32::from(self.tick_length.max(120)) * (CLOCK / 375)) >> 7;
        self.metronome.set_length(bus, cycles * 100 / u32::from(self.tempo));
    }

    /// Takes the steps up to the next wait, and gives false if the song ends first.
    fn follow_score(&mut self, bus: &mut impl Bus) -> bool {
        for _ in 0..MOST_STEPS {
            if self.next >= self.song.bytes {
                break;
            }
            match self.step(bus) {
                note @ ..WAIT => self.start_note(bus, note),
                step @ ..TICK => {
                    self.wait = (step - WAIT).max(1);
                    return true;
                }
                step @ ..ROW => self.tick_length = step - TICK,
                step @ ..ORDER => self.progress.row = step - ROW,
                step @ ..MARKER => self.progress.order = step as u8,
                step @ ..END => self.announce(Event::Marker(step as u8)),
                END if self.repeat => {
                    self.next = u32::from(self.step(bus)) | u32::from(self.step(bus)) << 16;
                    self.announce(Event::Looped);
                }
                _ => break,
            }
        }
        false
    }

    fn step(&mut self, bus: &mut impl Bus) -> u16 {
        self.next += 2;
        self.song.read(bus, self.next - 2, 2) as u16
    }

    fn start_note(&mut self, bus: &mut impl Bus, number: u16) {
        let at = self.song.read(bus, NOTES, 4).wrapping_add(NOTE_BYTES * u32::from(number));
        let voice = Voice::new(self.song.words(bus, at));
        if let Some(clip) = self.song.clip(bus, voice.clip)
            && let Some(index) = self.channel_for(bus, &voice)
        {
            voice.start(bus, index, &clip, self.gain);
            self.voices[usize::from(index & 15)] = voice;
            self.progress.channels |= 1 << index;
            self.yielding &= !(1 << index);
        }
    }

    /// A free channel, or one that yields, or that of the quietest note if it is no louder.
    fn channel_for(&self, bus: &mut impl Bus, voice: &Voice) -> Option<u8> {
        let taken = self.channels() | self.reserved;
        let mut others = (0..16).filter(|index| taken >> index & 1 == 0);
        let is_free = |&index: &u8| regs::channel(index).control.get(bus) & regs::CHANNEL_BUSY == 0;
        let weight = |index: &u8| self.voices[usize::from(index & 15)].weight();
        let free = others.clone().find(is_free);
        free.or_else(|| others.find(|index| self.yielding >> index & 1 != 0)).or_else(|| {
            let quietest = (0..16).filter(|&index| self.has_note(index)).min_by_key(weight);
            quietest.filter(|index| weight(index) <= voice.weight())
        })
    }

    /// Gives false, and changes nothing, if the song has no such place.
    fn jump(&mut self, bus: &mut impl Bus, order: u8) -> bool {
        let Some(next) = self.song.order(bus, order) else { return false };
        self.silence(bus);
        (self.next, self.wait, self.progress.order, self.progress.row) = (next, 0, order, 0);
        self.play_tick(bus);
        true
    }

    fn end(&mut self, bus: &mut impl Bus) {
        self.stop(bus);
        self.announce(Event::Ended);
    }

    fn stop(&mut self, bus: &mut impl Bus) {
        self.silence(bus);
        self.progress.playing = false;
    }

    fn silence(&mut self, bus: &mut impl Bus) {
        self.metronome.stop(bus);
        for index in 0..16 {
            if self.has_note(index) {
                self.release(bus, index);
            }
        }
    }

    fn refresh(&self, bus: &mut impl Bus) {
        let gain = (!self.paused).then_some(self.gain);
        for index in (0..16).filter(|&index| self.has_note(index)) {
            self.voices[usize::from(index)].refresh(bus, index, gain);
        }
    }

    fn release(&mut self, bus: &mut impl Bus, index: u8) {
        regs::channel(index).control.set(bus, 0);
        self.progress.channels &= !(1 << index);
    }

    fn has_note(&self, index: u8) -> bool {
        self.channels() >> index & 1 != 0
    }

    fn announce(&self, event: Event) {
        // A game that wants no events never takes any.
        _ = self.reports.events.send((self.songs, event));
    }
}
