//! A box that moves through a map of tiles.

mod outline;
mod probe;
mod travel;

use outline::{Edges, PIXEL};
use probe::Probe;
use travel::{BURIED, CEILING, GROUND, LEFT, RIGHT, STRIDE, Travel};

use crate::assets::TileGrid;
use crate::math::{F32, Rect, Vec2};

// With these limits, no sum leaves the range of an `F32`.
const FASTEST: i32 = 4096 * PIXEL;
const LARGEST: i32 = 4096 * PIXEL;
const FURTHEST: i32 = 500_000 * PIXEL;
const HIGHEST_STEP: i32 = 256 * PIXEL;

const NOWHERE: Rect = Rect::new(F32::MIN, F32::MIN, F32::ZERO, F32::ZERO);

/// A box that moves through a map's tiles, and is stopped by their
/// [shapes](crate::assets::TileShape): the hero of a 2D game, an enemy, a shot.
///
/// It [`walk`](Self::walk)s in a game that is seen from the side, and [`slide`](Self::slide)s in one
/// that is seen from above. However fast it goes, it neither enters a wall nor passes through one.
/// If it is put in one, its next move takes it out, provided that a clear place is no further off
/// than its own size or a tile's. Outside the map, nothing is solid.
///
/// ```
/// use ferrids::{collision::TileBody, prelude::*};
/// # use ferrids::{assets::{TileGrid, TileShape}, math::Vec2};
/// # struct Flatland;
/// # impl TileGrid for Flatland {
/// #     fn tile_size(&self) -> Vec2<i32> { Vec2::splat(16) }
/// #     fn shape(&self, _: i32, row: i32) -> Option<TileShape> {
/// #         (row >= 10).then_some(TileShape::block(16, 16))
/// #     }
/// # }
/// # let ground = Flatland;
///
/// let mut hero = TileBody::new((40, 0), (12, 16));
/// for _frame in 0..60 {
///     hero.velocity.x = fx!(1.5);
///     hero.velocity.y += fx!(0.25);
///     hero.walk(&ground);
/// }
/// assert!(hero.is_grounded());
/// assert_eq!((hero.rect.left(), hero.rect.bottom()), (fx!(130), fx!(160)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[doc(alias("platformer", "move_and_slide"))]
pub struct TileBody {
    /// Where it is, in the map's pixels. A move keeps it within 500,000 of the map's origin.
    pub rect: Rect,
    /// In pixels a frame, up to 4,096. Whatever stops it on an axis sets that part to zero.
    pub velocity: Vec2,
    /// The highest ledge that it walks up or down without a jump or a fall. It starts as 1 pixel,
    /// which forgives shapes that do not quite line up.
    pub step_height: F32,
    /// Where its last move left it. Anywhere else may be in a wall.
    known_clear: Rect,
    touched: u8,
    is_dropping: bool,
}

impl TileBody {
    /// At rest, from its top left corner and its size.
    pub fn new(position: impl Into<Vec2>, size: impl Into<Vec2>) -> Self {
        Self::from_rect(Rect::at(position.into(), size))
    }

    /// At rest.
    pub const fn from_rect(rect: Rect) -> Self {
        Self {
            rect,
            known_clear: NOWHERE,
            velocity: Vec2::ZERO,
            step_height: F32::ONE,
            touched: 0,
            is_dropping: false,
        }
    }

    /// Moves by its velocity, for a game that is seen from the side. Add gravity to that first.
    ///
    /// It keeps its speed across as it goes up and down slopes, and stays on them unless it jumps.
    /// One that rises by more than 2 pixels in 1 is a wall, which it slips down.
    pub fn walk(&mut self, tiles: &(impl TileGrid + ?Sized)) {
        self.travel::<_, true>(tiles);
    }

    /// Moves by its velocity, for a game that is seen from above. It slides along walls, and along
    /// slopes whichever way they face.
    pub fn slide(&mut self, tiles: &(impl TileGrid + ?Sized)) {
        self.travel::<_, false>(tiles);
    }

    /// Lets its next move pass down through one-way platforms.
    pub fn drop_through(&mut self) {
        self.is_dropping = true;
    }

    /// Whether its last move ended on the ground, or was stopped on its way down the screen.
    #[doc(alias = "is_on_floor")]
    pub const fn is_grounded(&self) -> bool {
        self.touched & GROUND != 0
    }

    /// Whether its last move was stopped on its way up.
    pub const fn hit_ceiling(&self) -> bool {
        self.touched & CEILING != 0
    }

    /// Whether its last move was stopped on its way across.
    pub const fn hit_wall(&self) -> bool {
        self.wall_side() != 0
    }

