//! Custom properties.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use anyhow::{Context, Result, ensure};
use ferrids::__private::map::value;
use ferrids::math::{F32, Rgb15};
use serde_json::{Value, json};

use super::Reader;
use super::document::Element;
use super::project::Project;
use crate::picture::HexColor;

impl Reader<'_> {
    /// The properties of these elements by name, with the defaults of a class that may be used in one
    /// of these ways. Later elements override earlier.
    pub(super) fn gather(
        &mut self,
        owners: &[&Value],
        class: &str,
        uses: &[&str],
    ) -> Result<BTreeMap<String, Value>> {
        let mut flat = Flat {
            project: &self.project,
            all: BTreeMap::new(),
            lists: BTreeSet::new(),
            defaults: self
                .project
                .members(class, uses)
                .map(|it| (String::new(), it))
                .into_iter()
                .collect(),
            unknown: BTreeSet::new(),
        };
        for owner in owners.iter().rev() {
            flat.add(&owner["properties"], "", &owner["propertytypes"]);
        }
        let mut expanded = 0;
        while let Some((prefix, members)) = flat.defaults.pop_front() {
            expanded += 1;
            let is_finite = expanded < 4096 && prefix.matches('.').count() < 64;
            ensure!(is_finite, "the project's classes hold themselves, or over 4,096 others");
            flat.add(members, &prefix, &Value::Null);
        }
        for class in flat.unknown {
            let warning = format!(
                "the class `{class}` lacks its defaults; keep the .tiled-project file in the map's folder, or above it"
            );
            self.sources.warn(self.path, warning);
        }
        Ok(flat.all)
    }

    /// Adds what [`gather`](Self::gather) finds, and gives its run.
    pub(super) fn properties(
        &mut self,
        owners: &[&Value],
        class: &str,
        uses: &[&str],
    ) -> Result<[i32; 2]> {
        let all = self.gather(owners, class, uses)?;
        ensure!(self.map.properties.len() < 1 << 20, "it has over a million properties, the limit");
        let start = self.map.properties.len() as i32;
        for (name, property) in all {
            let value = self.value(&property).with_context(|| format!("the property `{name}`"))?;
            if let Some([kind, first, second]) = value {
                let [start, length] = self.name(&name);
                self.map.properties.push([start, length, kind, first, second]);
            }
        }
        Ok([start, self.map.properties.len() as i32 - start])
    }

    /// `None` for a colour that is not set.
    fn value(&mut self, property: &Value) -> Result<Option<[i32; 3]>> {
        let (text, number) = (property.text("value"), || property.number_or("value", 0.0));
        let kind = match (property.text("type"), &property["value"]) {
            ("", Value::Bool(_)) => "bool",
            ("", Value::Number(number)) if number.is_f64() => "float",
            ("", Value::Number(_)) => "int",
            (kind, _) => kind,
        };
        Ok(Some(match kind {
            "bool" => [value::BOOL, property.flag_or("value", false).into(), 0],
            "int" => {
                let number = number()?;
                ensure!(
                    f64::from(number as i32) == number,
                    "{number} is not an integer of 32 bits"
                );
                [value::INT, number as i32, 0]
            }
            "float" => [value::FLOAT, fixed(number()?)?, 0],
            "object" => [value::OBJECT, property.count("value")? as i32, 0],
            "color" if text.is_empty() => return Ok(None),
            "color" => [value::COLOR, color(text)?, 0],
            _ => {
                // Some editors write a number or a tick where they promise a string.
                let is_plain = property["value"].is_string() || property["value"].is_null();
                let [start, length] = if is_plain {
                    self.name(text)
                } else {
                    self.name(&property["value"].to_string())
                };
                [value::TEXT, start, length]
            }
        }))
    }
}

/// Properties by name. The members of a class and the items of a list get a name with a dot in it.
struct Flat<'a> {
    project: &'a Project,
    all: BTreeMap<String, Value>,
    lists: BTreeSet<String>,
    /// The members still to add, each class before those that it holds, and their prefixes.
    defaults: VecDeque<(String, &'a Value)>,
    /// Classes that the project lacks.
    unknown: BTreeSet<String>,
}

impl Flat<'_> {
    /// Adds those that are not there yet. JSON may give their types apart: as a class's members, or
    /// before Tiled 1.2, in a table.
    fn add(&mut self, properties: &Value, prefix: &str, types: &Value) {
        let named: Vec<(String, Value)> = match properties {
            Value::Array(list) => {
                let name = |index: usize, it: &Value| {
                    it["name"].as_str().map_or(index.to_string(), Into::into)
                };
                list.iter().enumerate().map(|(index, it)| (name(index, it), it.clone())).collect()
            }
            Value::Object(table) => {
                let typed = |(name, value): (&String, &Value)| {
                    let member =
                        types.as_array().and_then(|all| all.iter().find(|it| it["name"] == *name));
                    let mut property =
                        member.cloned().unwrap_or_else(|| json!({ "type": types[name] }));
                    property["value"] = value.clone();
                    (name.clone(), property)
                };
                table.iter().map(typed).collect()
            }
            _ => Vec::new(),
        };
        for (name, property) in named.into_iter().rev() {
            let (name, kind) = (format!("{prefix}{name}"), property.text("type"));
            // One list replaces another, however long they are.
            if kind == "list" && !self.lists.insert(name.clone()) {
                continue;
            }
            let class =
                ["propertytype", "propertyType"].iter().find_map(|key| property[key].as_str());
            let mut types = &Value::Null;
            if let Some(class) = class.filter(|_| kind == "class") {
                match self.project.members(class, &["property"]) {
                    Some(members) => types = members,
                    None => _ = self.unknown.insert(class.into()),
                }
                self.defaults.push_back((format!("{name}."), types));
            }
            let members = ["properties", "items", "value"].map(|key| &property[key]);
            if let Some(members) = members.iter().find(|it| it.is_array() || it.is_object()) {
                self.add(members, &format!("{name}."), types);
            } else if !matches!(kind, "class" | "list") {
                self.all.entry(name).or_insert(property);
            }
        }
    }
}

/// The bits of an `F32`.
pub fn fixed(number: f64) -> Result<i32> {
    let fixed = F32::checked_from_f64(number).map(F32::to_bits);
    fixed.with_context(|| format!("{number} is outside the limit of 524,287 either way"))
}

/// The bits of an `Rgb15`, from `#RRGGBB` or `#AARRGGBB`.
pub fn color(text: &str) -> Result<i32> {
    let digits = text.trim().trim_start_matches('#');
    let HexColor(rgb) = digits.get(2..).filter(|rest| rest.len() == 6).unwrap_or(digits).parse()?;
    Ok(Rgb15::from_rgb8(rgb).to_bits().into())
}
