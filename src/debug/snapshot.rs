//! What a crashed program leaves in main RAM for `cargo ferrids`, and what both know of the stack.

/// Marks the end of a stack.
pub const CANARY: u32 = 0x57AC_CA9A;

pub const DTCM_OVERFLOW: &str = "stack overflow: the stack is under 16 KiB. For more, use \
    #[ferrids::entry(stack = 256 * 1024)] or test_main!(stack = 256 * 1024)";
pub const LARGE_OVERFLOW: &str =
    "stack overflow: for more, raise `stack` in #[ferrids::entry] or test_main!";

/// Ends a crash's message, and starts its addresses.
pub const ADDRESSES: &str = "\n\ncargo ferrids backtrace\n";

/// The processor at the crash. The tool finds it in the ELF, as `__ferrids_snapshot`.
#[repr(C)]
pub struct Snapshot {
    /// The last is the address of the instruction at fault.
    pub registers: [u32; 16],
    /// The address of a copy of DTCM, which emulators do not show, or 0 if there was no room.
    pub dtcm_copy: u32,
}

/// Where a stack in main RAM is. The tool finds it in the ROM by its magic.
///
/// On an emulator with no protection unit, a runaway stack destroys the program before the program
/// can notice, so the tool watches the guard. It is full of [`CANARY`] once the word at `top` is.
#[repr(C)]
pub struct LargeStack<Address> {
    pub magic: [u8; 16],
    pub guard: Address,
    pub floor: Address,
    pub top: Address,
}

pub const LARGE_STACK_MAGIC: [u8; 16] = *b"\xFEferrids stack1\0";

/// Whether an ARM instruction is a `bl` or either kind of `blx`.
pub fn is_call(instruction: u32) -> bool {
    instruction >> 24 & 0xF == 0xB
        || instruction >> 25 == 0x7D
        || instruction & 0x0FFF_FFF0 == 0x012F_FF30
}
