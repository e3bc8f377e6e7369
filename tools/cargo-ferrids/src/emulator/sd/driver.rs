//! The tool's DLDI driver. It is patched into the ROM as a flashcart's would be, leaves each request
//! in memory, and waits for the tool to carry it out between two frames.

use anyhow::{Context, Result};
use ferrids::__private::card::Medium;
use ferrids::__private::link;
use memchr::memmem;

use super::Slot;
use super::card::SECTOR;
use crate::emulator::MAIN_RAM;
use crate::emulator::link::{get, set};
use crate::rom::arm9_of;

const MAGIC: &[u8] = b"\xED\xA5\x8D\xBF Chishm\0";

/// Offsets in the driver: its three functions, and then a request's four words.
const SUCCEED: usize = 0x80;
const READ: usize = 0x88;
const WRITE: usize = 0x90;
const REQUEST: usize = 0xAC;
const SIZE: usize = REQUEST + 16;
const CODE: [u32; (REQUEST - SUCCEED) / 4] = [
    0xE3A0_0001, // mov r0, #1
    0xE12F_FF1E, // bx lr
    0xE3A0_3002, // mov r3, #READING
    0xEA00_0000, // b past the next
    0xE3A0_3003, // mov r3, #WRITING
    0xE28F_C010, // adr r12, the request
    0xE88C_000F, // stm r12, {r0-r3}: the sector, the count, the buffer and the state
    0xE59C_000C, // ldr r0, [r12, #12]
    0xE150_0003, // cmp r0, r3
    0x0AFF_FFFC, // beq back to the load
    0xE12F_FF1E, // bx lr, with the state as the result
];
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
        let words =
            functions.map(|at| base.wrapping_add(at as u32)).into_iter().chain(CODE).chain([0; 4]);
        (0x68..).step_by(4).zip(words).for_each(|(at, word)| set(driver, at, word));
        let (request, end) = (offset.wrapping_add(at + REQUEST), offset.wrapping_add(loaded));
        Ok(Self { slot, request, end, since_write: None })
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

    /// Carries out the request that is waiting, if one is.
    pub fn serve(&mut self, ram: &mut [u8]) -> Result<()> {
        self.since_write = self.since_write.map(|frames| frames.saturating_add(1));
        let [first, count, buffer, state] =
            [0, 4, 8, 12].map(|at| get(ram, self.request.saturating_add(at)));
        if !matches!(state, READING | WRITING) {
            return Ok(());
        }
        let start = (buffer as usize).wrapping_sub(MAIN_RAM);
        let buffer =
            ram.get_mut(start..start.saturating_add((count as usize).saturating_mul(SECTOR)));
        let done = buffer.is_some_and(|buffer| {
            if state == READING {
                return self.slot.card.read(first, buffer).is_ok();
            }
            self.since_write = Some(0);
            self.slot.card.write(first, buffer).is_ok()
        });
        set(ram, self.request + 12, done.into());
        self.slot.card.check()
    }

    /// Whether the game seems to be in the middle of a change, which has reads between its writes.
    pub fn is_writing(&self) -> bool {
        self.since_write.is_some_and(|frames| frames < 8)
    }
}
