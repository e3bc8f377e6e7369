//! An unseen box reaches from the red block down to the floor. The hardware darkens whatever lies
//! inside such a shadow volume.
//!
//! - Hold B: no shadow

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    gl.rotate_x(deg!(30));
    gl.rotate_y(deg!(20));
    ds.renderer.set_clear_color(rgb!(10, 18, 28));
    common::run(gl, ds.input, |gl, frame| {
        gl.material(&common::paint(Rgb15::WHITE));
        gl.poly_fmt(common::LIT);
        gl.with_matrix(|gl| {
            gl.translate(vec3!(0, -0.9, 0));
            gl.scale(vec3!(1.6, 0.1, 1.6));
            common::cube(gl);
        });
        gl.material(&common::paint(Rgb15::RED));
        gl.poly_fmt(common::LIT.with_id(1));
        common::place(gl, vec3!(0, 1, 0), fx!(0.5), common::cube);
        if frame.on {
            // Unlit, the cube's normals give the volume this material's emission: black.
            gl.material(&Material::BLACK);
            gl.with_matrix(|gl| {
                gl.scale(vec3!(0.5, 0.95, 0.5));
                gl.shadow_volume(1, 20, common::cube);
            });
        }
        frame.swap = SwapBuffers::new().with_manual_sort(true);
    })
}
