//! Stacks an engine's layers into one line, and blends and fades them.

use alloc::vec::Vec;

use super::backgrounds::{self, Kind};
use super::banks::Memory;
use super::color::{Channels, OPAQUE, Row};
use super::engine::Engine;
use super::sprites::{self, SOLID, Sprite, SpriteLine, WEIGHTED};
use super::{WIDTH, windows};
use crate::render::Pixel;

// A pixel's tag has its layer's bit, as `BLDCNT` numbers them, and its alpha in the high byte.
const SPRITES: u16 = 1 << 4;
const BACKDROP: u16 = 1 << 5;
/// Its colour is not in the [`Plane`], which has too few bits for it.
const FROM_3D: u16 = 1 << 6;

/// A line of pixels from various layers.
struct Plane {
    colors: Row,
    tags: [u16; WIDTH],
}

impl Plane {
    const EMPTY: Self = Self { colors: [0; WIDTH], tags: [0; WIDTH] };

    /// `solid` is the 3D layer's line, if it shows.
    fn widen(&self, solid: Option<&Channels>, line: &mut Channels) {
        line.widen(&self.colors);
        for (levels, solid) in line.0.iter_mut().zip(solid.iter().flat_map(|it| &it.0)) {
            for ((level, &solid), tag) in levels.iter_mut().zip(solid).zip(&self.tags) {
                *level = if tag & FROM_3D != 0 { solid } else { *level };
            }
        }
    }
}

/// The buffers that a line is made in.
pub(super) struct Layers {
    sprites: Vec<Sprite>,
    sprite_line: SpriteLine,
    regions: [u16; WIDTH],
    /// The layer that is being added.
    next: Plane,
    front: Plane,
    /// What `front` hides. It is kept only if something may blend.
    behind: Plane,
    colors_3d: Channels,
    colors_behind: Channels,
}

impl Layers {
    pub fn new() -> Self {
        Self {
            sprites: Vec::new(),
            sprite_line: SpriteLine::EMPTY,
            regions: [0; WIDTH],
            next: Plane::EMPTY,
            front: Plane::EMPTY,
            behind: Plane::EMPTY,
            colors_3d: Channels::BLACK,
            colors_behind: Channels::BLACK,
        }
    }

    /// Must come before lines are drawn from another OAM, or one that has changed.
    pub fn read_oam(&mut self, oam: &[u8; 0x400]) {
        sprites::list(oam, &mut self.sprites);
    }

    /// Draws line `y`. `row_3d` is that line of the 3D picture, scrolled, if the engine shows it.
    pub fn draw(
        &mut self,
        engine: &Engine,
        memory: &Memory<'_>,
        row_3d: Option<&[Pixel; WIDTH]>,
        y: usize,
        line: &mut Channels,
    ) {
        if engine.control().blank() {
            return *line = Channels::WHITE;
        }
        self.sprite_line.draw(engine, memory, &self.sprites, y);
        windows::draw(engine, &self.sprite_line.window, &mut self.regions);
        let blend = engine.blend();
        let effect = if blend.top() == 0 { 0 } else { blend.effect() };
        let blends =
            blend.bottom() != 0 && (effect == 1 || self.sprite_line.blends || row_3d.is_some());

        self.front.colors.fill(u16::from_le_bytes(memory.background_palette[0]));
        self.front.tags.fill(BACKDROP);
        self.behind.tags.fill(0);
        for priority in (0..4).rev() {
            for layer in (0..4).rev().filter(|&it| engine.background(it).priority() == priority) {
                match (Kind::of(engine, layer), row_3d) {
                    (Some(Kind::ThreeD), Some(row)) => self.take_3d(row),
                    (Some(Kind::ThreeD) | None, _) => continue,
                    (Some(kind), _) => {
                        backgrounds::draw(engine, memory, (layer, kind), y, &mut self.next.colors);
                        if self.next.colors.iter().fold(0, |all, it| all | it) & OPAQUE == 0 {
                            continue;
                        }
                        self.next.tags.fill(1 << layer);
                    }
                }
                self.stack(1 << layer, blends);
            }
            if self.sprite_line.priorities_used >> priority & 1 != 0 {
                self.take_sprites(priority.into());
                self.stack(SPRITES, blends);
            }
        }

        let colors_3d = row_3d.map(|_| &self.colors_3d);
        self.front.widen(colors_3d, line);
        if blends {
            self.behind.widen(colors_3d, &mut self.colors_behind);
        }
        if blends || (effect >= 2 && engine.fade() != 0) {
            self.apply_effects(engine, line);
        }
    }

