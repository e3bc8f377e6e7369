//! Each kind of asset, from the fields of its file. Whatever a constructor would panic on is `None`.

mod levels;
mod scenery;

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::any::Any;

use levels::{animated_sprite, atlas, collision, map};
use scenery::scenery;

use crate::assets::FontData;
use crate::assets::SceneryData;
use crate::assets::{AnimatedSpriteData, AtlasData, CollisionData, MapData};
use crate::assets::{
    ImageData, ModelData, ModelPart, RigData, SongData, SoundData, SoundFormat, SpriteData,
    TextureData, Tile, TileData, TilePixels,
};
use crate::gx::{Bounds, TexCoordSource, TexImageParam, TextureFormat};
use crate::list::{DisplayList, Effects};
use crate::math::{F32, Rgb15, V16};

/// A kind of asset that can be stored as a file, such as [`TextureData`]. Only ferrids implements it.
pub trait Asset: Decode {
    /// The same type, for as long as its memory is borrowed.
    type Borrowed<'a>;

    #[doc(hidden)]
    fn shorten(&self) -> Self::Borrowed<'_>;
}

pub trait Decode: Sized + 'static {
    const KIND: [u8; 4];

    fn decode(fields: &mut Fields) -> Option<Self>;

    /// For a kind with too much to check in `decode`: whether one part is sound, or `None` past the last.
    fn check_part(&self, _part: usize) -> Option<bool> {
        None
    }
}

/// What is left of a file's body. Its `'static` lasts only as long as the body and `tables` do.
pub struct Fields {
    pub(crate) words: &'static [u32],
    pub(crate) lists: vec::IntoIter<DisplayList<'static>>,
    pub(crate) tables: Vec<Box<dyn Any>>,
}

/// A type with no padding and at most a word's alignment, of which any bits are a value.
trait Plain {}
impl Plain for u8 {}
impl Plain for u32 {}
impl Plain for Rgb15 {}
impl Plain for Tile {}
impl Plain for TilePixels {}

impl Fields {
    pub(crate) fn number(&mut self) -> Option<u32> {
        self.words.split_off_first().copied()
    }

    pub(crate) fn words(&mut self) -> Option<&'static [u32]> {
        self.array()
    }

    fn size(&mut self) -> Option<usize> {
        Some(self.number()? as usize)
    }

    /// A number, in which all ones stand for none.
    fn optional(&mut self) -> Option<Option<usize>> {
        self.number().map(|number| (number != u32::MAX).then_some(number as usize))
    }

    fn array<T: Plain>(&mut self) -> Option<&'static [T]> {
        let bytes = self.size().filter(|bytes| bytes.is_multiple_of(size_of::<T>()))?;
        let words = self.words.split_off(..bytes.div_ceil(4))?;
        // SAFETY: the words hold that many bytes, and `T` is `Plain`.
        Some(unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), bytes / size_of::<T>()) })
    }

    /// A count of up to `most`, and that many items.
    fn table<T: 'static>(
        &mut self,
        most: usize,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<&'static [T]> {
        let count = self.size().filter(|&count| count <= most)?;
        let items = (0..count).map(|_| item(self)).collect::<Option<Vec<T>>>()?;
        let first = items.as_ptr();
        self.tables.push(Box::new(items));
        // SAFETY: the items stay where they are, unchanged, for as long as `tables` does.
        Some(unsafe { core::slice::from_raw_parts(first, count) })
    }

    fn tiles_and_palette(&mut self) -> Option<(&'static [TilePixels], &'static [Rgb15])> {
        let (tiles, palette) = (self.array()?, self.array::<Rgb15>()?);
        let is_valid = !tiles.is_empty()
            && matches!(palette.len(), 1..=255)
            && palette.iter().all(|color| color.to_bits() < 0x8000);
        is_valid.then_some((tiles, palette))
    }
}

macro_rules! kinds {
    ($($type:ident $kind:literal $decode:ident $(, $check:ident)?;)*) => {$(
        impl Decode for $type<'static> {
            const KIND: [u8; 4] = *$kind;

            fn decode(fields: &mut Fields) -> Option<Self> {
                $decode(fields)
            }

            $(fn check_part(&self, part: usize) -> Option<bool> {
                self.$check(part)
            })?
        }

        impl Asset for $type<'static> {
            type Borrowed<'a> = $type<'a>;

            fn shorten(&self) -> $type<'_> {
                *self
            }
        }
    )*};
}

kinds! {
    AnimatedSpriteData b"ASPR" animated_sprite;
    AtlasData b"ATLS" atlas;
    CollisionData b"COLL" collision, is_part_consistent;
    DisplayList b"LIST" list;
    FontData b"FONT" font;
    ImageData b"IMAG" image;
    MapData b"TMAP" map;
    ModelData b"MODL" model;
    RigData b"RIGS" rig;
    SceneryData b"SCEN" scenery;
    SongData b"SONG" song;
    SoundData b"SOND" sound;
    SpriteData b"SPRT" sprite;
    TextureData b"TEXR" texture;
    TileData b"TILE" tiles;
}

fn list(fields: &mut Fields) -> Option<DisplayList<'static>> {
    fields.lists.next()
}

