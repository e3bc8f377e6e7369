//! One square, sent in four ways: as full vertices, as 10-bit ones, by changing two coordinates at
//! a time, and by small steps. A full vertex takes two words, and the others one.
//!
//! - Hold B: only the first

#![no_std]
#![no_main]

mod common;

use ferrids::gx::{Vertex10, VertexDiff};
use ferrids::prelude::*;

/// The square's side.
const S: V16 = v16!(4.0 / 64.0);
const O: V16 = V16::ZERO;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    common::run(gl, ds.input, |gl, frame| {
        for column in 0..if frame.on { 4 } else { 1 } {
            let at = Vec3::new(F32::from_int(2 * column) - fx!(3.5), fx!(-0.5), F32::ZERO);
            common::place(gl, at, fx!(16), |gl| {
                gl.begin(Primitive::Quads, |p| {
                    p.vertex(Vertex::ORIGIN);
                    match column {
                        0 => p.vertices([
                            Vertex::new(S, O, O),
                            Vertex::new(S, S, O),
                            Vertex::new(O, S, O),
                        ]),
                        1 => [(4, 0), (4, 4), (0, 4)]
                            .into_iter()
                            .for_each(|(x, y)| p.vertex_10(Vertex10::new(x, y, 0))),
                        2 => {
                            p.vertex_xz(S, O);
                            p.vertex_yz(S, O);
                            p.vertex_xy(O, S);
                        }
                        _ => [(S, O), (O, S), (-S, O)]
                            .into_iter()
                            .for_each(|(x, y)| p.vertex_diff(VertexDiff::new(x, y, O))),
                    }
                });
            });
        }
    })
}
