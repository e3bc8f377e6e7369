#![no_std]
#![no_main]

#[ferrids::entry]
fn main(ds: ferrids::Ds) -> ferrids::Result {
    game::main(ds)
}
