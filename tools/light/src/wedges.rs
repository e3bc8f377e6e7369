//! Which corners share a colour.

use crate::sheet::{Piece, Sheet};
use crate::sides::look_alike;

impl Sheet<'_> {
    /// Whether two pieces have the same material, normal and paint at a point.
    pub(crate) fn match_at(&self, point: u32, pieces: [&Piece; 2]) -> bool {
        let [a, b] = pieces.map(|piece| &self.sides.list[piece.patch as usize]);
        let position = self.position(point);
        pieces[0].patch == pieces[1].patch
            || a.triangle.surface == b.triangle.surface
                && look_alike(&a.corner(position), &b.corner(position))
    }

    /// Gives one wedge to corners that touch and look alike with no seam between, and counts them.
    pub(crate) fn make_wedges(&mut self) -> usize {
        let mut count = 0;
        for point in 0..self.points.len() as u32 {
            let fan = self.fan(point);
            let follows =
                |a: &Piece, b: &Piece| a.points[2] == b.points[1] && !a.seams[2] && !b.seams[0];
            let mut wedges = vec![None; fan.len()];
            for first in 0..fan.len() {
                if wedges[first].is_some() {
                    continue;
                }
                let mut stack = vec![first];
                while let Some(at) = stack.pop() {
                    wedges[at] = Some(count);
                    let joins = |&other: &usize| {
                        let (a, b) = (&fan[at], &fan[other]);
                        wedges[other].is_none()
                            && (follows(a, b) || follows(b, a))
                            && self.match_at(point, [a, b])
                    };
                    stack.extend((0..fan.len()).filter(joins));
                }
                count += 1;
            }
            for (&at, wedge) in self.points[point as usize].pieces.iter().zip(wedges) {
                let piece = &mut self.pieces[at as usize];
                piece.wedges[piece.corner(point).unwrap_or(0)] = wedge.unwrap_or(0);
            }
        }
        count as usize
    }
}
