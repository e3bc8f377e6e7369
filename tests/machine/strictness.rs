//! What a console gets wrong in silence stops a game on the host, and names the game's line.

use ferrids::host::Machine;
use ferrids::prelude::*;
use ferrids::regs::{self, DmaControl, VramControl};
use ferrids::video::{CapturedFrame, CapturedTexture};

use crate::idle;

/// Logs its own line, and then does the work.
macro_rules! here {
    ($work:expr) => {{
        ferrids::println!("{}", line!());
        $work
    }};
}

#[track_caller]
fn assert_stops(main: fn(Ds) -> !, cause: &str) {
    let mut ds = Machine::start(main);
    let crash = ds.try_run(10).unwrap_err().to_string();
    // A process that dies leaves its log in the report.
    let line = ds.log().lines().chain(crash.lines()).find(|line| line.parse::<u32>().is_ok());
    let place = format!("strictness.rs:{}:", line.unwrap());
    assert!(crash.contains(cause) && crash.contains(&place), "{place}\n{crash}");
}

fn poke<T: Copy + From<u8> + Into<u32>>(address: usize, value: T) {
    // SAFETY: these tests use no driver beside it.
    unsafe { regs::write(address, value) }
}

fn map_bank_a() {
    // SAFETY: as above.
    unsafe { regs::VRAMCNT_A_TO_G[0].write(VramControl::from_bits(0x80)) };
}

fn copy_to_bank_a(source: u32, words: u32) {
    map_bank_a();
    let dma = &regs::DMA[3];
    // SAFETY: it writes only video memory.
    unsafe {
        dma.source.write(source);
        dma.destination.write(0x0680_0000);
        dma.control
            .write(DmaControl::from_bits(0).with_count(words).with_words(true).with_busy(true));
    }
}

#[test]
fn a_byte_written_to_video_memory() {
    fn game<const ADDRESS: usize>(_: Ds) -> ! {
        map_bank_a();
        poke(ADDRESS, 1_u16);
        here!(poke(ADDRESS, 1_u8));
        idle()
    }
    for game in [game::<0x0500_0002>, game::<0x0680_0000>, game::<0x0700_0400>] {
        assert_stops(game, "a single byte was written to video memory");
    }
}

#[cfg(unix)]
#[test]
fn a_raw_pointer_to_video_memory() {
    let game = |_| {
        // SAFETY: on a console, it would do nothing.
        here!(unsafe { (0x0600_0001 as *mut u8).write_volatile(1) });
        idle()
    };
    assert_stops(game, "0x06000001, which is video memory");
}

#[test]
fn an_unmapped_bank() {
    let game = |_| {
        here!(poke(0x0600_0000, 1_u16));
        idle()
    };
    assert_stops(game, "0x06000000, where no bank is mapped");
}

#[test]
fn a_texture_whose_bank_is_unmapped() {
    let game = |mut ds: Ds| {
        let mut gl = Gl::new(ds.gpu);
        let texture =
            CapturedTexture::new(&mut ds.textures, CapturedFrame::new(ds.vram.d)).unwrap();
        gl.bind_texture(&texture);
        gl.dot(Vertex::ORIGIN);
        gl.flush();
        wait_for_vblank();
        gl.dot(Vertex::ORIGIN);
        texture.into_frame();
        here!(gl.flush());
        idle()
    };
    assert_stops(game, "texture is in slot 3, where no bank is mapped");
}

#[test]
fn dma_from_memory_that_was_never_flushed() {
    let game = |_| {
        let words = Box::new([7_u32; 8]);
        // What a pointer is on the console, cut to a place that is not video memory's.
        let source = words.as_ptr() as u32 | 0xF000_0000;
        here!(copy_to_bank_a(source, 8));
        idle()
    };
    assert_stops(game, "not flushed");
}

#[test]
fn dma_from_memory_that_changed_after_its_flush() {
    let game = |_| {
        let mut words = Box::new([7_u32; 8]);
        let source = regs::flush(&*words);
        copy_to_bank_a(source, 8);
        // SAFETY: the bank is mapped.
        assert_eq!(unsafe { regs::read::<u32>(0x0680_001C) }, 7);
        std::hint::black_box(&mut words)[7] = 8;
        copy_to_bank_a(source, 7);
        here!(copy_to_bank_a(source, 8));
        idle()
    };
    assert_stops(game, "not flushed");
}

#[test]
fn dma_from_the_stack() {
    let game = |_| {
        let words = std::hint::black_box([7_u32; 8]);
        here!(regs::flush(&words));
        idle()
    };
    assert_stops(game, "DMA cannot reach the stack");
}

#[test]
fn a_misaligned_access() {
    let game = |_| {
        here!(poke(0x0500_0002, 1_u32));
        idle()
    };
    assert_stops(game, "not aligned");
}
