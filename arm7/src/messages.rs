//! The messages. Their layout is fixed, since two compiler targets share it.

/// A request to the ARM7. Fields hold the values of GBATEK's sound registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[allow(missing_docs, reason = "each field is named after its register")]
pub enum Command {
    /// Sets a channel up, and starts it if `control` has bit 31.
    Load { channel: u8, timer: u16, loop_start: u16, control: u32, source: u32, length: u32 },
    /// Starts two loaded channels together, and counts their samples in [`Status::streamed`].
    StartStream { channels: [u8; 2], timer: u16 },
    /// Stops the channels whose bits are set.
    Stop { channels: u16 },
    /// Changes a channel's volume and pan.
    Mix { channel: u8, volume: u8, pan: u8 },
    /// Changes a channel's pitch.
    Rate { channel: u8, timer: u16 },
    /// Changes the master volume.
    MasterVolume(u8),
}

/// What the ARM7 sees. Any bits are a valid value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Status {
    /// How many commands it had carried out.
    pub commands_done: u32,
    /// Samples played since the last [`Command::StartStream`].
    pub streamed: u32,
    /// A bit for each channel that is playing.
    pub playing: u16,
    /// [`X`](Self::X), [`Y`](Self::Y), [`TOUCH`](Self::TOUCH) and [`LID`](Self::LID).
    pub keys: u16,
    /// The last pixel touched.
    pub touch: [u8; 2],
    /// The year from 2000, month, day, hour of 24, minute and second.
    pub time: [u8; 6],
}

impl Status {
    /// X is held.
    pub const X: u16 = 1 << 10;
    /// Y is held.
    pub const Y: u16 = 1 << 11;
    /// The screen is touched.
    pub const TOUCH: u16 = 1 << 12;
    /// The lid is closed.
    pub const LID: u16 = 1 << 13;

    /// Sets [`time`](Self::time) from the clock chip's seven bytes, in its 12- or 24-hour mode.
    pub fn set_time(&mut self, [year, month, day, _weekday, hour, minute, second]: [u8; 7]) {
        const AFTERNOON: u8 = 1 << 6;
        self.time = [year, month, day, hour & 0x3F, minute, second].map(|bcd| bcd - 6 * (bcd >> 4));
        if hour & AFTERNOON != 0 && self.time[3] < 12 {
            self.time[3] += 12;
        }
    }
}
