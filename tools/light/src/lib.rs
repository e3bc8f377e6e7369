//! Bakes light into a mesh's vertices, and cuts its faces where the light needs it.
//! docs/baking.md says how.
//!
//! The same scene always gives the same result, on any number of threads. This crate serves
//! `ferrids-convert`, and its interface may change in any release.

mod bounce;
mod change;
mod color;
mod fit;
mod glow;
mod hidden;
mod judge;
mod lines;
mod output;
mod round;
mod samples;
mod scene;
mod sheet;
mod sides;
mod simplify;
mod tree;
mod view;
mod wedges;
mod work;
mod world;

use bounce::Cells;
use color::Tint;
pub use color::to_linear;
use fit::Fit;
use glam::DVec3;
use glow::Glow;
use hidden::Fate;
use samples::{Sample, Samples};
pub use scene::{Baked, Corner, Face, Lamp, LampKind, Picture, Scene, Surface, Triangle, Vertex};
use sheet::Sheet;
use sides::Sides;
pub use tree::{Hit, Tree};
pub use work::Progress;
use work::{Stage, each};
use world::World;

/// A room's budget, which leaves some of a frame's 2,048 polygons and 6,144 vertices for characters.
pub const ROOM: usize = 1400;

/// Lights a scene. Also gives the light in the air at each of `probes`, by group and in sRGB.
pub fn bake(
    scene: &Scene<'_>,
    probes: &[DVec3],
    progress: Progress<'_>,
) -> (Baked, Vec<Vec<DVec3>>) {
    if scene.triangles.is_empty() {
        return (Baked::default(), vec![vec![DVec3::ZERO; scene.groups]; probes.len()]);
    }
    let stage = |from: f64, to: f64| Stage { progress, from, to };
    let mut world = World::new(scene);
    let (mut sides, glow) = (Sides::new(&world), Glow::new(&world));
    let own = sides.polygons();
    let budget = scene.polygons.unwrap_or(ROOM.max(own + (own / 4).max(500)));
    let spare = budget.saturating_sub(own);
    sides.make_patches(&world, budget);

    let mut sheet = Sheet::new(&sides, scene.step);
    lines::mend(&mut sheet, &world, spare / 6);
    let count = 1000 + sides.list.len() * 3 / 2 + spare + 3 * spare.min(ROOM);
    // The light of a glowing face is worked out for cells, and changes fast beside it.
    let detail =
        |at: DVec3| sides.importance(at).sqrt() * (1.0 + 2.0 * glow.guess(at).min(1.0).sqrt());
    sheet.refine(count, &detail);
    lines::cut_contacts(&mut sheet, &world, 4 * count);
    let mut cells = Cells::new(&mut sheet, &world, glow, &stage(0.02, 0.35));
    let probes = stage(0.35, 0.4).each(probes.len(), &|at| {
        let mut groups = cells.probe(&sheet, &world, probes[at], at as u32);
        Tint::NONE.share(scene, &mut groups, f32::INFINITY);
        groups.iter().map(|group| group.as_dvec3()).collect()
    });
    // Separate groups are never all on, so their sum says nothing of how bright a picture gets.
    if !scene.separate_groups {
        world.tints = samples::choose_gains(&sheet, &world, &cells);
    }
    let fates = hidden::fates(&sheet, scene, &cells);
    hidden::keep_lit(&mut sheet, &fates);

    if spare > 0 {
        cells.sharpen(spare / 4);
        let most = sheet.pieces.len() + 12 * spare.max(500);
        lines::cut_shadows(&mut sheet, &world, &cells, most);
    }
    let Samples { lists, groups } =
        Samples::take(&mut sheet, &world, &cells, 3 * spare, &stage(0.43, 0.53));
    let mut whole = vec![Vec::new(); sides.list.len()];
    for (piece, list) in sheet.pieces.iter().zip(&lists) {
        whole[piece.side as usize].extend(list);
    }
    // At most one side of a face is drawn at a time, so a second is not held against the budget.
    let lit = sides
        .list
        .iter()
        .zip(&fates)
        .filter(|(side, fate)| **fate == Fate::Lit && !side.starts_quad);
    let budget = lit.count() + spare;
    let cut = (spare > 0).then(|| Fit::new(sheet, lists)).and_then(|mut fit| {
        let quads = simplify::simplify(&mut fit, budget, scene.max_bend, &stage(0.55, 0.98))?;
        Some((fit, quads))
    });
    let (fit, quads) = cut.unwrap_or_else(|| uncut(&sides, whole, &fates, scene.step));
    let mut baked = output::write(scene, fit, &groups, &quads, &fates);
    baked.gains = world.tints.iter().map(|tint| tint.gain.as_dvec3()).collect();
    stage(1.0, 1.0).report(1.0);
    (baked, probes)
}

/// The scene's own faces, with each side's samples, and its own quads.
fn uncut<'a>(
    sides: &'a Sides,
    lists: Vec<Vec<Sample>>,
    fates: &[Fate],
    step: f64,
) -> (Fit<'a>, Vec<[u32; 2]>) {
    let mut sheet = Sheet::new(sides, step);
    hidden::keep_lit(&mut sheet, fates);
    let fit = Fit::new(sheet, lists);
    let firsts = fit.pieces().into_iter().filter(|&at| sides.list[at as usize].starts_quad);
    let quads = firsts.map(|at| [at, at + 1]).collect();
    (fit, quads)
}
