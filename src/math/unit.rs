//! Division of 64 bits, and square root: the maths unit on the console, the same arithmetic on the host.
//!
//! The interrupt dispatcher saves and restores the unit around a game's handlers and other threads, so nothing here
//! masks interrupts. A lone access to the unit takes four ticks, and each further word of a block one.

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

/// Keeps the compiler from turning a loop of subtractions into a division.
#[inline(always)]
pub(super) fn keep_loop() {
    #[cfg(ds)]
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
}

#[cfg(ds)]
pub(crate) use hardware::preserving;

/// The host's arithmetic has no state to keep.
#[cfg(not(ds))]
pub(crate) fn preserving(interruption: impl FnOnce()) {
    interruption();
}

#[cfg(ds)]
pub(crate) mod hardware {
    use core::arch::asm;
    use core::mem::offset_of;

    use volatile_register::{RO, RW};

    /// 0x4000280 to 0x40002BF. Number types sit below [`crate::regs`], so the block is here.
    #[repr(C)]
    struct MathRegisters {
        divcnt: RW<u32>,
        _unused: [u32; 3],
        div_numer: RW<i64>,
        div_denom: RW<i32>,
        div_denom_high: RW<i32>,
        _div_result: [RO<u32>; 2],
        _divrem_result: [RO<u32>; 2],
        sqrtcnt: RW<u32>,
        _sqrt_result: RO<u32>,
        sqrt_param: RW<u64>,
    }

    const ADDRESS: usize = 0x0400_0280;
    const BUSY: u32 = 1 << 15;
    const SQRT_64: u32 = 1;

    #[inline(always)]
    fn registers() -> &'static MathRegisters {
        // SAFETY: the block is always mapped, and is only accessed through volatile cells.
        unsafe { &*(ADDRESS as *const MathRegisters) }
    }

    pub(crate) fn reset() {
        // SAFETY: the unit touches no memory.
        unsafe {
            registers().div_denom_high.write(0);
            registers().sqrtcnt.write(SQRT_64);
        }
    }

    #[inline(always)]
    pub(crate) fn divide(dividend: i64, divisor: i32) -> i64 {
        // Mode 0 divides 32 bits in 18 ticks, and mode 1 divides 64 in 34. When mode 0 overflows it
        // inverts the upper word, which makes -2^31 / -1 come out right.
        let (low, high): (u32, u32);
        // SAFETY: the unit touches no memory.
        unsafe {
            asm!(
                "subs {mode}, r1, r0, asr #31",
                "movne {mode}, #1",
                "str {mode}, [{numer}, #-16]",
                "stm {numer}, {{r0, r1, r2}}",
                "2: ldr r0, [{numer}, #-16]",
                "tst r0, #{BUSY}",
                "bne 2b",
                "ldrd r0, r1, [{numer}, #16]",
                mode = out(reg) _,
                numer = in(reg) ADDRESS + offset_of!(MathRegisters, div_numer),
                BUSY = const BUSY,
                inout("r0") dividend as u32 => low,
                inout("r1") (dividend >> 32) as u32 => high,
                in("r2") divisor,
                options(nostack, nomem),
            );
        }
        (u64::from(low) | u64::from(high) << 32) as i64
    }

    #[inline(always)]
    pub(super) fn sqrt(value: u64) -> u32 {
        let root;
        // SAFETY: the unit touches no memory.
        unsafe {
            asm!(
                "strd r0, r1, [{control}, #8]",
                // The flag is read before the result, so a result read with it clear is whole.
                "2: ldm {control}, {{r0, r1}}",
                "tst r0, #{BUSY}",
                "bne 2b",
                control = in(reg) ADDRESS + offset_of!(MathRegisters, sqrtcnt),
                BUSY = const BUSY,
                inout("r0") value as u32 => _,
                inout("r1") (value >> 32) as u32 => root,
                options(nostack, nomem),
            );
        }
        root
    }

    /// All that the unit's results come from.
    pub(crate) struct Inputs {
        mode: u32,
        numerator: i64,
        denominator: i32,
        square: u64,
    }

    impl Inputs {
        #[inline(always)]
        pub(crate) fn read() -> Self {
            let registers = registers();
            Self {
                numerator: registers.div_numer.read(),
                denominator: registers.div_denom.read(),
                square: registers.sqrt_param.read(),
                mode: registers.divcnt.read() & 3,
            }
        }

        /// Starts the unit on them again. Then it must [`settle`](Self::settle).
        #[inline(always)]
        pub(crate) fn write(self) {
            let registers = registers();
            // SAFETY: the unit touches no memory.
            unsafe {
                registers.divcnt.write(self.mode);
                registers.div_numer.write(self.numerator);
                registers.div_denom.write(self.denominator);
                registers.sqrt_param.write(self.square);
            }
        }

        /// The interrupted code may be past its own wait already.
        #[inline(always)]
        pub(crate) fn settle() {
            while (registers().divcnt.read() | registers().sqrtcnt.read()) & BUSY != 0 {}
        }
    }

    /// Runs `interruption`, and leaves the unit as the interrupted code expects to find it.
    #[inline]
    pub(crate) fn preserving(interruption: impl FnOnce()) {
        let inputs = Inputs::read();
        interruption();
        inputs.write();
        Inputs::settle();
    }
}
