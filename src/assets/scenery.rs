//! A level in chunks, with its light in groups. docs/formats.md has the format.

use super::TextureData;
use crate::gx::{Primitive, Vertex};
use crate::math::F32;

/// What `include_scenery!` gives: a level's polygons in chunks, its baked light and its textures.
///
/// It cannot be drawn as it is. A `Scenery` is made from it, which needs the `alloc` feature and
/// keeps a display list of every chunk in the heap.
///
/// ```no_run
/// # use ferrids::{assets::SceneryData, prelude::*};
/// # fn run(mut ds: Ds, mut gl: Gl<Gpu>, village: SceneryData<'static>) {
/// let mut scenery = ds.textures.load_scenery(&village).unwrap();
/// gl.draw_scenery(&mut scenery, &[]);
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SceneryData<'a> {
    /// The level's units in one of its vertices'.
    pub(crate) scale: F32,
    pub(crate) textures: &'a [TextureData<'a>],
    /// The groups' names, each ended by a line feed.
    pub(crate) names: &'a str,
    pub(crate) chunks: &'a [u32],
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) probes: &'a [u32],
    /// For each texture that moves: its index; its speed and its step from frame to frame, across and
    /// down; its columns and its count of frames; and its frames in a tick.
    pub(crate) motions: &'a [[i32; 8]],
}

impl<'a> SceneryData<'a> {
    /// The most groups of lights that a level can have.
    pub const MAX_GROUPS: usize = 16;

    /// The most samples in a chunk. A sample is the light of one or two vertices at one place.
    #[doc(hidden)]
    pub const MAX_SAMPLES: usize = 512;

    #[doc(hidden)]
    pub const fn from_tables(
        scale: F32,
        textures: &'a [TextureData<'a>],
        names: &'a str,
        chunks: &'a [u32],
        probes: &'a [u32],
    ) -> Self {
        Self { scale, textures, names, chunks, probes, motions: &[] }
    }

    #[doc(hidden)]
    pub const fn with_motions(self, motions: &'a [[i32; 8]]) -> Self {
        Self { motions, ..self }
    }
}

#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
impl<'a> SceneryData<'a> {
    pub(crate) fn is_valid(&self) -> bool {
        let mut rest = *self;
        while rest.take_chunk().is_some() {}
        let is_motion = |&[texture, .., columns, frames, _]: &[i32; 8]| {
            (texture as usize) < self.textures.len() && columns > 0 && frames > 0
        };
        rest.chunks.is_empty()
            && self.motions.iter().all(is_motion)
            && self.scale > F32::ZERO
            && self.names.split_terminator('\n').count() <= Self::MAX_GROUPS
    }

    /// Takes off the first chunk, if there is one and its runs make whole polygons.
    pub(crate) fn take_chunk(&mut self) -> Option<ChunkData<'a>> {
        let (&header, mut words) = self.chunks.split_first_chunk()?;
        let [low_xy, low_z, high_xy, high_z, groups, runs, vertices, samples] = header;
        let groups = u16::try_from(groups).ok()?;
        let samples = Some(samples as usize).filter(|n| matches!(n, 1..=Self::MAX_SAMPLES))?;
        let mut take = |count: usize| words.split_off(..count);
        let chunk = ChunkData {
            bounds: [[low_xy, low_z], [high_xy, high_z]].map(Vertex::from_words),
            groups,
            runs: take(runs as usize)?,
            tex_coords: take(vertices as usize)?,
            indices: take((vertices as usize).div_ceil(2))?,
            samples: take(3 * samples)?.as_chunks().0,
            light: take(samples * groups.count_ones() as usize)?,
        };
        let mut left = vertices;
        for run in chunk.runs() {
            let is_valid = run.vertices() > 0
                && run.primitive().is_complete(run.vertices())
                && run.alpha() > 0
                && run.texture().is_none_or(|index| index < self.textures.len());
            left = left.checked_sub(run.vertices()).filter(|_| is_valid)?;
        }
        (left == 0).then(|| self.chunks = words).and(Some(chunk))
    }
}

/// The polygons of one part of a level.
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
#[derive(Clone, Copy)]
pub(crate) struct ChunkData<'a> {
    /// The lowest and highest coordinates.
    pub bounds: [Vertex; 2],
    /// A bit for each group that reaches it.
    pub groups: u16,
    runs: &'a [u32],
    /// A word for each vertex.
    pub tex_coords: &'a [u32],
    /// Each vertex's sample, two in a word.
    pub indices: &'a [u32],
    /// Position, normal and diffuse colour, in order of x.
    pub samples: &'a [[u32; 3]],
    /// For each of its groups, a word for each sample.
    pub light: &'a [u32],
}

impl ChunkData<'_> {
    pub(crate) fn runs(&self) -> impl Iterator<Item = Run> {
        self.runs.iter().copied().map(Run)
    }
}

/// The vertices of one strip or one batch of lone polygons, and how they look.
#[derive(Clone, Copy)]
pub(crate) struct Run(u32);

#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
impl Run {
    pub(crate) fn vertices(self) -> u32 {
        self.0 & 0xFFF
    }

    pub(crate) fn primitive(self) -> Primitive {
        Primitive::from_bits(self.0 >> 12 & 3)
    }

    pub(crate) fn polygons(self) -> u32 {
        match self.primitive() {
            Primitive::Triangles => self.vertices() / 3,
            Primitive::Quads => self.vertices() / 4,
            Primitive::TriangleStrip => self.vertices() - 2,
            Primitive::QuadStrip => self.vertices() / 2 - 1,
        }
    }

    pub(crate) fn alpha(self) -> u8 {
        (self.0 >> 16 & 31) as u8
    }

    pub(crate) fn is_double_sided(self) -> bool {
        self.0 >> 21 & 1 == 1
    }

    pub(crate) fn texture(self) -> Option<usize> {
        ((self.0 >> 24) as usize).checked_sub(1)
    }

    pub(crate) fn looks_like(self, other: Self) -> bool {
        self.0 >> 16 == other.0 >> 16
    }
}
