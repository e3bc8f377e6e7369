//! The classes of a map's project. Tiled saves only the members that differ from their defaults.

use std::path::{self, Path};

use anyhow::Result;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::document::{self, Element};
use crate::Sources;

#[derive(Default)]
pub struct Project {
    classes: FxHashMap<String, Value>,
}

impl Project {
    /// Reads the nearest project at or above a map, within its repository. With none, it has no classes.
    pub fn find(map: &Path, sources: &mut Sources) -> Result<Self> {
        let mut project = Self::default();
        let map = map.canonicalize().or_else(|_| path::absolute(map))?;
        // Object types are what Tiled had before 1.9.
        let mut types = sources.locate(&map, "objecttypes.xml");
        for inside in map.ancestors().filter(|it| it.parent().is_some()) {
            if let Some(path) = sources.locate(inside, "*.tiled-project") {
                let fields = read(&path, sources);
                let classes =
                    fields.list("propertyTypes").iter().filter(|it| it.text("type") == "class");
                project.classes.extend(classes.map(|it| (it.text("name").into(), it.clone())));
                if !fields.text("objectTypesFile").is_empty() {
                    let name = fields.text("objectTypesFile");
                    types = sources.locate(&path, name);
                    if types.is_none() {
                        sources.warn(
                            &path,
                            format!("cannot find {name}, so classes lack its defaults"),
                        );
                    }
                }
                break;
            }
            if inside.with_file_name(".git").exists() {
                break;
            }
        }
        let types = types.map(|path| read(&path, sources)).unwrap_or_default();
        for class in types.as_array().map_or(types.list("objecttypes"), Vec::as_slice) {
            let member = |it: &Value| {
                let value = if it["default"].is_null() { &it["value"] } else { &it["default"] };
                json!({ "name": it["name"], "type": it["type"], "value": value })
            };
            let members: Value = class.list("properties").iter().map(member).collect();
            let converted = json!({ "members": members, "useAs": ["object", "tile"] });
            project.classes.entry(class.text("name").into()).or_insert(converted);
        }
        Ok(project)
    }

    /// The members of a class, as properties, if the project lets it be used in one of these ways.
    pub fn members(&self, class: &str, uses: &[&str]) -> Option<&Value> {
        let class = self.classes.get(class)?;
        let is_usable = class["useAs"].is_null()
            || class.list("useAs").iter().any(|it| uses.iter().any(|way| it == way));
        is_usable.then_some(&class["members"])
    }
}

/// The map does not name the file, and may have no need of it, so a bad one is only a warning.
fn read(path: &Path, sources: &mut Sources) -> Value {
    document::read(path, sources).unwrap_or_else(|error| {
        sources.warn(path, format!("classes lack its defaults: {}", error.root_cause()));
        Value::Null
    })
}
