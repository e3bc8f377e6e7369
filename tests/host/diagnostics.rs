//! Each mistake is reported once, at the command that made it; its correction is not.

use ferrids::gx::Command::{self, *};
use ferrids::gx::{self, LightVector};
use ferrids::model::{EngineModel, Mistake};
use ferrids::prelude::*;

const LIT: Command = PolygonAttr(gx::PolygonAttr::new().with_lights(1));
const BEGIN: Command = Begin(Primitive::Triangles);
const UP: Command = Normal(normal!(0, 1, 0));
const SHORT: gx::Normal = gx::Normal::new(V10::ZERO, v10!(0.9), V10::ZERO);
const V: Command = Vertex16(Vertex::ORIGIN);
const RED: Command = DifAmb(Material::matte(Rgb15::RED).to_registers().0);

#[track_caller]
fn check(commands: &[Command], expected: &[(usize, Mistake)]) {
    let mut model = EngineModel::new();
    commands.iter().for_each(|&command| model.execute(command));
    let found: Vec<_> =
        model.diagnostics().iter().map(|found| (found.command, found.mistake)).collect();
    assert_eq!(found, expected);
}

#[test]
fn vectors_must_be_of_unit_length() {
    let light = |direction| Command::LightVector(LightVector::new(LightId::L0, direction));
    check(&[LIT, BEGIN, UP, Normal(SHORT)], &[(3, Mistake::NormalNotUnit)]);
    check(&[light(normal!(1, 1, 1)), light(SHORT)], &[(1, Mistake::LightNotUnit)]);
}

#[test]
fn only_the_scale_command_may_scale() {
    let double = Mult3x3(Mat3::scaling(vec3!(1, 2, 1)));
    check(&[LIT, double, BEGIN, UP, UP], &[(3, Mistake::ScaledDirectionalMatrix)]);
    check(&[LIT, Scale(vec3!(2, 2, 2)), Mult3x3(Mat3::rotation_x(deg!(33))), BEGIN, UP], &[]);
    check(&[LIT, MatrixMode(gx::MatrixMode::Position), double, BEGIN, UP], &[]);
}

#[test]
fn lights_are_latched_by_begin() {
    check(&[BEGIN, LIT, UP, V, V, V], &[(1, Mistake::LightsChangedAfterBegin)]);
    check(&[LIT, UP, BEGIN, V, V, V], &[(1, Mistake::NormalBeforeBegin)]);
    check(&[BEGIN, V, V, V, LIT, BEGIN, UP, V, V, V], &[]);
}

#[test]
fn a_material_needs_a_normal_after_it() {
    check(&[LIT, BEGIN, UP, V, RED, V, V], &[(4, Mistake::MaterialWithoutNormal)]);
    check(&[LIT, BEGIN, UP, V, RED, UP, V, RED, V], &[]);
    check(&[Color(Rgb15::BLUE), RED, BEGIN, V, V, V], &[]);
}

#[test]
fn specular_light_needs_a_projection_that_looks_along_z() {
    let shiny = SpeEmi(Material { specular: Rgb15::WHITE, ..Material::BLACK }.to_registers().1);
    let lens = Load4x4(Mat4::perspective(deg!(60), F32::ONE, fx!(1)..fx!(9)));
    let scene = |turn, material| {
        [MatrixMode(gx::MatrixMode::Projection), lens, Mult3x3(turn), material, LIT, BEGIN, UP, UP]
    };
    for turn in [Mat3::rotation_y(deg!(20)), Mat3::rotation_y(deg!(180))] {
        check(&scene(turn, shiny), &[(6, Mistake::SpecularWithRotatedProjection)]);
        check(&scene(turn, RED), &[]);
    }
    check(&scene(Mat3::rotation_z(deg!(20)), shiny), &[]);
}

#[test]
fn stacks_have_ends() {
    check(&[Push; 32], &[(31, Mistake::StackOverflow)]);
    check(&[Push, Pop(2)], &[(1, Mistake::StackUnderflow)]);
    check(&[Store(30), Store(31)], &[(1, Mistake::StackOverflow)]);
    check(&[MatrixMode(gx::MatrixMode::Projection), Push, Push], &[(2, Mistake::StackOverflow)]);
    check(&[MatrixMode(gx::MatrixMode::Texture), Pop(1)], &[(1, Mistake::StackUnderflow)]);
}

#[test]
fn polygons_must_be_finished() {
    for ending in [BEGIN, End, SwapBuffers(gx::SwapBuffers::new())] {
        check(&[BEGIN, V, V, V, BEGIN, V, V, ending], &[(4, Mistake::UnfinishedPolygon)]);
    }
    check(&[BEGIN, V, End, V, V], &[]);
}

#[test]
fn a_frame_has_limits() {
    let run = |primitive, vertices| [vec![Begin(primitive)], vec![V; vertices]].concat();
    check(&run(Primitive::Triangles, 6144), &[]);
    check(&run(Primitive::TriangleStrip, 2100), &[(2051, Mistake::TooManyPolygons)]);
    check(&run(Primitive::Quads, 6200), &[(6148, Mistake::TooManyVertices)]);
    let frame = [run(Primitive::Quads, 6144), vec![SwapBuffers(gx::SwapBuffers::new())]].concat();
    check(&frame.repeat(2), &[]);
}
