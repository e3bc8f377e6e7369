//! A white cube turning under three lights: red from the left, green from above, blue from the right.

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(rgb!(3, 3, 5));
    common::camera(&mut gl, fx!(5));

    gl.light(LightId::L0, Rgb15::RED, normal!(1, 0.3, -0.7));
    gl.light(LightId::L1, Rgb15::GREEN, normal!(0, -1, -0.4));
    gl.light(LightId::L2, Rgb15::BLUE, normal!(-1, 0.3, -0.7));
    gl.material(&Material { ambient: rgb!(3, 3, 3), ..Material::matte(Rgb15::WHITE) });
    gl.poly_fmt(PolygonAttr::new().with_lights(0b0111));

    let mut turn = deg!(35);
    loop {
        gl.with_matrix(|gl| {
            gl.rotate_x(deg!(28));
            gl.rotate_y(turn);
            common::cube(gl);
        });
        gl.flush();
        wait_for_vblank();
        turn += deg!(0.25);
    }
}
