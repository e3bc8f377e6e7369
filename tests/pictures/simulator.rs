//! Textures, settings and the state of earlier frames reach the picture.

use ferrids::gx::{Depth, Fog};
use ferrids::model::EngineModel;
use ferrids::prelude::*;
use ferrids::render::{Frame, Simulator};
use ferrids::video::{ClearImage, ClearPixel, Shading};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// From (64, 48) to (192, 144), with no matrices.
pub fn square(gl: &mut Gl<impl Sink>) {
    gl.begin(Primitive::Quads, |p| {
        p.vertices([vertex!(-0.5, -0.5, 0), vertex!(0.5, -0.5, 0)]);
        p.vertices([vertex!(0.5, 0.5, 0), vertex!(-0.5, 0.5, 0)]);
    });
}

fn at(ds: &Simulator, x: usize, y: usize) -> [u8; 3] {
    ds.picture().pixel(x, y).to_rgb8()
}

#[test]
fn textures_are_loaded_and_edited_apart_from_another_simulators() {
    let data = TextureData::blank(TextureFormat::Palette4, 8, 8);
    let [mut one, mut other] = [Simulator::new(), Simulator::new()];
    let [texture, _kept] = [&mut one, &mut other].map(|ds| {
        let texture = ds.textures.load(&data.with_palette(&[Rgb15::RED, Rgb15::GREEN])).unwrap();
        ds.gl.bind_texture(&texture);
        square(&mut ds.gl);
        texture
    });
    one.textures.edit(|edit| edit.write_texels(&texture, 0, &[0x55; 16])).unwrap();
    assert_eq!(at(&one, 128, 96), GREEN);
    let palette = texture.palette().unwrap();
    one.textures.edit(|edit| edit.write_colors(palette, 1, &[Rgb15::BLUE])).unwrap();
    assert_eq!([at(&one, 128, 96), at(&other, 128, 96)], [BLUE, RED]);
    one.renderer.set_textures(false);
    assert_eq!(at(&one, 128, 96), [255; 3]);
}

#[test]
fn each_setting_of_the_renderer_shows() {
    let mut ds = Simulator::new();
    ds.gl.poly_fmt(PolygonAttr::new().with_mode(PolygonMode::Toon).with_fog(true).with_id(8));
    square(&mut ds.gl);
    ds.renderer.set_toon_table(Shading::Toon, |red| Rgb15::new(red, 0, 0));
    ds.renderer
        .set_edge_marking(Some(core::array::from_fn(|n| Rgb15::new(0, 31 * u8::from(n == 1), 0))));
    assert_eq!([at(&ds, 128, 96), at(&ds, 64, 96)], [RED, GREEN]);
    ds.renderer
        .set_fog(Some(&Fog::linear(Some(Rgb15::BLUE), Depth::NEAREST..Depth::from_bits(99))));
    assert_eq!(at(&ds, 128, 96), BLUE);
    ds.renderer.set_clear_depth(Depth::NEAREST);
    assert_eq!(ds.picture().polygon_at(128, 96), None);
}

#[test]
fn a_clear_image_scrolls_and_goes_when_dropped() {
    let (mut ds, banks) = Simulator::without_banks();
    assert!(ds.textures.load(&TextureData::blank(TextureFormat::Direct, 8, 8)).is_err());
    ds.renderer.set_clear_color(Rgb15::BLUE);
    let mut image = ClearImage::new(&mut ds.textures, banks.c, banks.d, |x, _| ClearPixel {
        color: Some(if x < 10 { Rgb15::RED } else { Rgb15::GREEN }),
        depth: Depth::FARTHEST,
        fog: false,
    })
    .unwrap();
    assert_eq!([at(&ds, 9, 0), at(&ds, 10, 0)], [RED, GREEN]);
    image.scroll(5, 0);
    assert_eq!([at(&ds, 4, 0), at(&ds, 5, 0)], [RED, GREEN]);
    drop(image);
    assert_eq!(at(&ds, 4, 0), BLUE);
}

#[test]
fn a_pixel_tells_its_polygon_and_its_lights() {
    let mut ds = Simulator::new();
    ds.gl.light(LightId::L2, Rgb15::RED, normal!(0, 0, -1));
    ds.gl.poly_fmt(PolygonAttr::new().with_light(LightId::L2).with_id(7));
    ds.gl.flush();
    ds.gl.begin(Primitive::Triangles, |p| {
        p.normal(normal!(0, 0, 1));
        p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
    });
    ds.gl.flush();
    let picture = ds.picture();
    let polygon = picture.polygon_at(128, 96).unwrap();
    assert_eq!(polygon.attributes.id(), 7);
    let shares = polygon.corners[0].lit.unwrap().shares;
    assert_eq!(shares.map(|share| share.is_some()), [false, false, true, false]);
    assert_eq!(
        Frame::from_bytes(&ds.frame().to_bytes()).unwrap().render().pixels(),
        picture.pixels()
    );
}

/// Leaves something in every part of the engine, and then draws with it for many frames.
fn play(gl: &mut Gl<impl Engine>, frames: usize) {
    gl.perspective(deg!(60), fx!(1.25), fx!(1)..fx!(9));
    gl.rotate_y(deg!(20));
    gl.light(LightId::L1, rgb!(31, 20, 9), normal!(0.2, -0.3, -1));
    gl.material(&Material { specular: Rgb15::gray(9), ..Material::matte(rgb!(20, 25, 30)) });
    gl.poly_fmt(PolygonAttr::new().with_light(LightId::L1).with_cull(Cull::None));
    gl.tex_image_param(TextureData::blank(TextureFormat::Direct, 8, 8).param());
    gl.load_identity();
    gl.translate(vec3!(0, 0, -3));
    gl.scale(vec3!(1, 0.5, 1));
    gl.store_matrix(5);
    for _ in 0..frames {
        gl.flush();
        gl.in_mode(MatrixMode::Texture, |gl| gl.rotate_z(deg!(3)));
        gl.rotate_x(deg!(0.1));
        gl.begin(Primitive::Triangles, |p| p.vertices([Vertex::ORIGIN; 3]));
        gl.with_matrix(|gl| {
            for slot in [None, Some(5)] {
                slot.into_iter().for_each(|slot| gl.restore_matrix(slot));
                gl.begin(Primitive::Triangles, |p| {
                    p.normal(normal!(0, 0.6, 0.8));
                    p.tex_coord(tex_coord!(5, 7));
                    p.vertices([vertex!(0, 1, 0), vertex!(-1, -1, 0), vertex!(1, -1, 0)]);
                });
            }
        });
    }
}

#[test]
fn a_late_frame_has_the_state_of_all_before_it_and_is_no_longer() {
    let frame_after = |frames| {
        let mut ds = Simulator::new();
        play(&mut ds.gl, frames);
        ds.frame()
    };
    let (early, late) = (frame_after(3), frame_after(50));
    assert_eq!(early.commands().words().len(), late.commands().words().len());
    let (mut whole, mut alone) = (Gl::new(EngineModel::new()), EngineModel::new());
    play(&mut whole, 50);
    alone.run(late.commands());
    assert_eq!(alone.vertices().len(), 9);
    assert!(whole.model().vertices().ends_with(alone.vertices()));
}
