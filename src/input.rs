//! The buttons.

use crate::regs;

bitflags::bitflags! {
    /// A set of buttons.
    #[doc(alias = "KEYPAD_BITS")]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Keys: u16 {
        /// A
        const A = 1 << 0;
        /// B
        const B = 1 << 1;
        /// Select
        const SELECT = 1 << 2;
        /// Start
        const START = 1 << 3;
        /// Right on the D-pad.
        const RIGHT = 1 << 4;
        /// Left on the D-pad.
        const LEFT = 1 << 5;
        /// Up on the D-pad.
        const UP = 1 << 6;
        /// Down on the D-pad.
        const DOWN = 1 << 7;
        /// The right shoulder.
        const R = 1 << 8;
        /// The left shoulder.
        const L = 1 << 9;
    }
}

/// The state of the buttons at the last [`update`](Self::update). A question about several keys is
/// true if it is true of any.
#[derive(Clone, Debug, Default)]
pub struct Input {
    held: Keys,
    before: Keys,
}

impl Input {
    /// Nothing held.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the hardware. Call it once a frame.
    #[doc(alias = "scanKeys")]
    pub fn update(&mut self) {
        self.before = self.held;
        self.held = Keys::from_bits_truncate(!regs::KEYINPUT.read());
    }

    /// Whether a key is down.
    #[doc(alias = "keysHeld")]
    pub fn held(&self, keys: Keys) -> bool {
        self.held.intersects(keys)
    }

    /// Whether a key went down in this frame.
    #[doc(alias = "keysDown")]
    pub fn pressed(&self, keys: Keys) -> bool {
        (self.held - self.before).intersects(keys)
    }

    /// Whether a key came up in this frame.
    #[doc(alias = "keysUp")]
    pub fn released(&self, keys: Keys) -> bool {
        (self.before - self.held).intersects(keys)
    }

    /// The D-pad as x and y, each -1, 0 or 1. Right and up are positive.
    pub fn dpad(&self) -> (i32, i32) {
        let axis =
            |plus: Keys, minus: Keys| i32::from(self.held(plus)) - i32::from(self.held(minus));
        (axis(Keys::RIGHT, Keys::LEFT), axis(Keys::UP, Keys::DOWN))
    }
}