    /// Where that wall is: -1 on its left, 1 on its right, or 0 for none.
    pub const fn wall_side(&self) -> i32 {
        (self.touched & RIGHT != 0) as i32 - (self.touched & LEFT != 0) as i32
    }

    /// Whether it overlaps nothing solid. Ask before making it taller, or putting it somewhere else.
    pub fn fits(&self, tiles: &(impl TileGrid + ?Sized)) -> bool {
        Probe::new(tiles, self.edges(tiles.origin())).is_clear()
    }

    /// From a grid's origin. A point has the least size that there is, or it would slip between tiles.
    #[inline(always)]
    fn edges(&self, origin: Vec2<i32>) -> Edges {
        let span = |start: F32, origin: i32, size: F32| {
            let start = start.to_bits().saturating_sub(origin.wrapping_mul(PIXEL));
            let start = start.clamp(-FURTHEST, FURTHEST);
            (start, start + size.to_bits().clamp(1, LARGEST))
        };
        let Rect { position, size } = self.rect;
        let ((left, right), (top, bottom)) =
            (span(position.x, origin.x, size.x), span(position.y, origin.y, size.y));
        Edges { left, top, right, bottom }
    }

    /// Most moves are short, and start where the last one ended, far within the limits.
    #[inline(always)]
    fn travel<G: TileGrid + ?Sized, const WALKS: bool>(&mut self, tiles: &G) {
        let origin = tiles.origin().map(|it| it.wrapping_mul(PIXEL));
        let [Vec2 { x, y }, place, size] =
            [self.velocity, self.rect.position, self.rect.size].map(|it| it.map(F32::to_bits));
        let (left, top) = (place.x.wrapping_sub(origin.x), place.y.wrapping_sub(origin.y));
        let speed = x.unsigned_abs().max(y.unsigned_abs());
        if self.rect != self.known_clear
            || self.is_dropping
            || (size.x | size.y) as u32 >= LARGEST as u32
            || speed >= size.x.min(size.y).min(STRIDE) as u32
            || left.unsigned_abs().max(top.unsigned_abs()) > FURTHEST as u32
        {
            return self.travel_anyhow::<G, WALKS>(tiles);
        }
        let area = Edges { left, top, right: left + size.x, bottom: top + size.y };
        let mut travel = self.set_out::<G, WALKS>(tiles, area);
        travel.start(y);
        let stopped = travel.stride(x, y, y < 0);
        self.arrive(&travel, origin, stopped);
    }

    #[inline(never)]
    fn travel_anyhow<G: TileGrid + ?Sized, const WALKS: bool>(&mut self, tiles: &G) {
        let mut travel = self.set_out::<G, WALKS>(tiles, self.edges(tiles.origin()));
        let fastest = Vec2::splat(F32::from_bits(FASTEST));
        self.velocity = self.velocity.clamp(-fastest, fastest);
        let Vec2 { x, mut y } = self.velocity.map(F32::to_bits);
        if core::mem::take(&mut self.is_dropping) {
            travel.probe.ignores_one_way = true;
            // Once it is any way into a platform, that no longer holds it.
            y += i32::from(WALKS && y == 0);
        }
        let stopped = if self.known_clear == self.rect || travel.probe.escape() {
            travel.go(x, y)
        } else {
            travel.touched = BURIED;
            (true, true)
        };
        self.known_clear.size = self.rect.size;
        self.arrive(&travel, tiles.origin().map(|it| it.wrapping_mul(PIXEL)), stopped);
    }

    #[inline(always)]
    fn set_out<'a, G: TileGrid + ?Sized, const WALKS: bool>(
        &self,
        tiles: &'a G,
        area: Edges,
    ) -> Travel<'a, G, WALKS> {
        let step_height = self.step_height.to_bits().clamp(0, HIGHEST_STEP);
        Travel { probe: Probe::new(tiles, area), touched: self.touched, step_height }
    }

    #[inline(always)]
    fn arrive<G: ?Sized, const WALKS: bool>(
        &mut self,
        travel: &Travel<'_, G, WALKS>,
        origin: Vec2<i32>,
        stopped: (bool, bool),
    ) {
        let Edges { left, top, .. } = travel.probe.area;
        let place =
            Vec2::new(left.wrapping_add(origin.x), top.wrapping_add(origin.y)).map(F32::from_bits);
        (self.rect.position, self.known_clear.position) = (place, place);
        self.touched = travel.touched;
        if travel.touched & BURIED != 0 {
            self.known_clear = NOWHERE;
        }
        if stopped.0 {
            self.velocity.x = F32::ZERO;
        }
        if stopped.1 {
            self.velocity.y = F32::ZERO;
        }
    }
}
