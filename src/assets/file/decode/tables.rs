//! Maps, collision meshes, animated sprites and atlases, from the fields of their files.

use super::fields::{Fields, Plain};
use super::pictures::{sprite, texture};
use crate::assets::animation::TagRecord;
use crate::assets::map::records::{Tables, layer, run};
use crate::assets::records::checked_run;
use crate::assets::{AnimatedSpriteData, AtlasData, CollisionData, MapData, SpriteData};

impl Plain for i32 {}
impl Plain for u16 {}
impl Plain for [u8; 8] {}
impl<const N: usize> Plain for [i32; N] {}

pub(super) fn text(fields: &mut Fields) -> Option<&'static str> {
    str::from_utf8(fields.array()?).ok()
}

fn is_timeline(durations: &[i32], tags: &[TagRecord]) -> bool {
    let has_frames = |&[_, _, first, count, ..]: &TagRecord| {
        count > 0 && checked_run(durations, first, count).is_some()
    };
    matches!(durations.len(), 1..=0xFFFF)
        && durations.iter().all(|duration| matches!(duration, 1..=0xFFFF))
        && tags.iter().all(has_frames)
}

pub(super) fn animated_sprite(fields: &mut Fields) -> Option<AnimatedSpriteData<'static>> {
    let (art, size) = (sprite(fields)?, (fields.number()? as i32, fields.number()? as i32));
    let (frames, sprites) = (fields.array::<[i32; 2]>()?, fields.array::<[i32; 4]>()?);
    let (durations, tags, text) = (fields.array()?, fields.array()?, text(fields)?);
    let tiles = |shape: usize| SpriteData::SIZES.get(shape).map(|size| size.0 * size.1 / 64);
    let unit = tiles(art.shape_and_size.into())? as i32;
    let is_sprite = |&[x, y, shape, first]: &[i32; 4]| {
        let art = |count| checked_run(art.tiles, first.checked_mul(unit)?, count as i32);
        matches!((x, y), (0..1024, 0..1024)) && tiles(shape as usize).and_then(art).is_some()
    };
    let is_valid = matches!(size, (1..=1024, 1..=1024))
        && frames.len() == durations.len()
        && sprites.iter().all(is_sprite)
        && is_timeline(durations, tags);
    is_valid.then(|| {
        AnimatedSpriteData::from_records(art, size, frames, sprites, durations, tags, text)
    })
}

pub(super) fn atlas(fields: &mut Fields) -> Option<AtlasData<'static>> {
    let texture = texture(fields)?;
    let (entries, regions) = (fields.array::<[i32; 6]>()?, fields.array::<[i32; 4]>()?);
    let (durations, tags, text) = (fields.array()?, fields.array()?, text(fields)?);
    let is_valid = regions.len() == durations.len()
        && regions.as_flattened().iter().all(|number| matches!(number, 0..=1024))
        && entries.iter().all(|entry| is_timeline(run(durations, entry, 2), run(tags, entry, 4)));
    is_valid.then(|| AtlasData::from_records(texture, entries, regions, durations, tags, text))
}

pub(super) fn collision(fields: &mut Fields) -> Option<CollisionData<'static>> {
    let (header, nodes) = (fields.words()?, fields.words()?);
    CollisionData::from_tables(header, nodes, fields.words()?, fields.words()?, text(fields)?)
}

pub(super) fn array_or_end<T: Plain>(fields: &mut Fields) -> Option<&'static [T]> {
    if fields.words.is_empty() { Some(&[]) } else { fields.array() }
}

/// A map takes a run that is out of its table as empty, so only its sizes need a check.
pub(super) fn map(fields: &mut Fields) -> Option<MapData<'static>> {
    let tables = Tables {
        header: fields.array().and_then(<[_]>::first)?,
        layers: fields.array()?,
        object_layers: fields.array()?,
        tiles: fields.array()?,
        objects: fields.array()?,
        points: fields.array()?,
        properties: fields.array()?,
        cells: fields.array()?,
        chunks: fields.array()?,
        pixels: fields.array()?,
        colors: fields.array()?,
        text: text(fields)?,
        shapes: array_or_end(fields)?,
        extras: array_or_end(fields)?,
        animations: array_or_end(fields)?,
        times: array_or_end(fields)?,
        holders: array_or_end(fields)?,
    };
    let [width, height, left, top, columns, rows, ..] = *tables.header;
    let is_layer = |record: &[i32; 17]| {
        matches!(run(tables.pixels, record, layer::PIXELS).len(), 1..=1024)
            && matches!(run(tables.colors, record, layer::COLORS).len(), 1..=255)
            && (record[layer::DIRECTORY] as usize) <= tables.cells.len()
    };
    let is_shape = |&[left, right, a, b, c, d, ..]: &[u8; 8]| {
        let fits = i32::from(right) <= width && i32::from(c.max(d)) <= height;
        right == 0 || left < right && a <= c && b <= d && fits
    };
    let is_valid = [width, height].iter().all(|side| matches!(side, 8..=64) && side % 8 == 0)
        && [left, top].iter().all(|start| start.unsigned_abs() <= 1 << 16)
        && [columns, rows].iter().all(|count| matches!(count, 0..=0x2_0000))
        && tables.layers.iter().all(is_layer)
        && tables.shapes.iter().all(is_shape);
    is_valid.then(|| MapData::from_tables(tables))
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn a_map_that_ends_after_its_twelfth_array_still_loads() {
        let mut chunk = [0; 128];
        chunk[0] = 1;
        let arrays: [&[u32]; 12] = [
            &[8, 8, 0, 0, 1, 1, 0, 0, u32::MAX],
            &[0, 4, 0, 0, 1, 0, 0, 4096, 4096, 0, 1, 0, 1, 0, 1, 1, 0],
            &[0, 4, 0, 0, 1, 0, 0],
            &[0, 0, 0, 0, 0, 0, 0, 0, 7, 0],
            &[],
            &[],
            &[],
            &[0, 0],
            &chunk,
            &[0x0101_0101; 16],
            &[31],
            &[u32::from_le_bytes(*b"Wall")],
        ];
        let words = arrays.iter().flat_map(|it| [&[4 * it.len() as u32], *it].concat());
        let (words, lists) = (Vec::from_iter(words).leak(), Vec::new().into_iter());
        let data = map(&mut Fields { words, lists, tables: Vec::new() }).unwrap();
        let layer = data.layer_named("Wall");
        assert_eq!((layer.tile_at(7, 7).unwrap().id(), layer.class()), (7, ""));
        assert_eq!((layer.color_at(0, 0).unwrap().to_bits(), layer.shape(0, 0)), (31, None));
        assert_eq!(data.object_layer_named("Wall").parallax(), (crate::fx!(1), crate::fx!(1)));
    }
}
