//! Levels, made through the drivers.

use ferrids::prelude::*;
use ferrids::video::{
    Capture, CaptureSource, CapturedFrame, CapturedLayer, Main, Renderer, Scanlines, Screen, Side,
    Sub,
};

use super::banks::{Spare, Users};
use super::dice::{Art, Dice};
use super::solids::Solids;
use super::stage::Stage;

const LETTERS: [char; 9] = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I'];

enum Photograph {
    Displayed(CapturedFrame),
    Layer(CapturedLayer),
}

pub struct Game {
    art: &'static Art,
    main: Screen<Main>,
    sub: Screen<Sub>,
    textures: TextureMemory,
    renderer: Renderer,
    capture: Capture,
    /// Until a level has 3D. From then on the 3D picture has its layer for good.
    gpu: Option<Gpu>,
    solids: Option<Solids>,
    spare: Spare,
    stages: (Stage<Main>, Stage<Sub>),
    photograph: Option<Photograph>,
    heap_used: fn() -> usize,
    /// What that gives between levels.
    heap: usize,
}

macro_rules! users {
    ($game:expr) => {
        Users { main: &mut $game.main, sub: &mut $game.sub, textures: &mut $game.textures }
    };
}

impl Game {
    pub fn new(ds: Ds, art: &'static Art, heap_used: fn() -> usize) -> (Self, Input) {
        let Ds { main, sub, textures, renderer, capture, gpu, vram, input, .. } = ds;
        let game = Self {
            art,
            main,
            sub,
            textures,
            renderer,
            capture,
            gpu: Some(gpu),
            solids: None,
            spare: Spare::new(vram),
            // While both engines have sprites, the melonDS core has a proper mosaic only for the sub
            // one's, and only for those that are not transformed.
            stages: (Stage::new(art, false), Stage::new(art, true)),
            photograph: None,
            heap_used,
            heap: heap_used(),
        };
        (game, input)
    }

    pub fn start_level(&mut self, dice: &mut Dice, has_3d: bool) {
        if let Some(gpu) = self.gpu.take_if(|_| has_3d) {
            self.solids.insert(Solids::new(gpu, self.art)).clear(&mut self.renderer);
        }
        self.main.move_to(dice.pick(&[Side::Top, Side::Bottom]));
        if dice.one_in(16) {
            self.spare.give_all_to_layers(&mut self.main);
            self.stages.0.make_large_bitmap(&mut self.main, dice);
        }
        (0..24).for_each(|_| self.give_bank(dice));
        (0..30).for_each(|_| self.change_one(dice));
        self.show();
    }

    pub fn change(&mut self, dice: &mut Dice) {
        for _ in 0..8 {
            self.move_bank(dice);
            self.change_one(dice);
        }
        self.show();
        if dice.one_in(2) {
            self.photograph(dice);
        }
    }

    pub fn disturb(&mut self, dice: &mut Dice) {
        for _ in 0..8 {
            self.move_bank(dice);
            _ = self.stages.0.disturb(&mut self.main, dice);
            _ = self.stages.1.disturb(&mut self.sub, dice);
            self.solids.iter_mut().for_each(|solids| solids.disturb(&mut self.textures, dice));
        }
        // A load may move textures, and the polygons on screen then need a flush. Sprites need nothing.
        match dice.one_in(2) {
            true => self.show(),
            false => self.solids.iter_mut().for_each(Solids::draw),
        }
    }

    pub fn end_level(&mut self) {
        self.drop_photograph();
        self.stages.0.clear(&mut self.main);
        self.stages.1.clear(&mut self.sub);
        self.solids.iter_mut().for_each(|solids| solids.clear(&mut self.renderer));
        for channel in [(); 2].map(|()| Scanlines::backdrop(&mut self.main.backgrounds)) {
            _ = channel.expect("a scanline effect's channel leaked");
        }
        for letter in LETTERS {
            assert!(self.spare.take(letter, users!(self)), "bank {letter} holds something");
        }
        assert_eq!((self.heap_used)(), self.heap, "the heap leaked");
    }

    fn give_bank(&mut self, dice: &mut Dice) {
        self.spare.give(dice.pick(&LETTERS), dice, users!(self), self.solids.is_some());
    }

    fn move_bank(&mut self, dice: &mut Dice) {
        match dice.below(4) {
            0 => self.give_bank(dice),
            1 => _ = self.spare.take(dice.pick(&LETTERS), users!(self)),
            _ => {}
        }
    }

    fn change_one(&mut self, dice: &mut Dice) {
        _ = self.stages.0.change(&mut self.main, dice);
        _ = self.stages.1.change(&mut self.sub, dice);
        if let Some(solids) = &mut self.solids {
            solids.change(&mut self.textures, &mut self.renderer, dice);
        }
    }

    fn show(&mut self) {
        self.solids.iter_mut().for_each(Solids::draw);
        self.stages.0.commit(&mut self.main);
        self.stages.1.commit(&mut self.sub);
    }

    /// Captures the main engine's picture, if there is a bank for it, and shows that somewhere.
    fn photograph(&mut self, dice: &mut Dice) {
        self.drop_photograph();
        let Some(mut frame) = self.spare.take_frame() else { return };
        let source = match dice.below(4) {
            0 if self.solids.is_some() => CaptureSource::Only3d,
            1 => CaptureSource::Blend(dice.pick(&[0, 16])),
            _ => CaptureSource::Layers,
        };
        wait_for_vblank();
        self.capture.start(&mut frame, source);
        self.capture.wait();
        let layer = dice.pick(&[Layer::L2, Layer::L3]);
        let shown = match dice.one_in(3) {
            true => CapturedLayer::new(&mut self.sub.backgrounds, layer, frame),
            false => CapturedLayer::new(&mut self.main.backgrounds, layer, frame),
        };
        self.photograph = Some(match shown {
            Ok(mut layer) => {
                layer.set_transform(&dice.transform());
                Photograph::Layer(layer)
            }
            Err(refused) => {
                self.capture.display(dice.one_in(3).then_some(&refused.frame));
                Photograph::Displayed(refused.frame)
            }
        });
    }

    fn drop_photograph(&mut self) {
        match self.photograph.take() {
            Some(Photograph::Displayed(frame)) => self.spare.give_back(frame),
            Some(Photograph::Layer(layer)) => self.spare.give_back(layer.into_frame()),
            None => {}
        }
    }
}
