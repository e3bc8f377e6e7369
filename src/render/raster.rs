//! Drawing a span: which of its pixels are tried, and the way of each through the depth test, the
//! shader and the alpha test into the row's buffer.

use alloc::vec::Vec;
use core::ops::Range;

use super::antialiasing::Coverage;
use super::color::OPAQUE;
use super::geometry::{Polygon, Scene};
use super::interpolation::{Depths, SpanInterpolator};
use super::layers::{DepthTest, Fragment, Layer, Row, Tag, Translucency};
use super::shading::{Shaded, Shader};
use super::span::{End, Span, SpanSide};
use super::stencil::{self, Marked, Stencil};
use super::texture::{Texture, Textures};
use super::{EdgeOverlap, Frame, WIDTH};
use crate::gx::PolygonMode;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Surface,
    Mask,
    Shadow,
}

/// All that is the same for every pixel of a polygon.
struct PolygonSetup<'a> {
    role: Role,
    wireframe: bool,
    /// Whether both runs are drawn, whatever the fill rule says.
    fills_runs: bool,
    antialiasing: bool,
    /// Whether a later pass can show the lower layer. If not, nothing need be drawn on it.
    two_layers: bool,
    /// A pixel needs a greater alpha than this.
    alpha_test: u8,
    depth_test: DepthTest,
    shader: Shader<'a>,
    translucency: Translucency,
    tag: Tag,
    index: u16,
}

pub(super) struct Rasteriser<'a> {
    setups: Vec<PolygonSetup<'a>>,
    stencils: [Stencil; 2],
    shaded: Shaded,
}

impl<'a> Rasteriser<'a> {
    pub(super) fn new(frame: &'a Frame, scene: &Scene, textures: &'a Textures) -> Self {
        let w_buffering = scene.swap.w_buffering();
        let setup = |(index, polygon)| {
            PolygonSetup::new(frame, polygon, index as u16, textures.of(index), w_buffering)
        };
        Self {
            setups: scene.polygons.iter().enumerate().map(setup).collect(),
            stencils: [Stencil::EMPTY; 2],
            shaded: Shaded::BLANK,
        }
    }

    /// Draws the span that the polygon with this index has. `W` is whether depth is w.
    #[inline(always)]
    pub(super) fn draw<const W: bool>(&mut self, index: u16, span: &Span, row: &mut Row) {
        let setup = &self.setups[usize::from(index)];
        let stencil = &mut self.stencils[span.y as usize % 2];
        match setup.role {
            Role::Surface => {}
            Role::Mask => stencil.begin_mask(),
            Role::Shadow if setup.wireframe => return stencil.begin_shadow(),
            Role::Shadow => stencil.begin_shadow(),
        }
        let across = SpanInterpolator::new(&span.values, span.left.run.first, span.length());
        let mut columns =
            span.left.run.first as usize..(span.right.run.last as usize + 1).min(WIDTH);
        let (parts, depths) = (&mut self.shaded.parts, across.depths::<W>());
        if W {
            across.perspective(&columns, parts);
        }
        let is_usual = setup.is_usual();
        if is_usual {
            // What is plainly hidden at either end need not be shaded.
            let is_hidden = |x: usize| {
                depths.at(x, parts) > row.upper.depths[x] && !row.upper.tags[x].is_edge()
            };
            while !columns.is_empty() && is_hidden(columns.start) {
                columns.start += 1;
            }
            while !columns.is_empty() && is_hidden(columns.end - 1) {
                columns.end -= 1;
            }
        }
        if columns.is_empty() {
            return;
        }
        if setup.role != Role::Mask {
            if !W {
                across.perspective(&columns, parts);
            }
            setup.shader.shade(&across, &columns, &mut self.shaded);
        }
        let mut brush = Brush { setup, is_usual, depths, shaded: &self.shaded, row, stencil };
        brush.paint(span, &columns);
    }
}

