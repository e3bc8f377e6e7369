//! From commands to polygons on the screen, and the order in which they are drawn.
//!
//! [`Interpreter`](model::Interpreter) transforms, lights, culls and counts. This stage takes each polygon that it
//! stores, clips it again with its colours and texture coordinates, and gives every corner the
//! widths that the rendering engine works in.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::lanes::Lanes;
use super::{Frame, HEIGHT};
use crate::gx::{
    Command, MAX_POLYGONS, MAX_VERTICES, Packet, PaletteBase, PolygonAttr, SwapBuffers,
    TexImageParam, TextureFormat, Viewport,
};
use crate::math::Vec4;
use crate::model::clip::{self, Side};
use crate::model::{self, Diagnostic, Event, Fate, ShadedVertex, Usage, screen};

/// Added to a texture coordinate, so that none is negative.
pub(super) const TEX_COORD_BIAS: i32 = 0x8000;

/// What varies across a polygon.
#[derive(Clone, Copy, Default)]
pub(super) struct Varyings {
    /// Nine bits each.
    pub color: Lanes<3>,
    /// In 16ths of a texel, plus [`TEX_COORD_BIAS`].
    pub tex_coord: Lanes<2>,
    /// 24 bits.
    pub depth: i32,
    /// Scaled so that the polygon's largest takes 13 to 16 bits.
    pub w: i32,
}

/// On the screen. It has no fraction of a pixel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub x: i32,
    pub y: i32,
}

/// A corner on the screen.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub place: Place,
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

#[inline(always)]
fn to_clipped(ShadedVertex { color, tex_coord, position }: ShadedVertex) -> Clipped {
    let channel = |level: u8| top_of_level(level.into());
    let (s, t) = (tex_coord.s().to_bits().into(), tex_coord.t().to_bits().into());
    Clipped::new(
        position,
        [channel(color.red()), channel(color.green()), channel(color.blue()), s, t],
    )
}

impl Scene {
    pub(super) fn new(frame: &Frame) -> Self {
        let mut scene = Self { swap: frame.swap, ..Self::default() };
        scene.polygons.reserve(MAX_POLYGONS as usize);
        scene.points.reserve(MAX_VERTICES as usize);
        let mut interpreter = frame.engine();
        // A polygon's corners are among the last four vertices.
        let blank = Clipped::new(Vec4::default(), [0; 5]);
        let (mut recent, mut sent) = ([blank; 4], 0);
        let mut entries = frame.commands().entries();
        for index in 0.. {
            let Some((_, Packet { opcode, parameters })) = entries.next_packet() else { break };
            let command = Packet { opcode, parameters }.decode();
            let viewport = interpreter.viewport();
            interpreter.execute(&command, &mut |event| match event {
                Event::Vertex(vertex) => {
                    recent[sent % 4] = to_clipped(vertex);
                    sent += 1;
                }
                Event::Polygon(polygon) if polygon.fate == Fate::Drawn => {
                    let mut corners = [blank; 4];
                    for (corner, at) in corners.iter_mut().zip(&polygon.vertices) {
                        *corner = recent[at % 4];
                    }
                    scene.store(index, &polygon, &corners[..polygon.vertices.len()], viewport);
                }
                Event::Diagnostic(diagnostic) => scene.diagnostics.push(diagnostic),
                _ => {}
            });
            if let Command::SwapBuffers(swap) = command {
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
        let cut;
        let outline = if corners.iter().all(Clipped::is_in_view) {
            corners
        } else {
            cut = clip::clip(corners, attributes, |[color @ .., _, _]| {
                color.iter_mut().for_each(|channel| *channel = top_of_level(*channel / LEVEL));
            });
            &cut
        };
        let largest_w = outline.iter().map(|corner| screen::kept_w(corner.place())).max();
        let w_bits = (32 - largest_w.unwrap_or(0).leading_zeros()).next_multiple_of(4);

        let (first, mut top, mut bottom) = (self.points.len(), i32::MAX, 0);
        for corner in outline {
            let Some(point) = to_point(corner, view, w_bits, self.swap) else {
                self.points.truncate(first);
                bottom = 0;
                break;
            };
            (top, bottom) = (top.min(point.place.y), bottom.max(point.place.y));
            self.points.push(point);
        }
        self.polygons.push(Polygon {
            command,
            attributes,
            texture,
            palette,
            back_facing: clip::side_seen(corners) == Some(Side::Back),
            points: first..self.points.len(),
            top: top.min(bottom),
            bottom,
        });
    }
}

/// For each row, the indices of the polygons that cover it, in the order of drawing: opaque before
/// translucent, then by bottom, by top, and as sent. Depth plays no part.
pub(super) struct Crossing {
    indices: Vec<u16>,
    /// Where each row's part of those begins, and where the last ends.
    starts: [usize; HEIGHT + 1],
}

impl Crossing {
    pub(super) fn new(scene: &Scene) -> Self {
        let key = |(index, polygon): (u32, &Polygon)| {
            let translucent = polygon.is_translucent();
            let by_place = !(translucent && scene.swap.manual_sort());
            let place = if by_place { polygon.bottom << 8 | polygon.top } else { 0 };
            u32::from(translucent) << 28 | (place as u32) << 12 | index
        };
        let mut order: Vec<u32> = (0..).zip(&scene.polygons).map(key).collect();
        order.sort_unstable();

        // Each row's count becomes its end, and the row is then filled backward.
        let (mut starts, mut total) = ([0; HEIGHT + 1], 0);
        for polygon in &scene.polygons {
            polygon.rows().for_each(|y| starts[y] += 1);
        }
        for count in &mut starts {
            total += *count;
            *count = total;
        }
        let mut indices = vec![0; total];
        for index in order.into_iter().rev().map(|key| key as u16 & 0xFFF) {
            for y in scene.polygons[usize::from(index)].rows() {
                starts[y] -= 1;
                indices[starts[y]] = index;
            }
        }
        Self { indices, starts }
    }

    pub(super) fn row(&self, y: usize) -> &[u16] {
        &self.indices[self.starts[y]..self.starts[y + 1]]
    }

    /// On any one row.
    pub(super) fn most(&self) -> usize {
        (0..HEIGHT).map(|y| self.row(y).len()).max().unwrap_or(0)
    }
}

/// `w_bits` is the width of the polygon's largest w, rounded up to a multiple of four.
#[inline(always)]
fn to_point(corner: &Clipped, viewport: Viewport, w_bits: u32, swap: SwapBuffers) -> Option<Point> {
    let place = corner.place();
    let (x, y) = screen::place(viewport, place)?;
    let whole_w = i64::from(screen::kept_w(place));
    let w = whole_w << 16 >> w_bits;
    let depth = match swap.w_buffering() {
        true => w << w_bits >> 16,
        false => ((i64::from(place.z.to_bits()) << 14) / whole_w + 0x3FFF) << 9,
    };
    let tex_coord = Lanes::from_fn(|lane| corner.carried[3 + lane] + TEX_COORD_BIAS);
    let color = Lanes::from_fn(|lane| match corner.carried[lane] >> LEVEL.ilog2() {
        0 => 0,
        five_bits => five_bits << 4 | 15,
    });
    let depth = depth.clamp(0, 0xFF_FFFF) as i32;
    Some(Point { place: Place { x, y }, values: Varyings { color, tex_coord, depth, w: w as i32 } })
}
