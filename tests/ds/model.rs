//! The model on the ARM9: against the vectors that the host checks too, and against the hardware.

use core::cell::RefCell;

use fastrand::Rng;
use ferrids::critical_section::{self, Mutex};
use ferrids::gx::{Bounds, Command, Vertex10, VertexDiff};
use ferrids::list::Recorder;
use ferrids::model::Interpreter;
use ferrids::prelude::*;

use crate::vectors;

static MODEL: Mutex<RefCell<Interpreter>> = Mutex::new(RefCell::new(Interpreter::new()));

fn with_model<R>(access: impl FnOnce(&mut Interpreter) -> R) -> R {
    critical_section::with(|cs| access(&mut MODEL.borrow_ref_mut(cs)))
}

#[ferrids::test]
fn the_vectors_give_the_same_bits_as_on_the_host() {
    for (words, csv) in vectors::ALL {
        with_model(|model| {
            *model = const { Interpreter::new() };
            vectors::check(words, csv, model);
        });
    }
}

fn vector(rng: &mut Rng, range: core::ops::Range<i32>) -> Vec3 {
    [0; 3].map(|_| F32::from_bits(rng.i32(range.clone()))).into()
}

fn point(rng: &mut Rng) -> Vertex {
    vector(rng, -6000..6000).try_into().unwrap()
}

/// A camera, a few transforms in any mode, and a few primitives that are partly in view.
fn program(gl: &mut Gl<Recorder>, rng: &mut Rng) {
    match rng.bool() {
        true => gl.perspective(Angle::from_degrees(rng.i32(30..100)), fx!(1.3), fx!(1)..fx!(4)),
        false => gl.ortho(fx!(-1)..fx!(1.5), fx!(-1)..fx!(1), fx!(1)..fx!(4)),
    }
    gl.matrix_mode(MatrixMode::ModelView);
    gl.load_matrix_4x3(&Mat4x3::translation(vec3!(0, 0, -2.5)));
    gl.store_matrix(20);
    for _ in 0..6 {
        gl.matrix_mode(if rng.bool() { MatrixMode::ModelView } else { MatrixMode::Position });
        let turn = Mat3::rotation(Angle::from_bits(rng.i32(..)), vector(rng, 1..99));
        match rng.u8(..7) {
            0 => gl.translate(vector(rng, -2000..2000)),
            1 => gl.scale(vector(rng, 2000..6000)),
            2 => gl.mult_matrix_3x3(&turn),
            3 => gl.mult_matrix_4x3(
                &(Mat4x3::from(turn) * Mat4x3::translation(vector(rng, -999..999))),
            ),
            4 => gl.mult_matrix_4x4(&turn.into()),
            5 => gl.with_matrix(|gl| gl.load_identity()),
            _ => gl.restore_matrix(20),
        }
    }
    for _ in 0..3 {
        let cull = [Cull::Back, Cull::Front, Cull::None, Cull::None][rng.usize(..4)];
        let kinds = [
            Primitive::Triangles,
            Primitive::TriangleStrip,
            Primitive::Quads,
            Primitive::QuadStrip,
        ];
        let kind = kinds[rng.usize(..4)];
        // melonDS stores a two-cornered stub of a strip's polygon that the far plane should drop.
        let in_strip = matches!(kind, Primitive::TriangleStrip | Primitive::QuadStrip);
        gl.poly_fmt(PolygonAttr::new().with_cull(cull).with_far_clipping(in_strip || rng.bool()));
        // Quads must be flat and convex, so they are cut from a ladder.
        let (start, across, along) =
            (vector(rng, -5000..2000), vector(rng, 0..3000), vector(rng, -1200..1200));
        gl.begin(kind, |p| {
            for index in 0..12 {
                let (side, rung) = match kind {
                    Primitive::Quads => ([0, 1, 1, 0][index as usize % 4], index / 2),
                    _ => (index % 2, index / 2),
                };
                let [x, y, z] = point(rng).to_array();
                match if matches!(kind, Primitive::Quads | Primitive::QuadStrip) {
                    9
                } else {
                    rng.u8(..6) * u8::from(index > 0)
                } {
                    0 => p.vertex(Vertex::new(x, y, z)),
                    1 => p.vertex_xy(x, y),
                    2 => p.vertex_xz(x, z),
                    3 => p.vertex_yz(y, z),
                    4 => p.vertex_10(Vertex10::new(
                        rng.i16(-99..99),
                        rng.i16(-99..99),
                        rng.i16(-99..99),
                    )),
                    5 => p.vertex_diff(VertexDiff::new(x / 16, y / 16, z / 16)),
                    _ => p.vertex((start + across * side + along * rung).try_into().unwrap()),
                }
            }
        });
    }
}

#[ferrids::test]
fn the_hardware_agrees_over_random_programs(ds: Ds) {
    let mut gl = Gl::new(ds.gpu);
    let run = |command| with_model(|model| model.execute(&command, &mut |_| ()));
    let (mut polygons, mut boxes_seen) = (0, 0);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut words = ferrids::heapless::Vec::<u32, 400>::new();
        let list = DisplayList::record(&mut words, |gl| program(gl, rng)).unwrap();
        gl.call_list(list);
        list.stream().entries().for_each(|entry| run(entry.command));

        let (place, direction) = (point(rng), Normal::toward(vector(rng, -999..999)));
        let bounds = Bounds::new((point(rng).to_array()).map(|axis| axis * 2), [v16!(0.5); 3]);
        let latch =
            [Command::PolygonAttr(PolygonAttr::new()), Command::Begin(Primitive::Triangles)];
        latch.into_iter().for_each(run);
        [Command::PositionTest(place), Command::VectorTest(direction), Command::BoxTest(bounds)]
            .into_iter()
            .for_each(run);
        with_model(|model| {
            assert_eq!(gl.clip_matrix(), model.clip_matrix(), "seed {seed}");
            assert_eq!(gl.directional_matrix(), model.directional_matrix(), "seed {seed}");
            assert_eq!(gl.ram_count(), model.usage().stored, "seed {seed}");
            assert_eq!(gl.position_test(place), model.position_result(), "seed {seed}");
            assert_eq!(gl.vector_test(direction), model.vector_result(), "seed {seed}");
            assert_eq!(gl.box_test(bounds), model.status().box_in_view(), "seed {seed}");
            boxes_seen += u32::from(model.status().box_in_view());
        });
        if seed % 50 == 49 {
            polygons += gl.ram_count().polygons();
            gl.flush();
            run(Command::SwapBuffers(SwapBuffers::new()));
        }
    }
    assert!(
        polygons > 2000 && (50..350).contains(&boxes_seen),
        "{polygons} polygons, {boxes_seen} boxes"
    );
}
