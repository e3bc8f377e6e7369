//! Tiled's files, in either spelling. XML is put in the shape of the JSON, so one reader serves both.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::DVec2;
use roxmltree::{Document, Node, ParsingOptions};
use serde_json::{Map, Value, json};

use super::encoding;
use crate::Sources;
use crate::files::MIB;

/// Reads a map, a tileset, a template or a project.
pub fn read(path: &Path, sources: &mut Sources) -> Result<Value> {
    let bytes = sources.read(path, 64 * MIB)?;
    let mut parse = || -> Result<Value> {
        let text = encoding::decode(&bytes, path, sources)?;
        let text = text.trim();
        ensure!(!text.is_empty(), "it is empty, and so neither XML nor JSON");
        if text.starts_with(['{', '[']) {
            return serde_json::from_str(text).context("the JSON is damaged or truncated");
        }
        ensure!(
            text.starts_with('<'),
            "it is neither XML nor JSON, which are the formats to save in from Tiled"
        );
        let options =
            ParsingOptions { allow_dtd: true, nodes_limit: 1 << 22, ..Default::default() };
        let document = Document::parse_with_options(text, options);
        element(document.context("the XML is damaged or truncated")?.root_element(), 0)
    };
    parse().with_context(|| path.display().to_string())
}

/// Finds a file that another names.
pub fn locate(referrer: &Path, name: &str, sources: &mut Sources) -> Result<PathBuf> {
    let found = sources.locate(referrer, name);
    found.with_context(|| format!("cannot find {name}, which {} names", referrer.display()))
}

fn element(node: Node<'_, '_>, depth: usize) -> Result<Value> {
    ensure!(depth < 64, "its elements are nested over 64 deep");
    let attribute = |it: roxmltree::Attribute<'_, '_>| (it.name().into(), it.value().into());
    let mut fields: Map<String, Value> = node.attributes().map(attribute).collect();
    let content: String =
        node.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    let name = node.tag_name().name();
    let added = match name {
        "layer" => Some(("type", "tilelayer".into())),
        "objectgroup" | "imagelayer" | "group" => Some(("type", name.into())),
        "property" | "item" if !fields.contains_key("value") => Some(("value", content.into())),
        "text" => Some(("text", content.into())),
        "data" | "chunk" if !content.trim().is_empty() => Some(("data", content.into())),
        _ => None,
    };
    fields.extend(added.map(|(key, value): (&str, Value)| (key.into(), value)));
    for child in node.children().filter(Node::is_element) {
        let child_name = child.tag_name().name();
        if let ("data" | "chunk", "tile") = (name, child_name) {
            push(&mut fields, "data", child.attribute("gid").unwrap_or("0").into());
            continue;
        }
        let mut value = element(child, depth + 1)?;
        match (name, child_name) {
            ("template", _) | ("tile", "objectgroup") => {
                _ = fields.insert(child_name.into(), value)
            }
            (_, "layer" | "objectgroup" | "imagelayer" | "group") => {
                push(&mut fields, "layers", value)
            }
            (_, "tileset" | "tile" | "object" | "chunk" | "objecttype") => {
                push(&mut fields, &format!("{child_name}s"), value);
            }
            (_, "property") => push(&mut fields, "properties", value),
            (_, "frame") => push(&mut fields, "frames", value),
            (_, "animation") => _ = fields.insert("animation".into(), value["frames"].take()),
            (_, "item") => push(&mut fields, "items", value),
            (_, "properties") => _ = fields.insert("properties".into(), value["properties"].take()),
            ("layer", "data") => fields.append(value.as_object_mut().expect("an element")),
            (_, "image") => {
                if let Some(embedded) = value["data"]["data"].as_str() {
                    value["source"] = format!("data:;base64,{embedded}").into();
                }
                let names = ["image", "transparentcolor", "imagewidth", "imageheight"];
                for (name, key) in names.into_iter().zip(["source", "trans", "width", "height"]) {
                    fields.insert(name.into(), value[key].take());
                }
            }
            (_, "ellipse" | "point" | "capsule") => {
                _ = fields.insert(child_name.into(), true.into())
            }
            (_, "polygon" | "polyline") => {
                let point = |pair: &str| {
                    let (x, y) = pair.split_once(',').unwrap_or((pair, ""));
                    json!({ "x": x, "y": y })
                };
                let points = value.text("points").split_whitespace().map(point).collect();
                fields.insert(child_name.into(), points);
            }
            _ => _ = fields.insert(child_name.into(), value),
        }
    }
    Ok(fields.into())
}

fn push(fields: &mut Map<String, Value>, key: &str, value: Value) {
    match fields.get_mut(key) {
        Some(Value::Array(list)) => list.push(value),
        _ => _ = fields.insert(key.into(), vec![value].into()),
    }
}

/// The fields of an element. In XML every one is a string.
pub trait Element {
    /// Empty if it is absent.
    fn text(&self, key: &str) -> &str;
    /// Empty if it is absent.
    fn list(&self, key: &str) -> &[Value];
    fn number_or(&self, key: &str, default: f64) -> Result<f64>;
    /// Two numbers, each 0 if it is absent.
    fn pair(&self, x: &str, y: &str) -> Result<DVec2>;
    /// A whole number that fits in 32 bits with no sign, or 0 if it is absent.
    fn count(&self, key: &str) -> Result<u32>;
    fn flag_or(&self, key: &str, default: bool) -> bool;
    /// Tiled 1.9 calls it `class`, and the versions on either side call it `type`.
    fn class(&self) -> &str;
}

impl Element for Value {
    fn text(&self, key: &str) -> &str {
        self[key].as_str().unwrap_or_default()
    }

    fn list(&self, key: &str) -> &[Value] {
        self[key].as_array().map_or(&[], Vec::as_slice)
    }

    fn number_or(&self, key: &str, default: f64) -> Result<f64> {
        let number = match &self[key] {
            Value::Null => Some(default),
            Value::String(text) => text.trim().parse().ok(),
            other => other.as_f64(),
        };
        let number = number.filter(|number: &f64| number.is_finite());
        number.with_context(|| format!("`{key}` is {}, which is not a number", self[key]))
    }

    fn pair(&self, x: &str, y: &str) -> Result<DVec2> {
        Ok(DVec2::new(self.number_or(x, 0.0)?, self.number_or(y, 0.0)?))
    }

    fn count(&self, key: &str) -> Result<u32> {
        let number = self.number_or(key, 0.0)?;
        ensure!(f64::from(number as u32) == number, "`{key}` cannot be {number}");
        Ok(number as u32)
    }

    fn flag_or(&self, key: &str, default: bool) -> bool {
        match &self[key] {
            Value::Bool(flag) => *flag,
            Value::String(text) => !matches!(text.trim(), "0" | "false" | "False" | ""),
            other => other.as_f64().map_or(default, |number| number != 0.0),
        }
    }

    fn class(&self) -> &str {
        if self.text("class").is_empty() { self.text("type") } else { self.text("class") }
    }
}
