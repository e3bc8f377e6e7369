//! Material libraries.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use ferrids::gx::Wrap;
use glam::{DVec2, DVec3};

use super::lines;
use crate::Sources;
use crate::files::{self, MIB};
use crate::mesh::Colors;

pub(super) struct Material {
    pub name: String,
    pub colors: Colors,
    pub alpha: f64,
    pub map: Option<Map>,
    /// Illumination models 0 and 1 have no highlight.
    pub shiny: bool,
}

/// A `map_Kd`.
pub(super) struct Map {
    /// The file, or else the name that could not be found.
    pub file: Result<PathBuf, String>,
    pub wrap: Wrap,
    pub scale: DVec2,
    pub offset: DVec2,
}

pub(super) fn read(path: &Path, sources: &mut Sources) -> Result<Vec<Material>> {
    let text = files::decode(&sources.read(path, 16 * MIB)?);
    let mut materials: Vec<Material> = Vec::new();
    let result = lines::each(&text, |_, keyword, rest| {
        if keyword == "newmtl" {
            materials.push(Material {
                name: rest.into(),
                colors: Colors::default(),
                alpha: 1.0,
                map: None,
                shiny: true,
            });
        }
        let Some(material) = materials.last_mut() else { return Ok(()) };
        let last_number = || -> Result<f64> {
            Ok(lines::numbers(rest.split_whitespace().last().unwrap_or(""), 1)?[0])
        };
        match keyword {
            "kd" | "ka" | "ks" | "ke"
                if rest.starts_with("spectral") || rest.starts_with("xyz") =>
            {
                sources.warn(path, "only RGB colours are read");
            }
            "kd" => material.colors.diffuse = color(rest)?,
            // Blender writes exactly white to mean "the diffuse colour"; here it would wash out.
            "ka" => {
                material.colors.ambient =
                    Some(color(rest)?).filter(|&ambient| ambient != DVec3::ONE)
            }
            "ks" => material.colors.specular = color(rest)?,
            "ke" => material.colors.emission = color(rest)?,
            "d" => material.alpha = last_number()?,
            // Some exporters write Tr for opacity, so "wholly transparent" means solid.
            "tr" if last_number()? < 1.0 => material.alpha = 1.0 - last_number()?,
            "illum" => material.shiny = last_number()? >= 2.0,
            "map_kd" => material.map = Some(map(path, rest, sources)),
            _ => {}
        }
        Ok(())
    });
    result.with_context(|| path.display().to_string())?;
    Ok(materials)
}

fn color(text: &str) -> Result<DVec3> {
    Ok(match lines::numbers(text, 1)?[..] {
        [red, green, blue, ..] => DVec3::new(red, green, blue),
        ref grey => DVec3::splat(grey[0]),
    })
}

/// Options, then a file's name, which may have spaces.
fn map(library: &Path, mut text: &str, sources: &mut Sources) -> Map {
    fn word(text: &str) -> (&str, &str) {
        text.split_once(char::is_whitespace)
            .map_or((text, ""), |(first, rest)| (first, rest.trim_start()))
    }
    let (mut wrap, mut scale, mut offset) = (Wrap::Repeat, DVec2::ONE, DVec2::ZERO);
    while text.starts_with('-') && !word(text).1.is_empty() {
        let (option, mut values) = (word(text).0, Vec::new());
        text = word(text).1;
        while let (Ok(value), rest @ [_, ..]) =
            (lines::numbers(word(text).0, 1), word(text).1.as_bytes())
        {
            values.extend(value);
            text = &text[text.len() - rest.len()..];
        }
        match (option, &values[..]) {
            ("-s", &[across, ref rest @ ..]) => {
                scale = DVec2::new(across, *rest.first().unwrap_or(&1.0))
            }
            ("-o", &[across, ref rest @ ..]) => {
                offset = DVec2::new(across, *rest.first().unwrap_or(&0.0))
            }
            (_, []) => {
                if (option, word(text).0) == ("-clamp", "on") {
                    wrap = Wrap::Clamp;
                }
                text = word(text).1;
            }
            _ => {}
        }
    }
    Map { file: sources.locate(library, text).ok_or_else(|| text.into()), wrap, scale, offset }
}
