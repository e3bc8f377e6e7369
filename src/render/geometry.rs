//! From commands to polygons on the screen, and the order in which they are drawn.
//!
//! [`Interpreter`](model::Interpreter) transforms, lights, culls and counts. This stage takes each polygon that it
//! stores, clips it again with its colours and texture coordinates, and gives every corner the
//! widths that the rendering engine works in.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Frame, HEIGHT};
use crate::gx::{
    Command, MAX_POLYGONS, MAX_VERTICES, PaletteBase, PolygonAttr, SwapBuffers, TexImageParam,
    TextureFormat, Viewport,
};
use crate::model::clip::{self, Side};
use crate::model::{self, Diagnostic, Event, Fate, ShadedVertex, Usage, screen};

/// What varies across a polygon.
#[derive(Clone, Copy, Default)]
pub(super) struct Varyings {
    /// Nine bits each.
    pub color: [i32; 3],
    /// In 16ths of a texel.
    pub tex_coord: [i32; 2],
    /// 24 bits.
    pub depth: i32,
    /// Scaled so that the polygon's largest takes 13 to 16 bits.
    pub w: i32,
}

/// A corner on the screen. It has no fraction of a pixel.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
    pub values: Varyings,
}

/// An entry of polygon memory.
pub(super) struct Polygon {
    pub command: usize,
    pub attributes: PolygonAttr,
    pub texture: TexImageParam,
    pub palette: PaletteBase,
    pub back_facing: bool,
    /// Its part of [`Scene::points`]. It is empty, and nothing is drawn, if a corner's w is zero.
    pub points: Range<usize>,
    /// The least and greatest y of its corners.
    pub top: i32,
    pub bottom: i32,
}

impl Polygon {
    /// The rows on the screen that it covers. One with no height still has a row.
    fn rows(&self) -> Range<usize> {
        let end = self.bottom.max(self.top + 1) as usize;
        if self.points.is_empty() { 0..0 } else { self.top as usize..end.min(HEIGHT) }
    }

    /// Whether it is drawn in the second pass. Its pixels may be opaque all the same.
    fn is_translucent(&self) -> bool {
        matches!(self.attributes.alpha(), 1..=30)
            || matches!(self.texture.format(), TextureFormat::A3I5 | TextureFormat::A5I3)
    }
}

/// What the geometry engine hands to the rendering engine.
#[derive(Default)]
pub(super) struct Scene {
    pub swap: SwapBuffers,
    /// In the order sent.
    pub polygons: Vec<Polygon>,
    pub points: Vec<Point>,
    pub diagnostics: Vec<Diagnostic>,
    pub usage: Usage,
}

/// It carries red, green, blue, s and t.
type Clipped = clip::Corner<5>;

/// A channel is clipped as the very top of its level, in this many finer steps. So a cut rounds up.
const LEVEL: i32 = 1 << 12;

fn top_of_level(level: i32) -> i32 {
    (level + 1) * LEVEL - 1
}

fn to_clipped(ShadedVertex { color, tex_coord, position }: ShadedVertex) -> Clipped {
    let [red, green, blue] =
        [color.red(), color.green(), color.blue()].map(|level| top_of_level(level.into()));
    let [s, t] = [tex_coord.s(), tex_coord.t()].map(|part| part.to_bits().into());
    Clipped::new(position, [red, green, blue, s, t])
}

