//! A row of 21 blocks runs off both sides of the screen. The box test asks the hardware which are
//! in view, and only those are sent.
//!
//! - Hold B: send them all

#![no_std]
#![no_main]

mod common;

use ferrids::gx::Bounds;
use ferrids::prelude::*;

const CUBE: Bounds = Bounds::new([v16!(-1); 3], [v16!(2); 3]);

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.main.backgrounds.add_bank(ds.vram.g);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L1).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        let mut sent = 0;
        gl.material(&common::paint(Rgb15::YELLOW));
        for x in -10..=10 {
            common::place(gl, Vec3::X * fx!(1.25) * x, fx!(0.4), |gl| {
                if !frame.on || gl.box_test(CUBE) {
                    common::cube(gl);
                    sent += 1;
                }
            });
        }
        console.move_to(1, 1);
        write!(console, "{sent} of 21 sent ");
        if frame.count == 0 {
            ferrids::println!("{sent} sent");
        }
    })
}
