//! Small programs that use the drivers in an unusual order. They share a ROM, since each link takes seconds.

#![no_std]
#![no_main]

mod bitmap_then_text;
mod dropped_sheet;
mod dropped_texture;
mod dual_with_console;
mod fade_3d;
mod larger_first;
mod list_store;
mod recorded_model;
mod retired_textures;
mod sprite_pop_in;

include!("../../choice.rs");

#[ferrids::entry]
fn main(ds: ferrids::Ds) -> ! {
    chosen(&[
        ("bitmap_then_text", bitmap_then_text::main),
        ("dropped_sheet", dropped_sheet::main),
        ("dropped_texture", dropped_texture::main),
        ("dual_with_console", dual_with_console::main),
        ("fade_3d", fade_3d::main),
        ("larger_first", larger_first::main),
        ("list_store", list_store::main),
        ("recorded_model", recorded_model::main),
        ("retired_textures", retired_textures::main),
        ("sprite_pop_in", sprite_pop_in::main),
    ])(ds)
}
