//! One screen, in the console's five bits a channel.

#![allow(dead_code, reason = "the emulator's tests share it, and each side uses a part")]

use std::collections::BTreeSet;

pub type Color = [i32; 3];

pub const BLACK: Color = [0; 3];
pub const WHITE: Color = [31; 3];
pub const RED: Color = [31, 0, 0];
pub const GREEN: Color = [0, 31, 0];
pub const BLUE: Color = [0, 0, 31];
pub const YELLOW: Color = [31, 31, 0];

#[derive(PartialEq)]
pub struct Picture(Vec<Color>);

impl Picture {
    pub fn new(pixels: &[[u8; 3]]) -> Self {
        let five_bits = |&[r, g, b]: &[u8; 3]| [r as i32 >> 3, g as i32 >> 3, b as i32 >> 3];
        Self(pixels.iter().map(five_bits).collect())
    }

    pub fn at(&self, x: usize, y: usize) -> Color {
        self.0[y * 256 + x]
    }

    /// The pixel at a point of the examples' flat view, which is 8 units by 6.
    pub fn flat(&self, x: f64, y: f64) -> Color {
        self.at((128.0 + 32.0 * x) as usize, (96.0 - 32.0 * y) as usize)
    }

    /// Four pixels around a point of the flat view, in reading order.
    pub fn quarters(&self, x: f64, y: f64, reach: f64) -> [Color; 4] {
        [(-1.0, 1.0), (1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(right, up)| self.flat(x + right * reach, y + up * reach))
    }

    pub fn count(&self, test: impl Fn(Color) -> bool) -> usize {
        self.0.iter().filter(|&&color| test(color)).count()
    }

    /// The pixels from one corner up to, but without, the other.
    pub fn area(&self, (left, top): (usize, usize), (right, bottom): (usize, usize)) -> Self {
        Self((top..bottom).flat_map(|y| (left..right).map(move |x| self.at(x, y))).collect())
    }

    pub fn colors(&self) -> BTreeSet<Color> {
        self.0.iter().copied().collect()
    }
}

/// Whether each channel is within `steps`.
pub fn near(color: Color, expected: Color, steps: i32) -> bool {
    (0..3).all(|channel| (color[channel] - expected[channel]).abs() <= steps)
}

/// Whether one channel is bright and well above the other two.
pub fn mostly(channel: usize, color: Color) -> bool {
    (0..3).all(|other| other == channel || color[channel] >= color[other] + 10)
}

/// Where a point in the camera's space lands, under the examples' 45-degree perspective.
pub fn project([x, y, z]: [f64; 3]) -> (usize, usize) {
    let pixels = 96.0 / 22.5f64.to_radians().tan() / -z;
    ((128.0 + x * pixels) as usize, (96.0 - y * pixels) as usize)
}

/// A point in the space of an upright camera at `eye` that looks at `target`.
pub fn seen_from(eye: [f64; 3], target: [f64; 3], point: [f64; 3]) -> [f64; 3] {
    let from_eye = |to: [f64; 3]| [0, 1, 2].map(|axis| to[axis] - eye[axis]);
    let ([x, y, z], [ahead_x, ahead_y, ahead_z]) = (from_eye(point), from_eye(target));
    let (yaw, pitch) = (ahead_x.atan2(-ahead_z), ahead_y.atan2(ahead_x.hypot(ahead_z)));
    let (x, z) = (x * yaw.cos() + z * yaw.sin(), z * yaw.cos() - x * yaw.sin());
    [x, y * pitch.cos() + z * pitch.sin(), z * pitch.cos() - y * pitch.sin()]
}
