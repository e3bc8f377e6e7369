//! Sprites that are shown with no loading, against pictures that are worked out here.

use ferrids::assets::{AnimatedSpriteData, AtlasData, Flip, SpriteAnimation, TilePixels};
use ferrids::debug::Exit;
use ferrids::host::{Machine, Screenshot};
use ferrids::math::{Random, Rect, Vec2};
use ferrids::prelude::*;
use ferrids::system::interrupt::scanline;
use ferrids::video::{Bitmap, DrawPriority, SpriteStyle, VideoError};
use ferrids_assets::{animated_sprite_file, include_animated_sprite, include_atlas};

use crate::idle;

const FRAMES: usize = 12;
const SCENES: usize = 160;
/// Scenes in a level. Every second level has a sheet too.
const LEVEL: usize = 20;

/// Each of its frames is two of the hardware's sprites, side by side.
struct Character {
    size: (usize, usize),
    palette: Vec<Rgb15>,
    data: AnimatedSpriteData<'static>,
    tiles: &'static [TilePixels],
}

fn below(random: &mut Random, end: usize) -> usize {
    random.below(end as u32) as usize
}

impl Character {
    fn new(random: &mut Random, shape: usize, palette: Vec<Rgb15>) -> Self {
        let (width, height) = SpriteData::SIZES[shape];
        let tile = |_| [0; 64].map(|_| below(random, palette.len() + 1) as u8);
        let tiles = Vec::from_iter((0..2 * FRAMES * width * height / 64).map(tile)).leak();
        let art = SpriteData::new(tiles, palette.clone().leak(), width, height);
        let frames = Vec::from_iter((0..FRAMES as i32).map(|frame| [2 * frame, 2])).leak();
        let parts = (0..2 * FRAMES as i32).map(|at| [at % 2 * width as i32, 0, shape as i32, at]);
        let (size, parts) = ((2 * width as i32, height as i32), Vec::from_iter(parts).leak());
        let data =
            AnimatedSpriteData::from_records(art, size, frames, parts, &[1; FRAMES], &[], "");
        Self { size: (width, height), palette, data, tiles }
    }

    fn plain(colors: Vec<Rgb15>, shape: usize) -> AnimatedSpriteData<'static> {
        Self::new(&mut Random::new(1), shape, colors).data
    }

    fn frame_bytes(&self) -> usize {
        2 * (self.size.0 * self.size.1 / if self.palette.len() < 16 { 2 } else { 1 }).max(128)
    }

    fn color(&self, frame: usize, x: usize, y: usize) -> Option<Rgb15> {
        let (width, height) = self.size;
        let first = (2 * frame + x / width) * width * height / 64;
        let tile = &self.tiles[first + y / 8 * width / 8 + x % width / 8];
        Some(self.palette[usize::from(tile[y % 8 * 8 + x % 8]).checked_sub(1)?])
    }
}

#[derive(Clone, Copy)]
struct Actor {
    character: usize,
    frame: usize,
    position: Vec2<i32>,
    flip: Flip,
    /// Bits to invert in each colour.
    tint: u16,
}

/// A cast of over 600 KiB, and scenes that each fill up to half of what the bank has room for.
fn script() -> (Vec<Character>, Vec<Vec<Actor>>) {
    let random = &mut Random::new(24);
    let cast = Vec::from_iter((0..36).map(|index| {
        let count = [15, 1 + index % 14, [16, 31, 32, 100, 255][index % 5]][index / 12];
        let palette = (0..count).map(|_| Rgb15::from_bits(below(random, 0x8000) as u16)).collect();
        Character::new(random, index % 12, palette)
    }));
    let mut actors: Vec<Actor> = Vec::new();
    let scenes = (0..SCENES).map(|scene| {
        let has_sheet = [scene, scene + 1].iter().any(|scene| scene / LEVEL % 2 == 1);
        let (mut bytes, mut rows) = if has_sheet { (6 << 10, 15) } else { (8 << 10, 16) };
        // Those that stay for long come to lie all over the memory.
        actors.retain(|_| scene % LEVEL != 0 && below(random, 4) != 0);
        actors.extend((0..12).map(|_| Actor {
            character: below(random, cast.len()),
            frame: below(random, FRAMES),
            position: Vec2::new(below(random, 300) as i32 - 50, below(random, 240) as i32 - 50),
            flip: [Flip::None, Flip::Horizontal, Flip::Vertical, Flip::Both][below(random, 4)],
            tint: [0, 0, 0x1F, 0x7FFF][below(random, 4)],
        }));
        actors.rotate_right(below(random, 3));
        actors.retain_mut(|actor| {
            actor.frame = (actor.frame + below(random, 2)) % FRAMES;
            let it = &cast[actor.character];
            let (its_bytes, its_rows) = (it.frame_bytes(), it.palette.len() / 16 + 1);
            let fits = its_bytes <= bytes && its_rows <= rows;
            if fits {
                (bytes, rows) = (bytes - its_bytes, rows - its_rows);
            }
            fits
        });
        actors.clone()
    });
    let scenes = scenes.collect();
    (cast, scenes)
}

