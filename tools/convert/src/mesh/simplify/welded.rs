//! A mesh as shared vertices, and the way back to triangles with corners of their own.
//!
//! Normals part no vertices, or a flat-shaded mesh would be all seams. They are found again afterwards.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::distance::squared_to_triangle;
use crate::mesh::{Binding, BoundMesh, Corner, Triangle, color_of, key};
use crate::quantize;

/// What a change costs, against one of position: in colour, in texture coordinates, and in bones.
pub(super) const WEIGHTS: [f32; 8] = [0.3, 0.3, 0.3, 0.3, 0.3, 0.5, 0.5, 0.5];
/// Points in the same cell are one, with this many cells along the mesh.
const CELLS: f64 = (1 << 18) as f64;

struct Vertex {
    corner: Corner,
    binding: Binding,
    place: usize,
    /// The first vertex of those that faces join it to, without crossing a seam.
    island: usize,
    /// The mesh's triangles that have it, and at which corner.
    uses: Vec<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct Welded {
    pub faces: Vec<[u32; 3]>,
    /// Each vertex's position in cells. Those that move apart are a little apart already.
    pub grid: Vec<[f32; 3]>,
    pub attributes: Vec<[f32; WEIGHTS.len()]>,
    vertices: Vec<Vertex>,
    /// The vertices that have each position and binding.
    places: Vec<Vec<usize>>,
    islands: FxHashMap<usize, Vec<usize>>,
}

impl Welded {
    pub(super) fn new(bound: &BoundMesh) -> Self {
        let [low, high] = bound.mesh.bounds();
        let extent = (high - low).max_element().max(f64::MIN_POSITIVE);
        let mut welded = Self::default();
        let mut cells = FxHashMap::<[u64; 3], Vec<(Binding, usize)>>::default();
        let mut known = FxHashMap::default();
        for (index, (triangle, bindings)) in
            bound.mesh.triangles.iter().zip(&bound.bindings).enumerate()
        {
            let face = [0, 1, 2].map(|at| {
                let (corner, binding) = (triangle.corners[at], bindings[at]);
                let cell = ((corner.position - low) / extent * CELLS).round();
                let here = cells.entry(key(cell)).or_default();
                let rank = here.iter().position(|other| other.0 == binding).unwrap_or_else(|| {
                    here.push((binding, welded.places.len()));
                    welded.places.push(Vec::new());
                    here.len() - 1
                });
                let place = here[rank].1;
                let look = [corner.uv.map(|uv| uv.extend(0.0)), corner.color];
                let look = look.map(|value| value.map(|value| key((value * 4096.0).round())));
                let vertex = *known.entry((place, triangle.surface, look)).or_insert_with(|| {
                    let island = welded.vertices.len();
                    let apart = [0, 4, 8].map(|shift| (rank >> shift & 15) as f64 / 16.0);
                    welded.grid.push((cell + DVec3::from(apart)).as_vec3().to_array());
                    welded.places[place].push(island);
                    welded.vertices.push(Vertex {
                        corner,
                        binding,
                        place,
                        island,
                        uses: Vec::new(),
                    });
                    island
                });
                welded.vertices[vertex].uses.push((index, at));
                vertex as u32
            });
            let [a, b, c] = face.map(|vertex| welded.vertices[vertex as usize].place);
            if a != b && b != c && c != a {
                welded.faces.push(face);
            }
        }
        welded.find_islands();
        welded.describe(bound, extent);
        welded
    }

    fn find_islands(&mut self) {
        fn root(vertices: &mut [Vertex], mut at: usize) -> usize {
            while vertices[at].island != at {
                vertices[at].island = vertices[vertices[at].island].island;
                at = vertices[at].island;
            }
            at
        }
        for face in &self.faces {
            let roots = face.map(|vertex| root(&mut self.vertices, vertex as usize));
            let first = roots[0].min(roots[1]).min(roots[2]);
            roots.into_iter().for_each(|root| self.vertices[root].island = first);
        }
        for vertex in 0..self.vertices.len() {
            let island = root(&mut self.vertices, vertex);
            self.vertices[vertex].island = island;
            self.islands.entry(island).or_default().push(vertex);
        }
    }

