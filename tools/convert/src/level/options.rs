//! How to convert a level.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use ferrids_light::to_linear;
use glam::DVec3;

use super::extras::Extras;
use crate::model::{self, Fit};
use crate::picture::HexColor;
use crate::scenery;

/// What is `None` comes from the scene's custom property of the same name, or else has its default.
#[derive(Default)]
pub struct Options {
    /// As Cycles counts them.
    pub bounces: Option<u32>,
    /// How many the faces may be cut into.
    pub polygons: Option<usize>,
    /// In stops: 1 doubles all of the light.
    pub exposure: Option<f64>,
    /// The light from all round.
    pub sky: Option<Color>,
    pub sky_strength: Option<f64>,
    pub sky_group: Option<String>,
    /// Whether each group should look right alone, and not with all of the others on.
    pub separate_groups: Option<bool>,
    pub lamp_units: Option<LampUnits>,
    /// A camera that it must have, or any if the name is empty.
    pub camera: Option<String>,
    pub(crate) scenery: scenery::Options,
}

impl Options {
    /// Sets how many times its file's size it is drawn, and how its textures are converted.
    pub fn set_conversion(&mut self, size: f64, model: model::Options, fit: Fit) {
        (self.scenery.size, self.scenery.model, self.scenery.fit) = (size, model, fit);
    }

    /// Takes what it lacks from the scene.
    pub(super) fn complete(&mut self, scene: &Extras<'_>) -> Result<()> {
        let whole = |name, most| anyhow::Ok(scene.number(name, 0.0, most)?.map(f64::round));
        self.bounces = self.bounces.or(whole("bounces", 64.0)?.map(|it| it as u32));
        self.polygons = self.polygons.or(whole("polygons", 100_000.0)?.map(|it| it as usize));
        self.exposure = self.exposure.or(scene.number("exposure", -32.0, 32.0)?);
        self.sky = self.sky.or(scene.color("sky")?);
        self.sky_strength = self.sky_strength.or(scene.number("sky_strength", 0.0, 1e6)?);
        self.sky_group = self.sky_group.take().or(scene.text("sky_group")?);
        self.separate_groups = self.separate_groups.or(scene.flag("separate_groups")?);
        self.lamp_units = self.lamp_units.or(scene.parsed("lamp_units")?);

        ensure!(self.exposure.is_none_or(|it| it.abs() <= 32.0), "exposure is from -32 to 32");
        let is_strength = |it: f64| (0.0..=1e6).contains(&it);
        ensure!(self.sky_strength.is_none_or(is_strength), "sky_strength is from 0 to 1000000");
        ensure!(self.scenery.size > 0.0, "the scale must be above zero");
        Ok(())
    }
}

/// Linear light. It is written as `#RRGGBB` in sRGB, or as one or three linear numbers.
#[derive(Clone, Copy, Debug)]
pub struct Color(pub(super) DVec3);

impl Color {
    /// A fourth number is an alpha.
    pub(super) fn from_numbers(numbers: &[f64]) -> Option<Self> {
        let color = match *numbers {
            [gray] => DVec3::splat(gray),
            [red, green, blue] | [red, green, blue, _] => DVec3::new(red, green, blue),
            _ => return None,
        };
        color.to_array().iter().all(|it| (0.0..=1e6).contains(it)).then_some(Self(color))
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Ok(HexColor(bytes)) = text.parse() {
            return Ok(Self(to_linear(DVec3::from(bytes.map(f64::from)) / 255.0)));
        }
        let parts = text.trim_matches(['[', ']', '(', ')', ' ']).split(',');
        let numbers: Option<Vec<f64>> = parts.map(|part| part.trim().parse().ok()).collect();
        let color = numbers.and_then(|numbers| Self::from_numbers(&numbers));
        color
            .with_context(|| format!("`{text}` is not a colour like #405070, 0.2 or 0.1, 0.2, 0.4"))
    }
}

/// What a lamp's intensity is in: the Lighting Mode of Blender's exporter, which the file does not record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LampUnits {
    /// Candela and lux, as glTF says.
    Standard,
    /// Those over 683.
    Unitless,
    /// Blender's own watts.
    Raw,
}

impl FromStr for LampUnits {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "standard" => Ok(Self::Standard),
            "unitless" => Ok(Self::Unitless),
            "raw" => Ok(Self::Raw),
            _ => bail!("`{text}` is not standard, unitless or raw"),
        }
    }
}
