//! `include_collision!`

use anyhow::Result;
use proc_macro2::TokenStream;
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
    let collision = collision::convert(&arguments.path()?, &options, &mut arguments.sources)?;
    let (code, fields) = both_forms(&collision, Fields::default());
    Ok(Converted { kind: ("CollisionData", b"COLL"), code, fields })
}

pub fn both_forms(
    Collision { tables, names }: &Collision,
    fields: Fields,
) -> (TokenStream, Fields) {
    let tables = tables.each_ref().map(|table| to_bytes(table));
    let fields = tables.iter().fold(fields, |fields, table| fields.bytes(table));
    let tables = tables.iter().map(|table| aligned(table));
    let code =
        quote!(::ferrids::assets::CollisionData::from_tables(#(#tables.words(),)* #names).unwrap());
    (code, fields.bytes(names.as_bytes()))
}
