//! All that a level has on one engine.

use ferrids::prelude::*;
use ferrids::video::{
    Backgrounds, Buffering, CanvasSize, Engine2d, PaletteKind, Region, Scanlines, Screen, Sprite,
    SpriteSheet, Sprites, TextSprite, VideoError, Window,
};

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::dice::{Art, Dice};
use super::layers::{Actor, Colors, LastMap, Maker};

const LAYERS: [Layer; 4] = [Layer::L0, Layer::L1, Layer::L2, Layer::L3];

struct Sheet<E: Engine2d> {
    sheet: SpriteSheet<E>,
    /// Those that may be changed.
    colors: usize,
    /// None in a bitmap.
    palettes: usize,
}

pub struct Stage<E: Engine2d> {
    art: &'static Art,
    has_sprite_mosaic: bool,
    layers: [Option<Actor>; 4],
    last_map: LastMap,
    layer_colors: Vec<Colors<Backgrounds<E>>>,
    /// Scanline effects that belong to no layer.
    effects: Vec<Actor>,
    sheets: Vec<Sheet<E>>,
    /// These are never drawn.
    unseen: Vec<Sheet<E>>,
    labels: Vec<TextSprite<E>>,
    sprite_colors: Vec<Colors<Sprites<E>>>,
    /// The seed of where the sprites are.
    cast: u32,
}