impl<'a> PolygonSetup<'a> {
    #[inline]
    fn new(
        frame: &'a Frame,
        polygon: &Polygon,
        index: u16,
        texture: Option<&'a Texture>,
        w_buffering: bool,
    ) -> Self {
        let (attributes, control) = (polygon.attributes, frame.registers.control);
        let (alpha, blending) = (attributes.alpha(), control.blending());
        let (antialiasing, edge_marking) = (control.antialiasing(), control.edge_marking());
        Self {
            role: match (attributes.mode(), attributes.id()) {
                (PolygonMode::Shadow, 0) => Role::Mask,
                (PolygonMode::Shadow, _) => Role::Shadow,
                _ => Role::Surface,
            },
            wireframe: alpha == 0,
            fills_runs: antialiasing || edge_marking || alpha == 0 || (alpha < OPAQUE && blending),
            antialiasing,
            two_layers: antialiasing
                || (edge_marking && frame.edge_overlap == EdgeOverlap::GiveWay),
            alpha_test: if control.alpha_test() { frame.registers.alpha_test & 31 } else { 0 },
            depth_test: DepthTest::new(attributes, w_buffering),
            shader: Shader::new(frame, polygon, texture),
            translucency: Translucency { blending, writes_depth: attributes.translucent_depth() },
            tag: Tag::new(attributes.id(), attributes.fog(), polygon.back_facing),
            index,
        }
    }

    /// Whether it is of the kind that makes up most of a game's frame.
    #[inline(always)]
    fn is_usual(&self) -> bool {
        self.role == Role::Surface
            && matches!(self.depth_test, DepthTest::Less { .. })
            && self.alpha_test < OPAQUE
    }

    /// Takes a shaded pixel through the depth test, the stencil and the alpha test.
    #[inline(never)]
    fn put(&self, new: Fragment, x: usize, Row { upper, lower }: &mut Row, stencil: &mut Stencil) {
        let mut has_lower = self.two_layers && upper.tags[x].is_edge();

        // A pixel that is hidden by an edge may still land beneath it.
        let on_top = self.depth_test.passes(new.depth, new.tag, upper, x);
        let beneath = !on_top && has_lower && self.depth_test.passes(new.depth, new.tag, lower, x);
        let mark = &mut stencil.marks[x];
        match self.role {
            Role::Surface => {}
            Role::Mask if on_top => return,
            Role::Mask => {
                let hidden_by = if has_lower && !beneath { Marked::Both } else { Marked::Upper };
                return *mark = hidden_by.max(*mark);
            }
            Role::Shadow if *mark == Marked::Neither => return,
            Role::Shadow => has_lower &= *mark == Marked::Both,
        }
        if !(on_top || beneath && has_lower) || new.alpha() <= self.alpha_test {
            return;
        }
        if new.alpha() == OPAQUE && self.role == Role::Surface {
            if on_top && self.two_layers && new.tag.is_edge() {
                lower.set(x, upper.get(x));
            }
            return if on_top { upper.set(x, new) } else { lower.set(x, new) };
        }
        if on_top {
            self.tint(new, upper, x);
        }
        if has_lower {
            self.tint(new, lower, x);
        }
    }

    /// What [`put`](Self::put) would do with a usual pixel that meets no edge, if it is hidden, or
    /// translucent and in front.
    #[inline(always)]
    fn veil(&self, new: Fragment, x: usize, Row { upper, .. }: &mut Row) -> bool {
        if upper.tags[x].is_edge() {
            return false;
        }
        let veils = new.depth < upper.depths[x] && new.alpha() < OPAQUE;
        if veils && new.alpha() > self.alpha_test {
            self.translucency.apply(new, upper, x);
        }
        veils || new.depth > upper.depths[x]
    }

    /// Lays a translucent pixel, or any pixel of a shadow, over column `x` of a layer.
    #[inline(always)]
    fn tint(&self, new: Fragment, layer: &mut Layer, x: usize) {
        match self.role {
            Role::Shadow if stencil::is_spared(new, layer.tags[x]) => {}
            _ if new.alpha() == OPAQUE => {
                (layer.colors[x], layer.owners[x]) = (new.color, new.owner);
            }
            _ => self.translucency.apply(new, layer, x),
        }
    }
}

