//! The tool's end of the mailbox that a ferrids ROM keeps its log and fate in.

use std::mem::offset_of;

use anyhow::Result;
use ferrids::__private::link::{Header, MAGIC, RING_SIZE, Reader, Status};
use ferrids::debug::snapshot::{ADDRESSES, LARGE_OVERFLOW};
use memchr::memmem;

use super::MAIN_RAM;
use super::guard::Guard;
use super::libretro::Core;

/// All that a program and its stack can take.
const RAM_SIZE: usize = 4 << 20;

/// Enough of a program to tell it from anything else in a core's memory.
const LANDMARK_SIZE: usize = 128;

/// How a game stopped.
pub enum End<C = Crash> {
    Succeeded,
    Failed,
    Crashed(C),
}

/// A panic or a fault.
pub struct Crash {
    pub message: String,
    /// Those on the crash screen.
    pub addresses: Option<String>,
    pub ram: Vec<u8>,
    /// Whether its stack ran through the guard, so that nothing below that can be trusted.
    pub wrecked: bool,
}

impl Crash {
    fn new(report: &str, ram: &[u8]) -> Self {
        let (message, addresses) = match report.rsplit_once(ADDRESSES) {
            Some((message, addresses)) => (message, Some(addresses.trim().replace('\n', " "))),
            None => (report, None),
        };
        let ram = ram[..ram.len().min(RAM_SIZE)].into();
        Self { message: message.into(), addresses, ram, wrecked: false }
    }
}

pub struct Link {
    /// The header's offset in main RAM.
    place: usize,
    /// Its offset in the last saved state, for a core that hides its RAM.
    place_in_state: usize,
    /// The program from the header on, as it is loaded.
    landmark: Vec<u8>,
    read: u32,
    /// The log from where a crash report began.
    report: Vec<u8>,
    guard: Option<Guard>,
}

pub(super) fn get(memory: &[u8], at: usize) -> u32 {
    memory.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&word| u32::from_le_bytes(word))
}

pub(super) fn set(memory: &mut [u8], at: usize, value: u32) {
    memory[at..at + 4].copy_from_slice(&value.to_le_bytes());
}

impl Link {
    /// Tells a ROM that it is watched, and which test to run. Other ROMs than ours have no link.
    pub fn attach(rom: &mut [u8], test: u32) -> Result<Option<Self>> {
        let (range, address) = crate::rom::arm9_of(rom)?;
        let program = &mut rom[range];
        let found =
            memmem::find(program, &MAGIC).filter(|at| at + size_of::<Header>() <= program.len());
        Ok(found.zip(address.checked_sub(MAIN_RAM)).map(|(at, base)| {
            set(program, at + offset_of!(Header, reader), Reader::Watching as u32);
            set(program, at + offset_of!(Header, test), test);
            let guard = Guard::find(program);
            let landmark = program[at..program.len().min(at + LANDMARK_SIZE)].into();
            Self {
                place: base + at,
                place_in_state: 0,
                landmark,
                read: 0,
                report: Vec::new(),
                guard,
            }
        }))
    }

    /// Finds main RAM in a core that hides it, before a runaway stack can destroy the landmark.
    pub fn prepare(&mut self, core: &mut Core) -> Result<()> {
        if core.main_ram()?.is_none() {
            // Failing this, each frame costs a saved state, which takes longer than the frame.
            core.search_for_ram(&self.landmark, self.place, RAM_SIZE);
        }
        if self.guard.is_some() && core.main_ram()?.is_none() {
            self.place_in_state = memmem::find(core.state()?, &MAGIC).unwrap_or(0);
        }
        Ok(())
    }

    /// Appends what is new in the log, and says if the ROM has stopped.
    pub fn poll(&mut self, core: &mut Core, log: &mut Vec<u8>) -> Result<Option<End>> {
        let ram = match core.main_ram()? {
            Some(ram) => {
                if ram.get(self.place..).is_some_and(|header| header.starts_with(&MAGIC)) {
                    set(ram, self.place + offset_of!(Header, reader), Reader::Acknowledging as u32);
                }
                ram
            }
            None => {
                let state = core.state()?;
                if !state[self.place_in_state..].starts_with(&MAGIC) {
                    self.place_in_state =
                        memmem::find(state, &MAGIC).unwrap_or(self.place_in_state);
                }
                &mut state[self.place_in_state.saturating_sub(self.place)..]
            }
        };
        let intact = ram.get(self.place..).is_some_and(|header| header.starts_with(&MAGIC));
        let end = intact.then(|| self.read_header(ram, log));
        if self.guard.as_ref().is_some_and(|guard| guard.is_broken(ram)) {
            let crash = Crash { wrecked: true, ..Crash::new(LARGE_OVERFLOW, ram) };
            return Ok(Some(End::Crashed(crash)));
        }
        let overwritten = || Crash::new("the program overwrote its own memory", ram);
        Ok(end.unwrap_or_else(|| Some(End::Crashed(overwritten()))))
    }

    fn read_header(&mut self, ram: &mut [u8], log: &mut Vec<u8>) -> Option<End> {
        let field = |offset: usize| get(ram, self.place + offset);
        let ring = (field(offset_of!(Header, ring)) as usize).wrapping_sub(MAIN_RAM);
        let written = field(offset_of!(Header, written));
        let crash_at = field(offset_of!(Header, crash_at));
        let status = field(offset_of!(Header, status));

        let lost = written.wrapping_sub(self.read).saturating_sub(RING_SIZE as u32);
        if lost > 0 {
            log.extend(format!("\n[{lost} bytes lost: over {RING_SIZE} in one frame]\n").bytes());
            self.read = self.read.wrapping_add(lost);
        }
        while self.read != written {
            let byte = ram.get(ring.wrapping_add(self.read as usize % RING_SIZE));
            if self.read >= crash_at { &mut self.report } else { &mut *log }.extend(byte);
            self.read = self.read.wrapping_add(1);
        }
        set(ram, self.place + offset_of!(Header, read), self.read);

        match status {
            _ if status == Status::Running as u32 => None,
            _ if status == Status::Succeeded as u32 => Some(End::Succeeded),
            _ if status == Status::Failed as u32 => Some(End::Failed),
            _ => Some(End::Crashed(Crash::new(&String::from_utf8_lossy(&self.report), ram))),
        }
    }
}
