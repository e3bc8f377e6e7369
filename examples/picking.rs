//! Picking asks the hardware what is drawn at one pixel. The block under the cross turns yellow.
//!
//! - D-pad: move the cross
//! - Hold B: no picking

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    ds.main.backgrounds.add_bank(ds.vram.g);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L1).unwrap();
    let (mut x, mut y) = (52u8, 100u8);
    loop {
        ds.input.update();
        let (right, up) = ds.input.dpad();
        (x, y) =
            (x.saturating_add_signed(right as i8), y.saturating_add_signed(-up as i8).min(191));
        for column in -1..=1 {
            let block = |gl: &mut Gl<Gpu>, color: Rgb15| {
                common::block(gl, Vec3::X * fx!(1.7) * column, fx!(0.5), color)
            };
            let picked = !ds.input.held(Keys::B)
                && gl.picking((x, y), |gl| gl.draws_anything(|gl| block(gl, Rgb15::BLACK)));
            block(&mut gl, if picked { Rgb15::YELLOW } else { Rgb15::BLUE });
        }
        gl.flush();
        wait_for_vblank();
        console.clear();
        console.move_to(usize::from(x / 8), usize::from(y / 8));
        write!(console, "+");
    }
}
