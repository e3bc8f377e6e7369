//! Calling a recorded list against making the same calls directly.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use ferrids::assets::ModelPart;
use ferrids::gx::{DifAmb, SpeEmi};
use ferrids::model::EngineModel;
use ferrids::prelude::*;
use ferrids::video::Model;

const MODES: [MatrixMode; 4] =
    [MatrixMode::ModelView, MatrixMode::Position, MatrixMode::Projection, MatrixMode::Texture];

/// Often a default, which a recording must tell from a colour that it has not set.
fn color(rng: &mut Rng) -> Rgb15 {
    [Rgb15::BLACK, Rgb15::WHITE, Rgb15::from_bits(rng.u16(..) & 0x3DEF)][rng.usize(..3)]
}

fn triangle(gl: &mut Gl<impl Sink>) {
    gl.begin(Primitive::Triangles, |p| {
        p.tex_coord(tex_coord!(1, 2));
        p.vertex(vertex!(0, 0.4, 0));
        p.normal(normal!(0, 0.2, 1));
        p.vertices([vertex!(-0.4, -0.4, 0), vertex!(0.4, -0.4, 0)]);
    });
}

/// Makes random calls. With `lists`, some runs of them go through a nested list.
fn calls<S: Sink>(gl: &mut Gl<S>, rng: &mut Rng, model: &Model, depth: u8, lists: bool) {
    for _ in 0..rng.u8(..6) {
        let slot = [0, 1, 2, 29, 30, 30][rng.usize(..6)];
        let attributes = PolygonAttr::from_bits(rng.u32(..));
        match rng.u8(..if depth < 3 { 24 } else { 18 }) {
            0 => gl.diffuse(color(rng)),
            1 => gl.diffuse_and_color(color(rng)),
            2 => gl.ambient(color(rng)),
            3 => gl.specular(color(rng)),
            4 => gl.emission(color(rng)),
            5 => gl.use_shininess_table(rng.bool()),
            6 => gl.dif_amb(DifAmb::from_bits(rng.u32(..))),
            7 => gl.spe_emi(SpeEmi::from_bits(rng.u32(..) & 0xBDEF_BDEF)),
            8 => gl.poly_fmt(attributes),
            9 => gl.matrix_mode(MODES[rng.usize(..4)]),
            10 => gl.translate(Vec3::X / rng.i32(4..40)),
            11 => gl.store_matrix(slot),
            12 => gl.restore_matrix(slot),
            13 => gl.projection(&Mat3::rotation_z(Angle::from_bits(rng.i32(..))).into()),
            14 | 15 => gl.draw_model(model),
            16 | 17 => triangle(gl),
            18 => gl.with_matrix(|gl| calls(gl, rng, model, depth + 1, lists)),
            19 => gl.in_mode(MODES[rng.usize(..4)], |gl| calls(gl, rng, model, depth + 1, lists)),
            20 => gl.two_pass(attributes, |gl| calls(gl, rng, model, depth + 1, lists)),
            _ => run(gl, rng, model, depth + 1, lists),
        }
    }
}

/// What [`run`] panics with if the calls are refused before there is a list.
struct NotRecorded;

fn run<S: Sink>(gl: &mut Gl<S>, rng: &mut Rng, model: &Model, depth: u8, lists: bool) {
    if !lists {
        return calls(gl, rng, model, depth, lists);
    }
    let mut words = Vec::new();
    let storage = &mut words;
    let record = move || {
        let storage = storage;
        DisplayList::record(storage, |gl| calls(gl, rng, model, depth, lists)).unwrap()
    };
    match catch_unwind(AssertUnwindSafe(record)) {
        Ok(list) => gl.call_list(list),
        Err(_) => std::panic::resume_unwind(Box::new(NotRecorded)),
    }
}

