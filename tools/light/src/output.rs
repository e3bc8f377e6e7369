//! From a fitted mesh to faces and vertices.

use glam::{DVec3, Vec3A};

use crate::color::{LEVEL, to_srgb};
use crate::fit::Fit;
use crate::hidden::Fate;
use crate::round;
use crate::samples::{HIDDEN, Sample};
use crate::scene::{Baked, Corner, Face, Scene, Vertex};
use crate::sheet::Piece;
use crate::sides::Side;

/// A group that adds less than this to a vertex gives it up, so that it reaches fewer chunks.
const FAINT: f32 = 0.5 * LEVEL;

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
    let lenders = lenders(&fit);
    let light = |wedge: usize| {
        let wedge = lenders[wedge];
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

/// For each wedge, the one whose light it shows. What is hidden borrows from what is seen beside it,
/// since the console may let a pixel of it through.
fn lenders(fit: &Fit<'_>) -> Vec<usize> {
    let mut seen = vec![[0.0; 2]; fit.colors.len()];
    for (piece, list) in fit.sheet.pieces.iter().zip(&fit.lists) {
        for wedge in piece.wedges {
            list.iter().for_each(|it| seen[wedge as usize][usize::from(it.is_hidden)] += it.weight);
        }
    }
    let own = |(wedge, [seen, hidden]): (usize, &[f32; 2])| {
        let most = if fit.colors[wedge].max_element() < LEVEL { 2.0 } else { 0.02 };
        (seen * HIDDEN >= hidden * most).then_some(wedge)
    };
    let mut lenders: Vec<Option<usize>> = seen.iter().enumerate().map(own).collect();
    // From the same point, and then from the next ones.
    for corners in [1, 3, 3] {
        let known = lenders.clone();
        for point in 0..fit.sheet.points.len() as u32 {
            let fan = fit.sheet.fan(point);
            for own in fan.iter().filter(|own| known[own.wedges[0] as usize].is_none()) {
                let surface = |it: &Piece| fit.sheet.sides.list[it.patch as usize].triangle.surface;
                let offer = |it: &Piece| {
                    let lender = it.wedges[..corners].iter().find_map(|&it| known[it as usize])?;
                    let brightness = fit.colors[lender].element_sum().to_bits();
                    Some((it.patch != own.patch, surface(it) != surface(own), brightness, lender))
                };
                lenders[own.wedges[0] as usize] = fan.iter().filter_map(offer).min().map(|it| it.3);
            }
        }
    }
    lenders.into_iter().enumerate().map(|(wedge, lender)| lender.unwrap_or(wedge)).collect()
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