    fn take_3d(&mut self, row: &[Pixel; WIDTH]) {
        let [red, green, blue] = &mut self.colors_3d.0;
        for (x, pixel) in row.iter().enumerate() {
            (red[x], green[x], blue[x]) = (pixel.red.into(), pixel.green.into(), pixel.blue.into());
            self.next.colors[x] = all_if(pixel.alpha != 0);
            self.next.tags[x] = 1 | FROM_3D | (u16::from(pixel.alpha) + 1) << 8;
        }
    }

    fn take_sprites(&mut self, priority: u16) {
        let SpriteLine { colors, priorities, alphas, .. } = &self.sprite_line;
        for x in 0..WIDTH {
            self.next.colors[x] = if priorities[x] == priority { colors[x] } else { 0 };
            self.next.tags[x] = SPRITES | alphas[x] << 8;
        }
    }

    /// Puts the next layer in front, where it is opaque and the windows let it show.
    fn stack(&mut self, layer: u16, keeps_behind: bool) {
        let Self { next, front, behind, regions, .. } = self;
        let shows = |x: usize| all_if((next.colors[x] & OPAQUE != 0) & (regions[x] & layer != 0));
        if keeps_behind {
            for x in 0..WIDTH {
                behind.colors[x] = pick(shows(x), front.colors[x], behind.colors[x]);
                behind.tags[x] = pick(shows(x), front.tags[x], behind.tags[x]);
            }
        }
        for x in 0..WIDTH {
            front.colors[x] = pick(shows(x), next.colors[x], front.colors[x]);
            front.tags[x] = pick(shows(x), next.tags[x], front.tags[x]);
        }
    }

    /// Every effect is shares in 32nds of the front, of what is behind and of white, rounded to the nearest.
    fn apply_effects(&self, engine: &Engine, line: &mut Channels) {
        let (blend, fade) = (engine.blend(), 2 * engine.fade());
        let [tops, bottoms] = [blend.top(), blend.bottom()].map(u16::from);
        let [top_weight, bottom_weight] = engine.blend_weights().map(|weight| 2 * weight);
        let (mixes, fades) = (all_if(blend.effect() == 1), all_if(blend.effect() >= 2));
        let of_white = if blend.effect() == 2 { 63 * fade } else { 0 };

        let [mut of_front, mut of_behind, mut constant] = [[0; WIDTH]; 3];
        for x in 0..WIDTH {
            let (tag, alpha) = (self.front.tags[x], self.front.tags[x] >> 8);
            let is_top = all_if((tag & tops != 0) & (self.regions[x] & windows::EFFECTS != 0));
            let is_mixed = all_if(self.behind.tags[x] & bottoms != 0)
                & (all_if(alpha != SOLID) | is_top & mixes);
            let is_faded = is_top & fades & !is_mixed;
            let has_alpha = all_if((alpha != SOLID) & (alpha != WEIGHTED));
            of_front[x] =
                pick(is_mixed, pick(has_alpha, alpha, top_weight), 32 - (is_faded & fade));
            of_behind[x] = is_mixed & pick(has_alpha, 32u16.wrapping_sub(alpha), bottom_weight);
            constant[x] = (is_faded & of_white) + 16;
        }
        for (levels, behind) in line.0.iter_mut().zip(&self.colors_behind.0) {
            for x in 0..WIDTH {
                let sum = levels[x] * of_front[x] + behind[x] * of_behind[x] + constant[x];
                levels[x] = (sum / 32).min(63);
            }
        }
    }
}

/// A mask for [`pick`]. Loops made of these have no branches, and so vectorise.
#[inline(always)]
fn all_if(condition: bool) -> u16 {
    u16::from(condition).wrapping_neg()
}

#[inline(always)]
fn pick(mask: u16, if_set: u16, if_clear: u16) -> u16 {
    if_set & mask | if_clear & !mask
}
