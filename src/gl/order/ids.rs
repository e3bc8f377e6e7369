//! Polygon IDs for translucent things.
//!
//! The engine drops a translucent pixel if the last one there had the same ID. A frame has many more
//! things than IDs, so the screen is cut into 8x8 cells, and things that share no cell can share an ID.

/// The IDs below this are the game's.
const FIRST: u8 = 32;

/// Pixels, without the right and bottom edges.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Bounds {
    const EVERYTHING: Self =
        Self { left: i32::MIN, top: i32::MIN, right: i32::MAX, bottom: i32::MAX };

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub(crate) fn with(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

/// The first and last column and row of a thing's cells, in three bits each, and two flags.
#[derive(Clone, Copy)]
pub(crate) struct Area(pub(super) u32);

impl Area {
    pub(super) const BITS: u32 = 14;
    pub(super) const ANYWHERE: Self = Self(7 << 3 | 7 << 9);
    pub(crate) const NOWHERE: Self = Self(1);
    const ON_SCREEN: u32 = 1 << 12;
    /// It may have the ID of the thing before it, whatever cells they share.
    const JOINS: u32 = 1 << 13;

    /// Of something in the world.
    #[inline]
    pub(crate) fn new(Bounds { left, top, right, bottom }: Bounds) -> Self {
        let column = |x: i32| x.clamp(0, 255) as u32 / 32;
        let row = |y: i32| (y.clamp(0, 191) as u32 * 171) >> 12; // Divided by 24.
        Self(column(left) | column(right - 1) << 3 | row(top) << 6 | row(bottom - 1) << 9)
    }

    /// A bit for each cell, and whether there are more than something of 32x32 pixels can touch.
    #[inline]
    fn cells(self) -> (u64, bool) {
        let [left, right, top, bottom] = [0, 3, 6, 9].map(|shift| self.0 >> shift & 7);
        let columns = (0xFF >> (7 - right) & 0xFF << left) * 0x0101_0101u32;
        let rows = u64::MAX >> (8 * (7 - bottom)) & u64::MAX << (8 * top);
        let count = (right + 1).saturating_sub(left) * (bottom + 1).saturating_sub(top);
        (rows & (u64::from(columns) << 32 | u64::from(columns)), count > 6)
    }
}

/// Where each ID has been used. Sets of IDs have a bit for each, from [`FIRST`].
pub(super) struct Ids {
    cells: [u64; 32],
    taken: u32,
    large: u32,
    /// The latest things, which have one ID: that ID, its cells before them, and their pixels.
    last: u32,
    before_last: u64,
    last_bounds: Bounds,
    /// The last ID that was given to a small thing, and to a large one, when none was free.
    turns: [u32; 2],
}

impl Ids {
    pub(super) const fn new() -> Self {
        let (last_bounds, turns) = (Bounds::EVERYTHING, [31, 0]);
        Self { cells: [0; 32], taken: 0, large: 0, last: 0, before_last: 0, last_bounds, turns }
    }

    /// The area of the next thing to claim an ID. It joins the latest things if it has no pixel of
    /// theirs. A letter says instead whether it `follows` another in a line.
    pub(super) fn area_on_screen(&mut self, bounds: Bounds, follows: Option<bool>) -> Area {
        let joins = follows.unwrap_or(!bounds.meets(self.last_bounds));
        self.last_bounds = if joins { bounds.with(self.last_bounds) } else { bounds };
        Area(Area::new(bounds).0 | Area::ON_SCREEN | if joins { Area::JOINS } else { 0 })
    }

    /// Keeps the next thing from joining those before it.
    #[inline]
    pub(super) fn part(&mut self) {
        self.last_bounds = Bounds::EVERYTHING;
    }

    pub(super) fn claim(&mut self, area: Area) -> u8 {
        let (cells, is_large) = area.cells();
        if area.0 & Area::JOINS != 0 && !is_large && self.before_last & cells == 0 {
            self.cells[self.last as usize % 32] |= cells;
            return FIRST + self.last as u8;
        }
        // However many there are of one kind, they leave some for the rest: a cloud of sparks
        // for the smoke over it, and both for the panels and the dimming of a menu.
        let (start, end) = match (area.0 & Area::ON_SCREEN != 0, is_large) {
            (false, false) => (0, 21),
            (false, true) => (8, 24),
            (true, false) => (0, 28),
            (true, true) => (8, 32),
        };
        let (mut choices, is_free) = (self.cells[start..end].iter(), |used| used & cells == 0);
        let free = if is_large { choices.rposition(is_free) } else { choices.position(is_free) };
        let index = match free {
            Some(index) => (start + index) as u32,
            None => self.reuse(u32::MAX >> (32 - end) & u32::MAX << start, is_large),
        };
        self.note(index, cells, is_large, area);
        FIRST + index as u8
    }

    /// Notes the use of an ID that the game picked.
    pub(super) fn take(&mut self, id: u8, area: Area) {
        if let Some(index) = id.checked_sub(FIRST) {
            let (cells, is_large) = area.cells();
            self.note(index.into(), cells, is_large, area);
        }
    }

    #[inline]
    fn note(&mut self, index: u32, cells: u64, is_large: bool, area: Area) {
        let used = &mut self.cells[index as usize % 32];
        (self.last, self.before_last) = (index, *used);
        *used |= cells;
        self.taken |= 1 << index;
        self.large |= u32::from(is_large) << index;
        if area.0 & Area::ON_SCREEN == 0 {
            self.part();
        }
    }

    /// The next in turn, since later things have most likely covered it. It avoids those of large
    /// things, which would make the largest holes.
    #[inline]
    fn reuse(&mut self, allowed: u32, is_large: bool) -> u32 {
        let others = allowed & !(1 << self.last);
        let choices = if others & !self.large != 0 { others & !self.large } else { others };
        let turn = &mut self.turns[usize::from(is_large)];
        loop {
            *turn = (*turn + if is_large { 31 } else { 1 }) % 32;
            if choices >> *turn & 1 != 0 {
                return *turn;
            }
        }
    }

    /// A bit for each four IDs, which is set if any is in use.
    pub(super) fn groups(&self) -> u8 {
        (0..8).fold(0, |all, group| all | u8::from(self.taken >> (4 * group) & 15 != 0) << group)
    }

    /// Takes these [`groups`](Self::groups) to be in use everywhere.
    pub(super) fn take_groups(&mut self, groups: u8) {
        for index in (0..32).filter(|index| groups >> (index / 4) & 1 != 0) {
            self.note(index, u64::MAX, false, Area::ANYWHERE);
        }
    }
}