impl Scene {
    pub(super) fn new(frame: &Frame) -> Self {
        let mut scene = Self { swap: frame.swap, ..Self::default() };
        scene.polygons.reserve(MAX_POLYGONS as usize);
        scene.points.reserve(MAX_VERTICES as usize);
        let mut interpreter = frame.engine();
        // A polygon's corners are among the last four vertices.
        let (mut recent, mut sent) = ([None; 4], 0);
        for (index, entry) in frame.commands().entries().enumerate() {
            let viewport = interpreter.viewport();
            interpreter.execute(&entry.command, &mut |event| match event {
                Event::Vertex(vertex) => {
                    recent[sent % 4] = Some(vertex);
                    sent += 1;
                }
                Event::Polygon(polygon) if polygon.fate == Fate::Drawn => {
                    let vertices = polygon.vertices.iter().filter_map(|at| recent[at % 4]);
                    let corners: heapless::Vec<_, 4> = vertices.map(to_clipped).collect();
                    scene.store(index, &polygon, &corners, viewport);
                }
                Event::Diagnostic(diagnostic) => scene.diagnostics.push(diagnostic),
                _ => {}
            });
            if let Command::SwapBuffers(swap) = entry.command {
                scene = Self { swap, diagnostics: scene.diagnostics, ..Self::default() };
            }
        }
        scene.diagnostics.extend(interpreter.unfinished_polygon());
        scene.usage = interpreter.usage();
        scene
    }

    fn store(
        &mut self,
        command: usize,
        sent: &model::Polygon,
        corners: &[Clipped],
        view: Viewport,
    ) {
        let model::Polygon { attributes, texture, palette, .. } = *sent;
        let outline = clip::clip(corners, attributes, |[color @ .., _, _]| {
            *color = color.map(|channel| top_of_level(channel / LEVEL));
        });
        let largest_w = outline.iter().map(|corner| screen::kept_w(corner.place())).max();
        let w_bits = (32 - largest_w.unwrap_or(0).leading_zeros()).next_multiple_of(4);

        let (first, swap) = (self.points.len(), self.swap);
        self.points.extend(outline.iter().map_while(|corner| to_point(corner, view, w_bits, swap)));
        if self.points.len() < first + outline.len() {
            self.points.truncate(first);
        }
        let rows = self.points[first..].iter().map(|point| point.y);
        self.polygons.push(Polygon {
            command,
            attributes,
            texture,
            palette,
            back_facing: clip::side_seen(corners) == Some(Side::Back),
            points: first..self.points.len(),
            top: rows.clone().min().unwrap_or(0),
            bottom: rows.max().unwrap_or(0),
        });
    }

    /// For each row, the indices of the polygons that cover it, in the order of drawing: opaque
    /// before translucent, then by bottom, by top, and as sent. Depth plays no part.
    pub(super) fn polygons_by_row(&self) -> Vec<Vec<u16>> {
        let keyed = (0..).zip(&self.polygons).map(|(index, polygon)| {
            let translucent = polygon.is_translucent();
            let by_place = !(translucent && self.swap.manual_sort());
            (translucent, if by_place { polygon.bottom << 8 | polygon.top } else { 0 }, index)
        });
        let mut order: Vec<(bool, i32, u16)> = keyed.collect();
        order.sort_unstable();
        let mut rows = Vec::from_iter((0..HEIGHT).map(|_| Vec::with_capacity(128)));
        for (.., index) in order {
            self.polygons[usize::from(index)].rows().for_each(|y| rows[y].push(index));
        }
        rows
    }
}

/// `w_bits` is the width of the polygon's largest w, rounded up to a multiple of four.
fn to_point(corner: &Clipped, viewport: Viewport, w_bits: u32, swap: SwapBuffers) -> Option<Point> {
    let place = corner.place();
    let (x, y) = screen::place(viewport, place)?;
    let whole_w = i64::from(screen::kept_w(place));
    let w = whole_w << 16 >> w_bits;
    let depth = match swap.w_buffering() {
        true => w << w_bits >> 16,
        false => ((i64::from(place.z.to_bits()) << 14) / whole_w + 0x3FFF) << 9,
    };
    let [color @ .., s, t] = corner.carried;
    let color = color.map(|channel| match channel / LEVEL {
        0 => 0,
        five_bits => five_bits << 4 | 15,
    });
    let depth = depth.clamp(0, 0xFF_FFFF) as i32;
    Some(Point { x, y, values: Varyings { color, tex_coord: [s, t], depth, w: w as i32 } })
}
