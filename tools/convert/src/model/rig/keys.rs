//! Nodes and clips in the console's numbers, with the keys that make no difference left out.

use anyhow::{Context, Result, ensure};
use ferrids::math::F32;
use glam::{DVec3, DVec4};

use crate::mesh::skeleton::{Channel, Clip, Curve, Node, Track};

/// How far one track may move a vertex from where the file has it, as a share of the diagonal.
const TOLERANCE: f64 = 0.0006;
const SCALE_TOLERANCE: f64 = 0.002;

/// How one node's numbers become the console's.
pub(super) struct Target<'a> {
    pub node: &'a Node,
    /// Its place in the rig.
    pub index: usize,
    /// What its translations are multiplied by.
    pub stride: f64,
    /// The distance to the furthest vertex that it moves, as a share of the diagonal.
    pub reach: f64,
}

pub(super) fn fixed(value: f64) -> Result<u32> {
    let fixed = F32::checked_from_f64(value).filter(|_| value.abs() < 65536.0);
    Ok(fixed.with_context(|| format!("{value:.0} is too large for the console"))?.to_bits() as u32)
}

pub(super) fn halves(low: f64, high: f64) -> u32 {
    u32::from(low.round() as i16 as u16) | u32::from(high.round() as i16 as u16) << 16
}

impl Target<'_> {
    fn convert(&self, channel: Channel, value: DVec4) -> DVec4 {
        match channel {
            Channel::Translation => value * self.stride,
            Channel::Rotation => value,
            // Exporters leave scales a little off, and an exact one is quicker to draw.
            Channel::Scale => (value / self.node.full_scale)
                .map(|axis| if (axis - 1.0).abs() < SCALE_TOLERANCE { 1.0 } else { axis }),
        }
    }

    fn rest(&self, channel: Channel) -> DVec4 {
        self.convert(channel, self.node.rest.0[channel as usize])
    }

    /// Its translation, rotation and scale at rest.
    pub(super) fn rest_words(&self) -> Result<Vec<u32>> {
        let axes = |channel| self.rest(channel).truncate().to_array().map(fixed);
        let turn = self.rest(Channel::Rotation) * 16384.0;
        let turn = [halves(turn.x, turn.y), halves(turn.z, turn.w)].map(Ok);
        axes(Channel::Translation).into_iter().chain(turn).chain(axes(Channel::Scale)).collect()
    }
}

