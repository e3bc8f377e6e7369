//! The loader in a plain header. PassMe, Slot-2 cartridges and MoonShell load nothing themselves: they
//! leave the ARM9 in a loop, and send the ARM7 into the file. GBATEK's "DS Cartridge PassMe" has the facts.

/// Where some enter, in the logo's place. The others enter at the file's first word.
const ENTRY: usize = 0xC0;
/// The end of the header, which has no other use.
const LOADER: usize = 0x170;

/// It runs wherever the file is.
const CODE: [u32; 23] = [
    0xE24F_4F5E, // adr r4, the file's start
    0xE3A0_0301, // mov r0, #0x04000000
    0xE580_0208, // str r0, [r0, #0x208]: IME off
    0xE284_5020, // add r5, r4, #0x20
    0xE8B5_000F, // ldm r5!, {r0-r3}: the ARM9's offset, entry, address and size
    0xE1A0_6001, // mov r6, r1
    0xEB00_0008, // bl COPY
    0xE895_000F, // ldm r5, {r0-r3}: the ARM7's
    0xEB00_0006, // bl COPY
    0xE59F_502C, // ldr r5, the last word
    0xE3A0_0028, // mov r0, #0x28: the header, past the words that the ARM9's loop uses
    0xE1A0_2005, // mov r2, r5
    0xE3A0_3F4E, // mov r3, #0x160 - 0x28
    0xEB00_0001, // bl COPY
    0xE505_6004, // str r6, [r5, #-4]: the loop jumps through this
    0xE12F_FF11, // bx r1
    0xE080_0004, // COPY: add r0, r0, r4
    0xE253_3004, // subs r3, r3, #4
    0x5490_C004, // ldrpl r12, [r0], #4
    0x5482_C004, // strpl r12, [r2], #4
    0x5AFF_FFFB, // bpl back to the subtraction
    0xE12F_FF1E, // bx lr
    0x027F_FE28,
];

fn branch(from: usize, to: usize) -> [u8; 4] {
    (0xEA00_0000 | ((to - from - 8) / 4) as u32).to_le_bytes()
}

/// What a logo must start with, to lead to the loader.
pub(super) fn entry_code() -> [u8; 4] {
    branch(ENTRY, LOADER)
}

/// Adds the loader to a header that has its logo. The first word takes a third of the title's room.
pub(super) fn add(header: &mut [u8]) {
    let first = if header[ENTRY..].starts_with(&entry_code()) { ENTRY } else { LOADER };
    header.copy_within(0..8, 4);
    let mut put = |at: usize, bytes: &[u8]| header[at..at + bytes.len()].copy_from_slice(bytes);
    put(0x00, &branch(0, first));
    // What a patched firmware knows such a file by.
    put(0xA0, b"DSBooter");
    put(0xAC, b"PASS");
    put(LOADER, CODE.map(u32::to_le_bytes).as_flattened());
}
