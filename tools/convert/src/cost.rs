//! What a display list asks of a frame.

use std::fmt;

use ferrids::gx::{MAX_POLYGONS, MAX_VERTICES};
use ferrids::model::Usage;

/// The worst case, with every polygon in view and facing the camera.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// Words, without the count.
    pub words: usize,
    /// Polygons.
    pub polygons: u32,
    /// Vertex commands, which is also the vertex RAM taken, since a strip shares its vertices.
    pub vertices: u32,
    /// An estimate of geometry cycles.
    pub cycles: u32,
}

impl Cost {
    /// Adds what some commands used.
    pub fn add(&mut self, usage: Usage) {
        self.polygons = self.polygons.saturating_add(usage.polygons_sent);
        self.vertices = self.vertices.saturating_add(usage.vertices_sent);
        self.cycles = self.cycles.saturating_add(usage.cycles);
    }

    /// A warning for each of the hardware's limits that is passed.
    pub fn excesses(&self) -> impl Iterator<Item = String> {
        let counts =
            [("polygons", self.polygons, MAX_POLYGONS), ("vertices", self.vertices, MAX_VERTICES)];
        counts.into_iter().filter(|(_, count, limit)| count > limit).map(|(what, count, limit)| {
            format!("{count} {what} is over the hardware's limit of {limit} in a frame, unless enough are culled")
        })
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = |count: u32, limit: u32| 100.0 * f64::from(count) / f64::from(limit);
        let Self { words, polygons, vertices, cycles } = *self;
        writeln!(f, "words:    {words}")?;
        writeln!(
            f,
            "polygons: {polygons} ({:.1}% of a frame's {MAX_POLYGONS})",
            share(polygons, MAX_POLYGONS)
        )?;
        writeln!(
            f,
            "vertices: {vertices} ({:.1}% of a frame's {MAX_VERTICES})",
            share(vertices, MAX_VERTICES)
        )?;
        write!(
            f,
            "cycles:   about {cycles} ({:.1}% of a frame)",
            share(cycles, Usage::FRAME_CYCLES)
        )
    }
}
