// What `many_files` reads, and its test writes.

const FILES: usize = 2000;
const SETS: usize = 2;

fn length(number: usize) -> usize {
    32_600 + number
}

fn byte(number: usize, offset: usize) -> u8 {
    (((number << 16 | offset) as u32).wrapping_mul(0x9E37_79B1) >> 24) as u8
}
