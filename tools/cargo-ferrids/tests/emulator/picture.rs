//! One screen, in the console's five bits a channel.

use std::collections::BTreeSet;
use std::path::Path;

pub type Color = [i32; 3];

#[derive(PartialEq)]
pub struct Picture(Vec<Color>);

impl Picture {
    pub fn both(path: &Path) -> [Self; 2] {
        let image = image::open(path).unwrap().into_rgb8();
        assert_eq!(image.dimensions(), (256, 384));
        let pixels: Vec<Color> =
            image.pixels().map(|pixel| pixel.0.map(|v| i32::from(v) >> 3)).collect();
        [Self(pixels[..256 * 192].into()), Self(pixels[256 * 192..].into())]
    }

    pub fn at(&self, x: usize, y: usize) -> Color {
        self.0[y * 256 + x]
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
