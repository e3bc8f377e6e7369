//! The light above a level's floors, on a grid.

use anyhow::{Result, ensure};
use glam::DVec3;

use super::{groups_in, pack};
use crate::bake::Occluders;
use crate::mesh::{Mesh, Triangle};
use crate::model::runs;
use crate::sort::Arrange;

const MAX_SIDE: f64 = 255.0;
/// The most floors that a column keeps, from the bottom.
const MAX_FLOORS: usize = 8;

/// Where the probes are.
pub(super) struct Grid {
    header: [u32; 3],
    /// Each column's floors, from the bottom.
    floors: Vec<Vec<DVec3>>,
    /// How far above its floor a probe is.
    lift: f64,
    bounds: [DVec3; 2],
    scale: f64,
}

impl Grid {
    pub(super) fn new(
        mesh: &Mesh,
        is_buried: &dyn Fn(DVec3) -> bool,
        spacing: f64,
        scale: f64,
    ) -> Result<Self> {
        let ([low, high], step) = (mesh.bounds(), 1.0 / (4096.0 * scale));
        let steps = (spacing / step).round().clamp(1.0, 65535.0);
        let spacing = steps * step;
        let counts = ((high - low) / spacing).ceil().max(DVec3::ONE);
        let is_coarse = counts.x.max(counts.z) <= MAX_SIDE;
        ensure!(is_coarse, "probe_spacing is too small: a side has at most {MAX_SIDE} probes");
        // The grid is centred, so no column is on the level's very edge.
        let first = runs::vertex((low + high - (counts - 1.0) * spacing) / 2.0, scale);
        let [x, _, z] = first.to_array().map(|axis| axis.to_bits());
        let (columns, rows) = (counts.x as u32, counts.z as u32);

        let is_floor = |triangle: &&Triangle| triangle.cross().normalize_or_zero().y > 0.5;
        let floors = mesh.triangles.iter().filter(is_floor).map(Triangle::positions);
        let (floors, lift) = (Occluders::new(floors.collect()), spacing / 3.0);
        let column = |index: u32| {
            let corner = DVec3::new(f64::from(x) * step, high.y + spacing, f64::from(z) * step);
            let top = corner
                + DVec3::new((index % columns).into(), 0.0, (index / columns).into()) * spacing;
            let mut found = Vec::new();
            floors.each_hit(top, -DVec3::Y, f64::INFINITY, |depth, _| {
                found.push(top - DVec3::Y * depth)
            });
            found.arrange_by(|a, b| b.y.total_cmp(&a.y));
            // There is no room to stand under a floor that is so close.
            found.dedup_by(|lower, upper| upper.y - lower.y <= lift);
            let open = found.into_iter().rev().filter(|&floor| !is_buried(floor + DVec3::Y * lift));
            open.take(MAX_FLOORS).collect::<Vec<_>>()
        };
        let floors = (0..columns * rows).map(column).collect();
        let corner = u32::from(x as u16) | u32::from(z as u16) << 16;
        let header = [corner, steps as u32, columns | rows << 16];
        Ok(Self { header, floors, lift, bounds: [low, high], scale })
    }

    /// The first is in the open air, for what is off the grid.
    pub(super) fn places(&self) -> Vec<DVec3> {
        let [low, high] = self.bounds;
        let open_air = ((low + high) / 2.0).with_y(high.y + 1e3 * low.distance(high));
        let places = self.floors.iter().flatten().map(|&floor| floor + DVec3::Y * self.lift);
        [open_air].into_iter().chain(places).collect()
    }

    /// The table, from each group's light at each of the places.
    pub(super) fn write(self, lit: Vec<Vec<DVec3>>) -> Vec<u32> {
        let mut lit = lit.into_iter();
        let mut probe = |floor: DVec3| {
            let light: Vec<u32> = lit.next().into_iter().flatten().map(pack).collect();
            let height = runs::vertex(DVec3::Y * floor.y, self.scale).to_array()[1].to_bits();
            let first = u32::from(height as u16) | groups_in(&light) << 16;
            [first].into_iter().chain(light.into_iter().filter(|&light| light != 0))
        };
        let mut probes: Vec<u32> = probe(self.bounds[1]).collect();
        let mut words = [&self.header[..], &[probes.len() as u32]].concat();
        for column in self.floors {
            probes.extend(column.into_iter().flat_map(&mut probe));
            words.push(probes.len() as u32);
        }
        [words, probes].concat()
    }
}