/// Adds a clip's tracks to `keys`, and gives its record. `targets` has `None` for a node that is left
/// out, and `diagonal` is in the lists' units.
pub(super) fn pack(
    clip: &Clip,
    targets: &[Option<Target<'_>>],
    diagonal: f64,
    keys: &mut Vec<[u32; 2]>,
) -> Result<[u32; 4]> {
    let (duration, first) = (fixed(clip.seconds)?, keys.len());
    let time_shift = (u32::BITS - duration.leading_zeros()).saturating_sub(16);
    for track in &clip.tracks {
        let Some(target) = &targets[track.node] else { continue };
        let samples = sample(track, target, f64::from(1 << time_shift) / 4096.0);
        let kept = reduce(&samples, track, target, diagonal);
        if !kept.is_empty() {
            let (shift, values) = quantize(&kept, track.channel, target.rest(track.channel))
                .with_context(|| format!("node {}", target.node.name))?;
            let kind = track.channel as u32 | u32::from(matches!(track.curve, Curve::Step)) << 2;
            keys.push([target.index as u32 | kind << 16 | shift << 24, kept.len() as u32]);
            keys.extend(kept.iter().zip(values).map(|(key, [low, high])| {
                [(key.time as u32).min(duration >> time_shift) | low, high]
            }));
        }
    }
    Ok([duration, time_shift, first as u32, keys.len() as u32])
}

#[derive(Clone, Copy)]
struct Key {
    /// A whole number of the clip's steps.
    time: f64,
    value: DVec4,
}

/// The track's own keys, and enough between them to follow a curve by straight lines.
fn sample(track: &Track, target: &Target<'_>, step: f64) -> Vec<Key> {
    let steps = |time: f64| ((time.max(0.0) * 4096.0).round() / 4096.0 / step).floor();
    let mut keys = Vec::<Key>::new();
    let mut add = |time: f64, value: DVec4| {
        let value = target.convert(track.channel, value);
        let turns_back = track.channel == Channel::Rotation
            && keys.last().is_some_and(|last| last.value.dot(value) < 0.0);
        keys.push(Key { time, value: if turns_back { -value } else { value } });
    };
    for (index, &time) in track.times.iter().enumerate() {
        add(steps(time), track.values[index]);
        let Some(&next) = track.times.get(index + 1) else { break };
        let is_wide = || track.values[index].dot(track.values[index + 1]).abs() < 0.995;
        let is_curved = match track.curve {
            Curve::Step => false,
            Curve::Linear => track.channel == Channel::Rotation && is_wide(),
            Curve::Cubic(_) => true,
        };
        let (from, span) = (steps(time), steps(next) - steps(time));
        let pieces =
            if is_curved { ((next - time) * 120.0).clamp(8.0, 64.0).min(span) } else { 0.0 };
        for piece in 1..pieces as u32 {
            let between = (from + span * f64::from(piece) / pieces.floor()).floor();
            add(between, track.at(between * step));
        }
    }
    keys
}

/// No key at all, if the node stays at rest.
fn reduce(keys: &[Key], track: &Track, target: &Target<'_>, diagonal: f64) -> Vec<Key> {
    let turns = track.channel == Channel::Rotation;
    let error = |a: DVec4, b: DVec4| {
        // For small angles, that is twice the distance between quaternions.
        if turns { 2.0 * a.normalize().distance(b * a.dot(b).signum()) } else { a.distance(b) }
    };
    let furthest = |from: DVec4| keys.iter().map(|key| error(from, key.value)).fold(0.0, f64::max);
    let rest = target.rest(track.channel);
    let tolerance = match track.channel {
        // A small thing in a large scene must still move smoothly.
        Channel::Translation => {
            let most = TOLERANCE * diagonal;
            (furthest(keys[0].value) / 100.0).clamp(most / 8.0, most)
        }
        Channel::Rotation => (TOLERANCE / target.reach).clamp(0.001, 0.008),
        Channel::Scale => SCALE_TOLERANCE,
    };
    if furthest(rest) <= tolerance {
        return Vec::new();
    }
    if furthest(keys[0].value) <= tolerance {
        return vec![keys[0]];
    }
    if matches!(track.curve, Curve::Step) {
        let mut keys = keys.to_vec();
        keys.dedup_by(|key, before| error(key.value, before.value) <= tolerance);
        return keys;
    }

    // Douglas and Peucker's method: keep the key that is furthest from the line, and look on each side.
    let (mut kept, mut spans) = (vec![keys[0]], vec![(0, keys.len() - 1)]);
    while let Some((first, last)) = spans.pop() {
        let (from, to) = (keys[first], keys[last]);
        let off = |at: usize| {
            let t = (keys[at].time - from.time) / (to.time - from.time).max(1.0);
            (error(from.value.lerp(to.value, t), keys[at].value), at)
        };
        let worst = (first + 1..last).map(off).max_by(|a, b| a.0.total_cmp(&b.0));
        let is_wide = turns && from.value.dot(to.value) < 0.85;
        match worst.filter(|worst| is_wide || worst.0 > tolerance) {
            // Halving a long span keeps the work in proportion.
            Some((_, at)) => {
                let at = if last - first > 1024 { first.midpoint(last) } else { at };
                spans.extend([(at, last), (first, at)]);
            }
            None => kept.push(to),
        }
    }
    kept
}

/// Each key's 48 bits, above the place for its time, and what they are shifted left by.
fn quantize(keys: &[Key], channel: Channel, rest: DVec4) -> Result<(u32, Vec<[u32; 2]>)> {
    if channel == Channel::Rotation {
        let pack = |key: &Key| {
            let parts = (key.value * 2047.0).round().to_array();
            let bits = parts.iter().rfold(0, |all, &part| all << 12 | (part as i64 & 0xFFF) as u64);
            [(bits << 16) as u32, (bits >> 16) as u32]
        };
        return Ok((0, keys.iter().map(pack).collect()));
    }
    let steps = |key: &Key| (key.value - rest).truncate() * 4096.0;
    let largest = keys.iter().map(|key| steps(key).abs().max_element()).fold(0.0, f64::max);
    let shift = (largest / 32767.0).log2().ceil().max(0.0) as u32;
    ensure!(shift <= 13, "it moves or grows too far for the console");
    let pack = |key: &Key| {
        let DVec3 { x, y, z } = steps(key) / f64::from(1 << shift);
        [halves(0.0, x), halves(y, z)]
    };
    Ok((shift, keys.iter().map(pack).collect()))
}
