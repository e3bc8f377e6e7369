//! With the `alloc` feature, all free memory is a heap. This fills and copies two `Vec`s by DMA,
//! and reports to the emulator's log through the `log` crate.

#![no_std]
#![no_main]

extern crate alloc;

mod common;

use alloc::vec;

use ferrids::prelude::*;
use ferrids::system::heap;
use ferrids::{debug, log};

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let (mut source, mut target) = (vec![0u32; 50_000], vec![0; 50_000]);
    ds.dma.fill_words(7, &mut source[100..]);
    ds.dma.copy(&source, &mut target);
    log::info!(
        "the copy sums to {}, with {} bytes in use",
        target.iter().sum::<u32>(),
        heap::used_bytes()
    );
    drop((source, target));
    debug::set_log_level(log::LevelFilter::Warn);
    log::info!("this is not shown");
    log::warn!("{} bytes in use, {} KiB free", heap::used_bytes(), heap::free_bytes() / 1024);
    ds.main.backgrounds.add_bank(ds.vram.f);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L0).unwrap();
    writeln!(console, "{} KiB of heap are free.", heap::free_bytes() / 1024);
    loop {
        wait_for_vblank();
    }
}
