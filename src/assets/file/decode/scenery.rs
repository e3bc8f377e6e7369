//! Scenery, from the fields of its file.

use super::fields::Fields;
use super::pictures::texture;
use crate::assets::{ModelData, SceneryData};
use crate::math::F32;

pub(super) fn scenery(fields: &mut Fields) -> Option<SceneryData<'static>> {
    let scale = F32::from_bits(fields.number()? as i32);
    let textures = fields.table(ModelData::MAX_TEXTURES, texture)?;
    let names = str::from_utf8(fields.array()?).ok()?;
    Some(SceneryData::from_tables(scale, textures, names, fields.words()?, fields.words()?))
        .filter(SceneryData::is_valid)
}
