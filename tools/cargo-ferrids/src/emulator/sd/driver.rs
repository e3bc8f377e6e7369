//! The tool's DLDI driver. It is patched into the ROM as a flashcart's would be, leaves each request
//! in memory, and waits for the tool to carry it out between two frames. Changes to FAT are many
//! writes of one sector, so those are queued, and do not wait, unless the card is to be slow.

use std::time::Duration;

use anyhow::{Context, Result};
use ferrids::__private::card::Medium;
use ferrids::__private::link;
use memchr::memmem;

use super::Slot;
use super::card::SECTOR;
use crate::emulator::link::{get, set};
use crate::emulator::{FRAME_TIME, MAIN_RAM};
use crate::rom::arm9_of;

/// After so many frames with no write, a game's change to its card is taken to be over.
pub const QUIET_FRAMES: u32 = 8;

/// The frames that cover so many milliseconds.
pub fn frames_of(milliseconds: u32) -> u32 {
    Duration::from_millis(milliseconds.into()).div_duration_f64(FRAME_TIME).ceil() as u32
}

const MAGIC: &[u8] = b"\xED\xA5\x8D\xBF Chishm\0";

/// Offsets in the driver: its three functions, and then a request's four words.
const SUCCEED: usize = 0x80;
const READ: usize = 0x88;
const WRITE: usize = 0xA4;
const REQUEST: usize = 0xFC;
/// Offsets from the request: of the counts of writes that were queued and taken, and of the queue,
/// in which each place has a sector's number and its bytes.
const QUEUED: usize = 16;
const TAKEN: usize = 20;
const QUEUE: usize = 24;
const PLACES: usize = 32;
const PLACE: usize = 4 + SECTOR;
const SIZE: usize = REQUEST + QUEUE + PLACES * PLACE;
const CODE: [u32; (REQUEST - SUCCEED) / 4] = [
    0xE3A0_0001, // mov r0, #1
    0xE12F_FF1E, // bx lr
    0xE3A0_3002, // READ: mov r3, #READING
    0xE28F_C068, // adr r12, the request
    0xE88C_000F, // stm r12, {r0-r3}: the sector, the count, the buffer and the state
    0xE59C_000C, // ldr r0, [r12, #12]
    0xE150_0003, // cmp r0, r3
    0x0AFF_FFFC, // beq back to the load
    0xE12F_FF1E, // bx lr, with the state as the result
    0xE351_0001, // WRITE: cmp r1, #1
    0xE3A0_3003, // mov r3, #WRITING
    0x1AFF_FFF6, // bne to READ's second instruction
    0xE28F_C044, // adr r12, the request
    0xE59C_3010, // ldr r3, [r12, #QUEUED]
    0xE59C_1014, // ldr r1, [r12, #TAKEN]
    0xE043_1001, // sub r1, r3, r1
    0xE351_0020, // cmp r1, #PLACES
    0x0AFF_FFFB, // beq back to the last load
    0xE203_101F, // and r1, r3, #PLACES - 1
    0xE08C_3481, // add r3, r12, r1, lsl #9
    0xE083_3101, // add r3, r3, r1, lsl #2
    0xE5A3_0018, // str r0, [r3, #QUEUE]!
    0xE3A0_1080, // mov r1, #128
    0xE492_0004, // ldr r0, [r2], #4
    0xE5A3_0004, // str r0, [r3, #4]!
    0xE251_1001, // subs r1, r1, #1
    0x1AFF_FFFB, // bne back to the last load
    0xE59C_3010, // ldr r3, [r12, #QUEUED]
    0xE283_3001, // add r3, r3, #1
    0xE58C_3010, // str r3, [r12, #QUEUED]
    0xEAFF_FFE0, // b SUCCEED
];
/// Makes WRITE's branch unconditional, so that no write is queued.
const ALWAYS_WAIT: (usize, u32) = (WRITE + 8, 0xEAFF_FFF6);
/// A request's states. The tool then stores 1 for success, or 0.
const READING: u32 = 2;
const WRITING: u32 = 3;

/// Where in the ARM9's program of a ferrids ROM a driver goes.
fn stub(program: &[u8]) -> Option<usize> {
    let stub = memmem::find(program, MAGIC).filter(|at| at % 4 == 0 && at + SIZE <= program.len());
    stub.filter(|_| memmem::find(program, &link::MAGIC).is_some())
}

/// Whether it is a ferrids ROM that was linked with storage.
pub fn uses_card(rom: &[u8]) -> bool {
    arm9_of(rom).is_ok_and(|(range, _)| stub(&rom[range]).is_some())
}

pub struct Driver {
    slot: Slot,
    /// Offsets in main RAM: of the request, and of the end of the program.
    request: usize,
    end: usize,
    /// Frames since the last write, if there has been one.
    since_write: Option<u32>,
    /// While the card is busy: for how many more frames, and how the write went.
    busy: Option<(u32, bool)>,
}

