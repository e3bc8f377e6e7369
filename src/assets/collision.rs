//! A level's triangles, in a tree of boxes. docs/formats.md has the format.

use super::missing::{Names, missing};
use crate::math::{F32, Vec3};

/// The records that the converter writes and the queries read.
pub mod records {
    /// How far from the origin a vertex may be, in units.
    pub const REACH: i32 = 2048;
    /// The most triangles, vertices or materials.
    pub const MOST: usize = 0xFFFF;
    /// The most levels below the root.
    pub const DEPTH: usize = 40;
    /// The last cell of the grid that the boxes lie on.
    pub const LAST_CELL: u32 = 0x7FFF;
    /// Marks a leaf's link.
    pub const LEAF: u32 = 1 << 31;
    /// A normal's 1.0.
    pub const UNIT: i32 = 1 << 30;

    /// The lowest corner, the highest, and how many bits to drop from a coordinate to get a cell.
    pub type Header = [u32; 7];
    /// A [`span`] for each axis, and a [`leaf`] or a [`branch`].
    pub type Node = [u32; 4];
    /// Three vertices and a surface, a halfword each, and a normal.
    pub type Triangle = [u32; 5];

    /// A box's first and last cell, in a form that one subtraction can compare.
    pub const fn span(first: u32, last: u32) -> u32 {
        first | (LAST_CELL - last) << 16
    }

    /// A run of triangles.
    pub const fn leaf(first: u32, count: u32) -> u32 {
        LEAF | count << 24 | first
    }

    /// The child that is lower along `axis` comes next, and the other is at `second`.
    pub const fn branch(second: u32, axis: u32) -> u32 {
        axis << 24 | second
    }

    /// The two numbers that made a link.
    pub const fn link_parts(link: u32) -> (usize, usize) {
        ((link & 0xFF_FFFF) as usize, (link >> 24 & 0x7F) as usize)
    }
}

/// What a triangle is made of: one of its file's materials. [`CollisionData::surface`] finds one by
/// name.
///
/// Each mesh numbers its own, so in a world of several, look at
/// [`Hit::collider`](crate::collision::Hit::collider) too.
///
/// ```
/// # use ferrids::{assets::CollisionData, collision::Hit};
/// fn burns(level: CollisionData, ground: Hit) -> bool {
///     level.find_surface("lava") == Some(ground.surface)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Surface(pub(crate) u16);

impl Surface {
    /// Of a triangle with no material, and of a cuboid.
    pub const NONE: Self = Self(0);
}

/// The solid shape of a level, from `include_collision!`, for a
/// [`Collider`](crate::collision::Collider).
///
/// It is apart from the model that is drawn, so give both macros the same `scale`. Its triangles are
/// solid from both sides, and nothing is solid between them: a body that is put inside a rock stays there.
///
/// ```
/// use ferrids::assets::{CollisionData, Surface};
///
/// const LEVEL: CollisionData = ferrids_assets::include_collision!("examples/assets/courtyard.obj");
/// const MOSS: Surface = LEVEL.surface("moss");
/// assert_eq!(LEVEL.surface_name(MOSS), "moss");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CollisionData<'a> {
    pub(crate) header: &'a records::Header,
    pub(crate) nodes: &'a [records::Node],
    pub(crate) triangles: &'a [records::Triangle],
    pub(crate) vertices: &'a [[u32; 3]],
    /// Each surface's name, with a line feed after it.
    names: &'a str,
}

impl<'a> CollisionData<'a> {
    #[doc(hidden)]
    pub const fn from_tables(
        header: &'a [u32],
        nodes: &'a [u32],
        triangles: &'a [u32],
        vertices: &'a [u32],
        names: &'a str,
    ) -> Option<Self> {
        let (([header], []), (nodes, []), (triangles, []), (vertices, [])) =
            (header.as_chunks(), nodes.as_chunks(), triangles.as_chunks(), vertices.as_chunks())
        else {
            return None;
        };
        Some(Self { header, nodes, triangles, vertices, names })
    }

    /// The material with this name. It searches them all, so keep the answer. Panics if no triangle has it.
    #[track_caller]
    pub const fn surface(&self, name: &str) -> Surface {
        let names = Names { bytes: self.names.as_bytes(), end: b'\n', first: 0, last: usize::MAX };
        match self.find_surface(name) {
            Some(surface) => surface,
            None => missing("material", name, "`without` or `only`", names),
        }
    }

    /// As [`surface`](Self::surface), for a name that may be missing.
    pub const fn find_surface(&self, name: &str) -> Option<Surface> {
        let (names, name) = (self.names.as_bytes(), name.as_bytes());
        let (mut at, mut start, mut number, mut same) = (0, 0, 0, true);
        while at < names.len() {
            if names[at] != b'\n' {
                same = same && at - start < name.len() && names[at] == name[at - start];
            } else if same && at - start == name.len() {
                return Some(Surface(number as u16));
            } else {
                (start, number, same) = (at + 1, number + 1, true);
            }
            at += 1;
        }
        None
    }

    /// A material's name. That of [`Surface::NONE`] is empty.
    pub fn surface_name(&self, surface: Surface) -> &'a str {
        self.names.split('\n').nth(surface.0.into()).unwrap_or_default()
    }

    /// How many triangles it has.
    pub const fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// Its lowest corner and its highest.
    pub const fn bounds(&self) -> (Vec3, Vec3) {
        const fn point(x: u32, y: u32, z: u32) -> Vec3 {
            Vec3::new(F32::from_bits(x as i32), F32::from_bits(y as i32), F32::from_bits(z as i32))
        }
        let [left, bottom, back, right, top, front, _] = *self.header;
        (point(left, bottom, back), point(right, top, front))
    }

    /// Whether every index in a part of each table is in range, and no query can overflow on it.
    /// `None` is past the last part.
    #[cfg(heap)]
    pub(crate) fn is_part_consistent(&self, part: usize) -> Option<bool> {
        /// Records of each table, which take about as long to check as a block does to read.
        const PART: usize = 128;
        use records::{LEAF, REACH, UNIT, link_parts};
        let is_near = |&bits: &u32| (bits as i32).unsigned_abs() <= (REACH as u32) << 12;
        let is_node = |(index, &[.., link]): (usize, &records::Node)| match link_parts(link) {
            (first, count) if link & LEAF != 0 => first + count <= self.triangles.len(),
            (second, axis) => axis < 3 && (index + 2..self.nodes.len()).contains(&second),
        };
        let is_triangle = |&[ab, c, x, y, z]: &records::Triangle| {
            let squares: u64 =
                [x, y, z].map(|axis| (i64::from(axis as i32)).pow(2) as u64).iter().sum();
            [ab & 0xFFFF, ab >> 16, c & 0xFFFF]
                .iter()
                .all(|&at| (at as usize) < self.vertices.len())
                && squares.abs_diff((UNIT as u64).pow(2)) < 1 << 40
        };
        let first = part * PART;
        let vertices = self.vertices.iter().skip(first).take(PART).flatten();
        (first <= self.vertices.len().max(self.nodes.len()).max(self.triangles.len())).then(|| {
            self.header[6] < 16
                && self.header[..6].iter().chain(vertices).all(is_near)
                && self.nodes.iter().enumerate().skip(first).take(PART).all(is_node)
                && self.triangles.iter().skip(first).take(PART).all(is_triangle)
        })
    }
}
