//! What the reference frames do not exercise, with figures worked from GBATEK, and what a picture
//! says besides its pixels.

use ferrids::gx::{
    ClearColor, Depth, LightColor, LightVector, Opcode, RenderControl, SwapBuffers, Viewport,
};
use ferrids::model::Mistake;
use ferrids::prelude::*;
use ferrids::render::{Pixel, Scanline};

use crate::sketch::{SOLID, Sketch, W};

const OFF: RenderControl = RenderControl::from_bits(0);
const RED: Pixel = Pixel { red: 63, green: 0, blue: 0, alpha: 31 };
const BLUE: Pixel = Pixel { red: 0, green: 0, blue: 63, alpha: 31 };

#[test]
fn a_viewport_counts_from_the_bottom_and_includes_its_edges() {
    let mut sketch = Sketch::default();
    sketch.send(Opcode::Viewport, &[Viewport::new(10, 20, 109, 69).to_bits()]);
    sketch.band(SOLID, Rgb15::RED, 0, 192);
    for (index, &pixel) in sketch.render().pixels().iter().enumerate() {
        let inside = (10..=109).contains(&(index % 256)) && (122..=171).contains(&(index / 256));
        assert_eq!(pixel == RED, inside, "({}, {})", index % 256, index / 256);
    }
}

#[test]
fn the_equal_test_has_a_margin_of_one_step_of_z() {
    // A unit of z is a step and a third here, which rounds to one; two units round to two.
    for (z, expected) in [(-2, RED), (-1, BLUE), (0, BLUE), (1, BLUE), (2, RED)] {
        let mut sketch = Sketch::default();
        sketch.band(SOLID, Rgb15::RED, 0, 8);
        sketch.band(SOLID.with_depth_equal(true), Rgb15::BLUE, z, 8);
        assert_eq!(sketch.render().pixel(100, 4), expected, "z = {z}");
    }
}

#[test]
fn the_rear_bitmap_scrolls_and_hides_what_is_behind_it() {
    let mut sketch = Sketch::default();
    sketch.frame.registers.control = OFF.with_clear_image(true);
    sketch.frame.registers.clear_image_offset = [250, 254];
    // Column 4 of row 1 is blue and nearest. Its right-hand neighbour is farthest.
    let (textures, entry) = (sketch.frame.textures_mut(), 2 * (256 + 4));
    textures[0x4_0000 + entry..][..2].copy_from_slice(&0xFC00_u16.to_le_bytes());
    textures[0x6_0002 + entry..][..2].copy_from_slice(&0x7FFF_u16.to_le_bytes());
    sketch.band(SOLID, Rgb15::RED, 0, 8);
    let picture = sketch.render();
    assert_eq!([9, 10, 11].map(|x| picture.pixel(x, 3)), [Pixel::default(), BLUE, RED]);
}

#[test]
fn a_translucent_pixel_does_not_blend_with_a_transparent_rear_plane() {
    let mut sketch = Sketch::default();
    sketch.frame.registers.control = OFF.with_blending(true);
    sketch.frame.registers.clear_color = ClearColor::new(Rgb15::BLUE).with_alpha(0);
    sketch.band(SOLID.with_alpha(10), Rgb15::RED, 0, 8);
    let picture = sketch.render();
    assert_eq!(picture.pixel(5, 5), Pixel { alpha: 10, ..RED });
    assert_eq!(picture.pixel(5, 50).to_rgb8(), [0; 3]);
}

#[test]
fn fog_goes_by_w_under_w_buffering_and_may_change_alpha_alone() {
    let mut sketch = Sketch::default();
    sketch.frame.swap = SwapBuffers::new().with_w_buffering(true);
    let registers = &mut sketch.frame.registers;
    // A w of 3 is a depth of 24. Entries are 4 apart, so the fifth applies at 4 + 5 * 4.
    registers.control = OFF.with_fog(true).with_fog_shift(8);
    (registers.fog_offset, registers.fog_color) = (Depth::from_bits(4), Rgb15::BLUE);
    registers.fog_table[4] = 32;
    sketch.band(SOLID.with_fog(true), Rgb15::RED, 0, 8);
    assert_eq!(sketch.render().pixel(5, 5), Pixel { red: 47, green: 0, blue: 15, alpha: 23 });
    sketch.frame.registers.control = sketch.frame.registers.control.with_fog_alpha_only(true);
    assert_eq!(sketch.render().pixel(5, 5), Pixel { alpha: 23, ..RED });
}

