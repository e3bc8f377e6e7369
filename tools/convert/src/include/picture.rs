//! The macros for the 2D engines.

use crate::bake::{self, Scene};
use crate::picture::{self, HexColor, Paletted, RgbaImage, Size};
use crate::texture::{self, PaletteOrder};
use crate::tiles::{Indexed, Map};
use anyhow::{Context, Result};
use ferrids::assets::TilePixels;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Arguments, Converted, Fields, aligned};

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

/// As [`with_picture`], for one that has a palette. `convert` is given its size too.
fn with_indexed<T>(
    arguments: &mut Arguments<'_>,
    convert: impl FnOnce(Indexed, Size) -> Result<T>,
) -> Result<T> {
    let colors = arguments.option("colors")?.unwrap_or(COLORS);
    if let Some(path) = arguments.file_option("palette")? {
        let mut other = picture::read(&path, &mut arguments.sources)?;
        let key: Option<HexColor> = arguments.option("color_key")?;
        key.into_iter().for_each(|key| key.key_out(&mut other));
        let other =
            Indexed::new(&other, colors, false).with_context(|| path.display().to_string())?;
        let path = arguments.path()?;
        let mut image = picture::read(&path, &mut arguments.sources)?;
        key.into_iter().for_each(|key| key.key_out(&mut image));
        let size = Size(image.width(), image.height());
        let indexed = Indexed::in_palette(&image, other.palette);
        return indexed
            .and_then(|it| convert(it, size))
            .with_context(|| path.display().to_string());
    }
    if arguments.option("palette_order")? != Some(PaletteOrder::File) {
        return with_picture(arguments, |image, dither| {
            convert(Indexed::new(image, colors, dither)?, Size(image.width(), image.height()))
        });
    }
    let (key, path) = (arguments.option("color_key")?, arguments.path()?);
    let bytes = arguments.sources.read(&path, picture::MAX_BYTES)?;
    let in_order = || {
        let (width, height) = picture::decode(&bytes)?.dimensions();
        let file = Paletted::decode(&bytes, key).context(picture::NOT_PALETTED)?;
        convert(Indexed::in_order(&file, colors)?, Size(width, height))
    };
    in_order().with_context(|| path.display().to_string())
}

pub fn image(arguments: &mut Arguments<'_>) -> Result<Converted> {
    with_picture(arguments, |image, dither| {
        let (width, height) = image.dimensions();
        anyhow::ensure!(
            width * height <= 1 << 20,
            "at {width}x{height} it would take over 2 MiB of the console's 4"
        );
        let (width, pixels) = (width as usize, texture::direct(image, dither));
        let (fields, pixels) = (Fields::default().size(width).bytes(&pixels), aligned(&pixels));
        let code = quote!(::ferrids::assets::ImageData::new(#width, &#pixels.0));
        Ok(Converted { kind: ("ImageData", b"IMAG"), code, fields })
    })
}

pub fn tiles(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let convert = |indexed: Indexed| {
        let Map { tiles, columns, cells } = indexed.map()?;
        let (art, fields) = art(&tiles, &indexed);
        let bits = |&(index, across, down): &(u16, bool, bool)| {
            index | u16::from(across) << 10 | u16::from(down) << 11
        };
        let fields = fields.size(columns).halfwords(cells.iter().map(bits));
        let cell = |&(index, across, down): &(u16, bool, bool)| quote!(Tile::new(#index).flipped(#across, #down));
        let cells = cells.iter().map(cell);
        let code = quote! {
            use ::ferrids::assets::Tile;
            const MAP: &[Tile] = &[#(#cells),*];
            ::ferrids::assets::TileData::new(#art, #columns, MAP)
        };
        Ok(Converted { kind: ("TileData", b"TILE"), code, fields })
    };
    match arguments.option("palettes")? {
        None => with_indexed(arguments, |indexed, _| convert(indexed)),
        Some(count) => with_picture(arguments, |image, dither| {
            anyhow::ensure!(!dither, "`palettes` does not go with `dither`");
            convert(Indexed::in_palettes(image, count)?)
        }),
    }
}

pub fn sprite(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let size = arguments.option("size")?;
    with_indexed(arguments, |indexed, whole| {
        let size = size.unwrap_or(whole);
        let ((art, fields), width, height) =
            (art(&indexed.frames(size)?, &indexed), size.0 as usize, size.1 as usize);
        let code = quote!(::ferrids::assets::SpriteData::new(#art, #width, #height));
        Ok(Converted {
            kind: ("SpriteData", b"SPRT"),
            code,
            fields: fields.size(width).size(height),
        })
    })
}

/// The tiles and the palette, as two arguments and as two fields.
fn art(tiles: &[TilePixels], indexed: &Indexed) -> (TokenStream, Fields) {
    let pixels = Literal::byte_string(tiles.as_flattened());
    let colors = indexed.palette.iter().map(|color| color.to_bits());
    let fields = Fields::default().bytes(tiles.as_flattened()).halfwords(colors.clone());
    (
        quote!(#pixels.as_chunks().0, const { &[#(::ferrids::math::Rgb15::from_bits(#colors)),*] }),
        fields,
    )
}
