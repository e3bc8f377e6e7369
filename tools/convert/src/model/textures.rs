//! How triangles look: their textures and materials.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use ferrids::gx::Material;

use super::points::{self, Shading, Style};
use super::{Options, Part};
use crate::mesh::{Colors, Mesh, Surface};
use crate::picture::Size;
use crate::texture::{self, Texture};

/// The most textures that `ferrids::assets::ModelData` takes.
const MAX_TEXTURES: usize = ferrids::assets::ModelData::MAX_TEXTURES;

/// What the polygons of one list share. Solid ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Look {
    transparency: u8,
    texture: Option<usize>,
    double_sided: bool,
}

impl Look {
    pub(super) fn part(self, list: Vec<u32>) -> Part {
        let Self { transparency, texture, double_sided } = self;
        Part { list, texture, alpha: 31 - transparency, double_sided }
    }
}

/// The triangles of one material.
pub(super) struct Batch {
    pub look: Look,
    pub style: Style,
    pub material: Option<Material>,
    /// Indices of the mesh's.
    pub triangles: Vec<usize>,
}

/// Sorts a mesh's triangles by material, and converts the textures that they use.
pub(super) fn batches(
    mesh: &Mesh,
    scale: f64,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Batch>, Vec<Texture>)> {
    let mut groups = BTreeMap::<(usize, bool), Vec<usize>>::new();
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let colored = triangle.corners.iter().any(|corner| corner.color.is_some());
        groups.entry((triangle.surface, colored)).or_default().push(index);
    }
    // Once one part sets a material, a part without any would inherit it.
    let any_material = groups.keys().any(|&(surface, _)| mesh.surfaces[surface].colors.is_some());

    let (mut textures, mut batches) = (Textures::default(), Vec::new());
    for ((surface, colored), triangles) in groups {
        let Surface { colors, picture, alpha, double_sided } = mesh.surfaces[surface];
        let has_uvs = triangles
            .iter()
            .flat_map(|&index| &mesh.triangles[index].corners)
            .any(|corner| corner.uv.is_some());
        let texture = picture
            .filter(|_| has_uvs)
            .map(|picture| textures.add(mesh, picture, options, warnings))
            .transpose()?;
        let own_size = texture
            .map(|index| textures.list[index].param)
            .map(|param| Size(param.width(), param.height()));
        let texture_size = options.texture_size.or(own_size).filter(|_| has_uvs);
        let shading = match (colored, options.light_colors) {
            (false, _) => Shading::Lit,
            (true, false) => Shading::Colored,
            (true, true) => Shading::LitColors,
        };
        let colors = colors.or((any_material || colored).then(Colors::default));
        let style =
            Style { scale, texture_size, shading, tint: colors.unwrap_or_default().diffuse };
        let material = colors.filter(|_| shading != Shading::Colored).map(material);
        let transparency = 31 - (alpha * 31.0).round().clamp(1.0, 31.0) as u8;
        let look = Look { transparency, texture, double_sided };
        batches.push(Batch { look, style, material, triangles });
    }
    Ok((batches, textures.list))
}

fn material(colors: Colors) -> Material {
    Material {
        diffuse: points::color(colors.diffuse),
        ambient: points::color(colors.ambient.unwrap_or(colors.diffuse / 4.0)),
        specular: points::color(colors.specular),
        emission: points::color(colors.emission),
        shininess_table: false,
    }
}

/// The pictures that are in use, each converted once.
#[derive(Default)]
struct Textures {
    list: Vec<Texture>,
    pictures: Vec<usize>,
}

impl Textures {
    fn add(
        &mut self,
        mesh: &Mesh,
        index: usize,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<usize> {
        if let Some(known) = self.pictures.iter().position(|&known| known == index) {
            return Ok(known);
        }
        ensure!(self.list.len() < MAX_TEXTURES, "it has over {MAX_TEXTURES} textures, the limit");
        let picture = &mesh.pictures[index];
        let image = texture::scale_to_fit(picture.image.clone(), options.max_texture_side);
        if image.dimensions() != picture.image.dimensions() {
            let ((width, height), (to_width, to_height)) =
                (picture.image.dimensions(), image.dimensions());
            warnings.push(format!(
                "{} is scaled from {width}x{height} to {to_width}x{to_height}",
                picture.name
            ));
        }
        let how =
            texture::Options { format: options.texture_format, ..texture::Options::default() };
        let mut texture = texture::encode(image, &how).with_context(|| picture.name.clone())?;
        texture.param = texture.param.with_wrap(picture.wrap[0], picture.wrap[1]);
        self.pictures.push(index);
        self.list.push(texture);
        Ok(self.list.len() - 1)
    }
}
