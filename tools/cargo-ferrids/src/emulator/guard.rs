//! Watching the guard of a stack in main RAM, in place of the protection unit that the cores lack.

use std::mem::offset_of;
use std::ops::Range;

use ferrids::debug::snapshot::{CANARY, LARGE_STACK_MAGIC, LargeStack};
use memchr::memmem;

use super::MAIN_RAM;

/// As offsets in main RAM.
pub struct Guard {
    place: Range<usize>,
    stack_top: usize,
}

impl Guard {
    /// A program whose stack is in DTCM has none.
    pub fn find(program: &[u8]) -> Option<Self> {
        let stack = &program[memmem::find(program, &LARGE_STACK_MAGIC)?..];
        let field = |offset: usize| {
            (u32::from_le_bytes(*stack.get(offset..)?.first_chunk()?) as usize)
                .checked_sub(MAIN_RAM)
        };
        Some(Self {
            place: field(offset_of!(LargeStack<u32>, guard))?
                ..field(offset_of!(LargeStack<u32>, floor))?,
            stack_top: field(offset_of!(LargeStack<u32>, top))?,
        })
    }

    pub fn is_broken(&self, ram: &[u8]) -> bool {
        let canary = CANARY.to_le_bytes();
        let armed = ram.get(self.stack_top..).is_some_and(|top| top.starts_with(&canary));
        let guard = ram.get(self.place.clone()).unwrap_or_default();
        armed && guard.as_chunks().0.iter().any(|word| *word != canary)
    }
}
