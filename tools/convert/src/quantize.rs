//! Choosing a few colours to stand for many, by least squared error.

use std::collections::BTreeMap;

use ferrids::math::Rgb15;
use image::RgbaImage;
use rayon::prelude::*;

use crate::sort::{self, Arrange};

/// Red, green and blue, each from 0 to 255.
pub type Color = [f32; 3];

/// A point, and how many pixels it stands for.
pub type Sample<const D: usize> = ([f32; D], f32);

pub fn expand(color: Rgb15) -> Color {
    color.channels().map(|level| f32::from(level) * (255.0 / 31.0))
}

pub fn snap(color: Color) -> Rgb15 {
    let [red, green, blue] =
        color.map(|level| (level * (31.0 / 255.0)).round().clamp(0.0, 31.0) as u8);
    Rgb15::new(red, green, blue)
}

#[inline]
pub fn distance<const D: usize>(a: &[f32; D], b: &[f32; D]) -> f32 {
    (0..D).map(|axis| (a[axis] - b[axis]) * (a[axis] - b[axis])).sum()
}

/// The index of the closest, and the squared distance to it.
#[inline]
pub fn nearest<const D: usize>(centres: &[[f32; D]], point: &[f32; D]) -> (usize, f32) {
    let distances = centres.iter().map(|centre| distance(centre, point)).enumerate();
    distances.fold((0, f32::MAX), |best, next| if next.1 < best.1 { next } else { best })
}

pub fn mean<const D: usize>(samples: &[Sample<D>]) -> [f32; D] {
    let weight: f64 = samples.iter().map(|sample| f64::from(sample.1)).sum();
    let total = |axis: usize| {
        samples.iter().map(|(point, weight)| f64::from(point[axis] * weight)).sum::<f64>()
    };
    std::array::from_fn(|axis| (total(axis) / weight) as f32)
}

/// The unit direction in which samples spread most from `centre`, or zero if they do not spread.
pub fn principal_axis<const D: usize>(samples: &[Sample<D>], centre: &[f32; D]) -> [f32; D] {
    let offset =
        |point: &[f32; D]| -> [f32; D] { std::array::from_fn(|axis| point[axis] - centre[axis]) };
    let farthest =
        samples.iter().max_by(|a, b| distance(&a.0, centre).total_cmp(&distance(&b.0, centre)));
    let mut axis = farthest.map_or([0.0; D], |sample| offset(&sample.0));
    for _ in 0..6 {
        let mut next = [0.0; D];
        for (point, weight) in samples {
            let offset = offset(point);
            let along = dot(&offset, &axis) * weight;
            (0..D).for_each(|i| next[i] += offset[i] * along);
        }
        let longest =
            next.iter().fold(f32::MIN_POSITIVE, |longest, value| value.abs().max(longest));
        let next = next.map(|value| value / longest);
        axis = next.map(|value| value / dot(&next, &next).sqrt().max(f32::MIN_POSITIVE));
    }
    axis
}

pub fn dot<const D: usize>(a: &[f32; D], b: &[f32; D]) -> f32 {
    (0..D).map(|axis| a[axis] * b[axis]).sum()
}

/// Up to `count` centres, from halving the worst cluster again and again. Neighbours are alike.
pub fn split<const D: usize>(samples: &[Sample<D>], count: usize) -> Vec<[f32; D]> {
    let cluster = |members: Vec<Sample<D>>| {
        let centre = mean(&members);
        (
            members.iter().map(|(point, weight)| distance(point, &centre) * weight).sum::<f32>(),
            centre,
            members,
        )
    };
    let mut clusters = vec![cluster(samples.to_vec())];
    while clusters.len() < count {
        let worst = (0..clusters.len()).max_by(|&a, &b| clusters[a].0.total_cmp(&clusters[b].0));
        let Some(worst) = worst.filter(|&worst| clusters[worst].0 > 0.0) else { break };
        let (_, centre, members) = &clusters[worst];
        let axis = principal_axis(members, centre);
        let (low, high): (Vec<_>, Vec<_>) =
            members.iter().partition(|sample| dot(&sample.0, &axis) < dot(centre, &axis));
        if low.is_empty() || high.is_empty() {
            clusters[worst].0 = 0.0;
        } else {
            clusters.splice(worst..=worst, [cluster(low), cluster(high)]);
        }
    }
    clusters.into_iter().map(|cluster| cluster.1).collect()
}

/// Lloyd's iteration. `allow` moves a centre to the nearest place where one can be. A centre that
/// nothing uses moves to the sample that is served worst.
pub fn refine<const D: usize>(
    samples: &[Sample<D>],
    centres: &mut [[f32; D]],
    rounds: usize,
    allow: fn([f32; D]) -> [f32; D],
) {
    for _ in 0..rounds {
        let choices: Vec<(usize, f32)> =
            samples.par_iter().map(|sample| nearest(centres, &sample.0)).collect();
        let mut members = vec![Vec::new(); centres.len()];
        samples.iter().zip(&choices).for_each(|(sample, choice)| members[choice.0].push(*sample));

        let mut needy: Vec<(f32, [f32; D])> = Vec::new();
        if members.iter().any(Vec::is_empty) {
            let gain = |(point, weight): &Sample<D>, error: f32| {
                (error - distance(point, &allow(*point))) * weight
            };
            needy.extend(
                samples
                    .iter()
                    .zip(&choices)
                    .map(|(sample, choice)| (gain(sample, choice.1), sample.0)),
            );
            needy.arrange_by(|a, b| a.0.total_cmp(&b.0));
        }
        let before = centres.to_vec();
        for (centre, members) in centres.iter_mut().zip(&members) {
            *centre = allow(if members.is_empty() {
                needy.pop().map_or(*centre, |sample| sample.1)
            } else {
                mean(members)
            });
        }
        if before == centres {
            break;
        }
    }
}

