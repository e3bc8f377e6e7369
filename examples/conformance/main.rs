//! Checks the lighting model and the renderer against the machine that it runs on. A console should
//! score in full.
//!
//! It lights seeded cases on the geometry engine, a square each, reads the squares back by display
//! capture, and compares them with `Lighting` on the ARM9. If your console does not score in full,
//! please report the seeds on the screen.
//!
//! Then it draws scenes, captures each, and compares it with the pixels that `ferrids::render`
//! predicts. The last five try rules that no console has confirmed, so please report those too.

#![no_std]
#![no_main]

#[path = "../common/mod.rs"]
mod common;
mod scenes;

use fastrand::Rng;
use ferrids::model::{Light, Lighting};
use ferrids::prelude::*;
use ferrids::video::{CaptureSource, CapturedFrame};
use scenes::{SCENES, TILES};

const PREDICTED: &[u8; SCENES.len() * TILES * 4] = include_bytes!("predicted.bin");

const PAGES: usize = 4;
const COLUMNS: usize = 32;
const SQUARES: usize = COLUMNS * 24;

struct Case {
    lights: ferrids::heapless::Vec<(Rgb15, Normal), 4>,
    light_matrix: Mat3,
    material: Material,
    matrix: Mat3,
    normal: Normal,
}

impl Case {
    /// Odd seeds have a highlight.
    fn new(seed: usize) -> Self {
        let rng = &mut Rng::with_seed(seed as u64);
        let vector =
            |rng: &mut Rng| Vec3::from([0; 3].map(|_| F32::from_bits(rng.i32(-4096..4096) | 1)));
        let turn = |rng: &mut Rng| Mat3::rotation(Angle::from_bits(rng.i32(..)), vector(rng));
        let color =
            |rng: &mut Rng, top: u8| Rgb15::new(rng.u8(..=top), rng.u8(..=top), rng.u8(..=top));
        Self {
            lights: (0..rng.u8(1..=4))
                .map(|_| (color(rng, 31), Normal::toward(vector(rng))))
                .collect(),
            light_matrix: turn(rng),
            material: Material {
                diffuse: color(rng, 31),
                ambient: color(rng, 7),
                specular: if seed % 2 == 1 { color(rng, 31) } else { Rgb15::BLACK },
                emission: color(rng, 3),
                shininess_table: rng.bool(),
            },
            matrix: turn(rng),
            normal: Normal::toward(vector(rng)),
        }
    }

    fn draw(&self, gl: &mut Gl<impl Sink>, square: usize) {
        gl.load_matrix_4x3(&self.light_matrix.into());
        for (id, &(color, direction)) in LightId::ALL.into_iter().zip(&self.lights) {
            gl.light(id, color, direction);
        }
        gl.material(&self.material);
        gl.poly_fmt(PolygonAttr::new().with_lights((1 << self.lights.len()) - 1));
        gl.load_matrix_4x3(&self.matrix.into());
        // The normal turns, and the square does not.
        gl.in_mode(MatrixMode::Position, |gl| gl.load_identity());
        let (x, y) = ((square % COLUMNS) as i32, (square / COLUMNS) as i32);
        gl.begin(Primitive::Quads, |p| {
            p.normal(self.normal);
            for (x, y) in [(x, y), (x, y + 1), (x + 1, y + 1), (x + 1, y)] {
                p.vertex(Vertex::new(v16!(0.125) * x, v16!(0.125) * y, V16::ZERO));
            }
        });
    }

    fn expected(&self, table: &ShininessTable) -> Rgb15 {
        let turned = |&(color, direction): &(Rgb15, Normal)| {
            Light::turned(color, direction, &self.light_matrix)
        };
        let lights: ferrids::heapless::Vec<Light, 4> = self.lights.iter().map(turned).collect();
        Lighting { lights: &lights, material: self.material, table, matrix: self.matrix }
            .color(self.normal)
    }
}

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    ds.main.backgrounds.add_bank(ds.vram.g);
    let _caption = common::caption!().show_in_band(&mut ds.main);
    ds.sub.backgrounds.add_bank(ds.vram.h);
    let mut console = Console::new(&mut ds.sub.backgrounds, Layer::L0).unwrap();
    let mut say = |text: core::fmt::Arguments<'_>| {
        writeln!(console, "{text}");
        ferrids::println!("{text}");
    };
    say(format_args!("Lighting: machine against model\n"));

    let mut gl = Gl::new(ds.gpu);
    let mut frame = CapturedFrame::new(ds.vram.a);
    gl.ortho(fx!(0)..fx!(4), fx!(3)..fx!(0), fx!(-1)..fx!(1));

    let (mut exact, mut worst, mut listed) = ([0; 2], [0; 2], 0);
    for page in 0..PAGES {
        let table = ShininessTable::power(1 << page);
        gl.shininess(&table);
        (0..SQUARES).for_each(|square| Case::new(page * SQUARES + square).draw(&mut gl, square));
        gl.flush();
        gl.finish_frame();
        ds.capture.start(&mut frame, CaptureSource::Only3d);
        ds.capture.wait();

        for square in 0..SQUARES {
            let seed = page * SQUARES + square;
            let got = frame.pixel(square % COLUMNS * 8 + 4, square / COLUMNS * 8 + 4);
            let expected = Case::new(seed).expected(&table);
            let error =
                ((got - expected) + (expected - got)).channels().into_iter().fold(0, u8::max);
            exact[seed % 2] += usize::from(error == 0);
            worst[seed % 2] = error.max(worst[seed % 2]);
            if error > 0 && listed < 6 {
                listed += 1;
                say(format_args!("seed {seed}: {got}\n  model: {expected}"));
            }
        }
    }

    let half = PAGES * SQUARES / 2;
    say(format_args!("\nmatte: {}/{half}, worst {}", exact[0], worst[0]));
    say(format_args!("shiny: {}/{half}, worst {}", exact[1], worst[1]));
    say(format_args!("score: {}/{}", exact[0] + exact[1], 2 * half));

    ds.textures.add_bank(ds.vram.b);
    ds.textures.add_bank(ds.vram.c);
    ds.textures.add_palette_bank(ds.vram.f);
    let textures = scenes::Textures::new(&mut ds.textures);
    let mut matched = 0;
    for (scene, predicted) in SCENES.into_iter().zip(PREDICTED.as_chunks().0.chunks(TILES)) {
        scene.prepare(&mut gl, &mut ds.renderer);
        gl.finish_frame();
        scene.draw(&mut gl, &textures);
        gl.flush();
        gl.finish_frame();
        ds.capture.start(&mut frame, CaptureSource::Only3d);
        ds.capture.wait();

        let got = scenes::digest(|x, y| frame.pixel(x, y));
        match got.iter().zip(predicted).filter(|(got, predicted)| got != predicted).count() {
            0 => matched += 1,
            wrong => say(format_args!("{scene:?}: {wrong}/{TILES} tiles off")),
        }
    }
    say(format_args!("pixel scenes: {matched}/{}", SCENES.len()));
    ferrids::debug::exit(ferrids::debug::Exit::Success)
}
