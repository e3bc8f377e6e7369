//! `include_texture!`

use crate::texture::{self, Options, Texture};
use anyhow::Result;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Arguments, Converted, Fields, aligned};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options {
        format: arguments.option("format")?.unwrap_or_default(),
        dither: arguments.option("dither")?.unwrap_or(false),
        color_key: arguments.option("color_key")?,
        resize: arguments.option("resize")?,
        palette_bytes: arguments.option("palette_bytes")?,
    };
    let order = arguments.option("palette_order")?.unwrap_or_default();
    let texture =
        texture::convert_in_order(&arguments.path()?, &options, order, &mut arguments.sources)?;
    let fields = fields(Fields::default(), &texture);
    Ok(Converted { kind: ("TextureData", b"TEXR"), code: tokens(&texture), fields })
}

pub fn fields(fields: Fields, Texture { param, texels, blocks, palette }: &Texture) -> Fields {
    fields.number(param.to_bits()).bytes(texels).bytes(blocks).bytes(palette)
}

pub fn tokens(texture: &Texture) -> TokenStream {
    let param = texture.param;
    let (width, height, transparent) = (param.width(), param.height(), param.color0_transparent());
    let format = format_ident!("{}", format!("{:?}", param.format()));
    let [s, t] =
        [(param.repeat_s(), param.flip_s()), (param.repeat_t(), param.flip_t())].map(|wrap| {
            match wrap {
                (false, _) => quote!(Clamp),
                (true, false) => quote!(Repeat),
                (true, true) => quote!(Mirror),
            }
        });
    let [texels, palette, blocks] =
        [&texture.texels, &texture.palette, &texture.blocks].map(|bytes| aligned(bytes));
    let blocks = (!texture.blocks.is_empty()).then(|| quote!(.with_blocks(&#blocks.0)));
    quote! {
        ::ferrids::assets::TextureData::new(::ferrids::gx::TextureFormat::#format, #width, #height, &#texels.0)
            .with_palette_bytes(&#palette.0)
            .with_color0_transparent(#transparent)
            .with_wrap(::ferrids::gx::Wrap::#s, ::ferrids::gx::Wrap::#t)
            #blocks
    }
}
