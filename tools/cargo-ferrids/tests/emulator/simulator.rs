//! The host's picture against the melonDS core's. The scenes are unlit, since that core lights wrongly.

use ferrids::gx::{Depth, Fog};
use ferrids::prelude::*;
use ferrids::render::Simulator;

use crate::common;
use crate::harness::*;
use crate::picture::near;

#[track_caller]
fn assert_agrees(name: &str, steps: i32, draw: impl FnOnce(&mut Simulator)) {
    let mut ds = Simulator::new();
    ds.gl.ortho(fx!(-4)..fx!(4), fx!(-3)..fx!(3), fx!(-4)..fx!(4));
    draw(&mut ds);
    let (ours, theirs) = (ds.picture(), diagnosed(name).go().top);
    let differs = |&(x, y): &(usize, usize)| {
        !near(
            ours.pixel(x, y).to_rgb8().map(|channel| i32::from(channel >> 3)),
            theirs.at(x, y),
            steps,
        )
    };
    let wrong: Vec<_> =
        (0..192).flat_map(|y| (0..256).map(move |x| (x, y))).filter(differs).collect();
    assert!(wrong.is_empty(), "{name}: {} pixels differ, from {:?}", wrong.len(), wrong[0]);
    assert!(theirs.colors().len() > 4, "{name} is blank");
}

#[test]
fn unlit_examples_look_the_same_on_the_host() {
    assert_agrees("texture", 0, |ds| {
        ds.gl.bind_texture(&common::quartered(&mut ds.textures));
        for (x, tint) in [(-2, Rgb15::WHITE), (2, rgb!(15, 31, 0))] {
            ds.gl.color(tint);
            common::square(&mut ds.gl, Vec3::X * x, fx!(1.5), 16);
        }
    });
    assert_agrees("translucent_texture", 0, |ds| {
        ds.renderer.set_clear_color(rgb!(0, 0, 16));
        ds.gl.bind_texture(&common::fading(&mut ds.textures));
        common::square(&mut ds.gl, Vec3::ZERO, fx!(2), 32);
    });
    // In fog this core is up to 3 steps from melonDS 1.x.
    assert_agrees("fog", 3, |ds| {
        let (haze, depth) = (rgb!(6, 14, 28), Depth::from_w(fx!(2))..Depth::from_w(fx!(14)));
        ds.renderer.set_clear_color(haze);
        ds.renderer.set_fog(Some(&Fog::linear(Some(haze), depth)));
        common::camera(&mut ds.gl, fx!(5));
        ds.gl.poly_fmt(PolygonAttr::new().with_fog(true));
        ds.gl.flush_with(SwapBuffers::new().with_w_buffering(true));
        common::road(&mut ds.gl);
    });
}
