//! The top row has a material's four colours, each alone: diffuse, ambient, specular and emission.
//! The bottom row is one shiny material under four shininess tables: linear, two powers and a hard
//! step.
//!
//! - Hold B: the default material

#![no_std]
#![no_main]

mod common;

use ferrids::heapless::Vec;
use ferrids::prelude::*;

const PARTS: [Material; 4] = [
    Material::matte(rgb!(31, 8, 4)),
    Material { ambient: rgb!(4, 20, 6), ..Material::BLACK },
    Material { specular: Rgb15::WHITE, ..Material::BLACK },
    Material { emission: rgb!(4, 10, 28), ..Material::BLACK },
];

const SHINY: Material =
    Material { specular: Rgb15::WHITE, shininess_table: true, ..Material::matte(rgb!(16, 0, 14)) };

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(rgb!(5, 5, 7));
    gl.ortho(fx!(-4)..fx!(4), fx!(-3)..fx!(3), fx!(-2)..fx!(2));
    gl.light(LightId::L0, Rgb15::WHITE, normal!(0.5, -0.5, -1));
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));

    let mut words = Vec::<u32, 1900>::new();
    let ball = DisplayList::record(&mut words, |gl| common::sphere(gl, 11)).unwrap();
    let step = ShininessTable::new(core::array::from_fn(|level| if level < 80 { 0 } else { 200 }));
    let tables =
        [ShininessTable::LINEAR, ShininessTable::power(3), ShininessTable::power(12), step];

    loop {
        ds.input.update();
        for column in 0..4 {
            gl.shininess(&tables[column]);
            for (material, y) in [(PARTS[column], fx!(1.25)), (SHINY, fx!(-1.25))] {
                gl.material(&if ds.input.held(Keys::B) { Material::default() } else { material });
                let at = Vec3::new(F32::from_int(2 * column as i32 - 3), y, F32::ZERO);
                common::place(&mut gl, at, fx!(0.9), |gl| gl.call_list(ball));
            }
        }
        gl.flush();
        wait_for_vblank();
    }
}
