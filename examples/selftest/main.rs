//! Checks every driver on whatever runs it, and shows one screen of results to photograph. Then it
//! asks for a touch and each key.
//!
//! - X and Y together, on two consoles: check the radio
//! - L and R together: leave for the menu

#![no_std]
#![no_main]

extern crate alloc;

mod controls;
mod files;
mod graphics;
mod machine;
mod radio;
mod report;
mod storage;

use controls::Controls;
use ferrids::prelude::*;
use ferrids::sound::Gain;
use ferrids::system::{self, Stopwatch, power};
use report::Report;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.main.backgrounds.add_bank(ds.vram.e);
    let mut report = Report::new(Console::new(&mut ds.main.backgrounds, Layer::L2).unwrap());
    let mut watch = Stopwatch::new(ds.timers.t0, ds.timers.t1);

    machine::describe(&mut report);
    report.check("timers", machine::timers(&mut watch, &mut ds.timers.t2));
    report.check("line irq", machine::line_interrupt());
    report.check("maths", machine::maths());
    report.check("cpu speed", machine::cpu_speed(&mut watch));
    report.check("memory", machine::memory());
    report.check("dma", machine::dma(&mut ds.dma));
    report.check("sound", machine::sound(&mut ds.sound));
    report.check("stream", machine::stream(&mut ds.sound));
    report.check("music", machine::music(&mut ds.sound));
    report.check("microphone", machine::microphone(&mut ds.microphone));
    report.check("clock", machine::clock());
    files::check(ds.files, &mut report);
    report.check("touch idle", controls::nothing_is_stuck(&mut ds.input));

    let mut camera = graphics::Camera::new(ds.capture, ds.vram.d);
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.main.sprites.add_bank(ds.vram.g);
    report.check("geometry", graphics::geometry(&mut gl));
    report.check("texture", graphics::texture(&mut gl, &mut ds.textures, &mut camera));
    report.check("sprites", graphics::sprites(&mut ds.main.sprites, &mut camera));
    report.check("text", graphics::text(&mut camera));
    storage::check(&mut report);
    report.finish();
    ds.renderer.set_clear_color(rgb!(2, 4, 12));
    gl.flush();

    ds.sub.backgrounds.add_bank(ds.vram.c);
    let mut controls = Controls::new(&mut ds.sub.backgrounds);
    ds.microphone.start(8000, Gain::High).ok();
    power::catch_button().ok();
    while !ds.input.keys().contains(Keys::L | Keys::R) && !power::button_pressed() {
        wait_for_vblank();
        ds.input.update();
        controls.update(&ds.input, &mut ds.sound, &mut report);
        if ds.input.keys().contains(Keys::X | Keys::Y) && ds.input.pressed(Keys::X | Keys::Y) {
            radio::check(&mut ds.input, &mut report);
        }
        controls::show_loudness(&ds.microphone, &mut report);
    }
    ferrids::println!("leaving");
    system::exit_to_loader()
}
