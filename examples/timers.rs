//! A timer interrupts 1,000 times a second, and a stopwatch counts ticks. The name, the language
//! and the time come from the console's settings.

#![no_std]
#![no_main]

mod common;

use core::cell::Cell;

use ferrids::critical_section::{self, Mutex};
use ferrids::prelude::*;
use ferrids::system::{Stopwatch, now, user_language, user_name};

static BEATS: Mutex<Cell<u32>> = Mutex::new(Cell::new(0));

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    wait_for_vblank();
    let watch = Stopwatch::new(ds.timers.t0, ds.timers.t1);
    ds.timers.t2.start(1000, |cs| BEATS.borrow(cs).update(|beats| beats + 1));
    loop {
        (0..30).for_each(|_| wait_for_vblank());
        let (ticks, beats) = (watch.ticks(), critical_section::with(|cs| BEATS.borrow(cs).get()));
        let (name, language, time) = (user_name(), user_language(), now());
        let report = format_args!(
            "ticks: {ticks}\nbeats: {beats}\nname: {name}\nlanguage: {language:?}\ntime: {time}"
        );
        console.clear();
        writeln!(console, "{report}");
        ferrids::println!("{report}");
    }
}
