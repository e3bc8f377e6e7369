//! A chunk's display lists, and the colours in them.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::baked::{self, DARK, Levels};
use super::moving::Lamp;
use super::units::{Glows, Marks, Sample, bits};
use crate::assets::SceneryData;
use crate::assets::scenery::{ChunkData, Run};
use crate::gx::Opcode;
use crate::list::Stream;

const NO_MARKS: Marks = [0; SceneryData::MAX_SAMPLES / 32];
/// The first word of a chunk's lists is in none of them. A sample that no vertex has is written there.
const NOWHERE: u16 = 0;

pub(super) struct Chunk {
    pub data: ChunkData<'static>,
    pub polygons: u32,
    pub is_in_view: bool,
    /// Whether the moving lights have changed since it was lit.
    pub lamps_moved: bool,
    /// The groups whose level may not be the one in `levels`.
    changed: u16,
    /// Those in its samples' sums.
    levels: Levels,
    /// The samples that the moving lights reached. Before it is first lit, all of them.
    glowing: Marks,
    /// Whether any moving light reached its box.
    is_glowing: bool,
    is_new: bool,
    samples: Box<[Sample]>,
    /// A list for each look, count first.
    words: Box<[u32]>,
    /// Each list's first run.
    looks: Box<[Run]>,
}

impl Chunk {
    /// `words` is room to work in.
    pub(super) fn new(data: ChunkData<'static>, words: &mut Vec<u32>) -> Self {
        let unlit = Sample { sums: DARK, slots: [NOWHERE; 2] };
        let mut samples = alloc::vec![unlit; data.samples.len()].into_boxed_slice();
        let (mut looks, mut next) = (Vec::<Run>::new(), 0);
        words.clear();
        words.push(0);
        let mut list = ListWriter::start(words);
        for run in data.runs() {
            if looks.last().is_none_or(|look| !look.looks_like(run)) {
                if !looks.is_empty() {
                    list = ListWriter::start(list.finish());
                }
                looks.push(run);
            }
            list.command(Opcode::Begin, run.primitive() as u32);
            let is_textured = run.texture().is_some();
            for vertex in next..next + run.vertices() as usize {
                let index = (data.indices[vertex / 2] >> (vertex % 2 * 16)) as u16;
                let index = usize::from(index).min(samples.len() - 1);
                if is_textured {
                    list.command(Opcode::TexCoord, data.tex_coords[vertex]);
                }
                let slot = u16::try_from(list.command(Opcode::Color, 0)).unwrap_or(NOWHERE);
                let slots = &mut samples[index].slots;
                *slots = [if slots[0] == NOWHERE { slot } else { slots[0] }, slot];
                list.vertex(data.samples[index][0], data.samples[index][1] & 0xFFFF);
            }
            next += run.vertices() as usize;
        }
        let words = list.finish().as_slice().into();
        let mut glowing = NO_MARKS;
        for (marks, samples) in glowing.iter_mut().zip(samples.chunks(32)) {
            *marks = u32::MAX >> (32 - samples.len());
        }
        Self {
            data,
            polygons: data.runs().map(Run::polygons).sum(),
            is_in_view: false,
            lamps_moved: true,
            changed: data.groups,
            levels: [[0; 3]; SceneryData::MAX_GROUPS],
            glowing,
            is_glowing: false,
            is_new: true,
            samples,
            words,
            looks: looks.into(),
        }
    }

    pub(super) fn lists(&self) -> impl Iterator<Item = (Run, Stream<'_>)> {
        let mut rest = &self.words[1..];
        self.looks.iter().map_while(move |&look| {
            let words = rest.split_off(..*rest.first()? as usize + 1)?;
            Some((look, Stream::counted(words).ok()?))
        })
    }

    pub(super) fn note_change(&mut self, groups: u16) {
        self.changed |= groups & self.data.groups;
    }

    /// The most that a level differs from the one that it shows.
    pub(super) fn lag(&self, levels: &Levels) -> u16 {
        let mut most = if self.is_new { u16::MAX } else { 0 };
        for group in bits(self.changed.into()) {
            for (new, &old) in levels[group].iter().zip(&self.levels[group]) {
                most = most.max(new.abs_diff(old));
            }
        }
        most
    }

    /// About how long it would take to catch up, in the time to add one group to one sample.
    pub(super) fn work(&self) -> usize {
        self.samples.len() * (self.changed.count_ones() as usize + 2)
    }