#[test]
fn a_list_draws_and_refuses_what_the_direct_calls_do() {
    let (mut plain, mut red) = (Vec::new(), Vec::new());
    #[expect(clippy::redundant_closure, reason = "the function alone fits only one lifetime")]
    let plain = DisplayList::record(&mut plain, |gl| triangle(gl)).unwrap();
    let red = DisplayList::record(&mut red, |gl| {
        gl.diffuse(Rgb15::RED);
        triangle(gl);
    });
    let parts = [
        ModelPart::new(plain, None, 31, false),
        ModelPart::new(red.unwrap(), Some(0), 12, false),
        ModelPart::new(plain, None, 31, true),
    ];
    let textures = [TextureData::blank(TextureFormat::Palette16, 8, 8).with_palette(&[Rgb15::RED])];
    let mut memory = TextureMemory::simulated();
    let models = [F32::ONE, fx!(0.5)]
        .map(|scale| memory.load_model(&ModelData::new(&parts, &textures, scale, None)).unwrap());

    let (mut drawn, mut refused) = (0, 0);
    for seed in 0..4000 {
        let [direct, listed] = [false, true].map(|lists| {
            let (rng, model) = (&mut Rng::with_seed(seed), &models[seed as usize % 2]);
            let mut gl = Gl::new(EngineModel::new());
            gl.light(LightId::L0, Rgb15::gray(15), normal!(0, 0.3, -1));
            catch_unwind(AssertUnwindSafe(|| {
                (0..[0, 0, 1, 2, 30][rng.usize(..5)]).for_each(|_| gl.push_matrix());
                calls(&mut gl, rng, model, 3, false);
                run(&mut gl, rng, model, 0, lists);
                // These show the state that is left, in the engine and in `Gl`'s copy.
                triangle(&mut gl);
                gl.translate(Vec3::Y / 8);
                gl.with_matrix(|gl| gl.draw_model(&models[0]));
                gl.poly_fmt(PolygonAttr::new().with_light(LightId::L0));
                calls(&mut gl, rng, model, 3, false);
                triangle(&mut gl);
                (gl.model().vertices().to_vec(), gl.model().polygons().to_vec())
            }))
        });
        match (direct, listed) {
            (Ok(direct), Ok(listed)) => {
                assert_eq!(direct, listed, "seed {seed}");
                drawn += 1;
            }
            // A recording is checked as if in the model-view mode, and stops at its first fault.
            (_, Err(listed)) if listed.is::<NotRecorded>() => {}
            (Err(direct), Err(listed)) => {
                let [direct, listed] =
                    [direct, listed].map(|panic| match panic.downcast::<&str>() {
                        Ok(text) => text.to_string(),
                        Err(panic) => *panic.downcast::<String>().unwrap(),
                    });
                assert!(listed.starts_with(&direct), "seed {seed}: {direct}; {listed}");
                refused += usize::from(listed != direct);
            }
            (direct, _) => panic!("seed {seed}: only one is refused; direct: {}", direct.is_err()),
        }
    }
    assert!(drawn > 2000 && refused > 200, "{drawn} drawn, {refused} refused");
}

#[test]
#[should_panic(expected = "that slot holds a pushed matrix")]
fn a_constant_list_cannot_store_over_a_pushed_matrix() {
    const STORE_0: DisplayList = match DisplayList::new(&[2, 0x13, 0]) {
        Ok(list) => list,
        Err(_) => panic!(),
    };
    Gl::new(EngineModel::new()).with_matrix(|gl| gl.call_list(STORE_0));
}

#[test]
fn a_recorded_texture_is_the_last_memory_to_be_reused() {
    let mut memory = TextureMemory::simulated();
    let data = TextureData::blank(TextureFormat::Palette256, 512, 256).with_palette(&[Rgb15::RED]);
    let place = |texture: &Texture| (texture.param().offset(), texture.palette_base());
    let texture = memory.load(&data).unwrap();
    let old = place(&texture);
    DisplayList::record(&mut Vec::new(), |gl| gl.bind_texture(&texture)).unwrap();
    drop(texture);
    let later = [(); 4].map(|()| memory.load(&data).unwrap());
    assert_eq!(later.each_ref().map(|new| place(new).0 == old.0), [false, false, false, true]);
    assert!(later.iter().all(|new| place(new).1 != old.1));
}
