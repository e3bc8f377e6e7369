//! What fits in texture memory at start-up fits again, whatever levels have come and gone.

use fastrand::Rng;
use ferrids::prelude::*;
use ferrids::render::Simulator;
use ferrids::video::TextureMemory;

/// A texture, whose texels and colours come from `seed`.
#[derive(Clone, Copy)]
struct Item {
    format: TextureFormat,
    size: (u32, u32),
    colors: usize,
    seed: u64,
    /// Whether a list binds it as soon as it is loaded.
    is_recorded: bool,
}

impl Item {
    fn random(rng: &mut Rng, records: bool) -> Self {
        use TextureFormat::*;
        let format = rng.choice([Palette4, Palette16, Palette256, Compressed4x4, Direct]).unwrap();
        let size = (8 << rng.u32(..6), 8 << rng.u32(..6));
        let colors = rng.usize(1..=3000).min(format.max_colors());
        Self { format, size, colors, seed: rng.u64(..), is_recorded: records && rng.u8(..4) == 0 }
    }

    fn contents(&self) -> (Vec<u8>, Vec<Rgb15>) {
        let blank = TextureData::blank(self.format, self.size.0, self.size.1);
        let (mut rng, mut texels) =
            (Rng::with_seed(self.seed), vec![0; blank.param().texel_bytes()]);
        // A test's build is slow, so the random bytes repeat, though not in step with any place.
        let mut pattern = [0; 1002];
        rng.fill(&mut pattern);
        texels.chunks_mut(pattern.len()).for_each(|it| it.copy_from_slice(&pattern[..it.len()]));
        (texels, (0..self.colors).map(|_| Rgb15::from_bits(rng.u16(..))).collect())
    }

    /// With the registers that any list was given.
    fn load(self, memory: &mut TextureMemory) -> Option<(Self, Texture, Option<String>)> {
        let (texels, colors) = self.contents();
        let mut data = TextureData::new(self.format, self.size.0, self.size.1, &texels);
        if self.format == TextureFormat::Compressed4x4 {
            data = data.with_blocks(&texels[..texels.len() / 2]);
        }
        let texture = memory.load(&data.with_palette(&colors)).ok()?;
        let recorded = self.is_recorded.then(|| record(&texture));
        Some((self, texture, recorded))
    }

    fn check(&self, texture: &Texture, memory: &mut TextureMemory) {
        let wanted = self.contents();
        let (mut texels, mut colors) = (vec![0; wanted.0.len()], vec![Rgb15::BLACK; self.colors]);
        let read = memory.edit(|editor| {
            editor.read_texels(texture, 0, &mut texels);
            texture.palette().into_iter().for_each(|it| editor.read_colors(it, 0, &mut colors));
        });
        assert!(read.is_ok() && (texels, colors) == wanted, "{texture:?} has lost its contents");
    }
}

fn record(texture: &Texture) -> String {
    let mut words = Vec::new();
    DisplayList::record(&mut words, |gl| gl.bind_texture(texture)).unwrap();
    format!("{words:x?}")
}

fn start_up(banks: usize) -> Simulator {
    let (mut ds, vram) = Simulator::without_banks();
    ds.textures.add_palette_bank(vram.f);
    ds.textures.add_bank(vram.a);
    if banks > 1 {
        ds.textures.add_bank(vram.b);
    }
    if banks > 2 {
        ds.textures.add_bank(vram.c);
    }
    ds
}

#[test]
fn textures_and_palettes_that_fit_at_start_up_fit_after_any_levels_and_keep_their_contents() {
    let mut rng = Rng::with_seed(1);
    for banks in 1..=3 {
        let (mut ds, mut kept, mut moves) = (start_up(banks), Vec::new(), 0);
        for round in 0..30 {
            // All that a console which has just started can take, after what outlasts the level.
            let mut fresh = start_up(banks);
            let earlier =
                kept.iter().map(|(item, ..): &(Item, _, _)| item.load(&mut fresh.textures));
            let Some(_earlier) = earlier.collect::<Option<Vec<_>>>() else {
                kept.clear();
                continue;
            };
            // A recorded texture cannot move, so the gaps among those that are kept would stay.
            let items = (0..40).map(|_| Item::random(&mut rng, kept.is_empty()));
            let fitted: Vec<_> = items.filter_map(|item| item.load(&mut fresh.textures)).collect();

            let (mut level, mut places) = (std::mem::take(&mut kept), Vec::new());
            for (item, ..) in &fitted {
                level.push(item.load(&mut ds.textures).expect("it fitted at start-up"));
                places.push(format!("{:?}", level.last().unwrap().1));
            }
            let now = level.iter().rev().map(|(_, texture, _)| format!("{texture:?}"));
            moves += now.zip(places.iter().rev()).filter(|(now, then)| now != *then).count();
            for (item, texture, recorded) in level {
                item.check(&texture, &mut ds.textures);
                assert!(recorded.as_ref().is_none_or(|words| *words == record(&texture)));
                if round % 3 == 0 && recorded.is_none() && rng.u8(..6) == 0 {
                    kept.push((item, texture, None));
                } else if round % 3 != 0 && rng.bool() {
                    // Loads keep clear of it, as they do on a console of one that is on screen.
                    record(&texture);
                }
            }
        }
        assert!(moves > 100, "{moves} moves");
    }
}

#[test]
fn a_texture_whose_place_the_game_has_asked_for_stays_there() {
    let mut ds = start_up(1);
    let mut load = |width| ds.textures.load(&TextureData::blank(TextureFormat::Direct, width, 128));
    let (first, second, third, fourth) =
        (load(128), load(128).unwrap(), load(128), load(128).unwrap());
    let places = [second.param(), fourth.param()];
    drop((first, third));
    assert!(load(256).is_err());
    assert_eq!([second.param(), fourth.param()], places);
}
