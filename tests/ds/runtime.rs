//! Start-up, interrupts and the checks in `Gl`.

use core::sync::atomic::{AtomicU32, Ordering::SeqCst};

use ferrids::prelude::*;
use ferrids::system::frame_count;
use ferrids::system::interrupt::{self, Source, scanline};

#[ferrids::test]
fn code_and_data_reach_tcm() {
    #[ferrids::dtcm]
    static NUMBER: AtomicU32 = AtomicU32::new(1234);
    #[ferrids::itcm]
    fn double() -> u32 {
        2 * NUMBER.load(SeqCst)
    }
    assert_eq!(double(), 2468);
    assert!((0x01FF_8000..0x0200_0000).contains(&(double as fn() -> u32 as usize)));
    assert!((0x0E00_0000..0x0E00_4000).contains(&(&raw const NUMBER).addr()));
}

#[ferrids::test]
fn the_wait_ends_as_each_frame_does() {
    wait_for_vblank();
    let start = frame_count();
    for frame in 1..=3 {
        wait_for_vblank();
        assert_eq!((frame_count() - start, scanline()), (frame, 192));
    }
}

#[ferrids::test]
fn a_line_handler_runs_on_its_line_until_it_is_cleared() {
    static LINE: AtomicU32 = AtomicU32::new(0);
    for line in [100, 260] {
        interrupt::set_handler(Source::Line(line), |_| LINE.store(scanline().into(), SeqCst));
        (0..2).for_each(|_| wait_for_vblank());
        assert_eq!(LINE.load(SeqCst), line.into());
    }
    interrupt::clear_handler(Source::Line(0));
    LINE.store(0, SeqCst);
    (0..2).for_each(|_| wait_for_vblank());
    assert_eq!(LINE.load(SeqCst), 0);
}

#[ferrids::test]
#[should_panic(expected = "interrupts masked")]
fn waiting_in_a_critical_section_panics() {
    ferrids::critical_section::with(|_| wait_for_vblank());
}

#[ferrids::test]
#[should_panic(expected = "the frame ends with a matrix still pushed")]
fn a_flush_with_a_pushed_matrix_panics(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    gl.push_matrix();
    gl.flush();
}
