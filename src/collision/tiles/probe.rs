//! A box in a grid, which moves along one axis until it meets something.
//!
//! Every move of a body is made of these, which is why none ends in a wall or passes through one.
//! Only the tiles that the leading edge crosses are looked up.

use super::outline::{self, Edges, Landing, Obstacle, PIXEL, divide};
use crate::assets::TileGrid;
use crate::math::{F32, Vec2};

pub(super) struct Probe<'a, G: ?Sized> {
    grid: &'a G,
    pub tile: Vec2<i32>,
    /// From the grid's origin.
    pub area: Edges,
    pub ignores_one_way: bool,
}

impl<'a, G: TileGrid + ?Sized> Probe<'a, G> {
    #[inline(always)]
    pub fn new(grid: &'a G, area: Edges) -> Self {
        let tile = grid.tile_size().max(Vec2::splat(1));
        Self { grid, tile, area, ignores_one_way: false }
    }

    #[inline(always)]
    fn column(&self, x: i32) -> i32 {
        divide(x >> F32::FRACTION_BITS, self.tile.x)
    }

    #[inline(always)]
    fn row(&self, y: i32) -> i32 {
        divide(y >> F32::FRACTION_BITS, self.tile.y)
    }

    /// The box, from a tile's corner.
    #[inline(always)]
    fn within(&self, column: i32, row: i32) -> Edges {
        self.area.moved(-column * self.tile.x * PIXEL, -row * self.tile.y * PIXEL)
    }

    /// How far it can go to the right or the left, up to `most`, and what is in the way.
    #[inline(always)]
    fn look_across<const WAY: i32>(&self, most: i32) -> (i32, Option<Obstacle>) {
        let ahead = if WAY > 0 { self.area.right } else { self.area.left - 1 };
        let (mut column, last) = (self.column(ahead), self.column(ahead + WAY * (most - 1)));
        let rows = self.row(self.area.top)..self.row(self.area.bottom - 1) + 1;
        let mut nearest = (most, None);
        loop {
            for row in rows.clone() {
                if let Some(shape) = self.grid.shape_at(column, row)
                    && !(shape.is_one_way && self.ignores_one_way)
                    && let Some((gap, obstacle)) =
                        outline::across::<WAY>(&shape, self.within(column, row), nearest.0)
                {
                    nearest = (gap, Some(obstacle));
                }
            }
            if column == last || nearest.1.is_some() {
                return nearest;
            }
            column += WAY;
        }
    }

    /// Moves right, or left, as far as it can. Gives the length that it went.
    #[inline(never)]
    pub fn go_across(&mut self, by: i32) -> (i32, Option<Obstacle>) {
        let (gap, obstacle) = match by {
            0 => (0, None),
            1.. => self.look_across::<1>(by),
            ..0 => self.look_across::<-1>(-by),
        };
        self.area = self.area.moved(if by < 0 { -gap } else { gap }, 0);
        (gap, obstacle)
    }

    /// How far it can go down or up, up to `most`, and what it touches there.
    #[inline(never)]
    pub fn look_down<const WAY: i32>(&self, most: i32) -> (i32, Option<Landing>) {
        let ahead = if WAY > 0 { self.area.bottom } else { self.area.top - 1 };
        let (mut row, last) = (self.row(ahead), self.row(ahead + WAY * most));
        let columns = self.column(self.area.left)..self.column(self.area.right - 1) + 1;
        let mut nearest = (most, None);
        loop {
            for column in columns.clone() {
                if let Some(shape) = self.grid.shape_at(column, row)
                    && !(shape.is_one_way && self.ignores_one_way)
                    && let Some((gap, landing)) =
                        outline::down::<WAY>(&shape, self.within(column, row))
                    && (gap < nearest.0 || gap == nearest.0 && Some(landing) > nearest.1)
                {
                    nearest = (gap, Some(landing));
                }
            }
            if row == last || nearest.1.is_some() {
                return nearest;
            }
            row += WAY;
        }
    }

    /// Moves down, or up, as far as it can. Gives the length that it went.
    #[inline]
    pub fn go_down(&mut self, by: i32) -> (i32, Option<Landing>) {
        let (gap, landing) =
            if by < 0 { self.look_down::<-1>(-by) } else { self.look_down::<1>(by) };
        self.area = self.area.moved(0, if by < 0 { -gap } else { gap });
        (gap, landing)
    }

    /// Whether it overlaps nothing solid.
    #[inline(never)]
    pub fn is_clear(&self) -> bool {
        (self.row(self.area.top)..=self.row(self.area.bottom - 1)).all(|row| {
            (self.column(self.area.left)..=self.column(self.area.right - 1)).all(|column| {
                let shape = self.grid.shape_at(column, row);
                !shape.is_some_and(|shape| outline::overlaps(&shape, self.within(column, row)))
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
        let size = (right - left).max(bottom - top) / PIXEL;
        let past_pixel = |edge: i32| edge & (PIXEL - 1);
        for pixels in 0..=size.max(self.tile.x).max(self.tile.y).min(64) {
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
