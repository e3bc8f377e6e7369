//! A tracker's song, in one form for all four formats.

use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Mod,
    Xm,
    S3m,
    It,
}

/// The note at which a sample plays at its own rate.
pub const MIDDLE: u8 = 60;

#[derive(Default)]
pub struct Module {
    pub format: Format,
    pub channels: Vec<ChannelSettings>,
    pub orders: Vec<Order>,
    pub restart: usize,
    /// Each is rows of a cell for each channel.
    pub patterns: Vec<Vec<Vec<Cell>>>,
    pub instruments: Vec<Instrument>,
    pub samples: Vec<Sample>,
    pub speed: u8,
    pub tempo: f64,
    pub tempo_mode: TempoMode,
    /// From 0 to 128.
    pub global_volume: u8,
    /// The gain of one note, of which 128 is full.
    pub mix_volume: u8,
    pub rules: Rules,
    /// What the DS will not play.
    pub losses: BTreeSet<String>,
}

impl Module {
    pub fn is_s3m_or_it(&self) -> bool {
        matches!(self.format, Format::S3m | Format::It)
    }
}

/// What a tempo counts.
#[derive(Clone, Copy, Default)]
pub enum TempoMode {
    /// Beats of 24 ticks in a minute.
    #[default]
    Classic,
    TicksASecond,
    /// Beats of so many rows in a minute.
    BeatsOf(f64),
}

/// Where songs of one format differ.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    pub linear_slides: bool,
    pub amiga_limits: bool,
    /// An S3M that plays as in Scream Tracker itself, and not as in Impulse Tracker.
    pub scream_tracker: bool,
    /// An XM that has FastTracker's own bugs, which ModPlug Tracker did not.
    pub fasttracker: bool,
    pub fast_slides: bool,
    pub old_effects: bool,
    pub compatible_gxx: bool,
    /// An IT with no instruments.
    pub samples_only: bool,
    pub square_root_pan: bool,
}

#[derive(Clone, Copy)]
pub struct ChannelSettings {
    /// From 0 to 256.
    pub pan: u16,
    pub volume: u8,
    pub muted: bool,
    pub surround: bool,
}

impl ChannelSettings {
    pub fn panned(pan: u16) -> Self {
        Self { pan, volume: 64, muted: false, surround: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Pattern(usize),
    Skip,
    End,
}

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub note: Option<Note>,
    /// From 1, or 0 for none.
    pub instrument: u8,
    /// The volume column's, and the effect column's.
    pub effects: [Option<(Effect, u8)>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Note {
    On(u8),
    Off,
    Cut,
    Fade,
}

/// What a parameter means may depend on the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    Arpeggio,
    PitchUp,
    PitchDown,
    FinePitchUp,
    FinePitchDown,
    ExtraFinePitchUp,
    ExtraFinePitchDown,
    Portamento,
    PortamentoAndSlide,
    Glissando,
    Finetune,
    Vibrato,
    FineVibrato,
    VibratoSpeed,
    VibratoAndSlide,
    VibratoWave,
    Tremolo,
    TremoloWave,
    Tremor,
    Panbrello,
    PanbrelloWave,
    Volume,
    VolumeSlide,
    FineVolumeUp,
    FineVolumeDown,
    ColumnUp,
    ColumnDown,
    ColumnFineUp,
    ColumnFineDown,
    ChannelVolume,
    ChannelVolumeSlide,
    GlobalVolume,
    GlobalVolumeSlide,
    Pan,
    PanSlide,
    ColumnPanSlide,
    Offset,
    HighOffset,
    Retrigger,
    RetriggerAndSlide,
    Cut,
    Delay,
    KeyOff,
    EnvelopePosition,
    NoteControl,
    Speed,
    Tempo,
    Jump,
    Break,
    Loop,
    RepeatRow,
    ExtraTicks,
    Marker,
    /// The `S` of S3M and IT, which stands for one of the others once its memory is applied.
    Special,
    Filter,
    /// On with 1, and off with 0.
    Surround,
    Reverse,
    /// One that only OpenMPT has.
    Extension,
    /// Scream Tracker remembers even the parameter of no effect.
    Nothing,
}

/// What becomes of a note when another takes its channel.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Cut,
    Continue,
    Off,
    Fade,
}

impl Action {
    pub fn new_note(number: u8) -> Self {
        [Self::Cut, Self::Continue, Self::Off, Self::Fade][usize::from(number & 3)]
    }

