//! A wizard from a glTF file idles, walks and runs. Each clip fades into the next, and his staff
//! follows his hand.
//!
//! - Hold Up: walk
//! - Hold A: run
//! - Hold Down: stand
//! - Hold B: no staff
//! - Hold X: five more wizards

#![no_std]
#![no_main]

mod common;

use ferrids::animation::{Animator, Clip, Node, Pose};
use ferrids::prelude::*;
use ferrids::println;
use ferrids::system::frame_count;
use ferrids_assets::include_rig;

const WIZARD: RigData = include_rig!("assets/wizard.glb", clips = "Idle, Walk, Run");
const GLADE: RigData = include_rig!("assets/glade.glb");
// A misspelt name fails the build.
const HAND: Node = WIZARD.node("Hand.R");
const STAFF: Node = GLADE.node("Staff");
const SCENERY: Node = GLADE.node("Glade");

/// Each clip, and how far it takes him round the path in a frame.
const GAITS: [(Clip, F32); 3] =
    [(WIZARD.clip("Idle"), fx!(0)), (WIZARD.clip("Walk"), fx!(1)), (WIZARD.clip("Run"), fx!(2.8))];

/// How many degrees behind the first each wizard is, and how far from the middle of the glade.
const PLACES: [(i32, F32); 6] =
    [(0, fx!(5)), (-14, fx!(5.6)), (16, fx!(4.6)), (-8, fx!(6.7)), (15, fx!(5.8)), (-21, fx!(6.6))];

#[ferrids::entry]
fn main(mut ds: Ds) -> ! {
    let _caption = common::caption!(ds);
    let mut gl = common::sunlit(ds.gpu);
    ds.renderer.set_clear_color(rgb!(17, 25, 31));
    ds.renderer.set_antialiasing(true);
    gl.light(LightId::L0, rgb!(29, 28, 25), normal!(0.5, -0.9, -0.7));
    gl.light(LightId::L1, rgb!(9, 11, 15), normal!(-1, 0.1, -0.4));
    gl.poly_fmt(common::LIT.with_light(LightId::L1).with_far_clipping(true));
    let (wizard, glade) =
        (ds.textures.load_rig(&WIZARD).unwrap(), ds.textures.load_rig(&GLADE).unwrap());

    // The wizards share the rig and the pose. Each has only an animator of his own.
    let mut animators = [const { Animator::new() }; 6];
    for (animator, number) in animators.iter_mut().zip(0..) {
        animator.play(GAITS[0].0);
        animator.seek(fx!(0.7) * number);
    }
    let mut pose = Pose::<{ WIZARD.node_count() }>::new();
    let (mut around, mut pace, start) = (deg!(0), F32::ZERO, frame_count());

    for frame in 0.. {
        ds.input.update();
        let held = [Keys::DOWN, Keys::UP, Keys::A].iter().rposition(|&key| ds.input.held(key));
        let (clip, speed) = GAITS[held.unwrap_or([0, 1, 2, 1][frame as usize / 150 % 4])];
        pace = pace.lerp(speed, fx!(0.08));
        around += Angle::from_bits((pace * deg!(0.2).to_bits()).round());

        // The camera follows him from inside the path.
        gl.load_identity();
        gl.look_at(vec3!(-2.4, 1.6, 2.7), vec3!(0, 0.95, 0), Vec3::Y);
        gl.translate(vec3!(-5, 0, 0));
        gl.with_matrix(|gl| {
            gl.rotate_y(around);
            gl.draw_node_in_view(&glade, SCENERY);
        });

        let count = if ds.input.held(Keys::X) { 6 } else { 1 };
        for (animator, (behind, radius)) in animators.iter_mut().zip(PLACES).take(count) {
            animator.cross_fade_in_step(clip, fx!(0.3));
            animator.tick();
            pose.animate(&wizard, animator);
            gl.with_matrix(|gl| {
                gl.rotate_y(deg!(1) * behind);
                gl.translate(Vec3::X * radius);
                gl.draw_rig(&wizard, &pose);
                if !ds.input.held(Keys::B) {
                    gl.with_node(&pose, HAND, |gl| gl.draw_node(&glade, STAFF));
                }
            });
        }

        gl.flush();
        wait_for_vblank();
        if frame % 60 == 59 {
            println!("{} frames drawn in {}", frame + 1, frame_count().wrapping_sub(start));
        }
    }
    unreachable!()
}
