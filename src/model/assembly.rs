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
    /// Two corners that the last polygon of a strip left in vertex RAM for the next.
    shared: Option<[Vec4; 2]>,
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
            shared: None,
            viewport: Viewport::FULL,
            dot_cutoff: 0xFF_FFFF,
            all_visible: false,
        }
    }

    pub(super) fn begin(&mut self, primitive: Primitive) {
        (self.primitive, self.count, self.shared) = (primitive, 0, None);
    }

    /// Drops a half-built polygon, where the hardware would lock up.
    pub(super) fn restart(&mut self) {
        if self.is_mid_polygon() {
            self.begin(self.primitive);
        }
        self.shared = None;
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
        let shared = self.shared.take();
        let mut places: heapless::Vec<Vec4, 4> = corners.iter().map(|corner| corner.1).collect();
        if !self.all_visible && is_culled(&places, attributes.cull()) {
            return Fate::Culled;
        }
        if let Some(shared) = shared {
            places[..2].copy_from_slice(&shared);
        }
        let outline = match self.all_visible {
            true => clip::uncut(&places),
            false => clip::clip(&places, attributes.far_clipping()),
        };
        if outline.is_empty() {
            return Fate::OutOfView;
        }
        if ram.polygons() == MAX_POLYGONS || ram.vertices() + outline.len() as u32 > MAX_VERTICES {
            return Fate::NoRoom;
        }
        if !self.all_visible && !attributes.distant_dots() && self.is_distant_dot(&outline) {
            return Fate::OutOfView;
        }

        // Clipping that changes the number of corners breaks a polygon out of its strip.
        let in_strip = outline.len() == corners.len();
        let added = outline.len() as u32 - if shared.is_some() && in_strip { 2 } else { 0 };
        *ram = ram.with_polygons(ram.polygons() + 1).with_vertices(ram.vertices() + added);
        if in_strip {
            self.shared = self.trailing_edge(&outline);
        }
        Fate::Drawn
    }

    /// The corners that the next polygon of a strip takes from vertex RAM. As in melonDS, they are
    /// picked by their place in the clipped outline, even where clipping has shifted them along it.
    fn trailing_edge(&self, outline: &Outline) -> Option<[Vec4; 2]> {
        let places = match self.primitive {
            Primitive::Triangles | Primitive::Quads => return None,
            Primitive::TriangleStrip if self.count.is_multiple_of(2) => [0, 2],
            Primitive::TriangleStrip => [2, 1],
            Primitive::QuadStrip => [3, 2],
        };
        let [first, second] = places.map(|place| outline[place]);
        (!first.cut && !second.cut).then(|| [first.place(), second.place()])
    }

    fn is_distant_dot(&self, outline: &Outline) -> bool {
        let pixel = |corner: &clip::Corner| self.viewport.project(corner.place());
        outline.iter().all(|corner| {
            corner.place().w.to_bits() & 0xFF_FFFF > self.dot_cutoff
                && pixel(corner) == pixel(&outline[0])
        })
    }
}

fn is_culled(corners: &[Vec4], cull: Cull) -> bool {
    matches!(
        (clip::facing(corners), cull),
        (Ordering::Less, Cull::Front | Cull::Both) | (Ordering::Greater, Cull::Back | Cull::Both)
    )
}
