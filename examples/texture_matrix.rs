//! Four sources of texture coordinates. From the left: as they are given, moved by the texture
//! matrix, taken from normals as for a reflection, and taken from vertices.
//!
//! - Hold B: no texture matrix

#![no_std]
#![no_main]

mod common;

use TexCoordSource::{Normal, Raw, TexCoord, Vertex};
use ferrids::prelude::*;

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let gl = common::flat(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    let mut texture = common::quartered(&mut ds.textures);
    texture.set_wrap(Wrap::Repeat, Wrap::Repeat);
    common::run(gl, ds.input, |gl, frame| {
        // The texture matrix counts in 16ths of a texel, so 128 is half of this texture.
        let slide = Mat4x3::translation(vec3!(128, 0, 0));
        let spread = Mat3::scaling(vec3!(128, -128, 0)).into();
        let cells = [(Raw, slide), (TexCoord, slide), (Normal, spread), (Vertex, spread)];
        gl.material(&Material { emission: Rgb15::WHITE, ..Material::BLACK });
        for (x, (source, matrix)) in (-3..).step_by(2).zip(cells) {
            texture.set_source(source);
            gl.bind_texture(&texture);
            gl.in_mode(MatrixMode::Texture, |gl| {
                gl.load_matrix_4x3(if frame.on { &matrix } else { &Mat4x3::IDENTITY })
            });
            gl.color(Rgb15::WHITE);
            gl.tex_coord(tex_coord!(8, 8));
            match source {
                Raw | TexCoord => common::square(gl, Vec3::X * x, fx!(0.875), 16),
                Normal => common::place(gl, Vec3::X * x, fx!(0.875), |gl| common::sphere(gl, 8)),
                Vertex => common::place(gl, Vec3::X * x, fx!(0.875), common::cube),
            }
        }
    })
}
