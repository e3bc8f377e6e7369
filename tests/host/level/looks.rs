//! The workshop from above, where a unit is 16 pixels.

use ferrids::assets::LevelData;
use ferrids::prelude::*;
use ferrids::render::{Picture, Simulator};

use super::{NEW, OLD};

fn picture(level: &'static LevelData, off: &[&str], ticks: u32) -> Picture {
    let mut ds = Simulator::new();
    let mut scenery = ds.textures.load_scenery(&level.scenery()).unwrap();
    for name in off {
        scenery.set_light(scenery.light_group(name).unwrap(), Rgb15::BLACK);
    }
    (0..ticks).for_each(|_| scenery.tick());
    // The second draw shows whether the first left the texture matrix moved.
    for _ in 0..2 {
        ds.gl.look_through(level.camera_named("top"));
        ds.gl.draw_scenery(&mut scenery, &[]);
        ds.gl.flush();
    }
    ds.picture()
}

/// At Blender's x and y.
fn color(picture: &Picture, x: f64, y: f64) -> [u8; 3] {
    picture.pixel((128.0 + 16.0 * x) as usize, (96.0 - 16.0 * y) as usize).to_rgb8()
}

#[test]
fn both_blenders_give_the_light_that_the_units_say() {
    let [old, new] = [&OLD, &NEW].map(|level| picture(level, &[], 0));
    assert!(old.to_rgb8() == new.to_rgb8());
    let shown = |linear: f64| 255.0 * (1.055 * linear.powf(1.0 / 2.4) - 0.055);
    let sunlit = 0.5 * 2.0 / std::f64::consts::PI;
    let is = |x, y, linear| (f64::from(color(&new, x, y)[1]) - shown(linear)).abs() < 9.0;
    // Under the awning and the barrier, which cast no shadow, and under the roof, which does.
    assert!(is(-3.0, 0.0, sunlit) && is(1.0, 0.0, sunlit));
    // No face is cut, so the shadow is blended with the light beside it.
    assert!(f64::from(color(&new, -7.5, 0.0)[1]) < shown(sunlit) / 3.0);
    // The mirrored ramp faces up, as the other does.
    assert!(is(3.0, -4.0, sunlit * 0.8944) && is(5.5, -4.0, sunlit * 0.8944));
}

#[test]
fn a_character_gets_each_lamp_s_light_with_its_shadows() {
    let scenery = TextureMemory::simulated().load_scenery(&NEW.scenery()).unwrap();
    let light = |lamp: &str, at| {
        let group = scenery.light_group(NEW.thing_named(lamp).light_group().unwrap()).unwrap();
        scenery.group_light_at(group, at).green()
    };
    // A sun of 2 shows 2 / pi on white, which is 25.4 of 31 in sRGB. The torch is far from there.
    let open = vec3!(-1, 0, 0);
    assert!((24..=26).contains(&scenery.light_at(open).green()) && light("sun", open) > 20);
    assert_eq!(light("sun", vec3!(-7, 0, 0)), 0);
    assert!(light("torch", vec3!(7, 0, 0)) > 8 + light("torch", vec3!(1, 0, 0)));
}

#[test]
fn each_group_goes_out_alone() {
    let brightness = |off| {
        let picture = picture(&NEW, off, 0);
        [(-3.0, 0.0), (7.0, 0.0), (0.0, -4.0)].map(|(x, y)| color(&picture, x, y)[0] > 24)
    };
    assert_eq!(brightness(&["sun"]), [false, true, true]);
    assert_eq!(brightness(&["sun", "torches"]), [false, false, true]);
    assert_eq!(brightness(&["fire"]), [true, true, false]);
}

#[test]
fn water_scrolls_and_fire_flips_and_the_rest_stands_still() {
    let hue = |picture: &Picture, x, y| match color(picture, x, y).map(|level| level > 64) {
        [true, false, false] => 'r',
        [false, true, false] => 'g',
        [false, false, true] => 'b',
        [true, true, true] => 'w',
        _ => '?',
    };
    let quarters = |picture: &Picture, x: f64| {
        let places = [(-0.7, -4.7), (0.7, -4.7), (-0.7, -3.3), (0.7, -3.3)];
        String::from_iter(places.map(|(across, y)| hue(picture, x + across, y)))
    };
    // In a second the water goes half of its width right, and a quarter up.
    for (ticks, water, fire) in
        [(0, "rgbw", 'r'), (7, "rgbw", 'g'), (30, "ggww", 'b'), (60, "wbwb", 'g')]
    {
        let picture = picture(&NEW, &[], ticks);
        assert_eq!(quarters(&picture, -6.0), water, "{ticks}");
        assert_eq!(quarters(&picture, -3.0), "rgbw", "{ticks}");
        assert_eq!(quarters(&picture, 0.0), String::from_iter([fire; 4]), "{ticks}");
    }
}
