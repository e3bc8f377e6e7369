//! A game card's read command, B7.
//!
//! Each read is one aligned sector, the only kind that every chip allows. DMA takes each word as it
//! comes, since the processor cannot poll for them and store them as fast as the bus sends them.

use crate::regs::{self, DmaControl};
use crate::storage::{Sector, StorageError};
use crate::system::{cache, cpu, dma};

const CHANNEL: usize = 1;
const EACH_WORD: DmaControl = DmaControl::from_bits(0)
    .with_count(1)
    .with_words(true)
    .with_source_step(dma::FIXED)
    .with_trigger(5)
    .with_repeat(true);

/// The card's timings and encryption, in the loader's copy of the header.
const HEADER_ROMCTRL: usize = 0x02FF_FE60;
/// Its bits for those, without the seed, the size and the direction.
const SETTINGS: u32 = 0x187F_7FFF;
const BUSY: u32 = 1 << 31;
/// Out of reset, for 512 bytes.
const START: u32 = BUSY | 1 << 29 | 1 << 24;
/// Many times as many polls as the slowest timings take.
const PATIENCE: u32 = 1 << 14;

/// `into` is in main RAM.
pub(super) fn read(first: u32, into: &mut [Sector]) -> Result<(), StorageError> {
    cache::flush(into);
    // SAFETY: the header's copy is always mapped, and nothing else is using the slot.
    let control = unsafe {
        regs::EXMEMCNT.modify(|owners| owners & !(1 << 11));
        regs::AUXSPICNT.write(1 << 15);
        (HEADER_ROMCTRL as *const u32).read_volatile() & SETTINGS | START
    };
    let mut done = 0;
    while done < into.len() {
        // A handler that started DMA would wait for ever for this channel, which never ends by itself.
        let count = cpu::masked(|| transfer(first + done as u32, &mut into[done..], control));
        done += count.ok_or(StorageError::RomNotFound)?;
    }
    Ok(())
}

/// Reads sectors until an interrupt is waiting, and counts them. Nothing if the slot does not answer.
/// It is in ITCM, as code that stops DMA must be.
#[unsafe(link_section = ".itcm.card")]
#[inline(never)]
fn transfer(first: u32, into: &mut [Sector], control: u32) -> Option<usize> {
    let (destination, mut count) = (into.as_mut_ptr().expose_provenance(), 0);
    // SAFETY: the card sends no more than fits in `into`, which is borrowed and out of the cache. The
    // channel is stopped after the last word, when no trigger can come.
    unsafe {
        regs::CARD_COMMAND[1].write(0);
        dma::start(CHANNEL, regs::CARD_DATA.address(), destination, EACH_WORD);
        let answered = loop {
            let address = (first + count as u32) * Sector::SIZE as u32;
            regs::CARD_COMMAND[0].write((0xB7 << 24 | address >> 8).swap_bytes());
            regs::ROMCTRL.write(control);
            count += 1;
            let is_last = count == into.len() || regs::IE.read() & regs::IF.read() != 0;
            let answered = (0..PATIENCE).any(|_| {
                // Each poll takes the bus from DMA.
                core::arch::asm!(".rept 48", "nop", ".endr", options(nomem, nostack));
                regs::ROMCTRL.read() & BUSY == 0
            });
            if is_last || !answered {
                break answered;
            }
        };
        regs::DMA[CHANNEL].control.write(DmaControl::from_bits(0));
        dma::wait(CHANNEL);
        answered.then_some(count)
    }
}
