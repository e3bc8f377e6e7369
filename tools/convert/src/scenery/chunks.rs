//! Cutting a level into chunks, and writing each one's tables.

use anyhow::Result;
use ferrids::assets::SceneryData;
use ferrids::gx::TexCoord;
use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::groups_in;
use super::samples::Sample;
use crate::mesh::{Mesh, bounds};
use crate::model::runs::{self, Tagged};
use crate::sort::{self, Arrange};
use crate::texture::Texture;

pub(super) struct Level<'a> {
    pub mesh: &'a Mesh,
    /// The picture of each texture.
    pub pictures: &'a [usize],
    pub textures: &'a [Texture],
    pub samples: &'a [Sample],
    /// Each triangle's samples.
    pub tags: &'a [[usize; 3]],
    /// Whether each triangle and the next make a quad. With `None`, any two may.
    pub quads: Option<&'a [bool]>,
    pub scale: f64,
    pub max_bend: f64,
}

/// A triangle, or two in a row that may be a quad and so must stay together.
#[derive(Clone)]
struct Face {
    triangles: std::ops::Range<usize>,
    centre: DVec3,
}

impl Level<'_> {
    /// Every chunk's words. A face goes whole to the cell that its centre is in.
    pub(super) fn cut(&self, size: f64) -> Result<Vec<u32>> {
        let [origin, _] = self.mesh.bounds();
        let (mut cells, mut next) = (FxHashMap::<_, Vec<Face>>::default(), 0);
        while next < self.tags.len() {
            let shared =
                |other: &[usize; 3]| other.iter().filter(|it| self.tags[next].contains(it)).count();
            let is_pair = match self.quads {
                Some(quads) => quads[next],
                None => self.tags.get(next + 1).is_some_and(|other| shared(other) == 2),
            };
            let triangles = next..next + 1 + usize::from(is_pair);
            next = triangles.end;
            let corners = self.mesh.triangles[triangles.clone()].iter();
            let [low, high] = bounds(corners.flat_map(|triangle| triangle.positions()));
            let centre = (low + high) / 2.0;
            // A sea or a sky would keep its neighbours in view.
            let is_large = (high - low).max_element() > 1.5 * size;
            let cell = ((centre - origin) / size).to_array().map(|axis| axis as u32);
            cells.entry((is_large, cell)).or_default().push(Face { triangles, centre });
        }
        let cells: Vec<_> = sort::entries(cells).into_iter().map(|cell| cell.1).collect();
        let chunks = cells.into_par_iter().map(|faces| self.write_or_halve(faces));
        Ok(chunks.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?.concat())
    }

    fn write_or_halve(&self, mut faces: Vec<Face>) -> Result<Vec<u32>> {
        if faces.len() <= SceneryData::MAX_SAMPLES
            && let Some(words) = self.write(&faces)?
        {
            return Ok(words);
        }
        let [low, high] = bounds(faces.iter().map(|face| face.centre));
        let axis = (high - low).max_position();
        faces.arrange_by(|a, b| a.centre[axis].total_cmp(&b.centre[axis]));
        let second = faces.split_off(faces.len() / 2);
        Ok([self.write_or_halve(faces)?, self.write_or_halve(second)?].concat())
    }

    /// A word for each run, and all of their vertices.
    fn runs(&self, faces: &[Face]) -> Result<(Vec<u32>, Vec<Tagged>)> {
        let mut looks = FxHashMap::<_, Vec<_>>::default();
        for index in faces.iter().flat_map(|face| face.triangles.clone()) {
            let triangle = self.mesh.triangles[index];
            let surface = &self.mesh.surfaces[triangle.surface];
            let texture = self.pictures.iter().position(|&known| Some(known) == surface.picture);
            let transparency = 31 - (surface.alpha * 31.0).round().clamp(1.0, 31.0) as u32;
            let look = (transparency, texture, surface.double_sided);
            let may_join = self.quads.map(|quads| quads[index]);
            looks.entry(look).or_default().push((triangle, self.tags[index], may_join));
        }
        let (mut words, mut all) = (Vec::new(), Vec::new());
        for ((transparency, texture, double_sided), triangles) in sort::entries(looks) {
            let look = (31 - transparency) << 16
                | u32::from(double_sided) << 21
                | texture.map_or(0, |index| index as u32 + 1) << 24;
            let texture = texture.map(|index| &self.textures[index]);
            for (primitive, run) in runs::cover(&triangles, self.scale, texture, self.max_bend)? {
                words.push(look | (primitive as u32) << 12 | run.len() as u32);
                all.extend(run);
            }
        }
        Ok((words, all))
    }

    /// `None` if it has too many samples.
    fn write(&self, faces: &[Face]) -> Result<Option<Vec<u32>>> {
        let (runs, vertices) = self.runs(faces)?;
        if vertices.is_empty() {
            return Ok(Some(Vec::new()));
        }
        // The console writes a sample's colour to two vertices, so a third takes a copy of it.
        let mut uses = FxHashMap::<usize, usize>::default();
        let copy = |vertex: &Tagged| {
            let count = uses.entry(vertex.tag).or_default();
            *count += 1;
            let x = runs::vertex(self.samples[vertex.tag].position, self.scale).to_array()[0];
            (x.to_bits(), vertex.tag, (*count - 1) / 2)
        };
        let copies: Vec<_> = vertices.iter().map(copy).collect();
        let mut order = copies.clone();
        order.sort_unstable();
        order.dedup();
        if order.len() > SceneryData::MAX_SAMPLES {
            return Ok(None);
        }
        let samples: Vec<&Sample> = order.iter().map(|copy| &self.samples[copy.1]).collect();
        let groups = samples.iter().fold(0, |all, sample| all | groups_in(&sample.light));

        let corners = bounds(samples.iter().map(|sample| sample.position));
        let mut words = corners.map(|corner| runs::vertex(corner, self.scale).to_words()).concat();
        words.push(groups);
        words.extend([runs.len(), vertices.len(), samples.len()].map(|count| count as u32));
        words.extend(runs);
        words.extend(vertices.iter().map(|vertex| vertex.tex_coord.map_or(0, TexCoord::to_bits)));
        let index = |copy| order.partition_point(|&other| other < copy) as u32;
        let pair = |pair: &'_ [_]| pair.iter().rfold(0, |word, &copy| word << 16 | index(copy));
        words.extend(copies.chunks(2).map(pair));
        words.extend(samples.iter().flat_map(|sample| self.record(sample)));
        for group in (0..SceneryData::MAX_GROUPS).filter(|group| groups >> group & 1 == 1) {
            words.extend(samples.iter().map(|sample| sample.light[group]));
        }
        Ok(Some(words))
    }

    fn record(&self, sample: &Sample) -> [u32; 3] {
        let [xy, z] = runs::vertex(sample.position, self.scale).to_words();
        let normal = (sample.normal * 127.0).round().to_array().map(|axis| axis as i8 as u8);
        let [red, green, blue] = (sample.diffuse * 255.0).round().to_array().map(|it| it as u8);
        let last = normal[2] & !1 | u8::from(sample.double_sided);
        [
            xy,
            u32::from_le_bytes([z as u8, (z >> 8) as u8, normal[0], normal[1]]),
            u32::from_le_bytes([last, red, green, blue]),
        ]
    }
}