/// At most `count` colours for these pixels. If they have no more than that, it is exact.
pub fn palette(pixels: impl Iterator<Item = [u8; 3]>, count: usize) -> Vec<Rgb15> {
    // Pixels are pooled more finely than the console can tell apart, and never across its steps.
    let mut cells = BTreeMap::<(u16, [u8; 3]), ([u64; 3], u64)>::new();
    for pixel in pixels {
        let (sum, number) = cells
            .entry((Rgb15::from_rgb8(pixel).to_bits(), pixel.map(|level| level >> 2)))
            .or_default();
        (0..3).for_each(|channel| sum[channel] += u64::from(pixel[channel]));
        *number += 1;
    }
    choose(&sort::entries(cells), count)
}

/// A colour, the finer place within it, and the sum and count of the pixels there.
type Cell = ((u16, [u8; 3]), ([u64; 3], u64));

fn choose(cells: &[Cell], count: usize) -> Vec<Rgb15> {
    let mut colors = sort::distinct(cells.iter().map(|cell| cell.0.0));
    if colors.len() > count {
        let sample =
            |&(_, (sum, number)): &Cell| (sum.map(|sum| sum as f32 / number as f32), number as f32);
        let samples: Vec<Sample<3>> = cells.iter().map(sample).collect();
        let mut centres = split(&samples, count);
        refine(&samples, &mut centres, 24, |centre| centre);
        refine(&samples, &mut centres, 24, |centre| expand(snap(centre)));
        colors = sort::distinct(centres.into_iter().map(|centre| snap(centre).to_bits()));
    }
    colors.into_iter().map(Rgb15::from_bits).collect()
}

/// Gives each pixel to `choose`, which returns its code and the colour that it will show. With
/// `dither`, the difference is passed on to the pixels that follow, by Floyd and Steinberg's weights.
pub fn map_pixels<T>(
    image: &RgbaImage,
    dither: bool,
    choose: impl Fn(Color) -> (T, Color),
) -> Vec<T> {
    let width = image.width() as usize;
    let mut errors = [vec![[0.0; 3]; width + 2], vec![[0.0; 3]; width + 2]];
    let mut codes = Vec::with_capacity(image.len() / 4);
    for row in image.rows() {
        for (x, pixel) in row.enumerate() {
            let wanted: Color = std::array::from_fn(|i| {
                (f32::from(pixel[i]) + errors[0][x + 1][i]).clamp(0.0, 255.0)
            });
            let (code, shown) = choose(wanted);
            codes.push(code);
            if dither && pixel[3] > 0 {
                for (line, column, share) in
                    [(0, x + 2, 7.0), (1, x, 3.0), (1, x + 1, 5.0), (1, x + 2, 1.0)]
                {
                    (0..3).for_each(|i| {
                        errors[line][column][i] += (wanted[i] - shown[i]) * share / 16.0
                    });
                }
            }
        }
        errors.swap(0, 1);
        errors[1].fill([0.0; 3]);
    }
    codes
}

/// A picture as indices into at most `count` colours, chosen for the pixels with at least `min_alpha`.
pub fn index(
    image: &RgbaImage,
    count: usize,
    min_alpha: u8,
    dither: bool,
) -> (Vec<u8>, Vec<Rgb15>) {
    let seen = image
        .pixels()
        .filter(|pixel| pixel[3] >= min_alpha)
        .map(|pixel| [pixel[0], pixel[1], pixel[2]]);
    let mut colors = palette(seen, count);
    if colors.is_empty() {
        colors.push(Rgb15::BLACK);
    }
    let centres: Vec<Color> = colors.iter().copied().map(expand).collect();
    let indices = map_pixels(image, dither, |color| {
        let index = nearest(&centres, &color).0;
        (index as u8, centres[index])
    });
    (indices, colors)
}

/// As [`index`], with index 0 kept for transparent pixels. The palette starts at index 1.
pub fn index_with_transparency(
    image: &RgbaImage,
    count: usize,
    dither: bool,
) -> (Vec<u8>, Vec<Rgb15>) {
    let (indices, colors) = index(image, count - 1, OPAQUE, dither);
    let shift =
        |(index, pixel): (u8, &image::Rgba<u8>)| if pixel[3] < OPAQUE { 0 } else { index + 1 };
    (indices.into_iter().zip(image.pixels()).map(shift).collect(), colors)
}

/// Where alpha has one bit, this much or more is opaque.
pub const OPAQUE: u8 = 128;

/// Packs values of so many bits into bytes, first value lowest.
pub fn pack(values: &[u8], bits: usize) -> Vec<u8> {
    values
        .chunks(8 / bits)
        .map(|group| {
            group.iter().rev().fold(0, |byte, value| (u16::from(byte) << bits) as u8 | value)
        })
        .collect()
}

/// Colours as a palette file holds them.
pub fn palette_bytes(colors: &[Rgb15]) -> Vec<u8> {
    colors.iter().flat_map(|color| color.to_bits().to_le_bytes()).collect()
}
