//! Material libraries.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use ferrids::gx::Wrap;
use glam::{DVec2, DVec3};
use image::{Rgba, RgbaImage, imageops};

use super::lines;
use crate::files::{self, MIB};
use crate::mesh::{Colors, Picture, Surface};
use crate::{Sources, picture};

#[derive(Default, PartialEq)]
pub(super) struct Material {
    pub name: String,
    colors: Colors,
    /// `d`, `Tr` and the mean of `Tf`: three ways to say how solid it is.
    dissolve: Option<f64>,
    transparency: Option<f64>,
    filter: Option<f64>,
    /// `map_Kd`, `map_d`, `map_Ka` and `map_Ke`.
    diffuse: Option<Map>,
    mask: Option<Map>,
    ambient: Option<Map>,
    emission: Option<Map>,
    /// Illumination models 0 and 1 have no highlight.
    matte: bool,
    left_out: Vec<String>,
    /// The first bad line, which matters only if a face has this material.
    fault: Option<String>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Map {
    /// The file, or else the name that could not be found.
    file: Result<PathBuf, String>,
    wrap: Wrap,
    pub scale: DVec2,
    pub offset: DVec2,
}

/// The files that one texture is made from: its colours, and its alpha.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layers<'a> {
    color: Option<&'a Path>,
    mask: Option<&'a Path>,
    wrap: Wrap,
}

pub(super) fn read(path: &Path, sources: &mut Sources) -> Result<Vec<Material>> {
    let text = files::decode(&sources.read(path, 16 * MIB)?);
    let mut materials: Vec<Material> = Vec::new();
    lines::each(&text, |line, keyword, rest| {
        if keyword == "newmtl" {
            materials.push(Material { name: rest.into(), ..Material::default() });
        } else if let Some(material) = materials.last_mut()
            && let Err(error) = material.statement(keyword, rest, path, sources)
        {
            material.fault.get_or_insert(format!("{}: line {line}: {error:#}", path.display()));
        }
        Ok(())
    })?;
    Ok(materials)
}

impl Material {
    fn statement(
        &mut self,
        keyword: &str,
        rest: &str,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<()> {
        let last_number = || -> Result<f64> {
            Ok(lines::numbers(rest.split_whitespace().last().unwrap_or(""), 1)?[0])
        };
        match keyword {
            "kd" | "ka" | "ks" | "ke" | "tf"
                if rest.starts_with("spectral") || rest.starts_with("xyz") =>
            {
                self.left_out.push(format!("{keyword} (only RGB colours are read)"));
            }
            "kd" => self.colors.diffuse = color(rest)?,
            // Blender writes exactly white to mean "the diffuse colour"; here it would wash out.
            "ka" => {
                self.colors.ambient = Some(color(rest)?).filter(|&ambient| ambient != DVec3::ONE)
            }
            "ks" => self.colors.specular = color(rest)?,
            "ke" => self.colors.emission = color(rest)?,
            "d" if rest.starts_with("-halo") => {
                self.dissolve = Some(last_number()?);
                self.left_out.push("the -halo of d".into());
            }
            "d" => self.dissolve = Some(last_number()?),
            "pm" | "ps" | "pc" if last_number().is_ok_and(|amount| amount > 0.0) => {
                self.left_out.push(format!("P{} {rest}", &keyword[1..]));
            }
            "tr" => self.transparency = Some(last_number()?),
            "tf" => self.filter = color(rest).ok().map(|filter| filter.element_sum() / 3.0),
            "illum" => self.matte = last_number()? < 2.0,
            _ if rest.is_empty() => {}
            "map_kd" | "map_d" | "map_opacity" | "map_ka" | "map_ke" => {
                let words = || rest.split_whitespace().filter(|_| rest.starts_with('-'));
                for (option, value) in words().zip(words().skip(1)) {
                    // A mask is its alpha or its brightness already.
                    if matches!(
                        (option, value),
                        ("-mm" | "-t", _) | ("-imfchan", "r" | "g" | "b" | "z")
                    ) {
                        self.left_out.push(format!("the {option} of {keyword}"));
                    }
                }
                *match keyword {
                    "map_kd" => &mut self.diffuse,
                    "map_ka" => &mut self.ambient,
                    "map_ke" => &mut self.emission,
                    _ => &mut self.mask,
                } = Some(map(path, rest, sources));
            }
            _ if keyword.starts_with("map_")
                || ["bump", "norm", "disp", "decal", "refl"].contains(&keyword) =>
            {
                self.left_out.push(format!("{keyword} {}", map_name(rest)));
            }
            _ => {}
        }
        Ok(())
    }

    /// The one map of colours that the hardware can show.
    fn color_map(&self) -> Option<&Map> {
        let glow = self.emission.as_ref().filter(|_| self.colors.diffuse == DVec3::ZERO);
        self.diffuse.as_ref().or(self.ambient.as_ref()).or(glow)
    }

    /// The map that places the texture coordinates.
    pub(super) fn map(&self) -> Option<&Map> {
        self.color_map().or(self.mask.as_ref())
    }

    pub(super) fn layers(&self) -> Option<Layers<'_>> {
        let [color, mask] =
            [self.color_map(), self.mask.as_ref()].map(|map| map?.file.as_deref().ok());
        color.or(mask)?;
        // A picture that is its own mask has the alpha already.
        Some(Layers { color, mask: mask.filter(|_| mask != color), wrap: self.map()?.wrap })
    }

