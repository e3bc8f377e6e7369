//! `include_model!`

use crate::bake::{self, Scene};
use crate::model::{self, Fit, Options, Part};
use crate::texture::Texture;
use anyhow::{Context, Result, ensure};
use ferrids::gx::Bounds;
use ferrids::math::{F32, V16};
use proc_macro2::TokenStream;
use quote::quote;

use super::texture;
use super::{Arguments, Converted, Fields, optional};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    ensure!(!arguments.has("clips"), "`clips` is for include_rig!; a model has no animation");
    let (size, options) = options(arguments)?;
    let fit = fit(arguments)?;
    let (scene, lightmap) = (arguments.file_option("bake")?, arguments.option("lightmap")?);
    ensure!(scene.is_some() || lightmap.is_none(), "`lightmap` needs a scene to `bake`");
    let (path, sources) = (arguments.path()?, &mut arguments.sources);
    let model = match scene {
        Some(scene) => bake::convert_to_fit(
            &path,
            &Scene::read(&scene, sources)?,
            lightmap,
            (&options, &fit),
            sources,
            &|_, _| (),
        )?,
        None => model::convert_to_fit(&path, &options, &fit, sources)?,
    };

    let scale = F32::checked_from_f64(size / model.scale).filter(|&scale| scale > F32::ZERO);
    let scale = scale.with_context(|| {
        format!("{}: at a scale of {size}, its size is out of the range of 20.12", path.display())
    })?;
    let (code, fields) = meshes(&model.parts, &model.textures, scale, model.bounds);
    Ok(Converted { kind: ("ModelData", b"MODL"), code, fields })
}

/// How many times its file's size it is drawn, and how it is converted.
pub fn options(arguments: &mut Arguments<'_>) -> Result<(f64, Options)> {
    let size: f64 = arguments.option("scale")?.unwrap_or(1.0);
    let options = Options {
        scale: None,
        texture_size: arguments.option("texture_size")?,
        texture_format: arguments.option("texture_format")?.unwrap_or_default(),
        max_texture_side: arguments
            .option("max_texture_side")?
            .unwrap_or(Options::default().max_texture_side),
        light_colors: arguments.option("light_colors")?.unwrap_or(false),
    };
    Ok((size, options))
}

/// A `ModelData`, in both forms.
pub fn meshes(
    parts: &[Part],
    textures: &[Texture],
    scale: F32,
    bounds: Option<Bounds>,
) -> (TokenStream, Fields) {
    let scale = scale.to_bits();
    let fields = Fields::default()
        .number(scale as u32)
        .table(bounds.as_slice(), |fields, bounds| {
            let axes = bounds.corner().into_iter().chain(bounds.size());
            axes.fold(fields, |fields, axis| fields.number(axis.to_bits() as u32))
        })
        .table(textures, texture::fields)
        .table(parts, |fields, part| {
            let sides = 1 + u32::from(part.double_sided);
            fields.list(&part.list).optional(part.texture).number(part.alpha.into()).number(sides)
        });
    let bounds = optional(bounds.map(|bounds| {
        let [corner, size] = [bounds.corner(), bounds.size()].map(|axes| axes.map(V16::to_bits));
        quote!(::ferrids::gx::Bounds::new([#(::ferrids::math::V16::from_bits(#corner)),*], [#(::ferrids::math::V16::from_bits(#size)),*]))
    }));
    let (parts, textures) = (parts.iter().map(part), textures.iter().map(texture::tokens));
    let code = quote! {
        #[allow(long_running_const_eval)]
        const PARTS: &[::ferrids::assets::ModelPart<'static>] = &[#(#parts),*];
        const TEXTURES: &[::ferrids::assets::TextureData<'static>] = &[#(#textures),*];
        ::ferrids::assets::ModelData::new(PARTS, TEXTURES, ::ferrids::math::F32::from_bits(#scale), #bounds)
    };
    (code, fields)
}

pub fn fit(arguments: &mut Arguments<'_>) -> Result<Fit> {
    let polygons = arguments.option("polygons")?;
    Ok(Fit { polygons, ..texture_fit(arguments)? })
}

/// The limits on its textures alone.
pub fn texture_fit(arguments: &mut Arguments<'_>) -> Result<Fit> {
    Ok(Fit {
        polygons: None,
        texture_memory: arguments.option("texture_memory")?,
        swatches: arguments.option("swatches")?.unwrap_or_default(),
        is_side_chosen: arguments.has("max_texture_side"),
    })
}

fn part(Part { list, texture, alpha, double_sided }: &Part) -> TokenStream {
    let texture = optional(texture.map(|index| index as u8));
    quote!(::ferrids::assets::ModelPart::new(::ferrids::__private::list("a model", &[#(#list),*]), #texture, #alpha, #double_sided))
}
