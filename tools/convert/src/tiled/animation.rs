//! Animated tiles, as hardware tiles that are redrawn.

use anyhow::{Result, ensure};
use ferrids::assets::TilePixels;
use rustc_hash::FxHashMap;

use super::TiledMap;
use crate::sort;
use crate::tiles::{Indexed, Map};

/// One of a layer's tiles that has several frames.
pub struct Animated {
    /// The place of each frame among the layer's stamps. The first is the tile's own.
    pub stamps: Vec<usize>,
    /// When each frame ends, in milliseconds.
    pub ends: Vec<i32>,
}

/// A hardware tile in each frame.
type Strip = Vec<TilePixels>;

/// The hardware tiles that change at the same moments.
#[derive(Default)]
struct Group {
    strips: Vec<Strip>,
    /// The cells of the stamps that show them: an index, a strip, and its mirroring.
    cells: Vec<(usize, usize, bool, bool)>,
    known: FxHashMap<Strip, usize>,
}

/// The parts of a layer's tiles that move.
#[derive(Default)]
pub struct Moving(FxHashMap<Vec<i32>, Group>);

impl Moving {
    /// Takes them out of the stamps, of which the first `own` are the layer's tiles and the rest are
    /// later frames. Only what stands still is left.
    pub fn take(
        stamps: &mut Indexed,
        cell: (usize, usize),
        own: usize,
        tiles: &[Animated],
    ) -> Self {
        let (mut moving, (across, down), area) =
            (Self::default(), (cell.0 / 8, cell.1 / 8), cell.0 * cell.1);
        for (tile, part) in
            tiles.iter().flat_map(|it| (0..across * down).map(move |part| (it, part)))
        {
            let place = |stamp: usize, at: usize| {
                stamp * area + (part / across * 8 + at / 8) * cell.0 + part % across * 8 + at % 8
            };
            let strip = |(across, down): (bool, bool)| -> Strip {
                let mirror = usize::from(across) * 0o07 + usize::from(down) * 0o70;
                let frame =
                    |&stamp| std::array::from_fn(|at| stamps.indices[place(stamp, at ^ mirror)]);
                tile.stamps.iter().map(frame).collect()
            };
            let plain = strip((false, false));
            if plain.iter().all(|frame| *frame == plain[0]) {
                continue;
            }
            let group = moving.0.entry(tile.ends.clone()).or_default();
            let flips = [(false, false), (true, false), (false, true), (true, true)];
            let found =
                flips.into_iter().find_map(|flip| Some((*group.known.get(&strip(flip))?, flip)));
            let (index, flip) = found.unwrap_or_else(|| {
                group.known.insert(plain.clone(), group.strips.len());
                group.strips.push(plain);
                (group.strips.len() - 1, flips[0])
            });
            group.cells.push((tile.stamps[0] * across * down + part, index, flip.0, flip.1));
            (0..64).for_each(|at| stamps.indices[place(tile.stamps[0], at)] = 0);
        }
        stamps.indices[own * area..].fill(0);
        moving
    }

    /// Gives each a tile in `cut`, and adds its frames to the map. Gives the run of its animations.
    pub fn place(self, cut: &mut Map, map: &mut TiledMap) -> Result<[i32; 2]> {
        let run = [map.animations.len() as i32, self.0.len() as i32];
        for (ends, Group { strips, cells, .. }) in sort::entries(self.0) {
            let first = cut.tiles.len();
            cut.tiles.extend(strips.iter().map(|strip| strip[0]));
            ensure!(cut.tiles.len() <= 1024);
            for (cell, strip, across, down) in cells {
                cut.cells[cell] = ((first + strip) as u16, across, down);
            }
            let record = [first, strips.len(), map.times.len(), ends.len(), map.pixels.len()];
            map.animations.push(record.map(|number| number as i32));
            map.pixels.extend((0..ends.len()).flat_map(|at| strips.iter().map(move |it| it[at])));
            map.times.extend(ends);
        }
        Ok(run)
    }
}
