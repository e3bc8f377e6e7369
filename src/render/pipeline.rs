//! The stages in order. Like the hardware, it draws a row at a time and has no frame buffer.

use alloc::vec;
use alloc::vec::Vec;
use std::sync::OnceLock;

use super::edge_marking::EdgeMarking;
use super::fog::Fog;
use super::geometry::Scene;
use super::layers::{Layer, Row};
use super::raster::Rasteriser;
use super::span::EdgeWalker;
use super::timing::Timing;
use super::{Frame, HEIGHT, Picture, Pixel, WIDTH, antialiasing, rear_plane};
use crate::model::{Diagnostic, Mistake};

pub(super) fn render(frame: &Frame) -> Picture {
    let scene = Scene::new(frame);
    let crossing = scene.polygons_by_row();
    let mut walks: Vec<EdgeWalker> =
        scene.polygons.iter().map(|each| EdgeWalker::new(&scene, each)).collect();
    let mut rasteriser = Rasteriser::new(frame, &scene);
    let mut timing = Timing::new(&scene.polygons);
    let blank = Row::new(rear_plane::flat(frame));
    let mut draw = |y: usize, row: &mut Row| {
        row.upper = blank.upper;
        if y == HEIGHT {
            return;
        }
        if frame.registers.control.clear_image() {
            rear_plane::draw_bitmaps(frame, y, row);
        }
        for &index in &crossing[y] {
            let span = walks[usize::from(index)].span(y as i32);
            timing.add_span(y, span.length());
            rasteriser.draw(index, &span, y, row);
        }
    };

    // Edge marking looks at the rows above and below, so drawing keeps a row ahead of finishing.
    let mut rows = vec![blank.clone(); 3];
    let [above, row, below] = &mut rows[..] else { unreachable!() };
    let (mut above, mut row, mut below) = (above, row, below);
    let finish = PostProcess::new(frame);
    let mut pixels = vec![Pixel::default(); WIDTH * HEIGHT];
    let mut owners = Vec::with_capacity(WIDTH * HEIGHT);
    draw(0, row);
    for (y, pixels) in pixels.chunks_exact_mut(WIDTH).enumerate() {
        draw(y + 1, below);
        finish.row(above, row, below, pixels);
        owners.extend(row.upper.iter().map(|layer| layer.owner));
        (above, row, below) = (row, below, above);
    }

    let scanlines = timing.finish();
    let overload = scanlines.iter().position(|scanline| scanline.slack < 0).and_then(|late| {
        let last = crossing[..=late | 1].iter().rev().find_map(|polygons| polygons.last())?;
        let command = scene.polygons[usize::from(*last)].command;
        Some(Diagnostic { command, mistake: Mistake::ScanlineOverload })
    });
    Picture {
        pixels,
        owners,
        scanlines,
        diagnostics: scene.diagnostics.iter().copied().chain(overload).collect(),
        usage: scene.usage,
        list: frame.commands().words().to_vec(),
        completed_at: scene.polygons.iter().map(|polygon| polygon.command).collect(),
        polygons: OnceLock::new(),
    }
}

/// The passes over a row whose polygons are all drawn, each if it is switched on.
struct PostProcess {
    edge_marking: Option<EdgeMarking>,
    fog: Option<Fog>,
    antialiasing: bool,
}

impl PostProcess {
    fn new(frame: &Frame) -> Self {
        let control = frame.registers.control;
        Self {
            edge_marking: control.edge_marking().then(|| EdgeMarking::new(frame)),
            fog: control.fog().then(|| Fog::new(&frame.registers)),
            antialiasing: control.antialiasing(),
        }
    }

    fn row(&self, above: &Row, row: &mut Row, below: &Row, pixels: &mut [Pixel]) {
        if let Some(edge_marking) = &self.edge_marking {
            edge_marking.apply(above, row, below);
        }
        let fogged = |layer: &Layer| match &self.fog {
            Some(fog) if layer.fog => fog.apply(layer.color, layer.depth),
            _ => layer.color,
        };
        pixels.iter_mut().zip(&row.upper).for_each(|(pixel, upper)| *pixel = fogged(upper));
        if !self.antialiasing {
            return;
        }
        for ((pixel, upper), lower) in pixels.iter_mut().zip(&row.upper).zip(&row.lower) {
            if upper.edge.is_some() {
                *pixel = antialiasing::blend(*pixel, fogged(lower), upper.coverage);
            }
        }
    }
}
