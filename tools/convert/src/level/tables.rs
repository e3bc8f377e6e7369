//! The tables that a level's things are written to.

use ferrids::__private::level::{self, Record};
use ferrids::__private::map::value;
use rustc_hash::FxHashMap;
use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::sort;
use crate::tiled::properties::fixed;

/// Its fields are those of [`level::Tables`].
#[derive(Default)]
pub(super) struct Tables {
    pub header: [i32; 2],
    pub things: Vec<Record>,
    pub points: Vec<[i32; 3]>,
    pub properties: Vec<[i32; 5]>,
    text: String,
    starts: FxHashMap<String, i32>,
}

impl Tables {
    pub(super) fn borrow(&self) -> level::Tables<'_> {
        let Self { header, things, points, properties, text, .. } = self;
        level::Tables { header, things, points, properties, text }
    }

    /// Its run. Each is stored once.
    pub(super) fn name(&mut self, name: &str) -> [i32; 2] {
        let (name, end) = (String::from_iter(name.nfc()), self.text.len() as i32);
        let start = *self.starts.entry(name.clone()).or_insert(end);
        if start == end {
            self.text += &name;
        }
        [start, name.len() as i32]
    }

    /// Adds the custom properties of these items, of which the first to have one decides it, and gives
    /// their run. `warn` is told of those that do not fit.
    pub(super) fn add_properties(
        &mut self,
        items: &[&Value],
        warn: &mut dyn FnMut(String),
    ) -> [i32; 2] {
        let mut all = FxHashMap::default();
        for item in items.iter().rev() {
            for (name, value) in item["extras"].as_object().into_iter().flatten() {
                flatten(name.nfc().collect(), value, &mut all);
            }
        }
        let start = self.properties.len() as i32;
        for (name, property) in sort::entries(all) {
            let whole = property.as_i64().and_then(|number| i32::try_from(number).ok());
            let (kind, [first, second]) = match (property, whole) {
                (&Value::Bool(tick), _) => (value::BOOL, [tick.into(), 0]),
                (Value::String(text), _) => (value::TEXT, self.name(text)),
                (_, Some(whole)) => (value::INT, [whole, 0]),
                _ => match fixed(property.as_f64().unwrap_or_default()) {
                    Ok(bits) => (value::FLOAT, [bits, 0]),
                    Err(error) => {
                        warn(format!("its property `{name}` is left out: {error}"));
                        continue;
                    }
                },
            };
            let [start, length] = self.name(&name);
            self.properties.push([start, length, kind, first, second]);
        }
        [start, self.properties.len() as i32 - start]
    }
}

/// The members of a group and the items of an array get a name with a dot in it, as in a map.
fn flatten<'a>(name: String, value: &'a Value, all: &mut FxHashMap<String, &'a Value>) {
    match value {
        Value::Null => {}
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, it)| flatten(format!("{name}.{at}"), it, all));
        }
        // Blender's pointer to an object, or to other data.
        Value::Object(fields)
            if fields.len() == 2
                && value["name"].is_string()
                && value["type"].as_str().is_some_and(|kind| POINTED.contains(&kind)) =>
        {
            all.insert(name, &value["name"]);
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, it)| flatten(format!("{name}.{key}"), it, all));
        }
        _ => _ = all.insert(name, value),
    }
}

const POINTED: [&str; 6] = ["Collection", "Image", "Material", "Object", "Scene", "Sound"];
