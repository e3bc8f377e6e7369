//! One white light shines from the left. A face is brightest when it looks straight at the light. A
//! little ambient light keeps the others from going black.
//!
//! - D-pad: turn the cube

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = Gl::new(ds.gpu);
    ds.renderer.set_clear_color(rgb!(0, 3, 9));
    common::camera(&mut gl, fx!(5));
    gl.light(LightId::L0, Rgb15::WHITE, normal!(1, 0, -0.5));
    // The hardware adds ambient light to the diffuse, so the two share the range.
    gl.material(&Material { ambient: Rgb15::gray(4), ..Material::matte(Rgb15::gray(28)) });
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));

    let (mut yaw, mut pitch) = (deg!(45), deg!(20));
    loop {
        ds.input.update();
        let (right, up) = ds.input.dpad();
        yaw += deg!(2) * right;
        pitch -= deg!(2) * up;
        gl.with_matrix(|gl| {
            gl.rotate_x(pitch);
            gl.rotate_y(yaw);
            common::cube(gl);
        });
        gl.flush();
        wait_for_vblank();
    }
}