#[test]
fn fog_beyond_the_table_has_the_last_density_at_every_shift() {
    for shift in 0..16 {
        let mut sketch = Sketch::default();
        let registers = &mut sketch.frame.registers;
        registers.control = OFF.with_fog(true).with_fog_shift(shift);
        registers.clear_color = ClearColor::new(Rgb15::RED).with_fog(true);
        (registers.fog_color, registers.fog_alpha) = (Rgb15::BLUE, 31);
        // With no shift, the farthest depth is just short of the last entry.
        registers.fog_table[30..].fill(127);
        (registers.clear_depth, registers.fog_offset) = (Depth::FARTHEST, Depth::from_bits(0));
        assert_eq!(sketch.render().pixel(5, 5), BLUE, "shift {shift}");
        // Half as far, an overflow would come back to the table's start.
        sketch.frame.registers.clear_depth = Depth::from_bits(0x4000);
        assert_eq!(sketch.render().pixel(5, 5), if shift == 0 { RED } else { BLUE });
    }
}

#[test]
fn a_swap_among_the_commands_starts_the_picture_afresh() {
    let mut sketch = Sketch::default();
    sketch.band(SOLID, Rgb15::RED, 0, 16);
    sketch.send(Opcode::SwapBuffers, &[0]);
    sketch.band(SOLID, Rgb15::BLUE, W / 2, 8);
    let picture = sketch.render();
    assert_eq!((picture.pixel(5, 5), picture.polygon_at(5, 12)), (BLUE, None));
    assert_eq!(picture.polygon_at(5, 5).unwrap().corners[0].vertex.color, Rgb15::BLUE);
}

#[test]
fn a_pixel_names_its_polygon_and_how_that_was_lit() {
    let mut sketch = Sketch::default();
    sketch.band(SOLID.with_id(1), Rgb15::BLUE, 100, 192);
    let facing = normal!(0, 0, 1);
    sketch
        .send(Opcode::Identity, &[])
        .send(Opcode::LightVector, &[LightVector::new(LightId::L2, normal!(0, 0, -1)).to_bits()])
        .send(Opcode::LightColor, &[LightColor::new(LightId::L2, Rgb15::WHITE).to_bits()])
        .send(Opcode::DifAmb, &[Rgb15::RED.to_bits().into()])
        .send(Opcode::PolygonAttr, &[SOLID.with_id(2).with_light(LightId::L2).to_bits()])
        .send(Opcode::Begin, &[0])
        .send(Opcode::Normal, &[facing.to_bits()]);
    for [x, y] in [[0, 50], [-50, -50], [50, -50]] {
        sketch.corner([x, y, 0, 100]);
    }
    let picture = sketch.render();

    let behind = picture.polygon_at(0, 0).unwrap();
    assert_eq!((behind.command, behind.attributes.id(), behind.corners[0].lit), (10, 1, None));
    let front = picture.polygon_at(128, 96).unwrap();
    assert_eq!((front.command, front.attributes.id()), (23, 2));
    assert!(front.corners.iter().map(|corner| corner.command).eq([19, 21, 23]));
    let lit = front.corners[1].lit.unwrap();
    assert_eq!((lit.command, lit.normal, lit.material.diffuse), (17, facing, Rgb15::RED));
    assert_eq!(lit.shares.map(|share| share.is_some()), [false, false, true, false]);
    let red = lit.shares[2].unwrap().diffuse[0] / ferrids::model::Share::STEP;
    assert_eq!((red, front.corners[1].vertex.color), (29, rgb!(29, 0, 0)));
}

#[test]
fn rows_in_hand_absorb_a_short_overload_but_not_a_long_one() {
    let draw = |layers: i32, rows: i32| {
        let mut sketch = Sketch::default();
        (0..layers).for_each(|z| sketch.band(SOLID, Rgb15::RED, z, rows));
        sketch.render()
    };
    let sustained = draw(8, 192);
    let Scanline { polygons, cycles, .. } = sustained.scanlines()[100];
    assert_eq!((polygons, cycles), (8, 2 * (8 * (8 + 256) + 4)));
    assert!(cycles < Scanline::SUSTAINED_CYCLES);
    assert_eq!(sustained.diagnostics(), []);
    assert_eq!(draw(20, 16).diagnostics(), []);

    // A pair takes 10,592 cycles and gains 4,260, which uses up the start's 100,000 in 16 pairs.
    let overloaded = draw(20, 64);
    assert_eq!(overloaded.scanlines().iter().position(|row| row.slack < 0), Some(30));
    let [diagnostic] = overloaded.diagnostics() else { panic!("{overloaded:?}") };
    assert_eq!((diagnostic.mistake, diagnostic.command), (Mistake::ScanlineOverload, 20 * 11 - 1));
}
