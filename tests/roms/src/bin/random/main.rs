//! Seeded random levels. `program` says how to play them, and runs on the host too.

#![no_std]
#![no_main]

mod program;

#[ferrids::entry]
fn main(ds: ferrids::Ds) -> ! {
    program::play(ds, ferrids::system::heap::used_bytes)
}
