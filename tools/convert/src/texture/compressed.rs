//! The 4x4 format's encoder.
//!
//! The palette is a row of colour pairs. A block uses one pair and colours mixed from it, or two
//! pairs side by side. The encoder takes turns: every block picks its best place in the palette, and
//! then every pair becomes the best for the texels that use it. Neither step can add error. Pairs
//! that do the least are then moved to the blocks that are served worst.

use ferrids::math::Rgb15;
use image::RgbaImage;
use rayon::prelude::*;

use crate::quantize::{self, Color, OPAQUE, Sample, distance, expand, nearest, snap};
use crate::sort::Arrange;

const ROUNDS: usize = 14;

/// What a texel can show, in eighths of the way from a pair's first colour to its second.
const EIGHTHS: [u8; 5] = [0, 8, 4, 3, 5];

/// GBATEK's table. For each mode and texel value: which pair from the block's own, and which of
/// `EIGHTHS`. A mode with three entries has value 3 for transparent.
const MODES: [&[(usize, usize)]; 4] = [
    &[(0, 0), (0, 1), (1, 0)],
    &[(0, 0), (0, 1), (0, 2)],
    &[(0, 0), (0, 1), (1, 0), (1, 1)],
    &[(0, 0), (0, 1), (0, 3), (0, 4)],
];

type Pair = [Rgb15; 2];

pub(super) struct Encoded {
    pub texels: Vec<u8>,
    pub blocks: Vec<u8>,
    pub palette: Vec<Rgb15>,
}

struct Block {
    texels: [Option<Color>; 16],
    opaque: Vec<Sample<3>>,
    mean: Color,
}

/// A place in the palette and a mode.
struct Choice {
    pair: usize,
    mode: usize,
    colors: Vec<Color>,
    /// The box around the colours, for a quick lower bound on a block's error.
    bounds: [Color; 2],
}

/// A block's best choice, its error, and its error without that choice's first pair.
#[derive(Clone, Copy)]
struct Fit {
    choice: usize,
    error: f32,
    otherwise: f32,
}

pub(super) fn encode(image: &RgbaImage, colors: Option<usize>) -> Encoded {
    // By default, 2 KiB for 128x128 and 3 KiB for 256x256.
    let colors =
        colors.unwrap_or(256 * ((image.len() / 4).ilog2() as usize).saturating_sub(10).max(1));
    let across = image.width() / 4;
    let blocks: Vec<Block> = (0..across * image.height() / 4)
        .map(|i| Block::cut(image, i % across, i / across))
        .collect();

    let mut pairs = first_pairs(&blocks, colors / 2);
    let mut best = (f32::MAX, pairs.clone());
    for round in 0..ROUNDS {
        let (choices, fits) = assign(&blocks, &pairs);
        let error: f32 = fits.iter().map(|fit| fit.error).sum();
        if error < best.0 {
            best = (error, pairs.clone());
        }
        improve(&blocks, &choices, &fits, &mut pairs);
        if round + 3 < ROUNDS {
            relocate(&blocks, &choices, &fits, &mut pairs, colors / 2);
        }
    }
    write(&blocks, &best.1)
}

impl Block {
    fn cut(image: &RgbaImage, column: u32, row: u32) -> Self {
        let texels = std::array::from_fn(|i| {
            let [red, green, blue, alpha] =
                image[(4 * column + i as u32 % 4, 4 * row + i as u32 / 4)].0;
            (alpha >= OPAQUE).then(|| [red, green, blue].map(f32::from))
        });
        let opaque: Vec<Sample<3>> = texels.iter().flatten().map(|&color| (color, 1.0)).collect();
        Self {
            texels,
            mean: if opaque.is_empty() { [0.0; 3] } else { quantize::mean(&opaque) },
            opaque,
        }
    }

    /// The ends of the line that fits its colours, the darker first.
    fn line(&self) -> [f32; 6] {
        let axis = quantize::principal_axis(&self.opaque, &self.mean);
        let axis = axis.map(|value| value * axis.iter().sum::<f32>().signum());
        let along = self
            .opaque
            .iter()
            .map(|sample| quantize::dot(&sample.0, &axis) - quantize::dot(&self.mean, &axis));
        let ends = along.fold([0.0f32; 2], |[low, high], place| [low.min(place), high.max(place)]);
        std::array::from_fn(|i| self.mean[i % 3] + axis[i % 3] * ends[i / 3] * 0.9)
    }

