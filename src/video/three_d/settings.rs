//! The rendering engine's registers.

use crate::gx::RenderControl;
use crate::regs::{self, Register};
use crate::seam::bus::WO;
use crate::seam::{Socket, cpu};

pub(super) struct Settings(pub(super) Socket);

impl Settings {
    /// Changes `DISP3DCNT`, without clearing its error flags by writing them back.
    #[inline]
    pub(super) fn modify_control(&mut self, change: impl FnOnce(RenderControl) -> RenderControl) {
        let quiet =
            |control: RenderControl| control.with_line_underflow(false).with_ram_overflow(false);
        // SAFETY: this only changes the picture.
        let modify = || unsafe { regs::DISP3DCNT.modify(|control| change(quiet(control))) };
        self.0.with(|| cpu::masked(modify));
    }

    #[inline]
    pub(super) fn set<T: Copy + 'static>(&mut self, register: Register<WO<T>>, value: T) {
        // SAFETY: the rendering engine's settings touch no memory.
        self.0.with(|| unsafe { register.write(value) });
    }

    #[inline]
    pub(super) fn set_table<T: Copy + 'static, const N: usize>(
        &mut self,
        table: Register<[WO<T>; N]>,
        values: impl IntoIterator<Item = T>,
    ) {
        // SAFETY: as in `set`.
        let write = |(entry, value): (&WO<T>, T)| unsafe { entry.write(value) };
        self.0.with(|| table.iter().zip(values).for_each(write));
    }
}
