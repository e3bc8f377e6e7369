//! The hardware, and the frame: whatever waits keeps the fades and a save's sign moving.

mod audio;
pub mod map;
pub mod menu;
mod top;
mod touch;

use alloc::boxed::Box;
use core::error::Error;

use audio::Audio;
use ferrids::assets::{FontData, LevelData};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::storage::{AssetFile, Budget, Files, Loaded};
use ferrids::system::interrupt::scanline;
use ferrids::system::{frame_count, heap};
use ferrids::task::Job;
use ferrids::video::{Bitmap, Renderer, ScenerySetup};
use ferrids_assets::include_font;
use top::TopScreen;
use touch::{TouchScreen, write_footnote};

use crate::STORY_FONT;
use crate::rules::cue::Cue;
use crate::rules::{Adventure, FADE};
use crate::saver::Saver;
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
/// The percentage of a frame that setting the stage may take.
const STAGING: u8 = 60;
/// The fewest frames that painting takes, so that the same presses play the same game on any machine.
const PAINTING: u32 = 14;

pub struct Console {
    pub input: Input,
    pub audio: Audio,
    pub top: TopScreen,
    pub touch: TouchScreen,
    pub saver: Saver,
    files: Files,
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
        let mut console = Box::new(Self {
            top: TopScreen::new(ds.main)?,
            touch: TouchScreen::new(ds.sub)?,
            view: View::new(&mut gl, &mut ds.renderer, &mut ds.textures)?,
            input: ds.input,
            files: ds.files,
            audio: Audio::new(ds.sound),
            saver: Saver::default(),
            gl,
            renderer: ds.renderer,
            textures: ds.textures,
            darkness: FADE,
            wanted_darkness: FADE,
            is_paused: false,
            frame: 0,
            busiest: 0,
        });
        wait_for_vblank();
        console.frame = frame_count();
        Ok(console)
    }

    /// Draws the adventure, and waits until it shows.
    pub fn show(&mut self, stage: &mut Stage, adventure: &Adventure) {
        self.audio.follow(adventure);
        self.view.update(adventure);
        self.view.draw(&mut self.gl, stage, adventure);
        self.gl.flush_with(SWAP);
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
        wait_for_vblank();
        self.begin_frame();
    }

    pub fn wait_until(&mut self, is_so: impl Fn(&Self) -> bool) {
        while !is_so(self) {
            self.wait();
        }
    }

    fn begin_frame(&mut self) {
        self.darkness =
            self.wanted_darkness.clamp(self.darkness.saturating_sub(1), self.darkness + 1);
        self.top.commit(self.darkness.max(if self.is_paused { FADE / 2 } else { 0 }));
        self.touch.commit(self.darkness);
        self.input.update();
        self.saver.update();
        if let Some(sign) = self.saver.sign() {
            self.top.draw_sign(sign);
        }
        if frame_count() != self.frame + 1 {
            println!("dropped frame {}", self.frame);
        }
        self.frame = frame_count();
    }

    /// Does something slow in a job, while the frames go on.
    pub fn load<T: Send + 'static>(&mut self, work: impl FnOnce(Files) -> T + Send + 'static) -> T {
        let files = self.files;
        let job = Job::start(move || work(files));
        self.wait_until(|_| job.is_done());
        job.wait()
    }

    /// Lends the touch screen's bitmap to a job, since covering it takes several frames.
    fn paint(&mut self, work: impl FnOnce(&mut Bitmap) + Send + 'static) {
        let (mut bitmap, start) = (self.touch.bitmap.take(), self.frame);
        let job = Job::start(move || {
            bitmap.as_mut().map(work);
            bitmap
        });
        self.wait_until(|it| job.is_done() && it.frame - start >= PAINTING);
        self.touch.bitmap = job.wait();
    }

    /// From 0 to `FADE`. The screens get there a step in each frame.
    pub fn set_darkness(&mut self, darkness: u32) {
        self.wanted_darkness = darkness;
    }

    pub fn is_black(&self) -> bool {
        self.darkness == FADE
    }

    pub fn fade_to(&mut self, darkness: u32) {
        self.set_darkness(darkness);
        self.wait_until(|it| it.darkness == darkness);
    }

    pub fn set_paused(&mut self, is_paused: bool) {
        self.is_paused = is_paused;
        self.audio.hush(is_paused);
        self.top.show_speech(None);
    }

    /// Fades out, and empties the top screen.
    pub fn clear(&mut self) {
        self.fade_to(FADE);
        self.audio.stop_ambience();
        self.top.show_speech(None);
        self.gl.flush_with(SWAP);
        self.wait();
        self.renderer.set_clear_color(rgb!(1, 1, 4));
        println!(
            "the busiest frame took {}%",
            u32::from(core::mem::take(&mut self.busiest)) * 100 / 263
        );
    }

    /// Copies the scenery's textures to video memory, and lights all of it ahead of its first picture.
    pub fn set_stage(
        &mut self,
        level: &Loaded<LevelData<'static>>,
        adventure: &Adventure,
    ) -> Fallible<Stage> {
        let mut setup = ScenerySetup::new(level.scenery());
        while !setup.advance(&mut self.textures, &mut Budget::percent_of_frame(STAGING))? {
            self.wait();
        }
        let mut stage = Stage::new(setup.finish(&mut self.textures)?, &level.get());
        stage.set_lights(adventure);
        self.wait();
        while !stage.scenery.relight(&mut Budget::percent_of_frame(STAGING)) {
            self.wait();
        }
        self.wait();
        Ok(stage)
    }

    pub fn play(&mut self, song: AssetFile<SongData<'static>>) -> Fallible<()> {
        let song = self.load(move |files| files.load(song))?;
        self.audio.play_song(song);
        Ok(())
    }

    /// Fades in a page of the storybook: its title above, and its picture below.
    pub fn show_page(
        &mut self,
        chapter: &str,
        title: &str,
        picture: AssetFile<ImageData<'static>>,
        caption: &'static str,
    ) -> Fallible<()> {
        let picture = self.load(move |files| files.load(picture))?;
        self.paint(move |bitmap| {
            bitmap.draw_image(&picture.get(), 0, 0);
            write_footnote(bitmap, caption);
        });
        self.top.write_title(chapter, title);
        self.fade_to(0);
        Ok(())
    }

    /// Waits for a press or a touch, and fades out.
    pub fn turn_page(&mut self) {
        while !self.input.pressed(Keys::A | Keys::START | Keys::TOUCH) {
            self.top.draw_prompt(self.frame);
            self.wait();
        }
        self.audio.play(Cue::Accept);
        self.fade_to(FADE);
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
