//! Texture memory, DMA and read-back, on the hardware.

use core::cell::RefCell;

use ferrids::critical_section::{self, Mutex};
use ferrids::gx::{Bounds, Depth};
use ferrids::heapless::Vec;
use ferrids::prelude::*;
use ferrids::regs;
use ferrids::system::interrupt::scanline;
use ferrids::video::{ClearImage, ClearPixel};

#[ferrids::test]
fn a_texture_reads_back_across_the_seam_of_two_banks(mut ds: Ds) {
    static TEXELS: [u8; 1 + 256 * 1024] = {
        let mut bytes = [0; 1 + 256 * 1024];
        (bytes[1], bytes[128 * 1024], bytes[128 * 1024 + 1], bytes[256 * 1024]) = (1, 2, 3, 4);
        bytes
    };
    ds.textures.add_bank(ds.vram.d);
    ds.textures.add_bank(ds.vram.b);
    let texture = ds
        .textures
        .load(&TextureData::new(TextureFormat::Palette256, 512, 512, &TEXELS[1..]))
        .unwrap();
    for offset in [0, 128 * 1024 - 2, 256 * 1024 - 4] {
        let mut bytes = [9; 4];
        ds.textures.edit(|editor| editor.read_texels(&texture, offset, &mut bytes)).unwrap();
        assert_eq!(bytes, TEXELS[1 + offset..][..4]);
    }
}

#[ferrids::test]
fn an_edit_stays_in_the_safe_lines_or_says_that_it_did_not(mut ds: Ds) {
    static SIXTEEN_KIB: [u32; 4096] = [7; 4096];
    ds.textures.add_bank(ds.vram.a);
    ds.textures.add_palette_bank(ds.vram.g);
    let texture =
        ds.textures.load(&TextureData::blank(TextureFormat::Palette256, 128, 128)).unwrap();
    let palette = ds.textures.load_palette(&[Rgb15::RED; 3]).unwrap();
    // SAFETY: words are bytes.
    let bytes = unsafe { SIXTEEN_KIB.align_to().1 };
    while scanline() != 50 {}
    let mut colors = [Rgb15::BLACK; 3];
    let lines = ds.textures.edit(|editor| {
        let start = scanline();
        editor.write_texels(&texture, 0, bytes);
        editor.write_colors(&palette, 1, &[Rgb15::BLUE]);
        editor.read_colors(&palette, 0, &mut colors);
        (start, scanline() < 214)
    });
    assert_eq!((lines, colors), (Ok((192, true)), [Rgb15::RED, Rgb15::BLUE, Rgb15::RED]));
    assert_eq!(ds.textures.edit(|_| while scanline() != 216 {}).unwrap_err().lines, 3);
}

#[ferrids::test]
fn palette_banks_work_in_any_order(mut ds: Ds) {
    const KIB: usize = 1024;
    let (mut e, mut f, mut g) = (Some(ds.vram.e), Some(ds.vram.f), Some(ds.vram.g));
    for order in [b"EFG", b"EGF", b"FEG", b"FGE", b"GEF", b"GFE"] {
        let mut palettes = Vec::<_, 3>::new();
        for &letter in order {
            match letter {
                b'E' => ds.textures.add_palette_bank(e.take().unwrap()),
                b'F' => ds.textures.add_palette_bank(f.take().unwrap()),
                _ => ds.textures.add_palette_bank(g.take().unwrap()),
            }
            let colors = [Rgb15::from_bits(letter.into()); 256];
            assert!(palettes.push(ds.textures.load_palette(&colors).unwrap()).is_ok());
        }
        assert_eq!(ds.textures.free_palette_bytes(), (64 + 16 + 16) * KIB - 3 * 512);
        for (palette, &letter) in palettes.iter().zip(order) {
            let mut last = [Rgb15::BLACK];
            ds.textures.edit(|editor| editor.read_colors(palette, 255, &mut last)).unwrap();
            assert_eq!(last[0].to_bits(), letter.into());
        }
        drop(palettes);
        (e, f, g) =
            (ds.textures.remove_bank(), ds.textures.remove_bank(), ds.textures.remove_bank());
    }
}

#[ferrids::test]
fn a_dropped_rear_plane_is_hidden_and_its_memory_is_reused_last(mut ds: Ds) {
    let pixel = ClearPixel { color: Some(Rgb15::RED), depth: Depth::from_bits(9), fog: false };
    let image = ClearImage::new(&mut ds.textures, ds.vram.c, ds.vram.d, |_, _| pixel).unwrap();
    ds.textures.add_bank(ds.vram.a);
    assert!(regs::DISP3DCNT.read().clear_image());
    assert_eq!(ds.textures.free_bytes(), 128 * 1024);

    drop(image);
    assert!(!regs::DISP3DCNT.read().clear_image());
    assert_eq!(ds.textures.free_bytes(), 3 * 128 * 1024);
    // The plane is still on screen, so slot 0 fills first, though slot 3 is the usual choice.
    let blank = |side| TextureData::blank(TextureFormat::Palette256, side, side);
    let small = ds.textures.load(&blank(8)).unwrap();
    assert_eq!(small.param().offset(), 0);
    let large = ds.textures.load(&blank(512)).unwrap();
    assert_eq!(usize::from(large.param().offset()) * 8, 2 * 128 * 1024);
}