/// A span that is ready to be stored.
struct Brush<'a, const W: bool> {
    setup: &'a PolygonSetup<'a>,
    is_usual: bool,
    depths: Depths<W>,
    shaded: &'a Shaded,
    row: &'a mut Row,
    stencil: &'a mut Stencil,
}

impl<const W: bool> Brush<'_, W> {
    /// Only `columns` may show.
    #[inline(always)]
    fn paint(&mut self, span: &Span, columns: &Range<usize>) {
        let (setup, tag) = (self.setup, self.setup.tag.turned_if(span.swapped));
        let inside = ((span.left.run.last + 1) as usize).max(columns.start)
            ..(span.right.run.first as usize).min(columns.end);
        self.end(
            &span.left,
            SpanSide::Left,
            span,
            tag,
            columns.start..inside.start.min(columns.end),
        );
        self.end(
            &span.right,
            SpanSide::Right,
            span,
            tag,
            inside.end.max(columns.start)..columns.end,
        );
        match span.interior {
            _ if inside.is_empty() => {}
            Some(edge) => self.interior::<true>(inside, tag.on(edge)),
            None if setup.wireframe && setup.role != Role::Mask => {}
            None => self.interior::<false>(inside, tag),
        }
    }

    #[inline(always)]
    fn end(&mut self, end: &End, side: SpanSide, span: &Span, tag: Tag, columns: Range<usize>) {
        if !end.filled && !self.setup.fills_runs {
            return;
        }
        let coverage = match self.setup.antialiasing {
            true => Coverage::new(end.slope, side, span.y, span.swapped),
            false => Coverage::FULL,
        };
        for x in columns {
            // This changes nothing, but spares the checks of bounds.
            let x = x % WIDTH;
            let tag = tag.on(end.edge).with_coverage(coverage.at(x as i32 - end.run.first));
            let new = self.fragment(x, tag);
            if !(self.is_usual && self.row.cover::<true>(new, x)) {
                self.setup.put(new, x, self.row, self.stencil);
            }
        }
    }

    /// Each of the common cases has a loop of its own, which ends at the first pixel of another.
    #[inline(never)]
    fn interior<const EDGE: bool>(&mut self, columns: Range<usize>, tag: Tag) {
        let Self { setup, is_usual, depths, shaded, .. } = *self;
        let (row, owner) = (&mut *self.row, setup.index);
        let at = |x: usize| Fragment {
            color: shaded.colors.get(x),
            depth: depths.at(x, &shaded.parts),
            tag,
            owner,
        };
        let (mut x, end) = (columns.start, columns.end.min(WIDTH));
        while x < end {
            let first = x;
            if is_usual {
                while x < end && row.cover::<EDGE>(at(x), x) {
                    x += 1;
                }
                while x < end && setup.veil(at(x), x, row) {
                    x += 1;
                }
            }
            if x == first {
                setup.put(at(x), x, row, self.stencil);
                x += 1;
            }
        }
    }

    #[inline(always)]
    fn fragment(&self, x: usize, tag: Tag) -> Fragment {
        let (Shaded { parts, colors, .. }, owner) = (self.shaded, self.setup.index);
        Fragment { color: colors.get(x), depth: self.depths.at(x, parts), tag, owner }
    }
}

impl Row {
    /// What [`PolygonSetup::put`] would do with a usual pixel, if that is solid and in front.
    #[inline(always)]
    fn cover<const EDGE: bool>(&mut self, new: Fragment, x: usize) -> bool {
        let covers = new.alpha() >= OPAQUE && new.depth < self.upper.depths[x];
        if covers {
            if EDGE {
                self.lower.set(x, self.upper.get(x));
            }
            self.upper.set(x, new);
        }
        covers
    }
}
