//! The colours at a mesh's corners that come closest to the samples, by least squares.

use glam::{Mat3A, Vec2, Vec3A};

use crate::color::LEVEL;
use crate::each;
use crate::samples::Sample;
use crate::sheet::{Piece, Sheet};

/// Pulls a piece's corners together, which settles those that have few samples.
const STIFFNESS: f32 = 0.002;

/// Gives the shares that a triangle's corners have in a point.
#[derive(Clone, Copy)]
pub(crate) struct Shares {
    first: Vec2,
    per_x: Vec3A,
    per_y: Vec3A,
}

impl Shares {
    pub(crate) fn new([a, b, c]: [Vec2; 3]) -> Self {
        let scale = 1.0 / (b - a).perp_dot(c - a).max(1e-20);
        let per_x = Vec3A::new(b.y - c.y, c.y - a.y, a.y - b.y) * scale;
        Self { first: a, per_x, per_y: Vec3A::new(c.x - b.x, a.x - c.x, b.x - a.x) * scale }
    }

    /// Some are below zero if the point is outside.
    #[inline]
    pub(crate) fn at(&self, place: Vec2) -> Vec3A {
        let offset = place - self.first;
        Vec3A::X + self.per_x * offset.x + self.per_y * offset.y
    }

    /// Moves a point's shares into the triangle.
    #[inline]
    pub(crate) fn inside(shares: Vec3A) -> Vec3A {
        let shares = shares.max(Vec3A::splat(1e-9));
        shares / shares.element_sum()
    }
}

/// All that a fit needs to know of a piece's samples.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sums {
    /// Of each pair of corners' shares.
    pub pairs: Mat3A,
    /// Of each corner's share, times the colour.
    colors: Mat3A,
    stiffness: f32,
    /// The darkest and brightest.
    range: [Vec3A; 2],
}

/// A sheet, with its samples and its wedges' colours.
pub(crate) struct Fit<'a> {
    pub sheet: Sheet<'a>,
    pub lists: Vec<Vec<Sample>>,
    pub colors: Vec<Vec3A>,
    /// Each piece's, or `None` if it has changed since.
    pub sums: Vec<Option<Sums>>,
}

/// How a wedge's colour pulls on the error: it is least at `pull / weight`.
struct Pull {
    wedge: usize,
    pull: Vec3A,
    weight: f32,
    range: [Vec3A; 2],
}

impl<'a> Fit<'a> {
    pub(crate) fn new(mut sheet: Sheet<'a>, lists: Vec<Vec<Sample>>) -> Self {
        let mut colors = vec![Vec3A::ZERO; sheet.make_wedges()];
        for (piece, list) in sheet.pieces.iter().zip(&lists) {
            for (wedge, sample) in piece.wedges.iter().zip(list) {
                colors[*wedge as usize] = sample.color;
            }
        }
        let mut fit = Self { sums: vec![None; lists.len()], sheet, lists, colors };
        fit.settle(8);
        fit
    }

    pub(crate) fn flatten(&self, piece: &Piece) -> [Vec2; 3] {
        let patch = &self.sheet.sides.list[piece.patch as usize];
        self.sheet.corners(piece).map(|corner| patch.flatten(corner))
    }

    /// The colours at a piece's corners, as columns.
    pub(crate) fn corners(&self, piece: &Piece) -> Mat3A {
        let [a, b, c] = piece.wedges.map(|wedge| self.colors[wedge as usize]);
        Mat3A::from_cols(a, b, c)
    }

    /// The indices of the pieces that are left.
    pub(crate) fn pieces(&self) -> Vec<u32> {
        (0..).zip(&self.sheet.pieces).filter(|(_, piece)| !piece.is_gone).map(|it| it.0).collect()
    }

    fn add_up(&self, at: usize, color: &(dyn Fn(&Sample) -> Vec3A + Sync)) -> Sums {
        let (piece, mut sums) = (&self.sheet.pieces[at], Sums::default());
        let (frame, weight) = (Shares::new(self.flatten(piece)), self.sheet.weight(piece) as f32);
        (sums.pairs, sums.colors) = (Mat3A::ZERO, Mat3A::ZERO);
        sums.range = [Vec3A::INFINITY, Vec3A::NEG_INFINITY];
        let mut total = 0.0;
        for sample in &self.lists[at] {
            let (shares, color) = (Shares::inside(frame.at(sample.place)), color(sample));
            let times = |it: Vec3A| Mat3A::from_cols(it * shares.x, it * shares.y, it * shares.z);
            sums.pairs += times(shares * sample.weight);
            sums.colors += times(color * sample.weight);
            sums.range = [sums.range[0].min(color), sums.range[1].max(color)];
            total += sample.weight;
        }
        sums.stiffness = (if total > 0.0 { total } else { weight } * STIFFNESS).max(1e-25);
        sums
    }

