//! Display lists: recording, decoding and checking.

use fastrand::Rng;
use ferrids::gx::Command;
use ferrids::list::{ListError, ListErrorKind::*};
use ferrids::prelude::*;

#[test]
fn a_recording_is_in_libnds_format() {
    let mut words = Vec::new();
    DisplayList::record(&mut words, |gl| {
        gl.begin(Primitive::Triangles, |p| {
            p.color(Rgb15::RED);
            p.vertex(vertex!(-1, -1, 0));
            p.vertex_xy(v16!(1), v16!(-1));
            p.vertex_xz(v16!(0), v16!(1));
        });
    })
    .unwrap();
    let expected = [9, 0x2523_2040, 0, 31, 0xF000_F000, 0, 0xF000_1000, 0x4126, 0x1000_0000, 0];
    assert_eq!(words, expected);
}

#[test]
fn whatever_is_recorded_decodes_to_the_same() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (mut words, mut sent) = (Vec::new(), Vec::new());
        let list = DisplayList::record(&mut words, |gl| {
            for _ in 0..rng.usize(0..30) {
                let vector = Vec3::from([0; 3].map(|_| F32::from_bits(rng.i32(..))));
                let color = Rgb15::from_bits(rng.u16(..));
                let table = ShininessTable::new([0; 128].map(|_| rng.u8(..)));
                let matrix = Mat4x3::translation(vector);
                let command = match rng.u8(0..5) {
                    0 => (gl.load_identity(), Command::Identity).1,
                    1 => (gl.color(color), Command::Color(color)).1,
                    2 => (gl.scale(vector), Command::Scale(vector)).1,
                    3 => (gl.shininess(&table), Command::Shininess(table)).1,
                    _ => (gl.mult_matrix_4x3(&matrix), Command::Mult4x3(matrix)).1,
                };
                sent.push(command);
            }
        });
        let decoded: Vec<_> = list.unwrap().stream().entries().map(|entry| entry.command).collect();
        assert_eq!(decoded, sent);
    }
}

#[test]
fn each_fault_is_found_at_its_offset() {
    let cases: [(&[u32], _, _); 14] = [
        (&[], 0, Empty),
        (&[3, 0x20, 0], 12, Truncated),
        (&[0x20_0000], 0, TooLong),
        (&[1, 0, 0, 7], 12, TrailingData),
        (&[2, 0x99_0020, 0], 6, UnknownCommand),
        (&[2, 0x2315, 0], 5, MissingParameters),
        (&[2, 0x24, 0], 4, VertexBeforeBegin),
        (&[4, 0x24_2440, 0, 0, 0], 4, UnfinishedPolygon),
        (&[4, 0x40_2440, 3, 0, 0], 4, UnfinishedPolygon),
        (&[4, 0x24_6040, 0, 0, 0], 5, InsidePrimitive),
        (&[2, 0x50, 0], 4, SwapBuffers),
        (&[2, 0x11_1110, 0], 6, StackOverflow),
        (&[2, 0x1211, 2], 5, StackUnderflow),
        (&[1, 0x11], 8, UnbalancedStack),
    ];
    for (words, offset, kind) in cases {
        assert_eq!(DisplayList::new(words).unwrap_err(), ListError { offset, kind }, "{words:x?}");
    }
    assert!(DisplayList::new(&[2, 0x1211, 1, 0, 0]).is_ok());
}

#[test]
fn full_storage_is_an_error() {
    let mut words = ferrids::heapless::Vec::<u32, 8>::new();
    let list = DisplayList::record(&mut words, |gl| gl.load_matrix_4x4(&Mat4::IDENTITY));
    assert_eq!(list.unwrap_err().kind, StorageFull);
}