    /// The four colours that suit it best, and the error that they leave.
    fn own_colors(&self) -> ([Pair; 2], f32) {
        let mut centres = quantize::split(&self.opaque, 4);
        centres.resize(4, centres[0]);
        let colors: Vec<Rgb15> = centres.into_iter().map(snap).collect();
        let error = self.error(&colors.iter().copied().map(expand).collect::<Vec<_>>(), f32::MAX);
        ([[colors[0], colors[1]], [colors[2], colors[3]]], error)
    }

    /// Gives up once it is past `limit`.
    #[inline]
    fn error(&self, colors: &[Color], limit: f32) -> f32 {
        let mut sum = 0.0;
        for (texel, _) in &self.opaque {
            sum += colors.iter().map(|color| distance(color, texel)).fold(f32::MAX, f32::min);
            if sum >= limit {
                break;
            }
        }
        sum
    }
}

/// The hardware rounds down, in five bits.
fn mix(first: u8, second: u8, eighths: u8) -> u8 {
    ((u32::from(first) * u32::from(8 - eighths) + u32::from(second) * u32::from(eighths)) / 8) as u8
}

fn first_pairs(blocks: &[Block], count: usize) -> Vec<Pair> {
    let lines: Vec<Sample<6>> = blocks
        .iter()
        .filter(|block| !block.opaque.is_empty())
        .map(|block| (block.line(), 1.0))
        .collect();
    if lines.is_empty() {
        return vec![[Rgb15::BLACK; 2]];
    }
    let pair =
        |line: [f32; 6]| [snap([line[0], line[1], line[2]]), snap([line[3], line[4], line[5]])];
    quantize::split(&lines, count).into_iter().map(pair).collect()
}

fn assign(blocks: &[Block], pairs: &[Pair]) -> (Vec<Choice>, Vec<Fit>) {
    let choice = |pair: usize, mode: usize| {
        let color = |&(next, place): &(usize, usize)| {
            let [first, second] = pairs.get(pair + next)?.map(Rgb15::channels);
            let [red, green, blue] = [0, 1, 2].map(|i| mix(first[i], second[i], EIGHTHS[place]));
            Some(expand(Rgb15::new(red, green, blue)))
        };
        let colors: Vec<Color> = MODES[mode].iter().map(color).collect::<Option<_>>()?;
        let extreme = |pick: fn(f32, f32) -> f32| {
            [0, 1, 2].map(|i| colors.iter().map(|color| color[i]).fold(colors[0][i], pick))
        };
        Some(Choice { pair, mode, bounds: [extreme(f32::min), extreme(f32::max)], colors })
    };
    let choices: Vec<Choice> = (0..pairs.len())
        .flat_map(|pair| [1, 3, 0, 2].map(|mode| choice(pair, mode)))
        .flatten()
        .collect();
    let fits = blocks.par_iter().map(|block| best_fit(block, &choices)).collect();
    (choices, fits)
}

fn best_fit(block: &Block, choices: &[Choice]) -> Fit {
    let has_holes = block.opaque.len() < 16;
    let mut fit = Fit { choice: 0, error: f32::MAX, otherwise: f32::MAX };
    for (index, choice) in choices.iter().enumerate() {
        // Mode 0 is mode 2 less a colour, so only a block with holes wants it.
        let suits = if has_holes { choice.mode < 2 } else { choice.mode > 0 };
        let [low, high] = choice.bounds;
        let inside = [0, 1, 2].map(|i| block.mean[i].max(low[i]).min(high[i]));
        if !suits || distance(&inside, &block.mean) * block.opaque.len() as f32 >= fit.otherwise {
            continue;
        }
        let error = block.error(&choice.colors, fit.otherwise);
        let same_pair = choice.pair == choices[fit.choice].pair;
        if error < fit.error {
            fit = Fit {
                choice: index,
                error,
                otherwise: if same_pair { fit.otherwise } else { fit.error },
            };
        } else if !same_pair {
            fit.otherwise = fit.otherwise.min(error);
        }
    }
    fit
}

