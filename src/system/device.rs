//! Which console this is, and what DSi mode adds.

use core::fmt;

use super::{arm7, cpu};
use crate::regs;

/// A model of console.
///
/// To know what a game may use, ask [`is_dsi_mode`]: a DSi that was started from a DS flashcart
/// has only a DS's memory and speed.
///
/// ```no_run
/// use ferrids::system::{Device, device};
/// let dim_screens = device() == Device::Ds;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Device {
    /// The first DS.
    Ds,
    /// The DS Lite.
    DsLite,
    /// A DSi or a DSi XL. In DS mode, a 3DS cannot be told from one.
    Dsi,
    /// Any 3DS or 2DS, in DSi mode.
    ThreeDs,
}

/// The console that the game runs on, or that the emulator imitates.
pub fn device() -> Device {
    match arm7::page().device.get() {
        ferrids_arm7::Device::Ds => Device::Ds,
        ferrids_arm7::Device::DsLite => Device::DsLite,
        ferrids_arm7::Device::Dsi => Device::Dsi,
        ferrids_arm7::Device::ThreeDs => Device::ThreeDs,
    }
}

/// Whether a DSi or a 3DS started the game with the DSi's hardware switched on. The loader decides.
///
/// The game behaves as on a DS until it asks for [more speed](set_cpu_speed), more heap, or the
/// [power button](super::power::catch_button).
#[doc(alias = "isDSiMode")]
#[inline]
pub fn is_dsi_mode() -> bool {
    regs::SCFG_A9ROM.read() & 3 == 1
}

/// Whether main RAM is 16 MiB. A loader can limit it to 4 even in DSi mode.
#[cfg(feature = "alloc")]
pub(super) fn has_dsi_ram() -> bool {
    is_dsi_mode() && regs::SCFG_EXT9.read() & 1 << 15 != 0
}

/// The console is not in [DSi mode](is_dsi_mode), so nothing has changed.
///
/// Even a DSi gives it, if it was started from a DS flashcart. So a game must also work without.
///
/// ```no_run
/// use ferrids::system::{NeedsDsiMode, power};
/// let must_save_often = power::catch_button() == Err(NeedsDsiMode);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NeedsDsiMode;

impl fmt::Display for NeedsDsiMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this needs a DSi or a 3DS, started in DSi mode")
    }
}

impl core::error::Error for NeedsDsiMode {}

/// The ARM9's clock.
///
/// Only the processor, its caches and TCM follow it. Main RAM, the timers, the maths unit and the
/// 3D engine keep their speed.
///
/// ```no_run
/// use ferrids::system::{CpuSpeed, set_cpu_speed};
/// let particles = if set_cpu_speed(CpuSpeed::Mhz134).is_ok() { 400 } else { 200 };
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CpuSpeed {
    /// The DS's, at which every game starts.
    Mhz67,
    /// Twice that, in DSi mode.
    Mhz134,
}

/// The ARM9's clock at this moment.
pub fn cpu_speed() -> CpuSpeed {
    if is_dsi_mode() && regs::SCFG_CLK.read() & 1 != 0 { CpuSpeed::Mhz134 } else { CpuSpeed::Mhz67 }
}

/// Changes the ARM9's clock.
#[doc(alias = "setCpuClock")]
pub fn set_cpu_speed(speed: CpuSpeed) -> Result<(), NeedsDsiMode> {
    if speed != cpu_speed() {
        if !is_dsi_mode() {
            return Err(NeedsDsiMode);
        }
        cpu::masked(toggle_clock);
    }
    Ok(())
}

/// GBATEK: the clock may only change under code in ITCM, which then stays there for eight cycles.
#[ferrids_macros::section(".itcm.clock")]
#[inline(never)]
fn toggle_clock() {
    // SAFETY: no driver counts the processor's cycles.
    unsafe { regs::SCFG_CLK.modify(|clocks| clocks ^ 1) };
    cpu::linger();
}

/// Makes every console behave as a DS does, whatever its loader chose. It uses no static.
pub(crate) fn reset() {
    /// Both slots for the ARM9, and main RAM first for the ARM7, whose sound cannot wait.
    const SLOTS_AND_PRIORITY: u16 = 0xE000;
    /// The DSi's corrections to DMA, geometry, rendering, the 2D engines and division.
    const REVISIONS: u32 = 0x1F;
    // SAFETY: nothing is using the slots or those circuits yet.
    unsafe {
        regs::EXMEMCNT.write(SLOTS_AND_PRIORITY);
        if is_dsi_mode() {
            regs::SCFG_EXT9.modify(|features| features & !REVISIONS);
        }
    }
    if cpu_speed() != CpuSpeed::Mhz67 {
        toggle_clock();
    }
}
