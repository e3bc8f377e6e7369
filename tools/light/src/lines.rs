//! The lines at which light jumps: where things stand on faces, and the edges of shadows.

use glam::{DVec3, Vec3A};

use crate::bounce::Cells;
use crate::each;
use crate::sheet::{Sheet, clip};
use crate::sides::{Side, Sides, edges};
use crate::tree::bounds;
use crate::world::World;

/// A shadow that is fainter than this, in sRGB, gets no edge.
const FAINT: f32 = 0.5 / 31.0;

struct Line {
    side: u32,
    ends: [DVec3; 2],
    contrast: f32,
}

/// Splits open edges at the corners of other faces that run along them, up to `most` times. Cuts
/// would otherwise open cracks there.
pub(crate) fn mend(sheet: &mut Sheet<'_>, world: &World<'_>, mut most: usize) {
    let (sides, step) = (sheet.sides, sheet.step);
    for side in &sides.list {
        for [mut a, b] in edges(side.points) {
            if sides.along([a, b]).iter().any(|&it| sides.list[it as usize].source != side.source) {
                continue;
            }
            let (from, to) = (sheet.position(a), sheet.position(b));
            let (way, length) = (to - from).normalize_and_length();
            let along = |point: u32| (sides.points[point as usize] - from).dot(way);
            let is_in_line = |&point: &u32| {
                sides.points[point as usize].distance(from + way * along(point)) <= step / 2.0
            };
            let near = world.tree.near([from.min(to) - step, from.max(to) + step]);
            let others = near.into_iter().filter_map(|source| sides.of[source][1]);
            let all = others.flat_map(|other| edges(sides.list[other as usize].points));
            let mut stops: Vec<u32> =
                all.filter(|edge| edge.iter().all(is_in_line)).flatten().collect();
            stops.retain(|&stop| (step..length - step).contains(&along(stop)));
            stops.sort_by(|&a, &b| along(a).total_cmp(&along(b)).then(a.cmp(&b)));
            stops.dedup();
            for stop in stops {
                if most > 0 && sheet.find(side.patch, [a, b]).is_some() {
                    sheet.split_at(side.patch, [a, b], stop);
                    (a, most) = (stop, most - 1);
                }
            }
        }
    }
}

/// Cuts where solid things stand on faces or pass through them, until there are `most` pieces.
pub(crate) fn cut_contacts(sheet: &mut Sheet<'_>, world: &World<'_>, most: usize) {
    let sides = sheet.sides;
    for (lines, side) in each(sides.list.len(), &|at| contacts(sides, world, at)).iter().zip(0..) {
        for &ends in lines {
            if sheet.pieces.len() < most {
                sheet.cut(side, ends, true);
            }
        }
    }
}

fn contacts(sides: &Sides, world: &World<'_>, index: usize) -> Vec<[DVec3; 2]> {
    let (side, step) = (&sides.list[index], world.scene.step);
    let (own, gap) = (side.triangle.positions(), step.max(sides.size() * 3e-4));
    let [low, high] = bounds(&own);
    let line = |source: usize| {
        let other = &sides.list[sides.of[source][1]? as usize];
        if !world.is_solid(source) || other.flat.dot(side.flat).abs() > 0.98 {
            return None;
        }
        let mut shared = edges(side.points).into_iter();
        if let Some(edge) = shared.find(|edge| edge.iter().all(|end| other.points.contains(end))) {
            // Two faces that meet at an edge are only a fold.
            let is_third =
                |&at: &u32| ![source, side.source].contains(&sides.list[at as usize].source);
            sides.along(edge).iter().find(|at| is_third(at))?;
        }
        let corners = other.triangle.positions();
        let heights = corners.map(|corner| (corner - own[0]).dot(side.flat));
        let lowest = heights.into_iter().fold(f64::INFINITY, f64::min);
        let level = lowest.max(0.0) + step / 4.0;
        let mut ends = (0..3).filter_map(|at| {
            let (a, b) = (heights[at] - level, heights[(at + 1) % 3] - level);
            let end = corners[at].lerp(corners[(at + 1) % 3], a / (a - b));
            ((a > 0.0) != (b > 0.0) && lowest <= gap).then_some(end - side.flat * level)
        });
        let line = within(side, [ends.next()?, ends.next()?], step / 2.0)?;
        (line[0].distance(line[1]) > 4.0 * step).then_some(line)
    };
    world.tree.near([low - gap, high + gap]).into_iter().take(4096).filter_map(line).collect()
}

/// The part of a line that is on a side, or within `slack` of it.
fn within(side: &Side, line: [DVec3; 2], slack: f64) -> Option<[DVec3; 2]> {
    let own = side.triangle.positions();
    (0..3).try_fold(line, |line, at| {
        let inward = side.flat.cross(own[(at + 1) % 3] - own[at]).normalize();
        clip(line, line.map(|end| (end - own[at]).dot(inward) + slack))
    })
}

