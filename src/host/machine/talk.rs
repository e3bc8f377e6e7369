//! A `Machine`'s exchanges with its game.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use std::io;
use std::process::Child;

use super::{Crash, Machine};
use crate::board::Screens;
use crate::debug::Exit;
use crate::host::Screenshot;
use crate::host::launch::{Game, launch};
use crate::host::wire::{self, Tag, Wire, words};

/// A game that has been switched on.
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

impl Machine {
    /// A game that is not running shows black.
    pub(super) fn screen(&mut self, index: usize) -> Screenshot {
        const BYTES: usize = size_of::<Screens>() / 2;
        if self.seen.screens.is_none() && self.power.is_some() {
            let look = |machine: &mut Self, text: &mut Vec<u8>| {
                let wire = &mut machine.switch_on(text)?.wire;
                wire.send(Tag::Look, &[], &[])?;
                Ok(wire.receive(text)?.1)
            };
            self.seen.screens = self.talk(look).ok();
        }
        let shown = self.seen.screens.as_ref().map(|both| both[index * BYTES..][..BYTES].to_vec());
        Screenshot(shown.unwrap_or_else(|| vec![0; BYTES]))
    }

    /// Runs an exchange with the game, and keeps what it printed. If the game has gone, that says why.
    pub(super) fn talk<R>(
        &mut self,
        exchange: impl FnOnce(&mut Self, &mut Vec<u8>) -> io::Result<R>,
    ) -> Result<R, Crash> {
        self.seen.lost.clone().map_or(Ok(()), Err)?;
        let mut text = Vec::new();
        let result = exchange(self, &mut text);
        let text = String::from_utf8_lossy(&text);
        let error = match result {
            Ok(answer) => {
                self.seen.log += &text;
                return Ok(answer);
            }
            Err(error) => error,
        };
        let has_ended =
            matches!(error.kind(), io::ErrorKind::UnexpectedEof | io::ErrorKind::BrokenPipe);
        let process = self.power.as_mut().and_then(|power| power.process.as_mut());
        let cause = match (process.filter(|_| has_ended).map(Child::wait), &self.game) {
            (Some(Ok(status)), _) => format!("the game's process ended with {status}"),
            (_, Game::Program(path)) => format!("{}: {error}", path.display()),
            _ => error.to_string(),
        };
        self.power = None;
        Err(self.seen.lost.insert(Crash(format!("{cause}\n{text}"))).clone())
    }

    fn switch_on(&mut self, text: &mut Vec<u8>) -> io::Result<&mut Power> {
        if let Some(ref mut power) = self.power {
            return Ok(power);
        }
        let (wire, process) = launch(&self.game)?;
        let power = self.power.insert(Power { wire, process });
        self.card.forget();
        if power.wire.receive(text)? != (Tag::Hello, wire::VERSION.to_le_bytes().into()) {
            return Err(io::Error::other("it was built with another release of ferrids"));
        }
        let settings =
            [self.seed as u32, (self.seed >> 32) as u32, self.card_delay, self.number.into()];
        power.wire.send(Tag::Files, &settings, self.files.to_string_lossy().as_bytes())?;
        Ok(power)
    }

    pub(super) fn ask_for(&mut self, frames: u32, text: &mut Vec<u8>) -> io::Result<Option<Crash>> {
        let (keys, [x, y], voice) = (self.keys.bits().into(), self.pen, self.voice.take());
        self.switch_on(text)?;
        let Self { power: Some(Power { wire, .. }), card, .. } = self else { unreachable!() };
        card.announce(wire)?;
        for frame in self.heard.drain(..) {
            wire.send(Tag::Radio, &[frame.channel.into()], &frame.bytes)?;
        }
        if let Some((rate, samples)) = voice {
            wire.send(Tag::Hear, &[rate], &samples)?;
        }
        wire.send(Tag::Run, &[frames, keys, x, y], &[])?;
        let (mut exit, mut crash) = (None, None);
        loop {
            let (tag, body) = wire.receive(text)?;
            match tag {
                Tag::Read | Tag::Write => card.serve(wire, tag, &body)?,
                Tag::Radio => self.sent.push(wire::to_transmission(&body)),
                Tag::Exited => exit = Some([Exit::Failure, Exit::Success][usize::from(body[0])]),
                Tag::Crashed => crash = Some(Crash(String::from_utf8_lossy(&body).into())),
                _ => {
                    let (([ran], sound), seen) = (words(&body), &mut self.seen);
                    (seen.frame, seen.exit) = (seen.frame + ran, seen.exit.or(exit));
                    seen.sound = wire::to_samples(sound);
                    return Ok(crash);
                }
            }
        }
    }
}
