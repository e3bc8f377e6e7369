//! The scene file: lights, and how their light adds up.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use ferrids::assets::SceneryData;
use glam::{DVec2, DVec3};
use serde::Deserialize;

use crate::Sources;
use crate::files::{self, MIB};
use crate::picture::HexColor;
use crate::sort::Arrange;

const MAX_LIGHTS: usize = 256;

/// Lights, in the units of the mesh or picture that they shine on.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Scene {
    pub(super) ambient: Color,
    pub(super) ambient_mode: AmbientMode,
    pub(super) ambient_group: Group,
    /// That of the materials' own light.
    emission_group: Group,
    /// How far ambient occlusion looks.
    pub(super) occlusion: Option<f64>,
    pub(super) blend: Blend,
    /// Whether a surface gets less light as it turns away.
    pub(super) orientation: bool,
    pub(super) shadows: bool,
    /// Edges longer than this are split before vertices are lit.
    pub(super) max_edge: Option<f64>,
    #[serde(rename = "point")]
    pub(super) points: Vec<PointLight>,
    #[serde(rename = "directional")]
    pub(super) suns: Vec<DirectionalLight>,
    #[serde(rename = "wall")]
    pub(super) walls: Vec<Wall>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum AmbientMode {
    Sum,
    Floor,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Blend {
    Sum,
    #[serde(alias = "maximum")]
    Max,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PointLight {
    pub position: Vector,
    pub range: f64,
    #[serde(alias = "start_color", alias = "colour")]
    pub color: Color,
    #[serde(default, alias = "end_colour")]
    pub end_color: Color,
    /// Of the light itself, for soft shadows.
    #[serde(default)]
    pub radius: f64,
    #[serde(default)]
    pub group: Group,
    #[serde(default = "yes")]
    pub active: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DirectionalLight {
    /// The way that it shines.
    pub direction: Vector,
    #[serde(alias = "colour")]
    pub color: Color,
    /// Its radius in degrees, for soft shadows.
    #[serde(default)]
    pub spread: f64,
    #[serde(default)]
    pub group: Group,
    #[serde(default = "yes")]
    pub active: bool,
}

/// Something that stands on a picture and casts a shadow.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Wall {
    from: [f64; 2],
    to: [f64; 2],
    height: f64,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "[f64; 3]")]
pub(super) struct Vector(pub DVec3);

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(try_from = "Written")]
pub(super) struct Color(pub DVec3);

/// The name of some lights that a game dims together. Only scenery keeps them apart.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Group(pub String);

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a colour: \"#RRGGBB\", [red, green, blue] with 1 as full, or one such number"
)]
enum Written {
    Hex(String),
    Channels([f64; 3]),
    Grey(f64),
}

fn yes() -> bool {
    true
}

impl TryFrom<[f64; 3]> for Vector {
    type Error = &'static str;

    fn try_from(axes: [f64; 3]) -> Result<Self, Self::Error> {
        axes.iter()
            .all(|axis| axis.abs() <= 1e12)
            .then(|| Self(axes.into()))
            .ok_or("a coordinate is not a usable number")
    }
}

impl TryFrom<Written> for Color {
    type Error = anyhow::Error;

    fn try_from(written: Written) -> Result<Self> {
        let channels = match written {
            Written::Hex(text) => text.parse::<HexColor>()?.0.map(|level| f64::from(level) / 255.0),
            Written::Channels(channels) => channels,
            Written::Grey(level) => [level; 3],
        };
        ensure!(
            channels.iter().all(|level| (0.0..=16.0).contains(level)),
            "a channel is from 0 to 16, with 1 as full; for 0 to 255, write \"#RRGGBB\""
        );
        Ok(Self(channels.into()))
    }
}

impl Default for Group {
    fn default() -> Self {
        Self("default".into())
    }
}

impl TryFrom<String> for Group {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        let is_valid = matches!(name.len(), 1..=64) && !name.contains(char::is_control);
        is_valid.then_some(Self(name)).ok_or("a group's name is one line of 1 to 64 bytes")
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            ambient: Color::default(),
            ambient_mode: AmbientMode::Sum,
            ambient_group: Group::default(),
            emission_group: Group::default(),
            occlusion: None,
            blend: Blend::Sum,
            orientation: true,
            shadows: true,
            max_edge: None,
            points: Vec::new(),
            suns: Vec::new(),
            walls: Vec::new(),
        }
    }
}

impl Scene {
    /// Reads a scene file.
    pub fn read(path: &Path, sources: &mut Sources) -> Result<Self> {
        Self::parse(&files::decode(&sources.read(path, MIB)?))
            .with_context(|| path.display().to_string())
    }

    /// Reads the text of a scene file.
    pub fn parse(text: &str) -> Result<Self> {
        let mut scene: Self = toml::from_str(text)?;
        let no_lights = scene.points.is_empty() && scene.suns.is_empty();
        ensure!(!no_lights || scene.ambient.0 != DVec3::ZERO, "it has no light, and no `ambient`");
        scene.points.retain(|light| light.active);
        scene.suns.retain(|light| light.active);
        ensure!(
            scene.points.len() + scene.suns.len() <= MAX_LIGHTS,
            "it has over {MAX_LIGHTS} lights, the limit"
        );
        ensure!(
            scene.points.iter().all(|light| light.range > 0.0),
            "a point light's range must be above zero"
        );
        ensure!(
            scene.suns.iter().all(|light| light.direction.0.length() > 0.0),
            "a directional light needs a direction"
        );
        ensure!(scene.max_edge.is_none_or(|length| length > 0.0), "max_edge must be above zero");
        ensure!(
            scene.walls.iter().flat_map(Wall::triangles).flatten().all(DVec3::is_finite),
            "a wall's size is not a usable number"
        );
        scene.occlusion = scene.occlusion.filter(|&reach| reach != 0.0);
        let is_length = |length: f64| (0.0..=1e12).contains(&length);
        ensure!(scene.occlusion.is_none_or(is_length), "occlusion is a distance, of zero or more");
        ensure!(
            scene.points.iter().all(|light| is_length(light.radius)),
            "a point light's radius must be zero or more"
        );
        ensure!(
            scene.suns.iter().all(|light| (0.0..=45.0).contains(&light.spread)),
            "a directional light's spread is from 0 to 45 degrees"
        );
        Ok(scene)
    }

    /// The groups' names, each once.
    pub(crate) fn groups(&self) -> Vec<&str> {
        let suns = self.suns.iter().map(|light| &light.group);
        let lights = suns.chain(self.points.iter().map(|light| &light.group));
        let all = [&self.ambient_group, &self.emission_group].into_iter().chain(lights);
        let mut names: Vec<&str> = all.map(|group| &*group.0).collect();
        names.arrange();
        names.dedup();
        names
    }

    /// Which of the [`groups`](Self::groups) has the materials' own light.
    pub(crate) fn emission_group(&self) -> usize {
        self.groups().partition_point(|&name| name < &*self.emission_group.0)
    }

    pub(crate) fn check_for_scenery(&self) -> Result<()> {
        let (count, most) = (self.groups().len(), SceneryData::MAX_GROUPS);
        ensure!(count <= most, "it has {count} groups of lights, and the limit is {most}");
        Ok(())
    }
}

impl Wall {
    pub(super) fn triangles(&self) -> [[DVec3; 3]; 2] {
        let at = |end: [f64; 2], z: f64| DVec2::from(end).extend(z);
        let (from, to) = (self.from, self.to);
        [
            [at(from, 0.0), at(to, 0.0), at(to, self.height)],
            [at(from, 0.0), at(to, self.height), at(from, self.height)],
        ]
    }
}
