//! Areas of the screen that show only some of the planes.

use core::marker::PhantomData;
use core::ops::Range;

use super::{Engine2d, EngineId, Layer, Planes};
use crate::math::Rect;
use crate::system::Global;
use crate::video::{HEIGHT, WIDTH};

/// One of an engine's two rectangular windows. Where they overlap, the first counts.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// ds.main.windows.open(Window::W1, 0..64, 0..64, Region::EMPTY);
/// ds.main.windows.close(Window::W1);
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Window {
    /// The first.
    #[doc(alias = "WINDOW_0")]
    W0,
    /// The second.
    #[doc(alias = "WINDOW_1")]
    W1,
}

/// What a window, or the rest of the screen, shows. Make one from [`Planes`] or a [`Layer`].
///
/// The backdrop shows everywhere. So do blends and fades, unless they are
/// [left out](Self::without_effects).
///
/// ```no_run
/// # use ferrids::{prelude::*, video::*};
/// # fn show(mut ds: Ds) {
/// // A hole in layer 1.
/// ds.main.windows.open(Window::W0, 96..160, 64..128, Region::from(Planes::all() - Planes::L1));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region(u8);

/// In a region, the bit that is the backdrop's among the planes.
const EFFECTS: u8 = 1 << 5;

impl Region {
    /// Every plane.
    pub const ALL: Self = Self(Planes::all().bits());
    /// Only the backdrop.
    pub const EMPTY: Self = Self(EFFECTS);

    /// The same planes, untouched by [`Effects::blend`](super::Effects::blend) and
    /// [`fade`](super::Effects::fade). The brightness of the screen still applies.
    #[must_use]
    pub const fn without_effects(self) -> Self {
        Self(self.0 & !EFFECTS)
    }
}

impl From<Planes> for Region {
    fn from(planes: Planes) -> Self {
        Self((planes & Planes::all()).bits() | EFFECTS)
    }
}

impl From<Layer> for Region {
    fn from(layer: Layer) -> Self {
        Planes::from(layer).into()
    }
}

/// A rectangle, as its registers hold it.
#[derive(Clone, Copy)]
struct Open {
    across: u16,
    down: u16,
    inside: Region,
    /// Whether it should be 256 wide, which the registers cannot say.
    full_width: bool,
}

/// The registers cannot be read.
struct State {
    rectangles: [Option<Open>; 2],
    sprites: Option<Region>,
    outside: Region,
}

/// The start and the end of a range, cut to `0..most`, as a window's register holds them. An end of
/// 256 is written as 0.
pub(super) fn edges(range: &Range<i32>, most: usize) -> u16 {
    let [start, end] = [range.start, range.end].map(|edge| edge.clamp(0, most as i32) as u16);
    if start < end { start << 8 | end & 0xFF } else { 0 }
}

fn change(engine: EngineId, change: impl FnOnce(&mut State)) {
    static STATES: Global<[State; 2]> = Global::new(
        [const { State { rectangles: [None; 2], sprites: None, outside: Region::ALL } }; 2],
    );
    STATES.with(|states| {
        change(&mut states[engine as usize]);
        states[engine as usize].apply(engine);
    });
}

impl State {
    fn apply(&self, engine: EngineId) {
        let last_column = |other: Option<Open>| {
            Some(Open { across: 255 << 8, ..other.filter(|other| other.full_width)? })
        };
        let [first, second] = self.rectangles;
        let both = [first.or(last_column(second)), second.or(last_column(first))];
        let words = [
            both.map(|open| open.map_or(0, |open| open.across)),
            both.map(|open| open.map_or(0, |open| open.down)),
        ];
        let [first, second] = both.map(|open| open.map(|open| open.inside));
        let regions = [first, second, Some(self.outside), self.sprites];
        let registers = &engine.registers().windows;
        // SAFETY: these only change the picture.
        unsafe {
            for (register, [low, high]) in registers.iter().zip(words) {
                register.write(u32::from(high) << 16 | u32::from(low));
            }
            registers[2].write(u32::from_le_bytes(regions.map(|it| it.map_or(0, |it| it.0))));
        }
        let open = [first, second, self.sprites];
        let bits = open.iter().rfold(0, |bits, it| bits << 1 | u8::from(it.is_some()));
        engine.modify_control(|control| control.with_windows(bits));
    }
}

/// An engine's windows: two rectangles, and a third in the shape of some sprites. Each one, and the
/// rest of the screen, shows its own choice of planes. Change them in the vertical blank.
///
/// The hardware has two faults. A rectangle whose top is on lines 1 to 6 starts at line 0. And one can
/// be only 255 wide, so one as wide as the screen borrows the other for its last column, and lacks that
/// column while both are open. [`Scanlines::window`](super::Scanlines::window) gives other shapes.
///
/// ```no_run
/// # use ferrids::{prelude::*, video::{Planes, Region, Window}};
/// # fn spotlight(mut ds: Ds) {
/// // Dim everything but a square.
/// ds.main.effects.fade(Planes::all(), -10);
/// ds.main.windows.open(Window::W0, 96..160, 64..128, Region::ALL.without_effects());
/// # }
/// ```
pub struct Windows<E>(pub(super) PhantomData<E>);

impl<E: Engine2d> Windows<E> {
    /// Opens a rectangle over these columns and lines, or moves it. It is cut to the screen.
    #[doc(alias("windowEnable", "windowSetBounds", "bgWindowEnable", "oamWindowEnable"))]
    #[doc(alias("windowEnableSub", "windowSetBoundsSub", "bgWindowDisable", "oamWindowDisable"))]
    pub fn open(
        &mut self,
        window: Window,
        x: Range<i32>,
        y: Range<i32>,
        inside: impl Into<Region>,
    ) {
        let full_width = x.start <= 0 && x.end >= WIDTH as i32;
        let across = edges(&x, WIDTH - usize::from(full_width));
        let open = Open { across, down: edges(&y, HEIGHT), inside: inside.into(), full_width };
        change(E::ID, |state| state.rectangles[window as usize] = Some(open));
    }

    /// As [`open`](Self::open), over a [`Rect`].
    pub fn open_rect(
        &mut self,
        window: Window,
        area: impl Into<Rect<i32>>,
        inside: impl Into<Region>,
    ) {
        let (x, y) = area.into().spans();
        self.open(window, x, y, inside);
    }

    /// Closes a rectangle.
    #[doc(alias("windowDisable", "windowDisableSub"))]
    pub fn close(&mut self, window: Window) {
        change(E::ID, |state| state.rectangles[window as usize] = None);
    }

    /// Opens the window that is made of the [`window`](super::Sprite::window) sprites. Where it
    /// overlaps a rectangle, the rectangle counts.
    #[doc(alias = "WINDOW_OBJ")]
    pub fn open_sprites(&mut self, inside: impl Into<Region>) {
        let inside = inside.into();
        change(E::ID, |state| state.sprites = Some(inside));
    }

    /// Closes the sprite window.
    pub fn close_sprites(&mut self) {
        change(E::ID, |state| state.sprites = None);
    }

    /// Sets what the rest of the screen shows while any window is open. At first that is everything.
    #[doc(alias = "WINDOW_OUT")]
    pub fn set_outside(&mut self, outside: impl Into<Region>) {
        let outside = outside.into();
        change(E::ID, |state| state.outside = outside);
    }
}
