//! glTF's physical materials, as the DS's four colours and a texture.
//!
//! They are read from the JSON itself, since most of what they can say is in extensions.

use std::cell::RefCell;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::gx::Wrap;
use glam::DVec3;
use gltf::Semantic;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::data::{self, Data};
use super::prune::{self, index, list};
use crate::mesh::material::UNMAPPED;
use crate::mesh::{Colors, Picture, Surface};
use crate::{Sources, picture};

const SPECULAR_GLOSSINESS: &str = "KHR_materials_pbrSpecularGlossiness";
const STRENGTH: &str = "KHR_materials_emissive_strength";
const TRANSMISSION: &str = "KHR_materials_transmission";
const UNLIT: &str = "KHR_materials_unlit";
/// These only refine a highlight, which the hardware draws one way.
const HIGHLIGHTS: [&str; 2] = ["KHR_materials_ior", "KHR_materials_specular"];

/// A file's materials, with `None` for those that no face has.
pub(super) struct Materials {
    list: Vec<Option<Material>>,
    images: Value,
    /// The picture that each map became.
    read: RefCell<Vec<(Map, Option<usize>)>>,
}

struct Material {
    name: String,
    surface: Surface,
    alpha: Alpha,
    map: Option<Map>,
}

#[derive(Clone, Copy, PartialEq)]
struct Map {
    image: usize,
    wrap: [Wrap; 2],
    alpha: Alpha,
}

#[derive(Clone, Copy, PartialEq)]
enum Alpha {
    Opaque,
    /// Solid from this level of the texture's alpha.
    Mask(f64),
    Blend,
}

/// glTF's colours are linear light, and the console's are what the screen shows.
pub(super) fn to_srgb(linear: DVec3) -> DVec3 {
    linear.map(|level| {
        if level <= 0.003_130_8 { level * 12.92 } else { 1.055 * level.powf(1.0 / 2.4) - 0.055 }
    })
}

/// glTF's numbers have single precision.
fn number(value: &Value, default: f64) -> f64 {
    value.as_f64().map_or(default, |number| f64::from(number as f32))
}

fn linear(value: &Value, default: f64) -> DVec3 {
    [0, 1, 2].map(|channel| number(&value[channel], default)).into()
}

impl Materials {
    /// Takes them out of the JSON. What stays of each is its name, and where its texture coordinates
    /// come from, as those of a `baseColorTexture`.
    pub(super) fn take(json: &mut Value, warn: &mut dyn FnMut(String)) -> Result<Self> {
        ensure!(json.is_object(), "the JSON is not a glTF document");
        let mut users = vec![Vec::new(); list(&json["materials"]).len()];
        for primitive in list(&json["meshes"]).iter().flat_map(|mesh| list(&mesh["primitives"])) {
            if let Some(users) = index(&primitive["material"]).and_then(|at| users.get_mut(at)) {
                users.push(&primitive["attributes"]);
            }
        }
        let (mut materials, mut stubs) = (Vec::new(), Vec::new());
        for (at, (source, users)) in list(&json["materials"]).iter().zip(users).enumerate() {
            let name = match source["name"].as_str() {
                Some(name) => format!("material `{name}`"),
                None => format!("material {at}"),
            };
            if users.is_empty() {
                materials.push(None);
                stubs.push(json!({}));
                continue;
            }
            let mut note = |what: &str| warn(format!("{name}: {what}"));
            let (surface, alpha, texture) = interpret(source, &json["textures"], &mut note);
            let moved = &texture["extensions"]["KHR_texture_transform"];
            let set = index(&moved["texCoord"]).or(index(&texture["texCoord"])).unwrap_or(0);
            let mapped = |attributes: &&Value| attributes.get(format!("TEXCOORD_{set}")).is_some();
            if texture.is_object() && !users.iter().all(mapped) {
                note(UNMAPPED);
            }
            let map = match texture.is_object() && users.iter().any(mapped) {
                true => map(json, texture, alpha, &mut note).with_context(|| name.clone())?,
                false => None,
            };
            let mut stub = json!({"index": 0, "texCoord": set});
            if moved.is_object() {
                stub["extensions"] = json!({"KHR_texture_transform": moved});
            }
            let stub = json!({"baseColorTexture": stub});
            stubs.push(json!({"name": source["name"].as_str(), "pbrMetallicRoughness": stub}));
            materials.push(Some(Material { name, surface, alpha, map }));
        }
        let images = prune::remove(json, "images");
        prune::remove(json, "samplers");
        json["materials"] = stubs.into();
        json["textures"] = json!([{"source": 0}]);
        json["images"] = json!([{"uri": ""}]);
        Ok(Self { list: materials, images, read: RefCell::default() })
    }