    /// A vertex's bones are told by one point: the blend of the middles of what each carries.
    fn describe(&mut self, bound: &BoundMesh, extent: f64) {
        let shares = |binding: Binding| {
            let weights = binding.weights.map(|weight| f64::from(weight) / f64::from(u16::MAX));
            binding.joints.into_iter().zip(weights).filter(|share| share.1 > 0.0)
        };
        let mut middles = FxHashMap::<u32, (DVec3, f64)>::default();
        let mut reach = DVec2::ONE;
        for Vertex { corner, binding, .. } in &self.vertices {
            reach = reach.max(corner.uv.unwrap_or_default().abs());
            for (joint, weight) in shares(*binding) {
                let (sum, total) = middles.entry(joint).or_default();
                (*sum, *total) = (*sum + corner.position * weight, *total + weight);
            }
        }
        let describe = |Vertex { corner, binding, uses, .. }: &Vertex| {
            let surface = bound.mesh.surfaces[bound.mesh.triangles[uses[0].0].surface];
            let colors = surface.colors.unwrap_or_default();
            let texel = surface.picture.zip(corner.uv);
            let texel =
                texel.map(|(picture, uv)| color_of(bound.mesh.pictures[picture].sample(uv)));
            let color = (colors.diffuse + colors.emission)
                * corner.color.unwrap_or(DVec3::ONE)
                * texel.unwrap_or(DVec3::ONE);
            let uv = corner.uv.unwrap_or_default() / reach;
            let middle = |(joint, weight)| middles[&joint].0 / middles[&joint].1 * weight;
            let bones = shares(*binding).map(middle).sum::<DVec3>() / extent;
            [color.x, color.y, color.z, uv.x, uv.y, bones.x, bones.y, bones.z]
                .map(|value| value as f32)
        };
        self.attributes = self.vertices.iter().map(describe).collect();
    }

    /// The vertices at up to `count` places, each in the middle of a cluster of others.
    pub(super) fn anchors(&self, count: usize) -> Vec<usize> {
        if count == 0 {
            return Vec::new();
        }
        let points: Vec<[f32; 3]> = self.places.iter().map(|place| self.grid[place[0]]).collect();
        let samples: Vec<_> = points.iter().map(|&point| (point, 1.0)).collect();
        let mut centres = quantize::split(&samples, count);
        quantize::refine(&samples, &mut centres, 8, |centre| centre);
        let places = centres.iter().map(|centre| quantize::nearest(&points, centre).0);
        places.flat_map(|place| self.places[place].iter().copied()).collect()
    }

    pub(super) fn is_on_seam(&self, vertex: usize) -> bool {
        self.places[self.vertices[vertex].place].len() > 1
    }

    pub(super) fn corners(&self, face: [u32; 3]) -> [DVec3; 3] {
        face.map(|vertex| self.vertices[vertex as usize].corner.position)
    }

    pub(super) fn cross(&self, face: [u32; 3]) -> DVec3 {
        let [a, b, c] = self.corners(face);
        (b - a).cross(c - a)
    }

    /// A new face, with the material, texture and shading of the original that it is most like.
    pub(super) fn dress(&self, face: [u32; 3], bound: &BoundMesh) -> (Triangle, [Binding; 3]) {
        let triangles = &bound.mesh.triangles;
        let normal = self.cross(face).normalize_or(DVec3::Y);
        let centre = self.corners(face).iter().sum::<DVec3>() / 3.0;
        let face = face.map(|vertex| &self.vertices[vertex as usize]);
        let twins =
            |vertex: &Vertex| self.places[vertex.place].iter().map(|&at| &self.vertices[at]);
        let unlikeness = |&(island, original): &(usize, usize)| {
            let strays =
                face.iter().filter(|vertex| twins(vertex).all(|twin| twin.island != island));
            let foreign = face.iter().filter(|vertex| vertex.island != island).count() == 3;
            let gap = squared_to_triangle(centre, triangles[original].positions());
            (strays.count(), foreign, triangles[original].cross().dot(normal) <= 0.0, gap.to_bits())
        };
        let around = face.into_iter().flat_map(twins);
        let originals = around.flat_map(|twin| twin.uses.iter().map(|used| (twin.island, used.0)));
        let (island, original) = originals.min_by_key(unlikeness).unwrap_or_default();
        let original = triangles[original];
        let is_flat = original
            .corners
            .iter()
            .all(|corner| corner.normal.dot(original.corners[0].normal) > 0.9999);

        let corners = face.map(|vertex| {
            // A corner across a seam would smear the texture, so it takes the look of the nearest on this side.
            let gap = |other: &&Vertex| {
                other.corner.position.distance_squared(vertex.corner.position).to_bits()
            };
            let members = self.islands[&island].iter().map(|&at| &self.vertices[at]);
            let mut here = std::iter::once(vertex).chain(twins(vertex));
            let near = here.find(|twin| twin.island == island).or_else(|| members.min_by_key(gap));
            let near = near.unwrap_or(vertex);
            let placed = if near.binding.node == vertex.binding.node { vertex } else { near };
            let normals =
                placed.uses.iter().map(|&(triangle, at)| triangles[triangle].corners[at].normal);
            let smooth = normals.max_by(|a, b| a.dot(normal).total_cmp(&b.dot(normal)));
            let normal =
                smooth.filter(|smooth| !is_flat && smooth.dot(normal) > 0.2).unwrap_or(normal);
            (Corner { position: placed.corner.position, normal, ..near.corner }, placed.binding)
        });
        (
            Triangle { corners: corners.map(|corner| corner.0), ..original },
            corners.map(|corner| corner.1),
        )
    }
}
