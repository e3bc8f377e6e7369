//! The game's side of a `Machine`: it runs frames as it is asked to.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::sync::atomic::Ordering::Relaxed;
use std::{io, thread};

use ferrids_arm7::stand_in::Transmission;

use super::end::{End, PROGRESS};
use super::wire::{self, Tag, Wire, words};
use super::{card, crash};
use crate::Ds;
use crate::board::{Board, Controls, Ending, Next, Outside, Screens, Shown};
use crate::rt::error::Outcome;
use crate::storage::Files;

/// A game's `main`, whatever it returns.
#[derive(Clone, Copy)]
pub(super) struct Main {
    pub function: fn(),
    /// Calls `function` as the type that it is.
    pub call: unsafe fn(fn(), Ds) -> !,
}

impl Main {
    pub(super) fn new<R: Outcome>(main: fn(Ds) -> R) -> Self {
        unsafe fn call<R: Outcome>(function: fn(), console: Ds) -> ! {
            // SAFETY: the caller gives the function that this was made with.
            let main = unsafe { core::mem::transmute::<fn(), fn(Ds) -> R>(function) };
            main(console).finish()
        }
        // SAFETY: only `call` calls it.
        let function = unsafe { core::mem::transmute::<fn(Ds) -> R, fn()>(main) };
        Self { function, call: call::<R> }
    }
}

struct Served {
    end: Rc<RefCell<End>>,
    /// In milliseconds.
    card_delay: u32,
    number: u8,
    controls: Controls,
    /// The frames that were asked for, and those of them that have ended, with their sound.
    asked: u32,
    ran: u32,
    sound: Vec<u8>,
    /// The game has stopped since the last answer.
    has_stopped: bool,
}

impl Served {
    /// Answers the test until it asks for more frames.
    fn wait(&mut self, mut shown: Option<Shown<'_>>) -> Next {
        let (mut microphone, mut heard) = (None, Vec::new());
        loop {
            let Some((tag, body)) = self.end.borrow_mut().receive() else { return self.next() };
            match tag {
                Tag::Run => {
                    let ([frames, keys, x, y], _) = words(&body);
                    (self.asked, self.ran) = (frames, 0);
                    self.controls = Controls { keys: keys as u16, pen: [x as u8, y as u8] };
                    return Next { microphone, heard, ..self.next() };
                }
                Tag::Hear => {
                    let ([rate], samples) = words(&body);
                    microphone = Some((wire::to_samples(samples), rate));
                }
                Tag::Radio => heard.push(wire::to_transmission(&body)),
                Tag::Card => card::insert(&self.end, words::<1>(&body).0[0], self.card_delay),
                _ => match shown.as_mut().and_then(Shown::screens) {
                    Some(screens) => self.show(screens.as_flattened().as_flattened()),
                    None => self.show(&vec![0; size_of::<Screens>()]),
                },
            }
        }
    }

    fn show(&self, pixels: &[u8]) {
        self.end.borrow_mut().send(Tag::Look, &[], pixels);
    }

    fn next(&self) -> Next {
        Next { controls: self.controls, may_be_seen: self.ran + 1 == self.asked, ..Next::default() }
    }
}

impl Outside for Served {
    fn end_frame(&mut self, shown: Shown<'_>) -> Next {
        PROGRESS.fetch_add(2, Relaxed);
        self.ran += 1;
        self.sound.extend(wire::from_samples(shown.sound.as_flattened()));
        if self.ran < self.asked {
            // One more, which can be looked at.
            if core::mem::take(&mut self.has_stopped) {
                self.asked = self.ran + 1;
            }
            return self.next();
        }
        self.has_stopped = false;
        self.end.borrow_mut().send(Tag::Ran, &[self.ran], &self.sound);
        self.sound.clear();
        self.wait(Some(shown))
    }

    fn log(&mut self, text: &[u8]) {
        let mut end = self.end.borrow_mut();
        let sent = end.wire.send_text(text);
        end.or_off(sent);
    }

    fn number(&self) -> u8 {
        self.number
    }

    /// Nobody hears a console that is on its own.
    fn transmit(&mut self, frame: Transmission) {
        if self.number != 0 {
            self.end.borrow_mut().send(Tag::Radio, &[frame.channel.into()], &frame.bytes);
        }
    }

    fn stopped(&mut self, ending: Ending) {
        self.has_stopped = true;
        let mut end = self.end.borrow_mut();
        match ending {
            Ending::Succeeded => end.send(Tag::Exited, &[1], &[]),
            Ending::Failed => end.send(Tag::Exited, &[0], &[]),
            Ending::Crashed(report) => end.send(Tag::Crashed, &[], report.as_bytes()),
        }
    }
}

/// Switches a console on, as a new thread. `power_off` is called there when the other end has gone.
pub(super) fn spawn(main: Main, wire: Wire, power_off: fn()) -> io::Result<()> {
    crash::catch_panics();
    let thread = thread::Builder::new().name("game".into());
    let thread = thread.stack_size(crate::seam::cache::STACK_BYTES);
    thread.spawn(move || run(main, End { wire, power_off })).map(drop)
}

fn run(main: Main, mut end: End) {
    end.send(Tag::Hello, &[wire::VERSION], &[]);
    let Some((_, body)) = end.receive() else { return };
    let ([low, high, card_delay, number], folder) = words(&body);
    if [low, high] != [0; 2] {
        crate::seam::cpu::seed_stumbles(u64::from(high) << 32 | u64::from(low));
    }
    let mut served = Served {
        end: Rc::new(RefCell::new(end)),
        card_delay,
        number: number as u8,
        controls: Controls::default(),
        asked: 0,
        ran: 0,
        sound: Vec::new(),
        has_stopped: false,
    };
    let (files, next) = (Files::simulated(&*String::from_utf8_lossy(folder)), served.wait(None));
    let board = Board::new(Box::new(served), next);
    crate::seam::host::plug_in(board, crate::rt::on_interrupt, &|| {
        // SAFETY: `Main::new` made the pair.
        unsafe { (main.call)(main.function, Ds { files, ..Ds::start() }) }
    });
}
