//! The top row is the same six vertices as triangles, as a triangle strip and as a quad strip. The
//! bottom row is a quad, lines and dots.
//!
//! - Hold B: no strips

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

const ZIGZAG: [Vertex; 6] = [
    vertex!(-1, 1, 0),
    vertex!(-1, -1, 0),
    vertex!(0, 1, 0),
    vertex!(0, -1, 0),
    vertex!(1, 1, 0),
    vertex!(1, -1, 0),
];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        gl.poly_fmt(PolygonAttr::new().with_cull(Cull::None));
        let cell = |column: i32, y: F32| Vec3::new(fx!(2.5) * column, y, F32::ZERO);
        let kinds = [Primitive::Triangles, Primitive::TriangleStrip, Primitive::QuadStrip];
        for (column, kind) in (-1..).zip(kinds) {
            common::place(gl, cell(column, fx!(1.5)), F32::ONE, |gl| {
                gl.begin(if frame.on { kind } else { Primitive::Triangles }, |p| {
                    for (index, corner) in ZIGZAG.into_iter().enumerate() {
                        p.color(common::QUARTERS[index % 4]);
                        p.vertex(corner);
                    }
                });
            });
        }
        gl.color(Rgb15::WHITE);
        common::square(gl, cell(-1, fx!(-1.5)), F32::ONE, 0);
        common::place(gl, cell(0, fx!(-1.5)), F32::ONE, |gl| {
            ZIGZAG.windows(2).for_each(|ends| gl.line(ends[0], ends[1]))
        });
        common::place(gl, cell(1, fx!(-1.5)), F32::ONE, |gl| {
            ZIGZAG.into_iter().for_each(|corner| gl.dot(corner))
        });
    })
}
