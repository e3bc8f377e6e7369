//! The console apart from its screens, buttons and sound: interrupts, timers, DMA and settings.

pub(crate) mod arm7;
pub(crate) mod cache;
mod clock;
mod copy;
pub(crate) mod cpu;
pub(crate) mod dma;
mod global;
#[cfg(feature = "alloc")]
pub mod heap;
pub mod interrupt;
mod timer;
mod user;

pub use arm7::set_sleep_on_lid;
pub use clock::{DateTime, now};
pub use copy::Dma;
pub(crate) use global::Global;
pub use interrupt::{frame_count, wait_for_vblank};
pub use timer::{Stopwatch, TICKS_PER_FRAME, TICKS_PER_SECOND, Timer, Timers};
pub use user::{Language, user_language, user_name};
