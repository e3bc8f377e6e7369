//! The macros for the 2D engines.

use crate::bake::{self, Scene};
use crate::picture::{self, HexColor, RgbaImage, Size};
use crate::texture;
use crate::tiles::{Indexed, Map};
use anyhow::{Context, Result};
use ferrids::assets::TilePixels;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Arguments, aligned};

/// The most that leave a row of 16 for a console, whichever is made first.
const COLORS: usize = 224;

/// Takes the options that every picture has, reads it, and gives it to `convert` with `dither`.
fn with_picture<T>(
    arguments: &mut Arguments<'_>,
    convert: impl FnOnce(&RgbaImage, bool) -> Result<T>,
) -> Result<T> {
    let key: Option<HexColor> = arguments.option("color_key")?;
    let (dither, scene) =
        (arguments.option("dither")?.unwrap_or(false), arguments.file_option("bake")?);
    let path = arguments.path()?;
    let mut image = picture::read(&path, &mut arguments.sources)?;
    key.into_iter().for_each(|key| key.key_out(&mut image));
    if let Some(scene) = scene {
        image = bake::picture(&image, &Scene::read(&scene, &mut arguments.sources)?, &|_, _| ())?;
    }
    convert(&image, dither).with_context(|| path.display().to_string())
}

pub fn image(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    with_picture(arguments, |image, dither| {
        let (width, height) = image.dimensions();
        anyhow::ensure!(
            width * height <= 1 << 20,
            "at {width}x{height} it would take over 2 MiB of the console's 4"
        );
        let (width, pixels) = (width as usize, aligned(&texture::direct(image, dither)));
        Ok(quote!(::ferrids::assets::ImageData::new(#width, &#pixels.0)))
    })
}

pub fn tiles(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    let colors = arguments.option("colors")?.unwrap_or(COLORS);
    with_picture(arguments, |image, dither| {
        let indexed = Indexed::new(image, colors, dither)?;
        let Map { tiles, columns, cells } = indexed.map()?;
        let art = art(&tiles, &indexed);
        let cell = |&(index, across, down): &(u16, bool, bool)| quote!(Tile::new(#index).flipped(#across, #down));
        let cells = cells.iter().map(cell);
        Ok(quote! {
            use ::ferrids::assets::Tile;
            const MAP: &[Tile] = &[#(#cells),*];
            ::ferrids::assets::TileData::new(#art, #columns, MAP)
        })
    })
}

pub fn sprite(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    let (colors, size) = (arguments.option("colors")?.unwrap_or(COLORS), arguments.option("size")?);
    with_picture(arguments, |image, dither| {
        let (indexed, size) = (
            Indexed::new(image, colors, dither)?,
            size.unwrap_or(Size(image.width(), image.height())),
        );
        let (art, width, height) =
            (art(&indexed.frames(size)?, &indexed), size.0 as usize, size.1 as usize);
        Ok(quote!(::ferrids::assets::SpriteData::new(#art, #width, #height)))
    })
}

/// Two arguments: the tiles, and the palette.
fn art(tiles: &[TilePixels], indexed: &Indexed) -> TokenStream {
    let pixels = Literal::byte_string(tiles.as_flattened());
    let colors = indexed.palette.iter().map(|color| color.to_bits());
    quote!(#pixels.as_chunks().0, const { &[#(::ferrids::math::Rgb15::from_bits(#colors)),*] })
}
