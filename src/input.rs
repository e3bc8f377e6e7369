//! The buttons, the touch screen and the lid.

use ferrids_arm7::{Status, Touch};

use crate::math::Vec2;
use crate::regs;
use crate::system::arm7;

bitflags::bitflags! {
    /// A set of buttons.
    ///
    /// Join them with `|`. X, Y, the pen and the lid come by way of the ARM7, and so can be up to a frame
    /// older than the rest.
    ///
    /// ```
    /// use ferrids::prelude::*;
    ///
    /// let mut input = Input::new();
    /// input.feed(Keys::L, None);
    /// // Either shoulder, but not both.
    /// assert!(input.held(Keys::L | Keys::R) && !input.keys().contains(Keys::L | Keys::R));
    /// ```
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
        /// X
        const X = Status::X;
        /// Y
        const Y = Status::Y;
        /// The pen is on the screen.
        const TOUCH = Status::TOUCH;
        /// The lid is closed. See [`set_sleep_on_lid`](crate::system::set_sleep_on_lid).
        const LID = Status::LID;
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Keys {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.bits().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Keys {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u16::deserialize(deserializer).map(Self::from_bits_truncate)
    }
}

const KEYS: usize = Keys::all().bits().count_ones() as usize;

/// The controls as they were at the last [`update`](Self::update). A question about several keys is
/// true if it is true of any.
///
/// Update it exactly once a frame: a second update forgets what was [`pressed`](Self::pressed), and a tap
/// that falls between two updates is never seen.
///
/// ```no_run
/// # use ferrids::prelude::*;
/// # fn run(mut ds: Ds, mut x: i32, mut jumps: u32) {
/// loop {
///     wait_for_vblank();
///     ds.input.update();
///     x += ds.input.dpad().0;
///     if ds.input.pressed(Keys::A | Keys::TOUCH) {
///         jumps += 1;
///     }
/// }
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    held: Keys,
    before: Keys,
    repeated: Keys,
    /// For each key that is held, the frames until it next repeats.
    countdowns: [u8; KEYS],
    delay: u8,
    interval: u8,
    touch: (i32, i32),
    pressure: Option<u8>,
}

impl Input {
    /// Nothing held.
    pub const fn new() -> Self {
        let none = Keys::empty();
        let countdowns = [0; KEYS];
        Self {
            held: none,
            before: none,
            repeated: none,
            countdowns,
            delay: 30,
            interval: 6,
            touch: (0, 0),
            pressure: None,
        }
    }

    /// Reads the hardware. Call it once a frame.
    #[doc(alias = "scanKeys")]
    pub fn update(&mut self) {
        let Status { keys, touch: Touch { pixel: [x, y], pressure }, .. } = arm7::status();
        let keys = Keys::from_bits_truncate(!regs::KEYINPUT.read() & 0x3FF | keys);
        self.feed(keys, keys.contains(Keys::TOUCH).then_some((x.into(), y.into())));
        self.pressure = (pressure > 0).then_some(pressure);
    }

    /// Starts a frame with these controls in place of the hardware's: for a host test, or a replay.
    pub fn feed(&mut self, mut held: Keys, touch: Option<(i32, i32)>) {
        held.set(Keys::TOUCH, touch.is_some());
        (self.before, self.held, self.repeated) = (self.held, held, held - self.held);
        (self.touch, self.pressure) = (touch.unwrap_or(self.touch), None);
        for (bit, countdown) in self.countdowns.iter_mut().enumerate() {
            let key = Keys::from_bits_retain(1 << bit);
            *countdown = match (held & self.before).contains(key) {
                false => self.delay,
                true if *countdown > 1 => *countdown - 1,
                true => {
                    self.repeated |= key;
                    self.interval
                }
            };
        }
    }

    /// Gives the touch that was just [fed](Self::feed) a [`pressure`](Self::pressure).
    pub fn feed_pressure(&mut self, pressure: u8) {
        self.pressure = Some(pressure);
    }

    /// Every key that is down.
    pub fn keys(&self) -> Keys {
        self.held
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

    /// Whether a key went down in this frame, or repeats as a keyboard's does.
    #[doc(alias = "keysDownRepeat")]
    pub fn repeated(&self, keys: Keys) -> bool {
        self.repeated.intersects(keys)
    }

    /// Sets the frames until a key first repeats, and between repeats. They start as 30 and 6.
    #[doc(alias = "keysSetRepeat")]
    pub fn set_repeat(&mut self, delay: u8, interval: u8) {
        (self.delay, self.interval) = (delay, interval);
    }

    /// The D-pad as x and y, each -1, 0 or 1. Right and up are positive.
    pub fn dpad(&self) -> (i32, i32) {
        let axis =
            |plus: Keys, minus: Keys| i32::from(self.held(plus)) - i32::from(self.held(minus));
        (axis(Keys::RIGHT, Keys::LEFT), axis(Keys::UP, Keys::DOWN))
    }

    /// The pixel under the pen, from the top left, by the user's calibration.
    ///
    /// The panel's readings jump as the pen lands and lifts. Those are dropped.
    #[doc(alias = "touchRead")]
    pub fn touch(&self) -> Option<(i32, i32)> {
        self.held(Keys::TOUCH).then_some(self.touch)
    }

    /// As [`touch`](Self::touch), as a [`Vec2`].
    pub fn touch_point(&self) -> Option<Vec2<i32>> {
        self.touch().map(Vec2::from)
    }

    /// How hard the pen presses, from 1 to 255. A finger, being wider, reads higher than a stylus.
    ///
    /// Panels differ, so compare it with this player's other touches. It is `None` with no touch,
    /// and always on melonDS and on a DSi whose touch chip imitates the DS's.
    pub fn pressure(&self) -> Option<u8> {
        self.pressure.filter(|_| self.held(Keys::TOUCH))
    }

    /// Where the pen is, or where it was lifted.
    pub fn last_touch(&self) -> (i32, i32) {
        self.touch
    }
}

impl Default for Input {
    fn default() -> Self {
        Self::new()
    }
}
