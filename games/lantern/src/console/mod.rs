//! The hardware, and the frame: each method that waits keeps the sound fed and the fades moving.

pub mod audio;
mod map;
pub mod menu;
pub mod pictures;
mod top;
mod touch;

use alloc::boxed::Box;
use core::error::Error;

use audio::{Audio, Tune};
use ferrids::assets::FontData;
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::{Asset, AssetFile, Budget, Files, Loaded};
use ferrids::system::interrupt::scanline;
use ferrids::system::{frame_count, heap};
use ferrids::text::Text;
use ferrids::video::{Renderer, ScenerySetup};
use ferrids_assets::include_font;
use top::TopScreen;
use touch::{STRIPS, TouchScreen};

use crate::STORY_FONT;
use crate::place::Place;
use crate::rules::cue::Cue;
use crate::rules::{Adventure, FADE, Layout};
use crate::view::{SWAP, Stage, View};

pub type Fallible<T> = Result<T, Box<dyn Error>>;

const HEADING_FONT: FontData = include_font!(
    "assets/ui/heading.png",
    cell = "20x20",
    baseline = 15,
    order = " ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789.,:!?'-",
    kerning = "Ta -2, To -2, Va -2, Wi -1, tw -1"
);
const CREAM: Rgb15 = rgb!(31, 30, 25);
const AMBER: Rgb15 = rgb!(31, 23, 8);
/// The percentage of a frame that loading may take.
const LOADING: u8 = 60;

pub struct Console {
    pub input: Input,
    pub files: Files,
    pub audio: Audio,
    pub top: TopScreen,
    pub touch: TouchScreen,
    gl: Gl<Gpu>,
    renderer: Renderer,
    textures: TextureMemory,
    view: View,
    /// From 0 to `FADE`, and where it is going.
    darkness: u32,
    wanted_darkness: u32,
    is_paused: bool,
    /// The frame that the work in hand began in.
    frame: u32,
    /// The most lines of a frame, of 263, that the work has taken since the last `clear`.
    busiest: u16,
}

impl Console {
    /// Kept out of `main`, whose stack would otherwise hold its values for good.
    #[inline(never)]
    pub fn new(mut ds: Ds) -> Fallible<Box<Self>> {
        ds.textures.add_bank(ds.vram.a);
        ds.textures.add_bank(ds.vram.b);
        ds.textures.add_palette_bank(ds.vram.f);
        ds.main.backgrounds.add_bank(ds.vram.e);
        ds.main.sprites.add_bank(ds.vram.g);
        ds.sub.backgrounds.add_bank(ds.vram.c);
        ds.sub.sprites.add_bank(ds.vram.i);
        ds.renderer.set_priority(3);
        ds.files.source()?;
        let mut gl = Gl::new(ds.gpu);
        Ok(Box::new(Self {
            top: TopScreen::new(ds.main)?,
            touch: TouchScreen::new(ds.sub)?,
            view: View::new(&mut gl, &mut ds.renderer, &mut ds.textures)?,
            input: ds.input,
            files: ds.files,
            audio: Audio::new(ds.sound),
            gl,
            renderer: ds.renderer,
            textures: ds.textures,
            darkness: FADE,
            wanted_darkness: FADE,
            is_paused: false,
            frame: frame_count(),
            busiest: 0,
        }))
    }

    /// Draws the adventure, and waits until it shows.
    pub fn show(&mut self, stage: &mut Stage, adventure: &Adventure) {
        self.audio.follow(adventure);
        self.view.update(adventure);
        self.view.draw(&mut self.gl, stage, adventure);
        self.gl.flush_with(SWAP);
        self.audio.feed();
        self.busiest = self.busiest.max((scanline() + 263 - 192) % 263);
        self.gl.finish_frame();
        View::set_air(&mut self.renderer, adventure);
        if self.renderer.take_overloads().ram {
            println!("too many polygons in frame {}", self.frame);
        }
        self.begin_frame();
    }

    /// Waits a frame, with the 3D picture as it is.
    pub fn wait(&mut self) {
        self.audio.feed();
        wait_for_vblank();
        self.begin_frame();
    }

    fn begin_frame(&mut self) {
        self.darkness =
            self.wanted_darkness.clamp(self.darkness.saturating_sub(1), self.darkness + 1);
        self.top.commit(self.darkness.max(if self.is_paused { FADE / 2 } else { 0 }));
        self.touch.commit(self.darkness);
        self.input.update();
        if frame_count() != self.frame + 1 {
            println!("dropped frame {}", self.frame);
        }
        self.frame = frame_count();
    }