    /// Catches up with the moving lights, and with the groups' levels if they are given. Returns
    /// how many samples it wrote. `glows` is all zeros, before and after.
    pub(super) fn relight(
        &mut self,
        levels: Option<&Levels>,
        lamps: &[Lamp],
        glows: &mut Glows,
    ) -> u32 {
        let bounds = self.data.bounds;
        let mut lamps = lamps.iter().filter(|lamp| lamp.reaches(&bounds)).peekable();
        let (was_glowing, is_glowing) = (self.is_glowing, lamps.peek().is_some());
        (self.lamps_moved, self.is_glowing) = (false, is_glowing);
        if levels.is_none() && !was_glowing && !is_glowing {
            return 0;
        }
        let mut marks = core::mem::replace(&mut self.glowing, NO_MARKS);
        if let Some(levels) = levels {
            let layers = self.data.light.chunks_exact(self.samples.len());
            for (group, light) in bits(self.data.groups.into()).zip(layers) {
                let (old, new) = (self.levels[group], levels[group]);
                let change = [0, 1, 2].map(|channel| i32::from(new[channel] - old[channel]));
                if change[0] | change[1] | change[2] != 0 {
                    baked::add(&mut self.samples, light, change, &mut marks);
                    self.levels[group] = new;
                }
            }
            (self.changed, self.is_new) = (0, false);
        }
        lamps.for_each(|lamp| lamp.shine(self.data.samples, glows, &mut self.glowing));
        self.write_colors(&marks, glows)
    }

    #[ferrids_macros::section(".itcm.scenery_colors")]
    #[inline(never)]
    fn write_colors(&mut self, marks: &Marks, glows: &mut Glows) -> u32 {
        let (words, mut count) = (&mut *self.words, 0);
        let mut write = |slots: [u16; 2], sums: [i32; 3]| {
            let color = u32::from(baked::color(sums).to_bits());
            words[usize::from(slots[0])] = color;
            words[usize::from(slots[1])] = color;
            count += 1;
        };
        let blocks = self.samples.chunks(32).zip(glows.as_chunks_mut::<32>().0);
        for ((samples, glows), (&marks, &glowing)) in blocks.zip(marks.iter().zip(&self.glowing)) {
            for index in bits_downward(marks & !glowing) {
                write(samples[index].slots, samples[index].sums);
            }
            for index in bits_downward(glowing) {
                let Sample { sums, slots } = samples[index];
                let glow = baked::channels(core::mem::take(&mut glows[index]));
                write(slots, [0, 1, 2].map(|channel| sums[channel] + (glow[channel] << 8)));
            }
        }
        count
    }
}

/// As [`bits`], from the highest, which takes half of the instructions.
#[inline(always)]
fn bits_downward(mut mask: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = mask.checked_ilog2()?;
        mask ^= 1 << bit;
        Some(bit as usize)
    })
}

/// Packs commands that each have a parameter, and tells where those are.
struct ListWriter<'a> {
    words: &'a mut Vec<u32>,
    /// Where its count goes.
    start: usize,
    /// The word of command numbers that is being filled, and how many of its bits are.
    numbers: usize,
    shift: u32,
    last_vertex: Option<(u32, u32)>,
}

impl<'a> ListWriter<'a> {
    fn start(words: &'a mut Vec<u32>) -> Self {
        words.push(0);
        Self { start: words.len() - 1, words, numbers: 0, shift: 32, last_vertex: None }
    }

    #[inline(always)]
    fn command(&mut self, opcode: Opcode, parameter: u32) -> usize {
        if self.shift == 32 {
            (self.numbers, self.shift) = (self.words.len(), 0);
            self.words.push(0);
        }
        self.words[self.numbers] |= (opcode as u32) << self.shift;
        self.shift += 8;
        self.words.push(parameter);
        self.words.len() - 1
    }

    /// In one word, if it shares a coordinate with the one before.
    fn vertex(&mut self, xy: u32, z: u32) {
        match self.last_vertex.replace((xy, z)).map(|last| (last.0 ^ xy, last.1 ^ z)) {
            Some((_, 0)) => _ = self.command(Opcode::VertexXy, xy),
            Some((..0x1_0000, _)) => _ = self.command(Opcode::VertexXz, xy & 0xFFFF | z << 16),
            Some((change, _)) if change & 0xFFFF == 0 => {
                self.command(Opcode::VertexYz, xy >> 16 | z << 16);
            }
            _ => {
                self.command(Opcode::Vertex16, xy);
                self.words.push(z);
            }
        }
    }

    fn finish(self) -> &'a mut Vec<u32> {
        self.words[self.start] = (self.words.len() - self.start - 1) as u32;
        self.words
    }
}
