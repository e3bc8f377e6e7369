//! What is around the console: a test, the tool or a web page.

use alloc::string::String;
use alloc::vec::Vec;

use ferrids_arm7::Status;
use ferrids_arm7::stand_in::{self, Transmission};

use super::video::Video;

/// Both screens, the top one first, in rows of red, green and blue.
pub(crate) type Screens = [[[u8; 3]; 256 * 192]; 2];

/// Whoever holds the console.
pub(crate) trait Outside {
    /// Takes a frame that has ended. The console stands still until this returns.
    fn end_frame(&mut self, shown: Shown<'_>) -> Next;
    /// Takes a piece of the log.
    fn log(&mut self, text: &[u8]);
    /// Hears that the game has stopped. Frames go on.
    fn stopped(&mut self, ending: Ending);
    /// What to start the clock at, as [`Surroundings::time`](stand_in::Surroundings::time) gives it.
    fn time(&self) -> Option<[u8; 7]> {
        None
    }
    /// As [`Surroundings::number`](stand_in::Surroundings::number).
    fn number(&self) -> u8 {
        0
    }
    /// Takes a frame that the radio has sent.
    fn transmit(&mut self, _frame: Transmission) {}
}

/// How a game stopped.
#[derive(Clone, Debug)]
pub(crate) enum Ending {
    Succeeded,
    Failed,
    /// With its report.
    Crashed(String),
}

/// A frame that has ended.
pub(crate) struct Shown<'a> {
    /// None while the console sleeps.
    pub(super) video: Option<&'a mut Video>,
    /// What the speakers played during it.
    pub(crate) sound: &'a [[i16; 2]],
}

impl Shown<'_> {
    /// Draws the frame, if it was one that [may be seen](Next::may_be_seen). Screens that are off have
    /// no picture.
    pub(crate) fn screens(&mut self) -> Option<&Screens> {
        self.video.as_mut().map(|video| video.screens())
    }
}

/// What the next frame is to be run with.
#[derive(Default)]
pub(crate) struct Next {
    pub(crate) controls: Controls,
    /// If not, none of it is drawn, unless the game captures it.
    pub(crate) may_be_seen: bool,
    /// Samples for the microphone to hear from now on, and their rate.
    pub(crate) microphone: Option<(Vec<i16>, u32)>,
    /// What the radio hears before it.
    pub(crate) heard: Vec<Transmission>,
}

/// What the player is doing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Controls {
    /// The bits of `input::Keys`.
    pub(crate) keys: u16,
    /// Where the pen is, if those say that it is down.
    pub(crate) pen: [u8; 2],
}

impl Controls {
    pub(super) fn for_arm7(self) -> stand_in::Controls {
        let held = |bit: u16| self.keys & bit != 0;
        stand_in::Controls {
            x: held(Status::X),
            y: held(Status::Y),
            lid_closed: held(Status::LID),
            pen: held(Status::TOUCH).then_some(self.pen),
        }
    }
}
