//! The light above the floors, from a grid of columns.

use super::baked::{self, DARK, Levels};
use super::units::{bits, to_steps};
use crate::assets::SceneryData;
use crate::math::{Rgb15, Vec3};

/// A floor's height with a bit for each group that reaches it, and then those groups' light.
#[derive(Clone, Copy)]
struct Probe<'a> {
    height: i32,
    groups: u16,
    light: &'a [u32],
}

impl<'a> Probe<'a> {
    fn take(words: &mut &'a [u32]) -> Option<Self> {
        let first = *words.split_off_first()?;
        let (height, groups) = (i32::from(first as i16), (first >> 16) as u16);
        Some(Self { height, groups, light: words.split_off(..groups.count_ones() as usize)? })
    }

    /// The highest of a column that is not over `ceiling`, or else the lowest. They go upward.
    fn under(ceiling: i32, mut column: &'a [u32]) -> Option<Self> {
        let lowest = Self::take(&mut column)?;
        let higher = core::iter::from_fn(|| Self::take(&mut column));
        higher.take_while(|probe| probe.height <= ceiling).last().or(Some(lowest))
    }

    fn light(&self, levels: &Levels, wanted: u16) -> [i32; 3] {
        let mut sums = DARK;
        for (group, &light) in bits(self.groups.into()).zip(self.light) {
            if wanted >> group & 1 == 1 {
                for (channel, light) in baked::channels(light).into_iter().enumerate() {
                    sums[channel] += light * i32::from(levels[group][channel]);
                }
            }
        }
        sums
    }
}

pub(super) fn light_at(data: &SceneryData<'_>, levels: &Levels, groups: u16, at: Vec3) -> Rgb15 {
    let position = [at.x, at.y, at.z].map(|axis| to_steps(axis, data.scale));
    blend(data.probes, position, |probe| probe.light(levels, groups))
        .map_or(Rgb15::BLACK, baked::color)
}

fn blend(
    words: &[u32],
    [x, y, z]: [i32; 3],
    light: impl Fn(Probe<'_>) -> [i32; 3],
) -> Option<[i32; 3]> {
    let (&[corner, spacing, size], mut rest) = words.split_first_chunk()?;
    let (spacing, columns, rows) = (spacing as u16, size as u8, (size >> 16) as u8);
    let [spacing, columns, rows] = [spacing.max(1).into(), columns.into(), i32::from(rows)];
    let starts = rest.split_off(..(columns * rows + 1) as usize)?;
    // In sixteenths of a cell.
    let [across, down] = [x - i32::from(corner as i16), z - (corner as i32 >> 16)]
        .map(|offset| offset * 16 / spacing);
    let near = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, below)| {
        let (column, row) = ((across >> 4) + right, (down >> 4) + below);
        let is_inside = (0..columns).contains(&column) && (0..rows).contains(&row);
        let index = is_inside.then(|| (row * columns + column) as usize)?;
        let probes = rest.get(starts[index] as usize..starts[index + 1] as usize)?;
        let weight = (16 - (across - 16 * column).abs()) * (16 - (down - 16 * row).abs());
        // One more, so that a column counts if it is the only one.
        Some((Probe::under(y + spacing / 2, probes)?, weight + 1))
    });
    // The top of a wall beside the point, or the foot of a cliff, is not its floor.
    let gap = |probe: &Probe<'_>| (probe.height - y).abs();
    let Some(least) = near.iter().flatten().map(|(probe, _)| gap(probe)).min() else {
        return Probe::take(&mut rest).map(light);
    };
    let (mut sums, mut total) = ([0; 3], 0);
    for &(probe, weight) in near.iter().flatten().filter(|it| gap(&it.0) <= least + spacing) {
        sums.iter_mut().zip(light(probe)).for_each(|(sum, light)| *sum += (light >> 4) * weight);
        total += weight;
    }
    Some(sums.map(|sum| (sum / total) << 4))
}
