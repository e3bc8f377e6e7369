//! From a fitted mesh to faces and vertices, and what is done with sides that get no light.

use glam::{DVec3, Vec3A};

use crate::bounce::Cells;
use crate::color::to_srgb;
use crate::fit::{Fit, LEVEL};
use crate::round;
use crate::samples::Sample;
use crate::scene::{Baked, Corner, Face, Scene, Vertex};
use crate::sheet::Sheet;
use crate::sides::Side;

/// A group that adds less than this to a vertex gives it up, so that it reaches fewer chunks.
const FAINT: f32 = 0.5 * LEVEL;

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

fn vertex(scene: &Scene<'_>, side: &Side, position: DVec3, light: Vec<DVec3>) -> Vertex {
    let (Corner { normal, color, .. }, surface) =
        (side.corner(position), &scene.surfaces[side.triangle.surface]);
    let diffuse = to_srgb((surface.color * color).as_vec3a()).min(Vec3A::ONE).as_dvec3();
    let diffuse = diffuse * f64::from(!surface.unlit);
    Vertex { position, normal: normal.normalize_or(side.flat), diffuse, light }
}

/// `groups` is each sample's colour by group, and `quads` are pairs of pieces.
pub(crate) fn write(
    scene: &Scene<'_>,
    mut fit: Fit<'_>,
    groups: &[[u16; 3]],
    quads: &[[u32; 2]],
    fates: &[Fate],
) -> Baked {
    fit.cover_hidden();
    fit.settle(8);
    let levels = round::levels(&fit);
    let solve = |group: usize| {
        fit.solve(&|sample: &Sample| {
            Vec3A::from(groups[sample.index as usize * scene.groups + group].map(f32::from))
                / 4096.0
        })
    };
    let shares: Vec<Vec<Vec3A>> =
        (0..scene.groups).filter(|_| scene.groups > 1).map(solve).collect();
    let light = |wedge: usize| {
        let own = shares.iter().map(|shares| shares[wedge]).collect();
        divide(levels[wedge] * LEVEL, own)
    };

    let (sheet, mut baked) = (&fit.sheet, Baked::default());
    let (mut mates, mut is_second) =
        (vec![None; sheet.pieces.len()], vec![false; sheet.pieces.len()]);
    for &[first, second] in quads {
        (mates[first as usize], is_second[second as usize]) = (Some(second), true);
    }
    let mut known = vec![None; fit.colors.len()];
    for first in fit.pieces().into_iter().filter(|&at| !is_second[at as usize]) {
        for at in [Some(first), mates[first as usize]].into_iter().flatten() {
            let piece = &sheet.pieces[at as usize];
            let (side, patch) =
                (&sheet.sides.list[piece.side as usize], &sheet.sides.list[piece.patch as usize]);
            let vertices = [0, 1, 2].map(|corner| {
                let (wedge, position) =
                    (piece.wedges[corner] as usize, sheet.position(piece.points[corner]));
                *known[wedge].get_or_insert_with(|| {
                    baked.vertices.push(vertex(scene, patch, position, light(wedge)));
                    baked.vertices.len() - 1
                })
            });
            // An uncut side keeps its very numbers, and so its place in a strip.
            let uvs =
                match piece.points == side.points && sheet.pieces.len() == sheet.sides.list.len() {
                    true => side.triangle.corners.map(|corner| corner.uv),
                    false => sheet.corners(piece).map(|position| patch.corner(position).uv),
                };
            let (surface, starts_quad) = (side.triangle.surface, mates[at as usize].is_some());
            baked.faces.push(Face {
                vertices,
                uvs,
                surface,
                double_sided: side.is_thin,
                starts_quad,
            });
        }
    }
    let mut known = std::collections::HashMap::new();
    for (side, _) in sheet.sides.list.iter().zip(fates).filter(|(_, fate)| **fate == Fate::Black) {
        let vertices = [0, 1, 2].map(|corner| {
            let (point, normal) = (side.points[corner], side.triangle.corners[corner].normal);
            *known
                .entry((point, side.triangle.surface, normal.to_array().map(f64::to_bits)))
                .or_insert_with(|| {
                    baked.vertices.push(vertex(
                        scene,
                        side,
                        sheet.position(point),
                        vec![DVec3::ZERO; scene.groups],
                    ));
                    baked.vertices.len() - 1
                })
        });
        let (uvs, surface) = (side.triangle.corners.map(|corner| corner.uv), side.triangle.surface);
        baked.faces.push(Face {
            vertices,
            uvs,
            surface,
            double_sided: false,
            starts_quad: side.starts_quad,
        });
    }
    baked
}

/// Shares a colour out in proportion to each group's, so that they add up to it.
fn divide(color: Vec3A, mut groups: Vec<Vec3A>) -> Vec<DVec3> {
    let brightest = groups.iter().map(|group| group.max_element()).fold(0.0, f32::max);
    for group in
        groups.iter_mut().skip(1).filter(|group| group.max_element() < FAINT.min(brightest))
    {
        *group = Vec3A::ZERO;
    }
    if brightest == 0.0 {
        groups.resize(groups.len().max(1), Vec3A::ZERO);
        groups[0] = Vec3A::ONE;
    }
    // Rounding may give a channel that no group has.
    groups.iter_mut().for_each(|group| *group += group.max_element() * 1e-4);
    let total: Vec3A = groups.iter().sum();
    groups.iter().map(|group| (*group / total * color).as_dvec3()).collect()
}