fn font(fields: &mut Fields) -> Option<FontData<'static>> {
    let (metrics, glyphs, pixels) = (fields.number()?, fields.words()?, fields.array()?);
    Some(FontData::from_fields(metrics, glyphs, pixels, fields.words()?, fields.array()?))
        .filter(FontData::is_valid)
}

fn image(fields: &mut Fields) -> Option<ImageData<'static>> {
    let (width, pixels) = (fields.size()?, fields.array::<u8>()?);
    let is_valid = (1..=pixels.len()).contains(&width) && pixels.len().is_multiple_of(2 * width);
    is_valid.then(|| ImageData::new(width, pixels))
}

fn model(fields: &mut Fields) -> Option<ModelData<'static>> {
    // A list that used a matrix stack could overflow it when the model is drawn.
    meshes(fields, |effects| !effects.depends_on_caller)
}

fn rig(fields: &mut Fields) -> Option<RigData<'static>> {
    // Its lists restore matrices, but neither push nor store any.
    let meshes = meshes(fields, |effects| {
        effects.deepest_caller == [i8::MAX; 3]
            && (effects.matrix_mode, effects.polygon_attr, effects.viewport) == (None, None, None)
    })?;
    RigData::from_tables(meshes, fields.words()?, fields.array()?).filter(RigData::is_consistent)
}

fn meshes(fields: &mut Fields, allows: fn(&Effects) -> bool) -> Option<ModelData<'static>> {
    let scale = Some(F32::from_bits(fields.number()? as i32)).filter(|&scale| scale > F32::ZERO)?;
    let bounds = fields.table(1, |fields| {
        let mut axes = [[V16::from_bits(0); 3]; 2];
        for axis in axes.as_flattened_mut() {
            *axis = V16::from_bits(fields.number()? as i16);
        }
        let [corner, size] = axes;
        let fits = (0..3).all(|axis| corner[axis].checked_add(size[axis]).is_some());
        fits.then(|| Bounds::new(corner, size))
    })?;
    let textures = fields.table(ModelData::MAX_TEXTURES, texture)?;
    let parts = fields.table(fields.lists.len(), |fields| {
        let list = list(fields).filter(|list| allows(&list.effects))?;
        let (texture, alpha, sides) = (fields.optional()?, fields.number()?, fields.number()?);
        let is_valid = texture.is_none_or(|index| index < textures.len())
            && matches!((alpha, sides), (1..=31, 1..=2));
        is_valid.then(|| ModelPart::new(list, texture.map(|i| i as u8), alpha as u8, sides == 2))
    })?;
    Some(ModelData::new(parts, textures, scale, bounds.first().copied()))
}

fn song(fields: &mut Fields) -> Option<SongData<'static>> {
    SongData::new(fields.words()?)
}

fn sound(fields: &mut Fields) -> Option<SoundData<'static>> {
    let format = SoundFormat::from_number(fields.number()?)?;
    let (rate, loop_start) = (fields.number()?, fields.optional()?);
    let sound = SoundData::new(format, rate, fields.words().filter(|words| words.len() >= 4)?);
    let Some(start) = loop_start else { return Some(sound) };
    let word = start / format.samples_per_word() + format.header_words();
    let is_valid =
        start.is_multiple_of(format.samples_per_word()) && word < sound.words.len().min(0x1_0000);
    is_valid.then(|| sound.looping_from(start))
}

fn sprite(fields: &mut Fields) -> Option<SpriteData<'static>> {
    let ((tiles, palette), width, height) =
        (fields.tiles_and_palette()?, fields.size()?, fields.size()?);
    let is_valid = SpriteData::SIZES.contains(&(width, height))
        && tiles.len().is_multiple_of(width * height / 64);
    is_valid.then(|| SpriteData::new(tiles, palette, width, height))
}

fn texture(fields: &mut Fields) -> Option<TextureData<'static>> {
    // The low half is an address in video memory.
    let param = TexImageParam::from_bits(fields.number()? & 0xFFFF_0000);
    let (texels, blocks, palette) = (fields.array()?, fields.array()?, fields.array::<u8>()?);
    let (format, width, height) = (param.format(), param.width(), param.height());
    let block_bytes = if format == TextureFormat::Compressed4x4 { texels.len() / 2 } else { 0 };
    let is_valid = format != TextureFormat::None
        && texels.len() == (width * height) as usize * format.texel_bits() / 8
        && blocks.len() == block_bytes
        && palette.len().is_multiple_of(2);
    is_valid.then(|| TextureData {
        param: param.with_source(TexCoordSource::TexCoord),
        blocks,
        ..TextureData::new(format, width, height, texels).with_palette_bytes(palette)
    })
}

fn tiles(fields: &mut Fields) -> Option<TileData<'static>> {
    let ((tiles, palette), columns) = (fields.tiles_and_palette()?, fields.size()?);
    let map = fields.array::<Tile>()?;
    let is_valid = tiles.len() <= 1024
        && columns > 0
        && map.len().is_multiple_of(columns)
        // All but the two bits that flip it.
        && map.iter().all(|tile| usize::from(tile.0 & !0xC00) < tiles.len());
    is_valid.then(|| TileData::new(tiles, palette, columns, map))
}
