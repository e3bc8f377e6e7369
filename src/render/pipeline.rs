//! The stages in order. Like the hardware, it draws a row at a time and has no frame buffer.

use alloc::vec;
use alloc::vec::Vec;
use std::sync::OnceLock;

use super::edge_marking::EdgeMarking;
use super::fog::Fog;
use super::geometry::{Crossing, Scene};
use super::layers::{COVERED, Layer, Row};
use super::raster::Rasteriser;
use super::span::EdgeWalker;
use super::texture::Textures;
use super::timing::Timing;
use super::{Frame, HEIGHT, Picture, Pixel, WIDTH, antialiasing, rear_plane};
use crate::model::{Diagnostic, Mistake};

impl Frame {
    /// Draws the frame. Nothing in it can make this panic.
    pub fn render(&self) -> Picture {
        render(self)
    }
}

fn render(frame: &Frame) -> Picture {
    let scene = Scene::new(frame);
    let crossing = Crossing::new(&scene);
    let textures = Textures::new(frame, &scene.polygons);
    let mut spans = Spans {
        scene: &scene,
        walks: Vec::with_capacity(crossing.most()),
        places: vec![None; scene.polygons.len()],
        free: Vec::with_capacity(crossing.most()),
        rasteriser: Rasteriser::new(frame, &scene, &textures),
        timing: Timing::new(&scene.polygons),
    };
    let blank = Layer::filled(rear_plane::flat(frame));
    let mut draw = |y: usize, row: &mut Row| {
        row.upper = blank;
        if y == HEIGHT {
            return;
        }
        if frame.registers.control.clear_image() {
            rear_plane::draw_bitmaps(frame, y, &mut row.upper);
        }
        match scene.swap.w_buffering() {
            true => spans.draw::<true>(crossing.row(y), y, row),
            false => spans.draw::<false>(crossing.row(y), y, row),
        }
    };

    // Edge marking looks at the rows above and below, so drawing keeps a row ahead of finishing.
    let mut rows = vec![Row { upper: blank, lower: blank }; 3];
    let [above, row, below] = &mut rows[..] else { unreachable!() };
    let (mut above, mut row, mut below) = (above, row, below);
    let finish = PostProcess::new(frame);
    let mut pixels = Vec::with_capacity(WIDTH * HEIGHT);
    let mut owners = Vec::with_capacity(WIDTH * HEIGHT);
    draw(0, row);
    for y in 0..HEIGHT {
        draw(y + 1, below);
        finish.row(&above.upper, row, &below.upper);
        pixels.extend(row.upper.colors.iter().map(|&word| Pixel::from_word(word)));
        owners.extend_from_slice(&row.upper.owners);
        (above, row, below) = (row, below, above);
    }

    let scanlines = spans.timing.finish();
    let overload = scanlines.iter().position(|scanline| scanline.slack < 0).and_then(|late| {
        let last = (0..=late | 1).rev().find_map(|y| crossing.row(y).last())?;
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

/// What carries over from the spans of one row to the next's.
struct Spans<'a> {
    scene: &'a Scene,
    /// Of the polygons under way, each polygon's place among those, and the places given back.
    walks: Vec<EdgeWalker<'a>>,
    places: Vec<Option<u16>>,
    free: Vec<u16>,
    rasteriser: Rasteriser<'a>,
    timing: Timing,
}

impl Spans<'_> {
    /// `W` is whether depth is w.
    #[inline(never)]
    fn draw<const W: bool>(&mut self, polygons: &[u16], y: usize, row: &mut Row) {
        for &index in polygons {
            let place = self.places[usize::from(index)].unwrap_or_else(|| self.begin(index));
            let walk = &mut self.walks[usize::from(place)];
            if walk.ends_on(y as i32) {
                self.free.push(place);
            }
            let span = walk.span(y as i32, W);
            self.timing.add_span(y, span.length());
            self.rasteriser.draw::<W>(index, &span, row);
        }
    }

    #[inline(never)]
    fn begin(&mut self, index: u16) -> u16 {
        let walk = EdgeWalker::new(self.scene, &self.scene.polygons[usize::from(index)]);
        let place = self.free.pop().unwrap_or(self.walks.len() as u16);
        match self.walks.get_mut(usize::from(place)) {
            Some(old) => *old = walk,
            None => self.walks.push(walk),
        }
        *self.places[usize::from(index)].insert(place)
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

    /// Leaves the finished colours in the upper layer.
    #[inline(never)]
    fn row(&self, above: &Layer, row: &mut Row, below: &Layer) {
        if let Some(edge_marking) = &self.edge_marking {
            edge_marking.apply(above, row, below);
        }
        let Row { upper, lower } = row;
        if let Some(fog) = &self.fog {
            fog.apply_to_all(upper);
        }
        if !self.antialiasing {
            return;
        }
        for x in 0..WIDTH {
            let coverage = upper.tags[x].coverage();
            if coverage != COVERED {
                let behind = match &self.fog {
                    Some(fog) => fog.apply(lower.get(x)),
                    None => lower.colors[x],
                };
                upper.colors[x] = antialiasing::blend(upper.colors[x], behind, coverage);
            }
        }
    }
}