    pub fn past_note(number: u8) -> Self {
        [Self::Cut, Self::Off, Self::Fade][usize::from(number.min(2))]
    }
}

#[derive(Clone, Copy)]
pub enum Duplicate {
    Note,
    Sample,
    Instrument,
}

#[derive(Default)]
pub struct Instrument {
    /// For each key, the note and the sample that it plays.
    pub keys: Vec<Option<(u8, usize)>>,
    /// Volume from 0 to 64, then pan and pitch from -32 to 32.
    pub envelopes: [Option<Envelope>; 3],
    /// The share of the volume lost in each tick of a fade.
    pub fade: f64,
    pub gain: f64,
    pub pan: Option<u16>,
    /// The pan added for each semitone, and the key that has none.
    pub pitch_pan: (f64, u8),
    pub new_note: Action,
    pub duplicate: Option<(Duplicate, Action)>,
    /// What the DS will not play of it.
    pub losses: Vec<&'static str>,
}

impl Instrument {
    pub fn of_sample(sample: usize) -> Self {
        Self {
            keys: (0..120).map(|key| Some((key, sample))).collect(),
            gain: 1.0,
            ..Self::default()
        }
    }
}

pub struct Envelope {
    /// Ticks and values. There is at least one.
    pub points: Vec<(u32, f64)>,
    pub enabled: bool,
    pub repeat: Option<Range<u32>>,
    pub sustain: Option<Range<u32>>,
    pub carry: bool,
}

impl Envelope {
    pub fn value(&self, tick: u32) -> f64 {
        match self.points.iter().position(|point| point.0 > tick) {
            None => self.points[self.points.len() - 1].1,
            Some(0) => self.points[0].1,
            Some(next) => {
                let ((start, from), (end, to)) = (self.points[next - 1], self.points[next]);
                from + (to - from) * f64::from(tick - start) / f64::from(end - start)
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
pub enum Wave {
    #[default]
    Sine,
    RampDown,
    RampUp,
    Square,
    Random,
}

impl Wave {
    pub fn numbered(number: u8) -> Self {
        [Self::Sine, Self::RampDown, Self::Square, Self::Random][usize::from(number & 3)]
    }

    /// From -1 to 1, in a cycle of 256 steps.
    pub fn at(self, phase: u32) -> f64 {
        let turn = f64::from(phase % 256) / 256.0;
        match self {
            Self::Sine => (turn * std::f64::consts::TAU).sin(),
            Self::RampDown => 1.0 - 2.0 * turn,
            Self::RampUp => 2.0 * turn - 1.0,
            Self::Square => 1.0 - 2.0 * turn.round(),
            Self::Random => fastrand::Rng::with_seed(phase.into()).f64() * 2.0 - 1.0,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct AutoVibrato {
    pub wave: Wave,
    pub speed: u8,
    /// In 64ths of a semitone, as is its growth in each tick.
    pub depth: f64,
    pub growth: f64,
}

#[derive(Clone, Copy)]
pub struct Loop {
    pub start: usize,
    pub end: usize,
    pub ping_pong: bool,
    /// Whether a ping-pong plays its last frame once, and not twice.
    pub is_tight: bool,
}

impl Loop {
    /// As much of it as lies within so many frames.
    pub fn within(start: usize, end: usize, ping_pong: bool, frames: usize) -> Option<Self> {
        let end = end.min(frames);
        (start < end).then_some(Self { start, end, ping_pong, is_tight: false })
    }

    /// The frames in one turn.
    pub fn period(self) -> usize {
        ((self.end - self.start) << usize::from(self.ping_pong)) - usize::from(self.is_tight)
    }

    /// The frame that plays after so many.
    pub fn frame(self, played: usize) -> usize {
        let Some(past) = played.checked_sub(self.start) else { return played };
        let turn = past % self.period();
        self.start + if self.ping_pong { turn.min(self.period() - 1 - turn) } else { turn }
    }
}

#[derive(Default)]
pub struct Sample {
    pub frames: Vec<i16>,
    /// Frames a second, at the middle note.
    pub rate: f64,
    pub volume: u8,
    pub gain: f64,
    pub pan: Option<u16>,
    /// The part of `rate` that an effect can replace, in semitones.
    pub finetune: f64,
    pub repeat: Option<Loop>,
    pub sustain: Option<Loop>,
    pub vibrato: AutoVibrato,
}
