//! Texture coordinates can run past a texture's edge, here to twice its size. From the left it is
//! clamped, repeated and mirrored.
//!
//! - Hold B: clamp all three

#![no_std]
#![no_main]

mod common;

use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    let mut texture = common::quartered(&mut ds.textures);
    common::run(gl, ds.input, |gl, frame| {
        for (column, wrap) in (-1..).zip([Wrap::Clamp, Wrap::Repeat, Wrap::Mirror]) {
            let wrap = if frame.on { wrap } else { Wrap::Clamp };
            texture.set_wrap(wrap, wrap);
            gl.bind_texture(&texture);
            common::square(gl, Vec3::X * fx!(2.5) * column, F32::ONE, 32);
        }
    })
}