fn play_script(mut ds: Ds) -> ferrids::Result {
    let (cast, scenes) = script();
    let sprites = &mut ds.main.sprites;
    sprites.add_bank(ds.vram.f.take());
    let mut _sheet = None;
    for (number, actors) in scenes.iter().enumerate() {
        // Whatever this spoils of the last scene is still to be seen.
        while scanline() != 0 {}
        if number % LEVEL == 0 {
            let data = SpriteData::new(&[[1; 64]; 128], &[Rgb15::RED], 64, 64);
            _sheet = (number / LEVEL % 2 == 1).then(|| sprites.load(&data)).transpose()?;
        }
        for &Actor { character, frame, position, flip, tint } in actors {
            let Character { data, palette, .. } = &cast[character];
            let change = |color: Rgb15| Rgb15::from_bits(color.to_bits() ^ tint);
            let swapped = Vec::from_iter(palette.iter().copied().map(change));
            let style = match tint {
                0 => flip.into(),
                0x1F => SpriteStyle::new(flip).with_palette(&swapped),
                _ => SpriteStyle::new(flip).recolored(&change),
            };
            sprites.show(data, frame, position, style)?;
        }
        wait_for_vblank();
        sprites.commit();
        ds.sub.backgrounds.set_backdrop(Rgb15::from_bits(number as u16 + 1));
    }
    wait_for_vblank();
    sprites.commit();
    ds.sub.backgrounds.set_backdrop(Rgb15::BLACK);
    _sheet = None;
    assert_eq!(sprites.free_bytes(), 16 << 10);
    drop(sprites.load(&SpriteData::new(&[[1; 64]; 256], &[Rgb15::RED; 255], 64, 64))?);
    assert!(sprites.remove_bank::<'F'>().is_some());
    Ok(())
}

fn color_at(screen: &Screenshot, x: usize, y: usize) -> Rgb15 {
    let [red, green, blue] = screen.pixel(x, y).map(|level| level >> 3);
    Rgb15::new(red, green, blue)
}

#[test]
fn seeded_scenes_show_whole_and_right_from_a_small_bank_and_leak_nothing() {
    let ((cast, scenes), mut ds) = (script(), Machine::start(play_script));
    let mut seen = Vec::new();
    while ds.run(1).exit().is_none() {
        let Some(number) = color_at(&ds.bottom(), 0, 0).to_bits().checked_sub(1) else { continue };
        let mut expected = vec![Rgb15::BLACK; 256 * 192];
        for actor in &scenes[usize::from(number)] {
            let character = &cast[actor.character];
            let (width, height) = (2 * character.size.0, character.size.1);
            for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                let (across, down) = (width - 1 - x, height - 1 - y);
                let (s, t) = [(x, y), (across, y), (x, down), (across, down)][actor.flip as usize];
                let Vec2 { x, y } = actor.position + Vec2::new(x as i32, y as i32);
                if let (Some(color), 0..256, 0..192) = (character.color(actor.frame, s, t), x, y) {
                    expected[(256 * y + x) as usize] =
                        Rgb15::from_bits(color.to_bits() ^ actor.tint);
                }
            }
        }
        let top = ds.top();
        let wrong = (0..256 * 192).find(|at| color_at(&top, at % 256, at / 256) != expected[*at]);
        assert_eq!(wrong, None, "scene {number}");
        seen.push(usize::from(number));
    }
    seen.dedup();
    assert!(seen.into_iter().eq(0..SCENES) && ds.exit() == Some(Exit::Success));
}

