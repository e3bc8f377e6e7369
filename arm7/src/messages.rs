//! The messages. Both processors' programs come from one compiler, and so lay them out alike.

use crate::music::MusicCommand;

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
    /// For the music player, if the program has it.
    Music(MusicCommand),
    /// Records so many words of the left mixer at `address`, and of the right after them, if the program
    /// can. It ends when either of the [channels](crate::CAPTURE_CHANNELS) that time it is stopped.
    Capture { repeat: bool, words: u16, address: u32 },
}

/// A request for the DSi's SD slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum SdRequest {
    /// Starts the card. One that is [`Locked`](SdError::Locked) has started, and can be read.
    Start,
    /// Fails unless the card that was started is still there.
    Check,
    /// From the card to main RAM.
    Read(SdTransfer),
    /// From main RAM to the card.
    Write(SdTransfer),
}

/// Sectors of 512 bytes, and their place in main RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct SdTransfer {
    /// The first one's number.
    pub first: u32,
    /// A multiple of 4.
    pub address: u32,
    /// How many.
    pub count: u16,
}

/// Why a request for the SD slot failed. After any but `Locked`, the card must be started again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum SdError {
    /// The slot is empty.
    Absent,
    /// The loader has taken the controller's registers away.
    Shut,
    /// The card's switch is at Lock.
    Locked,
    /// The card gave an error, or no answer.
    Failed,
}

/// What the game wants of the console.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Requests {
    /// Not to sleep when the lid closes.
    pub stay_awake: bool,
    /// Whether the top and the bottom backlight are off.
    pub dark: [bool; 2],
    /// The backlights' level, from 1 to 4, or 0 to leave it as it is.
    pub brightness: u8,
    /// To hear of a DSi's power button, which then resets nothing.
    pub catch_button: bool,
    /// Set once the game is over.
    pub ending: Option<Ending>,
}

/// How a game ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Ending {
    /// With its last picture on screen.
    Stopped,
    /// In the stub that a homebrew menu left.
    Loader,
    /// In the console's own menu, or switched off if it cannot get there.
    Menu,
    /// Switched off.
    PowerOff,
}

/// Whether the hardware that the DSi added is switched on. The numbers end the greeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It is not, or this is no DSi.
    Ds = 0xC,
    /// It is.
    Dsi = 0xD,
}

/// A model of console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[allow(missing_docs, reason = "each is its own name")]
pub enum Device {
    Ds,
    DsLite,
    Dsi,
    ThreeDs,
}

impl Device {
    pub(crate) fn is_dsi_or_later(self) -> bool {
        matches!(self, Self::Dsi | Self::ThreeDs)
    }
}

/// The pen on the screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Touch {
    /// From the top left.
    pub pixel: [u8; 2],
    /// From 1 to 255, or 0 if the chip does not measure it.
    pub pressure: u8,
}

/// As much as this model tells of its battery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Battery {
    /// Whether the power light is red.
    pub low: bool,
    /// From 0 to 4.
    pub bars: Option<u8>,
    /// Whether the charger is connected.
    pub plugged_in: Option<bool>,
}

/// What the ARM7 sees.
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
    /// The last touch.
    pub touch: Touch,
    /// The year from 2000, month, day, hour of 24, minute and second.
    pub time: [u8; 6],
    /// The battery.
    pub battery: Battery,
    /// Whether the power button has ever been caught.
    pub power_button: bool,
    /// Whether a [`Command::Capture`] is still recording.
    pub capturing: bool,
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
}