    /// Brings the colours nearer to the best, by so many sweeps of Gauss and Seidel's method.
    pub(crate) fn settle(&mut self, sweeps: usize) {
        let mut stale = self.pieces();
        stale.retain(|&at| self.sums[at as usize].is_none());
        let found = each(stale.len(), &|at| self.add_up(stale[at] as usize, &|it| it.color));
        stale.iter().zip(found).for_each(|(&at, sums)| self.sums[at as usize] = Some(sums));
        let mut colors = std::mem::take(&mut self.colors);
        self.sweep(&self.sums, &mut colors, sweeps);
        self.colors = colors;
    }

    /// The wedges' colours for some other light than the samples' own.
    pub(crate) fn solve(&self, color: &(dyn Fn(&Sample) -> Vec3A + Sync)) -> Vec<Vec3A> {
        let sums = |at: usize| (!self.sheet.pieces[at].is_gone).then(|| self.add_up(at, color));
        let mut colors = vec![Vec3A::ZERO; self.colors.len()];
        self.sweep(&each(self.lists.len(), &sums), &mut colors, 10);
        colors
    }

    fn sweep(&self, sums: &[Option<Sums>], colors: &mut [Vec3A], sweeps: usize) {
        let mut pulls: Vec<Pull> = Vec::new();
        for point in (0..sweeps).flat_map(|_| 0..self.sheet.points.len() as u32) {
            for (at, piece) in self.sheet.around(point) {
                let (Some(sums), Some(own)) = (&sums[at as usize], piece.corner(point)) else {
                    continue;
                };
                let (wedge, pairs) = (piece.wedges[own] as usize, sums.pairs.col(own));
                let mut pull = sums.colors.col(own);
                for other in [(own + 1) % 3, (own + 2) % 3] {
                    pull += colors[piece.wedges[other] as usize] * (sums.stiffness - pairs[other]);
                }
                let (weight, range) = (pairs[own] + 2.0 * sums.stiffness, sums.range);
                match pulls.iter_mut().find(|known| known.wedge == wedge) {
                    Some(known) => {
                        (known.pull, known.weight) = (known.pull + pull, known.weight + weight);
                        known.range = [known.range[0].min(range[0]), known.range[1].max(range[1])];
                    }
                    None => pulls.push(Pull { wedge, pull, weight, range }),
                }
            }
            for Pull { wedge, pull, weight, range: [low, high] } in pulls.drain(..) {
                let mut color = pull / weight;
                // It must not overshoot by much beside a shadow, or a bright rim would show.
                if low.x <= high.x {
                    let slack = ((high - low) / 2.0).min(Vec3A::splat(LEVEL));
                    color = color.clamp(low - slack, (high + slack).min(high.max(Vec3A::ONE)));
                }
                colors[wedge] = color.max(Vec3A::ZERO);
            }
        }
    }

    /// Makes one wedge of neighbours whose colours are within `limit`.
    pub(crate) fn join_wedges(&mut self, limit: f32) {
        for point in 0..self.sheet.points.len() as u32 {
            let count = self.sheet.points[point as usize].pieces.len();
            let corner = |sheet: &Sheet<'_>, at: usize| {
                let piece = &sheet.pieces[sheet.points[point as usize].pieces[at] as usize];
                piece.turned(piece.corner(point).unwrap_or(0))
            };
            if (1..count)
                .all(|at| corner(&self.sheet, at).wedges[0] == corner(&self.sheet, 0).wedges[0])
            {
                continue;
            }
            for (first, second) in (0..count * count).map(|at| (at / count, at % count)) {
                let [a, b] = [first, second].map(|at| corner(&self.sheet, at));
                let [kept, lost] = [a.wedges[0], b.wedges[0]];
                let [one, other] = [kept, lost].map(|wedge| self.colors[wedge as usize]);
                // Black may be the far side of a wall.
                let is_black = |color: Vec3A| color.max_element() < LEVEL / 8.0;
                if kept == lost
                    || a.points[2] != b.points[1]
                    || !one.abs_diff_eq(other, limit)
                    || is_black(one) != is_black(other)
                        && self.sheet.points[point as usize].is_contact
                    || !self.sheet.match_at(point, [&a, &b])
                {
                    continue;
                }
                self.colors[kept as usize] = one.midpoint(other);
                for &at in &self.sheet.points[point as usize].pieces {
                    let wedges = self.sheet.pieces[at as usize].wedges.iter_mut();
                    wedges.filter(|wedge| **wedge == lost).for_each(|wedge| *wedge = kept);
                }
            }
        }
    }
}
