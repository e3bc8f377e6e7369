//! A game that has been switched on, and a `Machine`'s exchanges with it. Each adds what the game prints
//! meanwhile to `text`.

use alloc::string::String;
use alloc::vec::Vec;
use std::io;
use std::path::Path;
use std::process::{Child, ExitStatus};

use ferrids_arm7::stand_in::Transmission;

use super::card::Lender;
use super::launch::{Game, launch};
use super::wire::{self, Tag, Wire, words};
use crate::debug::Exit;

pub(super) struct Power {
    wire: Wire,
    process: Option<Child>,
}

impl Drop for Power {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            // It may have ended already.
            let _ = (process.kill(), process.wait());
        }
    }
}

/// What came of some frames.
#[derive(Default)]
pub(super) struct Ran {
    pub frames: u32,
    pub sound: Vec<i16>,
    pub sent: Vec<Transmission>,
    pub exit: Option<Exit>,
    /// Its report.
    pub crash: Option<String>,
}

impl Power {
    pub(super) fn launch(game: &Game) -> io::Result<Self> {
        launch(game).map(|(wire, process)| Self { wire, process })
    }

    /// The first exchange. The settings are those of [`Tag::Files`].
    pub(super) fn greet(
        &mut self,
        settings: [u32; 4],
        files: &Path,
        text: &mut Vec<u8>,
    ) -> io::Result<()> {
        if self.wire.receive(text)? != (Tag::Hello, wire::VERSION.to_le_bytes().into()) {
            return Err(io::Error::other("it was built with another release of ferrids"));
        }
        self.wire.send(Tag::Files, &settings, files.to_string_lossy().as_bytes())
    }

    /// Both screens.
    pub(super) fn look(&mut self, text: &mut Vec<u8>) -> io::Result<Vec<u8>> {
        self.wire.send(Tag::Look, &[], &[])?;
        Ok(self.wire.receive(text)?.1)
    }

    /// Passes on what the microphone and the radio are to hear.
    pub(super) fn tell(
        &mut self,
        voice: Option<(u32, Vec<u8>)>,
        frames: &[Transmission],
    ) -> io::Result<()> {
        for frame in frames {
            self.wire.send(Tag::Radio, &[frame.channel.into()], &frame.bytes)?;
        }
        voice.map_or(Ok(()), |(rate, samples)| self.wire.send(Tag::Hear, &[rate], &samples))
    }

    /// The orders are those of [`Tag::Run`].
    pub(super) fn run(
        &mut self,
        orders: [u32; 4],
        card: &mut Lender,
        text: &mut Vec<u8>,
    ) -> io::Result<Ran> {
        card.announce(&mut self.wire)?;
        self.wire.send(Tag::Run, &orders, &[])?;
        let mut ran = Ran::default();
        loop {
            let (tag, body) = self.wire.receive(text)?;
            match tag {
                Tag::Read | Tag::Write => card.serve(&mut self.wire, tag, &body)?,
                Tag::Radio => ran.sent.push(wire::to_transmission(&body)),
                Tag::Exited => {
                    ran.exit = Some([Exit::Failure, Exit::Success][usize::from(body[0])])
                }
                Tag::Crashed => ran.crash = Some(String::from_utf8_lossy(&body).into()),
                _ => {
                    let ([frames], sound) = words(&body);
                    return Ok(Ran { frames, sound: wire::to_samples(sound), ..ran });
                }
            }
        }
    }

    /// Waits for its process to end, if it has one.
    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.process.as_mut()?.wait().ok()
    }
}
