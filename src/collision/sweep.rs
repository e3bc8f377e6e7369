//! Finding the triangles that a moving box might touch.

use super::collider::{Collider, Shape};
use super::triangle::Triangle;
use super::vector::{EXTRA, UNIT, Vector, narrow, wide};
use crate::assets::collision::records::{DEPTH, LAST_CELL, LEAF, Node, link_parts};
use crate::assets::{CollisionData, Surface};
use crate::math::{Angle, Vec3};

/// The longest sweep. With a collider's own limit, this keeps every length under 2^30.
pub(super) const LONGEST: i32 = 4096 << 16;

/// A box around `origin`, from `low` to `high`, that goes `reach` in `direction`.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    pub origin: Vec3,
    pub low: Vector,
    pub high: Vector,
    pub direction: Vector,
    pub reach: i32,
}

/// Takes a triangle and the reach so far. It may give a shorter reach, past which nothing matters.
pub(super) type Visit<'a> = dyn FnMut(&Triangle, i32) -> Option<i32> + 'a;

/// A sweep through one collider. What is not in the world's axes is in the collider's, in 20.12.
struct Search<'a> {
    sweep: &'a mut Sweep,
    visit: &'a mut Visit<'a>,
    /// The cosine and sine of the collider's yaw, if it has one.
    turn: Option<(i32, i32)>,
    /// From the collider's origin to the sweep's, along the world's axes.
    offset: Vector,
    centre: Vector,
    half: Vector,
    direction: Vector,
}

/// The cosine and sine of a yaw, as a direction.
#[inline]
pub(super) fn turn_by(yaw: Angle) -> (i32, i32) {
    let Vector { x, z, .. } = Vector::new(yaw.cos().to_bits(), 0, yaw.sin().to_bits()).split().0;
    (x, z)
}

#[inline(always)]
pub(super) fn turned(vector: Vector, (cos, sin): (i32, i32)) -> Vector {
    let Vector { x, y, z } = vector;
    Vector::new(narrow(wide(x, cos) + wide(z, sin)), y, narrow(wide(z, cos) - wide(x, sin)))
}

#[inline(always)]
fn overlap([low, high]: [Vector; 2], [other_low, other_high]: [Vector; 2]) -> bool {
    let (above, below) = (other_high - low, high - other_low);
    above.x | above.y | above.z | below.x | below.y | below.z >= 0
}

impl Sweep {
    /// Visits each of a collider's triangles that may be in the way, the nearer ones first on the whole.
    pub fn through<'a>(&'a mut self, collider: &Collider<'_>, visit: &'a mut Visit<'a>) {
        let offset =
            Vector::bits(self.origin).zip(Vector::bits(collider.position), i32::saturating_sub);
        if matches!(collider.shape, Shape::None) || offset.magnitudes() >= 1 << 25 {
            return;
        }
        let mut centre = offset + (self.low + self.high).map(|axis| axis >> (EXTRA + 1));
        let mut half = (self.high - self.low).map(|axis| (axis >> (EXTRA + 1)) + 3);
        let (mut direction, mut turn) = (self.direction, None);
        if collider.yaw != Angle::ZERO {
            let (cos, sin) = turn_by(collider.yaw);
            (centre, direction) = (turned(centre, (cos, -sin)), turned(direction, (cos, -sin)));
            half = Vector::new(half.x + half.z, half.y, half.x + half.z);
            turn = Some((cos, sin));
        }
        let offset = offset.map(|axis| axis << EXTRA);
        let mut search = Search { sweep: self, visit, turn, offset, centre, half, direction };
        match &collider.shape {
            Shape::Mesh(data) => search.tree(data),
            &Shape::Cuboid(low, high) => search.cuboid([Vector::bits(low), Vector::bits(high)]),
            Shape::None => {}
        }
    }
}