#[ferrids::test]
fn picking_reaches_two_pixels_and_restores_the_view(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    gl.viewport(Viewport::new(64, 32, 191, 95));
    // The middle of column 96 and row 16 from the viewport's top left: (160, 112) on the screen.
    let dot = |gl: &mut Gl<Gpu>| gl.dot(vertex!(0.5078, 0.4844, 0));
    for (x, y) in (156..=164).flat_map(|x| (108..=116).map(move |y| (x, y))) {
        let hit = gl.picking((x, y), |gl| gl.draws_anything(dot));
        assert_eq!(hit, x.abs_diff(160) <= 2 && y.abs_diff(112) <= 2, "{x} {y}");
    }
    assert_eq!(gl.projection_matrix(), Mat4::IDENTITY);
}

#[ferrids::test]
fn work_runs_while_dma_is_still_sending(ds: Ds) {
    static WORDS: Mutex<RefCell<Vec<u32, 8000>>> = Mutex::new(RefCell::new(Vec::new()));
    let mut gl = Gl::new(ds.gpu);
    critical_section::with(|cs| {
        let mut words = WORDS.borrow_ref_mut(cs);
        let list =
            DisplayList::record(&mut *words, |gl| (0..2000).for_each(|_| gl.translate(Vec3::X)));
        assert!(gl.call_list_while(list.unwrap(), || regs::DMA[3].control.read().busy()));
    });
    assert!(!regs::DMA[3].control.read().busy());
    assert_eq!(gl.position_matrix().rows[3][0], fx!(2000));
}

#[ferrids::test]
fn matrices_read_back_and_are_left_as_they_were(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    let (lens, turn) =
        (Mat4::perspective(deg!(60), F32::ONE, fx!(1)..fx!(9)), Mat3::rotation_x(deg!(40)));
    gl.projection(&lens);
    gl.mult_matrix_3x3(&turn);
    assert_eq!((gl.projection_matrix(), gl.position_matrix()), (lens, turn.into()));
    assert_eq!((gl.directional_matrix(), gl.clip_matrix()), (turn, Mat4::from(turn) * lens));
    assert_eq!(Depth::from_z(fx!(1.8), &lens).to_bits().abs_diff(0x4000) / 8, 0);
}

#[ferrids::test]
fn the_box_test_needs_no_set_up_and_spoils_none(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    gl.poly_fmt(PolygonAttr::new().with_far_clipping(false));
    // Only faces that cross the far plane are in view.
    let tunnel = Bounds::new([v16!(-0.5), v16!(-0.5), v16!(-2)], [v16!(1), v16!(1), v16!(4)]);
    assert_eq!(gl.box_test_while(tunnel, || 7), (true, 7));
    assert!(!gl.draws_anything(|gl| gl.line(Vertex::ORIGIN, vertex!(0.5, 0, 2))));
}

#[ferrids::test]
fn distant_dots_are_dropped_past_the_cutoff(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    gl.perspective(deg!(60), F32::ONE, fx!(1)..fx!(9));
    gl.dot_cutoff(fx!(4));
    assert!(gl.draws_anything(|gl| gl.dot(vertex!(0, 0, -3))));
    assert!(!gl.draws_anything(|gl| gl.dot(vertex!(0, 0, -5))));
}

#[ferrids::test]
fn lit_vertices_draws_each_triangle_of_a_slice(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    gl.poly_fmt(PolygonAttr::new().with_cull(Cull::Back));
    let corners = [vertex!(0, 0.5, 0), vertex!(-0.5, 0, 0), vertex!(0.5, 0, 0)];
    // The third triangle faces away.
    let mesh =
        [0, 1, 2, 1, 2, 0, 0, 2, 1, 2, 0, 1, 0, 1, 2].map(|k| (normal!(0, 0, 1), corners[k]));
    for (triangles, drawn) in [0, 1, 2, 2, 3, 4].into_iter().enumerate() {
        let before = gl.ram_count().polygons();
        gl.begin(Primitive::Triangles, |p| p.lit_vertices(&mesh[..3 * triangles]));
        assert_eq!(gl.ram_count().polygons() - before, drawn);
    }
}
