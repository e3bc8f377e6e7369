//! Small changes to a fitted mesh.

use glam::{DVec3, Mat3A, Vec2, Vec3A};

use crate::fit::{Fit, Shares};
use crate::samples::Sample;
use crate::sheet::Piece;

/// New pieces for old ones.
pub(crate) struct Change {
    /// Each is replaced by the new piece of the same number, if there is one.
    pub old: Vec<u32>,
    pub new: Vec<Piece>,
    /// Where the new pieces' first corner is, if it is the same point in all of them.
    pub pivot: Option<DVec3>,
    /// What is added to the colours there.
    pub shifts: Vec<(u32, Vec3A)>,
    /// The rise in squared error.
    pub cost: f32,
}

/// A new piece, ready to take samples.
pub(crate) struct Frame {
    pub shares: Shares,
    pub colors: Mat3A,
    pub patch: u32,
}

/// The frame that a sample is in, or nearest to, and its shares there.
#[inline]
pub(crate) fn place(frames: &[Frame], patch: u32, guess: usize, sample: &Sample) -> (usize, Vec3A) {
    let shares = frames[guess].shares.at(sample.place);
    if shares.cmpge(Vec3A::ZERO).all() && frames[guess].patch == patch {
        return (guess, shares);
    }
    let mut best = (guess, Vec3A::X, f32::NEG_INFINITY);
    for (at, frame) in frames.iter().enumerate().filter(|(_, frame)| frame.patch == patch) {
        let shares = frame.shares.at(sample.place);
        let least = shares.min_element();
        if least >= 0.0 {
            return (at, shares);
        } else if least > best.2 {
            best = (at, shares, least);
        }
    }
    (best.0, Shares::inside(best.1))
}

impl Change {
    pub(crate) fn flatten(&self, fit: &Fit<'_>, piece: &Piece) -> [Vec2; 3] {
        let mut corners = fit.sheet.corners(piece);
        corners[0] = self.pivot.unwrap_or(corners[0]);
        corners.map(|corner| fit.sheet.sides.list[piece.patch as usize].flatten(corner))
    }

    /// How many pieces fewer there will be.
    pub(crate) fn saving(&self) -> usize {
        self.old.len() - self.new.len()
    }

    /// The samples of each new piece.
    pub(crate) fn deal(&self, fit: &Fit<'_>) -> Vec<Vec<Sample>> {
        let frame = |piece: &Piece| Frame {
            shares: Shares::new(self.flatten(fit, piece)),
            colors: Mat3A::ZERO,
            patch: piece.patch,
        };
        let frames: Vec<Frame> = self.new.iter().map(frame).collect();
        let room = |&at: &u32| Vec::with_capacity(fit.lists[at as usize].len() * 3 / 2);
        let mut lists: Vec<Vec<Sample>> = self.old[..frames.len()].iter().map(room).collect();
        for &at in &self.old {
            let mut guess = 0;
            for sample in &fit.lists[at as usize] {
                guess = place(&frames, fit.sheet.pieces[at as usize].patch, guess, sample).0;
                lists[guess].push(*sample);
            }
        }
        lists
    }

    /// Makes it, with the samples that were dealt.
    pub(crate) fn make(&self, fit: &mut Fit<'_>, lists: Vec<Vec<Sample>>) {
        let mut new = self.new.iter().zip(lists);
        for &at in &self.old {
            fit.sheet.detach(at);
            fit.sums[at as usize] = None;
            let Some((piece, list)) = new.next() else {
                (fit.sheet.pieces[at as usize].is_gone, fit.lists[at as usize]) =
                    (true, Vec::new());
                continue;
            };
            (fit.sheet.pieces[at as usize], fit.lists[at as usize]) = (*piece, list);
            fit.sheet.attach(at);
        }
        if let Some(position) = self.pivot {
            fit.sheet.points[self.new[0].points[0] as usize].position = position;
        }
        self.shifts.iter().for_each(|&(wedge, shift)| fit.colors[wedge as usize] += shift);
    }
}
