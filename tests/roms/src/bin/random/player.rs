//! Plays `program` on the host, for the tests that include both.

use ferrids::host::{Machine, Screenshot};
use ferrids::input::Keys;

/// The first row of the touch screen for each kind of level.
pub const FLAT: i32 = 0;
pub const SOLID: i32 = 64;
pub const RAW: i32 = 128;

#[derive(Clone, Copy, Debug)]
pub enum Turn {
    /// Its kind, and its seed.
    Level(i32, i32),
    Change,
    Disturb,
}

impl Turn {
    /// Where a level is on the touch screen.
    pub fn place(kind: i32, seed: i32) -> (i32, i32) {
        (seed % 256, kind + seed / 256 % 64)
    }

    /// Gives the screens once they stand still.
    pub fn play(self, ds: &mut Machine) -> [Screenshot; 2] {
        println!("{self:?}");
        if ds.frame() == 0 {
            ds.run_until_logged("ready", 60);
        }
        match self {
            Self::Level(kind, seed) => {
                let (x, y) = Self::place(kind, seed);
                ds.touch(x, y)
            }
            Self::Change => ds.hold(Keys::A),
            Self::Disturb => ds.hold(Keys::B),
        };
        ds.run(2).release(Keys::all()).run_until_logged("done", 60).run(2);
        [ds.top(), ds.bottom()]
    }
}
