//! Text on the top screen, a line in the emulator's log, and the buttons.

#![no_std]
#![no_main]

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.main.backgrounds.add_bank(ds.vram.f);
    ds.main.backgrounds.set_backdrop(rgb!(2, 4, 12));
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L0).unwrap();
    writeln!(console, "Hello from ferrids!\n");
    (' '..='~').for_each(|character| write!(console, "{character}"));
    writeln!(console, "\n\nThe square root of 2 is {}.\nPress a button.", fx!(2).sqrt());
    ferrids::println!("Hello from ferrids!");

    loop {
        wait_for_vblank();
        ds.input.update();
        for (name, key) in Keys::all().iter_names() {
            if ds.input.pressed(key) {
                writeln!(console, "{name}");
                ferrids::println!("{name}");
            }
        }
    }
}
