//! A box in a grid, which moves along one axis until it meets something.
//!
//! Every move of a body is made of these, which is why none ends in a wall or passes through one.
//! Only the tiles that the leading edge crosses are looked up.

use super::outline::{self, Edges, Face, Landing, Obstacle, PIXEL, divide_slowly};
use crate::assets::TileGrid;
use crate::math::Vec2;

pub(super) struct Probe<'a, G: ?Sized> {
    grid: &'a G,
    /// A tile's size, in the units of `area`.
    tile: Vec2<i32>,
    /// The logarithms of those, if both are powers of two.
    shifts: Option<Vec2<u8>>,
    /// From the grid's origin.
    pub area: Edges,
    pub ignores_one_way: bool,
    /// What last stopped it across.
    pub obstacle: Obstacle,
    /// The last slope that it landed on.
    pub slope: Face,
}

impl<'a, G: TileGrid + ?Sized> Probe<'a, G> {
    #[inline(always)]
    pub fn new(grid: &'a G, area: Edges) -> Self {
        let tile = grid.tile_size().map(|side| side.max(1) * PIXEL);
        let is_even = tile.x & (tile.x - 1) | tile.y & (tile.y - 1) == 0;
        let shifts = is_even.then(|| tile.map(|side| 31 - side.leading_zeros() as u8));
        Self {
            grid,
            tile,
            shifts,
            area,
            ignores_one_way: false,
            obstacle: Obstacle::Around,
            slope: Face::default(),
        }
    }

    /// The columns of two places across, and the rows of two down.
    #[inline(always)]
    fn cells(&self, [a, b]: [i32; 2], [c, d]: [i32; 2]) -> ([i32; 2], [i32; 2]) {
        match self.shifts {
            Some(Vec2 { x, y }) => ([a >> x, b >> x], [c >> y, d >> y]),
            None => {
                let Vec2 { x, y } = self.tile;
                (
                    [divide_slowly(a, x), divide_slowly(b, x)],
                    [divide_slowly(c, y), divide_slowly(d, y)],
                )
            }
        }
    }

    /// The box, from a tile's corner.
    #[inline(always)]
    fn within(&self, column: i32, row: i32) -> Edges {
        self.area.moved(-column * self.tile.x, -row * self.tile.y)
    }

    /// Moves right if `WAY` is 1, or left if it is -1, by up to `most`. Gives the length that it went.
    #[ferrids_macros::section(".itcm.collision.tiles_across")]
    #[inline(never)]
    fn go_across_by<const WAY: i32>(&mut self, mut most: i32) -> i32 {
        let ahead = if WAY > 0 { self.area.right } else { self.area.left - 1 };
        let ([mut column, last], [top, bottom]) =
            self.cells([ahead, ahead + WAY * (most - 1)], [self.area.top, self.area.bottom - 1]);
        let mut row = top;
        loop {
            if let Some(shape) = self.grid.shape(column, row)
                && !(shape.is_one_way && (shape.top[0] == shape.top[1] || self.ignores_one_way))
                && let Some(nearer) = outline::across::<WAY>(&shape, self.within(column, row), most)
            {
                (most, self.obstacle) = nearer;
            }
            if row != bottom {
                row += 1;
            } else if column != last {
                (column, row) = (column + WAY, top);
            } else {
                self.area = self.area.moved(WAY * most, 0);
                return most;
            }
        }
    }

    /// Moves right, or left, as far as it can. Gives the length that it went.
    #[inline(always)]
    pub fn go_across(&mut self, by: i32) -> i32 {
        match by {
            0 => 0,
            1.. => self.go_across_by::<1>(by),
            ..0 => self.go_across_by::<-1>(-by),
        }
    }

    /// How far it can go down or up, up to `most`, and what it touches there.
    #[ferrids_macros::section(".itcm.collision.tiles_down")]
    #[inline(never)]
    pub fn look_down<const WAY: i32>(&mut self, most: i32) -> (i32, Landing) {
        let ahead = if WAY > 0 { self.area.bottom } else { self.area.top - 1 };
        let ([left, right], [mut row, last]) =
            self.cells([self.area.left, self.area.right - 1], [ahead, ahead + WAY * most]);
        let (mut column, mut nearest) = (left, (most, Landing::Nothing));
        loop {
            if let Some(shape) = self.grid.shape(column, row)
                && !(shape.is_one_way && self.ignores_one_way)
                && let Some((gap, landing, face)) =
                    outline::down::<WAY>(&shape, self.within(column, row))
                && (gap < nearest.0 || gap == nearest.0 && landing > nearest.1)
            {
                nearest = (gap, landing);
                if landing == Landing::Slope {
                    self.slope = face;
                } else if gap == 0 && landing == Landing::Level {
                    return nearest;
                }
            }
            if column != right {
                column += 1;
            } else if row != last && nearest.1 == Landing::Nothing {
                (column, row) = (left, row + WAY);
            } else {
                return nearest;
            }
        }
    }

    /// Moves down, or up, as far as it can. Gives the length that it went.
    #[inline(always)]
    pub fn go_down(&mut self, by: i32) -> (i32, Landing) {
        let (gap, landing) =
            if by < 0 { self.look_down::<-1>(-by) } else { self.look_down::<1>(by) };
        self.area = self.area.moved(0, if by < 0 { -gap } else { gap });
        (gap, landing)
    }

    /// Whether it overlaps nothing solid.
    #[inline(never)]
    pub fn is_clear(&self) -> bool {
        let Edges { left, top, right, bottom } = self.area;
        let ([left, right], [top, bottom]) = self.cells([left, right - 1], [top, bottom - 1]);
        (top..bottom + 1).all(|row| {
            (left..right + 1).all(|column| {
                let shape = self.grid.shape(column, row);
                !shape.is_some_and(|shape| outline::overlaps(shape, self.within(column, row)))
            })
        })
    }

    /// Takes a box that was put in a wall to the nearest clear place in a straight line, if there
    /// is one within its own size or a tile's. Whether it ends up clear.
    #[cold]
    pub fn escape(&mut self) -> bool {
        if self.is_clear() {
            return true;
        }
        let start @ Edges { left, top, right, bottom } = self.area;
        let size = (right - left).max(bottom - top).max(self.tile.x).max(self.tile.y);
        let past_pixel = |edge: i32| edge & (PIXEL - 1);
        for pixels in 0..=(size / PIXEL).min(64) {
            let far = pixels * PIXEL;
            for (x, y) in [
                (0, -past_pixel(bottom) - far),
                (-past_pixel(right) - far, 0),
                (past_pixel(-left) + far, 0),
                (0, past_pixel(-top) + far),
            ] {
                self.area = start.moved(x, y);
                if self.is_clear() {
                    return true;
                }
            }
        }
        self.area = start;
        false
    }
}