impl<E: Engine2d + 'static> Stage<E> {
    pub fn new(art: &'static Art, has_sprite_mosaic: bool) -> Self {
        Self {
            art,
            has_sprite_mosaic,
            layers: Default::default(),
            last_map: Default::default(),
            layer_colors: Vec::new(),
            effects: Vec::new(),
            sheets: Vec::new(),
            unseen: Vec::new(),
            labels: Vec::new(),
            sprite_colors: Vec::new(),
            cast: 0,
        }
    }

    /// Does one thing. A request may be refused, as it may in a game.
    pub fn change(&mut self, screen: &mut Screen<E>, dice: &mut Dice) -> Result<(), VideoError> {
        match dice.below(24) {
            0..6 => self.make_layer(screen, dice, true)?,
            6 => self.layers[dice.below(4)] = None,
            7..9 => self.layers.iter_mut().flatten().for_each(|layer| layer(dice)),
            9..11 => self.load_colors(screen, dice)?,
            11..15 => {
                let sheet = self.load_sheet(screen, dice)?;
                self.sheets.push(sheet);
            }
            15 => {
                let (width, height) = (1 + dice.below(120), 1 + dice.below(40));
                let mut label = TextSprite::new(&mut screen.sprites, width, height)?;
                label.set_colors(&dice.text_colors());
                label.draw(dice.text(), 0, 0);
                self.labels.push(label);
            }
            16 => match dice.below(6) {
                0 => dice.drop_one(&mut self.labels),
                1 => dice.drop_one(&mut self.layer_colors),
                2 => dice.drop_one(&mut self.sprite_colors),
                3 => dice.drop_one(&mut self.effects),
                _ => dice.drop_one(&mut self.sheets),
            },
            17 => self.recolor(screen, dice),
            18 if dice.one_in(3) => self.add_effect(screen, dice)?,
            18..22 => set_effects(screen, dice),
            _ => set_windows(screen, dice),
        }
        self.cast = dice.word();
        Ok(())
    }

    /// Does one thing that must not show.
    pub fn disturb(&mut self, screen: &mut Screen<E>, dice: &mut Dice) -> Result<(), VideoError> {
        match dice.below(8) {
            0..3 => self.make_layer(screen, dice, false)?,
            3 => self.load_colors(screen, dice)?,
            4 => dice.drop_one(&mut self.unseen),
            _ => {
                let sheet = self.load_sheet(screen, dice)?;
                self.unseen.push(sheet);
            }
        }
        Ok(())
    }

    fn make_layer(
        &mut self,
        screen: &mut Screen<E>,
        dice: &mut Dice,
        is_shown: bool,
    ) -> Result<(), VideoError> {
        let (layer, all) = (dice.pick(&LAYERS), &self.layer_colors);
        let colors = all.get(dice.below(all.len() + 1));
        let (backgrounds, last_map) = (&mut screen.backgrounds, &mut self.last_map);
        let maker = Maker { backgrounds, layer, art: self.art, colors, last_map, is_shown };
        let mut actor = maker.make(dice)?;
        actor(dice);
        self.layers[layer as usize] = (is_shown || dice.one_in(3)).then_some(actor);
        Ok(())
    }

    pub fn make_large_bitmap(&mut self, screen: &mut Screen<E>, dice: &mut Dice) {
        let (backgrounds, kind) = (&mut screen.backgrounds, PaletteKind::Bpp8);
        let palette = backgrounds.load_palette(&dice.colors(99), kind).unwrap();
        let (layer, last_map) = (Layer::L2, &mut self.last_map);
        let mut maker =
            Maker { backgrounds, layer, art: self.art, colors: None, last_map, is_shown: true };
        let size = dice.pick(&[CanvasSize::S512x1024, CanvasSize::S1024x512]);
        let bitmap = maker.indexed(size, Buffering::Single, &Colors { palette, kind, count: 99 });
        self.layers[2].insert(bitmap.unwrap())(dice);
    }

    fn load_colors(&mut self, screen: &mut Screen<E>, dice: &mut Dice) -> Result<(), VideoError> {
        let Screen { backgrounds, sprites, .. } = screen;
        if dice.one_in(2) {
            self.layer_colors
                .push(Colors::load(dice, |it, kind| backgrounds.load_palette(it, kind))?);
        } else {
            self.sprite_colors.push(Colors::load(dice, |it, kind| sprites.load_palette(it, kind))?);
        }
        Ok(())
    }

    fn load_sheet(&self, screen: &mut Screen<E>, dice: &mut Dice) -> Result<Sheet<E>, VideoError> {
        let (width, height) = dice.pick(&SpriteData::SIZES);
        let most = dice.pick(&[1, 4, 8]);
        let frames = 1 + dice.below(most);
        if dice.one_in(5) {
            let image = self.art.image(dice, width, height * frames);
            let sheet = screen.sprites.load_bitmap(&image, (width, height))?;
            return Ok(Sheet { sheet, colors: 0, palettes: 0 });
        }
        let shared = self.sprite_colors.get(dice.below(2 * self.sprite_colors.len() + 1));
        let colors = Art::depth(dice, shared.map_or(255, Colors::each));
        // Sheets with equal colours may share them, and then `set_color` needs room.
        let is_usual = dice.one_in(3);
        let palette = if is_usual { Dice::new(0).colors(colors) } else { dice.colors(colors) };
        let tiles = self.art.tiles(dice, colors, frames * width * height / 64);
        let data = SpriteData::new(tiles, &palette, width, height);
        let sheet = match shared {
            Some(it) => screen.sprites.load_with_palette(&data, &it.palette),
            None => screen.sprites.load(&data),
        };
        let colors = if is_usual { 0 } else { colors };
        Ok(Sheet { sheet: sheet?, colors, palettes: shared.map_or(1, |it| it.palette.palettes()) })
    }

    fn recolor(&mut self, screen: &mut Screen<E>, dice: &mut Dice) {
        screen.backgrounds.set_backdrop(dice.color());
        self.layer_colors.iter_mut().for_each(|colors| colors.change(dice));
        self.sprite_colors.iter_mut().for_each(|colors| colors.change(dice));
        for Sheet { sheet, colors, .. } in self.sheets.iter_mut().filter(|it| it.colors > 0) {
            sheet.set_color(dice.below(*colors), dice.color());
        }
        self.effects.iter_mut().for_each(|effect| effect(dice));
    }

    fn add_effect(&mut self, screen: &mut Screen<E>, dice: &mut Dice) -> Result<(), VideoError> {
        let shade = |mut effect: Scanlines<Rgb15>| -> Actor {
            Box::new(move |dice| effect.set(|_| dice.color()))
        };
        let few = self.layer_colors.iter().find(|it| it.kind == PaletteKind::Bpp4);
        let mut effect = match (dice.below(3), few) {
            (0, _) => {
                let window = dice.pick(&[Window::W0, Window::W1]);
                let mut effect = Scanlines::window(&mut screen.windows, window, dice.region())?;
                Box::new(move |dice: &mut Dice| effect.set(|_| dice.span(256)))
            }
            (1, Some(colors)) => shade(Scanlines::color(&colors.palette, dice.below(15))?),
            _ => shade(Scanlines::backdrop(&mut screen.backgrounds)?),
        };
        effect(dice);
        self.effects.push(effect);
        Ok(())
    }

    /// Shows the sprites, which are the same until something changes.
    pub fn commit(&self, screen: &mut Screen<E>) {
        let dice = &mut Dice::new(self.cast);
        for label in &self.labels {
            let (x, y) = dice.place();
            label.sprites(x, y).for_each(|sprite| _ = screen.sprites.draw(sprite));
        }
        for sheet in &self.sheets {
            (0..dice.below(14)).for_each(|_| _ = screen.sprites.draw(self.sprite(sheet, dice)));
        }
        screen.sprites.commit();
    }

    fn sprite<'a>(&self, sheet: &'a Sheet<E>, dice: &mut Dice) -> Sprite<'a, E> {
        let ((x, y), frame) = (dice.place(), dice.below(sheet.sheet.frames()));
        let sprite = sheet.sheet.sprite(frame, x, y).flipped(dice.one_in(2), dice.one_in(2));
        let mut sprite = sprite.with_priority(dice.byte(0..4));
        if dice.one_in(4) {
            sprite = sprite.transformed(dice.angle(), dice.fixed(2), dice.fixed(2));
        } else if self.has_sprite_mosaic && dice.one_in(4) {
            sprite = sprite.mosaic();
        }
        match (dice.below(6), sheet.palettes) {
            (0, _) => sprite.translucent(),
            (_, 0) => sprite.with_alpha(dice.weight()),
            (1, _) => sprite.window(),
            (_, palettes) => sprite.with_palette(dice.below(palettes)),
        }
    }

    /// Drops everything, sets back all that the level set, and checks that every colour is free.
    pub fn clear(&mut self, screen: &mut Screen<E>) {
        *self = Self::new(self.art, self.has_sprite_mosaic);
        screen.sprites.commit();
        screen.backgrounds.set_backdrop(Rgb15::BLACK);
        screen.backgrounds.set_mosaic_size(1, 1);
        screen.sprites.set_mosaic_size(1, 1);
        screen.effects.clear();
        screen.effects.set_brightness(0);
        [Window::W0, Window::W1].into_iter().for_each(|window| screen.windows.close(window));
        screen.windows.close_sprites();
        screen.windows.set_outside(Region::ALL);

        let all = [Rgb15::BLACK; 255];
        screen.backgrounds.load_palette(&all, PaletteKind::Bpp8).expect("layers' colours leaked");
        screen.sprites.load_palette(&all, PaletteKind::Bpp8).expect("sprites' colours leaked");
    }
}

