//! Command streams, each with a CSV of every vertex's colour (5 bits), texture coordinates (12.4) and
//! clip position (20.12), as recorded from melonDS at commit d3cd6164.
//!
//! `lighting` has unit vectors, rotations, zero to four lights, and the table on and off. `overflow`
//! has vectors of any length and scaled directional matrices. `state` has commands in any order: the
//! attribute latch, stacks, every vertex command and every texture mode.

use ferrids::list::Stream;
use ferrids::model::{Event, Interpreter};

macro_rules! vector {
    ($name:literal) => {{
        const BYTES: &[u8] = include_bytes!(concat!($name, ".bin"));
        static WORDS: [u32; BYTES.len() / 4] = ferrids::__private::list_words($name, BYTES);
        (&WORDS, include_str!(concat!($name, ".csv")))
    }};
}

pub static ALL: [(&[u32], &str); 3] = [vector!("lighting"), vector!("overflow"), vector!("state")];

/// Asserts that the stream gives each row in turn, and nothing more.
pub fn check(words: &[u32], csv: &str, interpreter: &mut Interpreter) {
    let mut rows = csv.lines().enumerate().skip(1);
    for entry in Stream::new(words).unwrap().entries() {
        interpreter.execute(&entry.command, &mut |event| {
            let Event::Vertex(vertex) = event else { return };
            let (number, row) = rows.next().expect("more vertices than rows");
            let [r, g, b] = vertex.color.channels().map(i32::from);
            let [s, t] = [vertex.tex_coord.s(), vertex.tex_coord.t()].map(|v| v.to_bits().into());
            let [x, y, z, w] = vertex.position.to_array().map(|axis| axis.to_bits());
            let got = [r, g, b, s, t, x, y, z, w];
            let expected = row.split(',').map(|field| field.parse::<i32>().unwrap());
            assert!(expected.eq(got), "row {number} is {row}, and the model gives {got:?}");
        });
    }
    assert_eq!(rows.next(), None, "more rows than vertices");
}
