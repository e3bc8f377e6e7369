//! What no one can see: the floor under a crate, the end of a wall against another, and dark sides.

use glam::DVec3;

use crate::bounce::Cells;
use crate::scene::Scene;
use crate::sheet::{Piece, Sheet};
use crate::sides::Side;
use crate::world::World;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fate {
    Lit,
    /// Drawn whole, in black.
    Black,
    /// Not drawn, such as the inside of a crate.
    Hidden,
}

/// Decides for each side. Of a double-sided face, one side is often in the dark with all that it
/// touches, and then takes no part in the cutting.
pub(crate) fn fates(sheet: &Sheet<'_>, scene: &Scene<'_>, cells: &Cells) -> Vec<Fate> {
    let sides = sheet.sides;
    let is_plain = |side: &Side| {
        side.has_twin && scene.surfaces[side.triangle.surface].emission == DVec3::ZERO
    };
    let mut is_dark: Vec<bool> = sides.list.iter().map(is_plain).collect();
    let mut votes = vec![0; sides.list.len()];
    for piece in &sheet.pieces {
        is_dark[piece.side as usize] &= cells.is_dark(piece.cell);
        votes[piece.side as usize] += if cells.is_buried(piece.cell) { 1 } else { -1 };
    }
    let mut fates = vec![None; sides.list.len()];
    for first in 0..fates.len() {
        let (mut stack, mut members) = (vec![first], Vec::new());
        while let Some(at) = stack.pop() {
            if fates[at].is_none() {
                fates[at] = Some(Fate::Lit);
                members.push(at);
                stack.extend(sides.neighbours(at));
            }
        }
        if members.iter().all(|&at| is_dark[at]) {
            let is_back = |&at: &usize| sides.of[sides.list[at].source][0] == Some(at as u32);
            let is_hidden =
                members.iter().all(is_back) && members.iter().map(|&at| votes[at]).sum::<i32>() > 0;
            members.iter().for_each(|&at| {
                fates[at] = Some(if is_hidden { Fate::Hidden } else { Fate::Black })
            });
        }
    }
    fates.into_iter().flatten().collect()
}

/// Takes out the pieces of sides that are not lit.
pub(crate) fn keep_lit(sheet: &mut Sheet<'_>, fates: &[Fate]) {
    for at in 0..sheet.pieces.len() {
        if fates[sheet.pieces[at].side as usize] != Fate::Lit {
            sheet.detach(at as u32);
            sheet.pieces[at].is_gone = true;
        }
    }
}

/// Whether a point of a piece is out of sight. `is_lit` says whether a lamp reaches it.
pub(crate) fn is_hidden(
    sheet: &Sheet<'_>,
    world: &World<'_>,
    cells: &Cells,
    piece: &Piece,
    position: DVec3,
    is_lit: bool,
) -> bool {
    let (side, faces_nothing) =
        (&sheet.sides.list[piece.side as usize], cells.view(piece.cell).sky > 0.9);
    if is_lit && !faces_nothing || !is_lit && cells.is_buried(piece.cell) {
        return !is_lit;
    }
    let (gap, mut is_hidden) = (sheet.sides.size() * 1e-3, false);
    world.tree.walk(position - side.flat * world.lift, side.flat, gap, &mut |hit| {
        let area = world.scene.triangles[hit.triangle].cross().length();
        is_hidden |= world.is_solid(hit.triangle)
            && match hit.distance > 2.0 * world.lift {
                // Such as under a rug.
                true => !is_lit,
                // Such as the top of a beam, which looks out through the ceiling that it touches.
                false => {
                    faces_nothing
                        && hit.is_front
                        && !side.has_twin
                        && area > 2.0 * side.triangle.cross().length()
                }
            };
        gap
    });
    is_hidden
}