/// Each channel of each pair is independent, and has few enough values to try them all.
fn improve(blocks: &[Block], choices: &[Choice], fits: &[Fit], pairs: &mut [Pair]) {
    let mut uses = vec![[(0.0f32, [0.0f32; 3]); EIGHTHS.len()]; pairs.len()];
    for (block, fit) in blocks.iter().zip(fits) {
        let choice = &choices[fit.choice];
        for (texel, _) in &block.opaque {
            let (next, place) = MODES[choice.mode][nearest(&choice.colors, texel).0];
            let (count, sum) = &mut uses[choice.pair + next][place];
            *count += 1.0;
            (0..3).for_each(|i| sum[i] += texel[i] * (31.0 / 255.0));
        }
    }
    pairs.par_iter_mut().zip(uses).for_each(|(pair, uses)| {
        let [red, green, blue] = [0, 1, 2].map(|i| {
            let cost = |[first, second]: [u8; 2]| -> f32 {
                let level = |eighths: u8| f32::from(mix(first, second, eighths));
                uses.iter()
                    .zip(EIGHTHS)
                    .map(|((count, sum), at)| level(at) * (count * level(at) - 2.0 * sum[i]))
                    .sum()
            };
            let now = pair.map(|color| color.channels()[i]);
            let all = (0..32).flat_map(|first| (0..32).map(move |second| [first, second]));
            all.fold(
                (cost(now), now),
                |best, next| if cost(next) < best.0 { (cost(next), next) } else { best },
            )
            .1
        });
        *pair = [0, 1].map(|end| Rgb15::new(red[end], green[end], blue[end]));
    });
}

/// Gives the worst blocks four colours of their own, wherever that gains more than it costs others.
fn relocate(
    blocks: &[Block],
    choices: &[Choice],
    fits: &[Fit],
    pairs: &mut Vec<Pair>,
    room: usize,
) {
    // What would be lost with each pair. Room not used yet costs nothing.
    let mut worth = vec![0.0; room.min(pairs.len() + 2 * blocks.len())];
    pairs.resize(worth.len(), pairs[0]);
    for fit in fits {
        let choice = &choices[fit.choice];
        (choice.pair..=choice.pair + MODES[choice.mode][2].0)
            .for_each(|pair| worth[pair] += fit.otherwise - fit.error);
    }
    let mut places: Vec<usize> = (0..pairs.len() - 1).collect();
    places.arrange_by(|&a, &b| (worth[a] + worth[a + 1]).total_cmp(&(worth[b] + worth[b + 1])));

    let needy = blocks.par_iter().zip(fits).filter(|(_, fit)| fit.error > 0.0);
    let mut wishes: Vec<([Pair; 2], f32)> = needy
        .map(|(block, fit)| {
            let (colors, error) = block.own_colors();
            (colors, fit.error - error)
        })
        .collect();
    wishes.arrange_by(|a, b| a.1.total_cmp(&b.1));

    let (mut taken, mut granted) = (vec![false; pairs.len()], Vec::new());
    for place in places {
        if taken[place] || taken[place + 1] {
            continue;
        }
        while wishes.pop_if(|wish| granted.contains(&wish.0)).is_some() {}
        let Some((colors, _)) = wishes.pop_if(|wish| wish.1 > worth[place] + worth[place + 1])
        else {
            break;
        };
        pairs[place..place + 2].copy_from_slice(&colors);
        taken[place..place + 2].fill(true);
        granted.push(colors);
    }
}

/// Leaves out the pairs that no block uses.
fn write(blocks: &[Block], pairs: &[Pair]) -> Encoded {
    let (choices, fits) = assign(blocks, pairs);
    let mut used = vec![false; pairs.len()];
    for choice in fits.iter().map(|fit| &choices[fit.choice]) {
        used[choice.pair..=choice.pair + MODES[choice.mode][2].0].fill(true);
    }
    let (mut palette, mut places) = (Vec::new(), Vec::new());
    for (pair, used) in pairs.iter().zip(used) {
        places.push(palette.len() as u16 / 2);
        palette.extend(pair.iter().filter(|_| used));
    }
    let mut encoded = Encoded { texels: Vec::new(), blocks: Vec::new(), palette };
    for (block, fit) in blocks.iter().zip(fits) {
        let choice = &choices[fit.choice];
        let values = block
            .texels
            .map(|texel| texel.map_or(3, |texel| nearest(&choice.colors, &texel).0 as u8));
        encoded.texels.extend(quantize::pack(&values, 2));
        encoded.blocks.extend((places[choice.pair] | (choice.mode as u16) << 14).to_le_bytes());
    }
    encoded
}
