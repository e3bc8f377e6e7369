//! glTF's physical materials, as the DS's four colours and a texture.

use std::path::Path;

use anyhow::{Context, Result};
use ferrids::gx::Wrap;
use glam::{DVec3, Vec3};
use gltf::material::AlphaMode;
use gltf::texture::WrappingMode;

use super::data::{self, Data};
use crate::mesh::{Colors, Picture, Surface};
use crate::{Sources, picture};

/// glTF's colours are linear light, and the console's are what the screen shows.
pub(super) fn to_srgb(linear: DVec3) -> DVec3 {
    linear.map(|level| {
        if level <= 0.003_130_8 { level * 12.92 } else { 1.055 * level.powf(1.0 / 2.4) - 0.055 }
    })
}

pub(super) fn surface(
    data: &Data,
    material: &gltf::Material<'_>,
    pictures: &mut Vec<Picture>,
    path: &Path,
    sources: &mut Sources,
) -> Result<Surface> {
    let physical = material.pbr_metallic_roughness();
    let [red, green, blue, alpha] = physical.base_color_factor().map(f64::from);
    let base = to_srgb(DVec3::new(red, green, blue));
    // The hardware's highlight has one width, so smoothness sets its strength. A metal's is tinted.
    let smoothness = (1.0 - f64::from(physical.roughness_factor())).powi(2);
    let colors = match material.unlit() {
        true => Colors { diffuse: DVec3::ZERO, emission: base, ..Colors::default() },
        false => Colors {
            diffuse: base,
            ambient: None,
            specular: DVec3::splat(0.5).lerp(base, physical.metallic_factor().into()) * smoothness,
            // The factor of an emissive texture would light the whole surface up.
            emission: match material.emissive_texture() {
                Some(_) => DVec3::ZERO,
                None => to_srgb(Vec3::from(material.emissive_factor()).as_dvec3()),
            },
        },
    };

    let mut index = None;
    if let Some(info) = physical.base_color_texture()
        && let Some(picture) = read_picture(data, &info.texture(), material, path, sources)?
    {
        let same = |known: &Picture| known.wrap == picture.wrap && known.image == picture.image;
        index = pictures.iter().position(same).or(Some(pictures.len()));
        pictures.extend((index == Some(pictures.len())).then_some(picture));
    }
    let alpha = if material.alpha_mode() == AlphaMode::Blend { alpha } else { 1.0 };
    Ok(Surface {
        colors: Some(colors),
        picture: index,
        alpha,
        double_sided: material.double_sided(),
    })
}

fn read_picture(
    data: &Data,
    texture: &gltf::Texture<'_>,
    material: &gltf::Material<'_>,
    path: &Path,
    sources: &mut Sources,
) -> Result<Option<Picture>> {
    let source = &data.document.as_json().images[texture.source().index()];
    let file = source.uri.as_ref().filter(|uri| !uri.starts_with("data:"));
    let name = file.cloned().unwrap_or_else(|| format!("image {}", texture.source().index()));
    let bytes = match (
        source.buffer_view.and_then(|view| data.document.views().nth(view.value())),
        &source.uri,
    ) {
        (Some(view), _) => Some(data.view(&view)?.to_vec()),
        (None, Some(uri)) => data::fetch(uri, path, sources)?,
        (None, None) => None,
    };
    let Some(bytes) = bytes else {
        sources.warn(path, format_args!("the texture {name} is missing, so it is left out"));
        return Ok(None);
    };
    let mut image = picture::decode(&bytes).with_context(|| name.clone())?;
    let cutoff = material.alpha_cutoff().unwrap_or(0.5) * 255.0;
    for pixel in image.pixels_mut() {
        pixel[3] = match material.alpha_mode() {
            AlphaMode::Blend => pixel[3],
            AlphaMode::Mask if f32::from(pixel[3]) < cutoff => 0,
            AlphaMode::Mask | AlphaMode::Opaque => 255,
        };
    }
    let wrap = [texture.sampler().wrap_s(), texture.sampler().wrap_t()].map(|mode| match mode {
        WrappingMode::ClampToEdge => Wrap::Clamp,
        WrappingMode::MirroredRepeat => Wrap::Mirror,
        WrappingMode::Repeat => Wrap::Repeat,
    });
    Ok(Some(Picture { name, image, wrap }))
}