#[test]
fn equal_palettes_are_stored_once_and_what_does_not_fit_is_refused_whole() {
    let mut ds = Machine::start(|mut ds| -> ferrids::Result {
        let sprites = &mut ds.main.sprites;
        let small = |gray: u8| Character::plain(vec![Rgb15::gray(gray); 15], 0);
        let error = sprites.show(&small(31), 0, (0, 0), Flip::None).unwrap_err();
        assert!(error.to_string().contains("give it a VRAM bank"));
        sprites.add_bank(ds.vram.f.take());
        // Forty alike, and fifteen more, fill the sixteen rows.
        for gray in [31; 40].into_iter().chain(1..16) {
            sprites.show(&small(gray), 0, (0, 0), Flip::None)?;
        }
        let error = sprites.show(&small(16), 0, (0, 0), Flip::None).unwrap_err();
        assert!(matches!(error, VideoError::OutOfColors { .. }));
        sprites.show(&small(16), 0, (256, 0), Flip::None)?;
        wait_for_vblank();
        sprites.commit();
        // All sixteen are on screen, and one half of this would fit.
        let large = Character::plain(vec![Rgb15::RED; 15], 3);
        let error = sprites.show(&large, 0, (100, 100), Flip::None).unwrap_err();
        assert!(matches!(error, VideoError::OutOfMemory { wanted: 2048, .. }));
        wait_for_vblank();
        sprites.commit();
        idle()
    });
    assert!(ds.run(5).top().pixels().iter().all(|&pixel| pixel == [0; 3]));
}

#[test]
fn frames_come_right_again_after_banks_and_sheets_take_their_place() {
    let mut ds = Machine::start(|mut ds| -> ferrids::Result {
        let data = Character::plain((1..32).map(Rgb15::gray).collect(), 0);
        ds.main.sprites.add_bank(ds.vram.f.take());
        ds.sub.sprites.add_bank(ds.vram.i.take());
        for step in 0.. {
            let main = &mut ds.main.sprites;
            match step {
                2 => drop(main.load(&SpriteData::new(
                    &[[1; 64]; 256],
                    &[Rgb15::RED; 255],
                    64,
                    64,
                ))?),
                4 => main.add_bank(ds.vram.a.take()),
                // Tile numbers now count 256 bytes.
                6 => main.add_bank(ds.vram.b.take()),
                8 => drop(main.remove_bank::<'A'>().unwrap()),
                _ => {}
            }
            for frame in 0..FRAMES {
                let position = (20 * frame as i32, 50);
                ds.main.sprites.show(&data, frame, position, Flip::None)?;
                ds.sub.sprites.show(&data, frame, position, Flip::None)?;
            }
            wait_for_vblank();
            ds.main.sprites.commit();
            ds.sub.sprites.commit();
            wait_for_vblank();
            ferrids::println!("step {step}.");
            wait_for_vblank();
        }
        Ok(())
    });
    for step in 0..10 {
        ds.run_until_logged(&format!("step {step}."), 10);
        assert!(ds.top().pixels().iter().any(|&pixel| pixel != [0; 3]));
        assert!(ds.top().pixels() == ds.bottom().pixels(), "step {step}");
    }
}

#[test]
fn a_file_is_not_taken_for_a_dropped_one_that_lay_at_its_address() {
    let mut ds = Machine::start(|mut ds| -> ferrids::Result {
        let files = [
            animated_sprite_file!("examples/assets/lighthouse.png", size = "64x32", colors = 3),
            animated_sprite_file!("examples/assets/lighthouse.png", size = "64x32", colors = 4),
        ];
        ds.main.sprites.add_bank(ds.vram.f.take());
        ds.sub.sprites.add_bank(ds.vram.i.take());
        for file in files {
            let loaded = ds.files.load(file)?;
            ds.main.sprites.show(&loaded.get(), 0, (0, 0), Flip::None)?;
        }
        ds.sub.sprites.show(&ds.files.load(files[1])?.get(), 0, (0, 0), Flip::None)?;
        ds.main.sprites.commit();
        ds.sub.sprites.commit();
        idle()
    });
    assert!(ds.run(20).top().pixels().iter().any(|&pixel| pixel != [0; 3]));
    assert!(ds.top().pixels() == ds.bottom().pixels());
}

