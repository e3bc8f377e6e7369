//! The geometry engine takes a word at a time.

use super::with_board;
use crate::gx::{Normal, Opcode, Vertex};

const GXFIFO: u32 = 0x0400_0400;

fn write(words: &[u32]) {
    with_board(|board| words.iter().try_for_each(|&word| board.write(GXFIFO, 4, word)));
}

/// # Safety
/// None is needed.
pub(crate) unsafe fn write_pair(opcode: Opcode, first: u32, second: u32) {
    write(&[opcode as u32, first, second]);
}

/// # Safety
/// None is needed.
pub(crate) unsafe fn write_four(words: [u32; 4]) {
    write(&words);
}

/// # Safety
/// None is needed.
pub(crate) unsafe fn write_lit_vertices(all: &[(Normal, Vertex)]) -> &[(Normal, Vertex)] {
    all
}
