//! Timers, interrupts, DMA and the geometry engine's queue, against GBATEK's figures.

use core::cell::Cell;

use ferrids::critical_section::{self, Mutex};
use ferrids::debug::{Exit, exit};
use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::regs;
use ferrids::system::interrupt::{self, Source, scanline};
use ferrids::system::{Stopwatch, frame_count};

#[track_caller]
fn passes(game: fn(Ds) -> !) {
    assert_eq!(Machine::start(game).run(200).exit(), Some(Exit::Success));
}

static COUNTS: [Mutex<Cell<u32>>; 3] = [const { Mutex::new(Cell::new(0)) }; 3];

fn count(index: usize) -> u32 {
    critical_section::with(|cs| COUNTS[index].borrow(cs).get())
}

#[test]
fn a_frame_has_263_lines_of_2130_ticks_and_each_source_interrupts_on_time() {
    passes(|mut ds| {
        wait_for_vblank();
        let watch = Stopwatch::new(ds.timers.t0, ds.timers.t1);
        interrupt::set_handler(Source::HBlank, |cs| COUNTS[0].borrow(cs).update(|it| it + 1));
        interrupt::set_handler(Source::Line(260), |cs| COUNTS[1].borrow(cs).set(scanline().into()));
        ds.timers.t3.start(1000, |cs| COUNTS[2].borrow(cs).update(|it| it + 1));
        (0..60).for_each(|_| wait_for_vblank());
        assert!(watch.ticks().abs_diff(60 * 263 * 2130) < 100, "{}", watch.ticks());
        // Sixty frames are 1.0029 seconds.
        assert_eq!([count(0), count(1), count(2), scanline().into()], [60 * 263, 260, 1002, 192]);
        exit(Exit::Success)
    });
}

#[test]
fn an_interrupt_waits_for_the_end_of_a_critical_section_and_polling_lets_time_pass() {
    passes(|_| {
        let start = frame_count();
        critical_section::with(|_| {
            while scanline() != 200 {}
            assert_eq!(frame_count(), start);
        });
        assert_eq!(frame_count(), start + 1);
        while frame_count() == start + 1 {}
        assert!(regs::DISPSTAT.read().in_vblank());
        exit(Exit::Success)
    });
}

#[test]
fn dma_copies_and_fills_any_slice() {
    passes(|mut ds| {
        let mut rng = fastrand::Rng::with_seed(1);
        let source: Vec<u8> = (0..3000).map(|_| rng.u8(..)).collect();
        let (mut target, mut expected) = (vec![0; 3000], vec![0; 3000]);
        for _ in 0..200 {
            let (from, to, length) = (rng.usize(..999), rng.usize(..999), rng.usize(..2000));
            ds.dma.copy(&source[from..][..length], &mut target[to..][..length]);
            expected[to..][..length].copy_from_slice(&source[from..][..length]);
            assert!(target == expected);
        }
        let mut halfwords = vec![1; 500];
        ds.dma.fill_halfwords(9, &mut halfwords[1..499]);
        assert!(halfwords[0] == 1 && halfwords[1..499] == [9; 498] && halfwords[499] == 1);
        exit(Exit::Success)
    });
}

#[test]
fn commands_behind_a_flush_wait_once_260_have_queued() {
    passes(|ds| {
        let mut gl = Gl::new(ds.gpu);
        let start = frame_count();
        gl.flush();
        (0..260).for_each(|_| gl.color(Rgb15::RED));
        assert_eq!((frame_count(), regs::GXSTAT.read().fifo_entries()), (start, 256));
        gl.color(Rgb15::RED);
        assert_eq!((frame_count(), regs::GXSTAT.read().busy()), (start + 1, false));

        // Each flush takes a vertical blank of its own.
        (0..3).for_each(|_| gl.flush());
        gl.finish();
        assert_eq!(frame_count(), start + 4);
        exit(Exit::Success)
    });
}

#[test]
fn the_engine_answers_queries_and_flags_a_full_ram() {
    passes(|mut ds| {
        let mut gl = Gl::new(ds.gpu);
        gl.translate(vec3!(0.25, -0.5, 0));
        assert_eq!(gl.position_test(vertex!(0.25, 0, 0)), vec3!(0.5, -0.5, 0).extend(F32::ONE));
        assert_eq!(gl.position_matrix(), Mat4x3::translation(vec3!(0.25, -0.5, 0)).into());
        assert_eq!(gl.vector_test(normal!(0, -1, 0)), normal!(0, -1, 0).to_vec3());
        (0..2048).for_each(|_| gl.dot(Vertex::ORIGIN));
        assert_eq!((gl.ram_count().polygons(), ds.renderer.take_overloads().ram), (2048, false));
        gl.dot(Vertex::ORIGIN);
        assert!(ds.renderer.take_overloads().ram && !ds.renderer.take_overloads().ram);
        exit(Exit::Success)
    });
}
