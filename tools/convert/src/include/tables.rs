//! `include_map!`, `include_animated_sprite!` and `include_atlas!`

use anyhow::Result;
use ferrids::math::Rgb15;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Arguments, Converted, Fields, texture};
use crate::animated_sprite::AnimatedSprite;
use crate::atlas::Atlas;
use crate::tiled::TiledMap;
use crate::{frames, ldtk};

/// The most that leave a row of 16 for a console.
const COLORS: usize = 224;

/// Arrays, each as an expression and as a field.
pub(super) struct Arrays {
    pub code: Vec<TokenStream>,
    pub fields: Fields,
}

impl Arrays {
    pub(super) fn after(fields: Fields) -> Self {
        Self { code: Vec::new(), fields }
    }

    fn add(mut self, code: TokenStream, bytes: &[u8]) -> Self {
        self.code.push(code);
        Self { fields: self.fields.bytes(bytes), ..self }
    }

    pub(super) fn numbers(self, numbers: &[i32]) -> Self {
        let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        self.add(quote!(&[#(#numbers),*]), &bytes)
    }

    pub(super) fn records<const N: usize>(self, records: &[[i32; N]]) -> Self {
        let bytes: Vec<u8> =
            records.as_flattened().iter().flat_map(|it| it.to_le_bytes()).collect();
        let records = records.iter().map(|record| quote!([#(#record),*]));
        self.add(quote!(&[#(#records),*]), &bytes)
    }

    fn bytes<const N: usize>(self, items: &[[u8; N]]) -> Self {
        let literal = Literal::byte_string(items.as_flattened());
        self.add(quote!(#literal.as_chunks().0), items.as_flattened())
    }

    fn halfwords(self, numbers: &[u16]) -> Self {
        let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        let aligned = super::aligned(&bytes);
        self.add(quote!(#aligned.halfwords()), &bytes)
    }

    fn colors(self, colors: &[Rgb15]) -> Self {
        let bits = colors.iter().map(|color| color.to_bits());
        let code = quote!(const { &[#(::ferrids::math::Rgb15::from_bits(#bits)),*] });
        self.add(code, &crate::quantize::palette_bytes(colors))
    }

    pub(super) fn text(self, text: &str) -> Self {
        self.add(quote!(#text), text.as_bytes())
    }
}

pub fn map(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let colors = arguments.option("colors")?.unwrap_or(COLORS);
    let options =
        ldtk::Options { level: arguments.option("level")?, solid: arguments.names("solid")? };
    let map = TiledMap::read_level(&arguments.path()?, &options, colors, &mut arguments.sources)?;
    let tables = map.tables();
    let Arrays { code, fields } = Arrays::after(Fields::default())
        .numbers(tables.header)
        .records(tables.layers)
        .records(tables.object_layers)
        .records(tables.tiles)
        .records(tables.objects)
        .records(tables.points)
        .records(tables.properties)
        .halfwords(tables.cells)
        .halfwords(tables.chunks)
        .bytes(tables.pixels)
        .colors(tables.colors)
        .text(tables.text)
        .bytes(tables.shapes)
        .records(tables.extras)
        .records(tables.animations)
        .numbers(tables.times)
        .records(tables.holders);
    let names = quote! {
        header layers object_layers tiles objects points properties cells chunks pixels colors text
        shapes extras animations times holders
    };
    let names = names.into_iter();
    let code = quote! {
        ::ferrids::assets::MapData::from_tables(::ferrids::__private::map::Tables { #(#names: #code),* })
    };
    Ok(Converted { kind: ("MapData", b"TMAP"), code, fields })
}

fn frame_options(arguments: &mut Arguments<'_>) -> Result<frames::Options> {
    Ok(frames::Options {
        size: arguments.option("size")?,
        duration: arguments.option("duration")?,
        color_key: arguments.option("color_key")?,
    })
}

pub fn animated_sprite(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let (options, colors) =
        (frame_options(arguments)?, arguments.option("colors")?.unwrap_or(COLORS));
    let sprite =
        AnimatedSprite::read(&arguments.path()?, &options, colors, &mut arguments.sources)?;
    let ((across, down), (width, height)) = (sprite.cell, sprite.size);
    let Arrays { code: art, fields } =
        Arrays::after(Fields::default()).bytes(&sprite.tiles).colors(&sprite.palette);
    let fields = fields.size(across).size(down).number(width as u32).number(height as u32);
    let Arrays { code, fields } = Arrays::after(fields)
        .records(&sprite.frames)
        .records(&sprite.sprites)
        .numbers(&sprite.durations)
        .records(&sprite.tags)
        .text(&sprite.text);
    let code = quote! {
        let art = ::ferrids::assets::SpriteData::new(#(#art),*, #across, #down);
        ::ferrids::assets::AnimatedSpriteData::from_records(art, (#width, #height), #(#code),*)
    };
    Ok(Converted { kind: ("AnimatedSpriteData", b"ASPR"), code, fields })
}

pub fn atlas(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let (options, format) =
        (frame_options(arguments)?, arguments.option("format")?.unwrap_or_default());
    let atlas = Atlas::read(&arguments.path()?, &options, format, &mut arguments.sources)?;
    let Arrays { code, fields } = Arrays::after(texture::fields(Fields::default(), &atlas.texture))
        .records(&atlas.entries)
        .records(&atlas.regions)
        .numbers(&atlas.durations)
        .records(&atlas.tags)
        .text(&atlas.text);
    let texture = texture::tokens(&atlas.texture);
    let code = quote!(::ferrids::assets::AtlasData::from_records(#texture, #(#code),*));
    Ok(Converted { kind: ("AtlasData", b"ATLS"), code, fields })
}
