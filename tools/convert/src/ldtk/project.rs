//! Finds a level in a project.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::schema::{Level, parse};
use crate::Sources;
use crate::tiled::document::{self, Element};

/// A level as its project lists it, which may be without its layers.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    /// The project itself, unless it has several worlds.
    pub world: &'a Value,
    pub level: &'a Value,
}

pub fn entries(project: &Value) -> Vec<Entry<'_>> {
    let worlds = [project].into_iter().chain(project.list("worlds"));
    let levels =
        |world| Value::list(world, "levels").iter().map(move |level| Entry { world, level });
    worlds.flat_map(levels).collect()
}

impl Entry<'_> {
    /// With its world's name, if it has one.
    pub fn full_name(&self) -> String {
        match (self.world.text("identifier"), self.level.text("identifier")) {
            ("", level) => level.into(),
            (world, level) => format!("{world}/{level}"),
        }
    }

    pub fn read(&self, project: &Path, sources: &mut Sources) -> Result<Level> {
        let parse = |level: &Value| parse::<Level>(level).context("it is not as LDtk saves one");
        match self.level.text("externalRelPath") {
            name if name.is_empty() || self.level["layerInstances"].is_array() => parse(self.level),
            name => {
                let path = document::locate(project, name, sources)?;
                parse(&document::read(&path, sources)?).with_context(|| path.display().to_string())
            }
        }
    }
}

pub fn choose<'a>(all: &[Entry<'a>], name: Option<&str>) -> Result<Entry<'a>> {
    ensure!(!all.is_empty(), "it has no levels");
    let is_named = |it: &&Entry<'_>| {
        name.is_none_or(|name| name == it.level.text("identifier") || name == it.full_name())
    };
    let list = |entries: &[&Entry<'_>]| {
        let names: Vec<_> =
            entries.iter().take(30).map(|it| format!("`{}`", it.full_name())).collect();
        names.join(", ") + if entries.len() > names.len() { " and more" } else { "" }
    };
    match &all.iter().filter(is_named).collect::<Vec<_>>()[..] {
        [only] => Ok(**only),
        [] => {
            let all = list(&Vec::from_iter(all));
            bail!("it has no level `{}`; its levels are {all}", name.unwrap_or_default())
        }
        several => bail!("choose a level with `level = \"...\"`, from {}", list(several)),
    }
}