#[test]
fn shown_sprites_cover_each_layer_that_is_not_brought_to_the_front() {
    let mut ds = Machine::start(|mut ds| -> ferrids::Result {
        const ART: SpriteData = SpriteData::new(&[[1; 64]], &[Rgb15::RED], 8, 8);
        const SQUARE: AnimatedSpriteData =
            AnimatedSpriteData::from_records(ART, (8, 8), &[[0, 1]], &[[0; 4]], &[1], &[], "");
        let green = SpriteStyle::new(Flip::None).with_palette(&[Rgb15::GREEN]);
        let (layers, sprites) = (&mut ds.main.backgrounds, &mut ds.main.sprites);
        layers.add_bank(ds.vram.a.take());
        sprites.add_bank(ds.vram.f.take());
        let mut before = Bitmap::new(layers, Layer::L3)?;
        before.fill(Rgb15::BLUE);
        let mut score = Console::new(layers, Layer::L1)?;
        write!(score, "#");
        // Bringing it undoes this.
        score.set_draw_priority(DrawPriority::P3);
        score.bring_to_front();
        // A layer that follows one in front does not take its place there.
        TextLayer::new(layers, Layer::L0)?.bring_to_front();
        let sheet = sprites.load(&ART)?;
        sprites.draw(sheet.sprite_at(0, (32, 0)))?;
        for x in [0, 8, 16, 24] {
            sprites.show(&SQUARE, 0, (x, 0), Flip::None)?;
        }
        sprites.show(&SQUARE, 0, (16, 0), green)?;
        sprites.show(&SQUARE, 0, (32, 0), green)?;
        sprites.show(&SQUARE, 0, (40, 0), green.with_draw_priority(DrawPriority::P1))?;
        let tiles = [0, 0, 0, 1].map(ferrids::assets::Tile::new);
        let tiles = TileData::new(&[[0; 64], [1; 64]], &[Rgb15::BLACK], 4, &tiles);
        let _after = TileMap::new(layers, Layer::L0, &tiles)?;
        sprites.commit();
        idle()
    });
    let top = ds.run(5).top();
    let row = [8, 16, 24, 32, 40].map(|x| color_at(&top, x, 0));
    assert_eq!(row, [Rgb15::RED, Rgb15::GREEN, Rgb15::RED, Rgb15::RED, Rgb15::BLUE]);
    let cell = Vec::from_iter((0..64).map(|at| color_at(&top, at % 8, at / 8)));
    assert!(cell.contains(&Rgb15::WHITE) && cell.contains(&Rgb15::RED));
}

#[test]
fn names_are_found_in_constants_and_a_wrong_one_lists_the_rest() {
    const ROBOT: AnimatedSpriteData =
        include_animated_sprite!("examples/tiled_map/assets/robot.aseprite");
    const ATLAS: AtlasData = include_atlas!("examples/painter/sprites");
    const WALK: SpriteAnimation = ROBOT.animation_named("walk");
    assert_eq!((WALK.name(), WALK.frames()), ("walk", 2..5));
    assert_eq!(const { ATLAS.sprite_named("star").frame(0).size() }, (7, 7));
    let message =
        |find: fn()| -> String { *std::panic::catch_unwind(find).unwrap_err().downcast().unwrap() };
    assert_eq!(
        message(|| _ = ROBOT.animation_named("wal")),
        "there is no tag named `wal`. There is: idle, walk"
    );
    assert!(message(|| _ = ATLAS.sprite_named("stars")).contains("planet"));
    assert!(
        message(|| _ = ATLAS.sprite_named("star").animation_named("walk"))
            .ends_with("There is no other")
    );
}

#[test]
fn a_vec2_or_a_rect_places_things_as_their_numbers_do() {
    use ferrids::video::{Region, Transform, Window};
    let mut ds = Machine::start(|mut ds| {
        let mut gl = Gl::new(ds.gpu.take());
        loop {
            ds.input.update();
            let pen = ds.input.touch_point().unwrap_or_default();
            ds.main.windows.open_rect(Window::W0, Rect::new(12, 20, 1, 2), Region::EMPTY);
            gl.paint(|p| {
                p.fill_rect(Rect::at(pen, (3, 2)), Rgb15::RED);
                p.rect(Rect::new(fx!(30.5), fx!(40), fx!(2), fx!(3)), Rgb15::RED);
                p.pixel_at(Vec2::new(fx!(50.75), fx!(60)), Rgb15::RED);
            });
            gl.flush();
            wait_for_vblank();
        }
    });
    let top = ds.touch(10, 20).run(10).top();
    let places = (0..192).flat_map(|y| (0..256).map(move |x| (x, y)));
    let red = Vec::from_iter(places.filter(|&(x, y)| color_at(&top, x, y) == Rgb15::RED));
    let outline = [(30, 40), (31, 40), (32, 40), (30, 41), (32, 41), (30, 42), (31, 42), (32, 42)];
    assert_eq!(
        red,
        [&[(10, 20), (11, 20), (10, 21), (11, 21)][..], &outline, &[(50, 60)]].concat()
    );
    let placed = Transform::placing((1, 2), Vec2::new(fx!(3.5), fx!(4)));
    assert_eq!((placed.pivot, placed.position), ((fx!(1), fx!(2)), (3, 4)));
}
