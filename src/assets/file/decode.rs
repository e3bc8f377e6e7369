//! Each kind of asset, from the fields of its file. Whatever a constructor would panic on is `None`.

mod fields;
mod pictures;
mod scenery;
mod tables;

pub use fields::Fields;
use pictures::{sprite, texture};
use scenery::{level, scenery};
use tables::{animated_sprite, atlas, collision, map};

use crate::assets::FontData;
use crate::assets::{AnimatedSpriteData, AtlasData, CollisionData, MapData};
use crate::assets::{
    ImageData, ModelData, ModelPart, RigData, SongData, SoundData, SoundFormat, SpriteData,
    TextureData, Tile, TileData,
};
use crate::assets::{LevelData, SceneryData};
use crate::gx::Bounds;
use crate::list::{DisplayList, Effects};
use crate::math::{F32, V16};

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
    LevelData b"LEVL" level, is_part_consistent;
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
    let is_opaque = fields.number().map_or(Some(false), |flag| (flag == 1).then_some(true))?;
    is_valid.then(|| ImageData::new(width, pixels).known_opaque(is_opaque))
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
