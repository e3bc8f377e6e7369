//! Lays a performance out as the ARM7's player reads it. docs/formats.md has the format.

use std::hash::Hash;

use anyhow::{Result, ensure};
use ferrids_arm7::CLOCK;
use ferrids_arm7::music::format::{
    CLIP_BYTES, END, ENDLESS, FULL_VOLUME, MAGIC, MARKER, NOTE_BYTES, ORDER, ORDERS, ROW,
    SHORTEST_PERIOD, TICK, WAIT,
};
use rustc_hash::FxHashMap;

use super::clips::{Clips, Form};
use super::curves::{self, Changes};
use super::module::Module;
use super::play::{Performance, Take};

/// More could not be heard, and would pass the player's limit of steps in a tick.
const MOST_AT_ONCE: usize = 64;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Note {
    clip: usize,
    ticks: u16,
    /// A sixteenth of its greatest volume.
    peak: u8,
    /// Period, volume and pan.
    start: [u16; 3],
    curves: [Changes; 3],
}

/// Gives the song's bytes, and how many of them are samples. `gain` scales every note.
pub fn write(module: &Module, performance: &Performance, gain: f32) -> Result<(Vec<u8>, usize)> {
    let takes = Vec::from_iter(performance.takes.iter().map(|take| (take, Form::of(module, take))));
    let samples = Clips::new(module, takes.iter().copied());
    let (mut clips, mut notes) = (FxHashMap::default(), FxHashMap::default());
    let mut starts = vec![Vec::new(); performance.ticks.len()];
    for &(take, form) in &takes {
        let clip = number(&mut clips, samples.clip(module, take, form));
        starts[take.tick].push(number(&mut notes, note(take, form, clip, gain)) as u16);
    }
    ensure!(notes.len() <= WAIT.into(), "it has over 49,152 different notes, the limit");

    let clips_at = ORDERS as usize + 4 * module.orders.len();
    let notes_at = clips_at + CLIP_BYTES as usize * clips.len();
    let mut out = vec![0; notes_at + NOTE_BYTES as usize * notes.len()];
    let orders = write_steps(performance, &starts, module.orders.len(), &mut out);
    let curves = curves::pack(notes.keys().flat_map(|note| &note.curves).collect(), &mut out);
    out.resize(out.len().next_multiple_of(4), 0);
    let samples_at = out.len() as u32;

    let mut put = |at: usize, words: &[u32]| {
        let bytes = words.iter().flat_map(|word| word.to_le_bytes());
        out[at..].iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
    };
    put(0, &[MAGIC, clips_at as u32, notes_at as u32, orders.len() as u32]);
    put(ORDERS as usize, &orders);
    for (&[offset, sound, loop_start], number) in &clips {
        put(clips_at + CLIP_BYTES as usize * number, &[samples_at + offset, sound, loop_start]);
    }
    for (note, number) in &notes {
        let ([period, volume, pan], curve) =
            (note.start.map(u32::from), |n| curves[&note.curves[n]]);
        let first = note.clip as u32 | u32::from(note.ticks) << 16;
        let words = [
            first,
            period | volume << 16,
            curve(0) | u32::from(note.peak) << 24,
            curve(1),
            curve(2) | pan << 24,
        ];
        put(notes_at + NOTE_BYTES as usize * number, &words);
    }
    out.extend(&samples.bytes);
    Ok((out, samples.bytes.len()))
}

/// The same item always gets the same number.
fn number<T: Eq + Hash>(known: &mut FxHashMap<T, usize>, item: T) -> usize {
    let next = known.len();
    *known.entry(item).or_insert(next)
}

fn note(take: &Take, form: Form, clip: usize, gain: f32) -> Note {
    let mut values = [const { Vec::new() }; 3];
    let ticks = (take.moments.len() + take.spare).min(usize::from(ENDLESS) - 1);
    for moment in take.moments.iter().take(ticks) {
        let period = CLOCK as f32 / 2.0 / (moment.rate * (form.octaves as f32).exp2());
        let volume = (moment.gain * gain * f32::from(FULL_VOLUME)).round() as u16;
        values[0].push((period.round() as u16).max(SHORTEST_PERIOD));
        values[1].push(volume.min(FULL_VOLUME));
        values[2].push(((moment.pan * 128.0).round() as u16).min(127));
    }
    // The values stay as they were for any spare ticks, and for ever in an endless note.
    let held = if take.endless { usize::from(ENDLESS) } else { ticks };
    values.iter_mut().for_each(|values| values.resize(held, values[values.len() - 1]));
    Note {
        clip,
        ticks: held as u16,
        peak: (values[1].iter().fold(0, |peak, &volume| volume.max(peak)) >> 4) as u8,
        start: values.each_ref().map(|values| values[0]),
        curves: values.each_ref().map(|values| curves::changes(values)),
    }
}

/// Appends the score, and gives the offset at which each order is first reached, or 0.
fn write_steps(
    performance: &Performance,
    starts: &[Vec<u16>],
    order_count: usize,
    out: &mut Vec<u8>,
) -> Vec<u32> {
    let ticks = &performance.ticks;
    let targets = Vec::from_iter(ticks.iter().filter_map(|tick| tick.back_to));
    let (mut orders, mut offsets) = (vec![0; order_count], Vec::new());
    let (mut steps, mut order, mut length) = (Vec::<u16>::new(), None, 0);
    for (index, (tick, notes)) in ticks.iter().zip(starts).enumerate() {
        let (offset, before) = ((out.len() + 2 * steps.len()) as u32, steps.len());
        offsets.push(offset);
        if let Some((now, row)) = tick.row {
            if order.replace(now) != Some(now) || targets.contains(&index) {
                steps.push(ORDER + now as u16);
                // The player may come here from anywhere.
                length = 0;
            }
            if orders[now] == 0 {
                orders[now] = offset;
            }
            steps.push(ROW + row as u16);
        }
        if std::mem::replace(&mut length, tick.length) != tick.length {
            steps.push(TICK + length);
        }
        steps.extend(tick.markers.iter().take(MOST_AT_ONCE).map(|&n| MARKER + u16::from(n)));
        steps.extend(notes.iter().take(MOST_AT_ONCE));
        match steps.len() == before && steps[before - 1] + 1 < TICK {
            true => steps[before - 1] += 1,
            false => steps.push(WAIT + 1),
        }
        if let Some(target) = tick.back_to {
            steps.extend([END, offsets[target] as u16, (offsets[target] >> 16) as u16]);
        }
    }
    out.extend(steps.iter().flat_map(|step| step.to_le_bytes()));
    // An order that is skipped leads to the next.
    for index in (1..order_count).rev() {
        if orders[index - 1] == 0 {
            orders[index - 1] = orders[index];
        }
    }
    orders
}
