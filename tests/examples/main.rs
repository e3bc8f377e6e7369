//! Every example on the host's console. They are all modules of this one program, since linking each
//! by itself would take minutes.

// `#[ferrids::entry]` expands to `::ferrids::__entry!`. Standing in for that crate lets this one
// replace the macro, and keep the rest.
extern crate alloc;
extern crate ferrids as sdk;
extern crate self as ferrids;

mod background;
mod characters;
mod checks;
mod level;
mod lighting;
mod looking;
mod multiplayer;
mod picture;
mod playing;
mod polygons;
mod programs;

pub use sdk::*;

/// Names an example's `main`, and leaves this program's alone.
#[macro_export]
macro_rules! __entry {
    ($main:expr, $($settings:tt)*) => {
        pub const ENTRY: fn($crate::Ds) -> ! = $main;
    };
}

#[global_allocator]
static HEAP: host::Heap = host::Heap;

/// An example, as `cargo ferrids run --host` would start it.
fn example(name: &str) -> host::Machine {
    let (_, main) = programs::ALL.iter().find(|it| it.0 == name).expect("no example has that name");
    let files = if name == "files" { "examples/assets/files" } else { "" };
    host::Machine::start(*main).with_files(files)
}
