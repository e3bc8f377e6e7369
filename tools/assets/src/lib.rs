//! Macros that convert art and sound at compile time, for a game written with `ferrids`.
//!
//! Each takes a path, then any options as `name = value`. The path is relative to the source file,
//! or else to the package. Editing the file, or any that it names, rebuilds the game, and a bad file
//! is a compile error. Warnings appear as deprecations, the only kind that a macro can give.
//!
//! An `include_*!` macro puts the data in RAM, with the program. A `*_file!` macro leaves it in the ROM,
//! for `ferrids::storage::Files` to load.
//!
//! Each gives a constant. A `const` item keeps one copy of the data however often it is used.
//!
//! The converting is done by `cargo ferrids`, which keeps each result until its files change. With no
//! tool of this version installed, the first macro compiles the converters, once for the user.

mod converter;
mod expand;
mod fallback;

use expand::expand;
use proc_macro::TokenStream;

/// A `TextureData` from a picture: a PNG, JPEG, BMP, TGA, GIF, WebP or Aseprite file.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `format` | `"direct"`, `"pal4"`, `"pal16"`, `"pal256"`, `"a3i5"`, `"a5i3"`, `"4x4"` | `"auto"` |
/// | `dither` | `true` | `false` |
/// | `color_key` | a colour that stands for transparent, as `"FF00FF"` | none |
/// | `resize` | `"pad"` or `"scale"`, for a side that is not a power of two | an error |
/// | `palette_bytes` | the most that the palette may take | by format |
/// | `palette_order` | `"file"` keeps an indexed file's, and `"sorted"` does not | kept if that costs nothing |
#[proc_macro]
pub fn include_texture(input: TokenStream) -> TokenStream {
    expand("texture", input)
}

/// A `ModelData` from an OBJ, glTF, GLB, .blend or FBX file, with its materials and textures.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `scale` | how many times its file's size to draw it | `1` |
/// | `polygons` | the most to keep; a mesh with more is simplified | all |
/// | `texture_memory` | as `"64K"`, the most that textures and palettes may take | 512 KiB of texels |
/// | `swatches` | `"colors"` or `"texture"`: what a texture of flat colours becomes | colours, unless it stays exact |
/// | `texture_size` | as `"64x64"`, for a texture that the game binds | each texture's own |
/// | `texture_format` | as `format` in [`include_texture!`] | `"auto"` |
/// | `max_texture_side` | larger textures are scaled down | `256` |
/// | `light_colors` | `true` lights vertex colours, as diffuse colours | shown as they are |
/// | `bake` | a scene file, whose lights are baked into vertex colours | none |
/// | `lightmap` | as `"256x256"`, to bake into a texture instead | none |
#[proc_macro]
pub fn include_model(input: TokenStream) -> TokenStream {
    expand("model", input)
}

/// A `RigData` from a glTF, GLB, .blend or FBX file: its meshes, skins, named nodes and clips.
///
/// It takes the options of [`include_model!`], but for baking, and these. Names have commas between.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `clips` | the clips to keep, as `"Idle, Walk"` | all |
/// | `nodes` | the nodes to keep, besides those that move a mesh | all |
/// | `without` | nodes whose meshes are left out, with their descendants' | none |
/// | `skin_error` | how far vertices may stray on average, in percent of the diagonal | `0.3` |
/// | `pushed_matrices` | how many the game may have pushed when it draws, up to 26 | `8` |
#[proc_macro]
pub fn include_rig(input: TokenStream) -> TokenStream {
    expand("rig", input)
}

/// A `SceneryData` from a model's file: a level in chunks, with baked light that can change.
///
/// It takes `scale`, `texture_format`, `max_texture_side`, `texture_memory` and `swatches` as
/// [`include_model!`] does, and these. Materials go by their names, with commas between.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `bake` | a scene file, whose lights may be in groups | white ambient light |
/// | `chunk_size` | a chunk's side, in the file's units | 1/8 of the longest side |
/// | `double_sided` | materials whose backs are drawn and lit too | those that the file says |
/// | `without` | materials that are left out | none |
/// | `no_shadow` | materials that cast no shadow | the translucent ones |
/// | `max_bend` | a quad that is folded by more degrees becomes two triangles | `30` |
/// | `probe_spacing` | of the grid that `light_at` reads | 1/32 of the longest side |
#[proc_macro]
pub fn include_scenery(input: TokenStream) -> TokenStream {
    expand("scenery", input)
}

/// An `AssetFile<SceneryData>`. It takes the options of [`include_scenery!`], and `compress = true`.
#[proc_macro]
pub fn scenery_file(input: TokenStream) -> TokenStream {
    expand("scenery_file", input)
}