    /// `warn` is told of all that is left out or guessed.
    pub(super) fn surface(
        &self,
        picture: Option<usize>,
        mut warn: impl FnMut(String),
    ) -> Result<Surface> {
        self.fault.as_ref().map_or(Ok(()), |fault| Err(anyhow!("{fault}")))?;
        for map in [self.color_map(), self.mask.as_ref()].into_iter().flatten() {
            if let Err(name) = &map.file {
                warn(format!("the texture {name} is missing, so it is left out"));
            }
        }
        let mut note = |what: &str| warn(format!("material `{}`: {what}", self.name));
        let is_shown = |map: &Map| self.color_map().is_some_and(|shown| shown.file == map.file);
        let others = [("map_Ka", &self.ambient), ("map_Ke", &self.emission)].into_iter();
        let others = others.filter(|(_, map)| map.as_ref().is_some_and(|map| !is_shown(map)));
        for what in others.map(|other| other.0).chain(self.left_out.iter().map(String::as_str)) {
            note(&format!("{what} is left out"));
        }
        if let Some((map, mask)) = self.color_map().zip(self.mask.as_ref())
            && (map.scale, map.offset) != (mask.scale, mask.offset)
        {
            note("the -s and -o of map_d are left out");
        }

        let mut colors = self.colors;
        if self.matte {
            colors.specular = DVec3::ZERO;
        }
        match &self.emission {
            Some(map) if picture.is_none() || !is_shown(map) => colors.emission = DVec3::ZERO,
            Some(_) if colors.emission == DVec3::ZERO => colors.emission = DVec3::ONE,
            _ => {}
        }
        // Maya writes black for a colour that a texture takes the place of.
        if self.diffuse.as_ref().or(self.ambient.as_ref()).is_some()
            && colors.diffuse == DVec3::ZERO
        {
            colors.diffuse = DVec3::ONE;
            colors.ambient = colors.ambient.filter(|&ambient| ambient != DVec3::ZERO);
        }
        Ok(Surface { colors: Some(colors), picture, alpha: self.alpha(note), double_sided: false })
    }

    fn alpha(&self, mut note: impl FnMut(&str)) -> f64 {
        let partly = |value: &f64| 0.0 < *value && *value < 1.0;
        match (self.dissolve, self.transparency) {
            (Some(alpha), _) if partly(&alpha) => alpha,
            (_, Some(clear)) if partly(&clear) => 1.0 - clear,
            (Some(..=0.0), Some(..=0.0)) | (Some(1.0..), _) => 1.0,
            (Some(alpha), _) => {
                note("`d 0` makes it all but invisible");
                alpha
            }
            // Some exporters write Tr for opacity.
            (None, Some(1.0..)) => {
                note("`Tr 1` is taken for solid");
                1.0
            }
            (None, Some(_)) => 1.0,
            (None, None) => self
                .filter
                .filter(partly)
                .inspect(|_| note("`Tf` is taken for its opacity, as Maya means it"))
                .unwrap_or(1.0),
        }
    }
}

impl Layers<'_> {
    pub(super) fn read(self, sources: &mut Sources) -> Result<Picture> {
        let name = self.color.or(self.mask).context("a texture has no file")?.display().to_string();
        let mut image = match self.color {
            Some(file) => picture::read(file, sources)?,
            None => RgbaImage::from_pixel(1, 1, Rgba([255; 4])),
        };
        if let Some(mask) = self.mask {
            let mask = picture::read(mask, sources)?;
            let (width, height) =
                (image.width().max(mask.width()), image.height().max(mask.height()));
            let stretch = |image: RgbaImage| match image.dimensions() == (width, height) {
                true => image,
                false => imageops::resize(&image, width, height, imageops::Nearest),
            };
            // A mask is its alpha if it has any, and otherwise its brightness.
            let has_alpha = mask.pixels().any(|pixel| pixel[3] < 255);
            image = stretch(image);
            for (pixel, mask) in image.pixels_mut().zip(stretch(mask).pixels()) {
                let level = if has_alpha { mask[3] } else { mask[0].max(mask[1]).max(mask[2]) };
                pixel[3] = pixel[3].min(level);
            }
        }
        Ok(Picture { name, image, wrap: [self.wrap; 2] })
    }
}

/// Enough of a map's line to know it by.
fn map_name(text: &str) -> &str {
    if text.starts_with('-') { text.split_whitespace().last().unwrap_or(text) } else { text }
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
    let file = lines::readings(text).find_map(|name| sources.locate(library, name));
    Map { file: file.ok_or_else(|| text.into()), wrap, scale, offset }
}