impl Search<'_> {
    /// The box around the whole sweep, along the collider's axes.
    fn bounds(&self) -> [Vector; 2] {
        let travel = self.direction.times(self.sweep.reach >> EXTRA);
        let (back, ahead) = (travel.map(|axis| axis.min(0)), travel.map(|axis| axis.max(0)));
        [self.centre - self.half + back, self.centre + self.half + ahead]
    }

    /// Visits a triangle of the collider's, and says whether the reach has changed.
    #[inline(always)]
    fn offer(&mut self, [a, b, c]: [Vector; 3], normal: Vector, surface: Surface) -> bool {
        let fine = |corner: Vector| corner.map(|axis| axis << EXTRA);
        let (mut corners, mut normal) = ([fine(a), fine(b), fine(c)], normal);
        if let Some(turn) = self.turn {
            turn_all(&mut corners, &mut normal, turn);
        }
        let [a, b, c] = corners;
        let corners = [a - self.offset, b - self.offset, c - self.offset];
        let found = (self.visit)(&Triangle { corners, normal, surface }, self.sweep.reach);
        found.map(|reach| self.sweep.reach = reach).is_some()
    }

    #[inline(never)]
    fn cuboid(&mut self, [low, high]: [Vector; 2]) {
        // Bits 0, 1 and 2 of a corner's number are its x, y and z.
        const FACES: [([u8; 4], Vector); 6] = [
            ([2, 3, 7, 6], Vector::UP),
            ([0, 1, 5, 4], Vector::UP),
            ([0, 2, 6, 4], Vector::new(UNIT, 0, 0)),
            ([1, 3, 7, 5], Vector::new(UNIT, 0, 0)),
            ([0, 1, 3, 2], Vector::new(0, 0, UNIT)),
            ([4, 5, 7, 6], Vector::new(0, 0, UNIT)),
        ];
        let corner = |number: u8| {
            let end = |bit: u8| if number & bit == 0 { low } else { high };
            Vector::new(end(1).x, end(2).y, end(4).z)
        };
        let bounds = self.bounds();
        if !overlap(bounds, [low, high]) {
            return;
        }
        for &([first, second, third, fourth], normal) in &FACES {
            let (from, to) = (corner(first), corner(third));
            if overlap(bounds, [from, to]) {
                for between in [second, fourth] {
                    self.offer([from, corner(between), to], normal, Surface::NONE);
                }
            }
        }
    }

    #[ferrids_macros::section(".itcm.collision.tree")]
    #[inline(never)]
    fn tree(&mut self, data: &CollisionData<'_>) {
        let (low, high) = data.bounds();
        let (low, shift) = (Vector::bits(low), data.header[6]);
        let mut bounds = self.bounds();
        if !overlap(bounds, [low, Vector::bits(high)]) {
            return;
        }
        let mut cells = Cells::new(bounds, low, shift);
        let line = (self.sweep.reach > 0).then(|| Line {
            start: (self.centre - low).map(|axis| axis << 1 >> shift),
            half: self.half.map(|axis| (axis << 1 >> shift) + 3),
            direction: self.direction,
        });
        let Vector { x, y, z } = self.direction;
        let backward = u32::from(x < 0) | u32::from(y < 0) << 1 | u32::from(z < 0) << 2;
        let mut walk = Walk { waiting: [0; DEPTH + 1], count: 1, backward };
        while let Some((first, count)) = match &line {
            None => walk.next_leaf(data.nodes, &cells, |_| true),
            Some(line) => walk.next_leaf(data.nodes, &cells, |node| line.meets(node)),
        } {
            for &[ab, c, x, y, z] in data.triangles.get(first..first + count).unwrap_or_default() {
                let vertex = |index: u32| Vector::from_words(data.vertices[index as usize]);
                let corners @ [a, b, last] =
                    [vertex(ab & 0xFFFF), vertex(ab >> 16), vertex(c & 0xFFFF)];
                let around = [
                    a.zip(b, i32::min).zip(last, i32::min),
                    a.zip(b, i32::max).zip(last, i32::max),
                ];
                if overlap(bounds, around)
                    && self.offer(corners, Vector::from_words([x, y, z]), Surface((c >> 16) as u16))
                {
                    bounds = self.bounds();
                    cells = Cells::new(bounds, low, shift);
                }
            }
        }
    }
}

