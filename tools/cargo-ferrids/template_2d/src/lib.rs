//! A platform game. It is a library, so that `cargo test` can play it without a console or an emulator.

#![no_std]

use ferrids::assets::{AnimatedSpriteData, Flip, MapChanges, MapData, MapLayer};
use ferrids::assets::{SpriteAnimation, SpritePlayback};
use ferrids::camera::Camera2d;
use ferrids::collision::TileBody;
use ferrids::math::{Rect, Vec2};
use ferrids::prelude::*;
use ferrids::sound::Playback;
use ferrids::storage::save::Saves;
use ferrids::task::Job;
use ferrids::video::ScrollingMap;
use ferrids_assets::{include_animated_sprite, include_map, include_music, include_sound};

// The build checks every name here against its file.
static LEVEL: MapData = include_map!("assets/level.tmx");
const SKY: MapLayer = LEVEL.layer_named("Sky");
const GROUND: MapLayer = LEVEL.layer_named("Ground");
const COINS: MapLayer = LEVEL.layer_named("Coins");
const COIN: &str = LEVEL.class_named("coin");
const START: Rect = LEVEL.object_named("start").area();
const FLAG: Rect = LEVEL.object_named("flag").area();

static FOX: AnimatedSpriteData = include_animated_sprite!("assets/hero.aseprite");
const IDLE: SpriteAnimation = FOX.animation_named("idle");
const RUN: SpriteAnimation = FOX.animation_named("run");
const JUMP: SpriteAnimation = FOX.animation_named("jump");

const MUSIC: SongData = include_music!("assets/music.mod");
const CHIME: SoundData = include_sound!("assets/coin.wav");

/// The most coins that anyone has brought to the flag. The name is a folder on the SD card.
pub const BEST: Saves<u32> = Saves::new("fox-game", 1);

pub fn main(mut ds: Ds) -> ferrids::Result {
    ds.main.backgrounds.add_bank(ds.vram.a);
    ds.main.sprites.add_bank(ds.vram.e);
    let layers = &mut ds.main.backgrounds;
    layers.set_backdrop(rgb!(12, 20, 31));
    let mut hud = TextLayer::new(layers, Layer::L0)?;
    let mut coins = ScrollingMap::new(layers, Layer::L1, COINS)?;
    let mut ground = ScrollingMap::new(layers, Layer::L2, GROUND)?;
    let mut sky = ScrollingMap::new(layers, Layer::L3, SKY)?;
    ds.sound.play_music(&MUSIC, Playback::Repeat)?;

    // With no SD card, the game goes on without saves.
    let mut best = BEST.load(0).ok().flatten().unwrap_or(0);
    let (mut hero, mut score) = (Hero::new(), 0);
    let mut camera = Camera2d::new(LEVEL.area());
    loop {
        ds.input.update();
        hero.update(&ds.input, &ground);
        while let Some(at) = coins.tiles().find_in(hero.body.rect, COIN) {
            coins.remove_tile(at);
            ds.sound.play(&CHIME, Mix::FULL)?;
            score += 1;
        }
        let has_won = hero.body.rect.overlaps(FLAG);
        if has_won && score > best {
            best = score;
            Job::start(move || BEST.save(0, &best));
        }
        if has_won || hero.body.rect.top().floor() > LEVEL.area().bottom() {
            (hero, score) = (Hero::new(), 0);
            coins.replace_changes(MapChanges::default());
            camera.cut_to(hero.body.rect);
        }
        camera.follow(hero.body.rect);
        // The picture is a little larger than the box that collides.
        let corner = camera.to_screen(hero.body.rect.position) - Vec2::new(3, 2);
        ds.main.sprites.show(&FOX, hero.pose.frame(), corner, hero.facing)?;

        // Change the screen between two of its pictures, so that nothing tears.
        wait_for_vblank();
        ds.main.sprites.commit();
        for map in [&mut coins, &mut ground, &mut sky] {
            map.set_scroll(camera.position());
            map.tick();
        }
        write!(hud.at((8, 6)), "Coins {score}   Best {best}");
    }
}

struct Hero {
    body: TileBody,
    pose: SpritePlayback<'static>,
    facing: Flip,
}

impl Hero {
    fn new() -> Self {
        let body = TileBody::from_rect(START);
        Self { body, pose: SpritePlayback::new(IDLE), facing: Flip::None }
    }

    /// One frame. Speeds are in pixels a frame, and y runs down.
    fn update(&mut self, input: &Input, ground: &ScrollingMap) {
        let (body, (right, _)) = (&mut self.body, input.dpad());
        // Letting go of A cuts a jump short.
        let gravity = if input.held(Keys::A) { fx!(0.2) } else { fx!(0.4) };
        body.velocity = Vec2::new(fx!(1.5) * right, (body.velocity.y + gravity).min(fx!(5)));
        if body.is_grounded() && input.pressed(Keys::A) {
            body.velocity.y = fx!(-4.2);
        }
        if input.pressed(Keys::DOWN) {
            body.drop_through();
        }
        body.walk(ground);
        body.rect.position.x = body.rect.left().max(F32::ZERO);

        if right != 0 {
            self.facing = if right < 0 { Flip::Horizontal } else { Flip::None };
        }
        let on_foot = if right == 0 { IDLE } else { RUN };
        self.pose.play(if body.is_grounded() { on_foot } else { JUMP });
        self.pose.tick();
    }
}