    /// How many textures there are at the least, without decoding any.
    pub(super) fn count_textures(&self, data: &Data) -> usize {
        let identity = |map: Map| {
            let image = &self.images[map.image];
            let bytes = embedded(data, image).and_then(Result::ok);
            (bytes, image["uri"].as_str(), map.wrap.map(|wrap| wrap as u8))
        };
        let maps = self.list.iter().flatten().filter_map(|material| material.map);
        maps.map(identity).collect::<FxHashSet<_>>().len()
    }
}

/// A material's surface, what its alpha means, and the one texture to show, which may be null.
fn interpret<'a>(
    source: &'a Value,
    textures: &Value,
    note: &mut dyn FnMut(&str),
) -> (Surface, Alpha, &'a Value) {
    let (physical, extensions) = (&source["pbrMetallicRoughness"], &source["extensions"]);
    let glossy = &extensions[SPECULAR_GLOSSINESS];
    let (factor, mut texture) = match glossy.is_object() && physical["baseColorTexture"].is_null() {
        true => (&glossy["diffuseFactor"], &glossy["diffuseTexture"]),
        false => (&physical["baseColorFactor"], &physical["baseColorTexture"]),
    };
    let base = to_srgb(linear(factor, 1.0));
    // The hardware's highlight has one width, so smoothness sets its strength. A metal's is tinted.
    let specular = match glossy.is_object() && physical.is_null() {
        true if glossy["specularGlossinessTexture"].is_object() => DVec3::ZERO,
        true => {
            linear(&glossy["specularFactor"], 1.0)
                * number(&glossy["glossinessFactor"], 1.0).powi(2)
                / 2.0
        }
        false => {
            DVec3::splat(0.5).lerp(base, number(&physical["metallicFactor"], 1.0))
                * (1.0 - number(&physical["roughnessFactor"], 1.0)).powi(2)
        }
    };
    let strength = number(&extensions[STRENGTH]["emissiveStrength"], 1.0);
    let emission = to_srgb(linear(&source["emissiveFactor"], 0.0) * strength);
    let mut colors = Colors { diffuse: base, ambient: None, specular, emission };

    let glow = &source["emissiveTexture"];
    // Blender writes a texture for each use of an image.
    let named = |info: &Value| index(&info["index"]).map(|at| &textures[at]);
    if extensions[UNLIT].is_object() {
        colors = Colors { diffuse: DVec3::ZERO, emission: base, ..Colors::default() };
    } else if emission != DVec3::ZERO && glow.is_object() {
        if base == DVec3::ZERO {
            texture = glow;
        } else if named(glow) != named(texture) {
            // Its factor alone would light the whole surface up.
            colors.emission = DVec3::ZERO;
            note("its emissiveTexture is left out");
        }
    } else if emission != DVec3::ZERO && texture.is_object() {
        note(
            "its emission is tinted by its texture; to accept that, set emissiveTexture to the same texture",
        );
    }
    let details = [
        (source, "normalTexture"),
        (source, "occlusionTexture"),
        (physical, "metallicRoughnessTexture"),
        (glossy, "specularGlossinessTexture"),
    ];
    let details = details.into_iter().filter(|(owner, key)| owner[key].is_object());
    let known = [SPECULAR_GLOSSINESS, STRENGTH, TRANSMISSION, UNLIT];
    let others = prune::extensions(source)
        .filter(|name| !known.contains(name) && !HIGHLIGHTS.contains(name));
    for what in details.map(|detail| detail.1).chain(others) {
        note(&format!("its {what} is left out"));
    }

    let (opacity, cutoff) = (number(&factor[3], 1.0), number(&source["alphaCutoff"], 0.5));
    let (mode, mut alpha) = match source["alphaMode"].as_str() {
        Some("BLEND") => (Alpha::Blend, opacity),
        Some("MASK") if opacity < cutoff => (Alpha::Opaque, 0.0),
        Some("MASK") => (Alpha::Mask(255.0 * cutoff / opacity.max(1e-9)), 1.0),
        _ => (Alpha::Opaque, 1.0),
    };
    if alpha <= 0.0 {
        note("it is invisible, and is drawn as faintly as can be");
    }
    let transmission = number(&extensions[TRANSMISSION]["transmissionFactor"], 0.0);
    if transmission > 0.0 {
        alpha *= 1.0 - 0.75 * transmission.min(1.0);
        note(&format!("its {TRANSMISSION} is drawn as plain transparency"));
    }
    let double_sided = source["doubleSided"] == true;
    (Surface { colors: Some(colors), picture: None, alpha, double_sided }, mode, texture)
}

