#![no_std]
#![no_main]

#[ferrids::entry]
fn main(ds: ferrids::Ds) -> ! {
    game::main(ds)
}