/// A `LevelData` from a glTF level: its scenery, with its own lamps baked in, its collision and its
/// things. docs/levels.md has the custom properties that it reads.
///
/// It takes the options of [`include_scenery!`], except for `bake`, and these. Each of these can also
/// be a custom property of the scene, which the option overrides.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `bounces` | how often light bounces, as Cycles counts | `4` |
/// | `polygons` | how many the faces may be cut into; `0` cuts none | by the level's size |
/// | `exposure` | in stops: `1` doubles all of the light | `0` |
/// | `sky` | the light from all round: `"#405070"`, or linear as `0.2` or `"0.1, 0.2, 0.4"` | black |
/// | `sky_strength` | what `sky` is multiplied by | `1` |
/// | `sky_group` | the sky's group of light | `"default"` |
/// | `separate_groups` | `true` if groups are lit one at a time, as a sun and a moon are | `false` |
/// | `lamp_units` | the exporter's Lighting Mode: `"standard"`, `"unitless"` or `"raw"` | `"standard"` |
#[proc_macro]
pub fn include_level(input: TokenStream) -> TokenStream {
    expand("level", input)
}

/// An `AssetFile<LevelData>`. It takes the options of [`include_level!`], and `compress = true`.
#[proc_macro]
pub fn level_file(input: TokenStream) -> TokenStream {
    expand("level_file", input)
}

/// A `CollisionData` from any file that [`include_model!`] reads: up to 65,535 triangles, within 2,048
/// units of the origin. Names of materials have commas between, and `*` stands for anything.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `scale` | as in [`include_model!`] | `1` |
/// | `without` | materials that are not solid, as `"water, leaf*"` | none |
/// | `only` | the materials to keep | all |
#[proc_macro]
pub fn include_collision(input: TokenStream) -> TokenStream {
    expand("collision", input)
}

/// An `AssetFile<CollisionData>`. It takes the options of [`include_collision!`], and `compress = true`.
#[proc_macro]
pub fn collision_file(input: TokenStream) -> TokenStream {
    expand("collision_file", input)
}

/// A `FontData` from a TTF, OTF, BDF or BMFont file, or a grid of glyphs in a picture. It stores only
/// the characters that are asked for, or printable ASCII if none is. docs/fonts.md has more options.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `chars` | characters to store, as `"0123456789"` | |
/// | `ranges` | as `"ascii, hiragana, 0400-045F"` | |
/// | `text` | a text file, whose characters are stored; repeat it for more | |
/// | `fallback` | a font for what this one lacks; repeat it for more | none |
/// | `missing` | `"warn"` or `"skip"`, for a character that no font has | an error that names it |
/// | `size` | pixels to the em, from 4 to 128 | needed for TTF and OTF |
/// | `antialias` | `false`, for hard edges | four levels, if the font has them |
/// | `cell` | as `"8x12"` | needed for a picture |
/// | `order` | the characters in a picture's cells | ASCII |
/// | `outline` | `true` to keep a picture's outline or shadow as ink, or `false` | left out, with a warning |
#[proc_macro]
pub fn include_font(input: TokenStream) -> TokenStream {
    expand("font", input)
}

/// An `AssetFile<FontData>`. It takes the options of [`include_font!`], and `compress = true`.
#[proc_macro]
pub fn font_file(input: TokenStream) -> TokenStream {
    expand("font_file", input)
}

/// An `ImageData`, in direct colour, from a picture.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `dither` | `true` | `false` |
/// | `color_key` | a colour that stands for transparent, as `"FF00FF"` | none |
/// | `bake` | a scene file, whose lights are baked into the pixels | none |
#[proc_macro]
pub fn include_image(input: TokenStream) -> TokenStream {
    expand("image", input)
}

/// A `TileData` from a picture: a whole background, or a set of tiles to place. Repeated and mirrored
/// tiles are stored once, and up to 1,023 may differ.
///
/// It takes the options of [`include_image!`], and `colors`: the most to use, from 1 to 255. An
/// engine's layers share 255, so the default is 224, which leaves room for a `Console`.
/// `palette_order = "file"` keeps an indexed file's palette, and goes with neither `dither` nor `bake`.
/// `palette = "other.png"` takes that picture's colours, so that the two can share them, and
/// `palettes = 4` gives each tile one of up to that many palettes of 15 colours.
#[proc_macro]
pub fn include_tiles(input: TokenStream) -> TokenStream {
    expand("tiles", input)
}

/// A `MapData` from a Tiled map, as TMX or JSON, with its tilesets, objects and properties.
///
/// It takes `colors`: the most that its visible layers may use between them, from 1 to 255. The
/// default is 224, which leaves room for a `Console`.
///
/// It also reads a level of an LDtk project. `level = "Cave"` says which, and `solid = "dirt, stone"`
/// names the IntGrid values, their groups or the tags that stop a moving box.
#[proc_macro]
pub fn include_map(input: TokenStream) -> TokenStream {
    expand("map", input)
}

/// An `AnimatedSpriteData`, of any size, from an Aseprite file, a GIF or any other picture.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `size` | as `"24x40"`, to cut a picture into frames in reading order | one frame |
/// | `duration` | the milliseconds that each frame lasts | the file's own, or `100` |
/// | `color_key` | a colour that stands for transparent, as `"FF00FF"` | none |
/// | `colors` | the most to use, from 1 to 255 | `224` |
#[proc_macro]
pub fn include_animated_sprite(input: TokenStream) -> TokenStream {
    expand("animated_sprite", input)
}

