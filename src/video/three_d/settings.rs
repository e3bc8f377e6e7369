//! Where the rendering engine's settings go: its registers, or on the host a copy of them.

use volatile_register::WO;

use crate::gx::{ClearColor, RenderControl};
use crate::math::Rgb15;
use crate::regs::{self, Register};

/// What a register of the rendering engine holds.
pub(super) trait Setting: Copy + 'static {
    #[cfg(not(ds))]
    fn bits(self) -> u32;
}

macro_rules! settings {
    ($($type:ty: $bits:expr;)*) => {$(
        impl Setting for $type {
            #[cfg(not(ds))]
            fn bits(self) -> u32 {
                $bits(self).into()
            }
        }
    )*};
}

settings! {
    u16: core::convert::identity;
    u32: core::convert::identity;
    Rgb15: Rgb15::to_bits;
    ClearColor: ClearColor::to_bits;
}

#[cfg(ds)]
pub(super) struct Settings;

#[cfg(ds)]
impl Settings {
    #[inline]
    pub(super) fn new() -> Self {
        // SAFETY: this only changes the picture.
        unsafe { regs::DISP_1DOT_DEPTH.write(crate::gx::Depth::FARTHEST.to_bits()) };
        Self
    }

    /// Changes `DISP3DCNT`, without clearing its error flags by writing them back.
    #[inline]
    pub(super) fn modify_control(&mut self, change: impl FnOnce(RenderControl) -> RenderControl) {
        let quiet =
            |control: RenderControl| control.with_line_underflow(false).with_ram_overflow(false);
        // SAFETY: this only changes the picture.
        let modify = || unsafe { regs::DISP3DCNT.modify(|control| change(quiet(control))) };
        crate::system::cpu::masked(modify);
    }

    #[inline]
    pub(super) fn set<T: Setting>(&mut self, register: Register<WO<T>>, value: T) {
        // SAFETY: the rendering engine's settings touch no memory.
        unsafe { register.write(value) };
    }

    #[inline]
    pub(super) fn set_table<T: Setting, const N: usize>(
        &mut self,
        table: Register<[WO<T>; N]>,
        values: impl IntoIterator<Item = T>,
    ) {
        // SAFETY: as in `set`.
        table.iter().zip(values).for_each(|(entry, value)| unsafe { entry.write(value) });
    }
}

#[cfg(not(ds))]
pub(super) struct Settings {
    pub control: RenderControl,
    /// From `EDGE_COLOR` to the end of `TOON_TABLE`.
    pub block: [u8; 144],
}

#[cfg(not(ds))]
impl Settings {
    pub(super) fn new() -> Self {
        Self { control: RenderControl::from_bits(0), block: [0; _] }
    }

    pub(super) fn modify_control(&mut self, change: impl FnOnce(RenderControl) -> RenderControl) {
        self.control = change(self.control).with_line_underflow(false).with_ram_overflow(false);
    }

    pub(super) fn set<T: Setting>(&mut self, register: Register<WO<T>>, value: T) {
        self.store(register.address(), value);
    }

    pub(super) fn set_table<T: Setting, const N: usize>(
        &mut self,
        table: Register<[WO<T>; N]>,
        values: impl IntoIterator<Item = T>,
    ) {
        for (index, value) in (0..N).zip(values) {
            self.store(table.address() + index * size_of::<T>(), value);
        }
    }

    fn store<T: Setting>(&mut self, address: usize, value: T) {
        self.block[address - regs::EDGE_COLOR.address()..][..size_of::<T>()]
            .copy_from_slice(&value.bits().to_le_bytes()[..size_of::<T>()]);
    }
}