/// Only by amounts that the melonDS core rounds as the host does.
fn set_effects<E: Engine2d>(screen: &mut Screen<E>, dice: &mut Dice) {
    match dice.below(7) {
        0..2 => screen.effects.blend(dice.planes(), dice.weight(), dice.weight()),
        2 => screen.effects.fade(dice.planes(), dice.pick(&[-17, -8, -8, 0, 16])),
        3 => screen.effects.set_brightness(dice.pick(&[-16, 0, 1, 3, 5, 6, 9])),
        4 => screen.effects.clear(),
        5 => screen.backgrounds.set_mosaic_size(dice.byte(1..17), dice.byte(1..17)),
        _ => {
            // The melonDS core draws sprites' blocks properly only as squares.
            let side = dice.byte(1..17);
            screen.sprites.set_mosaic_size(side, side);
        }
    }
}

fn set_windows<E: Engine2d>(screen: &mut Screen<E>, dice: &mut Dice) {
    let window = dice.pick(&[Window::W0, Window::W1]);
    match dice.below(7) {
        0..3 => screen.windows.open(window, dice.span(256), dice.span(192), dice.region()),
        3 => screen.windows.close(window),
        4 => screen.windows.open_sprites(dice.region()),
        5 => screen.windows.close_sprites(),
        _ => screen.windows.set_outside(dice.region()),
    }
}
