//! What the level should show, at many more points than it will have vertices.

use glam::{Vec2, Vec3A};

use crate::bounce::{Cells, spread};
use crate::color::Tint;
use crate::sheet::Sheet;
use crate::sides::edges;
use crate::world::World;
use crate::{Stage, hidden};

/// A piece is halved if its middle is this far from the mean of its other samples, in sRGB.
const BEND: f32 = 1.0 / 255.0;
/// How much a sample counts if it is out of sight.
pub(crate) const HIDDEN: f32 = 1e-3;
const ROUNDS: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    /// In sRGB, with every group on.
    pub color: Vec3A,
    /// In its patch's plane.
    pub place: Vec2,
    /// The area that it stands for, times how much that counts.
    pub weight: f32,
    /// Which of [`Samples::groups`] is its own.
    pub index: u32,
    /// Whether it is inside or under something, and so hardly counts.
    pub is_hidden: bool,
}

pub(crate) struct Samples {
    /// Each piece's.
    pub lists: Vec<Vec<Sample>>,
    /// Each sample's colour by group, in 4,096ths. It is empty if there is one group.
    pub groups: Vec<[u16; 3]>,
}

/// Brightens pictures that much of the light would take past full, as far as they allow.
pub(crate) fn choose_gains(sheet: &Sheet<'_>, world: &World<'_>, cells: &Cells) -> Vec<Tint> {
    let mut wanted = vec![Vec::new(); world.tints.len()];
    for piece in sheet.pieces.iter().filter(|piece| !cells.is_dark(piece.cell)) {
        let side = &sheet.sides.list[piece.side as usize];
        let surface = &world.scene.surfaces[side.triangle.surface];
        let Some(picture) = surface.picture.filter(|_| !surface.unlit) else { continue };
        let color = (surface.color * side.triangle.corners[0].color).as_vec3a();
        let light =
            cells.light(piece.cell).iter().sum::<Vec3A>() * color + surface.emission.as_vec3a();
        wanted[picture].push(world.tints[picture].show(light));
    }
    let choose = |(tint, wanted): (&Tint, Vec<Vec3A>)| {
        let gain = [0, 1, 2].map(|channel| {
            let mut levels: Vec<f32> = wanted.iter().map(|color| color[channel]).collect();
            levels.sort_unstable_by(f32::total_cmp);
            levels
                .get(levels.len() * 99 / 100)
                .map_or(1.0, |high| high.clamp(1.0, tint.headroom[channel]))
        });
        Tint { gain: gain.into(), ..*tint }
    };
    world.tints.iter().zip(wanted).map(choose).collect()
}

impl Samples {
    /// Samples every piece, and halves up to `spare` of those on which the light is far from even.
    pub(crate) fn take(
        sheet: &mut Sheet<'_>,
        world: &World<'_>,
        cells: &Cells,
        spare: usize,
        stage: &Stage<'_>,
    ) -> Self {
        let mut samples = Self { lists: Vec::new(), groups: Vec::new() };
        let mut stale: Vec<u32> = (0..sheet.pieces.len() as u32).collect();
        stale.retain(|&at| !sheet.pieces[at as usize].is_gone);
        samples.renew(sheet, world, cells, &stale, stage);
        for _ in 0..ROUNDS {
            let bend = |(list, at): (&Vec<Sample>, u32)| {
                let [a, b, c, middle] = list[..] else { return None };
                let bend = ((a.color + b.color + c.color) / 3.0 - middle.color).abs().max_element();
                // Samples that find their own glow are noisy.
                let least =
                    if cells.is_sharp(sheet.pieces[at as usize].cell) { 8.0 * BEND } else { BEND };
                (bend > least).then_some(((bend * bend * middle.weight).to_bits(), at))
            };
            let mut worst: Vec<(u32, u32)> =
                samples.lists.iter().zip(0..).filter_map(bend).collect();
            worst.sort_unstable();
            let first = sheet.points.len();
            for &(_, at) in worst.iter().rev().take(spare / ROUNDS) {
                let piece = sheet.pieces[at as usize];
                let length = |[a, b]: &[u32; 2]| sheet.position(*a).distance(sheet.position(*b));
                let longest =
                    edges(piece.points).into_iter().max_by(|a, b| length(a).total_cmp(&length(b)));
                let is_whole = piece.points.iter().all(|&point| (point as usize) < first);
                if let Some(edge) =
                    longest.filter(|edge| is_whole && length(edge) > 8.0 * sheet.step)
                {
                    sheet.split(piece.patch, edge, 0.5);
                }
            }
            stale = sheet.points[first..].iter().flat_map(|point| point.pieces.clone()).collect();
            stale.sort_unstable();
            stale.dedup();
            samples.renew(sheet, world, cells, &stale, &Stage::QUIET);
        }
        samples
    }

    fn renew(
        &mut self,
        sheet: &Sheet<'_>,
        world: &World<'_>,
        cells: &Cells,
        pieces: &[u32],
        stage: &Stage<'_>,
    ) {
        let count = world.scene.groups;
        let kept = if count > 1 { 4 * count } else { 0 };
        self.lists.resize(sheet.pieces.len(), Vec::new());
        self.groups.resize(sheet.pieces.len() * kept, [0; 3]);
        let found = stage.each(pieces.len(), &|at| sample(sheet, world, cells, pieces[at]));
        for (&at, (list, groups)) in pieces.iter().zip(found) {
            self.lists[at as usize] = list;
            self.groups[at as usize * kept..][..kept].copy_from_slice(&groups[..kept]);
        }
    }
}

fn sample(
    sheet: &Sheet<'_>,
    world: &World<'_>,
    cells: &Cells,
    at: u32,
) -> (Vec<Sample>, Vec<[u16; 3]>) {
    let (scene, piece) = (world.scene, &sheet.pieces[at as usize]);
    let (side, patch) =
        (&sheet.sides.list[piece.side as usize], &sheet.sides.list[piece.patch as usize]);
    let (surface, weight) =
        (&scene.surfaces[side.triangle.surface], sheet.weight(piece) as f32 / 4.0);
    let (mut list, mut all, mut groups) = (Vec::new(), Vec::new(), vec![Vec3A::ZERO; scene.groups]);
    for (position, index) in spread(sheet.corners(piece)).into_iter().zip(at * 4..) {
        let corner = side.corner(position);
        let mut is_hidden = false;
        groups.fill(Vec3A::ZERO);
        if surface.unlit {
            groups[surface.group] = Vec3A::ONE;
        } else {
            let spot = side.spot(&corner);
            world.add_lamps(&spot, index, &mut groups);
            let is_lit = groups.iter().any(|&light| light != Vec3A::ZERO);
            is_hidden = hidden::is_hidden(sheet, world, cells, piece, corner.position, is_lit);
            cells.add_soft(sheet, world, piece.cell, &spot, index, &mut groups);
        }
        groups.iter_mut().for_each(|light| *light *= (surface.color * corner.color).as_vec3a());
        groups[surface.group] += surface.emission.as_vec3a();
        world.tint(surface).share(scene, &mut groups, 1.0);
        let weight = if is_hidden { weight * HIDDEN } else { weight };
        list.push(Sample {
            color: groups.iter().sum(),
            place: patch.flatten(position),
            weight,
            index,
            is_hidden,
        });
        all.extend(groups.iter().map(|light| light.to_array().map(|it| (it * 4096.0) as u16)));
    }
    (list, all)
}
