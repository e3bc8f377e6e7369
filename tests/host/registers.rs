//! Layouts and addresses against the numbers in GBATEK.

use std::mem::offset_of;

use ferrids::gx::*;
use ferrids::prelude::*;
use ferrids::regs::{self, DisplayRegisters};

#[test]
fn ports_are_where_gbatek_has_them() {
    macro_rules! check {
        ($($name:ident $low:literal)*) => {$(assert_eq!(regs::$name.address(), 0x0400_0000 + $low);)*};
    }
    check!(MTX_MODE 0x440 MTX_POP 0x448 MTX_MULT_3X3 0x468 MTX_TRANS 0x470 COLOR 0x480 NORMAL 0x484
        TEXCOORD 0x488 VTX_16 0x48C VTX_10 0x490 VTX_XY 0x494 VTX_XZ 0x498 VTX_YZ 0x49C VTX_DIFF 0x4A0
        POLYGON_ATTR 0x4A4 TEXIMAGE_PARAM 0x4A8 PLTT_BASE 0x4AC DIF_AMB 0x4C0 SPE_EMI 0x4C4
        LIGHT_VECTOR 0x4C8 LIGHT_COLOR 0x4CC SHININESS 0x4D0 BEGIN_VTXS 0x500 END_VTXS 0x504
        SWAP_BUFFERS 0x540 VIEWPORT 0x580 BOX_TEST 0x5C0 POS_TEST 0x5C4 VEC_TEST 0x5C8);
    let offsets = [
        offset_of!(DisplayRegisters, backgrounds),
        offset_of!(DisplayRegisters, scroll),
        offset_of!(DisplayRegisters, affine),
        offset_of!(DisplayRegisters, blend),
        offset_of!(DisplayRegisters, blend_fade),
    ];
    assert_eq!(offsets, [0x08, 0x10, 0x20, 0x50, 0x54]);
}

#[test]
fn polygon_attributes_have_their_bits() {
    let none = PolygonAttr::from_bits(0);
    let cases = [
        (none.with_light(LightId::L0).with_light(LightId::L3), 0b1001),
        (none.with_mode(PolygonMode::Decal), 1 << 4),
        (none.with_mode(PolygonMode::Shadow), 3 << 4),
        (none.with_cull(Cull::Front), 1 << 6),
        (none.with_cull(Cull::Back), 1 << 7),
        (none.with_translucent_depth(true), 1 << 11),
        (none.with_far_clipping(true), 1 << 12),
        (none.with_distant_dots(true), 1 << 13),
        (none.with_depth_equal(true), 1 << 14),
        (none.with_fog(true), 1 << 15),
        (none.with_alpha(31), 31 << 16),
        (none.with_id(63), 63 << 24),
        (PolygonAttr::from_bits(!0).with_alpha(0), !(31 << 16)),
    ];
    for (value, bits) in cases {
        assert_eq!(value.to_bits(), bits, "{value:?}");
    }
}

#[test]
fn lighting_values_have_their_bits() {
    let material = Material {
        diffuse: rgb!(1, 2, 3),
        ambient: rgb!(4, 5, 6),
        specular: rgb!(7, 8, 9),
        emission: rgb!(10, 11, 12),
        shininess_table: true,
    };
    let (first, second) = material.to_registers();
    assert_eq!(first.to_bits(), 1 | 2 << 5 | 3 << 10 | 4 << 16 | 5 << 21 | 6 << 26);
    assert_eq!(second.to_bits(), 7 | 8 << 5 | 9 << 10 | 1 << 15 | 10 << 16 | 11 << 21 | 12 << 26);
    assert_eq!(Material::from_registers(first, second), material);
    assert_eq!(DifAmb::from_bits(0).with_sets_vertex_color(true).to_bits(), 1 << 15);
    let direction = Normal::new(v10!(0.5), v10!(-1), V10::EPSILON);
    assert_eq!(
        LightVector::new(LightId::L2, direction).to_bits(),
        256 | 512 << 10 | 1 << 20 | 2 << 30
    );
    assert_eq!(LightColor::new(LightId::L3, Rgb15::BLUE).to_bits(), 31 << 10 | 3 << 30);
}

#[test]
fn texture_and_vertex_values_have_their_bits() {
    let texture = TexImageParam::NONE
        .with_offset(0x1234)
        .with_wrap(Wrap::Mirror, Wrap::Repeat)
        .with_size(16, 1024)
        .with_format(TextureFormat::Compressed4x4)
        .with_color0_transparent(true)
        .with_source(TexCoordSource::Normal);
    assert_eq!(
        texture.to_bits(),
        0x1234 | 0b0111 << 16 | 1 << 20 | 7 << 23 | 5 << 26 | 1 << 29 | 2 << 30
    );
    assert_eq!(tex_coord!(1, -1).to_bits(), 0xFFF0_0010);
    assert_eq!(vertex!(1, -1, 0.5).to_words(), [0xF000_1000, 0x0800]);
    assert_eq!(Vertex10::exact(vertex!(1, -8, 0)).unwrap().to_bits(), 64 | 512 << 10);
    assert_eq!(Vertex10::exact(vertex!(0.01, 0, 0)), None);
    assert_eq!(VertexDiff::between(vertex!(1, 0, 0), vertex!(0.875, 0, 0)).unwrap().to_bits(), 512);
    assert_eq!(VertexDiff::between(vertex!(1, 0, 0), vertex!(1.125, 0, 0)), None);
    assert_eq!(Viewport::FULL.to_bits(), 0xBFFF_0000);
}

#[test]
#[should_panic(expected = "`alpha` is out of range")]
fn a_field_too_wide_panics() {
    let _ = PolygonAttr::new().with_alpha(32);
}

#[test]
fn shininess_tables_follow_their_power() {
    for exponent in [1, 2, 3, 12, 255] {
        for (level, &entry) in ShininessTable::power(exponent).entries().iter().enumerate() {
            assert_eq!(entry, (256.0 * (level as f64 / 128.0).powi(exponent.into())) as u8);
        }
    }
}
