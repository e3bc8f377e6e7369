//! Lit scenes. The cores' lighting is up to three steps off the hardware's, hence the tolerances.

use crate::harness::*;
use crate::picture::{mostly, near};

#[test]
fn each_face_of_the_cube_has_the_colour_of_its_light() {
    for core in CORES {
        let run = example("lit_cube").on(core);
        let top = run.go().top;
        let faces = [top.at(90, 105), top.at(128, 52), top.at(155, 110)];
        assert!((0..3).all(|channel| mostly(channel, faces[channel])), "{faces:?} on {core}");
        assert!(top != run.frames(30).go().top, "the cube stands still");
    }
}

#[test]
fn each_material_colour_does_its_own_part() {
    assert_effect("materials", |top| {
        // Each ball is sampled where it faces the light, and where it faces away.
        let lit = |column: usize| top.at(64 * column + 22, 46);
        let unlit = |column: usize| top.at(64 * column + 51, 74);
        near(lit(0), [31, 8, 4], 3)
            && near(unlit(0), [0; 3], 2)
            && [lit(1), unlit(1)].iter().all(|&color| near(color, [4, 20, 6], 1))
            && top.at(154, 50)[1] > 15
            && unlit(2) == [0; 3]
            && [lit(3), unlit(3)] == [[4, 10, 28]; 2]
    });
}

#[test]
fn a_higher_power_gives_a_smaller_highlight() {
    assert_effect("materials", |top| {
        let ball = |column: usize| top.area((64 * column, 100), (64 * column + 64, 172));
        let highlight = |column| ball(column).count(|[_, green, _]| green > 6);
        2 * highlight(0) > 3 * highlight(1) && highlight(1) > 2 * highlight(2) && highlight(3) > 20
    });
}

#[test]
fn the_directional_light_follows_lamberts_law_as_the_dpad_turns_the_cube() {
    // The left face's normal, turned 45 degrees and tipped 20, against the light (1, 0, -0.5).
    let (yaw, pitch) = (45f64.to_radians(), 20f64.to_radians());
    let cosine = (yaw.cos() + 0.5 * yaw.sin() * pitch.cos()) / 1.25f64.sqrt();
    let level = ((28.0 * cosine + 4.0) * 31.0 / 32.0) as i32;
    for core in CORES {
        let run = example("directional_light").on(core).frames(40);
        let top = run.go().top;
        assert!(near(top.at(95, 110), [level; 3], 2), "{:?} is not {level}", top.at(95, 110));
        assert!(near(top.at(160, 110), [3; 3], 1), "the far side has more than ambient light");
        // 22 frames turn that face 44 degrees, to the viewer, where it gets 0.44 of the light.
        let turned = run.input("10-31: RIGHT").go().top.at(128, 110);
        assert!(near(turned, [15; 3], 2), "{turned:?} on {core}");
    }
}

#[needs::shared_files]
fn another_tools_list_is_drawn_lit() {
    let teapot = fixture("foreign_list", "shared");
    for core in CORES {
        let top = teapot.on(core).go().top;
        let (left, right) = (top.area((0, 0), (128, 192)), top.area((128, 0), (256, 192)));
        let [red, blue] = [0, 2].map(|channel| move |color| mostly(channel, color));
        assert!(left.count(red) > 1000 && left.count(red) > 3 * left.count(blue));
        assert!(right.count(blue) > 1000 && right.count(blue) > 3 * right.count(red));
    }
}
