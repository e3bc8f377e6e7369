//! Polygon IDs for translucent things.
//!
//! The engine drops a translucent pixel if the last one there had the same ID. A frame has many more
//! things than IDs, so the screen is cut into 8x8 cells, and things that share no cell can share an ID.

/// The IDs below this are the game's.
const FIRST: u8 = 32;
const CELLS: usize = 64;
/// The most cells of a small thing, which is as many as 32x32 pixels can touch.
const SMALL: usize = 6;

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

    /// Visits the index of each cell.
    #[inline(always)]
    fn each_cell(self, mut visit: impl FnMut(usize)) {
        let [left, right, top, bottom] = [0, 3, 6, 9].map(|shift| (self.0 >> shift & 7) as usize);
        for row in top..bottom + 1 {
            (left..right + 1).for_each(|column| visit((8 * row + column) % CELLS));
        }
    }
}

/// Where each ID has been used. Sets of IDs have a bit for each, from [`FIRST`].
pub(super) struct Ids {
    cells: [u32; CELLS],
    large: u32,
    /// The latest things, which have one ID: that ID as a set, and their cells and pixels.
    last: u32,
    last_cells: u64,
    last_bounds: Bounds,
    /// The last ID that a thing of each size was given when none was free.
    turns: [u8; 3],
}

impl Ids {
    pub(super) const fn new() -> Self {
        let (last_bounds, turns) = (Bounds::EVERYTHING, [31, 0, 0]);
        Self { cells: [0; CELLS], large: 0, last: 0, last_cells: 0, last_bounds, turns }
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
        let on_screen = area.0 & Area::ON_SCREEN != 0;
        if on_screen && self.joins(area) {
            return FIRST + self.last.ilog2() as u8;
        }
        let (mut used, mut count) = (0, 0);
        area.each_cell(|cell| (used, count) = (used | self.cells[cell], count + 1));
        // However many there are of one kind, they leave some for the rest: a cloud of sparks
        // for the smoke over it, both for the panels of a menu, and all for its dimming.
        let (size, allowed, when_full) = match (on_screen, count) {
            (false, ..=SMALL) => (0, span(0, 21), span(0, 21)),
            (false, _) => (1, span(8, 24), span(8, 24)),
            (true, ..=SMALL) => (0, span(0, 26), span(0, 26)),
            (true, CELLS) => (2, span(8, 32), span(30, 32)),
            (true, _) => (1, span(8, 30), span(8, 30)),
        };
        let index = match allowed & !used {
            0 => self.reuse(when_full, size),
            free if size == 0 => free.trailing_zeros(),
            free => free.ilog2(),
        };
        self.large |= u32::from(size != 0) << index;
        self.note(1 << index, area);
        FIRST + index as u8
    }

    /// Gives a small thing the ID of the latest things, if only they have it in its cells. A large
    /// one needs an ID of its own kind.
    fn joins(&mut self, area: Area) -> bool {
        let (mut cells, mut others, mut count) = (0, 0, 0);
        area.each_cell(|cell| {
            others |= if self.last_cells >> cell & 1 == 0 { self.cells[cell] } else { 0 };
            (cells, count) = (cells | 1 << cell, count + 1);
        });
        let joins = area.0 & Area::JOINS != 0 && count <= SMALL && others & self.last == 0;
        if joins {
            self.note(self.last, area);
        }
        self.last_cells = if joins { self.last_cells | cells } else { cells };
        joins
    }

    /// Notes the use of an ID that the game picked.
    pub(super) fn take(&mut self, id: u8, area: Area) {
        if let Some(index) = id.checked_sub(FIRST) {
            self.note(1 << index, area);
        }
    }

    #[inline(always)]
    fn note(&mut self, ids: u32, area: Area) {
        area.each_cell(|cell| self.cells[cell] |= ids);
        self.last = ids;
        if area.0 & Area::ON_SCREEN == 0 {
            self.part();
        }
    }

    /// The next in turn, since later things have most likely covered it. It avoids those of large
    /// things, which would make the largest holes.
    #[inline]
    fn reuse(&mut self, allowed: u32, size: usize) -> u32 {
        let others = allowed & !self.last;
        let choices = if others & !self.large != 0 { others & !self.large } else { others };
        let turn = u32::from(self.turns[size]);
        let index = match size {
            0 => turn + 1 + choices.rotate_right(turn + 1).trailing_zeros(),
            _ => turn + 31 - choices.rotate_right(turn).leading_zeros(),
        } % 32;
        self.turns[size] = index as u8;
        index
    }

    /// A bit for each four IDs, which is set if any is in use.
    pub(super) fn groups(&self) -> u8 {
        let taken = self.cells.iter().fold(0, |all, ids| all | ids);
        (0..8).fold(0, |all, group| all | u8::from(taken >> (4 * group) & 15 != 0) << group)
    }

    /// Takes these [`groups`](Self::groups) to be in use everywhere.
    pub(super) fn take_groups(&mut self, groups: u8) {
        let each = (0..8).map(|group| u32::from(groups >> group & 1) * (15 << (4 * group)));
        let ids: u32 = each.sum();
        self.cells.iter_mut().for_each(|cell| *cell |= ids);
        self.part();
    }
}

/// The set of IDs from `start`, without `end`.
const fn span(start: u32, end: u32) -> u32 {
    u32::MAX >> (32 - end) & u32::MAX << start
}
