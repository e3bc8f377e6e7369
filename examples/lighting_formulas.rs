//! Where the hardware's lighting parts from the formula in GBATEK, the DS's reference text. The top
//! row is matte, and the bottom row shiny. The last column is the difference times three: red where
//! the hardware is brighter, and blue where the formula is.

#![no_std]
#![no_main]

mod common;

use ferrids::model::{Light, Lighting};
use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    ds.main.backgrounds.add_bank(ds.vram.f);
    let mut console = Console::new(&mut ds.main.backgrounds, Layer::L1).unwrap();
    write!(console, " hardware    GBATEK   difference");
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(rgb!(5, 5, 7));
    gl.ortho(fx!(-3.2)..fx!(3.2), fx!(-2.3)..fx!(2.5), fx!(-2)..fx!(2));

    let lights = [Light::new(Rgb15::WHITE, normal!(1, -0.6, -0.5))];
    let shiny = Material { specular: Rgb15::WHITE, ..Material::BLACK };
    for (material, y) in [(Material::default(), fx!(1.1)), (shiny, fx!(-1.1))] {
        let lighting = Lighting::new(&lights, material);
        let hardware = |normal: Normal| lighting.color(normal);
        let formula = |normal: Normal| lighting.gbatek_formula_color(normal);
        let difference = |normal: Normal| {
            let (a, b) = (hardware(normal), formula(normal));
            ((a - b) * Rgb15::RED + (b - a) * Rgb15::BLUE) * fx!(3)
        };
        let columns: [(F32, &dyn Fn(Normal) -> Rgb15); 3] =
            [(fx!(-2.1), &hardware), (F32::ZERO, &formula), (fx!(2.1), &difference)];
        for (x, shade) in columns {
            common::place(&mut gl, Vec3::new(x, y, F32::ZERO), F32::ONE, |gl| {
                common::sphere_with(gl, 16, |p, normal| p.color(shade(normal)));
            });
        }
    }
    // The picture stays until the next flush.
    gl.flush();
    loop {
        wait_for_vblank();
    }
}