fn map(
    json: &Value,
    info: &Value,
    alpha: Alpha,
    note: &mut dyn FnMut(&str),
) -> Result<Option<Map>> {
    let texture = index(&info["index"]).and_then(|at| json["textures"].get(at));
    let texture = texture.context("its texture is out of range")?;
    let webp = &texture["extensions"]["EXT_texture_webp"];
    let Some(image) = index(&texture["source"]).or(index(&webp["source"])) else {
        let needs = prune::extensions(texture).next().unwrap_or("an image");
        note(&format!("its texture needs {needs}, so it is left out"));
        return Ok(None);
    };
    ensure!(image < list(&json["images"]).len(), "its texture's image is out of range");
    let sampler = index(&texture["sampler"]).map_or(&Value::Null, |at| &json["samplers"][at]);
    let wrap = ["wrapS", "wrapT"].map(|axis| match sampler[axis].as_u64() {
        Some(33071) => Wrap::Clamp,
        Some(33648) => Wrap::Mirror,
        _ => Wrap::Repeat,
    });
    Ok(Some(Map { image, wrap, alpha }))
}

pub(super) fn surface(
    data: &Data,
    material: &gltf::Material<'_>,
    pictures: &mut Vec<Picture>,
    path: &Path,
    sources: &mut Sources,
) -> Result<Surface> {
    let Some(own) = material.index().and_then(|at| data.materials.list[at].as_ref()) else {
        return Ok(Surface::default());
    };
    let mut surface = own.surface;
    if own.alpha != Alpha::Opaque {
        let [least, most] = vertex_alpha(data, material)?;
        if own.alpha == Alpha::Blend {
            surface.alpha *= if most - least < 0.02 { most } else { 1.0 };
        }
        if least < 0.98 && (own.alpha != Alpha::Blend || most - least >= 0.02) {
            let name = &own.name;
            sources.warn(path, format_args!("{name}: the alpha of its vertex colours is left out"));
        }
    }

    let Some(map) = own.map else { return Ok(surface) };
    let mut read = data.materials.read.borrow_mut();
    if let Some(&(_, picture)) = read.iter().find(|known| known.0 == map) {
        return Ok(Surface { picture, ..surface });
    }
    let picture = read_picture(data, map, path, sources)?.map(|picture| {
        let same = |known: &Picture| known.wrap == picture.wrap && known.image == picture.image;
        pictures.iter().position(same).unwrap_or_else(|| {
            pictures.push(picture);
            pictures.len() - 1
        })
    });
    read.push((map, picture));
    Ok(Surface { picture, ..surface })
}

/// The least and the most that any vertex of this material has.
fn vertex_alpha(data: &Data, material: &gltf::Material<'_>) -> Result<[f64; 2]> {
    let primitives = data.document.meshes().flat_map(|mesh| mesh.primitives());
    let mut range = [1.0, 0.0];
    for primitive in primitives.filter(|primitive| primitive.material().index() == material.index())
    {
        let mut colors = vec![[1.0; 4]];
        if let Some(accessor) = primitive.get(&Semantic::Colors(0)) {
            // Only a sound accessor can be asked for its width.
            data.read::<1>(&accessor)?;
            if accessor.dimensions().multiplicity() == 4 {
                colors = data.read(&accessor)?;
            }
        }
        range = colors
            .iter()
            .fold(range, |[least, most], color| [color[3].min(least), color[3].max(most)]);
    }
    Ok(range)
}

fn embedded<'a>(data: &'a Data, image: &Value) -> Option<Result<&'a [u8]>> {
    Some(data.view(&data.document.views().nth(index(&image["bufferView"])?)?))
}

fn read_picture(
    data: &Data,
    map: Map,
    path: &Path,
    sources: &mut Sources,
) -> Result<Option<Picture>> {
    let source = &data.materials.images[map.image];
    let uri = source["uri"].as_str();
    let file = uri.filter(|uri| !uri.starts_with("data:"));
    let name = file.map_or_else(|| format!("image {}", map.image), String::from);
    let bytes = match (embedded(data, source), uri) {
        (Some(bytes), _) => Some(bytes?.to_vec()),
        (None, Some(uri)) => data::fetch(uri, path, sources)?,
        (None, None) => None,
    };
    let Some(bytes) = bytes else {
        sources.warn(path, format_args!("the texture {name} is missing, so it is left out"));
        return Ok(None);
    };
    let place = format!("{}: {name}", path.display());
    let mut image =
        picture::decode(&bytes, Path::new(&place), sources).with_context(|| name.clone())?;
    for pixel in image.pixels_mut() {
        pixel[3] = match map.alpha {
            Alpha::Blend => pixel[3],
            Alpha::Mask(cutoff) if f64::from(pixel[3]) < cutoff => 0,
            Alpha::Mask(_) | Alpha::Opaque => 255,
        };
    }
    Ok(Some(Picture { name, image, wrap: map.wrap }))
}
