//! Animations.

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec3, DVec4};
use gltf::Accessor;
use gltf::animation::{Interpolation, Property};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Animation, Index};

use super::data::Data;
use crate::mesh::skeleton::{Channel, Clip, Curve, Track, find_name};

const LONGEST_SECONDS: f64 = 3600.0;

/// Each clip's name. One without goes by its number.
pub(super) fn names(data: &Data) -> Vec<String> {
    let name = |(index, animation): (usize, &Animation)| {
        animation.name.clone().filter(|name| !name.is_empty()).unwrap_or(index.to_string())
    };
    data.document.as_json().animations.iter().enumerate().map(name).collect()
}

/// The clips that are wanted, in that order, or else all.
pub(super) fn read(
    data: &Data,
    places: &[Option<usize>],
    wanted: Option<&[String]>,
    warn: &mut impl FnMut(String),
) -> Result<Vec<Clip>> {
    let (animations, names) = (&data.document.as_json().animations, names(data));
    let find = |name: &String| find_name("clip", name, names.iter().map(String::as_str));
    let chosen: Vec<usize> = match wanted {
        Some(wanted) => wanted.iter().map(find).collect::<Result<_>>()?,
        None => (0..names.len()).collect(),
    };
    let read = |index: usize| {
        let name = &names[index];
        clip(data, places, &animations[index], name, warn).with_context(|| format!("clip {name}"))
    };
    chosen.into_iter().map(read).collect()
}

fn clip(
    data: &Data,
    places: &[Option<usize>],
    animation: &Animation,
    name: &str,
    warn: &mut impl FnMut(String),
) -> Result<Clip> {
    let accessor = |index: Index<gltf::json::Accessor>| {
        data.document.accessors().nth(index.value()).context("an accessor is out of range")
    };
    let mut clip = Clip { name: name.into(), seconds: 0.0, tracks: Vec::new() };
    for source in &animation.channels {
        let sampler = animation.samplers.get(source.sampler.value());
        let sampler = sampler.context("a sampler is out of range")?;
        let times = data.read::<1>(&accessor(sampler.input)?)?.into_flattened();
        ensure!(times.is_sorted(), "its keys are out of order");
        clip.seconds = clip.seconds.max(times.last().copied().unwrap_or(0.0));
        ensure!(clip.seconds <= LONGEST_SECONDS, "it lasts over an hour, the limit");

        let place = places.get(source.target.node.value()).context("a node is out of range")?;
        let (Some(node), false) = (*place, times.is_empty()) else { continue };
        let channel = match source.target.path {
            Valid(Property::Translation) => Channel::Translation,
            Valid(Property::Rotation) => Channel::Rotation,
            Valid(Property::Scale) => Channel::Scale,
            _ => {
                warn("clips move only nodes: morph targets keep their default weights".into());
                continue;
            }
        };
        let Valid(interpolation) = sampler.interpolation else {
            bail!("its interpolation is not STEP, LINEAR or CUBICSPLINE");
        };
        let (values, curve) = keys(data, &accessor(sampler.output)?, channel, interpolation)?;
        ensure!(values.len() >= times.len(), "it has fewer values than keys");
        clip.tracks.push(Track { node, channel, times, values, curve });
    }
    // Where two have one target, the last wins.
    clip.tracks.reverse();
    clip.tracks.sort_by_key(|track| (track.node, track.channel));
    clip.tracks.dedup_by_key(|track| (track.node, track.channel));
    Ok(clip)
}

fn keys(
    data: &Data,
    output: &Accessor<'_>,
    channel: Channel,
    interpolation: Interpolation,
) -> Result<(Vec<DVec4>, Curve)> {
    let all: Vec<DVec4> = match channel {
        // The lowest normalised integer is a little under -1.
        Channel::Rotation if output.normalized() => {
            data.read(output)?.into_iter().map(|it| DVec4::from(it).max(DVec4::NEG_ONE)).collect()
        }
        Channel::Rotation => data.read::<4>(output)?.into_iter().map(DVec4::from).collect(),
        _ => data.read::<3>(output)?.into_iter().map(|it| DVec3::from(it).extend(0.0)).collect(),
    };
    let (mut values, curve) = match interpolation {
        Interpolation::Step => (all, Curve::Step),
        Interpolation::Linear => (all, Curve::Linear),
        Interpolation::CubicSpline => {
            let triples = all.as_chunks().0.iter();
            let (values, tangents) = triples.map(|&[into, at, out]| (at, [into, out])).unzip();
            (values, Curve::Cubic(tangents))
        }
    };
    if channel == Channel::Rotation {
        values.iter_mut().for_each(|value| *value = value.normalize_or(DVec4::W));
    }
    Ok((values, curve))
}
