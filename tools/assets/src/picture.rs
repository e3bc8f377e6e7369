//! The macros for the 2D engines.

use anyhow::{Context, Result};
use ferrids_convert::bake::{self, Scene};
use ferrids_convert::picture::{self, HexColor, RgbaImage};
use ferrids_convert::texture;
use proc_macro2::TokenStream;
use quote::quote;

use crate::request::{Request, aligned};

/// Takes the options that every picture has, reads it, and gives it to `convert` with `dither`.
fn with_picture<T>(
    request: &mut Request,
    convert: impl FnOnce(&RgbaImage, bool) -> Result<T>,
) -> Result<T> {
    let key: Option<HexColor> = request.option("color_key")?;
    let (dither, scene) =
        (request.option("dither")?.unwrap_or(false), request.file_option("bake")?);
    let path = request.path()?;
    let mut image = picture::read(&path, &mut request.sources)?;
    key.into_iter().for_each(|key| key.key_out(&mut image));
    if let Some(scene) = scene {
        image = bake::picture(&image, &Scene::read(&scene, &mut request.sources)?, &|_, _| ())?;
    }
    convert(&image, dither).with_context(|| path.display().to_string())
}

pub fn image(request: &mut Request) -> Result<TokenStream> {
    with_picture(request, |image, dither| {
        let (width, height) = image.dimensions();
        anyhow::ensure!(
            width * height <= 1 << 20,
            "at {width}x{height} it would take over 2 MiB of the console's 4"
        );
        let (width, pixels) = (width as usize, aligned(&texture::direct(image, dither)));
        Ok(quote!(::ferrids::assets::ImageData::new(#width, #pixels)))
    })
}
