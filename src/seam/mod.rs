//! The one way to the hardware. In a ROM the console is behind it, and it compiles to the bare
//! accesses. On the host, this thread's [`Board`](crate::board::Board) is.
//!
//! Both sides have the same items:
//!
//! | Item | For |
//! | --- | --- |
//! | `bus` | Registers, video memory, and the memory that the processors share |
//! | `cpu` | Masking interrupts, and halting |
//! | `cache` | Lending the game's memory to DMA and the ARM7 |
//! | `fifo` | The quick ways to send geometry commands |
//! | `heap` | The memory that is left for a heap |
//! | `context` | Stacks for work in the background, and changing between them |
//! | `Counted` | `Arc`, which the ARM9 lacks |
//! | `Local` | A static of which each console has its own |
//! | `Socket` | Which video hardware a handle belongs to: the console's, or a simulator's |
//! | `program` | The program's own words, which tell it from any other |
//! | `part!` | Asking for an optional part of the ARM7's program |

#[cfg(ds)]
mod console;
#[cfg(not(ds))]
pub(crate) mod host;

#[cfg(ds)]
pub(crate) use console::*;
#[cfg(not(ds))]
pub(crate) use host::*;
