//! The ROM's way in. The game is in the library, where a test can start it too.

#![no_std]
#![no_main]

#[ferrids::entry]
fn main(ds: ferrids::Ds) -> ! {
    game::main(ds)
}
