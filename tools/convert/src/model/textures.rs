//! How triangles look: their textures and materials.

use anyhow::{Context, Result};
use ferrids::gx::Material;
use rustc_hash::FxHashMap;

use super::points::{self, Shading, Style};
use super::{Options, Part};
use crate::mesh::{Colors, Mesh, Picture, Surface};
use crate::picture::Size;
use crate::sort;
use crate::texture::{self, Texture};

/// What the polygons of one list share. Solid ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RenderState {
    transparency: u8,
    texture: Option<usize>,
    double_sided: bool,
}

impl RenderState {
    pub(super) fn part(self, list: Vec<u32>) -> Part {
        let Self { transparency, texture, double_sided } = self;
        Part { list, texture, alpha: 31 - transparency, double_sided }
    }
}

/// The triangles of one material.
pub(super) struct Batch {
    pub state: RenderState,
    pub style: Style,
    pub material: Option<Material>,
    /// Indices of the mesh's.
    pub triangles: Vec<usize>,
}

/// Sorts a mesh's triangles by material, and converts its textures, which have been fitted.
pub(super) fn batches(
    mesh: &Mesh,
    scale: f64,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Batch>, Vec<Texture>)> {
    let mut groups = FxHashMap::<(usize, bool), Vec<usize>>::default();
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let colored = triangle.corners.iter().any(|corner| corner.color.is_some());
        groups.entry((triangle.surface, colored)).or_default().push(index);
    }
    // Once one part sets a material, a part without any would inherit it.
    let any_material = groups.keys().any(|&(surface, _)| mesh.surfaces[surface].colors.is_some());

    // Those of every surface, so that each level of detail has the same.
    let ((pictures, textures), mut batches) = (encode_textures(mesh, options)?, Vec::new());
    for ((surface, colored), triangles) in sort::entries(groups) {
        let Surface { colors, picture, alpha, double_sided } = mesh.surfaces[surface];
        let has_uvs = triangles
            .iter()
            .flat_map(|&index| &mesh.triangles[index].corners)
            .any(|corner| corner.uv.is_some());
        let texture = pictures.iter().position(|&known| Some(known) == picture);
        let own_size = texture
            .map(|index| textures[index].param)
            .map(|param| Size(param.width(), param.height()));
        let texture_size = options.texture_size.or(own_size).filter(|_| has_uvs);
        let colors = colors.or((any_material || colored).then(Colors::default));
        let (shading, tint) = match colors.unwrap_or_default() {
            colors if !colored => (Shading::Lit, colors.diffuse),
            colors if colors.is_unlit() => (Shading::Colored, colors.emission),
            colors if options.light_colors => (Shading::LitColors, colors.diffuse),
            colors => (Shading::Colored, colors.diffuse),
        };
        if shading == Shading::Colored
            && colors
                .is_some_and(|colors| !colors.is_unlit() && colors.emission.max_element() > 0.02)
        {
            warnings.push(
                "emission is left out beside vertex colours; set light_colors to keep it".into(),
            );
        }
        let style = Style { scale, texture_size, shading, tint };
        let material = colors.filter(|_| shading != Shading::Colored).map(material);
        let transparency = 31 - (alpha * 31.0).round().clamp(1.0, 31.0) as u8;
        let state = RenderState { transparency, texture, double_sided };
        batches.push(Batch { state, style, material, triangles });
    }
    Ok((batches, textures))
}

/// The pictures that a fitted mesh uses, and their textures.
pub(crate) fn encode_textures(
    mesh: &Mesh,
    options: &Options,
) -> Result<(Vec<usize>, Vec<Texture>)> {
    let pictures = super::sizes::pictures_in_use(mesh);
    let textures = pictures.iter().map(|&index| encode(&mesh.pictures[index], options));
    let textures = textures.collect::<Result<_>>()?;
    Ok((pictures, textures))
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

fn encode(Picture { name, image, wrap }: &Picture, options: &Options) -> Result<Texture> {
    let how = texture::Options { format: options.texture_format, ..texture::Options::default() };
    let texture = texture::encode(image.clone(), &how).with_context(|| name.clone())?;
    Ok(Texture { param: texture.param.with_wrap(wrap[0], wrap[1]), ..texture })
}
