//! Grouping vertices into polygons, and fitting those into a frame's memory.

use super::clip::{self, Corner};
use super::{Fate, screen};
use crate::gx::{MAX_POLYGONS, MAX_VERTICES, PolygonAttr, Primitive, RamCount, Viewport};
use crate::math::{F32, Vec3, Vec4};

/// A polygon's corners, each with its index among the vertices sent.
pub(super) type Corners = heapless::Vec<(usize, Vec4), 4>;

#[derive(Clone)]
pub(super) struct Assembly {
    primitive: Primitive,
    /// Vertices since `BEGIN_VTXS`.
    count: u32,
    /// The last four, newest last.
    recent: [(usize, Vec4); 4],
    /// Whether the last polygon was a strip's, and was stored with as many corners as were sent.
    can_share: bool,
    pub viewport: Viewport,
    /// Polygons under a pixel in size are dropped beyond this w, in 12.3.
    pub dot_cutoff: u16,
    /// Whether to skip culling and clipping.
    pub all_visible: bool,
}

impl Assembly {
    pub(super) const fn new() -> Self {
        let origin = Vec3::ZERO.extend(F32::ZERO);
        Self {
            primitive: Primitive::Triangles,
            count: 0,
            recent: [(0, origin); 4],
            can_share: false,
            viewport: Viewport::FULL,
            dot_cutoff: 0x7FFF,
            all_visible: false,
        }
    }

    pub(super) fn begin(&mut self, primitive: Primitive) {
        (self.primitive, self.count, self.can_share) = (primitive, 0, false);
    }

    /// Drops a half-built polygon, where the hardware would lock up.
    pub(super) fn restart(&mut self) {
        if self.is_mid_polygon() {
            self.begin(self.primitive);
        }
        self.can_share = false;
    }

    pub(super) fn is_mid_polygon(&self) -> bool {
        !self.primitive.is_complete(self.count)
    }

    /// Adds a vertex, and gives the polygon that it completes.
    pub(super) fn add(&mut self, index: usize, position: Vec4) -> Option<Corners> {
        self.recent.rotate_left(1);
        self.recent[3] = (index, position);
        self.count = self.count.wrapping_add(1);
        let order: &[usize] = match self.primitive {
            _ if self.is_mid_polygon() => return None,
            Primitive::TriangleStrip if self.count.is_multiple_of(2) => &[2, 1, 3],
            Primitive::Triangles | Primitive::TriangleStrip => &[1, 2, 3],
            Primitive::Quads => &[0, 1, 2, 3],
            Primitive::QuadStrip => &[0, 1, 3, 2],
        };
        Some(order.iter().map(|&slot| self.recent[slot]).collect())
    }

    /// Decides what becomes of the polygon that `add` gave, and charges `ram` for it.
    pub(super) fn store(
        &mut self,
        corners: &Corners,
        attributes: PolygonAttr,
        ram: &mut RamCount,
    ) -> Fate {
        let can_share = core::mem::take(&mut self.can_share);
        let sent: heapless::Vec<Corner, 4> =
            corners.iter().map(|&(_, place)| Corner::new(place, [])).collect();
        let left = match self.corners_shown(&sent, attributes) {
            Ok(count) => count,
            Err(fate) => return fate,
        };
        let keeps_shape = left == sent.len();
        // `add` lists first the two corners that a strip's polygon has from the one before.
        let joined = can_share
            && keeps_shape
            && (self.all_visible || sent[..2].iter().all(Corner::is_in_view));
        let vertices = ram.vertices() + left as u32 - if joined { 2 } else { 0 };
        let polygons = ram.polygons() + 1;
        if vertices > MAX_VERTICES || polygons > MAX_POLYGONS {
            return Fate::NoRoom;
        }
        *ram = ram.with_vertices(vertices).with_polygons(polygons);
        self.can_share = keeps_shape
            && matches!(self.primitive, Primitive::TriangleStrip | Primitive::QuadStrip);
        Fate::Drawn
    }

    /// How many corners a polygon has on the screen, or why it is not there.
    fn corners_shown(&self, sent: &[Corner], attributes: PolygonAttr) -> Result<usize, Fate> {
        if self.all_visible {
            return Ok(sent.len());
        }
        if clip::is_culled(sent, attributes.cull()) {
            return Err(Fate::Culled);
        }
        let outline = clip::clip(sent, attributes, |_| ());
        let first = outline.first().ok_or(Fate::OutOfView)?;
        let pixel = |corner: &Corner| screen::place(self.viewport, corner.place());
        let lost_in_the_distance = |corner: &Corner| {
            corner.place().w.to_bits() >> 9 > self.dot_cutoff.into()
                && pixel(corner) == pixel(first)
        };
        if !attributes.distant_dots() && outline.iter().all(lost_in_the_distance) {
            return Err(Fate::OutOfView);
        }
        Ok(outline.len())
    }
}
