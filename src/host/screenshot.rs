//! What one screen showed.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::io;
use std::path::Path;

use crate::render::snapshot;
use crate::video::{HEIGHT, WIDTH};

/// One screen's picture, from a [`Machine`](super::Machine): every layer and effect, in eight bits a
/// channel. Coordinates are from the top left.
///
/// ```
/// use ferrids::{host::Machine, prelude::*};
///
/// let mut ds = Machine::start(|mut ds| {
///     ds.sub.backgrounds.set_backdrop(Rgb15::RED);
///     loop {
///         wait_for_vblank();
///     }
/// });
/// let [red, green, blue] = ds.run(2).bottom().pixel(128, 96);
/// assert!(red > 240 && green == 0 && blue == 0);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Screenshot(pub(super) Vec<u8>);

impl Screenshot {
    /// Red, green and blue of every pixel, row by row.
    pub fn pixels(&self) -> &[[u8; 3]] {
        self.0.as_chunks().0
    }

    /// One pixel. Panics off the screen.
    #[track_caller]
    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        assert!(x < WIDTH && y < HEIGHT, "({x}, {y}) is off the screen, which is 256 by 192");
        self.pixels()[y * WIDTH + x]
    }

    /// Writes a PNG, and any folder that it needs.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        snapshot::write_png(path.as_ref(), &self.0)
    }

    /// Panics unless every pixel is that of a stored PNG, as
    /// [`Picture::assert_matches`](crate::render::Picture::assert_matches) does. With the environment
    /// variable `FERRIDS_ACCEPT=1`, it stores this picture instead.
    #[track_caller]
    pub fn assert_matches(&self, path: impl AsRef<Path>) {
        snapshot::assert_matches(&self.0, path.as_ref(), &|_, _| String::new());
    }
}

impl fmt::Debug for Screenshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screenshot").finish_non_exhaustive()
    }
}
