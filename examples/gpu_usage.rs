//! A frame holds 6,144 vertices. These 2,000 quads need more, so the last rows are missing. The
//! hardware keeps the counts below.
//!
//! - Hold B: only 100 quads

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let mut console = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        gl.begin(Primitive::Quads, |p| {
            for cell in 0..if frame.on { 2000 } else { 100 } {
                let (x, y) = (v16!(0.125) * (cell % 50 - 25), v16!(0.125) * (19 - cell / 50));
                p.color(common::QUARTERS[cell as usize % 3]);
                for (right, up) in [(0, 0), (1, 0), (1, 1), (0, 1)] {
                    p.vertex_xy(x + v16!(0.1) * right, y + v16!(0.1) * up);
                }
            }
        });
        let (count, overloads) = (gl.ram_count(), ds.renderer.take_overloads());
        let report = format_args!(
            "polygons {}\nvertices {}\noverflow {}\nlines ahead {}",
            count.polygons(),
            count.vertices(),
            overloads.ram,
            ds.renderer.lines_ahead()
        );
        console.clear();
        write!(console, "{report}");
        if frame.count == 2 {
            ferrids::println!("{report}");
        }
    })
}
