//! Where a moving box first meets one tile's shape.
//!
//! Lengths are in 4,096ths of a pixel from the tile's corner. Every answer is exact: a box that
//! stops where it is told to does not overlap the shape, and one step further it would.

use crate::assets::TileShape;
use crate::math::F32;

pub(super) const PIXEL: i32 = F32::ONE.to_bits();
/// The most that a slope to walk on rises, for each pixel across.
pub(super) const STEEPEST: i32 = 2;

/// A box by its edges.
#[derive(Clone, Copy)]
pub(super) struct Edges {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Edges {
    #[inline(always)]
    pub fn moved(self, x: i32, y: i32) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left + x, top: top + y, right: right + x, bottom: bottom + y }
    }
}

/// A shape's top, or its bottom turned upside down, so that less is always further out. Its fields
/// are in pixels.
#[derive(Clone, Copy, Default)]
pub(super) struct Face {
    start: i32,
    /// How much further out it is at its end.
    pub rise: i32,
    pub width: i32,
}

impl Face {
    /// The top if `DOWN` is 1 and the bottom if it is -1, from the left if `ACROSS` is 1.
    #[inline(always)]
    fn of<const ACROSS: i32, const DOWN: i32>(shape: &TileShape) -> Self {
        let [left, right] = if DOWN > 0 { shape.top } else { shape.bottom };
        let (start, end) = if ACROSS > 0 { (left, right) } else { (right, left) };
        let (start, end) = (DOWN * i32::from(start), DOWN * i32::from(end));
        Self { start, rise: start - end, width: i32::from(shape.right) - i32::from(shape.left) }
    }

    /// Where it is, so far along. It rounds outward.
    #[inline(always)]
    pub fn at(&self, along: i32) -> i32 {
        self.start * PIXEL + if self.rise == 0 { 0 } else { divide(-self.rise * along, self.width) }
    }

    /// Whether it is too steep to walk on.
    #[inline(always)]
    pub fn is_steep(&self) -> bool {
        self.rise.abs() > STEEPEST * self.width
    }

    /// Where it is furthest out, within a span.
    #[inline(always)]
    fn peak(&self, from: i32, to: i32) -> i32 {
        self.at(if self.rise > 0 { to } else { from })
    }
}

/// Rounds down. The processor has no instruction to divide, and most divisors are powers of two.
#[inline(always)]
pub(super) fn divide(value: i32, by: i32) -> i32 {
    if by & (by - 1) == 0 {
        value >> (31 - (by | 1).leading_zeros())
    } else {
        divide_slowly(value, by)
    }
}

#[cold]
#[inline(never)]
pub(super) fn divide_slowly(value: i32, by: i32) -> i32 {
    value.div_euclid(by)
}

/// What stops a box that moves across.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// The box overlaps it already.
    Around,
    /// An upright side, which reaches so far above the box's bottom.
    Side { height: i32 },
    /// A slope, met so far `along` by the box's `edge`. `away` is -1 for a floor and 1 for a ceiling.
    Slope { face: Face, along: i32, edge: i32, away: i32 },
}

/// How far a box can go to the right if `WAY` is 1, or the left if it is -1, if that is under `most`.
#[ferrids_macros::section(".itcm.collision.outline")]
#[inline(never)]
pub(super) fn across<const WAY: i32>(
    shape: &TileShape,
    area: Edges,
    most: i32,
) -> Option<(i32, Obstacle)> {
    let (top, bottom) = (Face::of::<WAY, 1>(shape), Face::of::<WAY, -1>(shape));
    let lead = match WAY {
        1 => area.right - i32::from(shape.left) * PIXEL,
        _ => i32::from(shape.right) * PIXEL - area.left,
    };
    let (from, to) = (lead.max(0), (lead + most).min(top.width * PIXEL));
    if from >= to {
        return None;
    }
    let height = area.bottom - top.at(from);
    let (face, edge, away) = if height <= 0 {
        (top, area.bottom, -1)
    } else if shape.is_one_way {
        return None;
    } else if bottom.at(from) >= -area.top {
        (bottom, -area.top, 1)
    } else if lead > 0 {
        return Some((0, Obstacle::Around));
    } else {
        return Some((-lead, Obstacle::Side { height }));
    };
    if face.rise <= 0 || face.at(to) >= edge {
        return None;
    }
    let along = divide((face.start * PIXEL - edge) * face.width, face.rise);
    Some((along - lead, Obstacle::Slope { face, along, edge, away }))
}

/// What stops a box that moves up or down. Of two that are as near, the greater counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Landing {
    Nothing,
    /// The box's corner is on a slope.
    Slope,
    /// The box's edge is on a slope's highest point.
    Peak,
    Level,
    /// The box overlaps it already.
    Around,
}

/// How far a box can go down if `WAY` is 1, or up if it is -1, before it touches a shape. Also the
/// side that it would touch, from the left.
#[inline(always)]
pub(super) fn down<const WAY: i32>(shape: &TileShape, area: Edges) -> Option<(i32, Landing, Face)> {
    let (face, start) = (Face::of::<1, WAY>(shape), i32::from(shape.left) * PIXEL);
    let (left, right, width) = (area.left - start, area.right - start, face.width * PIXEL);
    if right <= 0 || left >= width || WAY < 0 && shape.is_one_way {
        return None;
    }
    let (surface, landing) = match face.rise {
        0 => (face.at(0), Landing::Level),
        1.. if right > width => ((face.start - face.rise) * PIXEL, Landing::Peak),
        ..0 if left < 0 => (face.start * PIXEL, Landing::Peak),
        rise => (face.at(if rise > 0 { right } else { left }), Landing::Slope),
    };
    match surface - if WAY > 0 { area.bottom } else { -area.top } {
        gap @ 0.. => Some((gap, landing, face)),
        _ if shape.is_one_way => None,
        _ => overlaps(*shape, area).then_some((0, Landing::Around, face)),
    }
}

/// Whether a box shares any area with a shape that is solid from every side.
#[cold]
#[inline(never)]
pub(super) fn overlaps(shape: TileShape, area: Edges) -> bool {
    let (top, bottom) = (Face::of::<1, 1>(&shape), Face::of::<1, -1>(&shape));
    let start = i32::from(shape.left) * PIXEL;
    let (from, to) = ((area.left - start).max(0), (area.right - start).min(top.width * PIXEL));
    !shape.is_one_way
        && from < to
        && top.peak(from, to) < area.bottom
        && bottom.peak(from, to) < -area.top
}
