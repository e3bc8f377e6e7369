//! The light at a level's vertices.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::pack;
use crate::bake::{Baker, Scene};
use crate::mesh::{Mesh, key};

/// Corners that have one colour in any light.
pub(super) struct Sample {
    pub position: DVec3,
    pub normal: DVec3,
    pub diffuse: DVec3,
    pub emission: DVec3,
    pub double_sided: bool,
    /// What it shows of each group, packed.
    pub light: Vec<u32>,
}

/// The samples, and those of each triangle. Chunks share them, so their edges match.
pub(super) fn bake(
    mesh: &Mesh,
    scene: &Scene,
    baker: &Baker<'_>,
) -> (Vec<Sample>, Vec<[usize; 3]>) {
    let (mut samples, mut tags, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    for triangle in &mesh.triangles {
        let surface = &mesh.surfaces[triangle.surface];
        let (colors, double_sided) = (surface.colors.unwrap_or_default(), surface.double_sided);
        tags.push(triangle.corners.map(|corner| {
            let (position, normal) = (corner.position, corner.normal);
            let color = corner.color.unwrap_or(DVec3::ONE);
            let diffuse = colors.diffuse * color;
            let emission = colors.emission * if colors.is_unlit() { color } else { DVec3::ONE };
            let all = ([position, normal, diffuse, emission].map(key), double_sided);
            *known.entry(all).or_insert_with(|| {
                let light = Vec::new();
                samples.push(Sample { position, normal, diffuse, emission, double_sided, light });
                samples.len() - 1
            })
        }));
    }

    let sides = |sample: &Sample| {
        let both = [sample.normal, -sample.normal].map(|normal| (sample.position, Some(normal)));
        both.into_iter().take(1 + usize::from(sample.double_sided))
    };
    let mut lit = baker.groups(&samples.iter().flat_map(sides).collect::<Vec<_>>()).into_iter();
    let glowing = scene.emission_group();
    for sample in &mut samples {
        // One colour serves both sides, so it is the brighter one's.
        let sides: Vec<_> = lit.by_ref().take(1 + usize::from(sample.double_sided)).collect();
        let shown = |group: usize| {
            let light = sides.iter().map(|side| side[group]).fold(DVec3::ZERO, DVec3::max);
            pack(light * sample.diffuse + sample.emission * f64::from(group == glowing))
        };
        sample.light = (0..sides[0].len()).map(shown).collect();
    }
    (samples, tags)
}
