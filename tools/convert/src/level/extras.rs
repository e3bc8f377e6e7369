//! The custom properties that say how to convert a level, in whatever form an editor writes them.

use anyhow::{Context, Result, bail};
use glam::DVec3;
use serde_json::Value;

use super::options::Color;

/// The properties of some items of the file. The first to have one decides it.
pub(super) struct Extras<'a> {
    /// What to call them in a message.
    pub owner: String,
    pub items: Vec<&'a Value>,
}

impl<'a> Extras<'a> {
    /// Letter case and spaces round the name do not matter.
    fn get(&self, name: &str) -> Option<&'a Value> {
        let all = self.items.iter().filter_map(|item| item["extras"].as_object()).flatten();
        let mut named = all.filter(|(key, _)| key.trim().eq_ignore_ascii_case(name));
        named.find(|(_, value)| !value.is_null()).map(|(_, value)| value)
    }

    fn read<T>(
        &self,
        name: &str,
        wanted: &str,
        read: &dyn Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(value) = self.get(name) else { return Ok(None) };
        match read(value) {
            None => {
                bail!("{}: `{name}` is {:.40}, and must be {wanted}", self.owner, value.to_string())
            }
            found => Ok(found),
        }
    }

    /// Blender 3.4 writes a tick as 0 or 1.
    pub(super) fn flag(&self, name: &str) -> Result<Option<bool>> {
        self.read(name, "true or false", &|value| match value
            .as_str()
            .map(|word| word.trim().to_ascii_lowercase())
            .as_deref()
        {
            Some("true" | "yes") => Some(true),
            Some("false" | "no") => Some(false),
            _ => value.as_bool().or(number(value).map(|number| number != 0.0)),
        })
    }

    pub(super) fn number(&self, name: &str, least: f64, most: f64) -> Result<Option<f64>> {
        self.read(name, &format!("a number from {least} to {most}"), &|value| {
            number(value).filter(|number| (least..=most).contains(number))
        })
    }

    /// Two numbers, or one, which `second` then follows.
    pub(super) fn pair(&self, name: &str, second: f64) -> Result<Option<[f64; 2]>> {
        self.read(name, "one number or two", &|value| match numbers(value)?[..] {
            [first] => Some([first, second]),
            // Blender's arrays start with three.
            [first, second] | [first, second, 0.0] => Some([first, second]),
            _ => None,
        })
    }

    /// An empty one counts as none.
    pub(super) fn text(&self, name: &str) -> Result<Option<String>> {
        let text = self.read(name, "a name", &|value| match value {
            Value::String(text) => Some(text.trim().replace('\n', " ")),
            _ => number(value).map(|number| number.to_string()),
        });
        Ok(text?.filter(|text| !text.is_empty()))
    }

    pub(super) fn color(&self, name: &str) -> Result<Option<Color>> {
        self.read(name, "a colour", &|value| match value {
            Value::String(text) => text.parse().ok(),
            _ => Color::from_numbers(&numbers(value)?),
        })
    }

    pub(super) fn parsed<T: std::str::FromStr<Err = anyhow::Error>>(
        &self,
        name: &str,
    ) -> Result<Option<T>> {
        let parsed = self.text(name)?.map(|text| text.parse()).transpose();
        parsed.with_context(|| format!("{}: `{name}`", self.owner))
    }
}

fn number(value: &Value) -> Option<f64> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    number.filter(|number| number.abs() <= 1e12)
}

fn numbers(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::Array(items) => items.iter().map(number).collect(),
        _ => Some(vec![number(value)?]),
    }
}

/// A field of glTF's own, which has a default.
pub(super) fn field(item: &Value, name: &str, default: f64) -> Result<f64> {
    let value = &item[name];
    let found = if value.is_null() { Some(default) } else { number(value) };
    found.with_context(|| format!("its {name} is not a usable number"))
}

pub(super) fn color_field(item: &Value, name: &str) -> Result<DVec3> {
    let value = &item[name];
    let found = if value.is_null() { Some(vec![1.0]) } else { numbers(value) };
    let color = found.and_then(|numbers| Color::from_numbers(&numbers));
    Ok(color.with_context(|| format!("its {name} is not a colour"))?.0)
}
