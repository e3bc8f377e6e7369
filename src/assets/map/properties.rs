//! The values that a designer attaches to the parts of a map.

use core::fmt;

use super::records::{Tables, run, value};
use crate::assets::records::name;
use crate::math::{F32, Rgb15};

/// The value of a custom property, with the type that it has in Tiled. Nothing converts between
/// them: a float of 3 is not an [`Int`](Self::Int).
///
/// ```
/// use ferrids::assets::PropertyValue;
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
///
/// assert_eq!(WORLD.properties().get("title"), Some(PropertyValue::Text("The lake country")));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PropertyValue<'a> {
    /// A tick box.
    Bool(bool),
    /// A whole number.
    Int(i32),
    /// A float, to the nearest 4,096th.
    Float(F32),
    /// A string, or the name of a file.
    Text(&'a str),
    /// A colour, without its alpha.
    Color(Rgb15),
    /// The [`id`](super::MapObject::id) of an object, or 0 for none.
    Object(u32),
}

/// The custom properties of a map, a layer, a tile or an object, or of a 3D level or its
/// [`Thing`](crate::assets::Thing)s.
///
/// A member of a class is named with a dot, as `stats.speed`. Members that are at their defaults
/// come from the `.tiled-project` file, in the map's folder or one above it.
///
/// ```
/// # use ferrids::assets::MapData;
/// # static WORLD: MapData = ferrids_assets::include_map!("examples/tiled_map/assets/world.tmx");
/// let properties = WORLD.properties();
/// assert_eq!(properties.text("title"), Some("The lake country"));
/// assert_eq!(properties.int("time_limit").unwrap_or(300), 300);
/// ```
#[derive(Clone, Copy)]
pub struct MapProperties<'a> {
    text: &'a str,
    records: &'a [[i32; 5]],
    /// Whether a whole number also serves as a tick box or a float.
    is_loose: bool,
}

impl<'a> MapProperties<'a> {
    pub(super) fn of(tables: &'a Tables<'a>, owner: &[i32], field: usize) -> Self {
        Self { text: tables.text, records: run(tables.properties, owner, field), is_loose: false }
    }

    pub(in crate::assets) fn of_level(text: &'a str, records: &'a [[i32; 5]]) -> Self {
        Self { text, records, is_loose: true }
    }

    /// Each name and its value, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = (&'a str, PropertyValue<'a>)> + use<'a> {
        let text = self.text;
        self.records.iter().map(move |&[start, length, kind, number, second]| {
            let value = match kind {
                value::BOOL => PropertyValue::Bool(number != 0),
                value::FLOAT => PropertyValue::Float(F32::from_bits(number)),
                value::TEXT => PropertyValue::Text(name(text, number, second)),
                value::COLOR => PropertyValue::Color(Rgb15::from_bits(number as u16)),
                value::OBJECT => PropertyValue::Object(number as u32),
                _ => PropertyValue::Int(number),
            };
            (name(text, start, length), value)
        })
    }

    /// The value with this name.
    pub fn get(&self, name: &str) -> Option<PropertyValue<'a>> {
        self.iter().find_map(|(found, value)| (found == name).then_some(value))
    }

    /// The value with this name, if it is a tick box. In a 3D level, 0 and 1 count too, since
    /// Blender 3.4 has no other kind.
    pub fn bool(&self, name: &str) -> Option<bool> {
        match self.get(name)? {
            PropertyValue::Bool(value) => Some(value),
            PropertyValue::Int(value @ 0..=1) if self.is_loose => Some(value == 1),
            _ => None,
        }
    }

    /// The value with this name, if it is a whole number.
    pub fn int(&self, name: &str) -> Option<i32> {
        if let PropertyValue::Int(value) = self.get(name)? { Some(value) } else { None }
    }

    /// The value with this name, if it is a float. In a 3D level, a whole number counts too.
    pub fn float(&self, name: &str) -> Option<F32> {
        match self.get(name)? {
            PropertyValue::Float(value) => Some(value),
            PropertyValue::Int(value) if self.is_loose => {
                value.checked_mul(F32::ONE.to_bits()).map(F32::from_bits)
            }
            _ => None,
        }
    }

    /// The value with this name, if it is a string or the name of a file.
    pub fn text(&self, name: &str) -> Option<&'a str> {
        if let PropertyValue::Text(value) = self.get(name)? { Some(value) } else { None }
    }
}

impl fmt::Debug for MapProperties<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