impl Driver {
    pub fn patch(rom: &mut [u8], slot: Slot) -> Result<Self> {
        const CAN_READ_IN_SLOT_1: u32 = 0x21;
        const CAN_WRITE: u32 = 2;
        let (range, address) = arm9_of(rom)?;
        let (loaded, offset) = (range.len(), address.wrapping_sub(MAIN_RAM));
        if slot.argument.is_some() {
            // The loader has read the programs, and the cartridge's own commands give nothing more.
            let arm7_end = get(rom, 0x30) as usize + get(rom, 0x3C) as usize;
            rom[arm7_end.max(range.end)..].fill(0);
        }
        let at = stub(&rom[range.clone()]).context("the ROM has no room for a DLDI driver")?;
        let driver = &mut rom[range][at..at + SIZE];
        let base = get(driver, 0x40);

        driver[0x0D..0x0F].copy_from_slice(&[SIZE.next_power_of_two().ilog2() as u8, 0]);
        driver[0x10..0x40].fill(0);
        driver[0x10..0x1D].copy_from_slice(b"cargo ferrids");
        set(driver, 0x44, base.wrapping_add(SIZE as u32));
        driver[0x60..0x64].copy_from_slice(b"FRDS");
        set(driver, 0x64, CAN_READ_IN_SLOT_1 | if slot.card.is_locked() { 0 } else { CAN_WRITE });
        let functions = [SUCCEED, SUCCEED, READ, WRITE, SUCCEED, SUCCEED];
        let words = functions
            .map(|at| base.wrapping_add(at as u32))
            .into_iter()
            .chain(CODE)
            .chain([0; QUEUE / 4]);
        (0x68..).step_by(4).zip(words).for_each(|(at, word)| set(driver, at, word));
        if slot.delay > 0 {
            set(driver, ALWAYS_WAIT.0, ALWAYS_WAIT.1);
        }
        let (request, end) = (offset.wrapping_add(at + REQUEST), offset.wrapping_add(loaded));
        Ok(Self { slot, request, end, since_write: None, busy: None })
    }

    /// Gives the ROM its path as a menu does, just past the program.
    pub fn pass_argument(&self, ram: &mut [u8]) -> Result<()> {
        const DESCRIPTOR: usize = 0x3F_FE70;
        let Some(path) = &self.slot.argument else { return Ok(()) };
        let (text, at) = ([path.as_bytes(), &[0]].concat(), self.end.next_multiple_of(4));
        let fits = ram.len() >= DESCRIPTOR + 12;
        let place = ram.get_mut(at..at + text.len()).filter(|_| fits);
        place.context("the ROM is not in main RAM")?.copy_from_slice(&text);
        let words = [u32::from_le_bytes(*b"gra_"), (MAIN_RAM + at) as u32, text.len() as u32];
        (DESCRIPTOR..).step_by(4).zip(words).for_each(|(at, word)| set(ram, at, word));
        Ok(())
    }

    /// Carries out the queued writes, and then the request that is waiting, if one is.
    pub fn serve(&mut self, ram: &mut [u8]) -> Result<()> {
        self.since_write = self.since_write.map(|frames| frames.saturating_add(1));
        if let Some(memory) = ram.get_mut(self.request..self.request.saturating_add(SIZE - REQUEST))
        {
            let queued = get(memory, QUEUED);
            for age in (1..=queued.wrapping_sub(get(memory, TAKEN)).min(PLACES as u32)).rev() {
                let place =
                    &memory[QUEUE + queued.wrapping_sub(age) as usize % PLACES * PLACE..][..PLACE];
                // The game cannot be told, but a fault of the file's ends the run.
                let _ = self.slot.card.write(get(place, 0), &place[4..]);
                self.since_write = Some(0);
            }
            set(memory, TAKEN, queued);
        }
        self.slot.card.check()?;
        let [first, count, buffer, state] =
            [0, 4, 8, 12].map(|at| get(ram, self.request.saturating_add(at)));
        if !matches!(state, READING | WRITING) {
            return Ok(());
        }
        let (frames, done) = self.busy.take().unwrap_or_else(|| {
            let frames = if state == WRITING { frames_of(self.slot.delay) } else { 0 };
            (frames, self.transfer(ram, [first, count, buffer, state]))
        });
        match frames.checked_sub(1) {
            Some(left) => (self.busy, self.since_write) = (Some((left, done)), Some(0)),
            None => set(ram, self.request + 12, done.into()),
        }
        self.slot.card.check()
    }

    fn transfer(&mut self, ram: &mut [u8], [first, count, buffer, state]: [u32; 4]) -> bool {
        let start = (buffer as usize).wrapping_sub(MAIN_RAM);
        let buffer =
            ram.get_mut(start..start.saturating_add((count as usize).saturating_mul(SECTOR)));
        buffer.is_some_and(|buffer| {
            if state == READING {
                return self.slot.card.read(first, buffer).is_ok();
            }
            self.since_write = Some(0);
            self.slot.card.write(first, buffer).is_ok()
        })
    }

    /// Whether the game seems to be in the middle of a change, which has reads between its writes.
    pub fn is_writing(&self) -> bool {
        self.since_write.is_some_and(|frames| frames < QUIET_FRAMES)
    }
}
