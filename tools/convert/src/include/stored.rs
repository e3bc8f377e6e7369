//! The `*_file!` macros: an asset as a file in the ROM. docs/formats.md has the format.

use anyhow::{Context, Result, ensure};
use ferrids::__private::file::{BLOCK, Header, MAGIC, WINDOW, checksum};
use ferrids::list::DisplayList;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Arguments, Converted};
use crate::digest;
use crate::files::MIB;
use crate::sound::{self, stream};

/// A DSi's heap could not hold more.
const LARGEST: usize = 15 << 20;

/// An asset's fields, in the order that its decoder in `ferrids` reads them.
#[derive(Default)]
pub struct Fields {
    lists: Vec<Vec<u32>>,
    words: Vec<u32>,
}

impl Fields {
    pub fn number(mut self, number: u32) -> Self {
        self.words.push(number);
        self
    }

    pub fn size(self, size: usize) -> Self {
        self.number(size as u32)
    }

    pub fn optional(self, size: Option<usize>) -> Self {
        self.number(size.map_or(u32::MAX, |size| size as u32))
    }

    pub fn bytes(mut self, bytes: &[u8]) -> Self {
        self.words.push(bytes.len() as u32);
        let word = |four: &[u8]| four.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
        self.words.extend(bytes.chunks(4).map(word));
        self
    }

    pub fn halfwords(self, values: impl Iterator<Item = u16>) -> Self {
        self.bytes(&values.flat_map(u16::to_le_bytes).collect::<Vec<_>>())
    }

    pub fn list(mut self, words: &[u32]) -> Self {
        self.lists.push(words.into());
        self
    }

    /// Their count, and then each one's fields.
    pub fn table<T>(self, items: &[T], item: impl Fn(Self, &T) -> Self) -> Self {
        items.iter().fold(self.size(items.len()), item)
    }

    /// The lists come first, so that the loader can check them, a little at a time, for any kind.
    fn into_body(self) -> Vec<u32> {
        let lists = Self::default().table(&self.lists, |all, list| all.bytes(&to_bytes(list)));
        [lists.words, self.words].concat()
    }
}

pub fn to_bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn asset(
    arguments: &mut Arguments<'_>,
    convert: impl FnOnce(&mut Arguments<'_>) -> Result<Converted>,
) -> Result<TokenStream> {
    let compress = arguments.option("compress")?.unwrap_or(false);
    let Converted { kind: (name, kind), fields, .. } = convert(arguments)?;
    let words = fields.into_body();
    let (body, name) = (to_bytes(&words), format_ident!("{name}"));
    let size = body.len();
    ensure!(size <= LARGEST, "{}: it is over 15 MiB once converted", arguments.request.file);
    let packed = compress.then(|| pack(&body)).filter(|packed| packed.len() < size);
    let (compressed, checksum) = (packed.is_some(), checksum(MAGIC, &words));
    let header = Header { kind: *kind, compressed, bytes: size as u32, checksum };
    let place = place(&[to_bytes(&header.to_words()), packed.unwrap_or(body)].concat());
    Ok(
        quote!(::ferrids::storage::AssetFile::<::ferrids::__private::kinds::#name<'static>>::at(#place, #size)),
    )
}

/// Each block's length and its LZ4. One that does not shrink is left as it is.
fn pack(body: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    for (start, block) in (0usize..).step_by(BLOCK).zip(body.chunks(BLOCK)) {
        let before = &body[start.saturating_sub(WINDOW)..start];
        let lz4 = lz4_flex::block::compress_with_dict(block, before);
        let shorter = if lz4.len() < block.len() { &lz4 } else { block };
        packed.extend((shorter.len() as u32).to_le_bytes());
        packed.extend(shorter);
        packed.resize(packed.len().next_multiple_of(4), 0);
    }
    packed
}

/// The bytes go through the linker, so a ROM has exactly the files that its program uses.
fn place(file: &[u8]) -> TokenStream {
    let section = format!(".ferrids_files.{}", digest(&[file]));
    let (length, bytes) = (file.len(), Literal::byte_string(file));
    quote!(::ferrids::__stored!(#section, #length, #bytes))
}

pub fn list(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let path = arguments.path()?;
    let bytes = arguments.sources.read(&path, 16 * MIB)?;
    let (words, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), "{}: the list is truncated in the middle of a word", path.display());
    let words: Vec<u32> = words.iter().copied().map(u32::from_le_bytes).collect();
    let list = DisplayList::new(&words).with_context(|| path.display().to_string())?;
    let fields = Fields::default().list(list.stream().words());
    // `include_list!` needs no converter.
    Ok(Converted { kind: ("DisplayList", b"LIST"), code: TokenStream::new(), fields })
}

pub fn stream(arguments: &mut Arguments<'_>) -> Result<TokenStream> {
    let channel = arguments.option("channel")?;
    let options = sound::Options {
        format: arguments.option("format")?,
        rate: arguments.option("rate")?,
        channel: channel.unwrap_or_default(),
        loop_start: arguments.option("loop_start")?,
    };
    let sides = match channel {
        Some(channel) => vec![channel],
        None => vec![sound::Channel::Left, sound::Channel::Right],
    };
    let own_loop = arguments.option("loop_points")?.unwrap_or_default();
    let words =
        stream::convert(&arguments.path()?, &options, own_loop, &sides, &mut arguments.sources)?;
    let place = place(&to_bytes(&words));
    Ok(quote!(::ferrids::storage::StreamFile::at(#place)))
}
