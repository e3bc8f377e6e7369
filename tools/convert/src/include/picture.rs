//! The macros for the 2D engines.

use std::path::Path;

use crate::Sources;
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

/// What to take from an animation.
#[derive(Clone, Copy)]
enum Take {
    FirstFrame,
    /// Each below the one before.
    EveryFrame,
}

impl Take {
    fn decode(self, bytes: &[u8], path: &Path, sources: &mut Sources) -> Result<Vec<RgbaImage>> {
        let images = match self {
            Self::FirstFrame => picture::decode(bytes, path, sources).map(|image| vec![image]),
            Self::EveryFrame => picture::decode_frames(bytes, path, sources).map(|it| it.images),
        };
        images.with_context(|| path.display().to_string())
    }

    fn read(
        self,
        path: &Path,
        key: Option<HexColor>,
        sources: &mut Sources,
    ) -> Result<Vec<RgbaImage>> {
        let mut images = self.decode(&sources.read(path, picture::MAX_BYTES)?, path, sources)?;
        if let Some(key) = key {
            images.iter_mut().for_each(|image| key.key_out(image));
        }
        Ok(images)
    }
}

fn size_of(images: &[RgbaImage]) -> Size {
    Size(images[0].width(), images[0].height())
}

/// Takes the options that every picture has, reads it, and gives it to `convert` with a frame's size
/// and `dither`.
fn with_picture<T>(
    arguments: &mut Arguments<'_>,
    take: Take,
    convert: impl FnOnce(&RgbaImage, Size, bool) -> Result<T>,
) -> Result<T> {
    let key = arguments.option("color_key")?;
    let (dither, scene) =
        (arguments.option("dither")?.unwrap_or(false), arguments.file_option("bake")?);
    let path = arguments.path()?;
    let mut images = take.read(&path, key, &mut arguments.sources)?;
    if let Some(scene) = scene {
        let scene = Scene::read(&scene, &mut arguments.sources)?;
        for image in &mut images {
            *image = bake::picture(image, &scene, &|_, _| ())?;
        }
    }
    let size = size_of(&images);
    convert(&picture::strip(images), size, dither).with_context(|| path.display().to_string())
}

/// As [`with_picture`], for one that has a palette.
fn with_indexed<T>(
    arguments: &mut Arguments<'_>,
    take: Take,
    convert: impl FnOnce(Indexed, Size) -> Result<T>,
) -> Result<T> {
    let colors = arguments.option("colors")?.unwrap_or(COLORS);
    if let Some(path) = arguments.file_option("palette")? {
        let key = arguments.option("color_key")?;
        // Every frame, since that is what a sprite of this file has its colours from.
        let other = picture::strip(Take::EveryFrame.read(&path, key, &mut arguments.sources)?);
        let other =
            Indexed::new(&other, colors, false).with_context(|| path.display().to_string())?;
        let path = arguments.path()?;
        let images = take.read(&path, key, &mut arguments.sources)?;
        let size = size_of(&images);
        let indexed = Indexed::in_palette(&picture::strip(images), other.palette);
        return indexed
            .and_then(|it| convert(it, size))
            .with_context(|| path.display().to_string());
    }
    if arguments.option("palette_order")? != Some(PaletteOrder::File) {
        return with_picture(arguments, take, |image, size, dither| {
            convert(Indexed::new(image, colors, dither)?, size)
        });
    }
    let (key, path) = (arguments.option("color_key")?, arguments.path()?);
    let sources = &mut arguments.sources;
    let bytes = sources.read(&path, picture::MAX_BYTES)?;
    let images = take.decode(&bytes, &path, sources)?;
    let in_order = || {
        let (count, size) = (images.len(), size_of(&images));
        let file = Paletted::decode(&bytes, &path, count, key).context(picture::NOT_PALETTED)?;
        if count > 1 && file.indices.height() == size.1 {
            sources.warn(&path, format!("with `palette_order`, {}", picture::only_first(count)));
        }
        convert(Indexed::in_order(&file, colors)?, size)
    };
    in_order().with_context(|| path.display().to_string())
}

pub fn image(arguments: &mut Arguments<'_>) -> Result<Converted> {
    with_picture(arguments, Take::FirstFrame, |image, _, dither| {
        let (width, height) = image.dimensions();
        anyhow::ensure!(
            width * height <= 1 << 20,
            "at {width}x{height} it would take over 2 MiB of the console's 4"
        );
        let (width, pixels) = (width as usize, texture::direct(image, dither));
        let is_opaque = pixels.iter().skip(1).step_by(2).all(|high| high & 0x80 != 0);
        let (fields, pixels) = (Fields::default().size(width).bytes(&pixels), aligned(&pixels));
        let fields = if is_opaque { fields.size(1) } else { fields };
        let code =
            quote!(::ferrids::assets::ImageData::new(#width, &#pixels.0).known_opaque(#is_opaque));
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
        None => with_indexed(arguments, Take::FirstFrame, |indexed, _| convert(indexed)),
        Some(count) => with_picture(arguments, Take::FirstFrame, |image, _, dither| {
            anyhow::ensure!(!dither, "`palettes` does not go with `dither`");
            convert(Indexed::in_palettes(image, count)?)
        }),
    }
}

pub fn sprite(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let size = arguments.option("size")?;
    with_indexed(arguments, Take::EveryFrame, |indexed, whole| {
        let size: Size = size.unwrap_or(whole);
        size.grid_in((whole.0, whole.1))?;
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
