//! Materials, lights, converted models and baked light.

use ferrids::input::Keys;

use crate::example;
use crate::looking::*;
use crate::picture::*;

#[test]
fn a_model_has_its_texture_materials_and_light() {
    assert_effect("model", |top| {
        let tower = top.area((110, 70), (146, 150));
        let (lit, shaded) = (top.at(116, 128), top.at(146, 128));
        tower.count(|color| mostly(0, color)) > 800
            && tower.count(|color| color[1] > 16) > 800
            && near(top.at(128, 40), [31, 28, 12], 1)
            && lit[0] > shaded[0] + 4
    });
}

/// Where a point of the room lands, from the example's camera.
fn in_room(point: [f64; 3]) -> (usize, usize) {
    project(seen_from([4.5, 5.0, 6.5], [0.0, 0.5, 0.0], point))
}

#[test]
fn the_pillar_shadows_the_wall_from_the_warm_lamp() {
    // The lamp at (0.6, 2, 1.8) throws the pillar's shadow on the wall at z = -2.23.
    let (shade, open) = (in_room([-3.0, 2.0, -2.23]), in_room([-3.0, 2.0, 1.8]));
    let shadowed = |top: &Picture| top.at(open.0, open.1)[0] > top.at(shade.0, shade.1)[0] + 10;
    assert_effect("baked_room", shadowed);
    assert!(shadowed(&holding("baked_room", Keys::A)));
}

#[test]
fn each_ball_takes_the_colour_of_the_lamp_nearest_to_it_as_they_move() {
    assert_effect("point_lights", |top| {
        mostly(0, top.flat(2.9, 0.6)) && mostly(2, top.flat(-1.4, -2.1))
    });
    // After 120 degrees, the blue lamp is where the red one was.
    assert!(mostly(2, top(example("point_lights").run(246)).flat(2.9, 0.6)));
}

#[test]
fn walls_shadow_a_lit_picture() {
    assert_effect("lightmap_2d", |top| {
        let ([red, _, blue], behind_both_walls) = (top.at(56, 100), top.at(184, 120));
        red > blue + 10 && near(behind_both_walls, [4, 4, 5], 2)
    });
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
    let mut ds = example("directional_light");
    let first = top(ds.run(12));
    assert!(near(first.at(95, 110), [level; 3], 2), "{:?} is not {level}", first.at(95, 110));
    assert!(near(first.at(160, 110), [3; 3], 1), "the far side has more than ambient light");
    // 22 frames turn that face 44 degrees, to the viewer, where it gets 0.44 of the light.
    let turned = top(ds.hold(Keys::RIGHT).run(22).release(Keys::RIGHT).run(4)).at(128, 110);
    assert!(near(turned, [15; 3], 2), "{turned:?}");
}
