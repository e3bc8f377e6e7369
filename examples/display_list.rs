//! A display list is drawing commands stored in memory, which DMA sends while the processor works.
//! The triangle's list is written by hand. The ball's is recorded, and drawn solid and as a
//! wireframe.
//!
//! - Hold B: draw no lists

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[rustfmt::skip]
static TRIANGLE: [u32; 8] = [
    7,           // the words that follow
    0x2424_2040, // BEGIN_VTXS, COLOR, VTX_10, VTX_10
    0, 0x001F, 48 << 10, 0x3D0 | 0x3D0 << 10,
    0x0000_0024, // VTX_10
    48 | 0x3D0 << 10,
];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::sunlit(ds.gpu);
    let mut words = ferrids::heapless::Vec::<u32, 1100>::new();
    let ball = DisplayList::record(&mut words, |gl| common::sphere(gl, 8)).unwrap();
    let triangle = DisplayList::new(&TRIANGLE).unwrap();
    common::run(gl, ds.input, |gl, frame| {
        if !frame.on {
            return;
        }
        gl.poly_fmt(PolygonAttr::new());
        let turn = gl.call_list_while(triangle, || Mat3::rotation_x(deg!(0.5) * frame.count));
        gl.material(&common::paint(Rgb15::WHITE));
        for (x, attributes) in [(fx!(-1.7), common::LIT), (fx!(1.7), common::LIT.with_wireframe())]
        {
            gl.poly_fmt(attributes);
            common::place(gl, Vec3::X * x, fx!(0.8), |gl| {
                gl.mult_matrix_3x3(&turn);
                gl.call_list(ball);
            });
        }
    })
}
