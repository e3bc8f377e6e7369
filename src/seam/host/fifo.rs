//! The geometry engine takes several words at a time.

use super::with_board;
use crate::gx::{Normal, Opcode, Vertex};

fn write(words: &[u32]) {
    with_board(|board| board.write_geometry(words));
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
