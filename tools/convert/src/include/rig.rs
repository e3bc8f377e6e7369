//! `include_rig!`

use anyhow::Result;
use proc_macro2::Literal;
use quote::quote;

use super::stored::to_bytes;
use super::{Arguments, Converted, aligned, model};
use crate::model::rig::{self, Options};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let (size, mesh) = model::options(arguments)?;
    let fit = model::fit(arguments)?;
    let usual = Options::default();
    let options = Options {
        mesh: crate::model::Options { scale: Some(size), ..mesh },
        fit,
        clips: arguments.names("clips")?,
        nodes: arguments.names("nodes")?,
        without: arguments.names("without")?.unwrap_or_default(),
        skin_error: arguments.option("skin_error")?.unwrap_or(usual.skin_error),
        pushed_matrices: arguments.option("pushed_matrices")?.unwrap_or(usual.pushed_matrices),
    };
    let rig = rig::convert(&arguments.path()?, &options, &mut arguments.sources)?;

    let (meshes, fields) = model::meshes(&rig.parts, &rig.textures, rig.list_scale, None);
    let tables = to_bytes(&rig.tables);
    let fields = fields.bytes(&tables).bytes(&rig.names);
    let (tables, names) = (aligned(&tables), Literal::byte_string(&rig.names));
    let code = quote!(::ferrids::assets::RigData::from_tables({ #meshes }, #tables.words(), #names).unwrap());
    Ok(Converted { kind: ("RigData", b"RIGS"), code, fields })
}
