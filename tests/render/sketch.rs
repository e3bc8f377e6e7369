//! Making a frame from corners given in pixels.

use ferrids::gx::{Cull, Opcode, PolygonAttr};
use ferrids::list::Stream;
use ferrids::math::Rgb15;
use ferrids::render::{Frame, Picture};

/// Solid, and seen from both sides.
pub const SOLID: PolygonAttr = PolygonAttr::new().with_cull(Cull::None);

/// Every corner's w. A column is 96 of these units wide, and a row 128 high.
pub const W: i32 = 12288;

#[derive(Default)]
pub struct Sketch {
    pub frame: Frame,
    words: Vec<u32>,
}

impl Sketch {
    pub fn send(&mut self, opcode: Opcode, parameters: &[u32]) -> &mut Self {
        assert_eq!(parameters.len(), opcode.parameter_count());
        self.words.push(opcode as u32);
        self.words.extend(parameters);
        self
    }

    /// A vertex at any place in clip space.
    pub fn corner(&mut self, place: [i32; 4]) -> &mut Self {
        let mut matrix = [0; 16];
        matrix[12..].copy_from_slice(&place.map(i32::cast_unsigned));
        self.send(Opcode::Load4x4, &matrix).send(Opcode::Vertex10, &[0])
    }

    /// A triangle or a quad, at a z from `-W` to `W`.
    pub fn polygon(
        &mut self,
        attributes: PolygonAttr,
        color: Rgb15,
        z: i32,
        corners: &[(i32, i32)],
    ) {
        self.send(Opcode::PolygonAttr, &[attributes.to_bits()]);
        self.send(Opcode::Color, &[color.to_bits().into()]);
        self.send(Opcode::Begin, &[corners.len() as u32 - 3]);
        for (x, y) in corners {
            self.corner([96 * x - W, W - 128 * y, z, W]);
        }
    }

    /// As wide as the screen, from the top down to a row.
    pub fn band(&mut self, attributes: PolygonAttr, color: Rgb15, z: i32, rows: i32) {
        self.polygon(attributes, color, z, &[(0, 0), (0, rows), (256, rows), (256, 0)]);
    }

    pub fn render(&mut self) -> Picture {
        let list = [&[self.words.len() as u32], &self.words[..]].concat();
        self.frame.set_commands(Stream::new(&list).unwrap());
        self.frame.render()
    }
}