/// An `AtlasData`: one texture with every frame of a picture, an Aseprite file, or a folder of them.
///
/// It takes `size`, `duration` and `color_key` as [`include_animated_sprite!`] does, and `format` as
/// [`include_texture!`] does. A picture with a name like `coin.16x16.png` has that `size`. Cargo
/// does not notice a new file in the folder until the source file is saved again.
#[proc_macro]
pub fn include_atlas(input: TokenStream) -> TokenStream {
    expand("atlas", input)
}

/// A `SpriteData` from a picture.
///
/// It takes the options of [`include_tiles!`], and `size`: as `"16x16"`, to cut the picture into
/// frames in reading order. An animated file gives all of its frames.
#[proc_macro]
pub fn include_sprite(input: TokenStream) -> TokenStream {
    expand("sprite", input)
}

/// A `SoundData`, of up to 3 MiB, from a WAV, Ogg Vorbis, FLAC or MP3 file.
///
/// | Option | Values | Default |
/// | --- | --- | --- |
/// | `format` | `"pcm8"`, `"adpcm"` | `"pcm16"` |
/// | `rate` | samples a second, to resample to | the file's, up to 32,768 |
/// | `channel` | `"left"` or `"right"` | their mean |
/// | `loop_start` | the sample to go back to; `0` loops it all | the file's own loop, or it plays once |
/// | `loop_points` | `false` ignores the file's own loop | `true` |
#[proc_macro]
pub fn include_sound(input: TokenStream) -> TokenStream {
    expand("sound", input)
}

/// A `SongData` from a MOD, XM, S3M or IT file. Whatever the song loses on a DS is a warning.
///
/// `pcm8 = true` stores 16-bit samples in 8 bits.
#[proc_macro]
pub fn include_music(input: TokenStream) -> TokenStream {
    expand("music", input)
}

/// An `AssetFile<SongData>`. It takes the options of [`include_music!`], and `compress = true`.
#[proc_macro]
pub fn music_file(input: TokenStream) -> TokenStream {
    expand("music_file", input)
}

/// An `AssetFile<TextureData>`. It takes the options of [`include_texture!`], and `compress = true`.
#[proc_macro]
pub fn texture_file(input: TokenStream) -> TokenStream {
    expand("texture_file", input)
}

/// An `AssetFile<ModelData>`. It takes the options of [`include_model!`], and `compress = true`.
#[proc_macro]
pub fn model_file(input: TokenStream) -> TokenStream {
    expand("model_file", input)
}

/// An `AssetFile<RigData>`. It takes the options of [`include_rig!`], and `compress = true`.
#[proc_macro]
pub fn rig_file(input: TokenStream) -> TokenStream {
    expand("rig_file", input)
}

/// An `AssetFile<ImageData>`. It takes the options of [`include_image!`], and `compress = true`.
#[proc_macro]
pub fn image_file(input: TokenStream) -> TokenStream {
    expand("image_file", input)
}

/// An `AssetFile<TileData>`. It takes the options of [`include_tiles!`], and `compress = true`.
#[proc_macro]
pub fn tiles_file(input: TokenStream) -> TokenStream {
    expand("tiles_file", input)
}

/// An `AssetFile<MapData>`. It takes the options of [`include_map!`], and `compress = true`.
#[proc_macro]
pub fn map_file(input: TokenStream) -> TokenStream {
    expand("map_file", input)
}

/// An `AssetFile<AnimatedSpriteData>`. It takes the options of [`include_animated_sprite!`], and
/// `compress = true`.
#[proc_macro]
pub fn animated_sprite_file(input: TokenStream) -> TokenStream {
    expand("animated_sprite_file", input)
}

/// An `AssetFile<AtlasData>`. It takes the options of [`include_atlas!`], and `compress = true`.
#[proc_macro]
pub fn atlas_file(input: TokenStream) -> TokenStream {
    expand("atlas_file", input)
}

/// An `AssetFile<SpriteData>`. It takes the options of [`include_sprite!`], and `compress = true`.
#[proc_macro]
pub fn sprite_file(input: TokenStream) -> TokenStream {
    expand("sprite_file", input)
}

/// An `AssetFile<SoundData>`. It takes the options of [`include_sound!`], and `compress = true`.
#[proc_macro]
pub fn sound_file(input: TokenStream) -> TokenStream {
    expand("sound_file", input)
}

/// An `AssetFile<DisplayList>` from a list in libnds's format. It takes `compress = true`.
#[proc_macro]
pub fn list_file(input: TokenStream) -> TokenStream {
    expand("list_file", input)
}

/// A `StreamFile`, of up to 32 MiB, from a sound file: music that plays as it is read from the ROM.
///
/// It takes the options of [`include_sound!`]. It keeps both sides unless `channel` picks one, and its
/// `format` is `"adpcm"` by default.
#[proc_macro]
pub fn stream_file(input: TokenStream) -> TokenStream {
    expand("stream_file", input)
}

/// The same string, or a compile error if the package's `files` folder has no such file or folder.
#[proc_macro]
pub fn rom_path(input: TokenStream) -> TokenStream {
    expand("path", input)
}
