//! Whole programs on the host's console.

mod background;
mod canvas;
mod clock_and_power;
mod entry;
mod hardware;
mod maps;
mod playing;
mod radio;
mod random;
mod sound;
mod sprites;
mod strictness;
mod text;
mod wireless;

use ferrids::prelude::*;

#[global_allocator]
static HEAP: ferrids::host::Heap = ferrids::host::Heap;

fn idle() -> ! {
    loop {
        wait_for_vblank();
    }
}
