//! The processor's side of the console: interrupts and DMA.

pub(crate) mod cache;
pub(crate) mod cpu;
pub(crate) mod dma;
mod global;
pub mod interrupt;

pub(crate) use global::Global;
pub use interrupt::{frame_count, wait_for_vblank};
