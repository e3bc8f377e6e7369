//! Walking a crashed program's stack, by the ELF's call-frame information.

use std::mem::offset_of;
use std::ops::Range;

use addr2line::gimli::{
    BaseAddresses, CfaRule, CieOrFde, DebugFrame, FrameDescriptionEntry, RegisterRule,
    UnwindContext, UnwindSection,
};
use anyhow::{Context, Result, ensure};
use ferrids::debug::snapshot::Snapshot;
use ferrids_convert::sort::Arrange;

use super::image::Reader;
use super::{Frame, Image, Kind};
use crate::emulator::{Crash, MAIN_RAM};

const SP: usize = 13;
const LR: usize = 14;
const PC: usize = 15;

type Registers = [u32; 16];

struct Walk<'a> {
    image: &'a Image<'a>,
    table: DebugFrame<Reader<'a>>,
    /// Each function's part of the table, by address.
    entries: Vec<FrameDescriptionEntry<Reader<'a>>>,
    ram: &'a [u8],
    stack: Range<u32>,
    dtcm: Range<u32>,
    dtcm_copy: u32,
}

/// The calls in progress, innermost first.
pub fn frames<'a>(image: &'a Image<'a>, crash: &'a Crash) -> Result<Vec<Frame>> {
    let symbol = |name| image.symbol(name).with_context(|| format!("the ELF has no `{name}`"));
    let mut table = DebugFrame::from(image.section(".debug_frame"));
    table.set_address_size(4);
    let mut walk = Walk {
        image,
        entries: entries(&table)?,
        table,
        ram: &crash.ram,
        stack: symbol("__stack_floor")?..symbol("__stack_ceiling")?,
        dtcm: symbol("__stack_bottom")?..symbol("__dtcm_end")?,
        dtcm_copy: 0,
    };
    let mut frames = Vec::new();
    let (mut registers, mut kind, mut guessed) = ([0; 16], Kind::Fault, crash.wrecked);
    if crash.wrecked {
        // The registers are lost, but the full stack is as it was.
        registers = walk.search(registers).context("the stack holds no calls")?;
        kind = Kind::Return;
    } else {
        let snapshot = symbol("__ferrids_snapshot")?;
        let field = |offset: usize| walk.word(snapshot + offset as u32).unwrap_or(0);
        registers = std::array::from_fn(|i| field(offset_of!(Snapshot, registers) + 4 * i));
        walk.dtcm_copy = field(offset_of!(Snapshot, dtcm_copy));
        ensure!(registers[SP] != 0, "the program did not record where it was");
        ensure!(
            walk.word(walk.stack.start).is_some(),
            "the program leaves under 16 KiB of RAM free, and that is needed to copy its stack"
        );
    }

    let (irq_return, irq_resume) = (symbol("__irq_return")?, symbol("__irq_resume")?);
    // A frame takes at least a word, so this ends a walk that goes in circles.
    for _ in 0..walk.stack.len() / 4 {
        let frame = Frame { address: registers[PC], kind, guessed };
        let entry = walk.entry(frame.place());
        if frame.address == irq_return {
            // The vector pushed the game's `sp` and `lr`.
            let saved = [registers[SP], registers[SP].wrapping_add(4), irq_resume];
            // One that a search found is most likely from an interrupt that has ended.
            let [Some(sp), Some(lr), Some(pc)] = saved.map(|at| walk.word(at).filter(|_| !guessed))
            else {
                let Some(found) = walk.search(registers) else { break };
                (registers, guessed) = (found, true);
                continue;
            };
            frames.push(frame);
            (registers[SP], registers[LR], registers[PC], kind) = (sp, lr, pc, Kind::Interrupted);
            continue;
        }
        frames.push(frame);
        let caller = match entry {
            Some(entry) => walk.caller(entry, frame, registers),
            None if kind == Kind::Return => None,
            None => {
                // A wild jump pushed nothing. Assembly may have, and does not say.
                guessed |= image.instruction(frame.address & !3).is_some();
                registers[PC] = registers[LR];
                Some(registers)
            }
        };
        let outermost = walk.stack.contains(&registers[SP]) && !guessed;
        registers = match caller {
            // Start-up clears `lr`.
            Some(caller) if caller[PC] == 0 && outermost => break,
            Some(caller) if image.follows_a_call(caller[PC]) => caller,
            _ => {
                let Some(found) = walk.search(registers) else { break };
                guessed = true;
                found
            }
        };
        kind = Kind::Return;
    }
    Ok(frames)
}

fn entries<'a>(table: &DebugFrame<Reader<'a>>) -> Result<Vec<FrameDescriptionEntry<Reader<'a>>>> {
    let (bases, mut found) = (BaseAddresses::default(), Vec::new());
    let mut entries = table.entries(&bases);
    while let Some(entry) = entries.next()? {
        if let CieOrFde::Fde(entry) = entry {
            found.extend(entry.parse(DebugFrame::cie_from_offset));
        }
    }
    // What the linker dropped is said to be at 0.
    found.retain(|entry| entry.initial_address() != 0);
    found.arrange_by_key(FrameDescriptionEntry::initial_address);
    Ok(found)
}

impl<'a> Walk<'a> {
    fn word(&self, mut address: u32) -> Option<u32> {
        if self.dtcm.contains(&address) {
            address = (address - self.dtcm.start).checked_add(self.dtcm_copy)?;
        }
        let bytes = self.ram.get((address as usize).checked_sub(MAIN_RAM)?..)?;
        Some(u32::from_le_bytes(*bytes.first_chunk()?))
    }

    fn entry(&self, address: u32) -> Option<&FrameDescriptionEntry<Reader<'a>>> {
        let after = self.entries.partition_point(|it| it.initial_address() <= address.into());
        self.entries[..after].last().filter(|entry| entry.contains(address.into()))
    }

    /// The registers as they will be when a function returns.
    fn caller(
        &self,
        entry: &FrameDescriptionEntry<Reader<'a>>,
        frame: Frame,
        registers: Registers,
    ) -> Option<Registers> {
        let (bases, mut context) = (BaseAddresses::default(), UnwindContext::new());
        let place = frame.place().into();
        let row = entry.unwind_info_for_address(&self.table, &bases, &mut context, place).ok()?;
        let &CfaRule::RegisterAndOffset { register, offset } = row.cfa() else { return None };
        let base = registers.get(usize::from(register.0))?.wrapping_add(offset as u32);
        let mut caller = registers;
        for (register, rule) in row.registers() {
            if let RegisterRule::Offset(offset) = rule {
                let saved = self.word(base.wrapping_add(*offset as u32))?;
                *caller.get_mut(usize::from(register.0))? = saved;
            }
        }
        (caller[SP], caller[PC]) = (base, caller[LR]);
        // Only a function that has called nothing can have pushed nothing.
        (base > registers[SP] || frame.kind != Kind::Return).then_some(caller)
    }

    /// Returns to the next word up the stack that looks like a return address. A function pushes
    /// that first, so the caller's frame starts just above it.
    fn search(&self, mut registers: Registers) -> Option<Registers> {
        let places = (registers[SP].max(self.stack.start) & !3..self.stack.end).step_by(4);
        let mut words = places.filter_map(|place| Some((place + 4, self.word(place)?)));
        (registers[SP], registers[PC]) =
            words.find(|&(_, word)| self.image.follows_a_call(word))?;
        Some(registers)
    }
}
