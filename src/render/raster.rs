//! Drawing a span: which of its pixels are tried, and the way of each through the depth test, the
//! shader and the alpha test into the row's buffer.

use alloc::vec::Vec;

use super::antialiasing::Coverage;
use super::color::OPAQUE;
use super::geometry::{Polygon, Scene};
use super::interpolation::SpanInterpolator;
use super::layers::{DepthTest, Layer, NO_ID, Row, Translucency};
use super::shading::Shader;
use super::slope::Run;
use super::span::{End, Span, SpanSide};
use super::stencil::{self, Marked, Stencil};
use super::{EdgeOverlap, Frame, Pixel, WIDTH};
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
    /// Whether a later pass can show the lower layer. If not, nothing need be drawn on it.
    two_layers: bool,
    /// A pixel needs a greater alpha than this.
    alpha_test: u8,
    depth_test: DepthTest,
    shader: Shader<'a>,
    translucency: Translucency,
    /// A pixel of it, but for what varies.
    pattern: Layer,
}

pub(super) struct Rasteriser<'a> {
    setups: Vec<PolygonSetup<'a>>,
    stencils: [Stencil; 2],
    w_buffering: bool,
    antialiasing: bool,
}

impl<'a> Rasteriser<'a> {
    pub(super) fn new(frame: &'a Frame, scene: &Scene) -> Self {
        let w_buffering = scene.swap.w_buffering();
        let setup = |(index, polygon)| PolygonSetup::new(frame, polygon, index, w_buffering);
        Self {
            setups: (0..).zip(&scene.polygons).map(setup).collect(),
            stencils: [Stencil::EMPTY; 2],
            w_buffering,
            antialiasing: frame.registers.control.antialiasing(),
        }
    }

    /// Draws the span that the polygon with this index has on row `y`.
    #[inline]
    pub(super) fn draw(&mut self, index: u16, span: &Span, y: usize, row: &mut Row) {
        let (setup, stencil) = (&self.setups[usize::from(index)], &mut self.stencils[y % 2]);
        match setup.role {
            Role::Surface => {}
            Role::Mask => stencil.begin_mask(),
            Role::Shadow if setup.wireframe => return stencil.begin_shadow(),
            Role::Shadow => stencil.begin_shadow(),
        }
        let across = SpanInterpolator::new(span, self.w_buffering);
        let usual = setup.is_usual(&across);
        let back_facing = setup.pattern.back_facing != span.swapped;
        let mut paint = |run: Run, edge, coverage: Coverage| {
            let pattern = Layer { back_facing, edge, ..setup.pattern };
            match usual {
                _ if run.first > run.last => {}
                true => setup.paint::<true>(run, pattern, coverage, &across, row, stencil),
                false => setup.paint::<false>(run, pattern, coverage, &across, row, stencil),
            }
        };

        let coverage = |end: &End, side| match self.antialiasing {
            true => Coverage::new(&end.slope, side, y as i32, span.swapped),
            false => Coverage::FULL,
        };
        for (end, side) in [(&span.left, SpanSide::Left), (&span.right, SpanSide::Right)] {
            if end.filled || setup.fills_runs {
                paint(end.run, Some(end.edge), coverage(end, side));
            }
        }
        if !setup.wireframe || span.interior.is_some() || setup.role == Role::Mask {
            let interior = Run { first: span.left.run.last + 1, last: span.right.run.first - 1 };
            paint(interior, span.interior, Coverage::FULL);
        }
    }
}

impl<'a> PolygonSetup<'a> {
    fn new(frame: &'a Frame, polygon: &Polygon, index: u16, w_buffering: bool) -> Self {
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
            two_layers: antialiasing
                || (edge_marking && frame.edge_overlap == EdgeOverlap::GiveWay),
            alpha_test: if control.alpha_test() { frame.registers.alpha_test & 31 } else { 0 },
            depth_test: DepthTest::new(attributes, w_buffering),
            shader: Shader::new(frame, polygon),
            translucency: Translucency { blending, writes_depth: attributes.translucent_depth() },
            pattern: Layer {
                color: Pixel::default(),
                depth: 0,
                owner: index,
                opaque_id: attributes.id(),
                translucent_id: NO_ID,
                fog: attributes.fog(),
                back_facing: polygon.back_facing,
                edge: None,
                coverage: 0,
            },
        }
    }

    /// Whether a span is of the kind that makes up most of a game's frame.
    #[inline(always)]
    fn is_usual(&self, across: &SpanInterpolator) -> bool {
        self.role == Role::Surface
            && self.depth_test == DepthTest::Less { by_edge: true }
            && self.shader.is_usual()
            && across.is_usual()
    }

    /// `USUAL` changes no result. It gives the compiler a copy from which to drop the other cases.
    #[inline(never)]
    fn paint<const USUAL: bool>(
        &self,
        run: Run,
        pattern: Layer,
        coverage: Coverage,
        across: &SpanInterpolator,
        row: &mut Row,
        stencil: &mut Stencil,
    ) {
        assert!(!USUAL || self.is_usual(across));
        for column in run.first as usize..((run.last + 1) as usize).min(WIDTH) {
            let x = column as i32;
            let mut new = Layer { depth: across.depth(x), ..pattern };
            let (upper, lower) = (&mut row.upper[column], &mut row.lower[column]);
            let mut has_lower = self.two_layers && upper.edge.is_some();

            // A pixel that is hidden by an edge may still land beneath it.
            let on_top = self.depth_test.passes(&new, upper);
            let beneath = !on_top && has_lower && self.depth_test.passes(&new, lower);
            let mark = &mut stencil.marks[column];
            match self.role {
                Role::Surface => {}
                Role::Mask if on_top => continue,
                Role::Mask => {
                    *mark = (*mark).max(if has_lower && !beneath {
                        Marked::Both
                    } else {
                        Marked::Upper
                    });
                    continue;
                }
                Role::Shadow if *mark == Marked::Neither => continue,
                Role::Shadow => has_lower &= *mark == Marked::Both,
            }
            if !(on_top || beneath && has_lower) {
                continue;
            }

            new.color = self.shader.color(across, x);
            if new.color.alpha <= self.alpha_test {
                continue;
            }
            if new.color.alpha == OPAQUE && self.role == Role::Surface {
                if new.edge.is_some() {
                    new.coverage = coverage.at(x - run.first);
                }
                if !on_top {
                    *lower = new;
                } else if self.two_layers && new.edge.is_some() {
                    *lower = core::mem::replace(upper, new);
                } else {
                    *upper = new;
                }
                continue;
            }
            if on_top {
                self.tint(&new, upper);
            }
            if has_lower {
                self.tint(&new, lower);
            }
        }
    }

    /// Lays a translucent pixel, or any pixel of a shadow, over a layer.
    #[inline]
    fn tint(&self, new: &Layer, layer: &mut Layer) {
        match self.role {
            Role::Shadow if stencil::is_spared(new, layer) => {}
            _ if new.color.alpha == OPAQUE => (layer.color, layer.owner) = (new.color, new.owner),
            _ => self.translucency.apply(new, layer),
        }
    }
}