#[inline(never)]
fn turn_all(corners: &mut [Vector; 3], normal: &mut Vector, turn: (i32, i32)) {
    corners.iter_mut().chain([normal]).for_each(|vector| *vector = turned(*vector, turn));
}

/// A box on the tree's grid. Taking a node's span from an axis clears a guard bit unless they overlap.
struct Cells([u32; 3]);

impl Cells {
    const GUARDS: u32 = 0x8000_8000;

    fn new([low, high]: [Vector; 2], origin: Vector, shift: u32) -> Self {
        let cell = |axis: i32| (axis >> shift).clamp(0, LAST_CELL as i32);
        let (first, last) = ((low - origin).map(cell), (high - origin).map(cell));
        let Vector { x, y, z } =
            first.zip(last, |first, last| last | (LAST_CELL as i32 - first) << 16);
        Self([x as u32 | Self::GUARDS, y as u32 | Self::GUARDS, z as u32 | Self::GUARDS])
    }

    #[inline(always)]
    fn meets(&self, node: &Node) -> bool {
        let axis = |axis: usize| self.0[axis].wrapping_sub(node[axis]);
        axis(0) & axis(1) & axis(2) & Self::GUARDS == Self::GUARDS
    }
}

/// A box that moves along an endless line, in half cells.
struct Line {
    start: Vector,
    half: Vector,
    direction: Vector,
}

impl Line {
    /// Whether it passes through the node as seen along each axis. That needs no division.
    #[inline(always)]
    fn meets(&self, &[x, y, z, _]: &Node) -> bool {
        let spans = Vector::from_words([x, y, z]);
        let (first, end) =
            (spans.map(|span| span & 0xFFFF), spans.map(|span| 0x8000 - (span >> 16)));
        let (to, size, way) = (first + end - self.start, end - first + self.half, self.direction);
        let passes = |axes: fn(Vector) -> (i32, i32)| {
            let (to, size, way) = (axes(to), axes(size), axes(way));
            (wide(to.0, way.1) - wide(to.1, way.0)).abs()
                <= wide(size.0, way.1.abs()) + wide(size.1, way.0.abs())
        };
        passes(|v| (v.x, v.z)) && passes(|v| (v.x, v.y)) && passes(|v| (v.y, v.z))
    }
}

/// The nodes that are still to be searched.
struct Walk {
    waiting: [u32; DEPTH + 1],
    count: usize,
    /// A bit for each axis along which the higher child is the nearer.
    backward: u32,
}

impl Walk {
    /// The first triangle and the count of the next leaf that the sweep meets.
    #[ferrids_macros::section(".itcm.collision.next_leaf")]
    #[inline(never)]
    fn next_leaf(
        &mut self,
        nodes: &[Node],
        cells: &Cells,
        meets: impl Fn(&Node) -> bool,
    ) -> Option<(usize, usize)> {
        let (cells, mut count) = (Cells(cells.0), self.count);
        loop {
            count = count.checked_sub(1)?;
            let mut index = *self.waiting.get(count)? as usize;
            while let Some(node) = nodes.get(index).filter(|node| cells.meets(node) && meets(node))
            {
                if node[3] & LEAF != 0 {
                    self.count = count;
                    return Some(link_parts(node[3]));
                }
                let (second, axis) = link_parts(node[3]);
                let later;
                (index, later) = if self.backward >> (axis & 3) & 1 == 0 {
                    (index + 1, second)
                } else {
                    (second, index + 1)
                };
                *self.waiting.get_mut(count)? = later as u32;
                count += 1;
            }
        }
    }
}
