//! `include_collision!`

use anyhow::Result;
use quote::quote;

use super::stored::to_bytes;
use super::{Arguments, Converted, Fields, aligned};
use crate::collision::{self, Collision, Options};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options {
        scale: arguments.option("scale")?.unwrap_or(1.0),
        only: arguments.names("only")?,
        without: arguments.names("without")?.unwrap_or_default(),
    };
    let Collision { tables, names } =
        collision::convert(&arguments.path()?, &options, &mut arguments.sources)?;
    let tables = tables.map(|table| to_bytes(&table));
    let fields = tables.iter().fold(Fields::default(), |fields, table| fields.bytes(table));
    let tables = tables.iter().map(|table| aligned(table));
    let code =
        quote!(::ferrids::assets::CollisionData::from_tables(#(#tables.words(),)* #names).unwrap());
    Ok(Converted { kind: ("CollisionData", b"COLL"), code, fields: fields.bytes(names.as_bytes()) })
}