    /// Runs work that waits for the SD card. Nothing on screen may be moving, and no stream playing.
    pub fn hold_still<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let (start, result) = (frame_count(), work());
        wait_for_vblank();
        self.frame = frame_count();
        println!("the card took {} frames", self.frame - start);
        result
    }

    pub fn set_darkness(&mut self, darkness: u32) {
        self.wanted_darkness = darkness;
    }

    pub fn fade_in(&mut self) {
        self.set_darkness(0);
    }

    pub fn fade_out(&mut self) {
        self.set_darkness(FADE);
    }

    pub fn is_black(&self) -> bool {
        self.darkness == FADE
    }

    pub fn fade_to_black(&mut self) {
        self.fade_out();
        while !self.is_black() {
            self.wait();
        }
    }

    pub fn set_paused(&mut self, is_paused: bool) {
        self.is_paused = is_paused;
        self.audio.hush(is_paused);
        self.top.show_speech(None);
    }

    /// Fades out, and empties the top screen.
    pub fn clear(&mut self) {
        self.fade_to_black();
        self.audio.stop_ambience();
        self.top.show_speech(None);
        self.touch.end_map();
        self.gl.flush_with(SWAP);
        self.wait();
        self.renderer.set_clear_color(rgb!(1, 1, 4));
        println!(
            "the busiest frame took {}%",
            u32::from(core::mem::take(&mut self.busiest)) * 100 / 263
        );
    }

    /// Loads a file, a little in each frame.
    pub fn load<A: Asset>(&mut self, file: AssetFile<A>) -> Fallible<Loaded<A>> {
        let mut loading = self.files.start_loading(file)?;
        loop {
            self.wait();
            if loading.advance(&mut Budget::percent_of_frame(LOADING))? {
                self.wait();
                return Ok(loading.finish()?);
            }
        }
    }

    pub fn load_place(&mut self, place: Place) -> Fallible<(Stage, Box<Adventure>)> {
        let files = place.files();
        let mut setup = ScenerySetup::new(self.load(files.scenery)?);
        while !setup.advance(&mut self.textures, &mut Budget::percent_of_frame(LOADING))? {
            self.wait();
        }
        let stage = Stage::new(setup.finish(&mut self.textures)?);
        let ground = self.load(files.ground)?;
        let adventure =
            Box::new(Adventure::new(place, &Layout::read(&self.files, files.layout)?, ground));
        self.wait();
        Ok((stage, adventure))
    }

    /// Lights all of the scenery ahead of its first picture, which would otherwise be late.
    pub fn light(&mut self, stage: &mut Stage, adventure: &Adventure) {
        stage.set_lights(adventure);
        while !stage.scenery.relight(&mut Budget::percent_of_frame(LOADING)) {
            self.wait();
        }
        self.wait();
    }

    pub fn play(&mut self, tune: Tune) -> Fallible<()> {
        let song = self.load(tune.file())?;
        self.audio.play_song(song);
        Ok(())
    }

    /// Filling the stream's buffer takes much of a frame, so it has one to itself.
    pub fn start_ambience(&mut self, place: Place) -> Fallible<()> {
        self.wait();
        self.audio.start_ambience(&self.files, place)?;
        self.wait();
        Ok(())
    }

    /// Covers the touch screen with a picture, from the top down.
    fn paint(&mut self, picture: &ImageData<'_>) {
        for strip in 0..STRIPS {
            self.touch.paint_strip(picture, strip);
            self.wait();
        }
    }

    /// At the foot of the touch screen, a line in each frame. A long one grows upwards.
    pub fn write_footnote(&mut self, note: &str) {
        let text = Text::new(&STORY_FONT, note).with_width(232);
        let height = text.size().1;
        let top = (167 - height / 2).min(180 - height);
        for (line, y) in text.lines().zip((top..).step_by(13)) {
            self.touch.write(Text::new(&STORY_FONT, line.string), 128, y, CREAM);
            self.wait();
        }
    }

    pub fn paint_map(&mut self) {
        for strip in 0..STRIPS {
            self.touch.paint_map_strip(strip);
            self.wait();
        }
    }

    /// Fades in a page of the storybook: its title above, and its picture below.
    pub fn show_page(
        &mut self,
        chapter: &str,
        title: &str,
        picture: AssetFile<ImageData<'static>>,
        caption: &str,
    ) -> Fallible<()> {
        let picture = self.load(picture)?;
        self.paint(&picture.get());
        self.write_footnote(caption);
        self.top.write_title(chapter, title);
        self.fade_in();
        while self.darkness > 0 {
            self.wait();
        }
        Ok(())
    }

    /// Waits for a press or a touch, and fades out.
    pub fn turn_page(&mut self) {
        while !self.input.pressed(Keys::A | Keys::START | Keys::TOUCH) {
            self.top.draw_prompt(self.frame);
            self.wait();
        }
        self.audio.play(Cue::Accept);
        self.fade_to_black();
        self.top.erase_text();
    }

    pub fn log_memory(&self, when: &str) {
        println!(
            "{when}: heap {} used, textures {} free",
            heap::used_bytes(),
            self.textures.free_bytes()
        );
    }
}
