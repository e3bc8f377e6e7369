//! The most that a frame's polygons can ask of the hardware, found far sooner than the truth.
//!
//! It counts as if no strip shared a vertex, and no distant dot were dropped.

use super::slots::Slots;
use crate::gx::{
    Cull, MAX_POLYGONS, MAX_VERTICES, PaletteBase, PolygonAttr, Primitive, TexImageParam, Vertex,
};
use crate::math::{F32, Vec4};
use crate::model::clip::{self, Corner, Side};

/// More than the clipper's rounding can move a corner.
const MARGIN: i64 = 64;

#[derive(Clone, Copy, Default)]
struct Placed {
    position: Vec4,
    /// A bit for each bound of the view that it is clearly beyond.
    beyond: u8,
    is_in_view: bool,
}

impl Placed {
    #[inline(always)]
    fn new(position: Vec4) -> Self {
        let is_in_view = Corner::new(position, []).is_in_view();
        let limit = i64::from(position.w.to_bits()) + MARGIN;
        let sides = |axis: F32| {
            let at = i64::from(axis.to_bits());
            u8::from(at > limit) | u8::from(-at > limit) << 1
        };
        let beyond = sides(position.x) | sides(position.y) << 2 | sides(position.z) << 4;
        Self { position, beyond, is_in_view }
    }
}

pub(super) struct Tally {
    pub last_vertex: Vertex,
    pub texture: TexImageParam,
    pub palette: PaletteBase,
    /// Those of every texture that has been bound.
    pub slots: Slots,
    attributes: PolygonAttr,
    primitive: Primitive,
    /// Vertices since `BEGIN_VTXS`, and the last four, each at its number modulo four.
    count: u32,
    recent: [Placed; 4],
    polygons: u32,
    vertices: u32,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self {
            last_vertex: Vertex::ORIGIN,
            texture: TexImageParam::NONE,
            palette: PaletteBase::from_bits(0),
            slots: Slots::default(),
            attributes: PolygonAttr::from_bits(0),
            primitive: Primitive::Triangles,
            count: 0,
            recent: [Placed::default(); 4],
            polygons: 0,
            vertices: 0,
        }
    }

    #[inline]
    pub(super) fn may_overflow(&self) -> bool {
        self.polygons > MAX_POLYGONS || self.vertices > MAX_VERTICES
    }

    #[inline]
    pub(super) fn begin(&mut self, primitive: Primitive, attributes: PolygonAttr) {
        (self.primitive, self.attributes, self.count) = (primitive, attributes, 0);
    }

    pub(super) fn note_texture(&mut self) {
        self.slots.add(self.texture, self.palette);
    }

    pub(super) fn next_frame(&mut self) {
        if !self.primitive.is_complete(self.count) {
            self.count = 0;
        }
        (self.polygons, self.vertices, self.slots) = (0, 0, Slots::default());
        self.note_texture();
    }

    /// A vertex, in clip space.
    #[inline(always)]
    pub(super) fn add(&mut self, position: Vec4) {
        self.recent[self.count as usize % 4] = Placed::new(position);
        self.count = self.count.wrapping_add(1);
        // Each corner is so many vertices ago.
        match self.primitive {
            _ if !self.primitive.is_complete(self.count) => {}
            Primitive::TriangleStrip if self.count.is_multiple_of(2) => self.store([2, 3, 1]),
            Primitive::Triangles | Primitive::TriangleStrip => self.store([3, 2, 1]),
            Primitive::Quads => self.store([4, 3, 2, 1]),
            Primitive::QuadStrip => self.store([4, 3, 1, 2]),
        }
    }

    #[inline(always)]
    fn store<const N: usize>(&mut self, order: [u32; N]) {
        let mut corners = [Corner::new(Vec4::default(), []); N];
        let (mut beyond, mut is_in_view) = (u8::MAX, true);
        for (corner, ago) in corners.iter_mut().zip(order) {
            let placed = &self.recent[self.count.wrapping_sub(ago) as usize % 4];
            *corner = Corner::new(placed.position, []);
            (beyond, is_in_view) = (beyond & placed.beyond, is_in_view & placed.is_in_view);
        }
        let is_culled = || match self.attributes.cull() {
            Cull::Back => clip::side_seen(&corners) == Some(Side::Back),
            Cull::Front => clip::side_seen(&corners) == Some(Side::Front),
            _ => false,
        };
        if beyond != 0 || is_culled() {
            return;
        }
        let left = if is_in_view { N } else { self.clipped(&corners) };
        self.polygons = self.polygons.saturating_add((left > 0).into());
        self.vertices = self.vertices.saturating_add(left as u32);
    }

    #[inline(never)]
    fn clipped(&self, corners: &[Corner]) -> usize {
        clip::clip(corners, self.attributes, |_| ()).len()
    }

    #[cfg(test)]
    pub(super) fn counts(&self) -> (u32, u32) {
        (self.polygons, self.vertices)
    }
}
