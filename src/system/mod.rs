//! The console apart from its screens, buttons and sound: its model, its loader, power, interrupts,
//! timers, DMA and settings.

pub(crate) mod arguments;
pub(crate) mod arm7;
mod clock;
mod copy;
pub(crate) mod device;
pub(crate) mod dma;
pub(crate) mod exit;
#[cfg(any(test, feature = "alloc"))]
mod free_list;
mod global;
#[cfg(feature = "alloc")]
pub mod heap;
mod hook;
pub mod interrupt;
#[doc(hidden)]
pub mod link;
pub(crate) mod log;
pub mod power;
pub(crate) mod side;
pub(crate) mod sleep;
pub(crate) mod threads;
mod timer;
mod user;

pub(crate) use crate::seam::{cache, cpu};
pub use arguments::{Args, args};
pub use arm7::set_sleep_on_lid;
pub use clock::{ClockError, DateTime, clear_second_handler, now, set_second_handler, set_time};
pub use copy::Dma;
pub use device::{CpuSpeed, Device, NeedsDsiMode, cpu_speed, device, is_dsi_mode, set_cpu_speed};
pub use exit::exit_to_loader;
pub(crate) use global::Global;
pub(crate) use hook::Hook;
pub use interrupt::{frame_count, wait_for_vblank};
pub use timer::{Stopwatch, TICKS_PER_FRAME, TICKS_PER_SECOND, Timer, Timers};
pub use user::{
    FavoriteColor, Language, UserSettings, user_language, user_message, user_name, user_settings,
};
