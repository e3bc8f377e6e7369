//! The game's memory stands for the cache, and the board has a copy of what is flushed.

use core::ops::Range;
use core::ptr;

use super::{CONSOLE, IN_BACKGROUND, bus, with_board};

/// The bytes of a console's thread's stack. A debug build's frames are far larger than a ROM's.
pub(crate) const STACK_BYTES: usize = 16 << 20;

fn place<T>(data: &[T]) -> Range<usize> {
    let start = data.as_ptr().expose_provenance();
    start..start + size_of_val(data)
}

/// `main`'s stack stands for TCM.
#[inline(never)]
pub(crate) fn is_in_main_ram<T>(data: &[T]) -> bool {
    if IN_BACKGROUND.get() {
        return true;
    }
    let here = ptr::from_ref(core::hint::black_box(&data)).addr();
    CONSOLE.get().is_none_or(|console| !(here..console.stack).contains(&data.as_ptr().addr()))
}

#[track_caller]
pub(crate) fn flush<T>(data: &[T]) {
    if bus::has_console() {
        with_board(|board| {
            let copy = board.ram.locate(place(data)).1;
            // SAFETY: the two are as long as each other. Like DMA, this takes padding as it finds it.
            unsafe {
                ptr::copy_nonoverlapping(data.as_ptr().cast(), copy.as_mut_ptr(), copy.len())
            };
            Ok(())
        });
    }
}

/// The board learns of each piece when it is [used](flushed_with_all).
pub(crate) fn flush_all() {}

#[track_caller]
pub(crate) fn flushed_with_all<T>(data: &[T]) {
    flush(data);
}

/// What another device has written is read from the board, and never from the game's memory.
pub(crate) fn forget<T>(_data: &[T]) {}

#[track_caller]
pub(crate) fn take_back<T>(data: &mut [T]) {
    with_board(|board| {
        let copy = board.ram.locate(place(data)).1;
        // SAFETY: the two are as long as each other, and whoever had a device write there vouched for
        // the values.
        unsafe { ptr::copy_nonoverlapping(copy.as_ptr(), data.as_mut_ptr().cast(), copy.len()) };
        Ok(())
    });
}

#[track_caller]
pub(crate) fn address<T>(data: &[T]) -> usize {
    with_board(|board| Ok(board.ram.locate(place(data)).0 as usize))
}

#[track_caller]
pub(crate) fn address_mut<T>(data: &mut [T]) -> usize {
    address(data)
}
