//! Division and square root: the maths unit on the console, the same arithmetic on the host.
//!
//! Start-up puts both halves of the unit in their widest mode, for good. The interrupt dispatcher
//! saves and restores the operands around a game's handlers, so nothing here masks interrupts.

/// Rounds toward zero. Panics if `divisor` is zero.
#[inline]
#[track_caller]
pub(crate) fn divide(dividend: i64, divisor: i32) -> i64 {
    assert!(divisor != 0, "attempt to divide by zero");
    #[cfg(ds)]
    return hardware::divide(dividend, divisor);
    #[cfg(not(ds))]
    dividend.wrapping_div(divisor.into())
}

/// Rounds down.
#[inline]
pub(crate) fn sqrt(value: u64) -> u32 {
    #[cfg(ds)]
    return hardware::sqrt(value);
    #[cfg(not(ds))]
    {
        value.isqrt() as u32
    }
}

#[cfg(ds)]
pub(crate) mod hardware {
    use volatile_register::{RO, RW};

    /// 0x4000280 to 0x40002BF. Number types sit below [`crate::regs`], so the block is here.
    #[repr(C)]
    struct Unit {
        divcnt: RW<u32>,
        _unused: [u32; 3],
        div_numer: RW<i64>,
        div_denom: RW<i32>,
        div_denom_high: RW<i32>,
        div_result: [RO<u32>; 2],
        _divrem_result: [RO<u32>; 2],
        sqrtcnt: RW<u32>,
        sqrt_result: RO<u32>,
        sqrt_param: RW<u64>,
    }

    const BUSY: u32 = 1 << 15;
    const DIV_64_BY_32: u32 = 1;
    const SQRT_64: u32 = 1;

    #[inline(always)]
    fn unit() -> &'static Unit {
        // SAFETY: the block is always mapped, and is only accessed through volatile cells.
        unsafe { &*(0x0400_0280 as *const Unit) }
    }

    pub(crate) fn reset() {
        // SAFETY: the unit touches no memory.
        unsafe {
            unit().divcnt.write(DIV_64_BY_32);
            unit().div_denom_high.write(0);
            unit().sqrtcnt.write(SQRT_64);
        }
    }

    #[inline(always)]
    pub(crate) fn divide(dividend: i64, divisor: i32) -> i64 {
        // SAFETY: the unit touches no memory.
        unsafe {
            unit().div_numer.write(dividend);
            unit().div_denom.write(divisor);
        }
        while unit().divcnt.read() & BUSY != 0 {}
        let [low, high] = &unit().div_result;
        (u64::from(low.read()) | u64::from(high.read()) << 32) as i64
    }

    #[inline(always)]
    pub(super) fn sqrt(value: u64) -> u32 {
        // SAFETY: the unit touches no memory.
        unsafe { unit().sqrt_param.write(value) };
        while unit().sqrtcnt.read() & BUSY != 0 {}
        unit().sqrt_result.read()
    }

    /// Runs `interruption`, and leaves the unit as the interrupted code expects to find it.
    #[inline]
    pub(crate) fn preserving(interruption: impl FnOnce()) {
        let unit = unit();
        let saved = (unit.div_numer.read(), unit.div_denom.read(), unit.sqrt_param.read());
        interruption();
        // SAFETY: the unit touches no memory.
        unsafe {
            unit.div_numer.write(saved.0);
            unit.div_denom.write(saved.1);
            unit.sqrt_param.write(saved.2);
        }
        // The interrupted code may be past its own wait already.
        while (unit.divcnt.read() | unit.sqrtcnt.read()) & BUSY != 0 {}
    }
}
