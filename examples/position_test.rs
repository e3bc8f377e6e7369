//! The position test asks the hardware where a point lands on the screen. A 2D label follows the
//! block, and gives its distance.
//!
//! - Hold B: no label

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    ds.main.backgrounds.add_bank(ds.vram.g);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L1).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        let at = Vec3::new(fx!(1.5) * (deg!(0.1) * frame.count).cos(), fx!(0.8), fx!(-1));
        common::block(gl, at, fx!(0.5), Rgb15::BLUE);
        let clip = gl.position_test(at.try_into().unwrap());
        console.clear();
        if frame.on
            && let Some((x, y)) = Viewport::FULL.project(clip)
        {
            console.move_to(x as usize / 8, y as usize / 8);
            write!(console, "< {:.1}", clip.w);
        }
    })
}
