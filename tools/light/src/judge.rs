//! What removing or moving a point, or turning an edge, does to the error of a fitted mesh.

use glam::{DVec3, Vec2, Vec3A};

use crate::change::{Change, Frame, place};
use crate::fit::{Fit, Shares};
use crate::samples::Sample;
use crate::sheet::Piece;

/// What a long edge costs, for each square unit. It only decides where the light does not.
const LONG_EDGE: f32 = 1e-7;
/// How much more it costs to move the foot of a wall than the edge of a shadow.
const CONTACT: f32 = 30.0;

/// Judges changes.
pub(crate) struct Judge<'a> {
    pub fit: &'a Fit<'a>,
    /// What a piece costs that is so thin that rounding could turn it over.
    pub sliver: f32,
}

/// The pieces round a point that cutting has added, each turned to start there.
struct Star {
    point: u32,
    pieces: Vec<(u32, Piece)>,
    /// Its neighbours along the border of a patch.
    border: Vec<u32>,
    /// Its neighbours along seams, and what it costs for each to sweep over a square unit.
    seams: Vec<(u32, f32)>,
    error: f32,
}

impl Judge<'_> {
    /// The cheapest way to be rid of a point, by moving it onto a neighbour.
    pub(crate) fn remove(&self, point: u32) -> Option<Change> {
        let (star, mut best) = (self.star(point), None::<Change>);
        for target in star.ways() {
            let (lost, kept): (Vec<_>, Vec<_>) =
                star.pieces.iter().partition(|(_, piece)| piece.corner(target).is_some());
            let moved = |(_, piece): &(u32, Piece)| {
                let mut piece = *piece;
                // A wedge that does not reach the target goes there, and keeps its colour.
                let heir = lost.iter().find(|(_, it)| it.wedges[0] == piece.wedges[0]);
                if let Some((_, heir)) = heir {
                    piece.wedges[0] = heir.wedges[heir.corner(target).unwrap_or(0)];
                }
                piece.points[0] = target;
                piece
            };
            let has = |list: &[(u32, Piece)], patch: u32| list.iter().any(|it| it.1.patch == patch);
            if star.pieces.iter().all(|(_, it)| has(&lost, it.patch) && has(&kept, it.patch)) {
                let old = kept.iter().chain(&lost).map(|it| it.0).collect();
                let position = self.fit.sheet.position(target);
                self.weigh(&star, old, kept.iter().map(moved).collect(), position, &mut best);
            }
        }
        best
    }

    /// The best move of a point by this share of the way to a neighbour. Seams stay where they are.
    pub(crate) fn shift(&self, point: u32, share: f64) -> Option<Change> {
        let (star, sheet, mut best) = (self.star(point), &self.fit.sheet, None::<Change>);
        let from = sheet.position(point);
        for target in star.ways() {
            let to = from.lerp(sheet.position(target), share);
            let stays = |&(end, _): &(u32, f32)| {
                (to - from).cross((sheet.position(end) - from).normalize()).length() < sheet.step
            };
            if star.seams.iter().all(stays) {
                let (old, new) = star.pieces.iter().copied().unzip();
                self.weigh(&star, old, new, to, &mut best);
            }
        }
        best.filter(|change| change.cost < 0.0)
    }

    /// The best turn of one of a piece's edges to the other diagonal.
    pub(crate) fn flip(&self, at: u32) -> Option<Change> {
        let (sheet, mut best) = (&self.fit.sheet, None::<Change>);
        for edge in 0..3 {
            let own = sheet.pieces[at as usize].turned(edge);
            let [a, b, c] = own.points;
            let Some((next, far)) = sheet.find(own.patch, [b, a]).filter(|it| it.0 > at) else {
                continue;
            };
            let other = sheet.pieces[next as usize].turned(far);
            let d = other.points[2];
            if own.wedges[..2] != [other.wedges[1], other.wedges[0]]
                || sheet.find(own.patch, [c, d]).is_some()
            {
                continue;
            }
            let (mut first, mut second) = (own, other);
            (first.points[1], first.wedges[1]) = (d, other.wedges[2]);
            (second.points[1], second.wedges[1]) = (c, own.wedges[2]);
            let (old, new) = (vec![at, next], vec![first, second]);
            let change = Change { old, new, pivot: None, shifts: Vec::new(), cost: 0.0 };
            if let Some(mut change) = self.try_out(change, f32::INFINITY) {
                change.cost -= 0.99 * (self.error(at) + self.error(next));
                if change.cost < best.as_ref().map_or(0.0, |best| best.cost) {
                    best = Some(change);
                }
            }
        }
        best
    }

    fn star(&self, point: u32) -> Star {
        let (sheet, colors) = (&self.fit.sheet, &self.fit.colors);
        let turned =
            |(at, piece): (u32, &Piece)| (at, piece.turned(piece.corner(point).unwrap_or(0)));
        let pieces: Vec<(u32, Piece)> = sheet.around(point).map(turned).collect();
        let (mut border, mut seams, mut error) = (Vec::new(), Vec::new(), 0.0);
        let own = &sheet.points[point as usize];
        let price = sheet.sides.importance(own.position) as f32
            * if own.is_contact { CONTACT } else { 1.0 };
        for (at, piece) in &pieces {
            error += self.error(*at);
            let others = || pieces.iter().map(|it| &it.1).filter(|it| it.patch == piece.patch);
            if !others().any(|other| other.points[2] == piece.points[1]) {
                border.push(piece.points[1]);
            }
            match others().find(|other| other.points[1] == piece.points[2]) {
                None => border.push(piece.points[2]),
                Some(next) if [piece.wedges[0], piece.wedges[2]] != next.wedges[..2] => {
                    let jump = |a: usize, b: usize| {
                        colors[piece.wedges[a] as usize]
                            .distance_squared(colors[next.wedges[b] as usize])
                    };
                    seams.push((piece.points[2], jump(0, 0).midpoint(jump(2, 1)) * price));
                }
                Some(_) => {}
            }
        }
        Star { point, pieces, border, seams, error }
    }

    /// A piece's squared error, and what its shape costs.
    fn error(&self, at: u32) -> f32 {
        let piece = &self.fit.sheet.pieces[at as usize];
        let (corners, colors) = (self.fit.flatten(piece), self.fit.corners(piece));
        let shares = Shares::new(corners);
        let error = |sample: &Sample| {
            let color = colors * Shares::inside(shares.at(sample.place));
            color.distance_squared(sample.color) * sample.weight
        };
        self.fit.lists[at as usize].iter().map(error).sum::<f32>() + self.shape(piece, corners).0
    }

    /// What a piece's shape costs, and its height over its longest edge.
    fn shape(&self, piece: &Piece, [a, b, c]: [Vec2; 3]) -> (f32, f32) {
        let sheet = &self.fit.sheet;
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        let height = (b - a).perp_dot(c - a) / longest.sqrt().max(1e-20) / sheet.step as f32;
        let importance = sheet.sides.importance(sheet.position(piece.points[1])) as f32;
        (longest * LONG_EDGE * importance + self.sliver * (2.0 - height).max(0.0), height)
    }

    fn weigh(
        &self,
        star: &Star,
        old: Vec<u32>,
        new: Vec<Piece>,
        to: DVec3,
        best: &mut Option<Change>,
    ) {
        let sheet = &self.fit.sheet;
        let from = sheet.position(star.point);
        let sweep = |&(end, price): &(u32, f32)| {
            (to - from).cross(sheet.position(end) - from).length() as f32 / 2.0 * price
        };
        let cost = star.seams.iter().map(sweep).sum::<f32>() - star.error;
        let limit = best.as_ref().map_or(f32::INFINITY, |best| best.cost);
        let change = Change { old, new, pivot: Some(to), shifts: Vec::new(), cost };
        if let Some(change) = self.try_out(change, limit).filter(|change| change.cost < limit) {
            *best = Some(change);
        }
    }

    /// Adds the new pieces' error to a change's cost. Gives `None` if one would be turned over, or
    /// if it plainly costs more than `limit`.
    fn try_out(&self, mut change: Change, limit: f32) -> Option<Change> {
        let (fit, mut frames) = (self.fit, Vec::with_capacity(change.new.len()));
        for piece in &change.new {
            let corners = change.flatten(fit, piece);
            let (cost, height) = self.shape(piece, corners);
            if height < 0.02 {
                return None;
            }
            change.cost += cost;
            frames.push(Frame {
                shares: Shares::new(corners),
                colors: fit.corners(piece),
                patch: piece.patch,
            });
        }
        let (mut pulls, mut error) = (vec![(Vec3A::ZERO, 0.0); frames.len()], 0.0);
        for (index, &at) in change.old.iter().enumerate().rev() {
            // A new colour at the pivot seldom takes off half of the error.
            if change.cost + error / 2.0 > limit {
                return None;
            }
            let (patch, mut guess) =
                (fit.sheet.pieces[at as usize].patch, index.min(frames.len() - 1));
            for sample in &fit.lists[at as usize] {
                let shares;
                (guess, shares) = place(&frames, patch, guess, sample);
                let (miss, share) =
                    (sample.color - frames[guess].colors * shares, shares.x * sample.weight);
                error += miss.length_squared() * sample.weight;
                pulls[guess] = (pulls[guess].0 + miss * share, pulls[guess].1 + shares.x * share);
            }
        }
        change.cost += error;
        for first in (0..frames.len()).filter(|_| change.pivot.is_some()) {
            let (point, wedge) = (change.new[first].points[0], change.new[first].wedges[0]);
            if change.shifts.iter().any(|known| known.0 == wedge) {
                continue;
            }
            let own = change.new.iter().zip(&pulls).filter(|(piece, _)| piece.wedges[0] == wedge);
            let (pull, mut weight) =
                own.fold((Vec3A::ZERO, 1e-25), |all, (_, it)| (all.0 + it.0, all.1 + it.1));
            for (at, piece) in fit.sheet.around(point).filter(|it| !change.old.contains(&it.0)) {
                let corner = piece.wedges.iter().position(|&it| it == wedge);
                weight += corner
                    .zip(fit.sums[at as usize].as_ref())
                    .map_or(0.0, |(at, sums)| sums.pairs.col(at)[at]);
            }
            let color = fit.colors[wedge as usize];
            let shift = (color + (pull / weight).clamp_length_max(0.25))
                .clamp(Vec3A::ZERO, color.max(Vec3A::ONE))
                - color;
            change.cost -= 2.0 * shift.dot(pull) - shift.length_squared() * weight;
            change.shifts.push((wedge, shift));
        }
        Some(change)
    }
}

impl Star {
    /// The neighbours that it may move towards. A point on a border stays on it.
    fn ways(&self) -> Vec<u32> {
        let mut ways = self.border.clone();
        if ways.is_empty() {
            ways.extend(self.pieces.iter().map(|(_, piece)| piece.points[1]));
        }
        ways.sort_unstable();
        ways.dedup();
        ways
    }
}
