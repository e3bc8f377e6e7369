//! `include_level!`

use anyhow::Result;
use ferrids::__private::level::VERSION;
use quote::quote;

use super::progress::Meter;
use super::tables::Arrays;
use super::{Arguments, Converted, Fields, collision, scenery};
use crate::level::{Level, Options};

pub fn include(arguments: &mut Arguments<'_>) -> Result<Converted> {
    let options = Options {
        bounces: arguments.option("bounces")?,
        polygons: arguments.option("polygons")?,
        exposure: arguments.option("exposure")?,
        sky: arguments.option("sky")?,
        sky_strength: arguments.option("sky_strength")?,
        sky_group: arguments.option("sky_group")?,
        separate_groups: arguments.option("separate_groups")?,
        camera: None,
        lamp_units: arguments.option("lamp_units")?,
        scenery: scenery::options(arguments)?,
    };
    let meter = Meter::new(&arguments.request.file);
    let progress = |done, total| meter.show(done, total);
    let level = Level::read(&arguments.path()?, options, &mut arguments.sources, &progress)?;
    let tables = level.tables();
    let Arrays { code, fields } = Arrays::after(Fields::default().number(VERSION))
        .numbers(tables.header)
        .records(tables.things)
        .records(tables.points)
        .records(tables.properties)
        .text(tables.text);
    let (collision, fields) = collision::both_forms(&level.collision, fields);
    let (scenery, fields) = scenery::both_forms(&level.scenery, fields);
    let Arrays { code: motions, fields } = Arrays::after(fields).records(&level.motions);
    let names = quote!(header things points properties text).into_iter();
    let code = quote! {
        let scenery = { #scenery }.with_motions(#(#motions)*);
        let tables = ::ferrids::__private::level::Tables { #(#names: #code),* };
        ::ferrids::assets::LevelData::from_tables(scenery, #collision, tables)
    };
    Ok(Converted { kind: ("LevelData", b"LEVL"), code, fields })
}
