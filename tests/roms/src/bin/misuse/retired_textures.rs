//! Drops textures that the renderer still needs. It asserts where later ones go, and ends by drawing
//! with a dropped one whose memory had to be reused. Right: white, which is untextured.

use ferrids::prelude::*;

const DOT: TextureData = TextureData::new(TextureFormat::Palette4, 8, 8, &[0; 16]);
const RED: TextureData = DOT.with_palette(&[Rgb15::RED]);

fn frame(gl: &mut Gl<Gpu>) {
    gl.begin(Primitive::Triangles, |p| {
        p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
    });
    gl.flush();
    wait_for_vblank();
}

pub fn main(mut ds: Ds) -> ! {
    let mut gl = Gl::new(ds.gpu);
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.e);
    let place = |texture: &Texture| (texture.param().offset(), texture.palette_base().offset());
    let first = ds.textures.load(&RED).unwrap();
    let old = place(&first);
    gl.bind_texture(&first);
    drop(first);
    (0..4).for_each(|_| frame(&mut gl));
    gl.unbind_texture();
    frame(&mut gl);
    let second = ds.textures.load(&RED).unwrap();
    assert!(place(&second).0 != old.0 && place(&second).1 != old.1, "reused too soon");
    (0..3).for_each(|_| frame(&mut gl));
    let third = ds.textures.load(&RED).unwrap();
    assert_eq!(place(&third), old, "never reused");

    gl.bind_texture(&third);
    drop((second, third));
    let whole_bank = TextureData::blank(TextureFormat::Palette256, 512, 256);
    let _green = ds.textures.load(&whole_bank.with_palette(&[Rgb15::GREEN])).unwrap();
    loop {
        frame(&mut gl);
    }
}
