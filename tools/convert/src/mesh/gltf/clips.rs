//! Animations.

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec3, DVec4};
use gltf::Accessor;
use gltf::animation::{Interpolation, Property};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Animation, Index};
use rustc_hash::FxHashSet;

use super::data::Data;
use crate::mesh::skeleton::{Channel, Clip, Curve, Track, find_name};
use crate::sort::Arrange;

const LONGEST_SECONDS: f64 = 3600.0;

/// Each clip's name. One that has none, or an earlier one's, goes by its number.
pub(super) fn names(data: &Data) -> Vec<String> {
    let animations = &data.document.as_json().animations;
    let given: FxHashSet<&str> = animations.iter().filter_map(|it| it.name.as_deref()).collect();
    let mut taken = FxHashSet::default();
    let mut names = Vec::new();
    for (index, animation) in animations.iter().enumerate() {
        let mut number = index.to_string();
        while given.contains(number.as_str()) {
            number.insert(0, '0');
        }
        let name = animation.name.as_ref().filter(|name| !name.is_empty() && taken.insert(*name));
        names.push(name.cloned().unwrap_or(number));
    }
    names
}

/// The clips that are wanted, in that order, or else all. Any may be asked for by its number.
pub(super) fn read(
    data: &Data,
    places: &[Option<usize>],
    wanted: Option<&[String]>,
    warn: &mut impl FnMut(String),
) -> Result<Vec<Clip>> {
    let (animations, names) = (&data.document.as_json().animations, names(data));
    let find = |name: &String| match find_name("clip", name, names.iter().map(String::as_str)) {
        Ok(index) => Ok((index, names[index].clone())),
        Err(error) => {
            let index = name.parse().ok().filter(|&index: &usize| index < names.len());
            index.map(|index| (index, name.clone())).ok_or(error)
        }
    };
    let chosen: Vec<(usize, String)> = match wanted {
        Some(wanted) => wanted.iter().map(find).collect::<Result<_>>()?,
        None => names.iter().cloned().enumerate().collect(),
    };
    for (animation, name) in animations.iter().zip(&names).filter(|_| wanted.is_none()) {
        if let Some(given) = animation.name.as_ref().filter(|it| !it.is_empty() && *it != name) {
            warn(format!(
                "a second clip is named `{given}`, so it goes by its number, `{name}`; rename it, \
                 or list the clips in `clips`"
            ));
        }
    }
    let read = |(index, name): (usize, String)| {
        clip(data, places, &animations[index], &name, warn).with_context(|| format!("clip {name}"))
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
    clip.tracks.arrange_by_key(|track| (track.node, track.channel));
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
