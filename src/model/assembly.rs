//! Grouping vertices into polygons, and fitting those into a frame's memory.

use core::cmp::Ordering;

use super::Fate;
use super::clip::{self, Outline};
use crate::gx::{Cull, MAX_POLYGONS, MAX_VERTICES, PolygonAttr, Primitive, RamCount, Viewport};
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
    /// Whether the last polygon of a strip left two corners in vertex RAM for the next to share.
    shareable: bool,
    pub viewport: Viewport,
    /// Polygons under a pixel in size are dropped beyond this w.
    pub dot_cutoff: i32,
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
            shareable: false,
            viewport: Viewport::FULL,
            dot_cutoff: 0xFF_FFFF,
            all_visible: false,
        }
    }

    pub(super) fn begin(&mut self, primitive: Primitive) {
        (self.primitive, self.count, self.shareable) = (primitive, 0, false);
    }

    /// Drops a half-built polygon, where the hardware would lock up.
    pub(super) fn restart(&mut self) {
        if self.is_mid_polygon() {
            self.begin(self.primitive);
        }
        self.shareable = false;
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

    /// Culls, clips and counts the polygon that [`add`](Self::add) just gave.
    pub(super) fn store(
        &mut self,
        corners: &Corners,
        attributes: PolygonAttr,
        ram: &mut RamCount,
    ) -> Fate {
        let shares = core::mem::take(&mut self.shareable);
        let places: heapless::Vec<Vec4, 4> = corners.iter().map(|corner| corner.1).collect();
        let outline = match self.all_visible {
            true => None,
            false => match visible_part(&places, attributes) {
                Ok(outline) => Some(outline),
                Err(fate) => return fate,
            },
        };
        let length = outline.as_ref().map_or(corners.len(), |outline| outline.len());
        if ram.polygons() == MAX_POLYGONS || ram.vertices() + length as u32 > MAX_VERTICES {
            return Fate::NoRoom;
        }
        if !attributes.distant_dots() && outline.as_ref().is_some_and(|o| self.is_distant_dot(o)) {
            return Fate::OutOfView;
        }

        // Clipping that changes the number of corners breaks a polygon out of its strip.
        let intact = length == corners.len();
        let added = length as u32 - if shares && intact { 2 } else { 0 };
        *ram = ram.with_polygons(ram.polygons() + 1).with_vertices(ram.vertices() + added);
        let handed_on: &[usize] = match self.primitive {
            Primitive::Triangles | Primitive::Quads => &[],
            Primitive::TriangleStrip if self.count.is_multiple_of(2) => &[0, 2],
            Primitive::TriangleStrip => &[1, 2],
            Primitive::QuadStrip => &[2, 3],
        };
        let survives =
            |&corner: &usize| outline.as_ref().is_none_or(|outline| !outline[corner].cut);
        self.shareable = intact && !handed_on.is_empty() && handed_on.iter().all(survives);
        Fate::Drawn
    }

    fn is_distant_dot(&self, outline: &Outline) -> bool {
        let pixel = |corner: &clip::Corner| self.viewport.project(corner.place());
        outline.iter().all(|corner| {
            corner.place().w.to_bits() & 0xFF_FFFF > self.dot_cutoff
                && pixel(corner) == pixel(&outline[0])
        })
    }
}

fn visible_part(corners: &[Vec4], attributes: PolygonAttr) -> Result<Outline, Fate> {
    match (clip::facing(corners), attributes.cull()) {
        (Ordering::Less, Cull::Front | Cull::Both)
        | (Ordering::Greater, Cull::Back | Cull::Both) => Err(Fate::Culled),
        _ => clip::clip(corners, attributes.far_clipping())
            .filter(|outline| !outline.is_empty())
            .ok_or(Fate::OutOfView),
    }
}
