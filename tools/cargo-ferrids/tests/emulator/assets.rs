//! Converted models and baked light, on screen.

use crate::harness::*;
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
    assert!(shadowed(&example("baked_room").holding("A").go().top));
}

#[test]
fn each_ball_takes_the_colour_of_the_lamp_nearest_to_it_as_they_move() {
    assert_effect("point_lights", |top| {
        mostly(0, top.flat(2.9, 0.6)) && mostly(2, top.flat(-1.4, -2.1))
    });
    // After 120 degrees, the blue lamp is where the red one was.
    assert!(mostly(2, example("point_lights").frames(250).go().top.flat(2.9, 0.6)));
}

#[test]
fn walls_shadow_a_lit_picture() {
    assert_effect("lightmap_2d", |top| {
        let ([red, _, blue], behind_both_walls) = (top.at(56, 100), top.at(184, 120));
        red > blue + 10 && near(behind_both_walls, [4, 4, 5], 2)
    });
}
