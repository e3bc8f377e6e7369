//! Posing and drawing a character of 16 bones and 546 triangles.

use ferrids::animation::{Animator, Pose};
use ferrids::prelude::*;
use ferrids::system::Stopwatch;

const WIZARD: RigData = ferrids_assets::include_rig!("../../../examples/assets/wizard.glb");
static RIG: RigData = WIZARD;

fn walking(time: F32) -> Animator {
    let mut animator = Animator::playing(const { WIZARD.clip("Walk") });
    animator.seek(time);
    animator
}

/// Ticks to move on, pose and draw each, wholly in view, until the engine is idle.
fn draw(gl: &mut Gl<Gpu>, watch: &Stopwatch, animators: &mut [Animator]) -> Option<u32> {
    let (rig, mut pose) = (Rig::untextured(&RIG), Pose::<{ WIZARD.node_count() }>::new());
    gl.perspective(deg!(45), fx!(4.0 / 3.0), fx!(0.5)..fx!(40));
    gl.translate(vec3!(-3, -1, -7));
    gl.finish();
    let start = watch.ticks();
    for animator in animators {
        animator.tick();
        pose.animate(&rig, animator);
        gl.translate(vec3!(0.9, 0, 0));
        gl.draw_rig(&rig, &pose);
    }
    gl.finish();
    let ticks = watch.ticks() - start;
    gl.projection(&Mat4::IDENTITY);
    Some(ticks)
}

pub fn one(gl: &mut Gl<Gpu>, watch: &Stopwatch) -> Option<u32> {
    draw(gl, watch, &mut [walking(fx!(0.3))])
}

pub fn fading(gl: &mut Gl<Gpu>, watch: &Stopwatch) -> Option<u32> {
    let mut animator = walking(fx!(0.3));
    animator.cross_fade_in_step(const { WIZARD.clip("Run") }, fx!(0.1));
    draw(gl, watch, &mut [animator])
}

pub fn six(gl: &mut Gl<Gpu>, watch: &Stopwatch) -> Option<u32> {
    draw(gl, watch, &mut [0, 1, 2, 3, 4, 5].map(|number| walking(fx!(0.15) * number)))
}

pub fn pose_only(_: &mut Gl<Gpu>, watch: &Stopwatch) -> Option<u32> {
    let (animator, mut pose) = (walking(fx!(0.3)), Pose::<{ WIZARD.node_count() }>::new());
    let start = watch.ticks();
    pose.animate(&RIG, &animator);
    core::hint::black_box(&pose);
    Some(watch.ticks() - start)
}
