//! Custom properties.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use ferrids::__private::map::value;
use ferrids::math::{F32, Rgb15};
use serde_json::{Value, json};

use super::Reader;
use super::document::Element;
use crate::picture::HexColor;

impl Reader<'_> {
    /// Adds the properties of these elements, and gives their run. Later ones override earlier.
    pub(super) fn properties(&mut self, owners: &[&Value]) -> Result<[i32; 2]> {
        let mut all = BTreeMap::new();
        owners.iter().for_each(|owner| flatten(&owner["properties"], "", &mut all));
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
                let [start, length] = self.name(text);
                [value::TEXT, start, length]
            }
        }))
    }
}

/// The members of a class and the items of a list get a name with a dot in it.
fn flatten(properties: &Value, prefix: &str, all: &mut BTreeMap<String, Value>) {
    let named: Vec<(String, Value)> = match properties {
        Value::Array(list) => {
            let name = |index: usize, it: &Value| {
                it["name"].as_str().map_or(index.to_string(), Into::into)
            };
            list.iter().enumerate().map(|(index, it)| (name(index, it), it.clone())).collect()
        }
        Value::Object(table) => {
            table.iter().map(|(name, value)| (name.clone(), json!({ "value": value }))).collect()
        }
        _ => Vec::new(),
    };
    for (name, property) in named {
        let name = format!("{prefix}{name}");
        let members = ["properties", "items", "value"].map(|key| &property[key]);
        if let Some(members) = members.iter().find(|it| it.is_array() || it.is_object()) {
            flatten(members, &format!("{name}."), all);
        } else if !matches!(property.text("type"), "class" | "list") {
            all.insert(name, property);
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