/// Cuts along the edges of hard shadows, the strongest first, until there are `most` pieces.
pub(crate) fn cut_shadows(sheet: &mut Sheet<'_>, world: &World<'_>, cells: &Cells, most: usize) {
    let (sides, lamps) = (sheet.sides, &world.scene.lamps);
    let casts = |&at: &u32| {
        let source = sides.list[at as usize].source;
        world.has_outline(source) && sides.of[source][1] == Some(at)
    };
    let lines = |index: usize| {
        let mut lines = Vec::new();
        for edge in edges(sides.list[index].points) {
            let faces: Vec<u32> = sides.along(edge).iter().copied().filter(casts).collect();
            if faces.first() != Some(&(index as u32)) {
                continue;
            }
            let points = faces.iter().flat_map(|&at| sides.list[at as usize].points);
            let place = |point: u32| sides.points[point as usize];
            let wings: Vec<DVec3> = points.filter(|it| !edge.contains(it)).map(place).collect();
            let ends = edge.map(place);
            for (lamp, own) in lamps.iter().enumerate() {
                let (way, length, _) = world.toward(lamp, ends[0]);
                // A soft edge needs no seam, unless it is too narrow to see.
                if own.radius / if length.is_finite() { length } else { 1.0 } > 0.012 {
                    continue;
                }
                let across = way.cross(ends[1] - ends[0]).normalize_or_zero();
                let is_clear = |outward: &DVec3| {
                    let heights = wings.iter().map(|&wing| (wing - ends[0]).dot(*outward));
                    heights.clone().all(|it| it < world.lift) && heights.sum::<f64>() < -world.lift
                };
                if let Some(outward) = [across, -across].into_iter().find(is_clear) {
                    Caster { sheet, world, cells, lamp, ends, outward }.trace(&mut lines);
                }
            }
        }
        lines
    };
    let mut lines: Vec<Line> = each(sides.list.len(), &lines).into_iter().flatten().collect();
    lines.sort_by(|a, b| b.contrast.total_cmp(&a.contrast));
    for Line { side, ends, .. } in lines {
        if sheet.pieces.len() < most {
            sheet.cut(side, ends, false);
        }
    }
}

/// An edge that a lamp sees past.
struct Caster<'a> {
    sheet: &'a Sheet<'a>,
    world: &'a World<'a>,
    cells: &'a Cells,
    lamp: usize,
    ends: [DVec3; 2],
    outward: DVec3,
}

/// A share of the way along an edge, the side that its shadow falls on, and how strongly.
type Stop = (f64, Option<u32>, f32);

impl Caster<'_> {
    fn trace(&self, lines: &mut Vec<Line>) {
        let length = self.ends[0].distance(self.ends[1]) / self.sheet.sides.size();
        let count = (length * 150.0).clamp(1.0, 64.0) as u32;
        let mut stops = vec![self.stop(0.0)];
        for step in 1..=count {
            let next = self.stop(f64::from(step) / f64::from(count));
            self.reach(next, (4e-4 / length).clamp(1e-4, 0.1), &mut stops);
        }
        let mut first = 0;
        for run in stops.chunk_by(|a, b| a.1 == b.1) {
            // It ends somewhere before the next stop, and too long is better than too short.
            let shares = [first.max(1) - 1, (first + run.len()).min(stops.len() - 1)];
            first += run.len();
            let contrast = run.iter().map(|stop| stop.2).fold(0.0, f32::max);
            let Some(side) = run[0].1.filter(|_| contrast > FAINT) else { continue };
            let own = &self.sheet.sides.list[side as usize];
            if let [Some(from), Some(to)] = shares.map(|at| self.project(stops[at].0, own))
                && let Some(ends) = within(own, [from, to], self.sheet.step / 2.0)
                && ends[0].distance(ends[1]) > self.sheet.step
            {
                let contrast = contrast * self.sheet.sides.importance(ends[0]) as f32;
                lines.push(Line { side, ends, contrast });
            }
        }
    }

    /// Adds a stop, and before it those that tell where the shadow passes from side to side.
    fn reach(&self, next: Stop, finest: f64, stops: &mut Vec<Stop>) {
        while let Some(&last) = stops.last()
            && last.1 != next.1
            && next.0 - last.0 > finest
        {
            self.reach(self.stop(last.0.midpoint(next.0)), finest, stops);
        }
        stops.push(next);
    }

    fn project(&self, share: f64, side: &Side) -> Option<DVec3> {
        let point = self.ends[0].lerp(self.ends[1], share);
        let way = self.world.toward(self.lamp, point).0;
        let (height, slope) =
            ((point - side.triangle.corners[0].position).dot(side.flat), way.dot(side.flat));
        (slope.abs() > 1e-3).then(|| point - way * (height / slope))
    }

    fn stop(&self, share: f64) -> Stop {
        let Self { sheet, world, cells, lamp, ends, outward } = *self;
        let from =
            ends[0].lerp(ends[1], share.clamp(1e-3, 1.0 - 1e-3)) + outward * (4.0 * world.lift);
        let (way, length, color) = world.toward(lamp, from);
        let fall = || {
            let hit = world.first(from, -way, 0)?;
            let (index, position) = (sheet.sides.met(&hit)?, from - way * hit.distance);
            let side = &sheet.sides.list[index as usize];
            let piece = &sheet.pieces[sheet.locate(index, position) as usize];
            let surface = &world.scene.surfaces[side.triangle.surface];
            let own = world.toward(lamp, position).2 * way.dot(side.flat).abs() as f32;
            let light = cells.light(piece.cell);
            let group = world.scene.lamps[lamp].group;
            let seen = light[0] + if group == 0 { Vec3A::ZERO } else { light[group] };
            let rest = (seen - own / 2.0).max(Vec3A::ZERO);
            let show = |light: Vec3A| {
                world.tint(surface).show(light * surface.color.as_vec3a()).min(Vec3A::ONE)
            };
            let contrast = (show(rest + own) - show(rest)).max_element();
            let is_seen = contrast > FAINT / 2.0 && !piece.is_gone && !surface.unlit;
            (is_seen && world.clearness(from, way, length - sheet.step) > 0.0)
                .then_some((index, contrast))
        };
        let fall = (color.max_element() > 1e-3).then(fall).flatten();
        (share, fall.map(|fall| fall.0), fall.map_or(0.0, |fall| fall.1))
    }
}
