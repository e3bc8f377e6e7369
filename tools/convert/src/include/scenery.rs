//! `include_scenery!`

use anyhow::{Context, Result};
use proc_macro2::TokenStream;
use quote::quote;

use super::model::texture_fit;
use super::stored::to_bytes;
use super::{Arguments, Converted, Fields, aligned, texture};
use crate::bake::Scene;
use crate::model;
use crate::scenery::{self, Options, Scenery};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let (options, scene) = (options(arguments)?, arguments.file_option("bake")?);
    let (path, sources) = (arguments.path()?, &mut arguments.sources);
    let scene = match scene {
        Some(file) => {
            let scene = Scene::read(&file, sources)?;
            scene.check_for_scenery().with_context(|| file.display().to_string())?;
            scene
        }
        None => Scene::parse("ambient = 1")?,
    };
    let scenery = scenery::convert(&path, &scene, &options, sources)?;
    let (code, fields) = both_forms(&scenery, Fields::default());
    Ok(Converted { kind: ("SceneryData", b"SCEN"), code, fields })
}

pub fn both_forms(scenery: &Scenery, fields: Fields) -> (TokenStream, Fields) {
    let Scenery { scale, textures, names, chunks, probes, .. } = scenery;
    let (scale, chunks, probes) = (scale.to_bits(), to_bytes(chunks), to_bytes(probes));
    let fields = fields.number(scale as u32).table(textures, texture::fields);
    let fields = fields.bytes(names.as_bytes()).bytes(&chunks).bytes(&probes);
    let (chunks, probes) = (aligned(&chunks), aligned(&probes));
    let textures = textures.iter().map(texture::tokens);
    let code = quote! {
        const TEXTURES: &[::ferrids::assets::TextureData<'static>] = &[#(#textures),*];
        ::ferrids::assets::SceneryData::from_tables(::ferrids::math::F32::from_bits(#scale), TEXTURES, #names, #chunks.words(), #probes.words())
    };
    (code, fields)
}

pub fn options(arguments: &mut Arguments<'_>) -> Result<Options> {
    let Options { model: usual, size, max_bend, .. } = Options::default();
    Ok(Options {
        double_sided: arguments.names("double_sided")?.unwrap_or_default(),
        without: arguments.names("without")?.unwrap_or_default(),
        no_shadow: arguments.names("no_shadow")?.unwrap_or_default(),
        size: arguments.option("scale")?.unwrap_or(size),
        chunk_size: arguments.option("chunk_size")?,
        probe_spacing: arguments.option("probe_spacing")?,
        max_bend: arguments.option("max_bend")?.unwrap_or(max_bend),
        model: model::Options {
            texture_format: arguments.option("texture_format")?.unwrap_or_default(),
            max_texture_side: arguments
                .option("max_texture_side")?
                .unwrap_or(usual.max_texture_side),
            ..usual
        },
        fit: texture_fit(arguments)?,
    })
}
