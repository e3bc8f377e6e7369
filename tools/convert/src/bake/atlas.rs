//! Laying a mesh out flat, so that each part of it has texels of its own.

use anyhow::{Context, Result};
use glam::{DVec2, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use crate::mesh::{Mesh, key};
use crate::picture::Size;
use crate::sort::Arrange;

/// Triangles that touch and face much the same way, seen along one axis.
struct Chart {
    triangles: Vec<usize>,
    axis: usize,
    low: DVec2,
    size: DVec2,
}

fn flatten(point: DVec3, axis: usize) -> DVec2 {
    [point.zy(), point.xz(), point.xy()][axis]
}

/// Each triangle's corners, in texels. Charts are as large as fits, at one density, a texel apart.
pub(super) fn unwrap(mesh: &Mesh, Size(width, height): Size) -> Result<Vec<[DVec2; 3]>> {
    let mut charts = charts(mesh);
    charts.arrange_by(|a, b| b.size.y.total_cmp(&a.size.y));
    let room = DVec2::new(width.into(), height.into());
    let longest =
        charts.iter().map(|chart| chart.size.max_element()).fold(f64::MIN_POSITIVE, f64::max);

    let (mut fitting, mut too_dense, mut best) = (0.0, room.max_element() / longest, None);
    for _ in 0..24 {
        let density = (fitting + too_dense) / 2.0;
        match shelve(&charts, density, room) {
            Some(places) => (fitting, best) = (density, Some(places)),
            None => too_dense = density,
        }
    }
    let places = best.with_context(|| {
        format!(
            "its {} pieces do not fit in a lightmap of {width}x{height}; make that larger",
            charts.len()
        )
    })?;

    let mut layout = vec![[DVec2::ZERO; 3]; mesh.triangles.len()];
    for (chart, place) in charts.iter().zip(places) {
        for &index in &chart.triangles {
            layout[index] = mesh.triangles[index]
                .positions()
                .map(|point| place + (flatten(point, chart.axis) - chart.low) * fitting);
        }
    }
    Ok(layout)
}

/// Fills rows from the top, tallest first.
fn shelve(charts: &[Chart], density: f64, room: DVec2) -> Option<Vec<DVec2>> {
    let (mut at, mut row_height) = (DVec2::ZERO, 0.0f64);
    let place = |chart: &Chart| {
        let size = (chart.size * density).ceil() + 2.0;
        if at.x + size.x > room.x {
            (at, row_height) = (DVec2::new(0.0, at.y + row_height), 0.0);
        }
        let corner = at;
        (at.x, row_height) = (at.x + size.x, row_height.max(size.y));
        (corner + size).cmple(room).all().then_some(corner + 1.0)
    };
    charts.iter().map(place).collect()
}

fn charts(mesh: &Mesh) -> Vec<Chart> {
    let facing = |index: usize| {
        let cross = mesh.triangles[index].cross();
        let axis = cross.abs().max_position();
        (axis, cross[axis] > 0.0)
    };
    let edges = |index: usize| {
        let corners = mesh.triangles[index].positions().map(key);
        [0, 1, 2].map(|edge| (corners[edge], corners[(edge + 1) % 3]))
    };
    let owners: FxHashMap<_, usize> = (0..mesh.triangles.len())
        .flat_map(|index| edges(index).map(|edge| (edge, index)))
        .collect();

    let (mut taken, mut charts) = (vec![false; mesh.triangles.len()], Vec::new());
    for first in 0..mesh.triangles.len() {
        if std::mem::replace(&mut taken[first], true) {
            continue;
        }
        let (mut triangles, mut next, axis) = (vec![first], 0, facing(first).0);
        while let Some(&index) = triangles.get(next) {
            let beside =
                edges(index).into_iter().filter_map(|(from, to)| owners.get(&(to, from)).copied());
            triangles.extend(beside.filter(|&other| {
                facing(other) == facing(first) && !std::mem::replace(&mut taken[other], true)
            }));
            next += 1;
        }
        let corners = triangles.iter().flat_map(|&index| mesh.triangles[index].positions());
        let [low, high] = crate::mesh::bounds(corners).map(|corner| flatten(corner, axis));
        charts.push(Chart { triangles, axis, low, size: high - low });
    }
    charts
}

/// For each texel, the triangle closest to its centre, within a texel, and the weights of that
/// triangle's corners at the closest point.
pub(super) fn cover(
    layout: &[[DVec2; 3]],
    Size(width, height): Size,
) -> Vec<Option<(usize, [f64; 3])>> {
    let mut texels = vec![(0.75, None); (width * height) as usize];
    for (index, corners) in layout.iter().enumerate() {
        let [a, b, c] = *corners;
        let (low, high) = (a.min(b).min(c) - 1.0, a.max(b).max(c) + 1.0);
        for y in low.y as u32..(high.y as u32 + 1).min(height) {
            for x in low.x as u32..(high.x as u32 + 1).min(width) {
                let (distance, weights) = closest(corners, DVec2::new(x.into(), y.into()) + 0.5);
                let texel = &mut texels[(y * width + x) as usize];
                if distance < texel.0 {
                    *texel = (distance, Some((index, weights)));
                }
            }
        }
    }
    texels.into_iter().map(|texel| texel.1).collect()
}

/// The squared distance to a triangle, and the weights of its corners at the closest point.
fn closest(corners: &[DVec2; 3], point: DVec2) -> (f64, [f64; 3]) {
    let at = |corner: usize| corners[corner % 3];
    let areas = [0, 1, 2].map(|corner| (at(corner + 1) - point).perp_dot(at(corner + 2) - point));
    let inside = areas.map(|area| area / areas.iter().sum::<f64>());
    if inside.iter().all(|weight| (0.0..=1.0).contains(weight)) {
        return (0.0, inside);
    }
    let on_edge = |edge: usize| {
        let along = at(edge + 1) - at(edge);
        let part = ((point - at(edge)).dot(along) / along.length_squared().max(f64::MIN_POSITIVE))
            .clamp(0.0, 1.0);
        let mut weights = [0.0; 3];
        (weights[edge], weights[(edge + 1) % 3]) = (1.0 - part, part);
        (point.distance_squared(at(edge) + along * part), weights)
    };
    [1, 2]
        .into_iter()
        .map(on_edge)
        .fold(on_edge(0), |best, next| if next.0 < best.0 { next } else { best })
}
