//! Scenery and levels, from the fields of their files.

use super::fields::Fields;
use super::pictures::texture;
use super::tables::{array_or_end, collision, text};
use crate::assets::level::records::{REACH, Record, Tables, VERSION, is_lens, thing};
use crate::assets::{LevelData, ModelData, SceneryData};
use crate::math::F32;

pub(super) fn scenery(fields: &mut Fields) -> Option<SceneryData<'static>> {
    let scale = F32::from_bits(fields.number()? as i32);
    let textures = fields.table(ModelData::MAX_TEXTURES, texture)?;
    let names = text(fields)?;
    let still = SceneryData::from_tables(scale, textures, names, fields.words()?, fields.words()?);
    Some(still.with_motions(array_or_end(fields)?)).filter(SceneryData::is_valid)
}

/// A level takes a run that is out of its table as empty, so only its numbers need a check.
pub(super) fn level(fields: &mut Fields) -> Option<LevelData<'static>> {
    fields.number().filter(|&version| version == VERSION)?;
    let tables = Tables {
        header: fields.array().and_then(<[_]>::first)?,
        things: fields.array()?,
        points: fields.array()?,
        properties: fields.array()?,
        text: text(fields)?,
    };
    let is_thing = |record: &Record| {
        let [.., first, second, third, fourth] = *record;
        let is_within = |field: usize, count: usize, most: i32| {
            record[field..field + count].iter().all(|number| (-most..=most).contains(number))
        };
        is_within(thing::PLACE, 3, REACH)
            && is_within(thing::TURN, 9, F32::ONE.to_bits())
            && (record[thing::CAMERA + 1] == 0 || is_lens([first, second, third, fourth]))
    };
    let (collision, scenery) = (collision(fields)?, scenery(fields)?);
    tables.things.iter().all(is_thing).then(|| LevelData::from_tables(scenery, collision, tables))
}
